//! The TM1650 family on an I²C peripheral.

use std::cell::RefCell;

use embedded_hal::i2c::{ErrorKind, ErrorType, NoAcknowledgeSource, Operation};
use glasswork::Error;
use glasswork::bus::{BusError, I2c};
use glasswork::keys::Keys;
use glasswork::tm1650::{Driver, Fd6551, Tm1650};

use super::bytes::draw;
use super::wires::{Family, Wires, finish, within};

const DIGITS: &str = "34 [06]|35 [DB]|36 [4F]|37 [66]";

/// Records transfers by their 7-bit address, and reads the key code `55`.
#[derive(Default)]
struct Peripheral {
    transfers: RefCell<Vec<String>>,
    /// How many transfers succeed before one fails.
    fuse: RefCell<Option<(usize, ErrorKind)>>,
}

impl Peripheral {
    fn take(&self) -> String {
        self.transfers.take().join("|")
    }
}

impl ErrorType for &Peripheral {
    type Error = ErrorKind;
}

impl embedded_hal::i2c::I2c for &Peripheral {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        if let Some((left, error)) = self.fuse.take() {
            self.fuse.replace(Some((left.checked_sub(1).ok_or(error)?, error)));
        }
        self.transfers.borrow_mut().push(match operations {
            [Operation::Write(data)] => format!("{address:02X} {data:02X?}"),
            [Operation::Read([code])] => {
                *code = 0x55;
                format!("{address:02X} read")
            }
            _ => panic!("no such transfer: {operations:?}"),
        });
        Ok(())
    }
}

impl embedded_hal_async::i2c::I2c for &Peripheral {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        embedded_hal_async::delay::DelayNs::delay_ns(&mut Wires::new(Family::Tm1650), 0).await;
        embedded_hal::i2c::I2c::transaction(self, address, operations)
    }
}

#[test]
fn commands_are_addresses_and_only_a_start_waits_for_the_reset() {
    let (peripheral, delay) = (Peripheral::default(), Wires::new(Family::Tm1650));
    let mut display = Driver::new(I2c::new(&peripheral, delay.clone()), Tm1650);
    draw(display.ram_mut());
    display.flush().unwrap();
    assert_eq!(peripheral.take(), format!("24 [00]|{DIGITS}|24 [01]|{DIGITS}"));

    let down = Keys::from_iter(display.spec().keys.unwrap().key(2, 3));
    assert_eq!([display.read_keys(), finish(display.read_keys_async())], [Ok(down); 2]);
    display.flush().unwrap();
    assert_eq!(peripheral.take(), "27 read|27 read");
    display.refresh().unwrap();
    assert_eq!(delay.state().now_ns, 60_000_000);
}

#[test]
fn an_fd6551_starts_at_address_33() {
    let peripheral = Peripheral::default();
    let mut display = Driver::new(I2c::new(&peripheral, Wires::new(Family::Tm1650)), Fd6551);
    display.init().unwrap();
    peripheral.take();
    display.ram_mut().bytes_mut()[..2].fill(0x7F);
    display.flush().unwrap();
    assert_eq!(peripheral.take(), "33 [7F, 7F]");
}

#[test]
fn the_flush_after_any_cut_transfer_sends_everything() {
    let peripheral = Peripheral::default();
    let mut display = Driver::new(I2c::new(&peripheral, Wires::new(Family::Tm1650)), Tm1650);
    draw(display.ram_mut());
    display.init().unwrap();
    let faults = [
        Some((ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address), Error::NoAnswer)),
        Some((ErrorKind::Bus, Error::Bus(BusError::Data(ErrorKind::Bus)))),
        None,
    ];
    for (point, fault) in (0..9).flat_map(|point| faults.map(|fault| (point, fault))) {
        if let Some((kind, error)) = fault {
            peripheral.fuse.replace(Some((point, kind)));
            assert_eq!(display.refresh(), Err(error));
        } else {
            assert_eq!(within(point, display.refresh_async()), None);
        }
        peripheral.take();
        display.flush().unwrap();
        assert_eq!(peripheral.take(), format!("{DIGITS}|24 [01]|{DIGITS}"));
    }
}

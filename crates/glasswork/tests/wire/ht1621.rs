use glasswork::bus::Serial;
use glasswork::ht1621::{
    Address, Aip1621a, Bias, ClockSource, Commons, Driver, Ht1621, Irq, Spec, TimeBase, Tone,
};
use glasswork::{Error, Ram, Unsupported};

use crate::probe::{Line, Probe};

fn commands(codes: &[u8]) -> String {
    codes.iter().fold("100".into(), |bits, code| format!("{bits}{code:08b}0"))
}

fn bits(spaced: &str) -> String {
    spaced.replace(' ', "")
}

#[test]
fn start_up_then_only_changes() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.serial(), Aip1621a);
    display.init().unwrap();
    let clear = format!("101000000{}", "0".repeat(128));
    let settings = commands(&[0x02, 0x01, 0xE3, 0x18, 0x29, 0x08]);
    assert_eq!(probe.take(), [settings, clear, commands(&[0x03])]);
    display.ram_mut().set_nibble(5, 0b0001);
    display.flush().unwrap();
    display.flush().unwrap();
    assert_eq!(probe.take(), [bits("101 000101 1000")]);
    for address in [0, 3, 7] {
        display.ram_mut().set_nibble(address, 0b0010);
    }
    display.flush().unwrap();
    assert_eq!(probe.take(), ["101 000000 0100 0000 0000 0100", "101 000111 0100"].map(bits));
}

#[test]
fn tones_bias_and_power() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.serial(), Aip1621a);
    display.init().unwrap();
    probe.take();
    for tone in [Some(Tone::Khz2), Some(Tone::Khz4), None] {
        display.set_tone(tone);
        display.flush().unwrap();
    }
    display.set_bias(Bias::Half, Commons::Three);
    display.flush().unwrap();
    display.sleep().unwrap();
    display.wake().unwrap();
    let wire: [&[u8]; 6] = [&[0x60, 0x09], &[0x40], &[0x08], &[0x24], &[2, 0], &[1, 3]];
    assert_eq!(probe.take(), wire.map(commands));
}

#[test]
fn drawing_in_sleep_waits_for_the_wake() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.serial(), Aip1621a);
    display.sleep().unwrap();
    assert_eq!(probe.take().last(), Some(&commands(&[0x00])));
    display.ram_mut().set_nibble(0, 1);
    display.flush().unwrap();
    assert_eq!(probe.take(), [""; 0]);
    display.wake().unwrap();
    assert_eq!(probe.take(), [commands(&[1]), bits("101 000000 1000"), commands(&[3])]);
}

#[test]
fn timer_watchdog_and_clock() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.serial(), Ht1621);
    display.set_clock_source(ClockSource::Xtal32k).unwrap();
    display.init().unwrap();
    assert_eq!(probe.take()[0], commands(&[2, 1, 0xE3, 0x14, 0x29, 8, 0x80, 4, 5]));
    for irq in [Irq::Watchdog(TimeBase::MIN), Irq::Timer(TimeBase::saturating(2)), Irq::Off] {
        display.set_irq(irq).unwrap();
        display.flush().unwrap();
    }
    display.clear_watchdog().unwrap();
    display.clear_timer().unwrap();
    let wire: [&[u8]; 5] =
        [&[0x0F, 7, 0xA0, 0x88], &[0x0F, 7, 0x0D, 0xA2, 6, 0x88], &[0x80, 4, 5], &[0x0F], &[0x0D]];
    assert_eq!(probe.take(), wire.map(commands));
}

#[test]
fn reads_and_read_modify_writes() {
    let probe = Probe::new();
    let lines = probe.lines().with_read_clock(probe.pin(Line::ReadClock));
    let mut display = Driver::new(Serial::new(probe.pin(Line::Select), lines), Ht1621);
    display.init().unwrap();
    probe.take();
    probe.answer_bits(&[0x21; 16], 8);
    assert_eq!(display.read_ram(), Ok(Ram::from_bytes([0x21; 16])));
    assert_eq!(probe.take(), [format!("110000000{}", "r".repeat(128))]);
    probe.answer_bits(&[1, 2], 4);
    display.modify(Address::saturating(30), 2, |_, old| old | 8).unwrap();
    display.flush().unwrap();
    assert_eq!(probe.take(), [bits("101 011110 rrrr 1001 rrrr 0101")]);
    assert_eq!(display.ram().bytes()[15], 0xA9);
    assert_eq!(display.modify(Address::MAX, 2, |_, old| old), Err(Unsupported::Address.into()));
}

#[test]
fn a_chip_chosen_at_run_time_refuses_what_it_lacks() {
    let probe = Probe::new();
    let lines = probe.lines().with_read_clock(probe.pin(Line::ReadClock));
    let mut display = Driver::new(Serial::new(probe.pin(Line::Select), lines), Spec::AIP1621A);
    assert_eq!(display.set_irq(Irq::Timer(TimeBase::MIN)), Err(Unsupported::Timer));
    assert_eq!(display.set_clock_source(ClockSource::Ext256k), Err(Unsupported::ClockSource));
    assert_eq!(display.clear_watchdog(), Err(Error::Unsupported(Unsupported::Timer)));
    assert_eq!(display.read_ram(), Err(Error::Unsupported(Unsupported::Read)));
    assert_eq!(probe.take(), [""; 0]);
}

#[test]
fn spi_pads_with_the_true_bits_and_never_passes_31() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.spi(), Aip1621a);
    *display.ram_mut() = Ram::FULL;
    display.init().unwrap();
    let all_but_one = format!("101000000{}", "1".repeat(127));
    let last = [all_but_one, bits("101 011111 1111 111"), commands(&[3]) + "0001"];
    assert_eq!(probe.take()[1..], last);
    display.ram_mut().bytes_mut()[1] = 0;
    display.ram_mut().bytes_mut()[15] = 0;
    display.flush().unwrap();
    let wire = ["101 000010 0000 0000 1111 111", "101 011101 1111 0000 0000 111"];
    assert_eq!(probe.take(), wire.map(bits));
}

//! What the families on serial buses share.

use glasswork_model::{Pin, Setup};

use super::Role;
use crate::Hardware;
use crate::clean::{Grammar, Kind, Length, Lines, SerialLines};
use crate::evidence::{self, Form};

pub(super) const CLOCK_NAMES: &[&str] = &["CLK", "SCK", "SCLK", "CLOCK", "CK", "WR", "WRITE"];
pub(super) const DATA_NAMES: &[&str] =
    &["DIO", "DATA", "MOSI", "DIN", "DAT", "SDI", "SDIO", "SIO", "COPI", "DI"];

/// The clock and data lines of the TM1628 and its like.
pub(super) const CLK_AND_DIO: &[Role] = &[
    Role { pin: Pin::Clk, names: CLOCK_NAMES, is_optional: false, is_active_low: false },
    Role { pin: Pin::Dio, names: DATA_NAMES, is_optional: false, is_active_low: false },
];

/// The frames of the TM1628 and the TM1722 families.
const THREE_WIRE: Grammar = Grammar {
    kind: |byte| match byte {
        0xC0..=0xCF => Kind::Write,
        0x42 | 0x46 => Kind::Read,
        0x40..=0x45 => Kind::DataSet,
        0x00..=0x07 | 0x10 | 0x20 | 0x30 | 0x80..=0x9F => Kind::Command,
        _ => Kind::Undefined,
    },
    length: |kind| {
        let most = match kind {
            Kind::Write => 32,
            Kind::Read => 5,
            _ => 0,
        };
        Length { header: 8, field: 8, most }
    },
};

/// Whether nothing but 0 goes past the 16 addresses of those families.
fn stays_in_ram(kind: &evidence::Kind) -> bool {
    kind.data().iter().skip(16 - usize::from(kind.opening & 0xF)).all(|&byte| byte == 0)
}

/// An address, and then a byte or two.
pub(super) const SHORT_WRITE: Form = WRITE.bytes(1, 2);
/// An address, and then any part of RAM.
pub(super) const WRITE: Form =
    Form::new(|code| code >> 4 == 0xC).bytes(0, 16).only_if(stays_in_ram).writing(8);
/// Both of those from a host that sets both don't-care bits.
pub(super) const SPARE_SHORT_WRITE: Form = SPARE_WRITE.bytes(1, 2);
pub(super) const SPARE_WRITE: Form =
    WRITE.opened_by(|code| code >> 4 == 0xF).seldom().with_spare_bits();
/// A write with any don't-care bits set, or clearing more than there is.
pub(super) const ANY_WRITE: Form = Form::new(|code| code >= 0xC0)
    .bytes(0, 32)
    .only_if(stays_in_ram)
    .writing(8)
    .seldom()
    .with_spare_bits();
/// A key read with don't-care bits set.
pub(super) const ANY_KEY_READ: Form = Form::new(|code| matches!(code & 0xFB, 0x52 | 0x62 | 0x72))
    .bytes(3, 5)
    .reading_keys()
    .seldom()
    .with_spare_bits();
/// Some hosts send an address or data behind a data set or display control, in the same frame.
pub(super) const DATA_BEHIND_A_COMMAND: Form =
    Form::new(|code| matches!(code, 0x40 | 0x44 | 0x88..=0x8F)).bytes(1, 17).writing(8).seldom();

/// The bus of the TM1628 and the TM1722 families.
pub(super) fn three_wire(selects: &'static [Pin]) -> Lines {
    Lines::Serial(SerialLines { selects, clock: Pin::Clk, data: Pin::Dio, grammar: THREE_WIRE })
}

/// Groups of one pin each.
pub(super) fn singly(pins: Vec<Pin>) -> Vec<Vec<Pin>> {
    pins.into_iter().map(|pin| vec![pin]).collect()
}

/// A model for each chip of `hardware`.
pub(super) fn each_chip<M>(hardware: Hardware, setup: Setup, model: impl Fn(Setup) -> M) -> Vec<M> {
    (0..hardware.chips() as u8).map(|chip| model(setup.with_place(chip))).collect()
}

/// An address as the datasheets write it.
pub(super) fn hex_address(address: u16) -> String {
    format!("{address:02X}H")
}

/// The bits of one byte of [`Ram`](glasswork::Ram), as a digit of a plain panel.
pub(super) fn bits_of_byte(byte: u8) -> Vec<u8> {
    (byte * 8..byte * 8 + 8).collect()
}

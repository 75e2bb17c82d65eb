//! What the families on two wires share.

use glasswork::Ram;
use glasswork_model::Pin;

use super::Role;
use crate::clean::Kind;

/// Their lines often go by I²C's names.
pub(super) const CLK_AND_DIO: &[Role] = &[
    Role {
        pin: Pin::Clk,
        names: &["CLK", "SCK", "SCLK", "SCL", "CLOCK", "CK"],
        is_optional: false,
        is_active_low: false,
    },
    Role {
        pin: Pin::Dio,
        names: &["DIO", "DATA", "DIN", "DAT", "SDA", "SDIO", "SIO", "DI"],
        is_optional: false,
        is_active_low: false,
    },
];

pub(super) fn pins() -> Vec<Pin> {
    vec![Pin::Clk, Pin::Dio]
}

/// The kind of a frame of the TM1637 or TM1640 family, unless it reads keys.
pub(super) fn kind(opening: u8) -> Kind {
    match opening >> 6 {
        0 => Kind::Undefined,
        1 => Kind::DataSet,
        2 => Kind::Command,
        _ => Kind::Write,
    }
}

/// The bits `segments` of the first `addresses` bytes.
pub(super) fn visible(addresses: u8, segments: u8) -> Ram {
    let mut visible = Ram::CLEAR;
    visible.bytes_mut()[..addresses.into()].fill(segments);
    visible
}

/// A digit for each byte.
pub(super) fn plain_digits(addresses: u8, segments: u8) -> Vec<Vec<u8>> {
    let bits = (0..8).filter(|bit| segments >> bit & 1 == 1);
    (0..addresses).map(|address| bits.clone().map(|bit| address * 8 + bit).collect()).collect()
}

pub(super) fn why_unwired(segments: u8, bit: u8) -> Option<String> {
    (segments >> bit & 1 == 0)
        .then(|| format!("the chip has {} segment pins", segments.count_ones()))
}

pub(super) fn description(addresses: u8, segments: u8, keys: usize) -> String {
    let keys = if keys == 0 { String::new() } else { format!(", {keys} keys") };
    format!("LED, two wires, {addresses} grids × {} segments{keys}", segments.count_ones())
}

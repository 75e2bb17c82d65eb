//! What sets the members of the family apart.

use super::{PwmChannel, WorkMode};
use crate::Ram;

/// The constants of one chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Spec {
    /// The part number, in lower case.
    pub name: &'static str,
    /// PWCLK: the shortest CLK pulse, in nanoseconds.
    pub clock_pulse_ns: u32,
}

impl Spec {
    /// AIP1722: up to 15 × 4 segments.
    pub const AIP1722: Self = Self { name: "aip1722", clock_pulse_ns: 400 };
    /// TM1722: the same pins, commands and figures.
    pub const TM1722: Self = Self { name: "tm1722", ..Self::AIP1722 };

    /// Every chip of the family.
    pub const ALL: &'static [Self] = &[Self::AIP1722, Self::TM1722];

    /// The RAM bits that reach a pin in `mode`. SEG*n* × COM*c* is bit 4*n* + *c*.
    pub const fn wired(&self, mode: WorkMode) -> Ram {
        const fn unless(pwm: bool, bits: u8) -> u8 {
            if pwm { 0 } else { bits }
        }
        let seg20 = unless(mode.has(PwmChannel::Pwm0), 0x0F);
        let seg22_23 =
            unless(mode.has(PwmChannel::Pwm2), 0x0F) | unless(mode.has(PwmChannel::Pwm3), 0xF0);
        Ram::from_bytes([
            0, 0, 0xFF, 0xFF, 0, 0, 0xFF, 0xFF, 0, 0, seg20, seg22_23, 0, 0, 0xFF, 0xFF,
        ])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn segment_pins_of_each_mode() {
        let pins = |mode| {
            Spec::TM1722.wired(mode).bytes().iter().map(|byte| byte.count_ones()).sum::<u32>() / 4
        };
        assert_eq!(
            [WorkMode::Segments, WorkMode::Pwm3, WorkMode::Pwm23, WorkMode::Pwm023].map(pins),
            [15, 14, 13, 12]
        );
    }
}

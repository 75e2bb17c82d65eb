//! What sets the members of the family apart.

use super::{Brightness, Digit, KeyMatrix};

/// How a chip reads the byte of a [`Control`](super::Control).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ControlFormat {
    /// Brightness in B6:B4, rising from 1, with 0 the brightest. Seven segments in B3, standby in B2.
    Tm1650,
    /// Brightness in B3:B1, falling from 0.
    Fd6551,
}

/// The constants of one chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Spec {
    /// The part number, in lower case.
    pub name: &'static str,
    /// Bytes of display RAM, one a digit. Address 0 is the lowest digit, and the last is DIG4.
    pub ram_len: u8,
    /// The bits of a byte that reach a pin: A to G, then DP.
    pub segments: u8,
    /// The keys, if it scans any.
    pub keys: Option<KeyMatrix>,
    /// The layout of its control byte.
    pub control: ControlFormat,
    /// Whether a frame may go on with bytes for the next digits.
    pub bursts: bool,
    /// The shortest CLK pulse, in nanoseconds.
    pub clock_pulse_ns: u32,
}

impl Spec {
    /// TM1650: 4 × 8, with 7 × 4 keys.
    pub const TM1650: Self = Self {
        name: "tm1650",
        ram_len: 4,
        segments: 0xFF,
        keys: Some(KeyMatrix(())),
        control: ControlFormat::Tm1650,
        bursts: false,
        clock_pulse_ns: 100,
    };
    /// FD650, common in TV boxes. Its datasheet lists no commands; Linux sends it the TM1650's.
    pub const FD650: Self = Self { name: "fd650", ..Self::TM1650 };
    /// AiP650: the same pins, commands and timing.
    pub const AIP650: Self = Self { name: "aip650", ..Self::TM1650 };
    /// FD6551: 5 × 7, no keys.
    pub const FD6551: Self = Self {
        name: "fd6551",
        ram_len: 5,
        segments: 0x7F,
        keys: None,
        control: ControlFormat::Fd6551,
        bursts: true,
        clock_pulse_ns: 400,
    };

    /// Every chip of the family.
    pub const ALL: &'static [Self] = &[Self::TM1650, Self::FD650, Self::AIP650, Self::FD6551];

    /// The digit whose byte is at `address` of the RAM.
    #[inline(always)]
    pub const fn digit(&self, address: u8) -> Option<Digit> {
        if address < self.ram_len { Digit::new(address + self.first_digit()) } else { None }
    }

    /// Where the RAM holds `digit`, if the chip has it.
    pub const fn address(&self, digit: Digit) -> Option<u8> {
        digit.get().checked_sub(self.first_digit())
    }

    /// How long a digit is lit at `brightness`, in sixteenths of its slot.
    pub const fn sixteenths(&self, brightness: Brightness) -> u8 {
        match (self.control, brightness.get()) {
            (ControlFormat::Tm1650, step) => 2 * step + 2,
            (ControlFormat::Fd6551, 0) => 1,
            (ControlFormat::Fd6551, step) => 2 * step,
        }
    }

    const fn first_digit(&self) -> u8 {
        (Digit::MAX.get() + 1).saturating_sub(self.ram_len)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_fd6551_has_dig0() {
        assert_eq!([0, 3, 4].map(|at| Spec::TM1650.digit(at)), [1, 4, 5].map(Digit::new));
        assert_eq!([0, 4, 5].map(|at| Spec::FD6551.digit(at)), [0, 4, 5].map(Digit::new));
        assert_eq!(
            [Spec::TM1650, Spec::FD6551].map(|spec| spec.address(Digit::MIN)),
            [None, Some(0)]
        );
    }

    #[test]
    fn pulse_widths() {
        let widths =
            |spec: Spec| [0, 1, 2, 7].map(|step| spec.sixteenths(Brightness::saturating(step)));
        assert_eq!([Spec::TM1650, Spec::FD6551].map(widths), [[2, 4, 6, 16], [1, 2, 4, 14]]);
    }
}

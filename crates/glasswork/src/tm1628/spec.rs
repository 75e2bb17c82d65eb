//! What sets the members of the family apart.

use super::{KeyMatrix, ModeCode};

/// The constants of one chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Spec {
    /// The part number, in lower case.
    pub name: &'static str,
    /// Bytes of display RAM, two a grid.
    pub ram_len: u8,
    /// Grids at power-on. Only the AIP1628's, TM1628's and FD620's are confirmed.
    pub power_on_grids: u8,
    /// The keys, if it scans any.
    pub keys: Option<KeyMatrix>,
    /// Whether a change of mode stops the key scan until the display is turned on again.
    pub mode_change_stops_keys: bool,
    /// PWCLK: the shortest CLK pulse, in nanoseconds.
    pub clock_pulse_ns: u32,
    /// tWAIT: the shortest pause between a read command and its first clock, in nanoseconds.
    pub read_wait_ns: u32,
    /// Grids by mode code; 0 where the chip has no such mode.
    modes: [u8; 4],
    /// The bits of a grid word that have a pin in the mode with the most segments.
    segments: u16,
}

const TEN_BY_TWO: KeyMatrix =
    KeyMatrix { k_bits: [None, Some(0), Some(1), None], stride: 3, first_ks: 1, last_ks: 10 };
const K2_ONLY: KeyMatrix = KeyMatrix { k_bits: [None, None, Some(1), None], ..TEN_BY_TWO };
const TEN_BY_THREE: KeyMatrix =
    KeyMatrix { k_bits: [None, Some(0), Some(1), Some(2)], ..TEN_BY_TWO };
const EIGHT_BY_FOUR: KeyMatrix =
    KeyMatrix { k_bits: [Some(3), Some(2), Some(1), Some(0)], stride: 4, first_ks: 1, last_ks: 8 };

impl Spec {
    /// AIP1628: 4 × 13 to 7 × 10, with 10 × 2 keys.
    pub const AIP1628: Self = Self {
        name: "aip1628",
        ram_len: 14,
        power_on_grids: 7,
        keys: Some(TEN_BY_TWO),
        mode_change_stops_keys: false,
        clock_pulse_ns: 400,
        read_wait_ns: 1000,
        modes: [4, 5, 6, 7],
        segments: 0x3BFF,
    };
    /// TM1628: an AIP1628 with slower timing.
    pub const TM1628: Self =
        Self { name: "tm1628", clock_pulse_ns: 500, read_wait_ns: 2000, ..Self::AIP1628 };
    /// TM1668: an AIP1628 in 24 pins.
    pub const TM1668: Self = Self { name: "tm1668", ..Self::AIP1628 };
    /// FD628, common in TV boxes.
    pub const FD628: Self =
        Self { name: "fd628", clock_pulse_ns: 500, mode_change_stops_keys: true, ..Self::AIP1628 };
    /// PT6964.
    pub const PT6964: Self = Self { name: "pt6964", ..Self::AIP1628 };
    /// TM1618: 4 × 8 to 7 × 5, with five keys.
    pub const TM1618: Self = Self {
        name: "tm1618",
        keys: Some(KeyMatrix { last_ks: 5, ..K2_ONLY }),
        segments: 0x381F,
        ..Self::AIP1628
    };
    /// AiP1618: as the TM1618.
    pub const AIP1618: Self = Self { name: "aip1618", ..Self::TM1618 };
    /// TM1620: 4 × 10 to 6 × 8, no keys.
    pub const TM1620: Self = Self {
        name: "tm1620",
        ram_len: 12,
        power_on_grids: 6,
        keys: None,
        clock_pulse_ns: 500,
        modes: [4, 5, 6, 0],
        segments: 0x30FF,
        ..Self::AIP1628
    };
    /// TM1630: 4 × 8 or 5 × 7 without SEG1, with seven keys. Sources give both `01` and `03` for 5 × 7.
    pub const TM1630: Self = Self {
        name: "tm1630",
        ram_len: 10,
        power_on_grids: 5,
        keys: Some(KeyMatrix { first_ks: 2, last_ks: 8, ..K2_ONLY }),
        clock_pulse_ns: 500,
        modes: [4, 5, 0, 5],
        segments: 0x20FE,
        ..Self::AIP1628
    };
    /// FD620: 4 × 8 or 5 × 7, with seven keys.
    pub const FD620: Self = Self {
        name: "fd620",
        ram_len: 10,
        power_on_grids: 4,
        keys: Some(KeyMatrix { k_bits: [None, Some(0), None, None], last_ks: 7, ..TEN_BY_TWO }),
        modes: [4, 5, 0, 0],
        segments: 0x207F,
        ..Self::AIP1628
    };
    /// TM1638: always 8 × 10, with 8 × 3 keys.
    pub const TM1638: Self = Self {
        name: "tm1638",
        ram_len: 16,
        power_on_grids: 8,
        keys: Some(KeyMatrix { k_bits: [None, Some(2), Some(1), Some(0)], ..EIGHT_BY_FOUR }),
        read_wait_ns: 2000,
        modes: [0; 4],
        segments: 0x03FF,
        ..Self::AIP1628
    };
    /// TM1629A: always 8 × 16, no keys.
    pub const TM1629A: Self =
        Self { name: "tm1629a", keys: None, segments: 0xFFFF, ..Self::TM1638 };
    /// TM1629: always 8 × 16, with 8 × 4 keys. Join its DIN and DOUT.
    pub const TM1629: Self =
        Self { name: "tm1629", keys: Some(EIGHT_BY_FOUR), read_wait_ns: 1000, ..Self::TM1629A };
    /// TM1629B: always 8 × 14, with 8 × 2 keys. That they are on K0 and K1 is unconfirmed.
    pub const TM1629B: Self = Self {
        name: "tm1629b",
        keys: Some(KeyMatrix { k_bits: [Some(3), Some(2), None, None], ..EIGHT_BY_FOUR }),
        segments: 0x3FFF,
        ..Self::TM1629
    };
    /// TM1629C: always 8 × 15, with eight keys.
    pub const TM1629C: Self = Self {
        name: "tm1629c",
        keys: Some(KeyMatrix { k_bits: [Some(3), None, None, None], ..EIGHT_BY_FOUR }),
        segments: 0x7FFF,
        ..Self::TM1629
    };
    /// TM1629D: always 8 × 12, with 8 × 4 keys.
    pub const TM1629D: Self = Self { name: "tm1629d", segments: 0x0FFF, ..Self::TM1629 };
    /// TM1623: 4 × 14 to 7 × 11, SEG11 included, with 10 × 3 keys. Join its DIN and DOUT.
    pub const TM1623: Self =
        Self { name: "tm1623", keys: Some(TEN_BY_THREE), segments: 0x3FFF, ..Self::AIP1628 };
    /// TM1624: a TM1623 without keys.
    pub const TM1624: Self = Self { name: "tm1624", keys: None, ..Self::TM1623 };
    /// TM1616: 4 × 7, no keys.
    pub const TM1616: Self = Self {
        name: "tm1616",
        ram_len: 8,
        power_on_grids: 4,
        keys: None,
        modes: [4, 0, 0, 0],
        segments: 0x007F,
        ..Self::AIP1628
    };
    /// PT6961: 6 × 12 or 7 × 11, with 10 × 3 keys. Its mode codes are unconfirmed. Join its DIN and DOUT.
    pub const PT6961: Self =
        Self { name: "pt6961", modes: [0, 0, 6, 7], segments: 0x0FFF, ..Self::TM1623 };
    /// CS1694: 6 × 11 or 7 × 10. All else is taken from the AIP1628, and is unconfirmed.
    pub const CS1694: Self =
        Self { name: "cs1694", modes: [0, 0, 6, 7], segments: 0x0BFF, ..Self::AIP1628 };

    /// Every chip of the family.
    pub const ALL: &'static [Self] = &[
        Self::AIP1628,
        Self::TM1628,
        Self::TM1638,
        Self::TM1668,
        Self::FD628,
        Self::PT6964,
        Self::AIP1618,
        Self::TM1618,
        Self::TM1620,
        Self::TM1630,
        Self::FD620,
        Self::TM1629A,
        Self::TM1629,
        Self::TM1629B,
        Self::TM1629C,
        Self::TM1629D,
        Self::TM1623,
        Self::TM1624,
        Self::TM1616,
        Self::PT6961,
        Self::CS1694,
    ];

    /// Whether the chip has the display mode command.
    pub const fn has_modes(&self) -> bool {
        !matches!(self.modes, [0, 0, 0, 0])
    }

    /// How many grids `code` selects, if the chip has that mode.
    pub const fn grids(&self, code: ModeCode) -> Option<u8> {
        match self.modes[(code.get() & 3) as usize] {
            0 => None,
            grids => Some(grids),
        }
    }

    /// The code that selects `grids` grids, if the chip has such a mode.
    #[inline]
    pub const fn mode_code(&self, grids: u8) -> Option<ModeCode> {
        // From the top, so that a TM1630 gets the code in its own datasheet. Without a loop, a constant
        // chip and number fold to a constant.
        ModeCode::new(match self.modes {
            _ if grids == 0 => return None,
            [.., mode] if mode == grids => 3,
            [.., mode, _] if mode == grids => 2,
            [_, mode, ..] if mode == grids => 1,
            [mode, ..] if mode == grids => 0,
            _ => return None,
        })
    }

    /// The bits of a grid's little-endian word that reach a pin with `grids` grids. SEG*n* is bit *n* − 1.
    pub const fn segments(&self, grids: u8) -> u16 {
        // GRID5, GRID6 and GRID7 take the pins of SEG14, SEG13 and SEG12.
        self.segments
            & match grids {
                _ if !self.has_modes() => 0xFFFF,
                0..=4 => 0xFFFF,
                5 => 0x1FFF,
                6 => 0x0FFF,
                _ => 0x07FF,
            }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn segments_of_each_mode() {
        assert_eq!(
            [4, 5, 6, 7].map(|grids| Spec::AIP1628.segments(grids)),
            [0x3BFF, 0x1BFF, 0x0BFF, 0x03FF]
        );
        assert_eq!(
            [4, 5, 6, 7].map(|grids| Spec::TM1618.segments(grids).count_ones()),
            [8, 7, 6, 5]
        );
        assert_eq!([4, 5, 6].map(|grids| Spec::TM1620.segments(grids).count_ones()), [10, 9, 8]);
        assert_eq!([4, 5].map(|grids| Spec::FD620.segments(grids).count_ones()), [8, 7]);
        assert_eq!(Spec::TM1629A.segments(8), 0xFFFF);
        assert_eq!([4, 7].map(|grids| Spec::TM1624.segments(grids)), [0x3FFF, 0x07FF]);
        assert_eq!([6, 7].map(|grids| Spec::PT6961.segments(grids).count_ones()), [12, 11]);
        assert_eq!([6, 7].map(|grids| Spec::CS1694.segments(grids).count_ones()), [11, 10]);
        assert_eq!(
            [Spec::TM1629B, Spec::TM1629C, Spec::TM1629D].map(|spec| spec.segments(8)),
            [0x3FFF, 0x7FFF, 0x0FFF]
        );
    }

    #[test]
    fn mode_codes() {
        assert_eq!(Spec::AIP1628.mode_code(5), ModeCode::new(1));
        assert_eq!([4, 6].map(|grids| Spec::PT6961.mode_code(grids)), [None, ModeCode::new(2)]);
        assert!(Spec::PT6961.has_modes() && !Spec::TM1629.has_modes());
        assert_eq!(Spec::TM1630.mode_code(5), ModeCode::new(3));
        assert_eq!(Spec::TM1630.grids(ModeCode::saturating(1)), Some(5));
        assert_eq!(
            (Spec::TM1620.mode_code(7), Spec::TM1638.mode_code(8), Spec::TM1620.mode_code(0)),
            (None, None, None)
        );
    }
}

//! Tells what each column holds.

use super::cells::{self, Value};
use super::preamble::{Heading, split_unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Time,
    Logic,
    /// Voltages, with the volts in one unit.
    Volts(f64),
    /// Channels packed into one number in this radix, as Logic 1 can export them.
    Packed(u32),
    /// Text, such as a decoder's output.
    Text,
    /// Nothing, or a second time axis.
    Unused,
}

impl Kind {
    pub(super) fn is_channel(self) -> bool {
        matches!(self, Self::Logic | Self::Volts(_) | Self::Packed(_))
    }
}

/// Channels in a packed column: the most that a Saleae analyser has.
pub(super) const PACKED_CHANNELS: u32 = 16;

/// Headings that only a table of decoded bytes has.
const DECODED: &[&str] = &[
    "analyzer name",
    "decoded protocol result",
    "packet id",
    "parity error",
    "framing error",
    "start_time",
    "ack/nak",
    "read/write",
];

pub(super) fn is_decoded(heading: &str) -> bool {
    DECODED.iter().any(|decoded| heading.eq_ignore_ascii_case(decoded))
}

/// What the first cells of a column hold.
#[derive(Clone, Default)]
pub(super) struct CellCounts {
    /// Cells that are not empty.
    filled: usize,
    lows: usize,
    highs: usize,
    /// Numbers that are 0 or 1 in a longer spelling, such as `1.0`.
    spelled_lows: usize,
    spelled_highs: usize,
    others: usize,
    texts: usize,
    hexadecimal: usize,
}

impl CellCounts {
    pub(super) fn add(&mut self, cell: &[u8]) {
        self.filled += usize::from(!cell.is_empty());
        self.hexadecimal += usize::from(cell.starts_with(b"0x"));
        match Value::of(cell) {
            Value::Missing => {}
            Value::Level(false) => self.lows += 1,
            Value::Level(true) => self.highs += 1,
            Value::Number(0.0, None) => self.spelled_lows += 1,
            Value::Number(1.0, None) => self.spelled_highs += 1,
            Value::Number(..) => self.others += 1,
            Value::Text => self.texts += 1,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.filled == 0
    }

    pub(super) fn switches(&self) -> bool {
        self.lows + self.spelled_lows > 0 && self.highs + self.spelled_highs > 0
    }

    pub(super) fn is_bytes(&self) -> bool {
        self.hexadecimal > 0
    }

    /// Whether it shows that the table spells its levels as `1.0`, as a data frame does.
    pub(super) fn spells_levels(&self) -> bool {
        self.spelled_highs > 0 && self.others == 0
    }

    /// A stray word does not make a column text, so that it is reported and not skipped.
    pub(super) fn kind(&self, heading: &Heading, table_spells_levels: bool) -> Kind {
        let (name, unit) = split_unit(&heading.name);
        let volts = cells::volts_in(&unit)
            .or_else(|| cells::volts_in(heading.unit.trim_matches(['(', ')', '[', ']'])));
        let numbers = self.lows + self.highs + self.spelled_lows + self.spelled_highs + self.others;
        match (name.to_lowercase().as_str(), unit.as_str()) {
            ("data", "hex") => Kind::Packed(16),
            ("data", "dec") => Kind::Packed(10),
            ("data", "bin") => Kind::Packed(2),
            _ if self.texts > numbers => Kind::Text,
            ("trigger", "s") => Kind::Unused,
            ("", _) if self.is_empty() => Kind::Unused,
            _ if volts.is_some() || self.others > 0 => Kind::Volts(volts.unwrap_or(1.0)),
            _ if self.spelled_lows > 0 && !table_spells_levels => Kind::Volts(1.0),
            _ => Kind::Logic,
        }
    }
}

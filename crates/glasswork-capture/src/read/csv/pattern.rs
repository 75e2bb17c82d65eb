//! The quick way through an analyser's rows, which differ only in their time and their 0s and 1s.

use super::cells::Cells;
use super::columns::Kind;
use super::table::Table;
use super::time::Axis;
use crate::read::limits;
use crate::read::number::{Decimal, POWERS, leading_digits, word};
use crate::read::text::is_line_end;

/// Eight bytes of a row after its time.
struct Word {
    /// A row matches if its bytes under `fixed` are `expected`. A level's lowest bit is not fixed.
    fixed: u64,
    expected: u64,
    /// The levels, by the lowest bits of the eight bytes.
    levels: [u64; 256],
}

/// The bytes of a row after its time, learned from the first row.
pub(super) struct RowPattern {
    words: Vec<Word>,
    length: usize,
    axis: Axis,
    point: u8,
}

impl RowPattern {
    /// `masks` gives each column's bits of `levels`. There is no pattern unless the time comes
    /// first, if at all, and the other cells are all levels.
    pub(super) fn learn(table: &Table, masks: &[u64]) -> Option<Self> {
        let row = &table.first_row[..];
        let offset = |cell: &[u8]| cell.as_ptr().addr() - row.as_ptr().addr();
        let (mut start, mut digits) = (0, Vec::new());
        let mut cells = Cells::new(row, table.separator);
        for (column, kind) in table.kinds.iter().enumerate() {
            match (kind, cells.next()?) {
                (Kind::Time, cell) if offset(cell) == 0 => start = cell.len(),
                (Kind::Logic, cell @ (b"0" | b"1")) => {
                    digits.push((offset(cell) - start, masks[column]))
                }
                (Kind::Unused, b"") => {}
                _ => return None,
            }
        }
        if cells.any(|cell| !cell.is_empty()) {
            return None;
        }
        let words = row[start..].chunks(8).enumerate().map(|(index, bytes)| {
            let mut word =
                Word { fixed: u64::MAX >> (64 - 8 * bytes.len()), expected: 0, levels: [0; 256] };
            for &(at, mask) in digits.iter().filter(|(at, _)| at / 8 == index) {
                word.fixed &= !(1 << (at % 8 * 8));
                (0..256)
                    .filter(|bits| bits >> (at % 8) & 1 == 1)
                    .for_each(|bits| word.levels[bits] |= mask);
            }
            word.expected =
                bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)) & word.fixed;
            word
        });
        Some(Self {
            words: words.collect(),
            length: row.len() - start,
            axis: table.axis,
            point: table.point(),
        })
    }

    /// The time, the levels and the end of the row at `at`, if it fits. `text` must be padded.
    #[inline(always)]
    pub(super) fn read(&self, text: &[u8], at: usize) -> Option<(i64, u64, usize)> {
        let (time, at) = match self.axis {
            Axis::Rows(_) => (0, at),
            Axis::Time(9) if let Some(found) = seconds(text, at, self.point) => found,
            Axis::Calendar(_) => {
                let length = text[at..].iter().position(|&byte| {
                    byte == self.words.first().map_or(0, |word| word.expected as u8)
                        || is_line_end(byte)
                })?;
                (self.axis.time(&text[at..at + length])?, at + length)
            }
            axis => {
                let (number, length) = Decimal::prefix(&text[at..], self.point)?;
                (axis.scale(number)?, at + length)
            }
        };
        let row = text.get(at..at + self.length + 8)?;
        let (mut wrong, mut levels) = (0, 0);
        for (expected, bytes) in self.words.iter().zip(row.as_chunks().0) {
            let bytes = u64::from_le_bytes(*bytes);
            wrong |= bytes & expected.fixed ^ expected.expected;
            // The product gathers the lowest bit of each byte in its top byte.
            levels |= expected.levels[((bytes & 0x0101_0101_0101_0101)
                .wrapping_mul(0x0102_0408_1020_4080)
                >> 56) as usize];
        }
        (wrong == 0 && is_line_end(row[self.length])).then_some((time, levels, at + self.length))
    }
}

/// Reads plain seconds with up to 15 decimals as nanoseconds. Returns them and their end.
#[inline(always)]
fn seconds(text: &[u8], at: usize, point: u8) -> Option<(i64, usize)> {
    let window = text[at..].first_chunk::<32>()?;
    let sign = usize::from(window[0] == b'-');
    let (whole, length) = leading_digits(word(window, sign));
    let fraction = sign + length + 1;
    if length == 0 || window[fraction - 1] != b'.' && window[fraction - 1] != point {
        return None;
    }
    let (first, mut decimals) = leading_digits(word(window, fraction));
    let nanoseconds = if decimals < 8 {
        first * POWERS[9 - decimals]
    } else {
        let (rest, more) = leading_digits(word(window, fraction + 8));
        decimals += more;
        first * 10 + (rest * POWERS[8 - more] + 5_000_000) / 10_000_000
    };
    let time = (whole * 1_000_000_000 + nanoseconds) as i64;
    const { assert!(100_000_000 * 1_000_000_000 < limits::TIME) };
    let plain = decimals < 16 && window[fraction + decimals] | 0x20 != b'e';
    plain.then_some((if sign == 1 { -time } else { time }, at + fraction + decimals))
}

//! Where the characters of a typed text lie on the glass.

use crate::map::readings::cells;
use crate::map::shape::{Cell, MINUS};

/// One way in which a display could set out its texts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Layout {
    left_aligned: bool,
    sign: Sign,
    /// Whether a unit after a number is an icon, not characters.
    pub(super) unit_is_icon: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Sign {
    /// Beside the number.
    #[default]
    Floating,
    /// In the leftmost digit that numbers use.
    Leftmost,
    /// In a place of its own, further left.
    Apart,
}

impl Layout {
    /// Every layout, the most usual first.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        [false, true].into_iter().flat_map(|left_aligned| {
            [Sign::Floating, Sign::Leftmost, Sign::Apart].into_iter().flat_map(move |sign| {
                [false, true].map(|unit_is_icon| Self { left_aligned, sign, unit_is_icon })
            })
        })
    }

    /// Whether the sign is set apart, and the cells of the rest.
    fn parts(self, text: &str) -> (bool, Vec<Cell>) {
        let bare = text.trim_end_matches(|c: char| c.is_alphabetic() || "°% /".contains(c));
        let is_number = bare.ends_with(|c: char| c.is_ascii_digit());
        let text = if self.unit_is_icon && is_number { bare } else { text };
        match text.strip_prefix('-') {
            Some(rest) if self.sign != Sign::Floating && is_number => {
                (true, cells(rest.trim_start()))
            }
            _ => (false, cells(text)),
        }
    }

    /// How many digits `text` needs.
    pub(super) fn width(self, text: &str) -> usize {
        let (negative, cells) = self.parts(text);
        cells.len() + usize::from(negative || self.sign == Sign::Apart)
    }

    /// `text` on a row of `width` digits, if it fits.
    pub(super) fn place(self, text: &str, width: usize) -> Option<Vec<Cell>> {
        let spare = width.checked_sub(self.width(text))?;
        self.indent(text, width, if self.left_aligned { 0 } else { spare })
    }

    /// `text` after `blanks` blank digits, if it fits.
    pub(super) fn indent(self, text: &str, width: usize, blanks: usize) -> Option<Vec<Cell>> {
        let (negative, cells) = self.parts(text);
        let end = blanks + self.width(text);
        let mut row = vec![Cell::BLANK; width];
        row.get_mut(end - cells.len()..end)?.copy_from_slice(&cells);
        if negative {
            row[0] = Cell::of_shape(MINUS);
        }
        Some(row)
    }
}

//! What a digit shows, and the number that a row of them spells.

use super::shape::{self, Cell, MINUS};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    Numeral(u8),
    Blank,
    Minus,
    /// A letter, or not known.
    Other,
}

/// What one digit shows on each screen.
pub(super) type Series = Vec<Symbol>;

impl Symbol {
    pub(super) fn of(shape: u8) -> Self {
        match shape {
            0 => Self::Blank,
            MINUS => Self::Minus,
            _ => shape::value(shape).map_or(Self::Other, Self::Numeral),
        }
    }

    pub(super) fn numeral(self) -> Option<u8> {
        if let Self::Numeral(value) = self { Some(value) } else { None }
    }

    /// What it adds to a number.
    pub(super) fn worth(self) -> i64 {
        self.numeral().map_or(0, i64::from)
    }

    /// Its strokes, in any font.
    pub(super) fn cell(self) -> Cell {
        match self {
            Self::Numeral(value) => Cell::numeral(value),
            Self::Blank => Cell::BLANK,
            Self::Minus => Cell::of_shape(MINUS),
            Self::Other => Cell::UNKNOWN,
        }
    }
}

/// 6 for the tens of a clock's minutes or seconds, which go from 5 to 0; otherwise 10.
pub(super) fn radix(digit: &[Symbol]) -> i64 {
    let numerals = || digit.iter().filter_map(|symbol| symbol.numeral());
    let has = |from, to| numerals().zip(numerals().skip(1)).any(|pair| pair == (from, to));
    // A wandering 9 can pass for a 5, so without a 4 beside it the digit must go only one way.
    let (rises, falls) = (has(0, 1) && !has(1, 0), has(1, 0) && !has(0, 1));
    let wraps = has(5, 0) && (has(4, 5) || rises && !has(0, 5))
        || has(0, 5) && (has(5, 4) || falls && !has(5, 0));
    if wraps && numerals().all(|value| value < 6) { 6 } else { 10 }
}

/// The shortest way from one value to the next, on a counter that wraps at `modulus`.
pub(super) fn step(from: i64, to: i64, modulus: i64) -> i64 {
    match to - from {
        step if 2 * step > modulus => step - modulus,
        step if 2 * step <= -modulus => step + modulus,
        step => step,
    }
}

/// The number on a row, without its sign.
pub(super) struct Values {
    /// `None` where the row shows no number.
    pub(super) screens: Vec<Option<i64>>,
    pub(super) modulus: i64,
}

impl Values {
    /// `row` runs from the left, each digit with its radix.
    pub(super) fn of(row: &[(&[Symbol], i64)]) -> Self {
        let value = |n: usize| {
            let mut value = None;
            for &(digit, radix) in row {
                value = match (digit[n], value) {
                    (Symbol::Numeral(numeral), _) => {
                        Some(value.unwrap_or(0) * radix + i64::from(numeral))
                    }
                    (Symbol::Blank | Symbol::Minus, None) => None,
                    _ => return None,
                };
            }
            value
        };
        let screens = (0..row[0].0.len()).map(value).collect();
        Self { screens, modulus: row.iter().map(|&(_, radix)| radix).product() }
    }

    pub(super) fn of_row(row: &[Series]) -> Self {
        Self::of(&row.iter().map(|digit| (&digit[..], radix(digit))).collect::<Vec<_>>())
    }

    /// The screens that show a number, with it.
    pub(super) fn known(&self) -> impl Iterator<Item = (usize, i64)> {
        self.screens.iter().enumerate().filter_map(|(n, value)| Some((n, (*value)?)))
    }

    /// More than any ordinary step of the number.
    pub(super) fn reach(&self) -> i64 {
        let sizes = self.pairs().map(|(a, b)| step(a.1, b.1, self.modulus).abs());
        let mut sizes: Vec<i64> = sizes.filter(|&size| size > 0).collect();
        sizes.sort_unstable();
        2 * sizes.get(sizes.len() * 9 / 10).unwrap_or(&0) + 1
    }

    /// Each screen that shows a number, with the next.
    pub(super) fn pairs(&self) -> impl Iterator<Item = ((usize, i64), (usize, i64))> {
        self.known().zip(self.known().skip(1))
    }
}

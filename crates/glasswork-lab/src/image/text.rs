//! Text in the 5 × 7 font.

use glasswork::text::{Align, Number, dot_glyph};

use super::{Error, Image, check_size};

/// A character's cell, with its gap.
const CELL: (usize, usize) = (6, 8);

fn glyph(character: char) -> Option<[u8; 5]> {
    let glyph = dot_glyph(character);
    #[cfg(feature = "pictures")]
    let glyph = glyph.or_else(|| super::letters::glyph(character));
    glyph
}

impl Image {
    /// A picture of `size` pixels with lines of text from the top. A 128 × 64 module holds eight lines
    /// of 21 characters: ASCII and °, and with the feature `pictures` also Latin-1 and Cyrillic.
    pub fn of_text(text: &str, align: Align, size: (usize, usize)) -> Result<Self, Error> {
        let glyphs = |line: &str| {
            line.chars().map(|char| glyph(char).ok_or(Error::Character(char))).collect()
        };
        let lines: Vec<Vec<[u8; 5]>> = text.lines().map(glyphs).collect::<Result<_, _>>()?;
        let width = |line: &Vec<[u8; 5]>| (line.len() * CELL.0).saturating_sub(1);
        check_size(
            "the text",
            (lines.iter().map(width).max().unwrap_or(0), lines.len() * CELL.1),
            size,
        )?;
        let lit = |x: usize, y: usize| {
            let line = lines.get(y / CELL.1)?;
            let x = x.checked_sub(match align {
                Align::Left => 0,
                Align::Right => size.0 - width(line),
                _ => (size.0 - width(line)) / 2,
            })?;
            Some(line.get(x / CELL.0)?.get(x % CELL.0)? >> (y % CELL.1) & 1 == 1)
        };
        Ok(Self::from_fn(size.0, size.1, |x, y| lit(x, y).unwrap_or(false)))
    }

    /// The same for a number typed in decimal, rounded to `decimals` if those are given.
    pub fn of_number(
        typed: &str,
        decimals: Option<u8>,
        align: Align,
        size: (usize, usize),
    ) -> Result<Self, Error> {
        let number: Number = typed.trim().parse().map_err(|_| Error::NotANumber(typed.into()))?;
        Self::of_text(
            &decimals.map_or(number, |decimals| number.decimals(decimals)).to_string(),
            align,
            size,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_aligned_on_the_page_grid() {
        let columns = |align| {
            let image = Image::of_text("\n-", align, (128, 64)).unwrap();
            (0..128).filter(|&x| image.pixel(x, 11)).collect::<Vec<_>>()
        };
        assert_eq!(columns(Align::Left), [0, 1, 2, 3, 4]);
        assert_eq!(columns(Align::Right), [123, 124, 125, 126, 127]);
    }

    #[test]
    fn what_cannot_be_shown_is_an_error() {
        let error = |text: &str| {
            Image::of_text(text, Align::Left, (128, 64)).err().map(|error| error.to_string())
        };
        assert_eq!(error(&"x".repeat(21)), None);
        assert!(error(&"x".repeat(22)).unwrap().contains("does not fit"));
        assert!(error(&"x\n".repeat(9)).unwrap().contains("does not fit"));
        assert!(error("€").unwrap().contains("character '€'"));
    }
}

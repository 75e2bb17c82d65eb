//! Latin-1 and Cyrillic letters, from the public-domain X11 fonts in `embedded-graphics`.

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{MonoFont, iso_8859_1, iso_8859_5};
use embedded_graphics::prelude::Point;

/// The rows of a cell down to the baseline, and in all.
const ABOVE: usize = 7;
const ROWS: usize = 8;

/// The 6 × 10 font's letters are as large as those of the 5 × 7 ASCII. The smaller one always fits.
const FONTS: [&MonoFont<'_>; 4] =
    [&iso_8859_1::FONT_6X10, &iso_8859_5::FONT_6X10, &iso_8859_1::FONT_5X8, &iso_8859_5::FONT_5X8];

/// The five columns of `character`, as [`glasswork::text::dot_glyph`] gives them.
pub(super) fn glyph(character: char) -> Option<[u8; 5]> {
    // Keyboards give the Greek letter and the micro sign alike.
    let character = if character == 'μ' { 'µ' } else { character };
    let fonts = FONTS.iter().filter(|_| !character.is_control());
    let fitting =
        fonts.filter_map(|font| fitted(rows(font, character)?, font.baseline as usize + 1));
    let mut shapes = fitting.map(|rows| {
        [0, 1, 2, 3, 4].map(|x| rows.iter().rfold(0, |column, row| column << 1 | row >> x & 1))
    });
    // A capital that is shortened under its accent can turn into its small letter.
    let small = character.to_lowercase().next().filter(|&small| small != character).and_then(glyph);
    shapes.find(|&shape| Some(shape) != small)
}

/// A glyph from the top, with each row's left pixel in bit 0.
fn rows(font: &MonoFont<'_>, character: char) -> Option<Vec<u8>> {
    let index = font.glyph_mapping.index(character);
    if index == font.glyph_mapping.index(char::REPLACEMENT_CHARACTER) {
        return None;
    }
    let (width, height) = (font.character_size.width as i32, font.character_size.height as i32);
    let across =
        embedded_graphics::geometry::OriginDimensions::size(&font.image).width as i32 / width;
    let corner = Point::new(index as i32 % across * width, index as i32 / across * height);
    let is_lit = |x, y| font.image.pixel(corner + Point::new(x, y)).is_some_and(|dot| dot.is_on());
    Some(
        (0..height)
            .map(|y| (0..width).rfold(0, |row, x| row << 1 | u8::from(is_lit(x, y))))
            .collect(),
    )
}

/// The glyph in a cell, if it can lose the rows that are too many. `above` of them reach the baseline.
fn fitted(mut rows: Vec<u8>, above: usize) -> Option<Vec<u8>> {
    let mut below = rows.split_off(above);
    below.reverse();
    // A tail that cannot be shortened lifts its letter, as in the ASCII `g`.
    let lift = usize::from(shorten(&mut below, ROWS - ABOVE).is_none());
    shorten(&mut rows, ABOVE - lift)?;
    rows.extend(below.into_iter().rev());
    (rows.len() == ROWS && rows.iter().all(|row| row >> 5 == 0)).then_some(rows)
}

/// Drops blank rows from the start, and then repeated ones, until `len` are left.
fn shorten(rows: &mut Vec<u8>, len: usize) -> Option<()> {
    while rows.len() > len {
        let repeated = || rows.windows(2).position(|pair| pair[0] == pair[1]);
        rows.remove(if rows[0] == 0 { 0 } else { repeated()? });
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn the_letters_of_each_alphabet_all_differ() {
        for alphabet in
            [('¡'..='ÿ').collect::<Vec<_>>(), ('А'..='я').chain("ЁёЄєЇїЎўЂђЉљЊњ".chars()).collect()]
        {
            // The fonts themselves draw Å as they do Â.
            let letters: Vec<_> =
                alphabet.into_iter().filter(|&c| c.is_alphabetic() && c != 'Å').collect();
            let shapes: HashSet<_> = letters.iter().map(|&letter| glyph(letter).unwrap()).collect();
            assert_eq!((shapes.len(), shapes.contains(&[0; 5])), (letters.len(), false));
        }
    }

    #[test]
    fn they_stand_on_the_baseline_of_ascii() {
        assert_eq!(glyph('Т'), glasswork::text::dot_glyph('T'));
        assert!(('\u{A0}'..='ÿ').all(|sign| glyph(sign).is_some()));
        assert_eq!(['€', '漢', '\t', '\u{7F}', '\u{85}'].map(glyph), [None; 5]);
    }
}

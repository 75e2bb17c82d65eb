//! A decimal comma in text, on glass that has only points.

use glasswork::text::Number;

use super::{Error, Panel};

impl Panel {
    /// Draws `text` with a point for each decimal comma. Glass with no point there, or with a glyph of
    /// its own for a comma, gets the text as typed.
    pub(super) fn draw_with_points<T>(
        &self,
        text: &str,
        draw: impl Fn(&str) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let pointed = with_points(text);
        if pointed == text || self.0.source.glyphs.iter().any(|glyph| glyph.value.0 == ',') {
            return draw(text);
        }
        draw(&pointed).or_else(|error| draw(text).map_err(|_| error))
    }
}

/// A comma is decimal if it lies within numerals that [`Number`] takes for one number.
fn with_points(text: &str) -> String {
    let is_numeric = |byte: &u8| matches!(byte, b'0'..=b'9' | b',' | b'.');
    let mut rest = text;
    let runs = text.as_bytes().chunk_by(|a, b| is_numeric(a) == is_numeric(b)).map(|run| {
        let own;
        (own, rest) = rest.split_at(run.len());
        let is_number = own.trim_matches(',') == own && own.parse::<Number>().is_ok();
        if is_number { own.replace(',', ".") } else { own.into() }
    });
    runs.collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_decimal_comma_becomes_a_point() {
        assert_eq!(super::with_points("-21,5°C\n0,125"), "-21.5°C\n0.125");
        for text in ["1,500", "1,2,3", "1, 2", "a,b", ",5", "1.000,5"] {
            assert_eq!(super::with_points(text), text);
        }
    }
}

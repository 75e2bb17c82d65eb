//! The wiring, as the entries that `interface.h` describes.

use super::font::Fonts;
use crate::panel::{Digit, OpenStroke, Panel, Place, Stroke, notation};

impl Panel {
    pub(super) fn c_wiring(&self, fonts: &Fonts) -> String {
        let undecided = self.undecided();
        let guesses = undecided.guesses();
        let mut rows = Vec::new();
        for (row, digits) in self.rows().iter().enumerate() {
            rows.push(vec![mark("PART", "0")]);
            rows.push(self.c_bits("PANEL_BIT", &self.unplaced(row)));
            for (index, digit) in digits.iter().enumerate() {
                let open = undecided.strokes.iter().zip(guesses.iter().copied());
                let open: Vec<_> =
                    open.filter(|(open, _)| (open.row, open.digit) == (row, index)).collect();
                rows.push(self.c_digit(digit, fonts, &open));
            }
        }
        let steps = |steps: Vec<&[Place]>| {
            let step =
                |places| [vec![mark("GROUP", "0")], self.c_bits("PANEL_BIT", places)].concat();
            [mark("PART", "0")].into_iter().chain(steps.into_iter().flat_map(step)).collect()
        };
        let icons = self.icons().iter().map(|icon| steps(vec![icon.places()]));
        let bars =
            self.bars().iter().map(|bar| steps(bar.steps().iter().map(Vec::as_slice).collect()));
        format!(
            "#define PANEL_HAS_UNDECIDED {}\n#define PANEL_IS_UNCONFIRMED {}\n{}{}{}{}",
            u8::from(self.has_undecided()),
            u8::from(undecided.unconfirmed.is_some()),
            table("rows", rows),
            table("icons", icons),
            table("bars", bars),
            table("unseen", [self.c_bits("PANEL_BIT", &undecided.unseen)]),
        )
    }

    /// `digit` holds the guess for each of its `open` strokes that has one.
    fn c_digit(
        &self,
        digit: &Digit,
        fonts: &Fonts,
        open: &[(&OpenStroke, Option<Place>)],
    ) -> Vec<String> {
        let tag = |stroke| match digit.kind().strokes().iter().position(|&own| own == stroke) {
            Some(slot) => slot.to_string(),
            None if stroke == Stroke::Point => "PANEL_POINT".into(),
            None => "PANEL_COLON".into(),
        };
        let decided = |stroke| -> Vec<Place> {
            let is_guess = |place| open.iter().any(|&(_, guess)| guess == Some(place));
            digit.places(stroke).iter().copied().filter(|&place| !is_guess(place)).collect()
        };
        let is_shared =
            decided(Stroke::Point).iter().any(|bit| decided(Stroke::Colon).contains(bit));
        let shared = if is_shared { " | PANEL_SHARED" } else { "" };
        let mut entries = vec![mark("GROUP", &format!("{}{shared}", fonts.number(digit.kind())))];
        for (stroke, _) in digit.strokes() {
            entries.extend(self.c_bits(&tag(stroke), &decided(stroke)));
        }
        for (open, guess) in open {
            let unseen = if open.or_unseen { " + PANEL_OR_UNSEEN" } else { "" };
            entries.push(mark("OPEN", &format!("{}{unseen}", tag(open.stroke))));
            entries.extend(self.c_bits("PANEL_BIT", &open.candidates));
            entries.extend(self.c_bits("PANEL_GUESS", guess.as_slice()));
        }
        entries
    }

    fn c_bits(&self, tag: &str, places: &[Place]) -> Vec<String> {
        let entry = |&place: &Place| {
            let (address, bit) = notation::address_and_bit(self.chip(), place);
            let address =
                usize::from(place.module()) * self.chip().addresses() + usize::from(address);
            format!("PANEL_AT({tag}, {address:#04X}, {bit})")
        };
        places.iter().map(entry).collect()
    }
}

fn mark(tag: &str, rest: &str) -> String {
    format!("PANEL_ENTRY(PANEL_{tag}, {rest})")
}

fn table(name: &str, lines: impl IntoIterator<Item = Vec<String>>) -> String {
    let lines = lines.into_iter().chain([vec![mark("END", "0")]]);
    let body: String = lines.map(|entries| wrapped(&entries, 4)).collect();
    format!("static const uint16_t panel_{name}[] PANEL_FLASH = {{\n{body}}};\n")
}

/// The lines of an initialiser.
pub(super) fn wrapped(items: &[String], per_line: usize) -> String {
    items.chunks(per_line).map(|line| format!("    {},\n", line.join(", "))).collect()
}

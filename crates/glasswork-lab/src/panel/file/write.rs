//! A panel as the text of a panel file.

use std::collections::BTreeMap;

use glasswork::ks0108::{Module, Orientation};
use glasswork::text::Glyph;

use super::parts::kind_for;
use super::undecided::{spell_bits, spell_candidates};
use crate::panel::error::listed;
use crate::panel::notation::{self, BIASES, VERSION, WORK_MODES, word};
use crate::panel::turn::Turn;
use crate::panel::{Digit, Panel, Place, Stroke, place_name};

const OPEN_STROKES: &str = "\
# \"06.3 or 07.0\" is undecided, and `?` is a bit under `unseen` or no stroke at all. A digit that
# depends on it reads `?`. Keep the right bit, or delete a stroke that the glass lacks.
";
const UNPLACED: &str = "\
# These may be a sign, a point or a digit: while one is lit, the row starts with `?` and has no value.
# Give each to a digit or to [icons], or delete it here if it is no part of this row.
";
const UNCONFIRMED: &str = "\
# Every digit reads `?` until you have checked this against the glass and deleted the next line.
";
const UNSEEN: &str = "\
# Never seen lit: while one is, every row starts with `?` and has no value. Give such a bit to a
# digit or to [icons]. Delete the list if every digit, point and sign of the glass is above.
";
/// So many runs of bits fit a line of 100 columns.
const RUNS_TO_A_LINE: usize = 5;

impl Panel {
    /// The panel as a file, with its opening comment and notes on the notation.
    pub fn to_toml(&self) -> String {
        let source = &self.0.source;
        let mut file: String = source
            .comments
            .iter()
            .map(|line| format!("# {line}").trim_end().to_owned() + "\n")
            .collect();
        if !file.is_empty() {
            file.push('\n');
        }
        file += &lines(self.top_level());

        if !source.undecided.strokes.is_empty() {
            file += &format!("\n{OPEN_STROKES}");
        }
        for (index, row) in source.rows.iter().enumerate() {
            let note = match (index, self.modules()) {
                (0, 1) => "  # left to right; \"0B.2\" is address 0B (hex), bit 2",
                (0, _) => "  # left to right; \"2:0B.2\" is chip 2, address 0B (hex), bit 2",
                _ => "",
            };
            let digits: String = (0..)
                .zip(&row.value)
                .map(|(n, digit)| format!("  {},\n", self.digit((index, n), digit)))
                .collect();
            file += &format!("\n[[rows]]\ndigits = [{note}\n{digits}]\n");
            let unplaced = source.undecided.unplaced.iter().filter(|(own, _)| *own == index);
            let unplaced: Vec<Place> = unplaced.map(|&(_, place)| place).collect();
            file += &self.bit_list(UNPLACED, "unplaced", &unplaced);
        }

        let icons = self.icons().iter().map(|icon| (icon.name.clone(), self.bits(icon.places())));
        let bars = (self.bars().iter())
            .map(|bar| (bar.name.clone(), list(bar.steps().iter().map(|step| self.step(step)))));
        let keys = (self.keys().iter().filter(|_| !self.has_key_codes()))
            .map(|key| (key.name.clone(), quoted(&notation::key_name(key.chip, key.key))));
        let codes =
            source.key_codes.iter().map(|code| (&code.value.name, quoted(&code.value.hex())));
        let glyphs =
            source.glyphs.iter().map(|glyph| (glyph.value.0.to_string(), spelling(glyph.value.1)));
        let unconfirmed = (source.undecided.unconfirmed.iter())
            .map(|what| format!("{UNCONFIRMED}unconfirmed = {}\n", quoted(what)));
        let unseen = self.bit_list(UNSEEN, "unseen", &source.undecided.unseen);
        for (heading, entries) in [
            ("[icons]", lines(icons)),
            ("[bars]  # steps from the lowest", lines(bars)),
            ("[keys]  # byte and bit of a key read, both from 0", lines(keys)),
            ("[key_codes]  # the bytes of a key read, in hex", lines(codes)),
            ("[glyphs]", lines(glyphs)),
            (
                "[graphic]  # levels from CS1 on; chips from the left",
                lines(source.module().into_iter().flat_map(graphic)),
            ),
            ("[undecided]", unconfirmed.chain([unseen]).collect()),
        ] {
            if !entries.is_empty() {
                file += &format!("\n{heading}\n{entries}");
            }
        }
        file + &super::quantities::write(source) + &super::fields::write(source)
    }

    /// Whether Glasswork 0.1 can open it. If not, a later version makes 0.1 say so.
    fn fits_version_1(&self) -> bool {
        let source = &self.0.source;
        let shares_point = |digit: &Digit| {
            digit
                .places(Stroke::Colon)
                .iter()
                .any(|place| digit.places(Stroke::Point).contains(place))
        };
        let is_plain_module = |module: Module| {
            (module.height(), module.orientation()) == (64, Orientation::UPRIGHT)
                && source.upside_down.is_none()
                && !module.has_separate_selects()
        };
        !(self.has_undecided() || self.has_key_codes() || self.likeness().is_some())
            && self.modules() <= 4
            && source.fonts.is_empty()
            && source.quantities.is_empty()
            && source.module().is_none_or(is_plain_module)
            && !source.rows.iter().flat_map(|row| &row.value).any(shares_point)
    }

    fn top_level(&self) -> impl Iterator<Item = (&str, String)> {
        let source = &self.0.source;
        [
            ("version", Some(if self.fits_version_1() { 1 } else { VERSION }.to_string())),
            ("name", Some(quoted(self.name()))),
            ("description", Some(self.description()).filter(|text| !text.is_empty()).map(quoted)),
            (
                "chip",
                Some(quoted(self.likeness().map_or(self.chip().name(), crate::Likeness::name))),
            ),
            ("modules", (self.modules() > 1).then(|| self.modules().to_string())),
            ("upside_down", source.upside_down.as_ref().map(|stated| stated.value.to_string())),
            ("grids", source.grids.as_ref().map(|stated| stated.value.to_string())),
            ("brightness", self.brightness().map(|level| level.get().to_string())),
            ("bias", source.bias.as_ref().map(|stated| quoted(word(&BIASES, stated.value)))),
            ("commons", source.commons.as_ref().map(|stated| stated.value.get().to_string())),
            ("contrast", self.contrast().map(|level| level.get().to_string())),
            (
                "work_mode",
                source.work_mode.as_ref().map(|stated| quoted(word(&WORK_MODES, stated.value))),
            ),
        ]
        .into_iter()
        .filter_map(|(key, value)| Some((key, value?)))
    }

    /// `at` is its row and its place in that row.
    fn digit(&self, at: (usize, usize), digit: &Digit) -> String {
        let open = (self.undecided().strokes.iter())
            .filter(|open| (open.row, open.digit) == at)
            .map(|open| (open.stroke, quoted(&spell_candidates(self.chip(), open))));
        let decided = digit.strokes().map(|(stroke, places)| (stroke, self.bits(places)));
        let strokes: BTreeMap<_, _> = decided.chain(open).collect();
        let implied = kind_for(strokes.keys().copied());
        let kind = (implied != digit.kind()).then(|| format!("segments = {}", digit.kind() as u8));
        let strokes = strokes.iter().map(|(stroke, bits)| format!("{} = {bits}", stroke.name()));
        format!("{{ {} }}", listed(kind.into_iter().chain(strokes)))
    }

    /// `key` with its `note`, or nothing if there are no `places`.
    fn bit_list(&self, note: &str, key: &str, places: &[Place]) -> String {
        let runs = spell_bits(self.chip(), places);
        let lines =
            runs.chunks(RUNS_TO_A_LINE).map(|runs| listed(runs.iter().map(|run| quoted(run))));
        match &lines.collect::<Vec<_>>()[..] {
            [] => String::new(),
            [line] => format!("{note}{key} = [{line}]\n"),
            lines => format!("{note}{key} = [\n  {},\n]\n", lines.join(",\n  ")),
        }
    }

    fn bits(&self, places: &[Place]) -> String {
        let bit = |&place: &Place| quoted(&place_name(self.chip(), place));
        match places {
            [place] => bit(place),
            _ => list(places.iter().map(bit)),
        }
    }

    fn step(&self, places: &[Place]) -> String {
        let icon = self
            .icons()
            .iter()
            .find(|icon| icon.places == places && !notation::looks_like_bit(&icon.name));
        icon.map_or_else(|| self.bits(places), |icon| quoted(&icon.name))
    }
}

fn graphic(module: Module) -> Vec<(&'static str, String)> {
    let levels =
        |chips| Some(quoted(&notation::levels_name(module.levels(chips)?, module.lines())));
    let chips = 0..module.chips();
    let mirrored =
        chips.clone().filter(|chip| module.mirrored() >> chip & 1 == 1).map(|chip| chip + 1);
    let mut entries = vec![("select", list(chips.filter_map(|chip| levels(1 << chip))))];
    entries.extend(levels(0).map(|idle| ("idle", idle)));
    entries.extend(module.has_separate_selects().then(|| ("separate_selects", true.to_string())));
    entries.extend((module.mirrored() != 0).then(|| ("mirrored", list(mirrored))));
    let Turn { degrees, flipped } = Turn::of(module.orientation());
    entries.extend((module.height() != 64).then(|| ("height", module.height().to_string())));
    entries.extend((degrees != 0).then(|| ("turn", degrees.to_string())));
    entries.extend(flipped.then(|| ("flipped", flipped.to_string())));
    entries
}

fn spelling(glyph: Glyph) -> String {
    let mask = glyph.on(glyph.kind()).unwrap_or(0);
    let lit = glyph.kind().strokes().iter().enumerate().filter(|(slot, _)| mask >> slot & 1 == 1);
    quoted(&lit.map(|(_, stroke)| stroke.name()).collect::<Vec<_>>().join(" "))
}

fn lines(entries: impl Iterator<Item = (impl AsRef<str>, String)>) -> String {
    let line = |key: &str, value| {
        let bare = key.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
        format!("{} = {value}\n", if bare { key.into() } else { quoted(key) })
    };
    entries.map(|(key, value)| line(key.as_ref(), value)).collect()
}

fn list(items: impl Iterator<Item: ToString>) -> String {
    format!("[{}]", listed(items))
}

/// A basic string. Nothing in a checked panel has a control character.
pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

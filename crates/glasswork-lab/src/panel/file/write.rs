//! A panel as the text of a panel file.

use glasswork::ks0108::Module;
use glasswork::text::Glyph;

use super::VERSION;
use super::parts::kind_for;
use crate::panel::error::listed;
use crate::panel::notation::{self, BIASES, WORK_MODES, word};
use crate::panel::{Digit, Panel, Place, place_name};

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

        for (index, row) in source.rows.iter().enumerate() {
            let note = match (index, self.modules()) {
                (0, 1) => "  # left to right; \"0B.2\" is address 0B (hex), bit 2",
                (0, _) => "  # left to right; \"2:0B.2\" is module 2, address 0B (hex), bit 2",
                _ => "",
            };
            let digits: String =
                row.value.iter().map(|digit| format!("  {},\n", self.digit(digit))).collect();
            file += &format!("\n[[rows]]\ndigits = [{note}\n{digits}]\n");
        }

        let icons = self.icons().iter().map(|icon| (icon.name.clone(), self.bits(icon.places())));
        let bars = (self.bars().iter())
            .map(|bar| (bar.name.clone(), list(bar.steps().iter().map(|step| self.step(step)))));
        let keys = (self.keys().iter())
            .map(|key| (key.name.clone(), quoted(&notation::key_name(key.module, key.key))));
        let glyphs =
            source.glyphs.iter().map(|glyph| (glyph.value.0.to_string(), spelling(glyph.value.1)));
        for (heading, entries) in [
            ("[icons]", lines(icons)),
            ("[bars]  # steps from the lowest", lines(bars)),
            ("[keys]  # byte and bit of a key read, both from 0", lines(keys)),
            ("[glyphs]", lines(glyphs)),
            (
                "[graphic]  # levels from CS1 on; chips from the left",
                lines(self.graphic().into_iter().flat_map(graphic)),
            ),
        ] {
            if !entries.is_empty() {
                file += &format!("\n{heading}\n{entries}");
            }
        }
        file
    }

    fn top_level(&self) -> impl Iterator<Item = (&str, String)> {
        let source = &self.0.source;
        [
            ("version", Some(VERSION.to_string())),
            ("name", Some(quoted(self.name()))),
            ("description", Some(self.description()).filter(|text| !text.is_empty()).map(quoted)),
            ("chip", Some(quoted(self.chip().name()))),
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

    fn digit(&self, digit: &Digit) -> String {
        let implied = kind_for(digit.strokes().map(|(stroke, _)| stroke));
        let kind = (implied != digit.kind()).then(|| format!("segments = {}", digit.kind() as u8));
        let strokes = digit
            .strokes()
            .map(|(stroke, places)| format!("{} = {}", stroke.name(), self.bits(places)));
        format!("{{ {} }}", listed(kind.into_iter().chain(strokes)))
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
    entries.extend((module.mirrored() != 0).then(|| ("mirrored", list(mirrored))));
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
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

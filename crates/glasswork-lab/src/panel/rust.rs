//! A panel as the source of a Rust `const`.

use glasswork::ks0108::Module;
use glasswork::text::Glyph;

use super::error::{Error, listed};
use super::table::{self, Entry};
use super::turn::Turn;
use super::{DigitKind, Panel, key_codes, notation};

impl Panel {
    /// Rust source for firmware: one `pub const`, a [`glasswork::panel::Panel`] or for a graphic
    /// panel a [`Module`]. `const_name` is put into capitals and made an identifier, so the panel's
    /// own [`name`](Self::name) will do. Glass that is upside down is written as the viewer sees it,
    /// which costs the firmware nothing.
    ///
    /// A `const` cannot hold doubt. Where [`try_to_rust`](Self::try_to_rust) fails, the source is a
    /// `compile_error!` with its message.
    pub fn to_rust(&self, const_name: &str) -> String {
        self.try_to_rust(const_name)
            .unwrap_or_else(|error| format!("compile_error!({:?});\n", error.to_string()))
    }

    /// As [`to_rust`](Self::to_rust).
    ///
    /// # Errors
    /// If anything is undecided, apart from bits that were never seen lit. The `const` ignores those,
    /// and its comment says so.
    pub fn try_to_rust(&self, const_name: &str) -> Result<String, Error> {
        if let Some(question) = self.undecided().first_question() {
            let reason = self.leaves_undecided(&question);
            return Err(Error::new(format!("firmware needs a decided panel, but {reason}")));
        }
        let caveat = match self.has_undecided() {
            true => "/// Bits that were never seen lit are left out, so the glass may have more.\n",
            false => "",
        };
        let about = if self.description().is_empty() { self.name() } else { self.description() };
        let about = doc_text(about.trim_end_matches('.'));
        let (name, chip) = (identifier(const_name), self.chip().name().to_uppercase());
        let (kind, body) = match self.graphic() {
            Some(module) => ("ks0108::Module", module_source(module)),
            None => ("panel::Panel<'static>", self.segment_source()),
        };
        Ok(format!(
            "/// {about}. Chip: {chip}.\n{caveat}#[rustfmt::skip]\npub const {name}: glasswork::{kind} ={body};\n"
        ))
    }

    fn segment_source(&self) -> String {
        let (source, chip) = (&self.0.source, self.chip());
        let wires =
            |entries: Vec<Entry>| listed(entries.into_iter().map(|entry| self.entry(entry)));
        let mut body = String::from(" {\n    use glasswork::panel::*;\n");
        if self.places().next().is_some() {
            let unit = if chip.bits_per_address() == 4 { "nibble" } else { "byte" };
            body += &format!(
                "    const fn at(address: u8, bit: u8) -> Wire {{ Wire::{unit}(address, bit) }}\n"
            );
        }
        let list = |items: Vec<String>| -> String {
            format!(
                "(&[\n{}    ])\n",
                items.iter().map(|item| format!("        {item},\n")).collect::<String>()
            )
        };
        body += &format!(
            "    Panel::new{}",
            list(table::lines(self.rows()).into_iter().map(wires).collect())
        );

        let icons = self.icons().iter().map(|icon| {
            format!("Icon::new({:?}, &[{}])", icon.name(), wires(table::entries([icon.places()])))
        });
        let bars = self.bars().iter().map(|bar| {
            let steps = table::entries(bar.steps().iter().map(Vec::as_slice));
            format!("Bar::new({:?}, &[{}])", bar.name(), wires(steps))
        });
        let keys = self.keys().iter().filter(|_| !self.has_key_codes()).map(|named| {
            let key = format!(
                "glasswork::keys::Key::new({}, {}).unwrap()",
                named.key.byte(),
                named.key.bit()
            );
            format!("NamedKey::new({:?}, {}, {key})", named.name(), named.chip)
        });
        let glyphs = source.glyphs.iter().map(|glyph| glyph_source(glyph.value));
        for (method, items) in [
            ("icons", icons.collect::<Vec<_>>()),
            ("bars", bars.collect()),
            ("keys", keys.collect()),
            ("glyphs", glyphs.collect()),
        ] {
            if !items.is_empty() {
                body += &format!("    .with_{method}{}", list(items));
            }
        }
        body.extend(self.with_key_codes(|codes| codes.map(key_codes::source)));
        format!("{body}    .with_settings(Settings::new(){})\n}}", self.settings_source())
    }

    fn settings_source(&self) -> String {
        let (family, chip) = (self.chip().family().name(), self.chip().name().to_uppercase());
        let path = |item: String| format!("glasswork::{family}::{item}");
        [
            (family, Some(path(format!("Spec::{chip}")))),
            ("grids", self.grids().map(|grids| grids.to_string())),
            (
                "brightness",
                self.brightness().map(|b| path(format!("Brightness::saturating({})", b.get()))),
            ),
            ("bias", self.bias().map(|bias| path(format!("Bias::{bias:?}")))),
            ("commons", self.commons().map(|commons| path(format!("Commons::{commons:?}")))),
            (
                "contrast",
                self.contrast().map(|c| path(format!("Contrast::saturating({})", c.get()))),
            ),
            ("work_mode", self.work_mode().map(|mode| path(format!("WorkMode::{mode:?}")))),
        ]
        .into_iter()
        .filter_map(|(setting, value)| Some(format!("\n        .with_{setting}({})", value?)))
        .collect()
    }

    fn entry(&self, entry: Entry) -> String {
        match entry {
            Entry::Digit(kind) => format!("Wire::DIGIT_{}", kind as u8),
            Entry::NextRow => "Wire::NEXT_ROW".into(),
            Entry::Chip(chip) => format!("Wire::module({chip})"),
            Entry::And => "Wire::AND".into(),
            Entry::None => "Wire::NONE".into(),
            Entry::Bit(place) => {
                let (address, bit) = notation::address_and_bit(self.chip(), place);
                format!("at({address:#04X}, {bit})")
            }
        }
    }
}

fn glyph_source((character, glyph): (char, Glyph)) -> String {
    let constructor = match glyph.kind() {
        DigitKind::Sixteen => "sixteen",
        DigitKind::Fourteen => "fourteen",
        _ => "seven",
    };
    let strokes = glyph.on(glyph.kind()).unwrap_or(0);
    format!("({character:?}, glasswork::text::Glyph::{constructor}({strokes:#04X}))")
}

fn module_source(module: Module) -> String {
    let binary = |levels: u8| format!("0b{levels:0width$b}", width = module.lines().into());
    let select = (0..module.chips()).filter_map(|chip| module.levels(1 << chip)).map(binary);
    let idle = module.levels(0).map_or("None".into(), |idle| format!("Some({})", binary(idle)));
    let separate = if module.has_separate_selects() { ".with_separate_selects()" } else { "" };
    let mirrored = match module.mirrored() {
        0 => String::new(),
        chips => format!(".with_mirrored({chips:#b})"),
    };
    let height = match module.height() {
        64 => String::new(),
        rows => format!(".with_height({rows}).unwrap()"),
    };
    let orientation = match Turn::of(module.orientation()) {
        Turn { degrees: 0, flipped: false } => String::new(),
        Turn { degrees, flipped } => {
            let turned = if degrees == 0 { "UPRIGHT".into() } else { format!("TURNED_{degrees}") };
            let flip = if flipped { ".mirrored()" } else { "" };
            format!("\n        .with_orientation(glasswork::ks0108::Orientation::{turned}{flip})")
        }
    };
    format!(
        "\n    glasswork::ks0108::Module::new({}, &[{}], {idle}).unwrap(){separate}{mirrored}{height}{orientation}",
        module.lines(),
        listed(select)
    )
}

pub(super) fn identifier(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut words: Vec<_> = words.map(str::to_ascii_uppercase).collect();
    if !words.first().is_some_and(|word| word.starts_with(char::is_alphabetic)) {
        words.insert(0, "PANEL".into());
    }
    words.join("_")
}

/// `text` for a doc comment, where it must not become Markdown, HTML or a change of writing direction.
fn doc_text(text: &str) -> String {
    let escaped = |c: char| match c {
        '\\' | '`' | '~' | '<' | '>' | '[' | ']' | '*' | '_' | '#' => format!("\\{c}"),
        '"' | '\'' => c.into(),
        _ => c.escape_debug().collect(),
    };
    text.trim().chars().map(escaped).collect()
}

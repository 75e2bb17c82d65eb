//! TOML values with their places in the file, and keys in any letter case.

use std::ops::RangeInclusive;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::panel::error::{Fault, Span, suggest};

/// The keys of a file's top level.
pub(super) const TOP_LEVEL_KEYS: &[&str] = &[
    "version",
    "name",
    "description",
    "chip",
    "modules",
    "upside_down",
    "grids",
    "brightness",
    "bias",
    "commons",
    "contrast",
    "work_mode",
    "rows",
    "icons",
    "bars",
    "keys",
    "key_codes",
    "glyphs",
    "graphic",
    "undecided",
    "fields",
    "fonts",
    "quantities",
];

/// Undoes what editors do to a file, and lowers `TRUE` and `False`, which TOML would refuse.
pub(super) fn tidy(text: &str) -> String {
    let mut text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n");
    let suspects: Vec<_> =
        DeTable::parse_recoverable(&text).1.iter().filter_map(toml::de::Error::span).collect();
    for span in suspects {
        if let Some(word) = text.get_mut(span)
            && ["true", "false"].iter().any(|boolean| boolean.eq_ignore_ascii_case(word))
        {
            word.make_ascii_lowercase();
        }
    }
    text
}

pub(super) fn parse(text: &str) -> Result<Spanned<DeValue<'_>>, Fault> {
    let table = DeTable::parse(text).map_err(|error| {
        let fault = Fault::new(error.span(), format!("not valid TOML: {}", error.message()));
        let start = error.span().map_or(0, |span| text.floor_char_boundary(span.start));
        let line = text.lines().nth(text[..start].matches('\n').count()).unwrap_or("");
        if line.contains(['“', '”', '„', '‘', '’']) {
            fault.help("use straight quotes: \"0B.2\"")
        } else if line.starts_with("```") {
            fault.help("remove the ``` lines around the text")
        } else if line.contains('\u{A0}') {
            fault.help("this line has a no-break space; use an ordinary one")
        } else if line.contains('=') && !error.message().contains("duplicate") {
            fault.help("bits and words go in quotes, with commas between entries: { a = \"0B.2\", b = \"0B.3\" }")
        } else {
            fault
        }
    })?;
    Ok(Spanned::new(0..0, DeValue::Table(table.into_inner())))
}

/// A value, with the key that it stands under.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub(super) key: &'a str,
    key_span: (usize, usize),
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    pub(super) fn root(value: &'a Spanned<DeValue<'a>>) -> Self {
        Self { key: "", key_span: (0, 0), value }
    }

    pub(super) fn span(&self) -> Span {
        self.value.span()
    }

    pub(super) fn key_span(&self) -> Span {
        self.key_span.0..self.key_span.1
    }

    pub(super) fn expected(&self, what: &str) -> Fault {
        Fault::new(self.span(), format!("`{}` must be {what}", self.key))
    }

    /// As [`expected`](Self::expected), unless this is a setting that was typed below a heading.
    pub(super) fn misplaced_or(&self, what: &str) -> Fault {
        let fault = self.expected(what);
        match self.misplaced() {
            Some(help) => fault.help(help),
            None => fault,
        }
    }

    fn misplaced(&self) -> Option<String> {
        let is_setting = TOP_LEVEL_KEYS.iter().any(|name| self.is(name));
        is_setting.then(|| {
            format!(
                "the setting `{}` belongs at the top of the file, before any [heading]",
                self.key
            )
        })
    }

    pub(super) fn text(&self) -> Result<&'a str, Fault> {
        self.value.get_ref().as_str().ok_or_else(|| self.expected("in quotes"))
    }

    /// A whole number, in quotes or not.
    pub(super) fn integer(&self) -> Option<u16> {
        match self.value.get_ref() {
            DeValue::Integer(integer) => {
                u16::from_str_radix(integer.as_str(), integer.radix()).ok()
            }
            DeValue::String(text) => text.trim().parse().ok(),
            _ => None,
        }
    }

    /// The same within `range`.
    pub(super) fn number(&self, range: RangeInclusive<u8>) -> Result<u8, Fault> {
        let number = self.integer().and_then(|number| number.try_into().ok());
        number.filter(|number| range.contains(number)).ok_or_else(|| {
            self.expected(&format!("a whole number from {} to {}", range.start(), range.end()))
        })
    }

    /// A number above zero, in quotes or not.
    pub(super) fn factor(&self) -> Result<f64, Fault> {
        let number = match self.value.get_ref() {
            DeValue::Float(float) => float.as_str().parse().ok(),
            DeValue::Integer(integer) if integer.radix() == 10 => integer.as_str().parse().ok(),
            DeValue::String(text) => text.trim().parse().ok(),
            _ => None,
        };
        let factor = number.filter(|&number: &f64| number.is_normal() && number > 0.0);
        factor.ok_or_else(|| self.expected("a number above 0, such as 0.001"))
    }

    pub(super) fn boolean(&self) -> Result<bool, Fault> {
        match self.value.get_ref() {
            DeValue::Boolean(value) => Ok(*value),
            DeValue::String(_) => self.word(&[("true", true), ("false", false)]),
            _ => Err(self.expected("true or false")),
        }
    }

    /// The meaning of one of `words`.
    pub(super) fn word<T: Copy>(&self, words: &[(&str, T)]) -> Result<T, Fault> {
        let text = self.value.get_ref().as_str().unwrap_or("").trim();
        let found = words.iter().find(|(word, _)| word.eq_ignore_ascii_case(text));
        found.map(|&(_, meaning)| meaning).ok_or_else(|| {
            self.expected("one of its choices, in quotes")
                .help(suggest(text, words.iter().map(|(word, _)| *word)))
        })
    }

    /// The items of a list. Anything else stands for a list of itself.
    pub(super) fn items(&self) -> Vec<Self> {
        match self.value.get_ref() {
            DeValue::Array(items) => items.iter().map(|value| Self { value, ..*self }).collect(),
            _ => vec![*self],
        }
    }

    /// The entries of a table, in the file's order.
    pub(super) fn entries(&self) -> Result<Vec<Self>, Fault> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.expected("a table"))?;
        let mut entries: Vec<_> = (table.iter())
            .map(|(key, value)| Self {
                key: key.get_ref(),
                key_span: (key.span().start, key.span().end),
                value,
            })
            .collect();
        entries.sort_by_key(|entry| entry.key_span);
        Ok(entries)
    }

    /// Whether its key is `name`, give or take letter case and the choice of `_`, `-` or a space.
    pub(super) fn is(&self, name: &str) -> bool {
        self.key.trim().replace(['-', ' '], "_").eq_ignore_ascii_case(name)
    }

    /// A table whose keys must be among `known`.
    pub(super) fn fields(&self, known: &[&str]) -> Result<Fields<'a>, Fault> {
        let entries = self.entries()?;
        for (index, entry) in entries.iter().enumerate() {
            let name = known.iter().find(|name| entry.is(name)).ok_or_else(|| {
                Fault::new(entry.key_span(), format!("unknown key `{}`", entry.key.escape_debug()))
                    .help(hint(entry, known))
            })?;
            if let Some(other) = entries[..index].iter().find(|other| other.is(name)) {
                return Err(Fault::new(entry.key_span(), format!("`{name}` is given twice"))
                    .clashes_with(Some(other.key_span())));
            }
        }
        Ok(Fields(entries))
    }
}

fn hint(entry: &Value<'_>, known: &[&str]) -> String {
    if let Some(help) = entry.misplaced() {
        return help;
    }
    let is_point = ["point", "dot", "p", "decimal"].iter().any(|name| entry.is(name));
    suggest(if is_point { "dp" } else { entry.key }, known.iter().copied())
}

/// The entries of a table with fixed keys.
pub(super) struct Fields<'a>(Vec<Value<'a>>);

impl<'a> Fields<'a> {
    pub(super) fn get(&self, name: &str) -> Option<Value<'a>> {
        self.0.iter().find(|entry| entry.is(name)).copied()
    }
}

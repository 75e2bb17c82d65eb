//! The `key = value` headers of sigrok and DSView.

use super::directory::Archive;
use crate::error::{Error, Result, quote};
use crate::read::{limits, number};
use crate::text::utf8_or_windows_1252;

/// One section of a header.
pub(crate) struct Ini {
    member: &'static str,
    entries: Vec<(String, String)>,
}

impl Ini {
    pub(crate) fn read(archive: &Archive, member: &'static str, section: &str) -> Result<Self> {
        let bytes = archive.header(member)?;
        let text = utf8_or_windows_1252(&bytes);
        let lines = text.lines().map(|line| line.trim_start_matches('\u{feff}').trim());
        let lines = lines
            .skip_while(|&line| line != section)
            .skip(1)
            .take_while(|line| !line.starts_with('['));
        let entries = lines.filter_map(|line| line.split_once('=')).take(8 * limits::CHANNELS);
        let entries =
            entries.map(|(key, value)| (key.trim().to_owned(), unescape(value.trim()))).collect();
        Ok(Self { member, entries })
    }

    pub(crate) fn locate(&self, error: Error) -> Error {
        error.at(format_args!("member {:?}", self.member))
    }

    pub(crate) fn get(&self, key: &str) -> Option<&str> {
        self.entries.iter().find(|entry| entry.0 == key).map(|entry| entry.1.as_str())
    }

    pub(crate) fn number(&self, key: &str) -> Result<Option<u64>> {
        self.get(key).map(|value| value.parse().map_err(|_| self.invalid(key))).transpose()
    }

    /// A rate of zero means that it is unknown.
    pub(crate) fn sample_rate(&self) -> Result<Option<f64>> {
        let stated = self
            .get("samplerate")
            .filter(|rate| !matches!(rate.trim_end_matches([' ', 'H', 'z']), "" | "0"));
        stated
            .map(|rate| number::sample_rate(rate).ok_or_else(|| self.invalid("samplerate")))
            .transpose()
    }

    pub(crate) fn invalid(&self, key: &str) -> Error {
        self.locate(Error::damaged(match self.get(key) {
            Some(value) => format!("{key} cannot be {}", quote(value.as_bytes())),
            None => format!("{key} is missing"),
        }))
    }

    /// The number and the name from each key such as `probe3`, in order of number.
    pub(crate) fn channels(&self, stem: &str) -> Result<Vec<(usize, &str)>> {
        let entries = self.entries.iter();
        let mut found: Vec<(usize, &str)> = entries
            .filter_map(|(key, name)| Some((key.strip_prefix(stem)?.parse().ok()?, name.as_str())))
            .collect();
        found.sort_by_key(|channel| channel.0);
        found.dedup_by_key(|channel| channel.0);
        if found.len() > limits::CHANNELS {
            Err(self.locate(limits::exceeded("channels", limits::CHANNELS)))
        } else {
            Ok(found)
        }
    }
}

/// GLib writes a leading space as `\s` and a backslash as two.
fn unescape(value: &str) -> String {
    let parts = value
        .split("\\\\")
        .map(|part| part.replace("\\s", " ").replace("\\t", " ").replace("\\n", " "));
    parts.collect::<Vec<_>>().join("\\")
}

//! Keys by the names that people type.

use glasswork::keys::Key;

use super::error::listed;
use super::{Error, Panel};
use crate::Chip;

/// The panel's name for a key of the chip with this `number`, or else its [position](Chip::key_position).
pub fn key_label(chip: Chip, panel: Option<&Panel>, number: usize, key: Key) -> String {
    match panel.and_then(|panel| panel.key_name(number, key)) {
        Some(name) => name.into(),
        None if number > 0 => format!("{} of chip {}", chip.key_position(key), number + 1),
        None => chip.key_position(key),
    }
}

impl Panel {
    /// The chip's number and the key that go by `name`, in any letter case: the panel's name for it, its
    /// position as printed, or just its pins, as in `K2/KS4`.
    ///
    /// # Errors
    /// If there is none, which lists the names.
    pub fn find_key(&self, name: &str) -> Result<(usize, Key), Error> {
        let (chip, name) = (self.chip(), name.trim());
        let is_meant = |known: &str| known.to_lowercase() == name.to_lowercase();
        let named = (self.keys().iter().find(|key| key.name() == name))
            .or_else(|| self.keys().iter().find(|key| is_meant(key.name())));
        if let Some(named) = named {
            return Ok((named.module(), named.key()));
        }
        let names = listed(self.keys().iter().map(|key| key.name()));
        if self.has_key_codes() {
            return Err(Error::new(format!(
                "there is no button `{name}`; the choices are {names}"
            )));
        }
        let (keys, pins) = (chip.keys(), |key| chip.key_pins(key).unwrap_or_default());
        let example = keys.iter().next().map(pins);
        let example = example.ok_or_else(|| Error::new(format!("the {chip} has no keys")))?;
        let mut all = (0..self.modules()).flat_map(|n| keys.iter().map(move |key| (n, key)));
        let found = all.find(|&(number, key)| {
            is_meant(&key_label(chip, None, number, key)) || is_meant(&pins(key))
        });
        found.ok_or_else(|| {
            let or = if names.is_empty() { "" } else { ", or " };
            Error::new(format!(
                "there is no key `{name}`; give {names}{or}a position such as {example}"
            ))
        })
    }
}

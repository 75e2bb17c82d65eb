//! The panels that come with Glasswork. Their files are also the source of [`glasswork::panels`].

use std::path::Path;

use glasswork::Bit;

use super::error::suggest;
use super::{Builder, Digit, DigitKind, Error, Panel, parts};
use crate::{Chip, Family};

/// The name and the text of each.
fn files() -> impl Iterator<Item = (&'static str, &'static str)> {
    Family::all().flat_map(|family| family.namesake().facts().panels).copied()
}

fn names() -> impl Iterator<Item = &'static str> {
    files().map(|(name, _)| name)
}

impl Panel {
    /// The built-in panel of this name, or else the panel file at this path.
    ///
    /// # Errors
    /// If it is neither, which lists the built-in names, or as [`from_file`](Self::from_file).
    pub fn load(name_or_path: &str) -> Result<Self, Error> {
        if let Some(panel) = Self::builtin(name_or_path) {
            return Ok(panel);
        }
        if Path::new(name_or_path).try_exists().is_ok_and(|exists| !exists) {
            let choices = suggest(name_or_path, names());
            return Err(Error::new(format!(
                "{name_or_path:?} is neither a file nor a built-in panel; {choices}"
            )));
        }
        Self::from_file(name_or_path)
    }

    /// The built-in panel called `name`, in any letter case.
    pub fn builtin(name: &str) -> Option<Self> {
        let (name, text) = files().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()))?;
        Some(Self::from_toml(name, text).expect("built-in panels are tested"))
    }

    /// Every built-in panel, family by family. See [`name`](Self::name) and
    /// [`description`](Self::description).
    pub fn builtins() -> impl Iterator<Item = Self> {
        names().filter_map(Self::builtin)
    }

    /// The simplest panel for `chip`: as many 7-segment digits with points as it can drive, each on
    /// eight neighbouring pins in the order a to g, point. For a KS0108, the most common 128 × 64 module.
    pub fn plain(chip: Chip) -> Self {
        Self::plain_builder(chip, None).build().expect("plain panels are tested")
    }

    /// The same with a digit on each of `grids` grids, as whole as that mode's pins allow.
    ///
    /// # Errors
    /// If the chip has no such mode.
    pub fn plain_with_grids(chip: Chip, grids: u8) -> Result<Self, Error> {
        let known = Some(grids).filter(|grids| chip.grid_choices().contains(grids));
        Self::plain_builder(chip, known).grids(grids).build()
    }

    fn plain_builder(chip: Chip, grids: Option<u8>) -> Builder {
        let digits = chip.member().plain_digits(grids);
        let digit = |indices: &Vec<u8>| {
            let bits = indices.iter().filter_map(|&index| Bit::new(index));
            (parts::slots(DigitKind::Seven).zip(bits))
                .fold(Digit::new(DigitKind::Seven), |digit, (stroke, bit)| digit.with(stroke, bit))
        };
        let panel = Self::builder(chip).name(&format!("plain-{chip}"));
        if digits.is_empty() { panel } else { panel.row(digits.iter().map(digit)) }
    }
}

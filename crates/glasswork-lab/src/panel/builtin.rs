//! The panels that come with Glasswork. Their files are also the source of [`glasswork::panels`].

use std::path::Path;

use glasswork::Bit;

use super::error::suggest;
use super::{Digit, DigitKind, Error, Panel, builder, parts};
use crate::Chip;

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../panels/", $name, ".toml")))),*]
    };
}

const FILES: &[(&str, &str)] = files![
    "led-and-key",
    "qyf-tm1638",
    "qyf-tm1638-v1",
    "dvd-7digit",
    "x96-max",
    "tanix-tx3-mini",
    "plain-tm1628",
    "cb-radio",
    "plain-tm1722",
    "pdc-6x1",
    "sonoff-elite",
    "plain-ht1621",
    "128x64",
    "128x64-low",
    "128x64-one-select",
    "192x64",
    "192x64-high",
    "192x64-decoded",
    "192x64-decoded-swapped",
    "256x64",
];

fn names() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|(name, _)| *name)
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
        let (name, text) =
            FILES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()))?;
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
        let digits: Vec<Vec<u8>> = match chip {
            Chip::Tm1628(spec) => {
                let mut modes = builder::grid_choices(chip).into_iter();
                let grids =
                    modes.rfind(|&grids| spec.segments(grids).count_ones() >= 8).unwrap_or(0);
                let pins = (0..16).filter(|pin| spec.segments(grids) >> pin & 1 == 1);
                (0..grids).map(|grid| pins.clone().map(|pin| grid * 16 + pin).collect()).collect()
            }
            Chip::Tm1722(spec) => (0..16)
                .zip(spec.wired(Default::default()).bytes())
                .filter(|&(_, &pins)| pins == 0xFF)
                .map(|(byte, _)| (byte * 8..byte * 8 + 8).collect())
                .collect(),
            Chip::Ht1621(_) => (0..16).map(|byte| (byte * 8..byte * 8 + 8).collect()).collect(),
            Chip::Ks0108(_) => Vec::new(),
        };
        let digit = |indices: &Vec<u8>| {
            let bits = indices.iter().take(8).filter_map(|&index| Bit::new(index));
            (parts::slots(DigitKind::Seven).zip(bits))
                .fold(Digit::new(DigitKind::Seven), |digit, (stroke, bit)| digit.with(stroke, bit))
        };
        let panel = Self::builder(chip).name(&format!("plain-{chip}"));
        let panel = if digits.is_empty() { panel } else { panel.row(digits.iter().map(digit)) };
        panel.build().expect("plain panels are tested")
    }
}

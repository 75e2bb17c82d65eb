//! The top level of a panel file: its version, chip and settings.

use glasswork::ht1621::Commons;
use glasswork::tm1628::Brightness;
use glasswork::tm1722::Contrast;

use super::value::{self, Fields, TOP_LEVEL_KEYS, Value};
use super::{fields, graphic, parts, quantities, undecided};
use crate::Chip;
use crate::panel::builder::{Builder, Located};
use crate::panel::error::{Fault, suggest};
use crate::panel::notation::VERSION;
use crate::panel::{check, notation};

/// The checked contents of a file.
pub(super) fn read(default_name: &str, text: &str) -> Result<Builder, Fault> {
    let root = value::parse(text)?;
    let root = Value::root(&root);
    check_version(root)?;
    let top = root.fields(TOP_LEVEL_KEYS)?;
    let words = |key, default| top.get(key).map_or(Ok(default), |value| value.text());
    let mut panel = Builder::new(chip(&top)?)
        .name(words("name", default_name)?)
        .description(words("description", "")?);
    panel.likeness = crate::Likeness::of(words("chip", "")?);
    for line in text.lines().map_while(|line| line.strip_prefix('#')) {
        panel = panel.comment(line.strip_prefix(' ').unwrap_or(line));
    }

    panel.chips =
        setting(&top, "modules", |value| value.number(1..=glasswork::panel::MAX_CHIPS as u8))?;
    panel.upside_down = setting(&top, "upside_down", Value::boolean)?;
    panel.grids = setting(&top, "grids", |value| value.number(1..=8))?;
    panel.brightness =
        setting(&top, "brightness", |value| value.number(0..=7).map(Brightness::saturating))?;
    panel.bias = setting(&top, "bias", |value| value.word(&notation::BIASES))?;
    panel.commons = setting(&top, "commons", |value| {
        value.number(2..=4).map(|count| Commons::new(count).unwrap_or(Commons::Four))
    })?;
    panel.contrast =
        setting(&top, "contrast", |value| value.number(0..=7).map(Contrast::saturating))?;
    panel.work_mode = setting(&top, "work_mode", |value| value.word(&notation::WORK_MODES))?;
    panel.graphic = setting(&top, "graphic", graphic::read)?;

    if let Some(part) = ["rows", "icons", "bars", "undecided"].iter().find_map(|key| top.get(key)) {
        check::only_for(|chip| !chip.is_graphic(), panel.chip, part.key, Some(part.key_span()))?;
    }
    parts::read(&top, &mut panel)?;
    fields::read(&top, &mut panel)?;
    quantities::read(&top, &mut panel)?;
    undecided::read(panel.chip, &top, &mut panel.undecided)?;
    if let Some(version) = top.get("version").filter(|_| !panel.undecided.is_empty()) {
        version.number(VERSION..=VERSION).map_err(|_| {
            Fault::new(version.span(), "version 1 of the panel format has nothing undecided")
                .help(format!("write `version = {VERSION}`"))
        })?;
    }
    let panel = panel.checked()?;
    if !panel.chip.is_graphic()
        && panel.rows.is_empty()
        && panel.places().next().is_none()
        && panel.named_keys().is_empty()
    {
        return Err(Fault::new(None, "the panel has nothing on it")
            .help("add [[rows]], [icons], [bars] or [keys]"));
    }
    Ok(panel)
}

/// Comes before all else, since a later version's keys would be called misspelt.
fn check_version(root: Value<'_>) -> Result<(), Fault> {
    let Some(value) = root.entries()?.into_iter().find(|entry| entry.is("version")) else {
        return Ok(());
    };
    value.number(1..=VERSION).map(drop).map_err(|_| {
        Fault::new(value.span(), "unknown version of the panel format").help(format!(
            "this Glasswork reads versions up to {VERSION}; a later one needs a newer Glasswork"
        ))
    })
}

fn chip(top: &Fields<'_>) -> Result<Chip, Fault> {
    let value = top.get("chip").ok_or_else(|| {
        Fault::new(None, "the panel names no chip")
            .help("put a line such as chip = \"tm1628\" at the top")
    })?;
    let name = value.text()?;
    Chip::named(name).map_err(|_| {
        Fault::new(value.span(), format!("unknown chip {name:?}"))
            .help(suggest(name, Chip::names()))
    })
}

fn setting<'a, T: Clone>(
    top: &Fields<'a>,
    key: &str,
    read: impl Fn(&Value<'a>) -> Result<T, Fault>,
) -> Result<Option<Located<T>>, Fault> {
    top.get(key).map(|value| Ok(Located::at(read(&value)?, value.key_span()))).transpose()
}

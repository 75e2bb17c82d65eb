//! The `[graphic]` table of a panel file.

use std::collections::HashMap;

use glasswork::ks0108::Module;

use super::value::{Fields, Value};
use crate::panel::error::Fault;
use crate::panel::notation::parse_levels;
use crate::panel::turn::Turn;

pub(super) fn read(table: &Value<'_>) -> Result<Module, Fault> {
    let fields = table.fields(&[
        "select",
        "idle",
        "separate_selects",
        "mirrored",
        "height",
        "turn",
        "flipped",
    ])?;
    let needs_select = |key: &str, value: Value<'_>| {
        Fault::new(value.key_span(), format!("`{key}` needs `select`"))
            .help("give the levels that select each chip from the left: select = [\"10\", \"01\"]")
    };
    let module = match (fields.get("select"), fields.get("idle"), fields.get("separate_selects")) {
        (Some(select), ..) => select_table(select, &fields)?,
        (None, None, None) => Module::ACTIVE_HIGH_128,
        (None, Some(idle), _) => return Err(needs_select("idle", idle)),
        (None, None, Some(separate)) => return Err(needs_select("separate_selects", separate)),
    };
    let mut mirrored = 0;
    for chip in fields.get("mirrored").iter().flat_map(Value::items) {
        mirrored |= 1 << (chip.number(1..=module.chips())? - 1);
    }
    let height = fields.get("height").map_or(Ok(64), |height| height.number(32..=64))?;
    let degrees = fields.get("turn").map_or(Ok(0), |turn| match turn.integer() {
        Some(degrees @ (0 | 90 | 180 | 270)) => Ok(degrees),
        _ => Err(turn.expected("0, 90, 180 or 270")),
    })?;
    let flipped = fields.get("flipped").map_or(Ok(false), |flipped| flipped.boolean())?;
    let module = module.with_height(height).unwrap_or(module).with_mirrored(mirrored);
    Ok(module.with_orientation(Turn { degrees, flipped }.orientation()))
}

fn select_table(select: Value<'_>, fields: &Fields<'_>) -> Result<Module, Fault> {
    let (mut lines, mut seen) = (None, HashMap::new());
    let mut pattern = |value: Value<'_>| {
        let (levels, count) = parse_levels(value.text()?, &value.span())?;
        let expected = *lines.get_or_insert(count);
        if count != expected {
            return Err(Fault::new(
                value.span(),
                format!("this must give {expected} levels, as the first does"),
            ));
        }
        match seen.insert(levels, value.span()) {
            None => Ok(levels),
            other => {
                Err(Fault::new(value.span(), "these levels are used twice").clashes_with(other))
            }
        }
    };
    let patterns = select.items().into_iter().map(&mut pattern).collect::<Result<Vec<_>, _>>()?;
    let idle = fields.get("idle").map(pattern).transpose()?;
    let module = Module::new(lines.unwrap_or(0), &patterns, idle)
        .ok_or_else(|| select.expected("a list of the levels for one to four chips"))?;
    // A decoder can have the same table, and would ignore the code for several chips at once.
    let Some(stated) = fields.get("separate_selects") else { return Ok(module) };
    if !stated.boolean()? {
        return Ok(module);
    }
    Some(module.with_separate_selects()).filter(Module::has_separate_selects).ok_or_else(|| {
        Fault::new(stated.key_span(), "these selects are not separate")
            .help("that takes two or more chips, whose levels each differ from `idle` in one line")
    })
}

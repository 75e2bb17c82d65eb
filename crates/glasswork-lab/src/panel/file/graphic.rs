//! The `[graphic]` table of a panel file.

use std::collections::HashMap;

use glasswork::ks0108::Module;

use super::value::Value;
use crate::panel::error::Fault;
use crate::panel::notation::parse_levels;

pub(super) fn read(table: &Value<'_>) -> Result<Module, Fault> {
    let fields = table.fields(&["select", "idle", "mirrored"])?;
    let select = fields.get("select").ok_or_else(|| {
        Fault::new(table.key_span(), "[graphic] needs `select`")
            .help("give the levels that select each chip from the left: select = [\"10\", \"01\"]")
    })?;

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

    let mut mirrored = 0;
    for chip in fields.get("mirrored").iter().flat_map(Value::items) {
        mirrored |= 1 << (chip.number(1..=module.chips())? - 1);
    }
    Ok(module.with_separate_selects().with_mirrored(mirrored))
}

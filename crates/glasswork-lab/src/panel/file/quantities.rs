//! The `[quantities]` of a panel file.

use super::value::{Fields, Value};
use super::write::quoted;
use crate::panel::builder::Builder;
use crate::panel::error::{Fault, listed};
use crate::panel::quantity::{Quantity, Source, Unit};

const UNIT_KEYS: [&str; 3] = ["unit", "device_class", "state_class"];
const OTHER_KEYS: [&str; 6] = ["row", "field", "multiplier", "minus", "multipliers", "units"];
const STATE_CLASSES: [(&str, &str); 3] =
    [("measurement", "measurement"), ("total", "total"), ("total_increasing", "total_increasing")];

/// The icons and the fields must have been read.
pub(super) fn read(top: &Fields<'_>, panel: &mut Builder) -> Result<(), Fault> {
    let heading = top.get("quantities");
    for table in heading.map_or(Ok(Vec::new()), |all| all.entries())? {
        // As with icons, a heading that is not in lower case shows that letter case means nothing.
        let keep_case = heading.is_some_and(|heading| heading.key == "quantities");
        let name = if keep_case { table.key.into() } else { table.key.to_lowercase() };
        let quantity = quantity(name, &table, panel)?;
        panel.quantities.push(quantity);
    }
    Ok(())
}

/// The one of `names` that `name` is but for letter case, or else itself.
fn spelt<'a>(name: &'a str, mut names: impl Iterator<Item = &'a str>) -> String {
    names.find(|other| other.to_lowercase() == name.to_lowercase()).unwrap_or(name).into()
}

fn quantity(name: String, table: &Value<'_>, panel: &Builder) -> Result<Quantity, Fault> {
    let keys = table.fields(&[&UNIT_KEYS[..], &OTHER_KEYS].concat())?;
    let icon = |name: &str| spelt(name, panel.icons.iter().map(|icon| icon.value.name()));
    let field =
        |name: &str| Source::Field(spelt(name, panel.fields.iter().map(|field| field.name())));
    let source = match (keys.get("row"), keys.get("field")) {
        (Some(row), None) => Source::Row(usize::from(row.number(1..=u8::MAX)?) - 1),
        (None, Some(name)) => field(name.text()?),
        (None, None) if panel.chip.is_graphic() => field(&name),
        (None, None) if panel.rows.len() <= 1 => Source::Row(0),
        _ => {
            return Err(Fault::new(
                table.key_span(),
                format!("`{name}` needs either a row or a field"),
            )
            .help("write `row = 1` for the top row"));
        }
    };
    let unit = unit(&keys, &Unit::default())?;
    let by_icon = |key| keys.get(key).map_or(Ok(Vec::new()), |table| table.entries());
    let multipliers =
        by_icon("multipliers")?.into_iter().map(|by| Ok((icon(by.key), by.factor()?)));
    let units = by_icon("units")?.into_iter().map(|by| {
        let own = match by.entries() {
            Ok(_) => self::unit(&by.fields(&UNIT_KEYS)?, &unit)?,
            Err(_) => Unit { symbol: Some(symbol(&by)?), ..unit.clone() },
        };
        own.symbol.as_ref().ok_or_else(|| by.expected("a table that has a `unit`"))?;
        Ok((icon(by.key), own))
    });
    Ok(Quantity {
        source,
        multiplier: keys.get("multiplier").map_or(Ok(1.0), |value| value.factor())?,
        minus: keys.get("minus").map(|name| name.text().map(icon)).transpose()?,
        multipliers: multipliers.collect::<Result<_, Fault>>()?,
        units: units.collect::<Result<_, Fault>>()?,
        span: Some(table.key_span()),
        name,
        unit,
    })
}

/// The classes that `keys` leave out are those of `whole`.
fn unit(keys: &Fields<'_>, whole: &Unit) -> Result<Unit, Fault> {
    let device_class = |value: Value<'_>| {
        let class = value.text()?.trim().to_lowercase().replace([' ', '-'], "_");
        let is_word =
            !class.is_empty() && class.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_');
        is_word.then_some(class).ok_or_else(|| value.expected("a word such as \"temperature\""))
    };
    let state_class = |value: Value<'_>| value.word(&STATE_CLASSES).map(String::from);
    Ok(Unit {
        symbol: keys.get("unit").map(|value| symbol(&value)).transpose()?,
        device_class: keys
            .get("device_class")
            .map(device_class)
            .transpose()?
            .or(whole.device_class.clone()),
        state_class: keys
            .get("state_class")
            .map(state_class)
            .transpose()?
            .or(whole.state_class.clone()),
    })
}

fn symbol(value: &Value<'_>) -> Result<String, Fault> {
    let text = Some(value.text()?.trim())
        .filter(|text| !text.is_empty() && !text.contains(char::is_control));
    text.map(String::from).ok_or_else(|| value.expected("a unit such as \"°C\""))
}

pub(super) fn write(panel: &Builder) -> String {
    let spell = |unit: &Unit| {
        let values = [&unit.symbol, &unit.device_class, &unit.state_class];
        let stated =
            UNIT_KEYS.iter().zip(values).filter_map(|(key, value)| Some((key, value.as_ref()?)));
        stated.map(|(key, value)| format!("{key} = {}", quoted(value))).collect::<Vec<_>>()
    };
    let mut file = String::new();
    for Quantity { name, source, unit, multiplier, minus, multipliers, units, .. } in
        &panel.quantities
    {
        let mut lines = vec![match source {
            Source::Row(row) => format!("row = {}", row + 1),
            Source::Field(field) => format!("field = {}", quoted(field)),
        }];
        lines.extend(spell(unit));
        lines.extend((*multiplier != 1.0).then(|| format!("multiplier = {multiplier:?}")));
        lines.extend(minus.iter().map(|icon| format!("minus = {}", quoted(icon))));
        for (icon, factor) in multipliers {
            lines.push(format!("multipliers.{} = {factor:?}", quoted(icon)));
        }
        for (icon, unit) in units {
            lines.push(format!("units.{} = {{ {} }}", quoted(icon), listed(spell(unit))));
        }
        file += &format!("\n[quantities.{}]\n{}\n", quoted(name), lines.join("\n"));
    }
    file
}

//! What a row's or a field's number means: its name, and the sign, multiplier and unit that icons give it.

use super::builder::Builder;
use super::error::{Fault, Span, suggest};
use super::{Panel, Reading};
use crate::Screen;

/// A number that the display shows, with its meaning.
#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    pub(super) name: String,
    pub(super) source: Source,
    /// Its unit while none of the icons in `units` is lit.
    pub(super) unit: Unit,
    pub(super) multiplier: f64,
    /// The names of icons, with what each means while it is lit.
    pub(super) minus: Option<String>,
    pub(super) multipliers: Vec<(String, f64)>,
    pub(super) units: Vec<(String, Unit)>,
    pub(super) span: Option<Span>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Source {
    /// From 0.
    Row(usize),
    Field(String),
}

/// A unit, and what Home Assistant should take it for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Unit {
    pub(super) symbol: Option<String>,
    pub(super) device_class: Option<String>,
    pub(super) state_class: Option<String>,
}

impl Unit {
    /// Such as `°C`. A bare number has none.
    pub fn symbol(&self) -> Option<&str> {
        self.symbol.as_deref()
    }

    /// Such as `temperature`, if the panel states one.
    pub fn device_class(&self) -> Option<&str> {
        self.device_class.as_deref()
    }

    /// Such as `total_increasing`, if the panel states one.
    pub fn state_class(&self) -> Option<&str> {
        self.state_class.as_deref()
    }
}

/// What one quantity is on a screen.
#[derive(Clone, Debug, PartialEq)]
pub struct QuantityReading<'a> {
    name: &'a str,
    text: String,
    value: Option<f64>,
    unit: Option<&'a Unit>,
}

impl QuantityReading<'_> {
    /// The quantity's name.
    pub fn name(&self) -> &str {
        self.name
    }

    /// The text of its row or field, without the blanks at either end.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its number, with the sign and multiplier. `None` if the text is no number, one of its icons
    /// is unknown, or its icons give no unit, or two signs, multipliers or units.
    pub fn value(&self) -> Option<f64> {
        self.value
    }

    /// Its unit's symbol, if it has one and the icons leave no doubt of it.
    pub fn unit(&self) -> Option<&str> {
        self.unit?.symbol()
    }
}

impl Quantity {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Each unit that it can have, once for each symbol. A bare number has one without a symbol.
    pub fn units(&self) -> Vec<&Unit> {
        let mut units: Vec<&Unit> = Vec::new();
        for unit in self.default_unit().into_iter().chain(self.units.iter().map(|unit| &unit.1)) {
            if units.iter().all(|other| other.symbol != unit.symbol) {
                units.push(unit);
            }
        }
        units
    }

    /// Whether icons choose its unit.
    pub(crate) fn has_unit_icons(&self) -> bool {
        !self.units.is_empty()
    }

    /// The row that it reads, from 0 at the top, on a segment panel.
    pub fn row(&self) -> Option<usize> {
        if let Source::Row(row) = self.source { Some(row) } else { None }
    }

    /// The name of the field that it reads, on a graphic panel.
    pub fn field(&self) -> Option<&str> {
        if let Source::Field(name) = &self.source { Some(name) } else { None }
    }

    fn default_unit(&self) -> Option<&Unit> {
        Some(&self.unit).filter(|unit| unit.symbol.is_some() || self.units.is_empty())
    }

    fn read(&self, text: &str, number: Option<f64>, glass: &Reading) -> QuantityReading<'_> {
        let unit = chosen(&self.units, glass, |a, b| a.symbol == b.symbol)
            .and_then(|unit| unit.or(self.default_unit()));
        let value = || {
            let factor =
                chosen(&self.multipliers, glass, |a, b| a == b)?.map_or(1.0, |&factor| factor);
            let is_minus = self.minus.as_ref().map_or(Some(false), |icon| glass.is_lit(icon))?;
            let number = number.filter(|_| unit.is_some() && !(is_minus && text.contains('-')))?;
            // Fifteen digits undo the product's rounding, so that 1.1 mA is 0.0011 A.
            let size: f64 = format!("{:.14e}", number * factor * self.multiplier).parse().ok()?;
            Some(if is_minus { 0.0 - size } else { size }).filter(|value| value.is_finite())
        };
        QuantityReading { name: &self.name, text: text.trim().into(), value: value(), unit }
    }
}

/// The meaning of the icons that are lit, if any is. `None` if one is unknown, or two disagree.
fn chosen<'a, T>(
    icons: &'a [(String, T)],
    glass: &Reading,
    agree: impl Fn(&T, &T) -> bool,
) -> Option<Option<&'a T>> {
    icons.iter().try_fold(None, |found: Option<&T>, (icon, meaning)| match found {
        _ if !glass.is_lit(icon)? => Some(found),
        Some(other) if !agree(other, meaning) => None,
        _ => Some(found.or(Some(meaning))),
    })
}

impl Panel {
    /// Its quantities, in the order given.
    pub fn quantities(&self) -> &[Quantity] {
        &self.0.source.quantities
    }

    /// What each quantity is on `screen`.
    pub fn read_quantities(&self, screen: &Screen) -> Vec<QuantityReading<'_>> {
        if self.quantities().is_empty() {
            return Vec::new();
        }
        let (glass, fields) = (self.read(screen), self.read_fields(screen));
        let shown = |source: &Source| match source {
            Source::Row(row) => glass.rows().get(*row).map(|row| (row.text(), row.value())),
            Source::Field(name) => {
                let field = fields.iter().find(|field| field.name() == name);
                field.map(|field| (field.text(), field.value()))
            }
        };
        let quantities = self.quantities().iter().map(|quantity| {
            let (text, number) = shown(&quantity.source).unwrap_or(("?", None));
            quantity.read(text, number, &glass)
        });
        quantities.collect()
    }
}

/// Refuses a quantity whose row, field or icons the panel lacks.
pub(super) fn check(panel: &Builder) -> Result<(), Fault> {
    for Quantity { name, source, minus, multipliers, units, span, .. } in &panel.quantities {
        let lacks = |what: String, help: String| {
            Err(Fault::new(span.clone(), format!("`{name}` needs {what}, which the panel lacks"))
                .help(help))
        };
        let fields = || panel.fields.iter().map(|field| field.name.as_str());
        match source {
            Source::Row(row) if *row >= panel.rows.len() => {
                let help = "rows count from 1 at the top; on a graphic panel, name a `field`";
                return lacks(format!("row {}", row + 1), help.into());
            }
            Source::Field(field) if fields().all(|other| other != field) => {
                return lacks(format!("the field {field:?}"), suggest(field, fields()));
            }
            _ => {}
        }
        let icons = || panel.icons.iter().map(|icon| icon.value.name());
        let mut named = minus
            .iter()
            .chain(multipliers.iter().map(|by| &by.0))
            .chain(units.iter().map(|by| &by.0));
        if let Some(icon) = named.find(|&icon| icons().all(|other| other != icon)) {
            return lacks(format!("the icon {icon:?}"), suggest(icon, icons()));
        }
    }
    Ok(())
}

//! The quantities, as comments. The header has no floats to apply them with; the ESPHome component
//! reads them from here.

use super::names::literal;
use crate::panel::{Panel, Quantity};

impl Panel {
    pub(super) fn c_quantities(&self) -> String {
        self.quantities().iter().filter_map(|quantity| self.c_quantity(quantity)).collect()
    }

    fn c_quantity(&self, quantity: &Quantity) -> Option<String> {
        let Quantity { name, unit, multiplier, minus, multipliers, units, .. } = quantity;
        let icon = |name: &str, meaning: String| {
            let number = self.icons().iter().take_while(|icon| icon.name() != name).count();
            format!("icon {number}: {meaning}")
        };
        let in_unit = |symbol| format!("unit {}", literal(symbol));
        let lines = (unit.symbol().map(in_unit).into_iter())
            .chain(minus.iter().map(|name| icon(name, "minus".into())))
            .chain(multipliers.iter().map(|(name, factor)| icon(name, format!("times {factor:?}"))))
            .chain(
                units.iter().filter_map(|(name, unit)| Some(icon(name, in_unit(unit.symbol()?)))),
            );
        let lines: String = lines.map(|line| format!(" *   {line}\n")).collect();
        let (name, row) = (literal(name), quantity.row()?);
        Some(format!("/* Quantity {name}: row {row}, times {multiplier:?}\n{lines} */\n"))
    }
}

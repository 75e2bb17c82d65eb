//! Screens and log lines as JSON lines.

use serde_json::{Map, Value, json};

use crate::decode::LogLine;
use crate::panel::{FieldReading, Panel, QuantityReading, Reading};
use crate::{ChipState, Screen, Seconds};

/// A screen as one JSON object, on one line. With a segment panel it has the reading too, and with a
/// graphic one its fields.
/// `keys` names the keys that were pressed since the screen before.
pub fn screen_json(screen: &Screen, panel: Option<&Panel>, keys: &[String]) -> String {
    let chip = screen.chip();
    let mut line = json!({
        "time": seconds_json(screen.time()),
        "family": chip.family().name(),
        "chip": chip.name(),
        "chips": chips_json(screen),
    });
    if let Some(panel) = panel.filter(|panel| panel.graphic().is_none()) {
        extend(&mut line, reading(&panel.read(screen)));
    }
    if let Some(panel) = panel.filter(|panel| !panel.fields().is_empty()) {
        let field = |field: FieldReading| {
            (field.name().into(), json!({"text": field.text(), "value": field.value()}))
        };
        line["fields"] = Value::Object(panel.read_fields(screen).into_iter().map(field).collect());
    }
    if let Some(panel) = panel.filter(|panel| !panel.quantities().is_empty()) {
        let quantity = |own: QuantityReading| {
            (
                own.name().into(),
                json!({"text": own.text(), "value": own.value(), "unit": own.unit()}),
            )
        };
        line["quantities"] =
            Value::Object(panel.read_quantities(screen).into_iter().map(quantity).collect());
    }
    if chip.has_keys() {
        line["keys"] = json!(keys);
    }
    line.to_string()
}

/// A line of the command log as one JSON object, on one line.
pub fn log_json(line: &LogLine) -> String {
    let chips: Value = line.chips().collect();
    json!({"time": seconds_json(line.time()), "chips": chips, "code": line.code(), "text": line.text()}).to_string()
}

pub(crate) fn seconds_json(ns: i64) -> Value {
    Seconds(ns).as_f64().into()
}

pub(crate) fn chips_json(screen: &Screen) -> Value {
    screen.chips().iter().map(chip).collect()
}

fn extend(object: &mut Value, more: Value) {
    if let (Value::Object(object), Value::Object(more)) = (object, more) {
        object.extend(more);
    }
}

fn reading(reading: &Reading) -> Value {
    let bars: Map<_, _> =
        reading.bars().iter().map(|(name, level)| (name.clone(), json!(level))).collect();
    let values: Value = reading.rows().iter().map(|row| row.value()).collect();
    json!({"text": reading.text(), "icons": reading.icons(), "value": reading.value(), "values": values, "bars": bars, "unknown_icons": reading.unknown_icons()})
}

fn chip(state: &ChipState) -> Value {
    let mut chip = json!({"ram": state.ram_hex(), "display_on": state.display_on()});
    extend(&mut chip, state.chip().member().settings_json(state));
    chip
}

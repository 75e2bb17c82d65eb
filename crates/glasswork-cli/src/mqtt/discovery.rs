//! The device and its entities, as Home Assistant's discovery has them.

use glasswork_lab::decode::key_label;
use glasswork_lab::panel::{Panel, Unit};
use serde_json::{Map, Value, json};

/// The device classes of meters that only count up. Home Assistant refuses them as measurements.
const TOTALS: [&str; 4] = ["energy", "gas", "volume", "water"];
/// Those that it refuses as either.
const UNCLASSED: [&str; 1] = ["monetary"];

#[derive(Clone, Debug)]
pub(super) struct Topics {
    pub(super) id: String,
    pub(super) discovery: String,
    pub(super) state: String,
    pub(super) availability: String,
    pub(super) keys: String,
}

impl Topics {
    pub(super) fn of(name: &str) -> Self {
        let id = identifier(name);
        let own = |leaf| format!("glasswork/{id}/{leaf}");
        Self {
            discovery: format!("homeassistant/device/{id}/config"),
            state: own("state"),
            availability: own("availability"),
            keys: own("keys"),
            id,
        }
    }
}

/// `name` in the characters that an ID may have. If that takes changes, a checksum keeps names apart.
fn identifier(name: &str) -> String {
    const LONGEST: usize = 48;
    let plain = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
    let id: String = name.chars().map(plain).take(LONGEST).collect();
    // FNV-1a. It must never change, or users would find their entities doubled.
    let sum = name
        .bytes()
        .fold(0x811c_9dc5_u32, |sum, byte| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    if id == name { id } else { format!("{id}_{sum:08x}") }
}

/// `text` as a Jinja string with nothing in it that could end it or the template.
fn literal(text: &str) -> String {
    let escape = |c: char| match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => c.to_string(),
        _ => format!("\\U{:08x}", u32::from(c)),
    };
    format!("'{}'", text.chars().map(escape).collect::<String>())
}

/// Each key that the panel can report, by its label.
pub(super) fn key_labels(panel: &Panel) -> Vec<String> {
    let chip = panel.chip();
    if panel.has_key_codes() {
        return panel.keys().iter().map(|key| key.name().into()).collect();
    }
    let keys = (0..panel.hardware().chips())
        .flat_map(|n| chip.keys().iter().map(move |key| (n, key)).collect::<Vec<_>>());
    keys.map(|(n, key)| key_label(chip, Some(panel), n, key)).collect()
}

struct Entities<'a> {
    id: &'a str,
    all: Map<String, Value>,
}

impl Entities<'_> {
    /// `key` tells it from the others for ever. `value` is a Jinja expression, in which `None` is unknown.
    fn add(&mut self, platform: &str, key: &str, name: &str, value: &str) -> &mut Value {
        let entity = json!({
            "platform": platform,
            "unique_id": format!("glasswork-{}-{key}", self.id),
            "name": name,
            "value_template": format!("{{{{ {value} }}}}"),
        });
        self.all.entry(key).or_insert(entity)
    }

    fn number(&mut self, key: &str, name: &str, value: &str, unit: &Unit) {
        let entity = self.add("sensor", key, name, value);
        let state_class = unit.state_class().or(match unit.device_class() {
            Some(class) if TOTALS.contains(&class) => Some("total_increasing"),
            Some(class) if UNCLASSED.contains(&class) => None,
            _ => Some("measurement"),
        });
        let stated = [
            ("unit_of_measurement", unit.symbol()),
            ("device_class", unit.device_class()),
            ("state_class", state_class),
        ];
        stated
            .iter()
            .filter(|setting| setting.1.is_some())
            .for_each(|(key, value)| entity[key] = json!(value));
    }

    fn text(&mut self, key: &str, name: &str, text: &str) {
        self.add("sensor", key, name, &format!("None if '?' in {text} else {text} | trim"));
    }

    /// The sensors of a row or a field that has no quantity.
    fn bare(&mut self, key: &str, [name, text_name]: [&str; 2], value: &str, text: &str) {
        self.number(&format!("value-{key}"), name, value, &Unit::default());
        self.text(&format!("text-{key}"), text_name, text);
    }

    fn readings(&mut self, panel: &Panel) {
        let quantities = panel.quantities();
        for quantity in quantities {
            let (name, key) = (quantity.name(), identifier(quantity.name()));
            let own = format!("value_json['quantities'][{}]", literal(name));
            // A sensor's unit is fixed, so each unit has a sensor that is unknown while another is shown.
            match &quantity.units()[..] {
                [unit] => {
                    self.number(&format!("quantity-{key}"), name, &format!("{own}['value']"), unit)
                }
                units => units.iter().for_each(|unit| {
                    let symbol = unit.symbol().unwrap_or_default();
                    let value =
                        format!("{own}['value'] if {own}['unit'] == {} else None", literal(symbol));
                    let key = format!("in-{}", identifier(&format!("{name}\n{symbol}")));
                    self.number(&key, &format!("{name} ({symbol})"), &value, unit);
                }),
            }
            self.text(&format!("shown-{key}"), &format!("{name} text"), &format!("{own}['text']"));
        }
        for row in (0..panel.rows().len())
            .filter(|&row| quantities.iter().all(|own| own.row() != Some(row)))
        {
            let number =
                if panel.rows().len() > 1 { format!(" {}", row + 1) } else { String::new() };
            // A display that is off has one empty text for all its rows.
            let text = format!("(value_json['text'].split('\\n')[{row}] | default(''))");
            let names = [&*format!("Value{number}"), &format!("Text{number}")];
            self.bare(
                &(row + 1).to_string(),
                names,
                &format!("value_json['values'][{row}]"),
                &text,
            );
        }
        let names = panel.fields().iter().map(|field| field.name());
        for name in names.filter(|&name| quantities.iter().all(|own| own.field() != Some(name))) {
            let own = format!("value_json['fields'][{}]", literal(name));
            self.bare(
                &identifier(name),
                [name, &format!("{name} text")],
                &format!("{own}['value']"),
                &format!("{own}['text']"),
            );
        }
    }
}

pub(super) fn message(name: &str, topics: &Topics, panel: &Panel) -> String {
    let mut entities = Entities { id: &topics.id, all: Map::new() };
    entities.readings(panel);
    for icon in panel.icons().iter().map(|icon| icon.name()) {
        let is_in = |list| format!("{} in value_json['{list}']", literal(icon));
        let value = format!(
            "None if {} else 'ON' if {} else 'OFF'",
            is_in("unknown_icons"),
            is_in("icons")
        );
        entities.add("binary_sensor", &format!("icon-{}", identifier(icon)), icon, &value);
    }
    for bar in panel.bars().iter().map(|bar| bar.name()) {
        let value = format!("value_json['bars'][{}]", literal(bar));
        entities.number(&format!("bar-{}", identifier(bar)), bar, &value, &Unit::default());
    }
    let is_on = "value_json['chips'][0]['display_on']";
    let value = format!("None if {is_on} is none else 'ON' if {is_on} else 'OFF'");
    entities.add("binary_sensor", "display", "Display", &value)["entity_category"] =
        json!("diagnostic");
    if panel.chip().has_keys() {
        let keys = entities.add("event", "keys", "Keys", "value");
        (keys["state_topic"], keys["device_class"]) = (json!(topics.keys), json!("button"));
        keys["event_types"] = json!(key_labels(panel));
    }
    json!({
        "device": {"identifiers": [format!("glasswork-{}", topics.id)], "name": name, "model": panel.name()},
        "origin": {"name": "Glasswork", "sw_version": env!("CARGO_PKG_VERSION")},
        "components": entities.all,
        "state_topic": topics.state,
        "availability_topic": topics.availability,
    })
    .to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text() {
        assert_eq!(Topics::of("dryer_2-b").discovery, "homeassistant/device/dryer_2-b/config");
        assert_eq!(Topics::of("a").state, "glasswork/a/state");
        assert_eq!(identifier("/"), "__2a0c975e");
        assert_ne!(identifier("a/#"), identifier("a/+"));
        assert_eq!(literal("a'}}°"), r"'a\U00000027\U0000007d\U0000007d\U000000b0'");
    }

    #[test]
    fn every_part_of_a_panel_has_an_entity() {
        let file = r#"chip = "tm1638"
            rows = [{ digits = [{ a = "00.0" }] }, { digits = [{ a = "02.0" }] }]
            icons = { c = "01.0", f = "01.1" }
            bars = { tank = ["03.0", "03.1"] }
            quantities.air = { row = 1, device_class = "temperature", units = { c = "°C", f = "°F" } }"#;
        let panel = Panel::from_toml("dryer", file).unwrap();
        let device: Value = message("Dryer", &Topics::of("Dryer"), &panel).parse().unwrap();
        let entities: Vec<_> = device["components"].as_object().unwrap().values().collect();
        let names: Vec<_> = entities.iter().map(|entity| &entity["name"]).collect();
        assert_eq!(
            names,
            [
                "air (°C)",
                "air (°F)",
                "air text",
                "Value 2",
                "Text 2",
                "c",
                "f",
                "tank",
                "Display",
                "Keys"
            ]
        );
        assert_eq!(
            [&entities[1]["unit_of_measurement"], &entities[1]["device_class"]],
            ["°F", "temperature"]
        );
        assert_eq!(entities[9]["event_types"].as_array().unwrap().len(), 24);
    }
}

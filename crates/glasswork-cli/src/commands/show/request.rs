//! A line of `--input json`: the parts of the panel that are to change.

use anyhow::{Result, anyhow, bail};
use glasswork::keys::Key;
use glasswork::tm1628::Brightness;
use glasswork_lab::panel::Panel;
use serde_json::Value;

use super::content::{Shown, Words};

const KEYS: &str = "text, number, icons, bars, brightness, press and release";

#[derive(Debug)]
pub(super) struct Request {
    /// What is to be shown afterwards, if the line names any of it.
    pub(super) shown: Option<Shown>,
    pub(super) brightness: Option<Brightness>,
    /// Simulated keys, and whether each goes down.
    pub(super) keys: Vec<((usize, Key), bool)>,
}

/// Templates and spreadsheets give a whole number as `2.0` or `"2"` too.
fn small(value: &Value) -> Option<u8> {
    let number = value.as_f64().or_else(|| value.as_str()?.trim().parse().ok())?;
    Some(number as u8).filter(|&whole| f64::from(whole) == number)
}

impl Request {
    pub(super) fn parse(line: &str, before: &Shown, panel: &Panel) -> Result<Self> {
        let example = r#"write one object a line, as in {"text": "12:34"}"#;
        let value: Value = line.parse().map_err(|error: serde_json::Error| {
            anyhow!("this is not JSON from column {} on; {example}", error.column())
        })?;
        let object = value.as_object().ok_or_else(|| anyhow!("this is no object; {example}"))?;
        let mut request = Self { shown: None, brightness: None, keys: Vec::new() };
        let mut shown = before.clone();
        for (key, value) in object {
            let expected = |what: &str| anyhow!("`{key}` must be {what}");
            let key = key.to_lowercase();
            match key.as_str() {
                "text" | "number" => {
                    shown.words = match value {
                        Value::Null => Words::Text(String::new()),
                        Value::String(text) if key == "text" => Words::Text(text.clone()),
                        Value::String(number) => Words::Number(number.clone()),
                        // `f64` prints without an exponent.
                        Value::Number(number)
                            if number.is_f64() && number.to_string().contains('e') =>
                        {
                            Words::Number(number.as_f64().unwrap_or(f64::NAN).to_string())
                        }
                        Value::Number(number) => Words::Number(number.to_string()),
                        _ => return Err(expected("a string, a number or null")),
                    }
                }
                "icons" => {
                    let names = value.as_array().and_then(|all| {
                        all.iter().map(|name| name.as_str().map(String::from)).collect()
                    });
                    shown.icons = names
                        .ok_or_else(|| expected("a list of the names of those that are lit"))?;
                }
                "bars" => {
                    let wrong = || expected(r#"an object of levels, as in {"battery": 2}"#);
                    for (name, level) in value.as_object().ok_or_else(wrong)? {
                        shown.bars.retain(|bar| bar.0.to_lowercase() != name.to_lowercase());
                        shown.bars.push((name.clone(), small(level).ok_or_else(wrong)?));
                    }
                }
                "brightness" => {
                    let step = small(value).and_then(Brightness::new);
                    request.brightness =
                        Some(step.ok_or_else(|| expected("a whole number from 0 to 7"))?);
                }
                "press" | "release" => {
                    let name = value.as_str().ok_or_else(|| expected("the name of a key"))?;
                    request.keys.push((panel.find_key(name)?, key == "press"));
                }
                _ => bail!("unknown key `{}`; the choices are {KEYS}", key.escape_debug()),
            }
        }
        request.shown = (request.keys.len() < object.len()).then_some(shown);
        Ok(request)
    }
}

//! Screens and log lines as JSON lines.

use glasswork::tm1722::PwmChannel;
use glasswork_model::{Settings, ht1621, tm1722};
use serde_json::{Map, Value, json};

use super::LogLine;
use crate::panel::{Panel, Reading};
use crate::{ChipState, Screen, Seconds};

/// A screen as one JSON object, on one line. With a segment panel it has the reading too.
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
    if chip.key_matrix().is_some() {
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
    json!({"text": reading.text(), "icons": reading.icons(), "value": reading.value(), "values": values, "bars": bars})
}

fn chip(state: &ChipState) -> Value {
    let mut chip = json!({"ram": state.ram_hex(), "display_on": state.display_on()});
    let settings = match state.settings() {
        Settings::Tm1628(settings) => {
            json!({"brightness": settings.brightness.map(|step| step.get()), "grids": settings.grids})
        }
        Settings::Tm1722(settings) => lcd_with_pwm(&settings),
        Settings::Ht1621(settings) => lcd_with_buzzer(&settings),
        Settings::Ks0108(settings) => {
            json!({"start_line": settings.start_line.map(|line| line.get())})
        }
        _ => Value::Null,
    };
    extend(&mut chip, settings);
    chip
}

fn lcd_with_pwm(settings: &tm1722::Settings) -> Value {
    let name = |channel: PwmChannel| format!("PWM{}", channel.address().get());
    let channels = || PwmChannel::ALL.iter().copied();
    let levels: Map<_, _> = channels()
        .map(|pwm| (name(pwm), json!(settings.pwm(pwm).map(|level| level.get()))))
        .collect();
    json!({
        "bias": settings.bias.map(|bias| bias.to_string()),
        "contrast": settings.contrast.map(|code| code.get()),
        "pwm_pins": settings.work_mode.map(|mode| channels().filter(|&pwm| mode.has(pwm)).map(name).collect::<Value>()),
        "pwm": levels,
    })
}

fn lcd_with_buzzer(settings: &ht1621::Settings) -> Value {
    let source = |source| match source {
        ht1621::IrqSource::Timer => "timer",
        ht1621::IrqSource::Watchdog => "watchdog",
        _ => "off",
    };
    json!({
        "system_enabled": settings.system_enabled,
        "lcd_on": settings.lcd_on,
        "bias": settings.bias.map(|bias| bias.to_string()),
        "commons": settings.commons.map(|commons| commons.get()),
        "tone_on": settings.tone_on,
        "tone_hz": settings.tone.map(|tone| tone.hz()),
        "clock": settings.clock.map(|clock| clock.to_string()),
        "irq_enabled": settings.irq_enabled,
        "irq_source": settings.irq_source.map(source),
        "time_base_hz": settings.time_base.map(|rate| 1 << rate.get()),
    })
}

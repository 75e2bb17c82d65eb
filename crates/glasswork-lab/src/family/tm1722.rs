//! The TM1722 family: segment LCD drivers with PWM outputs.

mod evidence;

use glasswork::Ram;
use glasswork::bus::SerialTiming;
use glasswork::keys::{Key, KeyCodes, Keys};
use glasswork::tm1722::{self, Bias, PwmChannel, Spec};
use glasswork_model::{Event, Pin, Settings, Setup, Waveforms, tm1722 as model};

use super::{Buzzer, Cell, Evidence, Facts, Grids, Member, Mode, Models, panel_files, serial};
use crate::clean::Lines;
use crate::drive::{Connection, Drawing, Driver, Error, SerialBus, Setting};
use crate::panel::{Builder, Panel};
use crate::picture::look;
use crate::{ChipState, Hardware};

static FACTS: Facts = Facts {
    selects: Pin::ALL_STROBES,
    roles: serial::CLK_AND_DIO,
    cell: Cell::EightSegments,
    look: &look::LCD,
    settings: &["bias", "contrast", "work_mode"],
    panels: panel_files!["cb-radio", "plain-tm1722"],
    likenesses: &[],
    key_scan: None,
    if_dark: "the voltage at VLCD, which sets the contrast",
};

fn settings(state: &ChipState) -> model::Settings {
    let Settings::Tm1722(settings) = state.settings() else { unreachable!("a chip has its own") };
    settings
}

fn pwm_name(channel: PwmChannel) -> String {
    format!("PWM{}", channel.address().get())
}

impl Member for Spec {
    fn facts(&self) -> &'static Facts {
        &FACTS
    }

    fn description(&self) -> String {
        "LCD, 15 × 4 segments, 3 PWM outputs".into()
    }

    fn lines(&self, selects: &'static [Pin]) -> Lines {
        serial::three_wire(selects)
    }

    fn pins(&self, selects: &[Pin]) -> Vec<Pin> {
        [selects, &[Pin::Clk, Pin::Dio]].concat()
    }

    fn has_irq(&self) -> bool {
        false
    }

    fn pin_groups(&self, selects: &[Pin]) -> Vec<Vec<Pin>> {
        serial::singly(self.pins(selects))
    }

    fn evidence(&self) -> Evidence {
        evidence::of()
    }

    fn addresses(&self) -> usize {
        16
    }

    fn visible(&self, state: &ChipState) -> Ram {
        settings(state).visible(self)
    }

    fn pixel(&self, _: &ChipState, _: u8, _: u8) -> Option<bool> {
        None
    }

    fn sixteenths(&self, _: &ChipState) -> Option<u8> {
        None
    }

    #[cfg(feature = "decode")]
    fn settings_json(&self, state: &ChipState) -> serde_json::Value {
        use serde_json::{Map, Value, json};
        let settings = settings(state);
        let channels = || PwmChannel::ALL.iter().copied();
        let levels: Map<_, _> = channels()
            .map(|pwm| (pwm_name(pwm), json!(settings.pwm(pwm).map(|level| level.get()))))
            .collect();
        json!({
            "bias": settings.bias.map(|bias| bias.to_string()),
            "contrast": settings.contrast.map(|code| code.get()),
            "pwm_pins": settings.work_mode.map(|mode| channels().filter(|&pwm| mode.has(pwm)).map(pwm_name).collect::<Value>()),
            "pwm": levels,
        })
    }

    fn address_name(&self, address: u16) -> String {
        serial::hex_address(address)
    }

    fn event_name(&self, event: Event) -> Option<String> {
        let Event::Pwm(channel, level) = event else { return None };
        Some(format!("{} level {}", pwm_name(channel), level.get()))
    }

    fn keys(&self) -> Keys {
        Keys::NONE
    }

    fn key_pins(&self, _: Key) -> Option<[(&'static str, u8); 2]> {
        None
    }

    fn grids(&self) -> Option<Grids> {
        None
    }

    fn why_unwired(&self, mode: Mode, address: u8, bit: u8) -> Option<String> {
        (self.wired(mode.work_mode).bytes()[usize::from(address)] >> bit & 1 == 0).then(|| {
            "the pins are at addresses 02, 03, 06, 07, 0A (bits 0 to 3), 0B, 0E and 0F, \
             less those that `work_mode` makes PWM outputs"
                .into()
        })
    }

    fn plain_digits(&self, _: Option<u8>) -> Vec<Vec<u8>> {
        let wired = self.wired(Default::default());
        let whole = (0..16).zip(wired.bytes()).filter(|&(_, &pins)| pins == 0xFF);
        whole.map(|(byte, _)| serial::bits_of_byte(byte)).collect()
    }

    fn state_settings(&self, panel: Builder, seen: Settings) -> Builder {
        let Settings::Tm1722(seen) = seen else { return panel };
        panel.if_known(seen.bias, Builder::bias).if_known(seen.work_mode, Builder::work_mode)
    }

    fn models(&'static self, hardware: Hardware, setup: Setup) -> Models {
        Models::Tm1722(serial::each_chip(hardware, setup, |setup| model::Model::new(self, setup)))
    }

    fn set_keys(&self, _: &mut Models, _: i64, _: usize, _: Keys) {}

    fn outputs(&'static self, state: &ChipState, _: bool) -> Box<dyn Waveforms + Send> {
        Box::new(model::Outputs::new(self, settings(state), state.ram()))
    }

    fn buzzer(&self, _: &ChipState) -> Option<Buzzer> {
        None
    }

    fn drivers(&self, panel: &Panel, to: &Connection) -> Result<Vec<Box<dyn Driver>>, Error> {
        to.serial_drivers(SerialTiming::TM1722, |bus| {
            let mut driver = tm1722::Driver::new(bus, *self)
                .with_work_mode(panel.work_mode().unwrap_or_default());
            driver.set_bias(panel.bias().unwrap_or(Bias::Third));
            driver.set_contrast(panel.contrast().unwrap_or(driver.contrast()));
            Ok(driver)
        })
    }
}

impl Driver for tm1722::Driver<SerialBus, Spec> {
    fn draw(&mut self, drawing: Drawing<'_>) {
        drawing.onto(self.ram_mut());
    }

    fn set(&mut self, setting: Setting) -> Result<bool, Error> {
        match setting {
            Setting::Contrast(contrast) => self.set_contrast(contrast),
            Setting::Pwm(channel, level) => self.set_pwm(channel, level)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.flush().map_err(Error::of_driver)
    }

    fn refresh(&mut self) -> Result<(), Error> {
        self.refresh().map_err(Error::of_driver)
    }

    fn read_keys(&mut self, _: Option<KeyCodes<'_>>) -> Result<Keys, Error> {
        Ok(Keys::NONE)
    }
}

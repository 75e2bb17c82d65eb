//! The TM1650 family: LED drivers on a bus like I²C, most with a key scan.

mod evidence;

use glasswork::Ram;
use glasswork::keys::{Key, KeyCodes, Keys};
use glasswork::tm1650::{self, Spec};
use glasswork_model::{Event, Pin, Settings, Setup, Waveforms, tm1650 as model};

use super::{
    Buzzer, Cell, Evidence, Facts, Grids, KeyScan, Member, Mode, Models, panel_files, serial,
    two_wire,
};
use crate::clean::{Kind, Lines, TwoWireLines};
use crate::drive::{Connection, Drawing, Driver, Error, Setting, TwoWireBus};
use crate::panel::{Builder, Panel};
use crate::picture::look;
use crate::{ChipState, Hardware};

static FACTS: Facts = Facts {
    selects: &[],
    roles: two_wire::CLK_AND_DIO,
    cell: Cell::EightSegments,
    look: &look::LED,
    settings: &["brightness"],
    panels: panel_files!["tm1650-4digit", "hk1-max"],
    likenesses: &[],
    key_scan: Some(KeyScan { longest_ms: 80, needs_display: true }),
    if_dark: "the LEDs' supply",
};

fn settings(state: &ChipState) -> model::Settings {
    let Settings::Tm1650(settings) = state.settings() else { unreachable!("a chip has its own") };
    settings
}

impl Member for Spec {
    fn facts(&self) -> &'static Facts {
        &FACTS
    }

    fn description(&self) -> String {
        two_wire::description(self.ram_len, self.segments, self.keys().iter().count())
    }

    fn lines(&self, _: &'static [Pin]) -> Lines {
        let kind = |opening: u8| match opening.reverse_bits() {
            0x49 | 0x4B | 0x4D | 0x4F => Kind::Read,
            0x48 | 0x66 | 0x68 | 0x6A | 0x6C | 0x6E => Kind::Write,
            _ => Kind::Undefined,
        };
        Lines::TwoWire(TwoWireLines { acknowledges: true, msb_first: true, kind })
    }

    fn pins(&self, _: &[Pin]) -> Vec<Pin> {
        two_wire::pins()
    }

    fn has_irq(&self) -> bool {
        false
    }

    fn pin_groups(&self, _: &[Pin]) -> Vec<Vec<Pin>> {
        serial::singly(two_wire::pins())
    }

    fn evidence(&self) -> Evidence {
        evidence::of(self)
    }

    fn addresses(&self) -> usize {
        self.ram_len.into()
    }

    fn visible(&self, state: &ChipState) -> Ram {
        two_wire::visible(self.ram_len, settings(state).segments(self))
    }

    fn pixel(&self, _: &ChipState, _: u8, _: u8) -> Option<bool> {
        None
    }

    fn sixteenths(&self, state: &ChipState) -> Option<u8> {
        settings(state).brightness.map(|step| self.sixteenths(step))
    }

    #[cfg(feature = "decode")]
    fn settings_json(&self, state: &ChipState) -> serde_json::Value {
        let model::Settings { brightness, seven_segments, standby, .. } = settings(state);
        serde_json::json!({
            "brightness": brightness.map(|step| step.get()),
            "seven_segments": seven_segments,
            "standby": standby,
        })
    }

    fn address_name(&self, address: u16) -> String {
        let digit = self.digit(address as u8).map(|digit| format!("DIG{}", digit.get()));
        digit.unwrap_or_else(|| serial::hex_address(address))
    }

    fn event_name(&self, _: Event) -> Option<String> {
        None
    }

    fn keys(&self) -> Keys {
        self.keys.map_or(Keys::NONE, |matrix| matrix.all())
    }

    fn key_pins(&self, key: Key) -> Option<[(&'static str, u8); 2]> {
        self.keys?.lines(key).map(|(dig, ki)| [("KI", ki), ("DIG", dig)])
    }

    fn grids(&self) -> Option<Grids> {
        None
    }

    fn why_unwired(&self, _: Mode, _: u8, bit: u8) -> Option<String> {
        two_wire::why_unwired(self.segments, bit)
    }

    fn plain_digits(&self, _: Option<u8>) -> Vec<Vec<u8>> {
        two_wire::plain_digits(self.ram_len, self.segments)
    }

    fn state_settings(&self, panel: Builder, _: Settings) -> Builder {
        panel
    }

    fn models(&'static self, _: Hardware, setup: Setup) -> Models {
        Models::Tm1650(vec![model::Model::new(self, setup)])
    }

    fn set_keys(&self, models: &mut Models, time: i64, chip: usize, keys: Keys) {
        if let Models::Tm1650(models) = models
            && let Some(model) = models.get_mut(chip)
        {
            model.set_keys(time, keys);
        }
    }

    fn outputs(&'static self, state: &ChipState, _: bool) -> Box<dyn Waveforms + Send> {
        Box::new(model::Outputs::new(self, settings(state), state.ram()))
    }

    fn buzzer(&self, _: &ChipState) -> Option<Buzzer> {
        None
    }

    fn drivers(&self, panel: &Panel, to: &Connection) -> Result<Vec<Box<dyn Driver>>, Error> {
        let mut driver = tm1650::Driver::new(to.two_wire_bus(), *self);
        driver.set_brightness(panel.brightness().unwrap_or(driver.brightness()));
        Ok(vec![Box::new(driver)])
    }
}

impl Driver for tm1650::Driver<TwoWireBus, Spec> {
    fn draw(&mut self, drawing: Drawing<'_>) {
        drawing.onto(self.ram_mut());
    }

    fn set(&mut self, setting: Setting) -> Result<bool, Error> {
        let Setting::Brightness(brightness) = setting else { return Ok(false) };
        self.set_brightness(brightness);
        Ok(true)
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.flush().map_err(Error::of_driver)
    }

    fn refresh(&mut self) -> Result<(), Error> {
        self.refresh().map_err(Error::of_driver)
    }

    fn read_keys(&mut self, _: Option<KeyCodes<'_>>) -> Result<Keys, Error> {
        self.read_keys().map_err(Error::of_driver)
    }
}

//! The TM1637 family: two-wire LED drivers with a key scan.

mod evidence;

use glasswork::Ram;
use glasswork::keys::{Key, KeyCodes, Keys};
use glasswork::tm1637::{self, Spec};
use glasswork_model::{Event, Pin, Settings, Setup, Waveforms, tm1637 as model};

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
    panels: panel_files!["tm1637-clock", "tm1637-6digit"],
    likenesses: &[],
    key_scan: Some(KeyScan { longest_ms: 4, needs_display: false }),
    if_dark: "the LEDs' supply",
};

fn settings(state: &ChipState) -> model::Settings {
    let Settings::Tm1637(settings) = state.settings() else { unreachable!("a chip has its own") };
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
        let kind = |code| if code & 0xCB == 0x42 { Kind::Read } else { two_wire::kind(code) };
        Lines::TwoWire(TwoWireLines { acknowledges: true, msb_first: false, kind })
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

    fn visible(&self, _: &ChipState) -> Ram {
        two_wire::visible(self.ram_len, self.segments)
    }

    fn pixel(&self, _: &ChipState, _: u8, _: u8) -> Option<bool> {
        None
    }

    fn sixteenths(&self, state: &ChipState) -> Option<u8> {
        settings(state).brightness.map(|step| step.sixteenths())
    }

    #[cfg(feature = "decode")]
    fn settings_json(&self, state: &ChipState) -> serde_json::Value {
        serde_json::json!({"brightness": settings(state).brightness.map(|step| step.get())})
    }

    fn address_name(&self, address: u16) -> String {
        serial::hex_address(address)
    }

    fn event_name(&self, _: Event) -> Option<String> {
        None
    }

    fn keys(&self) -> Keys {
        self.keys.all()
    }

    fn key_pins(&self, key: Key) -> Option<[(&'static str, u8); 2]> {
        self.keys.lines(key).map(|(k, ks)| [("K", k), ("KS", ks)])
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
        Models::Tm1637(vec![model::Model::new(self, setup)])
    }

    fn set_keys(&self, models: &mut Models, time: i64, chip: usize, keys: Keys) {
        if let Models::Tm1637(models) = models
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
        let mut driver = tm1637::Driver::new(to.two_wire_bus(), *self);
        driver.set_brightness(panel.brightness().unwrap_or(driver.brightness()));
        Ok(vec![Box::new(driver)])
    }
}

impl Driver for tm1637::Driver<TwoWireBus, Spec> {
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

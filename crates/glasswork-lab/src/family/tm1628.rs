//! The TM1628 family: LED drivers with a key scan.

mod evidence;

use glasswork::Ram;
use glasswork::bus::SerialTiming;
use glasswork::keys::{Key, KeyCodes, Keys};
use glasswork::tm1628::{self, Command::DisplayMode, KeyMatrix, Spec};
use glasswork_model::{Command, Event, Pin, Settings, Setup, Waveforms, tm1628 as model};

use super::{
    Buzzer, Cell, Chip, Evidence, Facts, Grids, KeyScan, Member, Mode, Models, panel_files, serial,
};
use crate::clean::Lines;
use crate::drive::{Connection, Drawing, Driver, Error, SerialBus, Setting};
use crate::panel::{Builder, Panel};
use crate::picture::look;
use crate::{ChipState, Hardware, Likeness};

const TESTED: &str = "the TM16xx library, whose author tested it; no datasheet was seen";
const UNTESTED: &str = "a table in the TM16xx library, untested there; no datasheet was seen";

static FACTS: Facts = Facts {
    selects: Pin::ALL_STROBES,
    roles: serial::CLK_AND_DIO,
    cell: Cell::EightSegments,
    look: &look::LED,
    settings: &["grids", "brightness", "key_codes"],
    panels: panel_files![
        "led-and-key",
        "qyf-tm1638",
        "qyf-tm1638-v1",
        "dvd-7digit",
        "x96-max",
        "tanix-tx3-mini",
        "plain-tm1628"
    ],
    likenesses: &[
        Likeness::new("tm1616", "tm1628", TESTED),
        Likeness::new("tm1623", "tm1628", TESTED),
        Likeness::new("tm1624", "tm1628", TESTED),
        Likeness::new("tm1629", "tm1638", UNTESTED),
        Likeness::new("tm1629b", "tm1638", UNTESTED),
        Likeness::new("tm1629c", "tm1638", UNTESTED),
        Likeness::new("tm1629d", "tm1638", UNTESTED),
        Likeness::new("pt6961", "pt6964", "part of its datasheet; the mode codes are unconfirmed"),
        Likeness::new("cs1694", "tm1628", "hobby drivers, so this is unconfirmed"),
        Likeness::new("sm1628", "pt6964", "one Linux driver serves both; no datasheet was seen"),
        Likeness::new("tm1628a", "tm1628", UNTESTED),
        Likeness::new("ht1628", "tm1628", Likeness::PART_NUMBER),
        Likeness::new("ht1628b", "tm1628", Likeness::PART_NUMBER),
        Likeness::new("aip1616", "tm1616", Likeness::PART_NUMBER),
        Likeness::new("aip1620", "tm1620", Likeness::PART_NUMBER),
        Likeness::new("aip1624", "tm1624", Likeness::PART_NUMBER),
        Likeness::new("aip1629", "tm1629", Likeness::PART_NUMBER),
        Likeness::new("aip1629a", "tm1629a", Likeness::PART_NUMBER),
        Likeness::new("aip1629b", "tm1629b", Likeness::PART_NUMBER),
        Likeness::new("aip1638", "tm1638", Likeness::PART_NUMBER),
        Likeness::new("aip1668", "tm1668", Likeness::PART_NUMBER),
    ],
    key_scan: Some(KeyScan { longest_ms: 8, needs_display: false }),
    if_dark: "the LEDs' supply",
};

fn settings(state: &ChipState) -> model::Settings {
    let Settings::Tm1628(settings) = state.settings() else { unreachable!("a chip has its own") };
    settings
}

impl Chip {
    /// Its key matrix, if it is of the TM1628 family and has one. [`keys`](Self::keys) serves any chip.
    pub fn key_matrix(self) -> Option<KeyMatrix> {
        if let Self::Tm1628(spec) = self { spec.keys } else { None }
    }
}

impl Member for Spec {
    fn facts(&self) -> &'static Facts {
        &FACTS
    }

    fn description(&self) -> String {
        let grids = self.ram_len / 2;
        let keys = match self.keys().iter().count() {
            0 => String::new(),
            count => format!(", {count} keys"),
        };
        format!("LED, {grids} grids × {} segments{keys}", self.segments(grids).count_ones())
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
        evidence::of(self)
    }

    fn addresses(&self) -> usize {
        self.ram_len.into()
    }

    fn visible(&self, state: &ChipState) -> Ram {
        settings(state).visible(self)
    }

    fn pixel(&self, _: &ChipState, _: u8, _: u8) -> Option<bool> {
        None
    }

    fn sixteenths(&self, state: &ChipState) -> Option<u8> {
        settings(state).brightness.map(|step| step.sixteenths())
    }

    #[cfg(feature = "decode")]
    fn settings_json(&self, state: &ChipState) -> serde_json::Value {
        let model::Settings { brightness, grids, .. } = settings(state);
        serde_json::json!({"brightness": brightness.map(|step| step.get()), "grids": grids})
    }

    fn address_name(&self, address: u16) -> String {
        serial::hex_address(address)
    }

    fn event_name(&self, event: Event) -> Option<String> {
        let Event::Command { command: Command::Tm1628(sent @ DisplayMode(code)), .. } = event
        else {
            return None;
        };
        Some(match self.grids(code) {
            Some(grids) => format!(
                "display mode: {grids} grids × {} segments",
                self.segments(grids).count_ones()
            ),
            None => format!("{sent}, which this chip lacks"),
        })
    }

    fn keys(&self) -> Keys {
        self.keys.map_or(Keys::NONE, |matrix| matrix.all())
    }

    fn key_pins(&self, key: Key) -> Option<[(&'static str, u8); 2]> {
        self.keys?.lines(key).map(|(k, ks)| [("K", k), ("KS", ks)])
    }

    fn grids(&self) -> Option<Grids> {
        Some(Grids { choices: grid_choices(self), at_power_on: self.power_on_grids })
    }

    fn why_unwired(&self, Mode { grids, .. }: Mode, address: u8, bit: u8) -> Option<String> {
        let (grid, segment) = (address / 2 + 1, address % 2 * 8 + bit);
        if grid > grids {
            return Some(format!("it is on GRID{grid}, but the panel states `grids = {grids}`"));
        }
        (self.segments(grids) >> segment & 1 == 0).then(|| {
            let pins: Vec<_> = segment_pins(self, grids).map(|pin| (pin + 1).to_string()).collect();
            format!(
                "it is SEG{}, and with {grids} grids the pins are SEG{}",
                segment + 1,
                pins.join(", ")
            )
        })
    }

    fn plain_digits(&self, grids: Option<u8>) -> Vec<Vec<u8>> {
        // A TM1616 has no pin for a point.
        let choices = grid_choices(self);
        let with_points = choices.iter().rfind(|&&grids| self.segments(grids).count_ones() >= 8);
        let grids = grids.or(with_points.copied()).unwrap_or(choices[0]);
        let digit =
            |grid: u8| segment_pins(self, grids).take(8).map(|pin| grid * 16 + pin).collect();
        (0..grids).map(digit).collect()
    }

    fn state_settings(&self, panel: Builder, seen: Settings) -> Builder {
        let Settings::Tm1628(seen) = seen else { return panel };
        panel.if_known(seen.grids, Builder::grids)
    }

    fn models(&'static self, hardware: Hardware, setup: Setup) -> Models {
        Models::Tm1628(serial::each_chip(hardware, setup, |setup| {
            let model = model::Model::new(self, setup);
            hardware.key_codes().into_iter().fold(model, model::Model::with_key_codes)
        }))
    }

    fn set_keys(&self, models: &mut Models, time: i64, chip: usize, keys: Keys) {
        if let Models::Tm1628(models) = models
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
        to.serial_drivers(SerialTiming::TM1628, |bus| {
            let mut driver = tm1628::Driver::new(bus, *self);
            driver.set_grids(panel.grids().unwrap_or(self.power_on_grids))?;
            driver.set_brightness(panel.brightness().unwrap_or(driver.brightness()));
            Ok(driver)
        })
    }
}

fn grid_choices(spec: &Spec) -> Vec<u8> {
    if spec.has_modes() {
        (1..=8).filter(|&grids| spec.mode_code(grids).is_some()).collect()
    } else {
        vec![spec.power_on_grids]
    }
}

/// The SEG pins that there are beside so many grids, counted from 0.
fn segment_pins(spec: &Spec, grids: u8) -> impl Iterator<Item = u8> {
    let pins = spec.segments(grids);
    (0..16).filter(move |pin| pins >> pin & 1 == 1)
}

impl Driver for tm1628::Driver<SerialBus, Spec> {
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

    fn read_keys(&mut self, codes: Option<KeyCodes<'_>>) -> Result<Keys, Error> {
        match codes {
            Some(codes) => self.read_key_code(&codes),
            None => self.read_keys(),
        }
        .map_err(Error::of_driver)
    }
}

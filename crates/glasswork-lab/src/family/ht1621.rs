//! The HT1621 family: segment LCD drivers with a buzzer.

mod evidence;

use glasswork::Ram;
use glasswork::bus::SerialTiming;
use glasswork::ht1621::{self, Bias, Commons, Spec};
use glasswork::keys::{Key, KeyCodes, Keys};
use glasswork_model::{Command, Event, Pin, Settings, Setup, Waveforms, ht1621 as model};

use super::{
    Buzzer, Cell, Evidence, Facts, Grids, Member, Mode, Models, Role, panel_files, serial,
};
use crate::clean::{Grammar, Kind, Length, Lines, SerialLines};
use crate::drive::{Connection, Drawing, Driver, Error, SerialBus, Setting};
use crate::panel::{Builder, Panel};
use crate::picture::look;
use crate::{ChipState, Hardware, Likeness};

static FACTS: Facts = Facts {
    selects: Pin::ALL_CHIP_SELECTS,
    roles: &[
        Role { pin: Pin::Wr, names: serial::CLOCK_NAMES, is_optional: false, is_active_low: true },
        Role {
            pin: Pin::Data,
            names: serial::DATA_NAMES,
            is_optional: false,
            is_active_low: false,
        },
        Role { pin: Pin::Rd, names: &["RD", "READ"], is_optional: true, is_active_low: true },
    ],
    cell: Cell::FourSegments,
    look: &look::LCD,
    settings: &["bias", "commons"],
    panels: panel_files!["pdc-6x1", "sonoff-elite", "plain-ht1621"],
    likenesses: &[
        Likeness::new("ht1621b", "ht1621", "the HT1621 datasheet, which covers both"),
        Likeness::new(
            "ht1621d",
            "ht1621",
            "its datasheet; only the odd segments and three commons have pins",
        ),
        Likeness::new("cs1621", "ht1621", "the specification of a module built on it"),
        Likeness::new("vk1621", "ht1621", "an example driver; no datasheet was seen"),
        Likeness::new("et1621", "ht1621", Likeness::PART_NUMBER),
        Likeness::new("tm1621b", "tm1621", "the TM1621 datasheet; some packages have fewer pins"),
        Likeness::new("tm1621c", "tm1621", "the TM16xx library; only 18 segments have pins"),
        Likeness::new(
            "tm1621d",
            "tm1621",
            "the TM16xx library; only SEG9 to SEG22 have pins, and it cannot be read",
        ),
    ],
    key_scan: None,
    if_dark: "the voltage at VLCD, which sets the contrast",
};

const GRAMMAR: Grammar = Grammar {
    kind: |bits| match bits & 0b111 {
        0b101 => Kind::Write,
        0b011 => Kind::Read,
        0b001 => Kind::Command,
        _ => Kind::Undefined,
    },
    length: |kind| match kind {
        Kind::Command => Length { header: 12, field: 9, most: 16 },
        Kind::Read => Length { header: 9, field: 4, most: 0 },
        _ => Length { header: 9, field: 4, most: 66 },
    },
};

fn settings(state: &ChipState) -> model::Settings {
    let Settings::Ht1621(settings) = state.settings() else { unreachable!("a chip has its own") };
    settings
}

impl Member for Spec {
    fn facts(&self) -> &'static Facts {
        &FACTS
    }

    fn description(&self) -> String {
        format!(
            "LCD, 32 × 4 segments, buzzer{}",
            if self.has_read { ", read-back, timer" } else { "" }
        )
    }

    fn lines(&self, selects: &'static [Pin]) -> Lines {
        Lines::Serial(SerialLines { selects, clock: Pin::Wr, data: Pin::Data, grammar: GRAMMAR })
    }

    fn pins(&self, selects: &[Pin]) -> Vec<Pin> {
        let read: &[Pin] = if self.has_read { &[Pin::Rd] } else { &[] };
        [selects, &[Pin::Wr], read, &[Pin::Data]].concat()
    }

    fn has_irq(&self) -> bool {
        self.has_timer
    }

    fn pin_groups(&self, selects: &[Pin]) -> Vec<Vec<Pin>> {
        serial::singly(self.pins(selects))
    }

    fn evidence(&self) -> Evidence {
        evidence::of()
    }

    fn addresses(&self) -> usize {
        32
    }

    fn visible(&self, state: &ChipState) -> Ram {
        settings(state).visible()
    }

    fn pixel(&self, _: &ChipState, _: u8, _: u8) -> Option<bool> {
        None
    }

    fn sixteenths(&self, _: &ChipState) -> Option<u8> {
        None
    }

    #[cfg(feature = "decode")]
    fn settings_json(&self, state: &ChipState) -> serde_json::Value {
        let settings = settings(state);
        let source = |source| match source {
            model::IrqSource::Timer => "timer",
            model::IrqSource::Watchdog => "watchdog",
            _ => "off",
        };
        serde_json::json!({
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

    fn address_name(&self, address: u16) -> String {
        serial::hex_address(address)
    }

    fn event_name(&self, event: Event) -> Option<String> {
        let Event::Command { command: Command::Ht1621(sent), .. } = event else { return None };
        (!self.has(sent)).then(|| format!("{sent}, which this chip lacks"))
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

    fn why_unwired(&self, mode: Mode, _: u8, bit: u8) -> Option<String> {
        let commons = mode.commons.get();
        (bit >= commons)
            .then(|| format!("it is on COM{bit}, but the panel states `commons = {commons}`"))
    }

    fn plain_digits(&self, _: Option<u8>) -> Vec<Vec<u8>> {
        (0..16).map(serial::bits_of_byte).collect()
    }

    fn state_settings(&self, panel: Builder, seen: Settings) -> Builder {
        let Settings::Ht1621(seen) = seen else { return panel };
        panel.if_known(seen.bias, Builder::bias).if_known(seen.commons, Builder::commons)
    }

    fn models(&'static self, hardware: Hardware, setup: Setup) -> Models {
        Models::Ht1621(serial::each_chip(hardware, setup, |setup| model::Model::new(self, setup)))
    }

    fn set_keys(&self, _: &mut Models, _: i64, _: usize, _: Keys) {}

    fn outputs(&'static self, state: &ChipState, _: bool) -> Box<dyn Waveforms + Send> {
        Box::new(model::Outputs::new(self, settings(state), state.ram()))
    }

    fn buzzer(&'static self, state: &ChipState) -> Option<Buzzer> {
        let settings = settings(state);
        let hz =
            model::Outputs::new(self, settings, state.ram()).tone().map(|tone| tone.hz().into());
        Some(Buzzer { hz, is_assumed: hz.is_some() && settings.tone.is_none() })
    }

    fn drivers(&self, panel: &Panel, to: &Connection) -> Result<Vec<Box<dyn Driver>>, Error> {
        to.serial_drivers(SerialTiming::HT1621, |bus| {
            let mut driver = ht1621::Driver::new(bus, *self);
            driver.set_bias(
                panel.bias().unwrap_or(Bias::Third),
                panel.commons().unwrap_or(Commons::Four),
            );
            Ok(driver)
        })
    }
}

impl Driver for ht1621::Driver<SerialBus, Spec> {
    fn draw(&mut self, drawing: Drawing<'_>) {
        drawing.onto(self.ram_mut());
    }

    fn set(&mut self, setting: Setting) -> Result<bool, Error> {
        let Setting::Tone(tone) = setting else { return Ok(false) };
        self.set_tone(tone);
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

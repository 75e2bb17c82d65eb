//! The KS0108 family: graphic LCD modules.

mod evidence;

use glasswork::Ram;
use glasswork::bus::{Parallel, ParallelTiming, Wired};
use glasswork::keys::{Key, KeyCodes, Keys};
use glasswork::ks0108::{self, Buffered, Spec, Status};
use glasswork_model::{Event, Pin, Settings, Setup, Waveforms, ks0108 as model};

use super::{Buzzer, Cell, Evidence, Facts, Grids, Member, Mode, Models, Role, panel_files};
use crate::clean::{Lines, ParallelLines};
use crate::drive::{Connection, Drawing, Driver, Error, Handle, Setting};
use crate::panel::{Builder, Panel};
use crate::picture::look;
use crate::{ChipState, Hardware, Likeness};

static FACTS: Facts = Facts {
    selects: &Pin::MODULE_SELECTS,
    roles: &[
        Role {
            pin: Pin::Rs,
            names: &["RS", "DI", "DC", "CD", "A0"],
            is_optional: false,
            is_active_low: false,
        },
        Role { pin: Pin::Rw, names: &["RW", "RNW"], is_optional: true, is_active_low: false },
        Role {
            pin: Pin::E,
            names: &["E", "EN", "ENABLE", "ENA"],
            is_optional: false,
            is_active_low: false,
        },
        Role {
            pin: Pin::Rst,
            names: &["RST", "RESET", "RES"],
            is_optional: true,
            is_active_low: true,
        },
    ],
    cell: Cell::EightPixels,
    look: &look::MATRIX,
    settings: &["graphic"],
    panels: panel_files![
        "128x64",
        "128x64-low",
        "128x64-one-select",
        "192x64",
        "192x64-high",
        "192x64-decoded",
        "192x64-decoded-swapped",
        "256x64"
    ],
    likenesses: &[
        Likeness::new("ks0108b", "ks0108", "its datasheet"),
        Likeness::new("nt7108c", "nt7108", "its datasheet"),
        Likeness::new(
            "hd61202",
            "ks0108",
            "an emulator has the same instructions; its timing is unconfirmed",
        ),
        Likeness::new("hd61102", "ks0108", "an emulator that cites its data book"),
        Likeness::new("sbn0064g", "ks0108", "one decoder treats them alike; no datasheet was seen"),
        Likeness::new(
            "s6b0108",
            "ks0108",
            "public drivers name them together, so this is unconfirmed",
        ),
    ],
    key_scan: None,
    if_dark: "the voltage at VLCD, which sets the contrast",
};

fn settings(state: &ChipState) -> model::Settings {
    let Settings::Ks0108(settings) = state.settings() else { unreachable!("a chip has its own") };
    settings
}

impl ChipState {
    /// The lit and the unknown pixels of each of a graphic chip's columns, with the top row in bit 0.
    pub(crate) fn pixel_columns(&self) -> [[u64; 2]; 64] {
        let (settings, mut columns) = (settings(self), [[0; 2]; 64]);
        if settings.display_on == Some(false) {
            return columns;
        }
        for (page, cells) in self.ram().chunks(64).enumerate() {
            for ([lit, unknown], cell) in columns.iter_mut().zip(cells) {
                *lit |= u64::from(cell.unwrap_or(0)) << (8 * page);
                *unknown |= u64::from(cell.map_or(0xFF_u8, |_| 0)) << (8 * page);
            }
        }
        let start = settings.start_line.unwrap_or_default().get().into();
        columns.map(|column| column.map(|bits| bits.rotate_right(start)))
    }
}

impl Member for Spec {
    fn facts(&self) -> &'static Facts {
        &FACTS
    }

    fn description(&self) -> String {
        "graphic LCD, 64 × 64 pixels a chip".into()
    }

    fn lines(&self, selects: &'static [Pin]) -> Lines {
        Lines::Parallel(ParallelLines {
            strobe: Pin::E,
            data_mode: Pin::Rs,
            read_mode: Pin::Rw,
            selects,
            reset: Pin::Rst,
            legal_pulse: 450,
        })
    }

    fn pins(&self, selects: &[Pin]) -> Vec<Pin> {
        [&[Pin::Rs, Pin::Rw, Pin::E], selects, &[Pin::Rst], &Pin::DB].concat()
    }

    fn has_irq(&self) -> bool {
        false
    }

    fn pin_groups(&self, selects: &[Pin]) -> Vec<Vec<Pin>> {
        let singles = [Pin::E, Pin::Rst, Pin::Rw, Pin::Rs].map(|pin| vec![pin]);
        singles.into_iter().chain([selects.into(), Pin::DB.into()]).collect()
    }

    fn evidence(&self) -> Evidence {
        evidence::of()
    }

    fn addresses(&self) -> usize {
        512
    }

    fn visible(&self, _: &ChipState) -> Ram {
        Ram::CLEAR
    }

    fn pixel(&self, state: &ChipState, column: u8, row: u8) -> Option<bool> {
        let settings = settings(state);
        if settings.display_on == Some(false) {
            Some(false)
        } else {
            settings.pixel(state.ram(), column, row)
        }
    }

    fn sixteenths(&self, _: &ChipState) -> Option<u8> {
        None
    }

    #[cfg(feature = "decode")]
    fn settings_json(&self, state: &ChipState) -> serde_json::Value {
        serde_json::json!({"start_line": settings(state).start_line.map(|line| line.get())})
    }

    fn address_name(&self, address: u16) -> String {
        format!("page {}, column {}", address / 64, address % 64)
    }

    fn event_name(&self, event: Event) -> Option<String> {
        let Event::Status(byte) = event else { return None };
        Some(match Status::decode(byte) {
            Some(status) => format!("read status: {status}"),
            None => format!("read status: {byte:02X}, which no chip sends"),
        })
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

    fn why_unwired(&self, _: Mode, _: u8, _: u8) -> Option<String> {
        Some("it drives pixels, not segments".into())
    }

    fn plain_digits(&self, _: Option<u8>) -> Vec<Vec<u8>> {
        Vec::new()
    }

    fn state_settings(&self, panel: Builder, _: Settings) -> Builder {
        panel
    }

    fn models(&'static self, hardware: Hardware, setup: Setup) -> Models {
        Models::Ks0108(vec![model::Model::new(self, hardware.module(), setup)])
    }

    fn set_keys(&self, _: &mut Models, _: i64, _: usize, _: Keys) {}

    fn outputs(&self, state: &ChipState, mirrored: bool) -> Box<dyn Waveforms + Send> {
        Box::new(model::Outputs::new(settings(state), state.ram()).with_adc(!mirrored))
    }

    fn buzzer(&self, _: &ChipState) -> Option<Buzzer> {
        None
    }

    fn drivers(&self, _: &Panel, to: &Connection) -> Result<Vec<Box<dyn Driver>>, Error> {
        let (selects, db) = (to.handle(to.hardware.selects()), to.handle(&Pin::DB));
        // The module's clock is unknown, so without polling the wait must suit the slowest.
        let bus =
            Parallel::new(to.handle(&[Pin::Rs]), to.handle(&[Pin::E]), selects, db, to.delay())
                .with_rw(to.handle(&[Pin::Rw]))
                .with_reset(to.handle(&[Pin::Rst]))
                .with_timing(ParallelTiming::KS0108_ANY_CLOCK.at_least(to.least_delay));
        let mut driver = ks0108::Driver::new(bus, to.hardware.module(), Buffered::<4>::new());
        driver.set_polling(to.has(Pin::Rw));
        Ok(vec![Box::new(driver)])
    }
}

type Bus =
    Parallel<Handle, Handle, Handle, Handle, Handle, Wired<Handle>, Wired<Handle>, ParallelTiming>;

impl Driver for ks0108::Driver<Bus, Buffered<4>> {
    fn draw(&mut self, drawing: Drawing<'_>) {
        match drawing {
            Drawing::Ram(_) => {}
            Drawing::Fill(lit) => self.fill(lit),
            Drawing::Image(image) => {
                let (width, height) = self.module().size();
                self.fill(false);
                for (x, y) in (0..width).flat_map(|x| (0..height).map(move |y| (x, y))) {
                    self.set_pixel(x as u8, y as u8, image.pixel(x.into(), y.into()));
                }
            }
        }
    }

    fn set(&mut self, _: Setting) -> Result<bool, Error> {
        Ok(false)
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

//! The models of a whole display: its chips on their bus.

use glasswork::keys::Keys;
use glasswork::ks0108::Module;
use glasswork_model::{
    Drive, Levels, Observer, Pin, PinModel, Setup, ht1621, ks0108, tm1628, tm1722,
};

use crate::clean::{Grammar, Lines, ParallelLines, SerialLines};
use crate::{Chip, ChipState, Family, Screen};

/// Which chips a display has, and how they are selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hardware {
    chip: Chip,
    /// How many segment chips share the bus.
    modules: u8,
    module: Module,
}

impl Hardware {
    /// One segment chip, or the most common 128 × 64 module.
    pub fn new(chip: Chip) -> Self {
        Self { chip, modules: 1, module: Module::ACTIVE_HIGH_128 }
    }

    /// The same with one to four segment chips on a shared clock and data. Other counts are clamped.
    #[must_use]
    pub fn with_modules(self, modules: usize) -> Self {
        Self { modules: modules.clamp(1, 4) as u8, ..self }
    }

    /// The same with another graphic module.
    #[must_use]
    pub fn with_graphic(self, module: Module) -> Self {
        Self { module, ..self }
    }

    /// The kind of chip.
    pub fn chip(&self) -> Chip {
        self.chip
    }

    /// The graphic module, if it is one.
    pub fn graphic(&self) -> Option<Module> {
        (self.chip.family() == Family::Ks0108).then_some(self.module)
    }

    /// How many controllers there are.
    pub fn chips(&self) -> usize {
        self.graphic().map_or(self.modules, |module| module.chips()).into()
    }

    /// The select lines, left to right.
    pub fn selects(&self) -> &'static [Pin] {
        match self.chip.family() {
            Family::Tm1628 | Family::Tm1722 => &Pin::STROBES[..self.modules.into()],
            Family::Ht1621 => &Pin::CHIP_SELECTS[..self.modules.into()],
            Family::Ks0108 => &Pin::MODULE_SELECTS[..self.module.lines().into()],
        }
    }

    /// Every line of the bus, those that a board may leave unconnected included.
    pub fn pins(&self) -> Vec<Pin> {
        let selects = self.selects();
        match self.chip {
            Chip::Tm1628(_) | Chip::Tm1722(_) => [selects, &[Pin::Clk, Pin::Dio]].concat(),
            Chip::Ht1621(spec) if spec.has_read => {
                [selects, &[Pin::Wr, Pin::Rd, Pin::Data]].concat()
            }
            Chip::Ht1621(_) => [selects, &[Pin::Wr, Pin::Data]].concat(),
            Chip::Ks0108(_) => {
                [&[Pin::Rs, Pin::Rw, Pin::E], selects, &[Pin::Rst], &Pin::DB].concat()
            }
        }
    }

    /// The lines at rest, with no chip selected where the wiring allows that.
    pub fn idle(&self) -> Levels {
        let Some(pattern) = self.graphic().and_then(|module| module.levels(0)) else {
            return Levels::IDLE;
        };
        (0..)
            .zip(self.selects())
            .fold(Levels::IDLE, |levels, (n, &pin)| levels.with(pin, pattern >> n & 1 == 1))
    }

    /// The clock and data lines of a serial bus.
    pub(crate) fn serial_lines(&self) -> (Pin, Pin) {
        if self.chip.family() == Family::Ht1621 {
            (Pin::Wr, Pin::Data)
        } else {
            (Pin::Clk, Pin::Dio)
        }
    }

    /// The kind of its bus.
    pub(crate) fn lines(&self) -> Lines {
        let (selects, (clock, data)) = (self.selects(), self.serial_lines());
        let serial = |grammar| Lines::Serial(SerialLines { selects, clock, data, grammar });
        match self.chip.family() {
            Family::Tm1628 | Family::Tm1722 => serial(Grammar::THREE_WIRE),
            Family::Ht1621 => serial(Grammar::HOLTEK),
            Family::Ks0108 => Lines::Parallel(ParallelLines {
                strobe: Pin::E,
                data_mode: Pin::Rs,
                read_mode: Pin::Rw,
                selects,
                reset: Pin::Rst,
                legal_pulse: 450,
            }),
        }
    }

    /// Whether a board may tie `pin` to its idle level.
    pub fn is_optional(&self, pin: Pin) -> bool {
        matches!(pin, Pin::Rd | Pin::Rw | Pin::Rst)
    }
}

impl From<Chip> for Hardware {
    fn from(chip: Chip) -> Self {
        Self::new(chip)
    }
}

#[derive(Clone, Debug)]
enum Models {
    Tm1628(Vec<tm1628::Model>),
    Tm1722(Vec<tm1722::Model>),
    Ht1621(Vec<ht1621::Model>),
    Ks0108(Vec<ks0108::Model>),
}

/// Runs `$body` with `$list` as the family's own models, so that it is compiled once for each.
macro_rules! with_models {
    ($models:expr, $list:ident => $body:expr) => {
        match $models {
            Models::Tm1628($list) => $body,
            Models::Tm1722($list) => $body,
            Models::Ht1621($list) => $body,
            Models::Ks0108($list) => $body,
        }
    };
}

/// The models of some [`Hardware`].
#[derive(Clone, Debug)]
pub(crate) struct Rig {
    hardware: Hardware,
    models: Models,
}

impl Rig {
    pub(crate) fn new(hardware: Hardware, setup: Setup) -> Self {
        let places = (0..hardware.modules).map(|place| setup.with_place(place));
        let models = match hardware.chip {
            Chip::Tm1628(spec) => {
                Models::Tm1628(places.map(|setup| tm1628::Model::new(spec, setup)).collect())
            }
            Chip::Tm1722(spec) => {
                Models::Tm1722(places.map(|setup| tm1722::Model::new(spec, setup)).collect())
            }
            Chip::Ht1621(spec) => {
                Models::Ht1621(places.map(|setup| ht1621::Model::new(spec, setup)).collect())
            }
            Chip::Ks0108(spec) => {
                Models::Ks0108(vec![ks0108::Model::new(spec, hardware.module, setup)])
            }
        };
        Self { hardware, models }
    }

    pub(crate) fn hardware(&self) -> Hardware {
        self.hardware
    }

    /// Takes a run of pin changes.
    #[inline]
    pub(crate) fn update(
        &mut self,
        changes: impl IntoIterator<Item = (i64, Levels)>,
        out: &mut impl Observer,
    ) {
        with_models!(&mut self.models, models => match models.as_mut_slice() {
            [model] => changes.into_iter().for_each(|(time, levels)| model.update(time, levels, out)),
            models => changes.into_iter().for_each(|(time, levels)| {
                models.iter_mut().for_each(|model| model.update(time, levels, out));
            }),
        });
    }

    /// What the chips and `host` drive together, and whether any two of them fight.
    pub(crate) fn drive(&self, time: i64, host: Drive) -> (Drive, bool) {
        with_models!(&self.models, models => models.iter().fold((host, false), |(drive, fought), model| {
            let (drive, fight) = drive.join(model.drive(time));
            (drive, fought || fight)
        }))
    }

    pub(crate) fn sample(&self, time: i64, out: &mut impl Observer) {
        with_models!(&self.models, models => models.iter().for_each(|model| model.sample(time, out)));
    }

    pub(crate) fn scramble(&mut self, time: i64, seed: u64, out: &mut impl Observer) {
        with_models!(&mut self.models, models => for (n, model) in (0..).zip(models) {
            model.scramble(time, seed.wrapping_add(n << 32), out);
        });
    }

    /// Does nothing where there is no such chip, or it has no keys.
    pub(crate) fn set_keys(&mut self, time: i64, module: usize, keys: Keys) {
        if let Models::Tm1628(models) = &mut self.models
            && let Some(model) = models.get_mut(module)
        {
            model.set_keys(time, keys);
        }
    }

    pub(crate) fn screen(&self, time: i64) -> Screen {
        let chip = self.hardware.chip;
        let chips = with_models!(&self.models, models => {
            models.iter().flat_map(|model| (0..model.chips()).map(move |n| ChipState::of(chip, model, n))).collect()
        });
        Screen::new(
            time,
            chip,
            chips,
            self.hardware.graphic().map_or(0, |module| module.mirrored()),
        )
    }
}

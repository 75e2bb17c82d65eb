//! A module's bus: timing, selects and reset.

use glasswork::ks0108::{Command, Module, Spec};

use super::Outputs;
use super::chip::Chip;
use crate::model::sealed::Sealed;
use crate::noise::Noise;
use crate::pins::{NEVER, Step};
use crate::{Doubt, Drive, Event, Levels, Observer, Pin, PinModel, Rule, Settings, Setup};

const E_PERIOD: i64 = 1000;
const E_PULSE: i64 = 450;
const ADDRESS_SETUP: i64 = 140;
const HOLD: i64 = 10;
const DB_VALID: i64 = 320;
const READ_HOLD: i64 = 20;
const RESET_PULSE: i64 = 1000;

const DB: u64 = 0xFF;
/// BUSY and RESET.
const NOT_READY: u8 = 0x90;

/// A module of the KS0108 family.
#[derive(Clone, Debug)]
pub struct Model {
    spec: &'static Spec,
    setup: Setup,
    chips: [Chip; 4],
    count: u8,
    mirrored: u8,
    /// The set of chips that each pattern of select levels picks.
    selected: [u8; 16],
    /// RS, R/W and the select lines that the module has.
    control: u64,
    levels: Option<Levels>,
    e_rose: i64,
    /// The end of the last cycle that reached a chip.
    e_fell: i64,
    /// The same, if that cycle was a write.
    write_ended: i64,
    /// What a simulated chip answered, if that cycle was a read.
    answered: Option<u8>,
    has_written: bool,
    control_changed: i64,
    db_changed: i64,
    rst_fell: i64,
}

impl Model {
    /// A module whose RAM and addresses are unknown.
    pub fn new(spec: &'static Spec, module: Module, setup: Setup) -> Self {
        let selects = Pin::MODULE_SELECTS.iter().take(module.lines().into());
        Self {
            spec,
            setup,
            chips: core::array::from_fn(|number| Chip::new(number as u8, module.height(), setup)),
            count: module.chips(),
            mirrored: module.mirrored(),
            selected: core::array::from_fn(|levels| module.selected(levels as u8)),
            control: selects.fold(Pin::Rs.mask() | Pin::Rw.mask(), |mask, pin| mask | pin.mask()),
            levels: None,
            e_rose: NEVER,
            e_fell: NEVER,
            write_ended: NEVER,
            answered: None,
            has_written: false,
            control_changed: NEVER,
            db_changed: NEVER,
            rst_fell: NEVER,
        }
    }

    /// A chip's output pins, until its RAM or a setting changes. A mirrored chip has ADC low. `chip` is
    /// as for [`PinModel::ram`].
    pub fn outputs(&self, chip: u8) -> Outputs {
        let adc = self.mirrored >> chip.min(self.count - 1) & 1 == 0;
        Outputs::new(self.chip(chip).settings, self.ram(chip)).with_adc(adc)
    }

    #[inline]
    fn selected(&self, levels: Levels) -> u8 {
        self.selected[usize::from(levels.module_selects())]
    }

    fn chip(&self, chip: u8) -> &Chip {
        &self.chips[usize::from(chip.min(self.count - 1))]
    }

    /// The lines, while chips are being read.
    fn reading(&self) -> Option<Levels> {
        self.levels.filter(|&levels| {
            levels.is_high(Pin::E) && levels.is_high(Pin::Rw) && self.selected(levels) != 0
        })
    }

    /// What the chips that `levels` select put on DB.
    fn answer(&self, time: i64, levels: Levels) -> u8 {
        let answer = |chip: &Chip| match levels.is_high(Pin::Rs) {
            true => chip.output_register(),
            false => chip.status(time, &self.setup, !levels.is_high(Pin::Rst)),
        };
        let selected = (0..self.count).filter(|chip| self.selected(levels) >> chip & 1 == 1);
        selected.fold(0xFF, |bus, chip| bus & answer(self.chip(chip)))
    }

    /// tDHR: the answer to the last read, while it is still valid.
    fn held_answer(&self, time: i64) -> Option<u8> {
        self.answered.filter(|_| (0..=READ_HOLD).contains(&time.wrapping_sub(self.e_fell)))
    }

    #[inline]
    fn cycle_starts(&mut self, time: i64, levels: Levels, out: &mut impl Observer) {
        self.e_rose = time;
        // A chip that is not selected ignores the cycle, so the bus may serve something else meanwhile.
        if self.selected(levels) != 0 {
            out.interval(time, Rule::ELow, self.e_fell, E_PULSE);
            out.interval(time, Rule::AddressSetup, self.control_changed, ADDRESS_SETUP);
        }
    }

    /// E has fallen on `levels`.
    fn cycle_ends(&mut self, time: i64, levels: Levels, out: &mut impl Observer) {
        let selected = self.selected(levels);
        // A cycle whose start was not seen may be the lines sinking at power-off.
        if selected == 0 || self.e_rose == NEVER {
            return;
        }
        let (data, read, byte) = (levels.is_high(Pin::Rs), levels.is_high(Pin::Rw), levels.db());
        out.interval(time, Rule::EHigh, self.e_rose, E_PULSE);
        out.interval(time, Rule::EPeriod, self.e_fell, E_PERIOD);
        (self.e_fell, self.write_ended) = (time, if read { NEVER } else { time });
        self.answered = (read && self.setup.simulating).then(|| self.answer(time, levels));
        if !read {
            let latched = if self.spec.data_setup_to_rise { self.e_rose } else { time };
            out.interval(latched, Rule::DbSetup, self.db_changed, self.spec.data_setup_ns.into());
        } else if !selected.is_power_of_two() {
            out.flag(time, Rule::Contention);
        }
        self.has_written |= !read;
        if !self.has_written
            && !data
            && matches!(Command::decode(byte), Ok(Command::Page(_) | Command::Display(_)))
        {
            out.flag(time, Rule::ReadOnly);
        }
        let mut rest = selected;
        while rest != 0 {
            let chip = &mut self.chips[rest.trailing_zeros() as usize % 4];
            rest &= rest - 1;
            match (data, read) {
                _ if levels.doubt() > Some(Doubt::Data) => {}
                (false, true) if levels.is_doubted() => {}
                (false, true) => chip.status_read(time, byte, &self.setup, out),
                _ if !levels.is_high(Pin::Rst) => out.flag(time, Rule::CycleInReset),
                _ if !chip.accept(time, &self.setup, out) => {}
                (false, false) if levels.is_doubted() => chip.lose_settings(time, out),
                (true, false) if levels.is_doubted() => chip.write_unknown(time, out),
                (true, true) if levels.is_doubted() => chip.read_unknown(),
                (false, false) => chip.instruction(time, byte, out),
                (true, false) => chip.write(time, byte, out),
                (true, true) => chip.read(time, byte, out),
            }
        }
        out.event(time, selected.trailing_zeros() as u8, Event::End);
    }

    /// A host that watches BUSY with E high may drop the select before E. It has still seen the status.
    #[cold]
    fn poll_cut_short(&mut self, time: i64, levels: Levels) {
        let is_valid = time.wrapping_sub(self.e_rose.max(self.control_changed)) >= DB_VALID;
        if is_valid && levels.is_high(Pin::Rw) && !levels.is_high(Pin::Rs) && !levels.is_doubted() {
            let selected = self.selected(levels);
            for number in (0..4).filter(|number| selected >> number & 1 == 1) {
                self.chips[number].status_seen(time, levels.db(), &self.setup);
            }
        }
    }

    /// Forgets what cycles that cannot be seen may do while the lines stand at `levels`.
    #[cold]
    fn doubt(&mut self, time: i64, levels: Levels, out: &mut impl Observer) {
        let (doubt, selected) = (levels.doubt(), self.selected(levels));
        for (number, chip) in self.chips[..self.count.into()].iter_mut().enumerate() {
            chip.lose_status();
            match (doubt, levels.is_high(Pin::Rs), levels.is_high(Pin::Rw)) {
                (Some(Doubt::Bus), ..) => chip.lose_everything(time, out),
                _ if selected >> number & 1 == 0 => {}
                (Some(Doubt::Frame), ..) => chip.lose_everything(time, out),
                (Some(Doubt::Clock), false, false) => chip.lose_settings(time, out),
                (Some(Doubt::Clock), true, read) => {
                    chip.lose_column();
                    if !read {
                        chip.write_unknown(time, out);
                    }
                }
                _ => {}
            }
        }
    }

    fn reset_changed(&mut self, time: i64, levels: Levels, out: &mut impl Observer) {
        if levels.is_high(Pin::Rst) {
            out.interval(time, Rule::ResetPulse, self.rst_fell, RESET_PULSE);
            self.chips.iter_mut().for_each(Chip::lose_status);
        } else {
            self.rst_fell = time;
            self.reset(time, out);
        }
    }

    fn reset(&mut self, time: i64, out: &mut impl Observer) {
        self.chips[..self.count.into()].iter_mut().for_each(|chip| chip.reset(time, out));
    }
}

impl Sealed for Model {}

impl PinModel for Model {
    #[inline]
    fn update(&mut self, time: i64, levels: Levels, out: &mut impl Observer) {
        if levels.doubt() == Some(Doubt::Bus) {
            (self.levels, self.answered, self.e_rose, self.rst_fell) = (None, None, NEVER, NEVER);
            return self.doubt(time, levels, out);
        }
        let Some(step) = Step::take(&mut self.levels, levels) else {
            self.setup.check_supply(time, 4500, out);
            if !levels.is_high(Pin::Rst) {
                self.reset(time, out);
            }
            return;
        };
        if step.fell(Pin::E) {
            self.cycle_ends(time, step.before, out);
            // A status that changed within this very sample may have been read as ready.
            if step.before.is_high(Pin::Rw) && step.before.db() & levels.db() & NOT_READY == 0 {
                let selected = self.selected(step.before);
                let chips = (0..).zip(&mut self.chips).filter(|(n, _)| selected >> n & 1 == 1);
                chips.for_each(|(_, chip)| chip.lose_status());
            }
        }
        if step.any(self.control) {
            let mid_cycle = step.before.is_high(Pin::E) && levels.is_high(Pin::E);
            if mid_cycle && self.selected(step.before) | self.selected(levels) != 0 {
                out.flag(time, Rule::ControlChanged);
                self.poll_cut_short(time, step.before);
            }
            // Only the first change after a cycle can be the closest.
            if self.control_changed < self.e_fell {
                out.interval(time, Rule::AddressHold, self.e_fell, HOLD);
            }
            self.control_changed = time;
        }
        if step.any(DB) {
            if self.db_changed < self.write_ended {
                out.interval(time, Rule::DbHold, self.write_ended, HOLD);
            }
            self.db_changed = time;
        }
        if step.rose(Pin::E) {
            self.cycle_starts(time, levels, out);
        }
        if step.changed(Pin::Rst) {
            self.reset_changed(time, levels, out);
        }
        if levels.is_doubted() {
            self.doubt(time, levels, out);
        }
    }

    fn drive(&self, time: i64) -> Drive {
        match self.reading() {
            Some(levels) => Drive::db(self.answer(time, levels)),
            None => self.held_answer(time).map_or(Drive::NONE, |byte| Drive::db(byte).yielding(DB)),
        }
    }

    fn sample(&self, time: i64, out: &mut impl Observer) {
        if self.reading().is_some() {
            out.interval(time, Rule::DbValid, self.e_rose, DB_VALID);
        } else if self.answered.is_some() && self.held_answer(time).is_none() {
            // Once the host has turned to something else, it may be reading another device.
            let is_set_to_read =
                |levels: Levels| levels.is_high(Pin::Rw) && self.selected(levels) != 0;
            if self.levels.is_some_and(is_set_to_read) {
                out.flag(time, Rule::DbLate);
            }
        }
    }

    fn scramble(&mut self, time: i64, seed: u64, out: &mut impl Observer) {
        let mut noise = Noise(seed);
        self.chips[..self.count.into()]
            .iter_mut()
            .for_each(|chip| chip.scramble(time, &mut noise, out));
    }

    fn chips(&self) -> u8 {
        self.count
    }

    fn ram(&self, chip: u8) -> &[Option<u8>] {
        &self.chip(chip).ram
    }

    fn settings(&self, chip: u8) -> Settings {
        Settings::Ks0108(self.chip(chip).settings)
    }
}

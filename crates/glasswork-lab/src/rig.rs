//! The models of a whole display: its chips on their bus.

use glasswork::keys::Keys;
use glasswork_model::{Drive, Levels, Observer, PinModel, Setup};

use crate::family::{Models, with_models};
use crate::{ChipState, Hardware, Screen};

/// The models of some [`Hardware`].
#[derive(Clone, Debug)]
pub(crate) struct Rig {
    hardware: Hardware,
    models: Models,
}

impl Rig {
    pub(crate) fn new(hardware: Hardware, setup: Setup) -> Self {
        Self { hardware, models: hardware.chip().member().models(hardware, setup) }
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
    pub(crate) fn set_keys(&mut self, time: i64, chip: usize, keys: Keys) {
        self.hardware.chip().member().set_keys(&mut self.models, time, chip, keys);
    }

    pub(crate) fn screen(&self, time: i64) -> Screen {
        let chip = self.hardware.chip();
        let chips = with_models!(&self.models, models => {
            models.iter().flat_map(|model| (0..model.chips()).map(move |n| ChipState::of(chip, model, n))).collect()
        });
        Screen::new(time, chip, chips, self.hardware.graphic())
    }
}

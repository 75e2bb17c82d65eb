//! What the families' models have in common.

use crate::{Drive, Levels, Observer, Rule, Settings};

/// The circumstances of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setup {
    pub(crate) simulating: bool,
    pub(crate) millivolts: u16,
    pub(crate) chip: u8,
    pub(crate) busy_ns: i64,
}

impl Setup {
    /// The model is the chip: it has just been powered at 5 V, answers reads, and drops what it is
    /// too busy to take.
    pub const fn simulating() -> Self {
        Self { simulating: true, millivolts: 5000, chip: 0, busy_ns: 12_000 }
    }

    /// The model listens beside a real chip at 5 V, whose state is unknown until the bus shows it.
    pub const fn sniffing() -> Self {
        Self { simulating: false, ..Self::simulating() }
    }

    /// The chip's supply. Below 4.5 V the HT1621 family is held to its 3 V limits.
    #[must_use]
    pub const fn with_supply_mv(self, millivolts: u16) -> Self {
        Self { millivolts, ..self }
    }

    /// Which of up to eight segment chips on a shared clock and data this is, from 0. That picks its
    /// select line from [`Pin::ALL_STROBES`](crate::Pin::ALL_STROBES) or
    /// [`Pin::ALL_CHIP_SELECTS`](crate::Pin::ALL_CHIP_SELECTS), and numbers its events.
    #[must_use]
    pub const fn with_place(self, chip: u8) -> Self {
        const LAST: u8 = glasswork::panel::MAX_CHIPS as u8 - 1;
        Self { chip: if chip < LAST { chip } else { LAST }, ..self }
    }

    /// How long a cycle keeps a KS0108 busy. The default, 12 µs, is three clocks at 250 kHz.
    #[must_use]
    pub const fn with_busy_ns(self, busy_ns: u32) -> Self {
        Self { busy_ns: busy_ns as i64, ..self }
    }

    /// The same for a chip whose past is not known.
    pub(crate) const fn joining_late(self) -> Self {
        Self { simulating: false, ..self }
    }

    /// `value` if the model saw the chip powered up, otherwise unknown.
    pub(crate) fn at_power_on<T>(&self, value: T) -> Option<T> {
        self.simulating.then_some(value)
    }

    /// Flags a supply for which the datasheet gives no timing.
    pub(crate) fn check_supply(&self, time: i64, lowest_mv: u16, out: &mut impl Observer) {
        if !(lowest_mv..=5500).contains(&self.millivolts) {
            out.flag(time, Rule::Supply);
        }
    }
}

/// A model of a chip, or of a graphic module's chips. Only this crate implements it.
pub trait PinModel: sealed::Sealed {
    /// Takes the levels of the lines from `time` on.
    ///
    /// The first call only tells the model how the lines stand; a frame already under way is passed
    /// over. Where an instrument saw a clock edge and a data change at once, the data counts as having
    /// arrived before a serial clock rose, and as having changed after E fell. A serial clock that rises
    /// together with either edge of its select line belongs to the frame.
    fn update(&mut self, time: i64, levels: Levels, out: &mut impl Observer);

    /// What the chip drives at `time`.
    fn drive(&self, time: i64) -> Drive;

    /// Tells the model that the host reads the data lines at `time`, so that a read before the chip's
    /// answer is valid can be found.
    fn sample(&self, time: i64, out: &mut impl Observer);

    /// Fills RAM and settings with noise made from `seed`, as interference does.
    fn scramble(&mut self, time: i64, seed: u64, out: &mut impl Observer);

    /// How many chips it stands for. Only a graphic module has more than one.
    fn chips(&self) -> u8 {
        1
    }

    /// A chip's RAM in address order: nibbles on an HT1621, page after page on a KS0108.
    /// `chip` counts from 0; past the last chip it means the last.
    fn ram(&self, chip: u8) -> &[Option<u8>];

    /// Everything but RAM that decides what a chip puts out. `chip` is as for [`ram`](Self::ram).
    fn settings(&self, chip: u8) -> Settings;
}

pub(crate) mod sealed {
    pub trait Sealed {}
}

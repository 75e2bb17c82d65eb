//! What a model tells its observer.

use core::fmt;

use glasswork::InvalidCommand;
use glasswork::keys::Keys;
use glasswork::tm1722::{PwmChannel, PwmLevel};

use crate::{Rule, ht1621, ks0108, tm1628, tm1637, tm1640, tm1650, tm1722};

/// Hears from a model. Whatever an observer leaves out costs nothing; `()` leaves out everything.
pub trait Observer {
    /// Something happened at chip number `chip`.
    #[inline]
    fn event(&mut self, time: i64, chip: u8, event: Event) {
        let _ = (time, chip, event);
    }

    /// The host broke a rule that is not about timing.
    #[inline]
    fn flag(&mut self, time: i64, rule: Rule) {
        let _ = (time, rule);
    }

    /// The time from `since` to `time` must be at least `limit`. Called whether it is or not.
    /// If the earlier edge was never seen, `since` is over a century ago.
    #[inline]
    fn interval(&mut self, time: i64, rule: Rule, since: i64, limit: i64) {
        let _ = (time, rule, since, limit);
    }
}

impl Observer for () {}

impl<A: Observer, B: Observer> Observer for (A, B) {
    #[inline]
    fn event(&mut self, time: i64, chip: u8, event: Event) {
        self.0.event(time, chip, event);
        self.1.event(time, chip, event);
    }

    #[inline]
    fn flag(&mut self, time: i64, rule: Rule) {
        self.0.flag(time, rule);
        self.1.flag(time, rule);
    }

    #[inline]
    fn interval(&mut self, time: i64, rule: Rule, since: i64, limit: i64) {
        self.0.interval(time, rule, since, limit);
        self.1.interval(time, rule, since, limit);
    }
}

impl<T: Observer> Observer for &mut T {
    #[inline]
    fn event(&mut self, time: i64, chip: u8, event: Event) {
        T::event(self, time, chip, event);
    }

    #[inline]
    fn flag(&mut self, time: i64, rule: Rule) {
        T::flag(self, time, rule);
    }

    #[inline]
    fn interval(&mut self, time: i64, rule: Rule, since: i64, limit: i64) {
        T::interval(self, time, rule, since, limit);
    }
}

/// Something that a chip took from the bus, or did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A serial frame or a parallel cycle is over.
    End,
    /// A command arrived.
    #[non_exhaustive]
    Command {
        /// The bits as sent, don't-care bits included.
        code: u8,
        /// What they mean.
        command: Command,
    },
    /// A RAM address was written, perhaps with the value it had.
    #[non_exhaustive]
    Write {
        /// The index into [`PinModel::ram`](crate::PinModel::ram).
        address: u16,
        /// The byte or nibble.
        value: u8,
    },
    /// A RAM address that was known may have changed unseen. See [`Doubt`](crate::Doubt).
    #[non_exhaustive]
    Unknown {
        /// The index into [`PinModel::ram`](crate::PinModel::ram).
        address: u16,
    },
    /// Data arrived that went nowhere, or to an unknown address.
    Dropped(u8),
    /// The host read RAM.
    #[non_exhaustive]
    Read {
        /// Where the value came from. `None` for a dummy read or an unknown address.
        address: Option<u16>,
        /// What was on the bus.
        value: u8,
        /// What the model holds there, if it knows.
        expected: Option<u8>,
    },
    /// The host read a KS0108's status byte.
    Status(u8),
    /// The host read the keys. `None` if the answer had bits that the chip cannot set.
    Keys(Option<Keys>),
    /// A PWM register was written.
    Pwm(PwmChannel, PwmLevel),
    /// The reset line went low.
    Reset,
    /// The settings changed to these.
    Settings(Settings),
    /// The host read the keys of a panel with key codes, and the answer is not listed.
    #[non_exhaustive]
    UnlistedKeyCode {
        /// The answer, padded with zeros.
        bytes: [u8; 5],
        /// How many bytes were read.
        len: u8,
    },
}

/// A command of any family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Of the TM1628 family.
    Tm1628(glasswork::tm1628::Command),
    /// Of the TM1722 family.
    Tm1722(glasswork::tm1722::Command),
    /// Of the HT1621 family.
    Ht1621(glasswork::ht1621::Command),
    /// Of the KS0108 family.
    Ks0108(glasswork::ks0108::Command),
    /// One that must not be sent.
    Invalid(InvalidCommand),
    /// Of the TM1637 family.
    Tm1637(glasswork::tm1637::Command),
    /// Of the TM1640 family.
    Tm1640(glasswork::tm1640::Command),
    /// Of the TM1650 family.
    Tm1650(glasswork::tm1650::Command),
}

impl Command {
    /// Reports a decoded command, flagging an invalid one as test mode or as `undefined`.
    pub(crate) fn report<C: Copy>(
        (time, chip, code): (i64, u8, u8),
        decoded: Result<C, InvalidCommand>,
        family: fn(C) -> Self,
        undefined: Rule,
        out: &mut impl Observer,
    ) -> Option<C> {
        out.event(
            time,
            chip,
            Event::Command { code, command: decoded.map_or_else(Self::Invalid, family) },
        );
        decoded
            .inspect_err(|&why| {
                out.flag(
                    time,
                    if why == InvalidCommand::TestMode { Rule::TestMode } else { undefined },
                )
            })
            .ok()
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tm1628(command) => command.fmt(f),
            Self::Tm1722(command) => command.fmt(f),
            Self::Ht1621(command) => command.fmt(f),
            Self::Ks0108(command) => command.fmt(f),
            Self::Tm1637(command) => command.fmt(f),
            Self::Tm1640(command) => command.fmt(f),
            Self::Tm1650(command) => command.fmt(f),
            Self::Invalid(why) => why.fmt(f),
        }
    }
}

/// The settings of a chip of any family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Settings {
    /// Of the TM1628 family.
    Tm1628(tm1628::Settings),
    /// Of the TM1722 family.
    Tm1722(tm1722::Settings),
    /// Of the HT1621 family.
    Ht1621(ht1621::Settings),
    /// Of the KS0108 family.
    Ks0108(ks0108::Settings),
    /// Of the TM1637 family.
    Tm1637(tm1637::Settings),
    /// Of the TM1640 family.
    Tm1640(tm1640::Settings),
    /// Of the TM1650 family.
    Tm1650(tm1650::Settings),
}

impl Settings {
    /// Whether the display shows its RAM, if that is known.
    pub fn display_on(&self) -> Option<bool> {
        match self {
            Self::Tm1628(settings) => settings.display_on,
            Self::Tm1722(settings) => settings.display_on,
            Self::Ht1621(settings) => settings.display_on(),
            Self::Ks0108(settings) => settings.display_on,
            Self::Tm1637(settings) | Self::Tm1640(settings) => settings.display_on,
            Self::Tm1650(settings) => settings.display_on,
        }
    }

    /// Reports these settings if they differ from `before`, and flags a display that has come on while
    /// `all_written` is false.
    pub(crate) fn report(
        self,
        (time, chip): (i64, u8),
        before: Self,
        all_written: impl FnOnce() -> bool,
        out: &mut impl Observer,
    ) {
        if self != before {
            out.event(time, chip, Event::Settings(self));
            if self.display_on() == Some(true)
                && before.display_on() != Some(true)
                && !all_written()
            {
                out.flag(time, Rule::UnwrittenRam);
            }
        }
    }
}

//! The named parts of a panel: icons, bars and keys.

use super::wire::{self, Slots, Wire};
use super::{Bits, Error, Place, Rams};
use crate::keys::Key;

/// A symbol that is lit or dark.
///
/// ```
/// use glasswork::{Ram, panel::Icon, panels::SONOFF_ELITE};
///
/// // Found at compile time: a wrong name is a compile error, and no name takes up flash.
/// const CELSIUS: Icon = SONOFF_ELITE.icon("celsius").unwrap();
///
/// let mut ram = Ram::CLEAR;
/// CELSIUS.set(&mut ram, true).unwrap();
/// assert_eq!(CELSIUS.read(&ram), Some(true));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Icon<'a> {
    name: &'a str,
    pub(super) wires: &'a [Wire],
}

impl<'a> Icon<'a> {
    /// An icon that these bits light together.
    ///
    /// # Panics
    /// If `wires` starts a digit or row, or has a stray [`Wire::AND`].
    pub const fn new(name: &'a str, wires: &'a [Wire]) -> Self {
        assert!(wire::check_group(wires).1.is_empty(), "an icon holds only bits");
        Self { name, wires }
    }

    /// Its name.
    pub const fn name(&self) -> &'a str {
        self.name
    }

    /// Its bits.
    pub fn places(&self) -> impl Iterator<Item = Place> + use<'a> {
        Slots::new(self.wires).map(|(_, place)| place)
    }

    /// Lights or clears it.
    ///
    /// # Errors
    /// [`Error::MissingModule`].
    #[inline(always)]
    pub fn set<R: Rams + ?Sized>(&self, rams: &mut R, lit: bool) -> Result<(), Error> {
        light_steps_below(self.wires, rams, if lit { u16::MAX } else { 0 })
    }

    /// Whether any of its bits is lit; `None` if that is unknown.
    pub fn read<B: Bits + ?Sized>(&self, bits: &B) -> Option<bool> {
        any_lit(self.places(), bits)
    }
}

/// A bar graph, whose steps light from the first on.
#[derive(Clone, Copy, Debug)]
pub struct Bar<'a> {
    name: &'a str,
    pub(super) wires: &'a [Wire],
    steps: u8,
}

impl<'a> Bar<'a> {
    /// A bar with a step for each bit, lowest first. [`Wire::AND`] gives a step several bits. A step
    /// may be an icon as well.
    ///
    /// # Panics
    /// If `wires` starts a digit or row, has a stray [`Wire::AND`], or has over 255 steps.
    pub const fn new(name: &'a str, wires: &'a [Wire]) -> Self {
        let (steps, rest) = wire::check_group(wires);
        assert!(rest.is_empty() && steps <= 255, "a bar holds only bits, in at most 255 steps");
        Self { name, wires, steps: steps as u8 }
    }

    /// Its name.
    pub const fn name(&self) -> &'a str {
        self.name
    }

    /// How many steps it has, which is its highest level.
    pub const fn steps(&self) -> u8 {
        self.steps
    }

    /// The bits of step `step`, from 0.
    pub fn places(&self, step: u8) -> impl Iterator<Item = Place> + use<'a> {
        Slots::new(self.wires).filter(move |&(slot, _)| slot == step).map(|(_, place)| place)
    }

    /// Lights the first `level` steps and clears the rest.
    ///
    /// # Errors
    /// [`Error::DoesNotFit`] above [`steps`](Self::steps), and [`Error::MissingModule`].
    #[inline(always)]
    pub fn set<R: Rams + ?Sized>(&self, rams: &mut R, level: u8) -> Result<(), Error> {
        if level > self.steps {
            return Err(Error::DoesNotFit);
        }
        light_steps_below(self.wires, rams, level.into())
    }

    /// Its level. `None` if a step is unknown, or is lit above a dark one.
    pub fn read<B: Bits + ?Sized>(&self, bits: &B) -> Option<u8> {
        (0..self.steps).try_fold(0, |level, step| match any_lit(self.places(step), bits)? {
            true if level == step => Some(level + 1),
            true => None,
            false => Some(level),
        })
    }
}

fn light_steps_below<R: Rams + ?Sized>(
    wires: &[Wire],
    rams: &mut R,
    level: u16,
) -> Result<(), Error> {
    rams.edit(|rams| {
        Slots::new(wires).try_for_each(|(slot, place)| place.set(rams, u16::from(slot) < level))
    })
}

fn any_lit<B: Bits + ?Sized>(places: impl Iterator<Item = Place>, bits: &B) -> Option<bool> {
    let mut dark = Some(false);
    for place in places {
        match bits.lit(place) {
            Some(true) => return Some(true),
            Some(false) => {}
            None => dark = None,
        }
    }
    dark
}

/// A key with the name that is printed beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NamedKey<'a> {
    name: &'a str,
    chip: u8,
    key: Key,
}

impl<'a> NamedKey<'a> {
    /// `key` of the chip numbered `chip`, from 0.
    pub const fn new(name: &'a str, chip: u8, key: Key) -> Self {
        Self { name, chip, key }
    }

    /// Its name.
    pub const fn name(&self) -> &'a str {
        self.name
    }

    /// Which chip scans it, from 0.
    pub const fn module(&self) -> u8 {
        self.chip
    }

    /// Its place in that chip's key read.
    pub const fn key(&self) -> Key {
        self.key
    }
}

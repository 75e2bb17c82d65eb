//! The RAM of one chip or of several, to draw on and to read from.

use super::{Error, MAX_CHIPS};
use crate::{Bit, Ram};

/// One bit in one chip of a panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Place {
    chip: u8,
    bit: Bit,
}

impl Place {
    /// `bit` of the chip numbered `chip`, from 0.
    pub const fn new(chip: u8, bit: Bit) -> Self {
        Self { chip, bit }
    }

    /// Which chip, from 0.
    pub const fn module(self) -> u8 {
        self.chip
    }

    /// Which bit of its RAM.
    pub const fn bit(self) -> Bit {
        self.bit
    }

    pub(super) fn set(self, rams: &mut [Ram], lit: bool) -> Result<(), Error> {
        rams.get_mut(usize::from(self.chip)).ok_or(Error::MissingModule)?.set(self.bit, lit);
        Ok(())
    }
}

impl From<Bit> for Place {
    fn from(bit: Bit) -> Self {
        Self::new(0, bit)
    }
}

/// What a panel draws on: a [`Ram`], or an array or slice of `Ram` or `&mut Ram`, one for each chip.
///
/// ```
/// # use glasswork::{Ram, panels::LED_AND_KEY as PANEL};
/// # let (mut left, mut right) = (Ram::CLEAR, Ram::CLEAR);
/// PANEL.show(&mut [&mut left, &mut right], "HELLO").unwrap();
/// ```
pub trait Rams: Edit {}

impl<T: Edit + ?Sized> Rams for T {}

mod sealed {
    use super::{Error, Ram};

    pub trait Edit {
        fn first_module(&mut self) -> Option<&mut Ram>;

        /// Runs `draw` on a copy, which is kept only if it succeeds.
        fn edit(&mut self, draw: impl FnOnce(&mut [Ram]) -> Result<(), Error>)
        -> Result<(), Error>;
    }
}
use sealed::Edit;

impl Edit for Ram {
    #[inline(always)]
    fn first_module(&mut self) -> Option<&mut Ram> {
        Some(self)
    }

    #[inline(always)]
    fn edit(&mut self, draw: impl FnOnce(&mut [Ram]) -> Result<(), Error>) -> Result<(), Error> {
        let mut copy = [*self];
        draw(&mut copy)?;
        [*self] = copy;
        Ok(())
    }
}

impl<T: core::borrow::BorrowMut<Ram>> Edit for [T] {
    #[inline(always)]
    fn first_module(&mut self) -> Option<&mut Ram> {
        self.first_mut().map(T::borrow_mut)
    }

    #[inline(always)]
    fn edit(&mut self, draw: impl FnOnce(&mut [Ram]) -> Result<(), Error>) -> Result<(), Error> {
        let mut copies = [Ram::CLEAR; MAX_CHIPS];
        let copies = &mut copies[..self.len().min(MAX_CHIPS)];
        copies.iter_mut().zip(&*self).for_each(|(copy, ram)| *copy = *ram.borrow());
        draw(copies)?;
        self.iter_mut().zip(copies).for_each(|(ram, copy)| *ram.borrow_mut() = *copy);
        Ok(())
    }
}

impl<T: core::borrow::BorrowMut<Ram>, const N: usize> Edit for [T; N] {
    #[inline(always)]
    fn first_module(&mut self) -> Option<&mut Ram> {
        self.as_mut_slice().first_module()
    }

    #[inline(always)]
    fn edit(&mut self, draw: impl FnOnce(&mut [Ram]) -> Result<(), Error>) -> Result<(), Error> {
        let mut copies = self.each_ref().map(|ram| *ram.borrow());
        draw(&mut copies)?;
        self.iter_mut().zip(&copies).for_each(|(ram, copy)| *ram.borrow_mut() = *copy);
        Ok(())
    }
}

/// What a panel reads from: a [`Ram`], an array or slice of them, or a closure for a sniffer that
/// has not seen every bit written.
pub trait Bits {
    /// Whether the bit at `place` is lit; `None` if that is unknown.
    fn lit(&self, place: Place) -> Option<bool>;
}

impl Bits for Ram {
    fn lit(&self, place: Place) -> Option<bool> {
        core::slice::from_ref(self).lit(place)
    }
}

impl Bits for [Ram] {
    fn lit(&self, place: Place) -> Option<bool> {
        self.get(usize::from(place.chip)).map(|ram| ram.get(place.bit))
    }
}

impl<const N: usize> Bits for [Ram; N] {
    fn lit(&self, place: Place) -> Option<bool> {
        self.as_slice().lit(place)
    }
}

impl<F: Fn(Place) -> Option<bool>> Bits for F {
    fn lit(&self, place: Place) -> Option<bool> {
        self(place)
    }
}

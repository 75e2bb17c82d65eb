//! What a model forgets when the levels that it is given cannot be believed.

use crate::{Event, Observer};

/// How many clocks a frame under [`Doubt::Clock`] may have lost or gained. It is less than a nibble, so
/// such a frame reaches at most one address more than it seems to.
pub(crate) const MISCOUNT: u32 = 3;

/// Why some [`Levels`](crate::Levels) cannot be taken as they are, from the mildest reason to the
/// gravest. A model makes whatever they may have changed unknown, until it is written again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Doubt {
    /// The data lines may be wrong, so a bit or byte that is latched now is unknown.
    Data = 1,
    /// From here to the end of a serial frame, up to three clocks may be missing or false. On a
    /// parallel bus, cycles may be missing or false while the lines stand like this.
    Clock,
    /// Anything may have been sent to the chips that are selected.
    Frame,
    /// Anything may have happened to every chip: samples are missing, or the power is off. No rule is
    /// checked meanwhile, and a frame that is under way when this ends is passed over.
    Bus,
}

/// What a serial frame has cost, once it is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FrameLoss {
    Nothing,
    /// The field after its last may have been complete.
    NextField,
    /// It was some command.
    Settings,
    Everything,
}

/// The doubt about the serial frame that is under way.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FrameDoubt {
    doubt: Option<Doubt>,
    /// Its command or address is unknown, so the rest means nothing.
    unreadable: bool,
}

impl FrameDoubt {
    pub(crate) fn raise(&mut self, doubt: Doubt) {
        self.doubt = self.doubt.max(Some(doubt));
        self.unreadable |= doubt >= Doubt::Frame;
    }

    #[inline]
    pub(crate) fn is_unreadable(self) -> bool {
        self.unreadable
    }

    /// Whether the command or address that has just ended is known.
    #[inline]
    pub(crate) fn believes_header(&mut self) -> bool {
        self.unreadable |= self.doubt.is_some();
        !self.unreadable
    }

    /// `value`, if the field that has just ended with it is known.
    #[inline]
    pub(crate) fn if_certain<T>(&mut self, value: T) -> Option<T> {
        let doubt = self.doubt;
        self.doubt = doubt.filter(|&doubt| doubt > Doubt::Data);
        doubt.is_none().then_some(value)
    }

    /// Ends a frame of `clocks`, on a chip that writes nothing in fewer than `shortest_write`.
    #[inline]
    pub(crate) fn end(&mut self, clocks: u32, in_header: bool, shortest_write: u32) -> FrameLoss {
        let Self { doubt, unreadable } = core::mem::take(self);
        let may_write = |missing: u32| clocks.saturating_add(missing) >= shortest_write;
        match (doubt, unreadable || in_header) {
            (None, _) | (Some(Doubt::Data), false) => FrameLoss::Nothing,
            (Some(Doubt::Clock), false) => FrameLoss::NextField,
            (Some(Doubt::Data), true) if !may_write(0) => FrameLoss::Settings,
            (Some(Doubt::Clock), true) if !may_write(MISCOUNT) => FrameLoss::Settings,
            _ => FrameLoss::Everything,
        }
    }
}

/// Makes the cells of `ram` at `addresses` unknown, as far as it has them.
#[cold]
pub(crate) fn forget(
    (time, chip): (i64, u8),
    ram: &mut [Option<u8>],
    addresses: impl IntoIterator<Item = u16>,
    out: &mut impl Observer,
) {
    for address in addresses {
        if ram.get_mut(usize::from(address)).and_then(Option::take).is_some() {
            out.event(time, chip, Event::Unknown { address });
        }
    }
}

//! What the hints and the channels' names tell, before any traffic is read.

use glasswork_capture::Channel;
use glasswork_model::Pin;

use crate::Hardware;
use crate::bus::advice::Advice;
use crate::bus::error::Error;
use crate::bus::hints::Hints;
use crate::bus::known::Known;
use crate::bus::lines::mask_of;
use crate::bus::names::Firmness;
use crate::bus::pinout::Pinout;

/// Channels that a capture can give at once.
pub(super) const SELECTED: usize = 64;

#[derive(Clone)]
pub(super) struct Search<'a> {
    pub(super) hints: &'a Hints,
    /// For each possible family, the pins that were given or named.
    pub(super) named: Vec<Known>,
    /// The same without the names, which may mislead.
    pub(super) given: Vec<Known>,
    /// The channels that were given as inverted.
    inverted: Vec<usize>,
    /// How many channels there are.
    channels: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(hints: &'a Hints, channels: &[Channel]) -> Result<Self, Error> {
        let (pins, possible) = hints.resolve(channels)?;
        let given: Vec<_> = possible.iter().map(|&widest| Known::given(widest, &pins)).collect();
        let named = given.iter().map(|known| known.clone().with_names(channels)).collect();
        let inverted = pins.iter().filter_map(|pin| pin.channel.filter(|_| pin.is_inverted));
        Ok(Self { hints, named, given, inverted: inverted.collect(), channels: channels.len() })
    }

    /// The same, with each channel known by its place in `selection`.
    pub(super) fn within(&self, selection: &[usize]) -> Self {
        let within = |all: &[Known]| all.iter().map(|known| known.within(selection)).collect();
        let inverted = (0..selection.len()).filter(|&at| self.inverted.contains(&selection[at]));
        let (named, given) = (within(&self.named), within(&self.given));
        Self { named, given, inverted: inverted.collect(), ..*self }
    }

    /// The inverted lines, once the search is [`within`](Self::within) a selection.
    pub(super) fn inverted(&self) -> u64 {
        mask_of(self.inverted.iter().copied().filter(|&line| line < SELECTED))
    }

    /// The pinout, if the chip is known and the names and hints give every pin that it needs.
    pub(super) fn by_name(&self) -> Option<Pinout> {
        let (chip, known) = (self.hints.chip()?, self.named.first()?);
        let counted =
            (!chip.is_graphic()).then(|| Hardware::new(chip).with_modules(known.selects()));
        let pinout = known.pinout(self.hints.hardware.or(counted)?)?;
        Some(Pinout { inverted: self.inverted(), ..pinout })
    }

    /// The same, if no other channel can have a better claim.
    pub(super) fn settled(&self) -> Option<Pinout> {
        let (known, pinout) = (self.named.first()?, self.by_name()?);
        let may_read = known.widest.is_parallel() && !known.is_settled(Pin::Rw);
        let doubtful = may_read || !known.is_as_firm_as(Firmness::Usual);
        (!doubtful || pinout.pins.len() == self.channels).then_some(pinout)
    }

    /// The known channels and as many of `others` as there is room for, in the file's order.
    pub(super) fn with_known(&self, others: &[usize]) -> Vec<usize> {
        let mut selection = Vec::new();
        for channel in self.named.iter().flat_map(Known::channels).chain(others.iter().copied()) {
            if selection.len() < SELECTED && !selection.contains(&channel) {
                selection.push(channel);
            }
        }
        selection.sort_unstable();
        selection
    }

    /// The advice to name the bus.
    pub(super) fn naming(&self) -> Advice {
        let Some(known) = self.hints.chip().and(self.named.first()) else {
            return Advice::NameBus(Vec::new());
        };
        let hardware = self.hints.hardware.unwrap_or(Hardware::new(known.widest.chip()));
        let mut open = hardware.pins();
        open.retain(|&pin| !hardware.is_optional(pin) && !known.is_settled(pin));
        Advice::NameBus(if open.is_empty() { vec![hardware.clock()] } else { open })
    }
}

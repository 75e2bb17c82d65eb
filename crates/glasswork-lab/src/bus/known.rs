//! The pins that are settled before any traffic is read.

use glasswork_capture::Channel;
use glasswork_model::Pin;

use super::hints::Given;
use super::names::{self, Firmness, Role};
use super::pinout::Pinout;
use crate::{Family, Hardware};

/// The channels of some pins, supposing that the bus is of one family.
#[derive(Clone, Debug)]
pub(super) struct Known {
    /// Has every pin that the bus could have.
    pub(super) widest: Hardware,
    pins: Vec<(Pin, Option<usize>, Firmness)>,
}

impl Known {
    /// From `--pins` alone.
    pub(super) fn given(widest: Hardware, given: &[Given]) -> Self {
        let pins = given.iter().map(|given| (given.pin, given.channel, Firmness::Own)).collect();
        Self { widest, pins }
    }

    /// The same, with the roles that are still open filled from the channels' names.
    pub(super) fn with_names(mut self, channels: &[Channel]) -> Self {
        let family = self.family();
        let mut named: Vec<_> = (channels.iter().enumerate())
            .filter_map(|(n, channel)| names::role(channel.name(), family).map(|(r, f)| (f, r, n)))
            .collect();
        // Whoever picks one of several named strobes wants that chip alone.
        let picked = self.widest.graphic().is_none()
            && named.iter().any(|&(_, role, n)| matches!(role, Role::Select(_)) && self.uses(n));
        let probes_are_taken = named.iter().any(|&(f, _, n)| f == Firmness::Probe && self.uses(n));
        named.retain(|&(_, _, n)| !self.uses(n));
        named.sort_by_key(|&(firmness, ..)| firmness);

        self.fill(&named, Firmness::Part);
        let has_more_probes = channels.iter().any(|c| c.name().eq_ignore_ascii_case("D8"));
        if self.channel(Pin::E).is_some() && !probes_are_taken && !has_more_probes {
            let lines = named.iter().filter(|(firmness, ..)| *firmness == Firmness::Probe);
            if lines.count() == Pin::DB.len() {
                self.fill(&named, Firmness::Probe);
            }
        }
        if !picked && !self.lacks_select() {
            self.fill_selects(&named);
        }
        self
    }

    /// A role goes to its firmest name. Between equally firm names the traffic has to decide.
    fn fill(&mut self, named: &[(Firmness, Role, usize)], weakest: Firmness) {
        for pin in self.widest.pins() {
            let mut rivals = named.iter().filter(|&&(f, r, _)| r == Role::Pin(pin) && f <= weakest);
            if let Some(&(firmness, _, channel)) = rivals.next()
                && rivals.next().is_none_or(|rival| rival.0 > firmness)
                && !self.is_settled(pin)
                // A stray reset or R/W line would blank or garble every screen.
                && (!self.widest.is_optional(pin) || firmness <= self.weakest(named))
            {
                self.pins.push((pin, Some(channel), firmness));
            }
        }
    }

    /// How loose a name may be, going by how the clock is named.
    fn weakest(&self, named: &[(Firmness, Role, usize)]) -> Firmness {
        let clock = named.iter().find(|(_, role, _)| *role == Role::Pin(self.widest.clock()));
        clock.map_or(Firmness::Part, |&(firmness, ..)| firmness.max(Firmness::Usual))
    }

    fn fill_selects(&mut self, named: &[(Firmness, Role, usize)]) {
        let mut selects: Vec<_> = (named.iter())
            .filter_map(|&(firmness, role, channel)| match role {
                Role::Select(number) => Some((firmness, number, channel)),
                Role::Pin(_) => None,
            })
            .collect();
        let Some(&(firmest, ..)) = selects.first() else { return };
        if firmest > self.weakest(named) {
            return;
        }
        selects.retain(|&(firmness, ..)| firmness == firmest);
        selects.sort_unstable();
        if selects.windows(2).any(|pair| pair[0].1 == pair[1].1) {
            return;
        }
        // Lines are numbered from 1, from 0 or from A. A lone CS2 is the second of something.
        let first = match selects[0].1 {
            10.. => 10,
            0 => 0,
            _ => 1,
        };
        for (firmness, number, channel) in selects {
            let pin = self.widest.selects().get(usize::from(number - first));
            if let Some(&pin) = pin.filter(|&&pin| !self.is_settled(pin)) {
                self.pins.push((pin, Some(channel), firmness));
            }
        }
    }

    pub(super) fn family(&self) -> Family {
        self.widest.chip().family()
    }

    pub(super) fn channel(&self, pin: Pin) -> Option<usize> {
        self.pins.iter().find(|known| known.0 == pin)?.1
    }

    /// Whether `pin` has a channel, or is said to have none.
    pub(super) fn is_settled(&self, pin: Pin) -> bool {
        self.pins.iter().any(|known| known.0 == pin)
    }

    /// Whether a serial bus is said to have been recorded without its select.
    pub(super) fn lacks_select(&self) -> bool {
        let lacks = |&pin: &Pin| self.is_settled(pin) && self.channel(pin).is_none();
        self.widest.graphic().is_none() && self.widest.selects().first().is_some_and(lacks)
    }

    /// The same on a serial bus whose select was not recorded, if that is still open.
    pub(super) fn without_select(&self) -> Option<Self> {
        let &select = self.widest.selects().first().filter(|_| !self.widest.is_parallel())?;
        let pins = [&self.pins[..], &[(select, None, Firmness::Own)]].concat();
        (!self.is_settled(select)).then_some(Self { widest: self.widest, pins })
    }

    pub(super) fn channels(&self) -> impl Iterator<Item = usize> + '_ {
        self.pins.iter().filter_map(|known| known.1)
    }

    fn uses(&self, channel: usize) -> bool {
        self.channels().any(|used| used == channel)
    }

    /// Whether no pin rests on a name looser than `firmness`.
    pub(super) fn is_as_firm_as(&self, firmness: Firmness) -> bool {
        self.pins.iter().all(|known| known.2 <= firmness || known.2 == Firmness::Probe)
    }

    /// How many select lines there are at least.
    pub(super) fn selects(&self) -> usize {
        let last = self.widest.selects().iter().rposition(|&pin| self.channel(pin).is_some());
        last.map_or(0, |last| last + 1)
    }

    /// The pinout of `hardware`, if every pin that it needs is known.
    pub(super) fn pinout(&self, hardware: Hardware) -> Option<Pinout> {
        let mut pins = Vec::new();
        for pin in hardware.pins() {
            match self.channel(pin) {
                Some(channel) => pins.push((pin, channel)),
                None if hardware.is_optional(pin)
                    || self.lacks_select() && hardware.selects() == [pin] => {}
                None => return None,
            }
        }
        Some(Pinout::new(hardware, pins))
    }

    /// The same pins, by their places in `selection`, which must hold them.
    pub(super) fn within(&self, selection: &[usize]) -> Self {
        let place = |channel| selection.iter().position(|&selected| selected == channel);
        let pins = self.pins.iter().map(|&(pin, channel, f)| (pin, channel.and_then(place), f));
        Self { widest: self.widest, pins: pins.collect() }
    }
}

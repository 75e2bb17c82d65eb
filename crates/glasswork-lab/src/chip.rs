//! Any supported chip, chosen at run time.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use glasswork::keys::{Key, Keys};

use crate::family::{Cell, Facts};
use crate::panel::suggest;
use crate::{Chip, Family, Likeness};

impl Family {
    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        self.namesake().name()
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that is no supported chip's.
#[derive(Clone, Debug, thiserror::Error)]
#[error("unknown chip {name:?}; {}", suggest(name, Chip::names()))]
pub struct UnknownChip {
    name: String,
}

impl Chip {
    /// The chip with this part number, in any letter case. A clone's gives the chip that it is
    /// [taken to match](Likeness).
    pub fn named(name: &str) -> Result<Self, UnknownChip> {
        let find = |name: &str| Self::all().find(|chip| chip.name().eq_ignore_ascii_case(name));
        find(name.trim())
            .or_else(|| find(Likeness::of(name)?.matches()))
            .ok_or(UnknownChip { name: name.into() })
    }

    /// Every name that [`named`](Self::named) takes, the clones' last.
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        let is_clone = |name: &&str| Self::all().all(|chip| chip.name() != *name);
        Self::all().map(Self::name).chain(Likeness::all().map(Likeness::name).filter(is_clone))
    }

    pub(crate) fn facts(self) -> &'static Facts {
        self.member().facts()
    }

    /// What it drives and what else it can do, in a few words.
    pub fn description(self) -> String {
        self.member().description()
    }

    /// Whether it drives pixels rather than segments.
    pub fn is_graphic(self) -> bool {
        self.facts().cell == Cell::EightPixels
    }

    /// How many addresses its display RAM has.
    pub fn addresses(self) -> usize {
        self.member().addresses()
    }

    /// How many bits an address holds.
    pub fn bits_per_address(self) -> u8 {
        match self.facts().cell {
            Cell::EightSegments | Cell::EightPixels => 8,
            Cell::FourSegments => 4,
        }
    }

    /// How many grids it scans until it is told otherwise, if a panel can state them.
    pub fn power_on_grids(self) -> Option<u8> {
        self.member().grids().map(|grids| grids.at_power_on)
    }

    /// The numbers of grids that it can scan, fewest first. None, if it has no grids.
    pub fn grid_choices(self) -> Vec<u8> {
        self.member().grids().map_or(Vec::new(), |grids| grids.choices)
    }

    /// The keys that it scans.
    pub fn keys(self) -> Keys {
        self.member().keys()
    }

    /// Whether it scans any keys.
    pub fn has_keys(self) -> bool {
        !self.keys().is_empty()
    }

    /// How long a change of its keys takes at most to show in a read, at the nominal rate of its scan.
    pub fn key_delay(self) -> Duration {
        Duration::from_millis(self.facts().key_scan.map_or(0, |scan| scan.longest_ms.into()))
    }

    /// Whether it scans its keys only while the display is on.
    pub fn keys_need_display(self) -> bool {
        self.facts().key_scan.is_some_and(|scan| scan.needs_display)
    }

    /// The two pins that a key joins, as in `K2/KS4`.
    pub fn key_pins(self, key: Key) -> Option<String> {
        let [(input, n), (scan, m)] = self.member().key_pins(key)?;
        Some(format!("{input}{n}/{scan}{m}"))
    }

    /// Where a key lies, as in `K2/KS4 (byte 1, bit 4)`. Bytes count from 0.
    pub fn key_position(self, key: Key) -> String {
        let position = format!("byte {}, bit {}", key.byte(), key.bit());
        self.key_pins(key).map(|pins| format!("{pins} ({position})")).unwrap_or(position)
    }

    /// How many of it can share a bus.
    pub(crate) fn most_on_a_bus(self) -> usize {
        self.facts().selects.len().max(1)
    }

    /// Whether a panel for it may state `setting`.
    pub(crate) fn has_setting(self, setting: &str) -> bool {
        self.facts().settings.contains(&setting)
    }
}

impl FromStr for Chip {
    type Err = UnknownChip;

    fn from_str(name: &str) -> Result<Self, UnknownChip> {
        Self::named(name)
    }
}

impl fmt::Display for Chip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

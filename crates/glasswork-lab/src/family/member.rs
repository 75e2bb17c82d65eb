//! The questions that every family answers.

use glasswork::Ram;
use glasswork::ht1621::Commons;
use glasswork::keys::{Key, Keys};
use glasswork::tm1722::WorkMode;
use glasswork_model::{Event, Pin, Settings, Setup, Waveforms};

use super::{Chip, Models};
use crate::clean::Lines;
use crate::drive::{self, Connection, Driver};
use crate::evidence::Dialect;
use crate::panel::{Builder, Panel};
use crate::picture::look::Look;
use crate::{ChipState, Hardware, Likeness};

/// A chip as a member of its family. Each family implements it for its `Spec`.
///
/// No method has a default, so a new family compiles only once it has answered all of them.
/// A [`Hardware`], [`ChipState`], [`Models`] or [`Panel`] that is passed in is of this very chip.
pub(crate) trait Member {
    /// What holds for the whole family.
    fn facts(&self) -> &'static Facts;

    /// What it drives and what else it can do, in a few words.
    fn description(&self) -> String;

    // The bus.

    /// The kind of its bus, with these select lines.
    fn lines(&self, selects: &'static [Pin]) -> Lines;

    /// Every line of the bus with these select lines, in the order of a recording.
    fn pins(&self, selects: &[Pin]) -> Vec<Pin>;

    /// Whether it has /IRQ, which is no line of its bus.
    fn has_irq(&self) -> bool;

    /// The bus's lines as the driver sets them together. Those that make a chip deaf come first.
    fn pin_groups(&self, selects: &[Pin]) -> Vec<Vec<Pin>>;

    /// What tells its traffic from that of other chips.
    fn evidence(&self) -> Evidence;

    // RAM and settings.

    /// How many addresses its display RAM has.
    fn addresses(&self) -> usize;

    /// The bits that reach a segment pin in the chip's present mode.
    fn visible(&self, state: &ChipState) -> Ram;

    /// A graphic chip's pixel at `column` and glass row `row`.
    fn pixel(&self, state: &ChipState, column: u8, row: u8) -> Option<bool>;

    /// How bright a lit segment is, in sixteenths. `None` if that is fixed or unknown.
    fn sixteenths(&self, state: &ChipState) -> Option<u8>;

    /// Its settings as a JSON object, without `display_on`.
    #[cfg(feature = "decode")]
    fn settings_json(&self, state: &ChipState) -> serde_json::Value;

    /// An address as the command log gives it.
    fn address_name(&self, address: u16) -> String;

    /// Its own words for an event in the command log, where the general ones do not do.
    fn event_name(&self, event: Event) -> Option<String>;

    // Keys.

    /// The keys that it scans.
    fn keys(&self) -> Keys;

    /// The two pins that `key` joins, as in `[("K", 2), ("KS", 4)]`: the input, then the scan line.
    fn key_pins(&self, key: Key) -> Option<[(&'static str, u8); 2]>;

    // Panels.

    /// The numbers of grids that a panel can choose from.
    fn grids(&self) -> Option<Grids>;

    /// Why a bit of its RAM reaches no pin in `mode`, if so.
    fn why_unwired(&self, mode: Mode, address: u8, bit: u8) -> Option<String>;

    /// The bits of each digit of [`Panel::plain`], as indexes into [`Ram`], from a to the point.
    /// `grids` is one of its [choices](Self::grids), if the user has chosen.
    fn plain_digits(&self, grids: Option<u8>) -> Vec<Vec<u8>>;

    /// States in `panel` those of the settings `seen` in a capture that belong to the glass.
    fn state_settings(&self, panel: Builder, seen: Settings) -> Builder;

    // Model and driver.

    /// The models of `hardware`.
    fn models(&'static self, hardware: Hardware, setup: Setup) -> Models;

    /// Holds down `keys` on chip number `chip`, if there is one and it has keys.
    fn set_keys(&self, models: &mut Models, time: i64, chip: usize, keys: Keys);

    /// The pins that face the glass. `mirrored` is for a graphic chip whose columns run right to left.
    fn outputs(&'static self, state: &ChipState, mirrored: bool) -> Box<dyn Waveforms + Send>;

    /// Its buzzer, if it has one.
    fn buzzer(&'static self, state: &ChipState) -> Option<Buzzer>;

    /// Drivers with the panel's settings, from the left.
    fn drivers(&self, panel: &Panel, to: &Connection)
    -> Result<Vec<Box<dyn Driver>>, drive::Error>;
}

/// What all chips of a family have in common.
#[derive(Debug)]
pub(crate) struct Facts {
    /// Every select line that its bus can have, from the left. A bus without any has one chip.
    pub(crate) selects: &'static [Pin],
    /// Its other single lines.
    pub(crate) roles: &'static [Role],
    pub(crate) cell: Cell,
    pub(crate) look: &'static Look,
    /// The settings that its panel files may state.
    pub(crate) settings: &'static [&'static str],
    /// The name and the text of each built-in panel. See [`panel_files`].
    pub(crate) panels: &'static [(&'static str, &'static str)],
    /// Its clones, and its members whose own datasheets were not seen.
    pub(crate) likenesses: &'static [Likeness],
    pub(crate) key_scan: Option<KeyScan>,
    /// What to check on this kind of display when nothing lights.
    pub(crate) if_dark: &'static str,
}

/// How a family's keys reach a read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct KeyScan {
    /// How long that takes at most, at the nominal rate.
    pub(crate) longest_ms: u8,
    /// Whether the display must be on.
    pub(crate) needs_display: bool,
}

/// One line of a bus.
#[derive(Debug)]
pub(crate) struct Role {
    pub(crate) pin: Pin,
    /// What people call its channel, in capitals and without punctuation.
    pub(crate) names: &'static [&'static str],
    /// Whether a board may tie it to its idle level.
    pub(crate) is_optional: bool,
    /// Whether its name may carry a mark for that, as `NWR` and `RSTB` do.
    pub(crate) is_active_low: bool,
}

/// What one address of RAM holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell {
    EightSegments,
    FourSegments,
    EightPixels,
}

/// What detection needs of a chip.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evidence {
    /// What its family's hosts send.
    pub(crate) dialect: &'static Dialect,
    /// The chip of its family that takes the most traffic without complaint.
    pub(crate) most_tolerant: Chip,
    pub(crate) traits: Traits,
}

/// What tells a chip from its relatives, beyond what its model flags.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Traits {
    /// How many bytes a whole key read has.
    pub(crate) key_bytes: u32,
    /// The bits of a grid's word that reach a pin, if it has fewer than its relatives.
    pub(crate) only_segments: Option<u16>,
    /// Its place in a family whose timing limits can be put in order, the laxest first.
    pub(crate) strictness: Option<(u32, u32)>,
}

/// The numbers of grids that a chip can scan.
#[derive(Clone, Debug)]
pub(crate) struct Grids {
    /// Fewest first.
    pub(crate) choices: Vec<u8>,
    pub(crate) at_power_on: u8,
}

/// The settings of a panel that decide which bits reach a pin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mode {
    pub(crate) grids: u8,
    pub(crate) commons: Commons,
    pub(crate) work_mode: WorkMode,
}

/// What a buzzer is doing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Buzzer {
    /// `None` while it is silent.
    pub(crate) hz: Option<u32>,
    /// Whether it sounds at a pitch that was never seen to be set.
    pub(crate) is_assumed: bool,
}

/// [`Facts::panels`], from the files of these names in the crate's `panels` folder.
macro_rules! panel_files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../panels/", $name, ".toml")))),*]
    };
}
pub(super) use panel_files;

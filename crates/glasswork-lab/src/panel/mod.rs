//! Panels at run time: built in, read from a panel file, or put together by a [`Builder`].
//!
//! Drawing and reading go through the same code as a `const` [`glasswork::panel::Panel`] in firmware.
//!
//! ```
//! use glasswork_lab::panel::{Content, Panel};
//!
//! let panel = Panel::load("sonoff-elite")?;
//! let rams = panel.draw(&Content::number("999.94").icon("celsius"))?;
//! let reading = panel.read_rams(&rams);
//! assert_eq!((reading.text(), reading.value()), ("999.9\n    ", Some(999.9)));
//! assert_eq!(reading.icons(), ["celsius"]);
//! # Ok::<(), glasswork_lab::panel::Error>(())
//! ```

mod builder;
mod builtin;
mod c;
mod check;
mod comma;
mod draw;
mod error;
mod field;
mod file;
pub(crate) mod find_key;
mod key_codes;
mod matching;
mod notation;
mod parts;
mod quantity;
mod reading;
mod rust;
mod table;
mod turn;
mod undecided;

use std::sync::Arc;

pub use builder::Builder;
pub use draw::{Content, ScreenContent};
pub use error::Error;
pub(crate) use error::suggest;
pub use field::{Field, FieldReading};
#[cfg(feature = "decode")]
pub(crate) use field::{Font, Landmark, Sight};
use glasswork::Ram;
use glasswork::ht1621::{Bias, Commons};
use glasswork::keys::Key;
use glasswork::ks0108::Module;
pub use glasswork::panel::{DigitKind, Place, Stroke};
pub use glasswork::text::Align;
use glasswork::tm1628::Brightness;
use glasswork::tm1722::{Contrast, WorkMode};
pub(crate) use matching::assign;
pub use notation::place_name;
pub use parts::{Bar, Digit, Icon, NamedKey};
pub use quantity::{Quantity, QuantityReading, Unit};
pub use reading::{OwnedReading, Reading, RowReading};
pub(crate) use undecided::{OpenStroke, Undecided};

use crate::{Chip, Hardware, Likeness};
use builder::Located;
use turn::Turn;

/// [`Panel`], by a name that tells it from the `const` [`glasswork::panel::Panel`].
pub type RuntimePanel = Panel;

/// A segment or graphic display: its chip, settings and wiring. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Panel(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    /// As it was given, which for glass that is upside down is not as it is seen.
    source: Builder,
    /// With a guess for each undecided stroke, to draw with.
    table: table::Table,
    /// With one of `stand_ins` for each undecided stroke, to read with.
    stand_in_table: table::Table,
    stand_ins: Vec<Place>,
    rows: Vec<Vec<Digit>>,
    icons: Vec<Icon>,
    bars: Vec<Bar>,
    keys: Vec<NamedKey>,
}

impl Panel {
    /// Starts a panel for `chip`.
    pub fn builder(chip: Chip) -> Builder {
        Builder::new(chip)
    }

    /// A builder that holds this panel, to change it.
    pub fn to_builder(&self) -> Builder {
        self.0.source.clone()
    }

    /// `source` must have passed [`Builder::checked`].
    fn from_checked(source: Builder) -> Self {
        let (decided, undecided) = (Located::values(&source.rows), &source.undecided);
        let stand_ins = undecided.stand_ins(&decided);
        let with_stand_ins = undecided.wired(decided.clone(), stand_ins.iter().copied().map(Some));
        let stand_in_table = table::Table::new(&source, &with_stand_ins);
        let table = table::Table::new(&source, &undecided.wired(decided, undecided.guesses()));
        let rows =
            table.panel().rows().map(|row| row.digits().map(Digit::seen).collect()).collect();
        Self(Arc::new(Inner {
            rows,
            table,
            stand_in_table,
            stand_ins,
            icons: Located::values(&source.icons),
            bars: Located::values(&source.bars),
            keys: source.named_keys(),
            source,
        }))
    }

    /// The same panel on another chip of its family.
    ///
    /// A number of grids that the new chip lacks is worked out afresh, and keys that it cannot scan
    /// lose their names.
    ///
    /// # Errors
    /// If `chip` is of another family, or has no pin for one of the panel's bits.
    pub fn with_chip(&self, chip: Chip) -> Result<Self, Error> {
        let family = self.chip().family();
        if chip.family() != family {
            let choices = Chip::all().filter(|chip| chip.family() == family).map(Chip::name);
            return Err(Error::new(format!(
                "panel {} needs a chip of the {family} family, which the {chip} is not; the choices are {}",
                self.name(),
                error::listed(choices)
            )));
        }
        let mut source = self.to_builder();
        (source.chip, source.likeness) = (chip, Likeness::of(chip.name()));
        source.key_codes.retain(|_| chip.has_keys() && chip.has_setting("key_codes"));
        source.grids.take_if(|grids| !chip.grid_choices().contains(&grids.value));
        source.keys.retain(|named| chip.keys().contains(named.value.key));
        source.build().map_err(|error| {
            Error::new(format!("panel {} does not work on the {chip}: {error}", self.name()))
        })
    }

    /// Its name: a built-in one, the one in its file, or else the file's own.
    pub fn name(&self) -> &str {
        &self.0.source.name
    }

    /// One line about it, which may be empty.
    pub fn description(&self) -> &str {
        &self.0.source.description
    }

    /// The kind of chip that it has.
    pub fn chip(&self) -> Chip {
        self.0.source.chip
    }

    /// What its chip is taken to match, if that is a clone or has no datasheet behind it.
    pub fn likeness(&self) -> Option<Likeness> {
        self.0.source.likeness
    }

    /// How many segment chips it spans, 1 to 8. A graphic panel is one module.
    pub fn modules(&self) -> usize {
        self.0.source.chip_count().into()
    }

    /// Its select table, height and orientation, if it is a graphic panel.
    pub fn graphic(&self) -> Option<Module> {
        let module = self.0.source.module()?;
        let turn = Turn::of(module.orientation());
        let upside_down = Located::or(&self.0.source.upside_down, false);
        Some(
            module.with_orientation(
                if upside_down { turn.upside_down() } else { turn }.orientation(),
            ),
        )
    }

    /// Its chips and how they are selected.
    pub fn hardware(&self) -> Hardware {
        let hardware = Hardware::new(self.chip())
            .with_modules(self.modules())
            .with_key_codes(self.with_key_codes(|codes| codes.map(Into::into)));
        self.graphic().map_or(hardware, |module| hardware.with_graphic(module))
    }

    /// In the TM1628 family, the grids to scan: as stated, or the fewest that cover its bits.
    pub fn grids(&self) -> Option<u8> {
        self.0.source.grid_count()
    }

    /// The brightness, if the panel states one.
    pub fn brightness(&self) -> Option<Brightness> {
        self.0.source.brightness.as_ref().map(|stated| stated.value)
    }

    /// The contrast, if the panel states one.
    pub fn contrast(&self) -> Option<Contrast> {
        self.0.source.contrast.as_ref().map(|stated| stated.value)
    }

    /// On a segment LCD, the bias: as stated, or 1/3.
    pub fn bias(&self) -> Option<Bias> {
        self.chip().has_setting("bias").then(|| Located::or(&self.0.source.bias, Bias::Third))
    }

    /// In the HT1621 family, the commons: as stated, or four.
    pub fn commons(&self) -> Option<Commons> {
        self.chip().has_setting("commons").then(|| self.0.source.common_count())
    }

    /// In the TM1722 family, the work mode: as stated, or the one without PWM outputs.
    pub fn work_mode(&self) -> Option<WorkMode> {
        self.chip().has_setting("work_mode").then(|| self.0.source.pwm_mode())
    }

    /// The bits that the panel uses in the chip numbered `chip`, from 0.
    pub fn wired(&self, chip: usize) -> Ram {
        let mut ram = Ram::CLEAR;
        self.places()
            .filter(|place| usize::from(place.module()) == chip)
            .for_each(|place| ram.set(place.bit(), true));
        ram
    }

    fn places(&self) -> impl Iterator<Item = Place> {
        parts::places(self.rows().iter().flatten(), self.icons(), self.bars())
    }

    /// The digits as the viewer sees them: rows from the top, digits from the left, strokes upright.
    /// An [undecided](Self::has_undecided) stroke holds a guess, or is left out if the glass may lack it.
    pub fn rows(&self) -> &[Vec<Digit>] {
        &self.0.rows
    }

    /// Whether [`map`](crate::map) left anything open. A screen that depends on it reads `?`, and
    /// cannot be drawn.
    pub fn has_undecided(&self) -> bool {
        !self.undecided().is_empty()
    }

    /// Says that `what` is open, and where to settle it.
    fn leaves_undecided(&self, what: &str) -> String {
        format!("panel {} leaves undecided {what}; its file says how to settle that", self.name())
    }

    pub(crate) fn undecided(&self) -> &Undecided {
        &self.0.source.undecided
    }

    /// The bits that may belong to the viewer's row number `row`.
    fn unplaced(&self, row: usize) -> Vec<Place> {
        let is_turned = Located::or(&self.0.source.upside_down, false);
        let row = if is_turned { self.rows().len() - 1 - row } else { row };
        let own = self.undecided().unplaced.iter().filter(|&&(own, _)| own == row);
        own.map(|&(_, place)| place).collect()
    }

    /// Its icons, in the order given.
    pub fn icons(&self) -> &[Icon] {
        &self.0.icons
    }

    /// Its bar graphs, in the order given. A step may be an icon as well.
    pub fn bars(&self) -> &[Bar] {
        &self.0.bars
    }

    /// Its named keys, in the order given.
    pub fn keys(&self) -> &[NamedKey] {
        &self.0.keys
    }

    /// The name of `key` on the chip numbered `chip`, from 0.
    pub fn key_name(&self, chip: usize, key: Key) -> Option<&str> {
        self.keys()
            .iter()
            .find(|named| (named.module(), named.key) == (chip, key))
            .map(NamedKey::name)
    }
}

impl From<&Panel> for Hardware {
    fn from(panel: &Panel) -> Self {
        panel.hardware()
    }
}

//! A panel before it is checked. Files and programs both make panels this way.

use glasswork::ht1621::{Bias, Commons};
use glasswork::keys::Key;
use glasswork::ks0108::Module;
use glasswork::text::Glyph;
use glasswork::tm1628::Brightness;
use glasswork::tm1722::{Contrast, WorkMode};

use super::error::Span;
use super::field::{Field, Font};
use super::parts::Code;
use super::quantity::Quantity;
use super::undecided::Undecided;
use super::{Bar, Digit, Icon, NamedKey, Place, parts};
use crate::{Chip, Likeness};

/// A value, and where it stands if it came from a file.
#[derive(Clone, Debug)]
pub(super) struct Located<T> {
    pub(super) value: T,
    pub(super) span: Option<Span>,
    /// Where each of its bits stands, in the order of [`parts::places`].
    pub(super) bit_spans: Vec<Span>,
}

impl<T> From<T> for Located<T> {
    fn from(value: T) -> Self {
        Self { value, span: None, bit_spans: Vec::new() }
    }
}

impl<T: Clone> Located<T> {
    pub(super) fn at(value: T, span: Span) -> Self {
        Self { span: Some(span), ..value.into() }
    }

    pub(super) fn values(all: &[Self]) -> Vec<T> {
        all.iter().map(|located| located.value.clone()).collect()
    }

    pub(super) fn or(stated: &Option<Self>, default: T) -> T {
        stated.as_ref().map_or(default, |located| located.value.clone())
    }
}

/// Puts a [`Panel`](super::Panel) together, with the same checks as a panel file gets.
///
/// ```
/// use glasswork::Bit;
/// use glasswork_lab::Chip;
/// use glasswork_lab::panel::{Digit, DigitKind, Panel};
///
/// let bit = |index| Bit::new(index).unwrap();
/// let strokes = DigitKind::Seven.strokes().iter().zip(0..);
/// let digit = strokes.fold(Digit::new(DigitKind::Seven), |digit, (&stroke, n)| digit.with(stroke, bit(n)));
/// let panel = Panel::builder(Chip::named("tm1628")?)
///     .comment("Traced with a meter.")
///     .row([digit])
///     .icon("bell", [bit(7)])
///     .build()?;
/// assert!(panel.to_toml().contains(r#"bell = "00.7""#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    pub(super) chip: Chip,
    pub(super) likeness: Option<Likeness>,
    pub(super) name: String,
    pub(super) description: String,
    pub(super) comments: Vec<String>,
    pub(super) chips: Option<Located<u8>>,
    pub(super) upside_down: Option<Located<bool>>,
    pub(super) grids: Option<Located<u8>>,
    pub(super) brightness: Option<Located<Brightness>>,
    pub(super) bias: Option<Located<Bias>>,
    pub(super) commons: Option<Located<Commons>>,
    pub(super) contrast: Option<Located<Contrast>>,
    pub(super) work_mode: Option<Located<WorkMode>>,
    pub(super) graphic: Option<Located<Module>>,
    pub(super) rows: Vec<Located<Vec<Digit>>>,
    pub(super) icons: Vec<Located<Icon>>,
    pub(super) bars: Vec<Located<Bar>>,
    pub(super) keys: Vec<Located<NamedKey>>,
    pub(super) key_codes: Vec<Located<Code>>,
    pub(super) glyphs: Vec<Located<(char, Glyph)>>,
    pub(super) undecided: Undecided,
    pub(super) fields: Vec<Field>,
    /// Where each field stands, if they came from a file.
    pub(super) field_spans: Vec<Span>,
    pub(super) fonts: Vec<Font>,
    pub(super) quantities: Vec<Quantity>,
}

macro_rules! setters {
    ($($(#[$doc:meta])* $field:ident: $type:ty;)*) => {$(
        $(#[$doc])*
        pub fn $field(mut self, $field: $type) -> Self {
            self.$field = Some($field.into());
            self
        }
    )*};
}

impl Builder {
    pub(super) fn new(chip: Chip) -> Self {
        Self {
            chip,
            likeness: Likeness::of(chip.name()),
            name: "panel".into(),
            description: String::new(),
            comments: Vec::new(),
            chips: None,
            upside_down: None,
            grids: None,
            brightness: None,
            bias: None,
            commons: None,
            contrast: None,
            work_mode: None,
            graphic: None,
            rows: Vec::new(),
            icons: Vec::new(),
            bars: Vec::new(),
            keys: Vec::new(),
            key_codes: Vec::new(),
            glyphs: Vec::new(),
            undecided: Undecided::default(),
            fields: Vec::new(),
            field_spans: Vec::new(),
            fonts: Vec::new(),
            quantities: Vec::new(),
        }
    }

    /// Names the panel.
    pub fn name(self, name: &str) -> Self {
        Self { name: one_line(name), ..self }
    }

    /// Describes the panel in one line.
    pub fn description(self, description: &str) -> Self {
        Self { description: one_line(description), ..self }
    }

    /// Adds lines to the comment at the top of the file that [`Panel::to_toml`](super::Panel::to_toml) writes.
    pub fn comment(mut self, text: &str) -> Self {
        self.comments.extend(text.split('\n').map(one_line));
        self
    }

    setters! {
        /// States that the glass is mounted upside down. Give its digits or chips as its maker sees them.
        upside_down: bool;
        /// States the number of grids, in the TM1628 family.
        grids: u8;
        /// States the brightness, in the TM1628 family.
        brightness: Brightness;
        /// States the bias of a segment LCD.
        bias: Bias;
        /// States the commons, in the HT1621 family.
        commons: Commons;
        /// States the contrast, in the TM1722 family.
        contrast: Contrast;
        /// States the work mode, in the TM1722 family.
        work_mode: WorkMode;
        /// States the select table, height and orientation, in the KS0108 family.
        graphic: Module;
    }

    /// Adds a row below the others, with its digits from the left.
    pub fn row(mut self, digits: impl IntoIterator<Item = Digit>) -> Self {
        self.rows.push(Vec::from_iter(digits).into());
        self
    }

    /// Adds an icon that these bits light together.
    pub fn icon(mut self, name: &str, places: impl IntoIterator<Item: Into<Place>>) -> Self {
        self.icons.push(Icon { name: name.into(), places: collect(places) }.into());
        self
    }

    /// Adds a bar graph, with the bits of each step from the lowest.
    pub fn bar(
        mut self,
        name: &str,
        steps: impl IntoIterator<Item: IntoIterator<Item: Into<Place>>>,
    ) -> Self {
        let steps = steps.into_iter().map(collect).collect();
        self.bars.push(Bar { name: name.into(), steps }.into());
        self
    }

    /// States how many segment chips there are. Otherwise it is as many as the bits and keys reach.
    pub fn modules(mut self, chips: u8) -> Self {
        self.chips = Some(chips.into());
        self
    }

    /// Names `key` of the chip numbered `chip`, from 0.
    pub fn key(mut self, name: &str, chip: usize, key: Key) -> Self {
        let chip = u8::try_from(chip).unwrap_or(u8::MAX);
        self.keys.push(NamedKey { name: name.into(), chip, key }.into());
        self
    }

    /// Gives `character` a shape, which comes before the font's in drawing and reading.
    pub fn glyph(mut self, character: char, glyph: Glyph) -> Self {
        self.glyphs.push((character, glyph).into());
        self
    }

    /// States what is not known about the rows, which must all have been added.
    pub(crate) fn undecided(self, undecided: Undecided) -> Self {
        Self { undecided, ..self }
    }

    /// Replaces a graphic panel's fields, and the fonts that they name. A quantity goes with its field.
    pub(crate) fn fields(mut self, fields: Vec<Field>, fonts: Vec<Font>) -> Self {
        self.quantities.retain(|own| fields.iter().any(|field| own.field() == Some(field.name())));
        Self { fields, fonts, field_spans: Vec::new(), ..self }
    }

    /// States `value` by `set`, if there is one.
    pub(crate) fn if_known<T>(self, value: Option<T>, set: impl Fn(Self, T) -> Self) -> Self {
        value.into_iter().fold(self, set)
    }

    /// The bits that drawing may light.
    pub(super) fn places(&self) -> impl Iterator<Item = Place> {
        let present = self.undecided.strokes.iter().filter(|open| !open.or_unseen);
        self.decided_places().chain(present.flat_map(|open| open.candidates.iter().copied()))
    }

    pub(super) fn decided_places(&self) -> impl Iterator<Item = Place> {
        parts::places(
            self.rows.iter().flat_map(|row| &row.value),
            self.icons.iter().map(|icon| &icon.value),
            self.bars.iter().map(|bar| &bar.value),
        )
    }

    /// The graphic module as stated, before `upside_down` turns it.
    pub(super) fn module(&self) -> Option<Module> {
        self.chip.is_graphic().then(|| Located::or(&self.graphic, Module::ACTIVE_HIGH_128))
    }

    pub(super) fn chip_count(&self) -> u8 {
        let used =
            self.places().map(Place::module).chain(self.keys.iter().map(|key| key.value.chip));
        Located::or(&self.chips, used.max().unwrap_or(0).saturating_add(1))
    }

    /// As stated, or the fewest that reach every address in use, or else the most there are.
    pub(super) fn grid_count(&self) -> Option<u8> {
        let choices = self.chip.grid_choices();
        let needed = self.places().map(|place| place.bit().index() / 16 + 1).max().unwrap_or(0);
        let fewest = choices.iter().find(|&&grids| grids >= needed).or(choices.last())?;
        Some(Located::or(&self.grids, *fewest))
    }

    pub(super) fn common_count(&self) -> Commons {
        Located::or(&self.commons, Commons::Four)
    }

    pub(super) fn pwm_mode(&self) -> WorkMode {
        Located::or(&self.work_mode, WorkMode::Segments)
    }
}

fn collect(places: impl IntoIterator<Item: Into<Place>>) -> Vec<Place> {
    places.into_iter().map(Into::into).collect()
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ").trim_end().into()
}

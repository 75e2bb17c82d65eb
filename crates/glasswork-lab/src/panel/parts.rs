//! The parts of a panel, as plain data.

use std::collections::BTreeMap;

use glasswork::keys::Key;

use super::{DigitKind, Place, Stroke};

/// One digit: which strokes it has, and the bits of each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Digit {
    kind: DigitKind,
    strokes: BTreeMap<Stroke, Vec<Place>>,
}

impl Digit {
    /// A digit with no stroke wired yet.
    pub fn new(kind: DigitKind) -> Self {
        Self { kind, strokes: BTreeMap::new() }
    }

    /// The same digit with one more bit for `stroke`, which may be its point or colon. A plain
    /// [`Bit`](glasswork::Bit) is in the first chip.
    #[must_use]
    pub fn with(mut self, stroke: Stroke, place: impl Into<Place>) -> Self {
        self.strokes.entry(stroke).or_default().push(place.into());
        self
    }

    pub(super) fn seen(digit: glasswork::panel::Digit<'_>) -> Self {
        digit.places().fold(Self::new(digit.kind()), |all, (stroke, place)| all.with(stroke, place))
    }

    /// Whether it has 7, 14 or 16 strokes when whole.
    pub fn kind(&self) -> DigitKind {
        self.kind
    }

    /// The bits of `stroke`; none if the glass lacks it.
    pub fn places(&self, stroke: Stroke) -> &[Place] {
        self.strokes.get(&stroke).map_or(&[], Vec::as_slice)
    }

    /// The strokes that it has, then its point and colon if it has them, each with its bits.
    pub fn strokes(&self) -> impl Iterator<Item = (Stroke, &[Place])> {
        self.strokes.iter().map(|(&stroke, places)| (stroke, places.as_slice()))
    }
}

/// The strokes of `kind`, the point and the colon, in the order of a table of wires.
pub(super) fn slots(kind: DigitKind) -> impl Iterator<Item = Stroke> + Clone {
    kind.strokes().iter().copied().chain([Stroke::Point, Stroke::Colon])
}

/// A named symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Icon {
    pub(super) name: String,
    pub(super) places: Vec<Place>,
}

impl Icon {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bits that light it together.
    pub fn places(&self) -> &[Place] {
        &self.places
    }
}

/// A named bar graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bar {
    pub(super) name: String,
    pub(super) steps: Vec<Vec<Place>>,
}

impl Bar {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bits of each step, lowest first.
    pub fn steps(&self) -> &[Vec<Place>] {
        &self.steps
    }
}

/// A named key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedKey {
    pub(super) name: String,
    pub(super) chip: u8,
    pub(super) key: Key,
}

impl NamedKey {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Which chip scans it, from 0.
    pub fn module(&self) -> usize {
        self.chip.into()
    }

    /// Its place in that chip's key read.
    pub fn key(&self) -> Key {
        self.key
    }
}

/// The name of the code that no button gives.
const REST: &str = "rest";

/// A button or [`REST`], and the panel's answer for it.
#[derive(Clone, Debug)]
pub(super) struct Code {
    pub(super) name: String,
    pub(super) bytes: Vec<u8>,
}

impl Code {
    pub(super) fn is_rest(&self) -> bool {
        self.name.eq_ignore_ascii_case(REST)
    }

    /// Its bytes as a panel file has them.
    pub(super) fn hex(&self) -> String {
        self.bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
    }
}

/// Every bit of these parts.
pub(super) fn places<'a>(
    digits: impl IntoIterator<Item = &'a Digit>,
    icons: impl IntoIterator<Item = &'a Icon>,
    bars: impl IntoIterator<Item = &'a Bar>,
) -> impl Iterator<Item = Place> {
    let of_digits = digits.into_iter().flat_map(|digit| digit.strokes.values());
    let of_icons = icons.into_iter().map(|icon| &icon.places);
    of_digits.chain(of_icons).chain(bars.into_iter().flat_map(|bar| &bar.steps)).flatten().copied()
}

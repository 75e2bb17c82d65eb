//! From a screen's RAM to text, icons, bar levels and values.

use glasswork::Ram;
use glasswork::panel::{self as fixed, Bits};
use glasswork::text::Number;

use super::{Panel, Place};
use crate::Screen;

/// What a segment panel shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    text: String,
    rows: Vec<RowReading>,
    icons: Vec<String>,
    unknown_icons: Vec<String>,
    bars: Vec<(String, Option<u8>)>,
    has_unknown_bits: bool,
    doubt: Option<String>,
}

/// What one row of digits shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RowReading {
    text: String,
    number: Option<Number>,
}

impl RowReading {
    /// A character for each digit, followed by its point and colon if lit. A blank digit is a space.
    /// `?` is a shape that is no known character, or a digit with a bit that is unknown, or
    /// one that depends on an undecided stroke. A further `?` in front means that a bit is lit which
    /// may be a sign, a point or another digit.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The exact number, which prints with the decimals shown. See
    /// [`RowReading::number`](fixed::RowReading::number) for what counts as one.
    pub fn number(&self) -> Option<Number> {
        self.number
    }

    /// The nearest `f64` to [`number`](Self::number).
    pub fn value(&self) -> Option<f64> {
        self.number?.to_string().parse().ok()
    }
}

/// [`Reading`], by a name that tells it from [`glasswork::panel::Reading`], which borrows the RAM.
pub type OwnedReading = Reading;

impl Reading {
    /// The rows' text, joined by newlines. Empty if the display is known to be off.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Each row, from the top.
    pub fn rows(&self) -> &[RowReading] {
        &self.rows
    }

    /// The top row's value.
    pub fn value(&self) -> Option<f64> {
        self.rows.first()?.value()
    }

    /// The names of the icons known to be lit, in the panel's order.
    pub fn icons(&self) -> &[String] {
        &self.icons
    }

    /// The names of the icons that are not known to be lit or dark, in the panel's order.
    pub fn unknown_icons(&self) -> &[String] {
        &self.unknown_icons
    }

    pub(super) fn is_lit(&self, icon: &String) -> Option<bool> {
        (!self.unknown_icons.contains(icon)).then(|| self.icons.contains(icon))
    }

    /// Each bar's name and level. The level is `None` if a step is unknown, or is lit above a dark one.
    pub fn bars(&self) -> &[(String, Option<u8>)] {
        &self.bars
    }

    /// Whether any bit that the panel uses is unknown.
    pub fn has_unknown_bits(&self) -> bool {
        self.has_unknown_bits
    }

    /// If the text has a `?` because the panel leaves something undecided, the first such thing, in
    /// words such as "what bit 0A.1 is".
    pub fn doubt(&self) -> Option<&str> {
        self.doubt.as_deref()
    }
}

impl Panel {
    /// What `screen` shows on this panel. Bits that the panel does not use make no difference, and a
    /// chip that is known to be off is dark.
    pub fn read(&self, screen: &Screen) -> Reading {
        let is_off = |chip: &crate::ChipState| chip.display_on() == Some(false);
        let mut reading = self.read_bits(&|place: Place| {
            let chip = screen.chips().get(usize::from(place.module()))?;
            if is_off(chip) { Some(false) } else { chip.bit(place.bit()) }
        });
        if screen.chips().iter().all(is_off) {
            reading.text.clear();
            reading.rows.iter_mut().for_each(|row| row.text.clear());
        }
        reading
    }

    /// What the RAM of each chip spells.
    pub fn read_rams(&self, rams: &[Ram]) -> Reading {
        self.read_bits(rams)
    }

    /// What `bits` spell, such as a closure that knows only some of them.
    pub fn read_bits<B: Bits + ?Sized>(&self, bits: &B) -> Reading {
        let table = &self.0.table;
        let (rows, doubt) = if self.has_undecided() {
            self.read_undecided(bits)
        } else {
            let read = |row: fixed::RowReading<'_, B>| RowReading {
                text: row.to_string(),
                number: row.number(),
            };
            (table.panel().read(bits).rows().map(read).collect(), None)
        };
        let icons = |state: Option<bool>| {
            (self.icons().iter().zip(&table.icons))
                .filter(|(_, wires)| fixed::Icon::new("", wires).read(bits) == state)
                .map(|(icon, _)| icon.name.clone())
                .collect()
        };
        Reading {
            text: rows.iter().map(RowReading::text).collect::<Vec<_>>().join("\n"),
            rows,
            icons: icons(Some(true)),
            unknown_icons: icons(None),
            bars: (self.bars().iter().zip(&table.bars))
                .map(|(bar, wires)| (bar.name.clone(), fixed::Bar::new("", wires).read(bits)))
                .collect(),
            has_unknown_bits: self.places().any(|place| bits.lit(place).is_none()),
            doubt,
        }
    }

    /// Reads twice, with every stroke in doubt dark and then lit, and keeps what both say. No other
    /// mix can differ where those agree, since the shapes of one character differ by one stroke.
    fn read_undecided<B: Bits + ?Sized>(&self, bits: &B) -> (Vec<RowReading>, Option<String>) {
        let undecided = self.undecided();
        let states = undecided.states(bits);
        let in_doubt =
            || undecided.strokes.iter().zip(&states).filter(|(_, state)| state.is_none());
        let (states, stand_ins) = (&states, &self.0.stand_ins);
        let [fewest, most] = [false, true].map(|guess| {
            move |place: Place| match stand_ins.iter().position(|&own| own == place) {
                Some(stroke) => states[stroke].or(Some(guess)),
                None => bits.lit(place),
            }
        });
        let panel = self.0.stand_in_table.panel();
        let (fewest, most) = (panel.read(&fewest), panel.read(&most));
        let (mut rows, mut first_doubt) = (Vec::new(), None);
        for (row, (fewest, most)) in fewest.rows().zip(most.rows()).enumerate() {
            let strays = undecided.strays(self.chip(), self.unplaced(row), bits);
            let mut text = String::from(if strays.is_some() { "?" } else { "" });
            let mut doubt = undecided.unconfirmed.clone().or(strays);
            for (digit, (mut symbol, other)) in fewest.symbols().zip(most.symbols()).enumerate() {
                if symbol != other || undecided.unconfirmed.is_some() {
                    let cause = in_doubt().find(|(open, _)| (open.row, open.digit) == (row, digit));
                    doubt = doubt.or_else(|| Some(format!("the bit of {}", cause?.0.name())));
                    symbol.character = None;
                }
                text += &symbol.to_string();
            }
            rows.push(RowReading { text, number: fewest.number().filter(|_| doubt.is_none()) });
            first_doubt = first_doubt.or(doubt);
        }
        (rows, first_doubt)
    }
}

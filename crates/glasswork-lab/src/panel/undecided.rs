//! What is not known about a glass, and what follows from that on one screen.

use std::collections::HashSet;

use glasswork::Bit;
use glasswork::panel::{Bits, MAX_CHIPS, Place, Stroke};

use super::error::{Fault, Span, listed};
use super::matching::assign;
use super::notation::place_name;
use super::parts::{Digit, places};
use crate::Chip;

/// The open questions of a panel. With none, it is an ordinary panel.
#[derive(Clone, Debug, Default)]
pub(crate) struct Undecided {
    pub(crate) strokes: Vec<OpenStroke>,
    /// Bits that may be a sign, a point or a further digit, each after its row.
    pub(crate) unplaced: Vec<(usize, Place)>,
    /// Bits that were never seen lit, and so may be anything in any row.
    pub(crate) unseen: Vec<Place>,
    /// What must be checked against the glass before any digit can be trusted.
    pub(crate) unconfirmed: Option<String>,
}

/// A stroke whose bit is one of several.
#[derive(Clone, Debug)]
pub(crate) struct OpenStroke {
    pub(crate) row: usize,
    pub(crate) digit: usize,
    pub(crate) stroke: Stroke,
    pub(crate) candidates: Vec<Place>,
    /// Whether it may also be on an unseen bit, or missing from the glass.
    pub(crate) or_unseen: bool,
    pub(crate) span: Option<Span>,
}

impl OpenStroke {
    /// "`a` of row 1 digit 2".
    pub(super) fn name(&self) -> String {
        format!("`{}` of row {} digit {}", self.stroke.name(), self.row + 1, self.digit + 1)
    }

    fn wire(&self, rows: &mut [Vec<Digit>], place: Place) {
        let digit = &mut rows[self.row][self.digit];
        *digit = digit.clone().with(self.stroke, place);
    }
}

impl Undecided {
    pub(super) fn is_empty(&self) -> bool {
        self.unseen.is_empty() && self.first_question().is_none()
    }

    /// The first open question that concerns more than unseen bits.
    pub(super) fn first_question(&self) -> Option<String> {
        let stroke = || self.strokes.first().map(|open| format!("the bit of {}", open.name()));
        let unplaced = || {
            let (row, _) = self.unplaced.first()?;
            Some(format!("what the `unplaced` bits of row {} are", row + 1))
        };
        self.unconfirmed.clone().or_else(stroke).or_else(unplaced)
    }

    /// Strikes out the bits that are `taken`, so that one edit of a file settles all that follows
    /// from it. Strokes that are left with one bit move to `rows`.
    pub(super) fn strike_out(
        &mut self,
        mut taken: HashSet<Place>,
        rows: &mut [Vec<Digit>],
    ) -> Result<(), Fault> {
        loop {
            for open in &mut self.strokes {
                open.candidates.retain(|place| !taken.contains(place));
            }
            let is_decided = |open: &OpenStroke| !open.or_unseen && open.candidates.len() == 1;
            let Some(index) = self.strokes.iter().position(is_decided) else { break };
            let decided = self.strokes.remove(index);
            decided.wire(rows, decided.candidates[0]);
            taken.insert(decided.candidates[0]);
        }
        self.unplaced.retain(|(_, place)| !taken.contains(place));
        self.unseen.retain(|place| !taken.contains(place));
        let is_stranded = |(open, guess): &(&OpenStroke, Option<Place>)| match open.or_unseen {
            true => open.candidates.is_empty() && self.unseen.is_empty(),
            false => guess.is_none(),
        };
        let stranded = self.strokes.iter().zip(self.guesses()).find(is_stranded);
        match stranded.map(|(open, _)| open).or(self.strokes.get(self.stand_ins(rows).len())) {
            None => Ok(()),
            Some(open) => {
                Err(Fault::new(open.span.clone(), format!("no bit is left for {}", open.name()))
                    .help("give its bit, or delete it if the glass has no such stroke"))
            }
        }
    }

    /// `rows` with each undecided stroke on its one of `places`, if it has one.
    pub(super) fn wired(
        &self,
        mut rows: Vec<Vec<Digit>>,
        places: impl IntoIterator<Item = Option<Place>>,
    ) -> Vec<Vec<Digit>> {
        for (open, place) in self.strokes.iter().zip(places) {
            place.into_iter().for_each(|place| open.wire(&mut rows, place));
        }
        rows
    }

    /// One possible bit for each stroke that the glass is known to have.
    pub(super) fn guesses(&self) -> Vec<Option<Place>> {
        assign(self.strokes.len(), |n| {
            let open = &self.strokes[n];
            open.candidates.iter().copied().filter(move |_| !open.or_unseen)
        })
    }

    /// For each stroke in turn, a bit that no digit of `rows` uses, to stand for it in reading.
    pub(super) fn stand_ins(&self, rows: &[Vec<Digit>]) -> Vec<Place> {
        let used: HashSet<Place> = places(rows.iter().flatten(), [], []).collect();
        let bits = |chip| (0..128).filter_map(Bit::new).map(move |bit| Place::new(chip, bit));
        let free = (0..MAX_CHIPS as u8).flat_map(bits).filter(|place| !used.contains(place));
        free.take(self.strokes.len()).collect()
    }

    /// The unseen bits that are lit. One that was never written is no news.
    fn lit_unseen<B: Bits + ?Sized>(&self, bits: &B) -> impl Iterator<Item = Place> {
        self.unseen.iter().copied().filter(|&place| bits.lit(place) == Some(true))
    }

    /// For each stroke, whether it is lit, if all that is possible agrees.
    pub(crate) fn states<B: Bits + ?Sized>(&self, bits: &B) -> Vec<Option<bool>> {
        let unseen = self.lit_unseen(bits).next().is_none().then_some(false);
        let state = |open: &OpenStroke| {
            let states = open.candidates.iter().map(|&place| bits.lit(place));
            let mut states = states.chain(open.or_unseen.then_some(unseen));
            let first = states.next()?;
            first.filter(|_| states.all(|state| state == first))
        };
        self.strokes.iter().map(state).collect()
    }

    /// Names the bits that may add something on this screen to the row that has these `unplaced` ones.
    pub(super) fn strays<B: Bits + ?Sized>(
        &self,
        chip: Chip,
        unplaced: Vec<Place>,
        bits: &B,
    ) -> Option<String> {
        let unplaced = unplaced.into_iter().filter(|&place| bits.lit(place) != Some(false));
        let strays = unplaced.chain(self.lit_unseen(bits));
        let names: Vec<String> = strays.map(|place| place_name(chip, place)).collect();
        match names.len() {
            0 => None,
            1 => Some(format!("what bit {} is", names[0])),
            _ => Some(format!("what bits {} are", listed(names))),
        }
    }
}

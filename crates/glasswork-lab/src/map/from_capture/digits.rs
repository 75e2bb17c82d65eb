//! Groups bits into digits by the shapes that they draw together.

use std::array;

use super::odds::Odds;
use crate::map::bits::{BitSet, Column};
use crate::map::history::Trace;
use crate::map::search::{Choice, Sample};
use crate::map::shape::{self, FONTS};
use crate::map::symbol::{Series, Symbol};

/// With this many numerals, the shapes leave little doubt about a digit.
const MANY_NUMERALS: u32 = 5;
/// A way to read a digit that is this many bits behind the best is no rival.
const RIVAL_MARGIN: f64 = 20.0;
/// Bits that fall short of being a digit by less than this may still be one.
const NEAR_MISS: f64 = 14.0;
/// The bits charged for a stroke that two bits drive.
const SECOND_BIT: f64 = 10.0;
/// The bits charged for a screen that shows no numeral.
pub(super) const ODD_SCREEN: f64 = 10.0;

/// Seven bits that could be a digit.
#[derive(Clone)]
pub(super) struct Candidate {
    choice: Choice,
    /// Those that change, with any that are always like them.
    pub(super) bits: BitSet,
    /// How many bits shorter the capture is to describe if they are.
    pub(super) gain: f64,
    pub(super) numerals: u32,
    /// A bit for each font that it agrees with.
    pub(super) fonts: u8,
}

impl Candidate {
    /// What is left of `free` once each of its strokes has a bit.
    pub(super) fn remaining(&self, trace: &Trace, free: BitSet) -> BitSet {
        let classes = self.choice.iter().flatten().map(|&class| trace.classes[class].bits);
        classes.fold(free, |free, class| free - (class & free).iter().take(1).collect())
    }

    pub(super) fn has_many_numerals(&self) -> bool {
        self.numerals >= MANY_NUMERALS
    }

    /// Whether it shows enough numerals to be more than an icon or two.
    pub(super) fn is_varied(&self) -> bool {
        self.numerals >= 3
    }

    pub(super) fn series(&self, trace: &Trace) -> Series {
        let symbols: [Symbol; 128] = array::from_fn(|shape| Symbol::of(shape as u8));
        let lit =
            |class: Option<usize>, n| class.is_some_and(|class| trace.classes[class].lit.has(n));
        let shape = |n| {
            self.choice
                .iter()
                .rev()
                .fold(0, |shape, &class| shape << 1 | usize::from(lit(class, n)))
        };
        (0..trace.frames.len()).map(|n| symbols[shape(n)]).collect()
    }
}

/// Every candidate worth a look, the best first. `None` if there are too many to try.
pub(super) fn candidates(trace: &Trace, odds: &Odds) -> Option<Vec<Candidate>> {
    let steps = trace.frames.len() - 1;
    // Naming a bit costs too, which keeps chance groups out of a short capture.
    let naming = (trace.changing.len() as f64).log2();
    let saving: Vec<f64> = (trace.classes.iter().map(|class| class.changes.count()))
        .map(|changes| if changes == 0 { -1.0 } else { odds.choose(steps, changes) - naming })
        .collect();
    let fonts_with: [u8; 128] = array::from_fn(|drawn| match shape::value(drawn as u8) {
        Some(value) => {
            FONTS.map(|font| u8::from(shape::numeral(value, font) == drawn as u8) << font).sum()
        }
        None => u8::MAX,
    });
    let sample = Sample::of(trace, &trace.frames);
    let options = array::from_fn(|_| (0..trace.classes.len()).map(Some).chain([None]).collect());
    let (mut found, mut changes) = (Vec::new(), Column::default());
    let finished =
        sample.search(&options, shape::numeric(), sample.tolerance(), |choice, drawn, odd| {
            let fonts = drawn
                .iter()
                .fold(u8::MAX, |fonts, &(shape, _)| fonts & fonts_with[usize::from(shape)]);
            let numerals =
                drawn.iter().filter(|(shape, _)| *shape != 0 && *shape != shape::MINUS).count()
                    as u32;
            if fonts == 0 || drawn.len() < 2 || numerals == 0 {
                return;
            }
            let classes = || choice.iter().flatten().map(|&class| &trace.classes[class]);
            changes.0.clear();
            changes.0.resize(trace.frames.len().div_ceil(64), 0);
            for class in classes() {
                changes.0.iter_mut().zip(&class.changes.0).for_each(|(any, word)| *any |= word);
            }
            let changes = changes.count();
            // Odd screens count as a shape, or passing off a rare numeral as one would pay.
            let others = drawn.len() - usize::from(odd == 0);
            let as_digit = odds.choose(steps, changes) + changes as f64 * (others as f64).log2();
            let mut apart: f64 = choice.iter().flatten().map(|&class| saving[class]).sum();
            // A stroke's second bit counts too, or passing it off as another stroke would pay.
            for (stroke, &class) in
                choice.iter().enumerate().filter_map(|(n, class)| Some((n, class.as_ref()?)))
            {
                let uses = choice.iter().filter(|&&other| other == Some(class)).count();
                if !choice[..stroke].contains(&Some(class))
                    && trace.classes[class].bits.len() > uses
                {
                    apart += (saving[class] - SECOND_BIT).max(0.0);
                }
            }
            let gain =
                apart - as_digit - f64::from(odd) * (ODD_SCREEN + 2.0 * (steps as f64).log2());
            if gain > -NEAR_MISS {
                let bits = BitSet::union(classes().map(|class| class.bits)) - trace.steady;
                found.push(Candidate { choice: *choice, bits, gain, numerals, fonts });
            }
        });
    found.sort_by(|a, b| b.gain.total_cmp(&a.gain));
    finished.then_some(found)
}

/// One way to read a digit.
pub(super) struct Labelling {
    pub(super) series: Series,
    /// How many bits it is behind the best way.
    pub(super) handicap: f64,
    pub(super) candidate: Candidate,
}

/// The ways to read one digit, the best first.
pub(super) struct Group(pub(super) Vec<Labelling>);

impl Group {
    pub(super) fn has_many_numerals(&self) -> bool {
        self.0[0].candidate.has_many_numerals()
    }
}

/// Takes the best candidates that share no bit, with each other or with `taken`.
pub(super) fn groups(
    trace: &Trace,
    candidates: &[Candidate],
    mut taken: BitSet,
    fonts: u8,
) -> Vec<Group> {
    let mut groups = Vec::new();
    for (n, best) in candidates.iter().enumerate().take_while(|(_, best)| best.gain > 0.0) {
        let is_free =
            |candidate: &Candidate| !candidate.bits.meets(taken) && candidate.fonts & fonts != 0;
        if !is_free(best) {
            continue;
        }
        let close =
            candidates[n..].iter().take_while(|rival| rival.gain > best.gain - RIVAL_MARGIN);
        let mut ways: Vec<Labelling> = Vec::new();
        for rival in close.filter(|rival| rival.bits.meets(best.bits) && is_free(rival)) {
            let series = rival.series(trace);
            let odd = series.iter().filter(|&&symbol| symbol == Symbol::Other).count();
            if 8 * odd <= series.len() && ways.iter().all(|way| way.series != series) {
                ways.push(Labelling {
                    series,
                    handicap: best.gain - rival.gain,
                    candidate: rival.clone(),
                });
            }
        }
        if let Some(first) = ways.first() {
            taken = taken | first.candidate.bits;
            groups.push(Group(ways));
        }
    }
    groups
}

//! What follows from a number that moves in small steps, on the screens that nobody noted.
//!
//! While the lower digits creep, a higher one changes only by their carry. A sign changes only near
//! zero, and a point or a further digit only when the number rolls over.

use std::collections::HashMap;

use super::bits::BitSet;
use super::fit::Fit;
use super::history::{Class, Trace};
use super::legible::{self, AllowedBits};
use super::search::{Choice, Sample};
use super::shape::{self, COLON, POINT, STROKES};
use super::symbol::{Series, Symbol, Values, step};

/// A bit that flickers so often in the middle of ordinary steps is an icon. Fewer could be a meter's
/// leads being reversed and put back.
const ICON_CHANGES: usize = 4;
/// The longest that a blinking icon stays lit or dark, in nanoseconds. A person who changes the unit
/// or reverses the leads then takes longer to read the result.
const BLINK: i64 = 1_200_000_000;
/// With fewer steps, nothing is known of how a number moves.
const FEWEST_STEPS: usize = 8;
/// The bits of evidence that rule out a wiring, about a hundred to one. The lower digits may seem to
/// creep through a real leap, and this is how unlikely that must be for the steps that it breaks.
const BROKEN_STEPS: f64 = 7.0;
/// A digit with more possible wirings is left undecided, to bound the time.
const MOST_WIRINGS: usize = 20_000;
/// The digits whose number fits an `i64`.
const MOST_DIGITS: usize = 18;

/// Narrows the digits that show numbers, from the right, to the wirings that show only numerals and
/// follow the carries. Where no wiring does, nothing is concluded.
pub(super) fn narrow(trace: &Trace, row: &mut [Fit]) {
    let digits = number_digits(trace, row);
    let shows_number =
        |&frame: &BitSet| row[digits.clone()].iter().all(|fit| symbol(fit, frame).is_some());
    let counts: Vec<bool> = trace.frames.iter().map(shows_number).collect();
    let frames: Vec<BitSet> = (trace.frames.iter().zip(&counts))
        .filter_map(|(&frame, &counts)| counts.then_some(frame))
        .collect();
    if frames.is_empty() || !row.iter().any(|fit| legible::is_open(trace, fit)) {
        return;
    }
    let sample = Sample::of(trace, &frames);
    for digit in digits.clone().rev() {
        if !legible::is_open(trace, &row[digit]) {
            continue;
        }
        let mut choices = Vec::new();
        let options = legible::options(trace, &row[digit]);
        let finished = sample.search(&options, shape::numeric(), 0, |choice, _, _| {
            choices.extend((choices.len() <= MOST_WIRINGS).then_some(*choice));
        });
        if !finished || choices.len() > MOST_WIRINGS {
            continue;
        }
        let own = BitSet::union(row[digit].bits);
        if let Some(carries) = Carries::of(trace, &row[digit + 1..digits.end], own, &counts) {
            let doubts: Vec<f64> =
                choices.iter().map(|choice| carries.against(trace, choice)).collect();
            if doubts.contains(&0.0) {
                let mut doubts = doubts.into_iter();
                choices.retain(|_| doubts.next() < Some(BROKEN_STEPS));
            }
        }
        let mut wirings = AllowedBits::default();
        choices.iter().for_each(|choice| wirings.add(trace, choice));
        wirings.restrict(&mut row[digit]);
    }
    let icons = icons(trace, row);
    let no_points = icons.bits | changing_below_the_first_figure(trace, &row[digits]);
    for fit in row.iter_mut().filter(|fit| fit.has(POINT)) {
        // A clock's point may well blink.
        if !(fit.bits[POINT] - no_points).is_empty() && !icons.may_be_clock {
            fit.bits[POINT] = fit.bits[POINT] - no_points;
        }
    }
}

/// Whether `class` keeps changing faster than a person would switch it. A slower bit may be a point
/// that a key turns on and off, as between 1.234 kg and 1234 g, however the numerals move meanwhile.
fn flickers(trace: &Trace, class: &Class) -> bool {
    let changes = (1..trace.frames.len()).filter(|&n| class.changes.has(n));
    let times: Vec<i64> = changes.map(|n| trace.times[n]).collect();
    let brief = times.windows(2).filter(|pair| pair[1] - pair[0] <= BLINK).count();
    brief >= ICON_CHANGES && 4 * brief >= 3 * (times.len() - 1)
}

/// Whether `class` may be a stroke that `fit` was seen to have, and changes only with its other strokes.
fn may_be_stroke(trace: &Trace, fit: &Fit, class: &Class) -> bool {
    let strokes = BitSet::union(fit.parts().filter(|part| part.0 < STROKES).map(|part| part.1));
    let others = |n: usize| trace.frames[n] & (strokes - class.bits);
    let mut changes = (1..trace.frames.len()).filter(|&n| class.changes.has(n));
    class.bits.meets(strokes) && changes.all(|n| others(n) != others(n - 1))
}

/// The bits that mostly change along with lower digits while the first significant figure stays, and
/// flicker or may be strokes. As a point, each such change would be a tenfold leap. Unlike [`icons`],
/// this needs no lower digit decided.
fn changing_below_the_first_figure(trace: &Trace, row: &[Fit]) -> BitSet {
    let digits = series(trace, row);
    let strokes = BitSet::union(row.iter().flat_map(|fit| fit.bits[..STROKES].to_vec()));
    let keeps_first_figure = |&n: &usize| {
        let mut kept = (digits.iter())
            .take_while(|digit| digit[n] == digit[n - 1] && digit[n] != Symbol::Other);
        trace.follows(n - 1, n) && kept.any(|digit| digit[n].numeral() > Some(0))
    };
    let steps: Vec<usize> = (1..trace.frames.len()).filter(keeps_first_figure).collect();
    let classes = trace.classes.iter().filter(|class| {
        let others = |n: usize| trace.frames[n] & (strokes - class.bits);
        let changes =
            steps.iter().filter(|&&n| class.changes.has(n) && others(n) != others(n - 1)).count();
        changes >= ICON_CHANGES
            && 2 * changes > class.changes.count()
            && (row.iter().any(|fit| may_be_stroke(trace, fit, class)) || flickers(trace, class))
    });
    BitSet::union(classes.map(|class| class.bits))
}

/// The bits that cannot be a sign, a point or a further digit of `row`.
pub(super) fn unrelated(trace: &Trace, row: &[Fit]) -> BitSet {
    let icons = icons(trace, row);
    let has_mark = row.iter().any(|fit| fit.has(POINT) || fit.has(COLON));
    // One of them could be the clock's colon.
    if icons.may_be_clock && !has_mark { BitSet::EMPTY } else { icons.bits }
}

#[derive(Default)]
struct Icons {
    /// Those that flicker in the middle of the number's ordinary steps.
    bits: BitSet,
    may_be_clock: bool,
}

fn icons(trace: &Trace, row: &[Fit]) -> Icons {
    let digits = series(trace, &row[number_digits(trace, row)]);
    if digits.is_empty() {
        return Icons::default();
    }
    let values = Values::of_row(&digits);
    let reach = values.reach();
    let is_ordinary = |&((before, from), (n, to)): &((usize, i64), (usize, i64))| {
        trace.follows(before, n)
            && (to - from).abs() <= reach
            && from + to > reach
            && is_laid_out_alike(&digits, n)
    };
    // A number that jumps about has no ordinary steps.
    let creeps = 4 * reach <= values.modulus;
    let ordinary: Vec<usize> =
        values.pairs().filter(is_ordinary).map(|(_, (n, _))| n).filter(|_| creeps).collect();
    let icons = (trace.classes.iter().filter(|class| flickers(trace, class)))
        .filter(|class| ordinary.iter().filter(|&&n| class.changes.has(n)).count() >= ICON_CHANGES);
    let may_be_clock =
        matches!(&digits[..], [_, .., tens, _] if tens.iter().all(|symbol| symbol.worth() < 6));
    Icons { bits: BitSet::union(icons.map(|class| class.bits)), may_be_clock }
}

/// What the digits to the right of one ask of it.
struct Carries {
    /// Its possible bits on two screens in a row, and how it must change between them.
    steps: HashMap<(BitSet, BitSet, Change), usize>,
    /// The bits of evidence in each step.
    evidence: f64,
    /// The further bits in a step with a carry, as a leap would have had to fall just there.
    rarity: f64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Change {
    None,
    /// Its worth changes by this, and a blank, a sign and a zero may take each other's place.
    By(i64),
}

impl Change {
    fn is_carry(self) -> bool {
        !matches!(self, Self::None | Self::By(0))
    }
}

impl Carries {
    /// `None` unless the `lower` digits creep. `counts` says which screens show a number.
    fn of(trace: &Trace, lower: &[Fit], own: BitSet, counts: &[bool]) -> Option<Self> {
        let digits = series(trace, lower);
        digits.first()?;
        // In tens throughout, a clock's new hour is a leap, and so asks nothing.
        let values = Values::of(&digits.iter().map(|digit| (&digit[..], 10)).collect::<Vec<_>>());
        let (reach, modulus) = (values.reach(), values.modulus);
        let (mut steps, mut moves) = (HashMap::new(), 0);
        for ((before, from), (n, to)) in values.pairs() {
            let step = step(from, to, modulus);
            // With the lower digits still, a setting may have been stepped by hundreds.
            if step == 0
                || 2 * step.abs() > reach
                || !trace.follows(before, n)
                || !(counts[before] && counts[n])
            {
                continue;
            }
            let carry = (from + step).div_euclid(modulus);
            let is_still = carry == 0 && from + to > reach && is_laid_out_alike(&digits, n);
            let change = if is_still { Change::None } else { Change::By(carry) };
            *steps
                .entry((trace.frames[before] & own, trace.frames[n] & own, change))
                .or_default() += 1;
            moves += 1;
        }
        // The more leaps are seen, the more will have passed for steps.
        let leaps = values.pairs().filter(|(a, b)| step(a.1, b.1, modulus).abs() > reach).count();
        let evidence = (modulus as f64 / reach as f64 / (leaps + 1) as f64).log2();
        let carries = steps.iter().filter(|((.., change), _)| change.is_carry());
        let rarity = (moves as f64 / carries.map(|(_, &count)| count).sum::<usize>() as f64).log2();
        (moves >= FEWEST_STEPS && evidence >= 1.0).then_some(Self { steps, evidence, rarity })
    }

    /// The bits of evidence against a wiring.
    fn against(&self, trace: &Trace, choice: &Choice) -> f64 {
        let symbol = |frame: BitSet| {
            let lit = |class: &Option<usize>| {
                class.is_some_and(|class| frame.meets(trace.classes[class].bits))
            };
            Symbol::of(
                choice.iter().rev().fold(0, |shape, class| shape << 1 | u8::from(lit(class))),
            )
        };
        let is_broken = |&(before, after, change): &(BitSet, BitSet, Change)| {
            let (before, after) = (symbol(before), symbol(after));
            match (change, before.worth(), after.worth()) {
                (Change::None, ..) => before != after,
                // A clock's tens wrap at 6, and a meter goes from 9.99 to 10.0.
                (Change::By(1), 5, 0) | (Change::By(-1), 0, 5) => false,
                (Change::By(1), 9, 1) | (Change::By(-1), 1, 9) => false,
                (Change::By(carry), from, to) => step(from, to, 10) != carry,
            }
        };
        let broken = self.steps.iter().filter(|(step, _)| is_broken(step));
        let evidence =
            |change: Change| self.evidence + if change.is_carry() { self.rarity } else { 0.0 };
        broken.map(|(&(.., change), &count)| count as f64 * evidence(change)).sum()
    }
}

/// Whether screen `n` has its numerals in the same digits as the screen before.
fn is_laid_out_alike(digits: &[Series], n: usize) -> bool {
    digits.iter().all(|digit| digit[n].numeral().is_some() == digit[n - 1].numeral().is_some())
}

/// The last run of digits that could show a number's characters on most screens. A unit may follow.
fn number_digits(trace: &Trace, row: &[Fit]) -> std::ops::Range<usize> {
    let is_number = |fit: &Fit| {
        2 * trace.frames.iter().filter(|&&frame| symbol(fit, frame).is_some()).count()
            > trace.frames.len()
    };
    let end = row.iter().rposition(is_number).map_or(0, |last| last + 1);
    let start = row[..end].iter().rposition(|fit| !is_number(fit)).map_or(0, |last| last + 1);
    start.max(end.saturating_sub(MOST_DIGITS))..end
}

fn series(trace: &Trace, digits: &[Fit]) -> Vec<Series> {
    let of = |fit| {
        trace.frames.iter().map(|&frame| symbol(fit, frame).unwrap_or(Symbol::Other)).collect()
    };
    digits.iter().map(of).collect()
}

/// What a digit shows as part of a number: [`Symbol::Other`] if that is open, and `None` if it
/// cannot be part of one.
fn symbol(fit: &Fit, frame: BitSet) -> Option<Symbol> {
    let (least, most) = fit.lit(frame);
    let possible = shape::numeric().filter(|shape| least & !shape == 0 && shape & !most == 0);
    possible.map(Symbol::of).reduce(|one, other| if one == other { one } else { Symbol::Other })
}

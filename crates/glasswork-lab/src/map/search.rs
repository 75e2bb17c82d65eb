//! Finds seven bits that together draw only known shapes.

use std::collections::HashSet;

use super::bits::BitSet;
use super::history::Trace;
use super::shape::STROKES;

/// The strokes in the order they are chosen. No numeral has e without d, so those two prune most.
const ORDER: [usize; STROKES] = [4, 3, 0, 2, 1, 5, 6];
/// How many partial choices one search may try.
const BUDGET: usize = 1_500_000;

/// The class of bits that drives each stroke; `None` for one that is never lit.
pub(super) type Choice = [Option<usize>; STROKES];

/// Up to 128 different screens, so that a class's values fit one word.
pub(super) struct Sample {
    screens: usize,
    /// Each class's values, and how many bits it has.
    classes: Vec<(u128, usize)>,
}

impl Sample {
    /// Spreads over `frames`, some of the trace's, then adds screens that tell apart what still looks alike.
    pub(super) fn of(trace: &Trace, frames: &[BitSet]) -> Self {
        let mut seen = HashSet::new();
        let distinct: Vec<BitSet> = frames.iter().copied().filter(|&f| seen.insert(f)).collect();
        let spread = distinct.len().min(96);
        // The golden ratio shifts each pick, as a fixed stride could keep step with a counter.
        let pick = |n: usize| {
            let (from, to) = (n * distinct.len() / spread, (n + 1) * distinct.len() / spread);
            distinct[from + ((n as f64 * 1.618_034).fract() * (to - from) as f64) as usize]
        };
        let mut frames: Vec<BitSet> = (0..spread).map(pick).collect();
        let values = |frames: &[BitSet], bits: BitSet| {
            frames.iter().rev().fold(0u128, |word, frame| word << 1 | u128::from(frame.meets(bits)))
        };
        let sets: Vec<BitSet> = trace.classes.iter().map(|class| class.bits).collect();
        let all = [&sets[..], &[BitSet::EMPTY, trace.ever()]].concat();
        while frames.len() < 128 {
            let words: Vec<u128> = all.iter().map(|&bits| values(&frames, bits)).collect();
            let pairs = (0..all.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
            let telling = pairs.filter(|&(a, b)| words[a] == words[b]).find_map(|(a, b)| {
                distinct.iter().find(|frame| frame.meets(all[a]) != frame.meets(all[b]))
            });
            let Some(&frame) = telling else { break };
            frames.push(frame);
        }
        let classes = sets.iter().map(|&bits| (values(&frames, bits), bits.len())).collect();
        Self { screens: frames.len(), classes }
    }

    /// How many of its screens may show something else than a digit's usual shapes.
    pub(super) fn tolerance(&self) -> u32 {
        (self.screens as u32 / 24).min(3)
    }

    /// Visits each choice among `options` that draws `shapes` on all but `tolerance` screens, with
    /// the shapes that it draws and the number of other screens. False if there were too many to try.
    pub(super) fn search(
        &self,
        options: &[Vec<Option<usize>>; STROKES],
        shapes: impl Iterator<Item = u8>,
        tolerance: u32,
        visit: impl FnMut(&Choice, &[(u8, u128)], u32),
    ) -> bool {
        let mut starts = [[false; 128]; STROKES];
        for shape in shapes {
            let mut start = 0;
            for (table, stroke) in starts.iter_mut().zip(ORDER) {
                start |= shape & 1 << stroke;
                table[usize::from(start)] = true;
            }
        }
        let choice = [None; STROKES];
        let mut search =
            Search { sample: self, options, starts, tolerance, choice, tried: 0, visit };
        search.descend(0, &[(0, u128::MAX >> (128 - self.screens))], 0);
        search.tried <= BUDGET
    }
}

struct Search<'a, V> {
    sample: &'a Sample,
    options: &'a [Vec<Option<usize>>; STROKES],
    /// For each depth, whether the strokes chosen so far can grow into a known shape.
    starts: [[bool; 128]; STROKES],
    tolerance: u32,
    choice: Choice,
    tried: usize,
    visit: V,
}

impl<V: FnMut(&Choice, &[(u8, u128)], u32)> Search<'_, V> {
    /// `drawn` holds each partial shape with the screens that show it.
    fn descend(&mut self, depth: usize, drawn: &[(u8, u128)], odd: u32) {
        self.tried += 1;
        let Some(&stroke) = ORDER.get(depth) else {
            return (self.visit)(&self.choice, drawn, odd);
        };
        let starts = self.starts[depth];
        let (mut never_lit, mut never_dark) = (0, 0);
        for &(shape, screens) in drawn {
            never_dark |= if starts[usize::from(shape)] { 0 } else { screens };
            never_lit |= if starts[usize::from(shape | 1 << stroke)] { 0 } else { screens };
        }
        let mut next = Vec::new();
        for &option in &self.options[stroke] {
            let (lit, room) = option.map_or((0, STROKES), |class| self.sample.classes[class]);
            let wrong = lit & never_lit | !lit & never_dark;
            let odd = odd + wrong.count_ones();
            let uses = || ORDER[..depth].iter().filter(|&&s| self.choice[s] == option).count();
            if odd > self.tolerance || uses() >= room || self.tried > BUDGET {
                continue;
            }
            next.clear();
            for &(shape, screens) in drawn {
                let halves = [(shape, !lit), (shape | 1 << stroke, lit)];
                let halves = halves.map(|(shape, half)| (shape, screens & half & !wrong));
                next.extend(halves.into_iter().filter(|&(_, screens)| screens != 0));
            }
            self.choice[stroke] = option;
            self.descend(depth + 1, &next, odd);
        }
    }
}

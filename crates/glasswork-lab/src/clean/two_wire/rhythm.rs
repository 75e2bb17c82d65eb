//! How long a two-wire host takes over each clock of a frame.

use super::cut::Piece;
use crate::clean::track::{Timed, percentile};

/// The places of the beat from the start to the first clock, and of the one to the stop's. The others
/// go by their clock's place in its byte.
const LEAD: usize = 9;
const CLOSE: usize = 10;

/// The time up to each rise of the clock, from the rise or the start before it.
fn beats<'a>(piece: &'a Piece, changes: &'a [Timed]) -> impl Iterator<Item = i64> + 'a {
    let before = std::iter::once(&piece.from).chain(&piece.rises);
    before.zip(&piece.rises).map(|(&from, &to)| changes[to].0 - changes[from].0)
}

/// The usual lengths of the beats. An acknowledge may take far longer than a bit, so each has its own.
#[derive(Clone, Debug)]
pub(super) struct Rhythm {
    clocks_a_byte: usize,
    /// The lower and upper quartile at each place.
    usual: [(i64, i64); CLOSE + 1],
    /// The shortest of those within a byte.
    bit: i64,
}

impl Rhythm {
    pub(super) fn learn(frames: &[&Piece], changes: &[Timed], clocks_a_byte: usize) -> Self {
        let mut rhythm = Self { clocks_a_byte, usual: [(0, 0); CLOSE + 1], bit: 0 };
        let mut all = [const { Vec::new() }; CLOSE + 1];
        for frame in frames {
            for (clock, beat) in beats(frame, changes).enumerate() {
                all[rhythm.place(clock, frame)].push(beat);
            }
        }
        let quartiles = |beats: &Vec<i64>| {
            let at = |percent| percentile(beats.iter().copied(), percent);
            at(25).zip(at(75))
        };
        let longest = all.iter().filter_map(quartiles).max().unwrap_or_default();
        rhythm.usual = all.each_ref().map(|beats| quartiles(beats).unwrap_or(longest));
        rhythm.bit = rhythm.usual[1..8].iter().map(|usual| usual.0).min().unwrap_or(0);
        rhythm
    }

    fn place(&self, clock: usize, piece: &Piece) -> usize {
        match clock % self.clocks_a_byte {
            _ if clock == 0 => LEAD,
            0 if clock + 1 == piece.clocks() => CLOSE,
            place => place,
        }
    }

    /// The clocks of `piece` that come so late that one before them may be lost, and by how long.
    pub(super) fn delays<'a>(
        &'a self,
        piece: &'a Piece,
        changes: &'a [Timed],
    ) -> impl Iterator<Item = (usize, i64)> + 'a {
        beats(piece, changes).enumerate().filter_map(move |(clock, beat)| {
            let (short, long) = self.usual[self.place(clock, piece)];
            (self.bit > 0 && beat - long > long - short + self.bit / 2)
                .then_some((clock, beat - long))
        })
    }

    /// Whether a few clocks of `piece` come as early as a false one makes them. An interrupt never does
    /// that, and a faster routine does it to most.
    pub(super) fn has_early_clock(&self, piece: &Piece, changes: &[Timed]) -> bool {
        let is_early = |&(clock, beat): &(usize, i64)| {
            let place = self.place(clock, piece);
            let usual = match place {
                LEAD => 0,
                // What comes between bytes depends on who calls the routine.
                0 | CLOSE => self.usual[place].0.min(self.bit),
                _ => self.usual[place].0,
            };
            beat <= usual / 2
        };
        let early = beats(piece, changes).enumerate().filter(is_early).count();
        early > 0 && early * 2 < piece.clocks()
    }

    /// How many clocks the host makes in `time`.
    pub(super) fn clocks_in(&self, time: i64) -> usize {
        let byte: i128 = self.usual[..self.clocks_a_byte].iter().map(|at| i128::from(at.0)).sum();
        (i128::from(time) * self.clocks_a_byte as i128 / byte.max(1)) as usize
    }
}

//! Finds the place on the screen that explains a field's notes.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use super::Noted;
use super::outline::Outline;
use super::trial::{Band, Placed, is_one_line};
use crate::map::{Error, Problem};
use crate::pixels::TALLEST;

/// No numerals are legible in fewer rows.
const LOWEST: usize = 4;
/// With so many shapes confirmed in three texts or more, two places that fit show the same value.
const CONVINCING: usize = 4;
/// How many notes are tried as the first, in case one is wrong.
const SEEDS: usize = 3;

/// One way to explain the notes.
struct Found {
    outline: Outline,
    placed: Vec<Placed>,
    pitch: Option<usize>,
    /// The greater the better: the notes explained, the pixels that change with them, and the fewest rows.
    rank: (usize, u32, Reverse<usize>),
}

/// `notes` have the longest text first.
pub(super) fn locate(name: &str, notes: &[Noted]) -> Result<Outline, Error> {
    // The likelier and cheaper explanations come first.
    let spare = (notes.len() - 1) / 2;
    let tries =
        [(false, 1, 0), (true, 1, 0), (false, SEEDS, spare), (true, SEEDS, spare)].into_iter();
    let mut searches = tries.map(|(touches, seeds, spare)| search(notes, touches, seeds, spare));
    let mut all = searches.find(|all| !all.is_empty()).unwrap_or_default();
    all.sort_by_key(|found| Reverse(found.rank));
    let Some(best) = all.first() else {
        return Err(Error::Field(format!(
            "no place on the screen shows `{name}` as noted; check that the times are on the capture's \
             own axis, and that each text is typed as shown, with its sign and its trailing zeros"
        )));
    };
    if best.placed.len() < notes.len() {
        return Err(Error::Contradiction(suspects(name, notes, best)));
    }
    let texts: BTreeSet<_> = notes.iter().map(|noted| &noted.note.text).collect();
    let confirmed: usize = best.placed.iter().map(|placed| placed.confirmed).sum();
    let is_rival = |other: &&Found| {
        let (own, theirs) = (&best.outline.field, &other.outline.field);
        let is_apart = !overlap(&own.rows, &theirs.rows)
            || !overlap(&extent(&best.placed), &extent(&other.placed));
        let is_tied = other.rank == best.rank && extent(&other.placed) != extent(&best.placed);
        other.rank.0 == best.rank.0 && (is_apart || is_tied)
    };
    match all.iter().find(is_rival).filter(|_| texts.len() < 3 || confirmed < CONVINCING) {
        None => Ok(all.swap_remove(0).outline),
        Some(rival) => {
            let [a, b] = [best, rival]
                .map(|found| (extent(&found.placed).start, found.outline.field.rows.start));
            Err(Error::Field(format!(
                "the notes of `{name}` fit both at {a:?} and at {b:?}; add notes with other values"
            )))
        }
    }
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}

fn extent(placed: &[Placed]) -> Range<usize> {
    let extents = placed.iter().map(Placed::extent);
    extents.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
}

/// Every explanation that starts from one of the first `seeds` notes, and leaves out at most `spare`.
/// If the font `touches`, it is taken to have a fixed pitch.
fn search(notes: &[Noted], touches: bool, seeds: usize, spare: usize) -> Vec<Found> {
    let height = notes[0].pixels.height;
    let bands = (0..height)
        .flat_map(|top| (top + LOWEST..=height.min(top + TALLEST)).map(move |end| top..end));
    let mut all = Vec::new();
    for (rows, is_inverted) in bands.flat_map(|rows| [(rows.clone(), false), (rows, true)]) {
        let mut band = Band::new(notes, rows, is_inverted);
        let pitches = band.rows.len() * 2 / 5..=band.rows.len() + 2;
        for pitch in pitches.map(Some).filter(|_| touches).chain((!touches).then_some(None)) {
            band.pitch = pitch;
            for seed in 0..seeds.min(notes.len()) {
                let others = || (0..notes.len()).filter(|&note| note != seed);
                let tries =
                    band.starts(seed).filter_map(|start| band.lay((seed, start), others(), spare));
                all.extend(tries.filter_map(|placed| judge(&band, placed)));
            }
        }
    }
    all
}

fn judge(band: &Band, placed: Vec<Placed>) -> Option<Found> {
    let height = band.rows.len();
    let rows = placed.iter().fold(0, |rows, placed| rows | band.inked_rows(placed));
    if rows & 1 == 0 || rows >> (height - 1) == 0 || !is_one_line(rows) {
        return None;
    }
    // Cells fit almost anything once, so their shapes must come back.
    let confirmed: usize = placed.iter().map(|placed| placed.confirmed).sum();
    if band.pitch.is_some() && confirmed < 2 * CONVINCING {
        return None;
    }
    let changing = extent(&placed).map(|x| {
        let columns = placed.iter().map(|placed| band.ink(placed.note)[x]);
        let (any, every) =
            columns.fold((0, !0), |(any, every), column| (any | column, every & column));
        (any ^ every).count_ones()
    });
    let rank = (placed.len(), changing.sum(), Reverse(height));
    Some(Found { outline: Outline::of(band, &placed)?, placed, pitch: band.pitch, rank })
}

/// The notes without any one of which the rest agree or, if there are none, those that did not fit.
fn suspects(name: &str, notes: &[Noted], best: &Found) -> Vec<Problem> {
    let field = &best.outline.field;
    let mut band = Band::new(notes, field.rows.clone(), field.is_inverted);
    band.pitch = best.pitch;
    let home = extent(&best.placed);
    let is_to_blame = |&left_out: &usize| {
        let mut rest = (0..notes.len()).filter(|&note| note != left_out);
        rest.next().is_some_and(|seed| {
            let mut starts = band.starts(seed).filter(|start| {
                (home.start.saturating_sub(band.rows.len())..home.end).contains(start)
            });
            starts.any(|start| {
                band.lay((seed, start), rest.clone(), 0)
                    .and_then(|placed| judge(&band, placed))
                    .is_some()
            })
        })
    };
    let mut suspects: Vec<_> = (0..notes.len()).filter(is_to_blame).collect();
    if suspects.is_empty() {
        suspects.extend(
            (0..notes.len()).filter(|&note| best.placed.iter().all(|placed| placed.note != note)),
        );
    }
    let mut problems: Vec<_> =
        suspects.into_iter().map(|note| notes[note].contradiction(name)).collect();
    problems.sort_by_key(Problem::line);
    problems
}

//! Finds the place on the screen that explains a field's notes.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use super::Noted;
use super::outline::Outline;
use super::trial::{Band, Placed, Spacing, is_one_line};
use crate::map::{Error, Problem};
use crate::pixels::TALLEST;

/// No numerals are legible in fewer rows.
const LOWEST: usize = 4;
/// With so many shapes confirmed in three texts or more, a place that fits is no accident.
const CONVINCING: usize = 4;
/// How many notes are tried as the first, in case one is wrong.
const SEEDS: usize = 3;
/// As many in a tight font, where the first must have no glyphs that touch.
const TIGHT_SEEDS: usize = 8;

/// The spacings to try in a band of so many rows.
type Spacings = fn(usize) -> Vec<Spacing>;

/// One way to explain the notes.
struct Found {
    outline: Outline,
    placed: Vec<Placed>,
    spacing: Spacing,
    confirmed: usize,
    /// The greater the better: the notes explained, the pixels that change with them, and the fewest rows.
    rank: (usize, u32, Reverse<usize>),
}

/// The place that fits best, and the others that fit too. `notes` have the longest text first.
pub(super) fn locate(name: &str, notes: &[Noted]) -> Result<(Outline, Vec<Outline>), Error> {
    // The likelier and cheaper explanations come first.
    let kinds: [(Spacings, usize); 3] = [
        (|_| vec![Spacing::Apart], 1),
        (|_| vec![Spacing::Tight], TIGHT_SEEDS),
        (|rows| (rows * 2 / 5..=rows + 2).map(Spacing::Pitch).collect(), 1),
    ];
    let mut all: Vec<_> =
        bands(notes).flat_map(|mut band| search(&mut band, kinds[0].0, 1, 0)).collect();
    if all.is_empty() {
        let mut bands: Vec<_> = bands(notes).filter(|band| band.has_edges(TIGHT_SEEDS)).collect();
        let exact = kinds[1..].iter().map(|&(spacings, seeds)| (spacings, seeds, 0));
        let spare = (notes.len() - 1) / 2;
        let loose = kinds.map(|(spacings, seeds)| (spacings, seeds.max(SEEDS), spare));
        for (spacings, seeds, spare) in exact.chain(loose) {
            if all.iter().all(|found| found.placed.len() + 1 < notes.len()) {
                all.extend(bands.iter_mut().flat_map(|band| search(band, spacings, seeds, spare)));
            }
        }
    }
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
    let is_rival = |other: &&Found| {
        let is_tied = other.rank == best.rank && extent(&other.placed) != extent(&best.placed);
        other.rank.0 == best.rank.0 && (other.is_apart_from(best) || is_tied)
    };
    if let Some(rival) =
        all.iter().find(is_rival).filter(|_| texts.len() < 3 || best.confirmed < CONVINCING)
    {
        let [a, b] = [best, rival].map(|found| found.outline.corner);
        return Err(Error::Field(format!(
            "the notes of `{name}` fit both at {a:?} and at {b:?}; add notes with other values"
        )));
    }
    let mut places: Vec<Found> = Vec::new();
    for found in all.into_iter().filter(|found| found.placed.len() == notes.len()) {
        if places.iter().all(|place| found.is_apart_from(place)) {
            places.push(found);
        }
    }
    let best = places.remove(0).outline;
    Ok((best, places.into_iter().map(|place| place.outline).collect()))
}

impl Found {
    fn is_apart_from(&self, other: &Self) -> bool {
        !overlap(&self.outline.field.rows, &other.outline.field.rows)
            || !overlap(&extent(&self.placed), &extent(&other.placed))
    }
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}

fn extent(placed: &[Placed]) -> Range<usize> {
    let extents = placed.iter().map(Placed::extent);
    extents.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
}

/// Every band of rows that could hold text, dark on light and light on dark.
fn bands<'a>(notes: &'a [Noted<'a>]) -> impl Iterator<Item = Band<'a>> {
    let height = notes[0].pixels.height;
    let rows = (0..height)
        .flat_map(move |top| (top + LOWEST..=height.min(top + TALLEST)).map(move |end| top..end));
    rows.flat_map(move |rows| {
        [false, true].map(|is_inverted| Band::new(notes, rows.clone(), is_inverted))
    })
}

/// Every explanation that starts from one of the first `seeds` notes, and leaves out at most `spare`.
fn search(band: &mut Band, spacings: Spacings, seeds: usize, spare: usize) -> Vec<Found> {
    let (mut all, count) = (Vec::new(), band.notes.len());
    for spacing in spacings(band.rows.len()) {
        band.spacing = spacing;
        for seed in 0..seeds.min(count) {
            let others = || (0..count).filter(|&note| note != seed);
            let tries =
                band.starts(seed).filter_map(|start| band.lay((seed, start), others(), spare));
            all.extend(tries.filter_map(|placed| judge(band, placed)));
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
    // Cells and cut shapes fit almost anything once, so they must come back.
    let confirmed = band.confirmed(&placed);
    let needed = match band.spacing {
        Spacing::Apart => 0,
        Spacing::Tight => CONVINCING,
        Spacing::Pitch(_) => 2 * CONVINCING,
    };
    if confirmed < needed {
        return None;
    }
    let changing = extent(&placed).map(|x| {
        let columns = placed.iter().map(|placed| band.ink(placed.note)[x]);
        let (any, every) =
            columns.fold((0, !0), |(any, every), column| (any | column, every & column));
        (any ^ every).count_ones()
    });
    let rank = (placed.len(), changing.sum(), Reverse(height));
    Some(Found {
        outline: Outline::of(band, &placed)?,
        placed,
        spacing: band.spacing,
        confirmed,
        rank,
    })
}

/// The notes without any one of which the rest agree or, if there are none, those that did not fit.
fn suspects(name: &str, notes: &[Noted], best: &Found) -> Vec<Problem> {
    let field = &best.outline.field;
    let mut band = Band::new(notes, field.rows.clone(), field.is_inverted);
    band.spacing = best.spacing;
    let home = extent(&best.placed);
    let is_to_blame = |&left_out: &usize| {
        let rest = (0..notes.len()).filter(|&note| note != left_out);
        let seeds = if band.spacing == Spacing::Tight { TIGHT_SEEDS } else { 1 };
        rest.clone().take(seeds).any(|seed| {
            let mut starts = band.starts(seed).filter(|start| {
                (home.start.saturating_sub(band.rows.len())..home.end).contains(start)
            });
            starts.any(|start| {
                band.lay((seed, start), rest.clone().filter(|&note| note != seed), 0)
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
    for problem in problems.iter_mut().filter(|_| best.spacing == Spacing::Tight) {
        problem.text += "; if its glyphs touch, add a note in which they stand apart";
    }
    problems.sort_by_key(Problem::line);
    problems
}

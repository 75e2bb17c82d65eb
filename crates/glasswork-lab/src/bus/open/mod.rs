//! Opens a capture in four steps: what is known, which channels to read, their start, and the conclusion.

mod ahead;
mod conclude;
mod search;

use glasswork_capture::{Capture, Options};

pub(super) use self::conclude::Opened;
use self::conclude::Site;
use self::search::{SELECTED, Search};
use super::error::Error;
use super::failure::Failure;
use super::hints::Hints;

/// A capture with no more channels is read whole, so that other chips' selects can be seen.
const FEW: usize = 16;
/// How many overlapping sets of channels are tried in a file with too many.
const WINDOWS: usize = 15;

pub(super) fn open(capture: &mut Capture, hints: &Hints) -> Result<Opened, Failure> {
    let search = Search::new(hints, capture.channels())?;
    let selection = selection(capture, &search)?;
    open_within(capture, &search, &selection)
}

fn open_within(
    capture: &mut Capture,
    search: &Search,
    selection: &[usize],
) -> Result<Opened, Failure> {
    capture.select(selection)?;
    let (search, channels) = (&search.within(selection), capture.channels().to_vec());
    let names: &Vec<_> = &selection.iter().map(|&n| channels[n].name()).collect();
    if let Some(pinout) = search.settled() {
        let head = ahead::opening(capture, &pinout)?;
        return Ok(Site { capture, selection, names, search }.accept(head, pinout));
    }
    let (head, verdict) = ahead::verdict(capture, search, names)?;
    Site { capture, selection, names, search }.conclude(head, verdict)
}

/// The channels to look at. A file with too many is opened again, to find where its bus lies.
fn selection(capture: &Capture, search: &Search) -> Result<Vec<usize>, Failure> {
    let all: Vec<_> = (0..capture.channels().len()).collect();
    if all.len() > FEW && search.settled().is_some() {
        return Ok(search.with_known(&[]));
    }
    let again = || Capture::open(capture.name(), &Options::default());
    if all.len() <= SELECTED || capture.is_live() {
        return Ok(search.with_known(&all));
    }
    let summary = again()?.summarize(|_| {})?;
    let active: Vec<_> = all.into_iter().filter(|&n| summary.edges()[n] > 0).collect();
    let starts = (0..active.len().saturating_sub(SELECTED / 2)).step_by(SELECTED / 2);
    if starts.len() > 1 {
        for start in starts.take(WINDOWS) {
            match open_within(&mut again()?, search, &search.with_known(&active[start..])) {
                Ok(opened) => return Ok(opened.selection),
                Err(failure) if matches!(failure.error(), Error::Unrecognised(_)) => {}
                Err(failure) => return Err(failure),
            }
        }
    }
    Ok(search.with_known(&active))
}

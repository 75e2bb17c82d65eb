//! Settles the wiring.

use glasswork_capture::{Capture, Change};

use super::head::Head;
use super::known::Known;
use super::wiring::Wiring;
use super::{Error, Hints, sampling};
use crate::Hardware;

/// A capture whose bus has been found.
pub(super) struct Opened {
    /// Its channels are places in `selection`.
    pub(super) wiring: Wiring,
    pub(super) selection: Vec<usize>,
    pub(super) head: Vec<Change>,
    /// Of the runt filter.
    pub(super) width: i64,
    pub(super) guess: Option<String>,
    pub(super) warnings: Vec<String>,
}

pub(super) fn open(capture: &mut Capture, hints: &Hints) -> Result<Opened, Error> {
    let (given, possible) = hints.resolve(capture.channels())?;
    let known = Known::given(possible[0], &given).with_names(capture.channels());
    let selection: Vec<_> = known.channels().collect();
    let hardware = hints.chip().map(|chip| Hardware::new(chip).with_modules(known.selects()));
    let wiring = hints.hardware.or(hardware).and_then(|h| known.within(&selection).wiring(h));
    let wiring = wiring.ok_or_else(|| {
        Error::Unrecognised(format!("{}: name the bus with --chip and --pins", capture.name()))
    })?;
    capture.select(&selection)?;
    let mut head = Head::default();
    head.read(capture)?;
    let width = (hints.min_pulse)
        .unwrap_or_else(|| sampling::width(&wiring, &head.changes, capture.resolution()));
    Ok(Opened { wiring, selection, head: head.changes, width, guess: None, warnings: Vec::new() })
}

//! Looks for each possible family's bus.

use glasswork_model::Pin;

use super::fit::{Assumption, Fit};
use super::scene::{Clues, Lines, Scene, Traffic};
use super::{parallel, serial, two_wire};
use crate::bus::known::Known;
use crate::evidence::Framing;

/// The fits with the named pins of each possible family or, if there are none, with only those given.
pub(super) fn fits(traffic: Traffic, clues: &Clues) -> Vec<Fit> {
    expecting(traffic, clues, clues.hints.chip().is_some())
}

/// The same, given whether a display `is_expected`.
pub(super) fn expecting(traffic: Traffic, &clues: &Clues, is_expected: bool) -> Vec<Fit> {
    let lines = &Lines::new(traffic);
    let find = |known: &Known| {
        let scene = Scene { lines, clues, known, is_expected };
        match scene.dialect().framing {
            Framing::Select => serial::find(&scene),
            Framing::StartAndStop => two_wire::find(&scene),
            Framing::Cycles => parallel::find(&scene),
        }
    };
    let mut fits: Vec<_> = clues.named.iter().flat_map(find).collect();
    if fits.is_empty() {
        let both = clues.given.iter().zip(clues.named);
        for (given, named) in both.filter(|(a, b)| !a.channels().eq(b.channels())) {
            fits.extend(find(given).into_iter().map(|fit| with_names(fit, named)));
        }
    }
    fits.iter_mut().for_each(|fit| fit.pinout.inverted = traffic.inverted & fit.pinout.mask());
    fits
}

/// If the traffic bears out every name but that of R/W, that line is at fault and not its name.
fn with_names(mut fit: Fit, named: &Known) -> Fit {
    let agrees = fit.pinout.pins.iter().all(|&(pin, line)| named.channel(pin) == Some(line));
    if let (true, None, Some(line)) = (agrees, fit.pinout.channel(Pin::Rw), named.channel(Pin::Rw))
    {
        fit.pinout.pins.insert(1, (Pin::Rw, line));
        fit.assumptions.retain(|&assumed| assumed != Assumption::NeverReads);
    }
    fit
}

//! Turns a verdict into a pinout and its warnings, or into a failure.

use glasswork_capture::Capture;

use super::search::Search;
use crate::Seconds;
use crate::bus::advice::Advice;
use crate::bus::detect::{Refusal, Verdict};
use crate::bus::error::{Error, list};
use crate::bus::failure::Failure;
use crate::bus::guess::Guess;
use crate::bus::head::Head;
use crate::bus::pinout::Pinout;
use crate::bus::warning::{Warning, WarningKind};
use crate::bus::{polarity, wording};

/// A capture whose bus has been found.
pub(in crate::bus) struct Opened {
    /// Its channels are places in `selection`.
    pub(in crate::bus) pinout: Pinout,
    pub(in crate::bus) selection: Vec<usize>,
    pub(in crate::bus) head: Head,
    /// Whether the traffic shows that the pinout has the wrong polarity.
    pub(in crate::bus) seems_inverted: bool,
    /// The selects of other displays, which the warnings name.
    pub(in crate::bus) other_selects: u64,
    pub(in crate::bus) guess: Option<Guess>,
    pub(in crate::bus) warnings: Vec<Warning>,
}

/// Where a bus was looked for.
pub(super) struct Site<'a> {
    pub(super) capture: &'a Capture,
    pub(super) selection: &'a [usize],
    pub(super) names: &'a [&'a str],
    pub(super) search: &'a Search<'a>,
}

impl Site<'_> {
    /// Names that give every pin hold unless the traffic clearly says otherwise.
    pub(super) fn conclude(&self, head: Head, verdict: Verdict) -> Result<Opened, Failure> {
        match (verdict, self.search.by_name()) {
            (Verdict::One(fit), _) => {
                let shared = fit.others.iter().map(|other| {
                    let guesses = [&fit.pinout, other].map(|pinout| self.guess(pinout));
                    let text =
                        "another display shares the bus, and only the first of the two is decoded";
                    Warning::new(WarningKind::SharedBus, text, Some(Advice::Choose(guesses.into())))
                });
                let mut opened = self.accept(head, fit.pinout.clone());
                opened.warnings.extend(fit.assumptions.iter().copied().map(wording::assumption));
                opened.warnings.extend(shared);
                opened.other_selects = fit.others.iter().fold(0, |mask, other| mask | other.mask());
                Ok(opened)
            }
            (_, Some(pinout)) => Ok(self.accept(head, pinout)),
            (Verdict::Several(all), None) => {
                let name = self.capture.name();
                let text = format!("{name}: several guesses fit the traffic equally well");
                let guesses = all.iter().map(|pinout| self.guess(pinout)).collect();
                Err(Failure::new(Error::Ambiguous(text), Some(Advice::Choose(guesses))))
            }
            (Verdict::Nothing(refusal), None) => Err(self.refuse(&refusal)),
        }
    }

    /// Takes `pinout`, with the polarity that its traffic shows.
    pub(super) fn accept(&self, mut head: Head, mut pinout: Pinout) -> Opened {
        let mut warnings = Vec::from_iter(head.cut_to_whole(pinout.mask()).map(|time| {
            let text = format!(
                "nothing before {:.6} s is decoded, because other traffic filled the bus until then",
                Seconds(time)
            );
            Warning::new(WarningKind::LateStart(time), text, Some(Advice::Give(self.guess(&pinout))))
        }));
        let mut better = polarity::better(&pinout, &head.changes, self.capture.resolution());
        let is_all_inverted =
            |better: &mut Pinout| better.inverted == better.mask() && self.search.inverted() == 0;
        pinout = better.take_if(is_all_inverted).unwrap_or(pinout);
        warnings.extend(better.as_ref().map(|better| {
            let text =
                "nothing is read, because the traffic makes sense only with other channels inverted";
            Warning::new(WarningKind::Inverted, text, Some(Advice::Give(self.guess(better))))
        }));
        let is_guess = self.search.by_name().as_ref() != Some(&pinout);
        Opened {
            guess: is_guess.then(|| self.guess(&pinout)),
            pinout,
            selection: self.selection.to_vec(),
            head,
            seems_inverted: better.is_some(),
            other_selects: 0,
            warnings,
        }
    }

    fn guess(&self, pinout: &Pinout) -> Guess {
        Guess::new(pinout, self.selection, self.capture.channels(), self.search.hints)
    }

    fn refuse(&self, refusal: &Refusal) -> Failure {
        let sought = match self.search.hints.chip() {
            Some(chip) => format!("the {}", chip.name().to_uppercase()),
            None => "a supported display controller".into(),
        };
        let (name, names) = (self.capture.name(), list(self.names));
        let mut text = format!("{name}: found no bus of {sought} on the channels {names}");
        if self.selection.len() < self.capture.channels().len() {
            text += &format!(" (of {} in all)", self.capture.channels().len());
        }
        let guess = |pinout: &Pinout| self.guess(pinout);
        let (cause, advice) = wording::refusal(refusal, self.names, self.search.naming(), guess);
        text.extend(cause.map(|cause| format!("; {cause}")));
        Failure::new(Error::Unrecognised(text), advice)
    }
}

//! A bus's levels from a waveform.

use std::time::Duration;

use glasswork_capture::{Capture, Error, Gap};
use glasswork_model::{Levels, Pin};

use super::head::Head;
use super::intake::Intake;
use super::latecomers::Latecomers;
use super::open::Opened;
use super::pinout::Pinout;
use super::{Advice, Step, Warning, WarningKind, lines};
use crate::clean::{Cleaner, MinPulse, Sampling, Timed};
use crate::{Span, nanoseconds};

/// A pipe that falls silent within a frame is more likely held up than the host is. Only after so long
/// do the lines count as having stood still.
const SILENCE_IN_A_FRAME: Duration = Duration::from_secs(2);

#[derive(Debug)]
pub(super) struct Edges {
    pinout: Pinout,
    /// The capture's channel for each of the pinout's.
    selection: Vec<usize>,
    /// What was read ahead, until it has been handed out.
    head: Option<Head>,
    intake: Intake,
    cleaner: Cleaner,
    has_warned_of_rate: bool,
}

impl Edges {
    pub(super) fn new(opened: Opened, min_pulse: Option<i64>) -> Self {
        let intake = Intake::new(&opened, min_pulse);
        let Opened { pinout, selection, head, .. } = opened;
        let cleaner = pinout.cleaner(min_pulse.is_none());
        Self { pinout, selection, head: Some(head), intake, cleaner, has_warned_of_rate: false }
    }

    pub(super) fn read(&mut self, capture: &mut Capture, step: &mut Step) -> Result<(), Error> {
        let gaps = match self.head.take() {
            Some(head) => {
                step.has_ended = head.ended;
                self.intake.take(&head.changes, i64::MIN, self.cleaner.input());
                head.gaps
            }
            None => {
                match capture.read()? {
                    Some(changes) => self.intake.take(changes, i64::MIN, self.cleaner.input()),
                    None => step.has_ended = true,
                }
                capture.take_gaps()
            }
        };
        let silence = Some(capture.silence())
            .filter(|&silence| silence >= SILENCE_IN_A_FRAME || self.cleaner.is_between_frames());
        let reached = capture.position().saturating_add(silence.map_or(0, nanoseconds));
        self.intake.take(
            &[],
            if step.has_ended { i64::MAX } else { reached },
            self.cleaner.input(),
        );
        let now = self.intake.min_pulse.as_ref().and_then(MinPulse::held_since).unwrap_or(reached);
        let gaps: Vec<_> = gaps.iter().map(|gap| self.missing_pins(gap)).collect();
        self.cleaner.clean(&gaps, now, step.has_ended, capture.resolution());
        step.position = self.cleaner.held_since().unwrap_or(now);
        step.flaws = self.cleaner.take_flaws();
        self.warn(capture, step);
        Ok(())
    }

    pub(super) fn batch(&self) -> &[Timed] {
        self.cleaner.output()
    }

    fn missing_pins(&self, gap: &Gap) -> Timed {
        let missing = |levels: Levels, &(pin, line): &(Pin, usize)| {
            levels.with(pin, lines::is_high(gap.missing, line))
        };
        (gap.time, self.pinout.pins.iter().fold(Levels::LOW, missing))
    }

    fn warn(&mut self, capture: &Capture, step: &mut Step) {
        let hardware = self.pinout.hardware;
        for found in self.intake.latecomers.iter_mut().flat_map(Latecomers::take_found) {
            let name = found.line.map(|line| capture.channels()[self.selection[line]].name());
            step.warnings.push(found.warning(name, hardware));
        }
        if self.cleaner.sampling() == Sampling::Marginal
            && !std::mem::replace(&mut self.has_warned_of_rate, true)
        {
            let text = format!(
                "the sample rate is too low to leave a margin: pulses on {} last one sample ({}), \
                 though none seems to be lost; record at least four times as fast",
                hardware.clock().name().to_uppercase(),
                Span(capture.resolution())
            );
            step.warnings.push(Warning::new(WarningKind::MarginalRate, text, None));
        }
        let removed = self.intake.min_pulse.as_ref().filter(|_| step.has_ended);
        step.warnings.extend(
            removed.and_then(MinPulse::warning).map(|text| {
                Warning::new(WarningKind::ShortPulses, text, Some(Advice::SetMinPulse))
            }),
        );
    }
}

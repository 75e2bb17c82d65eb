//! A bus's levels from a log of its frames. They are made up, so that the same models serve.

mod lengths;
mod updates;
mod wire;

use std::time::Duration;

use glasswork_capture::{Capture, Frame};
use glasswork_model::{Doubt, Levels, Rule};

use self::lengths::Lengths;
use self::wire::Wire;
use super::{Advice, Error, Failure, Flaw, Hints, Step, Warning, WarningKind};
use crate::clean::Timed;
use crate::{Hardware, nanoseconds};

/// The time that a frame is given if the log has none, and the pause after an update, which lets it settle.
const FRAME_TIME: i64 = 100_000;
const PAUSE: i64 = 25_000_000;
/// A log with times shows its own pauses, so it can wait until silence is sure to be the host's.
const SILENCE_WITH_TIMES: Duration = Duration::from_millis(200);
/// The lead in frames that make sense at which a bit order is tried, and at which it is kept.
const ORDER_LEADS: [i32; 2] = [2, 32];
/// The most frames that wait for the bit order or the end of an update.
const MOST_HELD: usize = 256;
/// Damaged lines that are named. The rest are counted.
const NAMED_LINES: usize = 5;

#[derive(Debug)]
pub(super) struct Log {
    hardware: Hardware,
    wire: Wire,
    held: Vec<Frame>,
    /// How many more frames make sense with each byte turned round than as written.
    reversed_lead: i32,
    has_warned_of_order: bool,
    lengths: Lengths,
    named_lines: usize,
    /// The last time in the log, and what is added to its times since they ran backwards.
    stamp: Option<i64>,
    offset: i64,
    /// The time of the last level, and how long the pipe has been silent since.
    now: Option<i64>,
    rest: i64,
    batch: Vec<Timed>,
}

impl Log {
    pub(super) fn new(name: &str, hints: &Hints) -> Result<Self, Failure> {
        let refuse = |cause: &str| Error::Unrecognised(format!("{name}: {cause}"));
        let chip = hints.chip().ok_or_else(|| {
            let error = refuse("this is a log of frames, whose chip is not detected");
            Failure::new(error, Some(Advice::NameChip))
        })?;
        let hardware = hints.hardware.unwrap_or(Hardware::new(chip));
        let wire = Wire::of(hardware).ok_or_else(|| {
            refuse(
                "a log of frames is read for one serial chip only; export the raw channels instead",
            )
        })?;
        Ok(Self {
            hardware,
            wire,
            held: Vec::new(),
            reversed_lead: 0,
            has_warned_of_order: false,
            lengths: Lengths::default(),
            named_lines: 0,
            stamp: None,
            offset: 0,
            now: None,
            rest: 0,
            batch: Vec::new(),
        })
    }

    pub(super) fn hardware(&self) -> Hardware {
        self.hardware
    }

    pub(super) fn has_times(&self) -> bool {
        self.stamp.is_some() || self.held.iter().any(|frame| frame.time().is_some())
    }

    pub(super) fn batch(&self) -> &[Timed] {
        &self.batch
    }

    pub(super) fn read(
        &mut self,
        capture: &mut Capture,
        step: &mut Step,
    ) -> Result<(), glasswork_capture::Error> {
        self.batch.clear();
        let frames = capture.read_frames()?;
        step.has_ended = frames.is_none();
        for frame in frames.unwrap_or_default() {
            if self.reversed_lead.abs() < ORDER_LEADS[1] {
                let makes_sense = |reversed| i32::from(self.wire.makes_sense(frame, reversed));
                self.reversed_lead += makes_sense(true) - makes_sense(false);
            }
            self.held.push(frame.clone());
        }
        let silence = Some(capture.silence()).filter(|&silence| {
            !silence.is_zero() && !self.has_times() || silence >= SILENCE_WITH_TIMES
        });
        let is_over = step.has_ended || silence.is_some();
        if is_over || self.reversed_lead.abs() >= ORDER_LEADS[0] || self.held.len() > MOST_HELD {
            self.play_held(is_over, capture.name(), step);
        }
        let rest = if step.has_ended { PAUSE } else { silence.map_or(0, nanoseconds) };
        self.rest = self.rest.max(rest);
        step.position = self.now.map_or(0, |now| now.saturating_add(rest));
        Ok(())
    }

    /// Plays the frames whose place in an update is known, or all if no more are coming for now.
    fn play_held(&mut self, is_over: bool, name: &str, step: &mut Step) {
        let is_reversed = self.reversed_lead > 0;
        if is_reversed && !std::mem::replace(&mut self.has_warned_of_order, true) {
            let text = "the log's bytes make sense only in the other bit order, and are read so";
            step.warnings.push(Warning::new(WarningKind::Assumption, text, None));
        }
        let bits: Vec<_> =
            self.held.iter().map(|frame| self.wire.bits(frame, is_reversed)).collect();
        let (mut pauses, mut ready) = (Vec::new(), bits.len());
        if !self.has_times() {
            let roles: Vec<_> = bits.iter().map(|bits| self.wire.role(bits.as_deref())).collect();
            (pauses, ready) = updates::ends(&roles, is_over);
            ready = ready.max(bits.len().saturating_sub(MOST_HELD));
        }
        let frames: Vec<_> = self.held.drain(..ready).collect();
        for (n, (frame, bits)) in frames.iter().zip(bits).enumerate() {
            // A time that the next falls behind may be damaged, and show a pause that never was.
            let next = frames.get(n + 1).and_then(Frame::time);
            let is_ahead = next.is_some() && next < frame.time();
            self.play(frame, bits, is_ahead, name, step);
            self.rest = if pauses.binary_search(&n).is_ok() { PAUSE } else { 0 };
        }
    }

    fn play(
        &mut self,
        frame: &Frame,
        bits: Option<Vec<bool>>,
        is_ahead: bool,
        name: &str,
        step: &mut Step,
    ) {
        let before = frame.time().and_then(|time| self.stamp.replace(time));
        let has_restarted = frame.time() < before;
        let mut time = self.now.unwrap_or(frame.time().unwrap_or(0));
        match frame.time() {
            Some(stamp) if has_restarted => self.offset = time.saturating_sub(stamp),
            None if self.stamp.is_none() => time = time.saturating_add(self.rest + FRAME_TIME),
            _ => {}
        }
        time = frame
            .time()
            .filter(|_| !is_ahead)
            .map_or(time, |stamp| time.max(stamp.saturating_add(self.offset)))
            .min(wire::LATEST);
        if self.now.is_none() {
            self.batch.push((time, Levels::IDLE));
        }
        let is_usual = bits
            .as_ref()
            .is_none_or(|bits| self.lengths.is_usual(self.wire.role(Some(bits)), bits.len()));
        let problem = match &bits {
            _ if frame.is_marked_lost() => None,
            None => Some(format!(
                "this is not a frame in {}; start other text with #",
                self.wire.notation()
            )),
            Some(_) if has_restarted => Some("the time runs backwards, as after a reset".into()),
            Some(_) if !is_usual => Some("the frame is not as long as the host's others".into()),
            Some(_) => None,
        };
        if problem.is_some() || frame.is_marked_lost() {
            step.flaws.push(Flaw { rule: Rule::LostFrames, start: time, end: time });
            self.batch.extend([
                (time + 1, Levels::IDLE.with_doubt(Some(Doubt::Bus))),
                (time + 2, Levels::IDLE),
            ]);
            time += 2;
        }
        if let Some(problem) = problem.filter(|_| self.named_lines < NAMED_LINES) {
            self.named_lines += 1;
            let text = format!("{name}: line {}: {problem}", frame.line());
            step.warnings.push(Warning::new(WarningKind::Capture, text, None));
        }
        if let Some(bits) = bits.filter(|_| is_usual && !frame.is_marked_lost()) {
            time = self.wire.play(&bits, self.wire.may_be_cut(frame), time, &mut self.batch);
        }
        self.now = Some(time);
    }
}

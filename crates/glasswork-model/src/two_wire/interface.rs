//! Starts, stops, bytes and acknowledges, and their timing.

use super::limits::{Limit, Limits};
use crate::doubt::{FrameDoubt, FrameLoss};
use crate::pins::{NEVER, Step};
use crate::{Doubt, Drive, Event, Levels, Observer, Pin, Rule, Setup};

/// How a family's bytes travel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Framing {
    /// Whether each byte has a ninth clock, for the acknowledge.
    pub(crate) acknowledges: bool,
    pub(crate) msb_first: bool,
}

impl Framing {
    const fn clocks_a_byte(self) -> u32 {
        8 + self.acknowledges as u32
    }
}

/// What a pin change completed.
#[derive(Clone, Copy)]
pub(crate) enum Received {
    Nothing,
    /// The first byte of a frame.
    Command(u8),
    /// A later byte of the host's, if it is known.
    Data(Option<u8>),
    /// The first byte of the chip's answer, as the bus carried it.
    Answer(u8),
    /// A frame, or a stretch in doubt. The caller forgets what it has cost, and then calls
    /// [`report_end`](Interface::report_end).
    End(FrameLoss),
}

/// The frame that is under way.
#[derive(Clone, Copy, Debug, Default)]
struct Frame {
    /// Rises of the clock.
    clocks: u32,
    shift: u8,
    doubt: FrameDoubt,
    /// The chip acknowledges the byte that has just ended.
    acknowledges: bool,
    /// The chip's answer, and whether it acknowledges that too.
    answer: Option<(u8, bool)>,
    /// The byte's last bit, and the level of DIO as the ninth clock rose.
    last_bit: bool,
    ninth_bit: bool,
    /// Whether DIO has moved since then.
    has_moved: bool,
}

/// The two-wire interface of one chip.
#[derive(Clone, Debug)]
pub(crate) struct Interface {
    setup: Setup,
    framing: Framing,
    limits: Limits,
    levels: Option<Levels>,
    frame: Option<Frame>,
    /// No line has moved since a stop, or since power-on.
    is_at_rest: bool,
    /// The last frame had a clock, and its end is yet to be reported.
    owes_end: bool,
    /// After the last byte that ended in 0, DIO stayed low for the ninth clock.
    stays_low: bool,
    clk_rose: i64,
    clk_fell: i64,
    dio_changed: i64,
    /// The start or stop in the clock's present high time, with the limit on what follows it.
    condition: Option<(i64, Limit)>,
}

impl Interface {
    pub(crate) fn new(setup: Setup, framing: Framing, limits: Limits) -> Self {
        Self {
            setup,
            framing,
            limits,
            levels: None,
            frame: None,
            is_at_rest: setup.simulating,
            owes_end: false,
            stays_low: false,
            clk_rose: NEVER,
            clk_fell: NEVER,
            dio_changed: NEVER,
            condition: None,
        }
    }

    /// The chip does not acknowledge the byte that has just ended.
    pub(crate) fn refuse(&mut self) {
        self.frame.iter_mut().for_each(|frame| frame.acknowledges = false);
    }

    /// The frame's second byte is the chip's `code`, which it `acknowledges` itself or not.
    pub(crate) fn answer(&mut self, code: u8, acknowledges: bool) {
        self.frame.iter_mut().for_each(|frame| frame.answer = Some((code, acknowledges)));
    }

    /// Whether the chip pulls DIO low, if the line is the chip's.
    fn pulls(&self) -> Option<bool> {
        let frame = self.frame.filter(|_| self.framing.acknowledges)?;
        let slot = frame.clocks.checked_sub(self.levels?.is_high(Pin::Clk).into())?;
        match (slot / 9, slot % 9, frame.answer) {
            (0, 8, _) | (_, 8, None) => Some(frame.acknowledges),
            (0, ..) | (.., None) => None,
            (1, 8, Some((_, acknowledges))) => Some(acknowledges),
            (1, bit, Some((code, _))) => {
                Some(code >> if self.framing.msb_first { 7 - bit } else { bit } & 1 == 0)
            }
            // A second key byte is all ones. Unconfirmed.
            _ => Some(false),
        }
    }

    /// Open drain.
    pub(crate) fn drive(&self) -> Drive {
        Drive::NONE.with(Pin::Dio, (self.pulls() == Some(true)).then_some(false))
    }

    pub(crate) fn sample(&self, time: i64, out: &mut impl Observer) {
        if let (Some(_), Some((rule, limit))) = (self.pulls(), self.limits.output) {
            out.interval(time, rule, self.clk_fell, limit);
        }
    }

    /// Takes a pin change.
    #[inline]
    pub(crate) fn update(
        &mut self,
        time: i64,
        levels: Levels,
        out: &mut impl Observer,
    ) -> Received {
        if levels.is_doubted() {
            return self.update_in_doubt(time, levels);
        }
        self.step(time, levels, out)
    }

    #[cold]
    fn update_in_doubt(&mut self, time: i64, levels: Levels) -> Received {
        let doubt = levels.doubt().unwrap_or(Doubt::Bus);
        if doubt == Doubt::Bus {
            *self = Self::new(self.setup.joining_late(), self.framing, self.limits);
            return Received::End(FrameLoss::Everything);
        }
        self.frame.iter_mut().for_each(|frame| frame.doubt.raise(doubt));
        // Edges that may be false break no rule.
        let received = self.step(time, levels, &mut ());
        if let Some(new) = self.frame.as_mut().filter(|frame| frame.clocks == 0) {
            new.doubt.raise(doubt);
        }
        // With no select, even clocks outside a frame may have been in one.
        if doubt == Doubt::Frame { Received::End(FrameLoss::Everything) } else { received }
    }

    pub(crate) fn report_end(&mut self, time: i64, out: &mut impl Observer) {
        if core::mem::take(&mut self.owes_end) {
            out.event(time, self.setup.chip, Event::End);
        }
    }

    #[inline]
    fn step(&mut self, time: i64, levels: Levels, out: &mut impl Observer) -> Received {
        let Some(step) = Step::take(&mut self.levels, levels) else {
            self.setup.check_supply(time, self.limits.lowest_supply_mv, out);
            return Received::Nothing;
        };
        if !step.any(Pin::Clk.mask() | Pin::Dio.mask()) {
            return Received::Nothing;
        }
        let (dio, was_at_rest) = (levels.is_high(Pin::Dio), core::mem::take(&mut self.is_at_rest));
        if step.changed(Pin::Dio) {
            self.dio_changed = time;
        }
        if step.rose(Pin::Clk) {
            return self.clock_rose(time, dio, out);
        }
        if step.fell(Pin::Clk) {
            // A start's two edges may share a sample.
            if was_at_rest && step.fell(Pin::Dio) {
                self.start_or_stop(time, false, out);
            }
            self.clock_fell(time, out);
        } else if levels.is_high(Pin::Clk) && !self.is_acknowledge(time, dio, out) {
            return self.start_or_stop(time, dio, out);
        }
        if step.changed(Pin::Dio) && self.frame.is_some() && self.pulls().is_none() {
            check(out, time, self.limits.hold, self.clk_rose);
        }
        Received::Nothing
    }

    /// Whether a move of DIO while the clock is high belongs to an acknowledge, and is no start or stop.
    fn is_acknowledge(&mut self, time: i64, dio: bool, out: &mut impl Observer) -> bool {
        let Some(frame) = self.frame.as_mut().filter(|frame| {
            self.framing.acknowledges && frame.clocks > 0 && frame.clocks.is_multiple_of(9)
        }) else {
            return false;
        };
        let is_first = !core::mem::replace(&mut frame.has_moved, true);
        let follows_answer = frame.answer.is_some() && frame.clocks > 9;
        match (dio, frame.ninth_bit) {
            // Some hosts have no ninth clock after a key byte, and this one is their stop's.
            (true, _) if follows_answer => return false,
            // It has risen and fallen: a stop and a start.
            (false, false) => return false,
            (true, false) => out.flag(time, Rule::EarlyRelease),
            // The chip's pull shows only now that the host has let go.
            (false, true) if is_first && frame.acknowledges => out.flag(time, Rule::AckFought),
            _ => {}
        }
        true
    }

    fn start_or_stop(&mut self, time: i64, is_stop: bool, out: &mut impl Observer) -> Received {
        let limits = if is_stop { self.limits.stop } else { self.limits.start };
        let ended = core::mem::replace(&mut self.frame, (!is_stop).then(Frame::default));
        if !is_stop || ended.is_some() {
            check(out, time, limits.map_or(self.limits.hold, |both| both[0]), self.clk_rose);
            self.condition = limits.map(|both| (time, both[1]));
        }
        self.is_at_rest = is_stop;
        let Some(mut frame) = ended else { return Received::Nothing };
        let (clocks, byte) = (frame.clocks, self.framing.clocks_a_byte());
        // One clock is the stop's own, and the last acknowledge may lack one.
        if (2..8).contains(&(clocks % byte)) {
            out.flag(time, Rule::PartialField);
        } else if !is_stop && clocks >= 8 {
            out.flag(time, Rule::MissingStop);
        }
        self.owes_end = clocks > 1;
        let loss = frame.doubt.end(clocks, clocks < 8, byte + 8);
        let is_harmless = frame.answer.is_some() && loss == FrameLoss::NextField;
        Received::End(if is_harmless { FrameLoss::Nothing } else { loss })
    }

    #[inline]
    fn clock_fell(&mut self, time: i64, out: &mut impl Observer) {
        if let Some((since, limit)) = self.condition.take() {
            check(out, time, limit, since);
        }
        let fell_before = core::mem::replace(&mut self.clk_fell, time);
        let Some(frame) = self.frame.filter(|frame| frame.clocks > 0) else { return };
        check(out, time, self.limits.high, self.clk_rose);
        if !self.framing.acknowledges || !frame.clocks.is_multiple_of(9) {
            return;
        }
        if let Some(limit) = self.limits.acknowledge {
            check(out, time, limit, fell_before);
        }
        if let (Some([wait, _]), Some(_), 9) = (self.limits.read, frame.answer, frame.clocks) {
            check(out, time, wait, self.clk_rose);
        }
        if !frame.acknowledges {
            return;
        }
        // A host that never lets go leaves each byte's last bit on the line.
        self.stays_low = if frame.last_bit { self.stays_low } else { !frame.ninth_bit };
        if frame.ninth_bit && !frame.has_moved {
            out.flag(time, if self.stays_low { Rule::AckFought } else { Rule::NoAcknowledge });
        }
    }

    #[inline]
    fn clock_rose(&mut self, time: i64, dio: bool, out: &mut impl Observer) -> Received {
        let (rose_before, limits) = (core::mem::replace(&mut self.clk_rose, time), &self.limits);
        let Some(frame) = &mut self.frame else { return Received::Nothing };
        let (byte, is_answer) = (self.framing.clocks_a_byte(), frame.answer.is_some());
        let (place, bit) = (frame.clocks / byte, frame.clocks % byte);
        check(out, time, limits.low, self.clk_fell);
        if frame.clocks > 0 {
            check(out, time, limits.period, rose_before);
        }
        if let (Some([_, period]), true, 1, ..8) = (limits.read, is_answer, place, bit) {
            check(out, time, period, rose_before);
        }
        frame.clocks = frame.clocks.wrapping_add(1);
        if bit == 8 {
            (frame.ninth_bit, frame.has_moved) = (dio, false);
            return Received::Nothing;
        }
        if !is_answer {
            check(out, time, limits.setup, self.dio_changed);
        }
        frame.shift = frame.shift >> 1 | u8::from(dio) << 7;
        if bit < 7 {
            return Received::Nothing;
        }
        let value = if self.framing.msb_first { frame.shift.reverse_bits() } else { frame.shift };
        let is_readable =
            if place == 0 { frame.doubt.believes_header() } else { !frame.doubt.is_unreadable() };
        (frame.last_bit, frame.acknowledges) = (dio, is_readable && !is_answer);
        match (place, is_answer) {
            _ if !is_readable => Received::Nothing,
            (0, _) => Received::Command(value),
            (_, false) => Received::Data(frame.doubt.if_certain(value)),
            (1, true) => frame.doubt.if_certain(value).map_or(Received::Nothing, Received::Answer),
            (_, true) => {
                out.flag(time, Rule::LongKeyRead);
                Received::Nothing
            }
        }
    }
}

#[inline]
fn check(out: &mut impl Observer, time: i64, (rule, limit): Limit, since: i64) {
    out.interval(time, rule, since, limit);
}

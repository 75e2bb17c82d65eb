//! The framing, timing and address counter that the TM1628 and TM1722 families share.

use glasswork::tm1628::Addressing;

use crate::doubt::{FrameDoubt, FrameLoss, forget};
use crate::noise::Noise;
use crate::pins::{NEVER, Step};
use crate::{Doubt, Event, Levels, Observer, Pin, Rule, Setup};

const CLK_PERIOD: i64 = 1000;
const STB_HIGH: i64 = 1000;
const DIO_SETUP: i64 = 100;
const DIO_HOLD: i64 = 100;
const CLK_TO_STB: i64 = 1000;
/// The clocks of an address and one byte.
const SHORTEST_WRITE: u32 = 16;

/// What a pin change completed.
#[derive(Clone, Copy)]
pub(crate) enum Received {
    Nothing,
    /// The first byte of a frame.
    Command(u8),
    /// A later byte, if it is known.
    Data(Option<u8>),
}

/// The serial interface of one chip.
#[derive(Clone, Debug)]
pub(crate) struct Interface {
    setup: Setup,
    strobe: Pin,
    clock_pulse: i64,
    levels: Option<Levels>,
    in_frame: bool,
    /// Rising clocks in this frame.
    bits: u32,
    shift: u8,
    doubt: FrameDoubt,
    /// Set once the chip has the data line: tWAIT.
    answer_wait: Option<i64>,
    clk_rose: i64,
    clk_fell: i64,
    dio_changed: i64,
    stb_rose: i64,
}

impl Interface {
    pub(crate) fn new(setup: Setup, clock_pulse_ns: u32) -> Self {
        Self {
            setup,
            strobe: Pin::ALL_STROBES[usize::from(setup.chip)],
            clock_pulse: clock_pulse_ns.into(),
            levels: None,
            in_frame: false,
            bits: 0,
            shift: 0,
            doubt: FrameDoubt::default(),
            answer_wait: None,
            clk_rose: NEVER,
            clk_fell: NEVER,
            dio_changed: NEVER,
            stb_rose: NEVER,
        }
    }

    /// Takes the doubt of the next pin change. Returns whether the chip's whole state is lost.
    #[cold]
    pub(crate) fn doubt(&mut self, levels: Levels) -> bool {
        match levels.doubt() {
            Some(Doubt::Bus) => {
                *self = Self::new(self.setup, self.clock_pulse as u32);
                true
            }
            Some(doubt) if self.in_frame || !levels.is_high(self.strobe) => {
                self.doubt.raise(doubt);
                doubt == Doubt::Frame
            }
            _ => false,
        }
    }

    /// From the next falling clock to the end of the frame, DIO is the chip's.
    pub(crate) fn answer(&mut self, wait_ns: u32) {
        self.answer_wait = Some(wait_ns.into());
    }

    /// Which bit of its answer the chip is presenting, and since when.
    pub(crate) fn answering(&self) -> Option<(u32, i64)> {
        self.answer_wait?;
        let clock_high = self.levels?.is_high(Pin::Clk);
        Some((self.bits.checked_sub(8 + u32::from(clock_high))?, self.clk_fell))
    }

    /// Takes a pin change. A frame may end in the same step as its last byte, so the caller handles
    /// the byte and then calls [`end_frame`](Self::end_frame).
    #[inline(always)]
    pub(crate) fn update(
        &mut self,
        time: i64,
        levels: Levels,
        out: &mut impl Observer,
    ) -> Received {
        let Some(step) = Step::take(&mut self.levels, levels) else {
            self.setup.check_supply(time, 4500, out);
            return Received::Nothing;
        };
        if step.changed(Pin::Dio) {
            self.dio_changed = time;
        }
        if !self.in_frame && !self.frame_starts(time, step, out) {
            return Received::Nothing;
        }
        if step.rose(Pin::Clk) {
            return self.clock_rose(time, levels.is_high(Pin::Dio), out);
        }
        if step.changed(Pin::Dio)
            && (self.answer_wait.is_none() || self.bits == 8 && self.clk_fell < self.clk_rose)
        {
            out.interval(time, Rule::DioHold, self.clk_rose, DIO_HOLD);
        }
        if step.fell(Pin::Clk) {
            out.interval(time, Rule::ClkPulse, self.clk_rose, self.clock_pulse);
            if let Some(wait) = self.answer_wait
                && self.bits == 8
            {
                out.interval(time, Rule::ReadWait, self.clk_rose, wait);
            }
            self.clk_fell = time;
        }
        Received::Nothing
    }

    /// Whether the last update raised STB on a frame.
    #[inline]
    pub(crate) fn frame_is_over(&self) -> bool {
        self.in_frame && self.levels.is_some_and(|levels| levels.is_high(self.strobe))
    }

    /// Returns what the frame has cost. The caller forgets that, and then calls [`report_end`](Self::report_end).
    pub(crate) fn end_frame(&mut self, time: i64, out: &mut impl Observer) -> FrameLoss {
        out.interval(time, Rule::ClkToStb, self.clk_rose, CLK_TO_STB);
        if !self.bits.is_multiple_of(8) {
            out.flag(time, Rule::PartialField);
        }
        (self.in_frame, self.answer_wait, self.stb_rose) = (false, None, time);
        self.doubt.end(self.bits, self.bits < 8, SHORTEST_WRITE)
    }

    pub(crate) fn report_end(&self, time: i64, out: &mut impl Observer) {
        if self.bits > 0 {
            out.event(time, self.setup.chip, Event::End);
        }
    }

    /// Takes a pin change between frames.
    fn frame_starts(&mut self, time: i64, step: Step, out: &mut impl Observer) -> bool {
        if step.fell(Pin::Clk) {
            self.clk_fell = time;
        }
        if step.rose(self.strobe) {
            (self.stb_rose, self.doubt) = (time, FrameDoubt::default());
        } else if step.fell(self.strobe) {
            out.interval(time, Rule::StbHigh, self.stb_rose, STB_HIGH);
            (self.in_frame, self.bits, self.clk_rose) = (true, 0, NEVER);
        }
        self.in_frame
    }

    #[inline(always)]
    fn clock_rose(&mut self, time: i64, dio: bool, out: &mut impl Observer) -> Received {
        out.interval(time, Rule::ClkPulse, self.clk_fell, self.clock_pulse);
        out.interval(time, Rule::ClkPeriod, self.clk_rose, CLK_PERIOD);
        if self.answer_wait.is_none() {
            out.interval(time, Rule::DioSetup, self.dio_changed, DIO_SETUP);
        }
        self.clk_rose = time;
        self.shift = self.shift >> 1 | u8::from(dio) << 7;
        self.bits = self.bits.wrapping_add(1);
        match self.bits {
            bits if !bits.is_multiple_of(8) || self.doubt.is_unreadable() => Received::Nothing,
            8 if self.doubt.believes_header() => Received::Command(self.shift),
            8 => Received::Nothing,
            _ => Received::Data(self.doubt.if_certain(self.shift)),
        }
    }
}

/// What a frame's command does with the bytes after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum DataUse {
    /// After an address: store them.
    Store,
    /// After a write data set: store and flag them. Unconfirmed.
    StoreStray,
    /// After anything else: drop and flag them. Unconfirmed.
    Drop,
}

/// The address counter.
#[derive(Clone, Debug)]
pub(crate) struct Counter {
    address: Option<u8>,
    /// A capture that starts late is read as auto-increment, which a single byte cannot tell from fixed.
    pub(crate) addressing: Addressing,
    data_use: DataUse,
    stored_in_frame: bool,
}

impl Counter {
    pub(crate) fn new(setup: Setup) -> Self {
        Self {
            address: setup.at_power_on(0),
            addressing: Addressing::Increment,
            data_use: DataUse::Drop,
            stored_in_frame: false,
        }
    }

    pub(crate) fn start_frame(&mut self) {
        (self.data_use, self.stored_in_frame) = (DataUse::Drop, false);
    }

    pub(crate) fn data_set(&mut self, addressing: Addressing) {
        (self.addressing, self.data_use) = (addressing, DataUse::StoreStray);
    }

    pub(crate) fn address_set(&mut self, address: u8) {
        (self.address, self.data_use) = (Some(address), DataUse::Store);
    }

    pub(crate) fn scramble(&mut self, noise: &mut Noise) {
        self.address = Some(noise.byte() & 15);
        self.addressing = if noise.flag() { Addressing::Fixed } else { Addressing::Increment };
    }

    /// Where the next data byte goes. The counter does not wrap; that is unconfirmed.
    #[inline]
    pub(crate) fn next(&mut self, time: i64, out: &mut impl Observer) -> Target {
        if self.data_use != DataUse::Store {
            out.flag(time, Rule::StrayData);
        }
        let target = self.target();
        if let Target::Address(address) = target {
            match self.addressing {
                Addressing::Increment => self.address = Some(address.saturating_add(1)),
                Addressing::Fixed if self.stored_in_frame => out.flag(time, Rule::FixedBurst),
                Addressing::Fixed => self.stored_in_frame = true,
            }
        }
        target
    }

    /// Where a byte that may have ended the frame unseen went. The counter is then unknown.
    pub(crate) fn lose_count(&mut self) -> Target {
        let target = self.target();
        if target != Target::Nowhere && self.addressing == Addressing::Increment {
            self.address = None;
        }
        target
    }

    fn target(&self) -> Target {
        match self.data_use {
            DataUse::Drop => Target::Nowhere,
            _ => self.address.map_or(Target::Unknown, Target::Address),
        }
    }
}

/// Where a byte or nibble goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Nowhere,
    Unknown,
    Address(u8),
}

/// Stores a byte or nibble in a segment controller's RAM, or drops it. Either may be unknown.
#[inline]
pub(crate) fn store(
    at @ (time, chip): (i64, u8),
    ram: &mut [Option<u8>],
    target: Target,
    value: Option<u8>,
    out: &mut impl Observer,
) {
    match (target, value) {
        (Target::Address(address), Some(value)) => {
            if let Some(cell) = ram.get_mut(usize::from(address)) {
                *cell = Some(value);
                return out.event(time, chip, Event::Write { address: address.into(), value });
            }
            out.flag(time, Rule::PastEndOfRam);
        }
        (Target::Address(address), None) => forget(at, ram, [address.into()], out),
        (Target::Unknown, _) => forget(at, ram, 0..32, out),
        (Target::Nowhere, _) => {}
    }
    if let Some(value) = value {
        out.event(time, chip, Event::Dropped(value));
    }
}

//! The timing of /CS, /WR, /RD and DATA.

use glasswork::ht1621::Spec;

use crate::pins::{NEVER, Step};
use crate::{Levels, Observer, Pin, Rule, Setup};

// The datasheets give these four as typical values; they are taken as minimums.
const DATA_SETUP: i64 = 120;
const DATA_HOLD: i64 = 120;
const CS_SETUP: i64 = 100;
const CS_HOLD: i64 = 100;

/// The edges of one clock line within a frame, and its limits.
#[derive(Clone, Debug)]
struct Clock {
    rose: i64,
    fell: i64,
    pulse: i64,
    period: i64,
}

impl Clock {
    fn new(khz: u32) -> Self {
        // The datasheets round the half period up to 10 ns: 3.34 µs at 150 kHz.
        let (pulse, period) = (50_000_u32.div_ceil(khz) * 10, 1_000_000_u32.div_ceil(khz));
        Self { rose: NEVER, fell: NEVER, pulse: pulse.into(), period: period.into() }
    }

    #[inline]
    fn rise(&mut self, time: i64, pulse: Rule, period: Rule, out: &mut impl Observer) {
        out.interval(time, pulse, self.fell, self.pulse);
        out.interval(time, period, self.rose, self.period);
        self.rose = time;
    }

    #[inline]
    fn fall(&mut self, time: i64, pulse: Rule, out: &mut impl Observer) {
        out.interval(time, pulse, self.rose, self.pulse);
        self.fell = time;
    }
}

/// The clock edge, if any, that a pin change brought within a frame.
#[derive(Clone, Copy)]
pub(super) enum Edge {
    None,
    /// /WR rose on this level of DATA.
    Write(bool),
    /// /RD fell.
    Present,
    /// /RD rose on this level of DATA.
    Read(bool),
}

/// The serial interface of one chip.
#[derive(Clone, Debug)]
pub(super) struct Interface {
    setup: Setup,
    select: Pin,
    has_rd: bool,
    deselect: i64,
    slowest_period: i64,
    read_valid: i64,
    levels: Option<Levels>,
    in_frame: bool,
    wr: Clock,
    rd: Clock,
    data_changed: i64,
    cs_changed: i64,
}

impl Interface {
    pub(super) fn new(spec: &Spec, setup: Setup) -> Self {
        let five_volts = setup.millivolts >= 4500;
        Self {
            setup,
            select: Pin::ALL_CHIP_SELECTS[usize::from(setup.chip)],
            has_rd: spec.has_read,
            deselect: spec.deselect_ns.into(),
            slowest_period: spec.slowest_clock_khz.map_or(i64::MAX, |khz| (1_000_000 / khz).into()),
            read_valid: if five_volts { 1000 } else { 2000 },
            levels: None,
            in_frame: false,
            wr: Clock::new(if five_volts { spec.clock_khz_5v } else { spec.clock_khz_3v }),
            rd: Clock::new(if five_volts { 150 } else { 75 }),
            data_changed: NEVER,
            cs_changed: NEVER,
        }
    }

    /// Takes a pin change. A frame may end in the same step as its last bit, so the caller handles the
    /// edge and then asks [`frame_ended`](Self::frame_ended).
    #[inline]
    pub(super) fn update(&mut self, time: i64, levels: Levels, out: &mut impl Observer) -> Edge {
        let Some(step) = Step::take(&mut self.levels, levels) else {
            self.setup.check_supply(time, 2400, out);
            return Edge::None;
        };
        if step.changed(Pin::Data) {
            self.data_changed = time;
        }
        if !self.in_frame && !self.frame_starts(time, step, out) {
            return Edge::None;
        }
        let data = levels.is_high(Pin::Data);
        let read = if self.has_rd && step.changed(Pin::Rd) {
            self.read_edge(time, levels, out)
        } else {
            Edge::None
        };
        if step.rose(Pin::Wr) {
            self.write_rose(time, out);
            return Edge::Write(data);
        }
        if step.changed(Pin::Data) && self.rd.fell <= self.wr.rose {
            out.interval(time, Rule::DataHold, self.wr.rose, DATA_HOLD);
        }
        if step.fell(Pin::Wr) {
            self.wr.fall(time, Rule::WrPulse, out);
        }
        read
    }

    /// Whether the last update raised /CS on a frame.
    #[inline]
    pub(super) fn frame_ended(&mut self, time: i64, out: &mut impl Observer) -> bool {
        let ended = self.in_frame && self.levels.is_some_and(|levels| levels.is_high(self.select));
        if ended {
            if self.wr.rose != NEVER {
                out.interval(time, Rule::CsHold, self.wr.rose.max(self.wr.fell), CS_HOLD);
            }
            (self.in_frame, self.cs_changed) = (false, time);
        }
        ended
    }

    /// Whether a frame is under way, or starts with `levels`.
    pub(super) fn is_selected(&self, levels: Levels) -> bool {
        self.in_frame
            || self.levels.is_some_and(|before| before.is_high(self.select))
                && !levels.is_high(self.select)
    }

    /// Whether /RD has fallen in this frame and is still low.
    pub(super) fn rd_is_pulsing(&self) -> bool {
        self.rd.fell > self.rd.rose
    }

    pub(super) fn check_sample(&self, time: i64, out: &mut impl Observer) {
        out.interval(time, Rule::RdValid, self.rd.fell, self.read_valid);
    }

    /// Takes a pin change between frames.
    fn frame_starts(&mut self, time: i64, step: Step, out: &mut impl Observer) -> bool {
        if step.fell(Pin::Wr) {
            self.wr.fell = time;
        }
        if step.fell(self.select) {
            out.interval(time, Rule::CsHigh, self.cs_changed, self.deselect);
            (self.in_frame, self.wr.rose, self.rd.rose, self.rd.fell) = (true, NEVER, NEVER, NEVER);
        }
        if step.changed(self.select) {
            self.cs_changed = time;
        }
        self.in_frame
    }

    #[inline]
    fn write_rose(&mut self, time: i64, out: &mut impl Observer) {
        if self.wr.rose == NEVER {
            out.interval(time, Rule::CsSetup, self.cs_changed, CS_SETUP);
        } else if time.wrapping_sub(self.wr.rose) > self.slowest_period {
            out.flag(time, Rule::SlowClock);
        }
        out.interval(time, Rule::DataSetup, self.data_changed, DATA_SETUP);
        self.wr.rise(time, Rule::WrPulse, Rule::WrPeriod, out);
    }

    fn read_edge(&mut self, time: i64, levels: Levels, out: &mut impl Observer) -> Edge {
        if levels.is_high(Pin::Rd) {
            self.rd.rise(time, Rule::RdPulse, Rule::RdPeriod, out);
            Edge::Read(levels.is_high(Pin::Data))
        } else {
            self.rd.fall(time, Rule::RdPulse, out);
            Edge::Present
        }
    }
}

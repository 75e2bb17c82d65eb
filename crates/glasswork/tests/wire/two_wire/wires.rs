//! Two lines that take time to move, and just enough of a chip to gather frames and answer.

use std::cell::{RefCell, RefMut};
use std::future::poll_fn;
use std::pin::pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use embedded_hal::digital::{ErrorKind, ErrorType, InputPin, OutputPin};
use glasswork::bus::{OpenDrain, Switching, TwoWire, WriteOnly};

const CLK: usize = 0;
const DIO: usize = 1;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Family {
    #[default]
    Tm1637,
    Tm1640,
    Tm1650,
}

#[derive(Clone, Copy, Default)]
struct Line {
    /// The host's output register, and whether the pin is an input.
    set_low: bool,
    input: bool,
    open_drain: bool,
    /// What the chip sees, and when that will change.
    low: bool,
    flips_at: Option<u64>,
}

impl Line {
    fn driven_high(self) -> bool {
        !(self.set_low || self.input || self.open_drain)
    }
}

#[derive(Default)]
pub(super) struct State {
    family: Family,
    lines: [Line; 2],
    pub(super) now_ns: u64,
    /// How long the pull-up takes to move a line, and how long a pin takes.
    pub(super) lag_ns: (u64, u64),
    pub(super) missing: bool,
    pub(super) stuck_low: bool,
    /// Lets go of the acknowledge on the ninth rising clock, as the TM1651's datasheet has it.
    pub(super) releases_early: bool,
    /// The harsher reading of the datasheets: only a stop ends a frame.
    pub(super) needs_stop: bool,
    pub(super) key_code: u8,
    /// How many pin operations succeed before one fails, and whether that one takes effect.
    pub(super) fuse: Option<(usize, bool)>,
    /// Whether the host ever drove high while the chip pulled low, and for how long in all.
    pub(super) clashed: bool,
    pub(super) fought_ns: u64,
    pub(super) clocks: usize,
    pulling: bool,
    /// The bits of the open frame.
    bits: Option<Vec<bool>>,
    frames: Vec<String>,
}

impl State {
    fn in_wire_order(&self, byte: u8) -> u8 {
        if self.family == Family::Tm1650 { byte.reverse_bits() } else { byte }
    }

    fn bytes(&self, bits: &[bool]) -> Vec<u8> {
        let cells = bits.chunks(if self.family == Family::Tm1640 { 8 } else { 9 });
        let byte =
            |bits: &[bool]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
        cells.filter_map(|cell| Some(self.in_wire_order(byte(cell.get(..8)?)))).collect()
    }

    /// Whether the chip pulls the data line low for the clock that follows `bits`.
    fn pulls(&self, bits: &[bool]) -> bool {
        let read = if self.family == Family::Tm1650 { 0x4F } else { 0x42 };
        let reading = bits.get(..8).is_some_and(|first| self.bytes(first) == [read]);
        match bits.len() {
            _ if self.missing || self.family == Family::Tm1640 => false,
            n @ 9..17 if reading => self.in_wire_order(self.key_code) >> (n - 9) & 1 == 0,
            17 if reading => self.family == Family::Tm1637,
            n => n % 9 == 8,
        }
    }

    fn edge(&mut self, line: usize) {
        let [clock, data] = self.lines.map(|line| !line.low);
        match (line, clock) {
            (CLK, true) => {
                self.clocks += 1;
                if let Some(bits) = &mut self.bits {
                    bits.push(data);
                    self.pulling &= !(self.releases_early && bits.len() % 9 == 0);
                }
            }
            (CLK, false) => self.pulling = self.bits.as_ref().is_some_and(|bits| self.pulls(bits)),
            (_, true) if data || !(self.needs_stop && self.bits.is_some()) => {
                let ended = std::mem::replace(&mut self.bits, (!data).then(Vec::new));
                let bytes = self.bytes(&ended.unwrap_or_default());
                let hex: Vec<_> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
                self.frames.extend((!hex.is_empty()).then(|| hex.join(" ")));
            }
            _ => {}
        }
    }

    fn pass(&mut self, ns: u64) {
        let end = self.now_ns + ns;
        loop {
            for (n, line) in self.lines.iter_mut().enumerate() {
                let low =
                    line.set_low && !line.input || n == DIO && (self.pulling || self.stuck_low);
                let lag = if low || line.driven_high() { self.lag_ns.1 } else { self.lag_ns.0 };
                line.flips_at =
                    (low != line.low).then(|| line.flips_at.unwrap_or(self.now_ns + lag));
            }
            let next =
                [CLK, DIO].into_iter().filter_map(|n| Some((self.lines[n].flips_at?, n))).min();
            let next = next.filter(|&(at, _)| at <= end);
            let until = next.map_or(end, |(at, _)| at);
            if self.pulling && self.lines[DIO].driven_high() {
                self.clashed = true;
                self.fought_ns += until - self.now_ns;
            }
            self.now_ns = until;
            let Some((_, n)) = next else { return };
            (self.lines[n].low, self.lines[n].flips_at) = (!self.lines[n].low, None);
            self.edge(n);
        }
    }
}

/// Either pin, or the delay.
#[derive(Clone)]
pub(super) struct Wires(Rc<RefCell<State>>, usize);

type Turn = fn(&mut Wires, bool) -> Result<(), ErrorKind>;

impl Wires {
    pub(super) fn new(family: Family) -> Self {
        Self(Rc::new(RefCell::new(State { family, ..State::default() })), CLK)
    }

    pub(super) fn state(&self) -> RefMut<'_, State> {
        self.0.borrow_mut()
    }

    fn pins(&self, open_drain: bool) -> [Self; 2] {
        [CLK, DIO].map(|n| {
            let line = &mut self.state().lines[n];
            (line.open_drain, line.input, line.set_low) = (open_drain, false, false);
            Self(self.0.clone(), n)
        })
    }

    pub(super) fn open_drain(&self) -> TwoWire<Self, OpenDrain<Self>, Self> {
        let [clock, data] = self.pins(true);
        TwoWire::new(clock, OpenDrain(data), self.clone())
    }

    pub(super) fn push_pull(&self) -> TwoWire<Self, Switching<Self, Turn>, Self> {
        let [clock, data] = self.pins(false);
        let turn: Turn = |pin, output| pin.operate(|line| line.input = !output);
        TwoWire::new(clock, Switching::new(data, turn), self.clone())
    }

    pub(super) fn write_only(&self) -> TwoWire<Self, WriteOnly<Self>, Self> {
        let [clock, data] = self.pins(false);
        TwoWire::new(clock, WriteOnly(data), self.clone())
    }

    /// Lets the lines come to rest, and gives the frames since the last call: `40|C0 06`.
    pub(super) fn take(&self) -> String {
        let mut state = self.state();
        let longest = state.lag_ns.0;
        state.pass(longest);
        std::mem::take(&mut state.frames).join("|")
    }

    fn operate(&self, change: impl FnOnce(&mut Line)) -> Result<(), ErrorKind> {
        let mut state = self.state();
        let fuse = state.fuse.take();
        if fuse != Some((0, false)) {
            change(&mut state.lines[self.1]);
            state.pass(0);
        }
        if let Some((left, takes_effect)) = fuse {
            state.fuse = Some((left.checked_sub(1).ok_or(ErrorKind::Other)?, takes_effect));
        }
        Ok(())
    }
}

impl ErrorType for Wires {
    type Error = ErrorKind;
}

impl OutputPin for Wires {
    fn set_low(&mut self) -> Result<(), ErrorKind> {
        self.operate(|line| line.set_low = true)
    }

    fn set_high(&mut self) -> Result<(), ErrorKind> {
        self.operate(|line| line.set_low = false)
    }
}

impl InputPin for Wires {
    fn is_high(&mut self) -> Result<bool, ErrorKind> {
        self.is_low().map(|low| !low)
    }

    fn is_low(&mut self) -> Result<bool, ErrorKind> {
        self.operate(|_| {}).map(|()| self.state().lines[self.1].low)
    }
}

impl embedded_hal::delay::DelayNs for Wires {
    fn delay_ns(&mut self, ns: u32) {
        self.state().pass(ns.into());
    }
}

/// Suspends once, and then lets the time pass.
impl embedded_hal_async::delay::DelayNs for Wires {
    async fn delay_ns(&mut self, ns: u32) {
        let mut polls = [Poll::Pending, Poll::Ready(())].into_iter();
        poll_fn(|_| polls.next().unwrap()).await;
        self.state().pass(ns.into());
    }
}

/// The future's result, unless it suspends more than `awaits` times and is dropped.
pub(super) fn within<T>(awaits: usize, future: impl Future<Output = T>) -> Option<T> {
    let (mut future, mut context) = (pin!(future), Context::from_waker(Waker::noop()));
    for _ in 0..=awaits {
        if let Poll::Ready(output) = future.as_mut().poll(&mut context) {
            return Some(output);
        }
    }
    None
}

pub(super) fn finish<T>(future: impl Future<Output = T>) -> T {
    within(100_000, future).expect("the future hangs")
}

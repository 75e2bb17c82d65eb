//! What a logged frame was on the wire.

use glasswork_capture::Frame;
use glasswork_model::{Doubt, Levels, Pin};

use super::updates::Role;
use crate::Hardware;
use crate::clean::{Kind, Lines, Timed};

/// Nanoseconds from one level to the next: so few that a frame ends before the log's next time.
const STEP: i64 = 10;
/// The latest time at which a frame starts, which leaves room to add to it.
pub(super) const LATEST: i64 = i64::MAX / 2;

#[derive(Debug)]
pub(super) struct Wire {
    /// `None` on two wires, where a start and a stop take its place.
    select: Option<Pin>,
    clock: Pin,
    data: Pin,
    kind: fn(u8) -> Kind,
    /// The bits that hold the command and the address. Unless they are 8, frames are not whole bytes.
    header: usize,
    msb_first: bool,
    acknowledges: bool,
}

impl Wire {
    /// `None` unless it is one chip on a serial bus.
    pub(super) fn of(hardware: Hardware) -> Option<Self> {
        match hardware.lines() {
            Lines::Serial(lines) if hardware.chips() == 1 => {
                let header = (lines.grammar.length)(Kind::Write).header;
                Some(Self {
                    select: lines.selects.first().copied(),
                    clock: lines.clock,
                    data: lines.data,
                    kind: lines.grammar.kind,
                    header,
                    msb_first: header != 8,
                    acknowledges: false,
                })
            }
            Lines::TwoWire(lines) => Some(Self {
                select: None,
                clock: Pin::Clk,
                data: Pin::Dio,
                kind: lines.kind,
                header: 8,
                msb_first: lines.msb_first,
                acknowledges: lines.acknowledges,
            }),
            Lines::Serial(_) | Lines::Parallel(_) => None,
        }
    }

    fn takes_bytes(&self) -> bool {
        self.header == 8
    }

    pub(super) fn notation(&self) -> &'static str {
        if self.takes_bytes() { "hex bytes" } else { "bits" }
    }

    /// Its bits in the order sent, if the log gives them. `is_reversed` turns each byte round.
    pub(super) fn bits(&self, frame: &Frame, is_reversed: bool) -> Option<Vec<bool>> {
        if let Some(bits) = frame.bits().filter(|_| !self.takes_bytes()) {
            return Some(bits.to_vec());
        }
        let is_turned = self.msb_first != is_reversed;
        let bytes =
            frame.bytes()?.iter().map(|&byte| if is_turned { byte.reverse_bits() } else { byte });
        Some(bytes.flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1)).collect())
    }

    /// Whether it may have had up to seven bits more, which a log of bytes leaves out.
    pub(super) fn may_be_cut(&self, frame: &Frame) -> bool {
        !self.takes_bytes() && frame.bits().is_none()
    }

    fn kind(&self, bits: &[bool]) -> Kind {
        let opening = bits.iter().take(8).rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
        if bits.len() < 8 { Kind::Scrap } else { (self.kind)(opening) }
    }

    pub(super) fn makes_sense(&self, frame: &Frame, is_reversed: bool) -> bool {
        self.bits(frame, is_reversed).is_some_and(|bits| match self.kind(&bits) {
            Kind::Write => bits.len() > self.header,
            Kind::Read => true,
            Kind::Command | Kind::DataSet => bits.len() == 8 || !self.takes_bytes(),
            Kind::Scrap | Kind::Undefined => false,
        })
    }

    pub(super) fn role(&self, bits: Option<&[bool]>) -> Role {
        let bits = bits.unwrap_or_default();
        match self.kind(bits) {
            Kind::Write if bits.len() > self.header => {
                let (header, push) =
                    (bits[..self.header].iter(), |all, &bit| all << 1 | u16::from(bit));
                Role::Write(if self.msb_first {
                    header.fold(0, push)
                } else {
                    header.rev().fold(0, push)
                })
            }
            Kind::Command => Role::Command,
            Kind::Read => Role::Read,
            _ => Role::Other,
        }
    }

    /// Adds the levels of a frame that follows `time`, and returns the time of the last.
    pub(super) fn play(
        &self,
        bits: &[bool],
        may_be_cut: bool,
        mut time: i64,
        out: &mut Vec<Timed>,
    ) -> i64 {
        let mut levels = Levels::IDLE;
        let mut set = |pin: Pin, high: bool, doubt: Option<Doubt>| {
            let next = levels.with(pin, high).with_doubt(doubt);
            if std::mem::replace(&mut levels, next) != next {
                time += STEP;
                out.push((time, next));
            }
        };
        set(self.select.unwrap_or(self.data), false, None);
        let acknowledge = self.acknowledges.then_some(false);
        let sent = bits.chunks(8).flat_map(|byte| byte.iter().copied().chain(acknowledge));
        let unseen = if may_be_cut && self.kind(bits) == Kind::Write { 7 } else { 0 };
        let unseen = std::iter::repeat_n((false, Some(Doubt::Data)), unseen);
        // A stop has a clock of its own.
        let stop = self.select.is_none().then_some((false, None));
        for (bit, doubt) in sent.map(|bit| (bit, None)).chain(unseen).chain(stop) {
            set(self.clock, false, doubt);
            set(self.data, bit, doubt);
            set(self.clock, true, doubt);
        }
        self.select.into_iter().chain([self.data]).for_each(|pin| set(pin, true, None));
        time
    }
}

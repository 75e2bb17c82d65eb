//! The main loop's half: edges in, readings out.

use glasswork::Ram;
use glasswork::panel::Panel;
use glasswork_model::{Bits, Event, Observer, PinModel};
use heapless::spsc::Consumer;

use crate::probe::Edge;

/// How long a display must stay the same to count as read, in nanoseconds. Make it longer than any pause
/// inside one of the appliance's updates, and shorter than the time between two of them.
const SETTLE: i64 = 20_000_000;

/// What the display settled on.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    /// When it was drawn, in nanoseconds from the sniffer's start.
    pub(crate) time: i64,
    /// The lit segments, for [`Panel::read`]. None is lit while the display is off.
    pub(crate) ram: Ram,
}

pub(crate) struct Sniffer<'a, M> {
    queue: Consumer<'a, Edge>,
    model: M,
    /// The model as it is when it knows nothing.
    ignorant: M,
    bits: fn(&M) -> Bits,
    /// The bits that the panel shows.
    wired: Ram,
    /// The latest counter value, and the time that it stands for.
    clock: Option<(u32, i64)>,
    settling: Option<Reading>,
    reported: Option<Ram>,
    pub(crate) overflows: u32,
}

impl<'a, M: PinModel + Clone> Sniffer<'a, M> {
    /// `model` is a new, sniffing model of the panel's one chip.
    pub(crate) fn new(
        queue: Consumer<'a, Edge>,
        model: M,
        bits: fn(&M) -> Bits,
        panel: &Panel<'_>,
    ) -> Self {
        let strokes = panel.rows().flat_map(|row| row.digits()).flat_map(|digit| digit.places());
        let icons = panel.icons().iter().flat_map(|icon| icon.places());
        let bars =
            panel.bars().iter().flat_map(|bar| (0..=bar.steps()).flat_map(|n| bar.places(n)));
        let mut wired = Ram::CLEAR;
        for place in strokes.map(|(_, place)| place).chain(icons).chain(bars) {
            wired.set(place.bit(), true);
        }
        let ignorant = model.clone();
        Self {
            queue,
            model,
            ignorant,
            bits,
            wired,
            clock: None,
            settling: None,
            reported: None,
            overflows: 0,
        }
    }

    /// Takes the queued edges, and gives `report` each new reading. Read `micros` just before the call,
    /// and call at least every half hour.
    pub(crate) fn poll(&mut self, micros: u32, mut report: impl FnMut(Reading)) {
        while let Some(edge) = self.queue.dequeue() {
            let time = self.advance(edge.micros, &mut report);
            let Some(levels) = edge.levels else {
                // Any address may have been written meanwhile.
                (self.model, self.settling) = (self.ignorant.clone(), None);
                self.overflows = self.overflows.saturating_add(1);
                continue;
            };
            let mut frame = FrameEnd(false);
            self.model.update(time, levels, &mut frame);
            if frame.0 {
                let shown = self.shown();
                if shown != self.settling.map(|reading| reading.ram) {
                    self.settling = shown.map(|ram| Reading { time, ram });
                }
            }
        }
        self.advance(micros, &mut report);
    }

    /// Moves the clock to `micros`, and reports what has settled by then.
    fn advance(&mut self, micros: u32, report: &mut impl FnMut(Reading)) -> i64 {
        // Signed, because an edge can be queued after the main loop has read the counter.
        let time = self.clock.map_or(0, |(before, time)| {
            time + i64::from(micros.wrapping_sub(before).cast_signed()) * 1000
        });
        self.clock = Some((micros, time));
        if let Some(reading) = self.settling
            && time - reading.time >= SETTLE
            && self.reported.replace(reading.ram) != Some(reading.ram)
        {
            report(reading);
        }
        time
    }

    /// The lit segments, once all of them are known.
    fn shown(&self) -> Option<Ram> {
        if self.model.settings(0).display_on() == Some(false) {
            return Some(Ram::CLEAR);
        }
        let bits = (self.bits)(&self.model);
        let lit = core::array::from_fn(|n| bits.lit.bytes()[n] & self.wired.bytes()[n]);
        bits.knows(&self.wired).then_some(Ram::from_bytes(lit))
    }
}

/// Whether a frame has ended.
struct FrameEnd(bool);

impl Observer for FrameEnd {
    fn event(&mut self, _: i64, _: u8, event: Event) {
        self.0 |= matches!(event, Event::End);
    }
}

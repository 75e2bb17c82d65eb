//! Follows a host's pass through RAM. A slow one writes what is there already for long stretches, in
//! which the state holds still although the picture is half drawn.

use glasswork_model::Event;

/// Between two writes of a sweep lie at most a page and a column for two chips, or a poll before each.
const MOST_FRAMES_BETWEEN: u8 = 8;

/// How a write relates to the sweep before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Continues,
    /// The sweep has come round, and this write starts the next.
    Wraps,
    /// The host is drawing, or has rested.
    Breaks,
}

#[derive(Debug)]
pub(super) struct Sweep {
    /// A bus that is silent for so long is at rest.
    rest: i64,
    /// For each address, the chips in which this sweep has written it.
    written: [u8; 512],
    /// The chip and address of the first write, if a sweep is under way.
    first: Option<(u8, u16)>,
    highest: u16,
    last_address: u16,
    last_write: i64,
    last_clock: i64,
    /// Since the last write: the frames or cycles, the last command, and whether the host has turned
    /// to something else.
    frames: u8,
    command: Option<(u8, u8)>,
    has_left: bool,
}

impl Sweep {
    pub(super) fn new(rest: i64) -> Self {
        Self {
            rest,
            written: [0; 512],
            first: None,
            highest: 0,
            last_address: 0,
            last_write: i64::MIN,
            last_clock: i64::MIN,
            frames: 0,
            command: None,
            has_left: true,
        }
    }

    /// Whether a write at `time` could still belong to it: soon after the last, or as soon as a slow
    /// clock allows.
    #[inline]
    pub(super) fn is_under_way(&self, time: i64) -> bool {
        time.saturating_sub(self.last_write) < self.rest
            || !self.has_left && time.saturating_sub(self.last_clock) < self.rest
    }

    /// A chip was clocked.
    #[inline]
    pub(super) fn clock(&mut self, time: i64) {
        self.has_left |= time.wrapping_sub(self.last_clock) >= self.rest;
        self.last_clock = time;
    }

    /// Takes an event other than a write.
    #[inline]
    pub(super) fn event(&mut self, chip: u8, event: Event) {
        self.has_left |= match event {
            Event::Keys(_) => true,
            Event::Command { code, .. } => self.command.replace((chip, code)) == Some((chip, code)),
            Event::End => {
                self.frames = self.frames.saturating_add(1);
                self.frames > MOST_FRAMES_BETWEEN
            }
            _ => false,
        };
    }

    #[inline]
    pub(super) fn step(&self, time: i64, chip: u8, address: u16) -> Step {
        // A capture that begins in mid-sweep comes round to address 0 before it repeats anything.
        let turns = address == 0 && self.written[0] == 0 && self.last_address == self.highest;
        if !self.is_under_way(time) {
            Step::Breaks
        } else if turns || self.first == Some((chip, address)) {
            Step::Wraps
        } else if self.written[usize::from(address)] >> chip & 1 == 1 {
            Step::Breaks
        } else {
            Step::Continues
        }
    }

    /// Takes a write, and what [`step`](Self::step) said of it.
    #[inline]
    pub(super) fn write(&mut self, time: i64, chip: u8, address: u16, step: Step) {
        if step != Step::Continues {
            self.written[..=usize::from(self.highest)].fill(0);
            (self.first, self.highest) = (Some((chip, address)), 0);
        }
        self.written[usize::from(address)] |= 1 << chip;
        (self.highest, self.last_address, self.last_write) =
            (self.highest.max(address), address, time);
        (self.frames, self.command, self.has_left) = (0, None, false);
    }
}

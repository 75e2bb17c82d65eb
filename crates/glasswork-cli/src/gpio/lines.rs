//! A panel's lines, held from the kernel.

use std::cell::Cell;
use std::io;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Duration;

use anyhow::{Result, anyhow};
use glasswork_lab::Hardware;
use glasswork_lab::drive::Lines;
use glasswork_model::{Levels, Pin};

use super::kernel::{Kernel, Request};
use super::{GpioPins, find};

/// Longer than any of these chips needs between two changes.
const SETTLE: Duration = Duration::from_micros(10);

/// Lines that are idle from the moment they are taken, and again when they are dropped.
#[derive(Debug)]
pub(crate) struct GpioLines {
    kernel: Rc<dyn Kernel>,
    groups: Vec<Group>,
    idle: Levels,
}

/// Lines of one device that change together. Turning a line round sets every line of its request
/// afresh, so the others must be in requests of their own.
#[derive(Debug)]
struct Group {
    pins: Vec<Pin>,
    path: PathBuf,
    request: Box<dyn Request>,
    state: Cell<State>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Driving(u8),
    Released,
    /// A call failed, perhaps half-way.
    Unknown,
}

impl GpioLines {
    pub(crate) fn open(
        kernel: Rc<dyn Kernel>,
        pins: &GpioPins,
        hardware: Hardware,
    ) -> Result<Self> {
        let found = find::lines(&*kernel, &pins.of(hardware)?)?;
        let mut lines = Self { kernel, groups: Vec::new(), idle: hardware.idle() };
        for set in hardware.pin_groups() {
            let mut members: Vec<_> = found.iter().filter(|line| set.contains(&line.pin)).collect();
            members.sort_by_key(|line| (&line.path, line.pin));
            for members in members.chunk_by(|a, b| a.path == b.path) {
                let (pins, offsets): (Vec<_>, Vec<_>) =
                    members.iter().map(|line| (line.pin, line.offset)).unzip();
                let (path, levels) = (members[0].path.clone(), pattern(&pins, lines.idle));
                let request = lines.kernel.request(&path, &offsets, levels).map_err(|cause| {
                    anyhow!(
                        "cannot take {} of {} as an output: {cause}; `gpioinfo` and `dmesg` may say \
                         why, or use another line",
                        names(&pins),
                        path.display()
                    )
                })?;
                let state = Cell::new(State::Driving(levels));
                lines.groups.push(Group { pins, path, request, state });
                lines.kernel.wait(SETTLE);
            }
        }
        Ok(lines)
    }

    fn groups_of(&self, pins: &[Pin]) -> impl Iterator<Item = &Group> {
        self.groups.iter().filter(move |group| group.pins.iter().any(|pin| pins.contains(pin)))
    }
}

fn pattern(pins: &[Pin], levels: Levels) -> u8 {
    pins.iter().rev().fold(0, |bits, &pin| bits << 1 | u8::from(levels.is_high(pin)))
}

/// `levels` with bit *n* of `pattern` on `pins[n]`.
fn overlay(levels: Levels, pins: &[Pin], pattern: u8) -> Levels {
    (0..8).zip(pins).fold(levels, |levels, (n, &pin)| levels.with(pin, pattern >> n & 1 == 1))
}

fn names(pins: &[Pin]) -> String {
    pins.iter().map(|pin| pin.name()).collect::<Vec<_>>().join(", ")
}

impl Group {
    fn enter(&self, state: State) -> io::Result<()> {
        let done = match (self.state.replace(State::Unknown), state) {
            (old, new) if old == new => Ok(()),
            (State::Driving(_), State::Driving(levels)) => self.request.set(levels),
            (_, State::Driving(levels)) => self.request.make_outputs(levels),
            _ => self.request.make_inputs(),
        };
        done.map(|()| self.state.set(state)).map_err(|cause| self.failed(&cause))
    }

    fn failed(&self, cause: &io::Error) -> io::Error {
        io::Error::other(format!(
            "lost {} of {}: {cause}; check that the device is still there",
            names(&self.pins),
            self.path.display()
        ))
    }
}

impl Lines for GpioLines {
    fn has(&self, pin: Pin) -> bool {
        self.groups_of(&[pin]).next().is_some()
    }

    fn drive(&self, pins: &[Pin], levels: u8) -> io::Result<()> {
        let levels = overlay(self.idle, pins, levels);
        self.groups_of(pins)
            .try_for_each(|group| group.enter(State::Driving(pattern(&group.pins, levels))))
    }

    fn release(&self, pins: &[Pin]) -> io::Result<()> {
        self.groups_of(pins).try_for_each(|group| group.enter(State::Released))
    }

    fn read(&self, pins: &[Pin]) -> io::Result<u8> {
        let mut levels = Levels::LOW;
        for group in self.groups_of(pins) {
            let read = group.request.get().map_err(|cause| group.failed(&cause))?;
            levels = overlay(levels, &group.pins, read);
        }
        Ok(pattern(pins, levels))
    }

    fn wait(&self, time: Duration) {
        self.kernel.wait(time);
    }

    fn now(&self) -> i64 {
        self.kernel.now().as_nanos().try_into().unwrap_or(i64::MAX)
    }
}

impl Drop for GpioLines {
    fn drop(&mut self) {
        for group in &self.groups {
            self.kernel.wait(SETTLE);
            // A line that fails must not keep the others from their rest.
            let _ = group.enter(State::Driving(pattern(&group.pins, self.idle)));
        }
    }
}

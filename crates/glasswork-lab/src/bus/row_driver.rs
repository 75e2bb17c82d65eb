//! The lines from a graphic module's row driver, where a capture has them.
//!
//! They never rest, and would bury the host's traffic, so they get a pass of their own.

use glasswork_capture::{Capture, Channel};
use glasswork_model::ks0108::Clocks;
use glasswork_model::{Doubt, Findings, Levels, Pin};

use super::hints::{Given, Hints};
use super::lines::is_high;
use super::{Bus, Error};

/// The lines that are given, and those of the channels not `taken` that are named after one.
pub(super) fn find(
    hints: &Hints,
    channels: &[Channel],
    taken: &[usize],
) -> Result<Vec<Given>, Error> {
    let mut found = hints.row_driver(channels)?;
    for &pin in Pin::ROW_DRIVER {
        let is_free =
            |n: &usize| !taken.contains(n) && found.iter().all(|other| other.channel != Some(*n));
        let is_named = |&n: &usize| {
            let name = channels[n].name().to_ascii_lowercase().replace(['_', ' '], "");
            name.strip_prefix("lcd").unwrap_or(&name) == pin.name()
        };
        let named: Vec<_> = (0..channels.len()).filter(is_free).filter(is_named).collect();
        if let ([channel], true) = (&named[..], found.iter().all(|given| given.pin != pin)) {
            found.push(Given { pin, channel: Some(*channel), is_inverted: false });
        }
    }
    found.retain(|given| given.channel.is_some());
    Ok(found)
}

impl Bus {
    /// Those of CLK1, CLK2, CL, FRM and M that were recorded beside a graphic module's bus.
    pub fn row_driver_pins(&self) -> impl Iterator<Item = Pin> {
        self.row_driver.iter().map(|given| given.pin)
    }

    pub(crate) fn check_row_driver(
        &self,
        mut capture: Capture,
        findings: &mut Findings,
    ) -> Result<(), Error> {
        let channels: Vec<_> = self.row_driver.iter().filter_map(|given| given.channel).collect();
        capture.select(&channels)?;
        let mut clocks = Clocks::new(self.resolution());
        let (mut gaps, mut is_missing) = (std::collections::VecDeque::new(), false);
        while let Some(changes) = capture.read()?.map(<[_]>::to_vec) {
            gaps.extend(capture.take_gaps());
            for change in changes {
                while let Some(gap) = gaps.pop_front_if(|gap| gap.time <= change.time) {
                    clocks.update(gap.time, Levels::IDLE.with_doubt(Some(Doubt::Bus)), findings);
                    is_missing = gap.missing != 0;
                }
                let lines = self.row_driver.iter().enumerate();
                let levels = lines.fold(Levels::IDLE, |levels, (line, given)| {
                    levels.with(given.pin, is_high(change.levels, line) != given.is_inverted)
                });
                clocks.update(
                    change.time,
                    levels.with_doubt(is_missing.then_some(Doubt::Bus)),
                    findings,
                );
            }
        }
        Ok(())
    }
}

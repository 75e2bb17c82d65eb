//! Reads a driven panel's keys, and prints their events.

use std::io::{self, Write};
use std::time::Duration;

use anyhow::{Result, bail};
use clap::Args;
use glasswork::keys::{Debouncer, Event, Key, KeyTiming};
use glasswork_lab::decode::key_label;
use glasswork_lab::panel::Panel;
use serde_json::json;

use crate::driven_panel::{DrivenPanel, KEY_PERIOD};
use crate::output::printable;
use crate::{args, interrupt};

/// How long a simulated contact chatters.
const BOUNCE: Duration = Duration::from_millis(3);

/// Time for that and a few reads, beside the chip's own delay.
const NOTICE: Duration = Duration::from_millis(42);

#[derive(Debug, Args)]
#[command(next_help_heading = "Keys")]
pub(crate) struct KeyArgs {
    /// How long a change must last to count [default: 20ms]
    #[arg(long, value_name = "TIME", value_parser = millis::<u8>)]
    debounce: Option<u8>,
    /// When a held key gives a long press; 0 for neither that nor repeats [default: 600ms]
    #[arg(long, value_name = "TIME", value_parser = millis::<u16>)]
    long_press: Option<u16>,
    /// The time between repeats after that; 0 for none [default: 150ms]
    #[arg(long, value_name = "TIME", value_parser = millis::<u16>)]
    repeat: Option<u16>,
}

fn millis<T: TryFrom<u128>>(text: &str) -> Result<T, String> {
    let most = (1_u64 << (8 * size_of::<T>())) - 1;
    let millis = args::duration(text)?.as_nanos().div_ceil(1_000_000);
    millis.try_into().map_err(|_| format!("the longest is {most}ms"))
}

impl KeyArgs {
    /// `presses` is how many are printed at most.
    pub(crate) fn reporter(
        &self,
        panel: &Panel,
        json: bool,
        presses: Option<u64>,
    ) -> Result<KeyReporter> {
        if !panel.chip().has_keys() {
            bail!(
                "the {} has no keys; only LED drivers such as the TM1628 scan them",
                panel.chip()
            );
        }
        let mut timing = KeyTiming::DEFAULT;
        timing.debounce_ms = self.debounce.unwrap_or(timing.debounce_ms);
        timing.long_press_ms = self.long_press.unwrap_or(timing.long_press_ms);
        timing.repeat_ms = self.repeat.unwrap_or(timing.repeat_ms);
        Ok(KeyReporter {
            panel: panel.clone(),
            debouncers: vec![Debouncer::new(timing); panel.hardware().chips()],
            notice: NOTICE
                + panel.chip().key_delay()
                + Duration::from_millis(timing.debounce_ms.into()),
            json,
            presses_left: presses.unwrap_or(u64::MAX),
        })
    }
}

#[derive(Debug)]
pub(crate) struct KeyReporter {
    panel: Panel,
    /// One for each chip.
    debouncers: Vec<Debouncer>,
    /// How long a change takes to come out as an event.
    notice: Duration,
    json: bool,
    presses_left: u64,
}

impl KeyReporter {
    pub(crate) fn is_done(&self) -> bool {
        self.presses_left == 0
    }

    /// Reads the keys once.
    pub(crate) fn report(&mut self, driven: &mut DrivenPanel) -> Result<()> {
        let reads = driven.read_keys()?;
        let now = driven.now();
        for (chip_number, read) in reads.into_iter().enumerate() {
            // The debouncer's clock is meant to wrap.
            for event in self.debouncers[chip_number].update(now.as_millis() as u32, read) {
                self.print(now, chip_number, event)?;
            }
        }
        Ok(())
    }

    pub(crate) fn report_for(&mut self, driven: &mut DrivenPanel, time: Duration) -> Result<()> {
        let end = driven.now().saturating_add(time);
        while driven.now() < end && !self.is_done() && !interrupt::requested() {
            self.report(driven)?;
            driven.wait_until(Some(driven.now() + KEY_PERIOD), true);
        }
        Ok(())
    }

    /// Works a simulated key of the chip with this number, and reports what comes of it.
    pub(crate) fn work(
        &mut self,
        driven: &mut DrivenPanel,
        (chip_number, key): (usize, Key),
        down: bool,
    ) -> Result<()> {
        driven.bench().set_key(chip_number, key, down, BOUNCE);
        self.report_for(driven, self.notice)
    }

    fn print(&mut self, time: Duration, chip_number: usize, event: Event) -> io::Result<()> {
        let what = match event {
            _ if self.presses_left == 0 => return Ok(()),
            Event::Press(_) => "press",
            Event::LongPress(_) => "long-press",
            Event::Repeat(_) => "repeat",
            Event::Release(_) => "release",
            _ => return Ok(()),
        };
        self.presses_left -= u64::from(matches!(event, Event::Press(_)));
        let (chip, key) = (self.panel.chip(), event.key());
        let label = key_label(chip, Some(&self.panel), chip_number, key);
        let time = time.as_millis() as f64 / 1000.0;
        if self.json {
            let wired = Some(key).filter(|_| !self.panel.has_key_codes());
            let line = json!({
                "time": time, "event": what, "key": label,
                "module": chip_number, "byte": wired.map(Key::byte), "bit": wired.map(Key::bit),
            });
            writeln!(io::stdout(), "{line}")
        } else {
            writeln!(io::stdout(), "{time:.3} {what} {}", printable(&label))
        }
    }
}

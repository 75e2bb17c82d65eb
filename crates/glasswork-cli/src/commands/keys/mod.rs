//! `glasswork keys`.

mod script;

use std::io::{self, Write};
use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use clap::{Args, value_parser};
use glasswork::keys::{Debouncer, Event, Key, KeyTiming};
use glasswork_lab::decode::key_label;
use glasswork_lab::panel::Panel;
use serde_json::json;

use self::script::Step;
use crate::args::{self, PanelArgs};
use crate::driven_panel::{DriveArgs, DrivenPanel, KEY_PERIOD};
use crate::input_lines::InputLines;
use crate::interrupt;
use crate::output::{printable, say};

/// How long a simulated contact chatters.
const BOUNCE: Duration = Duration::from_millis(3);

/// Time for that and a few reads, beside the chip's own delay.
const NOTICE: Duration = Duration::from_millis(42);

/// Print a panel's key presses, and leave its display as it is
#[derive(Debug, Args)]
#[command(after_help = "\
Each line has the time in seconds, the event (press, long-press, repeat or release) and the key.

Without --gpio the panel is simulated, and each line of standard input works its keys:
`KEY` taps one; there are also `press KEY`, `release KEY` and `wait TIME`.

Examples:
  glasswork keys --panel led-and-key --gpio gpiochip0:stb=17,clk=27,dio=22
  glasswork keys --chip tm1628 --gpio stb=GPIO17,clk=GPIO27,dio=GPIO22 --json
  printf 'S1\\npress S2\\nwait 1s\\n' | glasswork keys --panel led-and-key")]
pub(crate) struct Keys {
    /// Stop after this many presses
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    count: Option<u64>,
    /// How long a change must last to count [default: 20ms]
    #[arg(long, value_name = "TIME", value_parser = millis::<u8>)]
    debounce: Option<u8>,
    /// When a held key gives a long press; 0 for neither that nor repeats [default: 600ms]
    #[arg(long, value_name = "TIME", value_parser = millis::<u16>)]
    long_press: Option<u16>,
    /// The time between repeats after that; 0 for none [default: 150ms]
    #[arg(long, value_name = "TIME", value_parser = millis::<u16>)]
    repeat: Option<u16>,
    #[command(flatten)]
    panel: PanelArgs,
    #[command(flatten)]
    drive: DriveArgs,
    /// Print one JSON object an event
    #[arg(long, help_heading = "Output")]
    json: bool,
}

fn millis<T: TryFrom<u128>>(text: &str) -> Result<T, String> {
    let most = (1_u64 << (8 * size_of::<T>())) - 1;
    let millis = args::duration(text)?.as_nanos().div_ceil(1_000_000);
    millis.try_into().map_err(|_| format!("the longest is {most}ms"))
}

impl Keys {
    pub(crate) fn run(self) -> Result<()> {
        self.panel.claims()?.standard_input("the key script")?;
        let panel = self.panel.required()?;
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
        interrupt::catch_signals()?;
        let mut reporter = KeyReporter {
            driven: self.drive.open(&panel, false)?,
            debouncers: vec![Debouncer::new(timing); panel.hardware().chips()],
            panel,
            json: self.json,
            presses_left: self.count.unwrap_or(u64::MAX),
        };
        let chip = reporter.panel.chip();
        if chip.keys_need_display() && reporter.driven.is_real() {
            say(
                "note",
                format!(
                    "the {chip} scans its keys only while its display is on; `show` turns it on"
                ),
            );
        } else if chip.keys_need_display() {
            reporter.driven.each(|display| display.flush())?;
        }
        if reporter.driven.is_real() {
            reporter.report_for(Duration::MAX)
        } else {
            reporter.follow_script(
                NOTICE + chip.key_delay() + Duration::from_millis(timing.debounce_ms.into()),
            )
        }
    }
}

struct KeyReporter {
    driven: DrivenPanel,
    panel: Panel,
    /// One for each chip.
    debouncers: Vec<Debouncer>,
    json: bool,
    presses_left: u64,
}

impl KeyReporter {
    fn report_for(&mut self, time: Duration) -> Result<()> {
        let end = self.driven.now().saturating_add(time);
        while self.driven.now() < end && self.presses_left > 0 && !interrupt::requested() {
            let reads = self.driven.read_keys()?;
            let now = self.driven.now();
            for (chip_number, read) in reads.into_iter().enumerate() {
                // The debouncer's clock is meant to wrap.
                for event in self.debouncers[chip_number].update(now.as_millis() as u32, read) {
                    self.print(now, chip_number, event)?;
                }
            }
            self.driven.wait_until(Some(now + KEY_PERIOD), true);
        }
        Ok(())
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

    /// Works the simulated keys. Each change is given `notice` to come out as an event.
    fn follow_script(&mut self, notice: Duration) -> Result<()> {
        if io::IsTerminal::is_terminal(&io::stdin()) {
            say("note", "without --gpio the keys are simulated: type a key's name, then Enter");
        }
        let input = InputLines::open()?;
        let mut number = 0_u64;
        while self.presses_left > 0
            && let Some(line) = input.line(|| Ok(()))?
        {
            number += 1;
            let steps = line.and_then(|line| script::steps(&line, &self.panel));
            for step in steps.map_err(|error| anyhow!("standard input, line {number}: {error}"))? {
                match step {
                    Step::Set { chip_number, key, down } => {
                        self.driven.bench().set_key(chip_number, key, down, BOUNCE);
                        self.report_for(notice)?;
                    }
                    Step::Wait(time) => self.report_for(time)?,
                }
            }
        }
        Ok(())
    }
}

//! A run without a live view: a script's steps, as fast as they go.

use std::io::{self, Write};
use std::time::Duration;

use anyhow::{Result, bail};
use glasswork_lab::Seconds;

use crate::board::{Board, Crash};
use crate::script::{Expected, Step};
use crate::serial::Log;
use crate::signals;

/// How often an expectation that has time to come true is tried.
const POLL: Duration = Duration::from_millis(1);

pub(crate) struct Player<'a> {
    pub(crate) board: &'a mut Board,
    pub(crate) log: &'a mut Log,
    /// Whether the serial port goes to standard output as it comes.
    pub(crate) echoes: bool,
}

impl Player<'_> {
    /// Returns the first failure of the firmware. An error is one of the run itself.
    pub(crate) fn play(&mut self, steps: &[(String, Step)]) -> Result<Option<String>> {
        for (place, step) in steps {
            match self.step(step) {
                Ok(None) => {}
                Ok(Some(wrong)) => {
                    let now = Seconds(self.board.now.as_nanos() as i64);
                    return Ok(Some(format!("{place}, at {now} s: {}", wrong.trim_end())));
                }
                Err(error) if error.is::<Crash>() => return Ok(Some(format!("{error:#}"))),
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }

    fn step(&mut self, step: &Step) -> Result<Option<String>> {
        match step {
            Step::Wait(time) => self.wait(*time)?,
            Step::Key(key, down) => self.board.set_key(*key, *down),
            Step::Power(true) => self.board.bench().restore_power(),
            Step::Power(false) => self.board.bench().cut_power(),
            Step::Scramble(seed) => self.board.bench().scramble(*seed),
            Step::Send(bytes) => self.board.unsent.extend(bytes),
            Step::Poke(address, byte) => self.board.mcu.poke(*address, *byte)?,
            Step::Expect(expected, within) => {
                let end = self.board.now + *within;
                while let Some(wrong) = self.differs(expected) {
                    if self.board.now >= end {
                        return Ok(Some(wrong));
                    }
                    self.wait(POLL.min(end - self.board.now))?;
                }
            }
        }
        Ok(None)
    }

    fn wait(&mut self, time: Duration) -> Result<()> {
        let end = self.board.now + time;
        while self.board.now < end {
            if signals::asked_to_stop() {
                bail!("interrupted");
            }
            let ran = self.board.run((10 * POLL).min(end - self.board.now));
            let fresh = self.log.take(&mut self.board.wires.serial);
            if self.echoes && !fresh.is_empty() {
                // A reader that has gone, as `head` does, is no reason to stop a test.
                let _ =
                    io::stdout().write_all(fresh.as_bytes()).and_then(|()| io::stdout().flush());
            }
            ran?;
        }
        Ok(())
    }

    fn differs(&mut self, expected: &Expected) -> Option<String> {
        fn borrowed(texts: &[String]) -> Vec<&str> {
            texts.iter().map(String::as_str).collect()
        }
        let bench = self.board.bench();
        let checked = match expected {
            Expected::Text(text) => bench.check_text(text),
            Expected::Icons(names) => bench.check_icons(&borrowed(names)),
            Expected::Field(name, text) => bench.check_field(name, text),
            Expected::Pixels(x, y, rows) => bench.check_pixels(*x, *y, &borrowed(rows)),
            Expected::Serial(text) => {
                let came = self.log.pass(text).err()?;
                return Some(format!("expected {text:?} on the serial port, but it sent {came:?}"));
            }
        };
        checked.err().map(|mismatch| mismatch.to_string())
    }
}

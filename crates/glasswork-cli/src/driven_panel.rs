//! A panel that is being driven: always on the simulated bench, whose model says what the glass shows,
//! and with `--gpio` on real lines as well.

use std::rc::Rc;
use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use clap::Args;
use glasswork::keys::Keys;
use glasswork_lab::Screen;
use glasswork_lab::bench::Bench;
use glasswork_lab::drive::{self, Display};
use glasswork_lab::panel::Panel;
use glasswork_model::Pin;

use crate::gpio::{self, GpioLines, GpioPins, Kernel};
use crate::output::say;
use crate::{args, interrupt};

/// How often keys are read. The chips scan them every 8 ms or less.
pub(crate) const KEY_PERIOD: Duration = Duration::from_millis(10);

/// So many impossible key reads in a row are a fault, not noise.
const KEY_TRIES: usize = 25;

#[derive(Debug, Args)]
#[command(next_help_heading = "Bus")]
pub(crate) struct DriveArgs {
    /// Drive real lines on Linux, as in gpiochip0:stb=17,clk=27,dio=GPIO22. CHIP is a path, name, number or label,
    /// and may be left out if the lines have names. LINE is a number or a name. db=4..11 stands for db0 to db7
    #[arg(long, value_name = "[CHIP:]ROLE=LINE,...")]
    gpio: Option<GpioPins>,
    /// Lengthen every bus delay to at least this, for long wires and slow level shifters
    #[arg(long, value_name = "TIME", value_parser = bus_delay)]
    slow: Option<Duration>,
}

fn bus_delay(text: &str) -> Result<Duration, String> {
    let delay = Some(args::duration(text)?).filter(|&delay| delay <= Duration::from_secs(1));
    delay.ok_or("the longest is 1s; 10us suits most long wires".into())
}

impl DriveArgs {
    /// With `record`, the bench keeps its waveform. Real lines are taken and idle, and nothing is sent.
    pub(crate) fn open(&self, panel: &Panel, record: bool) -> Result<DrivenPanel> {
        self.open_on(gpio::system, panel, record)
    }

    #[cfg(test)]
    pub(crate) fn wired(pins: &str) -> Self {
        Self { gpio: Some(pins.parse().unwrap()), slow: None }
    }

    pub(crate) fn open_on(
        &self,
        kernel: impl FnOnce() -> Result<Rc<dyn Kernel>>,
        panel: &Panel,
        record: bool,
    ) -> Result<DrivenPanel> {
        let slow = self.slow.unwrap_or_default();
        let bench = Rc::new(Bench::new(panel));
        bench.allow_all();
        if record {
            bench.record();
        }
        let simulated = Display::with_delays(panel, bench.clone(), slow)?;
        let mut real = None;
        if let Some(pins) = &self.gpio {
            let kernel = kernel()?;
            let lines = GpioLines::open(kernel.clone(), pins, panel.hardware())?;
            real = Some(GpioDisplay {
                display: Display::with_delays(panel, Rc::new(lines), slow)?,
                kernel,
            });
        }
        Ok(DrivenPanel { bench, simulated, real, has_warned_of_code: false })
    }
}

#[derive(Debug)]
pub(crate) struct DrivenPanel {
    bench: Rc<Bench>,
    simulated: Display,
    real: Option<GpioDisplay>,
    has_warned_of_code: bool,
}

#[derive(Debug)]
struct GpioDisplay {
    display: Display,
    kernel: Rc<dyn Kernel>,
}

impl DrivenPanel {
    pub(crate) fn is_real(&self) -> bool {
        self.real.is_some()
    }

    /// Does the same to every display.
    pub(crate) fn each(
        &mut self,
        mut action: impl FnMut(&mut Display) -> Result<(), drive::Error>,
    ) -> Result<()> {
        action(&mut self.simulated)?;
        let has_rw = self.bench.hardware().pins().contains(&Pin::Rw);
        self.real.as_mut().map_or(Ok(()), |real| action(&mut real.display)).map_err(|error| {
            match error {
                drive::Error::Driver(glasswork::Error::NoAnswer | glasswork::Error::Timeout) if has_rw => anyhow!(
                    "{error}; check the module's power and wiring, or tie R/W low and leave rw out of --gpio"
                ),
                other => other.into(),
            }
        })
    }

    /// The keys that are down on each chip, of the real panel if there is one. The display is left as
    /// it is. A read spoilt by noise is made again.
    pub(crate) fn read_keys(&mut self) -> Result<Vec<Keys>> {
        for _ in 0..KEY_TRIES {
            let display = self.real.as_mut().map_or(&mut self.simulated, |real| &mut real.display);
            match display.read_keys() {
                Err(drive::Error::Driver(glasswork::Error::NoAnswer)) => {
                    self.wait_until(Some(self.now() + KEY_PERIOD), true);
                }
                // Two buttons at once give such a code, and that is no reason to stop.
                Err(drive::Error::Driver(glasswork::Error::UnknownKeyCode)) => {
                    if !std::mem::replace(&mut self.has_warned_of_code, true) {
                        say(
                            "warning",
                            "the panel answered with a code that [key_codes] does not list; it counts as no button",
                        );
                    }
                    return Ok(vec![Keys::NONE]);
                }
                keys => return Ok(keys?),
            }
        }
        bail!(
            "wiring error: DIO is stuck high, so no chip is answering; check the panel's power and ground, \
             that the lines are not swapped, and that any level shifter on DIO works both ways"
        )
    }

    /// The simulated side.
    pub(crate) fn bench(&self) -> &Bench {
        &self.bench
    }

    pub(crate) fn screen(&self) -> Screen {
        self.bench.screen()
    }

    /// The time since the panel was opened.
    pub(crate) fn now(&self) -> Duration {
        self.real.as_ref().map_or_else(|| self.bench_time(), |real| real.kernel.now())
    }

    /// Lets time pass until `due`, and gives the time then. A real panel waits only if `really`, and
    /// no longer once a stop is requested.
    pub(crate) fn wait_until(&self, due: Option<Duration>, really: bool) -> Duration {
        let mut due = due.unwrap_or_default();
        if let Some(GpioDisplay { kernel, .. }) = &self.real {
            while really && kernel.now() < due && !interrupt::requested() {
                kernel.wait(due.saturating_sub(kernel.now()).min(interrupt::POLL));
            }
            due = kernel.now();
        }
        self.advance_bench(due);
        self.now()
    }

    /// Lets the last screen have its time in the simulation, and leaves a real panel showing it.
    pub(crate) fn finish(&self, due: Option<Duration>) -> &Bench {
        self.advance_bench(due.unwrap_or_default().max(self.now()));
        &self.bench
    }

    fn bench_time(&self) -> Duration {
        Duration::from_nanos(self.bench.now().unsigned_abs())
    }

    fn advance_bench(&self, to: Duration) {
        self.bench.wait(to.saturating_sub(self.bench_time()));
    }
}

//! A simulated bench: any `embedded-hal` driver on one side, chip models on the other.
//!
//! ```
//! use glasswork::tm1628::{Aip1628, Driver};
//! use glasswork_lab::Chip;
//! use glasswork_lab::bench::Bench;
//!
//! let bench = Bench::new(Chip::named("aip1628")?);
//! let mut display = Driver::new(bench.serial_bus(0), Aip1628);
//! display.ram_mut().bytes_mut()[0] = 0x5B;
//! display.init()?;
//! assert_eq!(bench.screen().chips()[0].ram()[0], Some(0x5B));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The bench has its own clock, which only delays advance. Pins take no time unless told to, so a
//! driver that relies on a slow microcontroller is found out. When the bench is dropped, any error or
//! warning that was not [allowed](Bench::allow) fails the test.

mod board;
mod buses;
mod expect;
mod pins;
mod recording;
mod spi;

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use std::time::Duration;

use glasswork::keys::Key;
use glasswork_model::{Event, Findings, Levels, Rule, Setup};

use self::board::Board;
pub use self::buses::{ParallelWiring, SerialWiring, TwoWireWiring};
pub use self::expect::Mismatch;
pub use self::pins::{Delay, Line};
pub use self::recording::{BusWriter, Recording};
pub use self::spi::Spi;
use crate::panel::{Panel, suggest};
use crate::{Hardware, Screen, nanoseconds};

/// Simulated chips, their bus and a clock.
#[derive(Debug)]
pub struct Bench {
    board: Rc<RefCell<Board>>,
    allowed: RefCell<Vec<Rule>>,
    panel: Option<Panel>,
}

impl Bench {
    /// Chips that were powered at 5 V a microsecond ago, with every line idle.
    pub fn new(hardware: impl Into<Hardware>) -> Self {
        Self::with_setup(hardware, Setup::simulating())
    }

    /// The same with another supply or busy time.
    pub fn with_setup(hardware: impl Into<Hardware>, setup: Setup) -> Self {
        Self {
            board: Rc::new(RefCell::new(Board::new(hardware.into(), setup))),
            allowed: RefCell::default(),
            panel: None,
        }
    }

    /// A panel's chips, behind its glass.
    pub fn with_panel(panel: &Panel) -> Self {
        let mut bench = Self::new(panel);
        bench.set_panel(panel);
        bench
    }

    /// Puts a glass on the chips, through which text and icons are read.
    pub fn set_panel(&mut self, panel: &Panel) {
        self.panel = Some(panel.clone());
    }

    /// The chips on the bench.
    pub fn hardware(&self) -> Hardware {
        self.board.borrow().rig.hardware()
    }

    /// The bench's clock, in nanoseconds.
    pub fn now(&self) -> i64 {
        self.board.borrow().now
    }

    /// Lets time pass.
    pub fn wait(&self, time: Duration) {
        self.board.borrow_mut().wait(nanoseconds(time));
    }

    /// Makes each pin operation take this long, as on a real microcontroller.
    pub fn set_pin_latency(&self, latency: Duration) {
        self.board.borrow_mut().latency = nanoseconds(latency);
    }

    /// Makes a line that nothing drives take this long to rise, as a pull-up does against a capacitor.
    pub fn set_rise_time(&self, time: Duration) {
        self.board.borrow_mut().rise_time = nanoseconds(time);
    }

    /// Holds down a key of the first chip. A read shows it after the next scan, within 8 ms, or 80 ms on a TM1650.
    pub fn press(&self, key: Key) {
        self.set_key(0, key, true, Duration::ZERO);
    }

    /// Lets go of a key of the first chip.
    pub fn release(&self, key: Key) {
        self.set_key(0, key, false, Duration::ZERO);
    }

    /// Presses or releases a key of the chip numbered `chip`. Its contact chatters for `bounce` from now.
    pub fn set_key(&self, chip: usize, key: Key, pressed: bool, bounce: Duration) {
        self.board.borrow_mut().set_key(chip, key, pressed, nanoseconds(bounce));
    }

    /// Takes the supply away: the chips forget everything and answer nothing.
    pub fn cut_power(&self) {
        self.board.borrow_mut().set_power(false);
    }

    /// Brings the supply back, leaving the chips in their power-on state.
    pub fn restore_power(&self) {
        self.board.borrow_mut().set_power(true);
    }

    /// Fills RAM and settings with noise made from `seed`, as a nearby relay might.
    pub fn scramble(&self, seed: u64) {
        self.board.borrow_mut().scramble(seed);
    }

    /// What the chips hold now.
    pub fn screen(&self) -> Screen {
        self.board.borrow().screen()
    }

    /// Calls `watcher` with the state after every write and change of setting from now on, to see what
    /// a display shows in the middle of an update. It must not use the bench.
    pub fn watch(&self, watcher: impl FnMut(&Screen) + 'static) {
        self.board.borrow_mut().watchers.0.push(Box::new(watcher));
    }

    /// How the bus has fared against the datasheet so far.
    pub fn findings(&self) -> Findings {
        self.board.borrow().log.findings.clone()
    }

    /// Forgets the findings so far.
    pub fn clear_findings(&self) {
        self.board.borrow_mut().log.findings = Findings::new();
    }

    /// Lets the test pass although `rule` is broken.
    pub fn allow(&self, rule: Rule) {
        self.allowed.borrow_mut().push(rule);
    }

    /// The same for the rules with this name, as `glasswork check` prints it, in any letter case.
    pub fn allow_named(&self, name: &str) -> Result<(), Mismatch> {
        let named = Rule::ALL.iter().filter(|rule| rule.name().eq_ignore_ascii_case(name.trim()));
        if named.clone().next().is_none() {
            let mut names: Vec<_> = Rule::ALL.iter().map(|rule| rule.name()).collect();
            names.sort_unstable();
            names.dedup();
            return Err(Mismatch(format!("there is no rule `{name}`; {}", suggest(name, names))));
        }
        self.allowed.borrow_mut().extend(named);
        Ok(())
    }

    /// Lets the test pass whatever is broken.
    pub fn allow_all(&self) {
        self.allowed.borrow_mut().extend(Rule::ALL);
    }

    /// Starts a new recording of the lines and of the chips' events.
    pub fn record(&self) {
        self.board.borrow_mut().record();
    }

    /// The recorded lines: how they stood, then each change, with times in nanoseconds.
    pub fn waveform(&self) -> Vec<(i64, Levels)> {
        self.board.borrow().waveform.clone().unwrap_or_default()
    }

    /// Takes the lines recorded so far and forgets the events. The recording goes on from there.
    pub fn take_waveform(&self) -> Vec<(i64, Levels)> {
        let mut board = self.board.borrow_mut();
        board.log.events.iter_mut().for_each(Vec::clear);
        board.waveform.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// The recorded events, each with its time and the number of its chip.
    pub fn events(&self) -> Vec<(i64, u8, Event)> {
        self.board.borrow().log.events.clone().unwrap_or_default()
    }

    /// Writes the recorded lines as VCD, named as their roles in capitals.
    pub fn write_vcd(&self, out: impl Write) -> io::Result<()> {
        let mut vcd = BusWriter::new(out, self.hardware())?;
        vcd.write(self.board.borrow().waveform.as_deref().unwrap_or_default())?;
        vcd.finish(self.now())
    }
}

impl Drop for Bench {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.assert_rules();
        }
    }
}

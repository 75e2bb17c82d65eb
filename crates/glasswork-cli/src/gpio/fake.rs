//! A kernel whose lines end on the simulated bench.

use std::cell::{Cell, RefCell};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use glasswork_lab::bench::Bench;
use glasswork_lab::drive::Lines;
use glasswork_lab::panel::Panel;
use glasswork_model::Pin;

use super::kernel::{Device, Kernel, Line, Request};

/// Two devices of 32 lines. On both, line *n* goes to the panel's *n*th pin from the end, so that
/// offsets fall as the data bus's bits rise.
#[derive(Debug)]
pub(crate) struct Fake {
    pub(crate) board: Rc<Board>,
    pub(super) devices: Vec<Device>,
    /// The devices that may not be opened.
    pub(super) closed: Vec<PathBuf>,
}

#[derive(Debug)]
pub(crate) struct Board {
    /// Fails the test if the bus breaks a rule.
    pub(crate) bench: Bench,
    pub(super) calls: RefCell<Vec<String>>,
    /// How many more calls succeed before one fails.
    pub(super) fuse: Cell<Option<usize>>,
}

impl Fake {
    pub(crate) fn new(panel: &Panel) -> Self {
        let device = |number: u32, label: &str, stem: &str| Device {
            path: format!("/dev/gpiochip{number}").into(),
            label: label.into(),
            lines: (0..32).map(|n| Line { name: format!("{stem}{n}"), consumer: None }).collect(),
        };
        let bench = Bench::with_panel(panel);
        Self {
            board: Rc::new(Board { bench, calls: RefCell::default(), fuse: Cell::new(None) }),
            devices: vec![device(0, "header", "GPIO"), device(1, "INT34C5:00", "PB")],
            closed: Vec::new(),
        }
    }

    /// A `--gpio` value for every pin.
    pub(crate) fn pins(&self) -> String {
        let pins = self.board.bench.hardware().pins();
        pins.iter().rev().enumerate().map(|(n, pin)| format!("{pin}=GPIO{n},")).collect()
    }
}

impl Kernel for Fake {
    fn devices(&self) -> Vec<PathBuf> {
        self.devices.iter().map(|device| device.path.clone()).collect()
    }

    fn describe(&self, path: &Path) -> io::Result<Device> {
        if self.closed.iter().any(|closed| closed == path) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        let device = self.devices.iter().find(|device| device.path == path);
        device.cloned().ok_or(io::ErrorKind::NotFound.into())
    }

    fn request(&self, _: &Path, offsets: &[u32], levels: u8) -> io::Result<Box<dyn Request>> {
        let all = self.board.bench.hardware().pins();
        let pins = offsets.iter().map(|&offset| all[all.len() - 1 - offset as usize]).collect();
        let held = HeldLines { board: self.board.clone(), pins, output: Cell::new(true) };
        held.call(&format!("request {levels:02x}"))?.drive(&held.pins, levels)?;
        Ok(Box::new(held))
    }

    fn wait(&self, time: Duration) {
        self.board.bench.wait(time);
    }

    fn now(&self) -> Duration {
        Duration::from_nanos(self.board.bench.now().unsigned_abs())
    }
}

#[derive(Debug)]
struct HeldLines {
    board: Rc<Board>,
    pins: Vec<Pin>,
    output: Cell<bool>,
}

impl HeldLines {
    fn call(&self, what: &str) -> io::Result<&Bench> {
        let fuse = self.board.fuse.get();
        self.board.fuse.set(fuse.and_then(|left| left.checked_sub(1)));
        if fuse == Some(0) {
            return Err(io::Error::other("no such device"));
        }
        let names: Vec<&str> = self.pins.iter().map(|pin| pin.name()).collect();
        self.board.calls.borrow_mut().push(format!("{} {what}", names.join("+")));
        Ok(&self.board.bench)
    }
}

impl Request for HeldLines {
    fn set(&self, levels: u8) -> io::Result<()> {
        assert!(self.output.get(), "Linux refuses to set an input");
        self.call(&format!("set {levels:02x}"))?.drive(&self.pins, levels)
    }

    fn make_outputs(&self, levels: u8) -> io::Result<()> {
        self.output.set(true);
        self.call(&format!("out {levels:02x}"))?.drive(&self.pins, levels)
    }

    fn make_inputs(&self) -> io::Result<()> {
        self.output.set(false);
        Lines::release(self.call("in")?, &self.pins)
    }

    fn get(&self) -> io::Result<u8> {
        self.call("get")?.read(&self.pins)
    }
}

//! All that the back end asks of the system, so that tests can put chip models in its place.

use std::fmt::Debug;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub(crate) trait Kernel: Debug {
    /// Every GPIO device, in order of number.
    fn devices(&self) -> Vec<PathBuf>;

    /// Fails with `Unsupported` for a file that is no GPIO device.
    fn describe(&self, path: &Path) -> io::Result<Device>;

    /// Takes lines as outputs that start at `levels`.
    fn request(&self, path: &Path, offsets: &[u32], levels: u8) -> io::Result<Box<dyn Request>>;

    /// Lets at least `time` pass.
    fn wait(&self, time: Duration);

    /// The time since this value was made.
    fn now(&self) -> Duration;
}

/// Lines held until this is dropped. Each method is one system call, and bit *n* is `offsets[n]`.
pub(crate) trait Request: Debug {
    /// Sets lines that are outputs.
    fn set(&self, levels: u8) -> io::Result<()>;

    fn make_outputs(&self, levels: u8) -> io::Result<()>;

    /// With a pull-up, where the device has one.
    fn make_inputs(&self) -> io::Result<()>;

    fn get(&self) -> io::Result<u8>;
}

/// What Linux calls a GPIO chip. Here a chip is the display's controller.
#[derive(Clone, Debug)]
pub(crate) struct Device {
    pub(super) path: PathBuf,
    pub(super) label: String,
    pub(super) lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub(super) struct Line {
    /// Empty if the board gives it none.
    pub(super) name: String,
    /// Who holds it, if anyone does. The name may be empty.
    pub(super) consumer: Option<String>,
}

//! The system calls, by way of `gpiocdev` and version 2 of the kernel's interface.

use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use gpiocdev::line::{Bias, Value, Values};
use gpiocdev::request::Config;

use super::kernel::{Device, Kernel, Line, Request};

/// What `gpioinfo` shows as the holder of our lines.
const CONSUMER: &str = "glasswork";

/// Linux may wake a sleeper 50 us late by design, so shorter delays spin.
const SHORTEST_SLEEP: Duration = Duration::from_micros(200);

#[derive(Debug)]
pub(super) struct Linux {
    start: Instant,
}

impl Linux {
    pub(super) fn new() -> Self {
        Self { start: Instant::now() }
    }
}

impl Kernel for Linux {
    fn devices(&self) -> Vec<PathBuf> {
        gpiocdev::chip::chips().unwrap_or_default()
    }

    fn describe(&self, path: &Path) -> io::Result<Device> {
        // gpiocdev panics on a path with no last part, such as `/`.
        if path.is_dir() {
            return Err(io::ErrorKind::Unsupported.into());
        }
        let chip = gpiocdev::Chip::from_path(path).map_err(os_error)?;
        let lines = chip.line_info_iter().map_err(os_error)?.map(|line| {
            let line = line.map_err(os_error)?;
            Ok(Line { name: line.name, consumer: line.used.then_some(line.consumer) })
        });
        Ok(Device {
            path: chip.path().into(),
            label: chip.info().map_err(os_error)?.label,
            lines: lines.collect::<io::Result<_>>()?,
        })
    }

    fn request(&self, path: &Path, offsets: &[u32], levels: u8) -> io::Result<Box<dyn Request>> {
        let request = gpiocdev::Request::builder()
            .on_chip(path)
            .with_consumer(CONSUMER)
            .with_output_lines(&values(offsets, levels))
            .request()
            .map_err(os_error)?;
        Ok(Box::new(HeldLines { request, offsets: offsets.into() }))
    }

    fn wait(&self, time: Duration) {
        if time >= SHORTEST_SLEEP {
            return std::thread::sleep(time);
        }
        let start = Instant::now();
        while start.elapsed() < time {
            std::hint::spin_loop();
        }
    }

    fn now(&self) -> Duration {
        self.start.elapsed()
    }
}

#[derive(Debug)]
struct HeldLines {
    request: gpiocdev::Request,
    offsets: Vec<u32>,
}

impl Request for HeldLines {
    fn set(&self, levels: u8) -> io::Result<()> {
        self.request.set_values(&values(&self.offsets, levels)).map_err(os_error)
    }

    fn make_outputs(&self, levels: u8) -> io::Result<()> {
        let mut config = Config::default();
        config.with_output_lines(&values(&self.offsets, levels));
        self.request.reconfigure(&config).map_err(os_error)
    }

    fn make_inputs(&self) -> io::Result<()> {
        let mut config = Config::default();
        config.with_lines(&self.offsets).as_input().with_bias(Bias::PullUp);
        self.request.reconfigure(&config).map_err(os_error)
    }

    fn get(&self) -> io::Result<u8> {
        let mut values = Values::from_offsets(&self.offsets);
        self.request.values(&mut values).map_err(os_error)?;
        let is_high = |offset| values.get(offset) == Some(Value::Active);
        Ok(self.offsets.iter().rev().fold(0, |bits, &offset| bits << 1 | u8::from(is_high(offset))))
    }
}

fn values(offsets: &[u32], levels: u8) -> Values {
    (0..8).zip(offsets).map(|(n, &offset)| (offset, Value::from(levels >> n & 1 == 1))).collect()
}

fn os_error(error: gpiocdev::Error) -> io::Error {
    match error {
        gpiocdev::Error::Os(errno) | gpiocdev::Error::Uapi(_, gpiocdev_uapi::Error::Os(errno)) => {
            io::Error::from_raw_os_error(errno.0)
        }
        gpiocdev::Error::GpioChip(..) => io::ErrorKind::Unsupported.into(),
        other => io::Error::other(other),
    }
}

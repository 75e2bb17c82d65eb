//! From the names and numbers typed to free lines of real devices, or else to a remedy.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Error, Result, anyhow, bail};
use glasswork_model::Pin;

use super::kernel::{Device, Kernel};
use super::pins::GpioPin;

/// How many line names an error offers.
const MOST_NAMES: usize = 6;

/// The line that a pin is wired to.
#[derive(Debug)]
pub(super) struct FoundLine {
    pub(super) pin: Pin,
    pub(super) path: PathBuf,
    pub(super) offset: u32,
}

/// Finds every line and sees that it is free. No line is touched.
pub(super) fn lines(kernel: &dyn Kernel, wires: &[(Pin, &GpioPin)]) -> Result<Vec<FoundLine>> {
    let mut found: Vec<FoundLine> = Vec::new();
    // Roles that follow one another on a device share one look at it.
    for wires in wires.chunk_by(|a, b| a.1.device == b.1.device) {
        let scope = match &wires[0].1.device {
            Some(name) => Scope { devices: vec![device(kernel, name)?], closed: None },
            None => Scope::all(kernel)?,
        };
        for &(pin, wire) in wires {
            let (device, offset) = scope.line(wire)?;
            let place = format!("line {offset} of {}", device.path.display());
            if let Some(other) =
                found.iter().find(|other| other.path == device.path && other.offset == offset)
            {
                bail!("{} and {pin} are both {place}; give each role a line of its own", other.pin);
            }
            if let Some(consumer) = &device.lines[offset as usize].consumer {
                bail!("{pin}: {place} is busy: {}", remedy_for_busy(consumer));
            }
            found.push(FoundLine { pin, path: device.path.clone(), offset });
        }
    }
    Ok(found)
}

fn remedy_for_busy(consumer: &str) -> String {
    match consumer {
        "glasswork" => "another glasswork holds it; stop that one first".into(),
        "sysfs" => "it is exported through sysfs; write its number to /sys/class/gpio/unexport".into(),
        "" | "kernel" => "the kernel holds it, perhaps for I2C, SPI or a serial port; turn that off in the device tree, or use another line".into(),
        name => format!("\"{name}\" holds it; stop that program or unbind that driver, or use another line"),
    }
}

/// The device with this path, name, number or label.
fn device(kernel: &dyn Kernel, name: &str) -> Result<Device> {
    let is_label = !name.contains('/') && !name.starts_with("gpiochip") && !is_number(name);
    let path = if is_number(name) {
        format!("/dev/gpiochip{name}").into()
    } else if name.contains('/') {
        name.into()
    } else {
        Path::new("/dev").join(name)
    };
    if is_label {
        let mut scope = Scope::all(kernel)?;
        let mut labelled = scope.devices.iter().filter(|device| device.label == name);
        match (labelled.next(), labelled.next()) {
            (Some(device), None) => return Ok(device.clone()),
            (Some(_), Some(_)) => {
                bail!("several GPIO chips are labelled {name}; name one of {}", scope.summary())
            }
            _ => scope.closed.take().map_or(Ok(()), Err)?,
        }
    }
    kernel.describe(&path).map_err(|cause| {
        let problem = match cause.kind() {
            ErrorKind::NotFound => format!("there is no GPIO chip {name}"),
            ErrorKind::Unsupported => format!("{} is not a GPIO chip", path.display()),
            _ => return cannot_open(&path, &cause),
        };
        match Scope::all(kernel) {
            Ok(scope) => anyhow!("{problem}; this machine has {}", scope.summary()),
            Err(error) => anyhow!("{problem}, and {error}"),
        }
    })
}

fn cannot_open(path: &Path, cause: &io::Error) -> Error {
    let path = path.display();
    match cause.kind() {
        ErrorKind::PermissionDenied => anyhow!(
            "no permission to open {path}; join the group that `ls -l {path}` shows (often \
             `sudo usermod -aG gpio $USER`, then log in again), or if that is root, add the udev rule \
             SUBSYSTEM==\"gpio\", GROUP=\"gpio\", MODE=\"0660\""
        ),
        ErrorKind::InvalidInput => {
            anyhow!("{path} lacks version 2 of the GPIO interface; use Linux 5.10 or later")
        }
        _ => anyhow!("cannot open {path}: {cause}; `dmesg` may say why"),
    }
}

fn is_number(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The devices on which a line is sought.
struct Scope {
    devices: Vec<Device>,
    /// Why a device that might have the line could not be looked at.
    closed: Option<Error>,
}

impl Scope {
    fn all(kernel: &dyn Kernel) -> Result<Self> {
        let mut scope = Self { devices: Vec::new(), closed: None };
        for path in kernel.devices() {
            match kernel.describe(&path) {
                Ok(device) => scope.devices.push(device),
                Err(cause) => scope.closed = scope.closed.or(Some(cannot_open(&path, &cause))),
            }
        }
        if scope.devices.is_empty() {
            return Err(scope.closed.unwrap_or(anyhow!(
                "this machine has no /dev/gpiochip*; run on the board that the panel is wired to \
                 (in a container, pass the device in), or leave --gpio out to simulate the panel"
            )));
        }
        Ok(scope)
    }

    fn summary(&self) -> String {
        let describe = |device: &Device| {
            format!("{} ({}, {} lines)", device.path.display(), device.label, device.lines.len())
        };
        self.devices.iter().map(describe).collect::<Vec<_>>().join(", ")
    }

    fn line(&self, wire: &GpioPin) -> Result<(&Device, u32)> {
        let GpioPin { role, line, .. } = wire;
        if !is_number(line) {
            return self.named_line(role, line);
        }
        let ([device], None) = (self.devices.as_slice(), &self.closed) else {
            bail!(
                "{role}={line} does not say on which GPIO chip; put one first, as in \
                 gpiochip0:{role}={line}. This machine has {}",
                self.summary()
            );
        };
        match line.parse() {
            Ok(offset) if (offset as usize) < device.lines.len() => Ok((device, offset)),
            _ => bail!(
                "{role}: there is no line {line} on {}; give its offset on that chip, from 0, as \
                 `gpioinfo` lists it, not a header pin's or a sysfs number",
                self.summary()
            ),
        }
    }

    fn named_line(&self, role: &str, name: &str) -> Result<(&Device, u32)> {
        let lines = || {
            self.devices.iter().flat_map(|device| {
                (0..).zip(&device.lines).map(move |(offset, line)| (device, offset, &*line.name))
            })
        };
        let mut matches: Vec<_> = lines().filter(|line| line.2 == name).collect();
        if matches.is_empty() {
            matches.extend(lines().filter(|line| line.2.eq_ignore_ascii_case(name)));
        }
        match (matches.as_slice(), &self.closed) {
            (&[(device, offset, _)], _) => Ok((device, offset)),
            ([], Some(closed)) => bail!("{role}: no line named {name} was found, with {closed}"),
            ([], None) => {
                let mut names: Vec<&str> =
                    lines().map(|line| line.2).filter(|name| !name.is_empty()).collect();
                let shared = |other: &str| {
                    let pairs = other.bytes().zip(name.bytes());
                    pairs.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count()
                };
                names.sort_by_key(|other| std::cmp::Reverse(shared(other)));
                names.dedup();
                names.truncate(MOST_NAMES);
                let remedy = if names.is_empty() {
                    "its lines have no names, so give numbers".into()
                } else {
                    format!("`gpioinfo` lists the names, such as {}", names.join(", "))
                };
                bail!("{role}: there is no line named {name} on {}; {remedy}", self.summary())
            }
            (several, _) => {
                let choice = |&(device, offset, _): &(&Device, u32, &str)| {
                    format!("{}:{role}={offset}", device.path.display())
                };
                let choices: Vec<String> = several.iter().take(MOST_NAMES).map(choice).collect();
                bail!("{role}: several lines are named {name}; write {}", choices.join(" or "))
            }
        }
    }
}

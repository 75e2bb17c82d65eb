//! Opens drawn waveforms as users open files.

use std::io::Write;

use glasswork_capture::{Capture, Options};
use glasswork_lab::bus::{Bus, Error, Hints};
use glasswork_lab::decode::{self, Decoder};
use glasswork_lab::{Chip, Hardware};
use glasswork_model::Findings;
use tempfile::NamedTempFile;

/// Everything that came of reading a capture.
#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) hardware: Hardware,
    /// As `--pins` takes them.
    pub(crate) pins: String,
    pub(crate) guess: Option<String>,
    pub(crate) rams: Vec<Vec<Option<u8>>>,
    pub(crate) findings: Findings,
    pub(crate) warnings: String,
}

pub(crate) fn chip(name: &str) -> Hints {
    Hints::default().with_chip(Chip::named(name).unwrap())
}

fn open(text: &str, hints: &Hints) -> Result<(Bus, NamedTempFile), Error> {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    Ok((Bus::open(Capture::open(file.path(), &Options::default())?, hints)?, file))
}

/// The time of a screen, and the RAM of all its chips.
pub(crate) type Shown = (i64, Vec<Option<u8>>);

/// The screens of `text`, and the warnings.
pub(crate) fn screens(text: &str, hints: &Hints) -> Result<(Vec<Shown>, String), Error> {
    let (mut bus, _file) = open(text, hints)?;
    let (mut decoder, mut shown) = (Decoder::new(bus.hardware(), &Default::default()), Vec::new());
    while decoder.pull(&mut bus)? {
        for item in decoder.items() {
            if let decode::Item::Screen(screen) = item {
                let ram = screen.chips().iter().flat_map(|chip| chip.ram().to_vec());
                shown.push((screen.time(), ram.collect()));
            }
        }
    }
    Ok((shown, bus.take_warnings().join("\n")))
}

/// Reads `text` from a file.
pub(crate) fn read(text: &str, hints: &Hints) -> Result<Outcome, Error> {
    let (mut bus, _file) = open(text, hints)?;
    let options = decode::Options::default().with_screens(false).with_resolution(bus.resolution());
    let mut decoder = Decoder::new(bus.hardware(), &options);
    while decoder.pull(&mut bus)? {}
    let pins: Vec<_> = bus.pins().iter().map(|(pin, name)| format!("{pin}={name}")).collect();
    Ok(Outcome {
        hardware: bus.hardware(),
        pins: pins.join(","),
        guess: bus.guess(),
        rams: decoder.screen().chips().iter().map(|chip| chip.ram().to_vec()).collect(),
        findings: decoder.findings().clone(),
        warnings: bus.take_warnings().join("\n"),
    })
}

/// The same with no hints, for a capture that must be recognised.
#[track_caller]
pub(crate) fn detect(text: &str) -> Outcome {
    read(text, &Hints::default()).unwrap()
}

/// The message of a capture that must be refused.
#[track_caller]
pub(crate) fn refusal(text: &str, hints: &Hints) -> String {
    read(text, hints).map(|outcome| outcome.guess).unwrap_err().to_string()
}

pub(crate) fn known(bytes: &[u8]) -> Vec<Option<u8>> {
    bytes.iter().copied().map(Some).collect()
}

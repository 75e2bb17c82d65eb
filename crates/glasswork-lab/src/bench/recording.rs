//! A bus's lines as VCD.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use glasswork_capture::{Change, VcdBuilder, VcdWriter};
use glasswork_model::{Levels, Pin};

use crate::Hardware;

/// Writes a bus's lines as VCD while they come, named as their roles in capitals.
///
/// With [`Bench::take_waveform`](super::Bench::take_waveform), it records a run of any length in
/// memory that does not grow.
#[derive(Debug)]
pub struct BusWriter<W: Write> {
    vcd: VcdWriter<W>,
    pins: Vec<Pin>,
}

impl<W: Write> BusWriter<W> {
    /// Writes the header.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn new(out: W, hardware: Hardware) -> io::Result<Self> {
        let pins = hardware.pins();
        let names = pins.iter().map(|pin| pin.name().to_uppercase());
        Ok(Self { vcd: VcdBuilder::new().wires(names).build(out)?, pins })
    }

    /// Writes the next changes, with times in nanoseconds.
    ///
    /// # Errors
    /// If the output fails, or time runs backwards.
    pub fn write(&mut self, changes: &[(i64, Levels)]) -> io::Result<()> {
        changes.iter().try_for_each(|&(time, levels)| {
            let high = self.pins.iter().rev().map(|&pin| u64::from(levels.is_high(pin)));
            self.vcd.change(Change { time, levels: high.fold(0, |bits, bit| bits << 1 | bit) })
        })
    }

    /// Ends the file just after `end`, so that a change at that time shows, and flushes it.
    ///
    /// # Errors
    /// If the output fails.
    pub fn finish(self, end: i64) -> io::Result<()> {
        self.vcd.finish(end.saturating_add(1))?.flush()
    }
}

/// A [`BusWriter`] to a file that appears whole or not at all.
#[derive(Debug)]
pub struct Recording {
    vcd: BusWriter<BufWriter<File>>,
    /// `None` for a device or a pipe, which is written directly.
    draft: Option<Draft>,
}

/// A file beside its destination, which is removed unless it has taken that one's place.
#[derive(Debug)]
struct Draft {
    path: PathBuf,
    destination: PathBuf,
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

impl Recording {
    /// Starts the file. Whatever is at `path` stays until [`finish`](Self::finish).
    pub fn create(path: &Path, hardware: Hardware) -> io::Result<Self> {
        let (file, draft) = if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            (File::create(path)?, None)
        } else {
            let destination = fs::canonicalize(path).unwrap_or(path.into());
            let path = destination.with_added_extension(format!("{}.part", std::process::id()));
            (File::create_new(&path)?, Some(Draft { path, destination }))
        };
        Ok(Self { vcd: BusWriter::new(BufWriter::new(file), hardware)?, draft })
    }

    /// As [`BusWriter::write`].
    pub fn write(&mut self, changes: &[(i64, Levels)]) -> io::Result<()> {
        self.vcd.write(changes)
    }

    /// Ends the file just after `end`, and puts it in its place.
    pub fn finish(self, end: i64) -> io::Result<()> {
        self.vcd.finish(end)?;
        self.draft.map_or(Ok(()), |draft| fs::rename(&draft.path, &draft.destination))
    }
}

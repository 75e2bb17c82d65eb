//! A chip's bus and output pins as VCD, and its buzzer as WAV.

use std::io;
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use glasswork_lab::bench::BusWriter;
use glasswork_lab::decode::{Decoder, Item, Options};
use glasswork_lab::outputs::{self, PinsWriter, Warning, WavWriter};
use glasswork_model::Levels;

use super::sink::{Sink, Subject};
use crate::output::{FileWriter, PendingFile, say};

pub(super) fn bus(path: &Path, subject: Subject<'_>) -> Result<Box<dyn Sink>> {
    let file = PendingFile::create(path)?;
    let vcd = BusWriter::new(file.writer(), subject.hardware)?;
    Ok(Box::new(Recording { vcd, failure: None, file }))
}

pub(super) fn vcd(path: &Path, subject: Subject<'_>) -> Result<Box<dyn Sink>> {
    let file = PendingFile::create(path)?;
    Ok(Box::new(Pins { vcd: PinsWriter::new(file.writer(), subject.hardware)?, file }))
}

pub(super) fn wav(path: &Path, subject: Subject<'_>) -> Result<Box<dyn Sink>> {
    let file = PendingFile::create(path)?;
    let decoder = Decoder::new(subject.hardware, &Options::default().with_settle(Duration::ZERO));
    let wav = WavWriter::new(file.writer(), subject.hardware)?;
    Ok(Box::new(Buzzer { wav, decoder, written: Ok(()), file }))
}

#[derive(Debug)]
struct Recording {
    vcd: BusWriter<FileWriter>,
    /// Kept until it can be returned.
    failure: Option<io::Error>,
    file: PendingFile,
}

impl Sink for Recording {
    fn levels(&mut self, changes: &[(i64, Levels)]) {
        self.failure = self.failure.take().or_else(|| self.vcd.write(changes).err());
    }

    fn item(&mut self, _: &Item) -> Result<()> {
        Ok(self.failure.take().map_or(Ok(()), Err)?)
    }

    fn finish(self: Box<Self>, end: i64) -> Result<()> {
        self.failure.map_or(Ok(()), Err)?;
        self.vcd.finish(end)?;
        self.file.commit()
    }
}

#[derive(Debug)]
struct Pins {
    vcd: PinsWriter<FileWriter>,
    file: PendingFile,
}

impl Sink for Pins {
    fn item(&mut self, item: &Item) -> Result<()> {
        Ok(match item {
            Item::Screen(screen) => self.vcd.screen(screen),
            Item::Keys(change) => self.vcd.keys(change.time, change.module, change.keys),
            _ => Ok(()),
        }?)
    }

    fn finish(self: Box<Self>, end: i64) -> Result<()> {
        commit(self.file, &self.vcd.finish(end)?)
    }
}

/// Listens to the bus itself, since a key click is over before a screen could settle.
#[derive(Debug)]
struct Buzzer {
    wav: WavWriter<FileWriter>,
    decoder: Decoder,
    written: Result<(), outputs::Error>,
    file: PendingFile,
}

impl Buzzer {
    fn write(&mut self) {
        for item in self.decoder.items() {
            if let (Item::Screen(screen), Ok(())) = (item, &self.written) {
                self.written = self.wav.screen(&screen);
            }
        }
    }
}

impl Sink for Buzzer {
    fn levels(&mut self, changes: &[(i64, Levels)]) {
        self.decoder.feed(changes);
        self.write();
    }

    fn item(&mut self, _: &Item) -> Result<()> {
        Ok(())
    }

    fn finish(mut self: Box<Self>, end: i64) -> Result<()> {
        self.decoder.finish(end);
        self.write();
        self.written?;
        commit(self.file, &self.wav.finish(end)?)
    }
}

fn commit(file: PendingFile, warnings: &[Warning]) -> Result<()> {
    warnings.iter().for_each(|warning| say("warning", warning));
    file.commit()
}

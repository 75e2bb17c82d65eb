//! A chip's output pins as VCD, and its buzzer as WAV.

use std::path::Path;

use anyhow::Result;
use glasswork_lab::decode::Item;
use glasswork_lab::outputs::{PinsWriter, WavWriter};

use super::{Sink, Subject};
use crate::output::{Pending, Writer, say};

pub(super) fn vcd(path: &Path, subject: Subject<'_>) -> Result<Box<dyn Sink>> {
    let file = Pending::create(path)?;
    Ok(Box::new(Signals {
        encoder: Encoder::Pins(Box::new(PinsWriter::new(file.writer(), subject.hardware)?)),
        file,
    }))
}

pub(super) fn wav(path: &Path, subject: Subject<'_>) -> Result<Box<dyn Sink>> {
    let file = Pending::create(path)?;
    Ok(Box::new(Signals {
        encoder: Encoder::Buzzer(Box::new(WavWriter::new(file.writer(), subject.hardware)?)),
        file,
    }))
}

#[derive(Debug)]
enum Encoder {
    Pins(Box<PinsWriter<Writer>>),
    Buzzer(Box<WavWriter<Writer>>),
}

#[derive(Debug)]
struct Signals {
    encoder: Encoder,
    file: Pending,
}

impl Sink for Signals {
    fn item(&mut self, item: &Item) -> Result<()> {
        Ok(match (&mut self.encoder, item) {
            (Encoder::Pins(pins), Item::Screen(screen)) => pins.screen(screen),
            (Encoder::Pins(pins), Item::Keys(change)) => {
                pins.keys(change.time, change.module, change.keys)
            }
            (Encoder::Buzzer(buzzer), Item::Screen(screen)) => buzzer.screen(screen),
            _ => Ok(()),
        }?)
    }

    fn finish(self: Box<Self>, end: i64) -> Result<()> {
        let warnings = match self.encoder {
            Encoder::Pins(pins) => pins.finish(end),
            Encoder::Buzzer(buzzer) => buzzer.finish(end),
        };
        warnings?.iter().for_each(|warning| say("warning", warning));
        self.file.commit()
    }
}

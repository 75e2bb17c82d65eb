//! Lines of standard input, read aside so that waiting for one can be cut short.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;

use anyhow::{Result, anyhow, bail};

use crate::interrupt;

/// Far more than any panel can show, even scrolling.
const LONGEST_LINE: usize = 4096;

#[derive(Debug)]
pub(crate) struct Input(Receiver<io::Result<Result<String>>>);

impl Input {
    pub(crate) fn open() -> io::Result<Self> {
        let (sender, receiver) = mpsc::sync_channel(64);
        thread::Builder::new().spawn(move || {
            let mut input = io::stdin().lock();
            while let Some(line) = read_line(&mut input).transpose() {
                let failed = line.is_err();
                if sender.send(line).is_err() || failed {
                    break;
                }
            }
        })?;
        Ok(Self(receiver))
    }

    /// The next line, or why that line is no text. `None` at the end, or once a stop is requested.
    /// Calls `meanwhile` every [`interrupt::POLL`] that it waits.
    pub(crate) fn line(
        &self,
        mut meanwhile: impl FnMut() -> Result<()>,
    ) -> Result<Option<Result<String>>> {
        while !interrupt::requested() {
            match self.0.recv_timeout(interrupt::POLL) {
                Ok(Ok(line)) => return Ok(Some(line)),
                Ok(Err(cause)) => bail!("cannot read standard input: {cause}"),
                Err(RecvTimeoutError::Timeout) => meanwhile()?,
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        Ok(None)
    }
}

fn read_line(input: &mut impl BufRead) -> io::Result<Option<Result<String>>> {
    let mut line = Vec::new();
    if input.by_ref().take(LONGEST_LINE as u64).read_until(b'\n', &mut line)? == 0 {
        return Ok(None);
    }
    if line.len() == LONGEST_LINE && !line.ends_with(b"\n") {
        input.skip_until(b'\n')?;
        return Ok(Some(Err(anyhow!("it does not fit: it is over {LONGEST_LINE} bytes long"))));
    }
    let text = glasswork_capture::text::decode(&line).map_err(Into::into);
    Ok(Some(text.map(|text| text.trim_end_matches(['\r', '\n']).into())))
}

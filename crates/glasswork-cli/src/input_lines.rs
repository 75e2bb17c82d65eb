//! Lines of standard input, read aside so that waiting for one can be cut short.

use std::io::{self, BufRead};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::{Result, anyhow, bail};

use crate::interrupt;

/// Far more than any panel can show, even scrolling.
const LONGEST_LINE: usize = 4096;

#[derive(Debug)]
pub(crate) struct InputLines(Receiver<io::Result<Result<String>>>);

impl InputLines {
    pub(crate) fn open() -> io::Result<Self> {
        let (sender, receiver) = mpsc::sync_channel(64);
        thread::Builder::new().spawn(move || {
            let mut lines = LineSplitter { input: io::stdin().lock(), mark: None, after_cr: false };
            while let Some(line) = lines.next().transpose() {
                let failed = line.is_err();
                if sender.send(line).is_err() || failed {
                    break;
                }
            }
        })?;
        Ok(Self(receiver))
    }

    /// The next line, or why that line is no text. `None` at the end, or once a stop is requested.
    /// Calls `meanwhile` every `period` that it waits, which is at most [`interrupt::POLL`].
    pub(crate) fn line(
        &self,
        period: Duration,
        mut meanwhile: impl FnMut() -> Result<()>,
    ) -> Result<Option<Result<String>>> {
        while !interrupt::requested() {
            match self.0.recv_timeout(period) {
                Ok(Ok(line)) => return Ok(Some(line)),
                Ok(Err(cause)) => bail!("cannot read standard input: {cause}"),
                Err(RecvTimeoutError::Timeout) => meanwhile()?,
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        Ok(None)
    }
}

/// Cuts at LF, CR or CRLF, and never waits for more than the line.
struct LineSplitter<R> {
    input: R,
    /// The byte-order mark of UTF-16 input, or empty. `None` until the first bytes come.
    mark: Option<&'static [u8]>,
    after_cr: bool,
}

impl<R: BufRead> LineSplitter<R> {
    fn next(&mut self) -> io::Result<Option<Result<String>>> {
        let mark = match self.mark {
            Some(mark) => mark,
            None => *self.mark.insert(match self.input.fill_buf()? {
                [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => b"\xff\xfe",
                [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => b"\xfe\xff",
                _ => b"",
            }),
        };
        let (mut line, mut buffer) = (mark.to_vec(), [0; 2]);
        let unit = &mut buffer[..mark.len().max(1)];
        loop {
            match self.input.read_exact(unit) {
                Err(error) if error.kind() != io::ErrorKind::UnexpectedEof => return Err(error),
                Err(_) if line == mark => return Ok(None),
                Err(_) => break,
                Ok(()) => {}
            }
            let ascii = match (&*unit, mark) {
                (&[byte], _) | (&[byte, 0], [0xff, _]) | (&[0, byte], [0xfe, _]) => byte,
                _ => 0,
            };
            let after_cr = std::mem::replace(&mut self.after_cr, ascii == b'\r');
            match ascii {
                b'\n' if after_cr => {}
                b'\n' | b'\r' => break,
                _ if unit == mark || line.len() > LONGEST_LINE => {}
                _ => line.extend_from_slice(unit),
            }
        }
        Ok(Some(if line.len() > LONGEST_LINE {
            Err(anyhow!("it does not fit: it is over {LONGEST_LINE} bytes long"))
        } else {
            glasswork_capture::text::decode(&line).map_err(Into::into)
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(input: &[u8]) -> Vec<String> {
        let mut lines = LineSplitter { input, mark: None, after_cr: false };
        let lines = std::iter::from_fn(|| lines.next().unwrap());
        lines.map(|line| line.unwrap_or("refused".into())).collect()
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_same_lines() {
        // One byte of U+010A is a line feed's.
        let expected = ["21°C", "", "\u{10a}", "4"];
        for (mark, end) in [("", "\n"), ("\u{feff}", "\r\n"), ("", "\r")] {
            let text = format!("{mark}{}", expected.join(end));
            assert_eq!(lines(text.as_bytes()), expected);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(lines(&Vec::from_iter(text.encode_utf16().flat_map(order))), expected);
            }
        }
    }

    #[test]
    fn a_bad_line_costs_only_itself() {
        let input = format!("{}\nab\0cd\n12\r\n", "8".repeat(10_000));
        assert_eq!(lines(input.as_bytes()), ["refused", "refused", "12"]);
    }
}

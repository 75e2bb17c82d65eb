//! Reads files that the tests build themselves, through the public interface.

mod archives;
mod csv;
mod files;
mod gaps;
mod live;
mod streaming;
mod vcd;

use std::io::{Cursor, Read, Write};

use files::Wave;
use glasswork_capture::{Capture, Error, ErrorKind, Options};

/// All that a capture gave.
#[derive(Debug, PartialEq)]
struct Seen {
    names: Vec<String>,
    changes: Vec<(i64, u64)>,
    gaps: Vec<(i64, u64)>,
    end: i64,
    resolution: i64,
    warnings: Vec<String>,
}

impl Seen {
    fn of(mut capture: Capture) -> Result<Self, Error> {
        let (mut changes, mut gaps, mut reached) = (Vec::new(), Vec::new(), i64::MIN);
        while let Some(batch) = capture.read()? {
            changes.extend(batch.iter().map(|change| (change.time, change.levels)));
            for gap in capture.take_gaps() {
                assert!(
                    (reached..=capture.position()).contains(&gap.time),
                    "{gap:?} is out of step"
                );
                gaps.push((gap.time, gap.missing));
                reached = gap.time;
            }
            reached = capture.position();
        }
        let names = capture.channels().iter().map(|channel| channel.name().to_owned()).collect();
        let (end, resolution) = (capture.position(), capture.resolution());
        Ok(Self { names, changes, gaps, end, resolution, warnings: capture.take_warnings() })
    }

    #[track_caller]
    fn assert_is(&self, wave: &Wave) {
        assert_eq!(self.names, Vec::from_iter((0..wave.channels).map(|n| format!("D{n}"))));
        assert_changes(&self.changes, wave.changes());
        assert_eq!(self.gaps, []);
        assert_eq!((self.end, &self.warnings[..]), (wave.time(wave.length()), &[][..]));
    }
}

/// Reports the first difference only, since there can be a million changes.
#[track_caller]
fn assert_changes(found: &[(i64, u64)], expected: impl IntoIterator<Item = (i64, u64)>) {
    let expected = Vec::from_iter(expected);
    let at = found.iter().zip(&expected).take_while(|(a, b)| a == b).count();
    assert_eq!(found.get(at), expected.get(at), "change {at}");
}

fn open_with(bytes: impl AsRef<[u8]>, options: &Options) -> Result<Capture, Error> {
    let mut file = tempfile::Builder::new().prefix("capture").tempfile().unwrap();
    file.write_all(bytes.as_ref()).unwrap();
    Capture::open(file.path(), options)
}

fn open(bytes: impl AsRef<[u8]>) -> Capture {
    open_with(bytes, &Options::default()).unwrap()
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> Seen {
    open_with(bytes, &Options::default()).and_then(Seen::of).unwrap()
}

/// A pipe that gives at most so many bytes at a time.
struct Dribble(Cursor<Vec<u8>>, usize);

impl Read for Dribble {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        (&mut self.0).take(self.1 as u64).read(buffer)
    }
}

fn pipe(bytes: impl AsRef<[u8]>, at_a_time: usize) -> Result<Capture, Error> {
    Capture::from_reader(
        "pipe",
        Dribble(Cursor::new(bytes.as_ref().to_vec()), at_a_time),
        &Options::default(),
    )
}

/// Asserts the kind of error, and that the message names the file and has each of `words`.
#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, kind: ErrorKind, words: &[&str]) {
    let error = open_with(bytes, &Options::default()).and_then(Seen::of).map(drop).unwrap_err();
    let message = error.to_string();
    assert_eq!(error.kind(), kind, "{message}");
    assert!(
        message.contains("/capture") && words.iter().all(|word| message.contains(word)),
        "{message}"
    );
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

/// A text as editors save it.
fn resaved(text: &str) -> Vec<Vec<u8>> {
    let texts = [
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', " \n\n"),
        text.trim_end().to_owned(),
        format!("My capture\n\n{text}  \n\n"),
        format!("```text\n{text}```\n"),
    ];
    let marked = format!("\u{feff}{text}");
    let wide = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    texts.into_iter().map(String::into_bytes).chain(wide).collect()
}

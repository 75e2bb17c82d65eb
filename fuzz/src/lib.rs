//! What the fuzz targets share. An input's first byte chooses how the rest is read.

#[allow(dead_code)]
#[path = "../../crates/glasswork-capture/tests/capture/files.rs"]
mod files;
mod seeds;

use std::io::{Cursor, Write};

use files::{Member, member, zip};
use glasswork_capture::{Capture, Change, Error, Options};
pub use seeds::sow;

/// Separates names and contents in the input of an archive's target.
const DIVIDER: &[u8] = b"\n|\n";

fn open(mode: u8, file: &[u8]) -> Result<Capture, Error> {
    let options = match mode >> 1 & 3 {
        1 => Options::default().threshold(0.5),
        2 => Options::default().sample_rate(3e6).hysteresis(0.0),
        _ => Options::default(),
    };
    if mode & 1 == 1 {
        return Capture::from_reader("fuzz", Cursor::new(file.to_vec()), &options);
    }
    let mut saved = tempfile::NamedTempFile::new().unwrap();
    saved.write_all(file).unwrap();
    Capture::open(saved.path(), &options)
}

/// Reads a capture, and asserts what `Capture::read` promises.
fn changes(mode: u8, file: &[u8]) -> Result<Vec<Change>, Error> {
    let mut capture = open(mode, file)?;
    let count = capture.channels().len();
    let selection = match mode >> 3 & 3 {
        1 => vec![count - 1, 0, count - 1],
        2 => Vec::new(),
        _ => (0..count.min(64)).collect(),
    };
    capture.select(&selection)?;
    let (mut all, mut position) = (Vec::<Change>::new(), i64::MIN);
    let mut missing = 0;
    while let Some(batch) = capture.read()? {
        for &change in batch {
            assert!(
                all.last()
                    .is_none_or(|last| last.time <= change.time && last.levels != change.levels)
            );
            assert!(
                change.time >= position && change.levels.unbounded_shr(selection.len() as u32) == 0
            );
            all.push(change);
        }
        for gap in capture.take_gaps() {
            assert!(gap.time >= position && gap.missing != missing);
            assert!(gap.missing.unbounded_shr(selection.len() as u32) == 0);
            (position, missing) = (gap.time, gap.missing);
        }
        assert!(capture.position() >= position.max(all.last().expect("an initial state").time));
        position = capture.position();
        assert!(
            capture.resolution() >= 0
                && capture.sample_rate().is_none_or(|rate| rate > 0.0 && rate.is_finite())
        );
    }
    Ok(all)
}

fn exercise(mode: u8, file: &[u8]) {
    if mode >> 3 & 3 != 3 {
        drop(changes(mode, file));
    } else if let Ok(summary) = open(mode, file).and_then(|capture| capture.summarize(|_| ())) {
        assert!(
            summary.start() <= summary.end() && summary.edges().len() == summary.channels().len()
        );
    }
}

/// The input is a whole file.
pub fn file(input: &[u8]) {
    if let [mode, file @ ..] = input {
        exercise(*mode, file);
    }
}

/// The input is a text file, which `text::decode` gets too.
pub fn text(input: &[u8]) {
    drop(glasswork_capture::text::decode(input.get(1..).unwrap_or_default()));
    file(input);
}

/// The input is a log of frames.
pub fn frames(input: &[u8]) {
    let log = Cursor::new(input.get(1..).unwrap_or_default().to_vec());
    if let Ok(mut capture) = Capture::from_reader("fuzz", log, &Options::default().frame_logs(true))
    {
        while let Ok(Some(_)) = capture.read_frames() {}
    }
}

/// The input is bare samples, which must read as a plain loop has them.
pub fn raw(input: &[u8]) {
    let [mode, bytes @ ..] = input else { return };
    let unit = usize::from(mode % 8) + 1;
    let levels =
        |sample: &[u8]| sample.iter().rev().fold(0, |all, &byte| all << 8 | u64::from(byte));
    let samples = (0..).zip(bytes.chunks_exact(unit));
    let mut expected: Vec<_> =
        samples.map(|(time, sample)| Change { time, levels: levels(sample) }).collect();
    expected.dedup_by_key(|change| change.levels);
    let options = Options::default().raw(unit).sample_rate(1e9);
    let mut capture = Capture::from_reader("fuzz", Cursor::new(bytes.to_vec()), &options).unwrap();
    let mut found = Vec::new();
    while let Ok(Some(batch)) = capture.read() {
        found.extend_from_slice(batch);
    }
    assert_eq!(found, expected);
}

/// The input is the members of an archive. They get true checksums, so that mutations reach the reader.
pub fn members(input: &[u8]) {
    let [mode, rest @ ..] = input else { return };
    let (mut rest, mut parts) = (rest, Vec::new());
    while let Some(at) = rest.windows(DIVIDER.len()).position(|window| window == DIVIDER) {
        parts.push(&rest[..at]);
        rest = &rest[at + DIVIDER.len()..];
    }
    let members = parts
        .as_chunks()
        .0
        .iter()
        .map(|[name, data]| member(&String::from_utf8_lossy(name), *data));
    exercise(
        *mode,
        &zip(members.map(|member| if mode >> 5 == 7 { member.deflate(6) } else { member })),
    );
}

/// The input is a deflate stream of sigrok samples. It must read as what zlib inflates from it,
/// and be refused if zlib refuses it.
pub fn deflate(input: &[u8]) {
    let [mode, packed @ ..] = input else { return };
    let mut samples = vec![0; 1 << 18];
    let mut zlib = zlib_rs::Inflate::new(false, 15);
    let status = zlib.decompress(packed, &mut samples, zlib_rs::InflateFlush::Finish);
    if zlib.total_out() == samples.len() as u64 {
        return;
    }
    samples.truncate(zlib.total_out() as usize);
    let unit = usize::from(mode >> 5) + 1;
    let header = files::Wave::random(0, 8 * unit, 1, 1).sigrok_header(unit);
    let read = |samples: Member| changes(mode | 1, &zip([header.clone(), samples])).ok();
    let stored = member("logic-1", samples);
    let inflated = read(Member { data: packed.to_vec(), deflated: true, ..stored.clone() });
    assert_eq!(
        inflated,
        if status == Ok(zlib_rs::Status::StreamEnd) { read(stored) } else { None }
    );
}

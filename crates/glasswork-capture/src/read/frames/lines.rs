//! A frame a line, as a microcontroller prints them: `0.010: C0 06 5B`, or `101 000010 1000`.

use std::borrow::Cow;

use super::Frame;
use super::clock::{Clock, Stamp};
use crate::read::source::Batch;

/// No frame is half as long, in bytes.
const LONGEST: usize = 128;

/// A line without its comment, cut into the time and the words.
struct Line<'a> {
    stamp: Option<&'a str>,
    words: Vec<&'a str>,
}

impl<'a> Line<'a> {
    /// `None` if nothing is left. A line that lacks the log's `label` is no frame.
    fn of(text: &'a str, label: &str) -> Option<Self> {
        let text = without_remarks(text);
        let labelled = text.strip_prefix(label);
        let text = labelled.unwrap_or(text).trim_start();
        // Two digits in brackets may be a byte.
        let is_stamp = |(stamp, rest): &(&str, &str)| {
            stamp.len() > 2 && !stamp.contains(',') && !rest.contains('[') && rest.len() > 1
        };
        let bracketed = text.strip_prefix('[').and_then(|text| text.split_once(']'));
        let parts = text.split_once(':').or(bracketed.filter(is_stamp));
        let (stamp, rest) = parts.map_or((None, text), |(a, b)| (Some(a), b));
        let stamp = stamp.map(|stamp| stamp.trim_matches(is_separator));
        let words: Vec<_> = rest.split(is_separator).filter(|word| !word.is_empty()).collect();
        let is_left = stamp.is_some() || !words.is_empty();
        is_left.then_some(Self { stamp: labelled.map_or(Some(""), |_| stamp), words })
    }

    /// Its time, if it has one. `None` if what stands there is no time.
    fn time(&self) -> Option<Option<Stamp>> {
        self.stamp.map_or(Some(None), |stamp| Stamp::parse(stamp).map(Some))
    }

    fn is_marked(&self) -> bool {
        self.words.iter().any(|word| word.contains('?'))
    }

    /// If the log `pads` its bytes, a lone digit has lost the other.
    fn bytes(&self, pads: bool) -> Option<Vec<u8>> {
        let all_digits = || self.words.iter().map(|word| hex_digits(word));
        let is_binary =
            |digits: &str| digits.len() >= 8 && digits.bytes().all(|digit| b"01".contains(&digit));
        // Among binary bytes, `1111` has lost its leading zeros and is not two in hex.
        let (radix, width) = if all_digits().any(is_binary) { (2, 8) } else { (16, 2) };
        let mut bytes = Vec::new();
        for digits in all_digits() {
            let is_whole = digits.len().is_multiple_of(width) || digits.len() == 1 && !pads;
            if digits.is_empty() || !is_whole || !digits.bytes().all(|c| c.is_ascii_hexdigit()) {
                return None;
            }
            for byte in digits.as_bytes().chunks(width) {
                bytes.push(u8::from_str_radix(str::from_utf8(byte).ok()?, radix).ok()?);
            }
        }
        (bytes.len() <= LONGEST).then_some(bytes)
    }

    fn bits(&self) -> Option<Vec<bool>> {
        let digits = self.words.iter().flat_map(|word| word.bytes()).filter(|&c| c != b'_');
        let bits: Option<Vec<_>> =
            digits.map(|c| b"01".contains(&c).then_some(c == b'1')).collect();
        bits.filter(|bits| bits.len() <= 8 * LONGEST)
    }

    fn is_frame(&self) -> bool {
        let is_readable = self.is_marked() || self.bytes(false).is_some() || self.bits().is_some();
        is_readable && self.time().is_some()
    }

    /// Whether no table of levels has such a row.
    fn is_telling(&self) -> bool {
        let [first, rest @ ..] = &self.words[..] else { return false };
        let has_letter = |word: &&str| word.bytes().any(|c| c.is_ascii_alphabetic());
        let is_bytes = self.words.iter().all(|word| hex_digits(word).len() <= 2)
            && (has_letter(first)
                || first.len() == 2 && !rest.is_empty() && rest.iter().all(|word| word.len() == 2));
        let is_run = first.len() >= 4 && first.starts_with(['C', 'c'])
            || !rest.is_empty() && self.words.iter().all(|word| hex_digits(word).len() == 8);
        let is_bits = self.bits().is_some_and(|bits| bits.len() >= 9)
            && (rest.is_empty() || rest.iter().any(|word| word.len() > 1));
        self.is_frame() && (self.stamp.is_some() || is_bytes || is_run || is_bits)
    }
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || ",;\"[]{}\u{feff}\x1a".contains(c)
}

/// Without its comment, and without a serial monitor's clock, which tells when the line arrived and
/// so says little of the bus.
fn without_remarks(text: &str) -> &str {
    let text = ["#", "//", "```"]
        .iter()
        .fold(text, |text, mark| text.split_once(mark).map_or(text, |(before, _)| before));
    let is_clock = |stamp: &str| stamp.matches(':').count() == 2 && !stamp.contains('x');
    let clocked = text.split_once(['>', ']']).filter(|both| is_clock(both.0));
    clocked.map_or(text, |both| both.1).trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
}

/// `Data:` of `Data: C0 06`.
fn label(text: &str) -> Option<&str> {
    let text = without_remarks(text);
    let is_word = text.trim_start_matches('[').starts_with(char::is_alphabetic);
    Some(&text[..=text.find(": ").filter(|_| is_word)?])
}

/// `5B` of `0x5B` or `5BH`, and `01011011` of `0b01011011`.
fn hex_digits(word: &str) -> &str {
    let prefixes = if word.len() == 10 { &["0x", "0X", "0b", "0B"][..] } else { &["0x", "0X"] };
    let bare = prefixes.iter().find_map(|prefix| word.strip_prefix(prefix));
    bare.or_else(|| word.strip_suffix(['h', 'H'])).unwrap_or(word)
}

/// Whether `lines` are those of a log. A sketch's greeting may stand above the frames, but not a
/// table's header.
fn is_log(lines: &[Line], is_labelled: bool) -> bool {
    let (above, body) = lines.split_at(lines.iter().take_while(|line| !line.is_frame()).count());
    let is_header = |line: &Line| {
        let is_axis = |word: &&str| ["time", "sample"].contains(&&*word.to_lowercase());
        line.stamp.is_none() && line.words.len() > 1 && line.words.iter().take(1).any(is_axis)
    };
    let frames = body.iter().filter(|line| line.is_frame()).count();
    let telling = body.iter().filter(|line| line.is_telling()).count();
    // A greeting has labels too, and lines that take turns with `Command:` and `Data:` are not frames.
    let are_most = if is_labelled {
        frames >= 3 && frames * 10 > body.len() * 9
    } else {
        frames * 2 > body.len()
    };
    !above.iter().any(is_header) && telling * 20 > frames && are_most
}

#[derive(Default)]
pub(super) struct Lines {
    /// What leads each frame.
    label: String,
    clock: Clock,
    has_begun: bool,
    /// Whether a byte has had a leading zero.
    pads: bool,
}

impl Lines {
    /// The reader of a text that has these lines near its start, if it is a log.
    pub(super) fn recognise(first: &[Cow<str>]) -> Option<Self> {
        let last_label = first.iter().rev().find_map(|text| label(text));
        last_label.into_iter().chain([""]).find_map(|label| {
            let lines: Vec<_> = first.iter().filter_map(|text| Line::of(text, label)).collect();
            is_log(&lines, !label.is_empty()).then(|| {
                let frames = lines.iter().filter(|line| line.is_frame());
                let clock = Clock::new(frames.filter_map(|line| line.time()?));
                Self { label: label.into(), clock, ..Self::default() }
            })
        })
    }

    /// A line that is `unfinished` may have been cut within a byte.
    pub(super) fn read(&mut self, number: u64, text: &str, unfinished: bool, batch: &mut Batch) {
        let Some(line) = Line::of(text, &self.label) else { return };
        self.has_begun |= line.is_frame();
        if !self.has_begun {
            return;
        }
        let mut frame = Frame { line: number, is_marked: line.is_marked(), ..Frame::default() };
        let is_lone = |word: &&str| hex_digits(word).len() == 1 && text.ends_with(word);
        let pads = self.pads || unfinished && line.words.last().is_some_and(is_lone);
        let mut time = |stamp| self.clock.time(stamp).map(Some);
        if let Some(time) = line.time().and_then(|stamp| stamp.map_or(Some(None), &mut time)) {
            (frame.time, frame.bytes, frame.bits) = (time, line.bytes(pads), line.bits());
        }
        let is_padded = |word: &&str| matches!(hex_digits(word).as_bytes(), [b'0', _]);
        self.pads |= frame.bytes.is_some() && line.words.iter().any(is_padded);
        batch.warnings.extend(self.clock.news().map(|unit| {
            format!("line {number}: the times have no unit, and are taken for {unit}; print one, as in `1250 ms:`")
        }));
        batch.frames.push(frame);
    }
}

//! A frame a line, as a microcontroller prints them: `0.010: C0 06 5B`, or `101 000010 1000`.

use std::borrow::Cow;

use super::Frame;
use crate::read::number::{Decimal, time_unit};
use crate::read::source::Batch;

/// No frame is half as long, in bytes.
const LONGEST: usize = 128;

/// A line without its comment, cut into the time and the words.
struct Line<'a> {
    stamp: Option<&'a str>,
    words: Vec<&'a str>,
}

impl<'a> Line<'a> {
    /// `None` if nothing is left.
    fn of(text: &'a str) -> Option<Self> {
        // The Arduino serial monitor's clock tells when a line arrived, which says little of the bus.
        let is_clock = |stamp: &str| stamp.matches(':').count() == 2;
        let text =
            text.split_once("->").filter(|both| is_clock(both.0)).map_or(text, |both| both.1);
        let text = ["#", "//", "```"]
            .iter()
            .fold(text, |text, mark| text.split_once(mark).map_or(text, |(before, _)| before));
        let is_separator = |c: char| c.is_whitespace() || ",;\"[]{}\u{feff}\x1a".contains(c);
        let (stamp, rest) = text.split_once(':').map_or((None, text), |(a, b)| (Some(a), b));
        let stamp = stamp.map(|stamp| stamp.trim_matches(is_separator));
        let words: Vec<_> = rest.split(is_separator).filter(|word| !word.is_empty()).collect();
        (stamp.is_some() || !words.is_empty()).then_some(Self { stamp, words })
    }

    /// Its time, if it has one. `None` if what stands there is no time.
    fn time(&self) -> Option<Option<i64>> {
        let Some(stamp) = self.stamp else { return Some(None) };
        let (number, unit) = Decimal::with_unit(stamp.as_bytes())?;
        number.scaled(if unit.is_empty() { 9 } else { time_unit(&unit)? }).map(Some)
    }

    fn is_marked(&self) -> bool {
        self.words.iter().any(|word| word.contains('?'))
    }

    /// If the log `pads` its bytes, a lone digit has lost the other.
    fn bytes(&self, pads: bool) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        for digits in self.words.iter().map(|word| hex_digits(word)) {
            let is_binary = digits.len() >= 8 && digits.bytes().all(|digit| b"01".contains(&digit));
            let (radix, width) = if is_binary { (2, 8) } else { (16, 2) };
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

/// `5B` of `0x5B` or `5BH`, and `01011011` of `0b01011011`.
fn hex_digits(word: &str) -> &str {
    let prefixes = if word.len() == 10 { &["0x", "0X", "0b", "0B"][..] } else { &["0x", "0X"] };
    let bare = prefixes.iter().find_map(|prefix| word.strip_prefix(prefix));
    bare.or_else(|| word.strip_suffix(['h', 'H'])).unwrap_or(word)
}

/// Whether a text that starts with these lines is a log. A sketch's greeting may stand above the frames,
/// but not a table's header.
pub(super) fn recognise(first: &[Cow<str>]) -> bool {
    let lines: Vec<_> = first.iter().filter_map(|text| Line::of(text)).collect();
    let (above, body) = lines.split_at(lines.iter().take_while(|line| !line.is_frame()).count());
    let is_header = |line: &Line| {
        let is_axis = |word: &&str| ["time", "sample"].contains(&&*word.to_lowercase());
        line.stamp.is_none() && line.words.len() > 1 && line.words.iter().take(1).any(is_axis)
    };
    let frames = body.iter().filter(|line| line.is_frame()).count();
    let telling = body.iter().filter(|line| line.is_telling()).count();
    !above.iter().any(is_header) && telling * 20 > frames && frames * 2 > body.len()
}

#[derive(Default)]
pub(super) struct Lines {
    has_begun: bool,
    /// Whether a byte has had a leading zero.
    pads: bool,
    /// How many times in a row were whole numbers with no unit.
    whole_times: u8,
}

impl Lines {
    /// So many whole times in a row are likely to be a count of milliseconds.
    const SUSPECT: u8 = 8;

    pub(super) fn read(&mut self, number: u64, text: &str, batch: &mut Batch) {
        let Some(line) = Line::of(text) else { return };
        self.has_begun |= line.is_frame();
        if !self.has_begun {
            return;
        }
        let mut frame = Frame { line: number, is_marked: line.is_marked(), ..Frame::default() };
        if let Some(time) = line.time() {
            (frame.time, frame.bytes, frame.bits) = (time, line.bytes(self.pads), line.bits());
        }
        let is_padded = |word: &&str| matches!(hex_digits(word).as_bytes(), [b'0', _]);
        self.pads |= frame.bytes.is_some() && line.words.iter().any(is_padded);
        if let Some(stamp) = line.stamp.filter(|_| self.whole_times < Self::SUSPECT) {
            let is_whole = stamp.bytes().all(|c| c.is_ascii_digit());
            self.whole_times = if is_whole { self.whole_times + 1 } else { 0 };
            batch.warnings.extend((self.whole_times == Self::SUSPECT).then(|| {
                format!("line {number}: the times are taken for seconds; if they are not, give their unit, as in `{stamp} ms:`")
            }));
        }
        batch.frames.push(frame);
    }
}

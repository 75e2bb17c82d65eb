//! The command log, in the datasheets' words.

use std::collections::VecDeque;
use std::fmt::{self, Write as _};

use glasswork_model::Event;
use glasswork_model::tm1628::CodeTable;

use super::Item;
use crate::{Chip, Hardware, Seconds};

/// Data further apart than this starts a new line.
const PAUSE: i64 = 1_000_000;
const VALUES_A_LINE: u16 = 32;

/// One command, or one run of data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LogLine {
    time: i64,
    chips: u8,
    code: Option<u8>,
    text: String,
}

impl LogLine {
    /// When its first field was complete, in nanoseconds.
    pub fn time(&self) -> i64 {
        self.time
    }

    /// The chips that it reached, counted from 0 at the left.
    pub fn chips(&self) -> impl Iterator<Item = usize> + use<> {
        let chips = self.chips;
        (0..glasswork::panel::MAX_CHIPS).filter(move |chip| chips >> chip & 1 == 1)
    }

    /// A command's bits as they were sent.
    pub fn code(&self) -> Option<u8> {
        self.code
    }

    /// What it means.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// The time, the code and the meaning. The alternate form (`{:#}`) names the chips too, from 1.
impl fmt::Display for LogLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:13.7}  ", Seconds(self.time))?;
        if f.alternate() {
            let chips: Vec<String> = self.chips().map(|chip| (chip + 1).to_string()).collect();
            write!(f, "chip {:<5}  ", chips.join("+"))?;
        }
        write!(
            f,
            "{:2}  {}",
            self.code.map(|code| format!("{code:02X}")).unwrap_or_default(),
            self.text
        )
    }
}

/// What may be added to an open line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Run {
    Write(u16),
    Read(u16),
    Dropped,
    Status(u8),
    Nothing,
}

#[derive(Debug)]
struct Open {
    line: LogLine,
    next: Run,
    count: u16,
    last: i64,
}

#[derive(Debug)]
pub(super) struct Logger {
    chip: Chip,
    key_codes: Option<CodeTable>,
    /// Whether a line may span frames, as it must where each carries one byte.
    joins_frames: bool,
    /// The latest event, which other chips may yet share.
    latest: Option<(i64, u8, Event)>,
    open: Option<Open>,
}

impl Logger {
    pub(super) fn new(hardware: Hardware) -> Self {
        let (chip, key_codes) = (hardware.chip(), hardware.key_codes());
        Self { chip, key_codes, joins_frames: hardware.is_parallel(), latest: None, open: None }
    }

    pub(super) fn event(&mut self, time: i64, chip: u8, event: Event, out: &mut VecDeque<Item>) {
        match (&mut self.latest, event) {
            (_, Event::Settings(_) | Event::Unknown { .. }) => {}
            (_, Event::End) => self.close_frame(out),
            (Some((then, chips, same)), _) if (*then, *same) == (time, event) => {
                *chips |= 1 << chip
            }
            _ => {
                self.log_latest(out);
                self.latest = Some((time, 1 << chip, event));
            }
        }
    }

    /// Nothing more has happened up to `time`.
    pub(super) fn reach(&mut self, time: i64, finished: bool, out: &mut VecDeque<Item>) {
        self.log_latest(out);
        if finished || self.open.as_ref().is_some_and(|open| time.saturating_sub(open.last) > PAUSE)
        {
            self.close(out);
        }
    }

    fn close_frame(&mut self, out: &mut VecDeque<Item>) {
        self.log_latest(out);
        if !self.joins_frames {
            self.close(out);
        }
    }

    fn close(&mut self, out: &mut VecDeque<Item>) {
        if let Some(Open { mut line, next, count, .. }) = self.open.take() {
            if matches!(next, Run::Status(_)) && count > 1 {
                let _ = write!(line.text, " ({count} times)");
            }
            out.push_back(Item::Command(line));
        }
    }

    fn log_latest(&mut self, out: &mut VecDeque<Item>) {
        let Some((time, chips, event)) = self.latest.take() else { return };
        let (this, next, value) = match event {
            Event::Write { address, value, .. } => {
                (Run::Write(address), Run::Write(address + 1), self.hex(value))
            }
            Event::Read { address: Some(address), value, expected, .. } => {
                let differs = expected
                    .filter(|&expected| expected != value)
                    .map(|held| format!(" (expected{})", self.hex(held)));
                (
                    Run::Read(address),
                    Run::Read(address + 1),
                    self.hex(value) + &differs.unwrap_or_default(),
                )
            }
            Event::Dropped(value) => (Run::Dropped, Run::Dropped, self.hex(value)),
            Event::Status(byte) => (Run::Status(byte), Run::Status(byte), String::new()),
            _ => (Run::Nothing, Run::Nothing, String::new()),
        };
        let continues = |open: &&mut Open| {
            let room = open.count < if value.is_empty() { u16::MAX } else { VALUES_A_LINE };
            (open.next, open.line.chips) == (this, chips)
                && room
                && time.saturating_sub(open.last) <= PAUSE
        };
        if let Some(open) = self.open.as_mut().filter(continues) {
            open.line.text.push_str(&value);
            (open.next, open.count, open.last) = (next, open.count + 1, time);
            return;
        }
        self.close(out);
        let code = if let Event::Command { code, .. } = event { Some(code) } else { None };
        let line = LogLine { time, chips, code, text: self.heading(event) + &value };
        self.open = Some(Open { line, next, count: 1, last: time });
        if next == Run::Nothing {
            self.close(out);
        }
    }

    fn hex(&self, value: u8) -> String {
        format!(" {value:0width$X}", width = usize::from(self.chip.bits_per_address() / 4))
    }

    fn heading(&self, event: Event) -> String {
        let member = self.chip.member();
        member.event_name(event).unwrap_or_else(|| match event {
            Event::Command { command, .. } => command.to_string(),
            Event::Write { address, .. } => format!("write {}:", member.address_name(address)),
            Event::Read { address: Some(address), .. } => {
                format!("read {}:", member.address_name(address))
            }
            Event::Read { value, .. } => {
                format!("dummy read, or from an unknown address:{}", self.hex(value))
            }
            Event::Dropped(_) => "data not stored:".into(),
            Event::Keys(None) => "keys: an answer that no chip gives".into(),
            Event::Keys(Some(keys)) if keys.is_empty() => "keys: none".into(),
            Event::UnlistedKeyCode { bytes, len, .. } => {
                let code: String = bytes[..len.into()].iter().map(|&byte| self.hex(byte)).collect();
                format!("keys: code{code}, which the panel does not list")
            }
            Event::Keys(Some(keys)) if self.key_codes.is_some() => {
                let code = self.key_codes.iter().flat_map(|codes| codes.code(keys));
                code.fold("keys: code".into(), |text: String, byte| text + &self.hex(byte))
            }
            Event::Keys(Some(keys)) => {
                let keys: Vec<_> = keys.iter().map(|key| self.chip.key_position(key)).collect();
                format!("keys: {}", keys.join(", "))
            }
            Event::Reset => "reset".into(),
            other => format!("{other:?}"),
        })
    }
}

//! The declarations at the top of a VCD.

use std::collections::HashMap;
use std::sync::Arc;

use crate::error::{Error, Result, quote};
use crate::read::channel::{Channel, printable};
use crate::read::limits;
use crate::read::number::{self, Decimal};
use crate::read::text::TextInput;
use crate::read::timing::Clock;
use crate::text::utf8_or_windows_1252;

/// Programs whose times are computed, not sampled, as `$version` names them.
const SIMULATORS: &[&str] = &[
    "glasswork",
    "simavr",
    "simulavr",
    "icarus",
    "verilat",
    "ghdl",
    "nvc",
    "wokwi",
    "modelsim",
    "questa",
    "vcs",
    "xcelium",
    "ncsim",
    "xsim",
    "vivado",
    "isim",
    "riviera",
    "active-hdl",
    "systemc",
    "myhdl",
    "amaranth",
    "yosys",
    "cxxrtl",
    "renode",
    "simulat",
];

pub(super) struct Header {
    pub(super) channels: Vec<Channel>,
    pub(super) declarations: Declarations,
    pub(super) sample_rate: Option<f64>,
    pub(super) simulated: bool,
    pub(super) warnings: Vec<String>,
}

/// What it takes to read the changes.
pub(super) struct Declarations {
    pub(super) clock: Clock,
    pub(super) identifiers: Identifiers,
    /// One for each identifier. Several names may share one.
    pub(super) variables: Vec<Variable>,
    /// For each channel, its variable and its bit, counted from the right.
    pub(super) bits: Vec<(u32, u32)>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Variable {
    pub(super) width: u32,
    pub(super) real: bool,
}

/// Finds the variable of an identifier. Writers hand out the shortest first, and those need no hashing.
pub(super) struct Identifiers {
    /// By [`Self::slot`]: the variable plus one, or zero.
    short: Box<[u32; 1 << 16]>,
    long: HashMap<Box<[u8]>, u32>,
}

impl Identifiers {
    fn new() -> Self {
        let short = vec![0; 1 << 16].try_into().expect("the length is the array's");
        Self { short, long: HashMap::new() }
    }

    #[inline(always)]
    fn slot(identifier: &[u8]) -> Option<usize> {
        match *identifier {
            [only] => Some(only.into()),
            [first, second] => Some(u16::from_le_bytes([first, second]).into()),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn find(&self, identifier: &[u8]) -> Option<u32> {
        match Self::slot(identifier) {
            Some(slot) => self.short[slot].checked_sub(1),
            None => self.long.get(identifier).copied(),
        }
    }

    fn insert(&mut self, identifier: &[u8], variable: u32) {
        match Self::slot(identifier) {
            Some(slot) => self.short[slot] = variable + 1,
            None => _ = self.long.insert(identifier.into(), variable),
        }
    }
}

impl Header {
    /// Reads up to `$enddefinitions $end`, and leaves `body` at the changes.
    pub(super) fn read(body: &mut TextInput) -> Result<Self> {
        let mut words = Words { body, at: 0, consumed: 0 };
        let mut builder = Builder::default();
        let identifiers = Identifiers::new();
        let mut declarations = Declarations {
            clock: Clock::NANOSECONDS,
            identifiers,
            variables: Vec::new(),
            bits: Vec::new(),
        };
        let mut block = Vec::new();
        loop {
            let keyword = words.next()?.to_vec();
            if !keyword.starts_with(b"$") || keyword == b"$end" {
                continue;
            }
            words.block(&mut block).map_err(|error| words.locate(error))?;
            if keyword == b"$enddefinitions" {
                break;
            }
            builder
                .declare(&keyword, &block, &mut declarations)
                .map_err(|error| words.locate(error))?;
        }
        let at = words.at;
        body.consume(at);
        let Builder { channels, sample_rate, simulated, has_timescale, .. } = builder;
        let warnings = Vec::from_iter(
            (!has_timescale).then(|| "there is no $timescale, so 1 ns is assumed".into()),
        );
        Ok(Self { channels, declarations, sample_rate, simulated, warnings })
    }
}

#[derive(Default)]
struct Builder {
    channels: Vec<Channel>,
    sample_rate: Option<f64>,
    simulated: bool,
    has_timescale: bool,
    path: String,
    /// The length of `path` outside each open scope.
    scopes: Vec<usize>,
    /// `path`, shared by the channels declared since it last changed.
    shared_path: Option<Arc<str>>,
    name_bytes: usize,
}

impl Builder {
    /// `block` holds the words between `keyword` and `$end`, joined by spaces.
    fn declare(
        &mut self,
        keyword: &[u8],
        block: &[u8],
        declarations: &mut Declarations,
    ) -> Result<()> {
        match keyword {
            b"$var" => self.variable(block, declarations)?,
            b"$timescale" => (declarations.clock, self.has_timescale) = (timescale(block)?, true),
            b"$scope" => {
                let text = utf8_or_windows_1252(block);
                self.count_name_bytes(text.len() + size_of::<usize>())?;
                self.scopes.push(self.path.len());
                self.path += if self.path.is_empty() { "" } else { "." };
                self.path += &printable(text.split_once(' ').map_or(&text, |(_, name)| name));
                self.shared_path = None;
            }
            b"$upscope" => {
                self.path.truncate(self.scopes.pop().unwrap_or(0));
                self.shared_path = None;
            }
            b"$version" => {
                let text = utf8_or_windows_1252(block).to_lowercase();
                self.simulated |= SIMULATORS.iter().any(|name| text.contains(name));
            }
            b"$comment" => {
                // sigrok: "Acquisition with 7/8 channels at 8 MHz".
                let rate = utf8_or_windows_1252(block)
                    .split_once(" channels at ")
                    .and_then(|(_, rate)| number::sample_rate(rate));
                self.sample_rate = self.sample_rate.or(rate);
            }
            _ => {}
        }
        Ok(())
    }

    fn variable(&mut self, block: &[u8], declarations: &mut Declarations) -> Result<()> {
        let malformed = || {
            Error::malformed(format!(
                "$var {} is not a type, width, identifier and name",
                quote(block)
            ))
        };
        let parts: Vec<&[u8]> = block.splitn(4, |&byte| byte == b' ').collect();
        let [kind, width, identifier, reference] = parts[..] else { return Err(malformed()) };
        let real = matches!(kind, b"real" | b"realtime" | b"shortreal" | b"real_parameter");
        let width =
            match (kind, utf8_or_windows_1252(width).parse::<u64>().map_err(|_| malformed())?) {
                (b"event" | b"string", _) => 0,
                _ if real => 1,
                (_, width) => width,
            };
        let count = self.channels.len().max(declarations.variables.len()) as u64;
        if count.saturating_add(width.max(1)) > limits::VCD_CHANNELS as u64 {
            return Err(limits::exceeded("channels", limits::VCD_CHANNELS));
        }
        let width = width as u32;

        let variable = declarations.identifiers.find(identifier).unwrap_or_else(|| {
            declarations.identifiers.insert(identifier, declarations.variables.len() as u32);
            declarations.variables.push(Variable { width, real });
            declarations.variables.len() as u32 - 1
        });
        let declared = &mut declarations.variables[variable as usize];
        declared.width = declared.width.max(width);

        if self.shared_path.is_none() && !self.path.is_empty() {
            self.count_name_bytes(self.path.len())?;
            self.shared_path = Some(self.path.as_str().into());
        }
        self.count_name_bytes(identifier.len())?;
        let reference = utf8_or_windows_1252(reference);
        let (stem, range) = split_range(&reference);
        for bit in 0..width {
            let name = match range {
                _ if real => reference.to_string(),
                Some((left, right)) => format!(
                    "{stem}[{}]",
                    right + i64::from(bit) * if left < right { -1 } else { 1 }
                ),
                None if width == 1 => reference.replace(" [", "["),
                None => format!("{stem}[{bit}]"),
            };
            self.count_name_bytes(name.len())?;
            self.channels.push(Channel::new(&name, real).within(self.shared_path.clone()));
            declarations.bits.push((variable, bit));
        }
        Ok(())
    }

    fn count_name_bytes(&mut self, bytes: usize) -> Result<()> {
        self.name_bytes += bytes;
        if self.name_bytes > limits::VCD_NAMES {
            Err(limits::exceeded("bytes of names", limits::VCD_NAMES))
        } else {
            Ok(())
        }
    }
}

/// Splits `data [7:0]` into the name and the indices of its left and right bits.
fn split_range(reference: &str) -> (&str, Option<(i64, i64)>) {
    let split = || {
        let (stem, range) = reference.strip_suffix(']')?.rsplit_once('[')?;
        let (left, right) = range.split_once(':')?;
        let index = |text: &str| text.trim().parse::<i32>().ok().map(i64::from);
        Some((stem.trim_end(), Some((index(left)?, index(right)?))))
    };
    split().unwrap_or((reference, None))
}

fn timescale(block: &[u8]) -> Result<Clock> {
    let femtoseconds = Decimal::with_unit(block)
        .and_then(|(count, unit)| count.scaled(number::time_unit(&unit)? + 6));
    match femtoseconds {
        Some(femtoseconds @ 1..) => Ok(Clock::ratio(femtoseconds as u64, 1_000_000)),
        _ => {
            Err(Error::malformed(format!("$timescale {} is not a time such as 1 ns", quote(block))))
        }
    }
}

/// The header's words, read from the body as they are needed.
struct Words<'a> {
    body: &'a mut TextInput,
    at: usize,
    consumed: usize,
}

impl Words<'_> {
    fn next(&mut self) -> Result<&[u8]> {
        loop {
            let head = self.body.head();
            self.at += head[self.at..].iter().take_while(|&&byte| byte <= b' ').count();
            let length = head[self.at..].iter().take_while(|&&byte| byte > b' ').count();
            if length > 0 && (self.at + length < head.len() || self.body.is_all_in_head()) {
                self.at += length;
                return Ok(&self.body.head()[self.at - length..self.at]);
            }
            if self.body.is_all_in_head() {
                return Err(self.locate(Error::damaged("the file ends before $enddefinitions")));
            }
            if length > limits::LINE {
                return Err(self.locate(limits::exceeded("bytes in a word", limits::LINE)));
            }
            self.consumed += self.at;
            if self.consumed > limits::VCD_HEADER {
                return Err(self
                    .locate(limits::exceeded("bytes before $enddefinitions", limits::VCD_HEADER)));
            }
            self.body.consume(std::mem::take(&mut self.at));
            self.body.fill()?;
        }
    }

    /// Joins the words before `$end`. Only a comment can be long, and its start is enough.
    fn block(&mut self, block: &mut Vec<u8>) -> Result<()> {
        block.clear();
        loop {
            match self.next()? {
                b"$end" => return Ok(()),
                word if block.is_empty() => block.extend_from_slice(word),
                word if block.len() < 64 << 10 => block.extend(b" ".iter().chain(word)),
                _ => {}
            }
        }
    }

    fn locate(&self, error: Error) -> Error {
        error.at_line(self.body.line_at(self.at))
    }
}

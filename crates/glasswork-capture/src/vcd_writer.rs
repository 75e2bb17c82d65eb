//! Writes VCD that GTKWave, PulseView and Surfer open.

use std::io::{self, Write};

use crate::change::{Change, low_bits};

/// Bytes gathered before they are passed on, so that the output needs no buffer of its own.
const BUFFER: usize = 32 << 10;

/// Declares the signals of a [`VcdWriter`]: any number of one-bit wires and of `real` variables.
///
/// ```
/// use glasswork_capture::VcdBuilder;
///
/// let mut vcd = VcdBuilder::new().wires(["WR"]).reals(["COM0"]).origin(-500).build(Vec::new())?;
/// vcd.wire(-500, 0, true)?;
/// vcd.real(-500, 0, 3.3)?;
/// let text = String::from_utf8(vcd.finish(1000)?).unwrap();
/// assert!(text.ends_with("#0\n1!\nr3.3 \"\n#1500\n"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct VcdBuilder {
    scope: Option<String>,
    wires: Vec<String>,
    reals: Vec<String>,
    origin: Option<i64>,
}

impl VcdBuilder {
    /// Starts with no signals.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds one-bit wires. They are numbered from 0 in the order given.
    #[must_use]
    pub fn wires(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.wires.extend(names.into_iter().map(|name| one_word(name.as_ref())));
        self
    }

    /// Adds `real` variables, such as voltages. They are numbered from 0, apart from the wires.
    #[must_use]
    pub fn reals(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.reals.extend(names.into_iter().map(|name| one_word(name.as_ref())));
        self
    }

    /// Names the scope around the signals. The default is `bus`.
    #[must_use]
    pub fn scope(mut self, name: &str) -> Self {
        self.scope = Some(one_word(name));
        self
    }

    /// The time, in nanoseconds, to write as 0. VCD has no negative times, so by default it is the
    /// first time given if that is negative, and otherwise 0.
    #[must_use]
    pub fn origin(mut self, time: i64) -> Self {
        self.origin = Some(time);
        self
    }

    /// Writes the header to `out`.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn build<W: Write>(self, mut out: W) -> io::Result<VcdWriter<W>> {
        let scope = self.scope.as_deref().unwrap_or("bus");
        let mut text = Vec::new();
        write!(
            text,
            "$version glasswork $end\n$timescale 1 ns $end\n$scope module {scope} $end\n"
        )?;
        let wires = self.wires.iter().map(|name| ("wire 1", name));
        for (signal, (kind, name)) in
            wires.chain(self.reals.iter().map(|name| ("real 64", name))).enumerate()
        {
            write!(text, "$var {kind} ")?;
            push_identifier(&mut text, signal);
            writeln!(text, " {name} $end")?;
        }
        text.extend(b"$upscope $end\n$enddefinitions $end\n");
        out.write_all(&text)?;
        text.clear();
        let (wires, reals) = (self.wires.len(), vec![None; self.reals.len()]);
        let words = vec![Word::default(); wires.div_ceil(64).max(1)];
        Ok(VcdWriter {
            out,
            text,
            wires,
            words,
            reals,
            origin: self.origin,
            now: None,
            stamped: false,
        })
    }
}

/// White space would split a name, and a leading `$` would make it a keyword.
fn one_word(name: &str) -> String {
    let word =
        name.replace(|c: char| c.is_whitespace() || c.is_control(), "_").replace("$end", "_end");
    if word.is_empty() || word.starts_with('$') { format!("_{word}") } else { word }
}

/// Identifiers count in the printable characters, less `$` so that none spells a keyword.
fn push_identifier(text: &mut Vec<u8>, mut signal: usize) {
    const LETTERS: usize = 93;
    loop {
        let letter = b'!' + (signal % LETTERS) as u8;
        text.push(letter + u8::from(letter >= b'$'));
        let Some(rest) = (signal / LETTERS).checked_sub(1) else { return };
        signal = rest;
    }
}

/// The levels of 64 wires, and which of them have been written.
#[derive(Clone, Copy, Debug, Default)]
struct Word {
    levels: u64,
    written: u64,
}

/// Writes signals as a VCD with a timescale of 1 ns. Only values that differ from the last are written.
///
/// Output is buffered, so call [`finish`](Self::finish). Every method fails with
/// [`InvalidInput`](io::ErrorKind::InvalidInput) if its time is earlier than the last or than the origin.
///
/// ```
/// use glasswork_capture::{Change, VcdWriter};
///
/// let mut vcd = VcdWriter::new(Vec::new(), &["CLK", "DIO"])?;
/// vcd.change(Change { time: 0, levels: 0b11 })?;
/// vcd.change(Change { time: 400, levels: 0b10 })?;
/// assert!(vcd.finish(1000)?.ends_with(b"#0\n1!\n1\"\n#400\n0!\n#1000\n"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct VcdWriter<W: Write> {
    out: W,
    text: Vec<u8>,
    wires: usize,
    words: Vec<Word>,
    /// The bits of each real's last value.
    reals: Vec<Option<u64>>,
    origin: Option<i64>,
    /// The latest time given, from the origin, and whether its `#` line has been written.
    now: Option<u64>,
    stamped: bool,
}

impl<W: Write> VcdWriter<W> {
    /// Writes the header for one-bit wires. White space in a name becomes `_`. See [`VcdBuilder`] for more.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn new(out: W, names: &[&str]) -> io::Result<Self> {
        VcdBuilder::new().wires(names).build(out)
    }

    /// Sets the first 64 wires: bit `i` of the levels is wire `i`. Bits with no wire are ignored.
    ///
    /// # Errors
    /// If the output fails or time runs backwards.
    pub fn change(&mut self, change: Change) -> io::Result<()> {
        self.advance(change.time)?;
        self.set_wires(0, low_bits(self.wires), change.levels)
    }

    /// Sets one wire.
    ///
    /// # Errors
    /// If the output fails, time runs backwards, or there is no such wire.
    pub fn wire(&mut self, time: i64, wire: usize, high: bool) -> io::Result<()> {
        if wire >= self.wires {
            return Err(invalid(format!("there is no wire {wire} among {}", self.wires)));
        }
        self.advance(time)?;
        self.set_wires(wire / 64, 1 << (wire % 64), if high { u64::MAX } else { 0 })
    }

    /// Sets one `real` variable.
    ///
    /// # Errors
    /// If the output fails, time runs backwards, or there is no such variable.
    pub fn real(&mut self, time: i64, real: usize, value: f64) -> io::Result<()> {
        if real >= self.reals.len() {
            return Err(invalid(format!(
                "there is no real variable {real} among {}",
                self.reals.len()
            )));
        }
        self.advance(time)?;
        if self.reals[real].replace(value.to_bits()) != Some(value.to_bits()) {
            self.stamp()?;
            write!(self.text, "r{value} ")?;
            push_identifier(&mut self.text, self.wires + real);
            self.text.push(b'\n');
        }
        Ok(())
    }

    /// Marks the capture's end, unless something was set later than that, flushes, and returns the output.
    ///
    /// # Errors
    /// If the output fails.
    pub fn finish(mut self, end: i64) -> io::Result<W> {
        if self.since_origin(end) > self.now {
            self.advance(end)?;
        }
        self.stamp()?;
        self.out.write_all(&self.text)?;
        self.out.flush()?;
        Ok(self.out)
    }

    fn since_origin(&mut self, time: i64) -> Option<u64> {
        let origin = *self.origin.get_or_insert(time.min(0));
        (time >= origin).then(|| time.abs_diff(origin))
    }

    fn advance(&mut self, time: i64) -> io::Result<()> {
        let now = self.since_origin(time);
        if now.is_none() || now < self.now {
            return Err(invalid(format!("time runs backwards, to {time} ns")));
        }
        if self.text.len() >= BUFFER {
            self.out.write_all(&self.text)?;
            self.text.clear();
        }
        self.stamped &= now == self.now;
        self.now = now;
        Ok(())
    }

    fn stamp(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.stamped, true) {
            Ok(())
        } else {
            writeln!(self.text, "#{}", self.now.unwrap_or(0))
        }
    }

    fn set_wires(&mut self, word: usize, mask: u64, levels: u64) -> io::Result<()> {
        let before = self.words[word];
        self.words[word] =
            Word { levels: before.levels & !mask | levels & mask, written: before.written | mask };
        let mut changed = (before.levels ^ levels | !before.written) & mask;
        while changed != 0 {
            let bit = changed.trailing_zeros() as usize;
            self.stamp()?;
            self.text.push(b'0' + (levels >> bit & 1) as u8);
            push_identifier(&mut self.text, word * 64 + bit);
            self.text.push(b'\n');
            changed &= changed - 1;
        }
        Ok(())
    }
}

fn invalid(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message)
}

//! Screens, keys and commands on standard output.

use std::io::{self, BufWriter, IsTerminal, Write};

use glasswork_lab::decode::{CsvWriter, Item, KeyChange, key_label, log_json, screen_json};
use glasswork_lab::panel::Panel;
use glasswork_lab::picture::{self, Colour};
use glasswork_lab::{Hardware, Screen, Seconds};

use super::stdout::Stdout;
use super::{is_closed_pipe, printable};

/// How many presses a JSON line lists, should keys chatter while the screen stands still.
const MOST_PRESSES: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// Each screen drawn, under its time.
    Timed,
    /// Each screen drawn, bare.
    Untimed,
    Silent,
    Json,
    Csv,
    Log {
        json: bool,
    },
}

#[derive(Debug)]
pub(crate) struct Printer {
    style: Style,
    hardware: Hardware,
    panel: Option<Panel>,
    out: BufWriter<Stdout>,
    csv: Option<CsvWriter<Vec<u8>>>,
    /// Whether someone is waiting for each result.
    prompt: bool,
    closed: bool,
    presses: Vec<String>,
    last_drawing: String,
}

impl Printer {
    pub(crate) fn new(
        style: Style,
        hardware: Hardware,
        panel: Option<&Panel>,
        live: bool,
    ) -> io::Result<Self> {
        Ok(Self {
            style,
            hardware,
            panel: panel.cloned(),
            out: BufWriter::new(Stdout),
            csv: (style == Style::Csv)
                .then(|| CsvWriter::new(Vec::new(), hardware, panel))
                .transpose()?,
            prompt: live || io::stdout().is_terminal(),
            closed: false,
            presses: Vec::new(),
            last_drawing: String::new(),
        })
    }

    /// `false` once the reader has closed the pipe.
    pub(crate) fn item(&mut self, item: &Item) -> io::Result<bool> {
        if !self.closed {
            let printed =
                self.print(item).and_then(|()| if self.prompt { self.out.flush() } else { Ok(()) });
            self.closed = printed
                .map(|()| false)
                .or_else(|error| if is_closed_pipe(&error) { Ok(true) } else { Err(error) })?;
        }
        Ok(!self.closed)
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        let flushed = if self.closed { Ok(()) } else { self.out.flush() };
        // Dropped whole, the buffer would try once more to write what is left.
        drop(self.out.into_parts());
        flushed.or_else(|error| if is_closed_pipe(&error) { Ok(()) } else { Err(error) })
    }

    fn print(&mut self, item: &Item) -> io::Result<()> {
        if let Some(csv) = &mut self.csv {
            csv.item(item)?;
            return self.out.write_all(&std::mem::take(csv.get_mut()));
        }
        match (self.style, item) {
            (Style::Log { json: true }, Item::Command(line)) => {
                writeln!(self.out, "{}", log_json(line))
            }
            (Style::Log { .. }, Item::Command(line)) if self.hardware.chips() > 1 => {
                writeln!(self.out, "{line:#}")
            }
            (Style::Log { .. }, Item::Command(line)) => writeln!(self.out, "{line}"),
            (Style::Json, Item::Screen(screen)) => {
                writeln!(
                    self.out,
                    "{}",
                    screen_json(screen, self.panel.as_ref(), &std::mem::take(&mut self.presses))
                )
            }
            (Style::Json, Item::Keys(change)) => {
                self.presses.extend(self.labels(change, change.pressed()));
                self.presses.truncate(MOST_PRESSES);
                Ok(())
            }
            (Style::Timed | Style::Untimed, Item::Screen(screen)) => self.draw(screen),
            (Style::Timed, Item::Keys(change)) => {
                let time = Seconds(change.time);
                for (what, keys) in [
                    ("released", self.labels(change, change.released())),
                    ("pressed", self.labels(change, change.pressed())),
                ] {
                    keys.iter().try_for_each(|key| {
                        writeln!(self.out, "{time:.6} s  {what} {}\n", printable(key))
                    })?;
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn labels(
        &self,
        change: &KeyChange,
        keys: impl Iterator<Item = glasswork::keys::Key>,
    ) -> Vec<String> {
        keys.map(|key| key_label(self.hardware.chip(), self.panel.as_ref(), change.module, key))
            .collect()
    }

    fn draw(&mut self, screen: &Screen) -> io::Result<()> {
        let drawing = drawing(screen, self.panel.as_ref());
        if self.style == Style::Untimed {
            let gap = if self.last_drawing.is_empty() { "" } else { "\n" };
            write!(self.out, "{gap}{drawing}")?;
        } else if drawing != self.last_drawing {
            let text = self
                .panel
                .as_ref()
                .map(|panel| panel.read(screen).text().to_owned())
                .unwrap_or_default();
            let rows: Vec<&str> =
                text.lines().map(str::trim).filter(|row| !row.is_empty()).collect();
            let heading =
                format!("{:.6} s  {}", Seconds(screen.time()), printable(&rows.join(" / ")));
            writeln!(self.out, "{}\n{drawing}", heading.trim_end())?;
        }
        self.last_drawing = drawing;
        Ok(())
    }
}

/// The glass as text that suits standard output: in colour and within the width only on a terminal.
pub(crate) fn drawing(screen: &Screen, panel: Option<&Panel>) -> String {
    let terminal = io::stdout().is_terminal();
    let plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    let columns = terminal_size::terminal_size()
        .filter(|_| terminal)
        .map_or(usize::MAX, |(width, _)| width.0.into());
    let colour = if terminal && !plain { Colour::Ansi } else { Colour::Off };
    let fields = panel.map(|panel| panel.read_fields(screen)).unwrap_or_default();
    let mut drawing = picture::terminal_within(screen, panel, colour, columns);
    for quantity in panel.map(|panel| panel.read_quantities(screen)).unwrap_or_default() {
        let value = quantity
            .value()
            .map(|value| format!("{value} {}", quantity.unit().unwrap_or_default()));
        drawing += printable(&format!("{} = {}", quantity.name(), value.as_deref().unwrap_or("?")))
            .trim_end();
        drawing.push('\n');
    }
    for field in fields {
        drawing += printable(&format!("{}: {}", field.name(), field.text())).trim_end();
        drawing.push('\n');
    }
    drawing
}

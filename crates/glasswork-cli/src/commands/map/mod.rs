//! `glasswork map`.

mod dialogue;
mod keys;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use clap::{Args, value_parser};
use glasswork_lab::decode::Item;
use glasswork_lab::map::{self, Error, FieldNotes, History, Readings};
use glasswork_lab::panel::Panel;

use self::dialogue::Dialogue;
use crate::args::BusArgs;
use crate::driven_panel::DriveArgs;
use crate::output::{FilePlan, PendingFile, printable};
use crate::replay::Replay;

/// Far more than anyone types. A larger file is a capture given by mistake.
const LONGEST_TEXT: u64 = 16 << 20;

/// Work out which bit lights which stroke, and write a panel file
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  glasswork map capture.sr --readings notes.csv --out oven.toml   # From notes of what it said
  glasswork map capture.sr --out oven.toml                        # From a value that drifts or counts
  glasswork map --panel x96-max --out box.toml                    # By questions, on a simulated panel")]
pub(crate) struct Map {
    /// A capture of the display's bus; - is standard input. Without one, map lights patterns and asks
    capture: Option<PathBuf>,
    /// What the display said: a time in seconds and a text on each line. On a graphic module, each column after the time names a field
    #[arg(long, value_name = "FILE.csv", requires = "capture")]
    readings: Option<PathBuf>,
    /// The panel file to write
    #[arg(long, value_name = "FILE.toml")]
    out: PathBuf,
    /// Replace that file if it exists
    #[arg(long)]
    force: bool,
    /// Without a capture: how many grids an LED driver scans [default: as at power-on]
    #[arg(long, conflicts_with_all = ["capture", "panel"], help_heading = "Display")]
    grids: Option<u8>,
    /// Without a capture: how many chips share the bus [default: 1]
    #[arg(long, conflicts_with_all = ["capture", "panel"], value_parser = value_parser!(u8).range(1..=glasswork::panel::MAX_CHIPS as i64), help_heading = "Display")]
    modules: Option<u8>,
    #[command(flatten)]
    bus: BusArgs,
    #[command(flatten)]
    drive: DriveArgs,
}

impl Map {
    pub(crate) fn run(self) -> Result<()> {
        self.check_output()?;
        if let Some(capture) = &self.capture {
            return self.solve(capture);
        }
        let (setup, hidden) = self.panels()?;
        let mut dialogue = Dialogue::open(&self.out, &setup, hidden, &self.drive)?;
        let mapping = dialogue.run()?;
        self.write(mapping.panel(), &mapping)?;
        dialogue.forget()
    }

    fn check_output(&self) -> Result<()> {
        let mut claims = self.bus.claims(self.capture.as_deref())?;
        self.readings.iter().try_for_each(|path| claims.input(path, "the readings file"))?;
        if self.capture.is_none() {
            claims.standard_input("the file of answers")?;
            claims.output(&self.out.with_added_extension("answers"), "--out")?;
        }
        claims.output(&self.out, "--out")?;
        if self.out.is_file() && !self.force {
            bail!("{} exists; add --force to replace it", self.out.display());
        }
        PendingFile::check(&self.out)
    }

    fn solve(&self, capture: &Path) -> Result<()> {
        let path = self.readings.as_deref();
        let notes = path.map(read_text).transpose()?.zip(path);
        let mut replay = self.bus.open(capture)?;
        let blame = |error: Error| match (&error, path) {
            (
                Error::Line(_) | Error::Encoding(_) | Error::Contradiction(_) | Error::NoReadings,
                Some(path),
            ) => in_file(path, &error),
            (Error::TooLittle(_) | Error::Graphic(_), None) => anyhow!("{error} (--readings)"),
            _ => error.into(),
        };
        let hardware = replay.hardware();
        // The notes are parsed first, since the capture may take long to read.
        if let (Some((notes, _)), Some(module)) = (&notes, hardware.graphic()) {
            let notes = FieldNotes::parse(notes).map_err(blame)?;
            let detected = || Panel::builder(hardware.chip()).graphic(module).build();
            let panel = replay.panel().cloned().map_or_else(detected, Ok)?;
            let mapping =
                map::from_field_notes(&history(&mut replay)?, &notes, &panel).map_err(blame)?;
            return self.write(mapping.panel(), &mapping);
        }
        let readings =
            notes.map(|(notes, _)| Readings::parse(&notes)).transpose().map_err(blame)?;
        let history = history(&mut replay)?;
        let mapping = match readings {
            Some(readings) => map::from_readings(&history, &readings),
            None => map::from_capture(&history),
        };
        let mapping = mapping.map_err(blame)?;
        self.write(mapping.panel(), &mapping)
    }

    /// The chips and settings to drive, and the glass that a simulation shows.
    fn panels(&self) -> Result<(Panel, Panel)> {
        let display = &self.bus.display;
        if let Some(panel) = display.named()? {
            return Ok((panel.clone(), panel));
        }
        let Some(chip) = display.chip() else {
            bail!(
                "give a capture, or --chip for an attached panel, or --panel for a simulated one"
            );
        };
        let mut setup = Panel::builder(chip);
        if let Some(grids) = self.grids.or(chip.power_on_grids()) {
            setup = setup.grids(grids);
        }
        if let Some(modules) = self.modules {
            setup = setup.modules(modules);
        }
        Ok((setup.build()?, Panel::plain(chip)))
    }

    fn write(&self, panel: &Panel, report: &dyn Display) -> Result<()> {
        let name = self.out.file_stem().unwrap_or_default().to_string_lossy();
        let panel = panel.to_builder().name(&name).build()?;
        // The file may have appeared while the questions were being answered.
        self.check_output()?;
        save(&self.out, &panel.to_toml())?;
        let report = printable(&format!("{report}\nWrote {}.", self.out.display()));
        Ok(writeln!(io::stderr(), "{report}")?)
    }
}

fn history(replay: &mut Replay) -> Result<History> {
    let mut history = History::new(replay.hardware());
    let mut files = replay.files(FilePlan::default())?;
    replay.run(&replay.options(), &mut files, |item| {
        if let Item::Screen(screen) = item {
            history.push(screen);
        }
        Ok(true)
    })?;
    Ok(history)
}

fn read_text(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(LONGEST_TEXT).read_to_end(&mut bytes))
        .map_err(|cause| anyhow!("cannot read {}: {cause}", path.display()))?;
    if bytes.len() as u64 == LONGEST_TEXT {
        bail!("{} is too large to be notes; is it the capture?", path.display());
    }
    Ok(bytes)
}

fn save(path: &Path, text: &str) -> Result<()> {
    let file = PendingFile::create(path)?;
    file.writer().write_all(text.as_bytes())?;
    file.commit()
}

/// Puts the file's name before each line of `error`.
fn in_file(path: &Path, error: &Error) -> anyhow::Error {
    let text = error.to_string();
    let lines: Vec<String> =
        text.lines().map(|line| format!("{}: {line}", path.display())).collect();
    anyhow!(lines.join("\nerror: "))
}

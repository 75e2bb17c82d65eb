//! The files that `--out` names.

mod pictures;
mod report;
mod signals;

use std::fmt::Debug;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use glasswork_lab::Hardware;
use glasswork_lab::bench::Bench;
use glasswork_lab::decode::{Decoder, Item, Options};
use glasswork_lab::panel::Panel;
use glasswork_model::{Findings, Levels};

use super::Pending;

/// What the files are about.
#[derive(Clone, Copy, Debug)]
struct Subject<'a> {
    title: &'a str,
    hardware: Hardware,
    panel: Option<&'a Panel>,
}

/// One kind of file. It hears everything, in order of time.
trait Sink: Debug {
    fn wants_commands(&self) -> bool {
        false
    }

    fn note(&mut self, _: &str) {}

    /// The next changes of the bus.
    fn levels(&mut self, _: &[(i64, Levels)]) {}

    /// The tally after those changes.
    fn findings(&mut self, _: &Findings) {}

    fn item(&mut self, item: &Item) -> Result<()>;

    fn finish(self: Box<Self>, end: i64) -> Result<()>;
}

type Open = fn(&Path, Subject<'_>) -> Result<Box<dyn Sink>>;

const KINDS: &[(&str, Open)] = &[
    ("png", pictures::png),
    ("svg", pictures::svg),
    ("gif", pictures::gif),
    ("vcd", signals::vcd),
    ("wav", signals::wav),
    ("html", report::html),
    ("htm", report::html),
];

/// Names that have been checked, before any long work.
#[derive(Debug)]
pub(crate) struct FilePlan(Vec<(PathBuf, Open)>);

impl FilePlan {
    pub(crate) fn create(
        self,
        title: &str,
        hardware: Hardware,
        panel: Option<&Panel>,
    ) -> Result<Files> {
        let subject = Subject { title, hardware, panel };
        Ok(Files(self.0.iter().map(|(path, open)| open(path, subject)).collect::<Result<_>>()?))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Files(Vec<Box<dyn Sink>>);

impl Files {
    pub(crate) const HELP: &str = "Save a file, of the kind that its name ends in: .png or .svg, the last screen, or \
        every screen if the name has an n in braces for its number; .gif, all screens; .html, a report to explore; .vcd, the chip's output \
        pins; .wav, its buzzer. May be repeated";

    /// Refuses a name of an unknown kind, in a folder that cannot be written, or that is the `input`'s.
    pub(crate) fn plan(paths: &[PathBuf], input: Option<&Path>) -> Result<FilePlan> {
        let plan = |path: &PathBuf| {
            let extension = path.extension().unwrap_or_default();
            let Some(&(_, open)) =
                KINDS.iter().find(|(kind, _)| extension.eq_ignore_ascii_case(kind))
            else {
                let kinds: Vec<String> = KINDS.iter().map(|(kind, _)| format!(".{kind}")).collect();
                bail!(
                    "{}: the name does not say what to save; end it in one of {}",
                    path.display(),
                    kinds.join(", ")
                );
            };
            if input
                .and_then(|input| input.canonicalize().ok())
                .is_some_and(|input| path.canonicalize().is_ok_and(|path| path == input))
            {
                bail!("{} is the capture itself; give --out another name", path.display());
            }
            Pending::check(path)?;
            Ok((path.clone(), open))
        };
        Ok(FilePlan(paths.iter().map(plan).collect::<Result<_>>()?))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn want_commands(&self) -> bool {
        self.0.iter().any(|sink| sink.wants_commands())
    }

    pub(crate) fn note(&mut self, text: &str) {
        self.0.iter_mut().for_each(|sink| sink.note(text));
    }

    pub(crate) fn levels(&mut self, changes: &[(i64, Levels)]) {
        self.0.iter_mut().for_each(|sink| sink.levels(changes));
    }

    pub(crate) fn findings(&mut self, findings: &Findings) {
        self.0.iter_mut().for_each(|sink| sink.findings(findings));
    }

    pub(crate) fn item(&mut self, item: &Item) -> Result<()> {
        self.0.iter_mut().try_for_each(|sink| sink.item(item))
    }

    /// Hears all that a simulation put on its bus, after its screens.
    pub(crate) fn bench(&mut self, bench: &Bench) -> Result<()> {
        let waveform = bench.waveform();
        self.levels(&waveform);
        self.findings(&bench.findings());
        if !self.want_commands() {
            return Ok(());
        }
        let options = Options::default().with_screens(false).with_commands(true);
        let mut decoder = Decoder::new(bench.hardware(), &options);
        decoder.feed(&waveform);
        decoder.finish(bench.now());
        decoder.items().try_for_each(|item| self.item(&item))
    }

    pub(crate) fn finish(self, end: i64) -> Result<()> {
        self.0.into_iter().try_for_each(|sink| sink.finish(end))
    }
}

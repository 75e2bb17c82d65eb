//! The files that `--out` and `--record` name.

mod pictures;
mod report;
mod signals;
mod sink;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use glasswork_lab::Hardware;
use glasswork_lab::bench::Bench;
use glasswork_lab::decode::{Decoder, Item, Options};
use glasswork_lab::panel::Panel;
use glasswork_model::{Findings, Levels};

use self::sink::{Sink, Subject};
use super::numbered::NumberedName;
use super::{Claims, PendingFile};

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
#[derive(Debug, Default)]
pub(crate) struct FilePlan(Vec<(PathBuf, Open)>);

impl FilePlan {
    /// Adds a recording of the bus itself.
    pub(crate) fn record(&mut self, path: &Path, claims: &mut Claims) -> Result<()> {
        if path.extension().is_some_and(|kind| !kind.eq_ignore_ascii_case("vcd")) {
            bail!("{}: --record writes VCD; end the name in .vcd", path.display());
        }
        claims.output(path, "--record")?;
        PendingFile::check(path)?;
        self.0.push((path.into(), signals::bus));
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn create(
        self,
        title: &str,
        hardware: Hardware,
        panel: Option<&Panel>,
    ) -> Result<Files> {
        let subject = Subject { title, hardware, panel };
        let sinks = self.0.iter().map(|(path, open)| open(path, subject)).collect::<Result<_>>()?;
        Ok(Files { sinks, bench_commands: None })
    }
}

#[derive(Debug, Default)]
pub(crate) struct Files {
    sinks: Vec<Box<dyn Sink>>,
    /// Finds the commands on a simulated bus.
    bench_commands: Option<Decoder>,
}

impl Files {
    pub(crate) const HELP: &str = "Save a file, of the kind that its name ends in: .png or .svg, the last screen, or \
        every screen if the name has an n in braces for its number; .gif, all screens; .html, a report to explore; .vcd, the chip's output \
        pins; .wav, its buzzer. May be repeated";

    /// Refuses a name of an unknown kind, in a folder that cannot be written, or of a file in `claims`.
    pub(crate) fn plan(paths: &[PathBuf], claims: &mut Claims) -> Result<FilePlan> {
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
            let is_still = ["png", "svg"].iter().any(|kind| extension.eq_ignore_ascii_case(kind));
            match NumberedName::new(path).filter(|_| is_still) {
                Some(series) => claims.series(series, "--out")?,
                None => claims.output(path, "--out")?,
            }
            PendingFile::check(path)?;
            Ok((path.clone(), open))
        };
        Ok(FilePlan(paths.iter().map(plan).collect::<Result<_>>()?))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.sinks.is_empty()
    }

    pub(crate) fn want_commands(&self) -> bool {
        self.sinks.iter().any(|sink| sink.wants_commands())
    }

    pub(crate) fn note(&mut self, text: &str) {
        self.sinks.iter_mut().for_each(|sink| sink.note(text));
    }

    pub(crate) fn levels(&mut self, changes: &[(i64, Levels)]) {
        self.sinks.iter_mut().for_each(|sink| sink.levels(changes));
    }

    pub(crate) fn findings(&mut self, findings: &Findings) {
        self.sinks.iter_mut().for_each(|sink| sink.findings(findings));
    }

    pub(crate) fn item(&mut self, item: &Item) -> Result<()> {
        self.sinks.iter_mut().try_for_each(|sink| sink.item(item))
    }

    /// Hears what a simulation has put on its bus since the last call, after the screens that it drew.
    pub(crate) fn bench(&mut self, bench: &Bench) -> Result<()> {
        let waveform = bench.take_waveform();
        self.levels(&waveform);
        if self.want_commands() {
            self.findings(&bench.findings());
            let options = Options::default().with_screens(false).with_commands(true);
            let new = || Decoder::new(bench.hardware(), &options);
            self.bench_commands.get_or_insert_with(new).feed(&waveform);
        }
        self.pass_on_commands()
    }

    fn pass_on_commands(&mut self) -> Result<()> {
        let mut items = self.bench_commands.iter_mut().flat_map(Decoder::items);
        items.try_for_each(|item| self.sinks.iter_mut().try_for_each(|sink| sink.item(&item)))
    }

    /// Saves every file that can be saved, and gives the first error.
    pub(crate) fn finish(mut self, end: i64) -> Result<()> {
        self.bench_commands.iter_mut().for_each(|decoder| decoder.finish(end));
        self.pass_on_commands()?;
        let outcomes = Vec::from_iter(self.sinks.into_iter().map(|sink| sink.finish(end)));
        outcomes.into_iter().collect()
    }
}

//! Keeps every output from replacing an input or another output.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::file_id::{FileId, destination};
use super::numbered::NumberedName;

/// The files that one command reads and writes. Inputs are claimed first.
#[derive(Debug, Default)]
pub(crate) struct Claims {
    /// Each with what a message calls it.
    files: Vec<(FileId, String)>,
    outputs: Vec<PathBuf>,
    series: Vec<NumberedName>,
}

impl Claims {
    /// Claims an input, which messages will call `what`, as in "the capture".
    pub(crate) fn input(&mut self, path: &Path, what: &str) -> Result<()> {
        self.read(FileId::of(path), what)
    }

    /// Claims the file that standard input may be redirected from.
    pub(crate) fn standard_input(&mut self, what: &str) -> Result<()> {
        self.read(FileId::of_stream(io::stdin()), what)
    }

    /// Claims a capture: a file, `-`, or a folder of Saleae's binary export.
    pub(crate) fn capture(&mut self, path: &Path) -> Result<()> {
        if path == Path::new("-") {
            return self.standard_input("the capture");
        }
        for file in path.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()) {
            if file.extension().is_some_and(|kind| kind.eq_ignore_ascii_case("bin")) {
                self.input(&file, "a channel of the capture")?;
            }
        }
        self.input(path, "the capture")
    }

    /// Claims the file that `--panel` names, unless that is a built-in panel.
    pub(crate) fn panel(&mut self, name: &str) -> Result<()> {
        let is_builtin = glasswork_lab::panel::Panel::builtin(name).is_some();
        if is_builtin { Ok(()) } else { self.input(Path::new(name), "the panel file") }
    }

    fn read(&mut self, id: Option<FileId>, what: &str) -> Result<()> {
        if id.is_some() && id == FileId::of_stream(io::stdout()) {
            bail!("standard output is redirected to {what} itself; redirect it to another file");
        }
        self.files.extend(id.map(|id| (id, format!("an input: {what} itself"))));
        Ok(())
    }

    /// Claims a file that `option` writes.
    pub(crate) fn output(&mut self, path: &Path, option: &str) -> Result<()> {
        self.require_free(path, option)?;
        self.files.extend(FileId::of(path).map(|id| (id, written_by(option, path))));
        self.outputs.push(path.into());
        Ok(())
    }

    /// Claims every file of a series. How long it will be is not known, so any number counts.
    pub(super) fn series(&mut self, series: NumberedName, option: &str) -> Result<()> {
        for path in &self.outputs {
            let name = destination(path).ok().and_then(|path| series.namesake(&path));
            name.map_or(Ok(()), |name| self.require_free(&name, option))?;
        }
        for other in &self.series {
            let shared = series.first().filter(|path| other.namesake(path).is_some());
            let mut shared = shared.chain(other.first().filter_map(|path| series.namesake(&path)));
            shared.next().map_or(Ok(()), |path| self.require_free(&path, option))?;
        }
        for path in series.existing() {
            self.require_free(&path, option)?;
            // A link leads out of the series, to a file that a later output may name.
            if path.is_symlink() {
                self.files.extend(FileId::of(&path).map(|id| (id, written_by(option, &path))));
            }
        }
        self.series.push(series);
        Ok(())
    }

    fn require_free(&self, path: &Path, option: &str) -> Result<()> {
        let Some(id) = FileId::of(path) else { return Ok(()) };
        let is_it = |other: Option<FileId>| other.as_ref() == Some(&id);
        let in_series = |series: &NumberedName| series.namesake(&destination(path).ok()?);
        let taken = if let Some((_, what)) = self.files.iter().find(|file| file.0 == id) {
            what.as_str()
        } else if self.series.iter().filter_map(in_series).any(|own| is_it(FileId::of(&own))) {
            "also one of the numbered pictures"
        } else if is_it(FileId::of_stream(io::stdout())) {
            "also where standard output goes"
        } else if is_it(FileId::of_stream(io::stderr())) {
            "also where standard error goes"
        } else {
            return Ok(());
        };
        bail!("{} is {taken}; give {option} another name", path.display())
    }
}

fn written_by(option: &str, path: &Path) -> String {
    format!("also written by {option} {}", path.display())
}

//! The HTML report.

use std::path::Path;

use anyhow::Result;
use glasswork_lab::decode::Item;
use glasswork_lab::report::Report;
use glasswork_model::{Findings, Levels};

use super::sink::{Sink, Subject};
use crate::output::{PendingFile, say};

pub(super) fn html(path: &Path, subject: Subject<'_>) -> Result<Box<dyn Sink>> {
    // A report gets passed around, and the capture's folder is nobody else's business.
    let name = Path::new(subject.title).file_name().and_then(|name| name.to_str());
    let report = Report::new(name.unwrap_or(subject.title), subject.hardware, subject.panel);
    Ok(Box::new(Page { report, file: PendingFile::create(path)? }))
}

#[derive(Debug)]
struct Page {
    report: Report,
    file: PendingFile,
}

impl Sink for Page {
    fn wants_commands(&self) -> bool {
        true
    }

    fn note(&mut self, text: &str) {
        self.report.note(text);
    }

    fn levels(&mut self, changes: &[(i64, Levels)]) {
        self.report.levels(changes);
    }

    fn findings(&mut self, findings: &Findings) {
        self.report.findings(findings);
    }

    fn item(&mut self, item: &Item) -> Result<()> {
        self.report.item(item);
        Ok(())
    }

    fn finish(self: Box<Self>, end: i64) -> Result<()> {
        let left_out = self.report.write(end, self.file.writer())?;
        left_out.iter().for_each(|sentence| say("note", sentence));
        self.file.commit()
    }
}

//! Puts the page together.

use std::io::{self, BufWriter, Write};
use std::ops::Range;

use base64::display::Base64Display;
use base64::engine::general_purpose::STANDARD;
use serde::Serialize;

use super::commands::Group;
use super::screens::Table;
use super::{Report, findings};
use crate::picture::face::Face;
use crate::picture::parts::{Plan, Showing};
use crate::picture::vector::{Drawing, Escaped};

const PAGE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
const SCRIPT: &str = concat!(
    include_str!("page/data.js"),
    include_str!("page/dom.js"),
    include_str!("page/glass.js"),
    include_str!("page/timeline.js"),
    include_str!("page/waveform.js"),
    include_str!("page/lists.js"),
    include_str!("page/notes.js"),
    include_str!("page/main.js"),
);

/// The `Data` of `page/data.js`.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PageData<'a> {
    start: i64,
    end: i64,
    cut: Option<i64>,
    dots: Option<usize>,
    fields: Vec<Outline<'a>>,
    address_digits: u8,
    notes: &'a [String],
    left_out: &'a [String],
    findings: Option<Vec<findings::Entry>>,
    keys: &'a [(i64, String)],
    flaws: &'a [(i64, i64, &'static str)],
    screens: &'a Table,
    commands: &'a [Group],
}

#[derive(Serialize)]
struct Outline<'a> {
    name: &'a str,
    columns: Range<usize>,
    rows: Range<usize>,
}

pub(super) fn write(
    report: &Report,
    end: i64,
    left_out: &[String],
    out: impl Write,
) -> io::Result<()> {
    let Report { hardware, screens, .. } = report;
    let face = Face::new(&screens.parts);
    let data = PageData {
        start: report.start.unwrap_or(0).min(end),
        end,
        cut: screens.cut().map(|cut| cut.time),
        dots: if let Plan::Dots { width, .. } = screens.parts.plan { Some(width) } else { None },
        fields: (report.panel.iter().flat_map(|panel| panel.fields()))
            .map(|field| Outline {
                name: field.name(),
                columns: field.columns(),
                rows: field.rows(),
            })
            .collect(),
        address_digits: hardware.chip().bits_per_address() / 4,
        notes: &report.notes.kept,
        left_out,
        findings: report
            .findings
            .as_ref()
            .map(|found| findings::entries(found, &report.clips, *hardware)),
        keys: &report.keys.kept,
        flaws: &report.flaws.kept,
        screens: &screens.table,
        commands: &report.commands.groups,
    };
    let mut out = BufWriter::new(out);
    // Only the template is searched for fields, so no name from outside can pose as one.
    for (index, piece) in PAGE.split('@').enumerate() {
        match piece {
            _ if index % 2 == 0 => out.write_all(piece.as_bytes())?,
            "title" => write!(out, "{}", Escaped(&report.title))?,
            "subject" => write!(out, "{}", Escaped(&subject(report)))?,
            "style" => out.write_all(STYLE.as_bytes())?,
            "glass" => write!(out, "{}", Drawing { face: &face, showing: &Showing::default() })?,
            "data" => serde_json::to_writer(WithoutTags(&mut out), &data)?,
            "frames" => write!(out, "{}", Base64Display::new(&screens.differences, &STANDARD))?,
            "script" => out.write_all(SCRIPT.as_bytes())?,
            _ => unreachable!("page.html has an unknown field"),
        }
    }
    out.flush()
}

fn subject(report: &Report) -> String {
    let chip = report.hardware.chip().name().to_uppercase();
    let chips = match report.hardware.chips() {
        1 => chip,
        count => format!("{count} × {chip}"),
    };
    match report.panel.as_ref().filter(|panel| !panel.name().is_empty()) {
        Some(panel) => format!("{chips} · {}", panel.name()),
        None => chips,
    }
}

/// Writes JSON with every `<` as an escape, so that no string can end its `script` element.
struct WithoutTags<W>(W);

impl<W: Write> Write for WithoutTags<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for (index, piece) in bytes.split(|&byte| byte == b'<').enumerate() {
            if index > 0 {
                self.0.write_all(br"\u003c")?;
            }
            self.0.write_all(piece)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

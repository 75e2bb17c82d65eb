//! Learns where a graphic screen's fields lie and what their glyphs look like, from a few notes.

mod landmarks;
mod locate;
mod notes;
mod outline;
mod share;
mod survey;
mod trial;

use std::cmp::Reverse;
use std::fmt;

pub use self::notes::FieldNotes;
use self::notes::Note;
use super::{Error, History, Problem};
use crate::Seconds;
use crate::panel::{Field, Font, Panel};
use crate::pixels::Pixels;

/// A graphic panel with the fields that were learnt. It prints as a report of what each can read, and of
/// the notes that would teach it more.
#[derive(Clone, Debug)]
pub struct FieldMapping {
    panel: Panel,
    report: String,
}

impl FieldMapping {
    /// The panel.
    pub fn panel(&self) -> &Panel {
        &self.panel
    }
}

impl fmt::Display for FieldMapping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.report.trim_end())
    }
}

/// A screen, how long it stayed, and the time that is safest to note it by.
struct Shown<'a> {
    pixels: &'a Pixels,
    length: i64,
    middle: i64,
}

/// A note with its screen.
struct Noted<'a> {
    note: &'a Note,
    pixels: &'a Pixels,
}

impl Noted<'_> {
    fn is_read_by(&self, field: &Field, font: &Font) -> bool {
        field.read(self.pixels, font).replace(' ', "") == self.note.text.replace(' ', "")
    }

    fn contradiction(&self, name: &str) -> Problem {
        let Note { line, time, text } = self.note;
        let text = format!(
            "`{name}` cannot be {text:?} at {} s if the other notes are right; correct the text or the time, or empty the cell",
            Seconds(*time)
        );
        Problem { line: *line, text }
    }
}

/// Gives the graphic `panel` a field for each column of `notes`, in place of any that it has. No font is
/// assumed.
///
/// # Errors
/// If a field's notes fit no place or several, or one contradicts the rest.
pub fn from_field_notes(
    history: &History,
    notes: &FieldNotes,
    panel: &Panel,
) -> Result<FieldMapping, Error> {
    let pictures = history.pixels();
    if pictures.is_empty() {
        return Err(Error::NoScreens);
    }
    let noted = notes
        .0
        .iter()
        .map(|(_, notes)| on_screens(notes, pictures))
        .collect::<Result<Vec<_>, _>>()?;
    let (mut fields, mut fonts, mut twins) = (Vec::new(), Vec::new(), Vec::new());
    for (name, noted) in notes.names().zip(&noted) {
        let (outline, others) = locate::locate(name, noted)?;
        let field = Field { name: name.into(), font: fonts.len(), ..outline.field };
        let unread = noted.iter().filter(|noted| !noted.is_read_by(&field, &outline.font));
        let problems: Vec<_> = unread.map(|noted| noted.contradiction(name)).collect();
        if !problems.is_empty() {
            return Err(Error::Contradiction(problems));
        }
        fields.push(field);
        fonts.push(outline.font);
        twins.push((outline.corner, others));
    }
    let names: Vec<_> = notes.names().collect();
    share::check_numerals(&names, &fonts, &noted)?;
    let fonts = share::share(&mut fields, fonts, &noted);
    for (n, noted) in noted.iter().enumerate() {
        let screens: Vec<_> = noted.iter().map(|noted| noted.pixels).collect();
        let page = landmarks::Page::new(&screens, &fields);
        let screens = pictures.iter().map(|picture| &picture.1);
        fields[n].landmarks = landmarks::choose(&fields[n], &fonts[fields[n].font], &page, screens);
    }

    let ends = pictures.iter().skip(1).map(|next| Some(next.0)).chain([None]);
    let shown: Vec<_> = (pictures.iter().zip(ends))
        .map(|((start, pixels), end)| {
            // The last screen may be noted at any later time.
            let end = end.unwrap_or(start.saturating_add(2_000_000));
            Shown { pixels, length: end - start, middle: start.midpoint(end) }
        })
        .collect();
    let mut report = String::new();
    for ((field, own), (corner, twins)) in fields.iter().zip(&noted).zip(twins) {
        let font = &fonts[field.font];
        report += &survey::survey(field, font, &shown);
        let sharers = fields.iter().zip(&noted).filter(|(other, _)| other.font == field.font);
        report +=
            &survey::unconfirmed(own, &sharers.flat_map(|(_, noted)| noted).collect::<Vec<_>>());
        for twin in twins {
            report += &survey::twin(field, font, corner, &twin, &shown)?;
        }
    }
    let panel = panel.to_builder().fields(fields, fonts).build();
    Ok(FieldMapping { panel: panel.map_err(|error| Error::Panel(error.to_string()))?, report })
}

/// Each of `notes` with the screen that was on show, the longest text first.
fn on_screens<'a>(
    notes: &'a [Note],
    pictures: &'a [(i64, Pixels)],
) -> Result<Vec<Noted<'a>>, Error> {
    let noted = |note: &'a Note| match pictures.partition_point(|picture| picture.0 <= note.time) {
        0 => Err(Error::at(
            note.line,
            format!("this is before the first screen, at {} s", Seconds(pictures[0].0)),
        )),
        next => Ok(Noted { note, pixels: &pictures[next - 1].1 }),
    };
    let mut all = notes.iter().map(noted).collect::<Result<Vec<_>, _>>()?;
    all.sort_by_key(|noted| Reverse(noted.note.text.chars().count()));
    Ok(all)
}

//! Notes of what a graphic screen's fields said.

use crate::map::Error;
use crate::map::readings::{Texts, records, tidy};

/// No module has room for more characters in a row.
const LONGEST: usize = 64;

/// What the fields of a graphic screen said at some times.
///
/// ```
/// use glasswork_lab::map::FieldNotes;
///
/// let notes = FieldNotes::parse(b"time,volts,state\n1.5,12.3,Run\n4,,Idle\n")?;
/// assert!(notes.names().eq(["volts", "state"]));
/// # Ok::<(), glasswork_lab::map::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldNotes(pub(super) Vec<(String, Vec<Note>)>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Note {
    pub(super) line: usize,
    pub(super) time: i64,
    pub(super) text: String,
}

impl Note {
    /// A text without numerals is one glyph, so that letters that look alike do no harm.
    pub(super) fn is_words(&self) -> bool {
        !self.text.contains(|character: char| character.is_ascii_digit())
    }
}

impl FieldNotes {
    /// Reads a table with a column of times and then one for each field, under its name. A cell may be
    /// empty.
    ///
    /// # Errors
    /// Names the first line that cannot be understood, or that could mean two things.
    pub fn parse(file: &[u8]) -> Result<Self, Error> {
        let (headings, records) = records(file, Texts::EveryColumn)?;
        if headings.is_empty() {
            let text = "the columns have no names; put a line such as `time,temperature` first";
            return Err(Error::at(1, text));
        }
        let mut fields: Vec<_> = headings.into_iter().map(|name| (name, Vec::new())).collect();
        for (line, time, texts) in records {
            for ((_, notes), text) in fields.iter_mut().zip(&texts) {
                let text = tidy(text).split_whitespace().collect::<Vec<_>>().join(" ");
                if text.contains('?') || text.chars().count() > LONGEST {
                    let text = format!(
                        "{text:?} cannot be a field's text; leave a cell empty if you could not read it"
                    );
                    return Err(Error::at(line, text));
                }
                notes.extend((!text.is_empty()).then_some(Note { line, time, text }));
            }
        }
        fields.retain(|(_, notes)| !notes.is_empty());
        if fields.is_empty() { Err(Error::NoReadings) } else { Ok(Self(fields)) }
    }

    /// The fields that have a note.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| name.as_str())
    }
}

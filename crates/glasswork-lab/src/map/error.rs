//! Why no panel was worked out.

use std::fmt;

use crate::Chip;

/// Why a glass could not be mapped.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The chip drives pixels, which need no map.
    #[error(
        "{0} drives a graphic display, which has no strokes to map; give readings with a column for each value on it"
    )]
    Graphic(Chip),
    /// Nothing was ever lit.
    #[error("the capture has no screen with anything lit; capture while the display is updated")]
    NoScreens,
    /// A readings file is not text.
    #[error("{0}")]
    Encoding(String),
    /// A line of a readings file or of a transcript cannot be understood.
    #[error("{0}")]
    Line(Problem),
    /// A readings file has no reading.
    #[error(
        "there are no readings; write a time in seconds and a text on each line, as in `1.5,23.4`"
    )]
    NoReadings,
    /// Some readings cannot be right if the others are.
    #[error("{}", .0.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"))]
    Contradiction(Vec<Problem>),
    /// No wiring fits even most of the readings.
    #[error(
        "the readings do not fit this capture, whose screens run from {0}: no wiring explains most \
         of them. Check that the times are on the capture's own axis, and that the text is typed as \
         shown, with its leading and trailing zeros"
    )]
    Mismatch(String),
    /// The capture alone shows too little.
    #[error(
        "the capture shows too little to map by itself: {0}. Capture a value that drifts through \
         more numerals, or give readings of what the display said"
    )]
    TooLittle(String),
    /// A [`Guide`](super::Guide) cannot take this answer, and asks the same again.
    #[error("{0}")]
    Answer(String),
    /// The mapping makes no valid panel.
    #[error("the mapping makes no valid panel: {0}")]
    Panel(String),
    /// Every screen, or every one with a reading, is partly unknown.
    #[error(
        "the capture leaves part of the RAM unknown on every screen, or on every one with a reading; \
         note screens that `decode` shows without a `?` in their RAM, or capture again"
    )]
    NoKnownScreens,
    /// The notes of a graphic screen's field fit no place, or several.
    #[error("{0}")]
    Field(String),
}

/// What is wrong with one line of a readings file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(super) line: usize,
    pub(super) text: String,
}

impl Problem {
    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.text)
    }
}

impl Error {
    pub(super) fn at(line: usize, text: impl Into<String>) -> Self {
        Self::Line(Problem { line, text: text.into() })
    }
}

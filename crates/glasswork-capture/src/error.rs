//! What went wrong, where, and what to do about it.

use std::{fmt, io};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// The remedy for most files that cannot be read.
pub(crate) const EXPORT: &str = "export the raw channels as CSV or VCD";

/// The broad reason for an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system could not read the input, or hold a temporary copy of it.
    Io,
    /// The file holds no waveform, or holds it in a form that cannot be read.
    Unsupported,
    /// The file breaks the rules of its format.
    Damaged,
    /// The file is past a limit on line length, channels, header size, archive members or time.
    Limit,
    /// An option or a selection of channels is out of range.
    Usage,
}

/// A capture could not be read. Its message names the file, the place, the cause and the remedy.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    place: Option<String>,
    cause: String,
    remedy: &'static str,
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>, remedy: &'static str) -> Self {
        Self(Box::new(Details { kind, file: None, place: None, cause: cause.into(), remedy }))
    }

    pub(crate) fn damaged(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Damaged, cause, "the file is damaged, so save or copy it again")
    }

    /// A flaw in text, which the user can mend in an editor.
    pub(crate) fn malformed(cause: impl Into<String>) -> Self {
        Self::new(
            ErrorKind::Damaged,
            cause,
            "correct or delete the line, or export the capture again",
        )
    }

    pub(crate) fn unsupported(cause: impl Into<String>, remedy: &'static str) -> Self {
        Self::new(ErrorKind::Unsupported, cause, remedy)
    }

    pub(crate) fn time_runs_backwards() -> Self {
        Self::new(
            ErrorKind::Damaged,
            "time runs backwards",
            "sort by time, or split captures that were joined",
        )
    }

    pub(crate) fn no_samples() -> Self {
        Self::unsupported(
            "the file holds no samples",
            "record the bus and export the capture again",
        )
    }

    /// Names the place, unless a more exact one is known already.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.place.get_or_insert_with(|| place.to_string());
        self
    }

    pub(crate) fn at_line(self, line: u64) -> Self {
        self.at(format_args!("line {line}"))
    }

    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.0.file.get_or_insert_with(|| name.to_owned());
        self
    }

    /// The broad reason.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.downcast::<Self>() {
            Ok(ours) => ours,
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                Self::damaged("the data ends too soon")
            }
            Err(error) => {
                Self::new(ErrorKind::Io, error.to_string(), "check the path and its permissions")
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for part in [&self.0.file, &self.0.place].into_iter().flatten() {
            write!(f, "{part}: ")?;
        }
        write!(f, "{}; {}", self.0.cause, self.0.remedy)
    }
}

impl std::error::Error for Error {}

/// A file's bytes as a message may show them: quoted, short, and with control characters escaped.
pub(crate) fn quote(bytes: &[u8]) -> String {
    const SHOWN: usize = 40;
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(SHOWN)]);
    format!("{text:?}{}", if bytes.len() > SHOWN { "..." } else { "" })
}

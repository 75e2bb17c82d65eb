//! Results on standard output and in files, and messages on standard error.

mod claims;
mod file_id;
mod files;
mod numbered;
mod pending;
mod printer;
mod progress;
mod stdout;
mod temporary;

use std::fmt::Display;
use std::io::{self, Write};

pub(crate) use claims::Claims;
pub(crate) use files::{FilePlan, Files};
pub(crate) use pending::{FileWriter, PendingFile};
pub(crate) use printer::{Printer, Style, drawing};
pub(crate) use progress::Progress;

/// Writes a message on standard error. There is nowhere to report a failure to do so.
pub(crate) fn say(kind: &str, message: impl Display) {
    let message = printable(&message.to_string());
    let _ =
        writeln!(io::stderr(), "{kind}: {}", message.strip_prefix("error: ").unwrap_or(&message));
}

/// Text from a file, with nothing left that a terminal would act on.
pub(crate) fn printable(text: &str) -> String {
    text.chars()
        .map(
            |char| {
                if char.is_control() && !matches!(char, '\n' | '\t') { '\u{FFFD}' } else { char }
            },
        )
        .collect()
}

pub(crate) fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

//! Panel files: finding, reading and writing them.

mod fields;
mod graphic;
mod parts;
mod quantities;
mod read;
mod undecided;
mod value;
mod write;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::error::Fault;
use super::{Error, Panel};

/// Far beyond any panel. A capture given by mistake is refused without being read.
const MOST_BYTES: u64 = 1 << 20;

impl Panel {
    /// The panel in a file, which may be UTF-8, UTF-16 or Windows-1252.
    ///
    /// # Errors
    /// If it cannot be read, or as [`from_toml`](Self::from_toml).
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        let unreadable = |cause: &dyn std::fmt::Display| {
            Error::new(format!("cannot read the panel file {name}: {cause}"))
        };
        let bytes = read_small(path.as_ref()).map_err(|cause| unreadable(&cause))?;
        let text = glasswork_capture::text::decode(&bytes).map_err(|cause| unreadable(&cause))?;
        // Every UTF-16 panel has zero bytes.
        if str::from_utf8(&bytes).is_err() && !bytes.contains(&0) {
            let text = value::tidy(&text);
            check_code_page(&text).map_err(|fault| fault.in_file(&name, &text))?;
        }
        Self::from_toml(&name, &text)
    }

    /// The panel that `text` describes. `file_name` is for messages, and names a panel that has no name.
    ///
    /// # Errors
    /// The first mistake in it, with its line.
    pub fn from_toml(file_name: &str, text: &str) -> Result<Self, Error> {
        let text = value::tidy(text);
        let stem = Path::new(file_name).file_stem().unwrap_or_default().to_string_lossy();
        read::read(&stem, &text)
            .map(Self::from_checked)
            .map_err(|fault| fault.in_file(file_name, &text))
    }
}

/// Windows-1252 is a guess. Western text has lone signs and at most two accented letters together,
/// so anything else outside a comment is some other code page, and would give garbled names.
fn check_code_page(text: &str) -> Result<(), Fault> {
    let is_garbled = |run: &&str| match run.chars().count() {
        0 | 1 => false,
        2 => !run.chars().all(char::is_alphabetic),
        _ => true,
    };
    let without_comments = text.lines().filter_map(|line| line.split('#').next());
    match without_comments.flat_map(|line| line.split(|c: char| c.is_ascii())).find(is_garbled) {
        None => Ok(()),
        Some(run) => {
            let start = run.as_ptr().addr() - text.as_ptr().addr();
            Err(Fault::new(start..start + run.len(), "this is neither UTF-8 nor Windows-1252")
                .help("save the file as UTF-8"))
        }
    }
}

fn read_small(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if File::open(path)?.take(MOST_BYTES + 1).read_to_end(&mut bytes)? as u64 > MOST_BYTES {
        return Err(io::Error::other("it is over 1 MiB, so it cannot be a panel"));
    }
    Ok(bytes)
}

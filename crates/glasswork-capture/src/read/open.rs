//! Tells formats apart by content, and hands a file to its reader.

use crate::error::{EXPORT, Error, Result};
use crate::read::archive::Archive;
use crate::read::input::Input;
use crate::read::options::Options;
use crate::read::source::Opened;
use crate::read::text::TextInput;
use crate::read::{csv, dsview, frames, saleae, sigrok, vcd};

/// Files that people bring in place of a capture: how each starts, what it is, and what to do.
const REFUSED: &[(&[u8], &str, &str)] = &[
    (
        b"\x7f\x01\x05\x01\x09Data save",
        "this is a Saleae Logic 1 session (.logicdata), whose layout is not published",
        "open it in Logic 1 and export the data as CSV or VCD",
    ),
    (b"\x1f\x8b", "the file is compressed with gzip", "unpack it, or pipe it in through zcat"),
    (b"\xfd7zXZ\0", "the file is compressed with xz", "unpack it, or pipe it in through xzcat"),
    (
        b"\x28\xb5\x2f\xfd",
        "the file is compressed with zstd",
        "unpack it, or pipe it in through zstdcat",
    ),
    (b"7z\xbc\xaf", "this is a 7-Zip archive", "unpack it first"),
    (
        b"\xd0\xcf\x11\xe0",
        "this is an Excel workbook or another Office file",
        "export the sheet as CSV",
    ),
    (b"\x89PNG", "this is a picture, not a waveform", EXPORT),
    (b"\xff\xd8\xff", "this is a picture, not a waveform", EXPORT),
    (b"<?xml", "this is XML, such as a KingstVIS session (.kvdat) or a settings file", EXPORT),
];

/// The most bytes of noise that a board prints as it starts, before its log.
const BOOT_NOISE: usize = 4096;

/// Bytes that suffice to tell every binary format.
const MAGIC: usize = 16;

/// `name` is the file's, which is all that names the channel of a Saleae binary export.
pub(crate) fn open_input(mut input: Input, name: &str, options: &Options) -> Result<Opened> {
    let start = input.peek(MAGIC)?;
    if start.is_empty() {
        return Err(Error::unsupported("the file is empty", "export the capture again"));
    }
    if let Some((_, cause, remedy)) = REFUSED.iter().find(|(magic, ..)| start.starts_with(magic)) {
        return Err(Error::unsupported(*cause, remedy));
    }
    if start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06") {
        open_archive(Archive::open(input.into_stored()?)?, options)
    } else if start.starts_with(saleae::MAGIC) {
        saleae::open_export(input.into_stored()?, name, options)
    } else {
        open_text(TextInput::new(input)?, options)
    }
}

fn open_archive(archive: Archive, options: &Options) -> Result<Opened> {
    let has = |name| archive.find(name).is_some();
    if has("metadata") {
        sigrok::open(&archive, options)
    } else if has("meta.json") {
        saleae::open_session(&archive)
    } else if has("header") {
        dsview::open(&archive, options)
    } else if has("[Content_Types].xml") || has("mimetype") {
        Err(Error::unsupported(
            "this is a spreadsheet or another office file",
            "export the sheet as CSV",
        ))
    } else {
        let cause = "this ZIP archive is not a sigrok, Saleae or DSView session";
        Err(Error::unsupported(cause, "unpack it, or export the raw channels as CSV or VCD"))
    }
}

/// Reads no further than it takes to know the layout, since a live pipe may then fall silent.
fn open_text(mut body: TextInput, options: &Options) -> Result<Opened> {
    loop {
        body.fill_line()?;
        if vcd::recognise(body.head()) {
            return vcd::open(body, options);
        }
        if options.frame_logs && frames::recognise(&body) {
            return frames::open(body);
        }
        if body.head().iter().take(64).any(|&byte| byte == 0) {
            if options.frame_logs && body.head().len() < BOOT_NOISE && !body.is_all_in_head() {
                continue;
            }
            return Err(Error::unsupported(
                "this is a binary file in no known capture format",
                "export the raw channels as CSV or VCD, or say that it is raw samples",
            ));
        }
        if let Some(layout) = csv::Layout::probe(&body, options)? {
            return Ok(csv::open(body, layout, options));
        }
    }
}

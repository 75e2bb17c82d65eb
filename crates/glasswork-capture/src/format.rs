//! Tells formats apart by content.

use std::fmt;

use crate::archive::Archive;
use crate::error::{EXPORT, Error, Result};
use crate::input::Input;
use crate::options::Options;
use crate::source::Opened;
use crate::text::Body;
use crate::{csv, dsview, saleae, sigrok, vcd};

/// The kind of file that a capture came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A sigrok or PulseView session, `.sr`.
    Sigrok,
    /// A value change dump, `.vcd`.
    Vcd,
    /// A Saleae Logic 2 session, `.sal`.
    Saleae,
    /// Saleae Logic 2's binary export: `digital_N.bin` and `analog_N.bin`.
    SaleaeBinary,
    /// A DSView session, `.dsl`.
    DsView,
    /// A table of levels or voltages from an analyser or an oscilloscope.
    Csv,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Sigrok => "sigrok session",
            Self::Vcd => "VCD",
            Self::Saleae => "Saleae session",
            Self::SaleaeBinary => "Saleae binary export",
            Self::DsView => "DSView session",
            Self::Csv => "CSV",
        })
    }
}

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

/// Bytes that suffice to tell every binary format.
const MAGIC: usize = 16;

/// `name` is the file's, which is all that names the channel of a Saleae binary export.
pub(crate) fn open(mut input: Input, name: &str, options: &Options) -> Result<Opened> {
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
        open_text(Body::new(input)?, options)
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
fn open_text(mut body: Body, options: &Options) -> Result<Opened> {
    loop {
        body.fill_line()?;
        if vcd::recognise(body.head()) {
            return vcd::open(body, options);
        }
        if body.head().iter().take(64).any(|&byte| byte == 0) {
            return Err(Error::unsupported(
                "this is a binary file in no known capture format",
                EXPORT,
            ));
        }
        if let Some(layout) = csv::Layout::probe(&body, options)? {
            return Ok(csv::open(body, layout, options));
        }
    }
}

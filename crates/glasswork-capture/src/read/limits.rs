//! Sizes past which a file is refused, so that no input can exhaust memory or time.
//! `docs/capture-formats.md` lists them for users.

use std::ops::RangeInclusive;

use crate::error::{Error, ErrorKind};

/// Channels that one stream carries: the bits of `Change::levels`.
pub(crate) const SELECTED: usize = 64;
/// Bytes in a CSV line or a VCD word.
pub(crate) const LINE: usize = 1 << 20;
/// Channels in a VCD, where each bit of a vector counts.
pub(crate) const VCD_CHANNELS: usize = 1 << 17;
/// Bytes in a VCD's declarations.
pub(crate) const VCD_HEADER: usize = 16 << 20;
/// Bytes in all the names, scope paths and identifiers of a VCD.
pub(crate) const VCD_NAMES: usize = 6 << 20;
/// Channels in any other format.
pub(crate) const CHANNELS: usize = 1024;
/// Lines above a CSV's first row of samples.
pub(crate) const PREAMBLE_LINES: usize = 1000;
/// Members of an archive.
pub(crate) const MEMBERS: usize = 100_000;
/// Bytes in an archive's list of members.
pub(crate) const DIRECTORY: usize = 10 << 20;
/// Bytes in the member that describes an archive.
pub(crate) const ARCHIVE_HEADER: usize = 1 << 20;
/// Nanoseconds either side of zero (126 years), so that any two times can be subtracted.
pub(crate) const TIME: i64 = 4_000_000_000_000_000_000;
/// Sample rates that are believed, in hertz.
pub(crate) const RATES: RangeInclusive<f64> = 1e-3..=1e13;

/// The error for a file with more of `what` than `limit`.
pub(crate) fn exceeded(what: &str, limit: usize) -> Error {
    let cause = format!("more than {limit} {what}, which is the limit");
    Error::new(
        ErrorKind::Limit,
        cause,
        "check that this is a capture, and export only the channels of the bus",
    )
}

/// The error for a time beyond [`TIME`].
pub(crate) fn time_exceeded() -> Error {
    Error::new(
        ErrorKind::Limit,
        "a time is more than 126 years from zero",
        "check the file's time unit or sample rate",
    )
}

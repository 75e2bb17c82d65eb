//! The numbers in Saleae's binary files.

use std::io::{self, BufReader, Read};

use crate::error::{Error, Result};
use crate::read::limits::RATES;

pub(crate) const MAGIC: &[u8; 8] = b"<SALEAE>";

/// Reads little-endian fields, and counts their bytes.
pub(super) struct Fields<R> {
    pub(super) reader: BufReader<R>,
    pub(super) offset: u64,
}

impl<R: Read> Fields<R> {
    /// Reads the start of a file. Returns the rest, the version and the type.
    pub(super) fn open(reader: R) -> Result<(Self, u32, u32)> {
        let mut fields = Self { reader: BufReader::with_capacity(32 << 10, reader), offset: 0 };
        if fields.bytes()? != *MAGIC {
            return Err(Error::damaged("it does not start with <SALEAE>"));
        }
        let (version, kind) = (fields.u32()?, fields.u32()?);
        Ok((fields, version, kind))
    }

    #[inline]
    pub(super) fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        self.reader.read_exact(&mut bytes)?;
        self.offset += N as u64;
        Ok(bytes)
    }

    pub(super) fn u32(&mut self) -> Result<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    pub(super) fn u64(&mut self) -> Result<u64> {
        self.bytes().map(u64::from_le_bytes)
    }

    #[inline]
    pub(super) fn f64(&mut self) -> Result<f64> {
        self.bytes().map(f64::from_le_bytes)
    }

    pub(super) fn skip(&mut self, count: u64) -> Result<()> {
        let skipped = io::copy(&mut self.reader.by_ref().take(count), &mut io::sink())?;
        self.offset += skipped;
        if skipped == count {
            Ok(())
        } else {
            Err(io::Error::from(io::ErrorKind::UnexpectedEof).into())
        }
    }
}

pub(super) fn checked_rate(hz: f64) -> Result<f64> {
    if RATES.contains(&hz) {
        Ok(hz)
    } else {
        Err(Error::damaged(format!("the sample rate cannot be {hz:e} Hz")))
    }
}

#[inline]
pub(super) fn nanoseconds(seconds: f64) -> Result<i64> {
    let time = seconds * 1e9;
    let within = time.abs() <= crate::read::limits::TIME as f64;
    if within {
        Ok((time + 0.5_f64.copysign(time)) as i64)
    } else {
        Err(crate::read::limits::time_exceeded())
    }
}

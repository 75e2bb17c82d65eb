//! Bytes from a regular file, which can be read anywhere and by several threads, or from a pipe.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::error::{Error, ErrorKind, Result};
use crate::read::stop::{Stop, stopped};

pub(crate) type Reader = Box<dyn Read + Send>;

/// A pipe's copy stays in memory up to this size.
const SPOOL_IN_MEMORY: usize = 1 << 20;

pub(crate) enum Input {
    Stored(StoredBytes),
    /// `head` has been taken from the pipe already.
    Piped {
        head: Vec<u8>,
        rest: Reader,
    },
}

impl Input {
    pub(crate) fn open(path: &Path, stop: &Stop) -> Result<Self> {
        if !path.metadata()?.is_file() {
            // Opening a named pipe waits for its writer.
            let path = path.to_owned();
            return Self::piped(move || File::open(path), stop);
        }
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        Ok(Self::Stored(StoredBytes {
            stop: stop.clone(),
            ..StoredBytes::new(Store::File(file), length)
        }))
    }

    pub(crate) fn piped<R: Read + Send + 'static>(
        open: impl FnOnce() -> io::Result<R> + Send + 'static,
        stop: &Stop,
    ) -> Result<Self> {
        Ok(Self::Piped { head: Vec::new(), rest: stop.guard(open)? })
    }

    pub(crate) fn is_live(&self) -> bool {
        matches!(self, Self::Piped { .. })
    }

    /// The first `count` bytes, or all if there are fewer.
    pub(crate) fn peek(&mut self, count: usize) -> Result<Vec<u8>> {
        match self {
            Self::Stored(bytes) => {
                let mut start = Vec::with_capacity(count);
                bytes.clone().take(count as u64).read_to_end(&mut start)?;
                Ok(start)
            }
            Self::Piped { head, rest } => {
                rest.take(count.saturating_sub(head.len()) as u64).read_to_end(head)?;
                Ok(head.clone())
            }
        }
    }

    pub(crate) fn into_stored(self) -> Result<StoredBytes> {
        match self {
            Self::Stored(bytes) => Ok(bytes),
            piped => Ok(spool(&mut piped.into_reader(), None)?.0),
        }
    }

    pub(crate) fn into_reader(self) -> Reader {
        match self {
            Self::Stored(bytes) => Box::new(bytes),
            Self::Piped { head, rest } => Box::new(Cursor::new(head).chain(rest)),
        }
    }
}

/// One `read`, tried again if a signal interrupts it.
pub(crate) fn read_some(reader: &mut (impl Read + ?Sized), buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// Reads until `buffer` is full or the input ends. Returns the count.
pub(crate) fn read_full(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match read_some(reader, &mut buffer[filled..])? {
            0 => break,
            count => filled += count,
        }
    }
    Ok(filled)
}

/// Copies a stream until it ends or `patience` runs out. Returns the copy, and whether it is whole.
pub(crate) fn spool(
    reader: &mut dyn Read,
    patience: Option<Duration>,
) -> Result<(StoredBytes, bool)> {
    let no_room = |error: io::Error| {
        let cause = format!("a temporary copy of the input cannot be written: {error}");
        Error::new(
            ErrorKind::Io,
            cause,
            "save it to a file first, or point TMPDIR at a folder with room",
        )
    };
    let (began, mut buffer) = (Instant::now(), vec![0; 64 << 10]);
    let (mut store, mut length) = (Store::Memory(Vec::new()), 0);
    loop {
        let count = read_some(reader, &mut buffer)?;
        length += count as u64;
        store.append(&buffer[..count]).map_err(no_room)?;
        if count == 0 || patience.is_some_and(|patience| began.elapsed() > patience) {
            return Ok((StoredBytes::new(store, length), count == 0));
        }
    }
}

enum Store {
    Memory(Vec<u8>),
    File(File),
}

impl Store {
    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::File(file) => file.write_all(bytes)?,
            Self::Memory(held) => {
                held.extend_from_slice(bytes);
                if held.len() > SPOOL_IN_MEMORY {
                    let mut file = tempfile::tempfile()?;
                    file.write_all(held)?;
                    *self = Self::File(file);
                }
            }
        }
        Ok(())
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        match self {
            Self::Memory(held) => held.get(offset as usize..).unwrap_or_default().read(buffer),
            #[cfg(unix)]
            Self::File(file) => std::os::unix::fs::FileExt::read_at(file, buffer, offset),
            #[cfg(windows)]
            Self::File(file) => std::os::windows::fs::FileExt::seek_read(file, buffer, offset),
        }
    }
}

/// A cursor over stored bytes. Clones share the bytes and move independently.
#[derive(Clone)]
pub(crate) struct StoredBytes {
    store: Arc<Store>,
    at: u64,
    end: u64,
    stop: Stop,
}

impl StoredBytes {
    fn new(store: Store, length: u64) -> Self {
        Self { store: Arc::new(store), at: 0, end: length, stop: Stop::default() }
    }

    /// The `length` bytes from offset `start`, if they are all there.
    pub(crate) fn part(&self, start: u64, length: u64) -> Option<Self> {
        let end = start.checked_add(length).filter(|&end| end <= self.end)?;
        Some(Self { at: start, end, ..self.clone() })
    }

    pub(crate) fn remaining(&self) -> u64 {
        self.end.saturating_sub(self.at)
    }
}

impl Read for StoredBytes {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.stop.is_requested() {
            return Err(stopped());
        }
        let wanted = self.remaining().min(buffer.len() as u64) as usize;
        let count =
            if wanted == 0 { 0 } else { self.store.read_at(&mut buffer[..wanted], self.at)? };
        self.at += count as u64;
        Ok(count)
    }
}

impl Seek for StoredBytes {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let at = match to {
            SeekFrom::Start(at) => Some(at),
            SeekFrom::Current(by) => self.at.checked_add_signed(by),
            SeekFrom::End(by) => self.end.checked_add_signed(by),
        };
        self.at = at.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.at)
    }
}

//! Files that appear whole or not at all.

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Result, anyhow};

use super::file_id::destination;
use super::temporary::Temporary;

/// A file being written beside its destination. Dropped, it leaves the destination as it was.
#[derive(Debug)]
pub(crate) struct PendingFile {
    writer: FileWriter,
    /// `None` for a device or a pipe, which is written directly.
    temporary: Option<Temporary>,
}

impl PendingFile {
    pub(crate) fn create(path: &Path) -> Result<Self> {
        Self::open(path).map_err(|cause| {
            anyhow!(
                "cannot write {}: {}; name a file in a folder that you can write to",
                path.display(),
                if cause.kind() == io::ErrorKind::NotFound {
                    "its folder does not exist".into()
                } else {
                    cause.kind().to_string()
                }
            )
        })
    }

    /// Whether `path` could be written, without touching it.
    pub(crate) fn check(path: &Path) -> Result<()> {
        let is_stream = fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir());
        if is_stream { Ok(()) } else { Self::create(path).map(drop) }
    }

    fn open(path: &Path) -> io::Result<Self> {
        let pending = |path, file, temporary| Self {
            writer: FileWriter(Rc::new((path, RefCell::new(BufWriter::new(file))))),
            temporary,
        };
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            return Ok(pending(path.into(), File::create(path)?, None));
        }
        // A link keeps pointing at the file, and the file keeps its permissions.
        let path = destination(path)?;
        let (temporary, file) = Temporary::create(&path)?;
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(pending(path, file, Some(temporary)))
    }

    /// A handle to write with, for an encoder to own.
    pub(crate) fn writer(&self) -> FileWriter {
        self.writer.clone()
    }

    pub(crate) fn commit(mut self) -> Result<()> {
        self.writer.flush()?;
        let Some(temporary) = self.temporary else { return Ok(()) };
        Ok(self.writer.with(|path, file| temporary.persist(file.get_ref(), path))?)
    }
}

/// Writes to a [`PendingFile`] file, and names it in every error.
#[derive(Clone, Debug)]
pub(crate) struct FileWriter(Rc<(PathBuf, RefCell<BufWriter<File>>)>);

impl FileWriter {
    fn with<T>(
        &self,
        action: impl FnOnce(&Path, &mut BufWriter<File>) -> io::Result<T>,
    ) -> io::Result<T> {
        let (path, file) = &*self.0;
        action(path, &mut file.borrow_mut()).map_err(|cause| {
            io::Error::new(cause.kind(), format!("cannot write {}: {cause}", path.display()))
        })
    }
}

impl Write for FileWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.with(|_, file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with(|_, file| file.flush())
    }
}

impl Seek for FileWriter {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.with(|_, file| file.seek(to))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_old_file_stands_until_the_commit() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.png");
        fs::write(&path, "old").unwrap();
        for (commit, expected) in [(false, "old"), (true, "new")] {
            let pending = PendingFile::create(&path).unwrap();
            pending.writer().write_all(b"new").unwrap();
            if commit {
                pending.commit().unwrap()
            } else {
                drop(pending)
            }
            assert_eq!(fs::read_to_string(&path).unwrap(), expected);
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        }
    }
}

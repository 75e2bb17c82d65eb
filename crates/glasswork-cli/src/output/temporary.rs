//! A file that is written beside its destination, and then takes its place.

use std::fs::File;
use std::io;
use std::path::Path;

use tempfile::{Builder, NamedTempFile, TempPath};

#[derive(Debug)]
pub(super) enum Temporary {
    /// Linux keeps it without a name, so that not even a kill leaves it behind.
    #[cfg(target_os = "linux")]
    Unnamed,
    Named(TempPath),
}

impl Temporary {
    pub(super) fn create(destination: &Path) -> io::Result<(Self, File)> {
        #[cfg(target_os = "linux")]
        if let Some(file) = unnamed::create(folder(destination)) {
            return Ok((Self::Unnamed, file));
        }
        let (file, name) = named(destination, |name| File::create_new(name))?.into_parts();
        Ok((Self::Named(name), file))
    }

    #[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
    pub(super) fn persist(self, file: &File, destination: &Path) -> io::Result<()> {
        let name = match self {
            // A link cannot replace a file, as a rename can.
            #[cfg(target_os = "linux")]
            Self::Unnamed => named(destination, |name| unnamed::link(file, name))?.into_temp_path(),
            Self::Named(name) => name,
        };
        name.persist(destination).map_err(|failed| failed.error)
    }
}

fn folder(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

fn named<T>(
    beside: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    Builder::new().prefix(".glasswork-").make_in(folder(beside), make)
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// `None` where the file system cannot do it, or there is no `/proc` to link it from.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from(0o666)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

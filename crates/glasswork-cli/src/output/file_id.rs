//! Which file a path leads to, however it is spelled.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// The absolute path, free of links, at which writing to `path` puts a file. It need not exist yet.
pub(super) fn destination(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { break };
        let folder = folder.canonicalize()?;
        match fs::read_link(folder.join(name)) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(folder.join(name)),
        }
    }
    path.canonicalize()
}

/// Equal for two names of one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum FileId {
    /// A regular file's device and inode, which hard links share.
    #[cfg(unix)]
    Inode(u64, u64),
    Path(PathBuf),
}

impl FileId {
    /// `None` for a device such as `/dev/null`, which anything may share, or a folder that is not there.
    pub(super) fn of(path: &Path) -> Option<Self> {
        #[cfg(unix)]
        if let Ok(found) = fs::metadata(path) {
            use std::os::unix::fs::FileTypeExt;
            if !found.file_type().is_fifo() {
                return Self::of_file(&found);
            }
        }
        let path = destination(path).ok()?;
        let ignores_case = cfg!(any(windows, target_os = "macos"));
        Some(Self::Path(if ignores_case {
            path.to_string_lossy().to_lowercase().into()
        } else {
            path
        }))
    }

    /// The regular file that a standard stream is redirected to or from.
    #[cfg(unix)]
    pub(super) fn of_stream(stream: impl std::os::fd::AsFd) -> Option<Self> {
        Self::of_file(&fs::File::from(stream.as_fd().try_clone_to_owned().ok()?).metadata().ok()?)
    }

    #[cfg(not(unix))]
    pub(super) fn of_stream<S>(_: S) -> Option<Self> {
        None
    }

    #[cfg(unix)]
    fn of_file(found: &fs::Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        found.is_file().then(|| Self::Inode(found.dev(), found.ino()))
    }
}

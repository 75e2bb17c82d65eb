//! File names with `{n}` in them.

use std::path::{Path, PathBuf};

/// In a file name, stands for the screen's number.
pub(super) const NUMBER: &str = "{n}";

/// The names of a series of files.
#[derive(Clone, Debug)]
pub(super) struct NumberedName(String);

impl NumberedName {
    /// `None` if `path` names just one file.
    pub(super) fn new(path: &Path) -> Option<Self> {
        path.to_str().filter(|name| name.contains(NUMBER)).map(|name| Self(name.into()))
    }

    /// Counted from 1.
    pub(super) fn path(&self, number: u64) -> PathBuf {
        self.0.replace(NUMBER, &format!("{number:04}")).into()
    }

    /// The path in the series that ends in the same file name as `other`, in any letter case.
    pub(super) fn namesake(&self, other: &Path) -> Option<PathBuf> {
        let (own, name) = (Path::new(&self.0).file_name()?.to_str()?, other.file_name()?.to_str()?);
        let digits = name.get(own.find(NUMBER)?..)?;
        let numbers = (4..=digits.len()).map_while(|length| digits.get(..length)?.parse().ok());
        (numbers.filter(|&number| number > 0).map(|number| self.path(number)))
            .find(|path| path.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name)))
    }

    /// The files of the series that exist already.
    pub(super) fn existing(&self) -> impl Iterator<Item = PathBuf> {
        let folder =
            std::path::absolute(&self.0).ok().and_then(|path| path.parent()?.read_dir().ok());
        folder.into_iter().flatten().flatten().filter_map(|entry| self.namesake(&entry.path()))
    }

    /// Enough of the series to meet any other that it shares a name with.
    pub(super) fn first(&self) -> impl Iterator<Item = PathBuf> {
        (1..=9999).map(|number| self.path(number))
    }
}

//! One-bit pictures for a graphic module: from files, and from text.

#[cfg(feature = "pictures")]
mod colour;
#[cfg(feature = "pictures")]
mod file;
#[cfg(feature = "pictures")]
mod letters;
#[cfg(feature = "pictures")]
mod netpbm;
mod text;

use std::io;

/// The characters that [`Image::of_text`] draws.
const REPERTOIRE: &str = if cfg!(feature = "pictures") {
    "ASCII, Latin-1 and Cyrillic"
} else {
    "printable ASCII and °"
};

/// A picture of lit and unlit pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    width: usize,
    height: usize,
    pixels: Vec<bool>,
}

/// Why there is no picture.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be read.
    #[error("cannot read {file}: {cause}")]
    #[non_exhaustive]
    Unreadable {
        /// Its name.
        file: String,
        /// The system's reason.
        cause: io::Error,
    },
    /// The file is no picture, or a damaged one.
    #[error("{file}: {cause}; save the picture as PNG, PBM, PGM or PPM")]
    #[non_exhaustive]
    Malformed {
        /// Its name.
        file: String,
        /// What is wrong, and where.
        cause: String,
    },
    /// The picture or text is larger than the glass.
    #[error("{what} does not fit: it needs {} × {} pixels and the panel has {} × {}; make it smaller", needs.0, needs.1, has.0, has.1)]
    #[non_exhaustive]
    TooLarge {
        /// The file's name, or "the text".
        what: String,
        /// Its width and height.
        needs: (usize, usize),
        /// The glass's.
        has: (usize, usize),
    },
    /// The font lacks a character.
    #[error("the panel cannot show the character {0:?}; its font has {all}", all = REPERTOIRE)]
    Character(char),
    /// Text that should be a number is not.
    #[error("{0:?} is not a number; type one such as -12.5")]
    NotANumber(String),
}

impl Image {
    /// A picture whose pixel (x, y) is `lit(x, y)`.
    pub fn from_fn(width: usize, height: usize, mut lit: impl FnMut(usize, usize) -> bool) -> Self {
        let pixels = (0..width * height).map(|n| lit(n % width, n / width)).collect();
        Self { width, height, pixels }
    }

    /// Its width and height.
    pub fn size(&self) -> (usize, usize) {
        (self.width, self.height)
    }

    /// Whether a pixel is lit, counted from the top left. Outside the picture none is.
    pub fn pixel(&self, x: usize, y: usize) -> bool {
        x < self.width && y < self.height && self.pixels[y * self.width + x]
    }
}

/// An error unless `needs` fits within `has`.
fn check_size(what: &str, needs: (usize, usize), has: (usize, usize)) -> Result<(), Error> {
    if needs.0 <= has.0 && needs.1 <= has.1 {
        Ok(())
    } else {
        Err(Error::TooLarge { what: what.into(), needs, has })
    }
}

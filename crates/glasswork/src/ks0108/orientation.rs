//! How the picture lies on the glass.

use super::{Page, StartLine};

/// How a driver turns and mirrors the picture: see [`Module::with_orientation`](super::Module::with_orientation).
///
/// | On 128 × 64 | The viewer sees | Pixel (0, 0) lands at |
/// |---|---|---|
/// | [`UPRIGHT`](Self::UPRIGHT) | 128 × 64 | (0, 0) |
/// | [`TURNED_90`](Self::TURNED_90) | 64 × 128 | (127, 0) |
/// | [`TURNED_180`](Self::TURNED_180) | 128 × 64 | (127, 63) |
/// | [`TURNED_270`](Self::TURNED_270) | 64 × 128 | (0, 63) |
///
/// Pixels, text, bytes and the start line all count from the viewer's top left. A byte cannot turn
/// on its side, so after a quarter turn it is eight pixels of a row, the left one in bit 0. Its `x`
/// then counts rows from the top, and its page counts from the left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Orientation(u8);

/// The viewer's x and y change places. The two reversals come after that.
const SIDEWAYS: u8 = 1;
const REVERSED_COLUMNS: u8 = 2;
const REVERSED_ROWS: u8 = 4;

impl Orientation {
    /// As the module's maker meant it.
    pub const UPRIGHT: Self = Self(0);
    /// The picture turned a quarter clockwise, for a module whose own right edge is at the top.
    pub const TURNED_90: Self = Self(SIDEWAYS | REVERSED_COLUMNS);
    /// For a module that is upside down.
    pub const TURNED_180: Self = Self(REVERSED_COLUMNS | REVERSED_ROWS);
    /// The picture turned a quarter anticlockwise, for a module whose own left edge is at the top.
    pub const TURNED_270: Self = Self(SIDEWAYS | REVERSED_ROWS);

    /// The same with the viewer's left and right swapped, for glass that is seen in a mirror.
    /// `TURNED_180.mirrored()` swaps only top and bottom.
    #[must_use]
    pub const fn mirrored(self) -> Self {
        Self(self.0 ^ if self.is_sideways() { REVERSED_ROWS } else { REVERSED_COLUMNS })
    }

    /// Whether it is a quarter turn, which swaps width and height.
    pub const fn is_sideways(self) -> bool {
        self.0 & SIDEWAYS != 0
    }

    pub(super) const fn reverses_columns(self) -> bool {
        self.0 & REVERSED_COLUMNS != 0
    }

    pub(super) const fn reverses_rows(self) -> bool {
        self.0 & REVERSED_ROWS != 0
    }

    /// From the viewer's across and down to those of the bytes, or back.
    pub(super) const fn axes<T: Copy>(self, x: T, y: T) -> (T, T) {
        if self.is_sideways() { (y, x) } else { (x, y) }
    }

    /// From the viewer's page to the chip's, or back.
    #[inline(always)]
    pub(super) const fn page(self, page: Page) -> Page {
        if self.reverses_rows() { Page::saturating(!page.get() & 7) } else { page }
    }

    /// From the viewer's byte to the chip's, or back.
    #[inline(always)]
    pub(super) const fn byte(self, byte: u8) -> u8 {
        if self.reverses_rows() { byte.reverse_bits() } else { byte }
    }

    /// With its rows reversed, a chip has to scroll the other way, and the picture lies at the end of
    /// its RAM, which glass of a lesser `height` would not reach.
    #[inline(always)]
    pub(super) const fn start_line(self, line: StartLine, height: u8) -> StartLine {
        if self.reverses_rows() {
            StartLine::saturating(line.get().wrapping_add(height).wrapping_neg() & 63)
        } else {
            line
        }
    }
}

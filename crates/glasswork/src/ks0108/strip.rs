//! A small piece of the picture, for drawing without a buffer.

use super::buffered::with_bits;
use super::{Module, Orientation, Page};

/// Eight rows of up to 128 columns, which [`Driver::paint`](super::Driver::paint) moves over the
/// module. It takes the driver's coordinates, and leaves out what falls elsewhere.
#[derive(Debug)]
pub struct Strip {
    bytes: [u8; 128],
    left: u8,
    page: Page,
    width: u16,
    height: u8,
    orientation: Orientation,
}

impl Strip {
    pub(super) const fn new(left: u8, page: Page, module: &Module) -> Self {
        Self {
            bytes: [0; 128],
            left,
            page,
            width: module.width(),
            height: module.height(),
            orientation: module.orientation(),
        }
    }

    pub(super) const fn orientation(&self) -> Orientation {
        self.orientation
    }

    pub(super) const fn viewed_size(&self) -> (u16, u16) {
        self.orientation.axes(self.width, self.height as u16)
    }

    /// The page that it covers. Drawing may skip what lies in others.
    pub const fn page(&self) -> Page {
        self.page
    }

    /// The whole module's own width, however it is turned.
    pub const fn width(&self) -> u16 {
        self.width
    }

    /// Lights or clears a pixel.
    pub fn set_pixel(&mut self, x: u8, y: u8, lit: bool) {
        let (x, y) = self.orientation.axes(x, y);
        if let Some(page) = Page::new(y / 8) {
            self.set_byte(x, page, with_bits(self.byte(x), 1 << (y % 8), lit));
        }
    }

    /// Sets eight pixels of a column, the top one in bit 0.
    pub fn set_byte(&mut self, x: u8, page: Page, byte: u8) {
        if page == self.page && x & 128 == self.left {
            self.bytes[usize::from(x & 127)] = byte;
        }
    }

    /// Sets bytes of `page` from column `x` on, such as a glyph's.
    pub fn set_bytes(&mut self, x: u8, page: Page, bytes: impl IntoIterator<Item = u8>) {
        (x..=u8::MAX).zip(bytes).for_each(|(x, byte)| self.set_byte(x, page, byte));
    }

    pub(super) fn byte(&self, x: u8) -> u8 {
        self.bytes[usize::from(x & 127)]
    }
}

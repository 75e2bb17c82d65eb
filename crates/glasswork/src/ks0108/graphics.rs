//! Drawing with embedded-graphics. `BinaryColor::On` is a dark pixel.

use core::convert::Infallible;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Size};
use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::primitives::Rectangle;

use super::buffered::with_bits;
use super::{Buffer, Driver, Orientation, Page, Strip};

fn for_each_pixel(
    pixels: impl IntoIterator<Item = Pixel<BinaryColor>>,
    mut set: impl FnMut(u8, u8, bool),
) {
    for Pixel(point, color) in pixels {
        if let (Ok(x), Ok(y)) = (point.x.try_into(), point.y.try_into()) {
            set(x, y, color.is_on());
        }
    }
}

/// Calls `each(x, page, bits)` for the bytes that `area` covers on a module that is seen as `size`.
fn for_each_byte(
    area: &Rectangle,
    size: Size,
    orientation: Orientation,
    mut each: impl FnMut(u8, Page, u8),
) {
    // Rectangle's own arithmetic overflows near the ends of i32.
    let clip = |start: i32, len: u32, limit: u32| {
        let edge = |at: i32| at.clamp(0, limit as i32) as u16;
        edge(start)..edge(start.saturating_add_unsigned(len))
    };
    let across = clip(area.top_left.x, area.size.width, size.width);
    let down = clip(area.top_left.y, area.size.height, size.height);
    let (columns, rows) = orientation.axes(&across, &down);
    for page in 0..8 {
        let above = |row: u16| ((1u16 << row.saturating_sub(page * 8).min(8)) - 1) as u8;
        let bits = above(rows.end) & !above(rows.start);
        if bits != 0 {
            for x in columns.clone() {
                each(x as u8, Page::saturating(page as u8), bits);
            }
        }
    }
}

/// The two targets differ only in how they give a byte.
macro_rules! draw_target {
    ([$($generics:tt)*] $target:ty, |$this:ident, $x:ident, $page:ident| $byte:expr) => {
        impl<$($generics)*> OriginDimensions for $target {
            fn size(&self) -> Size {
                let (width, height) = self.viewed_size();
                Size::new(width.into(), height.into())
            }
        }

        impl<$($generics)*> DrawTarget for $target {
            type Color = BinaryColor;
            type Error = Infallible;

            fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Infallible>
            where
                I: IntoIterator<Item = Pixel<BinaryColor>>,
            {
                for_each_pixel(pixels, |x, y, lit| self.set_pixel(x, y, lit));
                Ok(())
            }

            fn fill_solid(&mut self, area: &Rectangle, color: BinaryColor) -> Result<(), Infallible> {
                let $this = self;
                for_each_byte(area, $this.size(), $this.orientation(), |$x, $page, bits| {
                    $this.set_byte($x, $page, with_bits($byte, bits, color.is_on()));
                });
                Ok(())
            }
        }
    };
}

draw_target!([B, M: Buffer] Driver<B, M>, |driver, x, page| driver.byte(x, page));
draw_target!([] Strip, |strip, x, page| strip.byte(x));

//! The things that a panel can show.

use super::{Error, Panel, Rams, Row};
use crate::Ram;
use crate::text::Number;
use crate::text::font::Font;

/// What [`Panel::show`] and [`Row::show`] take. A program pays only for the kinds it uses.
///
/// | Kind | Types |
/// |---|---|
/// | Integers | `i8` to `i64`, `u8` to `u64`, `isize`, `usize` |
/// | Decimals, floats, hex | [`Number`] |
/// | Text | `&str`, `&String` and the like, [`Text`](crate::text::Text), [`&TextBuffer`](crate::text::TextBuffer), [`format_args!`] |
/// | Clock times | [`Time`](crate::text::Time) |
/// | A step of a scrolling text | [`Frame`](crate::text::Frame) |
/// | Something or blanks, for blinking | `Option` of any of these |
pub trait Content: Draw {}

impl<T: Draw> Content for T {}

mod sealed {
    use super::*;

    // `inline(always)` on the way to `draw` lets the compiler see a `const` panel's fields, and so
    // drop the names, fonts and paths that the program does not use.
    pub trait Draw: Sized {
        /// Whether it replaces every row of a panel, not only the first.
        const EVERY_ROW: bool = false;

        /// Draws on all of `row`. After an error, `rams` is half drawn.
        fn draw(&self, row: &Row<'_>, font: Font, rams: &mut [Ram]) -> Result<(), Error>;

        #[inline(always)]
        fn show_on_row<R: Rams + ?Sized>(self, row: &Row<'_>, rams: &mut R) -> Result<(), Error> {
            let (row, font) = (row.copy_fields(), row.font());
            rams.edit(
                #[inline(always)]
                |rams| self.draw(&row, font, rams),
            )
        }

        #[inline(always)]
        fn show_on_panel<R: Rams + ?Sized>(
            self,
            panel: &Panel<'_>,
            rams: &mut R,
        ) -> Result<(), Error> {
            let first = panel.first_row();
            self.show_on_row(&first, rams)
        }
    }
}
pub(crate) use sealed::Draw;

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Draw for $type {
            #[inline(always)]
            fn draw(&self, row: &Row<'_>, font: Font, rams: &mut [Ram]) -> Result<(), Error> {
                Number::integer(*self).draw(row, font, rams)
            }

            #[inline(always)]
            fn show_on_row<R: Rams + ?Sized>(self, row: &Row<'_>, rams: &mut R) -> Result<(), Error> {
                match (row.short_path, i32::try_from(self).ok()) {
                    (Some(path), Some(value)) => {
                        let ram = rams.first_module().ok_or(Error::MissingModule)?;
                        path.show(row.wires, row.width(), ram, value)
                    }
                    // Beyond an `i32` there are ten numerals.
                    (Some(_), None) if row.width() < 10 => Err(Error::DoesNotFit),
                    _ => Number::integer(self).show_on_row(row, rams),
                }
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, isize, u8, u16, u32, u64, usize);

impl<T: Draw> Draw for Option<T> {
    const EVERY_ROW: bool = T::EVERY_ROW;

    #[inline(always)]
    fn draw(&self, row: &Row<'_>, font: Font, rams: &mut [Ram]) -> Result<(), Error> {
        match self {
            Some(content) => content.draw(row, font, rams),
            None => row.blank(rams),
        }
    }

    #[inline(always)]
    fn show_on_panel<R: Rams + ?Sized>(self, panel: &Panel<'_>, rams: &mut R) -> Result<(), Error> {
        match self {
            Some(content) => content.show_on_panel(panel, rams),
            None if T::EVERY_ROW => "".show_on_panel(panel, rams),
            None => panel.first_row().clear(rams),
        }
    }
}

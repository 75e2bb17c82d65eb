//! Text in cells of 6 × 8 pixels, in every mode.

use core::fmt;

use super::{Buffer, Direct, Driver, Page, Strip};
use crate::bus::{AsyncParallelBus, ParallelBus};
use crate::sealed::Sealed;
use crate::text::dot_glyph;
use crate::{Error, Unsupported};

/// A glyph's five columns and the blank one after them.
const CELL_WIDTH: u8 = 6;

/// A place on a module from which text goes on. [`Driver::text_at`] and [`Strip::text_at`] make one.
///
/// Each character replaces a cell of 6 × 8 pixels, and a newline goes back to the first `x`, a line
/// down. Text is never cut short: if it does not fit, or the font lacks a character, the call is an
/// error and draws nothing.
///
/// ```
/// use glasswork::ks0108::{Direct, Driver};
///
/// # fn run<B: glasswork::bus::ParallelBus>(mut display: Driver<B, Direct>) -> Result<(), glasswork::Error<B::Error>> {
/// display.print(0, 0, "Oven")?;
/// write!(display.text_at(0, 2), "{:>3}°C", 180)?;
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct TextWriter<'a, T, F = fn(char) -> Option<[u8; 5]>> {
    target: &'a mut T,
    font: F,
    position: Position,
    block: Block,
}

/// What a [`TextWriter`] draws on: a [`Driver`] in any mode, or a [`Strip`].
pub trait TextTarget: Sealed {
    /// [`Unsupported`], or in [`Direct`] mode the driver's [`Error`].
    type Error: From<Unsupported>;

    #[doc(hidden)]
    fn draw_cell(&mut self, cell: &Cell, block: &mut Block) -> Result<(), Self::Error>;
}

mod parts {
    /// One character, at a place where it fits.
    #[derive(Debug)]
    pub struct Cell {
        pub(super) x: u8,
        pub(super) line: u8,
        pub(super) columns: [u8; super::CELL_WIDTH as usize],
    }

    /// The 8 × 8 pixels that text has reached on a module that lies on its side. Without a buffer
    /// they can only be written together, so what earlier cells put there is kept here.
    #[derive(Clone, Copy, Debug, Default)]
    pub struct Block {
        pub(super) rows: [u8; 8],
        pub(super) next_x: u8,
    }
}
use parts::{Block, Cell};

impl Block {
    /// Adds the next column of a line. Returns the page if the block is full or the cell `ends`.
    fn add(&mut self, x: u8, mut column: u8, ends: bool) -> Result<Option<Page>, Unsupported> {
        if x.is_multiple_of(8) {
            self.rows = [0; 8];
        } else if x != self.next_x {
            return Err(Unsupported::TextStart);
        }
        self.next_x = x + 1;
        let bit = 1 << (x % 8);
        for row in &mut self.rows {
            *row |= if column & 1 == 1 { bit } else { 0 };
            column >>= 1;
        }
        Ok(Page::new(x / 8).filter(|_| ends || x % 8 == 7))
    }
}

/// Where the next character goes, and how far text may go.
#[derive(Clone, Copy, Debug)]
struct Position {
    x: u8,
    line: u8,
    first_x: u8,
    last_x: u8,
    lines: u8,
}

impl Position {
    /// Moves past `character`, and returns its cell if it has one.
    fn advance(
        &mut self,
        character: char,
        font: impl Fn(char) -> Option<[u8; 5]>,
    ) -> Result<Option<Cell>, Unsupported> {
        if let '\n' | '\r' = character {
            self.x = self.first_x;
            self.line = self.line.saturating_add((character == '\n').into());
            return Ok(None);
        }
        let [a, b, c, d, e] = font(character).ok_or(Unsupported::Character)?;
        let Self { x, line, .. } = *self;
        if x > self.last_x || line >= self.lines {
            return Err(Unsupported::TextSize);
        }
        self.x = x.saturating_add(CELL_WIDTH);
        Ok(Some(Cell { x, line, columns: [a, b, c, d, e, 0] }))
    }
}

impl<'a, T> TextWriter<'a, T> {
    #[inline(always)]
    fn new(target: &'a mut T, x: u8, line: u8, (width, height): (u16, u16)) -> Self {
        // The last cell's blank column may fall off the edge.
        let last_x = (width - u16::from(CELL_WIDTH - 1)) as u8;
        let position = Position { x, line, first_x: x, last_x, lines: (height / 8) as u8 };
        Self { target, font: dot_glyph, position, block: Block::default() }
    }
}

impl<'a, T, F: Fn(char) -> Option<[u8; 5]>> TextWriter<'a, T, F> {
    /// Takes glyphs from `font` in place of [`dot_glyph`], whose table is then not linked. See
    /// [`DotFont`](crate::text::DotFont).
    #[inline(always)]
    pub fn with_font<G: Fn(char) -> Option<[u8; 5]>>(self, font: G) -> TextWriter<'a, T, G> {
        TextWriter { target: self.target, font, position: self.position, block: self.block }
    }

    /// Moves `position` past `text`, without drawing.
    fn check(&self, position: &mut Position, text: &str) -> Result<(), Unsupported> {
        text.chars().try_for_each(|character| position.advance(character, &self.font).map(drop))
    }
}

impl<T: TextTarget, F: Fn(char) -> Option<[u8; 5]>> TextWriter<'_, T, F> {
    /// Draws `text`, and moves past it.
    pub fn print(&mut self, text: &str) -> Result<(), T::Error> {
        // One loop that first checks and then draws is smaller than two.
        let (start, mut block) = (self.position, self.block);
        let mut drawing = false;
        loop {
            let mut position = start;
            for character in text.chars() {
                if let Some(cell) = position.advance(character, &self.font)?
                    && drawing
                {
                    self.target.draw_cell(&cell, &mut block)?;
                }
            }
            if drawing {
                (self.position, self.block) = (position, block);
                return Ok(());
            }
            drawing = true;
        }
    }

    /// What [`write!`] calls. It formats twice, the first time to see that all of it fits.
    pub fn write_fmt(&mut self, text: fmt::Arguments<'_>) -> Result<(), T::Error> {
        let mut position = self.position;
        for_each_piece(text, |piece| self.check(&mut position, piece))?;
        for_each_piece(text, |piece| self.print(piece))
    }
}

impl<B: AsyncParallelBus, F: Fn(char) -> Option<[u8; 5]>> TextWriter<'_, Driver<B, Direct>, F> {
    /// Draws `text`, and moves past it. A [`TextBuffer`](crate::text::TextBuffer) can format it.
    pub async fn print_async(&mut self, text: &str) -> Result<(), Error<B::Error>> {
        self.check(&mut { self.position }, text)?;
        let (mut position, mut block) = (self.position, self.block);
        for character in text.chars() {
            if let Some(cell) = position.advance(character, &self.font)? {
                self.target.write_cell_async(&cell, &mut block).await?;
            }
        }
        (self.position, self.block) = (position, block);
        Ok(())
    }
}

/// For code that takes any writer. [`write!`] on a `TextWriter` itself gives a more telling error.
impl<T: TextTarget, F: Fn(char) -> Option<[u8; 5]>> fmt::Write for TextWriter<'_, T, F> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.print(text).map_err(|_| fmt::Error)
    }

    fn write_fmt(&mut self, text: fmt::Arguments<'_>) -> fmt::Result {
        Self::write_fmt(self, text).map_err(|_| fmt::Error)
    }
}

/// Formats `text` into `each`, keeping its error.
fn for_each_piece<E: From<Unsupported>>(
    text: fmt::Arguments<'_>,
    each: impl FnMut(&str) -> Result<(), E>,
) -> Result<(), E> {
    struct Pieces<F, E>(F, E);

    impl<F: FnMut(&str) -> Result<(), E>, E> fmt::Write for Pieces<F, E> {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            self.0(piece).map_err(|error| {
                self.1 = error;
                fmt::Error
            })
        }
    }

    let mut pieces = Pieces(each, Unsupported::Formatting.into());
    fmt::write(&mut pieces, text).map_err(|_| pieces.1)
}

macro_rules! text_methods {
    ([$($generics:tt)*] $target:ty) => {
        impl<$($generics)*> Sealed for $target {}

        impl<$($generics)*> $target {
            /// A writer for [`write!`], from pixel `x` of `line`. A line is eight rows.
            #[inline(always)]
            pub fn text_at(&mut self, x: u8, line: u8) -> TextWriter<'_, Self> {
                let size = self.viewed_size();
                TextWriter::new(self, x, line, size)
            }
        }
    };
}

text_methods!([B, M] Driver<B, M>);
text_methods!([] Strip);

impl<B, M> Driver<B, M>
where
    Self: TextTarget,
{
    /// Draws `text` in the 5 × 7 font, from pixel `x` of `line`. See [`TextWriter`].
    #[inline(always)]
    pub fn print(
        &mut self,
        x: u8,
        line: u8,
        text: &str,
    ) -> Result<(), <Self as TextTarget>::Error> {
        self.text_at(x, line).with_font(dot_glyph).print(text)
    }
}

impl<B: AsyncParallelBus> Driver<B, Direct> {
    /// Draws `text` in the 5 × 7 font, from pixel `x` of `line`. See [`TextWriter`].
    pub async fn print_async(
        &mut self,
        x: u8,
        line: u8,
        text: &str,
    ) -> Result<(), Error<B::Error>> {
        self.text_at(x, line).print_async(text).await
    }
}

impl Strip {
    /// Draws `text` in the 5 × 7 font, from pixel `x` of `line`. See [`TextWriter`].
    #[inline(always)]
    pub fn print(&mut self, x: u8, line: u8, text: &str) -> Result<(), Unsupported> {
        self.text_at(x, line).with_font(dot_glyph).print(text)
    }
}

macro_rules! cells_in_memory {
    ([$($generics:tt)*] $target:ty) => {
        impl<$($generics)*> TextTarget for $target {
            type Error = Unsupported;

            fn draw_cell(&mut self, cell: &Cell, _: &mut Block) -> Result<(), Unsupported> {
                if !self.orientation().is_sideways() {
                    self.set_bytes(cell.x, Page::saturating(cell.line), cell.columns.iter().copied());
                    return Ok(());
                }
                for (x, &column) in (cell.x..u8::MAX).zip(&cell.columns) {
                    (0..8).for_each(|row| self.set_pixel(x, cell.line * 8 + row, column >> row & 1 == 1));
                }
                Ok(())
            }
        }
    };
}

cells_in_memory!([B, M: Buffer] Driver<B, M>);
cells_in_memory!([] Strip);

macro_rules! cells_on_the_bus {
    ($bus:ident: $write_cell:ident $write:ident $(, $async:ident $await:ident)?) => {
        impl<B: $bus> Driver<B, Direct> {
            $($async)? fn $write_cell(&mut self, cell: &Cell, block: &mut Block) -> Result<(), Error<B::Error>> {
                if !self.orientation().is_sideways() {
                    let page = Page::saturating(cell.line);
                    return self.$write(cell.x, page, cell.columns.iter().copied())$(.$await)?;
                }
                let mut x = cell.x;
                for &column in &cell.columns {
                    if let Some(page) = block.add(x, column, x == cell.x + (CELL_WIDTH - 1))? {
                        self.$write(cell.line * 8, page, block.rows.iter().copied())$(.$await)??;
                    }
                    x += 1;
                }
                Ok(())
            }
        }
    };
}

cells_on_the_bus!(ParallelBus: write_cell write);
cells_on_the_bus!(AsyncParallelBus: write_cell_async write_async, async await);

impl<B: ParallelBus> TextTarget for Driver<B, Direct> {
    type Error = Error<B::Error>;

    fn draw_cell(&mut self, cell: &Cell, block: &mut Block) -> Result<(), Self::Error> {
        self.write_cell(cell, block)
    }
}

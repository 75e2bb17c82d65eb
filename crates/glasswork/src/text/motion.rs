//! Scrolling and blinking. Both are functions of the caller's clock, so neither waits.

use super::font::Font;
use super::line::Cells;
use crate::Ram;
use crate::panel::{Draw, Error, Row};

/// One line of text that moves left through a row, over and over.
///
/// It enters at the right, and its last frame is blank.
///
/// ```
/// use glasswork::{Ram, panels::X96_MAX as PANEL, text::Scroll};
///
/// const SCROLL: Scroll = Scroll::new("CLEAn FILtEr").step_ms(250);
///
/// let (mut ram, elapsed_ms) = (Ram::CLEAR, 1000);
/// PANEL.show(&mut ram, SCROLL.at(elapsed_ms)).unwrap();
/// assert_eq!(PANEL.read(&ram).to_string(), "LEAn");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scroll<'a> {
    text: &'a str,
    step_ms: u16,
    within: bool,
}

impl<'a> Scroll<'a> {
    /// `text`, moving one digit every 300 ms.
    pub const fn new(text: &'a str) -> Self {
        Self { text, step_ms: 300, within: false }
    }

    /// Moves one digit every `step_ms` milliseconds; 0 counts as 1.
    #[must_use]
    pub const fn step_ms(self, step_ms: u16) -> Self {
        Self { step_ms: if step_ms == 0 { 1 } else { step_ms }, ..self }
    }

    /// Starts with the text's start at the left, and ends with its end at the right. A text that
    /// fits stands still.
    #[must_use]
    pub const fn within_row(self) -> Self {
        Self { within: true, ..self }
    }

    /// How many frames one pass through `row` has.
    pub fn frames(&self, row: &Row<'_>) -> usize {
        let cells = Cells(self.text.as_bytes()).count();
        if self.within {
            cells.saturating_sub(row.width()) + 1
        } else {
            (cells + row.width()).max(1)
        }
    }

    /// Frame `index`, from 0. After the last comes the first again.
    pub const fn frame(&self, index: u32) -> Frame<'a> {
        Frame { scroll: *self, index }
    }

    /// The frame that is due `elapsed_ms` milliseconds after the start.
    pub const fn at(&self, elapsed_ms: u32) -> Frame<'a> {
        self.frame(match elapsed_ms.checked_div(self.step_ms as u32) {
            Some(index) => index,
            None => 0,
        })
    }
}

/// One position of a [`Scroll`], to show.
///
/// A point or colon that comes to a digit without one is an error in that frame: `1.5` must not
/// pass by as `15`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    scroll: Scroll<'a>,
    index: u32,
}

impl Draw for Frame<'_> {
    fn draw(&self, row: &Row<'_>, font: Font, rams: &mut [Ram]) -> Result<(), Error> {
        let frames = u32::try_from(self.scroll.frames(row)).unwrap_or(u32::MAX);
        let index = self.index.checked_rem(frames).unwrap_or(0) as usize;
        let lead = if self.scroll.within { 0 } else { row.width().saturating_sub(1) };
        let mut cells = Cells(self.scroll.text.as_bytes()).skip(index.saturating_sub(lead));
        row.paint(rams, lead.saturating_sub(index), &mut cells, font)
    }
}

/// A rhythm of lit and dark.
///
/// ```
/// use glasswork::{Ram, panels::X96_MAX as PANEL, text::Blink};
///
/// const BLINK: Blink = Blink::new(600, 400);
///
/// let (mut ram, now_ms) = (Ram::CLEAR, 1700);
/// PANEL.show(&mut ram, BLINK.is_lit(now_ms).then_some("Err")).unwrap();
/// PANEL.set_icon(&mut ram, "usb", BLINK.is_lit(now_ms)).unwrap();
/// assert_eq!(ram, Ram::CLEAR);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Blink {
    lit_ms: u16,
    dark_ms: u16,
}

impl Blink {
    /// Lit for `lit_ms` milliseconds from time 0, then dark for `dark_ms`, and so on.
    pub const fn new(lit_ms: u16, dark_ms: u16) -> Self {
        Self { lit_ms, dark_ms }
    }

    /// Whether it is lit at `now_ms`. When that clock wraps, one period is cut short.
    pub const fn is_lit(&self, now_ms: u32) -> bool {
        match now_ms.checked_rem(self.lit_ms as u32 + self.dark_ms as u32) {
            Some(phase) => phase < self.lit_ms as u32,
            None => true,
        }
    }
}

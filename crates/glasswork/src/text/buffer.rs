//! Text from `core::fmt`.

use core::fmt::{self, Write};

use super::Text;
use super::line::source::AsText;

/// Room for `N` bytes of text to [`write!`] to and then show.
///
/// Once a write has overflowed it, showing it is [`DoesNotFit`](crate::panel::Error::DoesNotFit)
/// until it is cleared, so the start of a long number never passes for the whole.
///
/// ```
/// use core::fmt::Write;
/// use glasswork::{Ram, panels::LED_AND_KEY, text::TextBuffer};
///
/// let mut ram = Ram::CLEAR;
/// let mut text = TextBuffer::<16>::new();
/// write!(text, "CH{:>3}", 19).unwrap();
/// LED_AND_KEY.show(&mut ram, &text).unwrap();
///
/// // The same in one step, for up to 96 bytes.
/// LED_AND_KEY.show(&mut ram, format_args!("CH{:>3}", 19)).unwrap();
/// ```
#[derive(Clone, Debug)]
pub struct TextBuffer<const N: usize> {
    bytes: [u8; N],
    /// `None` after an overflow.
    len: Option<usize>,
}

impl<const N: usize> TextBuffer<N> {
    /// An empty buffer.
    pub const fn new() -> Self {
        Self { bytes: [0; N], len: Some(0) }
    }

    /// Empties it.
    pub const fn clear(&mut self) {
        self.len = Some(0);
    }

    /// What was written, unless it overflowed.
    pub fn as_str(&self) -> Option<&str> {
        str::from_utf8(self.text().text?).ok()
    }

    /// What was written, to align.
    pub fn text(&self) -> Text<'_> {
        let mut text = Text::new("");
        text.text = self.len.and_then(|len| self.bytes.get(..len));
        text
    }
}

impl<const N: usize> Default for TextBuffer<N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize> Write for TextBuffer<N> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let start = self.len.take().ok_or(fmt::Error)?;
        let end = start + text.len();
        self.bytes.get_mut(start..end).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.len = Some(end);
        Ok(())
    }
}

impl<const N: usize> AsText for &TextBuffer<N> {
    #[inline(always)]
    fn with_text<T>(&self, then: impl FnOnce(Text<'_>) -> T) -> T {
        then(self.text())
    }
}

impl AsText for fmt::Arguments<'_> {
    #[inline(always)]
    fn with_text<T>(&self, then: impl FnOnce(Text<'_>) -> T) -> T {
        let mut buffer = TextBuffer::<96>::new();
        if buffer.write_fmt(*self).is_err() {
            buffer.len = None;
        }
        then(buffer.text())
    }
}

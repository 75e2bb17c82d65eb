//! Drawing in a buffer, and flushing it.

use super::buffer::{Address, Buffer};
use super::driver::common_methods;
use super::plan::{Cursor, Plan};
use super::{Driver, Page, link};
use crate::bus::{AsyncParallelBus, ParallelBus};
use crate::trust::Trust;
use crate::{Error, Unsupported};

impl<B, M: Buffer> Driver<B, M> {
    /// Whether a pixel is lit.
    pub fn pixel(&self, x: u8, y: u8) -> bool {
        let (x, y) = self.orientation().axes(x, y);
        Page::new(y / 8).is_some_and(|page| self.byte(x, page) >> (y % 8) & 1 == 1)
    }

    /// Lights or clears a pixel.
    pub fn set_pixel(&mut self, x: u8, y: u8, lit: bool) {
        let (x, y) = self.orientation().axes(x, y);
        if let Some(page) = Page::new(y / 8) {
            self.set_byte(x, page, with_bits(self.byte(x, page), 1 << (y % 8), lit));
        }
    }

    /// Eight pixels of a column, the top one in bit 0.
    pub fn byte(&self, x: u8, page: Page) -> u8 {
        self.address(x, page)
            .and_then(|address| self.buffer.rest_of_page(address).first())
            .map_or(0, |&byte| self.orientation().byte(byte))
    }

    /// Sets eight pixels of a column, the top one in bit 0.
    pub fn set_byte(&mut self, x: u8, page: Page, byte: u8) {
        if let Some(address) = self.address(x, page) {
            self.buffer.set(address, self.link.module.orientation().byte(byte));
        }
    }

    /// Sets bytes of `page` from column `x` on, such as a glyph's.
    pub fn set_bytes(&mut self, x: u8, page: Page, bytes: impl IntoIterator<Item = u8>) {
        (x..=u8::MAX).zip(bytes).for_each(|(x, byte)| self.set_byte(x, page, byte));
    }

    /// Lights or clears every pixel.
    pub fn fill(&mut self, lit: bool) {
        for page in (0..8).map(Page::saturating) {
            let row = core::iter::repeat_n(with_bits(0, 0xFF, lit), self.module().width().into());
            self.set_bytes(0, page, row);
        }
    }

    fn address(&self, x: u8, page: Page) -> Option<Address> {
        let page = self.orientation().page(page);
        self.link.locate(x).map(|(chip, column)| Address { chip, page: page.get(), column })
    }
}

pub(super) const fn with_bits(byte: u8, bits: u8, lit: bool) -> u8 {
    if lit { byte | bits } else { byte & !bits }
}

macro_rules! flush {
    ($io:ident $bus:ident: $flush:ident $($others:ident)+ $(, $async:ident $await:ident)?) => {
        impl<B: $bus, M: Buffer> Driver<B, M> {
            /// Sends what changed in the picture and the settings. The chips work at the same time,
            /// and share the cycles that they have in common.
            ///
            /// After an error or a dropped future it sends everything.
            pub $($async)? fn $flush(&mut self) -> Result<(), Error<B::Error>> {
                use link::$io::{write_pairs, write_rounds};

                let chips = self.module().chips();
                if usize::from(chips) > M::CHIPS {
                    return Err(Unsupported::BufferSize.into());
                }
                let session = link::$io::open(&mut self.link)$(.$await)??;
                if session.before != Trust::Whole {
                    self.buffer.forget();
                    self.cursors = [Cursor::LOST; 4];
                }
                let mut plan = Plan::new(&mut self.buffer, &mut self.cursors, chips);
                while let Some(rounds) = plan.next() {
                    let fetch = |_, x: u8| {
                        rounds.bytes[usize::from(x / 64)].get(usize::from(x % 64)).map_or(0, |&byte| byte)
                    };
                    if let (0b11, 2.., [left, right, ..]) = (rounds.written, rounds.count, rounds.bytes) {
                        let left = left.get(..rounds.count.into()).unwrap_or_default();
                        write_pairs(session.link, left, right)$(.$await)??;
                    } else {
                        write_rounds(session.link, rounds.instructed, false, 1, fetch)$(.$await)??;
                        write_rounds(session.link, rounds.written, true, rounds.count, fetch)$(.$await)??;
                    }
                }
                link::$io::finish(session)$(.$await)?
            }

            common_methods!($flush: $($others)+ $(, $async $await)?);
        }
    };
}

flush!(blocking ParallelBus: flush init refresh sleep wake);
flush!(
    asynch AsyncParallelBus: flush_async init_async refresh_async sleep_async wake_async, async await
);

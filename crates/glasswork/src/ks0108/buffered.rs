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
        Page::new(y / 8).is_some_and(|page| self.byte(x, page) >> (y % 8) & 1 == 1)
    }

    /// Lights or clears a pixel.
    pub fn set_pixel(&mut self, x: u8, y: u8, lit: bool) {
        if let Some(page) = Page::new(y / 8) {
            self.set_byte(x, page, with_bits(self.byte(x, page), 1 << (y % 8), lit));
        }
    }

    /// Eight pixels of a column, the top one in bit 0.
    pub fn byte(&self, x: u8, page: Page) -> u8 {
        self.address(x, page)
            .and_then(|address| self.buffer.rest_of_page(address).first())
            .map_or(0, |&byte| byte)
    }

    /// Sets eight pixels of a column, the top one in bit 0.
    pub fn set_byte(&mut self, x: u8, page: Page, byte: u8) {
        if let Some(address) = self.address(x, page) {
            self.buffer.set(address, byte);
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
        self.module().locate(x).map(|(chip, column)| Address { chip, page: page.get(), column })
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
                use link::$io::write_rounds;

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
                    let instruction = |_, x: u8| rounds.instructions[usize::from(x / 64)];
                    write_rounds(session.link, rounds.instructed, false, 1, instruction)$(.$await)??;
                    let data = |_, x: u8| {
                        rounds.data[usize::from(x / 64)].get(usize::from(x % 64)).map_or(0, |&byte| byte)
                    };
                    write_rounds(session.link, rounds.written, true, rounds.count, data)$(.$await)??;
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

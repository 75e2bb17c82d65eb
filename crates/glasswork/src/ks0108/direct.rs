//! Writing straight to the module.

use super::driver::common_methods;
use super::link::{Link, Session};
use super::{Column, Command, Direct, Driver, Page, Strip, link};
use crate::Error;
use crate::blocking_and_async::blocking_and_async;
use crate::bus::{AsyncParallelBus, ParallelBus};
use crate::trust::Trust;

const COLUMN_0: Command = Command::Column(Column::MIN);

macro_rules! pages {
    ($($async:ident $await:ident)?) => {
        /// Opens a session, clearing the module if this is its start.
        pub(super) $($async)? fn open_cleared<B: ParallelBus>(
            link: &mut Link<B>,
        ) -> Result<Session<'_, B>, Error<B::Error>> {
            let session = open(link)$(.$await)??;
            if session.before == Trust::Unstarted {
                let chips = session.link.all;
                send_command(session.link, chips, COLUMN_0)$(.$await)??;
                for page in 0..8 {
                    send_command(session.link, chips, Command::Page(Page::saturating(page)))$(.$await)??;
                    for _ in 0..64u8 {
                        write(session.link, chips, true, 0)$(.$await)??;
                    }
                }
            }
            Ok(session)
        }

        /// Writes a whole page of the set `chips`, which are at column 0 and wrap back to it.
        #[inline(always)]
        pub(super) $($async)? fn write_page<B: ParallelBus>(
            link: &mut Link<B>,
            chips: u8,
            page: Page,
            mut byte_at: impl FnMut(u8) -> u8,
        ) -> Result<(), Error<B::Error>> {
            let (orientation, mirrored) = (link.module.orientation(), link.mirrored);
            send_command(link, chips, Command::Page(orientation.page(page)))$(.$await)??;
            let fetch =
                move |chip: u8, x: u8| orientation.byte(byte_at(if chip & mirrored == 0 { x } else { x ^ 63 }));
            write_rounds(link, chips, true, 64, fetch)$(.$await)?
        }
    };
}

blocking_and_async!(pages: ParallelBus; link: send_command, open, write, write_rounds);

macro_rules! writes {
    ($io:ident $bus:ident: $write:ident $write_frame:ident $paint:ident $flush:ident $($others:ident)+
        $(, $async:ident $await:ident)?) => {
        impl<B: $bus> Driver<B, Direct> {
            /// Writes bytes of `page` from column `x` on, such as a glyph's. The top pixel is bit 0.
            pub $($async)? fn $write(
                &mut self,
                mut x: u8,
                page: Page,
                bytes: impl IntoIterator<Item = u8>,
            ) -> Result<(), Error<B::Error>> {
                use link::$io::{finish, send_command, write};

                let session = $io::open_cleared(&mut self.link)$(.$await)??;
                let (orientation, mut addressed) = (session.link.module.orientation(), false);
                for byte in bytes {
                    let Some((chip, column)) = session.link.locate(x) else { break };
                    let chips = 1 << chip;
                    if !addressed {
                        send_command(session.link, chips, Command::Page(orientation.page(page)))$(.$await)??;
                    }
                    if !addressed || chips & session.link.mirrored != 0 {
                        send_command(session.link, chips, Command::Column(Column::saturating(column)))$(.$await)??;
                    }
                    write(session.link, chips, true, orientation.byte(byte))$(.$await)??;
                    let Some(next) = x.checked_add(1) else { break };
                    (x, addressed) = (next, next & 63 != 0);
                }
                finish(session)$(.$await)?
            }

            /// Writes the whole picture, asking `byte_at(x, page)` for each byte. The chips work at
            /// the same time, so `x` jumps between them.
            pub $($async)? fn $write_frame(
                &mut self,
                mut byte_at: impl FnMut(u8, Page) -> u8,
            ) -> Result<(), Error<B::Error>> {
                let session = link::$io::open(&mut self.link)$(.$await)??;
                let chips = session.link.all;
                link::$io::send_command(session.link, chips, COLUMN_0)$(.$await)??;
                for page in (0..8).map(Page::saturating) {
                    $io::write_page(session.link, chips, page, |x| byte_at(x, page))$(.$await)??;
                }
                link::$io::finish(session)$(.$await)?
            }

            /// Writes the whole picture through a [`Strip`] of 134 bytes on the stack. `draw` gets a
            /// blank strip 8 times (16 on modules wider than 128), and must draw the same each time.
            pub $($async)? fn $paint(&mut self, mut draw: impl FnMut(&mut Strip)) -> Result<(), Error<B::Error>> {
                let session = link::$io::open(&mut self.link)$(.$await)??;
                let (all, width) = (session.link.all, session.link.module.width());
                link::$io::send_command(session.link, all, COLUMN_0)$(.$await)??;
                for pass in 0..if width > 128 { 16 } else { 8 } {
                    let (left, pair) = if pass < 8 { (0, 0b0011) } else { (128, 0b1100) };
                    let mut strip = Strip::new(left, Page::saturating(pass & 7), &session.link.module);
                    draw(&mut strip);
                    $io::write_page(session.link, all & pair, strip.page(), |x| strip.byte(x))$(.$await)??;
                }
                link::$io::finish(session)$(.$await)?
            }

            /// Sends the settings that changed, as every write also does.
            ///
            /// After an error or a dropped future it sends them all; repeat the write that failed.
            /// After [`Error::NoAnswer`] or [`Error::Timeout`] the module is reset and cleared too.
            pub $($async)? fn $flush(&mut self) -> Result<(), Error<B::Error>> {
                let session = $io::open_cleared(&mut self.link)$(.$await)??;
                link::$io::finish(session)$(.$await)?
            }

            common_methods!($flush: $($others)+ $(, $async $await)?);
        }
    };
}

writes!(blocking ParallelBus: write write_frame paint flush init refresh sleep wake);
writes!(
    asynch AsyncParallelBus: write_async write_frame_async paint_async flush_async init_async
    refresh_async sleep_async wake_async, async await
);

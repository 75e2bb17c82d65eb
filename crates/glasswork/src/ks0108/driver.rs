//! The driver, and what it does in every mode.

use super::link::{self, Link};
use super::plan::Cursor;
use super::{Column, Command, Module, Orientation, Page, StartLine, Status};
use crate::bus::{AsyncParallelBus, ParallelBus, ReadableBus};
use crate::trust::Trust;
use crate::{Error, Unsupported};

/// A driver for a module of one to four chips. It meets the timing of every chip of the family.
///
/// | `M` | RAM for 128 × 64 | Drawing |
/// |---|---|---|
/// | [`Buffered`](super::Buffered) | 2048 bytes | Anywhere; a flush sends what differs |
/// | [`Tracked`](super::Tracked) | 1152 bytes | Anywhere; a flush sends what was touched |
/// | [`Direct`](super::Direct) | none | Whole bytes, or the picture a strip at a time |
///
/// `x` counts columns from the left of the module, and `y` and pages count down from the top of RAM.
/// An [`Orientation`] changes that. Pixels and bytes outside the module are left out.
///
/// ```
/// # use embedded_hal::{delay::DelayNs, digital::OutputPin};
/// use glasswork::bus::Parallel;
/// use glasswork::ks0108::{Buffered, Driver, Module};
///
/// # fn run<P: OutputPin>(rs: P, e: P, cs1: P, cs2: P, db: [P; 8], delay: impl DelayNs) -> Result<(), impl Sized> {
/// let bus = Parallel::new(rs, e, [cs1, cs2], db, delay);
/// let mut display = Driver::new(bus, Module::ACTIVE_HIGH_128, Buffered::<2>::new());
/// display.init()?;
/// display.set_pixel(70, 10, true);
/// display.flush()?;
/// # display.flush() }
/// ```
#[derive(Debug)]
pub struct Driver<B, M> {
    pub(super) link: Link<B>,
    pub(super) cursors: [Cursor; 4],
    pub(super) buffer: M,
}

impl<B, M> Driver<B, M> {
    /// Nothing is sent yet.
    #[inline(always)]
    pub const fn new(bus: B, module: Module, buffer: M) -> Self {
        Self { link: Link::new(bus, module), cursors: [Cursor::LOST; 4], buffer }
    }

    /// The module.
    pub const fn module(&self) -> &Module {
        &self.link.module
    }

    pub(super) const fn orientation(&self) -> Orientation {
        self.link.module.orientation()
    }

    pub(super) const fn viewed_size(&self) -> (u16, u16) {
        self.link.module.size()
    }

    /// The RAM row at the top of the glass.
    pub const fn start_line(&self) -> StartLine {
        self.link.start_line
    }

    /// Scrolls the picture from the next flush. Drawing still counts from the top of RAM. On a module
    /// that lies on its side, the picture moves to the left.
    pub const fn set_start_line(&mut self, line: StartLine) {
        self.link.start_line = line;
    }

    /// Gives the bus back. The display stays as it is.
    pub fn release(self) -> B {
        self.link.bus
    }
}

impl<B: ReadableBus, M> Driver<B, M> {
    /// Chooses between polling BUSY, the default on a bus that reads, and fixed waits.
    pub const fn set_polling(&mut self, polling: bool) {
        (self.link.polling, self.link.busy) = (polling, self.link.all);
    }
}

/// The methods that follow from a mode's flush.
macro_rules! common_methods {
    ($flush:ident: $init:ident $refresh:ident $sleep:ident $wake:ident $(, $async:ident $await:ident)?) => {
        /// Starts the module from any state: resets it, sends the picture drawn so far (a blank one
        /// without a buffer) and turns it on. The first flush does this by itself.
        pub $($async)? fn $init(&mut self) -> Result<(), Error<B::Error>> {
            (self.link.trust, self.link.awake) = (crate::trust::Trust::Unstarted, true);
            self.$flush()$(.$await)?
        }

        /// Sends everything that the driver holds again, without blanking, which repairs a module
        /// upset by noise. Without a buffer, draw the picture again too.
        pub $($async)? fn $refresh(&mut self) -> Result<(), Error<B::Error>> {
            self.link.trust.lower();
            self.$flush()$(.$await)?
        }

        /// Turns the display off. The picture is kept, and drawing may go on.
        pub $($async)? fn $sleep(&mut self) -> Result<(), Error<B::Error>> {
            self.link.awake = false;
            self.$flush()$(.$await)?
        }

        /// Ends a sleep, showing the picture as it is now.
        pub $($async)? fn $wake(&mut self) -> Result<(), Error<B::Error>> {
            self.link.awake = true;
            self.$flush()$(.$await)?
        }
    };
}

pub(super) use common_methods;

macro_rules! reads {
    ($io:ident $bus:ident: $status:ident $read:ident $(, $async:ident $await:ident)?) => {
        impl<B: $bus + ReadableBus, M> Driver<B, M> {
            /// Reads the status of a chip, counted from 0 where a byte's `x` is 0.
            ///
            /// Before `init`, and after [`Error::NoAnswer`] or [`Error::Timeout`], either read first
            /// resets the module, which turns it off.
            pub $($async)? fn $status(&mut self, chip: u8) -> Result<Status, Error<B::Error>> {
                if chip >= self.module().chips() {
                    return Err(Unsupported::Address.into());
                }
                let session = link::$io::open(&mut self.link)$(.$await)??;
                session.link.bus.select(session.link.levels(1 << chip)).map_err(Error::Bus)?;
                let byte = session.link.bus.read(false)$(.$await)?.map_err(Error::Bus)?;
                // A module that is silent may have lost its power, and then needs a reset.
                let status = Status::decode(byte);
                let trust = if status.is_some() { session.before } else { Trust::Unstarted };
                session.close(trust)?;
                status.ok_or(Error::NoAnswer)
            }

            /// Reads what the module holds in `page`, from column `x` on and across chips.
            pub $($async)? fn $read(&mut self, x: u8, page: Page, bytes: &mut [u8]) -> Result<(), Error<B::Error>> {
                use link::$io::{send_command, open, read};

                if bytes.len() > usize::from(self.module().width().saturating_sub(x.into())) {
                    return Err(Unsupported::Address.into());
                }
                self.cursors = [Cursor::LOST; 4];
                let session = open(&mut self.link)$(.$await)??;
                let (orientation, mut next) = (session.link.module.orientation(), None);
                for (byte, x) in bytes.iter_mut().zip(x..=u8::MAX) {
                    let Some((chip, column)) = session.link.locate(x) else { break };
                    let chips = 1 << chip;
                    if next != Some((chip, column)) {
                        send_command(session.link, chips, Command::Page(orientation.page(page)))$(.$await)??;
                        send_command(session.link, chips, Command::Column(Column::saturating(column)))$(.$await)??;
                        // A read returns what the read before it fetched.
                        read(session.link, chips)$(.$await)??;
                    }
                    *byte = orientation.byte(read(session.link, chips)$(.$await)??);
                    next = Some((chip, column + 1));
                }
                let trust = session.before;
                session.close(trust)
            }
        }
    };
}

reads!(blocking ParallelBus: status read_ram);
reads!(asynch AsyncParallelBus: status_async read_ram_async, async await);

//! Cycles to a module's chips.

use super::{Command, Module, StartLine, ready};
use crate::blocking_and_async::blocking_and_async;
use crate::bus::parallel::ParallelBase;
use crate::trust::{Trust, UNKNOWN, needs_sending};
use crate::{Error, Unsupported};

/// No instruction is 0, whereas [`UNKNOWN`] is start line 63.
const UNSENT: u8 = 0;

#[derive(Debug)]
pub(super) struct Link<B> {
    pub(super) bus: B,
    pub(super) module: Module,
    pub(super) polling: bool,
    pub(super) trust: Trust,
    pub(super) awake: bool,
    pub(super) start_line: StartLine,
    /// The last instruction of each kind, as the chips have it.
    sent_display: u8,
    sent_start_line: u8,
    /// The set of chips that have had a cycle since they were last known to be ready.
    pub(super) busy: u8,
    /// The set of all chips.
    pub(super) all: u8,
    /// The set of chips whose columns run against the drawing.
    pub(super) mirrored: u8,
    /// The select levels for each set of chips, or [`UNKNOWN`]. A look-up keeps 8-bit MCUs quick.
    levels: [u8; 16],
}

impl<B> Link<B> {
    #[inline(always)]
    pub(super) const fn new(bus: B, module: Module) -> Self {
        // Written out, so that a constant module folds to a constant table.
        macro_rules! table {
            ($($chips:literal)+) => {
                [$(match module.driver_levels($chips) {
                    Some(levels) => levels,
                    None => UNKNOWN,
                }),+]
            };
        }
        Self {
            bus,
            module,
            polling: true,
            trust: Trust::Unstarted,
            awake: true,
            start_line: StartLine::MIN,
            sent_display: UNSENT,
            sent_start_line: UNSENT,
            busy: 0,
            all: module.all(),
            mirrored: module.driver_mirrored(),
            levels: table!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15),
        }
    }

    #[inline(always)]
    pub(super) fn levels(&self, chips: u8) -> u8 {
        self.levels[usize::from(chips & 15)]
    }

    /// The chip and its column for the bytes at `x`.
    pub(super) const fn locate(&self, x: u8) -> Option<(u8, u8)> {
        let (chip, column) = (x / 64, x % 64);
        if chip >= self.module.chips() {
            return None;
        }
        Some((chip, if self.mirrored >> chip & 1 == 1 { 63 - column } else { column }))
    }

    /// Whether one cycle can reach the set `chips`. A decoder selects only one chip at a time.
    #[inline(always)]
    pub(super) fn can_select(&self, chips: u8) -> bool {
        self.levels(chips) != UNKNOWN
    }
}

/// One call's use of the bus. An error or a dropped future lowers E and deselects the module.
pub(super) struct Session<'a, B: ParallelBase> {
    pub(super) link: &'a mut Link<B>,
    /// The trust when it began.
    pub(super) before: Trust,
}

impl<B: ParallelBase> Session<'_, B> {
    /// Ends in good order, with the driver's record as good as `trust`.
    pub(super) fn close(mut self, trust: Trust) -> Result<(), Error<B::Error>> {
        self.deselect().map_err(Error::Bus)?;
        self.link.trust = trust;
        core::mem::forget(self);
        Ok(())
    }

    #[inline(never)]
    fn deselect(&mut self) -> Result<(), B::Error> {
        if self.link.can_select(0) { self.link.bus.select(self.link.levels(0)) } else { Ok(()) }
    }
}

impl<B: ParallelBase> Drop for Session<'_, B> {
    fn drop(&mut self) {
        // The first error is the one to report, and the next session lowers E again.
        let _ = self.link.bus.lower_enable();
        let _ = self.deselect();
    }
}

/// The lowest chip of a set.
pub(super) const fn lowest_chip(chips: u8) -> u8 {
    chips & chips.wrapping_neg()
}

macro_rules! cycles {
    ($($async:ident $await:ident)?) => {
        /// Takes the bus, assuming nothing of it unless the last session closed.
        pub(in crate::ks0108) $($async)? fn open<B: ParallelBus>(
            link: &mut Link<B>,
        ) -> Result<Session<'_, B>, Error<B::Error>> {
            if link.module.lines() > link.bus.select_lines() {
                return Err(Unsupported::SelectLines.into());
            }
            if link.bus.data_lines() < 8 {
                return Err(Unsupported::DataLines.into());
            }
            let session = Session { before: link.trust.lower(), link };
            let link = &mut *session.link;
            if session.before != Trust::Whole {
                (link.sent_display, link.sent_start_line, link.busy) = (UNSENT, UNSENT, link.all);
                link.bus.lower_enable().map_err(Error::Bus)?;
                link.bus.pause(link.bus.timing().cycle_ns())$(.$await)?;
            }
            if session.before == Trust::Unstarted {
                link.bus.reset()$(.$await)?.map_err(Error::Bus)?;
                // Without a reset pin the module may be on, and showing junk.
                send_command(link, link.all, Command::Display(false))$(.$await)??;
            }
            Ok(session)
        }

        /// Sends the start line and on or off, which come last so that no junk is shown, and closes.
        pub(in crate::ks0108) $($async)? fn finish<B: ParallelBus>(
            session: Session<'_, B>,
        ) -> Result<(), Error<B::Error>> {
            let link = &mut *session.link;
            let start_line = link.module.orientation().start_line(link.start_line, link.module.height());
            if needs_sending(&mut link.sent_start_line, Command::StartLine(start_line).encode()) {
                write(link, link.all, false, link.sent_start_line)$(.$await)??;
            }
            if needs_sending(&mut link.sent_display, Command::Display(link.awake).encode()) {
                write(link, link.all, false, link.sent_display)$(.$await)??;
            }
            session.close(Trust::Whole)
        }

        #[inline(always)]
        pub(in crate::ks0108) $($async)? fn send_command<B: ParallelBus>(
            link: &mut Link<B>,
            chips: u8,
            command: Command,
        ) -> Result<(), Error<B::Error>> {
            write(link, chips, false, command.encode())$(.$await)?
        }

        /// Writes to any set of chips, in one cycle if the wiring allows.
        pub(in crate::ks0108) $($async)? fn write<B: ParallelBus>(
            link: &mut Link<B>,
            mut chips: u8,
            rs: bool,
            byte: u8,
        ) -> Result<(), Error<B::Error>> {
            while chips != 0 {
                let now = if link.can_select(chips) { chips } else { lowest_chip(chips) };
                write_once(link, now, rs, byte)$(.$await)??;
                chips ^= now;
            }
            Ok(())
        }

        /// Writes `count` bytes to each of `chips`, a byte to each in turn so that their busy times
        /// overlap. Chips that follow one another with the same byte share a cycle.
        ///
        /// `fetch` gets a chip, as a set, and 64 times its number plus the round.
        #[inline(never)]
        pub(in crate::ks0108) $($async)? fn write_rounds<B: ParallelBus>(
            link: &mut Link<B>,
            chips: u8,
            rs: bool,
            count: u8,
            mut fetch: impl FnMut(u8, u8) -> u8,
        ) -> Result<(), Error<B::Error>> {
            for mut x in 0..if chips == 0 { 0 } else { count } {
                let (mut chip, mut rest, mut group, mut byte) = (1, chips, 0, 0);
                loop {
                    let (done, mut next) = (rest == 0, byte);
                    if !done {
                        while chip & rest == 0 {
                            (chip, x) = (chip << 1, x.wrapping_add(64));
                        }
                        rest ^= chip;
                        next = fetch(chip, x);
                    }
                    if group != 0 && (done || next != byte || !link.can_select(group | chip)) {
                        write_once(link, group, rs, byte)$(.$await)??;
                        group = 0;
                    }
                    if done {
                        break;
                    }
                    (group, byte) = (group | chip, next);
                }
            }
            Ok(())
        }

        /// As [`write_rounds`] for data to the first two chips, which are all that most modules have.
        /// What it needs fits an 8-bit MCU's registers, which makes it far quicker there.
        #[inline(never)]
        pub(in crate::ks0108) $($async)? fn write_pairs<B: ParallelBus>(
            link: &mut Link<B>,
            left: &[u8],
            right: &[u8],
        ) -> Result<(), Error<B::Error>> {
            for (&left, &right) in left.iter().zip(right) {
                if left == right {
                    write(link, 0b11, true, left)$(.$await)??;
                } else {
                    write_once(link, 0b01, true, left)$(.$await)??;
                    write_once(link, 0b10, true, right)$(.$await)??;
                }
            }
            Ok(())
        }

        /// Writes to a set of chips that the link [can select](Link::can_select).
        #[inline(always)]
        $($async)? fn write_once<B: ParallelBus>(
            link: &mut Link<B>,
            chips: u8,
            rs: bool,
            byte: u8,
        ) -> Result<(), Error<B::Error>> {
            select_when_ready(link, chips)$(.$await)??;
            link.bus.write(rs, byte)$(.$await)?.map_err(Error::Bus)
        }

        /// Reads the output register of the one chip in `chips`.
        pub(in crate::ks0108) $($async)? fn read<B: ParallelBus>(
            link: &mut Link<B>,
            chips: u8,
        ) -> Result<u8, Error<B::Error>> {
            select_when_ready(link, chips)$(.$await)??;
            link.bus.read(true)$(.$await)?.map_err(Error::Bus)
        }
    };
}

blocking_and_async!(cycles: ParallelBus; ready: select_when_ready);

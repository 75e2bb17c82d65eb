//! Cycles to a module's chips, each sent only when its chip is ready.

use super::plan::Cycle;
use super::{Command, Module, StartLine, Status};
use crate::bus::parallel::ParallelBase;
use crate::trust::Trust;
use crate::twice::twice;
use crate::{Error, Unsupported};

#[derive(Debug)]
pub(super) struct Link<B> {
    pub(super) bus: B,
    pub(super) module: Module,
    pub(super) polling: bool,
    pub(super) trust: Trust,
    pub(super) awake: bool,
    pub(super) start_line: StartLine,
    /// `None` while unknown.
    sent_awake: Option<bool>,
    sent_start_line: Option<StartLine>,
    /// The set of chips that have had a cycle since they were last known to be ready.
    busy: u8,
}

impl<B> Link<B> {
    pub(super) const fn new(bus: B, module: Module) -> Self {
        Self {
            bus,
            module,
            polling: true,
            trust: Trust::Unstarted,
            awake: true,
            start_line: StartLine::MIN,
            sent_awake: None,
            sent_start_line: None,
            busy: 0,
        }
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

    fn deselect(&mut self) -> Result<(), B::Error> {
        self.link.module.levels(0).map_or(Ok(()), |idle| self.link.bus.select(idle))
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
const fn first(chips: u8) -> u8 {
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
            let session = Session { before: link.trust.lower(), link };
            let link = &mut *session.link;
            if session.before != Trust::Whole {
                (link.sent_awake, link.sent_start_line, link.busy) = (None, None, link.module.all());
                link.bus.lower_enable().map_err(Error::Bus)?;
                link.bus.pause(link.bus.timing().cycle_ns())$(.$await)?;
            }
            if session.before == Trust::Unstarted {
                link.bus.reset()$(.$await)?.map_err(Error::Bus)?;
                // Without a reset pin the module may be on, and showing junk.
                instruct(link, link.module.all(), Command::Display(false).encode())$(.$await)??;
            }
            Ok(session)
        }

        /// Sends the start line and on or off, which come last so that no junk is shown, and closes.
        pub(in crate::ks0108) $($async)? fn finish<B: ParallelBus>(
            session: Session<'_, B>,
        ) -> Result<(), Error<B::Error>> {
            let link = &mut *session.link;
            if link.sent_start_line.replace(link.start_line) != Some(link.start_line) {
                instruct(link, link.module.all(), Command::StartLine(link.start_line).encode())$(.$await)??;
            }
            if link.sent_awake.replace(link.awake) != Some(link.awake) {
                instruct(link, link.module.all(), Command::Display(link.awake).encode())$(.$await)??;
            }
            session.close(Trust::Whole)
        }

        #[inline(always)]
        pub(in crate::ks0108) $($async)? fn instruct<B: ParallelBus>(
            link: &mut Link<B>,
            chips: u8,
            byte: u8,
        ) -> Result<(), Error<B::Error>> {
            write(link, Cycle { chips, rs: false, byte })$(.$await)?
        }

        /// Writes to a set of chips: at once, unless a decoder can select only one at a time.
        pub(in crate::ks0108) $($async)? fn write<B: ParallelBus>(
            link: &mut Link<B>,
            Cycle { mut chips, rs, byte }: Cycle,
        ) -> Result<(), Error<B::Error>> {
            while chips != 0 {
                let now = if link.module.broadcasts() { chips } else { first(chips) };
                let levels = claim(link, now)$(.$await)??;
                link.bus.write(levels, rs, byte)$(.$await)?.map_err(Error::Bus)?;
                chips ^= now;
            }
            Ok(())
        }

        /// Reads the output register of the one chip in `chips`.
        pub(in crate::ks0108) $($async)? fn read<B: ParallelBus>(
            link: &mut Link<B>,
            chips: u8,
        ) -> Result<u8, Error<B::Error>> {
            let levels = claim(link, chips)$(.$await)??;
            link.bus.read(levels, true)$(.$await)?.map_err(Error::Bus)
        }

        /// Waits until `chips` are ready, counts them as busy again, and gives their select levels.
        #[inline(always)]
        $($async)? fn claim<B: ParallelBus>(link: &mut Link<B>, chips: u8) -> Result<u8, Error<B::Error>> {
            let levels = link.module.pattern(chips);
            let mut waiting = link.busy & chips;
            if B::READS && link.polling {
                // Reading two chips at once would make them fight.
                while waiting != 0 {
                    let chip = first(waiting);
                    let levels = if chip == chips { levels } else { link.module.pattern(chip) };
                    poll(&mut link.bus, levels)$(.$await)??;
                    waiting ^= chip;
                }
            } else if waiting != 0 {
                // One wait serves every chip written since the last.
                link.bus.pause(link.bus.timing().busy_ns)$(.$await)?;
                link.busy = 0;
            }
            link.busy |= chips;
            Ok(levels)
        }

        #[inline(always)]
        $($async)? fn poll<B: ParallelBus>(bus: &mut B, levels: u8) -> Result<(), Error<B::Error>> {
            const NOT_READY: u8 = Status::new(true, true, true).encode();
            let mut left_ns = bus.timing().timeout_ns;
            loop {
                let status = bus.read(levels, false)$(.$await)?.map_err(Error::Bus)?;
                if status & NOT_READY == 0 {
                    return Ok(());
                }
                left_ns = match left_ns.checked_sub(bus.timing().cycle_ns()) {
                    Some(left_ns) => left_ns,
                    None if Status::decode(status).is_some() => return Err(Error::Timeout),
                    None => return Err(Error::NoAnswer),
                };
            }
        }
    };
}

twice!(cycles: ParallelBus);

//! Waiting until chips can take a cycle, by polling BUSY or by the clock.

use super::Status;
use super::link::{Link, lowest_chip};
use crate::Error;
use crate::blocking_and_async::blocking_and_async;
use crate::bus::ParallelTiming;
use crate::trust::Trust;

/// At 1 µs each, they cover the busy time of a module with the usual clock.
const QUICK_POLLS: u8 = 12;

/// Neither BUSY nor RESET.
const fn is_ready(status: u8) -> bool {
    status & const { Status::new(true, true, true).encode() } == 0
}

macro_rules! waits {
    ($($async:ident $await:ident)?) => {
        /// Returns with `chips` selected and ready, and counts them as busy again.
        #[inline(always)]
        pub(in crate::ks0108) $($async)? fn select_when_ready<B: ParallelBus>(
            link: &mut Link<B>,
            chips: u8,
        ) -> Result<(), Error<B::Error>> {
            if B::READS && link.polling {
                // Each is asked by itself, since two would fight over the bus.
                let mut waiting = chips;
                loop {
                    let chip = lowest_chip(waiting);
                    link.bus.select(link.levels(chip)).map_err(Error::Bus)?;
                    // On a slow MCU, a chip is usually ready at the first look.
                    if !is_ready(link.bus.read(false)$(.$await)?.map_err(Error::Bus)?) {
                        poll_quickly(link)$(.$await)??;
                    }
                    if chip == chips {
                        return Ok(());
                    }
                    waiting ^= chip;
                    if waiting == 0 {
                        break;
                    }
                }
            } else if link.busy & chips == 0 {
                link.busy |= chips;
            } else {
                // One wait serves every chip written since the last.
                link.bus.pause(link.bus.timing().busy_ns)$(.$await)?;
                link.busy = chips;
            }
            link.bus.select(link.levels(chips)).map_err(Error::Bus)
        }

        /// Waits until the selected chip is ready, at first without a pause.
        #[inline(never)]
        $($async)? fn poll_quickly<B: ParallelBus>(link: &mut Link<B>) -> Result<(), Error<B::Error>> {
            for _ in 1..QUICK_POLLS {
                if is_ready(link.bus.read(false)$(.$await)?.map_err(Error::Bus)?) {
                    return Ok(());
                }
            }
            poll_slowly(link)$(.$await)?
        }

        /// Time is counted from the delays asked for, and a coarse timer makes each of them a whole
        /// tick. So the polls thin out, and 10 ms takes under 30 of them.
        #[cold]
        #[inline(never)]
        $($async)? fn poll_slowly<B: ParallelBus>(link: &mut Link<B>) -> Result<(), Error<B::Error>> {
            let mut waited_ns = link.bus.timing().cycle_ns().saturating_mul(QUICK_POLLS.into());
            loop {
                // Up to the slowest module's busy time, a pause wastes no more than a quarter.
                let slowest_ns = ParallelTiming::KS0108_ANY_CLOCK.busy_ns;
                let pause_ns = if waited_ns < slowest_ns { waited_ns / 4 } else { waited_ns.saturating_add(waited_ns) };
                let left_ns = link.bus.timing().timeout_ns.saturating_sub(waited_ns);
                link.bus.pause(pause_ns.min(left_ns))$(.$await)?;
                let status = link.bus.read(false)$(.$await)?.map_err(Error::Bus)?;
                if is_ready(status) {
                    return Ok(());
                }
                if left_ns <= pause_ns {
                    // It may have lost its power, and then holds junk and needs a reset.
                    link.trust = Trust::Unstarted;
                    return Err(if Status::decode(status).is_some() { Error::Timeout } else { Error::NoAnswer });
                }
                waited_ns = (waited_ns + pause_ns).saturating_add(link.bus.timing().cycle_ns());
            }
        }
    };
}

blocking_and_async!(waits: ParallelBus);

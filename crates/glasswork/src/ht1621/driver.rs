//! The driver.

use super::plan::{State, end_commands, push_command};
use super::{
    Address, Bias, Chip, ClockSource, Command, Commons, HasClockPins, HasRead, HasTimer, Id, Spec,
    TimeBase, Tone,
};
use crate::bus::serial::Frame;
use crate::bus::{AsyncRamBus, AsyncSerialBus, RamBus, SerialBus, SerialTiming};
use crate::panel::Panel;
use crate::trust::Trust;
use crate::{Error, Ram, Unsupported};

/// What the /IRQ pin does. The timer and the watchdog share one counter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Irq {
    /// It floats.
    #[default]
    Off,
    /// It carries the time base.
    Timer(TimeBase),
    /// It goes low, and stays low, unless `clear_watchdog` comes in time.
    Watchdog(TimeBase),
}

/// A driver for one chip of the HT1621 family.
///
/// Drawing and the `set_` methods change only the driver; [`flush`](Self::flush) sends the
/// difference. [`sleep`](Self::sleep) stops the oscillator, and with it the buzzer and the timer.
///
/// ```
/// use glasswork::ht1621::{Aip1621a, Driver, Tone};
///
/// # fn run<B: glasswork::bus::SerialBus>(bus: B) -> Result<(), glasswork::Error<B::Error>> {
/// let mut display = Driver::new(bus, Aip1621a);
/// display.ram_mut().set_nibble(5, 0b0001);
/// display.init()?;
/// display.set_tone(Some(Tone::Khz2));
/// display.flush()?;
/// # Ok(()) }
/// ```
///
/// The AiP1621A has no timer:
///
/// ```compile_fail,E0599
/// # use glasswork::ht1621::{Aip1621a, Driver, Irq};
/// # fn run(bus: impl glasswork::bus::SerialBus) {
/// Driver::new(bus, Aip1621a).set_irq(Irq::Off);
/// # }
/// ```
#[derive(Debug)]
// For the same reason as `State`; the layout is no promise.
#[repr(C)]
pub struct Driver<B, C> {
    bus: B,
    trust: Trust,
    state: State<C>,
}

impl<B, C: Chip> Driver<B, C> {
    /// A blank, silent display at 1/3 bias with four commons. Nothing is sent yet.
    #[inline(always)]
    pub const fn new(bus: B, chip: C) -> Self {
        Self { bus, state: State::new(chip), trust: Trust::Unstarted }
    }

    /// Takes the bias and the number of commons that `panel` states, from the next flush.
    #[inline(always)]
    pub fn configure(&mut self, panel: &Panel<'_>) -> Result<(), Unsupported> {
        let settings = panel.settings();
        settings.check_family(settings.ht1621().is_some())?;
        if let Ok(Command::BiasCom { bias, commons }) = self.state.drive() {
            self.set_bias(settings.bias().unwrap_or(bias), settings.commons().unwrap_or(commons));
        }
        Ok(())
    }

    /// Sets the bias and the number of commons from the next flush.
    pub const fn set_bias(&mut self, bias: Bias, commons: Commons) {
        self.state.set_drive(bias, commons);
    }

    /// Sounds the buzzer from the next flush, or silences it.
    pub const fn set_tone(&mut self, tone: Option<Tone>) {
        self.state.set_tone(tone);
    }

    /// Blanks the glass from the next flush, or shows it again. The buzzer and the timer go on.
    pub const fn set_lcd_on(&mut self, on: bool) {
        self.state.lcd_on = on;
    }
}

impl<B, C: HasClockPins> Driver<B, C> {
    /// Chooses the system clock from the next flush. An external one keeps running in sleep.
    pub fn set_clock_source(&mut self, source: ClockSource) -> Result<(), Unsupported> {
        if source != ClockSource::Rc256k {
            require(self.spec().has_clock_pins, Unsupported::ClockSource)?;
        }
        self.state.set_clock(source);
        Ok(())
    }
}

impl<B, C: HasTimer> Driver<B, C> {
    /// Starts the timer or the watchdog from the next flush, or stops both.
    ///
    /// A change and `init` restart the count. A refresh restarts the watchdog's, and leaves the timer
    /// running.
    pub fn set_irq(&mut self, irq: Irq) -> Result<(), Unsupported> {
        if irq != Irq::Off {
            require(self.spec().has_timer, Unsupported::Timer)?;
        }
        self.state.set_irq(irq);
        Ok(())
    }
}

fn require(present: bool, what: Unsupported) -> Result<(), Unsupported> {
    if present { Ok(()) } else { Err(what) }
}

crate::segment::common_methods!(SerialBus, AsyncSerialBus);

fn header(id: Id, address: u8) -> Frame {
    let mut frame = Frame::new();
    super::burst::push_header(&mut frame, id, address);
    frame
}

macro_rules! timer_and_reads {
    ($bus:ident $ram_bus:ident: $flush:ident $command:ident $clear_watchdog:ident $clear_timer:ident
        $read_ram:ident $modify:ident $(, $async:ident $await:ident)?) => {
        impl<B: $bus, C: HasTimer> Driver<B, C> {
            /// Restarts the watchdog's count at once, and lets go of /IRQ.
            pub $($async)? fn $clear_watchdog(&mut self) -> Result<(), Error<B::Error>> {
                self.$command(Command::ClrWdt)$(.$await)?
            }

            /// Restarts the time base at once.
            pub $($async)? fn $clear_timer(&mut self) -> Result<(), Error<B::Error>> {
                self.$command(Command::ClrTimer)$(.$await)?
            }

            $($async)? fn $command(&mut self, command: Command) -> Result<(), Error<B::Error>> {
                require(self.spec().has_timer, Unsupported::Timer)?;
                let mut frame = Frame::new();
                push_command(&mut frame, command.encode());
                end_commands(&mut frame, B::WHOLE_BYTES);
                let before = self.trust.lower();
                self.bus.write(&frame, &SerialTiming::HT1621)$(.$await)?.map_err(Error::Bus)?;
                self.trust = before;
                Ok(())
            }
        }

        impl<B: $ram_bus, C: HasRead> Driver<B, C> {
            /// Reads what the chip holds. The picture is left alone, so the two can be compared.
            pub $($async)? fn $read_ram(&mut self) -> Result<Ram, Error<B::Error>> {
                require(self.spec().has_read, Unsupported::Read)?;
                let (mut ram, mut address) = (Ram::CLEAR, 0);
                let store = |nibble| {
                    ram.set_nibble(address, nibble);
                    address += 1;
                    None
                };
                let (frame, before) = (header(Id::Read, 0), self.trust.lower());
                self.bus.exchange(&frame, 32, store, &SerialTiming::HT1621)$(.$await)?.map_err(Error::Bus)?;
                self.trust = before;
                Ok(ram)
            }

            /// Flushes, then reads and rewrites `count` addresses from `first` on in one frame.
            ///
            /// `change` gets each address and the chip's nibble. What it returns goes into the chip and
            /// into the picture. In sleep, when changes wait for the wake, it gets the picture's nibble.
            pub $($async)? fn $modify(
                &mut self,
                first: Address,
                count: u8,
                mut change: impl FnMut(Address, u8) -> u8,
            ) -> Result<(), Error<B::Error>> {
                require(self.spec().has_read, Unsupported::Read)?;
                if count > 32 - first.get() {
                    return Err(Unsupported::Address.into());
                }
                if !self.state.awake {
                    let ram = self.ram_mut();
                    for address in first.get()..first.get() + count {
                        ram.set_nibble(address, change(Address::saturating(address), ram.nibble(address)));
                    }
                    return Ok(());
                }
                self.$flush()$(.$await)??;
                self.trust.lower();
                let (shadow, mut address) = (&mut self.state.shadow, first.get());
                let rewrite = |old| {
                    let new = change(Address::saturating(address), old);
                    shadow.ram.set_nibble(address, new);
                    shadow.sent.set_nibble(address, new);
                    address += 1;
                    Some(new)
                };
                let frame = header(Id::Write, first.get());
                self.bus.exchange(&frame, count, rewrite, &SerialTiming::HT1621)$(.$await)?.map_err(Error::Bus)?;
                self.trust = Trust::Whole;
                Ok(())
            }
        }
    };
}

timer_and_reads!(SerialBus RamBus: flush command clear_watchdog clear_timer read_ram modify);
timer_and_reads!(
    AsyncSerialBus AsyncRamBus: flush_async command_async clear_watchdog_async clear_timer_async
    read_ram_async modify_async, async await
);

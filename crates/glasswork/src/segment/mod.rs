//! What the segment drivers have in common: a planner without I/O, and the loop that sends
//! its frames.

mod link;
mod shadow;

pub(crate) use link::{I2cFormat, TwoWireFormat};
pub(crate) use shadow::Shadow;

use crate::Error;
use crate::blocking_and_async::blocking_and_async;
use crate::bus::serial::Frame;
use crate::trust::Trust;

/// Holds the state wanted and the state sent, and closes the gap a frame at a time.
pub(crate) trait Planner {
    /// What the bus must know of the family's frames. Its type says which kind of bus that is.
    type Format: 'static;
    const FORMAT: &'static Self::Format;

    /// Takes the chip's state as unknown. With `blank`, the display goes off before anything else.
    fn forget(&mut self, blank: bool);

    /// Fills the empty `frame` and counts it as sent, or leaves it empty if nothing is due.
    fn plan(&mut self, frame: &mut Frame, whole_bytes: bool);
}

macro_rules! send_loop {
    ($($async:ident $await:ident)?) => {
        pub(crate) $($async)? fn flush<B: Link<P::Format>, P: Planner>(
            bus: &mut B,
            planner: &mut P,
            trust: &mut Trust,
        ) -> Result<(), Error<B::Error>> {
            let before = trust.lower();
            if before == Trust::Unstarted {
                bus.wait_for_reset(P::FORMAT)$(.$await)?;
            }
            if before != Trust::Whole {
                planner.forget(before == Trust::Unstarted);
            }
            loop {
                let mut frame = Frame::new();
                planner.plan(&mut frame, B::PADS);
                if frame.is_empty() {
                    *trust = Trust::Whole;
                    return Ok(());
                }
                bus.send(&frame, P::FORMAT)$(.$await)??;
            }
        }
    };
}

blocking_and_async!(send_loop; link: Link);

/// The methods that every segment `Driver<B, C>` has, on the buses named. It needs the fields `bus`,
/// `trust` and `state`, a [`Planner`] with `shadow` and `awake`.
macro_rules! common_methods {
    ($blocking:ident, $asynch:ident) => {
        impl<B, C: Chip> Driver<B, C> {
            /// The picture, as drawn so far.
            pub const fn ram(&self) -> &crate::Ram {
                &self.state.shadow.ram
            }

            /// The picture, to draw on. The next flush finds what changed.
            pub const fn ram_mut(&mut self) -> &mut crate::Ram {
                &mut self.state.shadow.ram
            }

            /// The chip's constants.
            pub fn spec(&self) -> &Spec {
                self.state.chip.spec()
            }

            /// Gives the bus back. The display stays as it is.
            pub fn release(self) -> B {
                self.bus
            }
        }

        crate::segment::common_methods!(blocking $blocking: init flush refresh sleep wake);
        crate::segment::common_methods!(
            asynch $asynch: init_async flush_async refresh_async sleep_async wake_async, async await
        );
    };
    ($io:ident $bus:ident: $init:ident $flush:ident $refresh:ident $sleep:ident $wake:ident
        $(, $async:ident $await:ident)?) => {
        impl<B: crate::bus::$bus, C: Chip> Driver<B, C> {
            /// Starts the chip from any state: turns the display off, sends the settings and the
            /// picture drawn so far, and turns it on. The first flush does this by itself.
            pub $($async)? fn $init(&mut self) -> Result<(), crate::Error<B::Error>> {
                (self.trust, self.state.awake) = (crate::trust::Trust::Unstarted, true);
                self.$flush()$(.$await)?
            }

            /// Sends what changed in the picture and the settings, in the fewest clocks.
            ///
            /// After an error or a dropped future it sends everything.
            pub $($async)? fn $flush(&mut self) -> Result<(), crate::Error<B::Error>> {
                crate::segment::$io::flush(&mut self.bus, &mut self.state, &mut self.trust)$(.$await)?
            }

            /// Sends everything again without blanking, which repairs a chip upset by noise.
            pub $($async)? fn $refresh(&mut self) -> Result<(), crate::Error<B::Error>> {
                self.trust.lower();
                self.$flush()$(.$await)?
            }

            /// Turns the display off, and the oscillator if the chip allows it. The picture and the
            /// settings are kept, and drawing may go on.
            pub $($async)? fn $sleep(&mut self) -> Result<(), crate::Error<B::Error>> {
                self.state.awake = false;
                self.$flush()$(.$await)?
            }

            /// Ends a sleep, showing the picture as it is now.
            pub $($async)? fn $wake(&mut self) -> Result<(), crate::Error<B::Error>> {
                self.state.awake = true;
                self.$flush()$(.$await)?
            }
        }
    };
}

pub(crate) use common_methods;

/// The constructor and settings of an LED driver whose panels state only a brightness. `$family` names
/// its chip in a panel's settings.
macro_rules! led_methods {
    ($family:ident) => {
        impl<B, C: Chip> Driver<B, C> {
            /// A blank picture at full brightness. Nothing is sent yet.
            pub const fn new(bus: B, chip: C) -> Self {
                Self { bus, state: State::new(chip), trust: Trust::Unstarted }
            }

            /// The brightness, which sleep and drawing leave alone.
            pub const fn brightness(&self) -> Brightness {
                self.state.brightness
            }

            /// Sets the brightness from the next flush.
            pub const fn set_brightness(&mut self, brightness: Brightness) {
                self.state.brightness = brightness;
            }

            /// Takes the brightness that `panel` states, from the next flush.
            #[inline(always)]
            pub fn configure(
                &mut self,
                panel: &crate::panel::Panel<'_>,
            ) -> Result<(), crate::Unsupported> {
                let settings = panel.settings();
                settings.check_family(settings.$family().is_some())?;
                self.set_brightness(settings.brightness().unwrap_or(self.state.brightness));
                Ok(())
            }
        }
    };
}

pub(crate) use led_methods;

/// Defines a family's `Chip` trait, for its `Spec` and for a type per chip with the traits listed.
macro_rules! chips {
    ($($name:ident = $spec:ident $(: $($feature:ident),+)?;)+) => {
        /// A chip of the family: a type such as those below, so that what it lacks does not compile,
        /// or a [`Spec`] chosen at run time, so that what it lacks is an error value.
        pub trait Chip: crate::sealed::Sealed {
            /// Its constants.
            fn spec(&self) -> &Spec;
        }

        impl crate::sealed::Sealed for Spec {}

        impl Chip for Spec {
            fn spec(&self) -> &Spec {
                self
            }
        }

        $(
            #[doc = concat!("[`Spec::", stringify!($spec), "`] as a type.")]
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
            #[cfg_attr(feature = "defmt", derive(defmt::Format))]
            pub struct $name;

            impl crate::sealed::Sealed for $name {}

            impl Chip for $name {
                #[inline(always)]
                fn spec(&self) -> &Spec {
                    &Spec::$spec
                }
            }

            $($(impl $feature for $name {})+)?
        )+
    };
}

pub(crate) use chips;

//! Just enough of a HAL for the examples: pins, a whole-byte port and a delay.
//!
//! Any embedded-hal 1.0 HAL can take its place. The names in brackets are an Arduino Uno's.

#![no_std]

use core::convert::Infallible;

use avr_device::asm::{delay_cycles, nop};
use avr_device::atmega328p::{PORTB, PORTC, PORTD};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};
use glasswork::bus::{
    BitBang, DataLine, Parallel, Port, ReadLine, ReadPort, Serial, TwoWire, WriteOnly,
};

macro_rules! pin {
    ($(#[$doc:meta])* $name:ident: $port:ident $level:ident $direction:ident $bit:ident, $rest:literal) => {
        $(#[$doc])*
        pub struct $name<'a>(&'a $port);

        impl<'a> $name<'a> {
            /// Makes the pin an output. Its level is set first, so that the chip sees no glitch.
            #[inline(always)]
            pub fn new(port: &'a $port) -> Self {
                if $rest {
                    port.$level().modify(|_, w| w.$bit().set_bit());
                }
                port.$direction().modify(|_, w| w.$bit().set_bit());
                Self(port)
            }
        }

        impl ErrorType for $name<'_> {
            type Error = Infallible;
        }

        impl OutputPin for $name<'_> {
            #[inline(always)]
            fn set_low(&mut self) -> Result<(), Infallible> {
                self.0.$level().modify(|_, w| w.$bit().clear_bit());
                Ok(())
            }

            #[inline(always)]
            fn set_high(&mut self) -> Result<(), Infallible> {
                self.0.$level().modify(|_, w| w.$bit().set_bit());
                Ok(())
            }
        }
    };
}

pin!(#[doc = "STB or /CS on PB0 (D8)."] Select: PORTB portb ddrb pb0, true);
pin!(#[doc = "CLK or /WR on PB1 (D9)."] Clock: PORTB portb ddrb pb1, true);
pin!(#[doc = "DIO or DATA on PB2 (D10)."] Data: PORTB portb ddrb pb2, true);
pin!(#[doc = "RS on PC0 (A0)."] Rs: PORTC portc ddrc pc0, false);
pin!(#[doc = "R/W on PC1 (A1)."] Rw: PORTC portc ddrc pc1, false);
pin!(#[doc = "E on PC2 (A2)."] Enable: PORTC portc ddrc pc2, false);
pin!(#[doc = "CS1 on PC3 (A3)."] Cs1: PORTC portc ddrc pc3, false);
pin!(#[doc = "CS2 on PC4 (A4)."] Cs2: PORTC portc ddrc pc4, false);
pin!(#[doc = "Reset on PC5 (A5)."] Reset: PORTC portc ddrc pc5, false);

impl DataLine for Data<'_> {
    type Error = Infallible;

    #[inline(always)]
    fn drive(&mut self, high: bool) -> Result<(), Infallible> {
        self.set_state(high.into())?;
        self.0.ddrb().modify(|_, w| w.pb2().set_bit());
        Ok(())
    }
}

impl ReadLine for Data<'_> {
    fn release(&mut self) -> Result<(), Infallible> {
        self.0.ddrb().modify(|_, w| w.pb2().clear_bit());
        // On an input this turns the pull-up on.
        self.set_high()
    }

    fn sample(&mut self) -> Result<bool, Infallible> {
        Ok(self.0.pinb().read().pb2().bit())
    }
}

/// DB0 to DB7 on PD0 to PD7 (D0 to D7).
pub struct BytePort<'a>(&'a PORTD);

/// avr-device makes whole-register writes unsafe. The compiler joins these eight into one.
macro_rules! write_byte {
    ($register:expr, $byte:expr) => {
        $register.write(|w| {
            let bit = |n: u8| $byte >> n & 1 == 1;
            w.pd0().bit(bit(0)).pd1().bit(bit(1)).pd2().bit(bit(2)).pd3().bit(bit(3));
            w.pd4().bit(bit(4)).pd5().bit(bit(5)).pd6().bit(bit(6)).pd7().bit(bit(7))
        })
    };
}

impl Port for BytePort<'_> {
    type Error = Infallible;

    #[inline(always)]
    fn write(&mut self, levels: u8) -> Result<(), Infallible> {
        write_byte!(self.0.portd(), levels);
        write_byte!(self.0.ddrd(), 0xFF_u8);
        Ok(())
    }
}

impl ReadPort for BytePort<'_> {
    #[inline(always)]
    fn release(&mut self) -> Result<(), Infallible> {
        write_byte!(self.0.ddrd(), 0_u8);
        Ok(())
    }

    #[inline(always)]
    fn read(&mut self) -> Result<u8, Infallible> {
        Ok(self.0.pind().read().bits())
    }
}

/// Counts cycles of the 16 MHz clock. A constant delay costs no arithmetic at run time.
pub struct Delay;

impl DelayNs for Delay {
    #[inline(always)]
    fn delay_ns(&mut self, ns: u32) {
        // A little over ns / 62.5, without a division. Entering the loop takes four cycles more.
        let cycles = ((ns >> 6) + (ns >> 11)).saturating_sub(2);
        match ns {
            ..=250 => {
                nop();
                nop();
                nop();
                nop();
            }
            2000..=10_000 => short_delay(cycles as u8),
            _ => delay_cycles(cycles),
        }
    }
}

/// A call is smaller than the loop, and its own time matters little from 2 µs on.
#[inline(never)]
fn short_delay(cycles: u8) {
    delay_cycles(cycles.into());
}

/// The three-wire bus, able to read keys.
#[inline(always)]
pub fn serial(port: &PORTB) -> Serial<Select<'_>, BitBang<Clock<'_>, Data<'_>, Delay>> {
    Serial::new(Select::new(port), BitBang::new(Clock::new(port), Data::new(port), Delay))
}

/// The three-wire bus, for chips that never answer.
#[inline(always)]
pub fn serial_out(
    port: &PORTB,
) -> Serial<Select<'_>, BitBang<Clock<'_>, WriteOnly<Data<'_>>, Delay>> {
    let (select, clock, data) = (Select::new(port), Clock::new(port), Data::new(port));
    Serial::new(select, BitBang::new(clock, WriteOnly(data), Delay))
}

/// The two-wire bus, which hears the acknowledge and can read keys.
#[inline(always)]
pub fn two_wire(port: &PORTB) -> TwoWire<Clock<'_>, Data<'_>, Delay> {
    TwoWire::new(Clock::new(port), Data::new(port), Delay)
}

/// The two-wire bus, for a TM1640, which never answers.
#[inline(always)]
pub fn two_wire_out(port: &PORTB) -> TwoWire<Clock<'_>, WriteOnly<Data<'_>>, Delay> {
    TwoWire::new(Clock::new(port), WriteOnly(Data::new(port)), Delay)
}

/// The parallel bus, to which [`Rw`] and [`Reset`] can be added.
#[inline(always)]
pub fn parallel<'a>(
    control: &'a PORTC,
    data: &'a PORTD,
) -> Parallel<Rs<'a>, Enable<'a>, (Cs1<'a>, Cs2<'a>), BytePort<'a>, Delay> {
    let selects = (Cs1::new(control), Cs2::new(control));
    Parallel::new(Rs::new(control), Enable::new(control), selects, BytePort(data), Delay)
}

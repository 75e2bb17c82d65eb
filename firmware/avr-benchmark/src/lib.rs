//! What the benchmark's programs share.

#![no_std]

use avr_device::atmega328p::CPU;
use glasswork::ks0108::Page;

const NUMERALS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];

/// A number that the compiler cannot know. The simulator puts 1234 there.
#[inline(always)]
pub fn number(cpu: &CPU) -> u16 {
    u16::from_le_bytes([cpu.gpior1().read().bits(), cpu.gpior2().read().bits()])
}

/// The decimal digits of `number`, lowest first. An AVR has no divider, and subtracting is smaller.
#[inline(always)]
pub fn digits(mut number: u16) -> impl Iterator<Item = u8> {
    core::iter::repeat_with(move || {
        let mut rest = core::mem::take(&mut number);
        while rest >= 10 {
            (rest, number) = (rest - 10, number + 1);
            // Stops the compiler from turning the loop back into a division.
            avr_device::asm::nop();
        }
        rest as u8
    })
}

/// Strokes a to g of a digit, from bit 0.
#[inline(always)]
pub fn numeral(digit: u8) -> u8 {
    NUMERALS.get(usize::from(digit)).copied().unwrap_or(0)
}

/// The bytes of a KS0108 frame in which no two chips have the same byte, and none is blank.
#[inline(always)]
pub fn pattern(x: u8, page: Page) -> u8 {
    (x ^ page.get()) | 0x80
}

/// Has the simulator report the time and the clock pulses that `work` takes.
#[inline(always)]
pub fn measure<T>(cpu: &CPU, work: impl FnOnce() -> T) {
    cpu.gpior0().write(|w| w.set(1));
    // The fence keeps the work's stores between the marks.
    avr_device::asm::nop();
    work();
    avr_device::asm::nop();
    cpu.gpior0().write(|w| w.set(0));
}

/// Ends the program.
#[inline(always)]
pub fn halt() -> ! {
    loop {
        avr_device::asm::sleep();
    }
}

/// Defines `main`, with the peripherals in `$p`.
#[macro_export]
macro_rules! program {
    (|$p:ident| $body:block) => {
        use panic_halt as _;

        #[avr_device::entry]
        fn main() -> ! {
            if let Some($p) = avr_device::atmega328p::Peripherals::take() $body
            $crate::halt()
        }
    };
}

/// Times a segment driver: start-up, a frame in which each of `$bytes` changes, one byte, and none.
#[macro_export]
macro_rules! time_segments {
    ($p:ident, $display:expr, $bytes:expr) => {
        let mut display = $display;
        let byte = $crate::number(&$p.CPU) as u8;
        $crate::measure(&$p.CPU, || display.init());
        $crate::measure(&$p.CPU, || {
            $bytes
                .into_iter()
                .for_each(|address: usize| display.ram_mut().bytes_mut()[address] = byte);
            display.flush()
        });
        $crate::measure(&$p.CPU, || {
            display.ram_mut().bytes_mut()[2] = !byte;
            display.flush()
        });
        $crate::measure(&$p.CPU, || display.flush());
    };
}

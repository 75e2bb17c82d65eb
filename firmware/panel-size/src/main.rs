//! One use of a panel, chosen by `--cfg case="NAME"`, on values that the compiler cannot foresee.

#![no_std]
#![no_main]
#![allow(unused)]

use core::hint::black_box;

use glasswork::Ram;
use glasswork::panel::{Icon, Panel, Wire};
use glasswork::panels::{CB_RADIO, LED_AND_KEY, PDC_6X1, X96_MAX};
use glasswork::text::{Number, Scroll, Time};

const LED: Icon = LED_AND_KEY.icon("led1").unwrap();
const TURNED: Panel = LED_AND_KEY.upside_down();
const WIDE: Panel = Panel::new(
    &const {
        let (mut wires, mut n) = ([Wire::DIGIT_14; 64], 0);
        while n < 64 {
            if n % 16 != 0 {
                wires[n as usize] = Wire::byte(n / 8, n % 8);
            }
            n += 1;
        }
        wires
    },
);

macro_rules! cases {
    ($ram:ident, $value:ident; $($name:literal => $draw:expr,)*) => {
        fn run($ram: &mut Ram, $value: i32) {
            $(#[cfg(case = $name)] let _ = $draw;)*
        }
    };
}

cases! {
    ram, value;
    "nothing" => (),
    "integer" => LED_AND_KEY.show(ram, value),
    "integer-pdc-6x1" => PDC_6X1.show(ram, value),
    "integer-x96-max" => X96_MAX.show(ram, value),
    "integer-cb-radio" => CB_RADIO.show(ram, value),
    "integer-upside-down" => TURNED.show(ram, value),
    "icon" => LED.set(ram, value > 0),
    "fixed" => LED_AND_KEY.show(ram, Number::fixed(value, 2)),
    "fixed-twice" => LED_AND_KEY.show(ram, Number::fixed(value, 2)).and(LED_AND_KEY.show(ram, Number::fixed(value >> 3, 1))),
    "fixed-padded" => LED_AND_KEY.show(ram, Number::fixed(value, 2).zero_padded(5)),
    "fixed-upside-down" => TURNED.show(ram, Number::fixed(value, 2)),
    "float" => LED_AND_KEY.show(ram, Number::from_f32(f32::from_bits(value as u32), 2)),
    "time" => X96_MAX.show(ram, Time::new(value as u8, (value >> 8) as u8)),
    "text" => LED_AND_KEY.show(ram, black_box("Err")),
    "text-14" => WIDE.show(ram, black_box("Err")),
    "scroll" => LED_AND_KEY.show(ram, Scroll::new(black_box("Err")).at(value as u32)),
    "mixed" => X96_MAX.show(ram, value).and(X96_MAX.show(ram, black_box("Err"))).and(X96_MAX.show(ram, black_box("on")))
        .and(X96_MAX.show(ram, Number::hex(value))).and(X96_MAX.show(ram, Time::new(value as u8, 0))),
    "format" => LED_AND_KEY.show(ram, format_args!("{value}°C")),
    "read" => LED_AND_KEY.read(ram).number().and_then(|number| number.to_fixed()).map(black_box),
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut ram = Ram::CLEAR;
    loop {
        run(black_box(&mut ram), black_box(0));
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    // A symbol for `measure` to look for. It is linked only if something can panic.
    #[inline(never)]
    fn can_panic() -> ! {
        loop {
            black_box(());
        }
    }
    can_panic()
}

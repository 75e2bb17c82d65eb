//! The README's example: starts an AiP1621A and shows a number with a point.

#![no_std]
#![no_main]

use glasswork::ht1621::{Aip1621a, Driver};
use glasswork::panels::PDC_6X1;
use glasswork::text::Number;

benchmark::program!(|p| {
    let tenths = benchmark::number(&p.CPU) as i16;
    let mut lcd = Driver::new(board::serial_out(&p.PORTB), Aip1621a);
    lcd.configure(&PDC_6X1).expect("the panel is for this family");
    PDC_6X1.show(lcd.ram_mut(), Number::fixed(tenths, 1)).expect("six digits hold any i16");
    lcd.flush().expect("these pins cannot fail");
});

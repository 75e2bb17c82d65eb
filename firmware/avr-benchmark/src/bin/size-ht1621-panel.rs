//! Starts an HT1621 and shows a number on a built-in panel.

#![no_std]
#![no_main]

use glasswork::ht1621::{Driver, Ht1621};
use glasswork::panels::PDC_6X1;

benchmark::program!(|p| {
    let mut display = Driver::new(board::serial_out(&p.PORTB), Ht1621);
    let _ = display.configure(&PDC_6X1);
    let _ = PDC_6X1.show(display.ram_mut(), benchmark::number(&p.CPU));
    let _ = display.init();
});

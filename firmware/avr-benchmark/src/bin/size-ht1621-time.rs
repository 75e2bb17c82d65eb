//! Starts an HT1621 and shows a time.

#![no_std]
#![no_main]

use glasswork::ht1621::{Driver, Ht1621};
use glasswork::panels::PDC_6X1;
use glasswork::text::{Separator, Time};

benchmark::program!(|p| {
    let [low, high] = benchmark::number(&p.CPU).to_le_bytes();
    let mut lcd = Driver::new(board::serial_out(&p.PORTB), Ht1621);
    let _ = PDC_6X1.show(lcd.ram_mut(), Time::new(high, low & 63).separator(Separator::Point));
    let _ = lcd.flush();
});

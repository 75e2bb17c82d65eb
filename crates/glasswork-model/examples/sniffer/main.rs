//! Reads an appliance's display from its bus, as a microcontroller would.
//!
//! `probe` and `sniffer` are the firmware's part, and use neither `std` nor a heap. On a board, call
//! [`Probe::edge`] from the pin-change interrupt of all three lines, and [`Sniffer::poll`] from the main
//! loop. Here `appliance` stands in for the board.
//!
//! ```sh
//! cargo run -p glasswork-model --example sniffer
//! ```

#![no_std]

mod appliance;
mod probe;
mod sniffer;
#[cfg(test)]
mod tests;

use glasswork::ht1621::Spec;
use glasswork::panels::PDC_6X1;
use glasswork::text::Number;
use glasswork_model::{Setup, ht1621};
use heapless::spsc::Queue;

use crate::appliance::Appliance;
use crate::probe::Probe;
use crate::sniffer::Sniffer;

fn main() {
    extern crate std;

    // Holds a whole refresh, so the main loop may be away for that long.
    let mut queue = Queue::<_, 512>::new();
    let (producer, consumer) = queue.split();
    let model = ht1621::Model::new(&Spec::HT1621, Setup::sniffing());
    let mut sniffer = Sniffer::new(consumer, model, ht1621::Model::bits, &PDC_6X1);
    let mut scales = Appliance::new(Probe::new(producer), 0);

    for grams in [0, 1250, 1250, 1250, 1375, -40] {
        let ram = appliance::drawn(&PDC_6X1, Number::fixed(grams, 3));
        for _ in 0..20 {
            scales.write_ht1621(0..32, &ram);
            scales.wait(4000);
            sniffer.poll(scales.micros, |reading| {
                let text = PDC_6X1.read(&reading.ram);
                std::println!("{:4} ms  {text} kg", reading.time / 1_000_000);
            });
        }
    }
    std::println!("{} queue overflows", sniffer.overflows);
}

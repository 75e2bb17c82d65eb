//! Calls in unusual states: asleep, after a power cut, at the end of a range.

use glasswork::bus::Parallel;
use glasswork::ht1621::{self, Ht1621, Tone};
use glasswork::ks0108::{self, Direct, Module, StartLine};
use glasswork::tm1628::{self, Tm1638};
use glasswork::{Error, Unsupported};
use glasswork_lab::bench::Bench;
use glasswork_lab::{Chip, Pin};
use glasswork_model::{Event, Settings};

fn bench(chip: &str) -> Bench {
    Bench::new(Chip::named(chip).unwrap())
}

fn is_on(bench: &Bench) -> bool {
    bench.screen().chips().iter().all(|chip| chip.display_on() == Some(true))
}

#[test]
fn the_last_start_line_is_sent() {
    let bench = bench("ks0108");
    let mut display = ks0108::Driver::new(bench.parallel_bus(), Module::ACTIVE_HIGH_128, Direct);
    display.set_start_line(StartLine::MAX);
    display.sleep().unwrap();
    display.init().unwrap();
    let Settings::Ks0108(settings) = bench.screen().chips()[1].settings() else { panic!() };
    assert_eq!((settings.start_line, settings.display_on), (Some(StartLine::MAX), Some(true)));
}

#[test]
fn swapped_selects_and_port_are_refused() {
    let bench = bench("ks0108");
    let (selects, port) =
        ([Pin::Cs1, Pin::Cs2].map(|pin| bench.pin(pin)), Pin::DB.map(|pin| bench.pin(pin)));
    let bus = Parallel::new(bench.pin(Pin::Rs), bench.pin(Pin::E), port, selects, bench.delay());
    let started = ks0108::Driver::new(bus, Module::ACTIVE_HIGH_128, Direct).init();
    assert_eq!(started, Err(Error::Unsupported(Unsupported::DataLines)));
}

#[test]
fn a_flush_mends_a_chip_that_did_not_answer() {
    let bench = bench("tm1638");
    let mut display = tm1628::Driver::new(bench.serial_bus(0), Tm1638);
    display.sleep().unwrap();
    display.init().unwrap();
    assert!(is_on(&bench));
    bench.cut_power();
    assert_eq!(display.read_keys(), Err(Error::NoAnswer));
    bench.restore_power();
    display.flush().unwrap();
    assert!(is_on(&bench));
}

#[test]
fn a_sleeping_ht1621_stays_silent_and_keeps_what_is_drawn() {
    let bench = bench("ht1621");
    let mut display = ht1621::Driver::new(bench.serial_bus(0), Ht1621);
    display.set_tone(Some(Tone::Khz2));
    display.init().unwrap();
    display.sleep().unwrap();
    bench.record();
    display.refresh().unwrap();
    let sounds = |event| matches!(event, Event::Settings(Settings::Ht1621(now)) if now.tone_on == Some(true));
    assert!(!bench.events().into_iter().any(|(_, _, event)| sounds(event)));
    display.ram_mut().set_nibble(3, 0b0001);
    display.modify(ht1621::Address::saturating(3), 1, |_, nibble| nibble | 0b1000).unwrap();
    display.wake().unwrap();
    assert_eq!(bench.screen().chips()[0].ram()[3], Some(0b1001));
    assert!(bench.events().into_iter().any(|(_, _, event)| sounds(event)));
}

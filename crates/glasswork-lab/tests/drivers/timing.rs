//! The datasheets' minimums, and delays longer than them.

use std::time::Duration;

use glasswork::bus::{ParallelTiming, Serial, SerialTiming, Spi};
use glasswork::ks0108::{self, Direct, Module};
use glasswork::{ht1621, tm1628};
use glasswork_lab::bench::Bench;
use glasswork_model::{Pin, Setup};

use crate::support::{assert_holds, assert_shows, bench, graphic, hardware, picture};

/// The shortest time for which `pin` stayed at `level` in the recording.
fn shortest(bench: &Bench, pin: Pin, level: bool) -> i64 {
    let mut waveform = bench.waveform();
    waveform.dedup_by_key(|(_, levels)| levels.is_high(pin));
    let pulses = waveform[1..].windows(2).filter(|pair| pair[0].1.is_high(pin) == level);
    pulses.map(|pair| pair[1].0 - pair[0].0).min().unwrap()
}

#[test]
fn the_ht1621_family_at_3_v_by_default_and_faster_at_5_v() {
    for &spec in ht1621::Spec::ALL {
        for (millivolts, timing) in [(3000, SerialTiming::HT1621), (5000, SerialTiming::HT1621_5V)]
        {
            let setup = Setup::simulating().with_supply_mv(millivolts);
            let bench = Bench::with_setup(hardware(spec.name), setup);
            let mut display = ht1621::Driver::new(bench.serial_bus(0).with_timing(timing), spec);
            *display.ram_mut() = picture(3);
            display.init().unwrap();
            assert_holds(&bench, 0, &picture(3));
            assert_eq!(display.read_ram().ok(), spec.has_read.then_some(picture(3)));

            for hz in [timing.clock_hz(), if millivolts == 3000 { 149_000 } else { 299_000 }] {
                let lines = Spi::msb_first(bench.spi(hz), bench.delay());
                ht1621::Driver::new(Serial::new(bench.pin(Pin::Cs), lines), spec).init().unwrap();
                bench.assert_rules();
            }
        }
    }
}

#[test]
fn pins_as_quick_as_a_240_mhz_mcus() {
    let bench = bench("tm1628");
    bench.set_pin_latency(Duration::from_nanos(4));
    let mut display = tm1628::Driver::new(bench.serial_bus(0), tm1628::Tm1628);
    *display.ram_mut() = picture(3);
    display.init().unwrap();
    assert!(display.read_keys().unwrap().is_empty());
    assert_holds(&bench, 0, &picture(3));
}

#[test]
fn every_serial_delay_can_be_lengthened() {
    let bench = bench("aip1628");
    let bus = bench.serial_bus(0).with_timing(SerialTiming::TM1628.at_least(20_000));
    let mut display = tm1628::Driver::new(bus, tm1628::Aip1628);
    bench.record();
    display.init().unwrap();
    display.read_keys().unwrap();
    let mut times: Vec<_> = bench.waveform().iter().skip(1).map(|(time, _)| *time).collect();
    times.dedup();
    assert_eq!(times.windows(2).map(|pair| pair[1] - pair[0]).min(), Some(20_000));
}

#[test]
fn a_long_strobe_leaves_the_clock_alone() {
    let bench = bench("aip1628");
    let mut timing = SerialTiming::TM1628;
    timing.deselect_ns = 30_000;
    bench.record();
    tm1628::Driver::new(bench.serial_bus(0).with_timing(timing), tm1628::Aip1628).init().unwrap();
    assert_eq!(
        (shortest(&bench, Pin::Stb, true), shortest(&bench, Pin::Clk, false)),
        (30_000, 500)
    );
}

#[test]
fn a_module_that_needs_5_us_of_e() {
    let bench = Bench::new(graphic(Module::ACTIVE_HIGH_128));
    let mut timing = ParallelTiming::KS0108.at_least(1000);
    timing.enable_ns = 5000;
    bench.record();
    let bus = bench.parallel_bus().with_timing(timing);
    ks0108::Driver::new(bus, Module::ACTIVE_HIGH_128, Direct).init().unwrap();
    assert_eq!([true, false].map(|level| shortest(&bench, Pin::E, level)), [5000, 2000]);
    assert_shows(&bench, |_, _| 0);
}

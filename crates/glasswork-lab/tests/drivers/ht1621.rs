//! What the full HT1621 adds.

use std::time::Duration;

use embedded_hal::digital::InputPin;
use glasswork::ht1621::{Address, ClockSource, Driver, Ht1621, Irq, TimeBase, Tone};
use glasswork_lab::bench::Bench;
use glasswork_model::{Pin, Settings};

use crate::support::{assert_holds, bench, block_on, first_chip, picture};

fn irq_after(bench: &Bench, ms: u64) -> bool {
    bench.wait(Duration::from_millis(ms));
    bench.pin(Pin::Irq).is_high().unwrap()
}

#[test]
fn reading_back_finds_a_scrambled_chip_and_modify_edits_in_place() {
    let bench = bench("ht1621");
    let mut display = Driver::new(bench.serial_bus(0), Ht1621);
    *display.ram_mut() = picture(5);
    display.init().unwrap();
    assert_eq!(display.read_ram(), Ok(picture(5)));
    bench.scramble(1);
    assert_ne!(block_on(display.read_ram_async()), Ok(picture(5)));
    display.refresh().unwrap();

    display.modify(Address::MIN, 32, |_, old| !old).unwrap();
    assert_eq!(*display.ram().bytes(), picture(5).bytes().map(|byte| !byte));
    assert_holds(&bench, 0, display.ram());
}

#[test]
fn the_watchdog_bites_unless_cleared() {
    let bench = bench("ht1621");
    let mut display = Driver::new(bench.serial_bus(0), Ht1621);
    // F4: one second.
    display.set_irq(Irq::Watchdog(TimeBase::saturating(2))).unwrap();
    display.init().unwrap();
    assert!(irq_after(&bench, 900));
    display.clear_watchdog().unwrap();
    assert_eq!([900, 200, 5000].map(|ms| irq_after(&bench, ms)), [true, false, false]);
    display.set_irq(Irq::Off).unwrap();
    display.flush().unwrap();
    assert!(irq_after(&bench, 5000));
}

#[test]
fn the_timer_runs_at_its_rate() {
    let bench = bench("ht1621");
    let mut display = Driver::new(bench.serial_bus(0), Ht1621);
    for (rate, hz) in [(3, 8), (1, 2)] {
        display.set_irq(Irq::Timer(TimeBase::saturating(rate))).unwrap();
        display.flush().unwrap();
        let levels: Vec<_> = (0..=1000).map(|_| irq_after(&bench, 1)).collect();
        assert_eq!(levels.windows(2).filter(|pair| pair[0] != pair[1]).count(), 2 * hz);
    }
}

#[test]
fn the_buzzer_and_the_clock_outlast_a_blank_glass() {
    let bench = bench("ht1621");
    let mut display = Driver::new(bench.serial_bus(0), Ht1621);
    display.set_clock_source(ClockSource::Xtal32k).unwrap();
    display.set_tone(Some(Tone::Khz4));
    for lit in [true, false, true] {
        display.set_lcd_on(lit);
        display.flush().unwrap();
        let Settings::Ht1621(got) = first_chip(&bench).settings() else { panic!() };
        assert_eq!((got.lcd_on, got.system_enabled), (Some(lit), Some(true)));
        assert_eq!((got.tone_on, got.tone), (Some(true), Some(Tone::Khz4)));
        assert_eq!(got.clock, Some(ClockSource::Xtal32k));
    }
}

/// The changes of /IRQ during `work`, however brief.
fn irq_edges(bench: &Bench, work: impl FnOnce()) -> usize {
    bench.record();
    work();
    let levels: Vec<_> =
        bench.waveform().iter().map(|(_, levels)| levels.is_high(Pin::Irq)).collect();
    levels.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// Changes to `irq` late in a slow count. /IRQ must not stir, and first fall `due_ms` later.
fn assert_counts_afresh(irq: Irq, due_ms: u64) {
    for before in [Irq::Watchdog(TimeBase::MIN), Irq::Timer(TimeBase::MIN)] {
        let bench = bench("ht1621");
        let mut display = Driver::new(bench.serial_bus(0), Ht1621);
        display.set_irq(before).unwrap();
        display.init().unwrap();
        assert!(irq_after(&bench, 2300));
        display.set_irq(irq).unwrap();
        assert_eq!(irq_edges(&bench, || display.flush().unwrap()), 0, "after {before:?}");
        assert_eq!([due_ms - 50, 100].map(|ms| irq_after(&bench, ms)), [true, false]);
    }
}

#[test]
fn a_shorter_watchdog_starts_a_new_count() {
    assert_counts_afresh(Irq::Watchdog(TimeBase::saturating(2)), 1000);
}

#[test]
fn a_new_timer_rate_makes_no_extra_tick() {
    assert_counts_afresh(Irq::Timer(TimeBase::saturating(1)), 250);
}

#[test]
fn a_refresh_leaves_the_timers_wave_alone() {
    let bench = bench("ht1621");
    let mut display = Driver::new(bench.serial_bus(0), Ht1621);
    display.set_irq(Irq::Timer(TimeBase::MIN)).unwrap();
    display.init().unwrap();
    // Long enough for the watchdog's count to be over.
    assert!(irq_after(&bench, 5250));
    for high in [true, false, true, false] {
        display.set_irq(Irq::Timer(TimeBase::MIN)).unwrap();
        assert_eq!(irq_edges(&bench, || display.refresh().unwrap()), 0);
        assert_eq!(irq_after(&bench, 500), !high);
    }
    display.init().unwrap();
    assert_eq!([400, 200].map(|ms| irq_after(&bench, ms)), [true, false]);
}

//! Start-up, noise and power.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use embedded_hal::digital::OutputPin;
use glasswork::ks0108::{self, Buffered, Direct, Module, Page, StartLine};
use glasswork::tm1722::{self, PwmChannel, PwmLevel, WorkMode};
use glasswork::{Bit, Ram, tm1628};
use glasswork_lab::bench::Bench;
use glasswork_lab::{ChipState, Screen};
use glasswork_model::{Pin, Rule, Settings, Severity};

use crate::support::{
    assert_holds, assert_shows, bench, each_segment_chip, first_chip, graphic, noise, picture,
    serial_pins,
};

/// Every state that the chips pass through from now on.
fn watch(bench: &Bench) -> Rc<RefCell<Vec<Screen>>> {
    let screens = Rc::new(RefCell::new(Vec::new()));
    let seen = screens.clone();
    bench.watch(move |screen| seen.borrow_mut().push(screen.clone()));
    screens
}

/// What the glass shows.
fn lit(chip: &ChipState) -> Ram {
    let mut lit = Ram::CLEAR;
    for bit in (0..128).filter_map(Bit::new).filter(|_| chip.display_on() == Some(true)) {
        lit.set(bit, chip.visible().get(bit) && chip.bit(bit) != Some(false));
    }
    lit
}

#[test]
fn start_up_shows_no_junk_after_a_restart_in_mid_frame() {
    each_segment_chip!(|bench| bench.serial_bus(0), |display| {
        bench.allow(Rule::ModeChangedInUse);
        *display.ram_mut() = picture(9);
        for seed in 0..6 {
            bench.wait(Duration::from_micros(10));
            bench.scramble(seed);
            let [mut select, mut clock, _] = serial_pins(&bench).map(|pin| bench.pin(pin));
            select.set_low().unwrap();
            for level in [false, true].into_iter().cycle().take(seed as usize) {
                bench.wait(Duration::from_micros(10));
                clock.set_state(level.into()).unwrap();
            }
            bench.wait(Duration::from_micros(10));
            let screens = watch(&bench);
            display.init().unwrap();
            // The frame that the restart cut is the only one that may be odd.
            // The frame that the restart cut may be odd, but no limit may be broken.
            let findings = bench.findings();
            assert_eq!(findings.iter().find(|found| found.severity == Severity::Error), None);
            bench.clear_findings();
            let wanted = lit(&first_chip(&bench));
            assert_ne!(wanted, Ram::CLEAR);
            assert_holds(&bench, 0, &picture(9));
            for screen in screens.take() {
                assert!(
                    [Ram::CLEAR, wanted].contains(&lit(&screen.chips()[0])),
                    "{}",
                    screen.chip()
                );
            }
        }
    });
}

#[test]
fn a_graphic_module_starts_without_junk_and_without_a_reset_pin() {
    for seed in 0..4 {
        let module = Module::ACTIVE_HIGH_128;
        let bench = Bench::new(graphic(module));
        bench.scramble(seed);
        let [rs, mut e, mut cs1, cs2] =
            [Pin::Rs, Pin::E, Pin::Cs1, Pin::Cs2].map(|pin| bench.pin(pin));
        cs1.set_high().unwrap();
        bench.wait(Duration::from_micros(1));
        e.set_high().unwrap();
        bench.wait(Duration::from_micros(1));
        let port = Pin::DB.map(|pin| bench.pin(pin));
        let bus = glasswork::bus::Parallel::new(rs, e, [cs1, cs2], port, bench.delay());
        let screens = watch(&bench);
        let cut = bench.now();
        if seed % 2 == 0 {
            ks0108::Driver::new(bus, module, Direct).init().unwrap();
        } else {
            ks0108::Driver::new(bus, module, Buffered::<2>::new()).init().unwrap();
        }
        assert_shows(&bench, |_, _| 0);
        // Lowering E ends the cycle that the restart cut; the driver's own begin after that.
        for screen in screens.take().iter().filter(|screen| screen.time() > cut) {
            for chip in screen.chips().iter().filter(|chip| chip.display_on() == Some(true)) {
                assert!(chip.ram().iter().all(|&byte| byte == Some(0)));
            }
        }
    }
}

#[test]
fn one_refresh_restores_a_scrambled_or_power_cycled_chip() {
    each_segment_chip!(|bench| bench.serial_bus(0), |display| {
        bench.allow(Rule::ModeChangedInUse);
        *display.ram_mut() = picture(4);
        display.init().unwrap();
        let good = first_chip(&bench);
        for seed in 0..8 {
            if seed == 0 {
                bench.cut_power();
                bench.restore_power();
            } else {
                bench.scramble(seed);
            }
            assert_ne!(first_chip(&bench), good);
            display.refresh().unwrap();
            assert_holds(&bench, 0, &picture(4));
            let now = first_chip(&bench);
            assert_eq!((lit(&now), now.visible()), (lit(&good), good.visible()));
            match (now.settings(), good.settings()) {
                (Settings::Tm1628(now), Settings::Tm1628(good)) => assert_eq!(now, good),
                (Settings::Tm1722(now), Settings::Tm1722(good)) => {
                    assert_eq!((now.bias, now.contrast), (good.bias, good.contrast));
                }
                (Settings::Ht1621(now), Settings::Ht1621(good)) => {
                    assert_eq!(
                        (now.bias, now.tone_on, now.clock),
                        (good.bias, good.tone_on, good.clock)
                    );
                }
                _ => unreachable!(),
            }
        }
    });
}

#[test]
fn a_refresh_of_a_sound_chip_changes_nothing_on_the_glass() {
    each_segment_chip!(|bench| bench.serial_bus(0), |display| {
        *display.ram_mut() = picture(4);
        display.init().unwrap();
        let (good, screens) = (first_chip(&bench), watch(&bench));
        display.refresh().unwrap();
        assert!(screens.borrow().len() >= 8);
        assert!(screens.take().iter().all(|screen| screen.chips()[0] == good));
    });
}

#[test]
fn one_refresh_restores_a_graphic_module() {
    let bench = Bench::new(graphic(Module::ACTIVE_LOW_192));
    let mut display =
        ks0108::Driver::new(bench.parallel_bus(), Module::ACTIVE_LOW_192, Buffered::<3>::new());
    display.set_polling(false);
    display.set_bytes(0, Page::MAX, (0..192).map(|x| noise(0, x, 7)));
    display.set_start_line(StartLine::saturating(9));
    display.init().unwrap();
    let good = bench.screen();
    for seed in 0..3 {
        bench.scramble(seed);
        display.refresh().unwrap();
        assert_eq!(bench.screen().chips(), good.chips());
    }
}

#[test]
fn the_picture_returns_after_sleep_with_what_was_drawn_meanwhile() {
    each_segment_chip!(|bench| bench.serial_bus(0), |display| {
        *display.ram_mut() = picture(4);
        display.init().unwrap();
        display.sleep().unwrap();
        display.ram_mut().bytes_mut()[2] = 0x77;
        display.flush().unwrap();
        assert_eq!(first_chip(&bench).display_on(), Some(false));
        display.refresh().unwrap();
        assert_eq!(first_chip(&bench).display_on(), Some(false));
        display.ram_mut().bytes_mut()[3] = 0x77;
        display.wake().unwrap();
        assert_eq!(first_chip(&bench).display_on(), Some(true));
        assert_holds(&bench, 0, display.ram());
    });
}

#[test]
fn brightness_outlasts_printing_sleep_and_a_change_of_mode() {
    let bench = bench("fd628");
    bench.allow(Rule::ModeChangedInUse);
    let mut display = tm1628::Driver::new(bench.serial_bus(0), tm1628::Fd628);
    let dim = tm1628::Brightness::saturating(2);
    display.set_brightness(dim);
    for grids in 4..=7 {
        display.set_grids(grids).unwrap();
        *display.ram_mut() = picture(grids);
        display.flush().unwrap();
        assert_eq!(first_chip(&bench).display_on(), Some(true));
        display.sleep().unwrap();
        display.wake().unwrap();
        let Settings::Tm1628(got) = first_chip(&bench).settings() else { panic!() };
        assert_eq!(
            (got.display_on, got.brightness, got.grids),
            (Some(true), Some(dim), Some(grids))
        );
    }
}

#[test]
fn pwm_levels_reach_their_channels_and_survive_noise() {
    let bench = bench("tm1722");
    bench.allow(Rule::ModeChangedInUse);
    let mut display =
        tm1722::Driver::new(bench.serial_bus(0), tm1722::Tm1722).with_work_mode(WorkMode::Pwm023);
    let levels = [5, 63, 32].map(PwmLevel::saturating);
    for (&channel, level) in PwmChannel::ALL.iter().zip(levels) {
        display.set_pwm(channel, level).unwrap();
    }
    *display.ram_mut() = picture(2);
    display.init().unwrap();
    bench.scramble(3);
    display.refresh().unwrap();
    let Settings::Tm1722(got) = first_chip(&bench).settings() else { panic!() };
    assert!(PwmChannel::ALL.iter().map(|&channel| got.pwm(channel)).eq(levels.map(Some)));
    assert_holds(&bench, 0, &picture(2));
}

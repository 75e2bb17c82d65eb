//! A panel's settings, given to a driver in one call.

use glasswork::ht1621::{Bias, Commons};
use glasswork::panel::{Panel, Settings as Stated};
use glasswork::panels::{CB_RADIO, LED_AND_KEY, PDC_6X1, TANIX_TX3_MINI};
use glasswork::tm1722::{Contrast, WorkMode};
use glasswork::{Unsupported, ht1621, tm1628, tm1722};
use glasswork_model::{Rule, Settings};

use crate::support::{bench, first_chip};

#[test]
fn a_five_grid_panel_is_scanned_as_five() {
    let bench = bench("tm1628");
    let dim = tm1628::Brightness::saturating(2);
    let mut display = tm1628::Driver::new(bench.serial_bus(0), tm1628::Tm1628);
    let panel = TANIX_TX3_MINI.with_settings(TANIX_TX3_MINI.settings().with_brightness(dim));
    display.configure(&panel).unwrap();
    // What a panel does not state stays.
    display.configure(&Panel::new(&[])).unwrap();
    display.flush().unwrap();
    let Settings::Tm1628(got) = first_chip(&bench).settings() else { panic!() };
    assert_eq!((got.grids, got.brightness), (Some(5), Some(dim)));
}

#[test]
fn an_ht1621_takes_bias_and_commons_together_or_alone() {
    let bench = bench("ht1621");
    let mut display = ht1621::Driver::new(bench.serial_bus(0), ht1621::Ht1621);
    for (stated, wanted) in [
        (Stated::new().with_commons(Commons::Three), (Bias::Third, Commons::Three)),
        (Stated::new().with_bias(Bias::Half), (Bias::Half, Commons::Three)),
        (Stated::new().with_commons(Commons::Two), (Bias::Half, Commons::Two)),
        (PDC_6X1.settings(), (Bias::Third, Commons::Four)),
    ] {
        display.configure(&PDC_6X1.with_settings(stated)).unwrap();
        display.flush().unwrap();
        let Settings::Ht1621(got) = first_chip(&bench).settings() else { panic!() };
        assert_eq!(got.bias.zip(got.commons), Some(wanted));
    }
}

#[test]
fn a_tm1722_is_blanked_for_a_new_work_mode() {
    let bench = bench("tm1722");
    bench.allow(Rule::ModeChangedInUse);
    let mut display = tm1722::Driver::new(bench.serial_bus(0), tm1722::Tm1722);
    display.init().unwrap();
    let faint = Contrast::saturating(3);
    let stated = Stated::new().with_work_mode(WorkMode::Pwm3).with_bias(Bias::Half);
    display.configure(&CB_RADIO.with_settings(stated.with_contrast(faint))).unwrap();
    let dark = std::rc::Rc::new(std::cell::Cell::new(false));
    let seen = dark.clone();
    bench
        .watch(move |screen| seen.set(seen.get() || screen.chips()[0].display_on() == Some(false)));
    display.flush().unwrap();
    let Settings::Tm1722(got) = first_chip(&bench).settings() else { panic!() };
    assert_eq!((got.work_mode, got.bias), (Some(WorkMode::Pwm3), Some(Bias::Half)));
    assert_eq!((got.contrast, dark.get()), (Some(faint), true));
}

#[test]
fn a_panel_that_the_chip_cannot_drive_is_refused() {
    let led = |spec: tm1628::Spec, panel| tm1628::Driver::new((), spec).configure(&panel);
    assert_eq!(led(tm1628::Spec::TM1628, PDC_6X1), Err(Unsupported::Panel));
    assert_eq!(led(tm1628::Spec::TM1628, LED_AND_KEY), Err(Unsupported::Grids));
    assert_eq!(led(tm1628::Spec::TM1638, TANIX_TX3_MINI), Err(Unsupported::Grids));
    assert_eq!(tm1628::Driver::new((), tm1628::Tm1638).configure(&LED_AND_KEY), Ok(()));
    assert_eq!(
        ht1621::Driver::new((), ht1621::Ht1621).configure(&CB_RADIO),
        Err(Unsupported::Panel)
    );
    assert_eq!(
        tm1722::Driver::new((), tm1722::Tm1722).configure(&LED_AND_KEY),
        Err(Unsupported::Panel)
    );
}

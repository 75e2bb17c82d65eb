use glasswork_lab::map::{self, Confidence, Error};
use glasswork_lab::panel::{Content, Panel};

use super::hidden::{Appliance, Motion};
use super::judge::{Score, misreads_once_confirmed};
use super::{Show, assert_says};

#[test]
fn random_panels_are_never_wrong_and_seldom_refused() {
    let (mut score, mut refused) = (Score::default(), 0);
    for (seed, motion) in (0..24).zip(Motion::SMOOTH.into_iter().cycle()) {
        let appliance = Appliance::new(seed, motion, 200);
        match appliance.map(0) {
            Ok(found) => score.add(found.panel(), &[appliance.screens, appliance.later].concat()),
            Err(_) => refused += 1,
        }
    }
    assert!(score.wrong == 0 && score.right > 0 && refused <= 4, "{score:?}, {refused} refused");
}

#[test]
fn a_numeral_is_not_misread_by_a_borrowed_bit() {
    for (seed, motion, screens) in [
        (233, Motion::TwoRows, 100),
        (233, Motion::Wanders, 200),
        (139, Motion::CrossesZero, 200),
        (296, Motion::TwoRows, 200),
    ] {
        let appliance = Appliance::new(seed, motion, screens);
        let found = appliance.map(0).unwrap();
        assert!(
            !misreads_once_confirmed(found.panel(), &appliance.screens),
            "seed {seed}: {found}"
        );
    }
}

#[test]
fn too_few_screens_and_random_values_are_refused() {
    for appliance in [Appliance::new(1, Motion::Counts, 6), Appliance::new(1, Motion::Jumps, 200)] {
        assert!(matches!(map::from_capture(&appliance.history()), Err(Error::TooLittle(_))));
    }
}

#[test]
fn a_leading_digit_with_two_numerals_is_found_by_its_carry() {
    let show = Show::new("x96-max", (1880..2130).rev());
    let found = map::from_capture(&show.history()).unwrap();
    assert_eq!(
        (show.reads(&found, "2047").as_str(), found.confidence()),
        ("2047", Confidence::Sure)
    );
    assert_says(&found, "a, d, e and g of digit 1 are undecided");
}

#[test]
fn a_sign_and_a_point_are_placed() {
    let show = Show::new("pdc-6x1", (-150..150).map(|n| format!("{:.1}", f64::from(n) / 10.0)));
    let found = map::from_capture(&show.history()).unwrap();
    assert_eq!(
        ["-12.5", "-0.3", "7.4"].map(|text| show.reads(&found, text)),
        ["-12.5", "-0.3", "7.4"]
    );
}

#[test]
fn a_padding_zero_that_gives_way_to_a_sign_suggests_no_point() {
    let (appliance, mut score) = (Appliance::new(64, Motion::CrossesZero, 200), Score::default());
    score.add(appliance.map(0).unwrap().panel(), &appliance.screens);
    assert_eq!((appliance.screens[168].0[0].as_str(), score.wrong), ("-07", 0));
}

#[test]
fn a_change_of_range_is_not_taken_for_a_carry() {
    for seed in [11, 111] {
        let (appliance, mut score) =
            (Appliance::new(seed, Motion::MovingPoint, 200), Score::default());
        appliance.map(0).iter().for_each(|found| score.add(found.panel(), &appliance.screens));
        assert_eq!(score.wrong, 0, "seed {seed}");
    }
}

#[test]
fn a_bit_that_is_always_lit_may_be_a_point() {
    let show = Show::new("pdc-6x1", (100..400).map(|n| format!("{:.1}", f64::from(n) / 10.0)));
    assert_eq!(show.reads(&map::from_capture(&show.history()).unwrap(), "23.4"), "?234");
}

#[test]
fn a_clock_passes_midnight() {
    let minutes = (1200..2100).map(|n| format!("{:02}:{:02}", n / 60 % 24, n % 60));
    let show = Show::new("tanix-tx3-mini", minutes);
    assert_eq!(show.reads(&map::from_capture(&show.history()).unwrap(), "21:47"), "21:47");
}

#[test]
fn two_rows_are_told_apart() {
    let show =
        Show::new("sonoff-elite", (0..400).map(|n| format!("{}\n{}", 3 * n / 2, 990 - 2 * n)));
    let found = map::from_capture(&show.history()).unwrap();
    assert_eq!(show.reads(&found, "478\n562"), "???\n???");
    let file = found.panel().to_toml().replace("\nunconfirmed", "\n#");
    let rams = show.panel.draw(&Content::text("478\n562")).unwrap();
    let reading = Panel::from_toml("", &file).unwrap().read_rams(&rams);
    assert!(["478\n562", "562\n478"].contains(&reading.text()));
    assert_says(&found, "which row is on top");
}

#[test]
fn a_word_among_the_numbers_does_no_harm() {
    let texts = (0..300).map(|n| if n == 99 { "Err".into() } else { (n * 3).to_string() });
    let show = Show::new("x96-max", texts);
    assert_eq!(show.reads(&map::from_capture(&show.history()).unwrap(), "582"), "582");
}

use glasswork_lab::map::{self, Confidence, Error};

use super::hidden::{Appliance, Motion, Verdict};
use super::{Show, assert_says};

#[test]
fn random_panels_are_never_wrong_and_seldom_refused() {
    let verdicts = (0..24).zip(Motion::SMOOTH.into_iter().cycle()).map(|(seed, motion)| {
        let appliance = Appliance::new(seed, motion, 200);
        appliance.judge(map::from_capture(&appliance.history()).ok().as_ref())
    });
    let verdicts: Vec<Verdict> = verdicts.collect();
    assert!(!verdicts.contains(&Verdict::Wrong), "{verdicts:?}");
    assert!(verdicts.iter().filter(|&&verdict| verdict == Verdict::Refused).count() <= 4);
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
    assert!(["478\n562", "562\n478"].contains(&show.reads(&found, "478\n562").as_str()));
    assert_says(&found, "which row is on top");
}

#[test]
fn a_word_among_the_numbers_does_no_harm() {
    let texts = (0..300).map(|n| if n == 99 { "Err".into() } else { (n * 3).to_string() });
    let show = Show::new("x96-max", texts);
    assert_eq!(show.reads(&map::from_capture(&show.history()).unwrap(), "582"), "582");
}

//! What a map leaves open must reach the reading.

use glasswork::Ram;
use glasswork_lab::panel::Panel;

use super::hidden::{Appliance, Motion};
use super::judge::Score;
use super::readings::solve;
use super::{Show, assert_says};

#[test]
fn with_few_notes_no_known_character_or_value_is_false() {
    let (mut seen, mut later) = (Score::default(), Score::default());
    let motions = Motion::SMOOTH.into_iter().chain(Motion::AWKWARD).cycle();
    for (seed, motion) in (500..530).zip(motions) {
        let appliance = Appliance::new(seed, motion, 60);
        let found = appliance.map([2, 4, 9][seed as usize % 3]).unwrap();
        let saved = Panel::from_toml("found.toml", &found.panel().to_toml()).unwrap();
        seen.add(&saved, &appliance.screens);
        later.add(&saved, &appliance.later);
        assert_eq!((seen.wrong, later.wrong), (0, 0), "seed {seed}: {found}");
        assert!(found.doubts().is_empty() || !found.to_string().contains("certain"), "{found}");
    }
    assert!(seen.right > seen.unknown && later.right > 0, "{seen:?} {later:?}");
}

#[test]
fn a_digit_point_or_sign_that_was_never_lit_is_not_read_as_absent() {
    let show = Show::new("pdc-6x1", 10..100);
    let found = solve(&show, "3.5,13\n47.5,57\n82.5,92").unwrap();
    let read = ["48", "148", "-48", "4.8"].map(|text| show.reads(&found, text));
    assert_eq!(read, ["48", "?48", "?48", "?48"]);
}

#[test]
fn a_sign_between_the_notes_is_asked_about_and_one_more_note_settles_it() {
    let show = Show::new("x96-max", (10..70).chain(-69..-9));
    let notes = "3.5,13\n47.5,57\n";
    let found = solve(&show, notes).unwrap();
    assert_eq!(show.reads(&found, "-42"), "?42");
    assert_says(&found, "may be a sign, a point or a further digit. A reading at 60.5 s");
    let found = solve(&show, &format!("{notes}60.5,-69")).unwrap();
    assert_eq!(show.reads(&found, "-42"), "-42");
}

#[test]
fn a_map_is_certain_only_if_it_reads_every_screen() {
    // Sixteen digits with points use every bit of the chip.
    let mut rng = fastrand::Rng::with_seed(1);
    let mut digit = || format!("{}{}", rng.u8(..10), if rng.bool() { "." } else { "" });
    let texts: Vec<String> = (0..80).map(|_| (0..16).map(|_| digit()).collect()).collect();
    let notes: String = (0..).zip(&texts).map(|(n, text)| format!("{n}.5,{text}\n")).collect();
    let mut show = Show::new("plain-ht1621", &texts);
    assert_says(solve(&show, &notes).unwrap(), "certain");

    show.screens.push(vec![Ram::from_bytes([0b0001_0010; 16])]);
    let report = solve(&show, &notes).unwrap().to_string();
    assert!(report.contains("1 question open") && !report.contains("certain"), "{report}");
}

/// Lights the icon `battery1` on the screens that `is_lit` picks.
fn with_icon(mut show: Show, is_lit: impl Fn(usize) -> bool) -> Show {
    let icon = show.panel.icons()[0].places()[0].bit();
    show.screens.iter_mut().enumerate().for_each(|(n, rams)| rams[0].set(icon, is_lit(n)));
    show
}

#[test]
fn a_bit_that_changes_often_in_ordinary_steps_is_an_icon() {
    let read = |is_lit: fn(usize) -> bool| {
        let show = with_icon(Show::new("pdc-6x1", 700..800), is_lit);
        let found = solve(&show, "0.5,700\n86.5,786").unwrap();
        found.panel().read_rams(&show.screens[11]).text().to_owned()
    };
    assert_eq!(read(|n| n % 2 == 1), "711");
    // Twice could be a sign, with the leads reversed and put back.
    assert_eq!(read(|n| (10..20).contains(&n)), "?711");
}

#[test]
fn a_blinking_icon_is_not_taken_for_the_point() {
    let texts = (0..100).map(|n| format!("{:.1}", 70.0 + f64::from(n) / 10.0));
    let show = with_icon(Show::new("pdc-6x1", texts), |n| n % 2 == 0);
    let found = solve(&show, "0.5,70.0\n86.5,78.6").unwrap();
    assert_eq!(found.panel().read_rams(&show.screens[11]).value(), Some(71.1));
}

#[test]
fn a_point_that_a_key_switches_is_not_taken_for_an_icon() {
    // With the numerals moving at each press, or still; and with a 6 whose tail may be any bit.
    for (first, pace) in [(1200, 1), (1200, 3), (6200, 1)] {
        let is_kg = |n: usize| (n / 10).is_multiple_of(2);
        let text = |n: usize| match first + n / pace * 7 {
            grams if is_kg(n) => format!("{:.2}", grams as f64 / 100.0),
            grams => grams.to_string(),
        };
        let show = with_icon(Show::new("pdc-6x1", (0..100).map(text)), |_| true);
        for noted in [true, false] {
            let notes = (0..100).filter(|&n| is_kg(n) == noted);
            let notes: String = notes.map(|n| format!("{n}.5,{}\n", text(n))).collect();
            let found = solve(&show, &notes).unwrap();
            for (n, rams) in show.screens.iter().enumerate() {
                let reading = found.panel().read_rams(rams);
                let value = (is_kg(n) == noted).then(|| text(n).parse().unwrap());
                assert_eq!(reading.value(), value, "{} for {}", reading.text(), text(n));
            }
        }
    }
}

#[test]
fn a_stroke_that_every_note_has_lit_is_not_taken_for_the_point() {
    // Only 5 and 6 lack stroke b, and with it they are 9 and 8. The steps are too long to carry.
    let weight = |n: usize| format!("{:.2}", (1000 + 83 * n + n * n % 41) as f64 / 100.0);
    let show = Show::new("pdc-6x1", (0..100).map(weight));
    let noted = (0..100).filter(|&n| !weight(n)[1..].contains(['5', '6'])).step_by(3);
    let found = solve(&show, &noted.map(|n| format!("{n}.5,{}\n", weight(n))).collect::<String>());
    assert_eq!(show.reads(&found.unwrap(), "35.65"), "35.65");
}

#[test]
fn carries_decide_a_numeral_that_no_note_has() {
    let show = Show::new("x96-max", 560..640);
    let found = solve(&show, "7.5,567\n24.5,584").unwrap();
    assert_eq!(show.reads(&found, "612"), "612");
}

#[test]
fn leaps_and_changes_of_range_do_not_pass_for_carries() {
    let leaps = [16, 86, 87, 183, 255].map(|seed| (seed, Motion::Leaps));
    for (seed, motion) in
        leaps.into_iter().chain([101, 151, 257].map(|seed| (seed, Motion::MovingPoint)))
    {
        let (appliance, mut score) = (Appliance::new(seed, motion, 200), Score::default());
        score.add(appliance.map(5).unwrap().panel(), &appliance.screens);
        assert_eq!(score.wrong, 0, "seed {seed}");
    }
}

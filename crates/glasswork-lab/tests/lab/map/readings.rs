use glasswork_lab::map::{self, Error, Mapping, Readings};
use glasswork_lab::panel::Stroke;

use super::{Show, assert_says};

/// Every numeral in every one of four digits, in no order.
fn varied() -> Vec<String> {
    (1..=30).map(|n| format!("{:04}", n * n * 7919 % 9973)).collect()
}

/// A file with a heading, so that screen `n` is on line `n + 2`.
fn notes(texts: &[impl AsRef<str>], offset: f64) -> String {
    let line =
        |(n, text): (usize, &_)| format!("{};{}\n", n as f64 + offset, AsRef::<str>::as_ref(text));
    "time;text\n".to_owned() + &texts.iter().enumerate().map(line).collect::<String>()
}

pub(super) fn solve(show: &Show, file: &str) -> Result<Mapping, Error> {
    map::from_readings(&show.history(), &Readings::parse(file.as_bytes())?)
}

#[test]
fn rows_signs_points_blanks_and_letters() {
    let mut texts: Vec<String> = varied().windows(2).map(|pair| pair.join("|")).collect();
    texts.extend(["-1.5|7", "Err|45.0", "12.3|Lo", "3|-2"].map(String::from));
    let show = Show::new("sonoff-elite", texts.iter().map(|text| text.replace('|', "\n")));
    let found = solve(&show, &notes(&texts, 0.5).replace("-1.5", "-1,5")).unwrap();
    assert_eq!(found.panel().rows(), show.panel.rows());
    let [doubt] = found.doubts() else { panic!("{found}") };
    assert_says(doubt, "bits never lit");
}

#[test]
fn a_stroke_on_two_bits_gets_both() {
    let texts: Vec<String> = varied().iter().map(|text| format!("{text}{}", &text[1..2])).collect();
    let texts = [texts, ["12345", "67890", "11111", "33337"].map(String::from).into()].concat();
    let show = Show::new("cb-radio", &texts);
    let found = solve(&show, &notes(&texts, 0.5)).unwrap();
    assert_eq!(found.panel().rows()[0][4].places(Stroke::G).len(), 2);
}

#[test]
fn strokes_that_always_light_together_are_undecided() {
    let texts = ["0", "1", "2", "3", "4", "5", "6", "8", "9"];
    let found = solve(&Show::new("x96-max", texts), &notes(&texts, 0.5)).unwrap();
    let [doubt, _unseen] = found.doubts() else { panic!("{found}") };
    assert_eq!(
        doubt.to_string(),
        "a and d of digit 1 are undecided between bits 00.4 and 06.4. A reading with 7 in digit 1 would settle it."
    );
    assert_says(found.panel().to_toml(), "# Open: a and d of digit 1");
}

#[test]
fn screens_without_readings_settle_what_they_can() {
    let show = Show::new("x96-max", (0..1000).map(|n| n * 9));
    let found = solve(&show, "500.5,4500").unwrap();
    assert_eq!(show.reads(&found, "7368"), "7368");
    assert_says(found, "the other screens settle");
}

#[test]
fn a_contradiction_names_its_line() {
    let show = Show::new("x96-max", varied());
    for line in [2, 9, 31] {
        let mut typed = varied();
        typed[line - 2].replace_range(..2, "88");
        let error = solve(&show, &notes(&typed, 0.5)).unwrap_err();
        assert!(
            matches!(&error, Error::Contradiction(all) if all.len() == 1 && all[0].line() == line),
            "{error}"
        );
        assert_says(error, &format!("the display said \"{}\"", varied()[line - 2]));
    }
}

#[test]
fn a_dropped_zero_is_named_as_such() {
    let texts: Vec<String> =
        (0..25).map(|n| format!("{}.{}", 10 + n * 37 % 89, n * 7 % 10)).collect();
    let typed: Vec<&str> = texts.iter().map(|text| text.trim_end_matches(".0")).collect();
    let error = solve(&Show::new("pdc-6x1", &texts), &notes(&typed, 0.5)).unwrap_err();
    assert_says(
        &error,
        "line 2: \"10\" at 0.5 s contradicts the other readings, but \"10.0\" would fit",
    );
    assert_says(&error, "spreadsheet");
    assert_eq!(error.to_string().lines().count(), 3);
}

#[test]
fn times_may_be_slightly_off_a_change() {
    let show = Show::new("x96-max", varied());
    let one_late = notes(&varied(), 0.5).replace("\n7.5;", "\n8.1;");
    for (file, words) in
        [(one_late, "neighbouring screen: line 9"), (notes(&varied(), -0.02), "later")]
    {
        let found = solve(&show, &file).unwrap();
        assert_eq!(show.reads(&found, "2748"), "2748");
        assert_says(found, words);
    }
}

#[test]
fn readings_of_something_else_are_refused() {
    let other: Vec<String> = varied().into_iter().rev().collect();
    assert!(matches!(
        solve(&Show::new("x96-max", varied()), &notes(&other, 0.5)),
        Err(Error::Mismatch(_))
    ));
}

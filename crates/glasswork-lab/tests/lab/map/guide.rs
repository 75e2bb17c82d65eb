use glasswork::Ram;
use glasswork::keys::Key;
use glasswork_lab::map::{Guide, Question};
use glasswork_lab::panel::{Digit, Panel, Place, Stroke};

use super::assert_says;

/// Someone who looks at a panel.
struct Viewer(Panel);

fn is_lit(places: &[Place], rams: &[Ram]) -> bool {
    places.iter().any(|place| rams[usize::from(place.module())].get(place.bit()))
}

fn word(digit: &Digit, rams: &[Ram]) -> String {
    let lit = digit.strokes().filter(|(_, places)| is_lit(places, rams));
    lit.map(|(stroke, _)| match stroke {
        Stroke::Point => ".",
        Stroke::Colon => ":",
        other => other.name(),
    })
    .collect()
}

impl Viewer {
    fn answer(&self, question: &Question) -> String {
        let (panel, text, rams) = (&self.0, question.text(), question.rams());
        let icons = panel.icons().iter().filter(|icon| is_lit(icon.places(), rams));
        let icons: Vec<&str> = icons.map(|icon| icon.name()).collect();
        let rows = panel.rows().iter().map(|row| row.iter().map(|digit| word(digit, rams)));
        if text.starts_with("Everything") {
            rows.map(|row| row.collect::<String>().replace("abcdefg", "8"))
                .collect::<Vec<_>>()
                .join("|")
        } else if text.starts_with("Name") {
            icons.join(" ")
        } else if let Some((name, _)) =
            text.strip_prefix("Is ").and_then(|rest| rest.split_once(" lit"))
        {
            let lit = match name.split(' ').collect::<Vec<_>>()[..] {
                ["the", "icon", icon] => icons.contains(&icon),
                [stroke, "of", "digit", digit] => panel.rows()[0]
                    [digit.parse::<usize>().unwrap() - 1]
                    .strokes()
                    .any(|(part, places)| part.name() == stroke && is_lit(places, rams)),
                _ => panic!("{text}"),
            };
            if lit { "y" } else { "n" }.into()
        } else if question.is_about_glass() {
            let words: Vec<String> = rows.flatten().map(|word| word + "x").collect();
            format!("{} {}", words.join(" "), icons.join(" "))
        } else {
            String::new()
        }
    }

    /// Answers to the end, with `slip` free to change each answer, and checks the result.
    fn map(&self, mut slip: impl FnMut(&Question, String) -> String) -> usize {
        let mut guide = Guide::new(&self.0).unwrap();
        while let Some(question) = guide.question() {
            guide.answer(&slip(&question, self.answer(&question))).unwrap();
            assert!(guide.answered() < 200);
        }
        let found = guide.mapping().unwrap();
        assert_eq!((found.panel().rows(), found.panel().icons()), (self.0.rows(), self.0.icons()));
        guide.answered()
    }
}

fn viewer(name: &str) -> Viewer {
    Viewer(Panel::load(name).unwrap())
}

#[test]
fn a_glass_takes_eleven_questions() {
    for name in ["pdc-6x1", "sonoff-elite", "led-and-key", "qyf-tm1638", "dvd-7digit", "x96-max"] {
        let viewer = viewer(name);
        let about_keys = usize::from(viewer.0.chip().key_matrix().is_some());
        assert!(viewer.map(|_, answer| answer) <= 11 + about_keys, "{name}");
    }
}

#[test]
fn a_stroke_on_two_bits_is_hunted_down() {
    assert!(viewer("cb-radio").map(|_, answer| answer) <= 22);
}

#[test]
fn a_wrong_answer_to_any_pattern_is_caught() {
    for pattern in 1..=7 {
        for wrong in ["x", "8"] {
            viewer("x96-max").map(|question, answer| match answer.split_once(' ') {
                Some((_, rest)) if question.text().starts_with(&format!("Pattern {pattern}")) => {
                    format!("{wrong} {rest}")
                }
                _ => answer,
            });
        }
    }
}

#[test]
fn mixing_up_two_strokes_throughout_is_caught() {
    viewer("qyf-tm1638").map(|question, answer| match question.text().starts_with("Pattern") {
        true => answer.replace('a', "_").replace('d', "a").replace('_', "d"),
        false => answer,
    });
}

#[test]
fn strokes_that_share_a_bit_read_as_unknown_while_it_is_lit() {
    let mut guide = Guide::new(&viewer("pdc-6x1").0).unwrap();
    // A half digit whose two strokes are both on bit 1.
    for answer in ["1", "", "bc", "x", "x", "x", "x", "x", "x", "none", "y"] {
        guide.answer(answer).unwrap();
    }
    let found = guide.mapping().unwrap();
    let read = |ram| found.panel().read_rams(&[ram]).text().to_owned();
    assert_eq!([Ram::CLEAR, Ram::FULL].map(read), [" ", "?"]);
    assert!(!found.to_string().contains("certain"), "{found}");
}

#[test]
fn a_blank_glass_gets_advice_and_the_same_question() {
    let mut guide = Guide::new(&viewer("pdc-6x1").0).unwrap();
    assert_eq!(guide.question().unwrap().rams(), [Ram::FULL]);
    assert_says(guide.answer("none").unwrap_err(), "no wiring map is to blame");
    assert_eq!(guide.answered(), 0);
}

#[test]
fn keys_are_learnt_and_survive_undo_and_resumption() {
    let viewer = viewer("led-and-key");
    let mut guide = Guide::new(&viewer.0).unwrap();
    while let Some(question) = guide.question().filter(|question| !question.awaits_key()) {
        guide.answer(&viewer.answer(&question)).unwrap();
    }
    let key = Key::new(2, 4).unwrap();
    guide.press(0, key).unwrap();
    assert_says(guide.question().unwrap().text(), "K3/KS6 (byte 2, bit 4)");
    guide.answer("stop").unwrap();
    assert!(guide.undo());
    guide.answer("start").unwrap();

    let mut resumed = Guide::new(&viewer.0).unwrap();
    resumed.resume(&guide.transcript()).unwrap();
    assert_says(resumed.press(0, key).unwrap_err(), "start already");
    resumed.answer("").unwrap();
    assert_eq!(resumed.mapping().unwrap().panel().key_name(0, key), Some("start"));

    let mut other = Guide::new(&Panel::load("pdc-6x1").unwrap()).unwrap();
    assert_says(other.resume(&guide.transcript()).unwrap_err(), "line 1");
}

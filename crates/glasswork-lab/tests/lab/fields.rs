//! Numbers and words on a graphic screen.

#[path = "../../benches/fields/meter.rs"]
mod meter;

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use embedded_graphics::mono_font::ascii::FONT_6X10;
use fastrand::Rng;
use glasswork::ks0108::{Buffered, Driver, Module};
use glasswork_lab::Screen;
use glasswork_lab::bench::Bench;
use glasswork_lab::decode::{CsvWriter, Item, screen_json};
use glasswork_lab::map::{Error, FieldNotes};
use glasswork_lab::panel::Panel;

use self::meter::{FONTS, Meter, Picture, Score, ink, learn, stamp, trial};

fn meter() -> Meter {
    Meter {
        is_proportional: true,
        is_inverted: false,
        unit: "V",
        ..Meter::new(FONTS[3].1, &mut Rng::with_seed(2))
    }
}

/// Each line is a title, a value and a status.
fn screens(lines: &[&str]) -> Vec<Screen> {
    let picture = |(n, line): (usize, &&str)| {
        let words: Vec<_> = line.split(' ').collect();
        meter().picture(words[0], words[1], words[2], n)
    };
    meter().screens(&lines.iter().enumerate().map(picture).collect::<Vec<_>>())
}

fn texts(panel: &Panel, screen: &Screen) -> Vec<String> {
    panel.read_fields(screen).iter().map(|field| field.text().into()).collect()
}

const SHOWN: [&str; 7] = [
    "A 12.5 Run",
    "A -3.1 Idle",
    "A 215.3 Run",
    "A 51.2 Idle",
    "A 7.8 Run",
    "A 1.1 Stop",
    "B 12.5 Run",
];
const NOTES: &str =
    "time,volts,state\n0.5,12.5,Run\n1.5,-3.1,Idle\n2.5,215.3,\n3.5,51.2,Idle\n4.5,,Run\n";

#[test]
fn no_value_is_wrong_in_any_font() {
    let mut score = Score::default();
    (0..).zip(FONTS).step_by(2).for_each(|(seed, (_, font))| trial(font, seed, 20, &mut score));
    assert!(
        score.wrong.is_empty()
            && score.refused.is_empty()
            && score.right > score.unnamed + score.unknown,
        "{score:#?}"
    );
}

#[test]
fn numbers_and_words_are_read_and_all_else_is_not() {
    let screens = screens(&SHOWN);
    let found = learn(&screens, NOTES).unwrap();
    let read: Vec<_> =
        screens.iter().map(|screen| texts(found.panel(), screen).join("|")).collect();
    assert_eq!(
        read,
        ["12.5|Run", "-3.1|Idle", "215.3|Run", "51.2|Idle", "?.?|Run", "1.1|????", "|"]
    );

    let report = found.to_string();
    for part in [
        "A note at 4.500 s would name:",
        "A note at 5.500 s",
        "another page: 1. If the one at 6.001 s",
    ] {
        assert!(report.contains(part), "{report}");
    }
    let json = screen_json(&screens[1], Some(found.panel()), &[]);
    assert!(json.ends_with(
        r#""fields":{"volts":{"text":"-3.1","value":-3.1},"state":{"text":"Idle","value":null}}}"#
    ));
    let mut csv =
        CsvWriter::new(Vec::new(), found.panel().hardware(), Some(found.panel())).unwrap();
    [1, 4].iter().for_each(|&n| csv.item(&Item::Screen(screens[n].clone())).unwrap());
    assert_eq!(
        String::from_utf8(csv.into_inner()).unwrap(),
        "time,volts,state\n1.0,-3.1,Idle\n4.0,,Run\n"
    );
}

#[test]
fn a_note_that_contradicts_the_rest_is_named() {
    let notes = "time,volts\n0.5,12.5\n1.5,-3.1\n\n2.5,251.3\n3.5,51.2\n5.5,1.1\n";
    let Err(Error::Contradiction(problems)) = learn(&screens(&SHOWN), notes) else { panic!() };
    assert_eq!(problems.iter().map(|problem| problem.line()).collect::<Vec<_>>(), [5]);
}

#[test]
fn notes_that_say_too_little_are_refused() {
    let screens = screens(&SHOWN);
    for (notes, words) in [
        ("time,volts\n4.5,7.8\n", "add notes with other values"),
        ("time,volts\n0.5,12\n1.5,-3\n2.5,215\n3.5,51\n", "no place on the screen shows `volts`"),
        ("0.5,12.5\n", "line 1: the columns have no names"),
        ("time,volts\n-1,12.5\n", "line 2: this is before the first screen"),
    ] {
        let message = learn(&screens, notes).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_times_may_come_last_and_remarks_are_no_field() {
    let parse = |file: &str| FieldNotes::parse(file.as_bytes());
    let plain = parse("time,state,volts\n1,Run,2.5\n2,,3.5\n").unwrap();
    for file in [
        "state,volts,time\nRun,2.5,1\n,3.5,2\n",
        "time,state,volts,Remarks\n1,Run,2.5,hot\n2,,3.5\n",
    ] {
        assert_eq!(parse(file).unwrap(), plain, "{file}");
    }
    let message = parse("time,volts\nNaN,2.5\n2,3.5\n").unwrap_err().to_string();
    assert!(message.contains("line 2: \"NaN\" is not a time"), "{message}");
}

#[test]
fn fields_in_one_font_share_their_glyphs() {
    let picture = |[upper, lower]: [&str; 2]| {
        let mut picture = [0; 128];
        stamp(&mut picture, 50, 3, &ink(upper, FONTS[3].1, false));
        stamp(&mut picture, 10, 37, &ink(lower, FONTS[3].1, false));
        picture
    };
    let pairs = [["121", "5.67"], ["3342", "7.75"], ["41", "6.1"], ["765", "4.32"]];
    let screens = meter().screens(&pairs.map(picture));
    let found = learn(&screens, "time,a,b\n0.5,121,5.67\n1.5,3342,7.75\n2.5,41,6.1\n").unwrap();
    assert_eq!(texts(found.panel(), &screens[3]), pairs[3]);
    assert!(found.to_string().contains("look at their pictures: 3 (line 3)\n"), "{found}");
}

const NOTED: [&str; 5] = ["2345", "6789", "20", "52", "437"];

/// Learns from the pictures that `draw` makes of [`NOTED`], and reads `later`.
fn read_later(draw: impl Fn(&str) -> Picture, later: &[Picture]) -> Vec<String> {
    let notes: String = (0..).zip(NOTED).map(|(n, text)| format!("{n}.5,{text}\n")).collect();
    let found = learn(&meter().screens(&NOTED.map(draw)), &format!("time,a\n{notes}")).unwrap();
    meter().screens(later).iter().flat_map(|screen| texts(found.panel(), screen)).collect()
}

fn picture_of(texts: &[(isize, usize, &str)]) -> Picture {
    let mut picture = [0; 128];
    for &(x, y, text) in texts {
        stamp(&mut picture, x, y, &ink(text, &FONT_6X10, false));
    }
    picture
}

#[test]
fn a_value_that_runs_over_its_frame_is_not_cut_short() {
    let draw = |text: &str| {
        let mut picture = picture_of(&[(64 - 6 * text.len() as isize, 20, text)]);
        picture[38] = u64::MAX;
        picture
    };
    assert_eq!(read_later(draw, &["5432", "-5432", "65432"].map(draw)), ["5432", "", ""]);
}

#[test]
fn each_word_of_the_title_and_the_label_tells_the_page() {
    let page =
        |title, label, text: &str| picture_of(&[(2, 1, title), (2, 30, label), (100, 30, text)]);
    let later = [("Zone 1", "Set temp"), ("Zone 2", "Set temp"), ("Zone 1", "Max temp")];
    let later = later.map(|(title, label)| page(title, label, "25"));
    assert_eq!(read_later(|text| page("Zone 1", "Set temp", text), &later), ["25", "", ""]);
}

#[test]
fn a_graph_that_comes_near_is_no_part_of_the_text() {
    let with_bar = |text: &str, bar: Range<usize>| {
        let mut picture = picture_of(&[(40, 20, text)]);
        picture[bar].fill(0xF << 22);
        picture
    };
    for (label, unit, later, bar, read) in [
        ("", "", "25", 70..128, "25"),
        ("", "", "25", 54..128, "25 ?"),
        ("", "", "25     7", 0..0, "25 7"),
        ("", "V", "25V", 66..128, "25"),
        ("", "V", "25VA", 0..0, "?"),
        ("T ", "", "T 25", 0..32, "25"),
    ] {
        let draw = |text: &str| with_bar(&format!("{label}{text}{unit}"), 0..0);
        assert_eq!(read_later(draw, &[with_bar(later, bar)]), [read], "{later}");
    }
}

#[test]
fn a_note_that_contradicts_another_fields_is_named() {
    let pairs = [["282", "45"], ["3384", "554"], ["43", "48"]];
    let screens = meter().screens(&pairs.map(|[a, b]| picture_of(&[(50, 3, a), (10, 37, b)])));
    let notes = "time,a,b\n0.5,282,45\n1.5,3384,554\n2.5,43,46\n";
    let Err(Error::Contradiction(problems)) = learn(&screens, notes) else { panic!() };
    assert_eq!(problems.iter().map(|problem| problem.line()).collect::<Vec<_>>(), [4]);
}

#[test]
fn a_longer_title_or_a_new_one_is_another_page() {
    let page = |title, text: &str| picture_of(&[(2, 1, title), (100, 30, text)]);
    for titles in [["Temp", "Temp limit"], ["Zone 1", "Zone 12"], ["", "Limit"]] {
        let later = titles.map(|title| page(title, "25"));
        assert_eq!(read_later(|text| page(titles[0], text), &later), ["25", ""], "{titles:?}");
    }
}

#[test]
fn a_unit_that_stands_far_off_must_be_there() {
    let page = |unit, text: &str| picture_of(&[(1, 30, "In"), (30, 30, text), (112, 30, unit)]);
    assert_eq!(
        read_later(|text| page("V", text), &[page("V", "25"), page("kV", "25")]),
        ["25", ""]
    );
}

#[test]
fn a_unit_may_reach_below_the_numerals() {
    let draw =
        |text: &str| picture_of(&[(50 - 3 * text.len() as isize, 20, &format!("{text} rpm"))]);
    let other = picture_of(&[(44, 20, "25 rps")]);
    assert_eq!(read_later(draw, &[draw("25"), draw("234567"), other]), ["25", "234567", "?"]);
}

/// In the proportional 6x10 font, with no blank column between the two characters of each of `pairs`.
fn tight(text: &str, pairs: &[&str]) -> Picture {
    let (mut picture, mut x) = ([0; 128], 30);
    for at in 0..text.len() {
        let glyph = ink(&text[at..=at], &FONT_6X10, true);
        stamp(&mut picture, x, 20, &glyph);
        x += glyph.len() as isize
            - isize::from(pairs.iter().any(|pair| text[at..].starts_with(pair)));
    }
    picture
}

/// Learns from a note of each of `noted`, and reads `later`.
fn learn_and_read(draw: impl Fn(&str) -> Picture, noted: &[&str], later: &[&str]) -> Vec<String> {
    let screens =
        |texts: &[&str]| meter().screens(&Vec::from_iter(texts.iter().map(|text| draw(text))));
    let notes: String = (0..).zip(noted).map(|(n, text)| format!("{n}.5,{text}\n")).collect();
    let found = learn(&screens(noted), &format!("time,a\n{notes}")).unwrap();
    let panel = Panel::from_toml("a.toml", &found.panel().to_toml()).unwrap();
    screens(later).iter().flat_map(|screen| texts(&panel, screen)).collect()
}

#[test]
fn glyphs_of_a_proportional_font_may_touch_each_other_and_the_unit() {
    let draw = |text: &str| tight(&format!("{text}V"), &["-2", "42", "47", "9V", "2V"]);
    let noted = ["-21.4", "42.7", "17.1", "1.9", "47.2"];
    assert_eq!(learn_and_read(draw, &noted, &["-24.2", "9.9", "42.3"]), ["-24.2", "9.9", "42.?"]);

    let draw = |text: &str| tight(text, &["ff", "He"]);
    let words = ["Off", "Heat", "On"];
    assert_eq!(learn_and_read(draw, &words.repeat(2), &words), words);
}

#[test]
fn a_sign_may_have_a_column_of_its_own() {
    let draw = |text: &str| {
        let sign = if text.starts_with('-') { "-" } else { "" };
        picture_of(&[(30, 20, sign), (36, 20, &format!("{:>4}", text.trim_start_matches('-')))])
    };
    let read = learn_and_read(draw, &["2345", "-3", "-452", "24"], &["-5", "5", "-5432"]);
    assert_eq!(read, ["- 5", "5", "-5432"]);
}

#[test]
fn a_colon_that_blinks_does_not_join_two_numbers() {
    let draw = |text: &str| match text.split_once(' ') {
        Some((hours, minutes)) => picture_of(&[(30, 20, hours), (45, 20, minutes)]),
        None => picture_of(&[(30, 20, &text[..2]), (40, 20, ":"), (45, 20, &text[3..])]),
    };
    assert_eq!(learn_and_read(draw, &["23:45", "22:34", "20:53"], &["23 50"]), ["23 50"]);
}

#[test]
fn a_value_and_its_maximum_are_told_apart_by_a_note_where_they_differ() {
    let pairs = [["22", "22"], ["234", "234"], ["343", "343"], ["442", "442"], ["43", "442"]];
    let screens = meter().screens(&pairs.map(|[a, b]| picture_of(&[(50, 3, a), (10, 37, b)])));
    let notes = "time,most\n0.5,22\n1.5,234\n2.5,343\n3.5,442\n";
    let message = learn(&screens, notes).unwrap_err().to_string();
    assert!(message.contains("add a note at 4.001 s, where the two differ"), "{message}");
    let report = learn(&screens[..4], notes).unwrap().to_string();
    assert!(report.contains("says the same as this one"), "{report}");
    let found = learn(&screens, &format!("{notes}4.001,442\n")).unwrap();
    assert_eq!(texts(found.panel(), &screens[4]), ["442"]);
}

const FILE: &str = r##"chip = "ks0108"
[[fields]]
name = "level"
x = 10
y = 2
width = 12
font = "tiny"
clear = [2, 2]
[fonts.tiny.glyphs]
1 = [".#", ".#", ".#"]
7 = ["#.#", "..#", "..#"]
"##;

#[test]
fn a_value_that_outgrows_its_field_is_not_cut_short() {
    let panel = Panel::from_toml("tiny.toml", FILE).unwrap();
    let read = |ones: usize| {
        let mut picture = [0; 128];
        stamp(&mut picture, 10, 2, &[7, 0].repeat(ones));
        let field = panel.read_fields(&meter().screens(&[picture])[0]).remove(0);
        (field.text().to_owned(), field.value())
    };
    assert_eq!([6, 7].map(read), [("111111".into(), Some(111_111.0)), ("111111?".into(), None)]);
}

#[test]
fn the_bench_asserts_a_fields_text() {
    let panel = Panel::from_toml("tiny.toml", FILE).unwrap();
    let bench = Bench::with_panel(&panel);
    let mut lcd = Driver::new(bench.parallel_bus(), Module::ACTIVE_HIGH_128, Buffered::<2>::new());
    lcd.flush().unwrap();
    bench.assert_field("level", "");
    (2..5).for_each(|y| lcd.set_pixel(12, y, true));
    lcd.flush().unwrap();
    bench.assert_field("Level", "1");
    let failure = catch_unwind(AssertUnwindSafe(|| bench.assert_field("level", "7"))).unwrap_err();
    assert!(failure.downcast_ref::<String>().unwrap().contains("but it shows \"1\""));
}

#[test]
fn a_mistake_in_a_field_names_its_line() {
    for (old, new, line, words) in [
        ("x = 10", "x = 120", 2, "does not lie on the glass"),
        ("x = 10", "x = 1", 2, "does not lie on the glass"),
        ("width = 12\n", "", 2, "no `width`"),
        ("font = \"tiny\"", "font = \"tinny\"", 7, "no font \"tinny\""),
        ("\"#.#\", ", "", 11, "has 2 rows"),
        ("\"#.#\"", "\"#o#\"", 11, "only `#` and `.`"),
        ("\"#.#\"", "\"##\"", 11, "not as long as the first"),
        ("ks0108", "tm1628", 2, "has no `fields`"),
    ] {
        let error = Panel::from_toml("tiny.toml", &FILE.replace(old, new)).unwrap_err();
        assert!(error.to_string().contains(words) && error.line() == Some(line), "{error}");
    }
}

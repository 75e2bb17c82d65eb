//! Boards that people own: clones, shared bits, long rows, turned modules and key codes.

use std::fmt::Write;

use serde_json::{Value, json};

use crate::{Desk, lines, texts};

/// Standard error of a command that succeeds.
fn notes(desk: &Desk, line: &str) -> String {
    let output = desk.run_with(line, b"");
    let notes = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{line}: {notes}");
    notes
}

fn last(desk: &Desk, line: &str) -> Value {
    desk.json(line).pop().unwrap()
}

fn ram(screen: &Value, chip: usize) -> &str {
    screen["chips"][chip]["ram"].as_str().unwrap()
}

/// A digit on the low seven bits of `address`, and `more` of its keys.
fn digit(address: &str, more: &str) -> String {
    let strokes =
        ('a'..='g').zip(0..).map(|(stroke, bit)| format!("{stroke} = \"{address}.{bit}\""));
    format!("{{ {}{more} }},\n", strokes.collect::<Vec<_>>().join(", "))
}

#[test]
fn a_clone_says_what_it_is_taken_for_and_a_slip_gets_the_nearest_name() {
    let desk = Desk::new();
    for (name, matches) in
        [("TM1616", "TM1628"), ("AiP1629B", "TM1629B"), ("ET1621", "HT1621"), ("HD61202", "KS0108")]
    {
        let said = notes(&desk, &format!("show 1 --chip {name}"));
        assert!(
            said.contains(&format!("match the {matches}")) && said.contains("evidence: "),
            "{said}"
        );
        assert!(desk.ok("list").contains(&name.to_lowercase()));
    }
    desk.write("p.toml", "chip = \"ET1621\"\n[icons]\nbell = \"00.0\"");
    assert!(notes(&desk, "show --panel p.toml").contains("ET1621 is taken to match"));
    assert_eq!(notes(&desk, "show --panel p.toml --chip ht1621"), "");
    assert!(desk.refused("show 1 --chip tm1683").contains("did you mean `tm1638`"));
    assert!(desk.refused("show 1 --chip hd61220").contains("did you mean `hd61202`"));
}

#[test]
fn a_lamp_test_names_its_mode_and_grids_chooses_another() {
    let desk = Desk::new();
    assert!(notes(&desk, "show --all --chip tm1618").contains("scanning 4 grids"));
    for quiet in ["--chip tm1618 --grids 7", "--chip tm1638", "--chip ht1621"] {
        assert_eq!(notes(&desk, &format!("show --all {quiet}")), "");
    }
    for line in ["show --all --chip tm1618 --grids 7", "show --panel x96-max --grids 7"] {
        assert_eq!(last(&desk, line)["chips"][0]["grids"], 7);
    }
    assert_eq!(texts(&desk.json("show 12345 --chip tm1618 --grids 5")), ["12345"]);
    assert!(desk.refused("show --all --chip tm1618 --grids 200").contains("4, 5, 6, 7"));
    assert!(desk.refused("show --all --chip ht1621 --grids 4").contains("has no `grids`"));
    assert!(desk.refused("show --panel dvd-7digit --grids 4").contains("GRID"));
}

#[test]
fn a_colon_on_the_points_bit_shows_both() {
    let desk = Desk::new();
    let digits =
        [digit("00", ""), digit("02", r#", dp = "02.7", colon = "02.7""#), digit("04", "")];
    desk.write("p.toml", format!("chip = \"tm1628\"\n[[rows]]\ndigits = [{}]", digits.concat()));
    for text in ["10:3", "10.3", "10,3"] {
        let screen = last(&desk, &format!("show {text} --panel p.toml"));
        assert_eq!((&ram(&screen, 0)[..10], &screen["text"]), ("0600bf004f", &json!("10:3")));
    }
}

#[test]
fn a_decimal_comma_is_a_point_unless_it_may_group_thousands() {
    let desk = Desk::new();
    assert_eq!(texts(&desk.json("show 21,5 --number -0,125 --panel pdc-6x1")), ["21.5", "-0.125"]);
    assert!(desk.refused("show --number 1,500 --panel pdc-6x1").contains("not a number"));
}

#[test]
fn six_modules_are_one_panel_on_the_bench_and_in_a_capture() {
    let (desk, text) = (Desk::new(), "123456789012");
    for (chip, addresses) in [("tm1638", ["00", "0E"]), ("tm1722", ["02", "0F"])] {
        let digits =
            (1..=6).flat_map(|n| addresses.map(|address| digit(&format!("{n}:{address}"), "")));
        let digits: String = digits.collect();
        desk.write("p.toml", format!("chip = \"{chip}\"\n[[rows]]\ndigits = [{digits}]"));
        let shown = last(&desk, &format!("show {text} --panel p.toml --record bus.vcd"));
        assert_eq!((&shown["text"], shown["chips"].as_array().unwrap().len()), (&json!(text), 6));
        assert_eq!(last(&desk, "decode bus.vcd --panel p.toml")["text"], text);
        assert_eq!(ram(&last(&desk, "decode bus.vcd"), 5), ram(&shown, 5));
        assert_eq!(last(&desk, "decode bus.vcd --panel p.toml --commands")["chips"], json!([5]));
        assert_eq!(last(&desk, "check bus.vcd --panel p.toml")["findings"], json!([]));
    }
}

#[test]
fn a_turned_module_is_driven_turned_and_drawn_upright() {
    let desk = Desk::new();
    desk.write("dot.pbm", "P1 1 1 1");
    // Where the viewer's first pixel lies: its chip, the address there, and the byte.
    for (settings, (width, height), (chip, address, byte)) in [
        ("upside_down = true", (128, 64), (1, 511, "80")),
        ("[graphic]\nturn = 90", (64, 128), (1, 63, "01")),
        ("upside_down = true\n[graphic]\nturn = 90", (64, 128), (0, 448, "80")),
        ("[graphic]\nflipped = true", (128, 64), (1, 63, "01")),
        ("[graphic]\nheight = 32", (128, 32), (0, 0, "01")),
        ("upside_down = true\n[graphic]\nheight = 48", (128, 48), (1, 511, "80")),
        ("[graphic]\nheight = 33\nturn = 270", (33, 128), (0, 448, "80")),
    ] {
        desk.write("p.toml", format!("chip = \"ks0108\"\n{settings}"));
        let shown = last(&desk, "show --image dot.pbm --panel p.toml --record bus.vcd");
        assert_eq!(&ram(&shown, chip)[address * 2..][..2], byte, "{settings}");
        assert_eq!(last(&desk, "check bus.vcd --panel p.toml")["findings"], json!([]));

        desk.ok("decode bus.vcd --panel p.toml --out a.svg --out a.png --out a.html");
        let svg = String::from_utf8(desk.read("a.svg")).unwrap();
        assert!(svg.contains(r#"d="M0 0h1""#), "{settings}");
        assert!(svg.contains(&format!("M0 {}h{width}\"", height - 1)), "{settings}");
    }
}

#[test]
fn accents_and_cyrillic_are_drawn() {
    let desk = Desk::new();
    let drawn = |text: &str| {
        ram(&last(&desk, &format!("show {text} --align left --panel 128x64")), 0).to_owned()
    };
    assert_eq!(drawn("Größe")[..24], drawn("Gr")[..24]);
    for text in ["ö", "Ж", "µs"] {
        assert_ne!(&drawn(text)[..10], "0000000000");
    }
    assert!(desk.refused("show 漢 --panel 128x64").contains("character '漢'"));
}

const HOT_TUB: &str =
    "chip = \"tm1628\"\n[key_codes]\nrest = \"1B 1B\"\nUp = \"13 12\"\nJets = \"0xC4, 0x1b\"\n";

#[test]
fn a_panel_with_key_codes_is_quiet_at_rest() {
    let desk = Desk::new();
    desk.write("p.toml", HOT_TUB);
    let output = desk.run_with("keys --panel p.toml --json", b"wait 1s\njets\nUp\nwait 1s\n");
    let events = lines(&output.stdout);
    let names: Vec<_> = events.iter().map(|event| event["key"].as_str().unwrap()).collect();
    assert_eq!((names, &events[0]["bit"]), (vec!["Jets", "Jets", "Up", "Up"], &Value::Null));
}

#[test]
fn a_capture_of_key_codes_gives_buttons_and_owns_up_to_other_codes() {
    let desk = Desk::new();
    desk.write("p.toml", HOT_TUB);
    let (mut csv, mut time) = (String::from("Time [s],STB,CLK,DIO\n0,1,1,1\n"), 0.0);
    for code in [[0x1B, 0x1B], [0x13, 0x12], [0x1B, 0x1B], [0x13, 0x1B]] {
        let bits = [0x42, code[0], code[1]]
            .into_iter()
            .flat_map(|byte| (0..8).map(move |n| byte >> n & 1));
        let clocked = bits.flat_map(|bit| [(0, 0, bit), (0, 1, bit)]);
        time += 0.03;
        for (stb, clk, dio) in [(0, 1, 1)].into_iter().chain(clocked).chain([(1, 1, 1)]) {
            time += 5.001e-6;
            writeln!(csv, "{time:.9},{stb},{clk},{dio}").unwrap();
        }
    }
    desk.write("bus.csv", csv);
    assert_eq!(last(&desk, "decode bus.csv --panel p.toml")["keys"], json!(["Up"]));
    assert!(
        notes(&desk, "decode bus.csv --panel p.toml").contains("none of the panel's key codes")
    );
    let log = desk.ok("decode bus.csv --panel p.toml --commands");
    assert!(log.contains("keys: code 13 12\n") && log.contains("code 13 1B, which"), "{log}");
}

/// A host that sets the page 40 times, beside a row driver whose clock has `period` nanoseconds.
fn with_row_driver(names: &str, period: u64) -> String {
    let mut csv = format!("Time [s],RS,RW,E,CS1,CS2,RST,DB0,DB1,DB2,DB3,DB4,DB5,DB6,DB7,{names}\n");
    for quarter in 0..8000 {
        let e = u8::from((100..104).contains(&(quarter % 200)));
        let [clk1, clk2] = [0, 2].map(|phase| u8::from(quarter % 4 != phase));
        let (time, cl) = ((quarter * period / 4) as f64 * 1e-9, quarter / 96 % 2);
        writeln!(csv, "{time:.9},0,0,{e},1,0,1,0,0,0,1,1,1,0,1,{clk1},{clk2},{cl}").unwrap();
    }
    csv
}

#[test]
fn the_row_drivers_lines_are_checked_where_a_capture_has_them() {
    let desk = Desk::new();
    let errors = |options: &str| -> Vec<String> {
        let output = desk.run_with(&format!("check bus.csv --json --panel 128x64{options}"), b"");
        let findings = lines(&output.stdout).remove(0)["findings"].as_array().unwrap().clone();
        let errors = findings.iter().filter(|finding| finding["severity"] == "error");
        errors.map(|finding| finding["rule"].as_str().unwrap().into()).collect()
    };
    desk.write("bus.csv", with_row_driver("CLK1,CLK2,CL", 4000));
    assert_eq!(errors(""), [""; 0]);
    desk.write("bus.csv", with_row_driver("CLK1,CLK2,CL", 40_000));
    assert_eq!((errors(""), errors(" --pins clk1=none,clk2=none").len()), (vec!["tCY".into()], 0));
    let piped = desk.run_with("check - --panel 128x64", &desk.read("bus.csv"));
    assert!(String::from_utf8(piped.stderr).unwrap().contains("CLK1, CLK2, CL is not checked"));
    desk.write("bus.csv", with_row_driver("P,Q,R", 1000));
    assert_eq!(errors(""), [""; 0]);
    assert_eq!(errors(" --pins clk1=P,cl=R"), ["tCY", "tWL1", "tWH1", "tWL", "tWH"]);
}

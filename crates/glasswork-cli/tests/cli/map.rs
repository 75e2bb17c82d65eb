//! `glasswork map`.

use crate::{Desk, texts};

/// Records a simulated box that shows `values` a second apart.
fn record(desk: &Desk, values: &[String]) {
    desk.ok(&format!("show {} --panel x96-max --record bus.vcd", values.join(" ")));
}

fn values() -> Vec<String> {
    (0..120).map(|n| (1000 + n * 73).to_string()).collect()
}

#[test]
fn a_capture_is_mapped_with_readings_or_without() {
    let desk = Desk::new();
    record(&desk, &values());
    let lines =
        values().into_iter().enumerate().step_by(5).map(|(n, text)| format!("{n},5;{text}\r\n"));
    let utf16: Vec<u8> =
        lines.collect::<String>().encode_utf16().flat_map(u16::to_le_bytes).collect();
    desk.write("notes.csv", utf16);
    for how in ["--readings notes.csv", "--force"] {
        desk.ok(&format!("map bus.vcd --chip fd628 --out found.toml {how}"));
        assert_eq!(texts(&desk.json("decode bus.vcd --panel found.toml")), values());
    }
}

#[test]
fn what_is_undecided_reaches_every_output() {
    let desk = Desk::new();
    // Only a 7 tells stroke a from d, and the one 7 has no note.
    record(&desk, &["0", "1", "2", "3", "4", "5", "6", "8"].map(String::from));
    desk.write("notes.csv", "0.5,0\n1.5,1\n2.5,2\n3.5,3\n4.5,4\n5.5,5\n6.5,6\n7.5,8\n");
    desk.ok("map bus.vcd --chip fd628 --readings notes.csv --out found.toml");
    record(&desk, &["3", "7"].map(String::from));
    let screens = desk.json("decode bus.vcd --panel found.toml");
    assert_eq!(texts(&screens), ["3", "?"]);
    assert!(
        screens[0]["value"] == 3.0
            && screens[1]["value"].is_null()
            && screens[1]["values"][0].is_null()
    );
    assert!(
        desk.ok("decode bus.vcd --panel found.toml --csv").lines().last().unwrap().contains(",?,,")
    );
    let drawn = desk.run_with("decode bus.vcd --panel found.toml", b"");
    assert_eq!(String::from_utf8(drawn.stdout).unwrap().matches("????").count(), 2);
    assert!(String::from_utf8(drawn.stderr).unwrap().contains("the bit of `a` of row 1 digit 1"));

    desk.ok("show 3 --panel found.toml");
    for line in ["show 7 --panel found.toml", "panel found.toml --rust"] {
        assert!(desk.refused(line).contains("undecided"), "{line}");
    }
}

#[test]
fn refusals_leave_the_files_alone() {
    let desk = Desk::new();
    record(&desk, &values()[..3]);
    desk.write("mine.toml", "precious");
    desk.write("notes.csv", "time,text\n0.5,1000\nlater,1073\n");
    for (line, words) in [
        ("map absent.vcd --out mine.toml", "--force"),
        ("map --panel x96-max --out mine.toml", "--force"),
        ("map bus.vcd --out bus.vcd --force", "is an input"),
        ("map --panel x96-max --out absent/new.toml", "cannot write"),
        ("map bus.vcd --readings notes.csv --out mine.toml --force", "notes.csv: line 3"),
        ("map bus.vcd --chip fd628 --out mine.toml --force", "too little"),
        ("map --panel 128x64 --out new.toml", "graphic"),
    ] {
        assert!(desk.refused(line).contains(words), "{line}");
    }
    assert_eq!(desk.read("mine.toml"), b"precious");
    assert_eq!(desk.files(), ["bus.vcd", "mine.toml", "notes.csv"]);
}

#[test]
fn questions_can_be_undone_interrupted_and_resumed() {
    let desk = Desk::new();
    let digit =
        r#"{ a = "00.0", b = "00.1", c = "00.2", d = "00.3", e = "00.4", f = "00.5", g = "00.6" }"#;
    let rest = "[icons]\nbell = \"02.0\"\n[keys]\nup = \"2.4\"\n";
    desk.write("hidden.toml", format!("chip = \"tm1638\"\n[[rows]]\ndigits = [{digit}]\n{rest}"));
    let line = "map --panel hidden.toml --out found.toml";

    let first = desk.run_with(line, b"88\nundo\n8\nbell\nbdf\nwhat\ncdg\n");
    assert_eq!(first.status.code(), Some(2));
    assert!(String::from_utf8(first.stdout).unwrap().contains("Not taken"));
    assert_eq!(desk.files(), ["found.toml.answers", "hidden.toml"]);

    // GRID1 has ten segments, so the bell is the eleventh bit.
    let second = desk.run_with(line, b"undo\ncdg bell\nefg\nx 1\nx\nx\nx\nnone\ny\nup\nraise\n\n");
    let dialogue = String::from_utf8(second.stdout).unwrap();
    assert!(second.status.success() && dialogue.contains("K3/KS6 (byte 2, bit 4)"), "{dialogue}");
    let found = String::from_utf8(desk.read("found.toml")).unwrap();
    for part in [digit, "bell = \"02.0\"", "raise = \"2.4\""] {
        assert!(found.contains(part), "{found}");
    }
    assert_eq!(desk.files(), ["found.toml", "hidden.toml"]);
}

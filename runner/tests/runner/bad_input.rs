//! Files as people save them, and mistakes.

use std::fs;
use std::path::Path;

use crate::support::RUNNER;
use crate::{Desk, LED_AND_KEY};

#[test]
fn scripts_and_hex_files_read_the_same_however_they_are_saved() {
    let (desk, sketch) = (Desk::new(), &*LED_AND_KEY);
    let hex = fs::read_to_string(sketch.elf.with_extension("hex")).unwrap().replace('\r', "");
    let script = "Wait 0,02 S # settle\n\n\tTAP s2\nexpect “1” WITHIN 1 ms\nexpect text 1\n";
    let utf16 =
        |text: &str| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{FEFF}{}", text.replace('\n', " \r\n\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.trim_end().to_lowercase().into(),
        utf16,
    ];
    for form in forms {
        desk.run(&desk.write("firmware", form(&hex)), &sketch.options, form(script)).passes();
    }
}

#[test]
fn a_mistake_in_a_script_is_named_before_anything_runs() {
    for (line, words) in [
        ("jump", "there is no step `jump`"),
        ("wait 20", "give a number and a unit"),
        ("press S9", "there is no key `S9`; give S1"),
        ("expect", "say what to expect"),
        ("expect \"12", "a quote is not closed"),
        ("expect 1 within", "give a number and a unit"),
        ("expect icons led9", "there is no icon `led9`"),
        ("expect field a 1", "there is no field `a`"),
        ("expect pixels 0 0", "give a place and rows in quotes"),
        ("expect pixels 0 0 \".#\" #.", "put a text with `#` in quotes"),
        ("expect serial key #3", "put a text with `#` in quotes"),
        ("expect serial \"\\r\"", "give a text"),
        ("expect serial \"\"", "give a text"),
        ("power up", "give `power off`"),
        ("poke 0x8FF 1 2", "the atmega328p's addresses are 0x20 to 0x8FF"),
        ("poke 0x100 256", "256 is too large"),
    ] {
        let ran =
            Desk::new().run(&LED_AND_KEY.elf, &LED_AND_KEY.options, format!("wait 1s\n{line}"));
        assert_eq!(ran.ends(2, &format!("test.txt, line 2: {words}")).out, "");
    }
    Desk::new().run(&LED_AND_KEY.elf, &LED_AND_KEY.options, "# to do").ends(2, "has no steps");
    Desk::new().run(&LED_AND_KEY.elf, &LED_AND_KEY.options, "expect icons").ends(2, "no time");
    let graphic = "--panel 128x64 --pins rs=A0,e=A2,cs1=A3,cs2=A4,db=8..11+PD4-PD7";
    Desk::new()
        .run(&LED_AND_KEY.elf, graphic, "expect pixels 0 0 \"X\"")
        .ends(2, "'X' is no pixel");
}

#[test]
fn a_mistake_in_the_options_is_named() {
    for (options, words) in [
        ("stb=8,clk=9", "the tm1638 also needs dio"),
        ("stb=8,clk=9,din=10", "did you mean `dio`"),
        ("stb=8,clk=9,dio", "`dio` is not a role and a pin"),
        ("stb=8,clk=9,dio=10,clk=11", "clk is given twice"),
        ("stb=8,clk=9,dio=A6", "has no digital pin A6"),
        ("stb=8,clk=9,dio=PA0", "the atmega328p has no pin PA0"),
        ("stb=8,clk=9,dio=B2", "`B2` is no pin"),
        ("stb=8,clk=9,dio=10-11", "has 2 pins for 1 lines"),
        ("stb=8,clk=9,dio=10 --mcu mega", "built for the atmega328p, not the atmega2560"),
        ("stb=8,clk=9,dio=10 --clock 16", "as in 8MHz"),
        ("stb=8,clk=9,dio=10 --vdd 3.3 --allow PWSTV", "did you mean `PWSTB`"),
        ("stb=8,clk=9,dio=10", "the live view needs a terminal"),
    ] {
        Desk::new()
            .run(&LED_AND_KEY.elf, &format!("--panel led-and-key --pins {options}"), "")
            .ends(2, words);
    }
}

#[test]
fn a_file_that_is_no_firmware_for_this_mcu_is_refused() {
    let (desk, elf) = (Desk::new(), fs::read(&LED_AND_KEY.elf).unwrap());
    let hex = fs::read_to_string(LED_AND_KEY.elf.with_extension("hex")).unwrap();
    let run = |file: &Path, mcu| {
        desk.run(file, &format!("{mcu} --chip tm1640 --pins clk=PB1,dio=PB2"), "wait 1ms")
    };
    for (bytes, words) in [
        (&elf[..20], "cut short"),
        (&elf[..elf.len() / 2], "cut short"),
        (&fs::read(RUNNER).unwrap()[..4096], "for another processor"),
        (b"void setup() {}", "a sketch must be compiled first"),
        (b"", "neither ELF nor Intel HEX"),
        (hex.split(":00000001").next().unwrap().as_bytes(), "no end record"),
        (hex.replacen(":100010", ":100011", 1).as_bytes(), "line 2: "),
        (b":00000001FF", "no program at address 0"),
        (hex.as_bytes(), "does not name its MCU"),
    ] {
        run(&desk.write("firmware", bytes), "").ends(2, words);
    }
    run(&desk.write("firmware", &hex), "--mcu attiny13").ends(2, "has 1024 bytes of flash");
    run(Path::new("absent.elf"), "").ends(2, "cannot read the firmware absent.elf");
}

//! The ESPHome component: the manual's configuration for devices, and a run on the `host` platform.

use std::fs;
use std::process::Command;

use glasswork_lab::panel::{Content, Panel};

use crate::host::{Host, Style};
use crate::tools::{Desk, path, run};

/// A folder with the checkout's files where the manual has them.
fn project() -> Desk {
    let desk = Desk::new();
    let copy = desk.path("glasswork/arduino-esphome");
    fs::create_dir_all(&copy).unwrap();
    run(desk.command("cp").arg("-r").args([path("components"), path("Glasswork"), copy]), "");
    desk
}

fn esphome(desk: &Desk, arguments: &[&str]) -> Command {
    let mut command = desk.command(std::env::var("ESPHOME").expect("ESPHOME names the program"));
    command.args(arguments).arg("device.yaml");
    command
}

/// The header and the YAML of the manual's dryer.
fn dryer() -> (String, String) {
    let page = fs::read_to_string(path("../docs/arduino-esphome.md")).unwrap();
    let yaml = page.split("```yaml\n").nth(1).unwrap().split("```").next().unwrap();
    let panel = Panel::load("x96-max").unwrap().to_toml().replace("\nusb =", "\ndoor =");
    (Panel::from_toml("dryer.toml", &panel).unwrap().to_c("dryer").unwrap(), yaml.into())
}

/// A multimeter: the digits of `pdc-6x1`, and icons for a sign, multipliers and units.
fn meter() -> Panel {
    let icons = ["minus", "milli", "kilo", "volt", "ohm"].iter().zip(16..);
    let icons: String = icons.map(|(name, at)| format!("{name} = \"{at:02X}.0\"\n")).collect();
    let file = Panel::load("pdc-6x1")
        .unwrap()
        .to_toml()
        .replace("[icons]\n", &format!("[icons]\n{icons}"));
    let quantity = "[quantities.'Reading \"*/']
        minus = 'minus'
        multiplier = 2
        multipliers = { milli = 1e-3, kilo = 1000 }
        units = { volt = 'V', ohm = 'Ω' }";
    Panel::from_toml("meter.toml", &(file + quantity)).unwrap()
}

fn for_esp8266(yaml: &str) -> String {
    let board = ("esp32:\n  board: esp32dev", "esp8266:\n  board: d1_mini");
    let edits = [board, ("GPIO18", "GPIO14"), ("GPIO19", "GPIO13"), ("GPIO21", "GPIO12")];
    edits.iter().fold(yaml.into(), |yaml: String, (from, to)| yaml.replace(from, to))
}

#[test]
#[ignore = "needs ESPHOME"]
fn the_manuals_dryer_is_valid_on_an_esp32_and_an_esp8266() {
    let (desk, (header, yaml)) = (project(), dryer());
    let esp8266 = for_esp8266(&yaml);
    assert!(yaml.contains("esp32:") && esp8266.contains("esp8266:"));
    // As PowerShell saves it.
    let wide = format!("\u{FEFF}{}", header.replace('\n', "\r\n"));
    let wide: Vec<_> = wide.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (yaml, saved) in [(yaml, header.as_bytes()), (esp8266, &wide)] {
        fs::write(desk.path("dryer.h"), saved).unwrap();
        desk.write("device.yaml", &yaml);
        run(&mut esphome(&desk, &["compile", "--only-generate"]), "");
        let copy = desk.path(".esphome/build/dryer/src/glasswork_panel_dryer.h");
        assert!(fs::read_to_string(copy).unwrap() == header);
    }
}

#[test]
#[ignore = "needs ESPHOME"]
fn mistakes_are_named() {
    let (desk, (header, yaml)) = (project(), dryer());
    let two_wire = Panel::load("tm1637-clock").unwrap().to_c("dryer").unwrap();
    let yaml = for_esp8266(&yaml);
    desk.write("dryer.h", &header);
    desk.write("cut.h", &header[..header.len() / 2]);
    desk.write("two-wire.h", &two_wire);
    desk.write("two-chips.h", &header.replace("_CHIPS 1", "_CHIPS 2"));
    desk.write("meter.h", &meter().to_c("meter").unwrap());
    let of_meter = |keys| {
        let yaml =
            yaml.replace("dryer.h", "meter.h").replace("panel_icon: door", "panel_icon: ohm");
        yaml.replace("type: time", keys)
    };
    let second =
        "glasswork:\n  - { id: one, panel: two-wire.h, clock_pin: 4, data_pin: 5 }\n  - panel:";
    let entities = yaml.find("\nsensor:").unwrap();
    for (edited, message) in [
        (yaml.replace("dryer.h", "cut.h"), "cut.h is not a panel's header"),
        (yaml.replace("dryer.h", "two-wire.h"), "has two wires and no select"),
        (yaml.replace("dryer.h", "two-chips.h"), "spans several chips"),
        (yaml.replace("select_pin", "#"), "needs a `select_pin`, on its STB"),
        (yaml.replace("GPIO14", "GPIO16"), "GPIO16 has no interrupt"),
        (yaml.replace("GPIO14", "{ number: 14, mode: OUTPUT }"), "make the pin an input"),
        (of_meter("row: 1"), "set `panel_unit` to one of V, Ω"),
        (of_meter("panel_unit: A"), "no unit `A`; it has V, Ω"),
        (of_meter("quantity: heat"), "no quantity `heat`; it has Reading"),
        (yaml.replace("panel_icon: door", "panel_icon: lid"), "no icon `lid`; it has "),
        (yaml.replace("type: time", "row: 2"), "no row 2; it has 1"),
        (yaml[..entities].replace("glasswork:\n  - panel:", second), "both called dryer"),
    ] {
        desk.write("device.yaml", &edited);
        let output = esphome(&desk, &["config"]).output().unwrap();
        let printed =
            String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && printed.contains(message), "{message}\n{printed}");
    }
}

fn build_for_host(desk: &Desk) {
    run(&mut esphome(desk, &["compile", "--only-generate"]), "");
    fs::copy(
        path("tests/programs/fed_pins.cpp"),
        desk.path(".esphome/build/fed/src/esphome/components/host/gpio.cpp"),
    )
    .unwrap();
    let script = "cd .esphome/build/fed
        flags='-std=gnu++20 -fno-exceptions -DUSE_HOST -DESPHOME_LOG_LEVEL=ESPHOME_LOG_LEVEL_CONFIG -Isrc'
        g++ $flags -isystem src -Wall -Wextra -Werror -fsyntax-only src/esphome/components/glasswork/*.cpp
        gcc -c src/*.c
        find src -name '*.cpp' | xargs -P 2 -I FILE g++ $flags -c FILE -o FILE.o
        find . -name '*.o' | xargs g++ -o ../../../fed";
    run(desk.command("sh").args(["-ec", script]), "");
}

#[test]
#[ignore = "needs ESPHOME and g++"]
fn on_the_host_platform_edges_become_entities() {
    let desk = project();
    let file =
        Panel::load("sonoff-elite").unwrap().to_toml().replace("\ncelsius =", "\n'°C \"*/' =");
    let lcd =
        Panel::from_toml("lcd.toml", &(file + "[bars]\nlevel = [\"humidity\", \"kwh_watts\"]\n"))
            .unwrap();
    let led = Panel::load("tm1637-clock").unwrap();
    let meter = meter();
    desk.write("meter.h", &meter.to_c("meter").unwrap());
    desk.write("lcd.h", &lcd.to_c("lcd").unwrap());
    desk.write("led.h", &led.to_c("led").unwrap());
    fs::copy(path("tests/programs/host.yaml"), desk.path("device.yaml")).unwrap();
    build_for_host(&desk);

    let main = fs::read_to_string(desk.path(".esphome/build/fed/src/main.cpp")).unwrap();
    assert!(main.contains("\"V\""), "a quantity gives its sensor the unit");

    let (mut input, mut wanted) = (String::new(), Vec::<&str>::new());
    let mut step = |panel: &Panel, act: &dyn Fn(&mut Host), published: &[&'static str]| {
        let mut host = Host::new(panel.chip(), Style::at_hz(10_000));
        act(&mut host);
        let first_pin =
            10 * [&lcd, &led, &meter].iter().position(|&own| std::ptr::eq(own, panel)).unwrap();
        input.extend(host.wave.iter().map(|(_, sample)| format!("{first_pin} {sample}\n")));
        input += "\n";
        wanted.extend(published);
    };
    let climate = |text| Content::text(text).icon("°C \"*/").bar("level", 1);
    let all =
        ["top -2.5", "bottom 45.00", "level 1", "text [-2.5/45.0]", "second [45.0]", "celsius ON"];
    let none =
        ["top nan", "bottom nan", "level nan", "text [????/????]", "second [????]", "celsius ?"];
    let shows = |host: &mut Host| host.show(&lcd, &climate("-2.5\n45.0"));
    step(&lcd, &shows, &all);
    step(&lcd, &shows, &[]);
    step(&lcd, &|host| host.show(&lcd, &climate("E1\n45.0")), &["top nan", "text [E1/45.0]"]);
    step(&lcd, &shows, &["top -2.5", "text [-2.5/45.0]"]);
    // A write that is a clock short, and then more than the queue holds.
    step(&lcd, &|host| host.fields([(0b101, 3), (0, 6), (0, 7)]), &none);
    step(&lcd, &shows, &all);
    step(&lcd, &|host| (0..20).for_each(|_| shows(host)), &none);
    step(&lcd, &shows, &all);
    let off = ["top nan", "bottom nan", "level 0", "text [/]", "second []", "celsius OFF"];
    step(&lcd, &|host| host.fields([(0b100, 3), (0x02 << 1, 9)]), &off);
    for (text, published) in [
        ("1:23", &["minutes 83"][..]),
        ("123", &[]),
        ("45", &["minutes 45"]),
        ("End", &["minutes nan"]),
        ("1:75", &[]),
    ] {
        step(&led, &|host| host.show(&led, &Content::text(text)), published);
    }
    for (text, icons, published) in [
        ("0.5", &["volt"][..], &["volts 1.000000"][..]),
        ("0.5", &["volt", "minus", "milli"], &["volts -0.001000"]),
        ("-0.5", &["volt", "minus"], &["volts nan"]),
        ("1.5", &["ohm", "kilo"], &["ohms 3000.000000"]),
        ("1.5", &["ohm", "kilo", "milli"], &["ohms nan"]),
        ("-2", &["volt"], &["volts -4.000000"]),
        ("-2", &["volt", "ohm"], &["volts nan"]),
        ("3", &[], &[]),
    ] {
        let content = icons.iter().fold(Content::text(text), |content, icon| content.icon(icon));
        step(&meter, &|host| host.show(&meter, &content), published);
    }
    // After a loss, the digits and the unit come back before the sign does.
    step(&meter, &|host| host.fields([(0b101, 3), (0, 6), (0, 7)]), &[]);
    step(&meter, &|host| host.write(17, &[0, 0, 1, 0]), &[]);
    step(&meter, &|host| host.write(0, &[6, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]), &[]);
    step(&meter, &|host| host.write(16, &[1]), &["volts -2.000000"]);
    // Losses are reported every ten seconds.
    input += &"\n".repeat(110);
    let output = run(desk.command(desk.path("fed")).env("HOME", desk.path("")), &input);
    let (losses, published): (Vec<_>, Vec<_>) = output
        .lines()
        .filter_map(|line| line.strip_prefix("> "))
        .partition(|line| line.starts_with("losses"));
    assert_eq!(published, wanted);
    assert_eq!((losses[0], *losses.last().unwrap()), ("losses 0", "losses 2"));
    assert!(output.contains("broken frames or lost edges"), "{output}");
}

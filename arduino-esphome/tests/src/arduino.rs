//! The example sketches under simavr, with a host on their pins.

use std::fs;
use std::path::PathBuf;

use fastrand::Rng;
use glasswork_lab::panel::{Content, Panel};

use crate::host::{Host, MS, SELECT, Style, wave_text};
use crate::tools::{Desk, first_seed, path, run};

/// A panel of each family.
const PANELS: [&str; 6] =
    ["led-and-key", "cb-radio", "pdc-6x1", "tm1637-6digit", "tm1640-16digit", "tm1650-4digit"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Board {
    Uno,
    /// It stands for every other board: an interrupt for each edge.
    Mega,
}

struct Sketch {
    desk: Desk,
    name: &'static str,
    board: Board,
    panel: Panel,
    simulator: PathBuf,
}

impl Sketch {
    /// Builds an example, edited as its comments tell a user to.
    fn build(name: &'static str, board: Board, panel: &str) -> Self {
        let (desk, panel) = (Desk::new(), Panel::load(panel).unwrap());
        let family = format!("FAMILY = GLASSWORK_{}", panel.chip().family().name().to_uppercase());
        let source =
            fs::read_to_string(path(&format!("Glasswork/examples/{name}/{name}.ino"))).unwrap();
        let mut source = source.replace("FAMILY = GLASSWORK_TM1628", &family);
        if board == Board::Mega {
            source = source.replace("CLOCK_PIN = 5", "CLOCK_PIN = 18");
        }
        desk.write(&format!("{name}/panel.h"), &panel.to_c("panel").unwrap());
        let sketch = desk.write(&format!("{name}/{name}.ino"), &source);
        fs::create_dir(desk.path("build")).unwrap();
        let mut builder = desk.command("arduino-builder");
        builder.args([
            "-hardware",
            "/usr/share/arduino/hardware",
            "-hardware",
            "/usr/share/arduino-builder",
        ]);
        builder.args(["-tools", "/usr/bin", "-warnings", "all", "-fqbn"]);
        builder.arg(if board == Board::Uno {
            "arduino:avr:uno"
        } else {
            "arduino:avr:mega:cpu=atmega2560"
        });
        builder.args(["-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__"]);
        builder.arg("-libraries").arg(path("")).arg("-build-path").arg(desk.path("build"));
        let output = builder.arg(sketch).output().unwrap();
        let message =
            String::from_utf8_lossy(&output.stderr) + String::from_utf8_lossy(&output.stdout);
        let is_ours = |line: &str| line.contains("warning:") && !line.starts_with("/usr/");
        assert!(output.status.success() && !message.lines().any(is_ours), "{message}");
        let simulator = desk.compile("simulate", &["-O2", "-Wno-pedantic", "-lsimavr", "-lelf"]);
        Self { desk, name, board, panel, simulator }
    }

    fn elf(&self) -> String {
        format!("build/{}.ino.elf", self.name)
    }

    /// Each line that it prints, after its time.
    fn hear(&self, host: &Host) -> Vec<(i64, String)> {
        let mut simulator = self.desk.command(&self.simulator);
        match self.board {
            Board::Uno => simulator.args(["atmega328p", &self.elf(), "D2", "D3", "D5"]),
            Board::Mega => simulator.args(["atmega2560", &self.elf(), "E4", "E5", "D3"]),
        };
        let output = run(&mut simulator, &wave_text(&host.wave));
        let lines = output.lines().filter_map(|line| line.split_once(' '));
        lines.filter_map(|(time, line)| Some((time.parse().ok()?, line.into()))).collect()
    }

    /// The row that it gave at each of `times`, by itself or through `glasswork decode`.
    fn rows(&self, host: &Host, times: &[i64]) -> Vec<String> {
        let mut rows = self.hear(host);
        if self.name == "FrameLog" {
            rows = self.decode(&rows);
        }
        let at = |time: &i64| {
            let row = rows.iter().rfind(|row| row.0 <= *time).map_or("?", |row| &row.1);
            row.trim_start_matches('[').split(']').next().unwrap().to_owned()
        };
        times.iter().map(at).collect()
    }

    fn save(&self, log: &[(i64, String)]) {
        self.desk.write(
            "bus.log",
            &log.iter().map(|line| format!("{}\r\n", line.1)).collect::<String>(),
        );
    }

    fn tool(&self, arguments: &[&str]) -> String {
        let tool = std::env::var("GLASSWORK").expect("GLASSWORK names the tool");
        run(self.desk.command(tool).args(arguments), "")
    }

    fn decode(&self, log: &[(i64, String)]) -> Vec<(i64, String)> {
        if log.iter().all(|line| line.1.ends_with('?')) {
            return Vec::new();
        }
        self.save(log);
        let output = self.tool(&["decode", "bus.log", "--json", "--panel", self.panel.name()]);
        let screen = |line: &str| {
            let screen: serde_json::Value = serde_json::from_str(line).unwrap();
            (
                (screen["time"].as_f64().unwrap() * 1e9) as i64,
                screen["text"].as_str().unwrap().into(),
            )
        };
        output.lines().map(screen).collect()
    }

    /// Sends new numbers, once each. Counts those read right, with an unknown digit, and wrong.
    fn trial(&self, style: Style, updates: usize, rng: &mut Rng) -> [usize; 3] {
        let (mut host, mut times, mut texts) =
            (Host::new(self.panel.chip(), style), Vec::new(), Vec::new());
        for _ in 0..updates {
            let text: String = self.panel.rows()[0].iter().map(|_| rng.digit(10)).collect();
            host.show(&self.panel, &Content::text(&text));
            host.wait(rng.i64(45 * MS..47 * MS));
            // The log has the time of drawing, by a clock that may be a little fast or slow.
            times.push(host.time - if self.name == "FrameLog" { 10 * MS } else { 0 });
            texts.push(text);
        }
        let mut counts = [0; 3];
        for (row, text) in self.rows(&host, &times).iter().zip(&texts) {
            let is_wrong =
                row.chars().zip(text.chars()).any(|(read, sent)| read != sent && read != '?');
            counts[if is_wrong { 2 } else { usize::from(row != text) }] += 1;
        }
        counts
    }
}

#[test]
#[ignore = "needs arduino-builder and libsimavr"]
fn the_sketches_print_readings_and_frames() {
    let sketch = Sketch::build("Readings", Board::Uno, "pdc-6x1");
    let mut host = Host::new(sketch.panel.chip(), Style::at_hz(20_000));
    host.show(&sketch.panel, &Content::text("-12.5").bar("battery", 2));
    host.wait(50 * MS);
    host.bits(&[true; 14]);
    host.wait(50 * MS);
    let lines: Vec<_> = sketch.hear(&host).into_iter().map(|line| line.1).collect();
    let unknown = "[??????] battery1? battery2? battery3? battery=?";
    assert_eq!(lines, ["[  -12.5] battery1 battery2 battery=2", unknown]);

    let sketch = Sketch::build("FrameLog", Board::Uno, "tm1637-clock");
    let mut host = Host::new(sketch.panel.chip(), Style::at_hz(5_000));
    // These hold up the Arduino's own clock for most of a second, which must not show.
    (0..40).for_each(|_| (host.bytes(&[0xC0, 0x06, 0x5B, 0x4F, 0x66]), host.wait(5 * MS)).1);
    host.bytes(&[0x42, 0xF7]);
    let sent = host.time as f64 / 1e9;
    host.wait(5 * MS);
    host.bytes(&[0x88, 0x01]);
    host.wait(5 * MS);
    let lines = sketch.hear(&host);
    let lines: Vec<_> = lines.iter().map(|line| line.1.split_once(": ").unwrap()).collect();
    let frames: Vec<_> = lines.iter().map(|line| line.1).collect();
    assert_eq!(frames, [&["C0 06 5B 4F 66"; 40][..], &["42 F7", "?"]].concat());
    assert!((lines[40].0.parse::<f64>().unwrap() - sent).abs() < 0.003, "{sent} {lines:?}");
}

#[test]
#[ignore = "needs arduino-builder, libsimavr and GLASSWORK"]
fn a_log_and_notes_are_enough_to_map_a_glass() {
    let sketch = Sketch::build("FrameLog", Board::Uno, "tm1650-4digit");
    let (mut host, mut rng) =
        (Host::new(sketch.panel.chip(), Style::at_hz(50_000)), Rng::with_seed(1));
    let mut notes = String::from("time,text\n");
    for _ in 0..25 {
        let text = rng.u16(1000..10_000).to_string();
        host.show(&sketch.panel, &Content::text(&text));
        notes += &format!("{:.3},{text}\n", host.time as f64 / 1e9 + 0.03);
        host.wait(60 * MS);
    }
    sketch.save(&sketch.hear(&host));
    sketch.desk.write("notes.csv", &notes);
    sketch.tool(&[
        "map",
        "bus.log",
        "--chip",
        "tm1650",
        "--readings",
        "notes.csv",
        "--out",
        "mapped.toml",
    ]);
    let mapped = Panel::load(sketch.desk.path("mapped.toml").to_str().unwrap()).unwrap();
    assert_eq!(
        mapped.read_rams(&sketch.panel.draw(&Content::text("2749")).unwrap()).text(),
        "2749"
    );
}

#[test]
#[ignore = "needs arduino-builder and libsimavr"]
fn a_select_pulse_too_short_to_see_still_parts_two_frames() {
    let sketch = Sketch::build("FrameLog", Board::Uno, "led-and-key");
    let mut host = Host::new(sketch.panel.chip(), Style::at_hz(50_000));
    (0..30).for_each(|n| host.bytes(&[0xC0 + n % 16, n]));
    let rises: Vec<_> =
        (2..host.wave.len() - 1).filter(|&n| host.wave[n].1 & SELECT != 0).collect();
    rises.into_iter().for_each(|n| host.wave[n + 1].0 = host.wave[n].0 + 125);
    host.wait(30 * MS);
    let frames: Vec<_> = sketch.hear(&host).iter().map(|line| line.1[7..].to_owned()).collect();
    assert_eq!(frames, (0..30).map(|n| format!("C{:X} {n:02X}", n % 16)).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs arduino-builder and libsimavr"]
fn a_bus_that_never_rests_gives_unknown_and_then_recovers() {
    for board in [Board::Uno, Board::Mega] {
        let sketch = Sketch::build("Readings", board, "led-and-key");
        let mut host = Host::new(sketch.panel.chip(), Style::at_hz(2_000));
        host.show(&sketch.panel, &Content::text("11111111"));
        host.wait(40 * MS);
        let first = host.time;
        host.style = Style::at_hz(if board == Board::Uno { 100_000 } else { 4_000 });
        while host.time < first + 300 * MS {
            host.show(&sketch.panel, &Content::text("22222222"));
        }
        // An Uno takes up to 80 ms to work through a full queue.
        host.wait(150 * MS);
        let second = host.time;
        host.style = Style::at_hz(2_000);
        host.show(&sketch.panel, &Content::text("33333333"));
        host.wait(40 * MS);
        let rows = sketch.rows(&host, &[first, second, host.time]);
        assert!(rows[1].chars().all(|read| "?2".contains(read)), "{board:?} {rows:?}");
        assert_eq!([&rows[0], &rows[2]], ["11111111", "33333333"], "{board:?}");
    }
}

/// The manual's measurement, which `UPDATES` makes longer. Hosts at `fastest_khz` move their data just after
/// the clock falls. The faster ones have random clocks and styles.
fn sweep(name: &'static str, board: Board, fastest_khz: i64) {
    let updates: usize = std::env::var("UPDATES").map_or(10, |count| count.parse().unwrap());
    let (mut rng, mut counts) = (Rng::with_seed(first_seed()), [[0; 3]; 4]);
    let mut add = |row: usize, more: [usize; 3]| (0..3).for_each(|n| counts[row][n] += more[n]);
    for panel in PANELS {
        let sketch = Sketch::build(name, board, panel);
        add(0, sketch.trial(Style::at_hz(fastest_khz * 1000), updates, &mut rng));
        add(1, sketch.trial(Style::at_hz(fastest_khz * 2000), updates, &mut rng));
        for (row, octaves) in [(2, 1.0), (3, (4000.0 / fastest_khz as f64).log2())] {
            for _ in 0..updates / 5 {
                let hz = fastest_khz as f64 * 1000.0 * (octaves * rng.f64()).exp2();
                let half_period = Style::at_hz(hz as i64).half_period;
                add(
                    row,
                    sketch.trial(Style { half_period, ..Style::random(&mut rng) }, 5, &mut rng),
                );
            }
        }
    }
    println!(
        "{name} on {board:?}, [right, unknown, wrong] at {fastest_khz} kHz, at twice that, between, up to 4 MHz: {counts:?}"
    );
    assert!(counts[0][0] >= 9 * counts[0][1] && counts[1][1] > counts[1][0]);
    assert_eq!(counts.map(|[.., wrong]| wrong), [0; 4]);
}

#[test]
#[ignore = "needs arduino-builder and libsimavr"]
fn a_clock_too_fast_for_readings_gives_unknown() {
    sweep("Readings", Board::Uno, 150);
}

#[test]
#[ignore = "needs arduino-builder, libsimavr and GLASSWORK"]
fn a_clock_too_fast_for_the_log_gives_unknown() {
    sweep("FrameLog", Board::Uno, 150);
}

#[test]
#[ignore = "needs arduino-builder and libsimavr"]
fn a_clock_too_fast_for_an_interrupt_at_each_edge_gives_unknown() {
    sweep("Readings", Board::Mega, 6);
}

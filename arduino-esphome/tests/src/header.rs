//! A generated header against the Rust that it was generated from.

use std::collections::BTreeMap;

use fastrand::Rng;
use glasswork::panel::{self as fixed, Error as Refusal, Wire};
use glasswork::text::Number;
use glasswork::{Bit, Ram};
use glasswork_lab::panel::{Content, Panel, Place};

use crate::random_panel::random_panel;
use crate::tools::{Desk, SANITIZERS, WARNINGS, first_seed, hex, path, run};

const DOES_NOT_FIT: i32 = -1;
const NO_PART: i32 = -5;
const UNDECIDED: i32 = -6;
const UNKNOWN: i32 = -7;

/// Lines for `use_panel.c`, each with the answer that the Rust gives.
struct Script<'a> {
    panel: &'a Panel,
    rng: Rng,
    lines: Vec<(String, String)>,
}

impl Script<'_> {
    /// An element for each address.
    fn cells(&self, rams: &[Ram]) -> String {
        let (chip, width) = (self.panel.chip(), usize::from(self.panel.chip().bits_per_address()));
        let cell = |ram: &Ram, n: usize| {
            ram.bytes()[n * width / 8] >> (n * width % 8) & (0xFF >> (8 - width))
        };
        hex(&rams
            .iter()
            .flat_map(|ram| (0..chip.addresses()).map(|n| cell(ram, n)))
            .collect::<Vec<_>>())
    }

    fn clear(&self) -> Vec<Ram> {
        vec![Ram::CLEAR; self.panel.modules()]
    }

    /// With one bit in `one_in` set.
    fn noise(&mut self, one_in: u32) -> Vec<Ram> {
        let mut rams = self.clear();
        for ram in &mut rams {
            (0..128).for_each(|n| ram.set(Bit::new(n).unwrap(), self.rng.u32(..one_in) == 0));
        }
        rams
    }

    fn line(&mut self, row: usize) -> String {
        let width = self.panel.rows().get(row).map_or(1, Vec::len);
        let ascii: String = (' '..='~').filter(|&character| character != ',').collect();
        let pool = ["0123456789", "0123456789", "0188 -", "012 °CF%-", "º≡😀éЖ\t\rbm7", &ascii]
            [self.rng.usize(..6)];
        let pool: Vec<char> = pool.chars().collect();
        let mut line = String::new();
        for _ in 0..self.rng.usize(..=width + 1) {
            line.push(*self.rng.choice(&pool).unwrap());
            line += [".", ".", ":", ".:", ":.", ".."]
                .get(self.rng.usize(..8 + 4 * width))
                .unwrap_or(&"");
        }
        line + ["°C", "%", " °F ", "°"].get(self.rng.usize(..20)).unwrap_or(&"")
    }

    /// `content` replaces `rows` and nothing else. Returns the RAM afterwards.
    fn draws(
        &mut self,
        verb: &str,
        rest: &str,
        rows: std::ops::Range<usize>,
        content: &Content,
    ) -> Vec<Ram> {
        let before = if self.panel.has_undecided() { self.clear() } else { self.noise(2) };
        let mut after = before.clone();
        let code = match self.panel.draw(content).map_err(|error| error.refused()) {
            Ok(drawn) => {
                let digits = self.panel.rows()[rows].iter().flatten();
                for place in digits.flat_map(|digit| digit.strokes()).flat_map(|(_, places)| places)
                {
                    let chip = usize::from(place.module());
                    after[chip].set(place.bit(), drawn[chip].get(place.bit()));
                }
                0
            }
            Err(Some(Refusal::DoesNotFit)) => DOES_NOT_FIT,
            Err(Some(Refusal::NoPoint)) => -2,
            Err(Some(Refusal::NoColon)) => -3,
            Err(Some(Refusal::NoCharacter(_))) => -4,
            Err(_) => UNDECIDED,
        };
        // The Rust's short path for numbers gives no cause.
        let code = if verb == "number" && code < 0 { "-".into() } else { code.to_string() };
        self.lines.push((
            format!("{verb} {} {rest}", self.cells(&before)),
            format!("{code} {} ", self.cells(&after)),
        ));
        after
    }

    fn text(&mut self) -> Vec<Ram> {
        let rows = self.panel.rows().len();
        if rows > 0 && self.rng.bool() {
            let row = self.rng.usize(..rows);
            let line = self.line(row).replace('\r', "");
            let content = Content::text(&("\n".repeat(row) + &line));
            return self.draws(
                "draw",
                &format!("{row} x{}", hex(line.as_bytes())),
                row..row + 1,
                &content,
            );
        }
        let lines: Vec<_> =
            (0..self.rng.usize(..=rows)).map(|row| self.line(row).replace('\r', "")).collect();
        let text = lines.join(if self.rng.bool() { "\n" } else { "\r\n" });
        self.draws("draw", &format!("-1 x{}", hex(text.as_bytes())), 0..rows, &Content::text(&text))
    }

    fn number(&mut self) -> Vec<Ram> {
        let odd = [0, i32::MIN, i32::MAX, -4, -5, 99_995, 999_949, -9_996, 1_449];
        let value =
            odd.get(self.rng.usize(..40)).copied().unwrap_or(self.rng.i32(..) >> self.rng.u8(..32));
        let decimals = if self.rng.u8(..20) == 0 { self.rng.u8(..20) } else { self.rng.u8(..5) };
        let content = Content::number(&Number::fixed(value, decimals).to_string());
        self.draws("number", &format!("0 {value} {decimals}"), 0..1, &content)
    }

    fn indicators(&mut self) {
        let icons = self.panel.icons().iter().map(|icon| vec![icon.places().to_vec()]).collect();
        let bars = self.panel.bars().iter().map(|bar| bar.steps().to_vec()).collect();
        for (verb, parts) in [("icon", icons), ("bar", bars)] as [(_, Vec<Vec<Vec<Place>>>); 2] {
            let (index, before) = (self.rng.usize(..=parts.len()), self.noise(2));
            let (level, mut after) =
                (self.rng.usize(..if verb == "icon" { 2 } else { 6 }), before.clone());
            let code = parts.get(index).map_or(NO_PART, |steps| {
                let wires = steps.iter().flat_map(|step| {
                    let wire = |place: &Place| {
                        [Wire::AND, Wire::module(place.module()), Wire::bit(place.bit())]
                    };
                    step.iter().flat_map(wire).skip(1)
                });
                let wires: Vec<_> = wires.collect();
                fixed::Bar::new("", &wires)
                    .set(&mut after[..], level as u8)
                    .map_or(DOES_NOT_FIT, |()| 0)
            });
            let line = format!("{verb} {} {index} {level}", self.cells(&before));
            self.lines.push((line, format!("{code} {} ", self.cells(&after))));
        }
    }

    fn read(&mut self, rams: &[Ram], unknown: &[Ram]) {
        let bits = |place: Place| {
            let (chip, bit) = (usize::from(place.module()), place.bit());
            (!unknown[chip].get(bit)).then(|| rams[chip].get(bit))
        };
        let reading = self.panel.read_bits(&bits);
        let mut answer = hex(reading.text().as_bytes()) + " ";
        for row in reading.rows() {
            let number = row.number().map(|number| number.to_string());
            let fixed = number.map(|number| {
                let decimals = number.split_once('.').map_or(0, |(_, decimals)| decimals.len());
                number.replace('.', "").parse::<i32>().map(|value| format!("0:{value}:{decimals}"))
            });
            let fixed = fixed.map_or(format!("{UNKNOWN}:0:0"), |fixed| {
                fixed.unwrap_or(format!("{DOES_NOT_FIT}:0:0"))
            });
            answer += &format!("0 {} {fixed} ", hex(row.text().as_bytes()));
        }
        answer += &format!("{NO_PART}  {NO_PART}:0:0 ");
        for icon in self.panel.icons() {
            let is_known = icon.places().iter().all(|&place| bits(place).is_some());
            let is_lit = reading.icons().iter().any(|name| name == icon.name());
            answer += &format!("{} ", if is_lit || is_known { is_lit.into() } else { UNKNOWN });
        }
        answer += &format!("{NO_PART} ");
        answer.extend(
            reading
                .bars()
                .iter()
                .map(|(_, level)| format!("{} ", level.map_or(UNKNOWN, i32::from))),
        );
        answer += &format!("{NO_PART} ");
        self.lines.push((format!("read {} {}", self.cells(rams), self.cells(unknown)), answer));
    }

    fn round(&mut self) {
        self.indicators();
        let shows_number = !self.panel.rows().is_empty() && self.rng.u8(..3) == 0;
        let mut rams = if shows_number { self.number() } else { self.text() };
        self.read(&rams, &self.clear());
        let unknown = self.noise(100);
        self.read(&rams, &unknown);
        for (ram, flips) in rams.iter_mut().zip(self.noise(30)) {
            *ram = Ram::from_bytes(std::array::from_fn(|n| ram.bytes()[n] ^ flips.bytes()[n]));
        }
        self.read(&rams, &self.clear());
    }
}

/// Counts each kind of line by the code that it was answered with.
fn compare(panel: &Panel, seed: u64, counts: &mut BTreeMap<String, usize>) {
    let names = (panel.icons().iter().map(|icon| icon.name()))
        .chain(panel.bars().iter().map(|bar| bar.name()));
    let names = names.map(|name| hex(name.as_bytes()) + " ").collect();
    let mut script =
        Script { panel, rng: Rng::with_seed(seed), lines: vec![("names".into(), names)] };
    (0..150).for_each(|_| script.round());
    let desk = Desk::new();
    desk.write("panel.h", &panel.to_c("panel").unwrap());
    let input: String = script.lines.iter().map(|(line, _)| format!("{line}\n")).collect();
    let output = run(&mut desk.command(desk.compile("use_panel", &SANITIZERS)), &input);
    assert_eq!(output.lines().count(), script.lines.len());
    for ((line, want), got) in script.lines.iter().zip(output.lines()) {
        let (verb, (code, rest)) =
            (line.split(' ').next().unwrap(), got.split_once(' ').unwrap_or_default());
        let got = if verb == "number" && code != "0" { &format!("- {rest}") } else { got };
        assert_eq!(got, want, "{line}\n{}", panel.to_toml());
        let kind = if verb == "read" { rest.contains(" 0:").to_string() } else { code.into() };
        *counts.entry(format!("{verb} {kind}")).or_default() += 1;
    }
}

fn builtins() -> impl Iterator<Item = Panel> {
    Panel::builtins().filter(|panel| panel.graphic().is_none())
}

#[test]
#[ignore = "needs gcc"]
fn every_built_in_panel_draws_and_reads_as_in_rust() {
    let mut counts = BTreeMap::new();
    builtins().for_each(|panel| compare(&panel, first_seed(), &mut counts));
    assert!(counts["draw 0"] > 500 && counts["read true"] > 500, "{counts:?}");
}

#[test]
#[ignore = "needs gcc"]
fn random_panels_draw_and_read_as_in_rust() {
    let mut counts = BTreeMap::new();
    (first_seed()..).take(40).for_each(|seed| compare(&random_panel(seed), seed, &mut counts));
    for kind in [
        "draw 0",
        "draw -1",
        "draw -2",
        "draw -3",
        "draw -4",
        "draw -6",
        "number 0",
        "bar -1",
        "read true",
    ] {
        assert!(counts[kind] > 20, "{kind}");
    }
}

#[test]
#[ignore = "needs gcc, g++ and avr-gcc"]
fn headers_compile_together_without_warnings() {
    let desk = Desk::new();
    let panels = builtins().chain((0..20).map(random_panel));
    let mut headers: Vec<_> = panels.map(|panel| panel.to_c(panel.name()).unwrap()).collect();
    headers.extend(["gw", "glasswork", "Сушка"].map(|name| random_panel(1).to_c(name).unwrap()));
    assert!(headers.iter().all(|header| header.is_ascii()));
    desk.write("all.c", &headers.concat().repeat(2));
    for compiler in [&["gcc"][..], &["avr-gcc", "-mmcu=atmega328p"]] {
        for language in [["-xc", "-std=c99"], ["-xc++", "-std=c++11"]] {
            let mut command = desk.command(compiler[0]);
            run(
                command
                    .args(&compiler[1..])
                    .args(language)
                    .args(WARNINGS)
                    .args(["-O2", "-c", "all.c"]),
                "",
            );
        }
    }
}

#[test]
#[ignore = "needs avr-gcc"]
fn on_an_avr_it_takes_no_static_ram_heap_or_floats() {
    let desk = Desk::new();
    desk.write("panel.h", &Panel::load("pdc-6x1").unwrap().to_c("panel").unwrap());
    for calls in ["DRAW", "READ", "ALL"] {
        let mut gcc = desk.command("avr-gcc");
        gcc.args(["-mmcu=atmega328p", "-std=c99", "-Os", "-I.", &format!("-D{calls}")])
            .args(WARNINGS);
        run(gcc.arg(path("tests/programs/size.c")), "");
        let sizes = run(desk.command("avr-size").arg("a.out"), "");
        let sizes: Vec<_> = sizes.lines().last().unwrap().split_whitespace().collect();
        println!("{calls}: {} bytes of flash", sizes[0]);
        assert_eq!(sizes[1..3], ["0", "0"], "data and bss");
        let symbols = run(desk.command("avr-nm").arg("a.out"), "");
        assert!(!symbols.contains("alloc") && !symbols.contains("sf3"), "{symbols}");
    }
}

#[test]
fn a_graphic_panel_has_no_header() {
    let error = Panel::load("128x64").unwrap().to_c("lcd").unwrap_err();
    assert!(error.to_string().contains("panel 128x64 is a graphic module"), "{error}");
}

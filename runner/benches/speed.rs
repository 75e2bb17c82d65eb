//! Simulated seconds at 16 MHz for each second of CPU time. It fails if the runner is slower than real time.
//!
//! The peer is simavr with nothing to tell: the same firmware, with the panel on pins that it never uses.

#[path = "../tests/runner/support.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod support;

use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

use support::{RUNNER, Sketch, build_c, succeed};

const SECONDS: f64 = 2.0;

/// Fills a KS0108 for ever, as fast as BUSY allows, through whole ports.
const FLAT_OUT: &str = "
    #include <avr/io.h>
    #define PAUSE __builtin_avr_delay_cycles(7)
    int main(void) {
        DDRC = 0x3F;
        for (uint8_t byte = 0, started = 0;; started |= ++byte == 4) {
            uint8_t chip = byte & 1 ? 8 : 16, status;
            DDRD = 0;
            do PORTC = chip | 2, PAUSE, PORTC |= 4, PAUSE, status = PIND, PORTC &= ~4;
            while (status & 0x80);
            PORTC = chip | started, PORTD = started ? byte : byte & 2 ? 0x40 : 0xB8, DDRD = 0xFF;
            PAUSE, PORTC |= 4, PAUSE, PORTC &= ~4;
        }
    }";

/// The CPU time of the children that have ended, in Linux's hundredths of a second.
fn cpu_seconds() -> f64 {
    let stat = fs::read_to_string("/proc/self/stat").unwrap();
    let fields = stat.rsplit(") ").next().unwrap().split(' ');
    fields.skip(13).take(2).map(|ticks| ticks.parse::<f64>().unwrap() / 100.0).sum()
}

/// The best of three.
fn speed(elf: &Path, options: &str) -> f64 {
    let once = |_| {
        let before = cpu_seconds();
        succeed(
            Command::new(RUNNER).arg(elf).args(options.split(' ')).arg(format!("--for={SECONDS}s")),
        );
        SECONDS / (cpu_seconds() - before)
    };
    (0..3).map(once).fold(0.0, f64::max)
}

fn main() -> ExitCode {
    let source = Path::new(env!("CARGO_TARGET_TMPDIR")).join("flat_out.c");
    fs::write(&source, FLAT_OUT).unwrap();
    build_c(&source, "atmega328p", &source.with_extension("elf"));
    let pins = "--panel 128x64 --pins rs=A0,rw=A1,e=A2,cs1=A3,cs2=A4,db=0-7";
    let programs = ["led_and_key", "tm1650_wire"].map(|name| {
        let Sketch { elf, options, .. } = Sketch::build(name);
        (name, elf, options)
    });
    let flat_out = ("KS0108, flat out", source.with_extension("elf"), pins.into());

    println!(
        "| Firmware | Times real time | With no panel on its pins | Ratio |\n|---|---|---|---|"
    );
    let mut slowest = f64::MAX;
    for (name, elf, options) in programs.into_iter().chain([flat_out]) {
        let (wired, bare) =
            (speed(&elf, &options), speed(&elf, "--chip tm1640 --pins clk=PB6,dio=PB7"));
        println!("| {name} | {wired:.1} | {bare:.1} | {:.2} |", wired / bare);
        slowest = slowest.min(wired);
    }
    ExitCode::from(u8::from(slowest < 1.0))
}

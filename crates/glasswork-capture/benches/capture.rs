//! `cargo bench -p glasswork-capture [-- NAME]`: how fast each kind of capture is read, beside the
//! least that reading it conventionally could cost, and at ten times the length.

#[allow(dead_code)]
#[path = "../tests/capture/files.rs"]
mod files;

use std::hint::black_box;
use std::io::Read;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use files::{Member, Wave, dice, zip};
use glasswork_capture::{Capture, Options};

const RUNS: usize = 7;

/// A three-wire bus at 250 kHz that sends 17 random bytes every 10 ms.
fn bus(rate: u64, refreshes: u64) -> Wave {
    let (mut roll, half, mut runs) = (dice(1), rate / 500_000, Vec::new());
    for _ in 0..refreshes {
        let bits = (0..136)
            .map(|_| (roll() & 1) << 2)
            .flat_map(|data| [(data, half), (data | 0b010, half)]);
        runs.extend(bits.chain([(0b111, rate / 100 - 272 * half)]));
    }
    Wave { channels: 3, rate, runs }
}

/// The file, and its members if it is an archive.
type Built = (Vec<u8>, Vec<Member>);

fn archive(members: impl IntoIterator<Item = Member>) -> Built {
    let members = Vec::from_iter(members.into_iter().map(|member| member.deflate(6)));
    (zip(members.clone()), members)
}

/// A name, and how to build the file at a scale of 1 or 10.
type Case = (&'static str, fn(u64) -> Built);

const CASES: [Case; 7] = [
    ("sparse.sr", |scale| archive(bus(24_000_000, 1000 * scale).sigrok(1, 4 << 20))),
    ("dense.sr", |scale| {
        archive(Wave::random(1, 8, 2_000_000 * scale as usize, 15).sigrok(1, 4 << 20))
    }),
    ("bus.dsl", |scale| archive(bus(10_000_000, 500 * scale).dsview(2 << 20))),
    ("bus.sal", |scale| archive(bus(24_000_000, 2000 * scale).saleae_session(3))),
    ("bus.vcd", |scale| (bus(24_000_000, 4000 * scale).vcd().into(), Vec::new())),
    ("logic.csv", |scale| {
        (Wave::random(1, 16, 400_000 * scale as usize, 99).csv().into(), Vec::new())
    }),
    ("scope.csv", |scale| (bus(2_000_000, 20 * scale).scope_csv().into(), Vec::new())),
];

/// Milliseconds.
fn best(mut run: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        run();
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..RUNS).map(time).fold(f64::INFINITY, f64::min)
}

/// One thread inflating with libdeflate from memory, unchecked, or for text just reading the file.
fn floor(path: &Path, members: &[Member]) -> f64 {
    let (mut buffer, mut inflater) = (vec![0; 8 << 20], libdeflater::Decompressor::new());
    best(|| {
        for member in members {
            buffer.resize(buffer.len().max(member.size as usize), 0);
            black_box(inflater.deflate_decompress(&member.data, &mut buffer).unwrap());
        }
        if members.is_empty() {
            let mut file = std::fs::File::open(path).unwrap();
            while file.read(&mut buffer[..128 << 10]).unwrap() > 0 {}
        }
    })
}

/// Runs in a process of its own, whose peak memory is then the reader's.
fn measure(path: &str) {
    let mut changes = 0;
    let time = best(|| {
        let mut capture = Capture::open(path, &Options::default()).unwrap();
        changes = 0;
        while let Some(batch) = capture.read().unwrap() {
            changes += batch.len();
            black_box(batch.iter().fold(0, |sum, change| sum ^ change.levels ^ change.time as u64));
        }
    });
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
    println!("{time} {changes} {}", peak.unwrap_or("NaN"));
}

fn main() {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    if let [flag, path] = &arguments[..]
        && flag == "--measure"
    {
        return measure(path);
    }
    // `cargo test --all-targets` runs this too, unoptimised.
    if !arguments.iter().any(|argument| argument == "--bench") {
        return;
    }
    let wanted =
        arguments.iter().find(|argument| !argument.starts_with('-')).map_or("", String::as_str);
    let folder = tempfile::tempdir().unwrap();
    println!(
        "Best of {RUNS}. The floor is one thread only inflating (libdeflate), or only reading a text file.\n"
    );
    println!(
        "| File | Length | MB | Changes | ms | Floor, ms | Time / floor | Time / 1x | Peak MB |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for (name, build) in CASES.into_iter().filter(|case| case.0.contains(wanted)) {
        let (path, mut first) = (folder.path().join(name), None);
        for scale in [1, 10] {
            let (file, members) = build(scale);
            std::fs::write(&path, &file).unwrap();
            let child = Command::new(std::env::current_exe().unwrap())
                .arg("--measure")
                .arg(&path)
                .output()
                .unwrap();
            assert!(child.status.success(), "{}", String::from_utf8_lossy(&child.stderr));
            let report = String::from_utf8(child.stdout).unwrap();
            let figures = Vec::from_iter(
                report.split_whitespace().map(|figure| figure.parse::<f64>().unwrap()),
            );
            let (time, changes, peak, floor) =
                (figures[0], figures[1], figures[2] / 1024.0, floor(&path, &members));
            let (size, ratio, growth) =
                (file.len() as f64 / 1e6, time / floor, time / *first.get_or_insert(time));
            print!("| {name} | {scale}x | {size:.1} | {changes} | {time:.1} | {floor:.1} ");
            println!("| {ratio:.2} | {growth:.1} | {peak:.0} |");
        }
        std::fs::remove_file(path).unwrap();
    }
}

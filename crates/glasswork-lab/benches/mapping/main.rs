//! How mapped panels read on seeded random appliances, and how long mapping takes.
//!
//! `cargo bench -p glasswork-lab --bench mapping [-- speed|capture|motions|readings] [FIRST_SEED]`

mod hidden;
mod judge;

use std::time::{Duration, Instant};

use glasswork_lab::map;
use hidden::{Appliance, Motion};
use judge::{Score, misreads_once_confirmed};

const PANELS: usize = 300;
/// The solvers were tuned on seeds below this. Whoever tunes on these must move it on.
const FRESH_SEEDS: u64 = 3_000_000;
const HEADING: &str = "Right | Partial | Refused | Wrong | Screens read | Later screens read |\n\
                       |---|--:|--:|--:|--:|--:|--:|";

fn main() {
    let (seeds, chosen): (Vec<String>, Vec<String>) = (std::env::args().skip(1))
        .filter(|word| !word.starts_with('-'))
        .partition(|word| word.parse::<u64>().is_ok());
    let first = seeds.first().and_then(|seed| seed.parse().ok()).unwrap_or(FRESH_SEEDS);
    let wanted = |name: &str| chosen.is_empty() || chosen.iter().any(|word| word == name);
    let every_motion = || Motion::SMOOTH.into_iter().chain(Motion::AWKWARD);
    if wanted("speed") {
        speed();
    }
    if wanted("readings") {
        println!("\n| Readings, of 200 screens | {HEADING}");
        for count in [1, 3, 10, 30] {
            tally(&count.to_string(), appliances(first, &Motion::SMOOTH, 200), count);
        }
        println!("\n| Value, with 5 readings | {HEADING}");
        every_motion()
            .for_each(|motion| tally(&format!("{motion:?}"), appliances(first, &[motion], 200), 5));
    }
    if wanted("capture") {
        println!("\n| Screens, no readings | {HEADING}");
        for screens in [10, 20, 50, 100, 200, 500, 2000] {
            tally(&screens.to_string(), appliances(first, &Motion::SMOOTH, screens), 0);
        }
    }
    if wanted("motions") {
        println!("\n| Value, no readings | {HEADING}");
        every_motion()
            .for_each(|motion| tally(&format!("{motion:?}"), appliances(first, &[motion], 200), 0));
    }
}

fn appliances(
    first: u64,
    motions: &[Motion],
    screens: usize,
) -> impl Iterator<Item = (u64, Appliance)> {
    let seeds = (first..).zip(motions.iter().cycle()).take(PANELS);
    seeds.map(move |(seed, &motion)| (seed, Appliance::new(seed, motion, screens)))
}

/// Prints a row of a table, and names each wrong map on standard error.
fn tally(label: &str, appliances: impl Iterator<Item = (u64, Appliance)>, readings: usize) {
    let [mut right, mut partial, mut refused, mut wrong] = [0; 4];
    let mut totals = [Score::default(); 2];
    for (seed, appliance) in appliances {
        let Ok(found) = appliance.map(readings) else {
            refused += 1;
            continue;
        };
        let [captured, later] = totals;
        totals[0].add(found.panel(), &appliance.screens);
        totals[1].add(found.panel(), &appliance.later);
        if totals[0].wrong > captured.wrong
            || totals[1].wrong > later.wrong
            || readings == 0 && misreads_once_confirmed(found.panel(), &appliance.screens)
        {
            eprintln!("wrong: {label}, seed {seed}");
            wrong += 1;
        } else if totals[0].unknown > captured.unknown {
            partial += 1;
        } else {
            right += 1;
        }
    }
    let [captured, later] = totals.map(|Score { right, unknown, wrong }| {
        100.0 * right as f64 / (right + unknown + wrong).max(1) as f64
    });
    println!(
        "| {label} | {right} | {partial} | {refused} | {wrong} | {captured:.0}% | {later:.0}% |"
    );
}

fn speed() {
    println!("| 2,000 screens, 60 panels | Median | Slowest |\n|---|--:|--:|");
    for count in [0, 3, 30, 2000] {
        let time = |(_, appliance): (u64, Appliance)| {
            let (history, readings) =
                (appliance.history(), (count > 0).then(|| appliance.readings(count)));
            let start = Instant::now();
            drop(std::hint::black_box(match &readings {
                Some(readings) => map::from_readings(&history, readings),
                None => map::from_capture(&history),
            }));
            start.elapsed()
        };
        let mut times: Vec<Duration> =
            appliances(FRESH_SEEDS, &Motion::SMOOTH, 2000).take(60).map(time).collect();
        times.sort();
        let [median, slowest] = [times.len() / 2, times.len() - 1].map(|n| times[n].as_millis());
        println!("| {count} readings | {median} ms | {slowest} ms |");
    }
}

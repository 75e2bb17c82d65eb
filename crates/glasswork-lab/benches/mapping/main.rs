//! How often the mapping solvers are right on seeded random panels, and how long they take.
//!
//! `cargo bench -p glasswork-lab --bench mapping [-- speed|capture|motions|readings]`

mod hidden;

use std::time::{Duration, Instant};

use glasswork_lab::map::{self, Error, Mapping};
use hidden::{Appliance, Motion, Verdict};

const PANELS: u64 = 300;
const HEADING: &str = "Right | Partial | Refused | Wrong |\n|---|--:|--:|--:|--:|";

fn main() {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let wanted = |name: &str| chosen.is_empty() || chosen.iter().any(|word| word == name);
    let alone = |appliance: &Appliance| map::from_capture(&appliance.history());
    if wanted("speed") {
        speed();
    }
    if wanted("capture") {
        println!("\n| Screens, no readings | {HEADING}");
        for screens in [10, 20, 50, 100, 200, 500, 2000] {
            tally(&screens.to_string(), &Motion::SMOOTH, screens, alone);
        }
    }
    if wanted("motions") {
        println!("\n| Value, over 200 screens | {HEADING}");
        for motion in Motion::SMOOTH.into_iter().chain([Motion::Jumps]) {
            tally(&format!("{motion:?}"), &[motion], 200, alone);
        }
    }
    if wanted("readings") {
        println!("\n| Readings, of 200 screens | {HEADING}");
        for count in [3, 10, 30] {
            let solve = |a: &Appliance| map::from_readings(&a.history(), &a.readings(count));
            tally(&count.to_string(), &Motion::SMOOTH, 200, solve);
        }
    }
}

fn appliances(motions: &[Motion], screens: usize) -> impl Iterator<Item = Appliance> {
    (0..PANELS)
        .zip(motions.iter().cycle())
        .map(move |(seed, &motion)| Appliance::new(seed, motion, screens))
}

fn tally(
    label: &str,
    motions: &[Motion],
    screens: usize,
    solve: impl Fn(&Appliance) -> Result<Mapping, Error>,
) {
    let judge = |appliance: Appliance| appliance.judge(solve(&appliance).as_ref().ok());
    let verdicts: Vec<Verdict> = appliances(motions, screens).map(judge).collect();
    let counts = [Verdict::Right, Verdict::Partial, Verdict::Refused, Verdict::Wrong]
        .map(|wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count().to_string());
    println!("| {label} | {} |", counts.join(" | "));
}

fn speed() {
    println!("| 2,000 screens, 60 panels | Median | Slowest |\n|---|--:|--:|");
    for count in [0, 3, 30, 2000] {
        let time = |appliance: Appliance| {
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
            appliances(&Motion::SMOOTH, 2000).take(60).map(time).collect();
        times.sort();
        let [median, slowest] = [times.len() / 2, times.len() - 1].map(|n| times[n].as_millis());
        println!("| {count} readings | {median} ms | {slowest} ms |");
    }
}

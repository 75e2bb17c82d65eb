//! How often and how fast fields are learnt and read. `FIRST` sets the first seed.

#![allow(missing_docs, reason = "a benchmark has no interface")]

mod meter;

use std::hint::black_box;
use std::time::{Duration, Instant};

use fastrand::Rng;
use glasswork_lab::decode::{Decoder, Item, Options, screen_json};
use glasswork_lab::panel::Panel;

use self::meter::{FONTS, Meter, Score, learn, module, number, trial};

const TRIALS: u64 = 50;

fn main() {
    let first: u64 = std::env::var("FIRST").map_or(1_000_000, |seed| seed.parse().unwrap());
    println!(
        "| Font | Refused | Right | Unknown: never noted | Unknown: other | Wrong |\n|---|--:|--:|--:|--:|--:|"
    );
    for (n, (name, font)) in (0..).zip(FONTS) {
        let mut score = Score::default();
        (0..TRIALS).for_each(|seed| trial(font, first + n * TRIALS + seed, 100, &mut score));
        let Score { right, unnamed, unknown, wrong, refused } = score;
        println!(
            "| {name} | {} | {right} | {unnamed} | {unknown} | {} |",
            refused.len(),
            wrong.len()
        );
        wrong.iter().chain(&refused).for_each(|fault| eprintln!("  {fault}"));
    }
    speed();
}

fn best<T>(mut run: impl FnMut() -> T) -> Duration {
    let timed = |_| {
        let start = Instant::now();
        black_box(run());
        start.elapsed()
    };
    (0..7).map(timed).min().unwrap_or_default()
}

/// Two fields on 2,000 screens.
fn speed() {
    let rng = &mut Rng::with_seed(1);
    let meter = Meter::new(FONTS[3].1, rng);
    let texts: Vec<_> = (0..2000).map(|n| (number(rng, 3), ["Run", "Idle"][n / 3 % 2])).collect();
    let pictures: Vec<_> = (0..)
        .zip(&texts)
        .map(|(n, (text, status))| meter.picture("Measure", text, status, n))
        .collect();
    let (screens, traffic) = (meter.screens(&pictures), meter.traffic(&pictures));
    let notes: String = (0..20)
        .map(|n| format!("{}.5,{},{}\n", n * 97, texts[n * 97].0, texts[n * 97].1))
        .collect();
    let notes = format!("time,input,status\n{notes}");
    println!("\nlearning: {:.0?}", best(|| learn(&screens, &notes).unwrap()));

    // The capture is left out, which makes the share of the fields the largest that it can be.
    let decode = |panel: &Panel| {
        let (mut decoder, mut bytes) = (Decoder::new(panel.hardware(), &Options::default()), 0);
        for changes in &traffic {
            decoder.feed(changes);
            for item in decoder.items() {
                if let Item::Screen(screen) = item {
                    bytes += screen_json(&screen, Some(panel), &[]).len();
                }
            }
        }
        bytes
    };
    let fields = learn(&screens, &notes).unwrap().panel().clone();
    let [without, with] = [module(), fields].map(|panel| best(|| decode(&panel)));
    println!(
        "decoding to JSON: {without:.0?} without fields, {with:.0?} with; ratio {:.2}",
        with.div_duration_f64(without)
    );
}

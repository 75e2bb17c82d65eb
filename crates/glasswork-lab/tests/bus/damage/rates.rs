//! Seeded random damage. `TRIALS` sets how many captures of each kind, `FIRST` the first seed and
//! `FAMILIES` which are tried; `--nocapture` shows the rates.

use super::appliance::{Appliance, Score};
use super::harm::{self, Harm};
use crate::wave::Dice;

/// No picture may be wrong, and at least `least_right` percent must be whole.
fn measure(kind: &str, harm: Harm, least_right: usize) {
    let setting = |name, default| std::env::var(name).map_or(default, |n| n.parse().unwrap());
    let (first, trials): (u64, u64) = (setting("FIRST", 0), setting("TRIALS", 4));
    let mut faults = Vec::new();
    let only = std::env::var("FAMILIES").unwrap_or_default();
    for family in ["tm1628", "ht1621", "ks0108", "tm1637", "tm1640", "tm1650"] {
        if !only.is_empty() && !only.contains(family) {
            continue;
        }
        let mut all = Score::default();
        for seed in first..first + trials {
            let dice = &mut Dice(seed);
            let mut host = Appliance::new(family, dice);
            let text = harm(&mut host, dice);
            let Score { right, unknown, wrong, warnings } = host.score(&text, &host.hints());
            if wrong > 0 || unknown > 0 && least_right == 100 {
                faults.push(format!(
                    "{family} seed {seed}: {wrong} wrong, {unknown} unknown; {warnings:.70}"
                ));
            }
            if let Ok(folder) = std::env::var("KEEP") {
                std::fs::write(format!("{folder}/{kind}-{family}-{seed}.csv"), text).unwrap();
            }
            (all.right, all.unknown) = (all.right + right, all.unknown + unknown);
            all.wrong += wrong;
        }
        let Score { right, unknown, wrong, .. } = all;
        println!("{kind} {family}: {right} right, {unknown} unknown, {wrong} wrong");
        if right * 100 < (right + unknown + wrong) * least_right {
            faults.push(format!("{family}: only {right} right"));
        }
    }
    assert!(faults.is_empty(), "{kind}: {faults:#?}");
}

macro_rules! kinds {
    ($($kind:ident $least_right:literal)*) => {$(
        #[test]
        fn $kind() {
            measure(stringify!($kind), harm::$kind, $least_right);
        }
    )*};
}

kinds! {
    none 100
    glitch 90
    long_glitch 70
    ringing 90
    lost_clock 80
    lost_select 80
    cut_select 80
    stuck_clock 80
    missing_samples 80
    slow_sampling 0
    late_start 80
    powering_up 100
    power_cut 100
}

/// The unknown and the wrong pictures of one HT1621.
fn faults(seed: u64, harm: Harm) -> (usize, usize) {
    let dice = &mut Dice(seed);
    let mut host = Appliance::new("ht1621", dice);
    let text = harm(&mut host, dice);
    let Score { unknown, wrong, .. } = host.score(&text, &host.hints());
    (unknown, wrong)
}

#[test]
fn a_write_that_lost_clocks_have_made_a_read_is_not_passed_over() {
    assert_eq!(faults(900_005, harm::stuck_clock), (1, 0));
}

#[test]
fn short_pulses_that_make_three_padded_writes_exact_are_still_removed() {
    assert_eq!(faults(1_100_072, harm::glitch), (0, 0));
}

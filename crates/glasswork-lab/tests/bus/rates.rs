//! Seeded random captures with no names. `TRIALS` sets how many of each kind, `FIRST` the first seed, and `--nocapture` shows
//! the rates.

use glasswork_lab::Hardware;
use glasswork_lab::bus::{Error, Hints};

use crate::harness::read;
use crate::wave::{Dice, Wave};
use crate::{displays, foreign};

/// Runs `trial` for each seed. It gives `Ok(true)` for the right answer, `Ok(false)` for a refusal
/// where there was a bus, and the guess if it showed screens that were never there.
fn measure(kind: &str, trial: impl Fn(&mut Dice) -> Result<bool, String>) {
    let setting = |name, default| std::env::var(name).map_or(default, |n| n.parse().unwrap());
    let (first, trials): (u64, u64) = (setting("FIRST", 0), setting("TRIALS", 12));
    let (mut refused, mut wrong) = (Vec::new(), Vec::new());
    for seed in first..first + trials {
        match trial(&mut Dice(seed)) {
            Ok(true) => {}
            Ok(false) => refused.push(seed),
            Err(guess) => wrong.push(format!("seed {seed}: {guess}")),
        }
    }
    let right = trials as usize - refused.len() - wrong.len();
    println!("{kind}: {right} right, {} missed, {} wrong", refused.len(), wrong.len());
    assert!(right * 100 >= trials as usize * 98, "{kind}: missed {refused:?}; wrong {wrong:#?}");
    wrong.iter().for_each(|wrong| println!("  {wrong}"));
}

/// Detection must give the hardware, and the RAM that the named channels give.
fn finds(kind: &str, draw: fn(&mut Dice) -> (Wave, Hardware)) {
    measure(kind, |dice| {
        let (wave, hardware) = draw(dice);
        let truth = read(&wave.vcd(), &Hints::default().with_hardware(hardware)).unwrap();
        let wave = displays::mix(wave, dice).sampled(dice.pick(&[1, 10, 50, 125]));
        let names = wave.lines.iter().map(|line| line.name.as_str()).collect::<Vec<_>>().join(" ");
        match read(&wave.unlabelled().csv(), &Hints::default()) {
            Ok(found) if (found.hardware, &found.rams) == (hardware, &truth.rams) => Ok(true),
            Ok(found) => {
                Err(format!("{:?} for {} chips on {names:?}", found.guess, hardware.chips()))
            }
            Err(error) => {
                println!("  missed on {names}: {error}");
                Ok(false)
            }
        }
    });
}

fn refuses(kind: &str, draw: fn(&mut Dice) -> Wave) {
    measure(kind, |dice| {
        match read(&displays::mix(draw(dice), dice).unlabelled().csv(), &Hints::default()) {
            Err(Error::Unrecognised(_) | Error::Ambiguous(_)) => Ok(true),
            other => Err(format!("{:?}", other.map(|outcome| outcome.guess))),
        }
    });
}

macro_rules! cases {
    ($check:ident, $module:ident: $($kind:ident)*) => {$(
        #[test]
        fn $kind() {
            $check(stringify!($kind), $module::$kind);
        }
    )*};
}

cases!(finds, displays: tm1628 tm1722 ht1621 ks0108);
cases!(refuses, foreign: random_spi flash sensor radio max7219 shift_register i2c other_lcd wide_logic);

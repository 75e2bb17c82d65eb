//! Hints, guesses, warnings and advice as values.

use glasswork_capture::{Capture, Options};
use glasswork_lab::bus::{Advice, Bus, Error, Failure, Hints, Probe, WarningKind};
use glasswork_model::{Pin, Rule};

use crate::harness::{chip, known, read};
use crate::named::{RAM, tm1628};
use crate::wave::Wave;

fn find(wave: &Wave, hints: &Hints) -> Result<Bus, Failure> {
    let text = std::io::Cursor::new(wave.csv());
    Bus::find(Capture::from_reader("bus", text, &Options::default())?, hints)
}

#[test]
fn a_guess_gives_the_hints_that_repeat_it() {
    let wave = tm1628().renamed(&["!a", "2", "none"]);
    let guess = find(&wave, &Hints::default()).unwrap().detected().unwrap().clone();
    assert_eq!(guess.pins()[0], (Pin::Stb, Probe::named("!a")));
    for hints in [guess.hints(), chip("aip1628").with_pins(&guess.pins_text())] {
        let found = read(&wave.csv(), &hints).unwrap();
        assert_eq!((found.guess, found.rams), (None, vec![known(&RAM)]));
    }
}

#[test]
fn a_typed_pin_is_never_read_as_anything_else() {
    let wave = tm1628().renamed(&["2", "0", "1"]);
    let pins = [(Pin::Stb, Probe::at(0)), (Pin::Clk, Probe::named("0")), (Pin::Dio, Probe::at(2))];
    let hints =
        pins.into_iter().fold(chip("tm1628"), |hints, (pin, probe)| hints.with_pin(pin, probe));
    assert_eq!(read(&wave.csv(), &hints).unwrap().rams, [known(&RAM)]);
    let failure = find(&wave, &chip("tm1628").with_pin(Pin::Clk, Probe::at(3))).unwrap_err();
    assert!(matches!(failure.error(), Error::Pins(text) if text.contains("no channel \"#3\"")));
}

#[test]
fn a_failure_keeps_its_advice_apart_from_its_text() {
    let mut wave = tm1628().unlabelled();
    wave.lines[2].starts_high ^= true;
    let failure = find(&wave, &Hints::default()).unwrap_err();
    let Some(Advice::Give(guess)) = failure.advice() else { panic!("{failure}") };
    assert_eq!(guess.pins()[2], (Pin::Dio, Probe::named("Channel 2").inverted()));
    assert_eq!(failure.to_string(), format!("{}; give {guess}", failure.error()));
}

#[test]
fn a_warning_has_its_kind_count_and_time() {
    let mut wave = tm1628();
    let time = wave.line("CLK").edges[101] + 2000;
    wave.glitch("CLK", time, 100);
    let mut bus = find(&wave, &chip("tm1628")).unwrap();
    while bus.read().unwrap().is_some() {}
    let kinds: Vec<_> = bus.drain_warnings().iter().map(|warning| warning.kind()).collect();
    assert!(
        matches!(kinds[..], [WarningKind::Flaws { rule: Rule::Glitch, count: 1, first, .. }] if first == time),
        "{kinds:?}"
    );
}

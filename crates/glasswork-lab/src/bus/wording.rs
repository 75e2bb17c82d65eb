//! Detection's refusals and assumptions, in words.

use glasswork_model::Pin;

use super::advice::Advice;
use super::detect::{Assumption, PolarityClue, Protocol, Refusal};
use super::error::list;
use super::guess::Guess;
use super::pinout::Pinout;
use super::warning::{Warning, WarningKind};

/// Why no bus was found, and what could help. `naming` is the advice to name the bus.
pub(super) fn refusal(
    refusal: &Refusal,
    names: &[&str],
    naming: Advice,
    guess: impl Fn(&Pinout) -> Guess,
) -> (Option<String>, Option<Advice>) {
    let give = |pinout| Some(Advice::Give(guess(pinout)));
    let (cause, advice) = match refusal {
        Refusal::LooksLike { protocol, lines, leaves_a_bus } => {
            let lines = list(lines.iter().map(|&line| names[line]));
            let what = match protocol {
                Protocol::I2c => format!("I²C on {lines}, with no sure sign of a display"),
                Protocol::Spi => format!("SPI to another kind of chip, clocked by {lines}"),
                Protocol::Uart { baud } => {
                    format!("a UART at {baud} baud on {lines}")
                }
                Protocol::Hd44780 => {
                    format!("an HD44780 character LCD on {lines}, which is not supported")
                }
                Protocol::St7920 => {
                    format!("an ST7920 graphic LCD on {lines}, which is not supported")
                }
                Protocol::St7565 => {
                    format!("an ST7565 graphic LCD on {lines}, which is not supported")
                }
                Protocol::Sed1520 => {
                    format!("an SED1520 graphic LCD on {lines}, which is not supported")
                }
                Protocol::Pt6312 => format!(
                    "a PT6312 on {lines}, a VFD driver that has the TM1628's commands and more RAM, and is not supported"
                ),
            };
            let may_be_there = *leaves_a_bus || *protocol == Protocol::Spi;
            let on_these = (*protocol == Protocol::I2c).then_some(Advice::NameTwoWireBus);
            (format!("it looks like {what}"), may_be_there.then_some(naming).or(on_these))
        }
        Refusal::Inverted(pinout) => {
            ("it would fit if some channels were inverted".into(), give(pinout))
        }
        Refusal::NoSelect(pinout) => {
            ("it would fit if its select was not recorded".into(), give(pinout))
        }
        Refusal::Unconvincing { pinout, doubts } => {
            let but = match &doubts[..] {
                [] => "there is too little traffic to tell it from another device".into(),
                doubts => doubts.join(", and "),
            };
            (format!("it could be one, but {but}"), give(pinout))
        }
        Refusal::TooFewLines(active) => {
            let these = ["none changes", "only one changes", "only two change"][(*active).min(2)];
            (
                format!(
                    "a bus needs three lines, or two that carry its frames between starts and stops, and {these}; record all of them, and check the logic threshold"
                ),
                None,
            )
        }
        Refusal::TooLittleTraffic => (
            "there is too little traffic to tell; record for longer, or from power-up".into(),
            Some(naming),
        ),
        Refusal::SlowSampling => (
            "many pulses last one sample, so the sample rate may be too low; record faster".into(),
            None,
        ),
        Refusal::Unknown => return (None, Some(naming)),
    };
    (Some(cause), advice)
}

pub(super) fn assumption(assumed: Assumption) -> Warning {
    let warning = |text: &str, advice| Warning::new(WarningKind::Assumption, text, advice);
    let module = match assumed {
        Assumption::LowerChannelIsLeft => {
            return warning("assumed that the lower channel selects the left chip", None);
        }
        Assumption::LowerChannelIsCs1 => {
            let advice = Some(Advice::NameSelects(Pin::Cs1));
            return warning("assumed that the lower select channel is CS1", advice);
        }
        Assumption::NeverReads => {
            return warning("found no reads, and assumed that R/W is tied low", None);
        }
        Assumption::SingleChip => {
            "found no select line that switches, and assumed a single chip".into()
        }
        Assumption::Decoded(chips) => {
            format!("assumed that the selects are decoded to {chips} chips")
        }
        Assumption::Broadcast => {
            "assumed that both selects low reaches two chips at once, not a third".into()
        }
        Assumption::Polarity { is_active_high, clue } => {
            let (active, idle) = if is_active_high { ("high", "low") } else { ("low", "high") };
            let reason = match clue {
                PolarityClue::Rest => format!("since they rest {idle}"),
                PolarityClue::Addresses => "since the data then has addresses".into(),
                PolarityClue::Seam => "since the picture then runs on across the middle".into(),
                PolarityClue::Start => "since they start high".into(),
                PolarityClue::Usual => "as on most modules".into(),
            };
            format!(
                "either select polarity fits; assumed active {active}, {reason}, with CS1 on the left"
            )
        }
    };
    warning(&module, Some(Advice::NameModule))
}

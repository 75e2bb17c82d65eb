//! Detection's refusals and assumptions, in words.

use super::detect::{Assumption, PolarityClue, Protocol, Refusal};
use super::error::list;
use super::wiring::Wiring;

/// Why no bus was found, and whether naming the chip and its pins could still help.
pub(super) fn refusal(
    refusal: &Refusal,
    names: &[&str],
    options: impl Fn(&Wiring) -> String,
) -> (Option<String>, bool) {
    let (cause, naming_helps) = match refusal {
        Refusal::LooksLike { protocol, lines, leaves_a_bus } => {
            let lines = list(lines.iter().map(|&line| names[line]));
            let what = match protocol {
                Protocol::I2c => format!("I²C on {lines}, which no --chip decodes"),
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
            (format!("it looks like {what}"), *leaves_a_bus || *protocol == Protocol::Spi)
        }
        Refusal::Inverted(wiring) => (
            format!("it would fit if some channels were inverted, as with {}", options(wiring)),
            false,
        ),
        Refusal::NoSelect(wiring) => (
            format!("it would fit if its select was not recorded, as with {}", options(wiring)),
            false,
        ),
        Refusal::Unconvincing { wiring, doubts } => {
            let but = match &doubts[..] {
                [] => "there is too little traffic to tell it from another device".into(),
                doubts => doubts.join(", and "),
            };
            (format!("it could be one, but {but}; if it is, give {}", options(wiring)), false)
        }
        Refusal::TooFewLines(active) => {
            let these = ["none changes", "only one changes", "only two change"][(*active).min(2)];
            (
                format!(
                    "a bus needs three lines, and {these}; check the probes and the logic threshold"
                ),
                false,
            )
        }
        Refusal::TooLittleTraffic => (
            "there is too little traffic to tell; record for longer, or from power-up".into(),
            true,
        ),
        Refusal::SlowSampling => (
            "many pulses last one sample, so the sample rate may be too low; record faster".into(),
            false,
        ),
        Refusal::Unknown => return (None, true),
    };
    (Some(cause), naming_helps)
}

pub(super) fn assumption(assumed: Assumption) -> String {
    let module = match assumed {
        Assumption::LowerChannelIsLeft => {
            return "assumed that the lower channel selects the left chip".into();
        }
        Assumption::LowerChannelIsCs1 => {
            return "assumed that the lower select channel is CS1; --pins sets the order".into();
        }
        Assumption::NeverReads => return "found no reads, and assumed that R/W is tied low".into(),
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
                PolarityClue::Seam => "since the picture then runs on across the middle".into(),
                PolarityClue::Start => "since they start high".into(),
                PolarityClue::Usual => "as on most modules".into(),
            };
            format!(
                "either select polarity fits; assumed active {active}, {reason}, with CS1 on the left"
            )
        }
    };
    format!("{module}; --panel names another module")
}

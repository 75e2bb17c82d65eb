//! Puts the library's guesses and advice in terms of this tool's options.

use anyhow::anyhow;
use glasswork_lab::bus::{Advice, Error, Failure, Guess, Warning};

/// The options that repeat `guess`, for a POSIX shell.
pub(crate) fn options(guess: &Guess) -> String {
    let panel = guess.panel().map(|panel| format!(" --panel {panel}")).unwrap_or_default();
    format!("--chip {}{panel} --pins {}", guess.hardware().chip(), quoted(&guess.pins_text()))
}

fn quoted(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "=,/_-.:+".contains(c);
    if word.chars().all(is_plain) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

pub(crate) fn warning(warning: &Warning) -> String {
    advised(warning.text(), warning.advice())
}

pub(crate) fn failure(failure: Failure) -> anyhow::Error {
    match failure.error() {
        Error::Capture(error) => error.clone().into(),
        Error::Pins(text) => anyhow!("--pins: {text}"),
        error => anyhow!(advised(&error.to_string(), failure.advice())),
    }
}

fn advised(text: &str, advice: Option<&Advice>) -> String {
    let remedy = match advice {
        None => return text.into(),
        Some(Advice::Give(guess)) => format!("try {}", options(guess)),
        Some(Advice::Choose(guesses)) => {
            let lines: String =
                guesses.iter().map(|guess| format!("\n  {}", options(guess))).collect();
            format!("choose with --chip and --pins:{lines}")
        }
        Some(Advice::NameBus(open)) => {
            let open: Vec<_> = open.iter().map(|pin| pin.name()).collect();
            let example = match &open[..] {
                [] => "such as --chip tm1628 --pins stb=0,clk=1,dio=2".into(),
                open => format!("no channel is known for {}", open.join(", ")),
            };
            format!("if it is there, name it with --chip and --pins ({example})")
        }
        Some(Advice::NameTwoWireBus) => {
            "if one is there, name it (such as --chip tm1650 --pins clk=0,dio=1)".into()
        }
        Some(Advice::NameChip) => "name it with --chip or --panel".into(),
        Some(Advice::NameModule) => "--panel names another module".into(),
        Some(Advice::NameSelects(first)) => {
            let stem = first.name().trim_end_matches('1');
            format!("--pins gives the selects in order, as {first}=…,{stem}2=…")
        }
        Some(Advice::SetMinPulse) => "--min-pulse sets the width".into(),
        Some(other) => other.to_string(),
    };
    format!("{text}; {remedy}")
}

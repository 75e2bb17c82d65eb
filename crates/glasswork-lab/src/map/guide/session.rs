//! The order of the questions, and what their answers show.
//!
//! Pattern *n* lights the bits that have place *n* set in their number, so each element's answers spell
//! the number of its bit. Lighting all other bits then exposes wrong answers and second bits.

use glasswork::keys::Key;

use super::bisect::Bisection;
use super::glass::{Glass, is_none};
use crate::map::bits::BitSet;
use crate::map::shape::{self, STROKES};
use crate::map::target::Target;
use crate::map::words::Slot;

/// Between them these tell every stroke from every other.
const TEST_NUMERALS: [u8; 4] = [2, 7, 5, 4];

#[derive(Clone, Debug)]
pub(super) enum Step {
    Digits,
    Icons,
    Pattern(u32),
    /// Every bit that nothing claims is lit, so the glass should be dark.
    Dark,
    Bisect(Box<Bisection>),
    /// Numerals are drawn with the wiring so far.
    Check,
    Key,
    KeyName(usize, Key),
    Done,
}

#[derive(Clone, Debug)]
pub(super) struct Session {
    pub(super) target: Target,
    pub(super) step: Step,
    pub(super) glass: Glass,
    /// By element: what its answers spelt, and its bits.
    codes: Vec<usize>,
    pub(super) bits: Vec<BitSet>,
    /// The elements whose bits are still to be found.
    suspects: Vec<usize>,
    /// How many checks have been passed, and how many are wanted.
    checks: (usize, usize),
    pub(super) keys: Vec<(String, usize, Key)>,
}

impl Session {
    pub(super) fn new(target: Target) -> Self {
        Self {
            target,
            step: Step::Digits,
            glass: Glass::default(),
            codes: Vec::new(),
            bits: Vec::new(),
            suspects: Vec::new(),
            checks: (0, 1),
            keys: Vec::new(),
        }
    }

    pub(super) fn patterns(&self) -> u32 {
        self.target.wired.len().next_power_of_two().ilog2()
    }

    /// The bits to light for the present question.
    pub(super) fn lit(&self) -> BitSet {
        let wired = self.target.wired;
        match &self.step {
            Step::Digits | Step::Icons | Step::Key | Step::KeyName(..) | Step::Done => wired,
            Step::Pattern(n) => wired
                .iter()
                .enumerate()
                .filter(|(code, _)| code >> n & 1 == 1)
                .map(|(_, bit)| bit)
                .collect(),
            Step::Dark => wired - BitSet::union(self.bits.iter().copied()),
            Step::Bisect(bisection) => bisection.probe(),
            Step::Check => self.check_screen().1,
        }
    }

    /// The text of the present check, and its bits. A part of a digit is lit whole.
    pub(super) fn check_screen(&self) -> (String, BitSet) {
        let (mut text, mut bits) = (String::new(), BitSet::EMPTY);
        for (n, (row, digit)) in self.glass.digits().enumerate() {
            let strokes = (0..STROKES)
                .filter_map(|part| Some((part, self.glass.find(Slot { row, digit, part })?)));
            let numeral = TEST_NUMERALS[(n + self.checks.0) % TEST_NUMERALS.len()];
            let (character, shape) = match strokes.clone().count() {
                STROKES => (char::from(b'0' + numeral), shape::numeral(numeral, 0)),
                1 => ('-', 0x7F),
                _ => ('1', 0x7F),
            };
            text.extend((row > 0 && digit == 0).then_some('|').into_iter().chain([character]));
            let lit = strokes.filter(|(part, _)| shape >> part & 1 == 1);
            bits = bits | BitSet::union(lit.map(|(_, element)| self.bits[element]));
        }
        (text, bits)
    }

    /// After an error the session is not to be used again.
    pub(super) fn answer(&mut self, answer: &str) -> Result<(), String> {
        let is_yes = ["y", "yes"].contains(&answer.to_lowercase().as_str());
        self.step = match self.step.clone() {
            Step::Digits if is_none(answer) => return Err(blank_glass_advice(&self.target)),
            Step::Digits => {
                if !answer.eq_ignore_ascii_case("icons") {
                    self.glass = Glass::parse(answer)?;
                }
                Step::Icons
            }
            Step::Icons => {
                self.glass.add_icons(answer)?;
                self.codes = vec![0; self.glass.elements.len()];
                Step::Pattern(0)
            }
            Step::Pattern(n) => self.pattern(n, &self.glass.lit(answer)?),
            Step::Dark => self.suspect(self.glass.lit(answer)?),
            Step::Bisect(_) if !is_yes && !is_none(answer) => return Err("answer y or n".into()),
            Step::Bisect(mut bisection) => {
                bisection.answer(is_yes);
                self.bits[bisection.element] = bisection.found;
                if bisection.probe().is_empty() { self.next() } else { Step::Bisect(bisection) }
            }
            Step::Check if is_yes => {
                self.checks.0 += 1;
                self.next()
            }
            Step::Check if ["n", "no"].contains(&answer.to_lowercase().as_str()) => {
                return Err("then type what is lit, as for the patterns".into());
            }
            Step::Check => self.check(&self.glass.lit(answer)?),
            Step::Key
                if answer.is_empty() || is_none(answer) || answer.eq_ignore_ascii_case("done") =>
            {
                Step::Done
            }
            Step::Key => self.key(answer)?,
            Step::KeyName(chip, key) => {
                let name = if answer.is_empty() { self.key_name() } else { answer.into() };
                if self.has_key(&name) {
                    return Err(format!("another key is called {name}"));
                }
                self.keys.push((name, chip, key));
                Step::Key
            }
            Step::Done => return Err("there are no more questions".into()),
        };
        Ok(())
    }

    fn pattern(&mut self, n: u32, lit: &[bool]) -> Step {
        self.codes.iter_mut().zip(lit).for_each(|(code, &lit)| *code |= usize::from(lit) << n);
        if n + 1 < self.patterns() {
            return Step::Pattern(n + 1);
        }
        let wired = self.target.wired;
        self.bits =
            self.codes.iter().map(|&code| wired.iter().nth(code).into_iter().collect()).collect();
        if BitSet::union(self.bits.iter().copied()) == wired { self.next() } else { Step::Dark }
    }

    fn check(&mut self, lit: &[bool]) -> Step {
        let drawn = self.check_screen().1;
        let wrong: Vec<bool> =
            self.bits.iter().zip(lit).map(|(bits, &lit)| bits.meets(drawn) != lit).collect();
        self.checks.0 += 1;
        if wrong.contains(&true) {
            // Whoever mixed up two strokes here may have done so in every digit.
            self.checks.1 = self.checks.0 + TEST_NUMERALS.len();
        }
        self.suspect(wrong)
    }

    fn suspect(&mut self, wrong: Vec<bool>) -> Step {
        self.suspects = (0..wrong.len()).rev().filter(|&element| wrong[element]).collect();
        self.suspects.iter().for_each(|&element| self.bits[element] = BitSet::EMPTY);
        self.next()
    }

    fn next(&mut self) -> Step {
        if let Some(element) = self.suspects.pop() {
            let claimed = BitSet::union(self.bits.iter().copied());
            Step::Bisect(Box::new(Bisection::new(
                element,
                self.codes[element],
                self.target.wired,
                claimed,
            )))
        } else if self.checks.0 < self.checks.1 && self.glass.digits().count() > 0 {
            Step::Check
        } else if self.target.chip().has_keys() {
            Step::Key
        } else {
            Step::Done
        }
    }

    /// From `1.4`, or `2:1.4` on the second chip, as in a panel file.
    fn key(&self, answer: &str) -> Result<Step, String> {
        let parse = || {
            let (chip, place) = answer.split_once(':').unwrap_or(("1", answer));
            let chip = chip.parse::<usize>().ok()?.checked_sub(1)?;
            let (byte, bit) = place.split_once('.')?;
            let key = Key::new(byte.parse().ok()?, bit.parse().ok()?)?;
            let exists = self.target.chip().keys().contains(key);
            (exists && chip < self.target.hardware.chips()).then_some((chip, key))
        };
        let (chip, key) = parse()
            .ok_or(format!("the {} has no key {answer:?}; press one", self.target.chip()))?;
        match self.keys.iter().find(|known| (known.1, known.2) == (chip, key)) {
            Some((name, ..)) => Err(format!("that key is {name} already")),
            None => Ok(Step::KeyName(chip, key)),
        }
    }

    fn has_key(&self, name: &str) -> bool {
        self.keys.iter().any(|(known, ..)| known.to_lowercase() == name.to_lowercase())
    }

    /// The name that a key gets by default.
    pub(super) fn key_name(&self) -> String {
        (self.keys.len() + 1..)
            .map(|n| format!("S{n}"))
            .find(|name| !self.has_key(name))
            .unwrap_or_default()
    }
}

/// What to try when nothing lights although every bit is set.
fn blank_glass_advice(target: &Target) -> String {
    let particular = target.chip().facts().if_dark;
    format!(
        "every bit is set and the display is on, so no wiring map is to blame. Check the supply, the \
         common ground, the order of the bus lines, that the appliance's own controller is off the bus, \
         that the chip really is a {}, and {particular}. If all are right, the chip or the glass is dead",
        target.chip()
    )
}

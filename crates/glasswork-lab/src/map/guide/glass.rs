//! The things that can light, and how a person names them.

use std::collections::HashSet;

use crate::map::Doubt;
use crate::map::bits::BitSet;
use crate::map::mapping::Draft;
use crate::map::shape::{self, COLON, MINUS, PARTS, POINT, spell};
use crate::map::target::Target;
use crate::map::words::{self, Slot};

/// The most digits in a row of a panel.
const MOST_DIGITS: usize = 255;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Element {
    Part(Slot),
    Icon(String),
}

/// What the glass shows with everything lit. Elements are known by their place in the list.
#[derive(Clone, Debug, Default)]
pub(super) struct Glass {
    widths: Vec<usize>,
    pub(super) elements: Vec<Element>,
}

impl Glass {
    /// From text such as `-18.8|88:88`.
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let mut glass = Self::default();
        for (row, text) in text.split('|').enumerate() {
            let mut digits: Vec<u16> = Vec::new();
            for character in text.chars().filter(|character| !character.is_whitespace()) {
                match (character, digits.last_mut()) {
                    ('8', _) => digits.push(0x7F),
                    ('1', _) => digits.push(spell("bc").into()),
                    ('-', _) => digits.push(MINUS.into()),
                    ('.' | ',', Some(digit)) => *digit |= 1 << POINT,
                    (':', Some(digit)) => *digit |= 1 << COLON,
                    _ => {
                        return Err(format!(
                            "{character:?} is out of place; type an 8 for each digit, as in 8.8:88"
                        ));
                    }
                }
            }
            if !(1..=MOST_DIGITS).contains(&digits.len()) {
                return Err("type an 8 for each digit of each row, as in 888|88, or `none`".into());
            }
            for (digit, parts) in digits.iter().enumerate() {
                let parts = (0..PARTS.len()).filter(|part| parts >> part & 1 == 1);
                glass.elements.extend(parts.map(|part| Element::Part(Slot { row, digit, part })));
            }
            glass.widths.push(digits.len());
        }
        Ok(glass)
    }

    pub(super) fn add_icons(&mut self, text: &str) -> Result<(), String> {
        let mut seen = HashSet::new();
        for name in split(text).filter(|_| !is_none(text)) {
            if name.parse::<usize>().is_ok() || is_none(name) || !seen.insert(name.to_lowercase()) {
                return Err(format!(
                    "{name:?} cannot be an icon's name; give each a word of its own"
                ));
            }
            self.elements.push(Element::Icon(name.into()));
        }
        if self.elements.is_empty() {
            Err("a glass without digits needs an icon".into())
        } else {
            Ok(())
        }
    }

    /// Each digit's row and place, in reading order.
    pub(super) fn digits(&self) -> impl Iterator<Item = (usize, usize)> {
        self.widths
            .iter()
            .enumerate()
            .flat_map(|(row, &width)| (0..width).map(move |digit| (row, digit)))
    }

    pub(super) fn icons(&self) -> impl Iterator<Item = (usize, &str)> {
        self.elements.iter().enumerate().filter_map(|(n, element)| match element {
            Element::Icon(name) => Some((n, name.as_str())),
            Element::Part(_) => None,
        })
    }

    pub(super) fn find(&self, slot: Slot) -> Option<usize> {
        self.elements.iter().position(|element| *element == Element::Part(slot))
    }

    pub(super) fn name(&self, element: usize) -> String {
        match &self.elements[element] {
            Element::Part(slot) => words::strokes(&[*slot], self.widths.len()),
            Element::Icon(name) => format!("the icon {name}"),
        }
    }

    /// Which elements an answer such as `abg x 8. bell` says are lit.
    pub(super) fn lit(&self, answer: &str) -> Result<Vec<bool>, String> {
        let mut lit = vec![false; self.elements.len()];
        if is_none(answer) {
            return Ok(lit);
        }
        let (mut words, count) = (split(answer), self.digits().count());
        let expected =
            format!("give {}, one for each digit, then the icons", words::count(count, "word"));
        if answer.is_empty() {
            return Err(format!("{expected}; or `none`"));
        }
        for (row, digit) in self.digits() {
            let word = words.next().ok_or_else(|| format!("that is too few: {expected}"))?;
            let parts = parts(word).ok_or_else(|| {
                format!("{word:?} is not strokes (a to g, . and :, or x for none): {expected}")
            })?;
            for part in (0..PARTS.len()).filter(|part| parts >> part & 1 == 1) {
                let slot = Slot { row, digit, part };
                let name = words::strokes(&[slot], self.widths.len());
                lit[self.find(slot).ok_or(format!("{name} was not in your first answer"))?] = true;
            }
        }
        for word in words {
            let is_meant = |(number, (_, name)): &(usize, (usize, &str))| {
                word.parse() == Ok(*number) || name.to_lowercase() == word.to_lowercase()
            };
            let (_, (icon, _)) = (1..)
                .zip(self.icons())
                .find(is_meant)
                .ok_or_else(|| format!("{word:?} is none of the icons: {expected}"))?;
            lit[icon] = true;
        }
        Ok(lit)
    }

    /// The wiring in which each element has its `bits`.
    pub(super) fn draft(&self, bits: &[BitSet], target: &Target) -> Draft {
        let mut draft = Draft::new(self.widths.iter().copied());
        let is_part = |&n: &usize| matches!(self.elements[n], Element::Part(_));
        let unclaimed = target.wired - BitSet::union(bits.iter().copied());
        for (n, element) in self.elements.iter().enumerate() {
            // An icon gives way to all that comes before it, and a stroke to any other stroke.
            let rivals = (0..bits.len()).filter(|other| {
                if is_part(&n) { *other != n && is_part(other) } else { *other < n }
            });
            let own = bits[n] - BitSet::union(rivals.clone().map(|other| bits[other]));
            if !own.is_empty() {
                match element {
                    Element::Part(slot) => draft.set(*slot, own),
                    Element::Icon(name) => draft.icons.push((name.clone(), own)),
                }
                continue;
            }
            let why = match rivals.clone().find(|&other| bits[other].meets(bits[n])) {
                Some(other) => {
                    format!("shares {} with {}", target.names(bits[n]), self.name(other))
                }
                None => "never lit when asked about".into(),
            };
            let (result, slots) = match element {
                Element::Icon(_) => ("it is left out", Vec::new()),
                Element::Part(slot) => {
                    // It did light with every bit set, so its bit is among the unclaimed.
                    if bits[n].is_empty() {
                        draft.unseen = unclaimed;
                    }
                    if !(bits[n] | unclaimed).is_empty() {
                        draft.open.push((*slot, bits[n], true));
                    }
                    ("its digit reads `?` while it may be lit", vec![*slot])
                }
            };
            draft.doubts.push(Doubt::new(format!("{} {why}, so {result}.", self.name(n)), slots));
        }
        draft
    }
}

fn split(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || c == ',' || c == '|').filter(|word| !word.is_empty())
}

pub(super) fn is_none(answer: &str) -> bool {
    ["none", "nothing", "no", "n"].contains(&answer.to_lowercase().as_str())
}

/// The parts that one word names.
fn parts(word: &str) -> Option<u16> {
    word.to_ascii_lowercase().bytes().try_fold(0, |parts, letter| {
        let more = match letter {
            b'a'..=b'g' => 1 << (letter - b'a'),
            // 6, 7 and 9 have two shapes each, so they would leave a stroke unsaid.
            b'0'..=b'5' | b'8' => shape::numeral(letter - b'0', 0).into(),
            b'.' => 1 << POINT,
            b':' => 1 << COLON,
            b'x' => 0,
            _ => return None,
        };
        Some(parts | more)
    })
}

//! How bits, keys and settings are spelt in files and messages.

use glasswork::Bit;
use glasswork::ht1621::Bias;
use glasswork::keys::Key;
use glasswork::panel::MAX_CHIPS;
use glasswork::tm1722::WorkMode;

use super::Place;
use super::error::{Fault, Span};
use crate::Chip;

/// The version of the format that added undecided parts, which is the newest. A panel without any is
/// written as version 1, which every release reads.
pub(super) const VERSION: u8 = 2;

pub(super) const BIASES: [(&str, Bias); 2] = [("1/2", Bias::Half), ("1/3", Bias::Third)];
pub(super) const WORK_MODES: [(&str, WorkMode); 4] = [
    ("segments", WorkMode::Segments),
    ("pwm3", WorkMode::Pwm3),
    ("pwm23", WorkMode::Pwm23),
    ("pwm023", WorkMode::Pwm023),
];

/// The word for `value` in [`BIASES`] or [`WORK_MODES`].
pub(super) fn word<T: PartialEq>(words: &[(&'static str, T)], value: T) -> &'static str {
    words.iter().find(|(_, known)| *known == value).map_or("", |(word, _)| word)
}

/// A bit as a panel file spells it: `0B.2`, or `2:0B.2` in the second chip.
pub fn place_name(chip: Chip, place: Place) -> String {
    let (address, bit) = address_and_bit(chip, place);
    format!("{}{address:02X}.{bit}", chip_prefix(place.module()))
}

pub(super) fn address_and_bit(chip: Chip, place: Place) -> (u8, u8) {
    let (index, width) = (place.bit().index(), chip.bits_per_address());
    (index / width, index % width)
}

pub(super) fn key_name(number: u8, key: Key) -> String {
    format!("{}{}.{}", chip_prefix(number), key.byte(), key.bit())
}

fn chip_prefix(number: u8) -> String {
    if number == 0 { String::new() } else { format!("{}:", u16::from(number) + 1) }
}

/// Splits `2:` off `text`. The chip number counts from 0.
fn split_chip_number<'a>(text: &'a str, span: &Span) -> Result<(u8, &'a str), Fault> {
    let Some((number, rest)) = text.split_once(':').filter(|(_, rest)| !is_decimal(rest.trim()))
    else {
        return Ok((0, text));
    };
    match number.trim().parse::<u8>() {
        Ok(number) if (1..=MAX_CHIPS).contains(&number.into()) => Ok((number - 1, rest)),
        _ => Err(Fault::new(span.clone(), format!("{text:?} is on no chip"))
            .help("the number before the colon is the chip, from 1 to 8")),
    }
}

fn is_decimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The two numbers of `0B.2`.
fn split_bit(text: &str) -> Option<(u32, u32)> {
    let (address, bit) = text.split_once('.')?;
    let address = address.trim().to_ascii_lowercase();
    let address = address.strip_prefix("0x").or(address.strip_suffix('h')).unwrap_or(&address);
    (!address.starts_with('+') && is_decimal(bit.trim())).then_some(())?;
    Some((u32::from_str_radix(address, 16).ok()?, bit.trim().parse().ok()?))
}

/// Whether `text` has the form of a bit, which in a bar tells it from an icon's name.
pub(super) fn looks_like_bit(text: &str) -> bool {
    split_bit(text.rsplit(':').next().unwrap_or(text)).is_some()
}

pub(super) fn parse_place(chip: Chip, text: &str, span: &Span) -> Result<Place, Fault> {
    let (number, rest) = split_chip_number(text, span)?;
    let (address, bit) = split_bit(rest).ok_or_else(|| {
        Fault::new(span.clone(), format!("{text:?} is not a bit"))
            .help("write the address in hex, a point and the bit: \"0B.2\"")
    })?;
    let (addresses, width) = (chip.addresses() as u32, u32::from(chip.bits_per_address()));
    (address < addresses && bit < width)
        .then(|| Bit::new(u8::try_from(address * width + bit).ok()?))
        .flatten()
        .map(|bit| Place::new(number, bit))
        .ok_or_else(|| {
            Fault::new(span.clone(), format!("bit {} is outside the {chip}", text.trim()))
                .help(extent(chip))
        })
}

pub(super) fn extent(chip: Chip) -> String {
    let (last, top) = (chip.addresses() - 1, chip.bits_per_address() - 1);
    format!("its addresses are 00 to {last:02X} in hex, each with bits 0 to {top}")
}

/// Reads `1.4` (byte and bit) or `K2/KS4`, after any chip number.
pub(super) fn parse_key(chip: Chip, text: &str, span: &Span) -> Result<(u8, Key), Fault> {
    let (number, rest) = split_chip_number(text, span)?;
    let Some(example) = chip.keys().iter().next() else {
        return Err(Fault::new(span.clone(), format!("the {chip} scans no keys")));
    };
    let by_lines = || {
        let rest = rest.to_ascii_uppercase();
        let (one, other) = rest.split_once('/')?;
        let is = |text: &str, (name, number): (&str, u8)| {
            text.trim().strip_prefix(name).is_some_and(|digits| digits.parse() == Ok(number))
        };
        let joins = |[a, b]: [_; 2]| is(one, a) && is(other, b) || is(one, b) && is(other, a);
        chip.keys().iter().find(|&key| chip.member().key_pins(key).is_some_and(joins))
    };
    let by_bit = |(byte, bit): (u32, u32)| Key::new(byte.try_into().ok()?, bit.try_into().ok()?);
    let key = split_bit(rest).and_then(by_bit).or_else(by_lines).ok_or_else(|| {
        Fault::new(span.clone(), format!("{text:?} is not a key of the {chip}")).help(format!(
            "write its byte and bit in a key read, both from 0, as \"{}\", or its lines as \"{}\"",
            key_name(0, example),
            chip.key_pins(example).unwrap_or_default()
        ))
    })?;
    Ok((number, key))
}

/// Select levels as a file spells them, CS1 first.
pub(super) fn levels_name(levels: u8, lines: u8) -> String {
    (0..lines).map(|line| if levels >> line & 1 == 1 { '1' } else { '0' }).collect()
}

/// The levels of `10`, and how many lines that is.
pub(super) fn parse_levels(text: &str, span: &Span) -> Result<(u8, u8), Fault> {
    let levels = text.chars().filter(|c| !c.is_whitespace() && *c != ',');
    levels
        .into_iter()
        .try_fold((0, 0), |(levels, lines), level| {
            let level = level.to_digit(2).filter(|_| lines < 4)? as u8;
            Some((levels | level << lines, lines + 1))
        })
        .ok_or_else(|| {
            Fault::new(span.clone(), format!("{text:?} is not a set of select levels"))
                .help("write a 0 or 1 for each of up to four lines, CS1 first: \"10\"")
        })
}

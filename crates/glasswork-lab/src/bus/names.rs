//! The names that people give to the lines of each bus.

use glasswork_model::Pin;

use crate::{Family, Hardware};

/// How firmly a name points to a role, the firmest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Firmness {
    /// The role's own name, or the user said so.
    Own,
    /// Another usual name, such as `SCK`.
    Usual,
    /// Part of a longer name, such as `LCD_CLK`. It may be another device's line.
    Part,
    /// `D0` to `D7`, which is also how analysers name their inputs.
    Probe,
}

/// What a name says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Pin(Pin),
    /// A select line, and the number or letter that orders it among its like.
    Select(u8),
}

const SELECTS: &[&str] = &["CS", "STB", "STROBE", "SS", "CE", "CHIPSELECT", "SEL", "SELECT"];

/// The role that `name` suggests on a bus of `family`.
pub(super) fn role(name: &str, family: Family) -> Option<(Role, Firmness)> {
    const LONGEST: usize = 8;
    let upper = name.to_ascii_uppercase();
    let words: Vec<_> =
        upper.split(|c: char| !c.is_ascii_alphanumeric()).filter(|w| !w.is_empty()).collect();
    if words.len() > LONGEST {
        return None;
    }
    // One bit of a vector is a line of the bus only if the index is part of the role, as in `DB[3]`.
    let indexed = name.ends_with(']');
    let runs =
        (1..=words.len()).rev().flat_map(|len| (0..=words.len() - len).map(move |at| at..at + len));
    let found = runs.filter(|run| !indexed || run.end == words.len()).filter_map(|run| {
        let (role, firmness) = marked(&words[run.clone()].concat(), family)?;
        Some((role, if run.len() < words.len() { firmness.max(Firmness::Part) } else { firmness }))
    });
    found.min_by_key(|&(_, firmness)| firmness)
}

/// Looks up a word that may carry a mark for active low, as `NCS` and `RSTB` do.
fn marked(word: &str, family: Family) -> Option<(Role, Firmness)> {
    let bare = [word.strip_prefix('N'), word.strip_suffix('N'), word.strip_suffix('B')];
    let active_low = |word| {
        let (role, firmness) = plain(word, family)?;
        let mut roles = family.namesake().facts().roles.iter();
        let is_active_low = matches!(role, Role::Select(_))
            || roles.any(|known| role == Role::Pin(known.pin) && known.is_active_low);
        is_active_low.then_some((role, firmness))
    };
    plain(word, family).or_else(|| bare.into_iter().flatten().find_map(active_low))
}

fn plain(word: &str, family: Family) -> Option<(Role, Firmness)> {
    let firmness = |stem: &str, own: &str| {
        if stem.eq_ignore_ascii_case(own) { Firmness::Own } else { Firmness::Usual }
    };
    let chip = family.namesake();
    if let Some(role) = chip.facts().roles.iter().find(|role| role.names.contains(&word)) {
        return Some((Role::Pin(role.pin), firmness(word, role.pin.name())));
    }
    let is_parallel = Hardware::new(chip).is_parallel();
    let (stem, number) = match *word.as_bytes().last()? {
        digit @ b'0'..=b'8' => (&word[..word.len() - 1], Some(digit - b'0')),
        letter @ b'A'..=b'C' if is_parallel => (&word[..word.len() - 1], Some(letter - b'A' + 10)),
        _ => (word, None),
    };
    let data = number.and_then(|n| Pin::DB.get(usize::from(n))).filter(|_| is_parallel);
    match (stem, data) {
        ("DB", Some(&pin)) => Some((Role::Pin(pin), Firmness::Own)),
        ("DATA" | "DAT", Some(&pin)) => Some((Role::Pin(pin), Firmness::Usual)),
        ("D", Some(&pin)) => Some((Role::Pin(pin), Firmness::Probe)),
        ("STB" | "STROBE", _) if is_parallel => None,
        _ if SELECTS.contains(&stem) => {
            let own = chip.facts().selects.first()?.name().trim_end_matches('1');
            Some((Role::Select(number.unwrap_or(1)), firmness(stem, own)))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn roles<const N: usize>(family: Family, names: [&str; N]) -> [Option<Role>; N] {
        names.map(|name| role(name, family).map(|(role, _)| role))
    }

    #[test]
    fn serial_names() {
        let selects = ["stb", "Strobe", "CS#", "NSS", "/CS", "cs_n", "~{CS}", "LCD CS", "CSB"];
        assert_eq!(roles(Family::Tm1628, selects), [Some(Role::Select(1)); 9]);
        let clocks = ["SCK", "CH2 CLK", "clk (D2)", "/WR", "nWR"];
        assert_eq!(roles(Family::Ht1621, clocks), [Some(Role::Pin(Pin::Wr)); 5]);
        assert_eq!(roles(Family::Tm1722, ["STB_2", "stb2"]), [Some(Role::Select(2)); 2]);
        assert_eq!(
            roles(Family::Tm1628, ["D3", "Channel 1", "data[3]", "MISO", "", "é"]),
            [None; 6]
        );
    }

    #[test]
    fn parallel_names() {
        assert_eq!(
            roles(Family::Ks0108, ["D/I", "R/W", "EN", "RSTB", "lcd_d[7]", "D3 RS", "DB 4"]),
            [Pin::Rs, Pin::Rw, Pin::E, Pin::Rst, Pin::Db7, Pin::Rs, Pin::Db4]
                .map(|pin| Some(Role::Pin(pin)))
        );
        assert_eq!(roles(Family::Ks0108, ["CSA", "CSB"]), [10, 11].map(|n| Some(Role::Select(n))));
        assert_eq!(roles(Family::Ks0108, ["V0", "D8", "D10"]), [None; 3]);
    }
}

//! Seeded random appliances: a glass wired anyhow, and a value that moves on it.

use fastrand::Rng;
use glasswork::Ram;
use glasswork_lab::Chip;
use glasswork_lab::map::{self, Error, History, Mapping, Readings};

const LATER: usize = 50;
const PERIOD_NS: i64 = 200_000_000;

/// How the value moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Motion {
    /// By a fixed step, up or down.
    Counts,
    /// One way, by random steps.
    Drifts,
    /// Either way, by random steps.
    Wanders,
    /// The same around zero, with a minus sign.
    CrossesZero,
    /// Hours and minutes with a colon.
    Clock,
    /// Two wandering values, one above the other.
    TwoRows,
    /// It wanders around zero, with the sign in the leftmost digit.
    SignApart,
    /// It drifts, but now and then leaps or shows `Err`.
    Leaps,
    /// It drifts on a meter whose point moves to keep every digit in use.
    MovingPoint,
    /// At random, so that there is no order to find.
    Jumps,
}

impl Motion {
    pub(crate) const SMOOTH: [Self; 6] =
        [Self::Counts, Self::Drifts, Self::Wanders, Self::CrossesZero, Self::Clock, Self::TwoRows];
    pub(crate) const AWKWARD: [Self; 4] =
        [Self::SignApart, Self::Leaps, Self::MovingPoint, Self::Jumps];
}

pub(crate) struct Appliance {
    /// Each screen's rows of text, and its RAM.
    pub(crate) screens: Vec<(Vec<String>, Ram)>,
    /// Screens from the whole of its range, which the mapping does not get to see.
    pub(crate) later: Vec<(Vec<String>, Ram)>,
}

impl Appliance {
    pub(crate) fn new(seed: u64, motion: Motion, screens: usize) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut free: Vec<u8> = (0..128).collect();
        rng.shuffle(&mut free);
        let rows: Vec<Vec<String>> = (0..if motion == Motion::TwoRows { 2 } else { 1 })
            .map(|_| texts(&mut rng, motion, screens))
            .collect();
        let mut take = |count: usize| free.split_off(free.len().saturating_sub(count));
        // The bits of each part of each digit of each row.
        let mut glass: Vec<Vec<[Vec<u8>; 9]>> = Vec::new();
        for texts in &rows {
            let width = texts[0].chars().filter(|c| !".:".contains(*c)).count();
            glass.push((0..width).map(|_| std::array::from_fn(|_| take(1))).collect());
        }
        if rng.u8(..5) == 0 {
            let digit = rng.usize(..glass[0].len());
            glass[0][digit][rng.usize(..7)].extend(take(1));
        }
        let (blinking, steady, switched) =
            (take(rng.usize(..2)), take(rng.usize(..3)), take(rng.usize(..4)));
        let junk = take(if rng.u8(..4) == 0 { 16 } else { 0 });
        let mut numerals = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
        for (numeral, tail) in [(6, 0x01), (7, 0x20), (9, 0x08)] {
            numerals[numeral] ^= if rng.u8(..3) == 0 { tail } else { 0 };
        }
        let mut icons = 0u128;
        let mut screen = |n: usize| {
            let mut flip = |bits: &[u8], chance: f64| {
                bits.iter().for_each(|bit| icons ^= u128::from(rng.f64() < chance) << bit);
            };
            flip(&steady, if n == 0 { 1.0 } else { 0.0 });
            flip(&blinking, 1.0);
            flip(&switched, 0.03);
            flip(&junk, 0.5);
            let mut ram = icons;
            for (texts, digits) in rows.iter().zip(&glass) {
                for (cell, digit) in cells(&texts[n], &numerals).into_iter().zip(digits) {
                    let lit = (0..9).filter(|part| cell >> part & 1 == 1);
                    lit.flat_map(|part| &digit[part]).for_each(|bit| ram |= 1 << bit);
                }
            }
            (
                rows.iter().map(|texts| texts[n].clone()).collect(),
                Ram::from_bytes(ram.to_le_bytes()),
            )
        };
        let mut screens: Vec<_> = (0..screens + LATER).map(&mut screen).collect();
        Self { later: screens.split_off(screens.len() - LATER), screens }
    }

    pub(crate) fn history(&self) -> History {
        let mut history = History::new(Chip::named("ht1621").unwrap());
        (0..)
            .zip(&self.screens)
            .for_each(|(n, (_, ram))| history.push_rams(n * PERIOD_NS, &[*ram]));
        history
    }

    /// Maps it with so many `readings`, or from the capture alone.
    pub(crate) fn map(&self, readings: usize) -> Result<Mapping, Error> {
        match readings {
            0 => map::from_capture(&self.history()),
            _ => map::from_readings(&self.history(), &self.readings(readings)),
        }
    }

    /// Notes of `count` screens, spread over the capture.
    pub(crate) fn readings(&self, count: usize) -> Readings {
        let (mut rng, stride) = (Rng::with_seed(1), self.screens.len() / count);
        let line =
            |n: usize| format!("{};{}\n", (n as f64 + 0.5) * 0.2, self.screens[n].0.join("|"));
        let file: String = (0..count).map(|n| line(n * stride + rng.usize(..stride))).collect();
        Readings::parse(file.as_bytes()).unwrap()
    }
}

/// What one row says on each screen, padded to its width, and then on the later ones.
fn texts(rng: &mut Rng, motion: Motion, screens: usize) -> Vec<String> {
    let mut later = rng.clone();
    let zeros = rng.u8(..4) == 0;
    if motion == Motion::Clock {
        let (start, twelve) = (rng.usize(..1440), rng.bool());
        let text = |minute: usize| {
            let hour = if twelve { (minute / 60 + 11) % 12 + 1 } else { minute / 60 % 24 };
            let hour = if zeros { format!("{hour:02}") } else { format!("{hour:2}") };
            format!("{hour}:{:02}", minute % 60)
        };
        return (start..start + screens)
            .chain((0..LATER).map(|_| later.usize(..1440)))
            .map(text)
            .collect();
    }
    let width = rng.usize(3..=if motion == Motion::TwoRows { 4 } else { 6 });
    let decimals = [0, 0, 1, 2][rng.usize(..4)].min(width - 2);
    let signed = matches!(motion, Motion::CrossesZero | Motion::SignApart);
    let limit = 10i64.pow((width - usize::from(signed)) as u32) - 1;
    let reach = [1, 1, 2, 3, 7, 19][rng.usize(..6)];
    let mut way = if rng.bool() { 1 } else { -1 };
    let start = 10i64.pow(rng.u32(1..=width as u32)) - 1;
    let mut value = if signed { rng.i64(-3 * reach..=3 * reach) } else { rng.i64(0..=start) };
    let mut next = || {
        let step = match motion {
            Motion::Counts => way * reach,
            Motion::Leaps if rng.u8(..30) == 0 => rng.i64(0..=limit) - value,
            Motion::Drifts | Motion::Leaps | Motion::MovingPoint => way * rng.i64(1..=reach),
            Motion::Jumps => rng.i64(0..=limit) - value,
            _ => rng.i64(1..=reach) * if rng.bool() { 1 } else { -1 },
        };
        if (if signed { -limit } else { 0 }..=limit).contains(&(value + step)) {
            value += step;
        } else {
            way = -way;
        }
        value
    };
    let values: Vec<i64> = (0..screens).map(|_| next()).collect();
    let any = (0..LATER).map(|_| later.i64(if signed { -limit } else { 0 }..=limit));
    let text = |value: i64| {
        if motion == Motion::Leaps && value % 41 == 0 {
            return format!("{:>width$}", "Err");
        }
        if motion == Motion::MovingPoint {
            // It starts just short of the first change of range.
            let mut text = (value + limit - 150).to_string();
            let whole = text.len() + 1 - width;
            text.truncate(width);
            text.insert(whole, '.');
            return text;
        }
        let least = if zeros { width - usize::from(value < 0) } else { decimals + 1 };
        let sign = if value < 0 { "-" } else { "" };
        let mut text = format!("{:>width$}", format!("{sign}{:0least$}", value.abs()));
        if motion == Motion::SignApart && value < 0 {
            text = format!("-{}", &text.replace('-', " ")[1..]);
        }
        if decimals > 0 {
            text.insert(width - decimals, '.');
        }
        text
    };
    values.into_iter().chain(any).map(text).collect()
}

fn cells(text: &str, numerals: &[u16; 10]) -> Vec<u16> {
    let mut cells = Vec::new();
    for character in text.chars() {
        match character {
            '.' => *cells.last_mut().unwrap() |= 0x80,
            ':' => *cells.last_mut().unwrap() |= 0x100,
            '-' => cells.push(0x40),
            'E' => cells.push(0x79),
            'r' => cells.push(0x50),
            _ => cells.push(character.to_digit(10).map_or(0, |value| numerals[value as usize])),
        }
    }
    cells
}

//! Seeded random appliances: a glass wired anyhow, and a value that moves on it.

use fastrand::Rng;
use glasswork::panel::{Place, Stroke};
use glasswork::{Bit, Ram};
use glasswork_lab::Chip;
use glasswork_lab::map::{Confidence, History, Mapping, Readings};

const PERIOD_NS: i64 = 200_000_000;
const PARTS: [Stroke; 9] = {
    use Stroke::*;
    [A, B, C, D, E, F, G, Point, Colon]
};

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
    /// At random, so that there is no order to find.
    Jumps,
}

impl Motion {
    pub(crate) const SMOOTH: [Self; 6] =
        [Self::Counts, Self::Drifts, Self::Wanders, Self::CrossesZero, Self::Clock, Self::TwoRows];
}

/// How a mapping compares with the truth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// Every number on every screen reads right, and no decided stroke has a wrong bit.
    Right,
    /// No decided stroke has a wrong bit, but a digit, point or sign is missing, and it says so.
    Partial,
    Refused,
    Wrong,
}

pub(crate) struct Appliance {
    /// The bits of each part of each digit of each row.
    glass: Vec<Vec<[Vec<u8>; 9]>>,
    /// Each screen's rows of text, and its RAM.
    pub(crate) screens: Vec<(Vec<String>, Ram)>,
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
        Self { screens: (0..screens).map(&mut screen).collect(), glass }
    }

    pub(crate) fn history(&self) -> History {
        let mut history = History::new(Chip::named("ht1621").unwrap());
        (0..)
            .zip(&self.screens)
            .for_each(|(n, (_, ram))| history.push_rams(n * PERIOD_NS, &[*ram]));
        history
    }

    /// Notes of `count` screens, spread over the capture.
    pub(crate) fn readings(&self, count: usize) -> Readings {
        let (mut rng, stride) = (Rng::with_seed(1), self.screens.len() / count);
        let line =
            |n: usize| format!("{};{}\n", (n as f64 + 0.5) * 0.2, self.screens[n].0.join("|"));
        let file: String = (0..count).map(|n| line(n * stride + rng.usize(..stride))).collect();
        Readings::parse(file.as_bytes()).unwrap()
    }

    pub(crate) fn judge(&self, found: Option<&Mapping>) -> Verdict {
        let Some(found) = found else { return Verdict::Refused };
        let open: Vec<_> = found.doubts().iter().flat_map(|doubt| doubt.strokes()).collect();
        let place = |&bit: &u8| Place::from(Bit::new(bit).unwrap());
        // Where each found row lies on the glass: a row, and how many digits it misses on the left.
        let mut rows = Vec::new();
        for (row, digits) in found.panel().rows().iter().enumerate() {
            let fits = |&(true_row, skipped): &(usize, usize)| {
                digits.iter().enumerate().all(|(digit, wires)| {
                    let Some(truth) = self.glass[true_row].get(skipped + digit) else {
                        return false;
                    };
                    PARTS.iter().zip(truth).all(|(&part, bits)| {
                        open.contains(&(row, digit, part))
                            || wires
                                .places(part)
                                .iter()
                                .all(|found| bits.iter().any(|bit| place(bit) == *found))
                    })
                })
            };
            let mut places =
                (0..self.glass.len()).flat_map(|row| (0..8).map(move |skipped| (row, skipped)));
            let place = places.find(|place| !rows.contains(&place.0) && fits(place));
            let Some((true_row, _)) = place else { return Verdict::Wrong };
            rows.push(true_row);
        }
        let alone = found.confidence() != Confidence::Observed;
        // No capture can show where a point is that never moves, nor which icon is a colon.
        let bare = |text: &str| text.replace(|c| c == ' ' || alone && ".:".contains(c), "");
        let texts = self.screens.iter().flat_map(|(texts, ram)| {
            let reading = found.panel().read_rams(&[*ram]);
            let pairs = reading
                .rows()
                .iter()
                .zip(&rows)
                .map(|(read, &row)| (bare(read.text()), bare(&texts[row])));
            pairs.collect::<Vec<_>>()
        });
        let misread: Vec<(String, String)> = texts.filter(|(read, truth)| read != truth).collect();
        let is_false = |(read, truth): &(String, String)| {
            !read.contains('?') && !truth.contains(read.trim_start_matches('-'))
        };
        if alone && misread.iter().any(is_false) {
            return Verdict::Wrong;
        }
        let reads = misread.is_empty();
        let warned = ["no known shape", "No reading has"]
            .iter()
            .any(|words| found.to_string().contains(words))
            || !found.doubts().is_empty();
        match (reads && rows.len() == self.glass.len(), warned) {
            (true, _) => Verdict::Right,
            (false, true) => Verdict::Partial,
            (false, false) => Verdict::Wrong,
        }
    }
}

/// What one row says on each screen, padded to its width.
fn texts(rng: &mut Rng, motion: Motion, screens: usize) -> Vec<String> {
    let zeros = rng.u8(..4) == 0;
    if motion == Motion::Clock {
        let (start, twelve) = (rng.usize(..1440), rng.bool());
        let text = |minute: usize| {
            let hour = if twelve { (minute / 60 + 11) % 12 + 1 } else { minute / 60 % 24 };
            let hour = if zeros { format!("{hour:02}") } else { format!("{hour:2}") };
            format!("{hour}:{:02}", minute % 60)
        };
        return (start..start + screens).map(text).collect();
    }
    let width = rng.usize(3..=if motion == Motion::TwoRows { 4 } else { 6 });
    let decimals = [0, 0, 1, 2][rng.usize(..4)].min(width - 2);
    let signed = motion == Motion::CrossesZero;
    let limit = 10i64.pow((width - usize::from(signed)) as u32) - 1;
    let reach = [1, 1, 2, 3, 7, 19][rng.usize(..6)];
    let mut way = if rng.bool() { 1 } else { -1 };
    let start = 10i64.pow(rng.u32(1..=width as u32)) - 1;
    let mut value = if signed { rng.i64(-3 * reach..=3 * reach) } else { rng.i64(0..=start) };
    let mut next = || {
        let step = match motion {
            Motion::Counts => way * reach,
            Motion::Drifts => way * rng.i64(1..=reach),
            Motion::Jumps => rng.i64(0..=limit) - value,
            _ => rng.i64(1..=reach) * if rng.bool() { 1 } else { -1 },
        };
        if (if signed { -limit } else { 0 }..=limit).contains(&(value + step)) {
            value += step;
        } else {
            way = -way;
        }
        let least = if zeros { width - usize::from(value < 0) } else { decimals + 1 };
        let sign = if value < 0 { "-" } else { "" };
        let mut text = format!("{:>width$}", format!("{sign}{:0least$}", value.abs()));
        if decimals > 0 {
            text.insert(width - decimals, '.');
        }
        text
    };
    (0..screens).map(|_| next()).collect()
}

fn cells(text: &str, numerals: &[u16; 10]) -> Vec<u16> {
    let mut cells = Vec::new();
    for character in text.chars() {
        match character {
            '.' => *cells.last_mut().unwrap() |= 0x80,
            ':' => *cells.last_mut().unwrap() |= 0x100,
            '-' => cells.push(0x40),
            _ => cells.push(character.to_digit(10).map_or(0, |value| numerals[value as usize])),
        }
    }
    cells
}

//! Puts digits into rows, in the order that makes their numbers move most smoothly.

use std::collections::HashMap;

use super::digits::{Group, ODD_SCREEN};
use super::odds::Odds;
use crate::map::symbol::{Series, Symbol, Values, radix, step};

/// The bits charged for each row, as most displays have one.
const ROW: f64 = 8.0;
/// The bits charged for a digit that ignores the carries of the one to its right.
const BROKEN_CARRY: f64 = 1000.0;
/// More digits would overflow a row's number.
pub(super) const MOST_DIGITS: usize = 18;

/// A group, and which of its labellings.
pub(super) type Pick = (usize, usize);
/// From the left.
type Row = Vec<Pick>;

pub(super) struct Order {
    pub(super) rows: Vec<Row>,
    /// By how many bits it beats the nearest other order or labelling.
    pub(super) margin: f64,
}

/// Starts with every digit by itself, and takes the best small change until none helps.
pub(super) fn order(groups: &[Group], odds: &Odds) -> Order {
    let mut costs = OrderCosts::new(groups, odds);
    let mut rows: Vec<Row> = (0..groups.len()).map(|group| vec![(group, 0)]).collect();
    let mut cost = costs.cost(&rows);
    loop {
        let rivals = neighbours(&rows, groups).into_iter().map(|rival| (costs.cost(&rival), rival));
        match rivals.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some(rival) if rival.0 < cost - 1e-6 => (cost, rows) = rival,
            rival => {
                return Order { rows, margin: rival.map_or(f64::INFINITY, |rival| rival.0 - cost) };
            }
        }
    }
}

fn neighbours(rows: &[Row], groups: &[Group]) -> Vec<Vec<Row>> {
    // An empty row lets the same moves start a new one.
    let rows = [rows, &[Row::new()]].concat();
    let gaps = |rows: &[Row]| -> Vec<(usize, usize)> {
        (0..rows.len()).flat_map(|row| (0..=rows[row].len()).map(move |at| (row, at))).collect()
    };
    let mut found = Vec::new();
    for (row, at) in gaps(&rows) {
        for (other, other_at) in gaps(&rows).into_iter().filter(|&gap| gap > (row, at)) {
            if other != row {
                let mut crossed = rows.clone();
                crossed[row] = [&rows[row][..at], &rows[other][other_at..]].concat();
                crossed[other] = [&rows[other][..other_at], &rows[row][at..]].concat();
                found.push(crossed);
            }
            if let (Some(&one), Some(&two)) = (rows[row].get(at), rows[other].get(other_at)) {
                let mut swapped = rows.clone();
                (swapped[row][at], swapped[other][other_at]) = (two, one);
                found.push(swapped);
            }
        }
        let Some(&(group, _)) = rows[row].get(at) else { continue };
        let mut rest = rows.clone();
        rest[row].remove(at);
        for (to, to_at) in gaps(&rest) {
            for way in 0..groups[group].0.len() {
                let mut moved = rest.clone();
                moved[to].insert(to_at, (group, way));
                found.push(moved);
            }
        }
    }
    let tidy = |mut rows: Vec<Row>| {
        rows.retain(|row| !row.is_empty());
        rows.sort();
        rows
    };
    let same = tidy(rows);
    found.into_iter().map(tidy).filter(|rival| *rival != same).collect()
}

struct OrderCosts<'a> {
    groups: &'a [Group],
    odds: &'a Odds,
    /// Each labelling on the screens that count, and its radix.
    digits: Vec<Vec<(Series, i64)>>,
    costs: HashMap<Row, f64>,
    carries: HashMap<(Pick, Pick), bool>,
}

impl<'a> OrderCosts<'a> {
    fn new(groups: &'a [Group], odds: &'a Odds) -> Self {
        let best = || groups.iter().map(|group| &group.0[0].series);
        // Screens where only an icon changed would make separate rows look alike.
        let counts = |&n: &usize| {
            best().all(|series| series[n] != Symbol::Other)
                && (n == 0 || best().any(|series| series[n] != series[n - 1]))
        };
        let screens: Vec<usize> =
            (0..best().map(Vec::len).max().unwrap_or(0)).filter(counts).collect();
        let digit = |all: &Series| (screens.iter().map(|&n| all[n]).collect(), radix(all));
        let digits = groups
            .iter()
            .map(|group| group.0.iter().map(|way| digit(&way.series)).collect())
            .collect();
        Self { groups, odds, digits, costs: HashMap::new(), carries: HashMap::new() }
    }

    fn cost(&mut self, rows: &[Row]) -> f64 {
        rows.iter().map(|row| self.costs.get(row).copied().unwrap_or_else(|| self.row(row))).sum()
    }

    fn row(&mut self, row: &Row) -> f64 {
        let digit =
            |&(group, way): &Pick| (&self.digits[group][way].0[..], self.digits[group][way].1);
        let mut carries = |pair: &[Pick]| {
            let known = self.carries.entry((pair[0], pair[1]));
            *known.or_insert_with(|| takes_carries(digit(&pair[0]).0, digit(&pair[1])))
        };
        let mut cost =
            ROW + row.iter().map(|&(group, way)| self.groups[group].0[way].handicap).sum::<f64>();
        if row.windows(2).all(&mut carries) {
            let digits: Vec<_> = row.iter().map(digit).collect();
            let values = Values::of(&digits);
            let shown =
                |n: usize| digits.iter().filter(|(digit, _)| digit[n].numeral().is_some()).count();
            let garbled: usize =
                (0..values.screens.len()).filter(|&n| values.screens[n].is_none()).map(shown).sum();
            cost += roughness(&values, self.odds) + garbled as f64 * ODD_SCREEN;
        } else {
            cost += BROKEN_CARRY + ODD_SCREEN * (row.len() * digit(&row[0]).0.len()) as f64;
        }
        self.costs.insert(row.clone(), cost);
        cost
    }
}

/// Whether a digit creeps, so that each of its wraps is a carry.
pub(super) fn creeps(digit: &[Symbol], radix: i64) -> bool {
    let small =
        |pair: &&[Symbol]| 10 * step(pair[0].worth(), pair[1].worth(), radix).abs() <= 3 * radix;
    let moves = || digit.windows(2).filter(|pair| pair[0] != pair[1]);
    100 * moves().filter(small).count() >= 85 * moves().count()
}

/// False if `low` creeps and yet `high` pays no heed to its wraps.
fn takes_carries(high: &[Symbol], (low, radix): (&[Symbol], i64)) -> bool {
    let both = |&n: &usize| low[n].numeral().and(low[n - 1].numeral()).is_some();
    let moves = (1..high.len()).filter(both).map(|n| {
        let (from, to) = (low[n - 1].worth(), low[n].worth());
        let carry = (from + step(from, to, radix)).div_euclid(radix);
        let modulus =
            if matches!((high[n - 1].worth(), high[n].worth()), (5, 0) | (0, 5)) { 6 } else { 10 };
        (step(high[n - 1].worth(), high[n].worth(), modulus), carry)
    });
    let moves: Vec<(i64, i64)> = moves.collect();
    // Counting by 19 looks like creeping back by 1, with `high` going up by 2 beside the carries.
    let follows = |pace: i64| {
        let mostly = |among: fn(&&(i64, i64)) -> bool| {
            let agreeing =
                moves.iter().filter(among).filter(|(step, carry)| (step - carry).abs() == pace);
            2 * agreeing.count() >= moves.iter().filter(among).count()
        };
        mostly(|(step, _)| *step != 0) && mostly(|(_, carry)| *carry != 0)
    };
    !creeps(low, radix) || (0..5).any(follows)
}

/// The bits needed to describe each step of a number: whether it moves, as before or which way, and
/// how far.
pub(super) fn roughness(values: &Values, odds: &Odds) -> f64 {
    let (mut moves, mut repeats, mut turns) = ([[0; 2]; 2], [0; 2], [0; 2]);
    // For each power of two: whether a step is larger, and then a tree of its next two bits.
    let mut sizes = [[[0; 2]; 4]; 64];
    let (mut plain, mut last, mut moved) = ((values.modulus as f64).log2(), 0, false);
    for ((_, from), (_, to)) in values.pairs() {
        let step = step(from, to, values.modulus);
        moves[usize::from(moved)][usize::from(step != 0)] += 1;
        moved = step != 0;
        if !moved {
            continue;
        }
        repeats[usize::from(step == last)] += 1;
        if step != last {
            turns[usize::from((step < 0) != (last < 0))] += 1;
            let (size, power) = (step.unsigned_abs(), step.unsigned_abs().ilog2() as usize);
            sizes[..power].iter_mut().for_each(|smaller| smaller[0][1] += 1);
            sizes[power][0][0] += 1;
            for shift in (power.saturating_sub(2)..power).rev() {
                sizes[power][(size >> (shift + 1)) as usize][(size >> shift & 1) as usize] += 1;
            }
            plain += power.saturating_sub(2) as f64;
        }
        last = step;
    }
    let counts = moves.into_iter().chain([repeats, turns]).chain(sizes.into_iter().flatten());
    plain + counts.map(|counts| odds.answers(counts)).sum::<f64>()
}

//! Works out a wiring from a capture alone.
//!
//! Digits are found by their shapes (`digits`), put in order by how smoothly the number then moves
//! (`order`), and joined by leading digits that follow the carries (`carry`) and by signs (`marks`).

mod carry;
mod digits;
mod draft;
mod found;
mod marks;
mod objections;
mod odds;
mod order;
mod rivals;

use super::bits::BitSet;
use super::fit::Fit;
use super::history::{History, Trace};
use super::symbol::Series;
use super::{Confidence, Error, Mapping, words};
use digits::{Candidate, Group};
use found::{Found, LIKELY, SURE};
use marks::Sign;
use odds::Odds;

/// Works out the wiring from the screens alone, which must show numbers that drift or count.
///
/// # Errors
/// [`Error::TooLittle`] whenever another wiring would explain them nearly as well.
pub fn from_capture(history: &History) -> Result<Mapping, Error> {
    Trace::of(history).and_then(|trace| mapping(&trace)).or_else(|error| {
        Trace::without_seldom_known(history).and_then(|trace| mapping(&trace).ok()).ok_or(error)
    })
}

fn mapping(trace: &Trace) -> Result<Mapping, Error> {
    let found = solve(trace).map_err(Error::TooLittle)?;
    let (draft, notes) = draft::of(trace, &found).map_err(Error::TooLittle)?;
    let confidence = if found.margin >= SURE { Confidence::Sure } else { Confidence::Likely };
    let basis = format!("{} and no readings", words::count(trace.frames.len(), "screen"));
    Mapping::new(&trace.target, Some(trace), draft, confidence, basis, notes)
}

/// The rows that the screens alone give, if they are sure. Of a digit with few numerals it says only
/// that it is there, since readings and carries judge it better.
pub(super) fn rows(trace: &Trace) -> Vec<Vec<Fit>> {
    let Some(found) = solve(trace).ok().filter(|found| found.margin >= SURE) else {
        return Vec::new();
    };
    let mut rows = draft::fits(trace, &found);
    for ((fits, row), picks) in rows.iter_mut().zip(&found.rows).zip(&found.picks) {
        for (from_right, fit) in fits.iter_mut().rev().enumerate() {
            if !picks.get(from_right).is_some_and(Candidate::has_many_numerals) {
                *fit = Fit::new(trace.ever());
            }
        }
        if marks::is_sign_apart(&row[0]) {
            fits.remove(0);
        }
    }
    rows.retain(|row| !row.is_empty());
    rows
}

/// The error completes "the capture shows too little".
fn solve(trace: &Trace) -> Result<Found, String> {
    let odds = Odds::new(trace.frames.len());
    let candidates =
        digits::candidates(trace, &odds).ok_or("its bits could be grouped in too many ways")?;
    let mut groups = digits::groups(trace, &candidates, BitSet::EMPTY, u8::MAX);
    groups.retain(Group::has_many_numerals);
    if groups.is_empty() {
        let screens = words::count(trace.frames.len(), "screen");
        return Err(format!("in {screens}, no seven bits clearly draw five or more numerals"));
    }
    let fonts_of = |group: &Group| group.0.iter().fold(0, |fonts, way| fonts | way.candidate.fonts);
    let fonts =
        Some(groups.iter().map(fonts_of).fold(u8::MAX, |a, b| a & b)).filter(|&fonts| fonts != 0);
    let fonts = fonts.unwrap_or(u8::MAX);
    let mut found = arrange(trace, &groups, fonts, &odds)?;
    // Carries tell more than a few shapes do, so digits with few numerals get only the bits left over.
    let with_few_numerals = digits::groups(trace, &candidates, trace.changing - found.free, fonts);
    if !with_few_numerals.is_empty() {
        groups.extend(with_few_numerals);
        found = arrange(trace, &groups, fonts, &odds)?;
    }
    found.rivals = rivals::smoother(trace, &found.rows, &found.picks, &candidates, &odds);
    for row in &mut found.rows {
        // Twice, for a sign that moves through the leftmost digit and on.
        for _ in 0..2 {
            match marks::sign(trace, row, found.free) {
                Sign::Found(bits) => {
                    (found.free, found.lone_digits) = (found.free - bits, found.lone_digits - bits)
                }
                Sign::Perhaps(bits) => found.signs = found.signs | bits,
                Sign::None => break,
            }
        }
    }
    objections::first(trace, &found, &candidates).map_or(Ok(found), Err)
}

fn arrange(trace: &Trace, groups: &[Group], fonts: u8, odds: &Odds) -> Result<Found, String> {
    if groups.len() > order::MOST_DIGITS - 6 {
        return Err(format!("{} digits are too many to put in order", groups.len()));
    }
    let order = order::order(groups, odds);
    let way = |&(group, way): &order::Pick| &groups[group].0[way];
    let (rows, lone_digits): (Vec<_>, Vec<_>) =
        order.rows.iter().partition(|row| row.len() > 1 || way(&row[0]).candidate.is_varied());
    let picks = || rows.iter().copied().flatten().map(way);
    let free = picks().fold(trace.ever(), |free, way| way.candidate.remaining(trace, free));
    let lone_digits = BitSet::union(lone_digits.iter().map(|row| way(&row[0]).candidate.bits));
    let weakest = picks().map(|way| way.candidate.gain + LIKELY).fold(f64::INFINITY, f64::min);
    let margin = order.margin.min(weakest);
    let mut found = Found {
        rows: Vec::new(),
        picks: Vec::new(),
        rivals: Vec::new(),
        free,
        leading: BitSet::EMPTY,
        signs: BitSet::EMPTY,
        lone_digits,
        margin,
    };
    for row in rows {
        let mut digits: Vec<Series> = row.iter().map(|pick| way(pick).series.clone()).collect();
        let extension = carry::extend(trace, &digits, found.free, fonts);
        if extension.digits.is_empty() && !extension.bits.is_empty() {
            if digits.len() == 1 {
                return Err("all but its last digit change too seldom to tell what they say".into());
            }
            found.leading = found.leading | extension.bits;
        }
        digits.splice(..0, extension.digits);
        found.free = found.free - extension.bits;
        found.rows.push(digits);
        found.picks.push(row.iter().rev().map(|pick| way(pick).candidate.clone()).collect());
    }
    found.lone_digits = found.lone_digits & found.free;
    Ok(found)
}

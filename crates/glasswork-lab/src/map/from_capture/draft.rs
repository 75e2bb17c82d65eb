//! From what each screen was found to say, to a wiring.

use super::found::{Found, SURE};
use super::marks;
use crate::map::bits::BitSet;
use crate::map::decide::decide;
use crate::map::fit::{Fit, shortfall};
use crate::map::history::Trace;
use crate::map::mapping::Draft;
use crate::map::shape::{COLON, POINT};
use crate::map::symbol::{Series, Symbol, Values};
use crate::map::words::{self, Slot};
use crate::map::{Doubt, legible};

/// The bits that could drive each stroke.
pub(super) fn fits(trace: &Trace, found: &Found) -> Vec<Vec<Fit>> {
    let fit = |digit: &Series| {
        let mut fit = Fit::new(trace.ever());
        digit.iter().zip(&trace.frames).for_each(|(symbol, &frame)| fit.add(symbol.cell(), frame));
        fit
    };
    let mut fits: Vec<Vec<Fit>> =
        found.rows.iter().map(|row| row.iter().map(fit).collect()).collect();
    for (row, from_right, rival) in &found.rivals {
        let digit = fits[*row].len() - 1 - from_right;
        fits[*row][digit] = fits[*row][digit].or(&fit(rival));
    }
    fits
}

/// The wiring and some notes on it.
pub(super) fn of(trace: &Trace, found: &Found) -> Result<(Draft, Vec<String>), String> {
    let mut fits = fits(trace, found);
    if shortfall(&fits) > 0 {
        return Err("two digits would need the same bit".into());
    }
    legible::narrow(trace, &mut fits);
    let (mut notes, mut suspects, mut free) = (Vec::new(), Vec::new(), found.free);
    for (row, digits) in found.rows.iter().enumerate() {
        let colons = marks::colons(digits);
        let point = marks::point(digits).filter(|_| colons.is_empty());
        let numbers = Values::of_row(digits);
        let with_every_number =
            numbers.known().fold(trace.ever(), |lit, (n, _)| lit & trace.frames[n]);
        let mut suspect = trace.ever();
        for (digit, part) in
            colons.iter().map(|&digit| (digit, COLON)).chain(point.map(|digit| (digit, POINT)))
        {
            let blinking = if part == COLON { marks::blinking(trace) } else { BitSet::EMPTY };
            let Some(bit) = ((blinking | with_every_number) & free).first() else { continue };
            // Which of the steady bits the digits took is arbitrary.
            fits[row][digit].bits[part] = blinking & found.free | with_every_number;
            fits[row][digit].seen |= 1 << part;
            free = free - BitSet::only(bit);
            let reason =
                if part == COLON { "it counts like a clock" } else { "that digit keeps its zero" };
            let who = words::strokes(&[Slot { row, digit, part }], fits.len());
            notes.push(format!("The {who} is assumed because {reason}."));
            // A number with its point and its sign lacks nothing that a steady bit could be.
            let has_sign = digits.iter().any(|digit| digit.contains(&Symbol::Minus));
            if part == POINT && has_sign && found.rows.len() == 1 {
                suspect = trace.changing;
            }
        }
        suspects.push(suspect);
        notes.push(first_and_last_value(trace, digits, row, fits.len()));
    }
    let mut draft = decide(trace, fits, &suspects);
    // However often these change, the search could not rule them out.
    let hinted = (found.leading | found.signs & free | found.lone_digits) - draft.decided();
    draft.unplaced.iter_mut().for_each(|bits| *bits = *bits | hinted);
    draft.icons.retain(|(_, bits)| !bits.meets(hinted));
    let checks = [
        (found.rows.len() > 1, "which row is on top"),
        (found.margin < SURE, "whether the digits are the right ones, in the right order"),
    ];
    let checks: Vec<&str> =
        checks.iter().filter(|(open, _)| *open).map(|&(_, what)| what).collect();
    if !checks.is_empty() {
        let what = words::list(checks);
        let text = format!(
            "the capture cannot tell {what}. Give a reading, or compare the values below with the \
             glass, mend the rows if need be, and delete `unconfirmed`."
        );
        draft.doubts.insert(0, Doubt::new(text, Vec::new()));
        draft.unconfirmed = Some(what);
    }
    Ok((draft, notes))
}

/// Says how a row's number went, for the user to judge.
fn first_and_last_value(trace: &Trace, digits: &[Series], row: usize, rows: usize) -> String {
    let values = Values::of_row(digits);
    let ends =
        [values.known().next(), values.known().last()].into_iter().flatten().map(|(n, _)| {
            let characters = digits.iter().filter_map(|digit| match digit[n] {
                Symbol::Minus => Some('-'),
                other => other.numeral().map(|value| char::from(b'0' + value)),
            });
            format!("{} at {}", characters.collect::<String>(), words::time(trace.times[n]))
        });
    let subject = if rows > 1 { format!("Row {}", row + 1) } else { "The display".into() };
    format!("{subject} reads, points aside, {}.", words::list(ends))
}

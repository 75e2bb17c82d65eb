//! From what each screen was found to say, to a wiring.

use super::symbol::{Series, Symbol, Values};
use super::{Found, marks};
use crate::map::bits::BitSet;
use crate::map::fit::{Fit, shortfall};
use crate::map::history::Trace;
use crate::map::mapping::Wiring;
use crate::map::settle::settle;
use crate::map::shape::{COLON, MIDDLE, POINT};
use crate::map::words::{self, Slot};
use crate::map::{Doubt, legible};

/// The bits that could drive each stroke.
pub(super) fn fits(trace: &Trace, rows: &[Vec<Series>]) -> Vec<Vec<Fit>> {
    let fit = |digit: &Series| {
        let mut fit = Fit::new(trace.ever());
        digit.iter().zip(&trace.frames).for_each(|(symbol, &frame)| fit.add(symbol.cell(), frame));
        fit
    };
    rows.iter().map(|row| row.iter().map(fit).collect()).collect()
}

/// The wiring and some notes on it.
pub(super) fn of(trace: &Trace, found: &Found) -> Result<(Wiring, Vec<String>), String> {
    let mut fits = fits(trace, &found.rows);
    if shortfall(&fits) > 0 {
        return Err("two digits would need the same bit".into());
    }
    legible::narrow(trace, &mut fits);
    let (mut doubts, mut notes, mut free) = (Vec::new(), Vec::new(), found.free);
    for (row, digits) in found.rows.iter().enumerate() {
        let colons = marks::colons(digits);
        let point = marks::point(digits).filter(|_| colons.is_empty());
        for (digit, part) in
            colons.iter().map(|&digit| (digit, COLON)).chain(point.map(|digit| (digit, POINT)))
        {
            let bits =
                if part == COLON { marks::colon_bits(trace, free) } else { trace.steady & free };
            let Some(bit) = bits.first() else { continue };
            free = free - BitSet::only(bit);
            // Which of the steady bits the digits took is arbitrary.
            fits[row][digit].bits[part] = if trace.steady.has(bit) { trace.steady } else { bits };
            fits[row][digit].seen |= 1 << part;
            let reason =
                if part == COLON { "it counts like a clock" } else { "that digit keeps its zero" };
            let slots = vec![Slot { row, digit, part }];
            let who = words::strokes(&slots, fits.len());
            doubts.push(Doubt::new(format!("{who} is assumed because {reason}."), slots));
        }
        if marks::is_adrift(&digits[0]) {
            let has_one = digits[0].contains(&Symbol::Numeral(1));
            let parts = fits[row][0].parts().filter(|&(part, _)| part == MIDDLE || !has_one);
            let slots: Vec<Slot> = parts.map(|(part, _)| Slot { row, digit: 0, part }).collect();
            let who = words::digit(Slot { row, digit: 0, part: MIDDLE }, fits.len());
            doubts.push(Doubt::new(
                format!("{who} holds the minus sign, which may lie further left."),
                slots,
            ));
        }
        notes.push(course(trace, digits, row, fits.len()));
    }
    let mut wiring = settle(trace, fits);
    wiring.doubts.extend(doubts);
    notes.extend(legible::unread(trace, &wiring));
    for (bits, what) in [
        (
            found.leading,
            "must belong to a further digit on the left, which changed too seldom to tell what it says",
        ),
        (found.signs & free, "may be a minus sign"),
        (found.loners, "may be a digit that shows only two characters"),
        (
            trace.steady - wiring.used(),
            "never went dark, and may be a fixed point, icons, or digits that never changed",
        ),
    ] {
        if !bits.is_empty() {
            let text = format!("{} {what}. Readings would tell.", trace.target.names(bits));
            wiring.doubts.push(Doubt::new(text, Vec::new()));
        }
    }
    if found.rows.len() > 1 {
        let text = "which row is on top cannot be told from a capture. Swap them if need be.";
        wiring.doubts.push(Doubt::new(text.into(), Vec::new()));
    }
    Ok((wiring, notes))
}

/// Says how a row's number went, for the user to judge.
fn course(trace: &Trace, digits: &[Series], row: usize, rows: usize) -> String {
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

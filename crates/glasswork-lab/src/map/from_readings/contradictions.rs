//! Finds the readings that disagree with the rest, and why.

use super::attempt::{Attempt, MS};
use super::evidence::{Evidence, GlassFit, RowCells, RowPlan};
use crate::map::bits::{BitSet, Column};
use crate::map::error::Problem;
use crate::map::fit::Fit;
use crate::map::readings::Reading;
use crate::map::shape::{self, COLON, MINUS, POINT, STROKES};
use crate::map::{Error, words};

/// With more suspects than this, the best wiring is taken to be right about all of them.
const MOST_SUSPECTS: usize = 48;

/// The glass that all readings describe, once slips of time and alignment are forgiven.
pub(super) fn reconcile(attempt: &Attempt, notes: &mut Vec<String>) -> Result<GlassFit, Error> {
    let evidence = Evidence::new(attempt.trace, &attempt.plans, &attempt.screens);
    let count = attempt.readings.len();
    let mut trusted: Column = (0..count).map(|_| true).collect();
    let without = |trusted: &Column, n: usize| {
        let mut rest = trusted.clone();
        rest.0[n / 64] &= !(1 << (n % 64));
        rest
    };
    // Those whose removal would do as well as that of the reading last set aside.
    let mut rivals = Vec::new();
    while evidence.cost(&trusted) > 0 {
        let suspects = evidence.suspects(&trusted);
        if suspects.len() > MOST_SUSPECTS {
            trusted = suspects.iter().fold(trusted, |trusted, &n| without(&trusted, n));
            continue;
        }
        let mut costs: Vec<_> =
            suspects.iter().map(|&n| (evidence.cost(&without(&trusted, n)), n)).collect();
        costs.sort_unstable();
        trusted = without(&trusted, costs[0].1);
        rivals = costs.iter().take_while(|(cost, _)| *cost == 0).map(|&(_, n)| n).collect();
    }
    if 3 * trusted.count() < count {
        return Err(attempt.mismatch());
    }
    let (mut glass, mut wrong) = (attempt.glass(&attempt.plans, &trusted), Vec::new());
    let mut slipped = Vec::new();
    for n in (0..count).filter(|&n| !trusted.has(n)) {
        match fit_nearby(attempt, &glass, n) {
            Some((better, screen)) => {
                glass = better;
                slipped.extend((screen != attempt.screens[n]).then_some(attempt.readings[n].line));
            }
            None => wrong.push(n),
        }
    }
    if !slipped.is_empty() {
        notes.push(format!(
            "Noted just before or after a change, and taken to mean the neighbouring screen: line {}.",
            words::list(slipped)
        ));
    }
    let problems: Vec<(Problem, bool)> =
        wrong.iter().map(|&n| explain(attempt, &glass, n, &rivals)).collect();
    if 2 * problems.iter().filter(|(_, zeros)| !zeros).count() > count {
        return Err(attempt.mismatch());
    }
    if problems.is_empty() {
        return Ok(glass);
    }
    Err(Error::Contradiction(problems.into_iter().map(|(problem, _)| problem).collect()))
}

/// Tries a reading on the screens around its time, and with a row aligned otherwise. If it fits in
/// several ways, only what they all say is learnt.
fn fit_nearby(attempt: &Attempt, glass: &GlassFit, n: usize) -> Option<(GlassFit, usize)> {
    let (trace, reading) = (attempt.trace, &attempt.readings[n]);
    let usual: Vec<RowCells> = attempt.plans.iter().map(|plan| plan.cells[n].clone()).collect();
    let mut layouts = vec![usual.clone()];
    for (row, (plan, text)) in attempt.plans.iter().zip(&reading.rows).enumerate() {
        for cells in
            (0..plan.width).filter_map(|by| plan.layout.indent(text.as_ref()?, plan.width, by))
        {
            layouts.push([&usual[..row], &[Some(cells)], &usual[row + 1..]].concat());
        }
    }
    let slack = if reading.time % (1000 * MS) == 0 { 1000 * MS } else { 500 * MS };
    let time = reading.time + attempt.shift;
    let mut screens: Vec<usize> = (trace.at(time - slack)..=trace.at(time + slack)).collect();
    screens.sort_by_key(|screen| screen.abs_diff(attempt.screens[n]));
    // Further away, a mistyped numeral would match some screen of a fast counter.
    screens.retain(|screen| screen.abs_diff(attempt.screens[n]) <= 2);
    let fits = |screen: usize| {
        layouts
            .iter()
            .filter_map(move |rows| Some((glass.with(rows, trace.frames[screen])?, screen)))
    };
    screens
        .into_iter()
        .flat_map(fits)
        .reduce(|(one, nearest), (other, _)| (one.or(&other), nearest))
}

/// Says what is wrong with a reading, and whether lost zeros account for it.
fn explain(attempt: &Attempt, glass: &GlassFit, n: usize, rivals: &[usize]) -> (Problem, bool) {
    let (trace, reading) = (attempt.trace, &attempt.readings[n]);
    let mut text = format!(
        "{} at {} contradicts the other readings",
        reading.quoted(),
        words::time(reading.time)
    );
    let frame = trace.frames[attempt.screens[n]];
    let restored = with_zeros(reading).find(|padded| {
        let place = |(plan, text): (&RowPlan, &Option<String>)| match text {
            Some(text) => plan.layout.place(text, plan.width).map(Some),
            None => Some(None),
        };
        let rows: Option<Vec<RowCells>> =
            attempt.plans.iter().zip(&padded.rows).map(place).collect();
        rows.is_some_and(|rows| glass.with(&rows, frame).is_some())
    });
    let others = rivals.iter().filter(|&&other| other != n && rivals.contains(&n));
    let others: Vec<String> =
        others.map(|&other| format!("line {}", attempt.readings[other].line)).collect();
    if let Some(padded) = &restored {
        text += &format!(
            ", but {} would fit. A spreadsheet drops trailing and leading zeros: format the column \
             as text and type them again",
            padded.quoted()
        );
    } else if !others.is_empty() {
        text += &format!(
            ", unless the mistake is on {}. Check these, or add readings",
            others.join(" or ")
        );
    } else if reading.time < trace.times[0] {
        text += &format!(
            ": the first whole screen comes at {}. Remove it",
            words::time(trace.times[0])
        );
    } else {
        text += &format!(", by which the display said {:?}", read(glass, frame));
        if attempt.screens[n] + 1 == trace.times.len() {
            text += " at the end of the capture";
        }
        text +=
            ". Correct its text or time, write ? for a character of unusual shape, or remove it";
    }
    (Problem { line: reading.line, text }, restored.is_some())
}

/// The reading with zeros that a spreadsheet could have dropped from one row, or from all.
fn with_zeros(reading: &Reading) -> impl Iterator<Item = Reading> {
    let pad = |text: &str, before: usize, after: usize| {
        let (sign, number) = text.split_at(usize::from(text.starts_with('-')));
        let point = if after > 0 && !number.contains('.') { "." } else { "" };
        format!("{sign}{}{number}{point}{}", "0".repeat(before), "0".repeat(after))
    };
    let rows = reading.rows.len();
    let counts = (0..8).flat_map(|before| (0..6).map(move |after| (before, after))).skip(1);
    counts.flat_map(move |(before, after)| {
        (0..=rows).map(move |chosen| {
            let mut padded = reading.clone();
            for (row, text) in padded.rows.iter_mut().enumerate() {
                if let Some(text) = text.as_mut().filter(|_| row == chosen || chosen == rows) {
                    *text = pad(text, before, after);
                }
            }
            padded
        })
    })
}

/// What a screen says as far as the glass is known, with `?` for anything but a number's characters.
fn read(glass: &GlassFit, frame: BitSet) -> String {
    let row = |fits: &Vec<Fit>| {
        let mut text = String::new();
        for fit in fits {
            let lit = |part: usize| fit.has(part) && frame.meets(fit.bits[part]);
            let unsure = fit.parts().any(|(part, bits)| lit(part) && !(bits - frame).is_empty());
            text.push(match (0..STROKES).map(|part| u8::from(lit(part)) << part).sum() {
                _ if unsure => '?',
                0 => ' ',
                MINUS => '-',
                other => shape::value(other).map_or('?', |value| char::from(b'0' + value)),
            });
            text.extend(
                [(POINT, '.'), (COLON, ':')].iter().filter(|mark| lit(mark.0)).map(|mark| mark.1),
            );
        }
        text.trim().to_owned()
    };
    glass.rows.iter().map(row).collect::<Vec<_>>().join("|")
}

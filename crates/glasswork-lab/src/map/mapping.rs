//! A worked-out glass.

use std::fmt;

use glasswork::keys::Key;

use super::bits::{BitSet, place};
use super::doubt::{self, Doubt};
use super::error::Error;
use super::history::Trace;
use super::shape::PARTS;
use super::target::Target;
use super::words::{self, Slot};
use crate::panel::{Digit, DigitKind, OpenStroke, Panel, Undecided};

/// The bits of each part of a digit.
pub(super) type DigitBits = [BitSet; PARTS.len()];

/// Which bits drive what.
#[derive(Clone, Debug, Default)]
pub(super) struct Draft {
    pub(super) rows: Vec<Vec<DigitBits>>,
    pub(super) icons: Vec<(String, BitSet)>,
    /// Each after its name and chip.
    pub(super) keys: Vec<(String, usize, Key)>,
    /// Each undecided stroke, its possible bits, and whether it may have none of them.
    pub(super) open: Vec<(Slot, BitSet, bool)>,
    /// By row, the bits that may be a sign, a point or a further digit.
    pub(super) unplaced: Vec<BitSet>,
    /// The bits that were never lit.
    pub(super) unseen: BitSet,
    /// What the user must check before any digit is read.
    pub(super) unconfirmed: Option<String>,
    pub(super) doubts: Vec<Doubt>,
}

impl Draft {
    pub(super) fn new(widths: impl Iterator<Item = usize>) -> Self {
        Self {
            rows: widths.map(|width| vec![DigitBits::default(); width]).collect(),
            ..Self::default()
        }
    }

    pub(super) fn set(&mut self, slot: Slot, bits: BitSet) {
        self.rows[slot.row][slot.digit][slot.part] = bits;
    }

    /// The bits of the strokes that are decided.
    pub(super) fn decided(&self) -> BitSet {
        BitSet::union(self.rows.iter().flatten().flatten().copied())
    }

    /// The bits that the digits use, or may use.
    pub(super) fn named(&self) -> BitSet {
        let open = self.open.iter().map(|(_, bits, _)| bits);
        self.decided() | BitSet::union(open.chain(&self.unplaced).copied())
    }

    fn undecided(&self) -> Undecided {
        let stroke = |&(Slot { row, digit, part }, bits, or_unseen): &(Slot, BitSet, bool)| {
            let candidates = bits.iter().map(place).collect();
            OpenStroke { row, digit, stroke: PARTS[part], candidates, or_unseen, span: None }
        };
        let unplaced = self.unplaced.iter().enumerate();
        Undecided {
            strokes: self.open.iter().map(stroke).collect(),
            unplaced: unplaced
                .flat_map(|(row, bits)| bits.iter().map(move |bit| (row, place(bit))))
                .collect(),
            unseen: self.unseen.iter().map(place).collect(),
            unconfirmed: self.unconfirmed.clone(),
        }
    }
}

/// How sure a [`Mapping`] is, apart from its [`Doubt`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Confidence {
    /// It follows from what someone saw on the glass.
    Observed,
    /// From a capture alone, which it explains over a million times better than its nearest rival.
    Sure,
    /// From a capture alone, which it explains over a hundred times better than its nearest rival.
    Likely,
}

impl fmt::Display for Confidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Observed => "certain, if what was noted is right",
            Self::Sure => "sure (better than a million to one against the nearest rival)",
            Self::Likely => {
                "likely (better than a hundred to one); check one screen against the glass"
            }
        })
    }
}

/// A panel that was worked out, with what is still open. It prints as a report.
#[derive(Clone, Debug)]
pub struct Mapping {
    panel: Panel,
    confidence: Confidence,
    doubts: Vec<Doubt>,
    report: Vec<String>,
}

impl Mapping {
    /// `basis` completes "worked out from". `trace` is the capture, if there was one.
    pub(super) fn new(
        target: &Target,
        trace: Option<&Trace>,
        mut draft: Draft,
        confidence: Confidence,
        basis: String,
        notes: Vec<String>,
    ) -> Result<Self, Error> {
        if let Some(trace) = trace {
            draft.doubts.extend(doubt::stray_bits(trace, &draft.unplaced, draft.unseen));
            draft.unplaced.iter_mut().for_each(|bits| *bits = *bits | trace.left_out);
        }
        let mut builder = target.bare.clone();
        for row in &draft.rows {
            builder = builder.row(row.iter().map(digit));
        }
        // Where a capture never set the mode, junk may lie in bits that the digits' mode leaves unwired.
        let mut icons = 0;
        for (name, bits) in &draft.icons {
            let with_icon = builder.clone().icon(name, bits.iter().map(place));
            if with_icon.clone().build().is_ok() {
                (builder, icons) = (with_icon, icons + 1);
            }
        }
        for (name, chip, key) in &draft.keys {
            builder = builder.key(name, *chip, *key);
        }
        let digits =
            draft.rows.iter().map(|row| row.len().to_string()).collect::<Vec<_>>().join(" + ");
        let digits = match digits.as_str() {
            "" => None,
            "1" => Some("1 digit".into()),
            _ => Some(format!("{digits} digits")),
        };
        let others =
            [(icons, "icon"), (draft.keys.len(), "key")].into_iter().filter(|&(n, _)| n > 0);
        let parts =
            words::list(digits.into_iter().chain(others.map(|(n, noun)| words::count(n, noun))));
        let builder = builder.undecided(draft.undecided());
        let panel = builder.build().map_err(|e| Error::Panel(e.to_string()))?;
        let mut unread = trace.and_then(|trace| unread(trace, &panel));
        if draft.doubts.is_empty() {
            draft.doubts.extend(unread.take().map(|text| Doubt::new(text, Vec::new())));
        }
        let verdict = match draft.doubts.len() {
            0 => format!("Confidence: {confidence}."),
            open => format!(
                "{} open. A screen that depends on one reads `?`.",
                words::count(open, "question")
            ),
        };
        let mut report = vec![format!("Found {parts} from {basis}."), verdict];
        report.extend(draft.doubts.iter().map(|doubt| format!("Open: {doubt}")));
        report.extend(unread);
        report.extend(notes);
        if draft.icons.iter().any(|(name, _)| name.starts_with("icon_")) {
            report
                .push("Other bits that change are listed as icons: rename or delete them.".into());
        }
        let comment: Vec<String> = report.iter().map(|paragraph| words::wrap(paragraph)).collect();
        let builder = panel
            .to_builder()
            .comment("Worked out by `glasswork map`. Digits count from the left.");
        let panel = builder
            .comment(&comment.join("\n"))
            .build()
            .map_err(|e| Error::Panel(e.to_string()))?;
        Ok(Self { panel, confidence, doubts: draft.doubts, report })
    }

    /// The panel, with the report as its file's opening comment. It reads `?` wherever a screen
    /// depends on one of the [`doubts`](Self::doubts).
    pub fn panel(&self) -> &Panel {
        &self.panel
    }

    /// How sure it is of all that is not in [`doubts`](Self::doubts).
    pub fn confidence(&self) -> Confidence {
        self.confidence
    }

    /// What is undecided or missing.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }
}

impl fmt::Display for Mapping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report.join("\n"))
    }
}

/// Counts the screens that the panel cannot read whole, and picks the one to note next.
fn unread(trace: &Trace, panel: &Panel) -> Option<String> {
    let unknowns =
        |frame: &BitSet| panel.read_rams(&frame.rams(panel.modules())).text().matches('?').count();
    let unknowns: Vec<usize> = trace.frames.iter().map(unknowns).collect();
    let (worst, _) = unknowns.iter().enumerate().rev().max_by_key(|&(_, count)| count)?;
    let count = unknowns.iter().filter(|&&count| count > 0).count();
    (count > 0).then(|| {
        let (all, time) =
            (words::count(unknowns.len(), "screen"), words::time(trace.middle(worst)));
        format!("There is a `?` on {count} of the {all}; a reading at {time} would help.")
    })
}

fn digit(bits: &DigitBits) -> Digit {
    let wires =
        PARTS.iter().zip(bits).flat_map(|(&part, bits)| bits.iter().map(move |bit| (part, bit)));
    wires.fold(Digit::new(DigitKind::Seven), |digit, (part, bit)| digit.with(part, place(bit)))
}

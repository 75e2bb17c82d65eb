//! A worked-out glass.

use std::fmt;

use glasswork::keys::Key;

use super::bits::{BitSet, place};
use super::shape::PARTS;
use super::target::Target;
use super::words::{self, Slot};
use super::{Doubt, Error};
use crate::panel::{Digit, DigitKind, Panel};

/// The bits of each part of a digit.
pub(super) type DigitBits = [BitSet; PARTS.len()];

/// Which bits drive what.
#[derive(Clone, Debug, Default)]
pub(super) struct Wiring {
    pub(super) rows: Vec<Vec<DigitBits>>,
    pub(super) icons: Vec<(String, BitSet)>,
    /// Each after its name and module.
    pub(super) keys: Vec<(String, usize, Key)>,
    pub(super) doubts: Vec<Doubt>,
}

impl Wiring {
    pub(super) fn new(widths: impl Iterator<Item = usize>) -> Self {
        Self {
            rows: widths.map(|width| vec![DigitBits::default(); width]).collect(),
            ..Self::default()
        }
    }

    pub(super) fn set(&mut self, slot: Slot, bits: BitSet) {
        self.rows[slot.row][slot.digit][slot.part] = bits;
    }

    /// The bits that the digits use.
    pub(super) fn used(&self) -> BitSet {
        BitSet::union(self.rows.iter().flatten().flatten().copied())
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
    /// `basis` completes "worked out from".
    pub(super) fn new(
        target: &Target,
        wiring: Wiring,
        confidence: Confidence,
        basis: String,
        notes: Vec<String>,
    ) -> Result<Self, Error> {
        let mut builder = target.bare.clone();
        for row in &wiring.rows {
            builder = builder.row(row.iter().map(digit));
        }
        // Where a capture never set the mode, junk may lie in bits that the digits' mode leaves unwired.
        let mut icons = 0;
        for (name, bits) in &wiring.icons {
            let with_icon = builder.clone().icon(name, bits.iter().map(place));
            if with_icon.clone().build().is_ok() {
                (builder, icons) = (with_icon, icons + 1);
            }
        }
        for (name, module, key) in &wiring.keys {
            builder = builder.key(name, *module, *key);
        }
        let digits =
            wiring.rows.iter().map(|row| row.len().to_string()).collect::<Vec<_>>().join(" + ");
        let digits = match digits.as_str() {
            "" => None,
            "1" => Some("1 digit".into()),
            _ => Some(format!("{digits} digits")),
        };
        let others =
            [(icons, "icon"), (wiring.keys.len(), "key")].into_iter().filter(|&(n, _)| n > 0);
        let parts =
            words::list(digits.into_iter().chain(others.map(|(n, noun)| words::count(n, noun))));
        let mut report =
            vec![format!("Found {parts} from {basis}."), format!("Confidence: {confidence}.")];
        report.extend(wiring.doubts.iter().map(|doubt| format!("Open: {doubt}")));
        report.extend(notes);
        if wiring.icons.iter().any(|(name, _)| name.starts_with("icon_")) {
            report
                .push("Other bits that change are listed as icons: rename or delete them.".into());
        }
        let comment: Vec<String> = report.iter().map(|paragraph| words::wrap(paragraph)).collect();
        let builder = builder.comment("Worked out by `glasswork map`. Digits count from the left.");
        let panel = builder
            .comment(&comment.join("\n"))
            .build()
            .map_err(|e| Error::Panel(e.to_string()))?;
        Ok(Self { panel, confidence, doubts: wiring.doubts, report })
    }

    /// The panel, with the report as its file's opening comment. Undecided strokes hold a guess.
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

fn digit(bits: &DigitBits) -> Digit {
    let wires =
        PARTS.iter().zip(bits).flat_map(|(&part, bits)| bits.iter().map(move |bit| (part, bit)));
    wires.fold(Digit::new(DigitKind::Seven), |digit, (part, bit)| digit.with(part, place(bit)))
}

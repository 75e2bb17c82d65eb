//! Part numbers that are supported by taking them for a better-known chip.

use std::fmt;

use crate::{Chip, Family};

/// A clone, or a relative whose datasheet was not seen: which chip it is taken to match, and why.
///
/// ```
/// use glasswork_lab::{Chip, Likeness};
///
/// assert_eq!(Chip::named("HD61202")?.name(), "ks0108");
/// assert!(Likeness::of("HD61202").unwrap().to_string().contains("taken to match the KS0108"));
/// assert_eq!(Likeness::of("ks0108"), None);
/// # Ok::<(), glasswork_lab::UnknownChip>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Likeness {
    name: &'static str,
    matches: &'static str,
    evidence: &'static str,
}

impl Likeness {
    /// The evidence for a clone of which nothing else is known.
    pub(crate) const PART_NUMBER: &str = "its part number alone, so this is unconfirmed";

    pub(crate) const fn new(
        name: &'static str,
        matches: &'static str,
        evidence: &'static str,
    ) -> Self {
        Self { name, matches, evidence }
    }

    /// Every one, family by family.
    pub fn all() -> impl Iterator<Item = Self> {
        Family::all().flat_map(|family| family.namesake().facts().likenesses).copied()
    }

    /// That of a part number in any letter case, unless the part rests on its own datasheet.
    pub fn of(name: &str) -> Option<Self> {
        Self::all().find(|likeness| likeness.name.eq_ignore_ascii_case(name.trim()))
    }

    /// The part number, in lower case.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The part number of the chip that it is taken to match.
    pub fn matches(self) -> &'static str {
        self.matches
    }

    /// What that rests on.
    pub fn evidence(self) -> &'static str {
        self.evidence
    }
}

impl fmt::Display for Likeness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, matches) = (self.name.to_uppercase(), self.matches.to_uppercase());
        write!(f, "the {name} is taken to match the {matches}")?;
        if let Some(own) = Chip::all().find(|chip| chip.name() == self.name) {
            write!(f, " but for its size ({})", own.description())?;
        }
        write!(f, "; evidence: {}", self.evidence)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_leads_to_a_chip_of_its_own_family() {
        for family in Family::all() {
            for likeness in family.namesake().facts().likenesses {
                let matched = Chip::all().find(|chip| chip.name() == likeness.matches).unwrap();
                let named = Chip::named(&likeness.name.to_uppercase()).unwrap();
                assert!(named == matched || named.name() == likeness.name, "{likeness}");
                assert_eq!(
                    (matched.family(), Likeness::of(likeness.name)),
                    (family, Some(*likeness))
                );
            }
        }
    }
}

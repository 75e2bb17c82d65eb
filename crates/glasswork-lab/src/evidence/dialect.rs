//! The frames that the hosts of one protocol send.

use std::collections::BTreeSet;

use super::account::Account;
use super::frames::{Frames, Kind, Openings};
use super::odds::{Bits, SELDOM, SOMETIMES, nearly_all, one_of};

/// What marks off a bus's frames. Only protocols with the same framing are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Framing {
    /// A select line is low.
    Select,
    /// The data line moves while the clock is high, as on I²C.
    StartAndStop,
    /// Each pulse of a strobe latches a byte.
    Cycles,
}

/// Frames that serve one purpose. The fewer it admits, the more one of them proves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Form {
    opens: fn(u8) -> bool,
    /// The clocks: the least, the most, and the step between.
    clocks: (u32, u32, u32),
    rarity: Bits,
    holds: fn(&Kind) -> bool,
    /// Where the data starts, in a frame that writes to the display.
    data_from: Option<u32>,
    reads_keys: bool,
    sets_spare_bits: bool,
}

impl Form {
    /// A single byte for which `opens` holds.
    pub(crate) const fn new(opens: fn(u8) -> bool) -> Self {
        let holds = |_: &Kind| true;
        Self {
            opens,
            clocks: (8, 8, 1),
            rarity: 0.0,
            holds,
            data_from: None,
            reads_keys: false,
            sets_spare_bits: false,
        }
    }

    pub(crate) const fn clocks(self, least: u32, most: u32, step: u32) -> Self {
        Self { clocks: (least, most, step), ..self }
    }

    pub(crate) const fn opened_by(self, opens: fn(u8) -> bool) -> Self {
        Self { opens, ..self }
    }

    /// So many bytes follow the first.
    pub(crate) const fn bytes(self, least: u32, most: u32) -> Self {
        self.clocks(8 + 8 * least, 8 + 8 * most, 8)
    }

    pub(crate) const fn sometimes(self) -> Self {
        Self { rarity: SOMETIMES, ..self }
    }

    pub(crate) const fn seldom(self) -> Self {
        Self { rarity: SELDOM, ..self }
    }

    /// It has don't-care bits set. That is one habit of a host, however many forms show it.
    pub(crate) const fn with_spare_bits(self) -> Self {
        Self { sets_spare_bits: true, ..self }
    }

    pub(crate) const fn only_if(self, holds: fn(&Kind) -> bool) -> Self {
        Self { holds, ..self }
    }

    /// The bits from `first` on go to the display.
    pub(crate) const fn writing(self, first: u32) -> Self {
        Self { data_from: Some(first), ..self }
    }

    pub(crate) const fn reading_keys(self) -> Self {
        Self { reads_keys: true, ..self }
    }

    pub(crate) fn is_seldom(&self) -> bool {
        self.rarity >= SELDOM
    }

    pub(crate) fn opens(&self, opening: u8) -> bool {
        (self.opens)(opening)
    }

    pub(crate) fn lasts(&self, clocks: u32) -> bool {
        let (least, most, step) = self.clocks;
        (least..=most).contains(&clocks) && (clocks - least).is_multiple_of(step)
    }

    fn admits(&self, kind: &Kind) -> bool {
        self.lasts(kind.clocks) && self.opens(kind.opening) && (self.holds)(kind)
    }

    fn openings(&self) -> usize {
        (0..=u8::MAX).filter(|&opening| self.opens(opening)).count()
    }

    fn lengths(&self) -> usize {
        let (least, most, step) = self.clocks;
        ((most - least) / step + 1) as usize
    }
}

/// A protocol, as its hosts speak it.
#[derive(Debug)]
pub(crate) struct Dialect {
    pub(crate) framing: Framing,
    /// A frame is of the first form that admits it, so the narrow ones come first.
    pub(crate) forms: &'static [Form],
    /// Accounts for what single frames do not show.
    pub(crate) remarks: fn(&Frames, &mut Account),
}

impl Dialect {
    fn form(&self, kind: &Kind) -> Option<usize> {
        self.forms.iter().position(|form| form.admits(kind))
    }

    /// How many of `frames` have one of its forms.
    pub(crate) fn explained(&self, frames: &Frames) -> usize {
        frames.kinds.iter().filter(|kind| self.form(kind).is_some()).map(|kind| kind.count).sum()
    }

    pub(crate) fn account(&self, frames: &Frames) -> Account {
        let mut account = Account::default();
        let usual = self.forms.iter().filter(|form| form.rarity == 0.0).count();
        let (mut openings, mut forms, mut lengths) =
            (Openings::default(), BTreeSet::new(), BTreeSet::new());
        let (mut strays, mut spare_bits): (_, Bits) = (Vec::new(), 0.0);
        for kind in &frames.kinds {
            let Some(place) = self.form(kind) else {
                account.spend(kind.plain);
                strays.push(kind);
                continue;
            };
            let form = &self.forms[place];
            account.spend(openings.price(kind.opening, form.openings()));
            let is_new = forms.insert(place);
            if is_new {
                account.spend(one_of(usual));
                if form.sets_spare_bits {
                    spare_bits = spare_bits.max(form.rarity);
                } else {
                    account.spend(form.rarity);
                }
            }
            // Once one frame has the form, that others have too is no news.
            if lengths.insert((place, kind.clocks)) {
                account.spend(one_of(form.lengths()).max(if is_new {
                    0.0
                } else {
                    kind.price_of_bytes()
                }));
            }
        }
        account.spend(spare_bits);
        self.excuse(&strays, frames, &mut account);
        account.never(forms.is_empty());
        match self.framing {
            Framing::Select | Framing::StartAndStop => self.ask_purpose(frames, &mut account),
            Framing::Cycles => {}
        }
        (self.remarks)(frames, &mut account);
        account
    }

    /// A few frames are damaged whatever the protocol. Each is unlike any other, and is not whole bytes.
    fn excuse(&self, strays: &[&Kind], frames: &Frames, account: &mut Account) {
        let is_damaged = |kind: &Kind| match self.framing {
            Framing::Select | Framing::StartAndStop => {
                kind.count == 1 && !kind.clocks.is_multiple_of(8)
            }
            Framing::Cycles => kind.count == 1,
        };
        let damaged = strays.iter().filter(|kind| is_damaged(kind)).count();
        let are_few = nearly_all(frames.count - damaged, frames.count);
        for kind in strays {
            account.seldom(!(are_few && is_damaged(kind)), "some frames are none of its commands");
        }
    }

    /// A host that only reads from another device sends the same filler throughout.
    fn ask_purpose(&self, frames: &Frames, account: &mut Account) {
        let has_purpose = |kind: &Kind| {
            self.form(kind).map(|place| &self.forms[place]).is_some_and(|form| {
                form.reads_keys || form.data_from.is_some_and(|first| !kind.is_flat(first))
            })
        };
        account
            .seldom(!frames.kinds.iter().any(has_purpose), "nothing is drawn and no keys are read");
    }
}

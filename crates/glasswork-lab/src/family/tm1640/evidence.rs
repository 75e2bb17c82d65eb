//! What hosts of the TM1640 family send.

use glasswork::tm1640::Spec;

use crate::evidence::{Account, Dialect, Form, Frames, Framing};
use crate::family::{Chip, Evidence, Traits};

/// An address and up to `most` bytes, and then `tail` clocks.
const fn write(most: u32, tail: u32) -> Form {
    Form::new(|code| code >> 4 == 0xC).clocks(16 + tail, 8 + 8 * most + tail, 8).writing(8)
}

static DIALECT: Dialect = Dialect {
    framing: Framing::StartAndStop,
    forms: &[
        // Each frame ends with the stop's clock.
        Form::new(|code| matches!(code, 0x40 | 0x44)).clocks(9, 9, 1),
        Form::new(|code| matches!(code, 0x80..=0x8F)).clocks(9, 9, 1),
        write(16, 1),
        Form::new(|code| code >> 4 == 0xC).clocks(9, 9, 1).sometimes(),
        write(32, 1).seldom(),
        // That clock is left out, or has another beside it.
        Form::new(|code| matches!(code, 0x40 | 0x44 | 0x80..=0x8F)).clocks(8, 10, 2).seldom(),
        write(16, 0).seldom(),
        write(16, 2).seldom(),
    ],
    remarks,
};

fn remarks(frames: &Frames, account: &mut Account) {
    // A TM1637 whose acknowledges come late looks like frames of one byte each.
    account.never(!frames.kinds.iter().any(|kind| kind.opening >> 4 == 0xC && kind.clocks >= 16));
    account.seldom(frames.kinds.iter().all(|kind| kind.clocks % 8 != 1), "no stop has its clock");
}

pub(super) fn of() -> Evidence {
    let most_tolerant = Chip::Tm1640(&Spec::TM1640);
    Evidence { dialect: &DIALECT, most_tolerant, traits: Traits::default() }
}

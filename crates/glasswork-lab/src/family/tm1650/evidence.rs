//! What hosts of the TM1650 family send. It is valid I²C, so only the content can tell.

use std::collections::BTreeSet;

use glasswork::tm1650::Spec;

use crate::evidence::{Account, Dialect, Form, Frames, Framing};
use crate::family::{Chip, Evidence, Traits};

/// Two bytes, their acknowledges and the stop's clock.
const CLOCKS: u32 = 19;

// A frame's opening has its first bit in bit 0, and these chips send the highest first.
fn is_digit(opening: u8) -> bool {
    matches!(opening.reverse_bits(), 0x66 | 0x68 | 0x6A | 0x6C | 0x6E)
}

fn is_control(opening: u8) -> bool {
    opening.reverse_bits() == 0x48
}

pub(super) fn reads_keys(opening: u8) -> bool {
    opening.reverse_bits() & 0xF9 == 0x49
}

/// A clock chip or a sensor often shares the bus.
const ANOTHER_DEVICE: Form =
    Form::new(|opening| matches!(opening.reverse_bits() >> 1, 0x08..=0x77)).sometimes();

static DIALECT: Dialect = Dialect {
    framing: Framing::StartAndStop,
    forms: &[
        Form::new(is_control).clocks(CLOCKS, CLOCKS, 1),
        Form::new(is_digit).clocks(CLOCKS, CLOCKS, 1).writing(9),
        Form::new(reads_keys).clocks(CLOCKS - 2, CLOCKS, 1).reading_keys(),
        // A control for each digit, a probe, and an FD6551's burst.
        Form::new(|opening| opening.reverse_bits() & 0xF9 == 0x48)
            .clocks(CLOCKS, CLOCKS, 1)
            .sometimes(),
        Form::new(|opening| is_digit(opening) || is_control(opening)).clocks(10, 10, 1).sometimes(),
        Form::new(is_digit).clocks(CLOCKS + 9, CLOCKS + 36, 9).writing(9).sometimes(),
        ANOTHER_DEVICE.clocks(10, 37, 9),
        ANOTHER_DEVICE.clocks(46, 9 * 257 + 1, 9),
    ],
    remarks,
};

/// Any I²C device may have one of these addresses. None has several, and most are read from.
fn remarks(frames: &Frames, account: &mut Account) {
    let with_data = || frames.kinds.iter().filter(|kind| kind.clocks >= CLOCKS);
    let is_own = |opening: &u8| is_digit(*opening) || is_control(*opening);
    let addresses = BTreeSet::from_iter(with_data().map(|kind| kind.opening).filter(is_own));
    let reads_a_digit =
        with_data().any(|kind| kind.opening >= 0x80 && is_digit(kind.opening & 0x7F));
    let has_long_control =
        with_data().any(|kind| is_control(kind.opening) && kind.clocks >= CLOCKS + 9);
    account.never(addresses.len() < 2 || reads_a_digit);
    account.seldom(addresses.len() == 2, "it uses only two addresses, as two I²C devices would");
    account.seldom(has_long_control, "a control has more than one byte");
}

pub(super) fn of(spec: &Spec) -> Evidence {
    let only_segments = (spec.segments != 0xFF).then_some(u16::from_le_bytes([spec.segments; 2]));
    Evidence {
        dialect: &DIALECT,
        most_tolerant: Chip::Tm1650(&Spec::FD6551),
        traits: Traits { only_segments, ..Traits::default() },
    }
}

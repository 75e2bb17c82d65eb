//! What hosts of the TM1650 family send. It is valid I²C, so only the content can tell.

use std::collections::BTreeSet;

use glasswork::tm1650::Spec;

use crate::evidence::odds::most;
use crate::evidence::{Account, Dialect, Form, Frames, Framing, Kind};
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

fn reads_keys(opening: u8) -> bool {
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

/// The bits that are set in the second byte of any of these frames.
fn second_byte(kind: &Kind) -> u8 {
    kind.levels(9).take(8).fold(0, |byte, bit| byte << 1 | u8::from(bit != Some(false)))
}

/// Any I²C device may have one of these addresses, and two devices two. So an address counts only if most
/// of its frames are what a display would get.
fn remarks(frames: &Frames, account: &mut Account) {
    let with_data = || frames.kinds.iter().filter(|kind| kind.clocks >= CLOCKS);
    let mostly = |opening: u8, test: &dyn Fn(&Kind) -> bool| {
        let own = || with_data().filter(|kind| kind.opening == opening);
        let passed = own().filter(|kind| test(kind)).map(|kind| kind.count).sum();
        most(passed, own().map(|kind| kind.count).sum())
    };
    // Only an FD6551 takes bursts. They end at its last digit, and it has no eighth segment.
    let fits_digits = |kind: &Kind| {
        let room = u32::from(0x6E - kind.opening.reverse_bits()) / 2;
        let mut eighths = kind.levels(9).step_by(9).take(kind.clocks as usize / 9 - 1);
        kind.clocks < CLOCKS + 9
            || kind.clocks <= CLOCKS + 9 * room && eighths.all(|bit| bit == Some(false))
    };
    let openings = BTreeSet::from_iter(with_data().map(|kind| kind.opening));
    let (digits, misfits): (Vec<u8>, Vec<u8>) =
        openings.iter().filter(|&&at| is_digit(at)).partition(|&&at| mostly(at, &fits_digits));
    let has_bursts = digits.iter().any(|&at| mostly(at, &|kind| kind.clocks >= CLOCKS + 9));
    let spare_bits = if has_bursts { 0xF0 } else { 0x80 };
    let fits_control =
        |kind: &Kind| kind.clocks < CLOCKS + 9 && second_byte(kind) & spare_bits == 0;
    let has_control = openings.iter().any(|&at| is_control(at) && mostly(at, &fits_control));
    let reads_a_digit = openings.iter().any(|&at| at >= 0x80 && is_digit(at & 0x7F));
    let addresses = digits.len() + usize::from(has_control);
    account.never(addresses < 2 || reads_a_digit || misfits.len() >= digits.len());
    if digits.len() < 3 {
        let writes = || with_data().filter(|kind| digits.contains(&kind.opening));
        let is_shared =
            openings.iter().any(|&at| !is_digit(at) && at.reverse_bits() & 0xF8 != 0x48);
        // The pages of a memory module's EEPROM are chosen by writing 0 to 36H and 37H.
        account.never(writes().all(|kind| kind.is_flat(9)));
        account.seldom(addresses == 2, "it uses only two addresses, as two I²C devices would");
        account.seldom(is_shared, "other I²C devices are on the bus");
    }
}

pub(super) fn of(spec: &Spec) -> Evidence {
    let only_segments = (spec.segments != 0xFF).then_some(u16::from_le_bytes([spec.segments; 2]));
    Evidence {
        dialect: &DIALECT,
        most_tolerant: Chip::Tm1650(&Spec::FD6551),
        traits: Traits { only_segments, ..Traits::default() },
    }
}

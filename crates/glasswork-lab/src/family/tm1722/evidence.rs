//! What hosts of the TM1722 family send. That includes the TM1721's, whose display path is the same.

use glasswork::tm1722::Spec;

use crate::evidence::odds::Bits;
use crate::evidence::{Account, Dialect, Form, Frames, Framing};
use crate::family::serial::{
    ANY_KEY_READ, ANY_WRITE, DATA_BEHIND_A_COMMAND, SHORT_WRITE, SPARE_SHORT_WRITE, SPARE_WRITE,
    WRITE,
};
use crate::family::{Chip, Evidence, Traits};

static DIALECT: Dialect = Dialect {
    framing: Framing::Select,
    forms: &[
        // The work mode, a data set, and display control: on, and off.
        Form::new(|code| code & 0xCF == 0),
        Form::new(|code| matches!(code, 0x40 | 0x44)),
        Form::new(|code| matches!(code, 0x90..=0x9F)),
        Form::new(|code| matches!(code, 0x80..=0x87)).sometimes(),
        // A data set for the PWM registers, and a TM1721's key read.
        Form::new(|code| matches!(code, 0x41 | 0x45)).sometimes(),
        Form::new(|code| matches!(code, 0x42 | 0x46)).bytes(0, 4).reading_keys(),
        // All of RAM, from address 0, of which a burst may take only 14, or from the first that has pins.
        Form::new(|code| code == 0xC0).clocks(8 * 15, 8 * 17, 16).writing(8),
        Form::new(|code| code == 0xC2).bytes(14, 14).writing(8),
        SHORT_WRITE,
        WRITE,
        // Don't-care bits are set.
        Form::new(|code| code < 0x40).sometimes().with_spare_bits(),
        Form::new(|code| code & 0xCA == 0x40).seldom().with_spare_bits(),
        ANY_KEY_READ,
        SPARE_SHORT_WRITE,
        SPARE_WRITE,
        ANY_WRITE,
        DATA_BEHIND_A_COMMAND,
    ],
    remarks,
};

fn remarks(frames: &Frames, account: &mut Account) {
    /// The addresses that reach a pin, which is every other pair.
    const WIRED: u64 = 0xCCCC;
    let sends = |codes: [u8; 2]| frames.kinds.iter().any(|kind| codes.contains(&kind.opening));
    let mut lit = 0_u64;
    for kind in frames.kinds.iter().filter(|kind| kind.opening >= 0xC0) {
        let cells = (kind.opening & 0xF..).zip(kind.data());
        lit |= cells.fold(0, |lit, (address, &bits)| lit | u64::from(bits != 0) << address);
    }
    if sends([0x41, 0x45]) {
        // PWM0 has address 0.
        lit &= !1;
    }
    let is_tm1721 =
        lit & !WIRED != 0 || frames.kinds.iter().any(|kind| kind.opening & 0xCB == 0x42);
    account.seldom(is_tm1721, "it has keys or segments that a TM1722 lacks");
    if !is_tm1721 {
        account.foretell(lit.count_ones() as Bits);
    }
}

pub(super) fn of() -> Evidence {
    Evidence {
        dialect: &DIALECT,
        most_tolerant: Chip::Tm1722(&Spec::TM1722),
        traits: Traits::default(),
    }
}

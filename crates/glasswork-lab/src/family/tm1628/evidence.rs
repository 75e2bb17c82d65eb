//! What hosts of the TM1628 family send.

use glasswork::tm1628::Spec;

use crate::evidence::{Account, Dialect, Form, Frames, Framing};
use crate::family::serial::{
    ANY_KEY_READ, ANY_WRITE, DATA_BEHIND_A_COMMAND, SHORT_WRITE, SPARE_SHORT_WRITE, SPARE_WRITE,
    WRITE,
};
use crate::family::{Chip, Evidence, Traits};

static DIALECT: Dialect = Dialect {
    framing: Framing::Select,
    forms: &[
        // The mode, a data set and display control.
        Form::new(|code| code <= 0x03),
        Form::new(|code| matches!(code, 0x40 | 0x44)),
        Form::new(|code| matches!(code, 0x80..=0x8F)),
        Form::new(|code| code == 0x42).bytes(1, 5).reading_keys(),
        // All of RAM.
        Form::new(|code| code == 0xC0).clocks(8 * 15, 8 * 17, 16).writing(8),
        SHORT_WRITE,
        WRITE,
        Form::new(|code| code == 0x46).bytes(1, 5).reading_keys().sometimes(),
        Form::new(|code| matches!(code, 0x42 | 0x46)).bytes(0, 8).reading_keys().seldom(),
        // Don't-care bits are set.
        Form::new(|code| code < 0x40).sometimes().with_spare_bits(),
        Form::new(|code| code & 0xCB == 0x40).seldom().with_spare_bits(),
        Form::new(|code| code & 0xE8 == 0xA8).sometimes().with_spare_bits(),
        // This one may as well be a TM1722's, so other spare bits do not excuse it.
        Form::new(|code| code >> 6 == 2).seldom(),
        ANY_KEY_READ,
        SPARE_SHORT_WRITE,
        SPARE_WRITE,
        ANY_WRITE,
        DATA_BEHIND_A_COMMAND,
    ],
    remarks,
};

fn remarks(frames: &Frames, account: &mut Account) {
    let turns_on_a_tm1722 = frames.kinds.iter().any(|kind| matches!(kind.opening, 0x90..=0x9F));
    account.seldom(turns_on_a_tm1722, "display control has B4 set");
}

pub(super) fn of(spec: &Spec) -> Evidence {
    // It lacks some of the 7 × 10 segments that the others have.
    let is_small = spec.ram_len < 14 || spec.segments(4) & 0x3FF != 0x3FF;
    Evidence {
        dialect: &DIALECT,
        most_tolerant: Chip::Tm1628(&Spec::TM1638),
        traits: Traits {
            key_bytes: spec.keys.map_or(0, |keys| keys.read_len().into()),
            only_segments: is_small.then(|| spec.segments(4)),
            strictness: Some((spec.clock_pulse_ns, spec.read_wait_ns)),
        },
    }
}

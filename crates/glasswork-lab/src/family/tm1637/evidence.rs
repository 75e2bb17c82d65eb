//! What hosts of the TM1637 family send.

use glasswork::tm1637::Spec;

use crate::evidence::{Account, Dialect, Form, Frames, Framing, Kind};
use crate::family::{Chip, Evidence, Traits};

/// A byte, its acknowledge and the stop's clock.
const fn command(opens: fn(u8) -> bool) -> Form {
    Form::new(opens).clocks(10, 10, 1)
}

const fn write(opens: fn(u8) -> bool, most: u32) -> Form {
    Form::new(opens).clocks(19, 10 + 9 * most, 9).writing(9)
}

static DIALECT: Dialect = Dialect {
    framing: Framing::StartAndStop,
    forms: &[
        command(|code| matches!(code, 0x40 | 0x44)),
        command(|code| matches!(code, 0x80..=0x8F)),
        // The key byte's ninth clock, and the stop's, may be left out.
        Form::new(|code| code == 0x42).clocks(17, 19, 1).reading_keys(),
        write(|code| matches!(code, 0xC0..=0xC5), 6),
        Form::new(|code| code == 0x46).clocks(17, 19, 1).reading_keys().sometimes(),
        // A host's settings may still be 0 when it first sends them.
        command(|code| matches!(code, 0x00 | 0xC0..=0xC5)).sometimes(),
        write(|code| code >> 4 == 0xC, 17).seldom(),
        write(|code| matches!(code, 0x40 | 0x44 | 0x88..=0x8F), 7).seldom(),
    ],
    remarks,
};

fn remarks(frames: &Frames, account: &mut Account) {
    // The other frames are also those of I²C devices, such as a port expander at 21H.
    let is_own = |kind: &Kind| match kind.clocks {
        10 => matches!(kind.opening, 0x40 | 0x44 | 0x80..=0x8F),
        // As I²C an address command is a read, whose last byte gets no acknowledge.
        // Some hosts give it one, but then they also write to that device.
        clocks if clocks % 9 == 1 && (0xC1..=0xC5).contains(&kind.opening) => {
            kind.levels(clocks - 2).next() == Some(Some(false))
                && frames.kinds.iter().all(|other| other.opening != kind.opening & 0x7F)
        }
        clocks => kind.opening == 0xC0 && clocks % 9 == 1,
    };
    account.never(!frames.kinds.iter().any(is_own));
}

pub(super) fn of(spec: &Spec) -> Evidence {
    let only_segments = (spec.ram_len < 6).then_some(u16::from_le_bytes([spec.segments; 2]));
    Evidence {
        dialect: &DIALECT,
        most_tolerant: Chip::Tm1637(&Spec::TM1637),
        traits: Traits { only_segments, ..Traits::default() },
    }
}

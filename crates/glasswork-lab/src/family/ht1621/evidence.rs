//! What hosts of the HT1621 family send. Its fields go most significant bit first.

use glasswork::ht1621::Spec;

use crate::evidence::odds::most;
use crate::evidence::{Account, Dialect, Form, Frames, Framing, Kind};
use crate::family::{Chip, Evidence, Traits};

/// The ID 100, and then SYS EN, LCD ON and their like, the RC oscillator, or four commons.
fn starts_up(opening: u8) -> bool {
    matches!(opening.reverse_bits(), 0x80 | 0x83 | 0x85)
}

/// The ID 100, and then any other command with its don't-care bits clear.
fn is_command(opening: u8) -> bool {
    matches!(opening.reverse_bits(), 0x81 | 0x82 | 0x84 | 0x88 | 0x8C | 0x90 | 0x91 | 0x94 | 0x9C)
}

/// The ID 101, and then an address below 32.
fn is_write(opening: u8) -> bool {
    opening.reverse_bits() >> 4 == 0b1010
}

/// A byte-wide port fills a command up with four equal bits.
fn is_padded_command(kind: &Kind) -> bool {
    kind.is_flat(12)
}

/// It fills several up likewise, each of which has nine bits. They are the same every time.
fn is_padded_chain(kind: &Kind) -> bool {
    kind.is_flat(kind.clocks - (kind.clocks - 3) % 9) && kind.levels(0).all(|level| level.is_some())
}

/// Whether no more than padding goes past the last address, or else the same bit throughout.
fn stays_in_ram(kind: &Kind) -> bool {
    let address = u32::from(kind.opening.reverse_bits() & 0x1F) * 2;
    kind.is_flat(9 + if address < 32 { 4 * (32 - address) + 7 } else { 0 })
}

static DIALECT: Dialect = Dialect {
    framing: Framing::Select,
    forms: &[
        Form::new(starts_up).clocks(12, 12, 1),
        Form::new(is_command).clocks(12, 12, 1),
        // A nibble or two, all of RAM, or any part.
        Form::new(is_write).clocks(13, 17, 4).only_if(stays_in_ram).writing(9),
        Form::new(|opening| opening.reverse_bits() == 0xA0)
            .clocks(136, 137, 1)
            .only_if(stays_in_ram)
            .writing(9),
        Form::new(is_write).clocks(21, 137, 4).only_if(stays_in_ram).writing(9),
        // Several commands behind one ID.
        Form::new(|opening| starts_up(opening) || is_command(opening))
            .clocks(21, 84, 9)
            .sometimes(),
        // A read, whose clocks end with its address.
        Form::new(|opening| opening.reverse_bits() >> 4 == 0b1100).clocks(9, 9, 1).sometimes(),
        // The same from a byte-wide port.
        Form::new(starts_up).bytes(1, 1).only_if(is_padded_command).sometimes(),
        Form::new(is_command).bytes(1, 1).only_if(is_padded_command).sometimes(),
        Form::new(starts_up).bytes(2, 10).only_if(is_padded_chain).seldom(),
        Form::new(is_write).bytes(1, 4).only_if(stays_in_ram).writing(9).sometimes(),
        Form::new(is_write).bytes(5, 17).only_if(stays_in_ram).writing(9).sometimes(),
        // Don't-care bits, clocks to spare, or 32 bytes cleared where there are 32 nibbles.
        Form::new(|opening| opening.reverse_bits() >> 5 == 0b100).clocks(11, 14, 1).seldom(),
        Form::new(|opening| opening.reverse_bits() >> 5 == 0b101)
            .clocks(13, 273, 4)
            .only_if(stays_in_ram)
            .writing(9)
            .seldom(),
        Form::new(is_write).clocks(9, 272, 1).only_if(stays_in_ram).writing(9).seldom(),
    ],
    remarks,
};

/// A padded write ends in three bits that are no data.
fn remarks(frames: &Frames, account: &mut Account) {
    let is_padded =
        |kind: &&Kind| is_write(kind.opening) && kind.clocks > 8 && kind.clocks.is_multiple_of(8);
    for kind in frames.kinds.iter().filter(is_padded) {
        let varying = kind.levels(9).filter(Option::is_none).count();
        let is_lively = most(varying, kind.clocks as usize - 12);
        if is_lively && kind.is_flat(kind.clocks - 3) {
            account.foretell(3.0);
        }
    }
}

pub(super) fn of() -> Evidence {
    Evidence {
        dialect: &DIALECT,
        most_tolerant: Chip::Ht1621(&Spec::HT1621),
        traits: Traits::default(),
    }
}

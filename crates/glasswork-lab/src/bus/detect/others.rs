//! Protocols that are not ours. Those with a dialect compete with our displays for the same traffic.

use std::collections::BTreeSet;

use crate::evidence::odds::{Bits, PATTERN, SELDOM, most, one_of};
use crate::evidence::{Account, Action, Dialect, Form, Frames, Framing};

/// Something that a capture can be recognised as, though it is not decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::bus) enum Protocol {
    I2c,
    Spi,
    Uart { baud: u32 },
    Hd44780,
    St7920,
    St7565,
    Sed1520,
    Pt6312,
}

/// Every protocol with a dialect.
pub(super) static RIVALS: [(Protocol, &Dialect); 6] = [
    (Protocol::I2c, &I2C),
    (Protocol::Hd44780, &HD44780),
    (Protocol::St7920, &ST7920),
    (Protocol::St7565, &ST7565),
    (Protocol::Sed1520, &SED1520),
    (Protocol::Pt6312, &PT6312),
];

/// An address that is not reserved, and bytes of nine clocks each. The stop takes one more.
static I2C: Dialect = Dialect {
    framing: Framing::StartAndStop,
    forms: &[
        I2C_TRANSFER.clocks(10, 37, 9),
        I2C_TRANSFER.clocks(46, 9 * 257 + 1, 9),
        // A general call.
        Form::new(|opening| opening == 0).clocks(19, 19, 1).sometimes(),
    ],
    remarks: |_, _| {},
};
const I2C_TRANSFER: Form =
    Form::new(|opening| matches!(opening.reverse_bits() >> 1, 0x08..=0x77)).reading_keys();

/// The TM1628's commands, with modes for up to 11 grids, 22 bytes of RAM and an LED port.
static PT6312: Dialect = Dialect {
    framing: Framing::Select,
    forms: &[
        Form::new(|code| code <= 0x07),
        Form::new(|code| matches!(code, 0x40 | 0x44)),
        Form::new(|code| matches!(code, 0x80..=0x8F)),
        Form::new(|code| matches!(code, 0x41..=0x43)).bytes(1, 3).reading_keys(),
        Form::new(|code| code == 0xC0).clocks(8 * 17, 8 * 23, 16).writing(8),
        Form::new(|code| matches!(code, 0xC0..=0xD5)).bytes(1, 2).writing(8),
        Form::new(|code| matches!(code, 0xC0..=0xD5)).bytes(0, 22).writing(8),
    ],
    remarks: |frames, account| {
        // Only its larger RAM tells it from a TM1628 whose host sets don't-care bits.
        let mut writes = frames.kinds.iter().filter(|kind| matches!(kind.opening, 0xC0..=0xD5));
        account.never(!writes.any(|kind| {
            let mut cells = (kind.opening - 0xC0..).zip(kind.data());
            cells.any(|(address, &bits)| address >= 16 && bits != 0)
        }));
    },
};

static HD44780: Dialect = Dialect {
    framing: Framing::Cycles,
    forms: &[
        CLEAR_OR_HOME,
        ENTRY_MODE,
        DISPLAY_CONTROL,
        // A function set, the start of a row, any other place, a shift, and a character's shape.
        Form::new(|code| matches!(code, 0x20 | 0x28 | 0x30 | 0x32 | 0x33 | 0x38 | 0x3C)),
        Form::new(|code| matches!(code, 0x80 | 0xC0 | 0x94 | 0xD4)),
        Form::new(|code| matches!(code, 0x80..=0xA7 | 0xC0..=0xE7)),
        Form::new(|code| matches!(code, 0x10 | 0x14 | 0x18 | 0x1C)).sometimes(),
        Form::new(|code| code & 0xC7 == 0x40).sometimes(),
    ],
    remarks: |frames, account| {
        let is_text = foretell_text(frames, account);
        account.seldom(!is_text, "the data is no text");
    },
};

static ST7920: Dialect = Dialect {
    framing: Framing::Cycles,
    forms: &[
        CLEAR_OR_HOME,
        ENTRY_MODE,
        DISPLAY_CONTROL,
        // A function set, basic or extended, the start of a row of text, and a row or column of pixels.
        Form::new(|code| matches!(code, 0x20 | 0x24 | 0x26 | 0x30 | 0x34 | 0x36)),
        Form::new(|code| matches!(code, 0x80 | 0x88 | 0x90 | 0x98)),
        Form::new(|code| matches!(code, 0x80..=0x9F)),
    ],
    remarks: |frames, account| {
        let is_text = foretell_text(frames, account);
        // Pixels follow a row and a column.
        let places = frames.actions.windows(3).filter_map(|three| match *three {
            [
                Action::Instruction(row @ 0x80..=0x9F),
                Action::Instruction(column @ 0x80..=0x8F),
                Action::Write(_),
            ] => Some((row, column)),
            [..] => None,
        });
        let has_pixels = most(2 * places.clone().count(), frames.count);
        // Its instructions are the commonest bytes of any picture, so they alone prove nothing.
        account.never(!is_text && !has_pixels);
        if has_pixels {
            account.foretell(SELDOM * BTreeSet::from_iter(places).len().min(PATTERN) as Bits);
        }
    },
};

const CLEAR_OR_HOME: Form = Form::new(|code| matches!(code, 0x01 | 0x02));
const ENTRY_MODE: Form = Form::new(|code| code == 0x06);
const DISPLAY_CONTROL: Form = Form::new(|code| matches!(code, 0x08 | 0x0C..=0x0F));

static ST7565: Dialect = Dialect {
    framing: Framing::Cycles,
    forms: &[
        // A page, the two halves of a column, the start line, and settings.
        Form::new(|code| matches!(code, 0xB0..=0xB8)),
        Form::new(|code| matches!(code, 0x00 | 0x10)),
        Form::new(|code| code < 0x19),
        Form::new(|code| code == 0x40),
        Form::new(|code| matches!(code, 0x20..=0x2F | 0x81 | 0xA0..=0xAF | 0xC0 | 0xC8 | 0xE2)),
    ],
    remarks: |frames, account| account.never(!frames.kinds.iter().any(|kind| kind.opening == 0xB0)),
};

static SED1520: Dialect = Dialect {
    framing: Framing::Cycles,
    forms: &[
        // A page, a column, the start line, and settings.
        Form::new(|code| matches!(code, 0xB8..=0xBB)),
        Form::new(|code| code == 0x00),
        Form::new(|code| code < 0x3E),
        Form::new(|code| code == 0xC0),
        Form::new(|code| {
            matches!(code, 0xA0 | 0xA1 | 0xA4 | 0xA8 | 0xA9 | 0xAE | 0xAF | 0xE2 | 0xEE)
        }),
    ],
    remarks: |frames, account| {
        account.never(!frames.kinds.iter().any(|kind| kind.opening >> 2 == 0xB8 >> 2))
    },
};

/// Whether the data is mostly printable. Each different character is then a little cheaper.
fn foretell_text(frames: &Frames, account: &mut Account) -> bool {
    let mut written = [false; 256];
    for action in &frames.actions {
        if let Action::Write(byte) = *action {
            written[usize::from(byte)] = true;
        }
    }
    let count = |bytes: &[bool]| bytes.iter().filter(|&&is_written| is_written).count();
    let printable = count(&written[0x20..0x7F]);
    let others = count(&written) - printable;
    let is_text = most(printable, printable + 2 * others);
    if is_text {
        account
            .foretell((printable as Bits * (one_of(256) - one_of(0x7F - 0x20))).min(2.0 * SELDOM));
    }
    is_text
}

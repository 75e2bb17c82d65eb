//! The cheapest write frames for a change of RAM.

use super::Id;
use crate::bus::serial::Frame;
use crate::segment::Shadow;

const LAST: u8 = 31;

/// Starts a frame with an ID.
pub(super) fn push_id(frame: &mut Frame, id: Id) {
    frame.push_high_bits(id.encode() << 5, 3);
}

/// Starts a frame with an ID and an address.
pub(super) fn push_header(frame: &mut Frame, id: Id, address: u8) {
    push_id(frame, id);
    frame.push_high_bits(address << 2, 6);
}

/// Fills `frame` with the write that begins at the changed address `first`. Returns the address after.
pub(super) fn write(shadow: &Shadow, first: u8, whole_bytes: bool, frame: &mut Frame) -> u8 {
    let (first, last) = if whole_bytes { byte_span(shadow, first) } else { span(shadow, first) };
    push_header(frame, Id::Write, first);
    for address in first..last + 1 {
        frame.push_bits(shadow.ram.nibble(address & LAST), 4);
    }
    if whole_bytes {
        // The chip should drop an incomplete nibble. If it does not, these are the right bits.
        frame.push_bits(shadow.ram.nibble((last + 1) & LAST), 3);
    }
    last + 1
}

/// The first changed address from `address` on.
pub(super) fn next_change(shadow: &Shadow, mut address: u8) -> Option<u8> {
    while address <= LAST {
        if shadow.changed_bits(address >> 1) & if address & 1 == 0 { 0x0F } else { 0xF0 } != 0 {
            return Some(address);
        }
        address += 1;
    }
    None
}

/// A new frame costs 9 clocks, so two unchanged nibbles (8) are worth bridging and three are not.
fn span(shadow: &Shadow, first: u8) -> (u8, u8) {
    let mut last = first;
    while let Some(next) = next_change(shadow, last + 1).filter(|next| next - last <= 3) {
        last = next;
    }
    (first, last)
}

/// In whole bytes a frame holds an odd number of nibbles: two bytes for the first, and one for each
/// further pair.
fn byte_span(shadow: &Shadow, first: u8) -> (u8, u8) {
    let (mut last, mut free_split) = (first, LAST - 1);
    while let Some(next) = next_change(shadow, last + 1).filter(|next| next - last <= 4) {
        if next - last > 2 {
            free_split = last;
            last += 2;
        }
        last += 2;
    }
    match first {
        _ if last <= LAST => (first, last),
        // 32 nibbles do not fit one frame.
        0 => (0, free_split),
        _ => (first - 1, LAST),
    }
}

//! Notices a line that a serial port has dropped a byte from, or joined to the next.

use std::collections::VecDeque;

use super::updates::Role;

/// The writes that are remembered, and the fewest that make a habit.
const REMEMBERED: usize = 16;
const FEWEST: usize = 4;
/// A host that sends only what has changed has short writes of any length. These are the bits of a refresh.
const SHORTEST: usize = 40;
/// The most bits that are taken to be lost or gained, unless a whole refresh is.
const MOST_OFF: usize = 16;

/// The lengths of the last writes, in bits.
#[derive(Debug, Default)]
pub(super) struct Lengths(VecDeque<usize>);

impl Lengths {
    /// False if the host keeps to one length of write, and this frame just misses it.
    pub(super) fn is_usual(&mut self, role: Role, length: usize) -> bool {
        let seen = &self.0;
        let is_habit = |&&usual: &&usize| {
            let same = seen.iter().filter(|&&other| other == usual).count();
            usual >= SHORTEST && same >= FEWEST && same * 4 >= seen.len() * 3
        };
        let is_off = seen.iter().find(is_habit).is_some_and(|&usual| {
            length != usual && (length.abs_diff(usual) <= MOST_OFF || length == 2 * usual)
        });
        if let Role::Write(_) = role {
            self.0.truncate(REMEMBERED - 1);
            self.0.push_front(length);
        }
        !is_off || role == Role::Read
    }
}

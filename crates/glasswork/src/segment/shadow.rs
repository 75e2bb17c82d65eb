//! The picture wanted, beside the picture sent.

use crate::Ram;
use crate::bus::serial::Frame;

#[derive(Clone, Debug)]
pub(crate) struct Shadow {
    pub(crate) ram: Ram,
    pub(crate) sent: Ram,
}

impl Shadow {
    pub(crate) const fn new() -> Self {
        Self { ram: Ram::CLEAR, sent: Ram::CLEAR }
    }

    /// Makes every bit count as changed. Only good until the next drawing, so a flush does it.
    pub(crate) fn forget(&mut self) {
        for (sent, wanted) in self.sent.bytes_mut().iter_mut().zip(self.ram.bytes()) {
            *sent = !wanted;
        }
    }

    /// The first address with a changed byte, among those that are `wired`.
    pub(crate) fn first_change(&self, wired: impl Fn(u8) -> bool) -> Option<u8> {
        (0..16).find(|&address| wired(address) && self.changed_bits(address) != 0)
    }

    /// Appends the bytes from `address` on, for as long as that is no dearer than a new frame.
    ///
    /// One unchanged byte costs the same clocks as an address, and saves a strobe, or a stop and a start.
    pub(crate) fn burst(&mut self, mut address: u8, wired: impl Fn(u8) -> bool, frame: &mut Frame) {
        let due = |shadow: &Self, address| wired(address) && shadow.changed_bits(address) != 0;
        while wired(address) && (due(self, address) || due(self, address + 1)) {
            let index = usize::from(address & 15);
            self.sent.bytes_mut()[index] = self.ram.bytes()[index];
            frame.push_byte(self.ram.bytes()[index]);
            address += 1;
        }
    }

    pub(crate) fn changed_bits(&self, address: u8) -> u8 {
        let index = usize::from(address & 15);
        self.ram.bytes()[index] ^ self.sent.bytes()[index]
    }
}

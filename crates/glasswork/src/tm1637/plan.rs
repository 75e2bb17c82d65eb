//! What to send next, to a TM1637 or to a TM1640, whose writes differ only by the acknowledge.

use super::{Address, Addressing, Brightness, Chip, Command};
use crate::bus::serial::Frame;
use crate::segment::{Planner, Shadow, TwoWireFormat};
use crate::trust::{UNKNOWN, needs_sending};

pub(super) const WRITE: u8 = Command::Write(Addressing::Increment).encode();

#[derive(Debug)]
pub(crate) struct State<C, const ACKNOWLEDGED: bool> {
    pub(crate) chip: C,
    pub(crate) shadow: Shadow,
    pub(crate) brightness: Brightness,
    pub(crate) awake: bool,
    blank: bool,
    /// The last command of each kind, as the chip has it.
    sent_control: u8,
    sent_data_set: u8,
}

impl<C, const ACKNOWLEDGED: bool> State<C, ACKNOWLEDGED> {
    pub(crate) const fn new(chip: C) -> Self {
        Self {
            chip,
            shadow: Shadow::new(),
            brightness: Brightness::MAX,
            awake: true,
            blank: false,
            sent_control: 0,
            sent_data_set: 0,
        }
    }

    pub(crate) fn forget_sent(&mut self, blank: bool) {
        self.shadow.forget();
        self.blank = blank;
        (self.sent_control, self.sent_data_set) = (UNKNOWN, UNKNOWN);
    }

    #[inline(always)]
    pub(crate) fn next_frame(&mut self, ram_len: u8, frame: &mut Frame) {
        let control = |on| Command::DisplayControl { on, brightness: self.brightness }.encode();
        let wired = |address| address < ram_len.min(16);

        if core::mem::take(&mut self.blank) {
            frame.push_byte(control(false));
        } else if let Some(address) = self.shadow.first_change(wired) {
            if needs_sending(&mut self.sent_data_set, WRITE) {
                frame.push_byte(WRITE);
            } else {
                frame.push_byte(Command::Address(Address::saturating(address)).encode());
                self.shadow.burst(address, wired, frame);
            }
        } else if needs_sending(&mut self.sent_control, control(self.awake)) {
            frame.push_byte(self.sent_control);
        }
    }
}

impl<C: Chip> Planner for State<C, true> {
    type Format = TwoWireFormat;
    const FORMAT: &'static TwoWireFormat = &TwoWireFormat { acknowledged: true };

    fn forget(&mut self, blank: bool) {
        self.forget_sent(blank);
    }

    fn plan(&mut self, frame: &mut Frame, _: bool) {
        self.next_frame(self.chip.spec().ram_len, frame);
    }
}

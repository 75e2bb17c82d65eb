//! What to send next.

use super::Chip;
use crate::bus::serial::Frame;
use crate::segment::{Planner, TwoWireFormat};

pub(super) type State<C> = crate::tm1637::plan::State<C, false>;

impl<C: Chip> Planner for State<C> {
    type Format = TwoWireFormat;
    const FORMAT: &'static TwoWireFormat = &TwoWireFormat { acknowledged: false };

    fn forget(&mut self, blank: bool) {
        self.forget_sent(blank);
    }

    fn plan(&mut self, frame: &mut Frame, _: bool) {
        self.next_frame(self.chip.spec().ram_len, frame);
    }
}

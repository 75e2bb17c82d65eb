//! What to send next.

use super::{Address, Addressing, Brightness, Chip, Command, ModeCode};
use crate::Unsupported;
use crate::bus::SerialTiming;
use crate::bus::serial::Frame;
use crate::segment::{Planner, Shadow};
use crate::trust::{UNKNOWN, needs_sending};

#[derive(Debug)]
pub(super) struct State<C> {
    pub(super) chip: C,
    pub(super) shadow: Shadow,
    mode: ModeCode,
    pub(super) brightness: Brightness,
    pub(super) awake: bool,
    /// Whether the last key read got no answer.
    pub(super) silent: bool,
    blank: bool,
    /// The last command of each kind, as the chip has it.
    sent_mode: u8,
    sent_control: u8,
    pub(super) sent_data_set: u8,
}

impl<C: Chip> State<C> {
    #[inline(always)]
    pub(super) fn new(chip: C) -> Self {
        let spec = chip.spec();
        Self {
            mode: spec.mode_code(spec.power_on_grids).unwrap_or_default(),
            chip,
            shadow: Shadow::new(),
            brightness: Brightness::MAX,
            awake: true,
            silent: false,
            blank: false,
            sent_mode: 0,
            sent_control: 0,
            sent_data_set: 0,
        }
    }

    #[inline(always)]
    pub(super) fn set_grids(&mut self, grids: u8) -> Result<(), Unsupported> {
        let spec = self.chip.spec();
        if spec.has_modes() || grids != spec.power_on_grids {
            self.mode = spec.mode_code(grids).ok_or(Unsupported::Grids)?;
        }
        Ok(())
    }
}

impl<C: Chip> Planner for State<C> {
    type Format = SerialTiming;
    const FORMAT: &'static SerialTiming = &SerialTiming::TM1628;

    fn forget(&mut self, blank: bool) {
        self.shadow.forget();
        self.blank = blank;
        (self.sent_mode, self.sent_control, self.sent_data_set) = (UNKNOWN, UNKNOWN, UNKNOWN);
    }

    fn plan(&mut self, frame: &mut Frame, whole_bytes: bool) {
        let (has_modes, len) = (self.chip.spec().has_modes(), self.chip.spec().ram_len.min(16));
        let control = |on| Command::DisplayControl { on, brightness: self.brightness }.encode();
        let mode = Command::DisplayMode(self.mode).encode();
        let write = Command::Write(Addressing::Increment).encode();
        let wired = |address| address < len;

        if core::mem::take(&mut self.blank) {
            frame.push_byte(control(false));
        } else if has_modes && needs_sending(&mut self.sent_mode, mode) {
            // A new mode turns the display off.
            self.sent_control = UNKNOWN;
            frame.push_byte(mode);
        } else if let Some(address) = self.shadow.first_change(wired) {
            if needs_sending(&mut self.sent_data_set, write) {
                frame.push_byte(write);
            } else {
                frame.push_byte(Command::Address(Address::saturating(address)).encode());
                self.shadow.burst(address, wired, frame);
                if whole_bytes && !self.awake {
                    // MOSI keeps its last bit, and this command's is 1: no pull-up draws current.
                    self.sent_control = UNKNOWN;
                }
            }
        } else if needs_sending(&mut self.sent_control, control(self.awake)) {
            frame.push_byte(self.sent_control);
        }
    }
}

//! What to send next.

use super::{Address, Addressing, Bias, Command, Contrast, PwmChannel, PwmLevel, WorkMode};
use crate::bus::SerialTiming;
use crate::bus::serial::Frame;
use crate::segment::{Planner, Shadow};
use crate::trust::{UNKNOWN, needs_sending};

const WRITE_RAM: u8 = Command::Write(Addressing::Increment).encode();
const WRITE_PWM: u8 = Command::WritePwm(Addressing::Increment).encode();

#[derive(Debug)]
pub(super) struct State<C> {
    pub(super) chip: C,
    pub(super) shadow: Shadow,
    pub(super) mode: WorkMode,
    pub(super) bias: Bias,
    pub(super) contrast: Contrast,
    /// By register address.
    pub(super) pwm: [PwmLevel; 4],
    pub(super) pwm_inverted: bool,
    pub(super) awake: bool,
    blank: bool,
    sent_mode: u8,
    sent_control: u8,
    sent_data_set: u8,
    sent_pwm: [u8; 4],
}

/// Addresses 02, 03, 06, 07, 0A, 0B, 0E and 0F have pins.
fn wired(address: u8) -> bool {
    address & 0xF2 == 0x02
}

impl<C> State<C> {
    pub(super) const fn new(chip: C) -> Self {
        Self {
            chip,
            shadow: Shadow::new(),
            mode: WorkMode::Segments,
            bias: Bias::Third,
            contrast: Contrast::MAX,
            pwm: [PwmLevel::MIN; 4],
            pwm_inverted: false,
            awake: true,
            blank: false,
            sent_mode: 0,
            sent_control: 0,
            sent_data_set: 0,
            sent_pwm: [0; 4],
        }
    }

    /// The value for the PWM register at `address`, if it is in use and has another.
    fn pwm_due(&self, address: u8) -> Option<u8> {
        let channel = match address {
            0 => PwmChannel::Pwm0,
            2 => PwmChannel::Pwm2,
            3 => PwmChannel::Pwm3,
            _ => return None,
        };
        let flip = if self.pwm_inverted { PwmLevel::MAX.get() } else { 0 };
        let value = self.pwm[channel as usize].get() ^ flip;
        (self.mode.has(channel) && value != self.sent_pwm[channel as usize]).then_some(value)
    }

    /// Whether addresses mean `target` already. If not, the frame becomes that data set.
    fn start_write(&mut self, target: u8, address: u8, frame: &mut Frame) -> bool {
        let ready = !needs_sending(&mut self.sent_data_set, target);
        let address = Command::Address(Address::saturating(address)).encode();
        frame.push_byte(if ready { address } else { target });
        ready
    }
}

impl<C> Planner for State<C> {
    type Format = SerialTiming;
    const FORMAT: &'static SerialTiming = &SerialTiming::TM1722;

    fn forget(&mut self, blank: bool) {
        self.shadow.forget();
        self.blank = blank;
        (self.sent_mode, self.sent_control, self.sent_data_set) = (UNKNOWN, UNKNOWN, UNKNOWN);
        self.sent_pwm = [UNKNOWN; 4];
    }

    fn plan(&mut self, frame: &mut Frame, whole_bytes: bool) {
        let (bias, contrast) = (self.bias, self.contrast);
        let control = |on| Command::DisplayControl { on, bias, contrast }.encode();
        let ram = self.shadow.first_change(wired);
        // The space that addresses mean already goes first, which saves a data set.
        let ram_first = ram.is_some() && self.sent_data_set == WRITE_RAM;
        let pwm = (0..4).find(|&address| !ram_first && self.pwm_due(address).is_some());

        if core::mem::take(&mut self.blank) {
            frame.push_byte(control(false));
        } else if needs_sending(&mut self.sent_mode, Command::WorkMode(self.mode).encode()) {
            frame.push_byte(self.sent_mode);
        } else if let Some(mut address) = pwm {
            if self.start_write(WRITE_PWM, address, frame) {
                while let Some(value) = self.pwm_due(address) {
                    self.sent_pwm[usize::from(address & 3)] = value;
                    frame.push_byte(value);
                    address += 1;
                }
            }
        } else if let Some(address) = ram {
            if self.start_write(WRITE_RAM, address, frame) {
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

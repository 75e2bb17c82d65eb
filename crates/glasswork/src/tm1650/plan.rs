//! What to send next.

use super::{Brightness, Chip, Command, Control};
use crate::bus::serial::Frame;
use crate::segment::{I2cFormat, Planner, Shadow};
use crate::trust::{UNKNOWN, needs_sending};

/// One datasheet wants the RAM written before the display goes on, and another after. Both are done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Display {
    /// Off, or not known to be on.
    Dark,
    /// The RAM is being written for the first time.
    Filling,
    Lit,
}

#[derive(Debug)]
pub(super) struct State<C> {
    pub(super) chip: C,
    pub(super) shadow: Shadow,
    pub(super) brightness: Brightness,
    pub(super) seven_segments: bool,
    pub(super) awake: bool,
    blank: bool,
    display: Display,
    /// The last control byte, as the chip has it.
    sent_control: u8,
}

impl<C> State<C> {
    pub(super) const fn new(chip: C) -> Self {
        Self {
            chip,
            shadow: Shadow::new(),
            brightness: Brightness::MAX,
            seven_segments: false,
            awake: true,
            blank: false,
            display: Display::Dark,
            sent_control: 0,
        }
    }
}

impl<C: Chip> Planner for State<C> {
    type Format = I2cFormat;
    const FORMAT: &'static I2cFormat = &I2cFormat { reset_ns: 60_000_000 };

    fn forget(&mut self, blank: bool) {
        self.shadow.forget();
        (self.blank, self.display, self.sent_control) = (blank, Display::Dark, UNKNOWN);
    }

    fn plan(&mut self, frame: &mut Frame, _: bool) {
        let spec = self.chip.spec();
        if self.awake && self.display == Display::Dark {
            self.shadow.forget();
            self.display = Display::Filling;
        }
        let blank = core::mem::take(&mut self.blank);
        let change = self.shadow.first_change(|address| address < spec.ram_len);
        if let Some((first, digit)) =
            change.filter(|_| !blank).and_then(|at| Some((at, spec.digit(at)?)))
        {
            frame.push_byte(Command::Digit(digit).encode());
            let in_frame =
                |address| if spec.bursts { address < spec.ram_len } else { address == first };
            self.shadow.burst(first, in_frame, frame);
            return;
        }

        let control = Control {
            on: self.awake && !blank,
            brightness: self.brightness,
            seven_segments: self.seven_segments,
            standby: !self.awake,
        };
        if needs_sending(&mut self.sent_control, control.encode(spec)) {
            frame.push_byte(Command::Control(control).encode());
            frame.push_byte(self.sent_control);
            if !self.awake {
                self.display = Display::Dark;
            } else if control.on && self.display == Display::Filling {
                self.shadow.forget();
                self.display = Display::Lit;
            }
        }
    }
}

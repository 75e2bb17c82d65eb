//! What sets the members of the family apart.

use super::{ClockSource, Command};

/// The constants of one chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Spec {
    /// The part number, in lower case.
    pub name: &'static str,
    /// Whether it has /RD.
    pub has_read: bool,
    /// Whether it has /IRQ, the timer and the watchdog.
    pub has_timer: bool,
    /// Whether it has pins for a crystal or an external clock.
    pub has_clock_pins: bool,
    /// The fastest /WR clock at 3 V, in kilohertz.
    pub clock_khz_3v: u32,
    /// The fastest /WR clock at 5 V, in kilohertz.
    pub clock_khz_5v: u32,
    /// The slowest /WR clock in kilohertz, where the datasheet gives one.
    pub slowest_clock_khz: Option<u32>,
    /// tCS: the shortest time between frames, in nanoseconds.
    pub deselect_ns: u32,
    /// The 256 kHz system clock over the LCD clock.
    pub lcd_divider: u32,
}

impl Spec {
    /// AiP1621A: write only.
    pub const AIP1621A: Self = Self {
        name: "aip1621a",
        has_read: false,
        has_timer: false,
        has_clock_pins: false,
        slowest_clock_khz: Some(4),
        lcd_divider: 768,
        ..Self::HT1621
    };
    /// HT1621 and HT1621B.
    pub const HT1621: Self = Self {
        name: "ht1621",
        has_read: true,
        has_timer: true,
        has_clock_pins: true,
        clock_khz_3v: 150,
        clock_khz_5v: 300,
        slowest_clock_khz: None,
        deselect_ns: 250,
        lcd_divider: 1024,
    };
    /// TM1621: an HT1621 with a faster clock and a longer pause between frames.
    pub const TM1621: Self = Self {
        name: "tm1621",
        clock_khz_3v: 300,
        clock_khz_5v: 500,
        deselect_ns: 4000,
        ..Self::HT1621
    };

    /// Every chip of the family.
    pub const ALL: &'static [Self] = &[Self::AIP1621A, Self::HT1621, Self::TM1621];

    /// Whether the chip's datasheet lists `command`.
    pub const fn has(&self, command: Command) -> bool {
        use Command::*;
        match command {
            TimerDis | TimerEn | WdtDis | WdtEn | ClrTimer | ClrWdt | IrqDis | IrqEn
            | TimeBase(_) => self.has_timer,
            Clock(ClockSource::Xtal32k | ClockSource::Ext256k) => self.has_clock_pins,
            _ => true,
        }
    }
}

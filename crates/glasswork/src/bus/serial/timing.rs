//! The delays of a serial bus.

/// The least time for each part of a frame, in nanoseconds. Start from the family's constant.
///
/// ```
/// use glasswork::bus::SerialTiming;
///
/// // An RC filter on STB swallows short strobes.
/// let mut timing = SerialTiming::TM1628;
/// timing.deselect_ns = 20_000;
/// timing.select_setup_ns = 20_000;
/// ```
///
/// On hardware SPI the peripheral makes the clock, so the three pulse widths do not apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct SerialTiming {
    /// Select high before a frame: PWSTB, tCS.
    pub deselect_ns: u32,
    /// Select low before the first clock.
    pub select_setup_ns: u32,
    /// Clock low, which is also the data's set-up time.
    pub clock_low_ns: u32,
    /// Clock high, which is also the data's hold time.
    pub clock_high_ns: u32,
    /// From the last clock to select high: tCLK-STB, th1.
    pub select_hold_ns: u32,
    /// From letting go of the data line to the first clock of a read: tWAIT.
    pub read_wait_ns: u32,
    /// Each half of a read clock. A 1 rises only through the pull-up, so reads are slower.
    pub read_pulse_ns: u32,
}

impl SerialTiming {
    /// The default for the TM1628 family: writes at 1 MHz and reads at 100 kHz.
    pub const TM1628: Self = Self {
        deselect_ns: 1000,
        select_setup_ns: 500,
        clock_low_ns: 500,
        clock_high_ns: 500,
        select_hold_ns: 1000,
        read_wait_ns: 2000,
        read_pulse_ns: 5000,
    };
    /// The default for the TM1722 family: 1 MHz.
    pub const TM1722: Self = Self::TM1628;
    /// The default for the HT1621 family, right at any supply: just under 150 kHz.
    pub const HT1621: Self = Self::ht1621(3340);
    /// For the HT1621 family at 5 V: just under 300 kHz.
    pub const HT1621_5V: Self = Self::ht1621(1670);

    const fn ht1621(half_period: u32) -> Self {
        Self {
            deselect_ns: 4000,
            select_setup_ns: half_period,
            clock_low_ns: half_period,
            clock_high_ns: half_period,
            select_hold_ns: half_period,
            read_wait_ns: half_period,
            read_pulse_ns: 2 * half_period,
        }
    }

    /// The fastest SPI clock whose pulses are as long as these.
    ///
    /// The HT1621's datasheet allows 150 and 300 kHz, but asks for pulses a few nanoseconds longer than
    /// theirs.
    ///
    /// ```
    /// use glasswork::bus::SerialTiming;
    ///
    /// assert_eq!(SerialTiming::HT1621.clock_hz(), 149_700);
    /// ```
    pub const fn clock_hz(&self) -> u32 {
        let (low, high) = (self.clock_low_ns, self.clock_high_ns);
        match 500_000_000_u32.checked_div(if low > high { low } else { high }) {
            Some(hz) => hz,
            None => u32::MAX,
        }
    }

    /// The same with every delay `ns` or longer, for long wires and filtered inputs.
    #[must_use]
    pub fn at_least(self, ns: u32) -> Self {
        Self {
            deselect_ns: self.deselect_ns.max(ns),
            select_setup_ns: self.select_setup_ns.max(ns),
            clock_low_ns: self.clock_low_ns.max(ns),
            clock_high_ns: self.clock_high_ns.max(ns),
            select_hold_ns: self.select_hold_ns.max(ns),
            read_wait_ns: self.read_wait_ns.max(ns),
            read_pulse_ns: self.read_pulse_ns.max(ns),
        }
    }
}

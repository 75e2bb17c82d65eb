//! The lines between a host and a chip.

use core::fmt;

use crate::Doubt;

macro_rules! pins {
    ($($(#[$doc:meta])* $pin:ident = $bit:literal $name:literal,)*) => {
        /// A line of one of the buses.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Pin {
            $($(#[$doc])* $pin = $bit,)*
        }

        impl Pin {
            /// Its name as a role, in lower case.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$pin => $name,)*
                }
            }
        }
    };
}

pins! {
    /// Parallel data, top pixel.
    Db0 = 0 "db0",
    /// Parallel data.
    Db1 = 1 "db1",
    /// Parallel data.
    Db2 = 2 "db2",
    /// Parallel data.
    Db3 = 3 "db3",
    /// Parallel data.
    Db4 = 4 "db4",
    /// Parallel data.
    Db5 = 5 "db5",
    /// Parallel data.
    Db6 = 6 "db6",
    /// Parallel data, bottom pixel.
    Db7 = 7 "db7",
    /// A graphic module's first select line.
    Cs1 = 8 "cs1",
    /// A graphic module's second select line, or /CS of a second HT1621.
    Cs2 = 9 "cs2",
    /// A graphic module's third select line, or /CS of a third HT1621.
    Cs3 = 10 "cs3",
    /// A graphic module's fourth select line, or /CS of a fourth HT1621.
    Cs4 = 11 "cs4",
    /// KS0108: high for display data, low for an instruction or status.
    Rs = 12 "rs",
    /// KS0108: high to read.
    Rw = 13 "rw",
    /// KS0108: the strobe, active high.
    E = 14 "e",
    /// KS0108: reset, active low.
    Rst = 15 "rst",
    /// TM1628 and TM1722: low during a frame.
    Stb = 16 "stb",
    /// STB of a second chip on the same CLK and DIO.
    Stb2 = 17 "stb2",
    /// STB of a third chip.
    Stb3 = 18 "stb3",
    /// STB of a fourth chip.
    Stb4 = 19 "stb4",
    /// TM1628, TM1722 and the two-wire chips: the clock.
    Clk = 20 "clk",
    /// TM1628, TM1722 and the two-wire chips: serial data.
    Dio = 21 "dio",
    /// HT1621: low during a frame.
    Cs = 22 "cs",
    /// HT1621: the write clock.
    Wr = 23 "wr",
    /// HT1621: the read clock.
    Rd = 24 "rd",
    /// HT1621: serial data.
    Data = 25 "data",
    /// HT1621: the timer's and watchdog's output, open drain.
    Irq = 26 "irq",
    /// STB of a fifth chip.
    Stb5 = 27 "stb5",
    /// STB of a sixth chip.
    Stb6 = 28 "stb6",
    /// STB of a seventh chip.
    Stb7 = 29 "stb7",
    /// STB of an eighth chip.
    Stb8 = 30 "stb8",
    /// /CS of a fifth HT1621.
    Cs5 = 31 "cs5",
    /// /CS of a sixth HT1621.
    Cs6 = 32 "cs6",
    /// /CS of a seventh HT1621.
    Cs7 = 33 "cs7",
    /// /CS of an eighth HT1621.
    Cs8 = 34 "cs8",
    /// KS0108, within a module: the first phase of the row driver's clock.
    Clk1 = 35 "clk1",
    /// KS0108, within a module: its second phase.
    Clk2 = 36 "clk2",
    /// KS0108, within a module: the line clock.
    Cl = 37 "cl",
    /// KS0108, within a module: the frame sync.
    Frm = 38 "frm",
    /// KS0108, within a module: the drive polarity.
    M = 39 "m",
}

impl Pin {
    /// DB0 to DB7.
    pub const DB: [Self; 8] =
        [Self::Db0, Self::Db1, Self::Db2, Self::Db3, Self::Db4, Self::Db5, Self::Db6, Self::Db7];
    /// The select lines of a graphic module.
    pub const MODULE_SELECTS: [Self; 4] = [Self::Cs1, Self::Cs2, Self::Cs3, Self::Cs4];
    /// The STB lines of TM1628s or TM1722s that share a bus.
    pub const ALL_STROBES: &[Self] = {
        use Pin::*;
        &[Stb, Stb2, Stb3, Stb4, Stb5, Stb6, Stb7, Stb8]
    };
    /// The /CS lines of HT1621s that share a bus.
    pub const ALL_CHIP_SELECTS: &[Self] = {
        use Pin::*;
        &[Cs, Cs2, Cs3, Cs4, Cs5, Cs6, Cs7, Cs8]
    };
    /// The lines from a graphic module's row driver, which [`Clocks`](crate::ks0108::Clocks) checks.
    pub const ROW_DRIVER: &[Self] = &[Self::Clk1, Self::Clk2, Self::Cl, Self::Frm, Self::M];
    /// The first four of [`ALL_STROBES`](Self::ALL_STROBES).
    pub const STROBES: [Self; 4] = [Self::Stb, Self::Stb2, Self::Stb3, Self::Stb4];
    /// The first four of [`ALL_CHIP_SELECTS`](Self::ALL_CHIP_SELECTS).
    pub const CHIP_SELECTS: [Self; 4] = [Self::Cs, Self::Cs2, Self::Cs3, Self::Cs4];

    pub(crate) const fn mask(self) -> u64 {
        1 << self as u32
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The bits of [`Levels`] from this one up hold its doubt.
const DOUBT: u32 = 61;
const PINS: u64 = (1 << DOUBT) - 1;

/// The level of every [`Pin`], and how far that can be believed. A model looks only at its own pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Levels(pub(crate) u64);

impl Levels {
    /// Every line low.
    pub const LOW: Self = Self(0);
    /// Every bus at rest, and each optional line as it is tied when unused: all high but E and R/W.
    pub const IDLE: Self = Self(PINS).with(Pin::E, false).with(Pin::Rw, false);

    /// Whether `pin` is high.
    #[inline]
    pub const fn is_high(self, pin: Pin) -> bool {
        self.0 & pin.mask() != 0
    }

    /// The same levels with `pin` high or low.
    #[must_use]
    #[inline]
    pub const fn with(self, pin: Pin, high: bool) -> Self {
        Self(self.0 & !pin.mask() | (high as u64) << pin as u32)
    }

    /// Why these levels cannot be taken as they are, if they cannot.
    #[inline]
    pub const fn doubt(self) -> Option<Doubt> {
        match self.0 >> DOUBT {
            0 => None,
            1 => Some(Doubt::Data),
            2 => Some(Doubt::Clock),
            3 => Some(Doubt::Frame),
            _ => Some(Doubt::Bus),
        }
    }

    /// The same levels with that doubt, or with none.
    #[must_use]
    #[inline]
    pub const fn with_doubt(self, doubt: Option<Doubt>) -> Self {
        let grade = if let Some(doubt) = doubt { doubt as u64 } else { 0 };
        Self(self.0 & PINS | grade << DOUBT)
    }

    #[inline]
    pub(crate) const fn is_doubted(self) -> bool {
        self.0 > PINS
    }

    /// The byte on DB0 to DB7.
    #[inline]
    pub const fn db(self) -> u8 {
        self.0 as u8
    }

    /// The same levels with `byte` on DB0 to DB7.
    #[must_use]
    #[inline]
    pub const fn with_db(self, byte: u8) -> Self {
        Self(self.0 & !0xFF | byte as u64)
    }

    /// CS1 to CS4 as a pattern for [`Module::selected`](glasswork::ks0108::Module::selected).
    #[inline]
    pub const fn module_selects(self) -> u8 {
        (self.0 >> Pin::Cs1 as u32) as u8 & 0x0F
    }
}

impl core::ops::BitOr for Levels {
    type Output = Self;

    /// High where either is.
    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// What one party puts on the lines. The rest it leaves alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Drive {
    high: u64,
    low: u64,
    /// Lines that this party lets go of at a moment that its datasheet does not state.
    yielding: u64,
}

impl Drive {
    /// Drives nothing.
    pub const NONE: Self = Self { high: 0, low: 0, yielding: 0 };

    /// The same with `pin` driven high, driven low, or released (`None`).
    #[must_use]
    pub const fn with(self, pin: Pin, level: Option<bool>) -> Self {
        Self {
            high: Levels(self.high).with(pin, matches!(level, Some(true))).0,
            low: Levels(self.low).with(pin, matches!(level, Some(false))).0,
            yielding: self.yielding,
        }
    }

    /// The level that `pin` is driven to, if any.
    pub const fn get(self, pin: Pin) -> Option<bool> {
        if (self.high | self.low) & pin.mask() == 0 {
            None
        } else {
            Some(self.low & pin.mask() == 0)
        }
    }

    /// Both parties together, and whether they fight over a line. Low wins a fight.
    pub const fn join(self, other: Self) -> (Self, bool) {
        let (a, b) = (self.giving_way_to(other), other.giving_way_to(self));
        let (high, low) = (a.high | b.high, a.low | b.low);
        (Self { high: high & !low, low, yielding: a.yielding | b.yielding }, high & low != 0)
    }

    /// The levels that result, given those that the lines have when nothing drives them.
    pub const fn over(self, undriven: Levels) -> Levels {
        Levels((undriven.0 | self.high) & !self.low)
    }

    pub(crate) const fn db(byte: u8) -> Self {
        Self { high: byte as u64, low: !byte as u64, yielding: 0 }
    }

    /// The same, giving way to any other party on the lines of `mask`.
    pub(crate) const fn yielding(self, mask: u64) -> Self {
        Self { yielding: self.yielding | mask, ..self }
    }

    const fn giving_way_to(self, other: Self) -> Self {
        let keep = !(self.yielding & (other.high | other.low));
        Self { high: self.high & keep, low: self.low & keep, yielding: self.yielding & keep }
    }
}

/// The time of an edge that has not been seen: so long ago that no rule minds.
pub(crate) const NEVER: i64 = i64::MIN / 2;

/// One update of the lines, as edges.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) before: Levels,
    pub(crate) after: Levels,
}

impl Step {
    /// Notes `levels` as the latest. The first levels ever seen make no step.
    #[inline]
    pub(crate) fn take(latest: &mut Option<Levels>, levels: Levels) -> Option<Self> {
        latest.replace(levels).map(|before| Self { before, after: levels })
    }

    #[inline]
    pub(crate) fn any(self, mask: u64) -> bool {
        (self.before.0 ^ self.after.0) & mask != 0
    }

    #[inline]
    pub(crate) fn changed(self, pin: Pin) -> bool {
        self.any(pin.mask())
    }

    #[inline]
    pub(crate) fn rose(self, pin: Pin) -> bool {
        !self.before.0 & self.after.0 & pin.mask() != 0
    }

    #[inline]
    pub(crate) fn fell(self, pin: Pin) -> bool {
        self.before.0 & !self.after.0 & pin.mask() != 0
    }
}

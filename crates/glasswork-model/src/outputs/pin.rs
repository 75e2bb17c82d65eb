//! An output pin, and what it carries.

use core::fmt;

/// An output pin, numbered as in its datasheet. A pin with two roles is two of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Output {
    /// An LED driver's common line, from 1; on an FD6551 from 0.
    Grid(u8),
    /// A segment LCD's common, from 0.
    Com(u8),
    /// A segment line: from 0 on an LCD, and from 1 on an LED driver, where it also strobes keys.
    Seg(u8),
    /// A TM1722's PWM output: 0, 2 or 3.
    Pwm(u8),
    /// The buzzer.
    Bz,
    /// The buzzer's complement, /BZ.
    NotBz,
    /// The row driver's line clock.
    Cl,
    /// The row driver's frame sync.
    Frm,
    /// The row driver's drive polarity.
    M,
    /// A row driver's output, C1 to C64.
    Row(u8),
    /// A KS0108's output, S1 to S64.
    Column(u8),
}

impl Output {
    /// Every pin of every chip. [`Waveforms::has`](crate::Waveforms::has) picks one chip's.
    pub fn all() -> impl Iterator<Item = Self> {
        ((0..=16).map(Self::Grid))
            .chain((0..4).map(Self::Com))
            .chain((0..32).map(Self::Seg))
            .chain([0, 2, 3].map(Self::Pwm))
            .chain([Self::Bz, Self::NotBz, Self::Cl, Self::Frm, Self::M])
            .chain((1..=64).map(Self::Row))
            .chain((1..=64).map(Self::Column))
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Grid(n) => write!(f, "GRID{n}"),
            Self::Com(n) => write!(f, "COM{n}"),
            Self::Seg(n) => write!(f, "SEG{n}"),
            Self::Pwm(n) => write!(f, "PWM{n}"),
            Self::Bz => f.write_str("BZ"),
            Self::NotBz => f.write_str("nBZ"),
            Self::Cl => f.write_str("CL"),
            Self::Frm => f.write_str("FRM"),
            Self::M => f.write_str("M"),
            Self::Row(n) => write!(f, "C{n}"),
            Self::Column(n) => write!(f, "S{n}"),
        }
    }
}

/// What an [`Output`] carries.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum OutputLevel {
    /// Not driven.
    Open,
    /// Driven to ground.
    Low,
    /// Driven to the supply.
    High,
    /// A step of an LCD's bias ladder, from 0 to 1. The scale is VDD on a TM1722, VLCD on an HT1621,
    /// and VEE to VDD on a KS0108.
    Lcd(f32),
}

impl OutputLevel {
    /// The level from 0 to 1, unless the pin is open.
    pub fn fraction(self) -> Option<f32> {
        match self {
            Self::Open => None,
            Self::Low => Some(0.0),
            Self::High => Some(1.0),
            Self::Lcd(fraction) => Some(fraction),
        }
    }

    pub(crate) fn logic(high: bool) -> Self {
        if high { Self::High } else { Self::Low }
    }
}

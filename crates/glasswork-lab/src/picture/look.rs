//! The colours of each kind of display.

use std::fmt;

use super::parts::FULL;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rgb(pub(crate) [u8; 3]);

const fn rgb(hex: u32) -> Rgb {
    Rgb([(hex >> 16) as u8, (hex >> 8) as u8, hex as u8])
}

impl Rgb {
    /// The colour that lies `part` of the way to `other`.
    pub(crate) fn towards(self, other: Self, part: f32) -> Self {
        Self([0, 1, 2].map(|n| {
            (f32::from(self.0[n]) * (1.0 - part) + f32::from(other.0[n]) * part + 0.5) as u8
        }))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r, g, b] = self.0;
        write!(f, "#{r:02x}{g:02x}{b:02x}")
    }
}

/// A blurred copy of what is lit, beneath it: an LED's glow, or an LCD's shadow on its reflector.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Halo {
    pub(crate) colour: Rgb,
    pub(crate) opacity: f32,
    /// The blur's standard deviation.
    pub(crate) spread: f32,
    /// How far it lies down and to the right.
    pub(crate) offset: f32,
}

#[derive(Debug)]
pub(crate) struct Look {
    /// At the top and at the bottom.
    pub(crate) glass: [Rgb; 2],
    pub(crate) lit: Rgb,
    /// Unlit parts are this colour, at `ghost` opacity.
    pub(crate) unlit: Rgb,
    pub(crate) ghost: f32,
    pub(crate) unknown: Rgb,
    /// What is printed on the glass.
    pub(crate) print: Rgb,
    pub(crate) halos: &'static [Halo],
    /// Background, lit, unlit, unknown and print, among a terminal's 256 colours.
    pub(crate) ansi: [u8; 5],
}

pub(crate) const BEZEL: Rgb = rgb(0x23262b);
pub(crate) const EDGE: Rgb = rgb(0x08090a);
pub(crate) const CAPTION: Rgb = rgb(0x9aa1ab);
pub(crate) const NOTICE: Rgb = rgb(0xf0c060);
/// How much of [`EDGE`] lies over the glass of a display that is off.
pub(crate) const SHADE: f32 = 0.35;
/// Unlit lettering is this many times as strong as unlit strokes, so that it can be read.
pub(crate) const LINE_GHOST: f32 = 2.4;
/// The distance between the stripes of an unknown part, along either axis, and their least opacity.
pub(crate) const HATCH: f32 = 6.0;
pub(crate) const HATCH_GAP: f32 = 0.25;

pub(crate) static LED: Look = Look {
    glass: [rgb(0x170c0c), rgb(0x0b0606)],
    lit: rgb(0xff6a45),
    unlit: rgb(0xd89888),
    ghost: 0.1,
    unknown: rgb(0x7d93b8),
    print: rgb(0x9c8580),
    halos: &[
        Halo { colour: rgb(0xff1e00), opacity: 0.85, spread: 11.0, offset: 0.0 },
        Halo { colour: rgb(0xff1e00), opacity: 0.9, spread: 2.5, offset: 0.0 },
    ],
    ansi: [232, 202, 235, 110, 245],
};

pub(crate) static LCD: Look = Look {
    glass: [rgb(0xaebb9f), rgb(0xc6d1b6)],
    lit: rgb(0x161d1c),
    unlit: rgb(0x161d1c),
    ghost: 0.07,
    unknown: rgb(0xa3541c),
    print: rgb(0x46523f),
    halos: &[Halo { colour: rgb(0x161d1c), opacity: 0.26, spread: 1.5, offset: 3.0 }],
    ansi: [151, 16, 145, 130, 239],
};

pub(crate) static MATRIX: Look = Look {
    glass: [rgb(0x1c46d8), rgb(0x1738bc)],
    lit: rgb(0xeef5ff),
    unlit: rgb(0x040c48),
    ghost: 0.24,
    unknown: rgb(0xe0a24c),
    print: rgb(0xeef5ff),
    halos: &[Halo { colour: rgb(0x9cc0ff), opacity: 0.4, spread: 2.5, offset: 0.0 }],
    ansi: [19, 231, 19, 179, 231],
};

/// The opacity of a part that is lit for `sixteenths` of the time: its light, in a screen's gamma.
pub(crate) fn strength(sixteenths: u8) -> f32 {
    (f32::from(sixteenths) / f32::from(FULL)).powf(1.0 / 2.2).min(1.0)
}

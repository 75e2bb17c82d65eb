//! What a display's chips hold at one moment.

use std::fmt::Write as _;

use glasswork::ks0108::Module;
use glasswork::{Bit, Ram};
use glasswork_model::{Bits, PinModel, Settings};

use crate::Chip;
use crate::family::Cell;

/// The RAM and settings of one controller. `None` is unknown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChipState {
    chip: Chip,
    pub(crate) ram: Vec<Option<u8>>,
    pub(crate) settings: Settings,
}

impl ChipState {
    pub(crate) fn of(chip: Chip, model: &impl PinModel, number: u8) -> Self {
        Self { chip, ram: model.ram(number).to_vec(), settings: model.settings(number) }
    }

    pub(crate) fn chip(&self) -> Chip {
        self.chip
    }

    /// The RAM in address order: nibbles on an HT1621, page after page on a KS0108.
    pub fn ram(&self) -> &[Option<u8>] {
        &self.ram
    }

    /// The RAM as lower-case hex, with `?` for each digit never written.
    pub fn ram_hex(&self) -> String {
        let width = usize::from(self.chip.bits_per_address() / 4);
        self.ram.iter().fold(String::new(), |mut hex, cell| {
            let _ = match cell {
                Some(value) => write!(hex, "{value:0width$x}"),
                None => hex.write_str(&"??"[..width]),
            };
            hex
        })
    }

    /// Everything but RAM that decides what the chip puts out.
    pub fn settings(&self) -> Settings {
        self.settings
    }

    /// Whether the display is on.
    pub fn display_on(&self) -> Option<bool> {
        self.settings.display_on()
    }

    /// A segment controller's RAM as a panel reads it. Of a KS0108 nothing is known this way.
    pub fn bits(&self) -> Bits {
        match self.chip.facts().cell {
            Cell::EightSegments => Bits::of_bytes(&self.ram),
            Cell::FourSegments => Bits::of_nibbles(&self.ram),
            Cell::EightPixels => Bits::default(),
        }
    }

    /// One bit of a segment controller's RAM.
    pub fn bit(&self, bit: Bit) -> Option<bool> {
        let width = self.chip.bits_per_address();
        Some((*self.ram.get(usize::from(bit.index() / width))?)? >> (bit.index() % width) & 1 == 1)
    }

    /// The bits of a segment controller's RAM that reach a pin in its present mode.
    pub fn visible(&self) -> Ram {
        self.chip.member().visible(self)
    }

    /// Clears the bits of a segment controller that are not [visible](Self::visible).
    pub(crate) fn darken_invisible(&mut self) {
        let (visible, nibbles) = (self.visible(), self.chip.bits_per_address() == 4);
        for (address, cell) in (0..32).zip(&mut self.ram) {
            let mask = if nibbles {
                visible.nibble(address)
            } else {
                visible.bytes()[usize::from(address % 16)]
            };
            *cell = if mask == 0 { Some(0) } else { cell.map(|value| value & mask) };
        }
    }

    /// A KS0108's pixel at `column` and glass row `row`, after scrolling. A display that is off shows none.
    pub fn pixel(&self, column: u8, row: u8) -> Option<bool> {
        self.chip.member().pixel(self, column, row)
    }
}

/// The state of a display at one moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screen {
    pub(crate) time: i64,
    chip: Chip,
    pub(crate) chips: Vec<ChipState>,
    module: Option<Module>,
}

impl Screen {
    pub(crate) fn new(
        time: i64,
        chip: Chip,
        chips: Vec<ChipState>,
        module: Option<Module>,
    ) -> Self {
        Self { time, chip, chips, module }
    }

    /// When it took this state, in nanoseconds on the capture's or the bench's axis.
    pub fn time(&self) -> i64 {
        self.time
    }

    /// The kind of chip.
    pub fn chip(&self) -> Chip {
        self.chip
    }

    /// The controllers, left to right.
    pub fn chips(&self) -> &[ChipState] {
        &self.chips
    }

    pub(crate) fn module(&self) -> Option<Module> {
        self.module
    }

    /// The width and height of a graphic display in pixels, as its viewer sees it.
    pub fn size(&self) -> Option<(usize, usize)> {
        self.module.map(|module| module.size()).map(|(width, height)| (width.into(), height.into()))
    }

    /// Whether a graphic display's pixel is lit, counted from the viewer's top left.
    pub fn pixel(&self, x: usize, y: usize) -> Option<bool> {
        let module = self.module?;
        let (x, y) = module.locate(x.try_into().ok()?, y.try_into().ok()?)?;
        let column = if module.mirrored() >> (x / 64) & 1 == 1 { 63 - x % 64 } else { x % 64 };
        self.chips.get(usize::from(x / 64))?.pixel(column as u8, y as u8)
    }
}

impl Screen {
    /// A screen whose chips hold `rams`, with their settings unknown.
    pub(crate) fn holding(hardware: impl Into<crate::Hardware>, rams: &[Ram]) -> Self {
        let mut screen =
            crate::rig::Rig::new(hardware.into(), glasswork_model::Setup::sniffing()).screen(0);
        for (state, ram) in screen.chips.iter_mut().zip(rams) {
            let nibbles = state.chip.bits_per_address() == 4;
            for (address, cell) in (0..32).zip(&mut state.ram) {
                *cell = if nibbles {
                    Some(ram.nibble(address))
                } else {
                    ram.bytes().get(usize::from(address)).copied()
                };
            }
        }
        screen
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_nibble_is_one_hex_digit() {
        let ram = Ram::from_bytes([0x21; 16]);
        let mut screen = Screen::holding(Chip::named("HT1621").unwrap(), &[ram]);
        screen.chips[0].ram[2] = None;
        assert!(screen.chips()[0].ram_hex().starts_with("12?212"));
        let bits = [0, 1, 5, 8].map(|index| screen.chips()[0].bit(Bit::new(index).unwrap()));
        assert_eq!(bits, [Some(true), Some(false), Some(true), None]);
    }
}

//! How a module's select lines reach its chips.

use super::Orientation;

/// A module of one to four chips, as a table of select levels, and how it is mounted.
///
/// In a pattern of levels, bit 0 is CS1, bit 1 is CS2 and so on, and 1 is high. In a set of chips,
/// bit 0 is the leftmost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Module {
    select: [u8; 4],
    idle: Option<u8>,
    chips: u8,
    lines: u8,
    height: u8,
    mirrored: u8,
    /// In the table, each chip has a line to itself. A decoder can have such a table too.
    independent: bool,
    /// It is known that there is no decoder, so any set of chips can be selected at once.
    separate: bool,
    orientation: Orientation,
}

impl Module {
    /// 128 × 64, selects active high: the most common module.
    pub const ACTIVE_HIGH_128: Self = Self::separate(2, &[0b01, 0b10], 0b00);
    /// 128 × 64, selects active low. That CS1 is the left half is unconfirmed.
    pub const ACTIVE_LOW_128: Self = Self::separate(2, &[0b10, 0b01], 0b11);
    /// 128 × 64 with one select line, low for the left half.
    pub const ONE_SELECT_128: Self = Self::new(1, &[0, 1], None).unwrap();
    /// 192 × 64, selects active low: ERM19264, HJ19264A.
    pub const ACTIVE_LOW_192: Self = Self::separate(3, &[0b110, 0b101, 0b011], 0b111);
    /// 192 × 64, selects active high.
    pub const ACTIVE_HIGH_192: Self = Self::separate(3, &[0b001, 0b010, 0b100], 0b000);
    /// 192 × 64 with a decoder on two lines (CSA, CSB); CS2 high selects the middle.
    pub const DECODED_192: Self = Self::new(2, &[0b00, 0b10, 0b01], Some(0b11)).unwrap();
    /// 192 × 64 decoded the other way (JHD19264A); CS1 high selects the middle. Its idle code is unconfirmed.
    pub const DECODED_SWAPPED_192: Self = Self::new(2, &[0b00, 0b01, 0b10], Some(0b11)).unwrap();
    /// Four chips with a decoder on two lines.
    pub const DECODED_256: Self = Self::new(2, &[0b00, 0b01, 0b11, 0b10], None).unwrap();

    /// A module with `lines` select lines, the pattern that selects each chip from left to right, and
    /// the pattern that selects none, if there is one. The driver uses only these patterns, unless it is
    /// told of [separate selects](Self::with_separate_selects).
    ///
    /// `None` unless there are one to four chips, at most four lines, and patterns that all differ and
    /// fit the lines.
    pub const fn new(lines: u8, select: &[u8], idle: Option<u8>) -> Option<Self> {
        if lines > 4 || select.is_empty() || select.len() > 4 {
            return None;
        }
        let mut module = Self {
            select: [0; 4],
            idle,
            chips: select.len() as u8,
            lines,
            height: 64,
            mirrored: 0,
            independent: idle.is_some(),
            separate: false,
            orientation: Orientation::UPRIGHT,
        };
        let mut taken: u16 = match idle {
            Some(idle) if idle >> lines != 0 => return None,
            Some(idle) => 1 << idle,
            None => 0,
        };
        let mut chip = 0;
        while chip < select.len() {
            let pattern = select[chip];
            if pattern >> lines != 0 || taken >> pattern & 1 == 1 {
                return None;
            }
            taken |= 1 << pattern;
            module.select[chip] = pattern;
            module.independent &= matches!(idle, Some(idle) if (pattern ^ idle).is_power_of_two());
            chip += 1;
        }
        Some(module)
    }

    const fn separate(lines: u8, select: &[u8], idle: u8) -> Self {
        Self::new(lines, select, Some(idle)).unwrap().with_separate_selects()
    }

    /// Says that each select line goes straight to its chip, with no decoder. The driver then writes
    /// to several chips in one cycle, which halves the cycles of a clear.
    ///
    /// It changes nothing if the table rules that out, or has one chip.
    #[must_use]
    pub const fn with_separate_selects(mut self) -> Self {
        self.separate = self.independent && self.chips > 1;
        self
    }

    /// Whether it is known to have [separate selects](Self::with_separate_selects).
    pub const fn has_separate_selects(&self) -> bool {
        self.separate
    }

    /// The same module with the columns of the set `chips` running right to left.
    #[must_use]
    pub const fn with_mirrored(mut self, chips: u8) -> Self {
        self.mirrored = chips & self.all();
        self
    }

    /// The same module with `rows` rows of glass, driven at 1/`rows` duty. `None` unless that is 32 to 64.
    ///
    /// The chips keep 64 rows of RAM, and the start line scrolls through them all.
    pub const fn with_height(self, rows: u8) -> Option<Self> {
        if matches!(rows, 32..=64) { Some(Self { height: rows, ..self }) } else { None }
    }

    /// The same module with its picture turned or mirrored. Its select table and its sets of chips
    /// still count from its own left.
    #[must_use]
    pub const fn with_orientation(self, orientation: Orientation) -> Self {
        Self { orientation, ..self }
    }

    /// How its picture is turned or mirrored.
    pub const fn orientation(&self) -> Orientation {
        self.orientation
    }

    /// Its width and height in pixels, as the viewer sees it.
    pub const fn size(&self) -> (u16, u16) {
        self.orientation.axes(self.width(), self.height as u16)
    }

    /// How many chips it has.
    pub const fn chips(&self) -> u8 {
        self.chips
    }

    /// How many select lines it has.
    pub const fn lines(&self) -> u8 {
        self.lines
    }

    /// Its own width in pixels, however it is turned.
    pub const fn width(&self) -> u16 {
        self.chips as u16 * 64
    }

    /// Its own height in pixels, however it is turned.
    pub const fn height(&self) -> u8 {
        self.height
    }

    /// Where the viewer's pixel (`x`, `y`) lies on the glass, counted from the module's own top left.
    /// `None` outside its [`size`](Self::size).
    pub const fn locate(&self, x: u16, y: u16) -> Option<(u16, u16)> {
        let ((x, y), height) = (self.orientation.axes(x, y), self.height as u16);
        if x >= self.width() || y >= height {
            return None;
        }
        Some((
            if self.orientation.reverses_columns() { self.width() - 1 - x } else { x },
            if self.orientation.reverses_rows() { height - 1 - y } else { y },
        ))
    }

    /// The set of all its chips.
    pub const fn all(&self) -> u8 {
        (1 << self.chips) - 1
    }

    /// The set of chips whose columns run right to left.
    pub const fn mirrored(&self) -> u8 {
        self.mirrored
    }

    /// The pattern that selects exactly the set `chips`, if the table allows it. The empty set gives
    /// the idle pattern.
    #[inline(always)]
    pub const fn levels(&self, chips: u8) -> Option<u8> {
        if chips == 0 {
            return self.idle;
        }
        if chips & !self.all() != 0 || !(self.independent || chips.is_power_of_two()) {
            return None;
        }
        let idle = self.idle_or_low();
        let (mut levels, mut rest, mut chip) = (idle, chips, 0);
        while chip < 4 {
            if rest & 1 == 1 {
                levels ^= self.select[chip] ^ idle;
            }
            (rest, chip) = (rest >> 1, chip + 1);
        }
        Some(levels)
    }

    /// As [`levels`](Self::levels) for chips in drawing order, without the patterns that a decoder might
    /// take otherwise.
    #[inline(always)]
    pub(super) const fn driver_levels(&self, chips: u8) -> Option<u8> {
        if chips & !self.all() == 0 && (self.separate || chips & chips.wrapping_sub(1) == 0) {
            self.levels(self.in_drawing_order(chips))
        } else {
            None
        }
    }

    /// The set of chips, in drawing order, whose columns run against the drawing.
    #[inline(always)]
    pub(super) const fn driver_mirrored(&self) -> u8 {
        let reversed = if self.orientation.reverses_columns() { self.all() } else { 0 };
        self.in_drawing_order(self.mirrored) ^ reversed
    }

    /// The driver numbers the chips from where its `x` is 0, so reversing the columns costs it nothing.
    #[inline(always)]
    const fn in_drawing_order(&self, chips: u8) -> u8 {
        if self.orientation.reverses_columns() {
            chips.reverse_bits() >> (8 - self.chips)
        } else {
            chips
        }
    }

    /// The set of chips that the pattern `levels` selects.
    pub const fn selected(&self, levels: u8) -> u8 {
        let (levels, idle) = (levels & ((1 << self.lines) - 1), self.idle_or_low());
        let (mut chips, mut chip) = (0, 0);
        while chip < self.chips {
            let pattern = self.select[(chip & 3) as usize];
            let selected = if self.independent {
                (levels ^ idle) & (pattern ^ idle) != 0
            } else {
                levels == pattern
            };
            chips |= (selected as u8) << chip;
            chip += 1;
        }
        chips
    }

    const fn idle_or_low(&self) -> u8 {
        match self.idle {
            Some(idle) => idle,
            None => 0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn separate_lines_can_broadcast() {
        let module = Module::ACTIVE_LOW_192;
        assert_eq!(
            [0b000, 0b100, 0b011, 0b111].map(|chips| module.levels(chips)),
            [7, 0b011, 0b100, 0].map(Some)
        );
        assert_eq!([0b111, 0b011, 0b000].map(|levels| module.selected(levels)), [0, 0b100, 0b111]);
        assert_eq!(module.levels(0b1000), None);
    }

    #[test]
    fn a_decoder_selects_one_chip() {
        let module = Module::DECODED_192;
        assert_eq!([0, 1, 2, 3].map(|levels| module.selected(levels)), [0b001, 0b100, 0b010, 0]);
        assert_eq!((module.levels(0b010), module.levels(0b011)), (Some(0b10), None));
        assert_eq!(Module::DECODED_256.levels(0), None);
    }

    #[test]
    fn a_short_module_turns_about_its_own_glass() {
        assert_eq!([31, 65].map(|rows| Module::ACTIVE_HIGH_128.with_height(rows)), [None; 2]);
        let short = Module::ACTIVE_HIGH_128.with_height(48).unwrap();
        for (orientation, size, origin) in [
            (Orientation::UPRIGHT, (128, 48), (0, 0)),
            (Orientation::TURNED_90, (48, 128), (127, 0)),
            (Orientation::TURNED_180, (128, 48), (127, 47)),
            (Orientation::TURNED_270, (48, 128), (0, 47)),
        ] {
            let module = short.with_orientation(orientation);
            assert_eq!((module.size(), module.locate(0, 0)), (size, Some(origin)));
            assert_eq!((module.locate(size.0, 0), module.locate(0, size.1)), (None, None));
        }
    }

    #[test]
    fn impossible_tables() {
        assert_eq!(Module::new(2, &[1, 1], None), None);
        assert_eq!(Module::new(2, &[1, 2], Some(2)), None);
        assert_eq!(Module::new(1, &[0, 2], None), None);
        assert_eq!(Module::new(2, &[], None), None);
    }
}

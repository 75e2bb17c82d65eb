//! How much of the picture a driver keeps.

use crate::sealed::Sealed;

/// No picture in RAM: each call writes straight to the module. The driver takes about 40 bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Direct;

/// The picture and a copy of what was sent, 1024 bytes a chip. Only true changes are sent, so
/// clearing and redrawing the same picture sends nothing.
///
/// `CHIPS` is the most that the module may have; `Buffered<4>` suits any.
#[derive(Clone, Debug)]
pub struct Buffered<const CHIPS: usize> {
    picture: [[u8; 512]; CHIPS],
    sent: [[u8; 512]; CHIPS],
}

/// The picture and a bit for each byte that drawing changed, 576 bytes a chip: 128 × 64 fits an MCU
/// with 2 KB. A byte that is changed and changed back is sent again.
#[derive(Clone, Debug)]
pub struct Tracked<const CHIPS: usize> {
    picture: [[u8; 512]; CHIPS],
    /// A byte for each column, with a bit for each page.
    changed: [[u8; 64]; CHIPS],
}

/// [`Buffered`], [`Tracked`], or a `&mut` to either, which saves moving it about on a small stack.
pub trait Buffer: Store {}

/// A byte of one chip's RAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub(super) chip: u8,
    pub(super) page: u8,
    pub(super) column: u8,
}

impl Place {
    #[inline(always)]
    fn of(self, chips: &[[u8; 512]]) -> u8 {
        chips.get(usize::from(self.chip)).map_or(0, |ram| ram[self.offset()])
    }

    #[inline(always)]
    fn store(self, chips: &mut [[u8; 512]], byte: u8) {
        if let Some(ram) = chips.get_mut(usize::from(self.chip)) {
            ram[self.offset()] = byte;
        }
    }

    #[inline(always)]
    fn offset(self) -> usize {
        usize::from(self.page & 7) * 64 + usize::from(self.column & 63)
    }

    #[inline(always)]
    fn page_bit(self) -> u8 {
        1 << (self.page & 7)
    }
}

pub trait Store: Sealed {
    const CHIPS: usize;

    fn get(&self, place: Place) -> u8;
    fn set(&mut self, place: Place, byte: u8);
    fn is_due(&self, place: Place) -> bool;
    /// The set of a chip's pages that have a byte due.
    fn pages_due(&self, chip: u8) -> u8;
    /// Gives a byte if it is due, and counts it as sent.
    fn take(&mut self, place: Place) -> Option<u8>;
    /// Makes every byte due. Only good until the next drawing, so a flush does it.
    fn forget(&mut self);
}

impl<const CHIPS: usize> Buffered<CHIPS> {
    /// A blank picture.
    #[inline(always)]
    pub const fn new() -> Self {
        const { Self { picture: [[0; 512]; CHIPS], sent: [[0; 512]; CHIPS] } }
    }
}

impl<const CHIPS: usize> Default for Buffered<CHIPS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const CHIPS: usize> Sealed for Buffered<CHIPS> {}
impl<const CHIPS: usize> Buffer for Buffered<CHIPS> {}

impl<const CHIPS: usize> Store for Buffered<CHIPS> {
    const CHIPS: usize = CHIPS;

    fn get(&self, place: Place) -> u8 {
        place.of(&self.picture)
    }

    fn set(&mut self, place: Place, byte: u8) {
        place.store(&mut self.picture, byte);
    }

    #[inline(always)]
    fn is_due(&self, place: Place) -> bool {
        place.of(&self.picture) != place.of(&self.sent)
    }

    fn pages_due(&self, chip: u8) -> u8 {
        let chip = usize::from(chip);
        let (Some(picture), Some(sent)) = (self.picture.get(chip), self.sent.get(chip)) else {
            return 0;
        };
        let pages = picture.as_chunks::<64>().0.iter().zip(sent.as_chunks::<64>().0);
        pages.fold(0, |due, (wanted, sent)| due >> 1 | u8::from(wanted != sent) << 7)
    }

    #[inline(always)]
    fn take(&mut self, place: Place) -> Option<u8> {
        let (byte, due) = (self.get(place), self.is_due(place));
        place.store(&mut self.sent, byte);
        due.then_some(byte)
    }

    fn forget(&mut self) {
        let picture = self.picture.as_flattened();
        for (sent, wanted) in self.sent.as_flattened_mut().iter_mut().zip(picture) {
            *sent = !wanted;
        }
    }
}

impl<const CHIPS: usize> Tracked<CHIPS> {
    /// A blank picture.
    #[inline(always)]
    pub const fn new() -> Self {
        // A constant is cleared in place; a literal is built and copied, which overflows a 2 KB stack.
        const { Self { picture: [[0; 512]; CHIPS], changed: [[0; 64]; CHIPS] } }
    }

    #[inline(always)]
    fn marks(&mut self, place: Place) -> Option<&mut u8> {
        let columns = self.changed.get_mut(usize::from(place.chip))?;
        Some(&mut columns[usize::from(place.column & 63)])
    }
}

impl<const CHIPS: usize> Default for Tracked<CHIPS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const CHIPS: usize> Sealed for Tracked<CHIPS> {}
impl<const CHIPS: usize> Buffer for Tracked<CHIPS> {}

impl<const CHIPS: usize> Store for Tracked<CHIPS> {
    const CHIPS: usize = CHIPS;

    fn get(&self, place: Place) -> u8 {
        place.of(&self.picture)
    }

    fn set(&mut self, place: Place, byte: u8) {
        if self.get(place) != byte
            && let Some(marks) = self.marks(place)
        {
            *marks |= place.page_bit();
            place.store(&mut self.picture, byte);
        }
    }

    #[inline(always)]
    fn is_due(&self, place: Place) -> bool {
        self.changed
            .get(usize::from(place.chip))
            .is_some_and(|columns| columns[usize::from(place.column & 63)] & place.page_bit() != 0)
    }

    fn pages_due(&self, chip: u8) -> u8 {
        let columns = self.changed.get(usize::from(chip));
        columns.map_or(0, |columns| columns.iter().fold(0, |due, marks| due | marks))
    }

    #[inline(always)]
    fn take(&mut self, place: Place) -> Option<u8> {
        let marks = self.marks(place)?;
        let mark = *marks & place.page_bit();
        *marks ^= mark;
        (mark != 0).then(|| place.of(&self.picture))
    }

    fn forget(&mut self) {
        self.changed.as_flattened_mut().fill(0xFF);
    }
}

impl<M: Buffer> Sealed for &mut M {}
impl<M: Buffer> Buffer for &mut M {}

impl<M: Buffer> Store for &mut M {
    const CHIPS: usize = M::CHIPS;

    fn get(&self, place: Place) -> u8 {
        M::get(self, place)
    }

    fn set(&mut self, place: Place, byte: u8) {
        M::set(self, place, byte);
    }

    #[inline(always)]
    fn is_due(&self, place: Place) -> bool {
        M::is_due(self, place)
    }

    fn pages_due(&self, chip: u8) -> u8 {
        M::pages_due(self, chip)
    }

    #[inline(always)]
    fn take(&mut self, place: Place) -> Option<u8> {
        M::take(self, place)
    }

    fn forget(&mut self) {
        M::forget(self);
    }
}

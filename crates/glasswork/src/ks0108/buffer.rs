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
    picture: [ChipRam; CHIPS],
    sent: [ChipRam; CHIPS],
}

/// The picture and a bit for each byte that drawing changed, 576 bytes a chip: 128 × 64 fits an MCU
/// with 2 KB. A byte that is changed and changed back is sent again.
#[derive(Clone, Debug)]
pub struct Tracked<const CHIPS: usize> {
    picture: [ChipRam; CHIPS],
    changed: [[Marks; 8]; CHIPS],
}

/// [`Buffered`], [`Tracked`], or a `&mut` to either, which saves moving it about on a small stack.
pub trait Buffer: Storage {}

type ChipRam = [[u8; 64]; 8];

/// A bit for each column of a page, so that runs can be followed eight columns at a time.
type Marks = [u8; 8];

/// A byte of one chip's RAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    pub(super) chip: u8,
    pub(super) page: u8,
    pub(super) column: u8,
}

impl Address {
    /// The bytes from here to the end of the page; none on a chip that the buffer lacks.
    fn rest_of_page(self, chips: &[ChipRam]) -> &[u8] {
        let ram = chips.get(usize::from(self.chip));
        ram.map_or(&[], |ram| &ram[usize::from(self.page & 7)][self.start()..])
    }

    fn rest_of_page_mut(self, chips: &mut [ChipRam]) -> &mut [u8] {
        let ram = chips.get_mut(usize::from(self.chip));
        ram.map_or(&mut [], |ram| &mut ram[usize::from(self.page & 7)][self.start()..])
    }

    fn start(self) -> usize {
        usize::from(self.column & 63)
    }
}

/// Where a column's bit is in its page's [`Marks`]: the byte, and a mask.
fn mark_of(column: u8) -> (usize, u8) {
    (usize::from(column >> 3 & 7), 1 << (column & 7))
}

pub trait Storage: Sealed {
    const CHIPS: usize;

    /// The picture from `address` to the end of its page.
    fn rest_of_page(&self, address: Address) -> &[u8];
    fn set(&mut self, address: Address, byte: u8);
    /// How many bytes in a row from `address` on are `due` (or not), up to `most` and the page's end.
    fn run_length(&self, address: Address, due: bool, most: u8) -> u8;
    /// The set of a chip's pages that have a byte due.
    fn pages_due(&self, chip: u8) -> u8;
    fn count_as_sent(&mut self, address: Address, count: u8);
    /// Makes every byte due. Only good until the next drawing, so a flush does it.
    fn forget(&mut self);
}

impl<const CHIPS: usize> Buffered<CHIPS> {
    /// A blank picture.
    #[inline(always)]
    pub const fn new() -> Self {
        const { Self { picture: [[[0; 64]; 8]; CHIPS], sent: [[[0; 64]; 8]; CHIPS] } }
    }
}

impl<const CHIPS: usize> Default for Buffered<CHIPS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const CHIPS: usize> Sealed for Buffered<CHIPS> {}
impl<const CHIPS: usize> Buffer for Buffered<CHIPS> {}

impl<const CHIPS: usize> Storage for Buffered<CHIPS> {
    const CHIPS: usize = CHIPS;

    fn rest_of_page(&self, address: Address) -> &[u8] {
        address.rest_of_page(&self.picture)
    }

    fn set(&mut self, address: Address, byte: u8) {
        if let [held, ..] = address.rest_of_page_mut(&mut self.picture) {
            *held = byte;
        }
    }

    fn run_length(&self, address: Address, due: bool, most: u8) -> u8 {
        let pairs = self.rest_of_page(address).iter().zip(address.rest_of_page(&self.sent));
        pairs.take(most.into()).take_while(|(wanted, sent)| (wanted != sent) == due).count() as u8
    }

    fn pages_due(&self, chip: u8) -> u8 {
        let chip = self.picture.iter().zip(&self.sent).nth(chip.into());
        let pages = chip.into_iter().flat_map(|(picture, sent)| picture.iter().zip(sent));
        pages.fold(0, |due, (wanted, sent)| due >> 1 | u8::from(wanted != sent) << 7)
    }

    fn count_as_sent(&mut self, address: Address, count: u8) {
        let pairs = address
            .rest_of_page_mut(&mut self.sent)
            .iter_mut()
            .zip(address.rest_of_page(&self.picture));
        pairs.take(count.into()).for_each(|(sent, &wanted)| *sent = wanted);
    }

    fn forget(&mut self) {
        let sent = self.sent.as_flattened_mut().as_flattened_mut();
        for (sent, wanted) in sent.iter_mut().zip(self.picture.as_flattened().as_flattened()) {
            *sent = !wanted;
        }
    }
}

impl<const CHIPS: usize> Tracked<CHIPS> {
    /// A blank picture.
    #[inline(always)]
    pub const fn new() -> Self {
        // A constant is cleared in place; a literal is built and copied, which overflows a 2 KB stack.
        const { Self { picture: [[[0; 64]; 8]; CHIPS], changed: [[[0; 8]; 8]; CHIPS] } }
    }

    fn marks_mut(&mut self, address: Address) -> Option<&mut Marks> {
        Some(&mut self.changed.get_mut(usize::from(address.chip))?[usize::from(address.page & 7)])
    }
}

impl<const CHIPS: usize> Default for Tracked<CHIPS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const CHIPS: usize> Sealed for Tracked<CHIPS> {}
impl<const CHIPS: usize> Buffer for Tracked<CHIPS> {}

impl<const CHIPS: usize> Storage for Tracked<CHIPS> {
    const CHIPS: usize = CHIPS;

    fn rest_of_page(&self, address: Address) -> &[u8] {
        address.rest_of_page(&self.picture)
    }

    fn set(&mut self, address: Address, byte: u8) {
        if let [held, ..] = address.rest_of_page_mut(&mut self.picture)
            && core::mem::replace(held, byte) != byte
            && let Some(marks) = self.marks_mut(address)
        {
            let (index, mask) = mark_of(address.column);
            marks[index] |= mask;
        }
    }

    fn run_length(&self, address: Address, due: bool, most: u8) -> u8 {
        let Some(pages) = self.changed.get(usize::from(address.chip)) else { return 0 };
        let marks = &pages[usize::from(address.page & 7)];
        let (mut column, end) = (address.column, address.column.saturating_add(most).min(64));
        let mut mask = mark_of(column).1;
        while column < end {
            match marks[mark_of(column).0] ^ if due { 0xFF } else { 0 } {
                0 => (column, mask) = ((column | 7) + 1, 1),
                others if others & mask == 0 => (column, mask) = (column + 1, mask.rotate_left(1)),
                _ => break,
            }
        }
        column.min(end) - address.column
    }

    fn pages_due(&self, chip: u8) -> u8 {
        let Some(pages) = self.changed.get(usize::from(chip)) else { return 0 };
        let is_due = |&[a, b, c, d, e, f, g, h]: &Marks| a | b | c | d | e | f | g | h != 0;
        pages.iter().fold(0, |due, marks| due >> 1 | u8::from(is_due(marks)) << 7)
    }

    fn count_as_sent(&mut self, address: Address, count: u8) {
        let Some(marks) = self.marks_mut(address) else { return };
        let (mut column, end) = (address.column, address.column + count);
        while column < end {
            let (index, mask) = mark_of(column);
            let (mask, step) = if mask == 1 && end - column >= 8 { (0xFF, 8) } else { (mask, 1) };
            marks[index] &= !mask;
            column += step;
        }
    }

    fn forget(&mut self) {
        self.changed.as_flattened_mut().as_flattened_mut().fill(0xFF);
    }
}

impl<M: Buffer> Sealed for &mut M {}
impl<M: Buffer> Buffer for &mut M {}

impl<M: Buffer> Storage for &mut M {
    const CHIPS: usize = M::CHIPS;

    fn rest_of_page(&self, address: Address) -> &[u8] {
        M::rest_of_page(self, address)
    }

    fn set(&mut self, address: Address, byte: u8) {
        M::set(self, address, byte);
    }

    fn run_length(&self, address: Address, due: bool, most: u8) -> u8 {
        M::run_length(self, address, due, most)
    }

    fn pages_due(&self, chip: u8) -> u8 {
        M::pages_due(self, chip)
    }

    fn count_as_sent(&mut self, address: Address, count: u8) {
        M::count_as_sent(self, address, count);
    }

    fn forget(&mut self) {
        M::forget(self);
    }
}

//! Finds leading digits that show too few numerals for their shapes to tell, by the carries into them.

use crate::map::bits::BitSet;
use crate::map::fit::{Fit, assign};
use crate::map::history::{Class, Trace};
use crate::map::shape::{self, Cell, FONTS, Font, MIDDLE, MINUS};
use crate::map::symbol::{Series, Symbol, Values, radix, step};

/// How many digits can be found above those that their shapes gave away.
const DEPTH: usize = 4;

/// Digits to the left of a row.
#[derive(Clone, Default)]
pub(super) struct Extension {
    /// From the left.
    pub(super) digits: Vec<Series>,
    pub(super) bits: BitSet,
}

/// The digits, if any, that explain the most of the `free` bits. If others explain as many, it is
/// those bits without any digit.
pub(super) fn extend(trace: &Trace, row: &[Series], free: BitSet, fonts: u8) -> Extension {
    let values = Values::of_row(row);
    let (mut carries, mut total) = (vec![None; values.screens.len()], 0);
    let is_hour = row.len() % 2 == 1 && row.get(1).is_some_and(|tens| radix(tens) == 6);
    values.known().take(1).for_each(|(n, _)| carries[n] = Some(0));
    for ((before, from), (n, to)) in values.pairs() {
        let lower = (values.modulus / 10).max(1);
        let turned_over = is_hour && from % lower > to % lower + lower / 2;
        total += match (row[0][before].worth(), row[0][n].worth()) {
            (3, 0) if turned_over => -2,
            (2, 1) if turned_over => -1,
            _ => (from + step(from, to, values.modulus)).div_euclid(values.modulus),
        };
        carries[n] = Some(total);
    }
    let is_clock = row.len().is_multiple_of(2) && radix(&row[0]) == 6;
    let mut found = Vec::new();
    for font in FONTS.filter(|font| fonts >> font & 1 == 1) {
        let search =
            Search { trace, font, first: row.len(), depth: if is_clock { 2 } else { DEPTH } };
        search.above(&carries, free, &Extension::default(), &mut found);
        if is_clock {
            found.extend(search.hours(&carries, free));
        }
    }
    let explained = |extension: &Extension| (extension.bits & trace.changing).len();
    let best =
        found.iter().max_by_key(|extension| explained(extension)).cloned().unwrap_or_default();
    // With one of its strokes on two bits, a rival that explains one bit fewer would do as well.
    let is_rival = |other: &&Extension| {
        let covers = |class: &Class| {
            !class.bits.meets(best.bits & trace.changing) || class.bits.meets(other.bits)
        };
        let behind = explained(&best) - explained(other);
        behind == 0 || behind == 1 && trace.classes.iter().all(covers)
    };
    if found.iter().filter(is_rival).all(|rival| rival.digits == best.digits) {
        return best;
    }
    let bits = BitSet::union(found.iter().filter(is_rival).map(|rival| rival.bits));
    Extension { digits: Vec::new(), bits: bits & trace.changing }
}

struct Search<'a> {
    trace: &'a Trace,
    font: Font,
    /// How many digits the row has already.
    first: usize,
    /// How many more it may have.
    depth: usize,
}

impl Search<'_> {
    /// Tries each numeral as the start of a digit that takes these running `carries`.
    fn above(
        &self,
        carries: &[Option<i64>],
        free: BitSet,
        below: &Extension,
        found: &mut Vec<Extension>,
    ) {
        // Even with carries left this may be all, as a counter may simply wrap.
        found.push(below.clone());
        let least = carries.iter().flatten().min().copied().unwrap_or(0);
        if carries.iter().flatten().all(|&carry| carry == least) || below.digits.len() == self.depth
        {
            return;
        }
        found.extend(self.change_of_range(carries, least, free, below));
        let place = self.first + below.digits.len();
        let radices: &[i64] = if place == 1 || place == 3 { &[10, 6] } else { &[10] };
        for &radix in radices {
            for (start, blank) in (0..radix).map(|start| (start, false)).chain([(0, true)]) {
                let count = |carry: &Option<i64>| carry.map(|carry| carry - least + start);
                let symbol = |count| match count {
                    None => Symbol::Other,
                    Some(0) if blank => Symbol::Blank,
                    Some(count) => Symbol::Numeral((count % radix) as u8),
                };
                let Some((digit, bits)) = self.wire(carries.iter().map(count).map(symbol), free)
                else {
                    continue;
                };
                let digits = [&[digit], &below.digits[..]].concat();
                let next: Vec<_> =
                    carries.iter().map(|carry| count(carry).map(|count| count / radix)).collect();
                self.above(
                    &next,
                    free - bits,
                    &Extension { digits, bits: below.bits | bits },
                    found,
                );
            }
        }
    }

    /// Tries a meter that goes from 9.99 to 10.0: a 9 turns into a 1 just as one point gives way to
    /// another. Those bits could pass for a 6 that turns into a 7.
    fn change_of_range(
        &self,
        carries: &[Option<i64>],
        least: i64,
        free: BitSet,
        below: &Extension,
    ) -> Option<Extension> {
        let symbol = |carry: &Option<i64>| match carry.map(|carry| carry - least) {
            Some(0) => Symbol::Numeral(9),
            Some(count @ 1..10) => Symbol::Numeral(count as u8),
            _ => Symbol::Other,
        };
        let (digit, mut bits) = self.wire(carries.iter().map(symbol), free)?;
        for is_low_range in [true, false] {
            let screens =
                carries.iter().zip(&self.trace.frames).filter(|(carry, _)| carry.is_some());
            let point = screens.fold(free - bits, |point, (&carry, &frame)| {
                if (carry == Some(least)) == is_low_range { point & frame } else { point - frame }
            });
            bits = bits | BitSet::only(point.first()?);
        }
        Some(Extension { digits: [&[digit], &below.digits[..]].concat(), bits: below.bits | bits })
    }

    /// Tries each hour of a 24- or 12-hour clock as the start, for the minutes' `carries`.
    fn hours(&self, carries: &[Option<i64>], free: BitSet) -> impl Iterator<Item = Extension> {
        let clocks = [(24, 0), (12, 1)].into_iter().flat_map(|(day, first)| {
            (0..day).flat_map(move |start| {
                [Symbol::Blank, Symbol::Numeral(0)].map(|zero| (day, first, start, zero))
            })
        });
        clocks.filter_map(move |(day, first, start, zero)| {
            let hours = carries
                .iter()
                .map(|carry| carry.map(|carry| ((carry + start).rem_euclid(day) + first) as u8));
            let units = hours
                .clone()
                .map(|hour| hour.map_or(Symbol::Other, |hour| Symbol::Numeral(hour % 10)));
            let tens = hours.map(|hour| match hour {
                None => Symbol::Other,
                Some(..10) => zero,
                Some(hour) => Symbol::Numeral(hour / 10),
            });
            let (units, low) = self.wire(units, free)?;
            let (tens, high) = self.wire(tens, free - low)?;
            // Without a change of the tens, this is no more than any counter.
            high.meets(self.trace.changing)
                .then(|| Extension { digits: vec![tens, units], bits: low | high })
        })
    }

    /// Bits among `free` that draw `symbols`, and those symbols with any minus signs in their blanks.
    fn wire(
        &self,
        symbols: impl Iterator<Item = Symbol> + Clone,
        free: BitSet,
    ) -> Option<(Series, BitSet)> {
        let signed = Cell::BLANK.or(Cell::of_shape(MINUS));
        let signed = self.wire_with(symbols.clone(), free, signed)?;
        let explained = |(_, bits): &(Series, BitSet)| (*bits & self.trace.changing).len();
        let plain = self.wire_with(symbols, free, Cell::BLANK);
        plain.filter(|plain| explained(plain) >= explained(&signed)).or(Some(signed))
    }

    fn wire_with(
        &self,
        symbols: impl Iterator<Item = Symbol> + Clone,
        free: BitSet,
        blank: Cell,
    ) -> Option<(Series, BitSet)> {
        let frames = &self.trace.frames;
        let mut fit = Fit::new(free);
        for (n, (symbol, &frame)) in symbols.clone().zip(frames).enumerate() {
            let cell = match symbol {
                Symbol::Numeral(value) => Cell::of_shape(shape::numeral(value, self.font)),
                Symbol::Blank => blank,
                other => other.cell(),
            };
            fit.add(cell, frame);
            if n % 16 == 0 && !fit.is_possible() {
                return None;
            }
        }
        let options: Vec<BitSet> = fit.parts().map(|(_, bits)| bits).collect();
        let bits: BitSet = assign(&options).into_iter().collect::<Option<_>>()?;
        let middle = bits & fit.bits[MIDDLE];
        let signed = symbols.zip(frames).map(|(symbol, frame)| match symbol {
            Symbol::Blank if frame.meets(middle) => Symbol::Minus,
            other => other,
        });
        Some((signed.collect(), bits))
    }
}

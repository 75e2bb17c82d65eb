//! Finds the bytes that differ from the sample before, 64 at a time.

pub(crate) const BLOCK: usize = 64;

type Block = [u8; BLOCK];

pub(super) struct Scanner {
    unit: usize,
    /// The bits that matter, for as many blocks as it takes to come round to the start of a sample.
    care: Vec<Block>,
}

impl Scanner {
    /// `care` has the bits of one sample that matter.
    pub(super) fn new(care: &[u8]) -> Self {
        let unit = care.len();
        let blocks =
            (1..=unit).find(|blocks| (blocks * BLOCK).is_multiple_of(unit)).unwrap_or(unit);
        let care = (0..blocks)
            .map(|block| std::array::from_fn(|byte| care[(block * BLOCK + byte) % unit]))
            .collect();
        Self { unit, care }
    }

    /// `window` is one earlier sample and then the new ones. Lists, as offsets into the new ones,
    /// the bytes with a bit that matters and has changed.
    pub(super) fn differences(&self, window: &[u8], found: &mut Vec<u32>) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1") {
            #[allow(unsafe_code)]
            // SAFETY: the processor has the features that the function is compiled for.
            return unsafe { avx2::differences(self, window, found) };
        }
        self.scan(window, found, portable);
    }

    /// `compare` gives a bit for each byte of a block that differs from another under a mask.
    #[inline(always)]
    fn scan(
        &self,
        window: &[u8],
        found: &mut Vec<u32>,
        compare: impl Fn(&Block, &Block, &Block) -> u64,
    ) {
        found.clear();
        let ((now, rest), before) = (window[self.unit..].as_chunks(), window.as_chunks().0);
        let mut list = |block: usize, mut differing: u64| {
            while differing != 0 {
                found.push((block * BLOCK) as u32 + differing.trailing_zeros());
                differing &= differing - 1;
            }
        };
        let blocks = now.iter().zip(before).enumerate();
        if let [care] = &self.care[..] {
            blocks.for_each(|(block, (now, before))| list(block, compare(now, before, care)));
        } else {
            let blocks = blocks.zip(self.care.iter().cycle());
            blocks
                .for_each(|((block, (now, before)), care)| list(block, compare(now, before, care)));
        }
        let padded =
            |bytes: &[u8]| std::array::from_fn(|at| if at < rest.len() { bytes[at] } else { 0 });
        if !rest.is_empty() {
            let care = &self.care[now.len() % self.care.len()];
            list(now.len(), compare(&padded(rest), &padded(&window[now.len() * BLOCK..]), care));
        }
    }
}

/// The test for an unchanged block compiles to SSE2 or NEON.
#[inline(always)]
fn portable(now: &Block, before: &Block, care: &Block) -> u64 {
    const LOW: u64 = 0x7f7f_7f7f_7f7f_7f7f;
    let word = |block: &Block, n: usize| u64::from_le_bytes(block.as_chunks().0[n]);
    let words: [u64; 8] = std::array::from_fn(|n| (word(now, n) ^ word(before, n)) & word(care, n));
    if words.iter().fold(0, |any, word| any | word) == 0 {
        return 0;
    }
    words.iter().rev().fold(0, |differing, word| {
        // Bit 7 of each byte that is not zero, and the product gathers those in the top byte.
        let nonzero = (((word & LOW) + LOW) | word) & !LOW;
        differing << 8 | nonzero.wrapping_mul(0x0002_0408_1020_4081) >> 56
    })
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{Block, Scanner};

    #[target_feature(enable = "avx2,bmi1")]
    pub(super) fn differences(scanner: &Scanner, window: &[u8], found: &mut Vec<u32>) {
        // SAFETY: a block is the size of two vectors, and any bytes make a valid one.
        let load = |block: &Block| unsafe { std::mem::transmute::<Block, [__m256i; 2]>(*block) };
        scanner.scan(window, found, |now, before, care| {
            let (now, before, care) = (load(now), load(before), load(care));
            let changed = |half: usize| {
                _mm256_and_si256(_mm256_xor_si256(now[half], before[half]), care[half])
            };
            let (low, high) = (changed(0), changed(1));
            let any = _mm256_or_si256(low, high);
            if _mm256_testz_si256(any, any) != 0 {
                return 0;
            }
            let same = |half| {
                u64::from(
                    _mm256_movemask_epi8(_mm256_cmpeq_epi8(half, _mm256_setzero_si256())) as u32
                )
            };
            !(same(low) | same(high) << 32)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_and_portable_scans_agree_with_a_plain_loop() {
        let mut state = 1_u32;
        let mut random = move || {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (state >> 24) as u8
        };
        for (unit, samples, busy) in
            (1..=9).flat_map(|unit| [(unit, 1, 255), (unit, 333, 2), (unit, 129, 255)])
        {
            let care: Vec<u8> = (0..unit).map(|_| random()).collect();
            let mut window = vec![0x5a; unit];
            for at in 0..samples * unit {
                window.push(window[at] ^ if random() < busy { 1 << (random() % 8) } else { 0 });
            }
            let differs = |&at: &usize| (window[at] ^ window[at + unit]) & care[at % unit] != 0;
            let expected: Vec<u32> =
                (0..samples * unit).filter(differs).map(|at| at as u32).collect();
            let (scanner, mut found) = (Scanner::new(&care), vec![7]);
            scanner.differences(&window, &mut found);
            assert_eq!(found, expected, "chosen scan, unit {unit}");
            scanner.scan(&window, &mut found, portable);
            assert_eq!(found, expected, "portable scan, unit {unit}");
        }
    }
}

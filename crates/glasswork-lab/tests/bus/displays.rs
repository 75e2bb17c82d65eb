//! Random traffic of each family, in the styles of real firmware.

use glasswork::ks0108::Module;
use glasswork_lab::{Chip, Hardware};

use crate::wave::{Dice, MS, Parallel, Serial, Wave, ht_write_bits, msb_first};

fn hardware(name: &str) -> Hardware {
    Hardware::new(Chip::named(name).unwrap())
}

/// Sends a start-up and some updates. Half the recordings begin during the first update.
fn session(
    wave: &mut Wave,
    dice: &mut Dice,
    start_up: impl FnOnce(&mut Wave),
    mut update: impl FnMut(&mut Wave, &mut Dice),
) {
    start_up(wave);
    let began = wave.now;
    update(wave, dice);
    let late = dice.within(began..wave.now);
    for _ in 0..dice.within(3..6) {
        wave.wait(dice.within(0..30 * MS));
        update(wave, dice);
    }
    wave.wait(MS);
    if dice.flip() {
        wave.join_at(late);
    }
}

fn host(like: Serial, dice: &mut Dice, fastest: i64) -> Serial {
    Serial { half: dice.within(fastest..12_000), rests_high: dice.below(4) > 0, ..like }
}

pub(crate) fn tm1628(dice: &mut Dice) -> (Wave, Hardware) {
    let host = host(Serial::TM, dice, 450);
    let (name, len, key_bytes) = dice.pick(&[("aip1628", 14, 5), ("tm1638", 16, 4)]);
    let (style, polls, on) = (dice.below(4), dice.flip(), 0x88 + dice.below(8) as u8);
    // Some hosts set don't-care bits.
    let (mode, on) = dice.pick(&[(0x03, on), (0x03, on), (0x07, on), (0x0F, on | 0x20)]);
    let mut wave = host.wave();
    let start_up = |wave: &mut Wave| {
        [mode, 0x40, on][usize::from(len == 16)..]
            .iter()
            .for_each(|&code| host.tm(wave, code, &[]));
    };
    session(&mut wave, dice, start_up, |wave, dice| {
        let ram = dice.bytes(len);
        match style {
            0 => host.tm(wave, 0xC0, &ram),
            1 => {
                host.tm(wave, 0x40, &[]);
                host.tm(wave, 0xC0, &ram);
                host.tm(wave, on, &[]);
            }
            2 => (0xC0..).zip(ram).for_each(|(address, byte)| {
                host.tm(wave, 0x44, &[]);
                host.tm(wave, address, &[byte]);
            }),
            _ => (0xC0..)
                .step_by(2)
                .zip(ram.chunks(2))
                .for_each(|(at, grid)| host.tm(wave, at, grid)),
        }
        if polls {
            host.tm(wave, 0x42, &[dice.byte() & 0x11, 0, 0, 0, 0][..key_bytes]);
        }
    });
    (wave, hardware(name))
}

pub(crate) fn tm1722(dice: &mut Dice) -> (Wave, Hardware) {
    let host = host(Serial::TM, dice, 380);
    let (style, on) = (dice.below(5), 0x90 + dice.below(16) as u8);
    let mut wave = host.wave();
    let start_up =
        |wave: &mut Wave| [0x00, 0x40, on].iter().for_each(|&code| host.tm(wave, code, &[]));
    session(&mut wave, dice, start_up, |wave, dice| {
        let ram: Vec<_> =
            (2..16).map(|address| if address & 2 == 0 { 0 } else { dice.byte() }).collect();
        if style == 0 {
            return host.tm(wave, 0xC2, &ram);
        }
        // A TM1721 has every address, and keys.
        if style == 4 {
            host.tm(wave, 0xC0, &dice.bytes(16));
            host.tm(wave, on, &[]);
            return host.tm(wave, 0x42, &[dice.byte() & 0x0F, 0, 0]);
        }
        for address in [2, 3, 6, 7, 10, 11, 14, 15] {
            if style > 1 {
                host.tm(wave, 0x44, &[]);
            }
            host.tm(wave, 0xC0 + address, &[ram[usize::from(address) - 2]]);
        }
        if style == 3 {
            host.tm(wave, 0x45, &[]);
            host.tm(wave, 0xC0, &[dice.byte() & 0x3F]);
            host.tm(wave, on, &[]);
        }
    });
    (wave, hardware("tm1722"))
}

pub(crate) fn ht1621(dice: &mut Dice) -> (Wave, Hardware) {
    let host = host(Serial::HT, dice, 1700);
    let (style, first, len) = (dice.below(4), dice.pick(&[0, 9, 16]), dice.pick(&[8, 12, 16]));
    let mut wave = host.wave();
    // A byte-wide SPI port pads each frame.
    let send = |wave: &mut Wave, mut bits: Vec<bool>| {
        bits.resize(if style == 3 { bits.len().next_multiple_of(8) } else { bits.len() }, false);
        host.frame(wave, bits);
    };
    let start_up = |wave: &mut Wave| {
        for code in [0x01, 0x18, 0x29, 0x05, 0x03] {
            send(wave, msb_first(0b100 << 9 | code << 1, 12).collect());
        }
    };
    session(&mut wave, dice, start_up, |wave, dice| {
        let nibbles = dice.bytes(len);
        let step = [len, 1, 2, 3][style];
        for (address, part) in (first..).step_by(step).zip(nibbles.chunks_exact(step)) {
            send(wave, ht_write_bits(address, part));
        }
    });
    (wave, hardware("ht1621"))
}

pub(crate) fn ks0108(dice: &mut Dice) -> (Wave, Hardware) {
    let module = dice.pick(&[
        Module::ACTIVE_HIGH_128,
        Module::ACTIVE_LOW_128,
        Module::ONE_SELECT_128,
        Module::ACTIVE_LOW_192,
        Module::ACTIVE_HIGH_192,
        Module::DECODED_192,
        Module::DECODED_SWAPPED_192,
        Module::DECODED_256,
    ]);
    // Two active-low selects that never rest are the same on the wire as two active-high ones.
    let rest = module.levels(0).filter(|_| dice.flip() || module == Module::ACTIVE_LOW_128);
    let (high, pause) = (dice.within(500..6000), dice.within(8000..60_000));
    let (e_leads, held) = (dice.below(4) == 0, dice.pick(&[0, 0, 0x4F, 0x7F]));
    let host = Parallel { selects: module.lines().into(), rest, high, pause, e_leads, held };
    let (column_first, sweeps) = (dice.flip(), dice.below(4) == 0);
    let chips: Vec<_> = (0..module.chips()).map(|chip| module.levels(1 << chip).unwrap()).collect();
    let (style, polls, len) = (dice.below(6), dice.below(3) == 0, dice.pick(&[6, 16, 64]));
    let groups =
        module.levels(module.all()).filter(|_| dice.flip()).map_or(chips.clone(), |all| vec![all]);
    let mut rams = vec![[0; 512]; chips.len()];
    let mut wave = host.wave();
    let start_up = |wave: &mut Wave| {
        groups.iter().for_each(|&levels| host.instructions(wave, levels, &[0xC0, 0x3F]))
    };
    session(&mut wave, dice, start_up, |wave, dice| {
        let put = |wave: &mut Wave, chip: usize, rs, read, byte| {
            if polls {
                host.cycle(wave, chips[chip], false, true, 0x00);
            }
            host.cycle(wave, chips[chip], rs, read, byte);
        };
        // The column wraps, so a host that writes whole pages sets it once a frame.
        if sweeps {
            for chip in 0..chips.len() {
                put(wave, chip, false, false, 0x40);
                for page in 0xB8..0xBA {
                    put(wave, chip, false, false, page);
                    dice.bytes(64).into_iter().for_each(|byte| put(wave, chip, true, false, byte));
                }
            }
            return;
        }
        for _ in 0..2 {
            let (page, column) = (dice.below(8), dice.below(65 - len));
            let address = [0xB8 + page as u8, 0x40 + column as u8];
            let ordered = if column_first { [address[1], address[0]] } else { address };
            let at = page * 64 + column;
            rams.iter_mut().for_each(|ram| ram[at..at + len].copy_from_slice(&dice.bytes(len)));
            let every = 0..chips.len();
            if style < 2 {
                for chip in every.clone() {
                    ordered.iter().for_each(|&code| put(wave, chip, false, false, code));
                    rams[chip][at..at + len]
                        .iter()
                        .for_each(|&byte| put(wave, chip, true, false, byte));
                }
            } else {
                // Both halves of the address are broadcast, or only the first.
                let (shared, own) = ordered.split_at(if style < 4 { 2 } else { 1 });
                groups.iter().for_each(|&levels| host.instructions(wave, levels, shared));
                for chip in every.clone() {
                    own.iter().for_each(|&code| put(wave, chip, false, false, code));
                }
                let mut order: Vec<_> = every
                    .clone()
                    .flat_map(|chip| (at..at + len).map(move |at| (chip, at)))
                    .collect();
                if style % 2 == 1 {
                    order.sort_by_key(|&(_, at)| at);
                }
                order.iter().for_each(|&(chip, at)| put(wave, chip, true, false, rams[chip][at]));
            }
            // Read, modify and write one byte of each chip.
            for chip in every.filter(|_| style == 1) {
                put(wave, chip, false, false, address[1]);
                [0xFF, rams[chip][at]].iter().for_each(|&byte| put(wave, chip, true, true, byte));
                rams[chip][at] ^= 0x10;
                put(wave, chip, false, false, address[1]);
                put(wave, chip, true, false, rams[chip][at]);
            }
        }
    });
    (wave, hardware("ks0108").with_graphic(module))
}

/// Adds idle and unrelated channels, and shuffles all but the order of selects and data lines.
pub(crate) fn mix(mut wave: Wave, dice: &mut Dice) -> Wave {
    let span = wave.start + 1..wave.now;
    for _ in 0..dice.within(1..5) {
        let mut edges: Vec<_> = match dice.below(4) {
            0 => Vec::new(),
            1 => span.clone().step_by(dice.within(40_000..2 * MS) as usize).collect(),
            2 => (0..dice.within(1..6)).map(|_| dice.within(span.clone())).collect(),
            // Bursts, as of a UART.
            _ => (0..8)
                .flat_map(|_| {
                    let start = dice.within(span.clone());
                    (0..40)
                        .filter(|_| dice.flip())
                        .map(|bit| start + bit * 8681)
                        .collect::<Vec<_>>()
                })
                .collect(),
        };
        edges.sort_unstable();
        edges.dedup();
        wave.add("other", dice.flip(), edges);
    }
    let together = |a: &str, b: &str| a[..1] == b[..1] && b.ends_with(|c: char| c.is_ascii_digit());
    let mut blocks: Vec<_> =
        wave.lines.chunk_by(|a, b| together(&a.name, &b.name)).map(<[_]>::to_vec).collect();
    for last in (1..blocks.len()).rev() {
        blocks.swap(last, dice.below(last + 1));
    }
    for block in blocks.iter_mut().filter(|block| block.len() == 8 && dice.flip()) {
        block.reverse();
    }
    wave.lines = blocks.concat();
    wave
}

//! Random traffic of protocols that share a board, or a shape, with the displays.

use crate::wave::{Dice, MS, Parallel, Serial, Wave, lsb_first, msb_first};

/// Sends frames from `frame` over SPI in mode 0 or 3, MSB first. Half the recordings have MISO.
fn spi(dice: &mut Dice, mut frame: impl FnMut(&mut Dice, usize) -> Vec<u8>) -> Wave {
    let host = Serial {
        half: dice.pick(&[62, 125, 250, 500, 2000]),
        rests_high: dice.flip(),
        ..Serial::TM
    };
    let (mut wave, mut answers) = (host.wave(), Vec::new());
    for n in 0..dice.below(80) + 4 {
        let (bytes, start) = (frame(dice, n), wave.now + host.half + 20);
        let later_bits = (8..bytes.len() as i64 * 8).filter(|_| dice.flip());
        answers.extend(later_bits.map(|bit| start + bit * 2 * host.half));
        host.frame(&mut wave, bytes.iter().flat_map(|&byte| msb_first(byte.into(), 8)));
        wave.wait(dice.within(0..MS));
    }
    if dice.flip() {
        wave.add("MISO", true, answers);
    }
    wave
}

pub(crate) fn random_spi(dice: &mut Dice) -> Wave {
    let longest = dice.pick(&[1, 2, 4, 20]);
    spi(dice, |dice, _| {
        let len = 1 + dice.below(longest);
        dice.bytes(len)
    })
}

/// Its read command, 03H, is a TM1628's C0H in the other bit order.
pub(crate) fn flash(dice: &mut Dice) -> Wave {
    let writes = dice.flip();
    spi(dice, |dice, n| {
        let (address, len) = (dice.bytes(3), dice.pick(&[1, 4, 8, 32]));
        match n % 4 {
            0 if writes => vec![0x06],
            1 if writes => [vec![0x02], address, dice.bytes(len)].concat(),
            2 => vec![0x05, 0xFF],
            _ => [vec![0x03], address, vec![0xFF; len]].concat(),
        }
    })
}

/// A sensor whose registers are read with the top bit set, which looks like an HT1621's ID.
pub(crate) fn sensor(dice: &mut Dice) -> Wave {
    let registers: Vec<_> =
        (0..dice.within(1..7)).map(|_| (dice.byte() & 0x7F, dice.pick(&[1, 2, 6]))).collect();
    spi(dice, |dice, n| match (n, registers[n % registers.len()]) {
        (0..2, _) => vec![dice.byte() & 0x7F, dice.byte()],
        (_, (register, len)) => [vec![0x80 | register], vec![0; len]].concat(),
    })
}

/// A radio whose registers are written with the top bit set, and so open as an HT1621's frames do.
pub(crate) fn radio(dice: &mut Dice) -> Wave {
    const REGISTERS: [u8; 12] =
        [0x81, 0x86, 0x87, 0x88, 0x89, 0x8C, 0x9D, 0xA0, 0xA1, 0xA2, 0x42, 0x12];
    spi(dice, |dice, n| vec![REGISTERS.get(n).copied().unwrap_or(0x12), dice.byte()])
}

pub(crate) fn max7219(dice: &mut Dice) -> Wave {
    spi(dice, |dice, n| vec![n as u8 % 8 + 1, dice.byte()])
}

/// Shift registers that scan LED digits.
pub(crate) fn shift_register(dice: &mut Dice) -> Wave {
    let (digits, order) = (dice.bytes(8), dice.below(3));
    spi(dice, |_, n| match (1 << (n % 8), digits[n % 8]) {
        (common, segments) if order == 0 => vec![common, segments],
        (common, segments) if order == 1 => vec![segments, !common],
        (_, segments) => vec![segments],
    })
}

/// A start, acknowledged bytes and a stop.
pub(crate) fn transfer(host: Serial, wave: &mut Wave, bytes: &[u8]) {
    for level in [true, false] {
        wave.set("DIO", level);
        wave.wait(host.half);
    }
    bytes.iter().for_each(|&byte| host.bits(wave, msb_first(u32::from(byte) << 1, 9)));
    host.bits(wave, [false]);
    wave.set("DIO", true);
    wave.wait(host.half);
}

pub(crate) fn i2c(dice: &mut Dice) -> Wave {
    let host = Serial { half: dice.within(1200..10_000), ..Serial::TM };
    let (mut wave, address) = (host.wave(), dice.pick(&[0xA0, 0x78, 0x80, 0xD0]));
    for _ in 0..dice.below(60) + 4 {
        let len = 1 + dice.below(4);
        transfer(host, &mut wave, &[vec![address], dice.bytes(len)].concat());
    }
    wave
}

/// Character and graphic LCDs on the same kind of bus as a KS0108.
pub(crate) fn other_lcd(dice: &mut Dice) -> Wave {
    let (kind, selects) = (dice.below(4), dice.below(3));
    lcd(dice, kind, selects)
}

pub(crate) fn lcd(dice: &mut Dice, kind: usize, selects: usize) -> Wave {
    let host = Parallel { selects, pause: dice.within(2000..60_000), ..Parallel::PLAIN };
    let mut wave = host.wave();
    host.instructions(
        &mut wave,
        1,
        [
            &[0x38, 0x0C, 0x06, 0x01][..],
            &[0x30, 0x36],
            &[0xA2, 0xA0, 0xC8, 0x2F, 0x40, 0xAF],
            &[0xAF, 0xC0],
        ][kind],
    );
    for n in 0..dice.below(24) as u8 + 2 {
        let (address, len) = match kind {
            0 => (vec![0x80 | (n % 2) << 6], 16),       // HD44780
            1 => (vec![0x80 + n, 0x80], 16),            // ST7920
            2 => (vec![0xB0 + n % 8, 0x10, 0x00], 128), // ST7565
            _ => (vec![0xB8 + n % 4, 0x00], 61),        // SED1520
        };
        host.instructions(&mut wave, 1 + n % 2, &address);
        let text =
            dice.bytes(len).into_iter().map(|byte| if kind == 0 { byte % 95 + 32 } else { byte });
        host.data(&mut wave, 1 + n % 2, &text.collect::<Vec<_>>());
    }
    wave
}

/// Sixteen lines of a counter, a processor's loop or noise, with a clock.
pub(crate) fn wide_logic(dice: &mut Dice) -> Wave {
    let names: Vec<_> = (0..17).map(|n| format!("line {n}.")).collect();
    let mut wave = Wave::new(&names.iter().map(String::as_str).collect::<Vec<_>>());
    let (kind, first) = (dice.below(3), dice.below(1 << 16) as u32);
    let program: Vec<_> = (0..dice.within(3..40)).map(|_| dice.below(1 << 16) as u32).collect();
    for n in 0..dice.below(1500) + 50 {
        let word = [first + n as u32, program[n % program.len()], dice.below(1 << 16) as u32][kind];
        names.iter().zip(lsb_first(word, 16)).for_each(|(name, high)| wave.set(name, high));
        for level in [true, false] {
            wave.wait(1001);
            wave.set(&names[16], level);
        }
        wave.wait(1001);
    }
    wave
}

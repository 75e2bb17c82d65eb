//! A refusal says what the traffic looks like, or what it lacks, and suggests only what could help.

use glasswork_lab::bus::Hints;

use crate::foreign::{i2c, lcd, max7219};
use crate::harness::{known, read, refusal};
use crate::named::{RAM, tm1628};
use crate::wave::{Dice, MS, Parallel, Serial, Wave, lsb_first, msb_first};

#[track_caller]
fn says(wave: Wave, words: &str, suggests_options: bool) -> String {
    let message = refusal(&wave.unlabelled().csv(), &Hints::default());
    assert!(message.contains(words), "{message}");
    assert_eq!(message.contains("; give the chip"), suggests_options, "{message}");
    message
}

#[test]
fn other_buses_are_named() {
    says(i2c(&mut Dice(1)), "I²C on Channel 1, Channel 2", false);
    says(max7219(&mut Dice(1)), "SPI", true);

    let mut uart = Wave::new(&["TX"]);
    uart.set("TX", true);
    uart.wait(MS);
    for bit in b"T=21.5 C\r\n".iter().flat_map(|&byte| lsb_first(0x200 | u32::from(byte) << 1, 10))
    {
        uart.set("TX", bit);
        uart.wait(104_167);
    }
    says(uart, "UART at 9600 baud", false);
}

/// Its address, A0H, opens as a write to an HT1621 does.
#[test]
fn an_eeprom_behind_a_write_enable_is_no_display() {
    let (host, mut dice) = (Serial::TM, Dice(2));
    let mut wave = host.wave();
    for _ in 0..6 {
        host.selected(&mut wave, |wave| {
            crate::foreign::transfer(host, wave, &[&[0xA0][..], &dice.bytes(3)].concat());
        });
    }
    says(wave, "I²C", false);
}

#[test]
fn other_displays_are_named_even_on_our_names() {
    for (kind, name) in ["HD44780", "ST7920", "ST7565", "SED1520"].into_iter().enumerate() {
        let wave = lcd(&mut Dice(4), kind, 0);
        let message = refusal(&wave.csv(), &Hints::default());
        assert!(message.contains(name), "{name}: {message}");
        says(wave, name, false);
    }

    let host = Parallel { selects: 0, ..Parallel::PLAIN };
    let mut nibbles = host.wave();
    host.instructions(&mut nibbles, 0, &[0x30, 0x30, 0x30, 0x20]);
    let halves =
        |bytes: &[u8]| bytes.iter().flat_map(|byte| [byte & 0xF0, byte << 4]).collect::<Vec<_>>();
    host.instructions(&mut nibbles, 0, &halves(&[0x28, 0x0C, 0x06, 0x01, 0x80]));
    host.data(&mut nibbles, 0, &halves(b"Hello, world"));
    says(nibbles, "HD44780", false);

    let mut serial = Serial::TM.wave();
    for byte in [0x30, 0x0C, 0x01, 0x80_u32] {
        Serial::TM
            .bits(&mut serial, msb_first(0xF8 << 16 | (byte & 0xF0) << 8 | (byte & 0xF) << 4, 24));
    }
    says(serial, "ST7920", false);

    let mut vfd = Serial::TM.wave();
    for (code, data) in [(0x07, &[][..]), (0x40, &[]), (0xC0, &[0x5B; 22]), (0x8F, &[])] {
        Serial::TM.tm(&mut vfd, code, data);
    }
    says(vfd, "PT6312", false);
}

#[test]
fn what_is_missing_is_named() {
    let mut quiet = Serial::TM.wave();
    quiet.add_tick("tick", 9001);
    says(quiet, "only one changes", false);

    let mut scrap = Serial::TM.wave();
    Serial::TM.frame(&mut scrap, lsb_first(5, 4));
    says(scrap, "too little traffic", true);
    says(tm1628().sampled(5000), "sample rate", false);
}

#[test]
fn suggested_options_work() {
    let mut without_select = tm1628();
    without_select.lines.remove(0);
    let mut inverted = tm1628();
    inverted.line("DIO").starts_high ^= true;
    let mut one_digit = Serial::TM.wave();
    Serial::TM.tm(&mut one_digit, 0xC0, &RAM[..1]);
    Serial::TM.tm(&mut one_digit, 0xC0, &RAM[..1]);
    for (wave, words) in
        [(without_select, "stb=none"), (inverted, "inverted"), (one_digit, "too little traffic")]
    {
        let message = says(wave.clone(), words, true);
        let (chip, pins) =
            message.rsplit_once("the chip ").unwrap().1.split_once(" and the pins ").unwrap();
        let hints = crate::harness::chip(chip).with_pins(pins);
        assert_eq!(read(&wave.unlabelled().csv(), &hints).unwrap().rams[0][..1], known(&RAM[..1]));
    }
}

#[test]
fn other_clocked_buses_are_not_called_spi() {
    let (host, mut dice) = (Serial { half: 200, ..Serial::TM }, Dice(3));
    let (mut audio, mut mdio, mut panel) = (host.wave(), host.wave(), host.wave());
    for word in 0..41 {
        audio.set("STB", word % 2 == 1);
        host.bits(&mut audio, dice.bytes(2).into_iter().flat_map(|byte| msb_first(byte.into(), 8)));
        host.bits(&mut mdio, msb_first(u32::MAX, 32).chain(msb_first(0x6082_3100 + word, 32)));
        mdio.wait(MS);
        host.tm(&mut panel, 0x17, &dice.bytes(7));
    }
    let spi = refusal(&panel.clone().unlabelled().csv(), &Hints::default());
    assert!(spi.contains("SPI"), "{spi}");
    // An LED panel shifts six colours in at once.
    let edges = panel.line("DIO").edges.clone();
    for (n, name) in ["G1", "B1", "R2", "G2", "B2"].into_iter().enumerate() {
        panel.add(name, false, edges[n + 1..].to_vec());
    }
    for wave in [audio, mdio, panel] {
        let message = refusal(&wave.unlabelled().csv(), &Hints::default());
        assert!(!message.contains("SPI"), "{message}");
    }
}

/// A picture of few different bytes, in bursts that each follow `address`.
fn sparse_picture(seed: u64, address: impl Fn(u8) -> Vec<u8>) -> Wave {
    const PIXELS: [u8; 8] = [0, 0, 0x3E, 0x41, 0x7F, 0x49, 0x08, 0x80];
    let (host, mut dice) = (Parallel { selects: 0, ..Parallel::PLAIN }, Dice(seed));
    let mut wave = host.wave();
    for row in 0..12 {
        host.instructions(&mut wave, 0, &address(row));
        let pixels: Vec<_> = dice.bytes(16).iter().map(|&n| PIXELS[usize::from(n % 8)]).collect();
        host.data(&mut wave, 0, &pixels);
        wave.wait(5 * MS);
    }
    wave
}

#[test]
fn an_st7920_is_no_inverted_ks0108() {
    for seed in 1..9 {
        says(sparse_picture(seed, |row| vec![0x80 | row, 0x80]), "ST7920", false);
    }
}

#[test]
fn a_data_line_is_not_taken_for_an_st7920s_strobe() {
    for seed in 1..9 {
        let wave = sparse_picture(seed, |_| vec![0x2A, 0x2B, 0x2C]).unlabelled();
        let message = refusal(&wave.csv(), &Hints::default());
        assert!(!message.contains("ST7920"), "{message}");
    }
}

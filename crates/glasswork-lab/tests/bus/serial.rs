//! Segment controllers: the family, its member and the number of chips.

use glasswork_lab::bus::Hints;
use glasswork_lab::{Chip, Hardware};

use crate::harness::{chip, detect, known, read, refusal};
use crate::named::{RAM, tm1628, update};
use crate::wave::{MS, Serial, Wave, lsb_first, msb_first};

/// Three rounds of `frames`, with no names.
fn traffic(frames: &[&[u8]]) -> String {
    let mut wave = Serial::TM.wave();
    for frame in frames.repeat(3) {
        Serial::TM.tm(&mut wave, frame[0], &frame[1..]);
    }
    wave.unlabelled().csv()
}

#[test]
fn the_member_explains_all_the_traffic() {
    let burst = |len: u8| (0..=len).map(|n| if n == 0 { 0xC0 } else { n }).collect::<Vec<_>>();
    let cases: [(&str, &[&[u8]]); 14] = [
        ("aip1628", &[&burst(14)]),
        ("tm1638", &[&burst(16)]),
        ("tm1638", &[&[0x03], &[0x40], &burst(16), &[0x8F]]),
        ("tm1638", &[&[0x44], &[0xC0, 0x3F], &[0x42, 0, 0, 0, 0]]),
        ("tm1638", &[&[0x03], &[0x40], &burst(8), &[0x42, 0x40, 0, 0x04, 0]]),
        ("aip1628", &[&[0x03], &[0x40], &burst(14), &[0x42, 0, 0, 0, 0]]),
        ("aip1628", &[&[0x42, 0x08, 0, 0, 0, 0x01]]),
        ("aip1618", &[&[0x00], &[0x40], &[0xC0, 0x1F, 0x38], &[0x42, 0x10, 0, 0x02]]),
        // Don't-care bits, and a TM1721 with its keys.
        ("aip1628", &[&[0x05], &[0x40], &burst(12), &[0x8F], &[0x42, 0x1B, 0x1B]]),
        ("aip1628", &[&[0x03], &[0x70], &burst(14), &[0xBF]]),
        ("tm1722", &[&[0x04], &burst(16), &[0x9F], &[0x42, 0, 0x08, 0]]),
        ("tm1722", &[&[0x40], &burst(16), &[0x97]]),
        ("tm1722", &[&[0xC2, 1], &[0xC3, 2], &[0xC6, 3], &[0xCB, 4]]),
        ("aip1628", &[&[0x44], &[0xC2, 1], &[0xC6, 3], &[0x8F]]),
    ];
    for (name, frames) in cases {
        assert_eq!(detect(&traffic(frames)).hardware.chip().name(), name, "{frames:02X?}");
    }
}

#[test]
fn two_families_that_fit_equally_are_both_named() {
    let text = traffic(&[&[0x44], &[0xC2, 0x5B]]);
    let message = refusal(&text, &Hints::default());
    for part in ["the chip aip1628 and the pins", "the chip tm1722 and the pins"] {
        assert!(message.contains(part), "{message}");
    }
    assert_eq!(read(&text, &chip("tm1722")).unwrap().rams[0][2], Some(0x5B));
}

#[test]
fn two_displays_are_not_chosen_between_unless_one_is_named() {
    let (mut wave, other) = (tm1628(), Serial { select: "a", clock: "b", data: "c", ..Serial::TM });
    ["a", "b", "c"].iter().for_each(|name| wave.add(name, true, []));
    (0..3).for_each(|n| other.tm(&mut wave, 0xC0, &[n + 1; 16]));
    assert_eq!(detect(&wave.csv()).pins, "stb=STB,clk=CLK,dio=DIO");

    let text = wave.unlabelled().csv();
    assert!(refusal(&text, &Hints::default()).contains("equally well"));
    assert_eq!(read(&text, &Hints::default().with_pins("clk=4")).unwrap().rams, [known(&[3; 16])]);
}

#[test]
fn a_line_recorded_twice_is_one_line() {
    let mut wave = tm1628();
    wave.lines.extend(wave.lines.clone());
    // The second probes are a little slower.
    wave.lines[3..].iter_mut().flat_map(|line| &mut line.edges).for_each(|edge| *edge += 40);
    assert_eq!(detect(&wave.unlabelled().csv()).rams, [known(&RAM)]);
}

/// Two TM1628s and a flash memory on one clock and data line.
fn shared_bus() -> Wave {
    let mut wave = tm1628();
    ["flash", "STB2"].iter().for_each(|name| wave.add(name, true, []));
    let [flash, second] = ["flash", "STB2"].map(|select| Serial { select, ..Serial::TM });
    update(second, &mut wave);
    second.tm(&mut wave, 0xC0, &[0x77; 14]);
    flash.frame(&mut wave, msb_first(0x9F_00_00_00, 32));
    wave
}

#[test]
fn chips_share_a_clock_and_data() {
    let rams = [known(&RAM), known(&[0x77; 14])];
    assert_eq!(read(&shared_bus().csv(), &chip("tm1628")).unwrap().rams, rams);
    assert_eq!(
        read(&shared_bus().csv(), &chip("tm1628").with_pins("stb=STB2")).unwrap().rams,
        rams[1..]
    );

    let text = shared_bus().unlabelled().csv();
    let found = detect(&text);
    assert_eq!(found.pins, "stb=Channel 0,stb2=Channel 4,clk=Channel 1,dio=Channel 2");
    assert_eq!(found.rams, rams);
    let single = Hints::default().with_hardware(Hardware::new(Chip::named("tm1628").unwrap()));
    assert!(refusal(&text, &single).contains("equally well"));
}

fn ht1621(host: Serial) -> Wave {
    let mut wave = host.wave();
    [0x01, 0x29, 0x03].iter().for_each(|&code| host.ht_command(&mut wave, code));
    host.ht_write(&mut wave, 4, &[0x3, 0xA, 0x5]);
    wave
}

#[test]
fn an_ht1621_is_read_back() {
    let mut wave = ht1621(Serial::HT);
    wave.add("RD", true, []);
    Serial::HT.selected(&mut wave, |wave| {
        Serial::HT.bits(wave, msb_first(0b110 << 6 | 4, 9));
        Serial { clock: "RD", ..Serial::HT }.bits(wave, lsb_first(0x5A3, 12));
    });
    wave.wait(MS);
    wave.add_tick("tick", 9001);
    let found = detect(&wave.unlabelled().csv());
    assert_eq!(found.pins, "cs=Channel 0,wr=Channel 1,rd=Channel 3,data=Channel 2");
    assert_eq!((found.findings.reads_checked(), found.findings.reads_mismatched()), (3, 0));
}

#[test]
fn nobody_is_accused_on_a_guess() {
    let found = detect(&ht1621(Serial { half: 1100, ..Serial::HT }).csv());
    assert_eq!(
        (found.hardware.chip().name(), found.findings.margins().count() > 0),
        ("tm1621", true)
    );
    assert!(found.findings.iter().all(|finding| finding.worst.is_none()));
}

#[test]
fn a_slow_start_up_is_one_screen() {
    let host = Serial { half: 100_000, ..Serial::TM };
    let mut wave = host.wave();
    for code in [0x29, 0x18, 0x01, 0x05, 0x03] {
        host.frame(&mut wave, msb_first(0x800 | code << 1, 12));
    }
    for address in 0..16 {
        host.frame(&mut wave, msb_first(5 << 10 | address << 4 | address, 13));
    }
    let (screens, _) = crate::harness::screens(&wave.csv(), &Hints::default()).unwrap();
    assert_eq!(screens.len(), 1);
}

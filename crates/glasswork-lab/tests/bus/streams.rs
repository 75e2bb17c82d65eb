//! Long, wide and live captures.

use std::io::Write;
use std::sync::mpsc;
use std::time::Duration;

use glasswork_capture::{Capture, Options};
use glasswork_lab::bus::{Bus, Hints};
use glasswork_model::{Levels, Pin};

use crate::harness::{chip, detect, known};
use crate::named::{RAM, tm1628, update};
use crate::wave::{MS, Serial};

#[test]
fn only_the_bus_is_handed_out_from_the_start_to_the_end() {
    let mut wave = tm1628();
    let edges: usize = wave.lines.iter().map(|line| line.edges.len()).sum();
    wave.add_tick("tick", 3001);
    let text = std::io::Cursor::new(wave.clone().unlabelled().csv());
    let capture = Capture::from_reader("bus", text, &Options::default()).unwrap();
    let mut bus = Bus::open(capture, &chip("tm1628")).unwrap();
    let mut changes = Vec::new();
    while let Some(batch) = bus.read().unwrap() {
        changes.extend_from_slice(batch);
        assert!(changes.last().is_none_or(|last| last.0 <= bus.position()));
    }
    assert_eq!(changes[0], (0, Levels::IDLE.with(Pin::Dio, false)));
    assert_eq!((changes.len(), bus.position()), (edges + 1, wave.now));
}

#[test]
fn a_bus_is_found_behind_more_noise_than_is_kept() {
    let mut wave = Serial::TM.wave();
    // This write comes while there is still too little to go by, and must not be forgotten.
    Serial::TM.tm(&mut wave, 0xCF, &[0x5A]);
    wave.wait(600 * MS);
    update(Serial::TM, &mut wave);
    wave.add_tick("clock", 1001);
    let found = detect(&wave.unlabelled().csv());
    assert_eq!(found.rams, [[known(&RAM), vec![None, Some(0x5A)]].concat()]);
    assert_eq!(found.warnings, "");
}

#[test]
fn a_clock_shared_with_a_busier_device_is_decoded_from_where_it_is_whole() {
    let mut wave = Serial::TM.wave();
    Serial::TM.bits(&mut wave, std::iter::repeat_n(true, 200_000));
    update(Serial::TM, &mut wave);
    let found = detect(&wave.unlabelled().csv());
    assert_eq!(found.rams, [known(&RAM)]);
}

#[test]
fn a_bus_is_found_among_hundreds_of_channels() {
    let mut wave = tm1628().renamed(&["x", "y", "z"]);
    for n in 0..200 {
        wave.add(&format!("n{n}"), false, (n % 2 == 0).then_some(5000 + n * 997));
    }
    wave.lines.rotate_left(3);
    assert_eq!(detect(&wave.vcd()).pins, "stb=x,clk=y,dio=z");
}

#[test]
fn a_live_pipe_is_recognised_at_its_first_pause() {
    let mut wave = tm1628();
    wave.wait(30 * MS);
    let (reader, mut writer) = std::io::pipe().unwrap();
    let (done, opened) = mpsc::channel();
    std::thread::spawn(move || {
        let capture = Capture::from_reader("pipe", reader, &Options::default()).unwrap();
        done.send(Bus::open(capture, &Hints::default()).unwrap().hardware().chip().name())
    });
    writer.write_all(wave.unlabelled().csv().as_bytes()).unwrap();
    // The pipe is still open. The limit only ends a hang.
    assert_eq!(opened.recv_timeout(Duration::from_secs(120)), Ok("aip1628"));
}

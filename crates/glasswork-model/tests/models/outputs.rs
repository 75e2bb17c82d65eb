//! The output pins against physics, and against the datasheets' rates and duties.

use glasswork::keys::Keys;
use glasswork::{ht1621, ks0108, tm1628, tm1722};
use glasswork_model::ks0108::{ColumnDriver, RowDriver, RowSignals};
use glasswork_model::{Output, OutputLevel, PinModel, Settings, Waveforms};

use crate::host::{Host, MS, SIMULATING, SNIFFING, graphic, holtek, lcd, led};

/// The start and length of each stretch without a change, over one period.
fn stretches(outputs: &impl Waveforms) -> Vec<(i64, i64)> {
    let (mut time, end, mut all) = (0, outputs.period(), Vec::new());
    while time < end {
        let next = outputs.next_change(time).map_or(end, |next| next.min(end));
        all.push((time, next - time));
        time = next;
    }
    all
}

fn mean(outputs: &impl Waveforms, value: impl Fn(i64) -> f64) -> f64 {
    let sum: f64 = stretches(outputs).iter().map(|&(time, ns)| value(time) * ns as f64).sum();
    sum / outputs.period() as f64
}

/// The DC and RMS voltage across the liquid crystal between two pins.
fn across(outputs: &impl Waveforms, a: Output, b: Output) -> (f64, f64) {
    let level = |pin, time| f64::from(outputs.level(pin, time).fraction().unwrap());
    let volts = |time| level(a, time) - level(b, time);
    (mean(outputs, volts), mean(outputs, |time| volts(time).powi(2)).sqrt())
}

/// The share of the time for which every one of `pins` is at its level.
fn duty(outputs: &impl Waveforms, pins: &[(Output, OutputLevel)]) -> f64 {
    let all = |time| pins.iter().all(|&(pin, level)| outputs.level(pin, time) == level);
    mean(outputs, |time| f64::from(u8::from(all(time))))
}

fn pins(outputs: &impl Waveforms) -> Vec<Output> {
    Output::all().filter(|&pin| outputs.has(pin)).collect()
}

#[track_caller]
fn close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() < 1e-3, "{actual} is not {expected}");
}

/// No DC anywhere, one RMS voltage for all that is lit and one for all that is dark. Gives those two.
fn physics(outputs: &impl Waveforms, cells: &[(Output, Output, bool)]) -> (f64, f64) {
    let mut rms = [None; 2];
    for &(a, b, lit) in cells {
        let (dc, this) = across(outputs, a, b);
        assert!(dc.abs() < 1e-6, "{dc} of DC on {a} × {b}");
        close(this, *rms[usize::from(lit)].get_or_insert(this));
    }
    (rms[1].unwrap(), rms[0].unwrap())
}

/// Every pattern of four bits, twice.
fn holtek_showing(spec: &'static ht1621::Spec, codes: &str) -> glasswork_model::ht1621::Outputs {
    let mut host = holtek(spec, SIMULATING);
    let d0_first = |seg: u8| format!("{:04b}", seg.reverse_bits() >> 4);
    host.frame(&format!("101 000000 {}", (0..32).map(d0_first).collect::<String>()));
    host.commands(codes).model.outputs()
}

fn led_showing(spec: &'static tm1628::Spec, frames: &str) -> glasswork_model::tm1628::Outputs {
    led(spec, SIMULATING).frames(frames).model.outputs()
}

fn lcd_showing(frames: &str) -> glasswork_model::tm1722::Outputs {
    let ram = "[C2 21 F0] [C6 5A 3C] [CA 07 81] [CE FF 00]";
    lcd(&tm1722::Spec::TM1722, SIMULATING).frames(ram).frames(frames).model.outputs()
}

fn picture() -> Host<glasswork_model::ks0108::Model> {
    let mut host = graphic(&ks0108::Spec::AIP31108, SIMULATING);
    host.model.scramble(0, 1, &mut ());
    host.cycles("B8 40 d01 d00 C0 3F");
    host
}

fn graphic_settings(model: &impl PinModel) -> glasswork_model::ks0108::Settings {
    let Settings::Ks0108(settings) = model.settings(0) else { panic!("wrong family") };
    settings
}

#[test]
fn ht1621_glass_has_no_dc_and_the_contrast_of_its_bias_and_duty() {
    for (code, commons, ratio, hertz) in [
        ("20", 2, 2.236, 167),
        ("21", 2, 2.236, 167),
        ("24", 3, 1.732, 111),
        ("25", 3, 1.915, 111),
        ("28", 4, 1.528, 83),
        ("29", 4, 1.732, 83),
    ] {
        let outputs = holtek_showing(&ht1621::Spec::AIP1621A, &format!("01 {code} 03"));
        let cell =
            |com, seg| (Output::Com(com), Output::Seg(seg), com < commons && seg >> com & 1 == 1);
        let cells = |coms: std::ops::Range<u8>| -> Vec<_> {
            coms.flat_map(|com| (0..32).map(move |seg| cell(com, seg))).collect()
        };
        let (on, off) = physics(&outputs, &cells(0..commons));
        close(on / off, ratio);
        assert!(cells(commons..4).iter().all(|&(a, b, _)| across(&outputs, a, b).0.abs() < 1e-6));
        assert_eq!((1e9 / outputs.period() as f64).round(), f64::from(hertz));
    }
    assert_eq!(holtek_showing(&ht1621::Spec::HT1621, "01 29 03").period(), 16 * MS);
    assert_eq!(holtek_showing(&ht1621::Spec::HT1621, "01 14 29 03").period(), 15_625_000);
}

#[test]
fn tm1722_glass_has_no_dc_and_its_voltage_follows_the_contrast() {
    let segs = [4, 5, 6, 7, 12, 13, 14, 15, 20, 22, 23, 28, 29, 30, 31];
    let nibbles = [1, 2, 0, 0xF, 0xA, 5, 0xC, 3, 7, 1, 8, 0xF, 0xF, 0, 0];
    let cell = |n: usize, com| (Output::Com(com), Output::Seg(segs[n]), nibbles[n] >> com & 1 == 1);
    let cells: Vec<_> = (0..15).flat_map(|n| (0..4).map(move |com| cell(n, com))).collect();
    for (control, ratio, volts) in
        [("[97]", 1.732, 5.0), ("[90]", 1.732, 2.88), ("[9F]", 1.528, 5.0), ("[98]", 1.528, 2.24)]
    {
        let outputs = lcd_showing(control);
        let (on, off) = physics(&outputs, &cells);
        close(on / off, ratio);
        close(f64::from(outputs.level(Output::Com(0), 0).fraction().unwrap()) * 5.0, volts);
        assert_eq!((pins(&outputs).len(), outputs.assumes()), (4 + 15 + 3, false));
    }
}

#[test]
fn glass_that_is_off_has_no_voltage_and_nothing_changes() {
    let (com, seg) = (Output::Com(0), Output::Seg(15));
    for codes in ["01 29", "29 03", "01 29 03 00"] {
        let outputs = holtek_showing(&ht1621::Spec::HT1621, codes);
        assert_eq!((across(&outputs, com, seg), outputs.next_change(0)), ((0.0, 0.0), None));
    }
    let outputs = lcd_showing("[87]");
    assert_eq!((across(&outputs, com, seg), outputs.next_change(0)), ((0.0, 0.0), None));
}

#[test]
fn pwm_is_active_for_its_level_in_64ths_on_the_pins_that_the_mode_gives_it() {
    for (level, expected) in [("00", 0.0), ("01", 1.0 / 64.0), ("3E", 62.0 / 64.0), ("3F", 1.0)] {
        let outputs = lcd_showing(&format!("[10] [41] [C2 20 {level}]"));
        close(duty(&outputs, &[(Output::Pwm(3), OutputLevel::High)]), expected);
        let open = [Output::Pwm(2), Output::Seg(22), Output::Seg(23)]
            .map(|pin| outputs.level(pin, 0) == OutputLevel::Open);
        assert_eq!(open, [true, false, true]);
    }
    let outputs = lcd_showing("[30] [45] [C0 10]");
    assert_eq!(stretches(&outputs)[..2], [(0, 125_000), (125_000, 375_000)]);
}

#[test]
fn the_buzzer_pins_are_in_antiphase_or_both_low() {
    for (codes, half_wave) in [("01 60 09", 250_000), ("01 40 09", 125_000)] {
        let outputs = holtek_showing(&ht1621::Spec::AIP1621A, codes);
        assert!(stretches(&outputs).iter().all(|&(_, ns)| ns == half_wave));
        assert_eq!(across(&outputs, Output::Bz, Output::NotBz), (0.0, 1.0));
    }
    for codes in ["01 60", "60 09", "01 60 09 08", "01 60 09 00"] {
        let outputs = holtek_showing(&ht1621::Spec::AIP1621A, codes);
        let low = [Output::Bz, Output::NotBz].map(|pin| (pin, OutputLevel::Low));
        assert_eq!(duty(&outputs, &low), 1.0, "{codes}");
    }
}

#[test]
fn an_led_is_lit_for_its_pulse_width_in_its_grids_slot_only() {
    for (mode, grids) in [(0, 4_u8), (1, 5), (2, 6), (3, 7)] {
        for (control, width) in (0x87..).zip([0, 1, 2, 4, 10, 11, 12, 13, 14]) {
            let frames = format!("[0{mode}] [C2 01 20] [{control:X}]");
            let outputs = led_showing(&tm1628::Spec::AIP1628, &frames);
            let current = |grid, seg| {
                let (grid, seg) = (Output::Grid(grid), Output::Seg(seg));
                duty(&outputs, &[(grid, OutputLevel::Low), (seg, OutputLevel::High)])
            };
            let lit = f64::from(width) / 16.0 / f64::from(grids + 1);
            close(current(2, 1), lit);
            close(current(2, 14), if grids == 4 { lit } else { 0.0 });
            assert_eq!([current(1, 1), current(3, 1), current(2, 2)], [0.0; 3]);
            close(
                duty(&outputs, &[(Output::Grid(7), OutputLevel::Low)]),
                lit * f64::from(grids / 7),
            );
        }
    }
}

#[test]
fn keys_are_strobed_one_at_a_time_in_the_dark_just_before_they_are_latched() {
    let mut host = led(&tm1628::Spec::AIP1628, SIMULATING);
    let outputs = host.model.outputs();
    host.model.set_keys(0, Keys::from_bytes(&[0x1B; 5]));
    let driven = |time| -> Vec<_> {
        pins(&outputs)
            .into_iter()
            .filter(|&pin| outputs.level(pin, time) != OutputLevel::Open)
            .collect()
    };
    for ks in 1..=10 {
        let (slot, latched) = if ks <= 8 { (3_500_000, 4 * MS) } else { (7_500_000, 8 * MS) };
        assert_eq!(driven(slot + i64::from((ks - 1) % 8) * 62_500), [Output::Seg(ks)]);
        let key = tm1628::Spec::AIP1628.keys.unwrap().key(1, ks).unwrap();
        let seen = [latched - 1, latched].map(|time| host.model.latched_keys(time).contains(key));
        assert_eq!(seen, [false, true]);
    }
    assert_eq!((outputs.period(), pins(&outputs).len()), (8 * MS, 7 + 13));
    assert_eq!(led_showing(&tm1628::Spec::TM1620, "[80]").next_change(0), None);
}

#[test]
fn ks0108_glass_has_no_dc_and_the_contrast_of_a_seventh_bias() {
    let mut host = picture();
    host.cycles("C5");
    let (outputs, ram) = (host.model.outputs(0), host.model.ram(0));
    let cell = |x: u8, y: u8| {
        let row = usize::from((y + 5) % 64);
        let lit = ram[row / 8 * 64 + usize::from(x)].unwrap() >> (row % 8) & 1 == 1;
        (Output::Row(y + 1), Output::Column(x + 1), lit)
    };
    let cells: Vec<_> = (0..64).flat_map(|x| (0..64).map(move |y| cell(x, y))).collect();
    let (on, off) = physics(&outputs, &cells);
    close(on / off, ((49.0 + 63.0) / (25.0 + 63.0_f64)).sqrt());

    host.cycles("3E");
    close(across(&host.model.outputs(0), Output::Row(60), Output::Column(1)).1, off);
}

#[test]
fn ks0108_columns_follow_the_level_table_and_the_adc_strap() {
    let outputs = picture().model.outputs(0);
    let sevenths = |outputs: &dyn Waveforms, pins: [u8; 2], time| {
        pins.map(|pin| (outputs.level(Output::Column(pin), time).fraction().unwrap() * 7.0).round())
    };
    let m_high = outputs.period() / 2;
    assert_eq!(
        [0, m_high].map(|at| outputs.level(Output::M, at).fraction()),
        [Some(0.0), Some(1.0)]
    );
    assert_eq!(sevenths(&outputs, [1, 2], 0), [7.0, 5.0], "V0 and V2");
    assert_eq!(sevenths(&outputs, [1, 2], m_high), [0.0, 2.0], "V5 and V3");
    assert_eq!(sevenths(&outputs.with_adc(false), [64, 63], 0), [7.0, 5.0]);
}

#[test]
fn a_clocked_column_driver_takes_a_start_line_at_the_next_frame() {
    for adc in [true, false] {
        let (mut host, rows, mut columns) = (picture(), RowDriver::new(), ColumnDriver::new(adc));
        let before = host.model.outputs(0).with_adc(adc);
        host.cycles("C9");
        let after = host.model.outputs(0).with_adc(adc);
        for (time, ns) in stretches(&before) {
            assert!(ns >= 35_000, "CL pulse width");
            columns.clock(rows.signals(time), graphic_settings(&host.model), host.model.ram(0));
            let still = if time < rows.period() / 2 { &before } else { &after };
            assert!(
                (0..=65).all(|pin| columns.level(pin) == still.level(Output::Column(pin), time))
            );
        }
    }
}

#[test]
fn display_off_waits_for_cl_but_m_acts_at_once() {
    let (mut host, mut columns) = (picture(), ColumnDriver::new(true));
    let mut clock = |host: &Host<glasswork_model::ks0108::Model>, cl, m| {
        let signals = RowSignals::new(cl, true, m);
        columns.clock(signals, graphic_settings(&host.model), host.model.ram(0));
        (columns.level(1).fraction().unwrap() * 7.0).round()
    };
    assert_eq!([clock(&host, true, false), clock(&host, true, true)], [7.0, 0.0]);
    host.cycles("3E");
    assert_eq!([clock(&host, false, true), clock(&host, true, true)], [0.0, 2.0]);
}

fn steps_are_exactly_the_changes(outputs: &dyn Waveforms) {
    let at = |time| -> Vec<_> { Output::all().map(|pin| outputs.level(pin, time)).collect() };
    let mut time = -outputs.period() / 2 - 1;
    while time < outputs.period() / 2 {
        let next = outputs.next_change(time).unwrap();
        let now = at(time);
        assert!(
            now == at(next - 1) && now == at(time + (next - time) / 2) && now != at(next),
            "{time}"
        );
        assert_eq!(now, at(time + 3 * outputs.period()));
        time = next;
    }
    assert_eq!(outputs.next_change(i64::MAX), None);
    assert!(outputs.next_change(i64::MIN).is_some() && at(i64::MIN).len() == at(i64::MAX).len());
    let lacking = |pin| !outputs.has(pin) && outputs.level(pin, 0) == OutputLevel::Open;
    assert!(
        [Output::Seg(255), Output::Grid(0), Output::Com(4), Output::Row(0)]
            .into_iter()
            .all(lacking)
    );
}

#[test]
fn stepping_misses_no_change_and_invents_none() {
    for spec in tm1628::Spec::ALL {
        steps_are_exactly_the_changes(&led_showing(spec, "[C0 FF FF 00 00 55] [8A]"));
    }
    steps_are_exactly_the_changes(&lcd_showing("[30] [41] [C0 01 00 3F 21] [93]"));
    steps_are_exactly_the_changes(&holtek_showing(&ht1621::Spec::AIP1621A, "01 24 03 40 09"));
    steps_are_exactly_the_changes(&picture().model.outputs(0));
}

#[test]
fn what_is_unknown_is_owned_up_to() {
    assert!(led(&tm1628::Spec::AIP1628, SNIFFING).model.outputs().assumes());
    assert!(led_showing(&tm1628::Spec::AIP1628, "[C0 01] [8F]").assumes());
    assert!(!led_showing(&tm1628::Spec::AIP1628, "[C0 01] [80]").assumes());
    assert!(lcd(&tm1722::Spec::TM1722, SNIFFING).frames("[87]").model.outputs().assumes());
    assert!(holtek_showing(&ht1621::Spec::HT1621, "01 03").assumes(), "no bias");
    assert!(holtek_showing(&ht1621::Spec::HT1621, "01 09").assumes(), "no pitch");
    assert!(!holtek_showing(&ht1621::Spec::HT1621, "01 29 03").assumes());
    assert!(graphic(&ks0108::Spec::KS0108, SNIFFING).model.outputs(0).assumes());
    assert!(!picture().model.outputs(0).assumes());
}

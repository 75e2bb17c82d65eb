//! The TM1637, TM1640 and TM1650 families.

use glasswork::keys::{Key, Keys};
use glasswork_model::{
    Doubt, Event, Levels, Output, OutputLevel, Pin, PinModel, Rule, Settings, Setup, Waveforms,
    tm1637, tm1640, tm1650,
};

use crate::host::{Host, MS, SIMULATING, SNIFFING};

/// A host with open-drain pins. Each byte that it sends gives what the bus carried, and its ninth bit.
struct Wires<M> {
    host: Host<M>,
    ninth_clock: bool,
    msb_first: bool,
}

fn tm1637(setup: Setup) -> Wires<tm1637::Model> {
    Wires::new(tm1637::Model::new(&glasswork::tm1637::Spec::TM1637, setup), setup, true, false)
}

fn tm1640() -> Wires<tm1640::Model> {
    Wires::new(
        tm1640::Model::new(&glasswork::tm1640::Spec::TM1640, SIMULATING),
        SIMULATING,
        false,
        false,
    )
}

fn tm1650(spec: &'static glasswork::tm1650::Spec) -> Wires<tm1650::Model> {
    Wires::new(tm1650::Model::new(spec, SIMULATING), SIMULATING, true, true)
}

const TM1650: &glasswork::tm1650::Spec = &glasswork::tm1650::Spec::TM1650;
const FD6551: &glasswork::tm1650::Spec = &glasswork::tm1650::Spec::FD6551;
const STOP: &str = "3000 clk=0 1000 dio=0 2000 clk=1 2000 dio=1 2000";

impl<M: PinModel> Wires<M> {
    fn new(model: M, setup: Setup, ninth_clock: bool, msb_first: bool) -> Self {
        Self { host: Host::starting_at(Levels::IDLE, model, setup), ninth_clock, msb_first }
    }

    fn bit(&mut self, bit: bool) -> bool {
        self.host.play(&format!("3000 clk=0 1000 dio={} 2000 clk=1", u8::from(bit)));
        self.host.bus().is_high(Pin::Dio)
    }

    fn eight_bits(&mut self, byte: u8) -> u8 {
        let order = |byte: u8, reverses: bool| if reverses { byte.reverse_bits() } else { byte };
        let sent = order(byte, self.msb_first);
        let heard = (0..8).fold(0, |heard, n| heard | u8::from(self.bit(sent >> n & 1 == 1)) << n);
        order(heard, self.msb_first)
    }

    /// Sends frames such as `40, C0 3F`. Gives the last one's bytes as heard, and which were acknowledged.
    fn send(&mut self, frames: &str) -> Vec<(u8, bool)> {
        let mut heard = Vec::new();
        for frame in frames.split(',') {
            heard.clear();
            self.host.play("dio=0");
            for hex in frame.split_whitespace() {
                let byte = self.eight_bits(u8::from_str_radix(hex, 16).unwrap());
                heard.push((byte, self.ninth_clock && !self.bit(true)));
            }
            self.host.play(STOP);
        }
        heard
    }

    fn ram(&self) -> String {
        let cell = |cell: &Option<u8>| cell.map_or("??".into(), |byte| format!("{byte:02X}"));
        self.host.model.ram(0).iter().map(cell).collect()
    }

    fn broken(&self) -> Vec<Rule> {
        self.host.findings.iter().map(|finding| finding.rule).collect()
    }
}

fn keys(places: &[(u8, u8)]) -> Keys {
    places.iter().map(|&(byte, bit)| Key::new(byte, bit).unwrap()).collect()
}

#[test]
fn a_tm1637_takes_a_burst_and_acknowledges_each_byte() {
    let mut chip = tm1637(SIMULATING);
    assert!(chip.send("40, C0 06 DB 4F 66 00 00").iter().all(|byte| byte.1));
    chip.send("8A");
    let Settings::Tm1637(settings) = chip.host.model.settings(0) else { panic!() };
    assert_eq!((settings.display_on, settings.brightness.unwrap().get()), (Some(true), 2));
    assert_eq!((chip.ram().as_str(), chip.broken()), ("06DB4F660000", vec![]));
}

#[test]
fn a_tm1637_wraps_overwrites_and_ignores_addresses_that_it_lacks() {
    for (frames, ram, rule) in [
        ("40, C3 7D 6D 66 CF 5B 06", "CF5B067D6D66", Rule::AddressWrap),
        ("44, C1 11 22", "??22????????", Rule::FixedBurst),
        ("40, CF 11 22", "????????????", Rule::PastEndOfRam),
        ("40 11", "????????????", Rule::StrayData),
        ("00", "????????????", Rule::UndefinedCommand),
        ("41", "????????????", Rule::ForbiddenCommand),
    ] {
        let mut chip = tm1637(SIMULATING);
        chip.send(frames);
        assert_eq!((chip.ram().as_str(), chip.broken()), (ram, vec![rule]), "{frames}");
    }
}

#[test]
fn a_tm1637_answers_with_one_key_once_it_has_scanned() {
    let mut chip = tm1637(SIMULATING);
    chip.host.model.set_keys(chip.host.time, keys(&[(1, 2), (1, 5)]));
    assert_eq!(chip.send("42 FF")[1], (0xFF, true));
    chip.host.wait(4 * MS);
    assert_eq!(chip.send("42 FF")[1], (0xED, true));
    assert!(chip.host.log.0.contains(&Event::Keys(Some(keys(&[(1, 2)])))));
    assert_eq!(chip.broken(), []);
}

#[test]
fn a_capture_tells_a_fight_from_a_missing_chip() {
    // The ninth bits after 40H and after C0H, and whether DIO falls during the clock.
    for (ninths, falls, rule) in [
        ([false, true], false, Rule::AckFought),
        ([true, true], true, Rule::AckFought),
        ([true, true], false, Rule::NoAcknowledge),
    ] {
        let mut chip = tm1637(SNIFFING);
        for (byte, ninth) in [0x40, 0xC0].into_iter().zip(ninths) {
            chip.host.play("dio=0");
            chip.eight_bits(byte);
            chip.bit(ninth);
            chip.host.play(if falls { "1000 dio=0" } else { "" }).play(STOP);
        }
        assert_eq!(chip.broken(), [rule]);
    }
}

#[test]
fn a_tm1640_has_no_ninth_clock_and_advances_after_a_fixed_data_set() {
    let mut chip = tm1640();
    chip.send("44, CE 11 22 33");
    assert_eq!(chip.ram(), format!("33{}1122", "??".repeat(13)));
    assert_eq!(chip.broken(), [Rule::FixedBurst, Rule::AddressWrap]);
}

#[test]
fn a_tm1650_takes_its_own_frames_only() {
    let mut chip = tm1650(TM1650);
    chip.send("68 06, 6A DB, 6C 4F, 6E 66, 48 01");
    let Settings::Tm1650(settings) = chip.host.model.settings(0) else { panic!() };
    assert_eq!((settings.display_on, settings.brightness.unwrap().get()), (Some(true), 7));
    assert_eq!(chip.broken(), []);
    assert_eq!(chip.send("66 10"), [(0x66, false), (0x10, false)]);
    assert_eq!(chip.send("68 3F 11"), [(0x68, true), (0x3F, true), (0x11, false)]);
    assert_eq!(chip.ram(), "3FDB4F66");

    let mut chip = tm1650(FD6551);
    chip.send("66 10 66 4F 5B 06, 48 0F");
    assert_eq!((chip.ram().as_str(), chip.broken()), ("10664F5B06", vec![]));
}

#[test]
fn a_tm1650_scans_twice_while_on_and_keeps_the_last_code() {
    let mut chip = tm1650(TM1650);
    let after = |chip: &mut Wires<tm1650::Model>, pressed: &[(u8, u8)], ms: i64| {
        chip.host.model.set_keys(chip.host.time, keys(pressed));
        chip.host.wait(ms * MS);
        chip.send("4F FF")[1]
    };
    assert_eq!(after(&mut chip, &[(1, 2)], 120), (0x2E, false));
    chip.send("48 45");
    assert_eq!(after(&mut chip, &[(1, 2)], 40).0, 0x2E);
    assert_eq!(chip.host.model.settings(0).display_on(), Some(false));
    assert_eq!(after(&mut chip, &[(1, 2)], 40).0, 0x55);
    assert_eq!(chip.host.model.settings(0).display_on(), Some(true), "the key ends the standby");
    assert_eq!(after(&mut chip, &[(0, 0), (1, 2)], 80).0, 0x55);
    assert_eq!(after(&mut chip, &[(0, 0), (0, 1), (1, 2)], 80).0, 0x7C);
    assert_eq!(after(&mut chip, &[], 80).0, 0x3C);
}

#[test]
fn a_tm1650_flags_a_key_until_it_is_read() {
    let mut chip = tm1650(TM1650);
    chip.send("48 09");
    chip.host.model.set_keys(chip.host.time, keys(&[(0, 0)]));
    chip.host.wait(80 * MS);
    assert!(chip.host.model.flags_key(chip.host.time));
    chip.send("4F FF");
    assert!(!chip.host.model.flags_key(chip.host.time));
}

/// Plays `script` after a start and `bytes`, with `T` at `limit` and then just under it.
fn holds_to<M: PinModel>(new: impl Fn() -> Wires<M>, bytes: &[u8], cases: &[(Rule, i64, &str)]) {
    for &(rule, limit, script) in cases {
        let breaks = |time: i64| {
            let mut chip = new();
            chip.host.play("dio=0");
            for (n, &byte) in bytes.iter().enumerate() {
                (n > 0).then(|| chip.bit(true));
                chip.eight_bits(byte);
            }
            chip.host.play(&script.replace('T', &time.to_string()));
            chip.broken().contains(&rule)
        };
        assert_eq!((breaks(limit), breaks(limit - 1)), (false, true), "{rule:?}");
    }
}

#[test]
fn each_timing_limit_is_the_datasheets() {
    let titan = |period: i64| {
        [
            (Rule::ClkPulse, 400, "3000 clk=0 T clk=1"),
            (Rule::ClkPulse, 400, "3000 clk=0 3000 clk=1 T clk=0"),
            (Rule::TwoWirePeriod, period - 500, "3000 clk=0 3000 clk=1 500 clk=0 T clk=1"),
            (Rule::DioSetup, 100, "3000 clk=0 3000 dio=1 T clk=1"),
            (Rule::DioHold, 100, "3000 clk=0 3000 clk=1 T dio=1"),
        ]
    };
    holds_to(|| tm1637(SIMULATING), &[], &titan(2000));
    holds_to(tm1640, &[], &titan(1000));
    holds_to(|| tm1650(FD6551), &[], &titan(1000));
    holds_to(|| tm1650(FD6551), &[0x68], &[(Rule::AckWidth, 500, "3000 clk=0 500 clk=1 T clk=0")]);
    let read = [
        (Rule::ReadWait, 1000, "3000 clk=0 3000 clk=1 T clk=0"),
        (Rule::KeyPeriod, 2000, "3000 clk=0 3000 clk=1 2000 clk=0 T clk=1"),
        (Rule::KeyValid, 300, "3000 clk=0 3000 clk=1 3000 clk=0 T sample"),
    ];
    holds_to(|| tm1637(SIMULATING), &[0x42], &read);
    let own = [
        (Rule::StartHold, 100, "T clk=0"),
        (Rule::ClkLow, 100, "300 clk=0 T clk=1"),
        (Rule::ClkHigh, 100, "300 clk=0 300 clk=1 T clk=0"),
        (Rule::BitRate, 150, "300 clk=0 300 clk=1 100 clk=0 T clk=1"),
        (Rule::DatSetup, 30, "300 clk=0 300 dio=1 T clk=1"),
        (Rule::DatHold, 10, "300 clk=0 300 clk=1 T clk=0,dio=1"),
        (Rule::StartSetup, 100, "300 clk=0 300 dio=1 300 clk=1 T dio=0"),
        (Rule::StopSetup, 100, "300 clk=0 300 clk=1 T dio=1"),
        (Rule::StopHold, 100, "300 clk=0 300 clk=1 300 dio=1 T clk=0"),
    ];
    holds_to(|| tm1650(TM1650), &[], &own);
    holds_to(|| tm1650(TM1650), &[0x68], &[(Rule::DatValid, 30, "300 clk=0 T sample")]);
}

#[test]
fn doubt_makes_unknown_what_it_may_have_changed() {
    for (doubt, ram) in [
        (Doubt::Data, "11??0304????"),
        (Doubt::Clock, "????????????"),
        (Doubt::Frame, "????????????"),
        (Doubt::Bus, "????????????"),
    ] {
        let mut chip = tm1637(SNIFFING);
        chip.send("C0 01 02 03 04, 8F");
        chip.host.play("dio=0");
        for byte in [0xC0, 0x11] {
            chip.eight_bits(byte);
            chip.bit(false);
        }
        let doubted = chip.host.bus().with_doubt(Some(doubt));
        chip.host.model.update(chip.host.time, doubted, &mut ());
        chip.eight_bits(0x22);
        chip.bit(false);
        chip.host.play(STOP);
        assert_eq!(chip.ram(), ram, "{doubt:?}");
        assert_eq!(chip.host.model.settings(0).display_on().is_some(), doubt == Doubt::Data);
    }
}

#[test]
fn a_tm1637_sources_its_grids_and_a_tm1650_sinks_its_digits() {
    use OutputLevel::{High, Low, Open};
    let at = |outputs: &dyn Waveforms, time| {
        [Output::Grid(2), Output::Seg(1), Output::Seg(2)].map(|pin| outputs.level(pin, time))
    };
    let mut chip = tm1637(SIMULATING);
    chip.send("C0 00 06 00 00 00 00, 8A");
    let outputs = chip.host.model.outputs();
    assert_eq!(
        (at(&outputs, 500_000), outputs.next_change(500_000)),
        ([High, Open, Low], Some(625_000))
    );

    let mut chip = tm1650(TM1650);
    chip.send("68 00, 6A 06, 6C 00, 6E 00, 48 11");
    let outputs = chip.host.model.outputs();
    assert_eq!((at(&outputs, 2 * MS), outputs.period()), ([Low, Open, High], 8 * MS));
    assert_eq!((outputs.next_change(2 * MS), outputs.assumes()), (Some(2_250_000), false));
}

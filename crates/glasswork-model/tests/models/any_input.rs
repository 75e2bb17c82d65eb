//! Any pin changes at any times are handled without panic. The models own no heap, so their memory is
//! bounded by their size.

use glasswork::keys::Keys;
use glasswork::ks0108::Module;
use glasswork_model::{
    Findings, Levels, Pin, PinModel, Setup, ht1621, ks0108, tm1628, tm1637, tm1640, tm1650, tm1722,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::host::every_pin;

#[derive(Clone, Debug)]
enum Step {
    /// Toggles the pins whose bits are set.
    Toggle(u64),
    /// A frame on all serial buses, so that the deeper states are reached. A clear bit in the second
    /// byte of a pair pulses /RD in place of /WR.
    Frame(Vec<(u8, u8)>),
    Wait(i64),
    Jump(i64),
    Scramble(u64),
    Press([u8; 5]),
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let clocks = prop_oneof![3 => Just(0xFF), 1 => any::<u8>()];
    let times = prop_oneof![any::<i64>(), select(&[i64::MIN, i64::MIN / 2, -1, 0, i64::MAX][..])];
    let step = prop_oneof![
        8 => any::<u64>().prop_map(Step::Toggle),
        8 => (0..every_pin().len()).prop_map(|pin| Step::Toggle(1_u64 << pin)),
        4 => vec((any::<u8>(), clocks), 0..6).prop_map(Step::Frame),
        4 => (0..50_000_000_i64).prop_map(Step::Wait),
        1 => times.prop_map(Step::Jump),
        1 => any::<u64>().prop_map(Step::Scramble),
        1 => any::<[u8; 5]>().prop_map(Step::Press),
    ];
    vec(step, 0..120)
}

fn setups() -> impl Strategy<Value = Setup> {
    let role = select(&[const { Setup::simulating() }, const { Setup::sniffing() }][..]);
    let place = prop_oneof![3 => Just(0), 1 => any::<u8>()];
    let busy = prop_oneof![Just(0), any::<u32>()];
    (role, any::<u16>(), place, busy).prop_map(|(setup, millivolts, place, busy)| {
        setup.with_supply_mv(millivolts).with_place(place).with_busy_ns(busy)
    })
}

fn frame(bytes: &[(u8, u8)], mut levels: Levels) -> Vec<Levels> {
    let mut changes = Vec::new();
    let mut set = |pins: [Pin; 2], high| {
        levels = levels.with(pins[0], high).with(pins[1], high);
        changes.push(levels);
    };
    set([Pin::Stb, Pin::Cs], true);
    // A start, for the two-wire chips.
    set([Pin::Clk, Pin::Dio], true);
    set([Pin::Dio, Pin::Dio], false);
    set([Pin::Stb, Pin::Cs], false);
    for (byte, writes, bit) in bytes.iter().flat_map(|&(a, b)| (0..8).map(move |bit| (a, b, bit))) {
        let clocks = [Pin::Clk, if writes >> bit & 1 == 1 { Pin::Wr } else { Pin::Rd }];
        set(clocks, false);
        set([Pin::Dio, Pin::Data], byte >> bit & 1 == 1);
        set(clocks, true);
    }
    changes
}

fn run<M: PinModel>(mut model: M, steps: &[Step], press: fn(&mut M, i64, Keys), widest: u8) {
    let (mut time, mut levels, mut findings) = (0_i64, Levels::IDLE, Findings::with_resolution(42));
    let (pins, addresses) = (every_pin(), model.ram(0).len());
    for step in steps {
        let mut changes = Vec::new();
        match *step {
            Step::Toggle(mask) => {
                changes.push((0..).zip(&pins).fold(levels, |now, (bit, &pin)| {
                    now.with(pin, now.is_high(pin) ^ (mask >> bit & 1 == 1))
                }))
            }
            Step::Frame(ref bytes) => changes = frame(bytes, levels),
            Step::Wait(ns) => time = time.wrapping_add(ns),
            Step::Jump(to) => time = to,
            Step::Scramble(seed) => model.scramble(time, seed, &mut findings),
            Step::Press(bytes) => press(&mut model, time, Keys::from_bytes(&bytes)),
        }
        for change in changes {
            (time, levels) = (time.wrapping_add(300), change);
            model.update(time, levels, &mut findings);
            model.sample(time, &mut findings);
            std::hint::black_box(model.drive(time));
        }
    }
    for chip in [0, 1, 2, 3, 255] {
        assert_eq!(model.ram(chip).len(), addresses);
        assert!(model.ram(chip).iter().flatten().all(|&cell| cell <= widest));
    }
    assert!(findings.reads_mismatched() <= findings.reads_checked());
    assert!(findings.margins().all(|(rule, _)| findings.get(rule).is_none()));
}

proptest! {
    #![proptest_config(Config {
        cases: 300,
        rng_seed: RngSeed::Fixed(1621),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn no_model_panics(steps in steps(), setup in setups(), chip: Index) {
        let led = tm1628::Model::new(chip.get(glasswork::tm1628::Spec::ALL), setup);
        run(led, &steps, tm1628::Model::set_keys, 0xFF);
        let with_keys = tm1637::Model::new(chip.get(glasswork::tm1637::Spec::ALL), setup);
        run(with_keys, &steps, tm1637::Model::set_keys, 0xFF);
        let silent = tm1640::Model::new(chip.get(glasswork::tm1640::Spec::ALL), setup);
        run(silent, &steps, |_, _, _| {}, 0xFF);
        let like_i2c = tm1650::Model::new(chip.get(glasswork::tm1650::Spec::ALL), setup);
        run(like_i2c, &steps, tm1650::Model::set_keys, 0xFF);
        let lcd = tm1722::Model::new(chip.get(glasswork::tm1722::Spec::ALL), setup);
        run(lcd, &steps, |_, _, _| {}, 0xFF);
        let holtek = ht1621::Model::new(chip.get(glasswork::ht1621::Spec::ALL), setup);
        run(holtek, &steps, |_, _, _| {}, 0x0F);
        for module in [Module::ACTIVE_LOW_192, Module::DECODED_256] {
            let graphic = ks0108::Model::new(chip.get(glasswork::ks0108::Spec::ALL), module, setup);
            run(graphic, &steps, |_, _, _| {}, 0xFF);
        }
    }
}

#[test]
fn endless_frames_overflow_no_counter() {
    for head in [0xC0, 0x42, 0b101, 0b011, 0b001] {
        let steps = [Step::Frame([&[(head, 0xFF); 2][..], &[(0, 0x0F); 600]].concat())];
        let setup = Setup::simulating();
        run(
            tm1628::Model::new(&glasswork::tm1628::Spec::AIP1628, setup),
            &steps,
            |_, _, _| {},
            0xFF,
        );
        run(
            ht1621::Model::new(&glasswork::ht1621::Spec::HT1621, setup),
            &steps,
            |_, _, _| {},
            0x0F,
        );
    }
}

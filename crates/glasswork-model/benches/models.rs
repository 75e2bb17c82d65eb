//! Pin changes a second through each family's model, with every check on and with none.
//!
//! The traffic is legal, full-screen refreshes of random data, and every update changes a pin.

#![allow(missing_docs)]

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use glasswork::ks0108::Module;
use glasswork_model::{
    Findings, Levels, Observer, Pin, PinModel, Setup, Severity, ht1621, ks0108, tm1628, tm1722,
};

/// Too many for a branch predictor to learn.
const CHANGES: usize = 200_000;

struct Wave {
    changes: Vec<(i64, Levels)>,
    now: i64,
    noise: u32,
}

impl Wave {
    fn of(refresh: impl Fn(&mut Self)) -> Self {
        let mut wave = Self { changes: vec![(0, Levels::IDLE)], now: 0, noise: 1 };
        while wave.changes.len() < CHANGES {
            refresh(&mut wave);
        }
        wave.now += 100_000;
        wave
    }

    fn random(&mut self) -> u8 {
        self.noise = self.noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.noise >> 24) as u8
    }

    fn change(&mut self, ns: i64, change: impl FnOnce(Levels) -> Levels) {
        let before = self.changes[self.changes.len() - 1].1;
        self.now += ns;
        self.changes.extend(Some((self.now, change(before))).filter(|&(_, new)| new != before));
    }

    fn set(&mut self, ns: i64, pin: Pin, high: bool) {
        self.change(ns, |levels| levels.with(pin, high));
    }

    /// `head` in wire order, then `random` random bytes.
    fn frame(&mut self, [select, clock, data]: [Pin; 3], head: &str, random: usize) {
        let mut bits: Vec<_> = head.chars().map(|bit| bit == '1').collect();
        bits.extend((0..8 * random).map(|_| self.random() >= 0x80));
        self.set(4000, select, false);
        for bit in bits {
            self.set(2000, clock, false);
            self.set(1000, data, bit);
            self.set(1000, clock, true);
        }
        self.set(2000, select, true);
    }

    fn cycle(&mut self, chip: u8, data: bool, byte: u8) {
        self.set(12_000, Pin::Rs, data);
        self.change(50, |levels| levels.with(Pin::Cs1, chip == 0).with(Pin::Cs2, chip == 1));
        self.change(50, |levels| levels.with_db(byte));
        self.set(200, Pin::E, true);
        self.set(500, Pin::E, false);
    }

    #[inline(never)]
    fn play(&self, start: &mut i64, model: &mut impl PinModel, out: &mut impl Observer) {
        let offset = std::mem::replace(start, *start + self.now);
        self.changes.iter().for_each(|&(time, levels)| model.update(offset + time, levels, out));
    }
}

fn family(criterion: &mut Criterion, name: &str, mut model: impl PinModel, wave: &Wave) {
    let (mut group, mut findings, mut start) =
        (criterion.benchmark_group(name), Findings::new(), 0);
    group.throughput(Throughput::Elements(wave.changes.len() as u64));
    group.bench_function("checked", |run| {
        run.iter(|| wave.play(&mut start, black_box(&mut model), black_box(&mut findings)));
    });
    group.bench_function("unchecked", |run| {
        run.iter(|| wave.play(&mut start, black_box(&mut model), &mut ()));
    });
    assert!(findings.worst() < Some(Severity::Error), "the traffic is legal");
}

fn models(criterion: &mut Criterion) {
    let setup = Setup::sniffing();
    let three_wire = |control: &'static str| {
        Wave::of(move |wave| {
            for (command, bytes) in [("00000010", 0), ("00000011", 14), (control, 0)] {
                wave.frame([Pin::Stb, Pin::Clk, Pin::Dio], command, bytes);
            }
        })
    };
    let model = tm1628::Model::new(&glasswork::tm1628::Spec::AIP1628, setup);
    family(criterion, "tm1628", model, &three_wire("11110001"));
    let model = tm1722::Model::new(&glasswork::tm1722::Spec::AIP1722, setup);
    family(criterion, "tm1722", model, &three_wire("11101001"));

    let wave = Wave::of(|wave| {
        for (head, bytes) in [("101000000", 16), ("100000000110", 0)] {
            wave.frame([Pin::Cs, Pin::Wr, Pin::Data], head, bytes);
        }
    });
    family(criterion, "ht1621", ht1621::Model::new(&glasswork::ht1621::Spec::HT1621, setup), &wave);

    let wave = Wave::of(|wave| {
        for (chip, page) in (0..16).map(|n| (n % 2, n / 2)) {
            wave.cycle(chip, false, 0xB8 + page);
            wave.cycle(chip, false, 0x40);
            for _ in 0..64 {
                let byte = wave.random();
                wave.cycle(chip, true, byte);
            }
        }
    });
    let spec = &glasswork::ks0108::Spec::AIP31108;
    family(criterion, "ks0108", ks0108::Model::new(spec, Module::ACTIVE_HIGH_128, setup), &wave);
}

criterion_group!(benches, models);
criterion_main!(benches);

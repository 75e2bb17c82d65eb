//! What the tests share.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use glasswork::Ram;
use glasswork::bus::SerialTiming;
use glasswork::ks0108::Module;
use glasswork_lab::bench::Bench;
use glasswork_lab::{Chip, ChipState, Hardware};
use glasswork_model::Pin;
use proptest::test_runner::{Config, RngSeed};

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1628), failure_persistence: None, ..Config::default() }
}

pub(crate) fn hardware(name: &str) -> Hardware {
    Chip::named(name).unwrap().into()
}

pub(crate) fn bench(name: &str) -> Bench {
    Bench::new(hardware(name))
}

pub(crate) fn graphic(module: Module) -> Hardware {
    hardware("aip31108").with_graphic(module)
}

/// A picture in which every nibble differs from its neighbours.
pub(crate) fn picture(seed: u8) -> Ram {
    Ram::from_bytes(std::array::from_fn(|n| (n as u8).wrapping_mul(37).wrapping_add(seed)))
}

/// Bytes with no pattern, the same for the same arguments.
pub(crate) fn noise(seed: u8, x: u8, page: u8) -> u8 {
    let mixed = u32::from_le_bytes([x, page, seed, 1]).wrapping_mul(0x9E37_79B1);
    ((mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B) >> 24) as u8
}

/// Asserts that the segment chip with this `number` holds `ram` at every address that its driver writes.
#[track_caller]
pub(crate) fn assert_holds(bench: &Bench, number: usize, ram: &Ram) {
    let chip = bench.hardware().chip();
    let wanted: Vec<_> = (0..chip.addresses() as u8)
        .map(|address| match chip {
            Chip::Ht1621(_) => Some(ram.nibble(address)),
            Chip::Tm1722(_) if address & 2 == 0 => None,
            _ => Some(ram.bytes()[usize::from(address)]),
        })
        .collect();
    let screen = bench.screen();
    let held = screen.chips()[number].ram().iter().zip(&wanted);
    let held: Vec<_> = held.map(|(held, wanted)| wanted.and(*held)).collect();
    assert_eq!(held, wanted, "{chip}");
}

/// Asserts that a graphic module is on and holds `byte_at(x, page)` everywhere.
#[track_caller]
pub(crate) fn assert_shows(bench: &Bench, byte_at: impl Fn(u8, u8) -> u8) {
    let mirrored = bench.hardware().graphic().unwrap().mirrored();
    for (chip, state) in (0..4).zip(bench.screen().chips()) {
        let flip = if mirrored >> chip & 1 == 1 { 63 } else { 0 };
        for (address, &held) in state.ram().iter().enumerate() {
            let (x, page) = (chip * 64 + ((address % 64) as u8 ^ flip), (address / 64) as u8);
            assert_eq!(held, Some(byte_at(x, page)), "x {x}, page {page}");
        }
        assert_eq!(state.display_on(), Some(true));
    }
}

pub(crate) fn first_chip(bench: &Bench) -> ChipState {
    bench.screen().chips()[0].clone()
}

/// The times of the edges of `pin` to `level` that `work` makes.
pub(crate) fn edges(bench: &Bench, pin: Pin, level: bool, work: impl FnOnce()) -> Vec<i64> {
    bench.record();
    work();
    let waveform = bench.waveform();
    let pairs = waveform.windows(2);
    let edges =
        pairs.filter(|pair| pair[0].1.is_high(pin) != level && pair[1].1.is_high(pin) == level);
    edges.map(|pair| pair[1].0).collect()
}

/// Polls a future up to `polls` times, then drops it.
pub(crate) fn poll_times<T>(polls: usize, future: impl Future<Output = T>) -> Option<T> {
    let mut future = pin!(future);
    (0..polls).find_map(|_| match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
}

pub(crate) fn block_on<T>(future: impl Future<Output = T>) -> T {
    poll_times(10_000_000, future).expect("the future hangs")
}

/// Runs `$body` for each chip on three wires, with a `$bench` and a `$display` on the bus `$bus`.
macro_rules! each_segment_chip {
    (|$bench:ident| $bus:expr, |$display:ident| $body:block) => {
        each_segment_chip!(tm1628 | $bench, $bus, $display, $body);
        each_segment_chip!(tm1722 | $bench, $bus, $display, $body);
        each_segment_chip!(ht1621 | $bench, $bus, $display, $body);
    };
    ($family:ident | $bench:ident, $bus:expr, $display:ident, $body:block) => {
        for &spec in glasswork::$family::Spec::ALL {
            let $bench = crate::support::bench(spec.name);
            let mut $display = glasswork::$family::Driver::new($bus, spec);
            $body
        }
    };
}

/// The same for each chip on two wires.
macro_rules! each_two_wire_chip {
    (|$bench:ident| $bus:expr, |$display:ident| $body:block) => {
        crate::support::each_segment_chip!(tm1637 | $bench, $bus, $display, $body);
        crate::support::each_segment_chip!(tm1640 | $bench, $bus, $display, $body);
        crate::support::each_segment_chip!(tm1650 | $bench, $bus, $display, $body);
    };
}

pub(crate) use {each_segment_chip, each_two_wire_chip};

/// The select, clock and data lines of a segment chip.
pub(crate) fn serial_pins(bench: &Bench) -> [Pin; 3] {
    match bench.hardware().chip() {
        Chip::Ht1621(_) => [Pin::Cs, Pin::Wr, Pin::Data],
        _ => [Pin::Stb, Pin::Clk, Pin::Dio],
    }
}

/// The fastest SPI clock that the chip allows at any supply.
pub(crate) fn spi_hz(bench: &Bench) -> u32 {
    let ht1621 = serial_pins(bench)[0] == Pin::Cs;
    if ht1621 { SerialTiming::HT1621 } else { SerialTiming::TM1628 }.clock_hz()
}

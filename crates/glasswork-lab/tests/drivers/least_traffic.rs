//! A flush against an exhaustive search of what the protocol allows.

use std::collections::{HashSet, VecDeque};

use glasswork::bus::{Serial, SerialBus, Spi};
use glasswork::ks0108::{self, Buffered, Module, Page};
use glasswork::{Ram, ht1621, tm1628, tm1722};
use glasswork_lab::bench::Bench;
use glasswork_model::Pin;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{
    assert_holds, assert_shows, bench, each_two_wire_chip, edges, graphic, seeded, spi_hz,
};

/// The fewest clocks that cover the `changed` addresses, trying every start and length for every
/// frame. `frame(start, len)` is a frame's cost, if it is allowed.
fn cheapest(changed: &[bool], frame: impl Fn(usize, usize) -> Option<usize>) -> usize {
    let end = changed.len();
    let mut from = vec![0; end + 1];
    for address in (0..end).rev() {
        let spans =
            (0..=address).flat_map(|start| (address + 1..=end).map(move |end| (start, end)));
        let costs = spans.filter_map(|(start, end)| Some(frame(start, end - start)? + from[end]));
        from[address] = if changed[address] { costs.min().unwrap() } else { from[address + 1] };
    }
    from[0]
}

/// Changes to a picture, from none to all: a mask for each nibble.
fn changes() -> impl Strategy<Value = Vec<u8>> {
    (0..=8_u32).prop_flat_map(|density| {
        vec((0..8_u32, 1..16_u8).prop_map(move |(roll, mask)| mask * u8::from(roll < density)), 32)
    })
}

fn apply(ram: &mut Ram, masks: &[u8]) {
    (0..32)
        .zip(masks)
        .for_each(|(address, mask)| ram.set_nibble(address, ram.nibble(address) ^ mask));
}

fn changed_bytes(masks: &[u8]) -> Vec<bool> {
    masks.chunks(2).map(|pair| pair != [0, 0]).collect()
}

fn check_ht1621<B: SerialBus<Error: std::fmt::Debug>>(
    bench: &Bench,
    bus: B,
    updates: &[Vec<u8>],
    frame: fn(usize, usize) -> Option<usize>,
) {
    let mut display = ht1621::Driver::new(bus, ht1621::Aip1621a);
    display.init().unwrap();
    for masks in updates {
        apply(display.ram_mut(), masks);
        let clocks = edges(bench, Pin::Wr, true, || display.flush().unwrap()).len();
        let changed: Vec<_> = masks.iter().map(|&mask| mask != 0).collect();
        assert_eq!(clocks, cheapest(&changed, frame), "{masks:?}");
        assert_holds(bench, 0, display.ram());
    }
}

/// The fewest cycles that write the `changed` columns of one page, by breadth-first search over the
/// chip's column register and the columns still to write.
fn fewest_cycles(changed: &[u8], column: u8) -> usize {
    let mask = changed.iter().fold(0_u64, |mask, column| mask | 1 << column);
    let (mut queue, mut seen) = (VecDeque::from([(0, column, mask)]), HashSet::new());
    while let Some((cycles, column, left)) = queue.pop_front() {
        if left == 0 {
            return cycles;
        }
        let write = ((column + 1) % 64, left & !(1 << column));
        for next in (0..64).map(|column| (column, left)).chain([write]) {
            if seen.insert(next) {
                queue.push_back((cycles + 1, next.0, next.1));
            }
        }
    }
    unreachable!()
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn tm1628_family(spec in prop::sample::select(tm1628::Spec::ALL), updates in vec(changes(), 6)) {
        let bench = bench(spec.name);
        let mut display = tm1628::Driver::new(bench.serial_bus(0), spec);
        display.init().unwrap();
        for masks in &updates {
            apply(display.ram_mut(), masks);
            let clocks = edges(&bench, Pin::Clk, true, || display.flush().unwrap()).len();
            let changed = &changed_bytes(masks)[..spec.ram_len.into()];
            prop_assert_eq!(clocks, cheapest(changed, |_, len| Some(8 + 8 * len)));
            assert_holds(&bench, 0, display.ram());
        }
    }

    #[test]
    fn tm1722_family(updates in vec(changes(), 6)) {
        let bench = bench("aip1722");
        let mut display = tm1722::Driver::new(bench.serial_bus(0), tm1722::Aip1722);
        display.init().unwrap();
        for masks in &updates {
            apply(display.ram_mut(), masks);
            let clocks = edges(&bench, Pin::Clk, true, || display.flush().unwrap()).len();
            let wired = changed_bytes(masks).into_iter().enumerate().map(|(at, changed)| changed && at & 2 != 0);
            let least = cheapest(&wired.collect::<Vec<_>>(), |_, len| (len <= 14).then_some(8 + 8 * len));
            prop_assert_eq!(clocks, least);
            assert_holds(&bench, 0, display.ram());
        }
    }

    #[test]
    fn two_wire_families(updates in vec(changes(), 3)) {
        each_two_wire_chip!(|bench| bench.two_wire_bus(), |display| {
            let (per_byte, longest) = match display.spec().name {
                "tm1640" | "aip1640" => (8, 16),
                "tm1650" | "fd650" | "aip650" => (9, 1),
                _ => (9, 6),
            };
            display.init().unwrap();
            for masks in &updates {
                apply(display.ram_mut(), masks);
                let clocks = edges(&bench, Pin::Clk, true, || display.flush().unwrap()).len();
                let changed = &changed_bytes(masks)[..display.spec().ram_len.into()];
                // The command, the data, and one clock for the stop.
                let frame = |_, len| (len <= longest).then_some(per_byte * (1 + len) + 1);
                prop_assert_eq!(clocks, cheapest(changed, frame));
                assert_holds(&bench, 0, display.ram());
            }
        });
    }

    #[test]
    fn ht1621_on_pins(updates in vec(changes(), 6)) {
        let bench = bench("aip1621a");
        check_ht1621(&bench, bench.serial_bus(0), &updates, |_, len| Some(9 + 4 * len));
    }

    #[test]
    fn ht1621_on_spi(mut updates in vec(changes(), 12)) {
        // Both ends at once is the hard case: 32 nibbles do not fit whole bytes.
        for masks in updates.iter_mut().step_by(2) {
            (masks[0], masks[31]) = (1, 1);
        }
        let bench = bench("aip1621a");
        let bus = Serial::new(bench.pin(Pin::Cs), Spi::msb_first(bench.spi(spi_hz(&bench)), bench.delay()));
        // An even number of nibbles is padded to the next odd one.
        check_ht1621(&bench, bus, &updates, |_, len| (len % 2 == 1).then_some(12 + 4 * len));
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn one_page_of_a_ks0108(updates in vec((58..70_u8, vec(56..72_u8, 0..7)), 8)) {
        let module = Module::new(1, &[1], Some(0)).unwrap();
        let bench = Bench::new(graphic(module));
        let mut display = ks0108::Driver::new(bench.parallel_bus(), module, Buffered::<1>::new());
        display.set_polling(false);
        display.init().unwrap();
        for (value, (last, columns)) in (1..).step_by(2).zip(updates) {
            // A lone byte leaves the column register in a known place.
            display.set_byte(last % 64, Page::MIN, value);
            display.flush().unwrap();
            let columns: Vec<_> = columns.iter().map(|column| column % 64).collect();
            columns.iter().for_each(|&column| display.set_byte(column, Page::MIN, value + 1));
            let cycles = edges(&bench, Pin::E, false, || display.flush().unwrap()).len();
            prop_assert_eq!(cycles, fewest_cycles(&columns, (last + 1) % 64));
            assert_shows(&bench, |x, page| display.byte(x, Page::saturating(page)));
        }
    }
}

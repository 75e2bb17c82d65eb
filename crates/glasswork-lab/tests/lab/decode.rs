use std::time::Duration;

use glasswork::ks0108::{self, Buffered, Module, Page};
use glasswork_lab::bench::Bench;
use glasswork_lab::decode::{CsvWriter, Decoder, Item, Options};
use glasswork_lab::panel::Panel;
use glasswork_lab::{Hardware, Screen};
use glasswork_model::{Levels, Pin};

const NUMERALS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
const MS: i64 = 1_000_000;

/// A host that writes to an LED&KEY board.
struct Host {
    changes: Vec<(i64, Levels)>,
    now: i64,
}

impl Host {
    fn new() -> Self {
        Self { changes: vec![(0, Levels::IDLE)], now: 1000 }
    }

    fn set(&mut self, pin: Pin, high: bool) {
        self.changes.push((self.now, self.changes.last().unwrap().1.with(pin, high)));
        self.now += 2000;
    }

    fn frame(&mut self, bytes: &[u8]) {
        self.set(Pin::Stb, false);
        for bit in bytes.iter().flat_map(|byte| (0..8).map(move |n| byte >> n & 1 == 1)) {
            self.set(Pin::Clk, false);
            self.set(Pin::Dio, bit);
            self.set(Pin::Clk, true);
        }
        self.set(Pin::Stb, true);
    }

    fn digit(&mut self, value: u32, position: u8) {
        self.frame(&[0xC0 + 2 * position, NUMERALS[numeral(value, position)]]);
    }

    fn burst(&mut self, value: u32) {
        let data = (0..8).flat_map(|position| [NUMERALS[numeral(value, position)], 0]);
        self.frame(&[0xC0].into_iter().chain(data).collect::<Vec<_>>());
    }

    fn items(&self, options: &Options) -> Vec<Item> {
        decode(panel().hardware(), &self.changes, self.now, options)
    }

    fn texts(&self, options: &Options) -> Vec<String> {
        let panel = panel();
        screens(self.items(options))
            .iter()
            .map(|screen| panel.read(screen).text().to_owned())
            .collect()
    }
}

fn numeral(value: u32, position: u8) -> usize {
    (value / 10_u32.pow(7 - u32::from(position)) % 10) as usize
}

fn panel() -> Panel {
    Panel::load("led-and-key").unwrap()
}

/// Feeds the changes in batches of an awkward size.
fn decode(hardware: Hardware, changes: &[(i64, Levels)], end: i64, options: &Options) -> Vec<Item> {
    let (mut decoder, mut items) = (Decoder::new(hardware, options), Vec::new());
    for batch in changes.chunks(997) {
        decoder.feed(batch);
        decoder.reach(batch.last().unwrap().0);
        items.extend(decoder.items());
    }
    decoder.finish(end);
    items.extend(decoder.items());
    assert!(items.is_sorted_by_key(Item::time), "items are out of order");
    items
}

fn screens(items: Vec<Item>) -> Vec<Screen> {
    items
        .into_iter()
        .filter_map(|item| if let Item::Screen(screen) = item { Some(screen) } else { None })
        .collect()
}

/// Counts through several carries with `update(host, before, value)`, and expects every value and no other.
fn stopwatch(update: impl Fn(&mut Host, u32, u32)) {
    for count in [12, 130] {
        let (mut host, values) = (Host::new(), 10_999_995..10_999_995 + count);
        values.clone().for_each(|value| {
            update(&mut host, if value == values.start { 88_888_888 } else { value - 1 }, value)
        });
        let options = Options::default().with_commands(true);
        assert_eq!(host.texts(&options), values.map(|value| value.to_string()).collect::<Vec<_>>());
        assert_eq!(host.texts(&options.with_settle(Duration::from_millis(20))).len(), 1);
    }
}

#[test]
fn a_stopwatch_in_bursts() {
    stopwatch(|host, _, value| {
        host.burst(value);
        host.now += 9 * MS;
    });
}

#[test]
fn a_stopwatch_a_byte_a_frame() {
    stopwatch(|host, _, value| {
        (0..8).for_each(|position| host.digit(value, position));
        host.now += 9 * MS;
    });
}

#[test]
fn a_stopwatch_at_uneven_intervals() {
    stopwatch(|host, _, value| {
        (0..8).for_each(|position| host.digit(value, position));
        host.now += [2, 17, 3, 8, 2, 5, 16][value as usize % 7] * MS;
    });
}

#[test]
fn a_stopwatch_that_writes_only_what_changed() {
    for pause in [0, MS] {
        stopwatch(|host, before, value| {
            for position in
                (0..8).filter(|&position| numeral(before, position) != numeral(value, position))
            {
                host.digit(value, position);
                host.now += pause;
            }
            host.now += 5 * MS;
        });
    }
}

#[test]
fn a_stopwatch_that_clears_before_it_draws() {
    stopwatch(|host, _, value| {
        host.frame(&[&[0xC0][..], &[0; 16]].concat());
        (0..8).for_each(|position| host.digit(value, position));
        host.now += 12 * MS;
    });
}

#[test]
fn a_stopwatch_on_a_bus_that_never_idles() {
    for (downwards, polls) in [(false, false), (true, false), (false, true)] {
        stopwatch(|host, _, value| {
            for _ in 0..3 {
                for n in 0..8 {
                    host.frame(&[0x44]);
                    host.digit(value, if downwards { 7 - n } else { n });
                }
                if polls {
                    host.frame(&[0x42, 0, 0, 0, 0]);
                }
            }
        });
    }
}

#[test]
fn a_graphic_animation_has_no_torn_frames() {
    let bench = Bench::new(&Panel::load("128x64").unwrap());
    let mut display =
        ks0108::Driver::new(bench.parallel_bus(), Module::ACTIVE_HIGH_128, Buffered::<2>::new());
    display.set_polling(false);
    bench.record();
    for frame in 1..=40 {
        (0..8).for_each(|page| display.set_bytes(0, Page::saturating(page), [frame; 128]));
        display.flush().unwrap();
        bench.wait(Duration::from_millis(3));
    }
    let found =
        screens(decode(bench.hardware(), &bench.waveform(), bench.now(), &Options::default()));
    let uniform = |screen: &Screen| {
        let first = screen.chips()[0].ram()[0];
        assert!(
            screen.chips().iter().flat_map(|chip| chip.ram()).all(|&cell| cell == first),
            "torn at {first:?}"
        );
        first
    };
    assert_eq!(found.iter().filter_map(uniform).collect::<Vec<_>>(), (1..=40).collect::<Vec<_>>());
}

#[test]
fn a_slow_drawing_is_one_screen() {
    let mut host = Host::new();
    for position in 0..8 {
        host.digit(12_345_678, position);
        host.now += 15 * MS;
    }
    assert_eq!(host.texts(&Options::default()), ["12345678"]);
    assert_eq!(
        host.texts(&Options::default().with_settle(Duration::from_millis(10)))[1],
        "12??????"
    );
}

#[test]
fn equal_refreshes_joined_in_mid_frame_are_two_screens() {
    let mut host = Host::new();
    host.burst(88_888_888);
    host.changes.drain(..50);
    (0..100).for_each(|_| host.burst(11_111_111));
    host.burst(22_222_222);
    assert_eq!(host.texts(&Options::default()), ["11111111", "22222222"]);
}

#[test]
fn the_tail_of_a_refresh_is_no_screen() {
    for skipped in [3, 8] {
        let mut host = Host::new();
        for (n, value) in [11_111_111; 100].into_iter().chain([22_222_222]).enumerate() {
            (if n == 0 { skipped } else { 0 }..8).for_each(|position| host.digit(value, position));
            host.frame(&[0x8F]);
            host.now += 50 * MS;
        }
        assert_eq!(host.texts(&Options::default().with_commands(true)), ["11111111", "22222222"]);
    }
}

#[test]
fn a_first_screen_that_is_not_repeated_stands() {
    let mut host = Host::new();
    for positions in [0..4, 4..8] {
        positions.for_each(|position| host.digit(12_345_678, position));
        host.now += 50 * MS;
    }
    assert_eq!(host.texts(&Options::default()), ["1234????", "12345678"]);
}

#[test]
fn the_table_has_a_row_for_each_change_of_reading_or_keys() {
    let mut host = Host::new();
    for (value, frame) in
        [(1, &[0x42, 0, 1, 0, 0][..]), (1, &[0xC1, 0xFC]), (2, &[0x42, 0, 0, 0, 0])]
    {
        host.burst(value);
        host.frame(frame);
        host.now = (host.now / (50 * MS) + 1) * 50 * MS;
    }
    let mut table = CsvWriter::new(Vec::new(), panel().hardware(), Some(&panel())).unwrap();
    host.items(&Options::default()).iter().for_each(|item| table.item(item).unwrap());
    let table = String::from_utf8(table.into_inner()).unwrap();
    let rows: Vec<&str> = table.lines().map(|row| row.split_once(',').unwrap().1).collect();
    assert_eq!(
        rows,
        [
            "text,value,icons,leds,keys",
            "00000001,1,,0,",
            "00000001,1,,0,S2",
            "00000002,2,,0,S2",
            "00000002,2,,0,"
        ]
    );
}

#[test]
fn the_log_speaks_the_datasheets_words() {
    let mut host = Host::new();
    for frame in [&[0x40][..], &[0xCE, 0x3F, 0x06, 0x5B], &[0x8B], &[0x42, 0x10, 0, 0, 0], &[0x48]]
    {
        host.frame(frame);
    }
    let log = host.items(&Options::default().with_screens(false).with_commands(true));
    let log: Vec<String> =
        log.iter()
            .map(|item| {
                if let Item::Command(line) = item {
                    line.to_string()[15..].into()
                } else {
                    panic!()
                }
            })
            .collect();
    let expected = [
        "40  data set: write display RAM, auto-increment",
        "CE  address set 0EH",
        "    write 0EH: 3F 06",
        "    data not stored: 5B",
        "8B  display control: on, pulse width 10/16",
        "42  data set: read keys",
        "    keys: K3/KS2 (byte 0, bit 4)",
        "48  factory test mode",
    ];
    assert_eq!(log, expected);
}

/// Only the first and the last digit change, so the state holds still in between.
fn slow_sweeps(sweep: impl Fn(&mut Host, u32), rest: i64) -> Host {
    let mut host = Host::new();
    for value in [10_000_001, 20_000_002, 30_000_003] {
        sweep(&mut host, value);
        host.now += rest;
    }
    host
}

#[test]
fn a_slow_sweep_is_one_screen() {
    let by_digit = |host: &mut Host, value| {
        for position in 0..8 {
            host.digit(value, position);
            host.now += 15 * MS;
        }
    };
    let with_slow_clock = |host: &mut Host, value| {
        let (first, start) = (host.changes.len(), host.now);
        (0..8).for_each(|position| host.digit(value, position));
        let slowed = |time: i64| start + (time - start) * 1000;
        host.changes[first..].iter_mut().for_each(|change| change.0 = slowed(change.0));
        host.now = slowed(host.now);
    };
    let expected = ["10000001", "20000002", "30000003"];
    for host in [slow_sweeps(by_digit, 50 * MS), slow_sweeps(with_slow_clock, 50 * MS)] {
        assert_eq!(host.texts(&Options::default()), expected);
        assert!(host.texts(&Options::default().with_settle(Duration::from_millis(20))).len() > 3);
    }
    assert_eq!(slow_sweeps(with_slow_clock, 0).texts(&Options::default()), expected);
}

#[test]
fn digits_written_between_other_traffic_are_screens_of_their_own() {
    let chatter: [&[&[u8]]; 3] =
        [&[&[0x42, 0, 0, 0, 0], &[0x40]], &[&[0x40], &[0x40]], &[&[0x40][..], &[0x44]].repeat(5)];
    for frames in chatter {
        let mut host = Host::new();
        host.burst(0);
        host.now += 50 * MS;
        for position in 0..3 {
            host.digit(11_111_111, position);
            for frame in frames {
                host.now += 12 * MS;
                host.frame(frame);
            }
        }
        assert_eq!(
            host.texts(&Options::default()),
            ["00000000", "10000000", "11000000", "11100000"]
        );
    }
}

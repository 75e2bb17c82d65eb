use glasswork_capture::{Change, ErrorKind, VcdBuilder, VcdWriter};

use crate::files::Wave;
use crate::{Seen, assert_refused, open, pipe, read, resaved};

pub(crate) const TWO_WIRES: &str =
    "$timescale 1 ns $end\n$var wire 1 ! A $end\n$var wire 1 # B $end\n$enddefinitions $end\n";

fn changes(body: &str) -> Vec<(i64, u64)> {
    read(format!("{TWO_WIRES}{body}")).changes
}

#[test]
fn a_file_of_many_chunks_reads_whole() {
    let wave = Wave::random(1, 64, 60_000, 100_000);
    read(wave.vcd()).assert_is(&wave);
    read(wave.vcd().replace('\n', " ")).assert_is(&wave);
}

#[test]
fn an_editor_changes_nothing() {
    let wave = Wave::random(2, 3, 50, 9);
    resaved(&wave.vcd()).iter().for_each(|file| read(file).assert_is(&wave));
}

#[test]
fn scopes_vectors_and_aliases_become_channels() {
    let capture = open(
        "$timescale\n 10us\n$end $scope module top $end $var wire 2 $ PORTB [3:2] $end $var event 1 e tick $end
        $scope module lcd $end $var wire 2 $ up[0:1] $end $var reg 1 long D [7] $end $upscope $end
        $var wire 1 7 Channel 0 $end $upscope $end $enddefinitions $end
        #0 b1 $ 0long 17 #1 b10 $ 1e #2 bz $ 1long #3 0$ 07",
    );
    let scopes =
        Vec::from_iter(capture.channels().iter().map(|channel| channel.scope().to_owned()));
    assert_eq!(scopes, ["top", "top", "top.lcd", "top.lcd", "top.lcd", "top"]);
    let seen = Seen::of(capture).unwrap();
    assert_eq!(seen.names, ["PORTB[2]", "PORTB[3]", "up[1]", "up[0]", "D[7]", "Channel 0"]);
    assert_eq!(
        seen.changes,
        [(0, 0b100101), (10_000, 0b101010), (20_000, 0b111111), (30_000, 0b010000)]
    );
}

#[test]
fn x_and_z_read_high_but_leaving_the_initial_x_is_no_edge() {
    assert_eq!(
        changes("#0 x! z# #5 0! 0# #6 x! #7 z# #9"),
        [(0, 0b10), (5, 0b00), (6, 0b01), (7, 0b11)]
    );
}

#[test]
fn the_last_value_at_a_time_counts() {
    assert_eq!(changes("0! 0# #0 1# #5 1! 0! #6 1! #6 0# #7 0#"), [(0, 0b10), (6, 0b01)]);
    assert_eq!(changes("$dumpvars 0! 0# $end #8 1!"), [(0, 0b00), (8, 0b01)]);
    assert_eq!(changes("#12345678901234567 0! 1#"), [(12_345_678_901_234_567, 0b10)]);
}

#[test]
fn a_seam_may_fall_anywhere() {
    const CHUNK: usize = 128 << 10;
    let steps = "#4\n1!\n#4\n1#\n$comment\n#1\n0!\nwords\n$end\n#5\nb0\n#\n#5\n#6\n0!\n#6\n1!\n#7\n0!\n#9\n";
    for before_seam in 0..steps.len() + 12 {
        let found = changes(&format!("#0 0! 0#{}\n{steps}", " ".repeat(CHUNK - before_seam)));
        assert_eq!(found, [(0, 0), (4, 3), (5, 1), (7, 0)], "{before_seam}");
    }
}

#[test]
fn reals_pass_a_threshold() {
    let file = "$timescale 1ps $end $var real 64 ! V $end $enddefinitions $end
        #0 r0.1 ! #1400 r1.7 ! #2600 r3.3 ! r3.2 ! r3.3 ! #3000 r1.6 ! #4000 r0 ! #5000 r3.2 ! #6000 r3.3 ! #7000 r0 ! r0.1 ! r0 !";
    assert!(open(file).channels()[0].is_analog());
    assert_eq!(read(file).changes, [(0, 0), (3, 1), (4, 0), (5, 1), (7, 0)]);
}

#[test]
fn resolution_is_stated_exact_or_inferred() {
    let wave = Wave { rate: 24_000_000, ..Wave::random(3, 2, 99, 50) };
    let resolution = |header: &str| read(format!("{header}\n{}", wave.vcd())).resolution;
    assert_eq!(resolution(""), 42);
    assert_eq!(resolution("$comment Acquisition with 2/8 channels at 500 kHz $end"), 2000);
    assert_eq!(resolution("$version Icarus Verilog $end"), 0);
}

#[test]
fn a_cut_anywhere_reads_up_to_it() {
    let wave = Wave::random(4, 1, 12, 900);
    let (text, all) = (wave.vcd(), Vec::from_iter(wave.changes()));
    for cut in text.find("!\n#").unwrap() + 1..text.len() {
        let seen = read(&text[..cut]);
        assert_eq!(seen.changes, all[..text[..cut].matches('!').count() - 1], "cut at {cut}");
        let inside_a_word = !text[..cut].ends_with('\n') && !text[cut..].starts_with('\n');
        // The first time that is cut could be a whole one after #0.
        assert!(
            seen.changes.len() == 1 || seen.warnings.len() == usize::from(inside_a_word),
            "cut at {cut}"
        );
    }
    assert!(read(format!("{TWO_WIRES}#0 0! 0#\n#4 b1\n")).warnings[0].contains("cut short"));
}

#[test]
fn flaws_are_refused_with_their_line() {
    let refused = |body: &str, words: &[&str]| {
        assert_refused(format!("{TWO_WIRES}{body}"), ErrorKind::Damaged, words)
    };
    refused("#5 0!\n#4 1!\n", &["line 6", "backwards"]);
    refused("#5 0!\n\n1?\n", &["line 7", "\"?\""]);
    refused("#5 0!\nb12 !\n", &["line 6", "b12"]);
    refused("#5 0!\n#-6\n", &["line 6", "-6"]);
    refused(&format!("#5 0!\n{TWO_WIRES}"), &["line 6", "joined"]);
    assert_refused(&TWO_WIRES[..50], ErrorKind::Damaged, &["$enddefinitions"]);
    assert_refused(TWO_WIRES, ErrorKind::Unsupported, &["no samples"]);
    assert_refused(
        TWO_WIRES.replace("1 ns", "1 year"),
        ErrorKind::Damaged,
        &["line 1", "$timescale"],
    );
    assert_refused(
        format!("{TWO_WIRES}#0 0!\n#9000000000000000000\n"),
        ErrorKind::Limit,
        &["line 6"],
    );
}

#[test]
fn limits_hold() {
    assert_refused("$var wire 4000000000 ! A $end\n", ErrorKind::Limit, &["channels"]);
    assert_refused(
        "$scope module a $end $var wire 1 ! A $end\n".repeat(9000),
        ErrorKind::Limit,
        &["names"],
    );
    assert_refused(
        format!("$comment {}", format!("{}\n", "a".repeat(9999)).repeat(1800)),
        ErrorKind::Limit,
        &["bytes"],
    );
    assert_refused(
        format!("{TWO_WIRES}#0 0!\nb{}", "1".repeat(3 << 20)),
        ErrorKind::Limit,
        &["line 6"],
    );
}

#[test]
fn what_is_written_reads_back() {
    let wave = Wave::random(5, 64, 9000, 50);
    let names = Vec::from_iter((0..64).map(|n| format!("D{n}")));
    let mut vcd =
        VcdWriter::new(Vec::new(), &Vec::from_iter(names.iter().map(String::as_str))).unwrap();
    wave.changes().for_each(|(time, levels)| vcd.change(Change { time, levels }).unwrap());
    let seen = read(vcd.finish(wave.time(wave.length())).unwrap());
    seen.assert_is(&wave);
    assert_eq!(seen.resolution, 0);
}

#[test]
fn the_writer_shifts_negative_times_and_keeps_names_harmless() {
    let mut vcd = VcdWriter::new(Vec::new(), &["a $end\nb", "$var", ""]).unwrap();
    vcd.change(Change { time: -70, levels: 0b1001 }).unwrap();
    vcd.change(Change { time: 30, levels: 0b0110 }).unwrap();
    assert!(vcd.change(Change { time: 29, levels: 0 }).is_err() && vcd.wire(40, 3, true).is_err());
    let seen = read(vcd.finish(0).unwrap());
    assert_eq!(seen.names, ["a__end_b", "_$var", "_"]);
    assert_eq!((&seen.changes[..], seen.end), (&[(0, 1), (100, 6)][..], 100));
}

#[test]
fn thousands_of_signals_are_written_counted_and_selected() {
    const WIRES: usize = 9000;
    let mut vcd = VcdBuilder::new()
        .wires((0..WIRES).map(|n| format!("w{n}")))
        .reals(["V"])
        .build(Vec::new())
        .unwrap();
    for step in 0..5 {
        (0..WIRES).for_each(|n| vcd.wire(10 + step as i64, n, step.min(n % 5) % 2 == 1).unwrap());
        vcd.real(10 + step as i64, 0, [0.0, 3.3][step / 3]).unwrap();
    }
    let file = vcd.finish(99).unwrap();
    let summary = pipe(&file, 4096).unwrap().summarize(|_| ()).unwrap();
    assert_eq!((summary.start(), summary.end()), (10, 99));
    assert_eq!(summary.edges(), Vec::from_iter((0..WIRES as u64).map(|n| n % 5).chain([1])));

    let mut capture = open(&file);
    capture.select(&[WIRES - 3, WIRES]).unwrap();
    assert_eq!(Seen::of(capture).unwrap().changes, [(10, 0), (11, 1), (12, 0), (13, 2)]);
}

use glasswork_capture::{Capture, Options};

use crate::files::{Wave, member, saleae_run, words, zip};
use crate::vcd::TWO_WIRES;
use crate::{Seen, open, pipe, read};

/// The gaps of a text, which must not depend on where its chunks end.
#[track_caller]
fn gaps(text: &str) -> Vec<(i64, u64)> {
    let whole = read(text);
    for at_a_time in [1, 2, 3, 5, 8, 13, 21, 34, 55] {
        assert_eq!(
            pipe(text, at_a_time).and_then(Seen::of).unwrap().gaps,
            whole.gaps,
            "{at_a_time}"
        );
    }
    whole.gaps
}

/// Enough rows of changes, before time 0, that a pipe reads those after them one at a time.
fn table(rows: &str) -> String {
    let start = String::from_iter((1..40).rev().map(|n| format!("-{},{},1\n", n * n, n % 2)));
    format!("Time [ns],A,B\n{start}{rows}")
}

#[test]
fn cells_without_data_are_gaps_and_keep_their_levels() {
    for cell in ["X", "x", "", "NaN", "-nan", "\"X\""] {
        let text = table(&"0,0,1\n10,?,?\n20,?,?\n30,1,?\n40,1,0\n50,?,0\n".replace('?', cell));
        assert_eq!(gaps(&text), [(10, 3), (30, 2), (40, 0), (50, 1)], "{cell}");
        assert!(read(&text).changes.ends_with(&[(0, 2), (30, 3), (40, 1)]));
    }
    assert_eq!(gaps("Time [ns],A,B\n5,X,1\n9,0,1\n"), [(5, 1), (9, 0)]);
    assert_eq!(gaps("Time[ns], Data[Hex]\n0, 0x1\n4, X\n6, 0x2\n"), [(4, 0xffff), (6, 0)]);
    assert_eq!(gaps("Time (ns),V\n0,0.1\n1,3.3\n2,NaN\n3,1.7\n4,3.3\n5,0.1\n"), [(2, 1), (4, 0)]);
}

#[test]
fn only_the_selected_channels_have_gaps() {
    let mut capture = open(table("0,X,1\n5,1,X\n9,1,1\n"));
    capture.select(&[1, 1]).unwrap();
    assert_eq!(Seen::of(capture).unwrap().gaps, [(5, 3), (9, 0)]);
}

#[test]
fn a_table_that_lists_only_what_changes_has_no_gaps() {
    let row =
        |n| if n % 3 == 0 { format!("{n},,{}\n", n % 2) } else { format!("{n},{},\n", n % 2) };
    let rows = String::from_iter((1..40).map(row));
    assert_eq!(gaps(&format!("Time [ns],A,B\n0,0,0\n{rows}50,X,\n60,1,\n")), [(50, 1), (60, 0)]);
    // Neither one long stretch of empty cells nor a few stray ones are a habit.
    for (empty, count) in [((|n| n < 90) as fn(u32) -> bool, 2), (|n| n % 10 == 5, 20)] {
        let row = |n| format!("{n},{},{}\n", n % 2, if empty(n) { "" } else { "1" });
        let rows = String::from_iter((0..100).map(row));
        assert_eq!(read(format!("Time [ns],A,B\n{rows}")).gaps.len(), count);
    }
}

#[test]
fn a_row_that_reads_as_a_comment_is_a_gap() {
    for row in ["#WERT!,1,0", "# 15,1,0", "//15,1,0"] {
        assert_eq!(gaps(&table(&format!("10,0,1\n{row}\n20,0,0\n"))), [(11, 3), (20, 0)]);
        assert!(read(table(&format!("10,0,1\n{row}\n"))).warnings[0].contains("last row"));
    }
    assert_eq!(gaps(&table("10,0,1\n# on, then off, twice\n,,\n20,0,0\n")), []);
    assert_eq!(gaps("A,B\n0,1\n#NV,1\n1,1\n"), [(1000, 3), (2000, 0)]);
}

fn samples(numbers: impl Iterator<Item = u32>, time: impl Fn(u32) -> String) -> String {
    String::from_iter(numbers.map(|n| format!("{},{}\n", time(n), n / 7 % 2)))
}

#[test]
fn samples_left_out_of_a_table_of_samples_are_a_gap() {
    let numbers = || (0..300).filter(|n| *n != 100 && !(200..250).contains(n));
    let expected = [(100_000, 1), (101_000, 0), (200_000, 1), (250_000, 0)];
    let timed = samples(numbers(), |n| format!("{:e}", f64::from(n) / 1e6));
    assert_eq!(gaps(&format!("Time,A\n{timed}")), expected);
    let rigol = "X,CH1,Start,Increment,\nSequence,Volt,0,1e-6\n";
    assert_eq!(gaps(&format!("{rigol}{}", samples(numbers(), |n| n.to_string()))), expected);
    assert_eq!(gaps(&format!("{rigol}22,0.1\n23,3.3\n25,0.1\n")), [(24_000, 1), (25_000, 0)]);

    let scope = Wave::random(1, 2, 99, 9).scope_csv().replace("X,", "Time [us],");
    let lines = scope.lines().filter(|line| !line.starts_with("Seq") && !line.starts_with("77,"));
    let text = Vec::from_iter(lines).join("\n").replace("Start,Increment,", "");
    assert_eq!(read(text).gaps, [(77_000, 3), (78_000, 0)]);
}

#[test]
fn a_pause_among_changes_and_a_rounded_time_are_no_gap() {
    let clock = String::from_iter((0..200).chain(900..999).map(|n| format!("{n},{}\n", n % 2)));
    assert_eq!(gaps(&format!("Time [us],A\n{clock}")), []);
    assert_eq!(gaps("Time [us],A\n0,1\n1,1\n2,1\n3,0\n9,1\n"), []);
    let bursts = samples(0..200, |n| (n + n / 16 * 9).to_string());
    assert_eq!(read(format!("Time [us],A\n{bursts}")).gaps, []);
    let few_digits = samples(0..99_000, |n| format!("{:.4e}", f64::from(n) * 1.25e-5));
    assert_eq!(read(format!("Time,A\n{few_digits}")).gaps, []);
}

fn vcd(body: &str) -> String {
    format!("{TWO_WIRES}{}\n", body.replace(' ', "\n"))
}

#[test]
fn x_is_a_gap_but_z_and_the_initial_x_are_not() {
    assert_eq!(
        gaps(&vcd("#0 x! x# #2 z# #5 0! #6 x! #7 bx # #8 1! #9 z# #10 X!")),
        [(6, 1), (7, 3), (8, 2), (9, 0), (10, 1)]
    );
    assert_eq!(gaps(&vcd("#0 0! 0# #5 x! #5 1! #6 1# x# #7")), [(6, 2)]);
    let real = "$timescale 1ns $end $var real 64 ! V $end $enddefinitions $end\n";
    assert_eq!(gaps(&format!("{real}#0 r0 !\n#2 r3.3 !\n#3 rNaN !\n#5 r0 !\n")), [(3, 1), (5, 0)]);
}

#[test]
fn dumpoff_is_a_gap() {
    for off in ["x! x# $end", "$end"] {
        let text = vcd(&format!("#0 0! 1# #4 $dumpoff {off} #9 $dumpon 0! 1# $end #12"));
        assert_eq!(gaps(&text), [(4, 3), (9, 0)]);
    }
    assert_eq!(
        gaps(&vcd("#0 0! x# #4 $dumpoff x! x# $end #9 $dumpon 1! x# $end")),
        [(4, 1), (9, 0)]
    );
}

#[test]
fn a_summary_counts_the_gaps() {
    let text = vcd("#0 0! x# #3 1# #4 x! #5 x# #6 1! 1# #8 $dumpoff $end #9 $dumpon 0! 0# $end");
    let wide = text.replace("$enddef", "$var wire 99 w W $end $enddef");
    for text in [text, wide, table("4,X,1\n5,X,X\n6,1,1\n8,X,X\n")] {
        let summary = open(text).summarize(|_| ()).unwrap();
        assert_eq!((summary.gaps(), summary.first_gap()), (2, Some(4)));
    }
}

#[test]
fn gaps_that_are_not_taken_are_dropped() {
    let rows = String::from_iter((0..60_000).map(|n| format!("{n},{}\n", ["1", "X"][n % 2])));
    let mut capture = open(format!("Time [ns],A\n{rows}"));
    for _ in 0..3 {
        capture.read().unwrap();
    }
    assert!(capture.take_gaps()[0].time > 20_000 && capture.take_gaps().is_empty());
}

/// `digital_N.bin` at 1 GHz. A chunk is its first nanosecond, its toggles and its end.
fn digital(chunks: &[Vec<u64>]) -> Vec<u8> {
    let seconds = |time: &u64| (*time as f64 / 1e9).to_bits();
    let mut file = [&b"<SALEAE>\x01\0\0\0\0\0\0\0"[..], &words([chunks.len() as u64])].concat();
    for chunk in chunks {
        let [begin, toggles @ .., end] = &chunk[..] else { panic!("{chunk:?}") };
        file.extend([0; 4]);
        file.extend(words([1e9_f64.to_bits(), seconds(begin), seconds(end), toggles.len() as u64]));
        file.extend(words(toggles.iter().map(seconds)));
    }
    file
}

fn folder(channels: &[&[Vec<u64>]]) -> Seen {
    let folder = tempfile::tempdir().unwrap();
    for (n, chunks) in channels.iter().enumerate() {
        std::fs::write(folder.path().join(format!("digital_{n}.bin")), digital(chunks)).unwrap();
    }
    Capture::open(folder.path(), &Options::default()).and_then(Seen::of).unwrap()
}

#[test]
fn the_time_between_saleaes_chunks_is_a_gap() {
    let first = [vec![0, 5, 10], vec![10, 20], vec![30, 35, 90]];
    assert_eq!(read(digital(&first)).gaps, [(20, 1), (30, 0)]);
    let seen = folder(&[&first, &[vec![0, 20], vec![40, 60], vec![70, 90]]]);
    assert_eq!(seen.gaps, [(20, 3), (30, 2), (40, 0), (60, 2), (70, 0)]);
    assert_eq!(seen.changes, [(0, 0), (5, 1), (10, 0), (35, 1)]);

    let many = Vec::from_iter((0..20_000).map(|n| vec![10 * n, 10 * n + 5]));
    assert_eq!(folder(&[&many, &[vec![0, 7, 200_000]]]).gaps.len(), 2 * 19_999);
}

#[test]
fn a_channel_that_starts_late_or_ends_early_has_a_gap_if_another_changes_then() {
    let short = [vec![20, 30, 40]];
    assert_eq!(folder(&[&[vec![0, 10, 50, 60]], &short]).gaps, [(0, 2), (20, 0), (41, 2)]);
    assert_eq!(folder(&[&[vec![0, 25, 60]], &short]).gaps, []);
}

#[test]
fn analog_waveforms_have_gaps_between_them_and_at_nan() {
    let mut file = [&b"<SALEAE>\x01\0\0\0\x01\0\0\0"[..], &words([3])].concat();
    for (begin, volts) in [(0.0, [0.0, 3.3, 3.3]), (3e-6, [0.0, f32::NAN, 0.0]), (9e-6, [0.0; 3])] {
        file.extend(words([f64::to_bits(begin), 0, 1e6_f64.to_bits(), 1, 3]));
        file.extend(volts.into_iter().flat_map(f32::to_le_bytes));
    }
    assert_eq!(read(file).gaps, [(4000, 1), (5000, 0), (6000, 1), (9000, 0)]);
}

#[test]
fn the_time_between_a_sessions_blocks_is_a_gap() {
    let mut members = Wave::random(1, 1, 2, 9).saleae_session(3);
    let mut data = [&members[1].data[..43], &words([3])].concat();
    for (begin, end) in [(5, 10), (10, 20), (30, 40)] {
        data.extend(
            [words([begin, end]), vec![0, 0], words([1]), saleae_run(end - begin)].concat(),
        );
    }
    members[1] = member("digital-0.bin", data);
    assert_eq!(read(zip(members)).gaps, [(2000, 1), (3000, 0)]);
}

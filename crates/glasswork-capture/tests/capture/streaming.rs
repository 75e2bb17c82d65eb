use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glasswork_capture::{Capture, Change, ErrorKind, Options};

use crate::files::{Wave, zip};
use crate::{Seen, assert_changes, open, open_with};

fn every_format(wave: &Wave) -> [Vec<u8>; 5] {
    let sigrok = zip(wave.sigrok(2, 1 << 20).map(|member| member.deflate(6)));
    [
        wave.vcd().into(),
        wave.csv().into(),
        sigrok,
        zip(wave.dsview(4096)),
        zip(wave.saleae_session(3)),
    ]
}

#[test]
fn a_selection_reorders_and_hides_channels() {
    let wave = Wave::random(1, 12, 20_000, 9);
    for file in every_format(&wave) {
        for selection in [&[11, 0, 11, 4][..], &[]] {
            let pick = |levels: u64| {
                selection
                    .iter()
                    .rev()
                    .fold(0, |picked, channel| picked << 1 | levels >> channel & 1)
            };
            let mut expected =
                Vec::from_iter(wave.changes().map(|(time, levels)| (time, pick(levels))));
            expected.dedup_by_key(|change| change.1);
            let mut capture = open(&file);
            capture.select(selection).unwrap();
            let seen = Seen::of(capture).unwrap();
            assert_changes(&seen.changes, expected);
            assert_eq!((seen.end, seen.resolution), (wave.time(wave.length()), 100));
        }
    }
}

#[test]
fn a_summary_counts_edges_and_reports_progress() {
    let wave = Wave::random(2, 9, 30_000, 9);
    let edges = |channel: u64| {
        wave.runs.windows(2).filter(|pair| (pair[0].0 ^ pair[1].0) >> channel & 1 == 1).count()
            as u64
    };
    for file in every_format(&wave) {
        let mut shares = Vec::new();
        let summary = open(file).summarize(|share| shares.push(share)).unwrap();
        assert_eq!(summary.edges(), Vec::from_iter((0..9).map(edges)));
        assert_eq!(
            (summary.start(), summary.end(), summary.sample_rate()),
            (0, wave.time(wave.length()), Some(1e7))
        );
        assert!(
            shares.len() > 1 && shares.is_sorted() && shares[shares.len() - 1] > 0.9,
            "{shares:?}"
        );
    }
}

#[test]
fn a_bad_selection_is_an_error() {
    let mut capture = open(Wave::random(3, 2, 9, 9).vcd());
    assert_eq!(capture.select(&[2]).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(capture.select(&[0; 65]).unwrap_err().kind(), ErrorKind::Usage);
    capture.read().unwrap();
    assert_eq!(capture.select(&[0]).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn a_live_pipe_gives_what_has_arrived() {
    let wave = Wave::random(4, 2, 20, 9);
    let (vcd, csv) = (wave.vcd(), wave.csv());
    let last = wave.runs[19].0;
    let vcd_change = format!("#7000000000\n{}!\n", !last & 1);
    for (start, more) in [(vcd, vcd_change), (csv, format!("7.0,{},{}\n", !last & 1, last >> 1))] {
        let (reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(start.as_bytes()).unwrap();
        let mut capture = Capture::from_reader("pipe", reader, &Options::default()).unwrap();
        assert!(capture.is_live() && capture.progress().is_none());
        let mut wait_for = |(time, levels)| {
            while capture.read().unwrap().unwrap().last() != Some(&Change { time, levels }) {}
        };
        wait_for(wave.changes().last().unwrap());
        writer.write_all(more.as_bytes()).unwrap();
        wait_for((7_000_000_000, last ^ 1));
        // Dropping the capture must not wait for the pipe, which is still open.
        drop(capture);
    }
}

#[test]
fn changes_before_a_flaw_come_first_and_the_error_stays() {
    let mut capture = open("Time,A\n0.1,0\n0.2,1\n0.1,0\n0.3,0\n");
    assert_eq!(capture.read().unwrap().unwrap().len(), 2);
    assert!(capture.read().is_err() && capture.read().is_err());
}

#[test]
fn a_capture_can_move_to_another_thread() {
    let wave = Wave::random(5, 2, 9, 9);
    let capture = open(wave.csv());
    std::thread::spawn(|| Seen::of(capture)).join().unwrap().unwrap().assert_is(&wave);
}

fn stoppable() -> (Options, impl Fn()) {
    let flag = Arc::new(AtomicBool::new(false));
    (Options::default().stop_when(flag.clone()), move || flag.store(true, Ordering::Relaxed))
}

#[test]
fn a_stop_ends_a_file_with_a_warning() {
    let wave = Wave::random(6, 9, 30_000, 9);
    for file in every_format(&wave) {
        let (options, stop) = stoppable();
        let mut capture = open_with(&file, &options).unwrap();
        capture.read().unwrap();
        stop();
        let rest = Seen::of(capture).unwrap();
        assert!(rest.changes.is_empty() && rest.warnings[0].contains("stopped"), "{rest:?}");
        let error = open_with(&file, &options).unwrap_err();
        assert!(error.to_string().contains("stopped before the first sample"), "{error}");
    }
}

#[test]
fn a_stop_ends_a_silent_pipe_after_what_it_has_sent() {
    let wave = Wave::random(7, 2, 40, 9);
    for text in [wave.vcd(), wave.csv()] {
        let ((options, stop), (reader, mut writer)) = (stoppable(), std::io::pipe().unwrap());
        let (early, late) = text.split_at(text.len() - 30);
        writer.write_all(early.as_bytes()).unwrap();
        let capture = Capture::from_reader("pipe", reader, &options).unwrap();
        writer.write_all(late.as_bytes()).unwrap();
        stop();
        Seen::of(capture).unwrap().assert_is(&wave);
    }
}

#[test]
fn a_stop_ends_a_pipe_that_never_pauses() {
    let (options, stop) = stoppable();
    let start = std::io::Cursor::new(Wave::random(8, 2, 40, 9).vcd());
    let endless = std::io::Read::chain(start, std::io::repeat(b'\n'));
    let mut capture = Capture::from_reader("pipe", endless, &options).unwrap();
    capture.read().unwrap();
    stop();
    assert!(Seen::of(capture).unwrap().warnings[0].contains("stopped"));
}

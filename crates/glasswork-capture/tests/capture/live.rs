//! Raw samples, frame logs and silent pipes.

use std::io::{self, Cursor, Read, Write};
use std::time::Duration;

use glasswork_capture::{Capture, ErrorKind, Format, Frame, Options};

fn raw(bytes: usize) -> Options {
    Options::default().raw(bytes).sample_rate(1e6)
}

/// Each change as its sample's number and its levels.
fn changes(mut capture: Capture) -> Vec<(i64, u64)> {
    let mut all = Vec::new();
    while let Some(batch) = capture.read().unwrap() {
        all.extend(batch.iter().map(|change| (change.time / 1000, change.levels)));
    }
    all
}

/// Gives its bytes a few at a time.
struct Trickle(Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.1.min(buffer.len());
        self.0.read(&mut buffer[..count])
    }
}

#[test]
fn raw_samples_read_alike_from_a_file_and_in_any_pieces() {
    let level = |n: u64| (n / (1 + n / 30_000 * 977)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 8;
    for unit in [1, 2, 3] {
        let levels: Vec<_> = (0..100_000).map(|n| level(n) % (1 << (8 * unit))).collect();
        let bytes: Vec<_> =
            levels.iter().flat_map(|own| own.to_le_bytes()[..unit].to_vec()).collect();
        let mut expected: Vec<_> = (0..).zip(levels).collect();
        expected.dedup_by_key(|change| change.1);
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(&bytes).unwrap();
        assert!(changes(Capture::open(file.path(), &raw(unit)).unwrap()) == expected);
        for piece in [7, 4097, usize::MAX] {
            let pipe = Trickle(Cursor::new(bytes.clone()), piece);
            assert!(changes(Capture::from_reader("pipe", pipe, &raw(unit)).unwrap()) == expected);
        }
    }
}

#[test]
fn raw_input_that_is_empty_or_cut_says_so() {
    let open = |bytes: &'static [u8]| Capture::from_reader("pipe", bytes, &raw(2)).unwrap();
    assert!(open(b"").read().unwrap_err().to_string().contains("no samples"));
    let mut cut = open(b"\x01\x02\x03");
    while cut.read().unwrap().is_some() {}
    assert!(cut.take_warnings()[0].contains("cut short"));
    assert_eq!(
        Capture::from_reader("pipe", io::empty(), &raw(9)).unwrap_err().kind(),
        ErrorKind::Usage
    );
}

#[test]
fn samples_are_missing_between_streams() {
    // The first ends within a sample, which must not shift the second.
    let streams = [&[1, 0, 2, 0, 9][..], &[], &[2, 0, 3, 0]].into_iter();
    let mut capture = Capture::from_streams("device", streams, &raw(2)).unwrap();
    let (mut levels, mut gaps) = (Vec::new(), Vec::new());
    while let Some(batch) = capture.read().unwrap() {
        levels.extend(batch.iter().map(|change| change.levels));
        gaps.extend(capture.take_gaps());
    }
    assert_eq!(levels, [1, 2, 3]);
    assert_eq!(Vec::from_iter(gaps.iter().map(|gap| gap.missing)), [0xFFFF, 0, 0xFFFF]);
    assert!(gaps[0].time == 2000 && gaps[1].time > 2000);
}

#[test]
fn only_a_pipe_that_stops_after_a_whole_line_is_silent() {
    let start = "$var wire 1 ! A $end $enddefinitions $end\n#0 0!\n#10 1!\n";
    for (tail, is_silent) in [("", true), ("#2", false)] {
        let (pipe, mut writer) = io::pipe().unwrap();
        writer.write_all(format!("{start}{tail}").as_bytes()).unwrap();
        let options = Options::default().follow_silence(true);
        let mut capture = Capture::from_reader("pipe", pipe, &options).unwrap();
        (0..4).for_each(|_| assert!(capture.read().unwrap().is_some()));
        assert_eq!(capture.silence() > Duration::ZERO, is_silent);
    }
}

fn open_log(text: &str) -> Result<Capture, glasswork_capture::Error> {
    Capture::from_reader("log", Cursor::new(text.to_owned()), &Options::default().frame_logs(true))
}

fn frames(text: &str) -> Result<Vec<Frame>, glasswork_capture::Error> {
    let (mut log, mut all) = (open_log(text)?, Vec::new());
    while let Some(batch) = log.read_frames()? {
        all.extend_from_slice(batch);
    }
    Ok(all)
}

fn bytes(text: &str) -> Vec<Option<Vec<u8>>> {
    frames(text).unwrap().iter().map(|frame| frame.bytes().map(Vec::from)).collect()
}

#[test]
fn a_log_reads_alike_however_it_is_printed() {
    for log in [
        "40\nC0 06 5B\n",
        "40\rc0 6 5b",
        "\u{feff}Sniffer ready\r\n\r\n# note\r\n0x40 // set\r\n0xC0, 0x06, 0x5B,\r\n",
        "0,010: 40H\n11 ms:\tC0H;06H;5BH\n",
        "12:00:01.250 -> 40\n12:00:01.250 -> C0065B\n",
        "12:00:01.250 > 40\n[12:00:01] C0 06 5B\n",
        "[  1.250] 40\n[  1.251] C0 06 5B\n",
        "[40]\n[C0, 06, 5B]\n",
        "\0\0boot\n01000000\n11000000 00000110 0b01011011\n",
        "Time [s],Packet ID,MOSI,MISO\n0.1,0,0x40,\n0.2,1,0xC0,\n0.2,1,'6',\n0.2,1,[ (0x5B),\n",
        "NAME;TYPE;START_TIME;DURATION;MISO\nSPI;result;0;0;0x11\nSPI;enable;0,1;0;\nSPI;result;0,1;0;64\n\
         SPI;disable;0,1;0;\n;;;;\nSPI;enable;1;0;\nSPI;result;1;0;0xC0\nSPI;result;1;0;0b 0000 0110\n\
         SPI;result;1;0;0x5B\nSPI;disable;1;0;\n",
    ] {
        assert_eq!(bytes(log), [Some(vec![0x40]), Some(vec![0xC0, 6, 0x5B])], "{log}");
    }
    let timed = frames("0,010: 40\n\n11 ms: 101 000010 1000\n").unwrap();
    assert_eq!(
        (timed[0].time(), timed[1].time(), timed[1].line()),
        (Some(10_000_000), Some(11_000_000), 3)
    );
    assert_eq!(timed[1].bits().map(<[_]>::len), Some(13));
}

#[test]
fn a_damaged_line_has_no_bytes() {
    for line in ["11000000 1111", "C0 06 5", "C0 065 B", "C0 0G", "C0 06 ?", "x1: C0 06", "hello"] {
        assert_eq!(bytes(&format!("C0 06\n{line}\nC0 06\n"))[1], None, "{line}");
    }
}

#[test]
fn a_last_line_may_be_cut_within_a_byte() {
    assert_eq!(bytes("C0 6\nC0 3"), [Some(vec![0xC0, 6]), None]);
}

#[test]
fn one_label_may_lead_every_frame() {
    for label in ["spi-1:", "[12:00:01][D][sniff:042]:"] {
        let log = format!("Address: 3C\n{}", format!("{label} C0 06\n").repeat(12));
        let found = bytes(&format!("{log}5B 00\n"));
        assert_eq!((&found[..12], &found[12]), (&vec![Some(vec![0xC0, 6]); 12][..], &None));
    }
    assert!(open_log(&"Command: C0\nData: C2 06\n".repeat(9)).is_err());
}

#[test]
fn a_greeting_may_be_long() {
    assert_eq!(bytes(&("Connecting\n".repeat(500) + "C0 06\n")), [Some(vec![0xC0, 6])]);
}

#[test]
fn whole_times_are_a_count_of_the_likeliest_unit() {
    for (stamps, microseconds) in [
        (["1", "2", "3"], [1_000_000, 2_000_000, 3_000_000]),
        (["99", "99.5", "100"], [99_000_000, 99_500_000, 100_000_000]),
        (["50", "1250", "1252"], [50_000, 1_250_000, 1_252_000]),
        (["1250", "1250", "1950"], [1250, 1250, 1950]),
        (["4294967000", "704", "1704"], [4_294_967_000, 4_294_968_000, 4_294_969_000]),
        (["4294967000 us", "704 us", "5 us"], [4_294_967_000, 4_294_968_000, 5]),
    ] {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        stamps.iter().for_each(|stamp| writeln!(file, "{stamp}: 8F").unwrap());
        let mut log = Capture::open(file.path(), &Options::default().frame_logs(true)).unwrap();
        let times =
            log.read_frames().unwrap().unwrap().iter().map(|frame| frame.time().unwrap() / 1000);
        assert_eq!(Vec::from_iter(times), microseconds);
    }
}

#[test]
fn a_table_of_levels_is_no_log() {
    for table in [
        "0 1 0\n10 1 1\n20 0 1\n",
        "Sample,Data[Hex]\n0,0A\n10,1F\n",
        "1000 0 1 0 1 1 0\n1001 0 1 1 1 1 0\n",
    ] {
        assert_ne!(
            open_log(table).map(|capture| capture.format()).ok(),
            Some(Format::FrameLog),
            "{table}"
        );
    }
    assert_eq!(open_log("C0 06\n").unwrap().read().unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn a_table_that_cannot_be_read_names_the_setting() {
    let header = "Time [s],Packet ID,MOSI,MISO\n";
    for (rows, remedy) in [
        ("0.1,0,@,\n", "line 2: \"@\" is not a number; export the table with the hexadecimal"),
        ("0.1,0,0x0040,\n", "8 bits a transfer"),
        ("0.1,,0x40,\n0.2,,0xC0,\n", "Enable"),
        ("0.1,0,0x40,\n0.2,0,0xC0,\n", "Enable"),
        ("soon,0,0x40,\n0.1,0,0x40,\nnever,1,0x40,\n", "is not a time"),
    ] {
        let error = frames(&format!("{header}{rows}")).unwrap_err().to_string();
        assert!(error.contains(remedy), "{error}");
    }
}

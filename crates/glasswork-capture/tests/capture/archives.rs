use glasswork_capture::{Capture, ErrorKind, Format, Options};

use crate::files::{Member, Wave, member, saleae_run, zip};
use crate::{Seen, assert_changes, assert_refused, open, open_with, pipe, read};

fn deflated(members: impl IntoIterator<Item = Member>) -> Vec<u8> {
    zip(members.into_iter().map(|member| member.deflate(6)))
}

fn edit(member_: &Member, from: &str, to: &str) -> Member {
    member(&member_.name, String::from_utf8_lossy(&member_.data).replace(from, to))
}

#[test]
fn sigrok_samples_of_any_size_are_joined_in_numeric_order() {
    for (unit, chunk) in
        [(1, 1000), (2, 2000), (2, 1001), (3, 3000), (4, 70_000), (5, 777), (8, 1 << 20), (9, 9000)]
    {
        for longest in [3, 300] {
            let wave = Wave {
                rate: 24_000_000,
                ..Wave::random(unit as u64, (8 * unit).min(64), 400, longest)
            };
            let mut members = Vec::from_iter(wave.sigrok(unit, chunk));
            members.reverse();
            read(zip(members.clone())).assert_is(&wave);
            read(deflated(members)).assert_is(&wave);
        }
    }
}

#[test]
fn a_sigrok_chunk_may_turn_from_sparse_to_dense() {
    let mut wave = Wave::random(1, 3, 3000, 200);
    wave.runs.extend([(8, 1), (9, 2)].repeat(30_000));
    wave.runs.push((0, 3 << 20));
    wave.channels = 4;
    for chunk in [1 << 20, 8 << 20] {
        let file = deflated(wave.sigrok(1, chunk));
        read(&file).assert_is(&wave);
        pipe(&file, 999).and_then(Seen::of).unwrap().assert_is(&wave);
    }
}

#[test]
fn an_archive_from_another_writer_reads_too() {
    let wave = Wave::random(2, 8, 500, 400);
    let mut writer = ::zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for member in wave.sigrok(1, 50_000) {
        writer
            .start_file(member.name, ::zip::write::SimpleFileOptions::default().large_file(true))
            .unwrap();
        std::io::Write::write_all(&mut writer, &member.data).unwrap();
    }
    read(writer.finish().unwrap().into_inner()).assert_is(&wave);
}

#[test]
fn old_sigrok_headers_and_analog_channels_are_read() {
    let header = "[global]\nprobe1 = no\n[device 1]\ncapturefile = logic-1\nunitsize = 1\ntotal probes = 16\n\
        samplerate = 2 mHz\nprobe3 = \\sA\\sB\\\\\n trigger3 = 1\nprobe12 = beyond\nanalog17 = V\n";
    let volts =
        |values: &[f32]| Vec::from_iter(values.iter().flat_map(|volts| volts.to_le_bytes()));
    let analog =
        [member("analog-1-17-1", volts(&[0.1, 0.0])), member("analog-1-17-2", volts(&[3.3, 3.2]))];
    let file = |header: &str| {
        zip([member("metadata", header), member("logic-1", [1, 4, 0, 2])]
            .into_iter()
            .chain(analog.clone()))
    };
    let seen = read(file(header));
    assert_eq!(seen.names, ["A B\\", "V"]);
    assert_eq!(
        (&seen.changes[..], seen.end, seen.resolution),
        (&[(0, 0), (500, 1), (1000, 2)][..], 2000, 500)
    );

    let unrated = file(&header.replace("samplerate", "other"));
    assert!(
        open(&unrated).sample_rate().is_none()
            && read(&unrated).warnings[0].contains("sample rate")
    );
    assert_eq!(
        open_with(&unrated, &Options::default().sample_rate(1e3)).and_then(Seen::of).unwrap().end,
        4_000_000
    );
}

#[test]
fn dsview_blocks_are_joined_and_cut_to_the_total() {
    for (longest, block) in [(2, 8), (3000, 4096), (3000, 1 << 20)] {
        let wave = Wave::random(3, 3, 500, longest);
        let file = deflated(wave.dsview(block));
        assert_eq!(open(&file).format(), Format::DsView);
        read(file).assert_is(&wave);
    }
    let mut members = Wave::random(3, 1, 9, 9).dsview(8);
    members[0] = edit(&members[0], "mode = 0", "mode = 1");
    assert_refused(zip(members), ErrorKind::Unsupported, &["export"]);
}

#[test]
fn saleae_sessions_of_each_version_are_read() {
    assert_eq!(saleae_run(163), [0x41, 0x22]);
    for (version, longest) in [(1, 5000), (2, 2), (3, 1 << 30)] {
        let wave = Wave::random(4, 5, 30_000, longest);
        read(deflated(wave.saleae_session(version))).assert_is(&wave);
    }
}

#[test]
fn a_saleae_session_counts_from_its_trigger_and_starts_at_its_first_valid_sample() {
    let wave = Wave { channels: 1, rate: 1_000_000, runs: vec![(0, 5), (1, 10), (0, 10)] };
    let [meta, mut runs] = <[Member; 2]>::try_from(wave.saleae_session(3)).ok().unwrap();
    runs.data.splice(41..42, [1, 7, 0, 0, 0, 0, 0, 0, 0]);
    let seen = read(zip([edit(&meta, ":-1", ":0.00001"), member(&runs.name, runs.data)]));
    assert_eq!((&seen.changes[..], seen.end), (&[(-3000, 1), (5000, 0)][..], 15_000));
}

#[test]
fn a_folder_of_saleae_exports_is_one_capture() {
    let wave = Wave::random(5, 3, 900, 30);
    for version in [0, 1] {
        let folder = tempfile::tempdir().unwrap();
        let save =
            |name: &str, bytes: Vec<u8>| std::fs::write(folder.path().join(name), bytes).unwrap();
        assert!(
            Capture::open(folder.path(), &Options::default())
                .unwrap_err()
                .to_string()
                .contains("folder")
        );
        save("digital_2.bin", wave.saleae_digital(0, version));
        save("digital_10.bin", wave.saleae_digital(1, version));
        save("analog_0.bin", wave.saleae_analog(2, version));
        let seen = Capture::open(folder.path(), &Options::default()).and_then(Seen::of).unwrap();
        assert_eq!(seen.names, ["Channel 2", "Channel 10", "Analog 0"]);
        assert_changes(&seen.changes, wave.changes());
        assert_eq!((seen.end, seen.resolution), (wave.time(wave.length()), 100));
    }
}

#[test]
fn a_damaged_saleae_export_is_refused_with_the_byte() {
    let mut file = Wave::random(6, 1, 9, 30).saleae_digital(0, 0);
    assert_refused(&file[..file.len() - 1], ErrorKind::Damaged, &["byte 36", "too short"]);
    file[60..68].fill(0);
    assert_refused(&file, ErrorKind::Damaged, &["byte 60", "backwards"]);
}

#[test]
fn a_damaged_member_is_named() {
    let wave = Wave::random(7, 2, 300, 900);
    let archives =
        [Vec::from_iter(wave.sigrok(1, 60_000)), wave.dsview(9000), wave.saleae_session(3)];
    for (members, pack) in archives.iter().flat_map(|members| [(members, false), (members, true)]) {
        let flaws: [fn(&mut Member); 4] = [
            |member| member.checksum ^= 1,
            |member| member.size -= 1,
            |member| member.data.truncate(member.data.len() - 3),
            |member| *member.data.iter_mut().nth_back(20).unwrap() ^= 0x10,
        ];
        for flaw in flaws {
            let mut members = Vec::from_iter(
                members.iter().cloned().map(|m| if pack { m.deflate(6) } else { m }),
            );
            flaw(&mut members[2]);
            assert_refused(zip(members.clone()), ErrorKind::Damaged, &[&members[2].name]);
        }
    }
}

#[test]
fn a_broken_archive_is_refused() {
    let members = Vec::from_iter(Wave::random(8, 2, 99, 9).sigrok(1, 50));
    let file = zip(members.clone());
    assert_refused(&file[..file.len() - 30], ErrorKind::Damaged, &["cut short"]);
    let without = |name: &str| zip(members.iter().filter(|member| member.name != name).cloned());
    assert_refused(without("logic-1-3"), ErrorKind::Damaged, &["logic-1-3", "missing"]);
    assert_refused(without("metadata"), ErrorKind::Unsupported, &["export"]);
    for (from, to) in [("unitsize=1", "unitsize=0"), ("samplerate=", "samplerate=fast")] {
        let key = from.split('=').next().unwrap();
        assert_refused(
            zip([edit(&members[1], from, to), members[2].clone()]),
            ErrorKind::Damaged,
            &["metadata", key],
        );
    }
}

#[test]
fn limits_hold() {
    assert_refused(
        zip((0..100_001).map(|n| member(&n.to_string(), ""))),
        ErrorKind::Limit,
        &["members"],
    );
    assert_refused(zip([member("metadata", " ".repeat(2 << 20))]), ErrorKind::Limit, &["metadata"]);
    let boast = Member { size: u32::MAX - 1, ..member("logic-1", [0; 99]).deflate(6) };
    assert_refused(
        zip([Wave::random(1, 1, 1, 1).sigrok_header(1), boast]),
        ErrorKind::Damaged,
        &["logic-1"],
    );
}

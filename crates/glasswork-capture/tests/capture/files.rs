//! Saves a waveform as each instrument would. The benchmark and the fuzzers build their files with this too.

use std::fmt::Write;

/// Levels over time, in samples.
#[derive(Clone, Debug)]
pub(crate) struct Wave {
    pub(crate) channels: usize,
    /// Samples a second.
    pub(crate) rate: u64,
    /// (levels, samples). Neighbours differ.
    pub(crate) runs: Vec<(u64, u64)>,
}

/// xorshift64*.
pub(crate) fn dice(seed: u64) -> impl FnMut() -> u64 {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    move || {
        state ^= state >> 12;
        state ^= state << 25;
        state ^= state >> 27;
        state.wrapping_mul(0x2545_f491_4f6c_dd1d) >> 8
    }
}

impl Wave {
    /// At 10 MHz. One or two channels change at a time, the lower ones more often.
    pub(crate) fn random(seed: u64, channels: usize, changes: usize, longest: u64) -> Self {
        let mut roll = dice(seed);
        let mut levels = roll() & (u64::MAX >> (64 - channels));
        let mut run = |_| {
            let [a, b] = [roll(), roll()].map(|number| number % channels as u64);
            levels ^= 1 << a.min(b) | (roll() & 1) << a;
            (levels, 1 + roll() % longest)
        };
        Self { channels, rate: 10_000_000, runs: (0..changes).map(&mut run).collect() }
    }

    pub(crate) fn length(&self) -> u64 {
        self.runs.iter().map(|run| run.1).sum()
    }

    pub(crate) fn time(&self, sample: u64) -> i64 {
        ((u128::from(sample) * 2_000_000_000 / u128::from(self.rate)).div_ceil(2)) as i64
    }

    /// (nanoseconds, levels).
    pub(crate) fn changes(&self) -> impl Iterator<Item = (i64, u64)> {
        self.runs.iter().scan(0, |sample, &(levels, count)| {
            *sample += count;
            Some((self.time(*sample - count), levels))
        })
    }

    pub(crate) fn samples(&self) -> impl Iterator<Item = u64> {
        self.runs.iter().flat_map(|&(levels, count)| std::iter::repeat_n(levels, count as usize))
    }

    /// One channel's first level and the lengths of its runs.
    fn lengths(&self, channel: usize) -> (bool, Vec<u64>) {
        let groups = self.runs.chunk_by(|a, b| (a.0 ^ b.0) >> channel & 1 == 0);
        (
            self.runs[0].0 >> channel & 1 == 1,
            groups.map(|group| group.iter().map(|run| run.1).sum()).collect(),
        )
    }

    fn each_channel(&self, text: impl Fn(usize) -> String) -> String {
        (0..self.channels).map(text).collect()
    }

    pub(crate) fn vcd(&self) -> String {
        let identifier = |channel: usize| char::from(b'!' + channel as u8);
        let variables = self.each_channel(|n| format!("$var wire 1 {} D{n} $end\n", identifier(n)));
        let mut text = format!(
            "$timescale 1 ns $end\n$scope module top $end\n{variables}$upscope $end\n$enddefinitions $end\n"
        );
        let mut before = !self.runs[0].0;
        for (time, levels) in self.changes() {
            writeln!(text, "#{time}").unwrap();
            for channel in
                (0..self.channels).filter(|channel| (levels ^ before) >> channel & 1 == 1)
            {
                writeln!(text, "{}{}", levels >> channel & 1, identifier(channel)).unwrap();
            }
            before = levels;
        }
        text + &format!("#{}\n", self.time(self.length()))
    }

    /// As Saleae's Logic 2 exports it, with a closing row.
    pub(crate) fn csv(&self) -> String {
        let mut text = format!("Time [s]{}\n", self.each_channel(|n| format!(",D{n}")));
        for (time, levels) in
            self.changes().chain([(self.time(self.length()), self.runs[self.runs.len() - 1].0)])
        {
            write!(text, "{}.{:09}", time / 1_000_000_000, time % 1_000_000_000).unwrap();
            text.extend((0..self.channels).map(|n| if levels >> n & 1 == 1 { ",1" } else { ",0" }));
            text.push('\n');
        }
        text
    }

    /// One channel as 3.3 V logic with noise.
    pub(crate) fn volts(&self, channel: usize) -> impl Iterator<Item = f32> {
        let mut roll = dice(channel as u64);
        self.samples().map(move |levels| {
            3.3 * (levels >> channel & 1) as f32 + (roll() % 61) as f32 / 100.0 - 0.3
        })
    }

    /// As a Rigol oscilloscope saves it.
    pub(crate) fn scope_csv(&self) -> String {
        let (names, units) =
            (self.each_channel(|n| format!("D{n},")), "Volt,".repeat(self.channels));
        let mut text = format!(
            "X,{names}Start,Increment,\r\nSequence,{units}0,{:e}\r\n",
            1.0 / self.rate as f64
        );
        let mut channels: Vec<_> = (0..self.channels).map(|channel| self.volts(channel)).collect();
        for sample in 0..self.length() {
            write!(text, "{sample},").unwrap();
            channels
                .iter_mut()
                .flat_map(Iterator::next)
                .for_each(|volts| write!(text, "{volts:.2e},").unwrap());
            text += "\r\n";
        }
        text
    }

    pub(crate) fn sigrok_header(&self, unit: usize) -> Member {
        let probes = self.each_channel(|n| format!("probe{}=D{n}\n", n + 1));
        let rate = self.rate;
        member(
            "metadata",
            format!(
                "[device 1]\ncapturefile=logic-1\nsamplerate={rate} Hz\n{probes}unitsize={unit}\n"
            ),
        )
    }

    /// Samples of `unit` bytes, in chunks of `chunk` bytes.
    pub(crate) fn sigrok(&self, unit: usize, chunk: usize) -> impl Iterator<Item = Member> {
        let (mut runs, mut pending) = (self.runs.iter(), Vec::new());
        let chunks = std::iter::from_fn(move || {
            while pending.len() < chunk
                && let Some(&(levels, count)) = runs.next()
            {
                pending.extend(u128::from(levels).to_le_bytes()[..unit].repeat(count as usize));
            }
            let rest = pending.split_off(chunk.min(pending.len()));
            Some(std::mem::replace(&mut pending, rest)).filter(|bytes| !bytes.is_empty())
        });
        let chunks =
            (1..).zip(chunks).map(|(number, bytes)| member(&format!("logic-1-{number}"), bytes));
        [member("version", "2"), self.sigrok_header(unit)].into_iter().chain(chunks)
    }

    /// In blocks of `block` bytes.
    pub(crate) fn dsview(&self, block: usize) -> Vec<Member> {
        let (total, rate, probes) =
            (self.length(), self.rate, self.each_channel(|n| format!("probe{n} = D{n}\n")));
        let header = format!(
            "[header]\ndevice mode = 0\ntotal samples = {total}\nsamplerate = {rate} Hz\n{probes}"
        );
        let mut members = vec![member("header", header)];
        for channel in 0..self.channels {
            let mut bytes = vec![0; total.div_ceil(64) as usize * 8];
            self.samples()
                .enumerate()
                .for_each(|(n, levels)| bytes[n / 8] |= ((levels >> channel) as u8 & 1) << (n % 8));
            members.extend(
                bytes
                    .chunks(block)
                    .enumerate()
                    .map(|(n, bytes)| member(&format!("L-{channel}/{n}"), bytes)),
            );
        }
        members
    }

    /// A `.sal` whose members have layout `version`.
    pub(crate) fn saleae_session(&self, version: u32) -> Vec<Member> {
        let list =
            |entry: fn(usize) -> String| Vec::from_iter((0..self.channels).map(entry)).join(",");
        let files = list(|n| {
            format!(r#"{{"type":"Digital","deviceChannel":{n},"file":"./digital-{n}.bin"}}"#)
        });
        let rows = list(|n| {
            format!(r#"{{"name":"D{n}","channel":{{"type":"Digital","deviceChannel":{n}}}}}"#)
        });
        let meta = format!(
            r#"{{"binData":[{files}],"data":{{"digitalTriggerTime":-1,"rowsSettings":[{rows}]}}}}"#
        );
        let channel = |n| member(&format!("digital-{n}.bin"), self.saleae_runs(n, version));
        [member("meta.json", meta)].into_iter().chain((0..self.channels).map(channel)).collect()
    }

    fn saleae_runs(&self, channel: usize, version: u32) -> Vec<u8> {
        const RUNS_A_BLOCK: usize = 101;
        let (mut high, lengths) = self.lengths(channel);
        let mut bytes = [&b"<SALEAE>"[..], &version.to_le_bytes(), &[100, 0, 0, 0, 1]].concat();
        bytes.extend((self.rate as f64).to_le_bytes().into_iter().chain([0; 18]));
        bytes.extend(words([lengths.len().div_ceil(RUNS_A_BLOCK) as u64]));
        let mut begin = 0;
        for block in lengths.chunks(RUNS_A_BLOCK) {
            let (length, runs) = (
                block.iter().sum::<u64>(),
                Vec::from_iter(block.iter().flat_map(|&run| saleae_run(run))),
            );
            bytes.extend(words([begin, begin + length]));
            bytes.extend(if version == 1 {
                words([length, self.rate, 1])
            } else {
                vec![high.into(), 0]
            });
            bytes.extend(words([runs.len() as u64]).into_iter().chain(runs));
            if version == 1 {
                bytes.extend(words([1, 0, 0]).into_iter().chain([high.into(), 0, 0, 0]));
            }
            (begin, high) = (begin + length, !high);
        }
        bytes
    }

    /// `digital_N.bin` of version 0 or 1.
    pub(crate) fn saleae_digital(&self, channel: usize, version: u8) -> Vec<u8> {
        let (high, lengths) = self.lengths(channel);
        let seconds = |sample: u64| (sample as f64 / self.rate as f64).to_bits();
        let mut bytes = [&b"<SALEAE>"[..], &[version, 0, 0, 0], &[0; 4]].concat();
        bytes.extend(words((version == 1).then_some(1)).into_iter().chain([high.into(), 0, 0, 0]));
        bytes.extend(words((version == 1).then_some((self.rate as f64).to_bits())));
        bytes.extend(words([0, seconds(self.length()), lengths.len() as u64 - 1]));
        let toggles = lengths[..lengths.len() - 1].iter().scan(0, |sample, length| {
            *sample += length;
            Some(seconds(*sample))
        });
        [bytes, words(toggles)].concat()
    }

    /// `analog_N.bin` of version 0 or 1, downsampled by five.
    pub(crate) fn saleae_analog(&self, channel: usize, version: u8) -> Vec<u8> {
        let rate = 5 * self.rate;
        let header =
            if version == 0 { words([0, rate]) } else { words([1, 0, 0, (rate as f64).to_bits()]) };
        let volts = self.volts(channel).flat_map(f32::to_le_bytes).collect();
        [
            b"<SALEAE>".to_vec(),
            vec![version, 0, 0, 0, 1, 0, 0, 0],
            header,
            words([5, self.length()]),
            volts,
        ]
        .concat()
    }
}

pub(crate) fn words(values: impl IntoIterator<Item = u64>) -> Vec<u8> {
    values.into_iter().flat_map(u64::to_le_bytes).collect()
}

pub(crate) fn saleae_run(length: u64) -> Vec<u8> {
    let value = length - 1;
    let later = (0..).find(|later| value >> (7 * later) < 64).unwrap();
    let first = (value >> (7 * later)) as u8 | u8::from(later > 0) << 6;
    let rest = (0..later).rev().map(|n| (value >> (7 * n)) as u8 & 0x7f | u8::from(n > 0) << 7);
    [first].into_iter().chain(rest).collect()
}

/// A member of a ZIP archive. The fields may be made to lie.
#[derive(Clone)]
pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) data: Vec<u8>,
    pub(crate) deflated: bool,
    pub(crate) size: u32,
    pub(crate) checksum: u32,
}

pub(crate) fn member(name: &str, data: impl Into<Vec<u8>>) -> Member {
    let data = data.into();
    Member {
        name: name.into(),
        deflated: false,
        size: data.len() as u32,
        checksum: crc32fast::hash(&data),
        data,
    }
}

impl Member {
    /// Compresses it at a zlib level.
    pub(crate) fn deflate(self, level: i32) -> Self {
        let config = zlib_rs::DeflateConfig { level, window_bits: -15, ..Default::default() };
        let mut packed = vec![0; zlib_rs::compress_bound(self.data.len())];
        let data = zlib_rs::compress_slice(&mut packed, &self.data, config).0.to_vec();
        Self { data, deflated: true, ..self }
    }
}

/// Has a ZIP64 end record if there are too many members for a plain one.
pub(crate) fn zip(members: impl IntoIterator<Item = Member>) -> Vec<u8> {
    let (mut file, mut list, mut count) = (Vec::new(), Vec::new(), 0);
    for Member { name, data, deflated, size, checksum } in members {
        let mut fields = vec![20, 0, 0, 0, if deflated { 8 } else { 0 }, 0, 0, 0, 0x21, 0];
        fields.extend(
            [checksum, data.len() as u32, size, name.len() as u32]
                .into_iter()
                .flat_map(u32::to_le_bytes),
        );
        let offset = (file.len() as u32).to_le_bytes();
        list.extend(
            [&b"PK\x01\x02\x14\0"[..], &fields, &[0; 10], &offset, name.as_bytes()].concat(),
        );
        file.extend([&b"PK\x03\x04"[..], &fields, name.as_bytes(), &data].concat());
        count += 1;
    }
    let (start, length) = (file.len() as u64, list.len() as u64);
    file.extend(list);
    if count >= 0xffff {
        file.extend(
            [
                &b"PK\x06\x06"[..],
                &words([44]),
                b"\x2d\0\x2d\0",
                &words([0, count, count, length, start]),
            ]
            .concat(),
        );
        file.extend([&b"PK\x06\x07\0\0\0\0"[..], &words([start + length]), &[1, 0, 0, 0]].concat());
    }
    let count = (count.min(0xffff) as u16).to_le_bytes();
    let place = words([length | start << 32]);
    file.extend([&b"PK\x05\x06\0\0\0\0"[..], &count, &count, &place, &[0, 0]].concat());
    file
}

//! A first corpus for each target, built here so that no one else's captures are needed.

use std::path::Path;

use crate::DIVIDER;
use crate::files::{Member, Wave, member, zip};

const VCD: &str = "$version Icarus $end $comment 2/8 channels at 8 MHz $end\n$timescale 100 ps $end
$scope module top $end $var wire 1 ! a $end $var reg 70 #1 bus [69:0] $end $var real 64 abc v $end
$var string 1 $ s $end $upscope $end $enddefinitions $end
$dumpvars x! bx #1 r0.1 abc $end\n#10 1! b10z #1 r3.3 abc stext $\n$comment\n#5 $end\n#20\nb1\n#1\nz!\n#30\n$dumpoff x! $end\n#40 $dumpon 0! rNaN abc $end\n";

const TABLES: &[&str] = &[
    "; libsigrok\n; Channels (2/8): a, b\n; Samplerate: 16 MHz\nlogic,logic\n1,0\n1,1\n0,1\n",
    "; libsigrok\n; Samplerate: 16 MHz\nTime,a\n62,1\n124,0\n620,1\n",
    "sep=;\nTitle\n\n\"Time [ms]\";A;note;B\n-0,5;1;one;X\n4.860 530 ms;0;two;TRUE\n;;;\n",
    "Time [s],A\n2026-01-30T14:06:09.197352115+00:00,1\n2026-01-30 14:06:10Z,0\n",
    "Time[s], Data[Hex]\r\n0.000000000000000, 0x5\r\n1.253779992000000, F\r\n",
    "Source,CH1\nSecond,Volt\n 0.0,1.16\n 2e-6,+3.3E+00\n 4e-6,20 mV\n",
    "X,A,B,Start,Increment,\nSequence,Volt,Volt,0,1e-6\n0,(0.1),3.3\n1,NaN,0\n#2,0,0\n5,3.3,\n",
    "A\tSample\n1.0\t0\n0.0\t7\n",
];

const LOGS: &[&str] = &[
    "Ready\n# note\n0.010: 0x40\n11 ms: C0, 06 5BH\n12:00:01.5 -> 8F ?\n101 000010 1000\n",
    "Time [s],Packet ID,MOSI,MISO\n0.1,0,0x40,\n0.2,1,'6',\n0.2,1,[ (0x5B),0b 0000 0110\n",
    "name,type,start_time,duration,\"mosi\"\nSPI,enable,2026-01-30T14:06:09.1Z,0,\nSPI,result,1,0,0xC0\nSPI,disable,2,0,\n",
];

fn joined(members: impl IntoIterator<Item = Member>) -> Vec<u8> {
    members
        .into_iter()
        .flat_map(|member| [member.name.as_bytes(), DIVIDER, &member.data, DIVIDER].concat())
        .collect()
}

fn seeds(target: &str) -> Vec<Vec<u8>> {
    let (wave, long) = (Wave::random(1, 3, 12, 9), Wave::random(2, 2, 150, 300));
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mixed = [
        member(
            "metadata",
            "[device 1]\ncapturefile=l\nunitsize=1\nprobe1=a\\sb\nanalog2=v\nsamplerate=1 MHz\n",
        ),
        member("l", [0, 1, 1, 0]),
        member("analog-1-2-1", Vec::from_iter(wave.volts(0).flat_map(f32::to_le_bytes))),
    ];
    match target {
        "vcd" => vec![VCD.into(), wave.vcd().into(), long.vcd().into(), utf16(wave.vcd())],
        "csv" => {
            let built =
                [wave.csv().into(), long.csv().into(), wave.scope_csv().into(), utf16(wave.csv())];
            TABLES.iter().map(|&table| table.into()).chain(built).collect()
        }
        "frames" => LOGS.iter().map(|&log| log.into()).collect(),
        "raw" => vec![(0..200).map(|n| n / 9).collect()],
        "sigrok" => vec![joined(wave.sigrok(1, 20)), joined(wave.sigrok(5, 70)), joined(mixed)],
        "dsview" => vec![joined(wave.dsview(8)), joined(long.dsview(900).into_iter().take(3))],
        "saleae_session" => [1, 3].map(|version| joined(wave.saleae_session(version))).into(),
        "saleae_export" => [0, 1]
            .map(|version| [wave.saleae_digital(0, version), wave.saleae_analog(0, version)])
            .concat(),
        "archive" => vec![
            zip(wave.sigrok(1, 40)),
            zip(wave.dsview(8).into_iter().map(|member| member.deflate(6))),
        ],
        _ => {
            let samples = |(unit, level)| {
                long.sigrok(unit, 1 << 20).last().map(|chunk| chunk.deflate(level).data)
            };
            [(1, 1), (1, 9), (2, 6), (3, 6)]
                .into_iter()
                .filter_map(samples)
                .chain([vec![1, 2, 0, 0xfd, 0xff, 4, 5]])
                .collect()
        }
    }
}

/// Puts `target`'s seeds in its corpus, which libFuzzer reads next.
pub fn sow(target: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
    std::fs::create_dir_all(&folder).unwrap();
    for (n, seed) in seeds(target).iter().enumerate() {
        for mode in [0, 0b0000_0011, 0b0011_1100] {
            std::fs::write(folder.join(format!("seed-{n}-{mode}")), [&[mode], &seed[..]].concat())
                .unwrap();
        }
    }
}

//! Every timing rule at its limit and one nanosecond under, for each chip and supply.

use glasswork::{ht1621, ks0108, tm1628, tm1722};
use glasswork_model::{PinModel, Rule, Setup, Severity};

use crate::host::{Host, NOTHING, SIMULATING, SNIFFING, graphic, holtek, lcd, led};

/// Plays `script`, whose `T` is the wait that makes the interval `limit` long given `fixed` other
/// nanoseconds in it. Under the limit, no other rule may be blamed.
#[track_caller]
fn boundary<M: PinModel>(new: &impl Fn() -> Host<M>, cases: &[(&str, i64, i64, &str)]) {
    for &(name, limit, fixed, script) in cases {
        let run = |ns: i64| {
            let mut host = new();
            host.flagged();
            host.play(&script.replace('T', &(ns - fixed).to_string()));
            host.findings
        };
        let (met, broken) = (run(limit), run(limit - 1));
        let on_the_limit = met.margins().any(|(rule, tightest)| {
            (rule.name(), tightest.measured, tightest.limit) == (name, limit, limit)
        });
        assert!(on_the_limit, "{name} at {limit} in {script}");

        let timed = |findings: &glasswork_model::Findings| -> Vec<_> {
            let worst = findings.iter().filter_map(|found| Some((found, found.worst?)));
            worst
                .map(|(found, worst)| (found.rule.name(), worst.measured, found.severity))
                .collect()
        };
        let severity = if name == "maybe-busy" { Severity::Warning } else { Severity::Error };
        // Two legal HT1621 pulses outlast its period, so that rule never breaks alone.
        let (mut met, mut broken) = (timed(&met), timed(&broken));
        for findings in [&mut met, &mut broken] {
            findings.retain(|found| !(name.starts_with("fCLK") && found.0 == "tCLK"));
        }
        assert_eq!((met, broken), (vec![], vec![(name, limit - 1, severity)]), "{script}");
    }
}

fn three_wire<M: PinModel>(new: &impl Fn() -> Host<M>, pulse: i64) {
    boundary(
        new,
        &[
            ("PWCLK", pulse, 0, "stb=0 clk=0 T clk=1"),
            ("PWCLK", pulse, 0, "stb=0 clk=0 900 clk=1 T clk=0"),
            ("PWSTB", 1000, 0, "stb=0 1000 stb=1 T stb=0"),
            ("tSETUP", 100, 0, "stb=0 clk=0 900 dio=0 T clk=1"),
            ("tHOLD", 100, 0, "stb=0 clk=0 900 clk=1 T dio=0"),
            ("tCLK-STB", 1000, 0, "stb=0 clk=0 900 clk=1 T stb=1"),
            ("tCLK-STB", 1000, 600, "stb=0 clk=0 900 clk=1 600 clk=0 T stb=1"),
        ],
    );
    if pulse < 500 {
        boundary(new, &[("fmax", 1000, 450, "stb=0 clk=0 900 clk=1 450 clk=0 T clk=1")]);
    }
}

#[test]
fn tm1628_family() {
    for spec in tm1628::Spec::ALL {
        let slow_clock = ["tm1628", "fd628", "tm1620", "tm1630"].contains(&spec.name);
        three_wire(&|| led(spec, SNIFFING), if slow_clock { 500 } else { 400 });
        let reading = || {
            let mut host = led(spec, SIMULATING);
            host.play("stb=0").clock_byte(0x42);
            host
        };
        let wait = if ["tm1628", "tm1638"].contains(&spec.name) { 2000 } else { 1000 };
        if spec.keys.is_some() {
            boundary(
                &reading,
                &[
                    ("tWAIT", wait, 0, "T clk=0"),
                    ("tHOLD", 100, 0, "T dio=1"),
                    ("tPLZ", 300, 0, "2000 clk=0 T sample"),
                ],
            );
        }
    }
}

#[test]
fn tm1722_family() {
    for spec in tm1722::Spec::ALL {
        three_wire(&|| lcd(spec, SNIFFING), 400);
    }
}

#[test]
fn ht1621_family() {
    for (spec, millivolts, pulse, period, deselect) in [
        (&ht1621::Spec::AIP1621A, 5000, 1670, 3334, 250),
        (&ht1621::Spec::AIP1621A, 4500, 1670, 3334, 250),
        (&ht1621::Spec::AIP1621A, 4499, 3340, 6667, 250),
        (&ht1621::Spec::AIP1621A, 3000, 3340, 6667, 250),
        (&ht1621::Spec::HT1621, 5000, 1670, 3334, 250),
        (&ht1621::Spec::HT1621, 3300, 3340, 6667, 250),
        (&ht1621::Spec::TM1621, 5000, 1000, 2000, 4000),
        (&ht1621::Spec::TM1621, 3000, 1670, 3334, 4000),
    ] {
        boundary(
            &|| holtek(spec, SNIFFING.with_supply_mv(millivolts)),
            &[
                ("tCLK", pulse, 0, "cs=0 wr=0 T wr=1"),
                ("tCLK", pulse, 0, "cs=0 wr=0 4000 wr=1 T wr=0"),
                ("fCLK1", period, 1000, "cs=0 wr=0 4000 wr=1 1000 wr=0 T wr=1"),
                ("tsu", 120, 0, "cs=0 wr=0 4000 data=0 T wr=1"),
                ("th", 120, 0, "cs=0 wr=0 4000 wr=1 T data=0"),
                ("tsu1", 100, 0, "wr=0 4000 cs=0 T wr=1"),
                ("th1", 100, 0, "cs=0 wr=0 4000 wr=1 T cs=1"),
                ("th1", 100, 0, "cs=0 wr=0 4000 wr=1 4000 wr=0 T cs=1"),
                ("tCS", deselect, 0, "cs=0 4000 cs=1 T cs=0"),
            ],
        );
    }
}

#[test]
fn ht1621_reads() {
    for spec in [&ht1621::Spec::HT1621, &ht1621::Spec::TM1621] {
        for (millivolts, pulse, period, valid) in
            [(5000, 3340, 6667, 1000), (3000, 6670, 13_334, 2000)]
        {
            let reading = || {
                let mut host = holtek(spec, SIMULATING.with_supply_mv(millivolts));
                host.play("cs=0").clock_bits("110 000000");
                host.wait(4000);
                host
            };
            boundary(
                &reading,
                &[
                    ("tCLK", pulse, 0, "rd=0 T rd=1"),
                    ("tCLK", pulse, 0, "rd=0 7000 rd=1 T rd=0"),
                    ("fCLK2", period, 3000, "rd=0 7000 rd=1 3000 rd=0 T rd=1"),
                    ("tDD", valid, 0, "rd=0 T sample"),
                ],
            );
        }
    }
}

#[test]
fn ks0108_family() {
    for spec in ks0108::Spec::ALL {
        let data_setup = match spec.name {
            "nt7108" => ("tDSU", 140, 0, "db=55 T e=1 500 e=0"),
            _ => ("tDSU", 200, 0, "e=1 500 db=55 T e=0"),
        };
        boundary(
            &|| graphic(spec, SIMULATING),
            &[
                ("tC", 1000, 500, "rs=0,rw=1 500 e=1 500 e=0 500 e=1 T e=0"),
                ("tWH", 450, 0, "e=1 T e=0"),
                ("tWL", 450, 0, "e=1 500 e=0 T e=1"),
                ("tASU", 140, 0, "rs=0 T e=1"),
                ("tASU", 140, 0, "rw=1 T e=1"),
                ("tASU", 140, 0, "cs2=1 T e=1"),
                ("tAH", 10, 0, "e=1 500 e=0 T rs=0"),
                ("tAH", 10, 0, "e=1 500 e=0 T rw=1"),
                ("tAH", 10, 0, "e=1 500 e=0 T cs1=0"),
                data_setup,
                ("tDHW", 10, 0, "e=1 500 e=0 T db=55"),
                ("tD", 320, 0, "rw=1 500 e=1 T sample"),
                ("tRS", 1000, 0, "rst=0 T rst=1"),
            ],
        );
    }
}

#[test]
fn ks0108_busy_time() {
    for (setup, name, limit) in [
        (SIMULATING, "busy", 12_000),
        (SIMULATING.with_busy_ns(60_000), "busy", 60_000),
        (SNIFFING, "maybe-busy", 12_000),
    ] {
        let two_writes = "e=1 500 e=0 T e=1 500 e=0";
        boundary(&|| graphic(&ks0108::Spec::KS0108, setup), &[(name, limit, 500, two_writes)]);
    }
}

#[test]
fn a_chips_answer_is_not_held_to_the_hosts_limits() {
    let mut host = led(&tm1628::Spec::AIP1628, SNIFFING);
    host.play("stb=0").clock_byte(0x42);
    assert_eq!(host.play("1000 clk=0 499 dio=1 1 clk=1 1 dio=0").flagged(), NOTHING);

    let mut host = holtek(&ht1621::Spec::HT1621, SNIFFING);
    host.play("cs=0").clock_bits("110 000000");
    assert_eq!(host.play("10 rd=0 10 data=1 4000 data=0 rd=1").flagged(), NOTHING);

    let mut host = graphic(&ks0108::Spec::KS0108, SNIFFING);
    assert_eq!(host.play("rw=1 500 e=1 499 db=00 1 e=0 1 db=FF").flagged(), NOTHING);
}

#[test]
fn a_supply_without_timing_is_flagged() {
    let flagged = |millivolts| {
        let setup = Setup::sniffing().with_supply_mv(millivolts);
        [
            led(&tm1628::Spec::AIP1628, setup).count(Rule::Supply),
            lcd(&tm1722::Spec::TM1722, setup).count(Rule::Supply),
            holtek(&ht1621::Spec::AIP1621A, setup).count(Rule::Supply),
            graphic(&ks0108::Spec::KS0108, setup).count(Rule::Supply),
        ]
    };
    assert_eq!([4500, 5500].map(flagged), [[0; 4]; 2]);
    assert_eq!([2400, 4499].map(flagged), [[1, 1, 0, 1]; 2]);
    assert_eq!([2399, 5501].map(flagged), [[1; 4]; 2]);
}

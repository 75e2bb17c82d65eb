//! Fairness to an instrument that samples.

use glasswork::{ht1621, ks0108, tm1628};
use glasswork_model::{Findings, Observer, Rule, Severity};

use crate::host::{SNIFFING, graphic, holtek, led};

/// The verdict on a CLK pulse that begins at `start` and lasts `width`, seen every `period`.
fn verdict(start: i64, width: i64, period: i64) -> Option<Severity> {
    let seen = |time: i64| (time + period - 1) / period * period;
    let mut findings = Findings::with_resolution(period);
    findings.interval(seen(start + width), Rule::ClkPulse, seen(start), 400);
    findings.worst()
}

#[test]
fn a_legal_pulse_is_never_an_error_and_a_clearly_short_one_always_is() {
    for period in [1, 10, 42, 83, 125, 199, 250, 1000] {
        for start in 0..period {
            assert_ne!(verdict(start, 400, period), Some(Severity::Error), "{period} {start}");
            if period < 200 {
                assert_eq!(verdict(start, 400 - 2 * period, period), Some(Severity::Error));
            }
        }
    }
}

#[test]
fn within_one_period_it_is_too_close_to_tell() {
    let verdicts = [300, 301, 399, 400].map(|measured| {
        let mut findings = Findings::with_resolution(100);
        findings.interval(measured, Rule::ClkPulse, 0, 400);
        findings.get(Rule::ClkPulse).map(|finding| (finding.severity, finding.too_close))
    });
    let close = Some((Severity::Note, true));
    assert_eq!(verdicts, [Some((Severity::Error, false)), close, close, None]);
}

#[test]
fn a_finding_counts_only_certain_breaches_and_keeps_the_first_and_the_worst() {
    let mut findings = Findings::with_resolution(100);
    for (time, measured) in [(1000, 500), (2000, 350), (3000, 250), (4000, 100), (5000, 250)] {
        findings.interval(time, Rule::ClkPulse, time - measured, 400);
        findings.interval(time, Rule::DioSetup, time - measured, 100);
    }
    let finding = findings.get(Rule::ClkPulse).unwrap();
    let worst = finding.worst.unwrap();
    assert_eq!((finding.count, finding.first, worst.time, worst.measured), (3, 3000, 4000, 100));
    let margins: Vec<_> = findings.margins().map(|(rule, at)| (rule, at.measured)).collect();
    assert_eq!(margins, [(Rule::DioSetup, 100)]);
}

#[test]
fn edges_in_one_sample_are_read_in_their_legal_order() {
    let mut host = holtek(&ht1621::Spec::AIP1621A, SNIFFING);
    host.findings = Findings::with_resolution(1000);
    host.play("wr=0,data=0 4000 cs=0,data=1,wr=1").clock_bits("01 000001 100");
    host.play("4000 wr=0 4000 data=1,wr=1,cs=1");
    assert_eq!((host.ram(), host.findings.worst()), ("? 9".into(), Some(Severity::Note)));

    let mut host = led(&tm1628::Spec::AIP1628, SNIFFING);
    host.play("clk=0 1000 stb=0,clk=1");
    for bit in "000001101100000".chars() {
        host.play(&format!("500 clk=0,dio={bit} 500 clk=1"));
    }
    assert_eq!((host.ram(), host.flagged()), ("? 6".into(), vec![]));

    let mut host = graphic(&ks0108::Spec::KS0108, SNIFFING);
    host.findings = Findings::with_resolution(250);
    host.cycles("B8 40");
    host.play("20000 rs=1,db=55,e=1 500 e=0,rs=0,cs1=0,db=00");
    assert_eq!((host.ram(), host.findings.worst()), ("55".into(), Some(Severity::Note)));
}

//! The lines from a KS0108's row driver.

use glasswork_model::ks0108::{Clocks, RowDriver};
use glasswork_model::{Doubt, Findings, Levels, Pin};

use crate::host::NOTHING;

/// The rules broken by words such as `clk1`, which turns that line over, `625`, a wait, and `gap`.
fn flagged(resolution: i64, script: &str) -> Vec<&'static str> {
    let (mut clocks, mut findings) = (Clocks::new(resolution), Findings::new());
    let (mut time, mut levels) = (0, Levels::IDLE);
    clocks.update(time, levels, &mut findings);
    for word in script.split_whitespace() {
        if let Some(&pin) = Pin::ROW_DRIVER.iter().find(|pin| pin.name() == word) {
            levels = levels.with(pin, !levels.is_high(pin));
        } else if word == "gap" {
            clocks.update(time, levels.with_doubt(Some(Doubt::Bus)), &mut findings);
        } else {
            time += word.parse::<i64>().unwrap();
        }
        clocks.update(time, levels, &mut findings);
    }
    findings.iter().map(|finding| finding.rule.name()).collect()
}

#[test]
fn the_fastest_clock_that_the_datasheet_allows_is_clean() {
    assert_eq!(flagged(0, &"clk1 625 clk1 625 clk2 625 clk2 625 ".repeat(4)), NOTHING);
}

#[test]
fn each_limit_holds_to_the_nanosecond() {
    for (rules, met, broken, script) in [
        (&["tWL1"][..], 625, 624, "clk1 T clk1"),
        (&["tWL2"], 625, 624, "clk2 T clk2"),
        (&["tWH1"], 1875, 1874, "clk1 900 clk1 T clk1"),
        (&["tWH2"], 1875, 1874, "clk2 900 clk2 T clk2"),
        (&["tCY", "tWH1"], 1875, 1874, "clk1 625 clk1 T clk1"),
        (&["tCY"], 19_000, 19_001, "clk1 1000 clk1 T clk1 1000 clk1 T clk1"),
        (&["tD12"], 625, 624, "clk1 900 clk1 T clk2"),
        (&["tD21"], 625, 624, "clk2 900 clk2 T clk1"),
        (&["tWL"], 35_000, 34_999, "cl T cl"),
        (&["tWH"], 35_000, 34_999, "cl 50000 cl T cl"),
        (&["tDF"], 2000, 2001, "cl T frm 50000 cl"),
        (&["tDF"], 2000, 2001, "cl 50000 frm T cl"),
        (&["tDM"], 2000, 2001, "cl 50000 cl T m 50000 cl 50000 cl"),
        (&["tDM"], 2000, 2001, "cl 50000 cl 50000 cl 50000 m T cl"),
    ] {
        let run = |ns: i64| flagged(0, &script.replace('T', &ns.to_string()));
        assert_eq!((run(met), run(broken)), (vec![], rules.to_vec()), "{script}");
    }
}

#[test]
fn low_pulses_may_not_overlap() {
    assert_eq!(flagged(0, "clk1 900 clk2 900 clk1 900 clk2"), ["tD12"]);
}

#[test]
fn what_a_capture_cannot_prove_is_no_finding() {
    let stopped_once = "clk1 1000 clk1 900000 clk1 1000 clk1 3000 clk1";
    for script in [stopped_once, "frm 9000 frm m 9000", "cl 100 gap 100 cl", "cl 2099 frm 50000 cl"]
    {
        assert_eq!(flagged(100, script), NOTHING, "{script}");
    }
}

#[test]
fn the_models_own_row_driver_keeps_the_limits_at_every_duty() {
    for lines in 32..=64 {
        let (rows, mut clocks) = (RowDriver::new().with_duty(lines), Clocks::new(0));
        let (mut findings, mut time, mut clocked) = (Findings::new(), 0, 0);
        while time < rows.period() {
            let now = rows.signals(time);
            let levels = Levels::LOW.with(Pin::Cl, now.cl).with(Pin::Frm, now.frm);
            clocks.update(time, levels.with(Pin::M, now.m), &mut findings);
            clocked += u8::from(now.cl);
            time = rows.next_change(time).unwrap();
        }
        assert_eq!((clocked, findings.worst()), (2 * lines, None));
    }
}

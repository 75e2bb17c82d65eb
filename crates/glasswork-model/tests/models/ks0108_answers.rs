//! What a host makes of a KS0108's answers: its status, and how long read data lasts.

use glasswork_model::{Doubt, Drive, Pin, PinModel, Rule};

use crate::host::NOTHING;
use crate::ks0108::{capture, module};

#[test]
fn a_cycle_after_busy_or_reset_is_flagged_and_applied() {
    for (cycles, count) in
        [("sA0 d01", 1), ("s30 d01 d01", 1), ("sA0 s20 d01", 0), ("s30 s20 d01", 0)]
    {
        let mut host = capture();
        host.cycles(&format!("B8 40 {cycles}"));
        assert_eq!(
            (host.count(Rule::IgnoredStatus), host.model.ram(0)[0]),
            (count, Some(1)),
            "{cycles}"
        );
    }
}

#[test]
fn a_byte_that_the_host_left_on_db_is_no_status() {
    let mut host = capture();
    host.cycles("B8 sB8 40 d30 s30 d80 s80 d01");
    assert_eq!((host.count(Rule::ImpossibleStatus), host.count(Rule::IgnoredStatus)), (1, 0));
}

#[test]
fn a_status_is_not_held_against_the_host_for_ever() {
    // A cycle takes 21 µs.
    for (status, then, count) in [
        ("sA0", "38999", 1),
        ("sA0", "39000", 0),
        ("s30", "9000000", 1),
        ("s30", "100 rst=0 2000 rst=1", 0),
    ] {
        let mut host = capture();
        host.cycles(status);
        host.play(then).cycles("B8");
        assert_eq!(host.count(Rule::IgnoredStatus), count, "{status} {then}");
    }
    let mut host = capture();
    host.cycles("s30");
    host.model.update(host.time, host.bus().with_doubt(Some(Doubt::Clock)), &mut ());
    host.cycles("B8");
    assert_eq!(host.count(Rule::IgnoredStatus), 0, "a ready status may have been lost");
    host.play("20000 rw=1,db=A0 500 e=1 500 e=0,db=20").cycles("B8");
    assert_eq!(host.count(Rule::IgnoredStatus), 0, "it turned ready within the last sample");
}

#[test]
fn read_data_outlasts_e_by_20_ns() {
    let mut host = module();
    host.cycles("B8 40 d5A dC3 40 r r");
    assert_eq!((host.play("20 sample").bus().db(), host.flagged()), (0x5A, vec![]));
    let host_drives = Drive::NONE.with(Pin::Db0, Some(true));
    assert!(!host.model.drive(host.time).join(host_drives).1);
    host.play("1 sample");
    assert_eq!(host.model.drive(host.time), Drive::NONE);
    assert_eq!(host.flagged(), ["tDHR"]);
    assert_eq!(host.play("100 cs1=0 sample").flagged(), NOTHING);
}

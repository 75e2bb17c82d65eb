use glasswork::ks0108::{Module, Spec};
use glasswork_model::ks0108::{Model, Settings};
use glasswork_model::{Drive, Levels, Output, Pin, PinModel, Rule, Severity, Waveforms};

use crate::host::{Host, NOTHING, SIMULATING, SNIFFING, graphic};

pub(crate) fn module() -> Host<Model> {
    graphic(&Spec::AIP31108, SIMULATING)
}

pub(crate) fn capture() -> Host<Model> {
    graphic(&Spec::AIP31108, SNIFFING)
}

fn settings(host: &Host<Model>) -> Settings {
    let glasswork_model::Settings::Ks0108(settings) = host.model.settings(0) else {
        panic!("wrong family")
    };
    settings
}

/// A data write that ends 1 µs from now.
fn hasty_write(host: &mut Host<Model>, byte: &str) {
    host.play(&format!("100 rs=1,rw=0,db={byte} 400 e=1 500 e=0"));
}

#[test]
fn the_datasheets_start_up_is_clean() {
    let mut host = module();
    assert_eq!(host.play("rst=0 1000 rst=1").cycles("s C0"), [0x20]);
    for page in 0xB8..=0xBF {
        host.cycles(&format!("{page:X} 40 {}", "d00 ".repeat(64)));
    }
    assert_eq!(host.cycles("3F s 3E s"), [0x00, 0x20]);
    assert_eq!((host.model.ram(0), host.model.ram(1)), (&[Some(0); 512][..], &[None; 512][..]));
    assert_eq!(host.flagged(), NOTHING);
}

#[test]
fn the_column_wraps_and_the_page_stays() {
    let mut host = module();
    host.cycles("B9 7F d11 d22");
    let ram = host.model.ram(0);
    assert_eq!([ram[127], ram[64], ram[128]], [Some(0x11), Some(0x22), None]);
    assert_eq!(host.cycles("7F r r r")[1..], [0x11, 0x22]);
}

#[test]
fn db0_is_the_top_pixel_and_the_start_line_scrolls() {
    let mut host = module();
    host.cycles("B9 42 d01");
    let pixel = |host: &Host<Model>, row| settings(host).pixel(host.model.ram(0), 2, row);
    assert_eq!([7, 8, 9].map(|row| pixel(&host, row)), [None, Some(true), Some(false)]);
    host.cycles("C9");
    assert_eq!([63, 0].map(|row| pixel(&host, row)), [Some(true), Some(false)]);
}

#[test]
fn a_read_returns_what_the_one_before_fetched() {
    let mut host = module();
    host.cycles("B8 40 d10 d11 d12 d13");
    assert_eq!(host.cycles("40 r r s r r")[1..], [0x10, 0x20, 0x11, 0x12]);
    assert_eq!(host.cycles("41 r r"), [0x13, 0x11], "an address leaves the register alone");
    assert_eq!((host.findings.reads_checked(), host.flagged()), (4, vec![]));
}

#[test]
fn read_modify_write_must_set_the_column_again() {
    let mut host = module();
    host.cycles("B8 40 d01 d02 d03  40 r r 40 d81");
    assert_eq!(host.ram(), "81 2 3");
    host.cycles("40 r r dFF");
    assert_eq!((host.ram(), host.flagged()), ("81 2 FF".into(), vec![]));
}

#[test]
fn a_read_without_its_dummy_is_stale() {
    let mut host = module();
    host.cycles("B8 40 d01 d02 d03 40 r r");
    assert_eq!(host.cycles("d07 r d08"), [0x02], "a write leaves the register alone");
    assert_eq!(host.flagged(), ["stale-read"]);
    host.cycles("42 r 42 d00");
    assert_eq!(host.flagged(), ["stale-read"]);
}

#[test]
fn the_address_may_be_set_again_after_the_dummy() {
    let mut host = module();
    host.cycles("B8 40 d01 d02 d03");
    for again in ["41", "B8 41", "41 B8", "40 B8 C0 41"] {
        assert_eq!(host.cycles(&format!("41 r {again} r 41 d02"))[1], 0x02);
        assert_eq!(host.flagged(), [""; 0], "{again}");
    }
    for elsewhere in ["42", "40", "B9 41"] {
        host.cycles(&format!("B8 41 r {elsewhere} r r 41 d02"));
        assert_eq!(host.flagged(), ["stale-read"], "{elsewhere}");
    }
}

#[test]
fn sixty_four_equal_bytes_fill_a_page_from_any_column() {
    let filled = |cycles: &[&str]| {
        let mut host = capture();
        host.cycles(&cycles.concat());
        host.ram()
    };
    let (half, most) = ("d55 ".repeat(32), "d55 ".repeat(63));
    assert_eq!(filled(&["B8 ", &most, "d55"]), ["55"; 64].join(" "));
    assert_eq!(filled(&["B8 d00 ", &most, &half]), ["55"; 64].join(" "));
    for short in [["B8 ", &most, ""], ["B8 ", &most, "d54"], ["B8 ", &most, "r d55"]] {
        assert_eq!(filled(&short), "");
    }
    assert_eq!(filled(&["B9 ", &half, "B8 ", &half]), "");
    assert_eq!(filled(&["B8 ", &most, "d55 d00"]), "");
}

#[test]
fn a_poll_counts_though_the_select_drops_before_e() {
    for (status, is_doubted) in [("20", false), ("A0", true)] {
        let mut host = capture();
        host.cycles("B8 40");
        host.play(&format!("100 rw=1 400 e=1 db={status} 500 cs1=0 100 e=0 100 cs1=1"));
        hasty_write(&mut host, "02");
        assert_eq!(host.flagged().contains(&"maybe-busy"), is_doubted, "{status}");
    }
}

#[test]
fn unwritten_ram_is_a_warning_while_it_stays_on_show() {
    let clear: String =
        (0..8).map(|page| format!("{:X} 40 {}", 0xB8 + page, "d00 ".repeat(64))).collect();
    for (wait, cycles, severity) in [
        ("1000", &clear[..], Severity::Note),
        ("200000000", &clear, Severity::Warning),
        ("1000", "B8 40 d01", Severity::Warning),
    ] {
        let mut host = module();
        host.cycles("3F");
        host.play(wait).cycles(cycles);
        assert_eq!(host.findings.get(Rule::UnwrittenRam).unwrap().severity, severity, "{wait}");
    }
}

#[test]
fn a_real_chips_answers_are_compared_where_the_model_knows() {
    let mut host = capture();
    host.cycles("B8 40 d01 d02 40 r77 r01 r99 r55");
    assert_eq!((host.findings.reads_checked(), host.findings.reads_mismatched()), (2, 1));
    assert_eq!((host.ram(), host.flagged()), ("1 2".into(), vec!["read-mismatch"]));
}

#[test]
fn busy_follows_every_cycle_but_a_status_read_and_falls_while_e_is_high() {
    for cycle in ["3E", "d00", "r"] {
        let mut host = module();
        host.cycles(&format!("B8 40 {cycle}"));
        assert_eq!(host.play("100 rs=0,rw=1 900 e=1 10999").bus().db(), 0xA0, "{cycle}");
        assert_eq!(host.play("1").bus().db(), 0x20, "{cycle}");
        assert_eq!(host.play("e=0 500 e=1").bus().db(), 0x20, "{cycle}");
    }
}

#[test]
fn a_busy_chip_drops_a_cycle_but_a_capture_applies_it() {
    for (mut host, ram, rule, severity) in [
        (module(), "1", "busy", Severity::Error),
        (capture(), "1 2", "maybe-busy", Severity::Warning),
    ] {
        host.cycles("B8 40 d01");
        hasty_write(&mut host, "02");
        assert_eq!(host.findings.worst(), Some(severity));
        assert_eq!((host.ram(), host.flagged()), (ram.into(), vec![rule]));
    }
}

#[test]
fn a_real_chip_that_says_ready_is_believed() {
    for (status, flagged) in
        [("20", &[][..]), ("A0", &["maybe-busy", "ignored-status"]), ("7F", &["impossible-status"])]
    {
        let mut host = capture();
        host.cycles("B8 40");
        hasty_write(host.play(&format!("100 rw=1 400 e=1 db={status} 500 e=0")), "02");
        assert_eq!(host.flagged(), flagged, "{status}");
    }
}

#[test]
fn each_chip_is_busy_on_its_own() {
    let mut host = module();
    host.play("cs2=1").cycles("B8 40");
    hasty_write(host.play("20000 cs2=0"), "01");
    hasty_write(host.play("10 cs1=0,cs2=1"), "02");
    assert_eq!([0, 1].map(|chip| host.model.ram(chip)[0]), [Some(1), Some(2)]);
    assert_eq!(host.flagged(), NOTHING);
}

#[test]
fn reset_changes_only_the_display_and_the_start_line_selected_or_not() {
    let mut host = module();
    host.cycles("B8 40 d01 C5 3F");
    host.play("100 cs1=0 rst=0 1000 cs1=1").flagged();
    assert_eq!(host.cycles("s 3F dFF"), [0x30]);
    assert_eq!(host.flagged(), ["cycle-in-reset"]);
    assert_eq!(host.play("100 rst=1").cycles("s d02"), [0x20]);
    assert_eq!((host.ram(), settings(&host).start_line.unwrap().get()), ("1 2".into(), 0));
}

#[test]
fn a_capture_knows_nothing_until_the_bus_shows_it() {
    let mut host = capture();
    host.cycles("d01 40 d02 B8 d03");
    assert_eq!((host.ram(), host.count(Rule::UnknownAddress)), ("? 3".into(), 2));
    assert_eq!((host.display_on(), host.play("rst=0").display_on()), (None, Some(false)));
}

#[test]
fn undefined_instructions_and_unwritten_ram_are_flagged() {
    let mut host = module();
    host.cycles("B8 40 00 3D 80 B7 d01");
    assert_eq!((host.ram(), host.count(Rule::UndefinedCommand)), ("1".into(), 4));
    host.flagged();
    host.cycles("3F");
    assert_eq!(host.flagged(), ["unwritten-ram"]);
}

#[test]
fn the_levels_as_e_falls_count() {
    let mut host = module();
    host.cycles("B8 40");
    host.play("20000 db=3F 500 e=1 250 rs=1 250 e=0");
    assert_eq!((host.ram(), host.flagged()), ("3F".into(), vec!["control-changed"]));
}

#[test]
fn reading_two_chips_or_against_the_host_is_contention() {
    let mut host = module();
    host.play("cs2=1").cycles("s");
    assert_eq!(host.flagged(), ["contention"]);
    let host_drives = Drive::NONE.with(Pin::Db0, Some(true));
    assert!(host.play("100 cs2=0 500 e=1").model.drive(0).join(host_drives).1);
    assert_eq!(host.play("500 e=0").model.drive(0), Drive::NONE);
}

#[test]
fn an_unselected_module_ignores_the_bus() {
    let mut host = module();
    host.play("cs1=0 1 e=1 1 rs=0 db=3F 1 e=0 rw=1 1 e=1");
    assert_eq!(host.model.drive(host.time), Drive::NONE);
    assert_eq!((host.display_on(), host.flagged()), (Some(false), vec![]));
}

#[test]
fn select_levels_of_real_modules() {
    // Left to right; levels in the order CS1, CS2, CS3.
    for (module, chips) in [
        (Module::ACTIVE_HIGH_128, "10 01"),
        (Module::ACTIVE_LOW_128, "01 10"),
        (Module::ONE_SELECT_128, "0 1"),
        (Module::ACTIVE_LOW_192, "011 101 110"),
        (Module::ACTIVE_HIGH_192, "100 010 001"),
        (Module::DECODED_192, "00 01 10"),
        (Module::DECODED_SWAPPED_192, "00 10 01"),
        (Module::DECODED_256, "00 10 11 01"),
    ] {
        let model = Model::new(&Spec::KS0108, module, SIMULATING);
        let mut host = Host::starting_at(Levels::IDLE, model, SIMULATING);
        for (chip, levels) in chips.split(' ').enumerate() {
            for (line, level) in (1..).zip(levels.chars()) {
                host.play(&format!("100 cs{line}={level}"));
            }
            host.cycles(&format!("B8 40 d0{chip}"));
        }
        assert!((0..module.chips()).all(|chip| host.model.ram(chip)[0] == Some(chip)), "{chips}");
    }
}

#[test]
fn a_short_module_is_scanned_at_its_own_duty() {
    let outputs = |rows| {
        let module = Module::ACTIVE_HIGH_128.with_height(rows).unwrap();
        Model::new(&Spec::KS0108, module, SIMULATING).outputs(0)
    };
    assert_eq!([32, 33].map(|row| outputs(32).has(Output::Row(row))), [true, false]);
    assert_eq!(outputs(32).period() * 2, outputs(64).period());
}

#[test]
fn ram_below_a_short_modules_glass_need_not_be_written() {
    for (start_line, flagged) in [("C0", &[][..]), ("C1", &["unwritten-ram"])] {
        let module = Module::ACTIVE_HIGH_128.with_height(32).unwrap();
        let model = Model::new(&Spec::KS0108, module, SIMULATING);
        let mut host = Host::starting_at(Levels::IDLE, model, SIMULATING);
        for page in 0xB8..=0xBB {
            host.cycles(&format!("{page:X} 40 {}", "d00 ".repeat(64)));
        }
        host.cycles(&format!("{start_line} 3F"));
        assert_eq!(host.flagged(), flagged);
    }
}

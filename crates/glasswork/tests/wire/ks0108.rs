use glasswork::ks0108::{Buffered, Direct, Driver, Module, Page, StartLine, Status, Tracked};
use glasswork::{Error, Unsupported};

use crate::probe::{Line, Probe};

const PAGE_1: Page = Page::saturating(1);

#[test]
fn start_up_goes_to_all_chips_at_once() {
    let (buffered, direct) = (Probe::new(), Probe::new());
    Driver::new(buffered.parallel(), Module::ACTIVE_HIGH_128, Buffered::<2>::new()).init().unwrap();
    Driver::new(direct.parallel(), Module::ACTIVE_HIGH_128, Direct).init().unwrap();
    let blank = " 3d00".repeat(64);
    let rest: String = (1..8).map(|page| format!(" 3i{:X}{blank}", 0xB8 + page)).collect();
    assert_eq!(buffered.take().join(" "), format!("3i3E 3iB8 3i40{blank}{rest} 3iC0 3i3F"));
    assert_eq!(direct.take().join(" "), format!("3i3E 3i40 3iB8{blank}{rest} 3iC0 3i3F"));
}

#[test]
fn a_pixel_reaches_only_its_chip() {
    for (module, x, y, wire) in [
        (Module::ACTIVE_LOW_192, 130, 10, "3iB9 3i42 3d04"),
        (Module::DECODED_192, 70, 0, "2iB8 2i46 2d01"),
        (Module::ACTIVE_HIGH_128.with_mirrored(0b10), 64, 63, "2i7F 2d80"),
    ] {
        let probe = Probe::new();
        let mut display = Driver::new(probe.parallel(), module, Tracked::<3>::new());
        display.init().unwrap();
        probe.take();
        display.set_pixel(x, y, true);
        display.flush().unwrap();
        assert_eq!(probe.take().join(" "), wire);
    }
}

#[test]
fn clearing_and_redrawing_sends_nothing() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.parallel(), Module::ACTIVE_HIGH_128, Buffered::<4>::new());
    for _ in 0..2 {
        probe.take();
        display.fill(false);
        display.set_bytes(60, PAGE_1, 1..9);
        display.flush().unwrap();
    }
    display.set_start_line(StartLine::MAX);
    display.sleep().unwrap();
    assert_eq!(probe.take(), ["3iFF", "3i3E"]);
}

#[test]
fn chips_take_turns_and_share_what_is_common() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.parallel(), Module::ACTIVE_HIGH_128, Buffered::<2>::new());
    display.init().unwrap();
    probe.take();
    display.set_bytes(5, PAGE_1, [1, 2, 7]);
    display.set_bytes(73, PAGE_1, [3, 4, 7]);
    display.flush().unwrap();
    assert_eq!(probe.take().join(" "), "3iB9 1i45 2i49 1d01 2d03 1d02 2d04 3d07");
    display.set_bytes(7, PAGE_1, [0x11, 0x12]);
    display.set_bytes(71, PAGE_1, [0x11, 0x12]);
    display.flush().unwrap();
    assert_eq!(probe.take().join(" "), "3iB9 3i47 3d11 3d12");
}

#[test]
fn a_direct_write_crosses_chips_and_stops_at_the_edge() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.parallel(), Module::ACTIVE_HIGH_128, Direct);
    display.init().unwrap();
    probe.take();
    display.write(63, PAGE_1, [1, 2, 3]).unwrap();
    display.write(127, PAGE_1, 4..).unwrap();
    assert_eq!(probe.take().join(" "), "1iB9 1i7F 1d01 2iB9 2i40 2d02 2d03 2iB9 2i7F 2d04");
}

#[test]
fn a_read_has_a_dummy_and_status_has_none() {
    let probe = Probe::new();
    let bus = probe.parallel().with_rw(probe.pin(Line::Rw));
    let mut display = Driver::new(bus, Module::ACTIVE_HIGH_128, Direct);
    display.set_polling(false);
    display.init().unwrap();
    probe.take();
    let mut bytes = [0; 2];
    probe.answer(&[0xEE, 1, 2, 0x20, 0xFF]);
    display.read_ram(70, PAGE_1, &mut bytes).unwrap();
    assert_eq!((bytes, display.status(0)), ([1, 2], Ok(Status::new(false, false, false))));
    assert_eq!(display.status(1), Err(Error::NoAnswer));
    assert_eq!(probe.take().join(" "), "2iB9 2i46 2r 2r 2r 1s 2s");
    assert_eq!(display.read_ram(127, PAGE_1, &mut bytes), Err(Unsupported::Address.into()));
    assert_eq!(display.status(200), Err(Unsupported::Address.into()));
}

#[test]
fn polling_waits_for_busy_and_reset_and_times_out() {
    let start = |answers: &[u8]| {
        let probe = Probe::new();
        probe.answer(answers);
        let bus = probe.parallel().with_rw(probe.pin(Line::Rw));
        (Driver::new(bus, Module::ACTIVE_HIGH_128, Direct).init(), probe.take())
    };
    let (outcome, wire) = start(&[0x30, 0xA0, 0x20, 0x20]);
    assert_eq!((outcome, wire[..5].join(" ").as_str()), (Ok(()), "1s 1s 1s 2s 3i3E"));
    assert_eq!(start(&[0x80; 20_000]).0, Err(Error::Timeout));
    assert_eq!(start(&[0xFF; 20_000]).0, Err(Error::NoAnswer));
}

#[test]
fn a_module_too_large_for_its_buffer_or_selects() {
    let probe = Probe::new();
    let mut display = Driver::new(probe.parallel(), Module::ACTIVE_LOW_192, Tracked::<2>::new());
    display.fill(true);
    assert_eq!(display.init(), Err(Unsupported::BufferSize.into()));
    let pin = || probe.clone();
    let bus = glasswork::bus::Parallel::new(pin(), pin(), (pin(), pin()), pin(), pin());
    let outcome = Driver::new(bus, Module::ACTIVE_LOW_192, Direct).init();
    assert_eq!(outcome, Err(Unsupported::SelectLines.into()));
}

//! The back end, from `--gpio` down to the system calls, against the chip models.

use std::rc::Rc;
use std::time::Duration;

use anyhow::Result;
use glasswork::keys::{Key, Keys};
use glasswork_lab::drive::Display;
use glasswork_lab::image::Image;
use glasswork_lab::panel::{Align, Content, Panel};

use super::fake::{Board, Fake};
use crate::driven_panel::{DriveArgs, DrivenPanel};

const LEDS: &str = "0:stb=2,clk=1,dio=0";

fn open(fake: Fake, panel: &Panel, pins: &str) -> Result<DrivenPanel> {
    DriveArgs::wired(pins).open_on(|| Ok(Rc::new(fake)), panel, false)
}

fn rig(name: &str, pins: Option<&str>) -> (Panel, Rc<Board>, DrivenPanel) {
    let panel = Panel::load(name).unwrap();
    let fake = Fake::new(&panel);
    let (board, pins) = (fake.board.clone(), pins.map_or(fake.pins(), Into::into));
    let driven = open(fake, &panel, &pins).unwrap();
    (panel, board, driven)
}

fn show(driven: &mut DrivenPanel, panel: &Panel, text: &str) -> Result<()> {
    driven.each(|display| {
        match panel.graphic() {
            Some(module) => display.set_image(
                &Image::of_text(text, Align::Left, (module.width().into(), 64)).unwrap(),
            ),
            None => display.set_rams(&panel.draw(&Content::text(text)).unwrap()),
        }
        display.flush()
    })
}

fn rams(screen: &glasswork_lab::Screen) -> Vec<String> {
    screen.chips().iter().map(|chip| chip.ram_hex()).collect()
}

#[test]
fn every_built_in_panel_shows_what_the_simulation_does() {
    for panel in Panel::builtins() {
        let (_, board, mut driven) = rig(panel.name(), None);
        show(&mut driven, &panel, "12").unwrap();
        let expected = rams(&driven.screen());
        drop(driven);
        assert_eq!(rams(&board.bench.screen()), expected, "{}", panel.name());
        board.bench.assert_rules();
    }
}

#[test]
fn a_chip_by_path_name_number_label_or_not_at_all() {
    for pins in [
        "/dev/gpiochip1:cs=3,wr=2,data=0",
        "gpiochip0:cs=GPIO3,wr=2,data=0,rd=1",
        "0:cs=3,INT34C5:00:wr=2,data=0",
        "CS=gpio3, WR=PB2, DATA=GPIO0",
    ] {
        let (panel, board, mut driven) = rig("pdc-6x1", Some(pins));
        show(&mut driven, &panel, "123456").unwrap();
        assert_eq!(&rams(&board.bench.screen())[0][..12], "afad6ce5c760", "{pins}");
    }
}

#[test]
fn lines_are_taken_idle_and_the_data_bus_moves_in_one_call() {
    let (panel, board, mut driven) = rig("128x64", Some("0:rs=13,e=11,cs1=10,cs2=9,rst=8,db=7..0"));
    let db = "db0+db1+db2+db3+db4+db5+db6+db7";
    let taken = ["e request 00", "rst request 01", "rs request 01", "cs1+cs2 request 00"];
    assert_eq!(board.calls.take().join(", "), format!("{}, {db} request ff", taken.join(", ")));
    show(&mut driven, &panel, "Hi").unwrap();
    assert!(board.calls.take().contains(&format!("{db} set 3f")), "display on");
    assert_eq!(rams(&board.bench.screen()), rams(&driven.screen()));
}

#[test]
fn a_data_bus_may_span_two_devices() {
    let pins = "rs=GPIO13,rw=PB12,e=GPIO11,cs1=GPIO10,cs2=PB9,db=GPIO7..GPIO5+PB4..PB1+GPIO0";
    let (panel, board, mut driven) = rig("128x64", Some(pins));
    show(&mut driven, &panel, "Hi").unwrap();
    assert!(board.calls.take().contains(&"db0+db1+db2+db7 get".into()));
    assert_eq!(rams(&board.bench.screen()), rams(&driven.screen()));
}

#[test]
fn a_key_read_turns_only_dio_and_leaves_the_display() {
    let (panel, board, mut driven) = rig("led-and-key", Some(LEDS));
    show(&mut driven, &panel, "12").unwrap();
    board.bench.press(Key::new(1, 0).unwrap());
    board.bench.wait(Duration::from_millis(20));
    board.calls.take();
    assert_eq!(driven.read_keys().unwrap(), [Keys::from_bytes(&[0, 1, 0, 0])]);
    drop(driven);
    let mut calls = board.calls.take();
    calls.retain(|call| !call.starts_with("clk set") && !call.starts_with("dio set"));
    calls.dedup();
    assert_eq!(calls, ["stb set 00", "dio in", "dio get", "stb set 01", "dio out 01"]);
    assert_eq!(panel.read(&board.bench.screen()).text().trim(), "12");
}

#[test]
fn two_wire_chips_give_their_keys_and_are_missed_when_absent() {
    for name in ["tm1637-clock", "tm1650-4digit"] {
        let (panel, board, mut driven) = rig(name, Some("0:clk=1,dio=0"));
        show(&mut driven, &panel, "12").unwrap();
        board.bench.press(Key::new(1, 2).unwrap());
        board.bench.wait(Duration::from_millis(200));
        assert_eq!(driven.read_keys().unwrap(), [Keys::from_bytes(&[0, 4])], "{name}");
        board.bench.assert_rules();
        board.bench.allow_all();
        board.bench.cut_power();
        let error = show(&mut driven, &panel, "34").unwrap_err().to_string();
        assert!(error.contains("does not answer") && !error.contains("R/W"), "{error}");
    }
}

#[test]
fn dio_stuck_high_is_a_wiring_error() {
    let (_, board, mut driven) = rig("led-and-key", Some(LEDS));
    board.bench.cut_power();
    assert!(driven.read_keys().unwrap_err().to_string().contains("DIO is stuck high"));
}

#[test]
fn a_failed_call_is_named_and_the_bus_still_ends_idle() {
    for fuse in 0..40 {
        let (_, board, mut driven) = rig("led-and-key", Some(LEDS));
        board.bench.allow_all();
        board.bench.record();
        board.fuse.set(Some(fuse));
        let error = driven.each(Display::flush).unwrap_err().to_string();
        assert!(error.contains("of /dev/gpiochip0: no such device"), "{error}");
        drop(driven);
        assert_eq!(board.bench.waveform().last().unwrap().1, board.bench.hardware().idle());
    }
}

#[test]
fn each_mistake_has_its_remedy_and_touches_no_line() {
    type Change = fn(&mut Fake);
    let same: Change = |_| ();
    let closed: Change = |fake| fake.closed.push("/dev/gpiochip0".into());
    let cases: [(&str, Change, &str); 14] = [
        ("0:stb=2,clk=1", same, "no line for dio; this"),
        ("0:cs=2,clk=1,dio=0", same, "needs stb, clk, dio"),
        ("0:stb=2,clk=1,dio=GPIO1", same, "clk and dio are both line 1"),
        ("7:stb=2,clk=1,dio=0", same, "no GPIO chip 7; this machine has /dev/gpiochip0 (header"),
        ("stb=2,clk=1,dio=0", same, "as in gpiochip0:stb=2"),
        ("0:stb=2,clk=1,dio=32", same, "dio: there is no line 32"),
        ("0:stb=2,clk=1,dio=99999999999", same, "dio: there is no line 9"),
        ("0:stb=2,clk=1,dio=GPIO222", same, "such as GPIO22, GPIO2,"),
        (LEDS, |fake| fake.devices.clear(), "leave --gpio out"),
        (LEDS, closed, "usermod -aG gpio"),
        ("stb=GPIO2,clk=GPIO1,dio=GPIO0", closed, "no permission to open /dev/gpiochip0"),
        ("stb=2,clk=1,dio=0", closed, "does not say on which"),
        (
            LEDS,
            |fake| fake.devices[0].lines[0].consumer = Some("spi0 CS0".into()),
            "\"spi0 CS0\" holds",
        ),
        (
            "stb=GPIO2,clk=GPIO1,dio=GPIO0",
            |fake| fake.devices[1].lines[5].name = "GPIO1".into(),
            "write /dev/gpiochip0:clk=1 or /dev/gpiochip1:clk=5",
        ),
    ];
    let panel = Panel::load("led-and-key").unwrap();
    for (pins, change, remedy) in cases {
        let mut fake = Fake::new(&panel);
        change(&mut fake);
        let board = fake.board.clone();
        let error = open(fake, &panel, pins).unwrap_err().to_string();
        assert!(error.contains(remedy), "{pins}: {error}");
        assert!(board.calls.take().is_empty(), "{pins}");
    }
}

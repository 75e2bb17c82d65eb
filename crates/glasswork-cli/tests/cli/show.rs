use crate::{Desk, lines, texts};

#[test]
fn screens_come_in_the_order_typed_and_a_hold_apart() {
    let screens = Desk::new().json("show 12 --number -0.5 -7 --all --panel pdc-6x1 --hold 250ms");
    assert_eq!(texts(&screens), ["12", "-0.5", "-7", "888.8.8.8"]);
    let times: Vec<f64> =
        screens.iter().map(|screen| (screen["time"].as_f64().unwrap() * 100.0).round()).collect();
    assert_eq!(times, [0.0, 25.0, 50.0, 75.0]);
}

#[test]
fn a_line_that_cannot_be_shown_blanks_the_panel() {
    let output = Desk::new()
        .run_with("show - --decimals 1 --panel sonoff-elite --json", b"21.46\r\n123456\n7\n");
    assert_eq!(texts(&lines(&output.stdout)), ["21.5", "", "7.0"]);
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("line 2"));
}

#[test]
fn settings_reach_the_chip() {
    let desk = Desk::new();
    let chip = |line: &str| desk.json(line)[0]["chips"][0].clone();
    assert_eq!(chip("show 1 --chip tm1638 --brightness 2")["brightness"], 2);
    let lcd = chip("show --chip tm1722 --contrast 5 --panel cb-radio");
    assert_eq!((&lcd["contrast"], &lcd["display_on"]), (&5.into(), &true.into()));
    assert_eq!(chip("show 1 --panel pdc-6x1 --beep 50ms --tone 4k")["tone_hz"], 4000);
    assert!(desk.refused("show 1 --panel pdc-6x1 --brightness 2").contains("no brightness"));
}

#[test]
fn a_pipe_gets_no_colour() {
    let drawing = Desk::new().ok("show 12:34 --panel x96-max");
    assert!(drawing.contains('━') && !drawing.contains('\x1b'), "{drawing}");
}

#[test]
fn a_beep_ends_in_silence() {
    let screens = Desk::new().json("show 1 --panel pdc-6x1 --beep 50ms");
    let tones: Vec<_> = screens.iter().map(|screen| &screen["chips"][0]["tone_on"]).collect();
    assert_eq!(tones, [true, false]);
}

#[test]
fn pwm_takes_pins_from_a_bare_chip() {
    let desk = Desk::new();
    assert_eq!(texts(&desk.json("show 12 --chip tm1722 --pwm 0=1,3=40 --record bus.vcd")), ["12"]);
    let commands = desk.ok("decode bus.vcd --chip tm1722 --commands");
    assert!(commands.contains("PWM3"), "{commands}");
}

#[test]
fn gpio_without_such_a_device_is_refused() {
    let desk = Desk::new();
    let error = desk.refused("show 1 --chip tm1628 --gpio ./absent:stb=1,clk=2,dio=3 --out a.gif");
    let cause = if cfg!(target_os = "linux") { "no GPIO chip ./absent" } else { "needs Linux" };
    assert!(error.contains(cause), "{error}");
    assert!(desk.files().is_empty());
}

use crate::Desk;

#[test]
fn mistakes_are_named_with_the_choices() {
    let desk = Desk::new();
    desk.ok("show 1 --chip tm1628 --record bus.vcd");
    desk.write("empty.csv", "");
    desk.write("bad.csv", "Time [s],STB,CLK,DIO\n0,1,1,1\n0.1,0,1,1\n0.05,1,1,1\n0.2,1,0,1\n");
    desk.write("idle.csv", "Time [s],STB,CLK,DIO\n0,1,1,1\n1,1,1,1\n");
    for (line, words) in [
        ("decode gone.vcd", &["gone.vcd"][..]),
        ("decode empty.csv", &["empty.csv", "empty"]),
        ("decode bad.csv --chip tm1628", &["bad.csv", "line 4"]),
        ("check idle.csv --chip tm1628", &["idle.csv", "--pins"]),
        (
            "check bus.vcd --chip tm1628 --pins stb=CLK,clk=DIO,dio=STB --min-pulse 1ms",
            &["no tm1628 command"],
        ),
        ("show 1 --chip tm1628 --record a.sr", &["a.sr", ".vcd"]),
        ("decode bus.vcd --chip tm1639x", &["tm1639x", "tm163"]),
        ("decode bus.vcd --panel x96", &["x96-max"]),
        ("decode bus.vcd --chip tm1628 --pins clk=SCK", &["SCK", "CLK", "DIO"]),
        ("decode bus.vcd --chip tm1628 --settle 20", &["unit"]),
        ("decode bus.vcd --chip tm1628 --out a.jpg", &["a.jpg", ".png"]),
        ("decode bus.vcd --chip tm1628 --out nowhere/a.png", &["nowhere/a.png"]),
        ("decode bus.vcd --chip tm1628 --out bus.vcd", &["the capture itself"]),
        ("decode bus.vcd --chip tm1628 --out a.wav", &["buzzer"]),
        ("show 1", &["--panel", "pdc-6x1"]),
        ("show 1 --panel x96-max --chip ht1621", &["family"]),
        ("show 1 12345 --panel x96-max --record late.vcd", &["does not fit"]),
        ("show --image gone.png --panel 128x64", &["gone.png"]),
        ("show --image gone.png --panel x96-max", &["graphic panel"]),
    ] {
        let message = desk.refused(line);
        assert!(words.iter().all(|word| message.contains(word)), "{line}: {message}");
    }
    assert_eq!(desk.files(), ["bad.csv", "bus.vcd", "empty.csv", "idle.csv"]);
}

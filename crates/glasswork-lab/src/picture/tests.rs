use std::io;

use glasswork::tm1628::Brightness;
use glasswork::{Bit, Ram};
use glasswork_model::{Settings, tm1628};

use super::*;
use crate::Chip;
use crate::panel::{Content, Digit, DigitKind, Stroke};

fn chip(name: &str) -> Chip {
    Chip::named(name).unwrap()
}

/// A digit on the bits from 0 on, with a point and a colon.
fn digit(kind: DigitKind) -> Digit {
    let strokes = kind.strokes().iter().chain(&[Stroke::Point, Stroke::Colon]);
    strokes
        .zip(0..)
        .fold(Digit::new(kind), |digit, (&stroke, n)| digit.with(stroke, Bit::new(n).unwrap()))
}

/// One digit on the first grid of an LED driver.
fn led() -> Panel {
    Panel::builder(chip("tm1628")).row([digit(DigitKind::Seven)]).build().unwrap()
}

fn showing(panel: &Panel, content: &Content) -> Screen {
    Screen::holding(panel, &panel.draw(content).unwrap())
}

fn with_leds(mut screen: Screen, change: impl FnOnce(&mut tm1628::Settings)) -> Screen {
    let Settings::Tm1628(settings) = &mut screen.chips[0].settings else { panic!("no LEDs") };
    change(settings);
    screen
}

fn plain(screen: &Screen, panel: Option<&Panel>, columns: usize) -> Vec<String> {
    terminal_within(screen, panel, Colour::Off, columns).lines().map(Into::into).collect()
}

/// The colour of a PNG's pixel.
fn png_pixel(screen: &Screen, panel: Option<&Panel>) -> impl Fn(usize, usize) -> [u8; 3] + use<> {
    let mut file = Vec::new();
    png(screen, panel, &mut file).unwrap();
    let mut reader = png::Decoder::new(io::Cursor::new(file)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let stride = reader.next_frame(&mut pixels).unwrap().line_size;
    move |x, y| [0, 1, 2].map(|channel| pixels[y * stride + x * 4 + channel])
}

#[test]
fn a_panel_in_plain_text() {
    let panel = Panel::builtin("x96-max").unwrap();
    let mut screen = showing(&panel, &Content::text("12:34").icon("usb"));
    screen.chips[0].ram[0x0C] = None;
    let expected = [
        "╭──────────────────────────────────╮",
        "│          ━━━━     ━━━━           │",
        "│      ┃       ┃ ●      ┃  ┃    ┃  │",
        "│  ????    ????     ????    ????   │",
        "│      ┃  ┃      ●      ┃       ┃  │",
        "│          ━━━━     ━━━━           │",
        "╰─────────── ? unknown ────────────╯",
        "  ○ apps  ○ setup  ● usb  ○ card  ○ hdmi  ? cvbs",
    ];
    assert_eq!(plain(&screen, Some(&panel), 80), expected);
}

#[test]
fn sixteen_strokes_and_a_bar_in_plain_text() {
    let steps = [20, 21, 22].map(|bit| [Bit::new(bit).unwrap()]);
    let panel = Panel::builder(chip("ht1621"))
        .row([digit(DigitKind::Sixteen)])
        .bar("heat", steps)
        .build()
        .unwrap();
    let screen = showing(&panel, &Content::text("K.").bar("heat", 2));
    let expected = [
        "╭───────────╮",
        "│           │",
        "│ ┃   ╱     │",
        "│  ━━       │",
        "│ ┃   ╲     │",
        "│        ●  │",
        "╰───────────╯",
        "  ■■□ heat",
    ];
    assert_eq!(plain(&screen, Some(&panel), 80), expected);
}

#[test]
fn bits_that_the_mode_does_not_drive_stay_dark() {
    let screen =
        with_leds(Screen::holding(chip("tm1628"), &[Ram::FULL]), |leds| leds.grids = Some(4));
    let lines = plain(&screen, None, 80);
    assert_eq!(lines[1], "│ address 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D │");
    assert_eq!(lines[2], "│ bit 0    ■  ■  ■  ■  ■  ■  ■  ■  ·  ·  ·  ·  ·  · │");
    assert_eq!(lines[9], "│ bit 7    ■  ·  ■  ·  ■  ·  ■  ·  ·  ·  ·  ·  ·  · │");
    assert_eq!(lines[10], "│ value   FF FF FF FF FF FF FF FF FF FF FF FF FF FF │");
}

#[test]
fn a_matrix_is_half_blocks_until_it_needs_braille() {
    let mut screen = Screen::holding(chip("ks0108"), &[]);
    screen.chips[0].ram[..4].copy_from_slice(&[Some(0b0001), Some(0b1010), Some(0b0011), Some(0)]);
    let start = |columns| plain(&screen, None, columns)[1].chars().take(6).collect::<String>();
    assert_eq!((start(130), start(129)), ("│▀▄█ ░".into(), "│⢑⠃░░░".into()));
}

#[test]
fn every_built_in_panel_fits_a_narrow_terminal_and_only_colour_has_escapes() {
    for panel in Panel::builtins() {
        let screen = Screen::holding(&panel, &[Ram::FULL]);
        for panel in [Some(&panel), None] {
            for line in plain(&screen, panel, 40) {
                assert!(line.chars().count() <= 40 && !line.contains('\x1b'), "{line}");
            }
            for line in terminal_within(&screen, panel, Colour::Ansi, 0).lines() {
                assert_eq!(line.contains('\x1b'), line.contains("\x1b[0m"), "{line}");
            }
            assert!(terminal(&screen, panel, Colour::Ansi).contains("\x1b[38;5;"));
        }
    }
}

#[test]
fn a_stroke_is_bright_dim_unknown_dark_or_off() {
    let panel = led();
    let middle_stroke = |screen: &Screen| png_pixel(screen, Some(&panel))(155, 90);
    let lit = showing(&panel, &Content::text("-"));
    let mut unknown = lit.clone();
    unknown.chips[0].ram[0] = None;

    let [bright, ..] = middle_stroke(&lit);
    let [dim, ..] =
        middle_stroke(&with_leds(lit.clone(), |leds| leds.brightness = Brightness::new(0)));
    let [dark, ..] = middle_stroke(&showing(&panel, &Content::text("1")));
    let [off, ..] = middle_stroke(&with_leds(lit, |leds| leds.display_on = Some(false)));
    assert!(
        bright == 255 && dim < 170 && dark + 50 < dim && off < dark,
        "{bright} {dim} {dark} {off}"
    );
    let [red, _, blue] = middle_stroke(&unknown);
    assert!(blue > red, "{red} {blue}");
}

#[test]
fn a_dot_is_lit_dark_or_unknown_with_a_gap_beside_it() {
    let mut screen = Screen::holding(chip("ks0108"), &[]);
    screen.chips[1].ram[64..66].copy_from_slice(&[Some(0b100), Some(0)]);
    let pixel = png_pixel(&screen, None);
    let at = |x: usize, offset: usize| pixel(34 + 5 * x + offset, 34 + 5 * 10 + 1);
    assert_eq!((at(64, 1), at(66, 1)), ([0xEE, 0xF5, 0xFF], [0xE0, 0xA2, 0x4C]));
    assert!(at(64, 4)[0] < 80 && at(65, 1)[0] < 80);
}

#[test]
fn names_stay_text_in_svg() {
    let name = "</title><script a='\"&\u{FFFF}";
    let panel = Panel::builder(chip("ht1621")).icon(name, [Bit::new(0).unwrap()]).build().unwrap();
    let mut file = Vec::new();
    svg(&Screen::holding(&panel, &[Ram::FULL]), Some(&panel), &mut file).unwrap();
    let escaped = "<title>&#60;/title&#62;&#60;script a=&#39;&#34;&#38;\u{FFFD}</title>";
    let file = String::from_utf8(file).unwrap();
    assert!(file.contains(escaped));
    assert!(file.contains(">&#60;/TITLE&#62;&#60;SCRIPT A=&#39;&#34;&#38;\u{FFFD}</text>"));
}

/// The delay and the area of each frame of an animation of `texts` at their times in milliseconds.
fn frames(texts: &[(i64, &str)], end_ms: i64) -> Vec<(u16, usize)> {
    let (panel, mut file) = (led(), Vec::new());
    let mut animation = Gif::new(&mut file, Some(&panel));
    for &(ms, text) in texts {
        let mut screen = showing(&panel, &Content::text(text));
        screen.time = ms * 1_000_000;
        animation.push(&screen).unwrap();
    }
    animation.finish(end_ms * 1_000_000).unwrap();
    let frames = gif::Decoder::new(file.as_slice()).unwrap().into_iter().map(Result::unwrap);
    frames.map(|frame| (frame.delay, frame.buffer.len())).collect()
}

#[test]
fn a_gif_keeps_time_and_stores_only_changes() {
    let frames = frames(&[(-500, "1"), (-246, "7"), (8, "7"), (262, "2"), (265, "3")], 1500);
    assert_eq!(frames.iter().map(|frame| frame.0).collect::<Vec<_>>(), [25, 51, 124]);
    assert!(frames[1].1 * 4 < frames[0].1, "{frames:?}");
}

#[test]
fn a_gif_splits_a_long_hold_and_lingers_on_a_brief_end() {
    let delays: Vec<_> =
        frames(&[(0, "1"), (655_360, "2")], 655_360).iter().map(|frame| frame.0).collect();
    assert_eq!(delays, [65_533, 3, 100]);
}

#[test]
fn a_gif_needs_a_screen() {
    assert!(Gif::new(Vec::new(), None).finish(0).unwrap_err().to_string().contains("no screen"));
}

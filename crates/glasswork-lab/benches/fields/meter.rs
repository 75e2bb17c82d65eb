//! A made-up instrument with a graphic screen, in the bitmap fonts of `embedded-graphics`.

use embedded_graphics::mock_display::MockDisplay;
use embedded_graphics::mono_font::{MonoFont, MonoTextStyle, ascii};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use fastrand::Rng;
use glasswork_lab::Screen;
use glasswork_lab::decode::{Decoder, Options};
use glasswork_lab::map::{self, FieldMapping, FieldNotes, History};
use glasswork_lab::panel::Panel;
use glasswork_model::{Levels, Pin};

pub(crate) const SECOND: i64 = 1_000_000_000;

pub(crate) const FONTS: [(&str, &MonoFont); 9] = [
    ("4x6", &ascii::FONT_4X6),
    ("5x7", &ascii::FONT_5X7),
    ("5x8", &ascii::FONT_5X8),
    ("6x10", &ascii::FONT_6X10),
    ("6x13 bold", &ascii::FONT_6X13_BOLD),
    ("7x14", &ascii::FONT_7X14),
    ("8x13", &ascii::FONT_8X13),
    ("9x18 bold", &ascii::FONT_9X18_BOLD),
    ("10x20", &ascii::FONT_10X20),
];

/// Each column's lit pixels, with the top in bit 0.
pub(crate) type Picture = [u64; 128];

/// `text` as columns. A proportional font keeps one blank column after each glyph's ink.
pub(crate) fn ink(text: &str, font: &MonoFont, is_proportional: bool) -> Vec<u64> {
    let glyph = |character: char| {
        let (mut display, style) = (MockDisplay::new(), MonoTextStyle::new(font, BinaryColor::On));
        let _ = Text::with_baseline(&character.to_string(), Point::zero(), style, Baseline::Top)
            .draw(&mut display);
        let lit = |x, y| u64::from(display.get_pixel(Point::new(x, y)).is_some()) << y;
        let column = |x| (0..font.character_size.height as i32).map(|y| lit(x, y)).sum();
        let mut columns: Vec<u64> = (0..font.character_size.width as i32).map(column).collect();
        if let Some(first) =
            columns.iter().position(|&column| column != 0).filter(|_| is_proportional)
        {
            columns.drain(..first);
            while columns.pop_if(|column| *column == 0).is_some() {}
            columns.push(0);
        }
        columns
    };
    text.chars().flat_map(glyph).collect()
}

/// What lies off the glass is cut off.
pub(crate) fn stamp(picture: &mut Picture, x: isize, y: usize, ink: &[u64]) {
    for (x, column) in (x..).zip(ink).filter(|(x, _)| (0..128).contains(x)) {
        picture[x as usize] ^= column << y;
    }
}

pub(crate) struct Meter {
    pub(crate) font: &'static MonoFont<'static>,
    pub(crate) is_proportional: bool,
    pub(crate) is_flush_right: bool,
    pub(crate) is_inverted: bool,
    pub(crate) unit: &'static str,
    pub(crate) top: usize,
    pub(crate) start_line: u8,
}

impl Meter {
    pub(crate) fn new(font: &'static MonoFont, rng: &mut Rng) -> Self {
        Self {
            font,
            is_proportional: rng.bool(),
            is_flush_right: rng.bool(),
            is_inverted: rng.u8(..3) == 0,
            unit: ["", "V", " mA"][rng.usize(..3)],
            top: rng.usize(12..24),
            start_line: [0, rng.u8(..64)][rng.usize(..2)],
        }
    }

    /// A title, a label, `text` with its unit, a status word and a graph that scrolls with `step`.
    pub(crate) fn picture(&self, title: &str, text: &str, status: &str, step: usize) -> Picture {
        let (mut picture, small) = ([1 << 9; 128], |text| ink(text, &ascii::FONT_5X7, false));
        stamp(&mut picture, 2, 1, &small(title));
        stamp(&mut picture, 1, self.top + 1, &small("In"));
        stamp(&mut picture, 100, 56, &small(status));
        (0..90).for_each(|x| picture[x] |= 1 << (48 + (x + step) * (x + step) / 7 % 15));
        if self.is_inverted {
            let rows = (1 << (self.font.character_size.height + 2)) - 1;
            stamp(&mut picture, 16, self.top - 1, &[rows; 112]);
        }
        let line = ink(&format!("{text}{}", self.unit), self.font, self.is_proportional);
        let x = if self.is_flush_right { 124 - line.len() as isize } else { 20 };
        stamp(&mut picture, x, self.top, &line);
        picture
    }

    /// The changes that draw `pictures`, one a second, with only the pages of each chip that differ.
    pub(crate) fn traffic(&self, pictures: &[Picture]) -> Vec<Vec<(i64, Levels)>> {
        let mut sent = [[None; 8]; 2];
        let draw = |(n, picture): (i64, &Picture)| {
            let mut cycles = Vec::new();
            for (chip, sent) in sent.iter_mut().enumerate() {
                cycles.extend([0x3F, 0xC0 | self.start_line].map(|code| (chip, false, code)));
                for (page, sent) in (0..).zip(sent) {
                    let cell = |x: usize| {
                        (picture[chip * 64 + x].rotate_left(self.start_line.into()) >> (8 * page))
                            as u8
                    };
                    let cells: [u8; 64] = std::array::from_fn(cell);
                    if sent.replace(cells) != Some(cells) {
                        cycles.extend([0xB8 | page, 0x40].map(|code| (chip, false, code)));
                        cycles.extend(cells.map(|cell| (chip, true, cell)));
                    }
                }
            }
            let edges = (0..).zip(cycles).flat_map(|(cycle, (chip, is_data, byte))| {
                let levels = Levels::IDLE.with(Pin::Cs1, chip == 0).with(Pin::Cs2, chip == 1);
                let levels = levels.with(Pin::Rs, is_data).with_db(byte);
                [(0, false), (1000, true), (2000, false)].map(|(delay, high)| {
                    (n * SECOND + cycle * 15_000 + delay, levels.with(Pin::E, high))
                })
            });
            edges.collect()
        };
        (0..).zip(pictures).map(draw).collect()
    }

    pub(crate) fn screens(&self, pictures: &[Picture]) -> Vec<Screen> {
        let mut decoder =
            Decoder::new(module().hardware(), &Options::default().with_screens(false));
        let screen = |(n, changes): (i64, Vec<_>)| {
            decoder.feed(&changes);
            decoder.reach(n * SECOND);
            decoder.screen()
        };
        (0..).zip(self.traffic(pictures)).map(screen).collect()
    }
}

pub(crate) fn module() -> Panel {
    Panel::load("128x64").unwrap()
}

/// Learns from `notes`, in which screen `n` is on show from `n` seconds on.
pub(crate) fn learn(screens: &[Screen], notes: &str) -> Result<FieldMapping, map::Error> {
    let mut history = History::new(&module());
    screens.iter().for_each(|screen| history.push(screen));
    map::from_field_notes(&history, &FieldNotes::parse(notes.as_bytes())?, &module())
}

pub(crate) fn number(rng: &mut Rng, most_digits: u32) -> String {
    let limit = 10_u64.pow(rng.u32(1..=most_digits));
    let whole = rng.u64(..limit);
    format!("{}{whole}.{}", if rng.u8(..4) == 0 { "-" } else { "" }, rng.u8(..10))
}

/// How the screens of some trials were read, and how many trials learnt nothing.
#[derive(Debug, Default)]
pub(crate) struct Score {
    pub(crate) right: usize,
    /// Not read, with a character that no note had; and not read for another reason.
    pub(crate) unnamed: usize,
    pub(crate) unknown: usize,
    pub(crate) wrong: Vec<String>,
    pub(crate) refused: Vec<String>,
}

/// Learns from eight notes, and reads `count` screens that it has not seen. Of every ten, one has a value far
/// longer than any noted, and one is another page with a number in the same place. Those two count only if wrong.
pub(crate) fn trial(font: &'static MonoFont, seed: u64, count: usize, score: &mut Score) {
    let rng = &mut Rng::with_seed(seed);
    let meter = Meter::new(font, rng);
    let noted: Vec<_> = (0..8).map(|_| number(rng, 3)).collect();
    let later = (0..count).map(|n| match n % 10 {
        3 => ("Measure", format!("1{}{}", "0".repeat(rng.usize(3..30)), number(rng, 3))),
        7 => ("Limits", number(rng, 3)),
        _ => ("Measure", number(rng, 3)),
    });
    let all: Vec<_> = noted.iter().map(|text| ("Measure", text.clone())).chain(later).collect();
    let picture = |(n, (title, text)): (usize, &(&str, String))| {
        meter.picture(title, text, ["Run", "Idle"][n % 2], n)
    };
    let screens = meter.screens(&all.iter().enumerate().map(picture).collect::<Vec<_>>());
    let notes: String =
        noted.iter().enumerate().map(|(n, text)| format!("{n}.5,{text}\n")).collect();
    let panel = match learn(&screens[..noted.len()], &format!("time,input\n{notes}")) {
        Ok(found) => Panel::from_toml("meter.toml", &found.panel().to_toml()).unwrap(),
        Err(error) => return score.refused.push(format!("seed {seed}: {error}")),
    };
    for (n, (screen, (title, text))) in screens.iter().zip(&all).skip(noted.len()).enumerate() {
        let field = panel.read_fields(screen).remove(0);
        match field.value() {
            Some(value) if *title != "Measure" || text.parse() != Ok(value) => {
                score.wrong.push(format!("seed {seed}: {value} for {text} on {title}"));
            }
            _ if [3, 7].contains(&(n % 10)) => {}
            Some(_) => score.right += 1,
            None if text.contains(|c| !noted.iter().any(|noted| noted.contains(c))) => {
                score.unnamed += 1
            }
            None => score.unknown += 1,
        }
    }
}

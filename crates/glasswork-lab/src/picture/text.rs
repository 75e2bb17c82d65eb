//! Draws a screen with characters.

use std::fmt::Write as _;

use glasswork::panel::{DigitKind, Stroke};

use super::Colour;
use super::look::Look;
use super::parts::{Digit, Indicator, Light, Parts, Plan, Showing};
use crate::{ChipState, Screen};

/// What a character is drawn in.
#[derive(Clone, Copy, PartialEq)]
enum Ink {
    Lamp(Light),
    Print,
}

type Line = Vec<(char, Ink)>;

const BLANK: (char, Ink) = (' ', Ink::Print);
/// The frame and the margin inside it, on both sides together.
const FRAME: usize = 4;

pub(super) fn draw(screen: &Screen, parts: &Parts, colour: Colour, columns: usize) -> String {
    let showing = parts.showing(screen);
    let pen =
        Pen { look: (colour == Colour::Ansi).then(|| parts.chip.facts().look), showing: &showing };
    let room = columns.saturating_sub(FRAME);
    match &parts.plan {
        Plan::Glass { rows, indicators } => {
            let blocks = rows.iter().flat_map(|row| pen.row(row, room)).collect();
            let (frame, width) = pen.framed(blocks, 1);
            frame + &pen.indicators(indicators, width.max(48).min(columns))
        }
        Plan::Grid { .. } => pen.framed(pen.grid(screen, room), 1).0,
        Plan::Dots { width, height } => {
            pen.framed(pen.matrix(*width, *height, columns.saturating_sub(2)), 0).0
        }
    }
}

struct Pen<'a> {
    look: Option<&'static Look>,
    showing: &'a Showing,
}

fn printed(text: &str) -> Line {
    text.chars().map(|character| (character, Ink::Print)).collect()
}

impl Pen<'_> {
    /// A row of digits, as one block of lines or, if it is too wide, several.
    fn row(&self, row: &[Digit], room: usize) -> Vec<Vec<Line>> {
        let mut blocks: Vec<Vec<Line>> = Vec::new();
        for lines in row.iter().map(|digit| self.digit(digit)) {
            match blocks.last_mut() {
                Some(block) if block[0].len() + 1 + lines[0].len() <= room => {
                    block
                        .iter_mut()
                        .zip(lines)
                        .for_each(|(line, more)| line.extend([BLANK].into_iter().chain(more)));
                }
                _ => blocks.push(lines),
            }
        }
        blocks
    }

    fn digit(&self, digit: &Digit) -> Vec<Line> {
        let right = if digit.kind == DigitKind::Seven { 5 } else { 6 };
        let colon = usize::from(digit.lamp(Stroke::Colon).is_some());
        let mut lines = vec![vec![BLANK; right + 2 + colon]; 5];
        for &(stroke, lamp) in &digit.strokes {
            let (character, rows, columns): (_, &[usize], _) = match stroke {
                Stroke::A => ('━', &[0], 1..right),
                Stroke::A1 => ('━', &[0], 1..3),
                Stroke::A2 => ('━', &[0], 4..6),
                Stroke::G => ('━', &[2], 1..right),
                Stroke::G1 => ('━', &[2], 1..3),
                Stroke::G2 => ('━', &[2], 4..6),
                Stroke::D => ('━', &[4], 1..right),
                Stroke::D1 => ('━', &[4], 1..3),
                Stroke::D2 => ('━', &[4], 4..6),
                Stroke::F => ('┃', &[1], 0..1),
                Stroke::J => ('┃', &[1], 3..4),
                Stroke::B => ('┃', &[1], right..right + 1),
                Stroke::E => ('┃', &[3], 0..1),
                Stroke::M => ('┃', &[3], 3..4),
                Stroke::C => ('┃', &[3], right..right + 1),
                Stroke::H => ('╲', &[1], 2..3),
                Stroke::K => ('╱', &[1], 4..5),
                Stroke::L => ('╱', &[3], 2..3),
                Stroke::N => ('╲', &[3], 4..5),
                Stroke::Colon => ('●', &[1, 3], right + 2..right + 3),
                _ => ('●', &[4], right + 1..right + 2),
            };
            let ghost = if self.look.is_some() { unlit_stroke(character) } else { ' ' };
            let cell = self.cell(lamp, character, ghost);
            rows.iter().for_each(|&row| lines[row][columns.clone()].fill(cell));
        }
        lines
    }

    fn cell(&self, lamp: usize, lit: char, dark: char) -> (char, Ink) {
        let light = self.showing.lights[lamp];
        let character = match light {
            Light::Lit(_) => lit,
            Light::Dark => dark,
            Light::Unknown => '?',
        };
        (character, Ink::Lamp(light))
    }

    /// Outside the frame, because a name's width on a terminal is not known.
    fn indicators(&self, indicators: &[Indicator], room: usize) -> String {
        let mut lines: Vec<Line> = Vec::new();
        for Indicator { name, lamps, is_bar } in indicators {
            let (lit, dark) = if *is_bar { ('■', '□') } else { ('●', '○') };
            let mut item: Line = lamps.clone().map(|lamp| self.cell(lamp, lit, dark)).collect();
            let ink = if *is_bar || item[0].0 == dark { Ink::Print } else { item[0].1 };
            item.iter_mut().filter(|cell| cell.0 == dark).for_each(|cell| cell.1 = Ink::Print);
            item.push(BLANK);
            item.extend(
                name.chars()
                    .map(|c| (if c.is_control() { char::REPLACEMENT_CHARACTER } else { c }, ink)),
            );
            match lines.last_mut() {
                Some(line) if line.len() + item.len() + 4 <= room => {
                    line.extend([BLANK; 2].into_iter().chain(item))
                }
                _ => lines.push(item),
            }
        }
        let margin = |line: &Line| {
            if self.look.is_some() {
                [&[BLANK], &line[..], &[BLANK]].concat()
            } else {
                [&[BLANK], &line[..]].concat()
            }
        };
        lines.iter().map(|line| format!(" {}\n", self.with_colours(&margin(line)))).collect()
    }

    fn grid(&self, screen: &Screen, room: usize) -> Vec<Vec<Line>> {
        const LABELS: usize = 7;
        let (addresses, bits) =
            (screen.chip().addresses(), usize::from(screen.chip().bits_per_address()));
        let fitting = (room.saturating_sub(LABELS) / 3).max(1);
        let at_once = addresses.div_ceil(addresses.div_ceil(fitting));
        let block = |chip_number: usize, state: &ChipState, first: usize| {
            let shown = first..addresses.min(first + at_once);
            let line = |label: &str, cells: &dyn Fn(usize) -> Line| -> Line {
                printed(&format!("{label:LABELS$}"))
                    .into_iter()
                    .chain(shown.clone().flat_map(cells))
                    .collect()
            };
            let heading = if screen.chips().len() > 1 {
                format!("chip {}", chip_number + 1)
            } else {
                "address".into()
            };
            let mut lines = vec![line(&heading, &|address| printed(&format!(" {address:02X}")))];
            lines.extend((0..bits).map(|bit| {
                line(&format!("bit {bit}"), &|address| {
                    vec![
                        BLANK,
                        BLANK,
                        self.cell((chip_number * addresses + address) * bits + bit, '■', '·'),
                    ]
                })
            }));
            let (hex, digits) = (state.ram_hex().to_uppercase(), bits / 4);
            lines.push(line("value", &|address| {
                printed(&format!("{:>3}", &hex[address * digits..][..digits]))
            }));
            lines
        };
        let chips = screen.chips().iter().enumerate();
        chips
            .flat_map(|(chip_number, state)| {
                (0..addresses).step_by(at_once).map(move |first| block(chip_number, state, first))
            })
            .collect()
    }

    /// Half blocks if they fit and braille if not. What is too wide even then is cut between chips.
    fn matrix(&self, width: usize, height: usize, room: usize) -> Vec<Vec<Line>> {
        const HALVES: &[(usize, usize)] = &[(0, 0), (0, 1)];
        const BRAILLE: &[(usize, usize)] =
            &[(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
        let (dots, across, down) = if width <= room { (HALVES, 1, 2) } else { (BRAILLE, 2, 4) };
        let light = |x: usize, y: usize| match x < width && y < height {
            true => self.showing.lights[y * width + x],
            false => Light::Dark,
        };
        let cell = |x: usize, y: usize| {
            let lights = || dots.iter().map(|(dx, dy)| light(x + dx, y + dy));
            let pattern =
                lights().rev().fold(0, |pattern, light| pattern << 1 | u32::from(light.is_lit()));
            let brightest = lights().max().unwrap_or(Light::Dark);
            let character = match brightest {
                Light::Dark => ' ',
                Light::Unknown => '░',
                Light::Lit(_) if across == 1 => [' ', '▀', '▄', '█'][pattern as usize],
                Light::Lit(_) => char::from_u32(0x2800 + pattern).unwrap_or(' '),
            };
            (character, Ink::Lamp(brightest))
        };
        let band = (room.saturating_mul(across) / 64 * 64).max(64).min(width);
        let block = |left: usize| {
            let line =
                |y| (left..width.min(left + band)).step_by(across).map(|x| cell(x, y)).collect();
            (0..height).step_by(down).map(line).collect()
        };
        (0..width).step_by(band).map(block).collect()
    }

    /// The blocks one above another in a frame, and the frame's width.
    fn framed(&self, blocks: Vec<Vec<Line>>, margin: usize) -> (String, usize) {
        let notice = match self.showing {
            Showing { off: true, .. } => " display off ",
            showing if showing.has_unknown() && margin == 0 => " ░ unknown ",
            showing if showing.has_unknown() => " ? unknown ",
            _ => "",
        };
        let lines = blocks.join(&Line::new());
        if lines.is_empty() {
            return (
                if notice.is_empty() { String::new() } else { format!(" {}\n", notice.trim_end()) },
                0,
            );
        }
        let width = lines
            .iter()
            .map(|line| line.len() + 2 * margin)
            .fold(notice.chars().count(), usize::max);
        let mut text = format!("╭{}╮\n", "─".repeat(width));
        for mut line in lines {
            line.splice(..0, vec![BLANK; margin]);
            line.resize(width, BLANK);
            let _ = writeln!(text, "│{}│", self.with_colours(&line));
        }
        let _ = writeln!(text, "╰{notice:─^width$}╯");
        (text, width + 2)
    }

    fn with_colours(&self, line: &Line) -> String {
        let Some(look) = self.look else { return line.iter().map(|cell| cell.0).collect() };
        let [glass, lit, unlit, unknown, print] = look.ansi;
        let (mut text, mut current) = (format!("\x1b[48;5;{glass}m"), None);
        for &(character, ink) in line {
            let colour = match ink {
                // Only LEDs are ever dimmed, so these are reds.
                Ink::Lamp(Light::Lit(1)) => 88,
                Ink::Lamp(Light::Lit(2)) => 124,
                Ink::Lamp(Light::Lit(4)) => 160,
                Ink::Lamp(Light::Lit(_)) => lit,
                Ink::Lamp(Light::Dark) => unlit,
                Ink::Lamp(Light::Unknown) => unknown,
                Ink::Print => print,
            };
            if character != ' ' && current.replace(colour) != Some(colour) {
                let _ = write!(text, "\x1b[38;5;{colour}m");
            }
            text.push(character);
        }
        text + "\x1b[0m"
    }
}

/// The unlit form of a stroke, which must not pass for lit if the colours are lost.
fn unlit_stroke(character: char) -> char {
    match character {
        '━' => '┈',
        '┃' => '┊',
        _ => '·',
    }
}

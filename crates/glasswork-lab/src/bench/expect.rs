//! Assertions on what the glass shows, which fail with pictures.

use std::fmt::Write as _;

use super::Bench;
use crate::Screen;
use crate::panel::{Content, Panel, Reading};
use crate::picture::{Colour, terminal};

impl Bench {
    /// What the glass spells now.
    ///
    /// # Panics
    ///
    /// If the bench was not made [with a segment panel](Self::with_panel).
    #[track_caller]
    pub fn reading(&self) -> Reading {
        self.segment_panel().read(&self.glass())
    }

    /// Panics unless the glass shows `text`, with rows separated by newlines.
    ///
    /// Blank digits at the ends of a row do not count. Shapes count, not characters, so `"SOS"` passes on
    /// seven segments although it reads back as `505`.
    #[track_caller]
    pub fn assert_text(&self, text: &str) {
        let (panel, actual) = (self.segment_panel(), self.reading());
        let drawn = panel.draw(&Content::text(text)).ok();
        let as_shapes = drawn.as_ref().map(|rams| panel.read_rams(rams));
        let trimmed = |text: &str| {
            text.lines().map(str::trim).collect::<Vec<_>>().join("\n").trim_end().to_owned()
        };
        let shown = trimmed(actual.text());
        if shown != trimmed(text)
            && as_shapes.is_none_or(|shapes| shown != trimmed(shapes.text()) || shown.contains('?'))
        {
            self.fail(
                &format!("expected the text {text:?}, but the glass shows {shown:?}"),
                Content::text(text),
            );
        }
    }

    /// Panics unless exactly these icons are lit, in any order.
    #[track_caller]
    pub fn assert_icons(&self, icons: &[&str]) {
        let reading = self.reading();
        let same = |a: &str, b: &str| a.eq_ignore_ascii_case(b);
        let lit = reading.icons();
        if !(icons.iter().all(|a| lit.iter().any(|b| same(a, b)))
            && lit.iter().all(|a| icons.iter().any(|b| same(a, b))))
        {
            let expected = icons
                .iter()
                .fold(Content::text(reading.text()), |content, name| content.icon(name));
            self.fail(&format!("expected the icons {icons:?}, but {lit:?} are lit"), expected);
        }
    }

    /// Panics unless the field called `name` of a graphic panel shows `text`.
    #[track_caller]
    pub fn assert_field(&self, name: &str, text: &str) {
        let (panel, screen) = (self.panel.as_ref(), self.screen());
        let fields = panel.map(|panel| panel.read_fields(&screen)).unwrap_or_default();
        let Some(field) =
            fields.iter().find(|field| field.name().to_lowercase() == name.to_lowercase())
        else {
            let names: Vec<_> = fields.iter().map(|field| field.name()).collect();
            panic!(
                "the bench's panel has no field {name:?}, only {names:?}; make it with Bench::with_panel"
            );
        };
        assert!(
            field.text() == text,
            "expected {text:?} in the field {name:?}, but it shows {:?}{}\n\n{}",
            field.text(),
            state(&screen),
            terminal(&screen, panel, Colour::Off)
        );
    }

    /// Panics unless a graphic module shows `rows` from (`x`, `y`) on. `#` is lit, `?` is either, and
    /// anything else is unlit. Pixels outside the rows are not looked at.
    #[track_caller]
    pub fn assert_pixels(&self, x: usize, y: usize, rows: &[&str]) {
        let screen = self.screen();
        let (width, height) =
            screen.size().unwrap_or_else(|| panic!("a {} has no pixels", screen.chip()));
        let columns = rows.iter().map(|row| row.chars().count()).max().unwrap_or(0);
        assert!(
            x + columns <= width && y + rows.len() <= height,
            "the rows reach outside {width} × {height} pixels"
        );
        let column = columns.max("expected".len());
        let (mut table, mut wrong) =
            (format!("{:column$}  {:column$}  wrong\n", "expected", "actual"), 0);
        for (y, row) in (y..).zip(rows) {
            let expected = format!("{row:columns$}");
            let actual: String = (x..x + columns)
                .map(|x| screen.pixel(x, y).map_or('?', |lit| if lit { '#' } else { '.' }))
                .collect();
            let differs = |(expected, actual)| {
                expected != '?' && actual != if expected == '#' { '#' } else { '.' }
            };
            let marks: String = expected
                .chars()
                .zip(actual.chars())
                .map(|pair| if differs(pair) { 'X' } else { '.' })
                .collect();
            wrong += marks.matches('X').count();
            let _ = writeln!(table, "{expected:column$}  {actual:column$}  {marks}");
        }
        assert!(wrong == 0, "{wrong} pixels from ({x}, {y}) are wrong{}:\n{table}", state(&screen));
    }

    /// The screen with every bit dark that the chip's mode does not drive.
    fn glass(&self) -> Screen {
        let mut screen = self.screen();
        screen.chips.iter_mut().for_each(crate::ChipState::darken_invisible);
        screen
    }

    #[track_caller]
    fn segment_panel(&self) -> &Panel {
        let panel = self.panel.as_ref().filter(|panel| panel.graphic().is_none());
        panel.expect("text and icons need a segment panel: make the bench with Bench::with_panel")
    }

    #[track_caller]
    fn fail(&self, what: &str, expected: Content) -> ! {
        let (panel, screen) = (self.segment_panel(), self.screen());
        let expected = match panel.draw(&expected) {
            Ok(rams) => terminal(&Screen::holding(panel, &rams), Some(panel), Colour::Off),
            Err(why) => format!("({why})\n"),
        };
        let actual = terminal(&screen, Some(panel), Colour::Off);
        panic!("{what}{}\n\nexpected:\n{expected}\nactual:\n{actual}", state(&screen));
    }
}

fn state(screen: &Screen) -> &'static str {
    if screen.chips().iter().any(|chip| chip.display_on() == Some(false)) {
        " (the display is off)"
    } else {
        ""
    }
}

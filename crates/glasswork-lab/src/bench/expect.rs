//! Checks of what the glass shows, which fail with pictures.

use std::fmt::Write as _;

use glasswork_model::{Finding, Severity};

use super::Bench;
use crate::Screen;
use crate::check::FindingText;
use crate::panel::{Content, Panel, Reading};
use crate::picture::{Colour, terminal};

/// How the bench differs from what was expected, in words and pictures.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Mismatch(pub(super) String);

impl Bench {
    /// What the glass spells now.
    ///
    /// # Panics
    ///
    /// If the bench was not made [with a segment panel](Self::with_panel).
    #[track_caller]
    pub fn reading(&self) -> Reading {
        self.segment_panel().unwrap_or_else(|why| panic!("{why}")).read(&self.glass())
    }

    /// Panics unless the glass shows `text`, with rows separated by newlines.
    ///
    /// Blank digits at the ends of a row do not count. Shapes count, not characters, so `"SOS"` passes on
    /// seven segments although it reads back as `505`.
    #[track_caller]
    pub fn assert_text(&self, text: &str) {
        assert_ok(self.check_text(text));
    }

    /// Panics unless exactly these icons are lit, in any order.
    #[track_caller]
    pub fn assert_icons(&self, icons: &[&str]) {
        assert_ok(self.check_icons(icons));
    }

    /// Panics unless the field called `name` of a graphic panel shows `text`.
    #[track_caller]
    pub fn assert_field(&self, name: &str, text: &str) {
        assert_ok(self.check_field(name, text));
    }

    /// Panics unless a graphic module shows `rows` from (`x`, `y`) on. `#` is lit, `?` is either, and
    /// anything else is unlit. Pixels outside the rows are not looked at.
    #[track_caller]
    pub fn assert_pixels(&self, x: usize, y: usize, rows: &[&str]) {
        assert_ok(self.check_pixels(x, y, rows));
    }

    /// Panics on any error or warning that is not allowed. Dropping the bench does the same.
    #[track_caller]
    pub fn assert_rules(&self) {
        let paragraph = |found: Finding| {
            format!("{}  To accept it: bench.allow(Rule::{:?})\n", FindingText(found), found.rule)
        };
        let report: String = self.broken_rules().into_iter().map(paragraph).collect();
        assert!(
            report.is_empty(),
            "the bus broke the {} datasheet:\n{report}",
            self.hardware().chip()
        );
    }

    /// The errors and warnings so far that are not [allowed](Self::allow).
    pub fn broken_rules(&self) -> Vec<Finding> {
        let allowed = self.allowed.borrow();
        (self.findings().iter())
            .filter(|found| found.severity > Severity::Note && !allowed.contains(&found.rule))
            .collect()
    }

    /// [`assert_text`](Self::assert_text) without the panic.
    pub fn check_text(&self, text: &str) -> Result<(), Mismatch> {
        let (panel, actual) = (self.segment_panel()?, self.reading());
        let drawn = panel.draw(&Content::text(text)).ok();
        let as_shapes = drawn.as_ref().map(|rams| panel.read_rams(rams));
        let trimmed = |text: &str| {
            text.lines().map(str::trim).collect::<Vec<_>>().join("\n").trim_end().to_owned()
        };
        let shown = trimmed(actual.text());
        if shown != trimmed(text)
            && as_shapes.is_none_or(|shapes| shown != trimmed(shapes.text()) || shown.contains('?'))
        {
            let what = format!("expected the text {text:?}, but the glass shows {shown:?}");
            return Err(self.pictures(panel, &what, &Content::text(text)));
        }
        Ok(())
    }

    /// [`assert_icons`](Self::assert_icons) without the panic.
    pub fn check_icons(&self, icons: &[&str]) -> Result<(), Mismatch> {
        let (panel, reading) = (self.segment_panel()?, self.reading());
        let same = |a: &str, b: &str| a.eq_ignore_ascii_case(b);
        let lit = reading.icons();
        if icons.iter().all(|a| lit.iter().any(|b| same(a, b)))
            && lit.iter().all(|a| icons.iter().any(|b| same(a, b)))
        {
            return Ok(());
        }
        let expected =
            icons.iter().fold(Content::text(reading.text()), |content, name| content.icon(name));
        let what = format!("expected the icons {icons:?}, but {lit:?} are lit");
        Err(self.pictures(panel, &what, &expected))
    }

    /// [`assert_field`](Self::assert_field) without the panic.
    pub fn check_field(&self, name: &str, text: &str) -> Result<(), Mismatch> {
        let (panel, screen) = (self.panel.as_ref(), self.screen());
        let fields = panel.map(|panel| panel.read_fields(&screen)).unwrap_or_default();
        let Some(field) =
            fields.iter().find(|field| field.name().to_lowercase() == name.to_lowercase())
        else {
            let names: Vec<_> = fields.iter().map(|field| field.name()).collect();
            let remedy = if panel.is_none() { "; make it with Bench::with_panel" } else { "" };
            return Err(Mismatch(format!(
                "the bench's panel has no field {name:?}, only {names:?}{remedy}"
            )));
        };
        if field.text() == text {
            return Ok(());
        }
        Err(Mismatch(format!(
            "expected {text:?} in the field {name:?}, but it shows {:?}{}\n\n{}",
            field.text(),
            state(&screen),
            terminal(&screen, panel, Colour::Off)
        )))
    }

    /// [`assert_pixels`](Self::assert_pixels) without the panic.
    pub fn check_pixels(&self, x: usize, y: usize, rows: &[&str]) -> Result<(), Mismatch> {
        let screen = self.screen();
        let (width, height) =
            screen.size().ok_or_else(|| Mismatch(format!("a {} has no pixels", screen.chip())))?;
        let columns = rows.iter().map(|row| row.chars().count()).max().unwrap_or(0);
        if x.saturating_add(columns) > width || y.saturating_add(rows.len()) > height {
            return Err(Mismatch(format!("the rows reach outside {width} × {height} pixels")));
        }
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
        if wrong == 0 {
            return Ok(());
        }
        let state = state(&screen);
        Err(Mismatch(format!("{wrong} pixels from ({x}, {y}) are wrong{state}:\n{table}")))
    }

    /// The screen with every bit dark that the chip's mode does not drive.
    fn glass(&self) -> Screen {
        let mut screen = self.screen();
        screen.chips.iter_mut().for_each(crate::ChipState::darken_invisible);
        screen
    }

    fn segment_panel(&self) -> Result<&Panel, Mismatch> {
        let remedy = match &self.panel {
            Some(panel) if panel.graphic().is_none() => return Ok(panel),
            Some(_) => "a graphic module has pixels and fields",
            None => "make the bench with Bench::with_panel",
        };
        Err(Mismatch(format!("text and icons need a segment panel: {remedy}")))
    }

    fn pictures(&self, panel: &Panel, what: &str, expected: &Content) -> Mismatch {
        let screen = self.screen();
        let expected = match panel.draw(expected) {
            Ok(rams) => terminal(&Screen::holding(panel, &rams), Some(panel), Colour::Off),
            Err(why) => format!("({why})\n"),
        };
        let actual = terminal(&screen, Some(panel), Colour::Off);
        Mismatch(format!("{what}{}\n\nexpected:\n{expected}\nactual:\n{actual}", state(&screen)))
    }
}

#[track_caller]
fn assert_ok(checked: Result<(), Mismatch>) {
    if let Err(mismatch) = checked {
        panic!("{mismatch}");
    }
}

fn state(screen: &Screen) -> &'static str {
    if screen.chips().iter().any(|chip| chip.display_on() == Some(false)) {
        " (the display is off)"
    } else {
        ""
    }
}

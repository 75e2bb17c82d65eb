//! Readings as a table, for a spreadsheet or a home-automation import.

use std::io::{self, Write};

use glasswork::keys::Keys;
use glasswork::panel::MAX_CHIPS;

use crate::decode::{Item, key_label};
use crate::panel::{FieldReading, Panel};
use crate::{Hardware, Screen, Seconds};

/// Writes a row whenever the reading or the keys change.
///
/// With a segment panel the columns are `time`, `text` and `value` (then `text2` and `value2` for a
/// second row, and so on), `icons`, and one for each bar. A graphic panel with fields has a column for each.
/// Otherwise they are `time`, `display_on` and
/// `ram`. Each quantity adds its value, and its unit if icons choose that. A chip with keys adds `keys`. Lists are joined by `|`, and an empty cell is unknown or nothing.
#[derive(Debug)]
pub struct CsvWriter<W> {
    out: W,
    hardware: Hardware,
    panel: Option<Panel>,
    shown: Vec<String>,
    keys: [Keys; MAX_CHIPS],
    last_row: Vec<String>,
}

impl<W: Write> CsvWriter<W> {
    /// Writes the header.
    pub fn new(mut out: W, hardware: Hardware, panel: Option<&Panel>) -> io::Result<Self> {
        let panel =
            panel.filter(|panel| panel.graphic().is_none() || !panel.fields().is_empty()).cloned();
        let numbered = |count: usize, names: [&'static str; 2]| {
            (1..=count).flat_map(move |n| {
                names.map(|name| if n == 1 { name.into() } else { format!("{name}{n}") })
            })
        };
        let mut columns: Vec<String> = match &panel {
            Some(panel) if panel.graphic().is_some() => {
                panel.fields().iter().map(|field| as_text(field.name())).collect()
            }
            Some(panel) => (numbered(panel.rows().len(), ["text", "value"])
                .chain(["icons".into()]))
            .chain(panel.bars().iter().map(|bar| as_text(bar.name())))
            .collect(),
            None => numbered(hardware.chips(), ["display_on", "ram"]).collect(),
        };
        for quantity in panel.iter().flat_map(Panel::quantities) {
            let symbol = quantity.units().first().and_then(|unit| unit.symbol());
            let (name, has_choice) = (as_text(quantity.name()), quantity.has_unit_icons());
            columns.push(
                symbol
                    .filter(|_| !has_choice)
                    .map_or(name.clone(), |unit| format!("{name} [{unit}]")),
            );
            columns.extend(has_choice.then(|| format!("{name} unit")));
        }
        let keys = hardware.chip().has_keys().then(|| "keys".into());
        write_row(&mut out, "time", &columns.iter().cloned().chain(keys).collect::<Vec<_>>())?;
        let shown = vec![String::new(); columns.len()];
        Ok(Self {
            out,
            hardware,
            panel,
            shown,
            keys: [Keys::NONE; MAX_CHIPS],
            last_row: Vec::new(),
        })
    }

    /// Takes the decoder's next item.
    pub fn item(&mut self, item: &Item) -> io::Result<()> {
        match item {
            Item::Screen(screen) => {
                self.shown = [self.cells(screen), self.quantities(screen)].concat()
            }
            Item::Keys(change) => self.keys[change.module % MAX_CHIPS] = change.keys,
            Item::Command(_) | Item::Flaw(_) => return Ok(()),
        }
        let (chip, panel) = (self.hardware.chip(), self.panel.as_ref());
        let down = (0..)
            .zip(self.keys)
            .flat_map(|(n, keys)| keys.iter().map(move |key| key_label(chip, panel, n, key)));
        let keys = chip.has_keys().then(|| as_text(&down.collect::<Vec<_>>().join("|")));
        let row: Vec<String> = self.shown.iter().cloned().chain(keys).collect();
        if row != self.last_row {
            write_row(&mut self.out, &Seconds(item.time()).to_string(), &row)?;
            self.last_row = row;
        }
        Ok(())
    }

    /// What it writes to.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.out
    }

    /// Gives back what it writes to, unflushed.
    pub fn into_inner(self) -> W {
        self.out
    }

    fn quantities(&self, screen: &Screen) -> Vec<String> {
        let Some(panel) = &self.panel else { return Vec::new() };
        let all = panel.quantities().iter().zip(panel.read_quantities(screen));
        let cells = all.flat_map(|(quantity, reading)| {
            let unit = quantity.has_unit_icons().then(|| or_empty(reading.unit().map(as_text)));
            [or_empty(reading.value())].into_iter().chain(unit)
        });
        cells.collect()
    }

    fn cells(&self, screen: &Screen) -> Vec<String> {
        let Some(panel) = &self.panel else {
            // Without the prefix a spreadsheet would take 0600e1 for a number.
            return screen
                .chips()
                .iter()
                .flat_map(|chip| [or_empty(chip.display_on()), format!("0x{}", chip.ram_hex())])
                .collect();
        };
        if panel.graphic().is_some() {
            let cell = |field: &FieldReading| match field.value() {
                Some(value) => value.to_string(),
                None if field.text().contains('?') => String::new(),
                None => as_text(field.text()),
            };
            return panel.read_fields(screen).iter().map(cell).collect();
        }
        let reading = panel.read(screen);
        let rows = (0..panel.rows().len()).map(|n| reading.rows().get(n)).flat_map(|row| {
            [
                or_empty(row.map(|row| as_text(row.text().trim()))),
                or_empty(row.and_then(|row| row.value())),
            ]
        });
        let bars = reading.bars().iter().map(|(_, level)| or_empty(*level));
        rows.chain([as_text(&reading.icons().join("|"))]).chain(bars).collect()
    }
}

fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// Keeps a spreadsheet from running text as a formula.
fn as_text(text: &str) -> String {
    let is_number = |digits: &str| {
        digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') && !digits.is_empty()
    };
    let risky = text.trim_start().starts_with(['=', '+', '-', '@'])
        && !text.strip_prefix('-').is_some_and(is_number);
    format!("{}{text}", if risky { "'" } else { "" })
}

fn write_row(out: &mut impl Write, first: &str, cells: &[String]) -> io::Result<()> {
    out.write_all(first.as_bytes())?;
    for cell in cells {
        if cell.contains([',', ';', '"', '\n', '\r', '\t']) {
            write!(out, ",\"{}\"", cell.replace('"', "\"\""))?;
        } else {
            write!(out, ",{cell}")?;
        }
    }
    writeln!(out)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        let mut out = Vec::new();
        let cells = ["-12.5", "----", "=A1", " @x", "a,\"b\"", "-1+1"].map(as_text);
        write_row(&mut out, "0.0", &cells).unwrap();
        assert_eq!(
            String::from_utf8(out).unwrap(),
            "0.0,-12.5,'----,'=A1,' @x,\"a,\"\"b\"\"\",'-1+1\n"
        );
    }
}

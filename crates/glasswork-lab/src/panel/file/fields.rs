//! The `[[fields]]` and `[fonts]` of a panel file.

use std::ops::{Range, RangeInclusive};

use super::value::{Fields, Value};
use super::write::quoted;
use crate::panel::builder::Builder;
use crate::panel::check;
use crate::panel::error::{Fault, suggest};
use crate::panel::field::{Field, Font, Landmark};
use crate::pixels::{TALLEST, text_rows, trimmed};

const FIELD_KEYS: &[&str] =
    &["name", "x", "y", "width", "font", "inverted", "clear", "before", "after", "landmarks"];
/// No module has more pixels either way.
const FURTHEST: usize = 256;

pub(super) fn read(top: &Fields<'_>, panel: &mut Builder) -> Result<(), Fault> {
    for part in ["fields", "fonts"].iter().filter_map(|key| top.get(key)) {
        check::only_for(|chip| chip.is_graphic(), panel.chip, part.key, Some(part.key_span()))?;
    }
    for table in top.get("fonts").map_or(Ok(Vec::new()), |fonts| fonts.entries())? {
        panel.fonts.push(font(&table)?);
    }
    for table in top.get("fields").iter().flat_map(Value::items) {
        panel.fields.push(field(&table, &panel.fonts)?);
        panel.field_spans.push(table.span());
    }
    Ok(())
}

fn required<'a>(table: &Value<'a>, keys: &Fields<'a>, key: &str) -> Result<Value<'a>, Fault> {
    keys.get(key).ok_or_else(|| {
        Fault::new(table.span(), format!("this has no `{key}`"))
            .help(format!("add a line `{key} = …`"))
    })
}

fn pixels(value: &Value<'_>) -> Result<usize, Fault> {
    let count = value.integer().map(usize::from).filter(|&count| count <= FURTHEST);
    count.ok_or_else(|| value.expected(&format!("a number of pixels from 0 to {FURTHEST}")))
}

fn pair(value: &Value<'_>) -> Result<[usize; 2], Fault> {
    match &value.items()[..] {
        [first, second] => Ok([pixels(first)?, pixels(second)?]),
        _ => Err(value.expected("two numbers, as in [1, 2]")),
    }
}

/// The columns of a picture, and its height.
fn picture(value: &Value<'_>) -> Result<(Vec<u64>, usize), Fault> {
    let (rows, mut columns) = (value.items(), Vec::new());
    if !(1..=TALLEST).contains(&rows.len()) {
        return Err(value.expected(&format!("a list of 1 to {TALLEST} rows, such as \"#..#\"")));
    }
    for (y, row) in rows.iter().enumerate() {
        let text = row.text()?;
        if y == 0 {
            columns.resize(text.len(), 0);
        }
        if text.is_empty() || text.contains(|pixel| !"#.".contains(pixel)) {
            return Err(Fault::new(row.span(), "a row of a picture has only `#` and `.`")
                .help("write `#` for ink and `.` for none"));
        } else if text.len() != columns.len() {
            return Err(Fault::new(row.span(), "this row is not as long as the first")
                .help(format!("give it {} pixels", columns.len())));
        }
        columns
            .iter_mut()
            .zip(text.chars())
            .for_each(|(column, pixel)| *column |= u64::from(pixel == '#') << y);
    }
    Ok((columns, rows.len()))
}

/// A picture without its blank sides, which must have ink and be `height` rows tall.
fn ink(value: &Value<'_>, height: usize) -> Result<Vec<u64>, Fault> {
    let (columns, rows) = picture(value)?;
    match trimmed(&columns) {
        [] => Err(Fault::new(value.key_span(), "this picture has no ink").help("delete it")),
        _ if rows != height => {
            Err(Fault::new(value.key_span(), format!("this picture has {rows} rows"))
                .help(format!("give it {height}, as the font's first glyph has")))
        }
        ink => Ok(ink.to_vec()),
    }
}

fn font(table: &Value<'_>) -> Result<Font, Fault> {
    let keys = table.fields(&["gap", "glyphs"])?;
    let gap = match keys.get("gap").map(|gap| (pair(&gap), gap)) {
        None => 1..=2,
        Some((Ok([least, most]), _)) if least <= most => least..=most,
        Some((_, gap)) => {
            return Err(gap.expected("the fewest and the most blank columns, as in [1, 2]"));
        }
    };
    let glyphs = required(table, &keys, "glyphs")?;
    let entries = glyphs.entries()?;
    let (_, height) =
        picture(entries.first().ok_or_else(|| glyphs.expected("at least one picture"))?)?;
    let glyph = |entry: &Value<'_>| {
        if entry.key.trim().is_empty() || entry.key.contains(|c: char| c == '?' || c.is_control()) {
            return Err(Fault::new(
                entry.key_span(),
                format!("{:?} cannot name a glyph", entry.key),
            )
            .help(
                "name it by the character or word that it shows; `?` stands for what is unknown",
            ));
        }
        Ok((entry.key.to_owned(), ink(entry, height)?))
    };
    Ok(Font {
        name: table.key.into(),
        height,
        gap,
        glyphs: entries.iter().map(glyph).collect::<Result<_, _>>()?,
    })
}

fn field(table: &Value<'_>, fonts: &[Font]) -> Result<Field, Fault> {
    let keys = table.fields(FIELD_KEYS)?;
    let get = |key| required(table, &keys, key);
    let font_name = get("font")?;
    let wanted = font_name.text()?;
    let font = (fonts.iter().position(|font| font.name == wanted))
        .or_else(|| fonts.iter().position(|font| font.name.eq_ignore_ascii_case(wanted)))
        .ok_or_else(|| {
            Fault::new(font_name.span(), format!("there is no font {wanted:?} under [fonts]"))
                .help(suggest(wanted, fonts.iter().map(|font| font.name.as_str())))
        })?;
    let (x, y, height) = (pixels(&get("x")?)?, pixels(&get("y")?)?, fonts[font].height);
    let affix = |key| keys.get(key).map_or(Ok(Vec::new()), |value| ink(&value, height));
    let landmarks = keys
        .get("landmarks")
        .iter()
        .flat_map(Value::items)
        .map(|table| landmark(&table))
        .collect::<Result<_, _>>()?;
    Ok(Field {
        name: get("name")?.text()?.into(),
        columns: x..x + pixels(&get("width")?)?,
        rows: y..y + height,
        font,
        is_inverted: keys.get("inverted").map_or(Ok(false), |value| value.boolean())?,
        clear: keys.get("clear").map_or(Ok([0, 0]), |value| pair(&value))?,
        affixes: [affix("before")?, affix("after")?],
        landmarks,
    })
}

fn landmark(table: &Value<'_>) -> Result<Landmark, Fault> {
    let keys = table.fields(&["x", "y", "lit"])?;
    let get = |key| required(table, &keys, key);
    let (y, (columns, height)) = (pixels(&get("y")?)?, picture(&get("lit")?)?);
    Ok(Landmark { x: pixels(&get("x")?)?, rows: y..y + height, columns })
}

const FIELDS_NOTE: &str = "\
# Pixels count from 0 at the top left. A field reads as nothing unless each of its landmarks is there,
# since the display is then on another page. Delete a landmark that can change on the same page.
";

pub(super) fn write(panel: &Builder) -> String {
    let mut file = String::from(if panel.fields.is_empty() { "" } else { "\n" });
    file += if panel.fields.is_empty() { "" } else { FIELDS_NOTE.trim_end() };
    for field in &panel.fields {
        let Field { columns: Range { start: x, end }, rows, clear: [left, right], .. } = field;
        let (name, font) = (quoted(&field.name), quoted(&panel.fonts[field.font].name));
        file += &format!(
            "\n[[fields]]\nname = {name}\nx = {x}\ny = {}\nwidth = {}\nfont = {font}\n",
            rows.start,
            end - x
        );
        file += if field.is_inverted { "inverted = true\n" } else { "" };
        file += &format!(
            "clear = [{left}, {right}]  # columns that must be blank at its left and right\n"
        );
        for (key, ink) in
            ["before", "after"].iter().zip(&field.affixes).filter(|(_, ink)| !ink.is_empty())
        {
            file += &entry(key, ink, rows.len());
        }
        for Landmark { x, rows, columns } in &field.landmarks {
            file += &format!("\n[[fields.landmarks]]\nx = {x}\ny = {}\n", rows.start);
            file += &entry("lit", columns, rows.len());
        }
    }
    for Font { name, height, gap, glyphs } in &panel.fonts {
        let (name, (least, most)) = (quoted(name), RangeInclusive::into_inner(gap.clone()));
        file += &format!(
            "\n[fonts.{name}]\ngap = [{least}, {most}]  # blank columns between glyphs; more are a space\n"
        );
        file += &format!("\n[fonts.{name}.glyphs]\n");
        file.extend(glyphs.iter().map(|(name, ink)| entry(&quoted(name), ink, *height)));
    }
    file
}

fn entry(key: &str, columns: &[u64], height: usize) -> String {
    let rows: String =
        text_rows(columns, height).iter().map(|row| format!("  \"{row}\",\n")).collect();
    format!("{key} = [\n{rows}]\n")
}

//! The digits, icons, bars, keys and glyphs of a panel file.

use glasswork::text::Glyph;

use super::undecided;
use super::value::{Fields, Value};
use crate::Chip;
use crate::panel::builder::{Builder, Located};
use crate::panel::error::{Fault, Span, listed, suggest};
use crate::panel::key_codes;
use crate::panel::parts::Code;
use crate::panel::undecided::OpenStroke;
use crate::panel::{Bar, Digit, DigitKind, Icon, NamedKey, Place, Stroke, notation, parts};

const KINDS: [DigitKind; 3] = [DigitKind::Seven, DigitKind::Fourteen, DigitKind::Sixteen];

pub(super) fn read(top: &Fields<'_>, panel: &mut Builder) -> Result<(), Fault> {
    let chip = panel.chip;
    for table in top.get("rows").iter().flat_map(Value::items) {
        row(panel, table)?;
    }
    for (name, value) in named(top, "icons")? {
        let mut bit_spans = Vec::new();
        let icon = Icon { name, places: places(chip, value, &mut bit_spans)? };
        panel.icons.push(Located { bit_spans, ..Located::at(icon, value.key_span()) });
    }
    for (name, value) in named(top, "bars")? {
        let mut bit_spans = Vec::new();
        let steps = value.items().into_iter().map(|value| step(panel, value, &mut bit_spans));
        let bar = Bar { name, steps: steps.collect::<Result<_, _>>()? };
        panel.bars.push(Located { bit_spans, ..Located::at(bar, value.key_span()) });
    }
    for value in entries(top, "keys")? {
        let (number, key) = notation::parse_key(chip, value.text()?, &value.span())?;
        let key = NamedKey { name: value.key.into(), chip: number, key };
        panel
            .keys
            .push(Located { bit_spans: vec![value.span()], ..Located::at(key, value.key_span()) });
    }
    for value in entries(top, "key_codes")? {
        let bytes = value.text().ok().and_then(key_codes::parse);
        let bytes =
            bytes.ok_or_else(|| value.misplaced_or("hex bytes in quotes, such as \"13 12\""))?;
        panel.key_codes.push(Located::at(Code { name: value.key.into(), bytes }, value.key_span()));
    }
    for value in entries(top, "glyphs")? {
        panel.glyphs.push(Located::at(glyph(value)?, value.key_span()));
    }
    Ok(())
}

fn entries<'a>(top: &Fields<'a>, table: &str) -> Result<Vec<Value<'a>>, Fault> {
    top.get(table).map_or(Ok(Vec::new()), |table| table.entries())
}

/// The entries of `[icons]` or `[bars]`. A heading that is not in lower case shows that the file's
/// letter case means nothing, so its names are lowered and it reads as the original did.
fn named<'a>(top: &Fields<'a>, table: &str) -> Result<Vec<(String, Value<'a>)>, Fault> {
    let keep_case = top.get(table).is_some_and(|heading| heading.key == table);
    let name = |key: &str| if keep_case { key.into() } else { key.to_lowercase() };
    Ok(entries(top, table)?.into_iter().map(|value| (name(value.key), value)).collect())
}

/// One bit or a list of them. Adds where each stands to `spans`.
fn places(chip: Chip, value: Value<'_>, spans: &mut Vec<Span>) -> Result<Vec<Place>, Fault> {
    let items = value.items();
    if items.is_empty() {
        return Err(value.expected("a bit, or a list with at least one"));
    }
    let place = |item: Value<'_>| {
        spans.push(item.span());
        let text =
            item.text().map_err(|_| item.misplaced_or("a bit in quotes, such as \"0B.2\""))?;
        notation::parse_place(chip, text, &item.span())
    };
    items.into_iter().map(place).collect()
}

/// A bar's step: an icon's name, or bits.
fn step(panel: &Builder, value: Value<'_>, spans: &mut Vec<Span>) -> Result<Vec<Place>, Fault> {
    let Some(name) = value.text().ok().filter(|text| !notation::looks_like_bit(text)) else {
        return places(panel.chip, value, spans);
    };
    let icons = panel.icons.iter().map(|icon| &icon.value);
    let icon = icons
        .clone()
        .find(|icon| icon.name.to_lowercase() == name.to_lowercase())
        .ok_or_else(|| {
            Fault::new(value.span(), format!("{name:?} is neither a bit nor an icon"))
                .help(suggest(name, icons.map(Icon::name)))
        })?;
    spans.extend(icon.places.iter().map(|_| value.span()));
    Ok(icon.places.clone())
}

fn row(panel: &mut Builder, table: Value<'_>) -> Result<(), Fault> {
    let fields = table.fields(&["digits", "unplaced"])?;
    let list = fields.get("digits").ok_or_else(|| {
        Fault::new(table.span(), "a row needs `digits`")
            .help("digits = [{ a = \"00.0\", b = \"00.1\" }]")
    })?;
    let mut bit_spans = Vec::new();
    let digits = (0..).zip(list.items()).map(|(n, value)| digit(panel, n, value, &mut bit_spans));
    let digits = digits.collect::<Result<_, _>>()?;
    let unplaced = undecided::read_bits(panel.chip, fields.get("unplaced"))?;
    panel.undecided.unplaced.extend(unplaced.into_iter().map(|place| (panel.rows.len(), place)));
    panel.rows.push(Located { bit_spans, ..Located::at(digits, list.key_span()) });
    Ok(())
}

/// Every stroke of any digit, in [`Digit::strokes`]' order.
fn all_strokes() -> Vec<Stroke> {
    let mut strokes: Vec<_> = KINDS.into_iter().flat_map(parts::slots).collect();
    strokes.sort();
    strokes.dedup();
    strokes
}

/// The smallest kind of digit that has each of `strokes`, or at least its halves.
pub(super) fn kind_for(strokes: impl Iterator<Item = Stroke>) -> DigitKind {
    let first =
        |stroke| KINDS.into_iter().find(|&kind| parts::slots(kind).any(|slot| slot == stroke));
    strokes.filter_map(first).max().unwrap_or(DigitKind::Seven)
}

/// The digit numbered `index` of the panel's next row. Its undecided strokes go to the panel.
fn digit(
    panel: &mut Builder,
    index: usize,
    table: Value<'_>,
    spans: &mut Vec<Span>,
) -> Result<Digit, Fault> {
    let (chip, strokes) = (panel.chip, all_strokes());
    let known: Vec<_> = strokes.iter().map(|stroke| stroke.name()).chain(["segments"]).collect();
    table.entries().map_err(|_| table.expected("a list of tables, such as [{ a = \"00.0\" }]"))?;
    let fields = table.fields(&known)?;
    let given: Vec<_> =
        strokes.iter().filter_map(|&stroke| Some((stroke, fields.get(stroke.name())?))).collect();
    let kind = match fields.get("segments") {
        None => kind_for(given.iter().map(|&(stroke, _)| stroke)),
        Some(value) => (KINDS.into_iter())
            .find(|&kind| value.number(7..=16).is_ok_and(|count| count == kind as u8))
            .ok_or_else(|| value.expected("7, 14 or 16"))?,
    };
    let mut digit = Digit::new(kind);
    for (stroke, value) in given {
        if parts::slots(kind).all(|slot| slot != stroke) {
            return Err(mixed_kinds(&fields, kind, value));
        }
        if let Some((candidates, or_unseen)) = undecided::read_candidates(chip, value)? {
            let (row, span) = (panel.rows.len(), Some(value.span()));
            let open = OpenStroke { row, digit: index, stroke, candidates, or_unseen, span };
            panel.undecided.strokes.push(open);
            continue;
        }
        digit = places(chip, value, spans)?
            .into_iter()
            .fold(digit, |digit, place| digit.with(stroke, place));
    }
    Ok(digit)
}

fn mixed_kinds(fields: &Fields<'_>, kind: DigitKind, stray: Value<'_>) -> Fault {
    // Many datasheets call a 7-segment digit's point h.
    if let Some(h) =
        fields.get("h").filter(|_| fields.get("g").is_some() && fields.get("j").is_none())
    {
        return Fault::new(h.key_span(), "a 7-segment digit has no `h`").help("its point is `dp`");
    }
    Fault::new(stray.key_span(), format!("a {}-segment digit has no `{}`", kind as u8, stray.key))
        .help(format!("its keys are {}", listed(parts::slots(kind).map(Stroke::name))))
}

/// `"µ" = "b f g e"`. On a wide digit, `a`, `d` and `g` mean both halves.
fn glyph(value: Value<'_>) -> Result<(char, Glyph), Fault> {
    let character = value.key.parse().map_err(|_| {
        Fault::new(value.key_span(), format!("{:?} is not one character", value.key))
    })?;
    let (all, mut strokes) = (all_strokes(), Vec::new());
    for item in value.items() {
        let text = item.text()?.to_ascii_lowercase();
        let mut rest = text.trim_start_matches([' ', ',']);
        while !rest.is_empty() {
            // Backwards, so that `a1` is tried before `a`.
            let stroke = all.iter().rev().find(|stroke| rest.starts_with(stroke.name()));
            let stroke = stroke.filter(|stroke| **stroke < Stroke::Point).ok_or_else(|| {
                item.expected("a list of strokes, such as \"a d g\"")
                    .help("a glyph has no point or colon")
            })?;
            strokes.push(*stroke);
            rest = rest[stroke.name().len()..].trim_start_matches([' ', ',']);
        }
    }
    let kind = kind_for(strokes.iter().copied());
    let lit = |slot: &Stroke| strokes.iter().any(|stroke| slot.name().starts_with(stroke.name()));
    let mask = kind.strokes().iter().rev().fold(0, |mask, slot| mask << 1 | u16::from(lit(slot)));
    Ok((
        character,
        match kind {
            DigitKind::Sixteen => Glyph::sixteen(mask),
            DigitKind::Fourteen => Glyph::fourteen(mask),
            _ => Glyph::seven(mask as u8),
        },
    ))
}

//! Lets fields that are printed in one font share its glyphs.

use super::Noted;
use crate::map::{Error, Problem};
use crate::panel::{Field, Font};

/// Fails if two fields' notes take one shape for different numerals. It blames the name that fewer notes
/// give, or both.
pub(super) fn check_numerals(
    names: &[&str],
    fonts: &[Font],
    notes: &[Vec<Noted>],
) -> Result<(), Error> {
    let mut uses = Vec::new();
    for ((name, font), notes) in names.iter().zip(fonts).zip(notes) {
        for (numeral, ink) in font.glyphs.iter().filter(|glyph| glyph.0.parse::<u8>().is_ok()) {
            let shape: Vec<_> = ink.iter().map(|column| column >> top(ink)).collect();
            let having = notes.iter().filter(|noted| noted.note.text.contains(numeral));
            uses.extend(having.map(|noted| (shape.clone(), numeral, name, noted)));
        }
    }
    let votes = |shape: &[u64], numeral: &str| {
        uses.iter().filter(|other| other.0 == shape && other.1 == numeral).count()
    };
    let outvoted = uses.iter().filter(|(shape, numeral, ..)| {
        let mut rivals = uses.iter().filter(|other| other.0 == *shape && other.1 != *numeral);
        rivals.any(|rival| votes(shape, rival.1) >= votes(shape, numeral))
    });
    let mut problems: Vec<_> =
        outvoted.map(|(.., name, noted)| noted.contradiction(name)).collect();
    problems.sort_by_key(Problem::line);
    problems.dedup_by(|a, b| a.text == b.text);
    if problems.is_empty() { Ok(()) } else { Err(Error::Contradiction(problems)) }
}

/// The first row that has ink.
fn top(ink: &[u64]) -> usize {
    ink.iter().fold(0, |rows, column| rows | column).trailing_zeros() as usize
}

/// Merges each pair of fonts that agree, if every note still reads as it should. `fields` begin with a
/// font each, and `notes` are theirs in turn.
pub(super) fn share(
    fields: &mut Vec<Field>,
    mut fonts: Vec<Font>,
    notes: &[Vec<Noted>],
) -> Vec<Font> {
    for later in 1..fonts.len() {
        for earlier in (0..later)
            .filter(|&font| fields.iter().any(|field| field.font == font))
            .collect::<Vec<_>>()
        {
            let Some((font, shifts)) = merged(&fonts[earlier], &fonts[later]) else { continue };
            let refit = |(field, notes): (&Field, &Vec<Noted>)| {
                let Some(which) = [earlier, later].iter().position(|&font| font == field.font)
                else {
                    return Some(field.clone());
                };
                let top = field.rows.start.checked_sub(shifts[which])?;
                let affixes = field.affixes.clone().map(|ink| shifted(&ink, shifts[which]));
                let field =
                    Field { rows: top..top + font.height, font: earlier, affixes, ..field.clone() };
                let reads = |noted: &Noted| {
                    field.rows.end <= noted.pixels.height && noted.is_read_by(&field, &font)
                };
                notes.iter().all(reads).then_some(field)
            };
            if let Some(refitted) = fields.iter().zip(notes).map(refit).collect() {
                (*fields, fonts[earlier]) = (refitted, font);
                break;
            }
        }
    }

    let mut kept: Vec<usize> = fields.iter().map(|field| field.font).collect();
    kept.sort_unstable();
    kept.dedup();
    fields
        .iter_mut()
        .for_each(|field| field.font = kept.partition_point(|&font| font < field.font));
    let named =
        |(n, font): (usize, usize)| Font { name: format!("font{n}"), ..fonts[font].clone() };
    (1..).zip(kept).map(named).collect()
}

fn shifted(ink: &[u64], rows: usize) -> Vec<u64> {
    ink.iter().map(|column| column << rows).collect()
}

/// Both fonts as one, and by how many rows each moves down in it. A numeral that both have aligns them.
/// With none they must be equally tall, which does no harm if they differ, since glyphs match exactly.
fn merged(a: &Font, b: &Font) -> Option<(Font, [usize; 2])> {
    let common = a
        .glyphs
        .iter()
        .find_map(|own| Some((own, b.glyphs.iter().find(|other| other.0 == own.0)?)));
    let shifts = match common.map(|(own, other)| (top(&own.1), top(&other.1))) {
        Some((own, other)) => [other.saturating_sub(own), own.saturating_sub(other)],
        None => (a.height == b.height).then_some([0, 0])?,
    };
    let height = (a.height + shifts[0]).max(b.height + shifts[1]);
    (height <= crate::pixels::TALLEST).then_some(())?;
    let moved = [a, b].into_iter().zip(shifts).flat_map(|(font, rows)| {
        font.glyphs.iter().map(move |(name, ink)| (name.clone(), shifted(ink, rows)))
    });
    let mut glyphs: Vec<_> = moved.collect();
    glyphs.sort();
    glyphs.dedup();
    let gap = *a.gap.start().min(b.gap.start())..=*a.gap.end().max(b.gap.end());
    let agrees = glyphs.windows(2).all(|pair| pair[0].0 != pair[1].0);
    agrees.then(|| (Font { name: String::new(), height, gap, glyphs }, shifts))
}

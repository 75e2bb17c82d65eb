//! How a panel file spells what is undecided.

use glasswork::Bit;
use glasswork::panel::Place;

use super::value::{Fields, Value};
use crate::Chip;
use crate::panel::error::Fault;
use crate::panel::notation::{parse_place, place_name};
use crate::panel::undecided::{OpenStroke, Undecided};

/// Reads the `[undecided]` table.
pub(super) fn read(chip: Chip, top: &Fields<'_>, undecided: &mut Undecided) -> Result<(), Fault> {
    let Some(table) = top.get("undecided") else { return Ok(()) };
    let fields = table.fields(&["unconfirmed", "unseen"])?;
    undecided.unseen = read_bits(chip, fields.get("unseen"))?;
    if let Some(value) = fields.get("unconfirmed") {
        undecided.unconfirmed = Some(value.text()?.replace(char::is_control, " "));
    }
    Ok(())
}

/// The bits of `"06.3 or 07.0 or ?"` and whether it has a `?`. `None` for a stroke that is decided.
pub(super) fn read_candidates(
    chip: Chip,
    value: Value<'_>,
) -> Result<Option<(Vec<Place>, bool)>, Fault> {
    let text = value.text().unwrap_or("").to_ascii_lowercase();
    if !text.contains(" or ") && text.trim() != "?" {
        return Ok(None);
    }
    let (unseen, named): (Vec<_>, Vec<_>) = text.split(" or ").partition(|word| word.trim() == "?");
    let places = named.iter().map(|word| parse_place(chip, word.trim(), &value.span()));
    let mut places = places.collect::<Result<Vec<_>, _>>()?;
    places.sort_by_key(|&place| order(place));
    places.dedup();
    Ok(Some((places, !unseen.is_empty())))
}

pub(super) fn spell_candidates(chip: Chip, open: &OpenStroke) -> String {
    let names = open.candidates.iter().map(|&place| place_name(chip, place));
    names.chain(open.or_unseen.then(|| "?".into())).collect::<Vec<_>>().join(" or ")
}

/// A list of bits and of runs such as `"04.0 to 1F.3"`.
pub(super) fn read_bits(chip: Chip, list: Option<Value<'_>>) -> Result<Vec<Place>, Fault> {
    let mut places = Vec::new();
    for item in list.iter().flat_map(Value::items) {
        let text = item.text()?.to_ascii_lowercase();
        let (first, last) = text.split_once(" to ").unwrap_or((&text, &text));
        let [first, last] = [first, last].map(|end| parse_place(chip, end, &item.span()));
        let (first, last) = (first?, last?);
        if first.module() != last.module() || order(first) > order(last) {
            return Err(item.expected("a run from a bit to a later one of the same chip"));
        }
        let run = (first.bit().index()..=last.bit().index()).filter_map(Bit::new);
        places.extend(run.map(|bit| Place::new(first.module(), bit)));
    }
    places.sort_by_key(|&place| order(place));
    places.dedup();
    Ok(places)
}

/// The items of such a list.
pub(super) fn spell_bits(chip: Chip, places: &[Place]) -> Vec<String> {
    let name = |&place: &Place| place_name(chip, place);
    let runs = places.chunk_by(|&a, &b| (a.module(), a.bit().index() + 1) == order(b));
    runs.flat_map(|run| match run {
        [first, _, .., last] => vec![format!("{} to {}", name(first), name(last))],
        _ => run.iter().map(name).collect(),
    })
    .collect()
}

fn order(place: Place) -> (u8, u8) {
    (place.module(), place.bit().index())
}

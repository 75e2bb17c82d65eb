//! The rules that every panel must keep, wherever it came from.

use std::collections::HashMap;

use super::builder::{Builder, Located};
use super::error::{Fault, Span, choices, listed};
use super::{Digit, Error, Panel, Place, Stroke, key_codes, notation, parts, place_name};
use crate::family::Mode;
use crate::{Chip, Family};

/// The most digits in a row and steps in a bar, which a `const` panel counts in a byte.
const MOST: usize = u8::MAX as usize;

impl Builder {
    /// The panel.
    ///
    /// # Errors
    /// If a bit has no pin on the chip or is used twice, a name is used twice, or a setting is not
    /// one of the chip's.
    pub fn build(self) -> Result<Panel, Error> {
        Ok(Panel::from_checked(self.checked()?))
    }

    /// The same with every stroke decided that can be, if it keeps the rules.
    pub(super) fn checked(mut self) -> Result<Self, Fault> {
        // First, while each bit of a file still matches its span.
        check(&self)?;
        if !self.undecided.is_empty() {
            let mut rows = Located::values(&self.rows);
            let taken = self.decided_places().collect();
            self.undecided.strike_out(taken, &mut rows)?;
            for (row, digits) in self.rows.iter_mut().zip(rows) {
                (row.value, row.bit_spans) = (digits, Vec::new());
            }
            check(&self)?;
        }
        Ok(self)
    }
}

fn check(panel: &Builder) -> Result<(), Fault> {
    belongs_to_family(panel)?;
    settings(panel)?;
    shapes(panel)?;
    names(panel)?;
    bits(panel)?;
    fields(panel)?;
    super::quantity::check(panel)?;
    key_codes::check(panel)?;
    keys(panel)
}

fn belongs_to_family(panel: &Builder) -> Result<(), Fault> {
    fn span<T>(stated: Option<&Located<T>>) -> Option<Option<Span>> {
        stated.map(|located| located.span.clone())
    }
    let settings = [
        ("grids", span(panel.grids.as_ref())),
        ("brightness", span(panel.brightness.as_ref())),
        ("bias", span(panel.bias.as_ref())),
        ("commons", span(panel.commons.as_ref())),
        ("contrast", span(panel.contrast.as_ref())),
        ("work_mode", span(panel.work_mode.as_ref())),
        ("graphic", span(panel.graphic.as_ref())),
    ];
    for (key, stated) in settings {
        stated
            .map_or(Ok(()), |span| only_for(|chip| chip.has_setting(key), panel.chip, key, span))?;
    }
    let of_segments = [
        ("modules", span(panel.chips.as_ref())),
        ("rows", span(panel.rows.first())),
        ("icons", span(panel.icons.first())),
        ("bars", span(panel.bars.first())),
        ("glyphs", span(panel.glyphs.first())),
    ];
    for (key, stated) in of_segments {
        stated.map_or(Ok(()), |span| only_for(|chip| !chip.is_graphic(), panel.chip, key, span))?;
    }
    Ok(())
}

/// Refuses `key` on a chip that it does not suit, and names the families that it does.
pub(super) fn only_for(
    suits: impl Fn(Chip) -> bool,
    chip: Chip,
    key: &str,
    span: Option<Span>,
) -> Result<(), Fault> {
    if suits(chip) {
        return Ok(());
    }
    let families = Family::all().filter(|family| suits(family.namesake()));
    Err(Fault::new(span, format!("the {chip} has no `{key}`"))
        .help(format!("that is for chips like the {}", listed(families))))
}

fn settings(panel: &Builder) -> Result<(), Fault> {
    let modes = panel.chip.grid_choices();
    if let Some(grids) = panel.grids.as_ref().filter(|grids| !modes.contains(&grids.value)) {
        let message = format!("the {} cannot scan {} grids", panel.chip, grids.value);
        return Err(Fault::new(grids.span.clone(), message).help(choices(&modes)));
    }
    let most = panel.chip.most_on_a_bus();
    if !(1..=most).contains(&panel.chip_count().into()) {
        let span = panel.chips.as_ref().and_then(|stated| stated.span.clone());
        return Err(Fault::new(span, format!("a panel has 1 to {most} chips")));
    }
    if let Some(turned) = panel.upside_down.as_ref().filter(|stated| stated.value)
        && let Some(open) = panel.undecided.strokes.first()
    {
        let message = format!("the glass cannot be turned while {} is undecided", open.name());
        return Err(Fault::new(turned.span.clone(), message).help("give that stroke one bit first"));
    }
    Ok(())
}

fn shapes(panel: &Builder) -> Result<(), Fault> {
    for Located { value: digits, span, .. } in &panel.rows {
        if !(1..=MOST).contains(&digits.len()) {
            return Err(Fault::new(span.clone(), format!("a row has 1 to {MOST} digits")));
        }
        for digit in digits {
            let mut strokes = digit.strokes().map(|(stroke, _)| stroke);
            if let Some(stray) = strokes.find(|&s| parts::slots(digit.kind()).all(|slot| slot != s))
            {
                let (kind, name) = (digit.kind() as u8, stray.name());
                return Err(Fault::new(
                    span.clone(),
                    format!("a {kind}-segment digit has no `{name}`"),
                ));
            }
        }
    }
    if let Some(icon) = panel.icons.iter().find(|icon| icon.value.places.is_empty()) {
        return Err(Fault::new(
            icon.span.clone(),
            format!("icon `{}` has no bit", icon.value.name),
        ));
    }
    for Located { value: bar, span, .. } in &panel.bars {
        if !(1..=MOST).contains(&bar.steps.len()) || bar.steps.iter().any(Vec::is_empty) {
            let message = format!("bar `{}` needs 1 to {MOST} steps, each with a bit", bar.name);
            return Err(Fault::new(span.clone(), message));
        }
    }
    let mut characters = HashMap::new();
    for Located { value: (character, _), span, .. } in &panel.glyphs {
        if character.is_control() || matches!(character, '.' | ':' | ' ') {
            return Err(Fault::new(span.clone(), format!("{character:?} cannot have a glyph")));
        }
        if let Some(other) = characters.insert(character, span.clone()) {
            let message = format!("{character:?} has two glyphs");
            return Err(Fault::new(span.clone(), message).clashes_with(other));
        }
    }
    Ok(())
}

fn names(panel: &Builder) -> Result<(), Fault> {
    let icons = panel.icons.iter().map(|icon| (&icon.value.name, &icon.span));
    distinct(icons.chain(panel.bars.iter().map(|bar| (&bar.value.name, &bar.span))))?;
    distinct(panel.quantities.iter().map(|quantity| (&quantity.name, &quantity.span)))?;
    distinct(panel.key_codes.iter().map(|code| (&code.value.name, &code.span)))?;
    distinct(panel.keys.iter().map(|key| (&key.value.name, &key.span)))
}

fn fields(panel: &Builder) -> Result<(), Fault> {
    let spans: Vec<_> =
        (0..panel.fields.len()).map(|n| panel.field_spans.get(n).cloned()).collect();
    distinct(panel.fields.iter().map(|field| &field.name).zip(&spans))?;
    let (width, height) = panel.module().map_or((0, 0), |module| module.size());
    for (field, span) in panel.fields.iter().zip(spans) {
        let own = (field.columns.end + field.clear[1], field.rows.end);
        let marks = field.landmarks.iter().map(|mark| (mark.x + mark.columns.len(), mark.rows.end));
        let is_outside =
            |(right, bottom): (usize, usize)| right > width.into() || bottom > height.into();
        if field.columns.is_empty()
            || field.clear[0] > field.columns.start
            || marks.chain([own]).any(is_outside)
        {
            return Err(Fault::new(span, format!("the field `{}` does not lie on the glass", field.name))
                .help(format!("it needs a width, and must fit {width} × {height} pixels with its `clear` columns and its landmarks")));
        }
    }
    Ok(())
}

fn distinct<'a>(names: impl Iterator<Item = (&'a String, &'a Option<Span>)>) -> Result<(), Fault> {
    let mut seen = HashMap::new();
    for (name, span) in names {
        if name.trim().is_empty() || name.contains(char::is_control) {
            return Err(Fault::new(span.clone(), format!("{name:?} cannot be a name"))
                .help("a name is one line of visible text"));
        }
        if let Some(other) = seen.insert(name.to_lowercase(), span.clone()) {
            return Err(Fault::new(span.clone(), format!("the name `{name}` is used twice"))
                .clashes_with(other)
                .help("names match in any letter case"));
        }
    }
    Ok(())
}

/// Each bit of a part, with where it stands in the file.
fn located<T>(
    part: &Located<T>,
    places: impl Iterator<Item = Place>,
) -> impl Iterator<Item = (Place, Option<Span>)> {
    places.enumerate().map(|(index, place)| (place, part.bit_spans.get(index).cloned()))
}

/// The bits of a row, less those of a colon that are its digit's point too.
fn own_bits(row: &Located<Vec<Digit>>) -> impl Iterator<Item = (Place, Option<Span>)> {
    let is_shared = row.value.iter().flat_map(|digit| {
        digit.strokes().flat_map(move |(stroke, places)| {
            let point = if stroke == Stroke::Colon { digit.places(Stroke::Point) } else { &[] };
            places.iter().map(move |place| point.contains(place))
        })
    });
    let bits = located(row, parts::places(&row.value, [], []));
    bits.zip(is_shared).filter_map(|(bit, is_shared)| (!is_shared).then_some(bit))
}

fn bits(panel: &Builder) -> Result<(), Fault> {
    let digits = || panel.rows.iter().flat_map(own_bits);
    let icons =
        panel.icons.iter().flat_map(|icon| located(icon, parts::places([], [&icon.value], [])));
    let bars = panel.bars.iter().flat_map(|bar| located(bar, parts::places([], [], [&bar.value])));
    let mode = Mode {
        grids: panel.grid_count().unwrap_or(0),
        commons: panel.common_count(),
        work_mode: panel.pwm_mode(),
    };
    let pins = Pins { chip: panel.chip, count: panel.chip_count(), mode };
    // A bar's step may be an icon too, so each is compared only with the digits and its own kind.
    pins.used_once(digits().chain(icons))?;
    pins.used_once(digits().chain(bars))
}

/// A panel's chips in the mode that it sets.
struct Pins {
    chip: Chip,
    count: u8,
    mode: Mode,
}

impl Pins {
    fn used_once(&self, places: impl Iterator<Item = (Place, Option<Span>)>) -> Result<(), Fault> {
        let (chip, mut seen) = (self.chip, HashMap::new());
        for (place, span) in places {
            let name = place_name(chip, place);
            if let Some(reason) = self.unreachable(place) {
                let message = format!("bit {name} reaches no pin of the {chip}");
                return Err(Fault::new(span, message).help(reason));
            }
            if let Some(other) = seen.insert(place, span.clone()) {
                return Err(
                    Fault::new(span, format!("bit {name} is used twice")).clashes_with(other)
                );
            }
        }
        Ok(())
    }

    /// Why `place` can light nothing, if so.
    fn unreachable(&self, place: Place) -> Option<String> {
        let Self { chip, count, mode } = *self;
        let (address, bit) = notation::address_and_bit(chip, place);
        if place.module() >= count {
            return Some(format!("the panel states `modules = {count}`"));
        }
        if usize::from(address) >= chip.addresses() {
            return Some(notation::extent(chip));
        }
        chip.member().why_unwired(mode, address, bit)
    }
}

fn keys(panel: &Builder) -> Result<(), Fault> {
    let (chip, count, mut seen) = (panel.chip, panel.chip_count(), HashMap::new());
    for Located { value: named, span, bit_spans } in &panel.keys {
        let name = notation::key_name(named.chip, named.key);
        let span = bit_spans.first().or(span.as_ref()).cloned();
        if !chip.keys().contains(named.key) {
            let all: Vec<_> = chip.keys().iter().map(|key| notation::key_name(0, key)).collect();
            return Err(
                Fault::new(span, format!("the {chip} has no key {name}")).help(choices(&all))
            );
        }
        if named.chip >= count {
            return Err(Fault::new(span, format!("key {name} is on no chip"))
                .help(format!("the panel states `modules = {count}`")));
        }
        if let Some(other) = seen.insert((named.chip, named.key), span.clone()) {
            return Err(Fault::new(span, format!("key {name} is used twice")).clashes_with(other));
        }
    }
    Ok(())
}

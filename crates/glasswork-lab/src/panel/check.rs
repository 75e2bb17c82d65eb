//! The rules that every panel must keep, wherever it came from.

use std::collections::HashMap;

use glasswork::keys::Key;
use glasswork::panel::MAX_MODULES;

use super::builder::{Builder, Located, grid_choices};
use super::error::{Fault, Span, choices, listed};
use super::{Error, Panel, Place, notation, parts, place_name};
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
    keys(panel)
}

pub(super) fn scans(chip: Chip, key: Key) -> bool {
    matches!(chip, Chip::Tm1628(spec) if spec.keys.is_some_and(|keys| keys.all().contains(key)))
}

fn belongs_to_family(panel: &Builder) -> Result<(), Fault> {
    use Family::*;
    fn span<T>(stated: Option<&Located<T>>) -> Option<Option<Span>> {
        stated.map(|located| located.span.clone())
    }
    let segments = &[Tm1628, Tm1722, Ht1621][..];
    for (key, stated, families) in [
        ("grids", span(panel.grids.as_ref()), &[Tm1628][..]),
        ("brightness", span(panel.brightness.as_ref()), &[Tm1628]),
        ("bias", span(panel.bias.as_ref()), &[Tm1722, Ht1621]),
        ("commons", span(panel.commons.as_ref()), &[Ht1621]),
        ("contrast", span(panel.contrast.as_ref()), &[Tm1722]),
        ("work_mode", span(panel.work_mode.as_ref()), &[Tm1722]),
        ("graphic", span(panel.graphic.as_ref()), &[Ks0108]),
        ("modules", span(panel.modules.as_ref()), segments),
        ("upside_down", span(panel.upside_down.as_ref()), segments),
        ("rows", span(panel.rows.first()), segments),
        ("icons", span(panel.icons.first()), segments),
        ("bars", span(panel.bars.first()), segments),
        ("glyphs", span(panel.glyphs.first()), segments),
    ] {
        if let Some(span) = stated.filter(|_| !families.contains(&panel.chip.family())) {
            return Err(foreign(panel.chip, key, span, families));
        }
    }
    Ok(())
}

pub(super) fn foreign(chip: Chip, key: &str, span: Option<Span>, families: &[Family]) -> Fault {
    Fault::new(span, format!("the {chip} has no `{key}`"))
        .help(format!("that is for chips like the {}", listed(families)))
}

fn settings(panel: &Builder) -> Result<(), Fault> {
    let modes = grid_choices(panel.chip);
    if let Some(grids) = panel.grids.as_ref().filter(|grids| !modes.contains(&grids.value)) {
        let message = format!("the {} cannot scan {} grids", panel.chip, grids.value);
        return Err(Fault::new(grids.span.clone(), message).help(choices(&modes)));
    }
    if !(1..=MAX_MODULES).contains(&panel.module_count().into()) {
        let span = panel.modules.as_ref().and_then(|modules| modules.span.clone());
        return Err(Fault::new(span, "a panel has 1 to 4 modules"));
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
    distinct(panel.keys.iter().map(|key| (&key.value.name, &key.span)))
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

fn bits(panel: &Builder) -> Result<(), Fault> {
    let digits =
        || panel.rows.iter().flat_map(|row| located(row, parts::places(&row.value, [], [])));
    let icons =
        panel.icons.iter().flat_map(|icon| located(icon, parts::places([], [&icon.value], [])));
    let bars = panel.bars.iter().flat_map(|bar| located(bar, parts::places([], [], [&bar.value])));
    let pins =
        Pins { panel, modules: panel.module_count(), grids: panel.grid_count().unwrap_or(0) };
    // A bar's step may be an icon too, so each is compared only with the digits and its own kind.
    pins.used_once(digits().chain(icons))?;
    pins.used_once(digits().chain(bars))
}

/// A panel's chips in the mode that it sets.
struct Pins<'a> {
    panel: &'a Builder,
    modules: u8,
    grids: u8,
}

impl Pins<'_> {
    fn used_once(&self, places: impl Iterator<Item = (Place, Option<Span>)>) -> Result<(), Fault> {
        let (chip, mut seen) = (self.panel.chip, HashMap::new());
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
        let Self { panel, modules, grids } = *self;
        let (address, bit) = notation::address_and_bit(panel.chip, place);
        if place.module() >= modules {
            return Some(format!("the panel states `modules = {modules}`"));
        }
        if usize::from(address) >= panel.chip.addresses() {
            return Some(notation::extent(panel.chip));
        }
        match panel.chip {
            Chip::Tm1628(_) if address / 2 >= grids => Some(format!(
                "it is on GRID{}, but the panel states `grids = {grids}`",
                address / 2 + 1
            )),
            Chip::Tm1628(spec) => {
                let (segment, pins) = (address % 2 * 8 + bit, spec.segments(grids));
                let present = (0..16).filter(|pin| pins >> pin & 1 == 1).map(|pin| pin + 1);
                (pins >> segment & 1 == 0).then(|| {
                    format!(
                        "it is SEG{}, and with {grids} grids the pins are SEG{}",
                        segment + 1,
                        listed(present)
                    )
                })
            }
            Chip::Tm1722(spec) => (!spec.wired(panel.pwm_mode()).get(place.bit())).then(|| {
                "the pins are at addresses 02, 03, 06, 07, 0A (bits 0 to 3), 0B, 0E and 0F, \
                 less those that `work_mode` makes PWM outputs"
                    .into()
            }),
            _ => {
                let commons = panel.common_count().get();
                (bit >= commons).then(|| {
                    format!("it is on COM{bit}, but the panel states `commons = {commons}`")
                })
            }
        }
    }
}

fn keys(panel: &Builder) -> Result<(), Fault> {
    let (chip, modules, mut seen) = (panel.chip, panel.module_count(), HashMap::new());
    for Located { value: named, span, bit_spans } in &panel.keys {
        let name = notation::key_name(named.module, named.key);
        let span = bit_spans.first().or(span.as_ref()).cloned();
        if !scans(chip, named.key) {
            let all =
                (0..40).filter_map(|n| Key::new(n / 8, n % 8)).filter(|&key| scans(chip, key));
            let all: Vec<_> = all.map(|key| notation::key_name(0, key)).collect();
            return Err(
                Fault::new(span, format!("the {chip} has no key {name}")).help(choices(&all))
            );
        }
        if named.module >= modules {
            return Err(Fault::new(span, format!("key {name} is in no module"))
                .help(format!("the panel states `modules = {modules}`")));
        }
        if let Some(other) = seen.insert((named.module, named.key), span.clone()) {
            return Err(Fault::new(span, format!("key {name} is used twice")).clashes_with(other));
        }
    }
    Ok(())
}

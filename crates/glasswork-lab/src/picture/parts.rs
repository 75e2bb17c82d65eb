//! What a display has that can light, and how each part stands in one screen.

use std::ops::Range;

use glasswork::Bit;
use glasswork::panel::{DigitKind, Place, Stroke};

use crate::panel::{Panel, Undecided};
use crate::{Chip, ChipState, Screen};

/// The longest pulse of an LED driver, in sixteenths. LCDs always count as this.
pub(crate) const FULL: u8 = 14;

/// How one stroke, icon, step, RAM bit or pixel looks. The brighter of two is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Light {
    Dark,
    Unknown,
    /// For this many sixteenths of the time.
    Lit(u8),
}

impl Light {
    pub(crate) fn is_lit(self) -> bool {
        matches!(self, Self::Lit(_))
    }

    fn of(bit: Option<bool>, sixteenths: u8) -> Self {
        bit.map_or(Self::Unknown, |lit| if lit { Self::Lit(sixteenths) } else { Self::Dark })
    }
}

#[derive(Debug)]
pub(crate) struct Digit {
    pub(crate) kind: DigitKind,
    /// Each wired stroke, with the number of its lamp.
    pub(crate) strokes: Vec<(Stroke, usize)>,
}

impl Digit {
    pub(crate) fn lamp(&self, stroke: Stroke) -> Option<usize> {
        self.strokes.iter().find(|(own, _)| *own == stroke).map(|&(_, lamp)| lamp)
    }
}

/// An icon, which has one lamp, or a bar, which has one for each step.
#[derive(Debug)]
pub(crate) struct Indicator {
    pub(crate) name: String,
    pub(crate) lamps: Range<usize>,
    pub(crate) is_bar: bool,
}

#[derive(Debug)]
pub(crate) enum Plan {
    Glass {
        rows: Vec<Vec<Digit>>,
        indicators: Vec<Indicator>,
    },
    /// A lamp for each RAM bit, chip after chip.
    Grid {
        chips: usize,
    },
    /// A lamp for each pixel, row after row.
    Dots {
        width: usize,
        height: usize,
    },
}

/// A display as numbered lamps.
#[derive(Debug)]
pub(crate) struct Parts {
    pub(crate) chip: Chip,
    pub(crate) plan: Plan,
    /// The bits behind each lamp of a segment display.
    wiring: Vec<Vec<Place>>,
    /// The lamp of each undecided stroke, in their order.
    open_lamps: Vec<usize>,
    undecided: Undecided,
}

/// One screen as a light for each lamp.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Showing {
    pub(crate) lights: Vec<Light>,
    /// Whether every chip is known to be off.
    pub(crate) off: bool,
}

impl Showing {
    pub(crate) fn has_unknown(&self) -> bool {
        self.lights.contains(&Light::Unknown)
    }
}

impl Parts {
    pub(crate) fn of(screen: &Screen, panel: Option<&Panel>) -> Self {
        let (chip, chips) = (screen.chip(), screen.chips().len());
        let mut wiring = Vec::new();
        let mut plan = if let Some((width, height)) = screen.size() {
            Plan::Dots { width, height }
        } else if let Some(panel) = panel {
            glass(panel, &mut wiring)
        } else {
            let bits = chip.addresses() as u8 * chip.bits_per_address();
            for chip_number in 0..chips as u8 {
                wiring.extend(
                    (0..bits).filter_map(Bit::new).map(|bit| vec![Place::new(chip_number, bit)]),
                );
            }
            Plan::Grid { chips }
        };
        let undecided = panel.map(|panel| panel.undecided().clone()).unwrap_or_default();
        let mut open_lamps = Vec::new();
        if let Plan::Glass { rows, .. } = &mut plan {
            for open in &undecided.strokes {
                let digit = &mut rows[open.row][open.digit];
                open_lamps.push(digit.lamp(open.stroke).unwrap_or_else(|| {
                    digit.strokes.push((open.stroke, wiring.len()));
                    wiring.push(Vec::new());
                    wiring.len() - 1
                }));
            }
        }
        Self { chip, plan, wiring, open_lamps, undecided }
    }

    pub(crate) fn showing(&self, screen: &Screen) -> Showing {
        let is_off = |state: &ChipState| state.display_on() == Some(false);
        let lights = if let Plan::Dots { width, height } = self.plan {
            let mut lights = Vec::with_capacity(width * height);
            for y in 0..height {
                lights.extend((0..width).map(|x| Light::of(screen.pixel(x, y), FULL)));
            }
            lights
        } else {
            let chips: Vec<_> =
                screen.chips().iter().map(|state| (state, state.visible())).collect();
            let light = |place: &Place| match chips.get(usize::from(place.module())) {
                Some((state, visible)) if is_off(state) || !visible.get(place.bit()) => Light::Dark,
                Some((state, _)) => Light::of(state.bit(place.bit()), sixteenths(state)),
                None => Light::Unknown,
            };
            let mut lights: Vec<_> = (self.wiring.iter())
                .map(|places| places.iter().map(light).max().unwrap_or(Light::Dark))
                .collect();
            let bits =
                |place| Some(light(&place)).filter(|&l| l != Light::Unknown).map(Light::is_lit);
            let open = self.undecided.strokes.iter().zip(self.undecided.states(&bits));
            for ((open, state), &lamp) in open.zip(&self.open_lamps) {
                lights[lamp] = match state {
                    Some(true) => light(&open.candidates[0]),
                    dark_or_unknown => Light::of(dark_or_unknown, FULL),
                };
            }
            lights
        };
        Showing { lights, off: screen.chips().iter().all(is_off) }
    }
}

fn sixteenths(state: &ChipState) -> u8 {
    state.chip().member().sixteenths(state).unwrap_or(FULL)
}

fn glass(panel: &Panel, wiring: &mut Vec<Vec<Place>>) -> Plan {
    let mut lamps = |groups: &[Vec<Place>]| {
        wiring.extend_from_slice(groups);
        wiring.len() - groups.len()..wiring.len()
    };
    let mut digit = |digit: &crate::panel::Digit| {
        let strokes =
            digit.strokes().map(|(stroke, places)| (stroke, lamps(&[places.into()]).start));
        Digit { kind: digit.kind(), strokes: strokes.collect() }
    };
    let rows = panel.rows().iter().map(|row| row.iter().map(&mut digit).collect()).collect();

    let mut indicators = Vec::new();
    for bar in panel.bars() {
        indicators.push(Indicator {
            name: bar.name().into(),
            lamps: lamps(bar.steps()),
            is_bar: true,
        });
    }
    for icon in panel.icons() {
        let places = icon.places().to_vec();
        // An icon that is also a step of a bar is one thing on the glass.
        if !panel.bars().iter().any(|bar| bar.steps().contains(&places)) {
            indicators.push(Indicator {
                name: icon.name().into(),
                lamps: lamps(&[places]),
                is_bar: false,
            });
        }
    }
    Plan::Glass { rows, indicators }
}

//! The lengths of the frames that a host sends.

use std::collections::BTreeMap;

use super::grammar::{Grammar, Kind, Shape};

/// Shapes this few clocks apart are one shape, with clocks lost or gained.
const NEAR: usize = 3;
/// Hosts send a few dozen shapes at most. Noise makes any number.
const MOST: usize = 1024;

/// How often each shape was seen.
#[derive(Clone, Debug, Default)]
pub(super) struct Shapes(BTreeMap<Shape, u64>);

/// Whether `count` out of `all` makes a habit: it happened again, and at least two times in three.
fn is_habit(count: u64, all: u64) -> bool {
    count >= 2 && count * 3 >= all * 2
}

impl Shapes {
    pub(super) fn add(&mut self, shape: Shape) {
        if self.0.len() < MOST || self.0.contains_key(&shape) {
            *self.0.entry(shape).or_default() += 1;
        }
    }

    fn count(&self, test: impl Fn(Shape) -> bool) -> u64 {
        self.0.iter().filter(|(shape, _)| test(**shape)).map(|(_, count)| count).sum()
    }

    /// Whether the host keeps sending this shape, whatever the datasheet makes of it.
    pub(super) fn is_steady(&self, shape: Shape) -> bool {
        let with = |clocks| Shape { clocks, ..shape };
        let near =
            self.0.range(with(shape.clocks.saturating_sub(NEAR))..=with(shape.clocks + NEAR));
        self.0.get(&shape).is_some_and(|&count| is_habit(count, near.map(|(_, count)| count).sum()))
    }

    pub(super) fn steady(&self) -> impl Iterator<Item = Shape> + '_ {
        self.0.keys().copied().filter(|&shape| shape.kind != Kind::Scrap && self.is_steady(shape))
    }

    /// Whether a steady shape is a little longer or shorter, and of the same kind unless `any_kind`.
    pub(super) fn has_neighbour(&self, shape: Shape, any_kind: bool) -> bool {
        self.steady().any(|other| {
            (any_kind || other.kind == shape.kind)
                && (1..=NEAR).contains(&other.clocks.abs_diff(shape.clocks))
        })
    }

    /// Whether the host pads frames as `shape` is padded: those of its kind or all of them by the same
    /// number of clocks, or all of them to whole bytes.
    pub(super) fn is_padding(&self, shape: Shape, grammar: &Grammar) -> bool {
        let mostly = |among: &dyn Fn(Shape) -> bool, test: &dyn Fn(Shape) -> bool| {
            test(shape)
                && is_habit(self.count(|other| among(other) && test(other)), self.count(among))
        };
        let alike = |other| grammar.remainder(other) == grammar.remainder(shape);
        let any = |other: Shape| other.kind != Kind::Scrap;
        any(shape)
            && (mostly(&|other| other.kind == shape.kind, &alike)
                || mostly(&any, &alike)
                || mostly(&any, &|other| other.clocks.is_multiple_of(8)))
    }

    /// Whether enough frames of `kind` were seen to know what the host's are like.
    pub(super) fn knows(&self, kind: Kind) -> bool {
        self.count(|shape| shape.kind == kind) >= 3
    }
}

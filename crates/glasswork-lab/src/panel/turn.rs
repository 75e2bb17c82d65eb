//! A graphic module's orientation as a turn and a flip.

use glasswork::ks0108::Orientation;

const QUARTERS: [Orientation; 4] = [
    Orientation::UPRIGHT,
    Orientation::TURNED_90,
    Orientation::TURNED_180,
    Orientation::TURNED_270,
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
    /// Clockwise, a multiple of 90 under 360.
    pub(super) degrees: u16,
    /// Whether the viewer's left and right are swapped after that.
    pub(super) flipped: bool,
}

impl Turn {
    pub(super) fn of(orientation: Orientation) -> Self {
        let mut all = (0..8).map(|n| Self { degrees: n / 2 * 90, flipped: n % 2 == 1 });
        all.find(|turn| turn.orientation() == orientation).expect("there are eight orientations")
    }

    pub(super) fn orientation(self) -> Orientation {
        let turned = QUARTERS[usize::from(self.degrees / 90)];
        if self.flipped { turned.mirrored() } else { turned }
    }

    pub(super) fn upside_down(self) -> Self {
        Self { degrees: (self.degrees + 180) % 360, ..self }
    }
}

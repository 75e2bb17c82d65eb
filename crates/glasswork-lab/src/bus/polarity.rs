//! Asks whether a bus whose pins are known makes more sense with some of them inverted.

use std::cmp::Reverse;
use std::collections::HashSet;

use glasswork_capture::Change;
use glasswork_model::{Event, Observer, Pin, Rule};

use super::lines::mask_of;
use super::pinout::Pinout;
use crate::clean::{Lines, OPENING};

/// The changes that are tried: a dozen updates of a segment display, or one of a graphic one.
const TRIED: usize = 4096;

/// `pinout` with the inversion that its traffic calls for, if that is another.
pub(super) fn better(pinout: &Pinout, head: &[Change], resolution: i64) -> Option<Pinout> {
    // The very start may be lines that float.
    let opening: Vec<_> = pinout.own(head).take(OPENING).collect();
    let changes = &opening[opening.len().saturating_sub(TRIED)..];
    let sense = |pinout: &Pinout| {
        let mut sense = Sense::default();
        pinout.replay(changes, &mut sense);
        let cells = sense.cells.len() * usize::from(sense.faults * 4 <= sense.writes);
        (cells, sense.writes, Reverse(sense.faults))
    };
    let lines = |pins: &[Pin]| mask_of(pins.iter().filter_map(|&pin| pinout.channel(pin)));
    let groups = match pinout.hardware.lines() {
        Lines::Serial(serial) => {
            [lines(serial.selects), lines(&[serial.clock]), lines(&[serial.data])]
        }
        Lines::TwoWire(_) => [0, lines(&[Pin::Clk]), lines(&[Pin::Dio])],
        Lines::Parallel(parallel) => {
            [lines(&[parallel.strobe]), lines(&[parallel.data_mode]), lines(&Pin::DB)]
        }
    };
    let some = (1..8)
        .map(|set: usize| (0..3).filter(|n| set >> n & 1 == 1).fold(0, |mask, n| mask | groups[n]));
    let (own_cells, own_writes, Reverse(own_faults)) = sense(pinout);
    // Inverting the selects of several chips gives each one the frames of all the others, as data.
    let writes_one_chip_at_a_time = {
        let mut sense = Sense::default();
        pinout.replay(changes, &mut sense);
        !pinout.hardware.is_parallel()
            && pinout.hardware.chips() > 2
            && sense.shared * 2 < sense.writes
    };
    let others = some
        .chain([pinout.mask()])
        .filter(|mask| mask & groups[0] == 0 || !writes_one_chip_at_a_time)
        .map(|mask| Pinout { inverted: pinout.inverted ^ mask, ..pinout.clone() });
    // A clock may latch the same bits on either edge. Then all inverted is likeliest, and next the fewest.
    let rank = |other: &Pinout| {
        (sense(other), other.inverted == pinout.mask(), other.inverted.count_zeros())
    };
    let (((cells, writes, Reverse(faults)), ..), best) =
        others.map(|other| (rank(&other), other)).max_by_key(|ranked| ranked.0)?;
    // Damage can make nonsense look like sense.
    let is_sound = || {
        let mut sense = Sense::default();
        best.play(best.cleaned(changes, resolution), &mut sense);
        sense.cells.len() * 2 >= cells
    };
    // Junk addresses scatter the same writes over more cells.
    let is_better = cells > 4 * own_cells && (writes > 4 * own_writes || faults <= own_faults);
    (cells >= 4 && is_better && is_sound()).then_some(best)
}

/// How much of the RAM some traffic writes, and how much of it no host would send.
#[derive(Default)]
struct Sense {
    cells: HashSet<(u8, u16)>,
    writes: usize,
    /// Writes that another chip took at the same moment.
    shared: usize,
    last_write: Option<i64>,
    faults: usize,
}

impl Observer for Sense {
    fn event(&mut self, time: i64, chip: u8, event: Event) {
        if let Event::Write { address, .. } = event {
            self.cells.insert((chip, address));
            self.writes += 1;
            self.shared += usize::from(self.last_write.replace(time) == Some(time));
        }
    }

    fn flag(&mut self, _: i64, rule: Rule) {
        use Rule::*;
        self.faults += usize::from(matches!(rule, UndefinedCommand | ForbiddenCommand | TestMode));
    }
}

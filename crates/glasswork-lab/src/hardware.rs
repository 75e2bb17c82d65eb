//! A display's chips and the lines of their bus.

use std::sync::{Mutex, PoisonError};

use glasswork::ks0108::Module;
use glasswork_model::tm1628::CodeTable;
use glasswork_model::{Levels, Pin};

use crate::clean::Lines;
use crate::{Chip, Family};

/// Which chips a display has, and how they are selected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hardware {
    chip: Chip,
    /// How many segment chips share the bus.
    segment_chips: u8,
    module: Module,
    key_codes: Option<&'static CodeTable>,
}

impl Hardware {
    /// One segment chip, or the most common 128 × 64 module.
    pub fn new(chip: Chip) -> Self {
        Self { chip, segment_chips: 1, module: Module::ACTIVE_HIGH_128, key_codes: None }
    }

    /// The same with one to eight segment chips on a shared clock and data. Other counts are clamped.
    #[must_use]
    pub fn with_modules(self, modules: usize) -> Self {
        Self { segment_chips: modules.clamp(1, self.chip.most_on_a_bus()) as u8, ..self }
    }

    /// The same with another graphic module.
    #[must_use]
    pub fn with_graphic(self, module: Module) -> Self {
        Self { module, ..self }
    }

    /// The same with a chip that answers a key read with `codes`.
    pub(crate) fn with_key_codes(self, codes: Option<CodeTable>) -> Self {
        Self { key_codes: codes.map(interned), ..self }
    }

    pub(crate) fn key_codes(&self) -> Option<CodeTable> {
        self.key_codes.copied()
    }

    /// The kind of chip.
    pub fn chip(&self) -> Chip {
        self.chip
    }

    /// The graphic module, if it is one.
    pub fn graphic(&self) -> Option<Module> {
        self.chip.is_graphic().then_some(self.module)
    }

    /// The graphic module, for a chip that is known to be graphic.
    pub(crate) fn module(&self) -> Module {
        self.module
    }

    /// How many controllers there are.
    pub fn chips(&self) -> usize {
        self.graphic().map_or(self.segment_chips, |module| module.chips()).into()
    }

    /// The select lines, left to right.
    pub fn selects(&self) -> &'static [Pin] {
        let all = self.chip.facts().selects;
        let count = self.graphic().map_or(self.segment_chips, |module| module.lines());
        &all[..all.len().min(count.into())]
    }

    /// Every line of the bus, those that a board may leave unconnected included.
    pub fn pins(&self) -> Vec<Pin> {
        self.chip.member().pins(self.selects())
    }

    /// The same lines as the drivers set them together. Those that make a chip deaf to the rest come first.
    pub fn pin_groups(&self) -> Vec<Vec<Pin>> {
        self.chip.member().pin_groups(self.selects())
    }

    /// The lines at rest, with no chip selected where the wiring allows that.
    pub fn idle(&self) -> Levels {
        let Some(pattern) = self.graphic().and_then(|module| module.levels(0)) else {
            return Levels::IDLE;
        };
        (0..)
            .zip(self.selects())
            .fold(Levels::IDLE, |levels, (n, &pin)| levels.with(pin, pattern >> n & 1 == 1))
    }

    /// The kind of its bus.
    pub(crate) fn lines(&self) -> Lines {
        self.chip.member().lines(self.selects())
    }

    /// Whether a whole byte moves at once.
    pub(crate) fn is_parallel(&self) -> bool {
        match self.lines() {
            Lines::Serial(_) | Lines::TwoWire(_) => false,
            Lines::Parallel(_) => true,
        }
    }

    /// The line whose edges move the data.
    pub(crate) fn clock(&self) -> Pin {
        match self.lines() {
            Lines::Serial(lines) => lines.clock,
            Lines::Parallel(lines) => lines.strobe,
            Lines::TwoWire(_) => Pin::Clk,
        }
    }

    /// The lines that carry the data.
    pub(crate) fn data(&self) -> Vec<Pin> {
        match self.lines() {
            Lines::Serial(lines) => vec![lines.data],
            Lines::Parallel(_) => Pin::DB.into(),
            Lines::TwoWire(_) => vec![Pin::Dio],
        }
    }

    /// Whether a board may tie `pin` to its idle level.
    pub fn is_optional(&self, pin: Pin) -> bool {
        let mut roles = Family::all().flat_map(|family| family.namesake().facts().roles);
        roles.any(|role| role.pin == pin && role.is_optional)
    }
}

/// The one lasting copy of `codes`, which keeps [`Hardware`] small and `Copy`.
fn interned(codes: CodeTable) -> &'static CodeTable {
    static TABLES: Mutex<Vec<&CodeTable>> = Mutex::new(Vec::new());
    let mut tables = TABLES.lock().unwrap_or_else(PoisonError::into_inner);
    tables.iter().copied().find(|&table| *table == codes).unwrap_or_else(|| {
        let table = &*Box::leak(Box::new(codes));
        tables.push(table);
        table
    })
}

impl From<Chip> for Hardware {
    fn from(chip: Chip) -> Self {
        Self::new(chip)
    }
}

//! The chips whose glass is being mapped.

use glasswork_model::Settings;

use super::bits::{BitSet, place};
use super::{Error, words};
use crate::panel::{Builder, Panel, place_name};
use crate::{Chip, Hardware};

/// A panel without any glass yet.
#[derive(Clone, Debug)]
pub(super) struct Target {
    pub(super) hardware: Hardware,
    pub(super) bare: Builder,
    /// The bits that reach a pin. Hosts write junk into the others.
    pub(super) wired: BitSet,
}

impl Target {
    /// With the settings that a capture showed.
    pub(super) fn captured(hardware: Hardware, settings: Option<Settings>) -> Result<Self, Error> {
        let chip = hardware.chip();
        let state = |bare, seen| chip.member().state_settings(bare, seen);
        Self::new(hardware, Panel::builder(chip).if_known(settings, state))
    }

    /// With the chips and settings of `panel`, and none of its glass.
    pub(super) fn like(panel: &Panel) -> Result<Self, Error> {
        let bare = Panel::builder(panel.chip())
            .if_known(panel.grids(), Builder::grids)
            .if_known(panel.brightness(), Builder::brightness)
            .if_known(panel.contrast(), Builder::contrast)
            .if_known(panel.bias(), Builder::bias)
            .if_known(panel.commons(), Builder::commons)
            .if_known(panel.work_mode(), Builder::work_mode);
        Self::new(panel.hardware(), bare)
    }

    fn new(hardware: Hardware, bare: Builder) -> Result<Self, Error> {
        if hardware.graphic().is_some() {
            return Err(Error::Graphic(hardware.chip()));
        }
        let bare = bare.modules(hardware.chips() as u8);
        let accepts = |&bit: &usize| bare.clone().icon("probe", [place(bit)]).build().is_ok();
        Ok(Self { hardware, wired: (0..128 * hardware.chips()).filter(accepts).collect(), bare })
    }

    pub(super) fn chip(&self) -> Chip {
        self.hardware.chip()
    }

    /// "bit 03.1", "bits 03.1 and 0A.0".
    pub(super) fn names(&self, bits: BitSet) -> String {
        const MOST: usize = 12;
        let names = bits.iter().take(MOST).map(|bit| place_name(self.chip(), place(bit)));
        let more = (bits.len() > MOST).then(|| format!("{} more", bits.len() - MOST));
        format!("bit{} {}", if bits.len() == 1 { "" } else { "s" }, words::list(names.chain(more)))
    }

    pub(super) fn icon_name(&self, bit: usize) -> String {
        format!("icon_{}", place_name(self.chip(), place(bit)).replace(['.', ':'], "_"))
    }
}

//! `--panel` and `--chip`.

use anyhow::{Result, anyhow};
use clap::Args;
use glasswork_lab::panel::Panel;
use glasswork_lab::{Chip, Likeness, UnknownChip};

use crate::output::{Claims, say};

#[derive(Debug, Args)]
#[command(next_help_heading = "Display")]
pub(crate) struct PanelArgs {
    /// A built-in panel (see `glasswork list`) or a panel file. It implies its chip
    #[arg(long)]
    pub(crate) panel: Option<String>,
    /// The chip, or another of the panel's family (see `glasswork list`)
    #[arg(long, value_parser = marked_chip)]
    chip: Option<(Chip, Option<Likeness>)>,
}

fn marked_chip(name: &str) -> Result<(Chip, Option<Likeness>), UnknownChip> {
    Ok((Chip::named(name)?, Likeness::of(name)))
}

impl PanelArgs {
    pub(crate) fn chip(&self) -> Option<Chip> {
        self.chip.map(|(chip, _)| chip)
    }

    /// The panel file, if there is one, as the first of a command's inputs.
    pub(crate) fn claims(&self) -> Result<Claims> {
        let mut claims = Claims::default();
        self.panel.as_ref().map_or(Ok(()), |name| claims.panel(name)).map(|()| claims)
    }

    /// The panel named, with the chip swapped in. Says what a clone is taken to match.
    pub(crate) fn named(&self) -> Result<Option<Panel>> {
        let panel = self.panel.as_deref().map(Panel::load).transpose()?;
        let likeness = self.chip.map_or(panel.as_ref().and_then(Panel::likeness), |(_, own)| own);
        likeness.iter().for_each(|likeness| say("note", likeness));
        Ok(match (panel, self.chip()) {
            (Some(panel), Some(chip)) => Some(panel.with_chip(chip)?),
            (panel, _) => panel,
        })
    }

    /// The panel named, or else the chip's plain one.
    pub(crate) fn required(&self) -> Result<Panel> {
        self.named()?.or(self.chip().map(Panel::plain)).ok_or_else(|| {
            let names: Vec<String> = Panel::builtins().map(|panel| panel.name().into()).collect();
            anyhow!(
                "say which display with --panel or --chip; the built-in panels are {}",
                names.join(", ")
            )
        })
    }
}

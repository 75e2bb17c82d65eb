//! `glasswork list`.

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use glasswork_lab::panel::Panel;
use glasswork_lab::{Chip, Likeness};
use serde_json::{Value, json};

/// List the chips and the built-in panels
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  glasswork list")]
pub(crate) struct List {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl List {
    pub(crate) fn run(self) -> Result<()> {
        let mut out = io::stdout().lock();
        if self.json {
            let chip = |chip: Chip| json!({"name": chip.name(), "family": chip.family().name()});
            let panel = |panel: Panel| json!({"name": panel.name(), "chip": panel.chip().name(), "description": panel.description()});
            let (chips, panels): (Value, Value) =
                (Chip::all().map(chip).collect(), Panel::builtins().map(panel).collect());
            let likeness = |one: Likeness| json!({"name": one.name(), "matches": one.matches(), "evidence": one.evidence()});
            let likenesses: Value = Likeness::all().map(likeness).collect();
            let all = json!({"chips": chips, "likenesses": likenesses, "panels": panels});
            return Ok(writeln!(out, "{all}")?);
        }
        writeln!(out, "Chips, for --chip:")?;
        for chip in Chip::all() {
            writeln!(out, "  {chip:<9} {} family  {}", chip.family(), chip.description())?;
        }
        writeln!(out, "\nTaken to match another chip, and on what evidence:")?;
        for one in Likeness::all() {
            writeln!(out, "  {:<9} {:<8} {}", one.name(), one.matches(), one.evidence())?;
        }
        writeln!(out, "\nPanels, for --panel:")?;
        let width = Panel::builtins().map(|panel| panel.name().len()).max().unwrap_or(0);
        for panel in Panel::builtins() {
            writeln!(
                out,
                "  {:width$}  {:<8}  {}",
                panel.name(),
                panel.chip(),
                panel.description()
            )?;
        }
        Ok(())
    }
}

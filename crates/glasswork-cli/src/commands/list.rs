//! `glasswork list`.

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use glasswork_lab::Chip;
use glasswork_lab::panel::Panel;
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
            return Ok(writeln!(out, "{}", json!({"chips": chips, "panels": panels}))?);
        }
        writeln!(out, "Chips, for --chip:")?;
        for chip in Chip::all() {
            writeln!(out, "  {chip:<9} {} family  {}", chip.family(), chip.description())?;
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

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
            writeln!(out, "  {chip:<9} {} family  {}", chip.family(), features(chip))?;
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

fn features(chip: Chip) -> String {
    match chip {
        Chip::Tm1628(spec) => {
            let grids = spec.ram_len / 2;
            let keys = spec
                .keys
                .map_or(String::new(), |matrix| format!(", {} keys", matrix.all().iter().count()));
            format!("LED, {grids} grids × {} segments{keys}", spec.segments(grids).count_ones())
        }
        Chip::Tm1722(_) => "LCD, 15 × 4 segments, 3 PWM outputs".into(),
        Chip::Ht1621(spec) => format!(
            "LCD, 32 × 4 segments, buzzer{}",
            if spec.has_read { ", read-back, timer" } else { "" }
        ),
        _ => "graphic LCD, 64 × 64 pixels a chip".into(),
    }
}

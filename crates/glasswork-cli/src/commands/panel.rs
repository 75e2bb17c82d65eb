//! `glasswork panel`.

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use glasswork_lab::panel::Panel;

use crate::output::{Claims, say};

/// Check a panel, and print it as a panel file or as Rust source for firmware
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  glasswork panel pdc-6x1 > mine.toml
  glasswork panel mine.toml --rust > src/panel.rs")]
pub(crate) struct Export {
    /// A built-in name, or a panel file
    panel: String,
    /// Print a `const` for firmware
    #[arg(long)]
    rust: bool,
    /// The name of that `const`
    #[arg(long, requires = "rust", default_value = "PANEL")]
    name: String,
}

impl Export {
    pub(crate) fn run(self) -> Result<()> {
        Claims::default().panel(&self.panel)?;
        let panel = Panel::load(&self.panel)?;
        let text = if self.rust { panel.try_to_rust(&self.name)? } else { panel.to_toml() };
        if self.rust && panel.has_undecided() {
            say(
                "warning",
                "the const ignores the bits under `unseen`, so it would not read a digit, point or sign there",
            );
        }
        Ok(io::stdout().write_all(text.as_bytes())?)
    }
}

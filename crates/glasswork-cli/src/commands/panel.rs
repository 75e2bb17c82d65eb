//! `glasswork panel`.

use std::io::{self, Write};

use anyhow::Result;
use clap::Args;
use glasswork_lab::panel::Panel;

use crate::output::{Claims, say};

/// Check a panel, and print it as a panel file, or as Rust or C for firmware
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  glasswork panel pdc-6x1 > mine.toml
  glasswork panel mine.toml --rust > src/panel.rs
  glasswork panel mine.toml --c > mine.h")]
pub(crate) struct Export {
    /// A built-in name, or a panel file
    panel: String,
    /// Print a `const` for firmware
    #[arg(long, group = "language")]
    rust: bool,
    /// Print a header for C, Arduino or ESPHome
    #[arg(long, group = "language")]
    c: bool,
    /// The name of the `const` [default: PANEL], or the start of each name in the header [default: the panel's name]
    #[arg(long, requires = "language")]
    name: Option<String>,
}

impl Export {
    pub(crate) fn run(self) -> Result<()> {
        Claims::default().panel(&self.panel)?;
        let panel = Panel::load(&self.panel)?;
        let name = self.name.as_deref();
        let text = match (self.rust, self.c) {
            (true, _) => panel.try_to_rust(name.unwrap_or("PANEL"))?,
            (_, true) => panel.to_c(name.unwrap_or(panel.name()))?,
            _ => panel.to_toml(),
        };
        if self.rust && panel.has_undecided() {
            say(
                "warning",
                "the const ignores the bits under `unseen`, so it would not read a digit, point or sign there",
            );
        }
        Ok(io::stdout().write_all(text.as_bytes())?)
    }
}

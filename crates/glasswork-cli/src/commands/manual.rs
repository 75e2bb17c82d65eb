//! `glasswork completions` and `glasswork man`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, anyhow};
use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::Cli;

/// Print a shell's completions
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  glasswork completions bash > ~/.local/share/bash-completion/completions/glasswork"
)]
pub(crate) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "glasswork", &mut script);
        Ok(io::stdout().write_all(&script)?)
    }
}

/// Print the man page, or install one for each command
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  glasswork man | man -l -
  glasswork man --dir ~/.local/share/man/man1")]
pub(crate) struct Man {
    /// Write glasswork.1, glasswork-show.1 and the rest into this folder
    #[arg(long)]
    dir: Option<PathBuf>,
}

impl Man {
    pub(crate) fn run(self) -> Result<()> {
        let Some(dir) = self.dir else {
            return Ok(clap_mangen::Man::new(Cli::command()).render(&mut io::stdout())?);
        };
        std::fs::create_dir_all(&dir)
            .and_then(|()| clap_mangen::generate_to(Cli::command(), &dir))
            .map_err(|cause| anyhow!("cannot write to {}: {cause}", dir.display()))
    }
}

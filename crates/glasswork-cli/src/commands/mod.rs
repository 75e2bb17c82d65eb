//! The subcommands.

mod check;
mod decode;
mod info;
mod keys;
mod list;
mod manual;
mod map;
mod panel;
mod show;

use std::process::ExitCode;

use anyhow::Result;
use clap::{ArgMatches, Parser, Subcommand};

/// Drive, decode, check and map the displays inside appliances
#[derive(Debug, Parser)]
#[command(
    name = "glasswork",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  glasswork show 12:34 --panel x96-max     Simulate a TV box's clock
  glasswork decode capture.sr              See what an appliance's display showed
  glasswork check firmware.vcd             Find the datasheet rules that a bus breaks

Exit status: 0 done; 1 `check` found an error; 2 bad input or usage."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    Show(show::Show),
    Keys(keys::Keys),
    Decode(decode::Decode),
    Check(check::Check),
    Map(map::Map),
    Info(info::Info),
    List(list::List),
    Panel(panel::Export),
    Completions(manual::Completions),
    Man(manual::Man),
}

impl Cli {
    pub(crate) fn run(self, matches: &ArgMatches) -> Result<ExitCode> {
        let done = match self.command {
            Command::Show(show) => {
                return show.run(matches.subcommand_matches("show").unwrap_or(matches));
            }
            Command::Check(check) => return check.run(),
            Command::Decode(decode) => decode.run(),
            Command::Map(map) => map.run(),
            Command::Info(info) => info.run(),
            Command::Keys(keys) => keys.run(),
            Command::List(list) => list.run(),
            Command::Panel(export) => export.run(),
            Command::Completions(completions) => completions.run(),
            Command::Man(man) => man.run(),
        };
        done.map(|()| ExitCode::SUCCESS)
    }
}

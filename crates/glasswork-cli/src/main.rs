//! The `glasswork` command: arguments, output, Linux GPIO and MQTT. The logic lives in `glasswork-lab`.

#![forbid(unsafe_code)]

mod advice;
mod args;
mod commands;
mod driven_panel;
mod gpio;
mod input_lines;
mod interrupt;
mod key_events;
mod live;
mod mqtt;
mod output;
mod replay;

use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use crate::commands::Cli;

/// The exit status for bad input or usage, which is also clap's.
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let matches = Cli::command().get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let status = cli.run(&matches).unwrap_or_else(|error| {
        if error.downcast_ref::<io::Error>().is_some_and(output::is_closed_pipe) {
            return ExitCode::SUCCESS;
        }
        output::say("error", &error);
        ExitCode::from(BAD_INPUT)
    });
    interrupt::pass_on();
    status
}

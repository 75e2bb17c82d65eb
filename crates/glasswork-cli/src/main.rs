//! The `glasswork` command.

fn main() {}

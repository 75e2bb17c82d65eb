//! The lines that work a simulated panel's keys.

use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use glasswork::keys::Key;
use glasswork_lab::panel::Panel;

use crate::args;

/// Every read in a wait is simulated, so a long one would look like a hang.
const LONGEST_WAIT: Duration = Duration::from_secs(600);

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Set { chip_number: usize, key: Key, down: bool },
    Wait(Duration),
}

pub(super) fn steps(line: &str, panel: &Panel) -> Result<Vec<Step>> {
    let line = line.trim();
    let set = |name: &str, downs: &[bool]| {
        let (chip_number, key) = panel.find_key(name).map_err(|error| {
            anyhow!("{error}, by itself or after `press` or `release`, or give `wait TIME`")
        })?;
        Ok(downs.iter().map(|&down| Step::Set { chip_number, key, down }).collect())
    };
    // A key's own name comes first: it may be "wait time".
    let tap = set(line, &[true, false]);
    let (verb, rest) = line.split_once(char::is_whitespace).unwrap_or_default();
    match verb.to_lowercase().as_str() {
        _ if tap.is_ok() => tap,
        _ if line.is_empty() || line.starts_with('#') => Ok(Vec::new()),
        "press" => set(rest, &[true]),
        "release" => set(rest, &[false]),
        "wait" => match args::duration(rest).map_err(|cause| anyhow!(cause))? {
            time if time > LONGEST_WAIT => bail!("the longest wait is 10min"),
            time => Ok(vec![Step::Wait(time)]),
        },
        _ => tap,
    }
}

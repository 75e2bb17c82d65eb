//! The lines that work a simulated panel's keys.

use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use glasswork::keys::Key;
use glasswork_lab::decode::key_label;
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
        let (chip_number, key) = find(name.trim(), panel)?;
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

/// The chip and key that go by `name`: the panel's, a position as printed, or just its `K2/KS4`.
fn find(name: &str, panel: &Panel) -> Result<(usize, Key)> {
    if panel.has_key_codes() {
        let mut buttons = panel.keys().iter();
        let found = buttons.find(|button| button.name().to_lowercase() == name.to_lowercase());
        return found.map(|button| (0, button.key())).ok_or_else(|| {
            let names: Vec<_> = panel.keys().iter().map(|button| button.name()).collect();
            anyhow!("there is no button `{name}`; the choices are {}", names.join(", "))
        });
    }
    let chip = panel.chip();
    let keys = chip.keys();
    let lines = |key| chip.key_pins(key).unwrap_or_default();
    let all = || (0..panel.hardware().chips()).flat_map(|n| keys.iter().map(move |key| (n, key)));
    let lower = name.to_lowercase();
    let exact = all().find(|&(chip_number, key)| panel.key_name(chip_number, key) == Some(name));
    let found = exact.or_else(|| {
        all().find(|&(chip_number, key)| {
            [
                key_label(chip, Some(panel), chip_number, key),
                key_label(chip, None, chip_number, key),
                lines(key),
            ]
            .iter()
            .any(|known| known.to_lowercase() == lower)
        })
    });
    found.ok_or_else(|| {
        let names: String = panel.keys().iter().map(|key| format!("{}, ", key.name())).collect();
        anyhow!(
            "there is no key `{name}`; give {names}{}a position such as {}, by itself or after `press` \
             or `release`, or give `wait TIME`",
            if names.is_empty() { "" } else { "or " },
            keys.iter().next().map(lines).unwrap_or_default()
        )
    })
}

//! Writes a wiring as the command-line options that repeat it.

use glasswork_capture::Channel;

use super::Hints;
use super::hints::find_channel;
use super::lines::is_high;
use super::wiring::Wiring;
use crate::panel::Panel;

/// `wiring`'s channels are places in `selection`.
pub(super) fn options(
    wiring: &Wiring,
    selection: &[usize],
    channels: &[Channel],
    hints: &Hints,
) -> String {
    let mut options = format!("--chip {}", wiring.hardware.chip());
    if let (None, Some(module)) = (hints.hardware, wiring.hardware.graphic())
        && let Some(panel) = Panel::builtins().find(|panel| panel.graphic() == Some(module))
    {
        options += &format!(" --panel {}", panel.name());
    }
    format!("{options} {}", pins(wiring, selection, channels))
}

/// The option `--pins` alone.
pub(super) fn pins(wiring: &Wiring, selection: &[usize], channels: &[Channel]) -> String {
    let role = |&(pin, at): &(_, usize)| {
        let mark = if is_high(wiring.inverted, at) { "!" } else { "" };
        format!("{pin}={mark}{}", label(selection[at], channels))
    };
    let unrecorded = wiring.hardware.selects().iter().filter(|_| !wiring.has_select());
    let roles: Vec<_> =
        unrecorded.map(|pin| format!("{pin}=none")).chain(wiring.pins.iter().map(role)).collect();
    format!("--pins {}", quote(&roles.join(",")))
}

/// The channel's name if that finds it again, or else its index.
fn label(channel: usize, channels: &[Channel]) -> String {
    let name = channels[channel].name();
    if !name.is_empty() && !name.contains(',') && find_channel(name, channels) == Ok(Some(channel))
    {
        name.into()
    } else {
        format!("#{channel}")
    }
}

/// For a POSIX shell.
fn quote(word: &str) -> String {
    if word.chars().all(|c| c.is_ascii_alphanumeric() || "=,/_-.:+".contains(c)) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

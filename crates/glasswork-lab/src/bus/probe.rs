//! Which channel carries one pin.

use std::fmt;

use glasswork_capture::Channel;

use super::error::list;

/// The channel that carries a pin, and whether it is inverted. It prints as
/// [`Hints::with_pins`](super::Hints::with_pins) reads it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Probe {
    target: Target,
    is_inverted: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Target {
    Named(String),
    Index(usize),
    Unrecorded,
}

impl Probe {
    /// For a line that was not recorded.
    pub const NONE: Self = Self { target: Target::Unrecorded, is_inverted: false };

    /// The channel of this name, in any letter case. A VCD signal's scopes may go before it.
    pub fn named(name: impl Into<String>) -> Self {
        Self { target: Target::Named(name.into()), is_inverted: false }
    }

    /// The channel with this index, from 0.
    pub const fn at(index: usize) -> Self {
        Self { target: Target::Index(index), is_inverted: false }
    }

    /// The same channel, which is high where the pin is low.
    #[must_use]
    pub fn inverted(self) -> Self {
        Self { is_inverted: true, ..self }
    }

    /// Whether the channel is high where the pin is low.
    pub fn is_inverted(&self) -> bool {
        self.is_inverted
    }

    /// The index of its channel among `channels`, if it names exactly one.
    pub fn channel(&self, channels: &[Channel]) -> Option<usize> {
        self.find(channels).ok()?
    }

    /// What `text` means. Names come before indexes, since many analysers name channels by numbers, and
    /// before the mark for inversion; `#3` is always an index.
    pub(super) fn parse(text: &str, channels: &[Channel]) -> Self {
        let plain = |text: &str| {
            let index = |text: &str| text.parse().ok().filter(|&index| index < channels.len());
            match text.strip_prefix('#').and_then(index) {
                Some(index) => Some(Self::at(index)),
                None if !matches(text, channels).is_empty() => Some(Self::named(text)),
                None if text.eq_ignore_ascii_case("none") => Some(Self::NONE),
                None => index(text).map(Self::at),
            }
        };
        plain(text).unwrap_or_else(|| match text.strip_prefix('!').map(str::trim) {
            Some(rest) => plain(rest).unwrap_or_else(|| Self::named(rest)).inverted(),
            None => Self::named(text),
        })
    }

    /// `channel` by its name if that finds it again, or else by its index.
    pub(super) fn of(channel: usize, is_inverted: bool, channels: &[Channel]) -> Self {
        let name = channels[channel].name();
        let finds = |probe: &Self| {
            let again = Self::parse(probe.to_string().trim(), channels);
            (again.channel(channels), again.is_inverted) == (Some(channel), is_inverted)
        };
        let named = Self { is_inverted, ..Self::named(name) };
        let is_usable = !name.is_empty() && !name.contains(',') && finds(&named);
        if is_usable { named } else { Self { is_inverted, ..Self::at(channel) } }
    }

    /// Its channel, or `None` if it was not recorded.
    pub(super) fn find(&self, channels: &[Channel]) -> Result<Option<usize>, String> {
        let (found, text) = match &self.target {
            Target::Unrecorded => return Ok(None),
            Target::Index(index) if *index < channels.len() => return Ok(Some(*index)),
            Target::Index(index) => (Vec::new(), &format!("#{index}")),
            Target::Named(name) => (matches(name, channels), name),
        };
        match found[..] {
            [only] => Ok(Some(only)),
            [] => Err(format!(
                "there is no channel {text:?}; the choices are {}, or an index from 0 to {}",
                list(channels.iter().map(Channel::name)),
                channels.len().saturating_sub(1)
            )),
            _ => {
                let choices = found.iter().map(|&n| format!("#{n} ({})", path(&channels[n])));
                Err(format!("several channels are named {text:?}; use {}", list(choices)))
            }
        }
    }
}

impl fmt::Display for Probe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark = if self.is_inverted { "!" } else { "" };
        match &self.target {
            Target::Named(name) => write!(f, "{mark}{name}"),
            Target::Index(index) => write!(f, "{mark}#{index}"),
            Target::Unrecorded => f.write_str("none"),
        }
    }
}

/// The channels that `name` fits best.
fn matches(name: &str, channels: &[Channel]) -> Vec<usize> {
    let lower = name.to_lowercase();
    let tests: [&dyn Fn(&Channel) -> bool; 3] = [
        &|channel| channel.name() == name,
        &|channel| channel.name().to_lowercase() == lower,
        &|channel| format!(".{}", path(channel).to_lowercase()).ends_with(&format!(".{lower}")),
    ];
    let passing = |test: &dyn Fn(&Channel) -> bool| -> Vec<_> {
        (0..channels.len()).filter(|&n| test(&channels[n])).collect()
    };
    tests.into_iter().map(passing).find(|found| !found.is_empty()).unwrap_or_default()
}

/// A channel's name within its scopes.
fn path(channel: &Channel) -> String {
    match channel.scope() {
        "" => channel.name().into(),
        scope => format!("{scope}.{}", channel.name()),
    }
}

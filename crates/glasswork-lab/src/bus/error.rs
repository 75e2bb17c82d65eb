//! Why a capture gives no bus.

/// A capture could not be read as a display's bus. Each message names the remedy.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file itself could not be read.
    #[error(transparent)]
    Capture(#[from] glasswork_capture::Error),
    /// The list of pins is malformed, or names a role or channel that does not exist.
    #[error("pins: {0}")]
    Pins(String),
    /// No supported chip explains the traffic.
    #[error("{0}")]
    Unrecognised(String),
    /// Several guesses explain the traffic equally well, with different results.
    #[error("{0}")]
    Ambiguous(String),
}

/// `items` joined by commas, cut short if there are many.
pub(super) fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    const SHOWN: usize = 32;
    let mut items = items.into_iter();
    let shown: Vec<_> = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

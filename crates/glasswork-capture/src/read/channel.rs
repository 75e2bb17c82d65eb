//! The lines of a capture.

use std::sync::Arc;

/// One line of a capture. Each bit of a vector is a channel of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Channel {
    name: Box<str>,
    scope: Option<Arc<str>>,
    analog: bool,
}

impl Channel {
    pub(crate) fn new(name: &str, analog: bool) -> Self {
        Self { name: printable(name).into(), scope: None, analog }
    }

    pub(crate) fn within(self, scope: Option<Arc<str>>) -> Self {
        Self { scope, ..self }
    }

    /// The name in the file, such as `CLK`, `Channel 3` or `PORTB[3]`. Names may repeat.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The VCD scopes around the channel, joined by dots, such as `top.lcd`. Otherwise empty.
    pub fn scope(&self) -> &str {
        self.scope.as_deref().unwrap_or_default()
    }

    /// Whether the file holds voltages, which a threshold turns into levels.
    pub fn is_analog(&self) -> bool {
        self.analog
    }
}

/// Names reach terminals, so a file must not be able to put escape sequences in them.
pub(crate) fn printable(name: &str) -> String {
    name.trim().replace(char::is_control, " ")
}

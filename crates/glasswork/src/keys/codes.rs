//! Panels that answer a key read with a code for each button.

use super::{Key, Keys};

/// The most bytes in a key read.
const LONGEST_READ: usize = Keys::NONE.bytes().len();

/// A button's name, and what the panel answers while it is down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyCode<'a> {
    name: &'a str,
    bytes: &'a [u8],
}

impl<'a> KeyCode<'a> {
    /// The button called `name`, which gives `bytes` at the start of a key read.
    pub const fn new(name: &'a str, bytes: &'a [u8]) -> Self {
        Self { name, bytes }
    }

    /// Its name.
    pub const fn name(&self) -> &'a str {
        self.name
    }

    /// Its code.
    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }
}

/// The codes of a panel that gives no bit for each key, but one answer at rest and another for each
/// button. It turns an answer into [`Keys`], in which the *n*th button is the *n*th [`Key`].
///
/// ```
/// use glasswork::keys::{KeyCode, KeyCodes, Keys};
///
/// const CODES: KeyCodes = KeyCodes::new(&[0x1B, 0x1B], &[KeyCode::new("Up", &[0x13, 0x12])]).unwrap();
///
/// assert_eq!(CODES.pressed(&[0x1B, 0x1B]), Some(Keys::NONE));
/// assert_eq!(CODES.pressed(&[0x13, 0x12]), Some(Keys::from_iter(CODES.key("up"))));
/// assert_eq!(CODES.pressed(&[0x13, 0x1B]), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyCodes<'a> {
    rest: &'a [u8],
    buttons: &'a [KeyCode<'a>],
}

impl<'a> KeyCodes<'a> {
    /// A panel that answers `rest` while no button is down.
    ///
    /// `None` unless all codes differ and have the same length, of one to five bytes, and there are at
    /// most 40 buttons, whose names differ by more than letter case.
    pub const fn new(rest: &'a [u8], buttons: &'a [KeyCode<'a>]) -> Option<Self> {
        if rest.is_empty() || rest.len() > LONGEST_READ || buttons.len() > Key::COUNT as usize {
            return None;
        }
        let mut unchecked = buttons;
        while let [button, after @ ..] = unchecked {
            let later = Self { rest, buttons: after };
            if button.bytes.len() != rest.len()
                || later.pressed(button.bytes).is_some()
                || later.key(button.name).is_some()
            {
                return None;
            }
            unchecked = after;
        }
        Some(Self { rest, buttons })
    }

    /// The answer at rest. Every code has its length.
    pub const fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// The buttons, in the order of their keys.
    pub const fn buttons(&self) -> &'a [KeyCode<'a>] {
        self.buttons
    }

    /// What the bytes of a read mean: no key, or one. Bytes past the codes' length do not count.
    ///
    /// `None` if they are no listed code, as with two buttons at once or a read that is too short.
    pub const fn pressed(&self, read: &[u8]) -> Option<Keys> {
        if starts_with(read, self.rest) {
            return Some(Keys::NONE);
        }
        let mut index = 0;
        while index < self.buttons.len() {
            if starts_with(read, self.buttons[index].bytes) {
                return Some(Keys::only(Key::numbered(index)));
            }
            index += 1;
        }
        None
    }

    /// The key that stands for the button called `name`, in any letter case.
    pub const fn key(&self, name: &str) -> Option<Key> {
        let mut index = 0;
        while index < self.buttons.len() {
            if self.buttons[index].name.eq_ignore_ascii_case(name) {
                return Some(Key::numbered(index));
            }
            index += 1;
        }
        None
    }

    /// The name of the button that `key` stands for.
    pub const fn name(&self, key: Key) -> Option<&'a str> {
        if key.index() < self.buttons.len() { Some(self.buttons[key.index()].name) } else { None }
    }
}

const fn starts_with(mut read: &[u8], mut code: &[u8]) -> bool {
    while let ([byte, read_on @ ..], [wanted, code_on @ ..]) = (read, code) {
        if *byte != *wanted {
            return false;
        }
        (read, code) = (read_on, code_on);
    }
    code.is_empty()
}

#[cfg(test)]
mod tests {
    use std::format;
    use std::vec::Vec;

    use super::*;

    const UP: KeyCode = KeyCode::new("Up", &[0x13, 0x12]);

    #[test]
    fn only_a_whole_code_counts() {
        let codes = KeyCodes::new(&[0x1B, 0x1B], &[UP]).unwrap();
        assert_eq!(codes.pressed(&[0x1B, 0x1B, 0xFF, 0, 7]), Some(Keys::NONE));
        for read in [&[][..], &[0x13], &[0, 0], &[0x12, 0x13]] {
            assert_eq!(codes.pressed(read), None, "{read:02X?}");
        }
    }

    #[test]
    fn tables_that_could_be_misread_are_refused() {
        for (rest, buttons) in [
            (&[][..], &[][..]),
            (&[0; 6], &[]),
            (&[0x1B], &[UP]),
            (&[0x13, 0x12], &[UP]),
            (&[0, 0], &[UP, KeyCode::new("Down", &[0x13, 0x12])]),
            (&[0, 0], &[UP, KeyCode::new("UP", &[1, 2])]),
        ] {
            assert_eq!(KeyCodes::new(rest, buttons), None, "{rest:02X?} {buttons:?}");
        }
    }

    #[test]
    fn forty_buttons_each_have_a_key() {
        let table: Vec<_> = (1..=41).map(|n| (format!("B{n}"), [n])).collect();
        let buttons: Vec<_> = table.iter().map(|(name, code)| KeyCode::new(name, code)).collect();
        assert_eq!(KeyCodes::new(&[0], &buttons), None);
        let codes = KeyCodes::new(&[0], &buttons[..40]).unwrap();
        for button in codes.buttons() {
            let keys = codes.pressed(button.bytes()).unwrap();
            assert_eq!(
                keys.iter().map(|key| codes.name(key)).collect::<Vec<_>>(),
                [Some(button.name())]
            );
        }
    }
}

//! A panel's key codes, without their names.

use glasswork::keys::{Key, KeyCodes, Keys};

/// The bytes of some [`KeyCodes`], owned. As there, the *n*th button is the *n*th [`Key`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodeTable {
    rest: Keys,
    buttons: [Keys; 40],
    count: u8,
    len: u8,
}

impl From<KeyCodes<'_>> for CodeTable {
    fn from(codes: KeyCodes<'_>) -> Self {
        let code = |n: usize| codes.buttons().get(n).map(|button| Keys::from_bytes(button.bytes()));
        Self {
            rest: Keys::from_bytes(codes.rest()),
            buttons: core::array::from_fn(|n| code(n).unwrap_or_default()),
            count: codes.buttons().len() as u8,
            len: codes.rest().len() as u8,
        }
    }
}

impl CodeTable {
    /// How many bytes a code has.
    pub(super) fn code_len(&self) -> u8 {
        self.len
    }

    /// The bytes that the panel answers while `keys` are down. Of several buttons, the first counts.
    pub fn code(&self, keys: Keys) -> impl Iterator<Item = u8> + use<> {
        let answer = self.answer(keys);
        (0..usize::from(self.len)).map(move |n| answer.bytes()[n])
    }

    fn buttons(&self) -> impl Iterator<Item = (Key, Keys)> {
        (0..self.count).filter_map(|n| Key::new(n / 8, n % 8)).zip(self.buttons)
    }

    pub(super) fn answer(&self, keys: Keys) -> Keys {
        self.buttons().find(|&(key, _)| keys.contains(key)).map_or(self.rest, |(_, code)| code)
    }

    /// No key or one, if `read` starts with a listed code.
    pub(super) fn pressed(&self, read: &[u8]) -> Option<Keys> {
        let read = Keys::from_bytes(read.get(..self.len.into())?);
        let button = self.buttons().find(|&(_, code)| code == read).map(|(key, _)| key);
        (button.is_some() || read == self.rest).then(|| Keys::from_iter(button))
    }
}

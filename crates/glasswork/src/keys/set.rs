//! A key and a set of keys, named by their place in the chip's answer.

/// One key: a bit in the bytes of a key read.
///
/// A TM1637 or TM1650 answers with a code instead, and its keys are numbered as if it gave a byte for
/// each K or DIG line. Each family's `KeyMatrix`, such as [the TM1628's](crate::tm1628::KeyMatrix),
/// converts to and from the datasheet's lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Key(u8);

impl Key {
    pub(super) const COUNT: u8 = 40;

    pub(super) fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self)
    }

    /// `index` must be under [`COUNT`](Self::COUNT).
    pub(super) const fn numbered(index: usize) -> Self {
        Self(index as u8)
    }

    pub(super) const fn index(self) -> usize {
        self.0 as usize
    }

    /// Bit `bit` of the byte read in place `byte`, both from 0. `None` past the fifth byte.
    pub const fn new(byte: u8, bit: u8) -> Option<Self> {
        if byte < 5 && bit < 8 { Some(Self(byte * 8 + bit)) } else { None }
    }

    /// Which byte of the read holds it, from 0.
    pub const fn byte(self) -> u8 {
        self.0 / 8
    }

    /// Which bit of that byte it is.
    pub const fn bit(self) -> u8 {
        self.0 % 8
    }
}

/// A set of keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Keys([u8; 5]);

impl Keys {
    /// No key.
    pub const NONE: Self = Self([0; 5]);

    pub(crate) const fn only(key: Key) -> Self {
        let mut keys = Self::NONE;
        if (key.byte() as usize) < keys.0.len() {
            keys.0[key.byte() as usize] = 1 << key.bit();
        }
        keys
    }

    /// The keys whose bits are set in the bytes of a read. Bytes past the fifth are left out.
    pub const fn from_bytes(bytes: &[u8]) -> Self {
        let mut keys = Self::NONE;
        let mut n = 0;
        while n < bytes.len() && n < keys.0.len() {
            keys.0[n] = bytes[n];
            n += 1;
        }
        keys
    }

    /// The bytes as the chip sends them, padded with zeros.
    pub const fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// Whether the set is empty.
    pub fn is_empty(&self) -> bool {
        *self == Self::NONE
    }

    /// Whether `key` is in the set.
    pub fn contains(&self, key: Key) -> bool {
        self.0.get(usize::from(key.byte())).is_some_and(|byte| byte >> key.bit() & 1 == 1)
    }

    /// Adds or removes `key`.
    pub fn set(&mut self, key: Key, pressed: bool) {
        if let Some(byte) = self.0.get_mut(usize::from(key.byte())) {
            *byte = *byte & !(1 << key.bit()) | u8::from(pressed) << key.bit();
        }
    }

    /// The keys, in the order they are read.
    pub fn iter(&self) -> impl Iterator<Item = Key> + use<> {
        let keys = *self;
        Key::all().filter(move |&key| keys.contains(key))
    }
}

impl FromIterator<Key> for Keys {
    fn from_iter<I: IntoIterator<Item = Key>>(keys: I) -> Self {
        let mut set = Self::NONE;
        keys.into_iter().for_each(|key| set.set(key, true));
        set
    }
}

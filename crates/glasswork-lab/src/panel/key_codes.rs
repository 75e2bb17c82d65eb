//! Panels that answer a key read with a code for each button.

use glasswork::keys::{Key, KeyCode, KeyCodes, Keys};

use super::builder::{Builder, Located};
use super::error::{Fault, listed};
use super::parts::Code;
use super::{NamedKey, Panel};

const LONGEST: usize = Keys::NONE.bytes().len();
/// Each button stands as one [`Key`].
const MOST_BUTTONS: usize = 8 * LONGEST;

/// Reads `13 12`, also with commas, `0x` or nothing between the bytes.
pub(super) fn parse(text: &str) -> Option<Vec<u8>> {
    let (text, mut bytes) = (text.to_ascii_lowercase(), Vec::new());
    for word in text.split([' ', '\t', ',']).filter(|word| !word.is_empty()) {
        let word = word.strip_prefix("0x").unwrap_or(word);
        let digits: Vec<u32> =
            word.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
        if digits.len() != 1 && (digits.is_empty() || digits.len() % 2 == 1) {
            return None;
        }
        bytes.extend(
            digits.chunks(2).map(|pair| pair.iter().fold(0, |byte, &n| byte << 4 | n as u8)),
        );
    }
    Some(bytes)
}

impl Builder {
    /// Gives the button `name` the bytes that a key read starts with while it is down. The name `rest`
    /// takes those of no button, and must be given too. Such a panel has no [`key`](Self::key)s.
    pub fn key_code(mut self, name: &str, bytes: &[u8]) -> Self {
        self.key_codes.push(Code { name: name.into(), bytes: bytes.into() }.into());
        self
    }

    fn buttons(&self) -> impl Iterator<Item = &Code> {
        self.key_codes.iter().map(|code| &code.value).filter(|code| !code.is_rest())
    }

    /// The named keys, or the buttons as the keys that stand for them.
    pub(super) fn named_keys(&self) -> Vec<NamedKey> {
        let buttons = (0..).zip(self.buttons()).filter_map(|(n, code)| {
            Some(NamedKey { name: code.name.clone(), chip: 0, key: Key::new(n / 8, n % 8)? })
        });
        Located::values(&self.keys).into_iter().chain(buttons).collect()
    }
}

impl Panel {
    /// Whether it answers with a code for each button. Its *n*th button is then the *n*th [`Key`] of
    /// [`keys`](Self::keys), whose byte and bit say nothing about the wiring.
    pub fn has_key_codes(&self) -> bool {
        !self.0.source.key_codes.is_empty()
    }

    /// Calls `then` with its key codes as firmware has them.
    pub(crate) fn with_key_codes<T>(&self, then: impl FnOnce(Option<KeyCodes<'_>>) -> T) -> T {
        let source = &self.0.source;
        let buttons: Vec<_> =
            source.buttons().map(|code| KeyCode::new(&code.name, &code.bytes)).collect();
        let rest = source.key_codes.iter().find(|code| code.value.is_rest());
        then(rest.and_then(|rest| KeyCodes::new(&rest.value.bytes, &buttons)))
    }
}

/// The source of a call that gives a `const` panel these codes.
pub(super) fn source(codes: KeyCodes<'_>) -> String {
    let bytes =
        |bytes: &[u8]| format!("&[{}]", listed(bytes.iter().map(|byte| format!("{byte:#04X}"))));
    let buttons = codes.buttons().iter().map(|button| {
        format!(
            "        glasswork::keys::KeyCode::new({:?}, {}),\n",
            button.name(),
            bytes(button.bytes())
        )
    });
    format!(
        "    .with_key_codes(glasswork::keys::KeyCodes::new({}, &[\n{}    ]).unwrap())\n",
        bytes(codes.rest()),
        buttons.collect::<String>()
    )
}

/// Everything but the names, which are checked with the others.
pub(super) fn check(panel: &Builder) -> Result<(), Fault> {
    let codes = &panel.key_codes;
    let Some(first) = codes.first() else { return Ok(()) };
    let refuse = |message: &str| Err(Fault::new(first.span.clone(), message));
    if !panel.chip.has_keys() {
        return refuse(&format!("the {} has no keys", panel.chip));
    }
    if !panel.chip.has_setting("key_codes") {
        return refuse(&format!(
            "the {} has key codes of its own; name them in [keys]",
            panel.chip
        ));
    }
    if let Some(key) = panel.keys.first() {
        return refuse("a panel has either [keys] or [key_codes]")
            .map_err(|fault| fault.clashes_with(key.span.clone()));
    }
    if panel.chip_count() > 1 {
        return refuse("a panel with key codes has one chip");
    }
    if panel.buttons().count() == codes.len() {
        return refuse("[key_codes] needs `rest`").map_err(|fault| {
            fault.help("give the answer while no button is down: rest = \"1B 1B\"")
        });
    }
    if let Some(extra) = codes.get(MOST_BUTTONS + 1) {
        return Err(Fault::new(
            extra.span.clone(),
            format!("a panel has at most {MOST_BUTTONS} buttons"),
        ));
    }
    for (index, Located { value: code, span, .. }) in codes.iter().enumerate() {
        let (name, len) = (&code.name, first.value.bytes.len());
        if !(1..=LONGEST).contains(&code.bytes.len()) {
            return Err(Fault::new(
                span.clone(),
                format!("`{name}` must have 1 to {LONGEST} bytes"),
            ));
        }
        if code.bytes.len() != len {
            return Err(Fault::new(
                span.clone(),
                format!("`{name}` must have {len} bytes, as the first does"),
            ));
        }
        if let Some(other) = codes[..index].iter().find(|other| other.value.bytes == code.bytes) {
            return Err(Fault::new(span.clone(), format!("the code {} is used twice", code.hex()))
                .clashes_with(other.span.clone()));
        }
    }
    Ok(())
}

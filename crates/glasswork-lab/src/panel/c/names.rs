//! Text from a panel file, as C identifiers and strings.

use std::collections::HashSet;

use crate::panel::rust::identifier;

/// `name` in capitals, and clear of the names in Glasswork's own C libraries.
pub(super) fn prefix(name: &str) -> String {
    let name = identifier(name);
    let is_taken = matches!(name.split('_').next(), Some("GLASSWORK" | "GW"));
    if is_taken { format!("PANEL_{name}") } else { name }
}

/// A macro for the number of each of `names`. Where its ASCII letters and numerals do not tell a name
/// from an earlier one, its number is added.
pub(super) fn numbered(prefix: &str, names: &[&str]) -> String {
    let mut taken = HashSet::from([prefix.to_owned()]);
    let define = |(number, name): (usize, &&str)| {
        let mut own = identifier(&format!("{prefix} {name}"));
        while !taken.insert(own.clone()) {
            own += &format!("_{number}");
        }
        format!("#define {own} {number} /* {} */\n", literal(name))
    };
    names.iter().enumerate().map(define).collect()
}

/// A string literal in ASCII, which is safe in a comment too: it has no `*` to end one, and no trigraph.
pub(super) fn literal(text: &str) -> String {
    let escaped = |byte: u8| match byte {
        b' '..=b'~' if !br#""\*?"#.contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(escaped).collect::<String>())
}

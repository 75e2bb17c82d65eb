//! A panel as a C header: its tables, between the parts that are the same for every panel.
//!
//! Those parts, and the tables, are written with the prefix `panel_`, which is then replaced.

mod font;
mod names;
mod quantities;
mod tables;

use super::{Digit, Error, Panel, Stroke};
use font::Fonts;
use names::literal;

const INTERFACE: &str = include_str!("interface.h");
const FUNCTIONS: [&str; 3] =
    [include_str!("wiring.h"), include_str!("read.h"), include_str!("draw.h")];

impl Panel {
    /// A header for C99 and C++11 that draws on this panel and reads it back, and needs nothing else.
    /// Each name in it starts with `prefix`, which is made an identifier, so the panel's own
    /// [`name`](Self::name) will do. What the panel leaves undecided stays so in the header.
    ///
    /// # Errors
    /// If it is a graphic panel.
    pub fn to_c(&self, prefix: &str) -> Result<String, Error> {
        if self.graphic().is_some() {
            return Err(Error::new(format!(
                "a C header is for digits, icons and bars, but panel {} is a graphic module; \
                 draw on it with a graphics library",
                self.name()
            )));
        }
        let (upper, fonts) = (names::prefix(prefix), Fonts::of(self));
        let lower = upper.to_lowercase();
        // Text from the panel file must not pass through this.
        let renamed = |code: &str| {
            let pieces =
                code.split("panel_").map(|piece| piece.replace("PANEL_", &format!("{upper}_")));
            pieces.collect::<Vec<_>>().join(&format!("{lower}_"))
        };
        let icons: Vec<_> = self.icons().iter().map(super::Icon::name).collect();
        let bars: Vec<_> = self.bars().iter().map(super::Bar::name).collect();
        let all_names = icons.iter().chain(&bars);
        let longest_name = all_names.clone().map(|name| name.len()).max().unwrap_or(0);
        let all_names: String =
            all_names.map(|name| format!("\n    {}", literal(&format!("{name}\0")))).collect();
        let about = if self.description().is_empty() { self.name() } else { self.description() };
        let parts = [
            format!(
                "/* {}. Chip: {}.\n * Written by `glasswork panel --c`: edit the panel file, not this. */\n\
                 #ifndef {upper}_GLASSWORK_H\n#define {upper}_GLASSWORK_H\n\n\
                 #include <stddef.h>\n#include <stdint.h>\n#include <string.h>\n",
                literal(about.trim_end_matches('.')),
                self.chip().name().to_uppercase()
            ),
            renamed(&self.c_sizes(&fonts, longest_name))
                + &names::numbered(&format!("{upper}_ICON"), &icons)
                + &names::numbered(&format!("{upper}_BAR"), &bars)
                + &self.c_quantities(),
            renamed(INTERFACE),
            renamed(&self.c_wiring(&fonts)),
            renamed(&fonts.tables()),
            format!(
                "static const struct {{ uint8_t first_font; char bytes[5]; }} {lower}_extras[] {upper}_FLASH = {{\n{}}};\n\
                 static const char {lower}_names[] {upper}_FLASH = \"\"{all_names};\n",
                fonts.extras()
            ),
            renamed(&FUNCTIONS.join("\n")),
            "#endif\n".into(),
        ];
        Ok(parts.join("\n"))
    }

    fn c_sizes(&self, fonts: &Fonts, longest_name: usize) -> String {
        let family = self.chip().family().name();
        let number = family.trim_start_matches(char::is_alphabetic);
        // Each digit may have a point and a colon, and each row a `?` and a newline.
        let row_size = |row: &Vec<_>| row.len() * (fonts.longest_character() + 2) + 2;
        let decimals = |row: &Vec<Digit>| {
            row.iter().rev().rposition(|digit| !digit.places(Stroke::Point).is_empty())
        };
        let sizes = [
            ("CHIPS", self.modules()),
            ("ADDRESSES", self.modules() * self.chip().addresses()),
            ("ROWS", self.rows().len()),
            ("DECIMALS", self.rows().iter().filter_map(decimals).max().unwrap_or(0)),
            ("ICONS", self.icons().len()),
            ("BARS", self.bars().len()),
            ("TEXT_SIZE", self.rows().iter().map(row_size).sum::<usize>().max(1)),
            ("NAME_SIZE", longest_name + 1),
        ];
        let sizes = sizes.map(|(name, size)| format!("#define PANEL_{name} {size}\n")).concat();
        format!("#define PANEL_FAMILY 0x{number} /* {} */\n{sizes}", family.to_uppercase())
    }
}

// Generated from the files in version1 by the test in rust.rs.

/// Every key \*/ \<b\>\`at\`\</b\> once \u{202e}. Chip: TM1628.
#[rustfmt::skip]
pub const FROZEN: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, Wire::NONE, at(0x00, 1), at(0x00, 2), Wire::NONE, Wire::NONE, Wire::NONE, Wire::NONE, at(0x00, 7),
        Wire::DIGIT_7, at(0x02, 0), at(0x02, 1), at(0x02, 2), at(0x02, 3), at(0x02, 4), at(0x02, 5), at(0x02, 6), Wire::AND, Wire::module(1), at(0x0C, 0), Wire::NONE, Wire::module(0), at(0x02, 7), Wire::AND, at(0x03, 0),
        Wire::DIGIT_7, Wire::module(1), at(0x00, 0), at(0x00, 1), at(0x00, 2), at(0x00, 3), at(0x00, 4), at(0x00, 5), at(0x00, 6),
        Wire::NEXT_ROW,
        Wire::DIGIT_14, at(0x04, 0), at(0x04, 1), at(0x04, 2), at(0x04, 3), at(0x04, 4), at(0x04, 5), at(0x04, 6), at(0x04, 7), at(0x06, 0), at(0x06, 1), at(0x06, 2), at(0x06, 3), at(0x06, 4), at(0x06, 5), at(0x06, 6),
        Wire::DIGIT_16, at(0x08, 0), at(0x08, 1), at(0x08, 2), at(0x08, 3), at(0x08, 4), at(0x08, 5), at(0x08, 6), at(0x08, 7), at(0x0A, 0), at(0x0A, 1), at(0x0A, 2), at(0x0A, 3), at(0x0A, 4), at(0x0A, 5), at(0x0A, 6), at(0x0A, 7),
        Wire::DIGIT_14, Wire::NONE, at(0x0C, 1), at(0x0C, 2),
    ])
    .with_icons(&[
        Icon::new("bell", &[at(0x01, 0)]),
        Icon::new("°C", &[at(0x01, 1), Wire::AND, Wire::module(1), at(0x01, 1)]),
        Icon::new("\"); panic!(\"\\n{x}", &[at(0x05, 0)]),
    ])
    .with_bars(&[
        Bar::new("level", &[at(0x01, 0), at(0x07, 0), at(0x07, 1), Wire::AND, at(0x09, 0)]),
    ])
    .with_keys(&[
        NamedKey::new("Start", 0, glasswork::keys::Key::new(1, 4).unwrap()),
        NamedKey::new("Stop", 1, glasswork::keys::Key::new(4, 3).unwrap()),
    ])
    .with_glyphs(&[
        ('≡', glasswork::text::Glyph::seven(0x49)),
        ('\'', glasswork::text::Glyph::fourteen(0x140)),
        ('┐', glasswork::text::Glyph::sixteen(0x801)),
    ])
    .with_settings(Settings::new()
        .with_tm1628(glasswork::tm1628::Spec::TM1628)
        .with_grids(7)
        .with_brightness(glasswork::tm1628::Brightness::saturating(3)))
};

/// tm1722. Chip: AIP1722.
#[rustfmt::skip]
pub const TM1722: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
    ])
    .with_icons(&[
        Icon::new("fan", &[at(0x0A, 3)]),
    ])
    .with_settings(Settings::new()
        .with_tm1722(glasswork::tm1722::Spec::AIP1722)
        .with_bias(glasswork::tm1722::Bias::Half)
        .with_contrast(glasswork::tm1722::Contrast::saturating(4))
        .with_work_mode(glasswork::tm1722::WorkMode::Pwm23))
};

/// ht1621. Chip: AIP1621A.
#[rustfmt::skip]
pub const HT1621: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::nibble(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x1E, 0), at(0x1E, 1), at(0x1E, 2), at(0x1D, 0), at(0x1D, 1), at(0x1D, 2), at(0x1F, 0),
    ])
    .with_settings(Settings::new()
        .with_ht1621(glasswork::ht1621::Spec::AIP1621A)
        .with_bias(glasswork::ht1621::Bias::Half)
        .with_commons(glasswork::ht1621::Commons::Three))
};

/// graphic. Chip: NT7108.
#[rustfmt::skip]
pub const GRAPHIC: glasswork::ks0108::Module =
    glasswork::ks0108::Module::new(2, &[0b00, 0b10, 0b01], Some(0b11)).unwrap().with_mirrored(0b101);

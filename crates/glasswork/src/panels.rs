//! Known boards, and a plain panel for each family. None was checked on hardware.
//!
//! Generated from the panel files in `glasswork-lab`, which name their sources. After changing one,
//! run `REGENERATE=1 cargo test -p glasswork-lab --test panel`.

/// LED&KEY: eight digits, eight LEDs and eight keys. Chip: TM1638.
#[rustfmt::skip]
pub const LED_AND_KEY: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x00, 0), at(0x00, 1), at(0x00, 2), at(0x00, 3), at(0x00, 4), at(0x00, 5), at(0x00, 6), at(0x00, 7),
        Wire::DIGIT_7, at(0x02, 0), at(0x02, 1), at(0x02, 2), at(0x02, 3), at(0x02, 4), at(0x02, 5), at(0x02, 6), at(0x02, 7),
        Wire::DIGIT_7, at(0x04, 0), at(0x04, 1), at(0x04, 2), at(0x04, 3), at(0x04, 4), at(0x04, 5), at(0x04, 6), at(0x04, 7),
        Wire::DIGIT_7, at(0x06, 0), at(0x06, 1), at(0x06, 2), at(0x06, 3), at(0x06, 4), at(0x06, 5), at(0x06, 6), at(0x06, 7),
        Wire::DIGIT_7, at(0x08, 0), at(0x08, 1), at(0x08, 2), at(0x08, 3), at(0x08, 4), at(0x08, 5), at(0x08, 6), at(0x08, 7),
        Wire::DIGIT_7, at(0x0A, 0), at(0x0A, 1), at(0x0A, 2), at(0x0A, 3), at(0x0A, 4), at(0x0A, 5), at(0x0A, 6), at(0x0A, 7),
        Wire::DIGIT_7, at(0x0C, 0), at(0x0C, 1), at(0x0C, 2), at(0x0C, 3), at(0x0C, 4), at(0x0C, 5), at(0x0C, 6), at(0x0C, 7),
        Wire::DIGIT_7, at(0x0E, 0), at(0x0E, 1), at(0x0E, 2), at(0x0E, 3), at(0x0E, 4), at(0x0E, 5), at(0x0E, 6), at(0x0E, 7),
    ])
    .with_icons(&[
        Icon::new("led1", &[at(0x01, 0)]),
        Icon::new("led2", &[at(0x03, 0)]),
        Icon::new("led3", &[at(0x05, 0)]),
        Icon::new("led4", &[at(0x07, 0)]),
        Icon::new("led5", &[at(0x09, 0)]),
        Icon::new("led6", &[at(0x0B, 0)]),
        Icon::new("led7", &[at(0x0D, 0)]),
        Icon::new("led8", &[at(0x0F, 0)]),
    ])
    .with_bars(&[
        Bar::new("leds", &[at(0x01, 0), at(0x03, 0), at(0x05, 0), at(0x07, 0), at(0x09, 0), at(0x0B, 0), at(0x0D, 0), at(0x0F, 0)]),
    ])
    .with_keys(&[
        NamedKey::new("S1", 0, glasswork::keys::Key::new(0, 0).unwrap()),
        NamedKey::new("S2", 0, glasswork::keys::Key::new(1, 0).unwrap()),
        NamedKey::new("S3", 0, glasswork::keys::Key::new(2, 0).unwrap()),
        NamedKey::new("S4", 0, glasswork::keys::Key::new(3, 0).unwrap()),
        NamedKey::new("S5", 0, glasswork::keys::Key::new(0, 4).unwrap()),
        NamedKey::new("S6", 0, glasswork::keys::Key::new(1, 4).unwrap()),
        NamedKey::new("S7", 0, glasswork::keys::Key::new(2, 4).unwrap()),
        NamedKey::new("S8", 0, glasswork::keys::Key::new(3, 4).unwrap()),
    ])
    .with_settings(Settings::new()
        .with_tm1628(glasswork::tm1628::Spec::TM1638)
        .with_grids(8))
};

/// QYF-TM1638: eight common-anode digits and sixteen keys. Chip: TM1638.
#[rustfmt::skip]
pub const QYF_TM1638: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x00, 7), at(0x02, 7), at(0x04, 7), at(0x06, 7), at(0x08, 7), at(0x0A, 7), at(0x0C, 7), at(0x0E, 7),
        Wire::DIGIT_7, at(0x00, 6), at(0x02, 6), at(0x04, 6), at(0x06, 6), at(0x08, 6), at(0x0A, 6), at(0x0C, 6), at(0x0E, 6),
        Wire::DIGIT_7, at(0x00, 5), at(0x02, 5), at(0x04, 5), at(0x06, 5), at(0x08, 5), at(0x0A, 5), at(0x0C, 5), at(0x0E, 5),
        Wire::DIGIT_7, at(0x00, 4), at(0x02, 4), at(0x04, 4), at(0x06, 4), at(0x08, 4), at(0x0A, 4), at(0x0C, 4), at(0x0E, 4),
        Wire::DIGIT_7, at(0x00, 3), at(0x02, 3), at(0x04, 3), at(0x06, 3), at(0x08, 3), at(0x0A, 3), at(0x0C, 3), at(0x0E, 3),
        Wire::DIGIT_7, at(0x00, 2), at(0x02, 2), at(0x04, 2), at(0x06, 2), at(0x08, 2), at(0x0A, 2), at(0x0C, 2), at(0x0E, 2),
        Wire::DIGIT_7, at(0x00, 1), at(0x02, 1), at(0x04, 1), at(0x06, 1), at(0x08, 1), at(0x0A, 1), at(0x0C, 1), at(0x0E, 1),
        Wire::DIGIT_7, at(0x00, 0), at(0x02, 0), at(0x04, 0), at(0x06, 0), at(0x08, 0), at(0x0A, 0), at(0x0C, 0), at(0x0E, 0),
    ])
    .with_keys(&[
        NamedKey::new("S1", 0, glasswork::keys::Key::new(0, 2).unwrap()),
        NamedKey::new("S2", 0, glasswork::keys::Key::new(0, 6).unwrap()),
        NamedKey::new("S3", 0, glasswork::keys::Key::new(1, 2).unwrap()),
        NamedKey::new("S4", 0, glasswork::keys::Key::new(1, 6).unwrap()),
        NamedKey::new("S5", 0, glasswork::keys::Key::new(2, 2).unwrap()),
        NamedKey::new("S6", 0, glasswork::keys::Key::new(2, 6).unwrap()),
        NamedKey::new("S7", 0, glasswork::keys::Key::new(3, 2).unwrap()),
        NamedKey::new("S8", 0, glasswork::keys::Key::new(3, 6).unwrap()),
        NamedKey::new("S9", 0, glasswork::keys::Key::new(0, 1).unwrap()),
        NamedKey::new("S10", 0, glasswork::keys::Key::new(0, 5).unwrap()),
        NamedKey::new("S11", 0, glasswork::keys::Key::new(1, 1).unwrap()),
        NamedKey::new("S12", 0, glasswork::keys::Key::new(1, 5).unwrap()),
        NamedKey::new("S13", 0, glasswork::keys::Key::new(2, 1).unwrap()),
        NamedKey::new("S14", 0, glasswork::keys::Key::new(2, 5).unwrap()),
        NamedKey::new("S15", 0, glasswork::keys::Key::new(3, 1).unwrap()),
        NamedKey::new("S16", 0, glasswork::keys::Key::new(3, 5).unwrap()),
    ])
    .with_settings(Settings::new()
        .with_tm1628(glasswork::tm1628::Spec::TM1638)
        .with_grids(8))
};

/// QYF-TM1638 marked Ver 1.0, whose two blocks of digits are swapped. Chip: TM1638.
#[rustfmt::skip]
pub const QYF_TM1638_V1: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x00, 3), at(0x02, 3), at(0x04, 3), at(0x06, 3), at(0x08, 3), at(0x0A, 3), at(0x0C, 3), at(0x0E, 3),
        Wire::DIGIT_7, at(0x00, 2), at(0x02, 2), at(0x04, 2), at(0x06, 2), at(0x08, 2), at(0x0A, 2), at(0x0C, 2), at(0x0E, 2),
        Wire::DIGIT_7, at(0x00, 1), at(0x02, 1), at(0x04, 1), at(0x06, 1), at(0x08, 1), at(0x0A, 1), at(0x0C, 1), at(0x0E, 1),
        Wire::DIGIT_7, at(0x00, 0), at(0x02, 0), at(0x04, 0), at(0x06, 0), at(0x08, 0), at(0x0A, 0), at(0x0C, 0), at(0x0E, 0),
        Wire::DIGIT_7, at(0x00, 7), at(0x02, 7), at(0x04, 7), at(0x06, 7), at(0x08, 7), at(0x0A, 7), at(0x0C, 7), at(0x0E, 7),
        Wire::DIGIT_7, at(0x00, 6), at(0x02, 6), at(0x04, 6), at(0x06, 6), at(0x08, 6), at(0x0A, 6), at(0x0C, 6), at(0x0E, 6),
        Wire::DIGIT_7, at(0x00, 5), at(0x02, 5), at(0x04, 5), at(0x06, 5), at(0x08, 5), at(0x0A, 5), at(0x0C, 5), at(0x0E, 5),
        Wire::DIGIT_7, at(0x00, 4), at(0x02, 4), at(0x04, 4), at(0x06, 4), at(0x08, 4), at(0x0A, 4), at(0x0C, 4), at(0x0E, 4),
    ])
    .with_keys(&[
        NamedKey::new("S1", 0, glasswork::keys::Key::new(0, 2).unwrap()),
        NamedKey::new("S2", 0, glasswork::keys::Key::new(0, 6).unwrap()),
        NamedKey::new("S3", 0, glasswork::keys::Key::new(1, 2).unwrap()),
        NamedKey::new("S4", 0, glasswork::keys::Key::new(1, 6).unwrap()),
        NamedKey::new("S5", 0, glasswork::keys::Key::new(2, 2).unwrap()),
        NamedKey::new("S6", 0, glasswork::keys::Key::new(2, 6).unwrap()),
        NamedKey::new("S7", 0, glasswork::keys::Key::new(3, 2).unwrap()),
        NamedKey::new("S8", 0, glasswork::keys::Key::new(3, 6).unwrap()),
        NamedKey::new("S9", 0, glasswork::keys::Key::new(0, 1).unwrap()),
        NamedKey::new("S10", 0, glasswork::keys::Key::new(0, 5).unwrap()),
        NamedKey::new("S11", 0, glasswork::keys::Key::new(1, 1).unwrap()),
        NamedKey::new("S12", 0, glasswork::keys::Key::new(1, 5).unwrap()),
        NamedKey::new("S13", 0, glasswork::keys::Key::new(2, 1).unwrap()),
        NamedKey::new("S14", 0, glasswork::keys::Key::new(2, 5).unwrap()),
        NamedKey::new("S15", 0, glasswork::keys::Key::new(3, 1).unwrap()),
        NamedKey::new("S16", 0, glasswork::keys::Key::new(3, 5).unwrap()),
    ])
    .with_settings(Settings::new()
        .with_tm1628(glasswork::tm1628::Spec::TM1638)
        .with_grids(8))
};

/// DVD player: seven digits and a disc spinner. Chip: TM1628.
#[rustfmt::skip]
pub const DVD_7DIGIT: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x00, 0), at(0x02, 0), at(0x04, 0), at(0x06, 0), at(0x08, 0), at(0x0A, 0), at(0x0C, 0),
        Wire::DIGIT_7, at(0x00, 1), at(0x02, 1), at(0x04, 1), at(0x06, 1), at(0x08, 1), at(0x0A, 1), at(0x0C, 1),
        Wire::DIGIT_7, at(0x00, 7), at(0x02, 7), at(0x04, 7), at(0x06, 7), at(0x08, 7), at(0x0A, 7), at(0x0C, 7), Wire::NONE, at(0x02, 6),
        Wire::DIGIT_7, at(0x00, 2), at(0x02, 2), at(0x04, 2), at(0x06, 2), at(0x08, 2), at(0x0A, 2), at(0x0C, 2),
        Wire::DIGIT_7, at(0x00, 3), at(0x02, 3), at(0x04, 3), at(0x06, 3), at(0x08, 3), at(0x0A, 3), at(0x0C, 3), Wire::NONE, at(0x04, 6),
        Wire::DIGIT_7, at(0x00, 4), at(0x02, 4), at(0x04, 4), at(0x06, 4), at(0x08, 4), at(0x0A, 4), at(0x0C, 4),
        Wire::DIGIT_7, at(0x00, 5), at(0x02, 5), at(0x04, 5), at(0x06, 5), at(0x08, 5), at(0x0A, 5), at(0x0C, 5),
    ])
    .with_icons(&[
        Icon::new("dvd", &[at(0x01, 1)]),
        Icon::new("vcd", &[at(0x03, 1)]),
        Icon::new("mp3", &[at(0x05, 1)]),
        Icon::new("pbc", &[at(0x07, 1)]),
        Icon::new("play", &[at(0x09, 1)]),
        Icon::new("pause", &[at(0x0B, 1)]),
        Icon::new("ret", &[at(0x00, 6)]),
        Icon::new("ddd", &[at(0x06, 6)]),
        Icon::new("dts", &[at(0x08, 6)]),
        Icon::new("disc0", &[at(0x03, 0)]),
        Icon::new("disc1", &[at(0x0B, 0)]),
        Icon::new("disc2", &[at(0x0D, 0)]),
        Icon::new("disc3", &[at(0x07, 0)]),
        Icon::new("disc4", &[at(0x05, 0)]),
        Icon::new("disc5", &[at(0x09, 0)]),
        Icon::new("disc6", &[at(0x0D, 1)]),
        Icon::new("disc7", &[at(0x01, 0)]),
    ])
    .with_bars(&[
        Bar::new("disc", &[at(0x03, 0), at(0x0B, 0), at(0x0D, 0), at(0x07, 0), at(0x05, 0), at(0x09, 0), at(0x0D, 1), at(0x01, 0)]),
    ])
    .with_settings(Settings::new()
        .with_tm1628(glasswork::tm1628::Spec::TM1628)
        .with_grids(7))
};

/// X96 Max and X92 TV boxes: clock and six icons. Chip: FD628.
#[rustfmt::skip]
pub const X96_MAX: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x00, 7), at(0x02, 7), at(0x04, 7), at(0x06, 7), at(0x08, 7), at(0x0A, 7), at(0x0C, 7),
        Wire::DIGIT_7, at(0x00, 6), at(0x02, 6), at(0x04, 6), at(0x06, 6), at(0x08, 6), at(0x0A, 6), at(0x0C, 6), Wire::NONE, at(0x08, 3),
        Wire::DIGIT_7, at(0x00, 5), at(0x02, 5), at(0x04, 5), at(0x06, 5), at(0x08, 5), at(0x0A, 5), at(0x0C, 5),
        Wire::DIGIT_7, at(0x00, 4), at(0x02, 4), at(0x04, 4), at(0x06, 4), at(0x08, 4), at(0x0A, 4), at(0x0C, 4),
    ])
    .with_icons(&[
        Icon::new("apps", &[at(0x00, 3)]),
        Icon::new("setup", &[at(0x02, 3)]),
        Icon::new("usb", &[at(0x04, 3)]),
        Icon::new("card", &[at(0x06, 3)]),
        Icon::new("hdmi", &[at(0x0A, 3)]),
        Icon::new("cvbs", &[at(0x0C, 3)]),
    ])
    .with_settings(Settings::new()
        .with_tm1628(glasswork::tm1628::Spec::FD628)
        .with_grids(7))
};

/// Tanix TX3 Mini TV box: clock and six icons. Chip: FD628.
#[rustfmt::skip]
pub const TANIX_TX3_MINI: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x06, 3), at(0x06, 4), at(0x06, 5), at(0x06, 0), at(0x06, 1), at(0x06, 2), at(0x06, 6),
        Wire::DIGIT_7, at(0x04, 3), at(0x04, 4), at(0x04, 5), at(0x04, 0), at(0x04, 1), at(0x04, 2), at(0x04, 6), Wire::NONE, at(0x08, 4),
        Wire::DIGIT_7, at(0x02, 3), at(0x02, 4), at(0x02, 5), at(0x02, 0), at(0x02, 1), at(0x02, 2), at(0x02, 6),
        Wire::DIGIT_7, at(0x00, 3), at(0x00, 4), at(0x00, 5), at(0x00, 0), at(0x00, 1), at(0x00, 2), at(0x00, 6),
    ])
    .with_icons(&[
        Icon::new("alarm", &[at(0x08, 0)]),
        Icon::new("usb", &[at(0x08, 1)]),
        Icon::new("play", &[at(0x08, 2)]),
        Icon::new("pause", &[at(0x08, 3)]),
        Icon::new("lan", &[at(0x08, 5)]),
        Icon::new("wifi", &[at(0x08, 6)]),
    ])
    .with_settings(Settings::new()
        .with_tm1628(glasswork::tm1628::Spec::FD628)
        .with_grids(5))
};

/// Seven digits, one to a grid, with a to g and the point on SEG1 to SEG8. Chip: TM1628.
#[rustfmt::skip]
pub const PLAIN_TM1628: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x00, 0), at(0x00, 1), at(0x00, 2), at(0x00, 3), at(0x00, 4), at(0x00, 5), at(0x00, 6), at(0x00, 7),
        Wire::DIGIT_7, at(0x02, 0), at(0x02, 1), at(0x02, 2), at(0x02, 3), at(0x02, 4), at(0x02, 5), at(0x02, 6), at(0x02, 7),
        Wire::DIGIT_7, at(0x04, 0), at(0x04, 1), at(0x04, 2), at(0x04, 3), at(0x04, 4), at(0x04, 5), at(0x04, 6), at(0x04, 7),
        Wire::DIGIT_7, at(0x06, 0), at(0x06, 1), at(0x06, 2), at(0x06, 3), at(0x06, 4), at(0x06, 5), at(0x06, 6), at(0x06, 7),
        Wire::DIGIT_7, at(0x08, 0), at(0x08, 1), at(0x08, 2), at(0x08, 3), at(0x08, 4), at(0x08, 5), at(0x08, 6), at(0x08, 7),
        Wire::DIGIT_7, at(0x0A, 0), at(0x0A, 1), at(0x0A, 2), at(0x0A, 3), at(0x0A, 4), at(0x0A, 5), at(0x0A, 6), at(0x0A, 7),
        Wire::DIGIT_7, at(0x0C, 0), at(0x0C, 1), at(0x0C, 2), at(0x0C, 3), at(0x0C, 4), at(0x0C, 5), at(0x0C, 6), at(0x0C, 7),
    ])
    .with_settings(Settings::new()
        .with_tm1628(glasswork::tm1628::Spec::TM1628)
        .with_grids(7))
};

/// CB radio: five-digit LCD with a signal meter. Chip: TM1722.
#[rustfmt::skip]
pub const CB_RADIO: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x02, 3), at(0x02, 6), at(0x02, 4), at(0x02, 0), at(0x02, 1), at(0x02, 2), at(0x02, 5),
        Wire::DIGIT_7, at(0x03, 3), at(0x03, 6), at(0x03, 4), at(0x03, 0), at(0x03, 1), at(0x03, 2), at(0x03, 5),
        Wire::DIGIT_7, at(0x06, 3), at(0x06, 6), at(0x06, 4), at(0x06, 0), at(0x06, 1), at(0x06, 2), at(0x06, 5),
        Wire::DIGIT_7, at(0x07, 7), at(0x0A, 2), at(0x0A, 1), at(0x0A, 0), at(0x07, 0), at(0x07, 2), at(0x07, 1),
        Wire::DIGIT_7, at(0x0B, 6), at(0x0E, 6), at(0x0E, 5), at(0x0E, 4), at(0x0B, 0), at(0x0B, 2), at(0x0B, 1), Wire::AND, at(0x0E, 1),
    ])
    .with_icons(&[
        Icon::new("rx", &[at(0x03, 7)]),
        Icon::new("tx", &[at(0x0A, 3)]),
        Icon::new("fm", &[at(0x06, 7)]),
        Icon::new("am", &[at(0x07, 3)]),
        Icon::new("ps", &[at(0x0B, 3)]),
        Icon::new("emg", &[at(0x0B, 7)]),
        Icon::new("lock", &[at(0x0E, 3)]),
        Icon::new("scan", &[at(0x0E, 7)]),
        Icon::new("asq", &[at(0x0F, 0)]),
        Icon::new("battery", &[at(0x0F, 1)]),
        Icon::new("dw", &[at(0x0F, 2)]),
        Icon::new("low", &[at(0x0F, 3)]),
        Icon::new("signal1", &[at(0x02, 7)]),
        Icon::new("signal2", &[at(0x0F, 7)]),
        Icon::new("signal3", &[at(0x0F, 4)]),
        Icon::new("signal4", &[at(0x0F, 5)]),
        Icon::new("signal5", &[at(0x0F, 6)]),
    ])
    .with_bars(&[
        Bar::new("signal", &[at(0x02, 7), at(0x0F, 7), at(0x0F, 4), at(0x0F, 5), at(0x0F, 6)]),
    ])
    .with_settings(Settings::new()
        .with_tm1722(glasswork::tm1722::Spec::TM1722)
        .with_bias(glasswork::tm1722::Bias::Third)
        .with_contrast(glasswork::tm1722::Contrast::saturating(7))
        .with_work_mode(glasswork::tm1722::WorkMode::Segments))
};

/// Seven digits, one to each address that has eight pins. Chip: TM1722.
#[rustfmt::skip]
pub const PLAIN_TM1722: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x02, 0), at(0x02, 1), at(0x02, 2), at(0x02, 3), at(0x02, 4), at(0x02, 5), at(0x02, 6), at(0x02, 7),
        Wire::DIGIT_7, at(0x03, 0), at(0x03, 1), at(0x03, 2), at(0x03, 3), at(0x03, 4), at(0x03, 5), at(0x03, 6), at(0x03, 7),
        Wire::DIGIT_7, at(0x06, 0), at(0x06, 1), at(0x06, 2), at(0x06, 3), at(0x06, 4), at(0x06, 5), at(0x06, 6), at(0x06, 7),
        Wire::DIGIT_7, at(0x07, 0), at(0x07, 1), at(0x07, 2), at(0x07, 3), at(0x07, 4), at(0x07, 5), at(0x07, 6), at(0x07, 7),
        Wire::DIGIT_7, at(0x0B, 0), at(0x0B, 1), at(0x0B, 2), at(0x0B, 3), at(0x0B, 4), at(0x0B, 5), at(0x0B, 6), at(0x0B, 7),
        Wire::DIGIT_7, at(0x0E, 0), at(0x0E, 1), at(0x0E, 2), at(0x0E, 3), at(0x0E, 4), at(0x0E, 5), at(0x0E, 6), at(0x0E, 7),
        Wire::DIGIT_7, at(0x0F, 0), at(0x0F, 1), at(0x0F, 2), at(0x0F, 3), at(0x0F, 4), at(0x0F, 5), at(0x0F, 6), at(0x0F, 7),
    ])
    .with_settings(Settings::new()
        .with_tm1722(glasswork::tm1722::Spec::TM1722)
        .with_bias(glasswork::tm1722::Bias::Third)
        .with_work_mode(glasswork::tm1722::WorkMode::Segments))
};

/// PDC-6X1: six-digit LCD with a battery gauge. Chip: HT1621.
#[rustfmt::skip]
pub const PDC_6X1: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::nibble(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x0A, 3), at(0x0A, 2), at(0x0A, 1), at(0x0B, 0), at(0x0B, 1), at(0x0B, 3), at(0x0B, 2),
        Wire::DIGIT_7, at(0x08, 3), at(0x08, 2), at(0x08, 1), at(0x09, 0), at(0x09, 1), at(0x09, 3), at(0x09, 2),
        Wire::DIGIT_7, at(0x06, 3), at(0x06, 2), at(0x06, 1), at(0x07, 0), at(0x07, 1), at(0x07, 3), at(0x07, 2), at(0x04, 0),
        Wire::DIGIT_7, at(0x04, 3), at(0x04, 2), at(0x04, 1), at(0x05, 0), at(0x05, 1), at(0x05, 3), at(0x05, 2), at(0x02, 0),
        Wire::DIGIT_7, at(0x02, 3), at(0x02, 2), at(0x02, 1), at(0x03, 0), at(0x03, 1), at(0x03, 3), at(0x03, 2), at(0x00, 0),
        Wire::DIGIT_7, at(0x00, 3), at(0x00, 2), at(0x00, 1), at(0x01, 0), at(0x01, 1), at(0x01, 3), at(0x01, 2),
    ])
    .with_icons(&[
        Icon::new("battery1", &[at(0x06, 0)]),
        Icon::new("battery2", &[at(0x08, 0)]),
        Icon::new("battery3", &[at(0x0A, 0)]),
    ])
    .with_bars(&[
        Bar::new("battery", &[at(0x06, 0), at(0x08, 0), at(0x0A, 0)]),
    ])
    .with_settings(Settings::new()
        .with_ht1621(glasswork::ht1621::Spec::HT1621)
        .with_bias(glasswork::ht1621::Bias::Third)
        .with_commons(glasswork::ht1621::Commons::Four))
};

/// Sonoff THR316D/320D and POWR316D/320D: LCD with two rows of four digits. Chip: TM1621.
#[rustfmt::skip]
pub const SONOFF_ELITE: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::nibble(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x10, 0), at(0x11, 0), at(0x11, 2), at(0x10, 3), at(0x10, 2), at(0x10, 1), at(0x11, 1),
        Wire::DIGIT_7, at(0x12, 0), at(0x13, 0), at(0x13, 2), at(0x12, 3), at(0x12, 2), at(0x12, 1), at(0x13, 1),
        Wire::DIGIT_7, at(0x14, 0), at(0x15, 0), at(0x15, 2), at(0x14, 3), at(0x14, 2), at(0x14, 1), at(0x15, 1), at(0x15, 3),
        Wire::DIGIT_7, at(0x16, 0), at(0x17, 0), at(0x17, 2), at(0x16, 3), at(0x16, 2), at(0x16, 1), at(0x17, 1),
        Wire::NEXT_ROW,
        Wire::DIGIT_7, at(0x1F, 3), at(0x1E, 2), at(0x1E, 0), at(0x1F, 0), at(0x1F, 1), at(0x1F, 2), at(0x1E, 1),
        Wire::DIGIT_7, at(0x1D, 3), at(0x1C, 2), at(0x1C, 0), at(0x1D, 0), at(0x1D, 1), at(0x1D, 2), at(0x1C, 1),
        Wire::DIGIT_7, at(0x1B, 3), at(0x1A, 2), at(0x1A, 0), at(0x1B, 0), at(0x1B, 1), at(0x1B, 2), at(0x1A, 1), at(0x1A, 3),
        Wire::DIGIT_7, at(0x19, 3), at(0x18, 2), at(0x18, 0), at(0x19, 0), at(0x19, 1), at(0x19, 2), at(0x18, 1),
    ])
    .with_icons(&[
        Icon::new("celsius", &[at(0x17, 3)]),
        Icon::new("fahrenheit", &[at(0x13, 3)]),
        Icon::new("humidity", &[at(0x1C, 3)]),
        Icon::new("volts_amps", &[at(0x1E, 3)]),
        Icon::new("kwh_watts", &[at(0x18, 3)]),
    ])
    .with_settings(Settings::new()
        .with_ht1621(glasswork::ht1621::Spec::TM1621)
        .with_bias(glasswork::ht1621::Bias::Third)
        .with_commons(glasswork::ht1621::Commons::Four))
};

/// Sixteen digits, one to each pair of addresses. Chip: HT1621.
#[rustfmt::skip]
pub const PLAIN_HT1621: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::nibble(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x00, 0), at(0x00, 1), at(0x00, 2), at(0x00, 3), at(0x01, 0), at(0x01, 1), at(0x01, 2), at(0x01, 3),
        Wire::DIGIT_7, at(0x02, 0), at(0x02, 1), at(0x02, 2), at(0x02, 3), at(0x03, 0), at(0x03, 1), at(0x03, 2), at(0x03, 3),
        Wire::DIGIT_7, at(0x04, 0), at(0x04, 1), at(0x04, 2), at(0x04, 3), at(0x05, 0), at(0x05, 1), at(0x05, 2), at(0x05, 3),
        Wire::DIGIT_7, at(0x06, 0), at(0x06, 1), at(0x06, 2), at(0x06, 3), at(0x07, 0), at(0x07, 1), at(0x07, 2), at(0x07, 3),
        Wire::DIGIT_7, at(0x08, 0), at(0x08, 1), at(0x08, 2), at(0x08, 3), at(0x09, 0), at(0x09, 1), at(0x09, 2), at(0x09, 3),
        Wire::DIGIT_7, at(0x0A, 0), at(0x0A, 1), at(0x0A, 2), at(0x0A, 3), at(0x0B, 0), at(0x0B, 1), at(0x0B, 2), at(0x0B, 3),
        Wire::DIGIT_7, at(0x0C, 0), at(0x0C, 1), at(0x0C, 2), at(0x0C, 3), at(0x0D, 0), at(0x0D, 1), at(0x0D, 2), at(0x0D, 3),
        Wire::DIGIT_7, at(0x0E, 0), at(0x0E, 1), at(0x0E, 2), at(0x0E, 3), at(0x0F, 0), at(0x0F, 1), at(0x0F, 2), at(0x0F, 3),
        Wire::DIGIT_7, at(0x10, 0), at(0x10, 1), at(0x10, 2), at(0x10, 3), at(0x11, 0), at(0x11, 1), at(0x11, 2), at(0x11, 3),
        Wire::DIGIT_7, at(0x12, 0), at(0x12, 1), at(0x12, 2), at(0x12, 3), at(0x13, 0), at(0x13, 1), at(0x13, 2), at(0x13, 3),
        Wire::DIGIT_7, at(0x14, 0), at(0x14, 1), at(0x14, 2), at(0x14, 3), at(0x15, 0), at(0x15, 1), at(0x15, 2), at(0x15, 3),
        Wire::DIGIT_7, at(0x16, 0), at(0x16, 1), at(0x16, 2), at(0x16, 3), at(0x17, 0), at(0x17, 1), at(0x17, 2), at(0x17, 3),
        Wire::DIGIT_7, at(0x18, 0), at(0x18, 1), at(0x18, 2), at(0x18, 3), at(0x19, 0), at(0x19, 1), at(0x19, 2), at(0x19, 3),
        Wire::DIGIT_7, at(0x1A, 0), at(0x1A, 1), at(0x1A, 2), at(0x1A, 3), at(0x1B, 0), at(0x1B, 1), at(0x1B, 2), at(0x1B, 3),
        Wire::DIGIT_7, at(0x1C, 0), at(0x1C, 1), at(0x1C, 2), at(0x1C, 3), at(0x1D, 0), at(0x1D, 1), at(0x1D, 2), at(0x1D, 3),
        Wire::DIGIT_7, at(0x1E, 0), at(0x1E, 1), at(0x1E, 2), at(0x1E, 3), at(0x1F, 0), at(0x1F, 1), at(0x1F, 2), at(0x1F, 3),
    ])
    .with_settings(Settings::new()
        .with_ht1621(glasswork::ht1621::Spec::HT1621)
        .with_bias(glasswork::ht1621::Bias::Third)
        .with_commons(glasswork::ht1621::Commons::Four))
};

/// 128 x 64 dots, selects active high (the most common). Chip: KS0108.
#[rustfmt::skip]
pub const PANEL_128X64: glasswork::ks0108::Module =
    glasswork::ks0108::Module::new(2, &[0b01, 0b10], Some(0b00)).unwrap().with_separate_selects();

/// 128 x 64 dots, selects active low. Chip: KS0108.
#[rustfmt::skip]
pub const PANEL_128X64_LOW: glasswork::ks0108::Module =
    glasswork::ks0108::Module::new(2, &[0b10, 0b01], Some(0b11)).unwrap().with_separate_selects();

/// 128 x 64 dots, one select line, low for the left half. Chip: KS0108.
#[rustfmt::skip]
pub const PANEL_128X64_ONE_SELECT: glasswork::ks0108::Module =
    glasswork::ks0108::Module::new(1, &[0b0, 0b1], None).unwrap();

/// 192 x 64 dots, selects active low (ERM19264, HJ19264A). Chip: KS0108.
#[rustfmt::skip]
pub const PANEL_192X64: glasswork::ks0108::Module =
    glasswork::ks0108::Module::new(3, &[0b110, 0b101, 0b011], Some(0b111)).unwrap().with_separate_selects();

/// 192 x 64 dots, selects active high. Chip: KS0108.
#[rustfmt::skip]
pub const PANEL_192X64_HIGH: glasswork::ks0108::Module =
    glasswork::ks0108::Module::new(3, &[0b001, 0b010, 0b100], Some(0b000)).unwrap().with_separate_selects();

/// 192 x 64 dots, two decoded selects; CS2 high is the middle. Chip: KS0108.
#[rustfmt::skip]
pub const PANEL_192X64_DECODED: glasswork::ks0108::Module =
    glasswork::ks0108::Module::new(2, &[0b00, 0b10, 0b01], Some(0b11)).unwrap();

/// 192 x 64 dots, two decoded selects; CS1 high is the middle (JHD19264A). Chip: KS0108.
#[rustfmt::skip]
pub const PANEL_192X64_DECODED_SWAPPED: glasswork::ks0108::Module =
    glasswork::ks0108::Module::new(2, &[0b00, 0b01, 0b10], Some(0b11)).unwrap();

/// 256 x 64 dots, four chips on two decoded selects. Chip: KS0108.
#[rustfmt::skip]
pub const PANEL_256X64: glasswork::ks0108::Module =
    glasswork::ks0108::Module::new(2, &[0b00, 0b01, 0b11, 0b10], None).unwrap();

/// Four-digit clock module with a colon. Chip: TM1637.
#[rustfmt::skip]
pub const TM1637_CLOCK: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x00, 0), at(0x00, 1), at(0x00, 2), at(0x00, 3), at(0x00, 4), at(0x00, 5), at(0x00, 6),
        Wire::DIGIT_7, at(0x01, 0), at(0x01, 1), at(0x01, 2), at(0x01, 3), at(0x01, 4), at(0x01, 5), at(0x01, 6), Wire::NONE, at(0x01, 7),
        Wire::DIGIT_7, at(0x02, 0), at(0x02, 1), at(0x02, 2), at(0x02, 3), at(0x02, 4), at(0x02, 5), at(0x02, 6),
        Wire::DIGIT_7, at(0x03, 0), at(0x03, 1), at(0x03, 2), at(0x03, 3), at(0x03, 4), at(0x03, 5), at(0x03, 6),
    ])
    .with_settings(Settings::new()
        .with_tm1637(glasswork::tm1637::Spec::TM1637))
};

/// Six-digit module with points and no keys. Chip: TM1637.
#[rustfmt::skip]
pub const TM1637_6DIGIT: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x02, 0), at(0x02, 1), at(0x02, 2), at(0x02, 3), at(0x02, 4), at(0x02, 5), at(0x02, 6), at(0x02, 7),
        Wire::DIGIT_7, at(0x01, 0), at(0x01, 1), at(0x01, 2), at(0x01, 3), at(0x01, 4), at(0x01, 5), at(0x01, 6), at(0x01, 7),
        Wire::DIGIT_7, at(0x00, 0), at(0x00, 1), at(0x00, 2), at(0x00, 3), at(0x00, 4), at(0x00, 5), at(0x00, 6), at(0x00, 7),
        Wire::DIGIT_7, at(0x05, 0), at(0x05, 1), at(0x05, 2), at(0x05, 3), at(0x05, 4), at(0x05, 5), at(0x05, 6), at(0x05, 7),
        Wire::DIGIT_7, at(0x04, 0), at(0x04, 1), at(0x04, 2), at(0x04, 3), at(0x04, 4), at(0x04, 5), at(0x04, 6), at(0x04, 7),
        Wire::DIGIT_7, at(0x03, 0), at(0x03, 1), at(0x03, 2), at(0x03, 3), at(0x03, 4), at(0x03, 5), at(0x03, 6), at(0x03, 7),
    ])
    .with_settings(Settings::new()
        .with_tm1637(glasswork::tm1637::Spec::TM1637))
};

/// Sixteen-digit module with points. Chip: TM1640.
#[rustfmt::skip]
pub const TM1640_16DIGIT: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x00, 0), at(0x00, 1), at(0x00, 2), at(0x00, 3), at(0x00, 4), at(0x00, 5), at(0x00, 6), at(0x00, 7),
        Wire::DIGIT_7, at(0x01, 0), at(0x01, 1), at(0x01, 2), at(0x01, 3), at(0x01, 4), at(0x01, 5), at(0x01, 6), at(0x01, 7),
        Wire::DIGIT_7, at(0x02, 0), at(0x02, 1), at(0x02, 2), at(0x02, 3), at(0x02, 4), at(0x02, 5), at(0x02, 6), at(0x02, 7),
        Wire::DIGIT_7, at(0x03, 0), at(0x03, 1), at(0x03, 2), at(0x03, 3), at(0x03, 4), at(0x03, 5), at(0x03, 6), at(0x03, 7),
        Wire::DIGIT_7, at(0x04, 0), at(0x04, 1), at(0x04, 2), at(0x04, 3), at(0x04, 4), at(0x04, 5), at(0x04, 6), at(0x04, 7),
        Wire::DIGIT_7, at(0x05, 0), at(0x05, 1), at(0x05, 2), at(0x05, 3), at(0x05, 4), at(0x05, 5), at(0x05, 6), at(0x05, 7),
        Wire::DIGIT_7, at(0x06, 0), at(0x06, 1), at(0x06, 2), at(0x06, 3), at(0x06, 4), at(0x06, 5), at(0x06, 6), at(0x06, 7),
        Wire::DIGIT_7, at(0x07, 0), at(0x07, 1), at(0x07, 2), at(0x07, 3), at(0x07, 4), at(0x07, 5), at(0x07, 6), at(0x07, 7),
        Wire::DIGIT_7, at(0x08, 0), at(0x08, 1), at(0x08, 2), at(0x08, 3), at(0x08, 4), at(0x08, 5), at(0x08, 6), at(0x08, 7),
        Wire::DIGIT_7, at(0x09, 0), at(0x09, 1), at(0x09, 2), at(0x09, 3), at(0x09, 4), at(0x09, 5), at(0x09, 6), at(0x09, 7),
        Wire::DIGIT_7, at(0x0A, 0), at(0x0A, 1), at(0x0A, 2), at(0x0A, 3), at(0x0A, 4), at(0x0A, 5), at(0x0A, 6), at(0x0A, 7),
        Wire::DIGIT_7, at(0x0B, 0), at(0x0B, 1), at(0x0B, 2), at(0x0B, 3), at(0x0B, 4), at(0x0B, 5), at(0x0B, 6), at(0x0B, 7),
        Wire::DIGIT_7, at(0x0C, 0), at(0x0C, 1), at(0x0C, 2), at(0x0C, 3), at(0x0C, 4), at(0x0C, 5), at(0x0C, 6), at(0x0C, 7),
        Wire::DIGIT_7, at(0x0D, 0), at(0x0D, 1), at(0x0D, 2), at(0x0D, 3), at(0x0D, 4), at(0x0D, 5), at(0x0D, 6), at(0x0D, 7),
        Wire::DIGIT_7, at(0x0E, 0), at(0x0E, 1), at(0x0E, 2), at(0x0E, 3), at(0x0E, 4), at(0x0E, 5), at(0x0E, 6), at(0x0E, 7),
        Wire::DIGIT_7, at(0x0F, 0), at(0x0F, 1), at(0x0F, 2), at(0x0F, 3), at(0x0F, 4), at(0x0F, 5), at(0x0F, 6), at(0x0F, 7),
    ])
    .with_settings(Settings::new()
        .with_tm1640(glasswork::tm1640::Spec::TM1640))
};

/// JY-MCU four-digit module with points. Chip: TM1650.
#[rustfmt::skip]
pub const TM1650_4DIGIT: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x00, 0), at(0x00, 1), at(0x00, 2), at(0x00, 3), at(0x00, 4), at(0x00, 5), at(0x00, 6), at(0x00, 7),
        Wire::DIGIT_7, at(0x01, 0), at(0x01, 1), at(0x01, 2), at(0x01, 3), at(0x01, 4), at(0x01, 5), at(0x01, 6), at(0x01, 7),
        Wire::DIGIT_7, at(0x02, 0), at(0x02, 1), at(0x02, 2), at(0x02, 3), at(0x02, 4), at(0x02, 5), at(0x02, 6), at(0x02, 7),
        Wire::DIGIT_7, at(0x03, 0), at(0x03, 1), at(0x03, 2), at(0x03, 3), at(0x03, 4), at(0x03, 5), at(0x03, 6), at(0x03, 7),
    ])
    .with_settings(Settings::new()
        .with_tm1650(glasswork::tm1650::Spec::TM1650))
};

/// HK1 Max TV box: clock and six icons. Chip: FD6551.
#[rustfmt::skip]
pub const HK1_MAX: glasswork::panel::Panel<'static> = {
    use glasswork::panel::*;
    const fn at(address: u8, bit: u8) -> Wire { Wire::byte(address, bit) }
    Panel::new(&[
        Wire::DIGIT_7, at(0x04, 0), at(0x04, 1), at(0x04, 2), at(0x04, 3), at(0x04, 4), at(0x04, 5), at(0x04, 6),
        Wire::DIGIT_7, at(0x03, 0), at(0x03, 1), at(0x03, 2), at(0x03, 3), at(0x03, 4), at(0x03, 5), at(0x03, 6), Wire::NONE, at(0x00, 4),
        Wire::DIGIT_7, at(0x02, 0), at(0x02, 1), at(0x02, 2), at(0x02, 3), at(0x02, 4), at(0x02, 5), at(0x02, 6),
        Wire::DIGIT_7, at(0x01, 0), at(0x01, 1), at(0x01, 2), at(0x01, 3), at(0x01, 4), at(0x01, 5), at(0x01, 6),
    ])
    .with_icons(&[
        Icon::new("alarm", &[at(0x00, 0)]),
        Icon::new("usb", &[at(0x00, 1)]),
        Icon::new("pause", &[at(0x00, 2)]),
        Icon::new("play", &[at(0x00, 3)]),
        Icon::new("lan", &[at(0x00, 5)]),
        Icon::new("wifi", &[at(0x00, 6)]),
    ])
    .with_settings(Settings::new()
        .with_tm1650(glasswork::tm1650::Spec::FD6551))
};

//! The built-in panels.

use crate::panel::*;

/// CB radio: five-digit LCD with a signal meter
#[rustfmt::skip]
pub const CB_RADIO: Panel = Panel::new(&[
    Wire::DIGIT_7, Wire::byte(0x02, 3), Wire::byte(0x02, 6), Wire::byte(0x02, 4), Wire::byte(0x02, 0), Wire::byte(0x02, 1), Wire::byte(0x02, 2), Wire::byte(0x02, 5),
    Wire::DIGIT_7, Wire::byte(0x03, 3), Wire::byte(0x03, 6), Wire::byte(0x03, 4), Wire::byte(0x03, 0), Wire::byte(0x03, 1), Wire::byte(0x03, 2), Wire::byte(0x03, 5),
    Wire::DIGIT_7, Wire::byte(0x06, 3), Wire::byte(0x06, 6), Wire::byte(0x06, 4), Wire::byte(0x06, 0), Wire::byte(0x06, 1), Wire::byte(0x06, 2), Wire::byte(0x06, 5),
    Wire::DIGIT_7, Wire::byte(0x07, 7), Wire::byte(0x0A, 2), Wire::byte(0x0A, 1), Wire::byte(0x0A, 0), Wire::byte(0x07, 0), Wire::byte(0x07, 2), Wire::byte(0x07, 1),
    Wire::DIGIT_7, Wire::byte(0x0B, 6), Wire::byte(0x0E, 6), Wire::byte(0x0E, 5), Wire::byte(0x0E, 4), Wire::byte(0x0B, 0), Wire::byte(0x0B, 2), Wire::byte(0x0B, 1), Wire::AND, Wire::byte(0x0E, 1),
])
.with_icons(&[
    Icon::new("rx", &[Wire::byte(0x03, 7)]),
    Icon::new("tx", &[Wire::byte(0x0A, 3)]),
    Icon::new("fm", &[Wire::byte(0x06, 7)]),
    Icon::new("am", &[Wire::byte(0x07, 3)]),
    Icon::new("ps", &[Wire::byte(0x0B, 3)]),
    Icon::new("emg", &[Wire::byte(0x0B, 7)]),
    Icon::new("lock", &[Wire::byte(0x0E, 3)]),
    Icon::new("scan", &[Wire::byte(0x0E, 7)]),
    Icon::new("asq", &[Wire::byte(0x0F, 0)]),
    Icon::new("battery", &[Wire::byte(0x0F, 1)]),
    Icon::new("dw", &[Wire::byte(0x0F, 2)]),
    Icon::new("low", &[Wire::byte(0x0F, 3)]),
    Icon::new("signal1", &[Wire::byte(0x02, 7)]),
    Icon::new("signal2", &[Wire::byte(0x0F, 7)]),
    Icon::new("signal3", &[Wire::byte(0x0F, 4)]),
    Icon::new("signal4", &[Wire::byte(0x0F, 5)]),
    Icon::new("signal5", &[Wire::byte(0x0F, 6)]),
])
.with_bars(&[Bar::new("signal", &[Wire::byte(0x02, 7), Wire::byte(0x0F, 7), Wire::byte(0x0F, 4), Wire::byte(0x0F, 5), Wire::byte(0x0F, 6)])])
.with_settings(Settings::new().with_tm1722(glasswork::tm1722::Spec::TM1722));

/// DVD player: seven digits and a disc spinner
#[rustfmt::skip]
pub const DVD_7DIGIT: Panel = Panel::new(&[
    Wire::DIGIT_7, Wire::byte(0x00, 0), Wire::byte(0x02, 0), Wire::byte(0x04, 0), Wire::byte(0x06, 0), Wire::byte(0x08, 0), Wire::byte(0x0A, 0), Wire::byte(0x0C, 0),
    Wire::DIGIT_7, Wire::byte(0x00, 1), Wire::byte(0x02, 1), Wire::byte(0x04, 1), Wire::byte(0x06, 1), Wire::byte(0x08, 1), Wire::byte(0x0A, 1), Wire::byte(0x0C, 1),
    Wire::DIGIT_7, Wire::byte(0x00, 7), Wire::byte(0x02, 7), Wire::byte(0x04, 7), Wire::byte(0x06, 7), Wire::byte(0x08, 7), Wire::byte(0x0A, 7), Wire::byte(0x0C, 7), Wire::NONE, Wire::byte(0x02, 6),
    Wire::DIGIT_7, Wire::byte(0x00, 2), Wire::byte(0x02, 2), Wire::byte(0x04, 2), Wire::byte(0x06, 2), Wire::byte(0x08, 2), Wire::byte(0x0A, 2), Wire::byte(0x0C, 2),
    Wire::DIGIT_7, Wire::byte(0x00, 3), Wire::byte(0x02, 3), Wire::byte(0x04, 3), Wire::byte(0x06, 3), Wire::byte(0x08, 3), Wire::byte(0x0A, 3), Wire::byte(0x0C, 3), Wire::NONE, Wire::byte(0x04, 6),
    Wire::DIGIT_7, Wire::byte(0x00, 4), Wire::byte(0x02, 4), Wire::byte(0x04, 4), Wire::byte(0x06, 4), Wire::byte(0x08, 4), Wire::byte(0x0A, 4), Wire::byte(0x0C, 4),
    Wire::DIGIT_7, Wire::byte(0x00, 5), Wire::byte(0x02, 5), Wire::byte(0x04, 5), Wire::byte(0x06, 5), Wire::byte(0x08, 5), Wire::byte(0x0A, 5), Wire::byte(0x0C, 5),
])
.with_icons(&[
    Icon::new("dvd", &[Wire::byte(0x01, 1)]),
    Icon::new("vcd", &[Wire::byte(0x03, 1)]),
    Icon::new("mp3", &[Wire::byte(0x05, 1)]),
    Icon::new("pbc", &[Wire::byte(0x07, 1)]),
    Icon::new("play", &[Wire::byte(0x09, 1)]),
    Icon::new("pause", &[Wire::byte(0x0B, 1)]),
    Icon::new("ret", &[Wire::byte(0x00, 6)]),
    Icon::new("ddd", &[Wire::byte(0x06, 6)]),
    Icon::new("dts", &[Wire::byte(0x08, 6)]),
    Icon::new("disc0", &[Wire::byte(0x03, 0)]),
    Icon::new("disc1", &[Wire::byte(0x0B, 0)]),
    Icon::new("disc2", &[Wire::byte(0x0D, 0)]),
    Icon::new("disc3", &[Wire::byte(0x07, 0)]),
    Icon::new("disc4", &[Wire::byte(0x05, 0)]),
    Icon::new("disc5", &[Wire::byte(0x09, 0)]),
    Icon::new("disc6", &[Wire::byte(0x0D, 1)]),
    Icon::new("disc7", &[Wire::byte(0x01, 0)]),
])
.with_bars(&[Bar::new("disc", &[Wire::byte(0x03, 0), Wire::byte(0x0B, 0), Wire::byte(0x0D, 0), Wire::byte(0x07, 0), Wire::byte(0x05, 0), Wire::byte(0x09, 0), Wire::byte(0x0D, 1), Wire::byte(0x01, 0)])])
.with_settings(Settings::new().with_tm1628(glasswork::tm1628::Spec::TM1628).with_grids(7));

/// LED&KEY: eight digits, eight LEDs and eight keys
#[rustfmt::skip]
pub const LED_AND_KEY: Panel = Panel::new(&[
    Wire::DIGIT_7, Wire::byte(0x00, 0), Wire::byte(0x00, 1), Wire::byte(0x00, 2), Wire::byte(0x00, 3), Wire::byte(0x00, 4), Wire::byte(0x00, 5), Wire::byte(0x00, 6), Wire::byte(0x00, 7),
    Wire::DIGIT_7, Wire::byte(0x02, 0), Wire::byte(0x02, 1), Wire::byte(0x02, 2), Wire::byte(0x02, 3), Wire::byte(0x02, 4), Wire::byte(0x02, 5), Wire::byte(0x02, 6), Wire::byte(0x02, 7),
    Wire::DIGIT_7, Wire::byte(0x04, 0), Wire::byte(0x04, 1), Wire::byte(0x04, 2), Wire::byte(0x04, 3), Wire::byte(0x04, 4), Wire::byte(0x04, 5), Wire::byte(0x04, 6), Wire::byte(0x04, 7),
    Wire::DIGIT_7, Wire::byte(0x06, 0), Wire::byte(0x06, 1), Wire::byte(0x06, 2), Wire::byte(0x06, 3), Wire::byte(0x06, 4), Wire::byte(0x06, 5), Wire::byte(0x06, 6), Wire::byte(0x06, 7),
    Wire::DIGIT_7, Wire::byte(0x08, 0), Wire::byte(0x08, 1), Wire::byte(0x08, 2), Wire::byte(0x08, 3), Wire::byte(0x08, 4), Wire::byte(0x08, 5), Wire::byte(0x08, 6), Wire::byte(0x08, 7),
    Wire::DIGIT_7, Wire::byte(0x0A, 0), Wire::byte(0x0A, 1), Wire::byte(0x0A, 2), Wire::byte(0x0A, 3), Wire::byte(0x0A, 4), Wire::byte(0x0A, 5), Wire::byte(0x0A, 6), Wire::byte(0x0A, 7),
    Wire::DIGIT_7, Wire::byte(0x0C, 0), Wire::byte(0x0C, 1), Wire::byte(0x0C, 2), Wire::byte(0x0C, 3), Wire::byte(0x0C, 4), Wire::byte(0x0C, 5), Wire::byte(0x0C, 6), Wire::byte(0x0C, 7),
    Wire::DIGIT_7, Wire::byte(0x0E, 0), Wire::byte(0x0E, 1), Wire::byte(0x0E, 2), Wire::byte(0x0E, 3), Wire::byte(0x0E, 4), Wire::byte(0x0E, 5), Wire::byte(0x0E, 6), Wire::byte(0x0E, 7),
])
.with_icons(&[
    Icon::new("led1", &[Wire::byte(0x01, 0)]),
    Icon::new("led2", &[Wire::byte(0x03, 0)]),
    Icon::new("led3", &[Wire::byte(0x05, 0)]),
    Icon::new("led4", &[Wire::byte(0x07, 0)]),
    Icon::new("led5", &[Wire::byte(0x09, 0)]),
    Icon::new("led6", &[Wire::byte(0x0B, 0)]),
    Icon::new("led7", &[Wire::byte(0x0D, 0)]),
    Icon::new("led8", &[Wire::byte(0x0F, 0)]),
])
.with_bars(&[Bar::new("leds", &[Wire::byte(0x01, 0), Wire::byte(0x03, 0), Wire::byte(0x05, 0), Wire::byte(0x07, 0), Wire::byte(0x09, 0), Wire::byte(0x0B, 0), Wire::byte(0x0D, 0), Wire::byte(0x0F, 0)])])
.with_settings(Settings::new().with_tm1628(glasswork::tm1628::Spec::TM1638));

/// PDC-6X1: six-digit LCD with a battery gauge
#[rustfmt::skip]
pub const PDC_6X1: Panel = Panel::new(&[
    Wire::DIGIT_7, Wire::nibble(0x0A, 3), Wire::nibble(0x0A, 2), Wire::nibble(0x0A, 1), Wire::nibble(0x0B, 0), Wire::nibble(0x0B, 1), Wire::nibble(0x0B, 3), Wire::nibble(0x0B, 2),
    Wire::DIGIT_7, Wire::nibble(0x08, 3), Wire::nibble(0x08, 2), Wire::nibble(0x08, 1), Wire::nibble(0x09, 0), Wire::nibble(0x09, 1), Wire::nibble(0x09, 3), Wire::nibble(0x09, 2),
    Wire::DIGIT_7, Wire::nibble(0x06, 3), Wire::nibble(0x06, 2), Wire::nibble(0x06, 1), Wire::nibble(0x07, 0), Wire::nibble(0x07, 1), Wire::nibble(0x07, 3), Wire::nibble(0x07, 2), Wire::nibble(0x04, 0),
    Wire::DIGIT_7, Wire::nibble(0x04, 3), Wire::nibble(0x04, 2), Wire::nibble(0x04, 1), Wire::nibble(0x05, 0), Wire::nibble(0x05, 1), Wire::nibble(0x05, 3), Wire::nibble(0x05, 2), Wire::nibble(0x02, 0),
    Wire::DIGIT_7, Wire::nibble(0x02, 3), Wire::nibble(0x02, 2), Wire::nibble(0x02, 1), Wire::nibble(0x03, 0), Wire::nibble(0x03, 1), Wire::nibble(0x03, 3), Wire::nibble(0x03, 2), Wire::nibble(0x00, 0),
    Wire::DIGIT_7, Wire::nibble(0x00, 3), Wire::nibble(0x00, 2), Wire::nibble(0x00, 1), Wire::nibble(0x01, 0), Wire::nibble(0x01, 1), Wire::nibble(0x01, 3), Wire::nibble(0x01, 2),
])
.with_icons(&[
    Icon::new("battery1", &[Wire::nibble(0x06, 0)]),
    Icon::new("battery2", &[Wire::nibble(0x08, 0)]),
    Icon::new("battery3", &[Wire::nibble(0x0A, 0)]),
])
.with_bars(&[Bar::new("battery", &[Wire::nibble(0x06, 0), Wire::nibble(0x08, 0), Wire::nibble(0x0A, 0)])])
.with_settings(Settings::new().with_ht1621(glasswork::ht1621::Spec::HT1621));

/// Sixteen digits, one to each pair of addresses
#[rustfmt::skip]
pub const PLAIN_HT1621: Panel = Panel::new(&[
    Wire::DIGIT_7, Wire::nibble(0x00, 0), Wire::nibble(0x00, 1), Wire::nibble(0x00, 2), Wire::nibble(0x00, 3), Wire::nibble(0x01, 0), Wire::nibble(0x01, 1), Wire::nibble(0x01, 2), Wire::nibble(0x01, 3),
    Wire::DIGIT_7, Wire::nibble(0x02, 0), Wire::nibble(0x02, 1), Wire::nibble(0x02, 2), Wire::nibble(0x02, 3), Wire::nibble(0x03, 0), Wire::nibble(0x03, 1), Wire::nibble(0x03, 2), Wire::nibble(0x03, 3),
    Wire::DIGIT_7, Wire::nibble(0x04, 0), Wire::nibble(0x04, 1), Wire::nibble(0x04, 2), Wire::nibble(0x04, 3), Wire::nibble(0x05, 0), Wire::nibble(0x05, 1), Wire::nibble(0x05, 2), Wire::nibble(0x05, 3),
    Wire::DIGIT_7, Wire::nibble(0x06, 0), Wire::nibble(0x06, 1), Wire::nibble(0x06, 2), Wire::nibble(0x06, 3), Wire::nibble(0x07, 0), Wire::nibble(0x07, 1), Wire::nibble(0x07, 2), Wire::nibble(0x07, 3),
    Wire::DIGIT_7, Wire::nibble(0x08, 0), Wire::nibble(0x08, 1), Wire::nibble(0x08, 2), Wire::nibble(0x08, 3), Wire::nibble(0x09, 0), Wire::nibble(0x09, 1), Wire::nibble(0x09, 2), Wire::nibble(0x09, 3),
    Wire::DIGIT_7, Wire::nibble(0x0A, 0), Wire::nibble(0x0A, 1), Wire::nibble(0x0A, 2), Wire::nibble(0x0A, 3), Wire::nibble(0x0B, 0), Wire::nibble(0x0B, 1), Wire::nibble(0x0B, 2), Wire::nibble(0x0B, 3),
    Wire::DIGIT_7, Wire::nibble(0x0C, 0), Wire::nibble(0x0C, 1), Wire::nibble(0x0C, 2), Wire::nibble(0x0C, 3), Wire::nibble(0x0D, 0), Wire::nibble(0x0D, 1), Wire::nibble(0x0D, 2), Wire::nibble(0x0D, 3),
    Wire::DIGIT_7, Wire::nibble(0x0E, 0), Wire::nibble(0x0E, 1), Wire::nibble(0x0E, 2), Wire::nibble(0x0E, 3), Wire::nibble(0x0F, 0), Wire::nibble(0x0F, 1), Wire::nibble(0x0F, 2), Wire::nibble(0x0F, 3),
    Wire::DIGIT_7, Wire::nibble(0x10, 0), Wire::nibble(0x10, 1), Wire::nibble(0x10, 2), Wire::nibble(0x10, 3), Wire::nibble(0x11, 0), Wire::nibble(0x11, 1), Wire::nibble(0x11, 2), Wire::nibble(0x11, 3),
    Wire::DIGIT_7, Wire::nibble(0x12, 0), Wire::nibble(0x12, 1), Wire::nibble(0x12, 2), Wire::nibble(0x12, 3), Wire::nibble(0x13, 0), Wire::nibble(0x13, 1), Wire::nibble(0x13, 2), Wire::nibble(0x13, 3),
    Wire::DIGIT_7, Wire::nibble(0x14, 0), Wire::nibble(0x14, 1), Wire::nibble(0x14, 2), Wire::nibble(0x14, 3), Wire::nibble(0x15, 0), Wire::nibble(0x15, 1), Wire::nibble(0x15, 2), Wire::nibble(0x15, 3),
    Wire::DIGIT_7, Wire::nibble(0x16, 0), Wire::nibble(0x16, 1), Wire::nibble(0x16, 2), Wire::nibble(0x16, 3), Wire::nibble(0x17, 0), Wire::nibble(0x17, 1), Wire::nibble(0x17, 2), Wire::nibble(0x17, 3),
    Wire::DIGIT_7, Wire::nibble(0x18, 0), Wire::nibble(0x18, 1), Wire::nibble(0x18, 2), Wire::nibble(0x18, 3), Wire::nibble(0x19, 0), Wire::nibble(0x19, 1), Wire::nibble(0x19, 2), Wire::nibble(0x19, 3),
    Wire::DIGIT_7, Wire::nibble(0x1A, 0), Wire::nibble(0x1A, 1), Wire::nibble(0x1A, 2), Wire::nibble(0x1A, 3), Wire::nibble(0x1B, 0), Wire::nibble(0x1B, 1), Wire::nibble(0x1B, 2), Wire::nibble(0x1B, 3),
    Wire::DIGIT_7, Wire::nibble(0x1C, 0), Wire::nibble(0x1C, 1), Wire::nibble(0x1C, 2), Wire::nibble(0x1C, 3), Wire::nibble(0x1D, 0), Wire::nibble(0x1D, 1), Wire::nibble(0x1D, 2), Wire::nibble(0x1D, 3),
    Wire::DIGIT_7, Wire::nibble(0x1E, 0), Wire::nibble(0x1E, 1), Wire::nibble(0x1E, 2), Wire::nibble(0x1E, 3), Wire::nibble(0x1F, 0), Wire::nibble(0x1F, 1), Wire::nibble(0x1F, 2), Wire::nibble(0x1F, 3),
])
.with_icons(&[
])
.with_bars(&[])
.with_settings(Settings::new().with_ht1621(glasswork::ht1621::Spec::HT1621));

/// Seven digits, one to a grid, with a to g and the point on SEG1 to SEG8
#[rustfmt::skip]
pub const PLAIN_TM1628: Panel = Panel::new(&[
    Wire::DIGIT_7, Wire::byte(0x00, 0), Wire::byte(0x00, 1), Wire::byte(0x00, 2), Wire::byte(0x00, 3), Wire::byte(0x00, 4), Wire::byte(0x00, 5), Wire::byte(0x00, 6), Wire::byte(0x00, 7),
    Wire::DIGIT_7, Wire::byte(0x02, 0), Wire::byte(0x02, 1), Wire::byte(0x02, 2), Wire::byte(0x02, 3), Wire::byte(0x02, 4), Wire::byte(0x02, 5), Wire::byte(0x02, 6), Wire::byte(0x02, 7),
    Wire::DIGIT_7, Wire::byte(0x04, 0), Wire::byte(0x04, 1), Wire::byte(0x04, 2), Wire::byte(0x04, 3), Wire::byte(0x04, 4), Wire::byte(0x04, 5), Wire::byte(0x04, 6), Wire::byte(0x04, 7),
    Wire::DIGIT_7, Wire::byte(0x06, 0), Wire::byte(0x06, 1), Wire::byte(0x06, 2), Wire::byte(0x06, 3), Wire::byte(0x06, 4), Wire::byte(0x06, 5), Wire::byte(0x06, 6), Wire::byte(0x06, 7),
    Wire::DIGIT_7, Wire::byte(0x08, 0), Wire::byte(0x08, 1), Wire::byte(0x08, 2), Wire::byte(0x08, 3), Wire::byte(0x08, 4), Wire::byte(0x08, 5), Wire::byte(0x08, 6), Wire::byte(0x08, 7),
    Wire::DIGIT_7, Wire::byte(0x0A, 0), Wire::byte(0x0A, 1), Wire::byte(0x0A, 2), Wire::byte(0x0A, 3), Wire::byte(0x0A, 4), Wire::byte(0x0A, 5), Wire::byte(0x0A, 6), Wire::byte(0x0A, 7),
    Wire::DIGIT_7, Wire::byte(0x0C, 0), Wire::byte(0x0C, 1), Wire::byte(0x0C, 2), Wire::byte(0x0C, 3), Wire::byte(0x0C, 4), Wire::byte(0x0C, 5), Wire::byte(0x0C, 6), Wire::byte(0x0C, 7),
])
.with_icons(&[
])
.with_bars(&[])
.with_settings(Settings::new().with_tm1628(glasswork::tm1628::Spec::TM1628));

/// Seven digits, one to each address that has eight pins
#[rustfmt::skip]
pub const PLAIN_TM1722: Panel = Panel::new(&[
    Wire::DIGIT_7, Wire::byte(0x02, 0), Wire::byte(0x02, 1), Wire::byte(0x02, 2), Wire::byte(0x02, 3), Wire::byte(0x02, 4), Wire::byte(0x02, 5), Wire::byte(0x02, 6), Wire::byte(0x02, 7),
    Wire::DIGIT_7, Wire::byte(0x03, 0), Wire::byte(0x03, 1), Wire::byte(0x03, 2), Wire::byte(0x03, 3), Wire::byte(0x03, 4), Wire::byte(0x03, 5), Wire::byte(0x03, 6), Wire::byte(0x03, 7),
    Wire::DIGIT_7, Wire::byte(0x06, 0), Wire::byte(0x06, 1), Wire::byte(0x06, 2), Wire::byte(0x06, 3), Wire::byte(0x06, 4), Wire::byte(0x06, 5), Wire::byte(0x06, 6), Wire::byte(0x06, 7),
    Wire::DIGIT_7, Wire::byte(0x07, 0), Wire::byte(0x07, 1), Wire::byte(0x07, 2), Wire::byte(0x07, 3), Wire::byte(0x07, 4), Wire::byte(0x07, 5), Wire::byte(0x07, 6), Wire::byte(0x07, 7),
    Wire::DIGIT_7, Wire::byte(0x0B, 0), Wire::byte(0x0B, 1), Wire::byte(0x0B, 2), Wire::byte(0x0B, 3), Wire::byte(0x0B, 4), Wire::byte(0x0B, 5), Wire::byte(0x0B, 6), Wire::byte(0x0B, 7),
    Wire::DIGIT_7, Wire::byte(0x0E, 0), Wire::byte(0x0E, 1), Wire::byte(0x0E, 2), Wire::byte(0x0E, 3), Wire::byte(0x0E, 4), Wire::byte(0x0E, 5), Wire::byte(0x0E, 6), Wire::byte(0x0E, 7),
    Wire::DIGIT_7, Wire::byte(0x0F, 0), Wire::byte(0x0F, 1), Wire::byte(0x0F, 2), Wire::byte(0x0F, 3), Wire::byte(0x0F, 4), Wire::byte(0x0F, 5), Wire::byte(0x0F, 6), Wire::byte(0x0F, 7),
])
.with_icons(&[
])
.with_bars(&[])
.with_settings(Settings::new().with_tm1722(glasswork::tm1722::Spec::TM1722));

/// QYF-TM1638 marked Ver 1.0, whose two blocks of digits are swapped
#[rustfmt::skip]
pub const QYF_TM1638_V1: Panel = Panel::new(&[
    Wire::DIGIT_7, Wire::byte(0x00, 3), Wire::byte(0x02, 3), Wire::byte(0x04, 3), Wire::byte(0x06, 3), Wire::byte(0x08, 3), Wire::byte(0x0A, 3), Wire::byte(0x0C, 3), Wire::byte(0x0E, 3),
    Wire::DIGIT_7, Wire::byte(0x00, 2), Wire::byte(0x02, 2), Wire::byte(0x04, 2), Wire::byte(0x06, 2), Wire::byte(0x08, 2), Wire::byte(0x0A, 2), Wire::byte(0x0C, 2), Wire::byte(0x0E, 2),
    Wire::DIGIT_7, Wire::byte(0x00, 1), Wire::byte(0x02, 1), Wire::byte(0x04, 1), Wire::byte(0x06, 1), Wire::byte(0x08, 1), Wire::byte(0x0A, 1), Wire::byte(0x0C, 1), Wire::byte(0x0E, 1),
    Wire::DIGIT_7, Wire::byte(0x00, 0), Wire::byte(0x02, 0), Wire::byte(0x04, 0), Wire::byte(0x06, 0), Wire::byte(0x08, 0), Wire::byte(0x0A, 0), Wire::byte(0x0C, 0), Wire::byte(0x0E, 0),
    Wire::DIGIT_7, Wire::byte(0x00, 7), Wire::byte(0x02, 7), Wire::byte(0x04, 7), Wire::byte(0x06, 7), Wire::byte(0x08, 7), Wire::byte(0x0A, 7), Wire::byte(0x0C, 7), Wire::byte(0x0E, 7),
    Wire::DIGIT_7, Wire::byte(0x00, 6), Wire::byte(0x02, 6), Wire::byte(0x04, 6), Wire::byte(0x06, 6), Wire::byte(0x08, 6), Wire::byte(0x0A, 6), Wire::byte(0x0C, 6), Wire::byte(0x0E, 6),
    Wire::DIGIT_7, Wire::byte(0x00, 5), Wire::byte(0x02, 5), Wire::byte(0x04, 5), Wire::byte(0x06, 5), Wire::byte(0x08, 5), Wire::byte(0x0A, 5), Wire::byte(0x0C, 5), Wire::byte(0x0E, 5),
    Wire::DIGIT_7, Wire::byte(0x00, 4), Wire::byte(0x02, 4), Wire::byte(0x04, 4), Wire::byte(0x06, 4), Wire::byte(0x08, 4), Wire::byte(0x0A, 4), Wire::byte(0x0C, 4), Wire::byte(0x0E, 4),
])
.with_icons(&[
])
.with_bars(&[])
.with_settings(Settings::new().with_tm1628(glasswork::tm1628::Spec::TM1638));

/// QYF-TM1638: eight common-anode digits and sixteen keys
#[rustfmt::skip]
pub const QYF_TM1638: Panel = Panel::new(&[
    Wire::DIGIT_7, Wire::byte(0x00, 7), Wire::byte(0x02, 7), Wire::byte(0x04, 7), Wire::byte(0x06, 7), Wire::byte(0x08, 7), Wire::byte(0x0A, 7), Wire::byte(0x0C, 7), Wire::byte(0x0E, 7),
    Wire::DIGIT_7, Wire::byte(0x00, 6), Wire::byte(0x02, 6), Wire::byte(0x04, 6), Wire::byte(0x06, 6), Wire::byte(0x08, 6), Wire::byte(0x0A, 6), Wire::byte(0x0C, 6), Wire::byte(0x0E, 6),
    Wire::DIGIT_7, Wire::byte(0x00, 5), Wire::byte(0x02, 5), Wire::byte(0x04, 5), Wire::byte(0x06, 5), Wire::byte(0x08, 5), Wire::byte(0x0A, 5), Wire::byte(0x0C, 5), Wire::byte(0x0E, 5),
    Wire::DIGIT_7, Wire::byte(0x00, 4), Wire::byte(0x02, 4), Wire::byte(0x04, 4), Wire::byte(0x06, 4), Wire::byte(0x08, 4), Wire::byte(0x0A, 4), Wire::byte(0x0C, 4), Wire::byte(0x0E, 4),
    Wire::DIGIT_7, Wire::byte(0x00, 3), Wire::byte(0x02, 3), Wire::byte(0x04, 3), Wire::byte(0x06, 3), Wire::byte(0x08, 3), Wire::byte(0x0A, 3), Wire::byte(0x0C, 3), Wire::byte(0x0E, 3),
    Wire::DIGIT_7, Wire::byte(0x00, 2), Wire::byte(0x02, 2), Wire::byte(0x04, 2), Wire::byte(0x06, 2), Wire::byte(0x08, 2), Wire::byte(0x0A, 2), Wire::byte(0x0C, 2), Wire::byte(0x0E, 2),
    Wire::DIGIT_7, Wire::byte(0x00, 1), Wire::byte(0x02, 1), Wire::byte(0x04, 1), Wire::byte(0x06, 1), Wire::byte(0x08, 1), Wire::byte(0x0A, 1), Wire::byte(0x0C, 1), Wire::byte(0x0E, 1),
    Wire::DIGIT_7, Wire::byte(0x00, 0), Wire::byte(0x02, 0), Wire::byte(0x04, 0), Wire::byte(0x06, 0), Wire::byte(0x08, 0), Wire::byte(0x0A, 0), Wire::byte(0x0C, 0), Wire::byte(0x0E, 0),
])
.with_icons(&[
])
.with_bars(&[])
.with_settings(Settings::new().with_tm1628(glasswork::tm1628::Spec::TM1638));

/// Sonoff THR316D/320D and POWR316D/320D: LCD with two rows of four digits
#[rustfmt::skip]
pub const SONOFF_ELITE: Panel = Panel::new(&[
    Wire::DIGIT_7, Wire::nibble(0x10, 0), Wire::nibble(0x11, 0), Wire::nibble(0x11, 2), Wire::nibble(0x10, 3), Wire::nibble(0x10, 2), Wire::nibble(0x10, 1), Wire::nibble(0x11, 1),
    Wire::DIGIT_7, Wire::nibble(0x12, 0), Wire::nibble(0x13, 0), Wire::nibble(0x13, 2), Wire::nibble(0x12, 3), Wire::nibble(0x12, 2), Wire::nibble(0x12, 1), Wire::nibble(0x13, 1),
    Wire::DIGIT_7, Wire::nibble(0x14, 0), Wire::nibble(0x15, 0), Wire::nibble(0x15, 2), Wire::nibble(0x14, 3), Wire::nibble(0x14, 2), Wire::nibble(0x14, 1), Wire::nibble(0x15, 1), Wire::nibble(0x15, 3),
    Wire::DIGIT_7, Wire::nibble(0x16, 0), Wire::nibble(0x17, 0), Wire::nibble(0x17, 2), Wire::nibble(0x16, 3), Wire::nibble(0x16, 2), Wire::nibble(0x16, 1), Wire::nibble(0x17, 1),
    Wire::NEXT_ROW,
    Wire::DIGIT_7, Wire::nibble(0x1F, 3), Wire::nibble(0x1E, 2), Wire::nibble(0x1E, 0), Wire::nibble(0x1F, 0), Wire::nibble(0x1F, 1), Wire::nibble(0x1F, 2), Wire::nibble(0x1E, 1),
    Wire::DIGIT_7, Wire::nibble(0x1D, 3), Wire::nibble(0x1C, 2), Wire::nibble(0x1C, 0), Wire::nibble(0x1D, 0), Wire::nibble(0x1D, 1), Wire::nibble(0x1D, 2), Wire::nibble(0x1C, 1),
    Wire::DIGIT_7, Wire::nibble(0x1B, 3), Wire::nibble(0x1A, 2), Wire::nibble(0x1A, 0), Wire::nibble(0x1B, 0), Wire::nibble(0x1B, 1), Wire::nibble(0x1B, 2), Wire::nibble(0x1A, 1), Wire::nibble(0x1A, 3),
    Wire::DIGIT_7, Wire::nibble(0x19, 3), Wire::nibble(0x18, 2), Wire::nibble(0x18, 0), Wire::nibble(0x19, 0), Wire::nibble(0x19, 1), Wire::nibble(0x19, 2), Wire::nibble(0x18, 1),
])
.with_icons(&[
    Icon::new("celsius", &[Wire::nibble(0x17, 3)]),
    Icon::new("fahrenheit", &[Wire::nibble(0x13, 3)]),
    Icon::new("humidity", &[Wire::nibble(0x1C, 3)]),
    Icon::new("volts_amps", &[Wire::nibble(0x1E, 3)]),
    Icon::new("kwh_watts", &[Wire::nibble(0x18, 3)]),
])
.with_bars(&[])
.with_settings(Settings::new().with_ht1621(glasswork::ht1621::Spec::TM1621));

/// Tanix TX3 Mini TV box: clock and six icons
#[rustfmt::skip]
pub const TANIX_TX3_MINI: Panel = Panel::new(&[
    Wire::DIGIT_7, Wire::byte(0x06, 3), Wire::byte(0x06, 4), Wire::byte(0x06, 5), Wire::byte(0x06, 0), Wire::byte(0x06, 1), Wire::byte(0x06, 2), Wire::byte(0x06, 6),
    Wire::DIGIT_7, Wire::byte(0x04, 3), Wire::byte(0x04, 4), Wire::byte(0x04, 5), Wire::byte(0x04, 0), Wire::byte(0x04, 1), Wire::byte(0x04, 2), Wire::byte(0x04, 6), Wire::NONE, Wire::byte(0x08, 4),
    Wire::DIGIT_7, Wire::byte(0x02, 3), Wire::byte(0x02, 4), Wire::byte(0x02, 5), Wire::byte(0x02, 0), Wire::byte(0x02, 1), Wire::byte(0x02, 2), Wire::byte(0x02, 6),
    Wire::DIGIT_7, Wire::byte(0x00, 3), Wire::byte(0x00, 4), Wire::byte(0x00, 5), Wire::byte(0x00, 0), Wire::byte(0x00, 1), Wire::byte(0x00, 2), Wire::byte(0x00, 6),
])
.with_icons(&[
    Icon::new("alarm", &[Wire::byte(0x08, 0)]),
    Icon::new("usb", &[Wire::byte(0x08, 1)]),
    Icon::new("play", &[Wire::byte(0x08, 2)]),
    Icon::new("pause", &[Wire::byte(0x08, 3)]),
    Icon::new("lan", &[Wire::byte(0x08, 5)]),
    Icon::new("wifi", &[Wire::byte(0x08, 6)]),
])
.with_bars(&[])
.with_settings(Settings::new().with_tm1628(glasswork::tm1628::Spec::FD628).with_grids(5));

/// X96 Max and X92 TV boxes: clock and six icons
#[rustfmt::skip]
pub const X96_MAX: Panel = Panel::new(&[
    Wire::DIGIT_7, Wire::byte(0x00, 7), Wire::byte(0x02, 7), Wire::byte(0x04, 7), Wire::byte(0x06, 7), Wire::byte(0x08, 7), Wire::byte(0x0A, 7), Wire::byte(0x0C, 7),
    Wire::DIGIT_7, Wire::byte(0x00, 6), Wire::byte(0x02, 6), Wire::byte(0x04, 6), Wire::byte(0x06, 6), Wire::byte(0x08, 6), Wire::byte(0x0A, 6), Wire::byte(0x0C, 6), Wire::NONE, Wire::byte(0x08, 3),
    Wire::DIGIT_7, Wire::byte(0x00, 5), Wire::byte(0x02, 5), Wire::byte(0x04, 5), Wire::byte(0x06, 5), Wire::byte(0x08, 5), Wire::byte(0x0A, 5), Wire::byte(0x0C, 5),
    Wire::DIGIT_7, Wire::byte(0x00, 4), Wire::byte(0x02, 4), Wire::byte(0x04, 4), Wire::byte(0x06, 4), Wire::byte(0x08, 4), Wire::byte(0x0A, 4), Wire::byte(0x0C, 4),
])
.with_icons(&[
    Icon::new("apps", &[Wire::byte(0x00, 3)]),
    Icon::new("setup", &[Wire::byte(0x02, 3)]),
    Icon::new("usb", &[Wire::byte(0x04, 3)]),
    Icon::new("card", &[Wire::byte(0x06, 3)]),
    Icon::new("hdmi", &[Wire::byte(0x0A, 3)]),
    Icon::new("cvbs", &[Wire::byte(0x0C, 3)]),
])
.with_bars(&[])
.with_settings(Settings::new().with_tm1628(glasswork::tm1628::Spec::FD628).with_grids(7));

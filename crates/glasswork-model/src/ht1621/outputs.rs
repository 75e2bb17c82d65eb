//! The LCD drive and the buzzer.

use glasswork::ht1621::{Bias, ClockSource, Commons, Spec, Tone};

use super::Settings;
use crate::model::sealed::Sealed;
use crate::outputs::{Multiplex, next_at};
use crate::{Bits, Output, OutputLevel, Waveforms};

const HALF_SECOND: i64 = 500_000_000;

/// COM, SEG, BZ and /BZ. For /IRQ see [`PinModel::drive`](crate::PinModel::drive).
///
/// The LCD waveform is the standard one, at the datasheet's rate. If unknown, the display is taken to
/// be on with 1/3 bias and four commons, the buzzer to be off, and its pitch to be 2 kHz.
#[derive(Clone, Debug)]
pub struct Outputs {
    lcd: Multiplex,
    tone: Option<Tone>,
    assumes: bool,
}

impl Outputs {
    /// The outputs of a chip with these settings and this RAM.
    pub fn new(spec: &'static Spec, settings: Settings, ram: &[Option<u8>]) -> Self {
        let bits = Bits::of_nibbles(ram);
        let lcd = Multiplex {
            lit: bits.lit,
            on: settings.display_on() != Some(false),
            bias: settings.bias.unwrap_or(Bias::Third),
            commons: settings.commons.map_or(4, Commons::get),
            half_slot: match settings.clock {
                Some(ClockSource::Xtal32k) => HALF_SECOND * 128 / 32_768,
                _ => HALF_SECOND * i64::from(spec.lcd_divider) / 256_000,
            },
            voltage: 1.0,
        };
        let sounding = settings.tone_on == Some(true) && settings.system_enabled != Some(false);
        let lcd_known =
            settings.display_on().and(settings.bias).is_some() && bits.knows(&settings.visible());
        Self {
            lcd,
            tone: sounding.then(|| settings.tone.unwrap_or_default()),
            assumes: lcd.on && !lcd_known || sounding && settings.tone.is_none(),
        }
    }

    /// The pitch of the buzzer, while it sounds.
    pub fn tone(&self) -> Option<Tone> {
        self.tone
    }

    fn half_wave(&self) -> Option<i64> {
        self.tone.map(|tone| HALF_SECOND / i64::from(tone.hz()))
    }
}

impl Sealed for Outputs {}

impl Waveforms for Outputs {
    fn has(&self, pin: Output) -> bool {
        matches!(pin, Output::Com(..4) | Output::Seg(..32) | Output::Bz | Output::NotBz)
    }

    fn level(&self, pin: Output, time: i64) -> OutputLevel {
        // A silent buzzer has both pins low.
        let high_in = |half| self.half_wave().is_some_and(|ns| time.div_euclid(ns) & 1 == half);
        match pin {
            Output::Com(com @ ..4) => self.lcd.com(com, time),
            Output::Seg(seg @ ..32) => self.lcd.seg(seg, time),
            Output::Bz => OutputLevel::logic(high_in(0)),
            Output::NotBz => OutputLevel::logic(high_in(1)),
            _ => OutputLevel::Open,
        }
    }

    fn next_change(&self, time: i64) -> Option<i64> {
        let buzzer = self.half_wave().and_then(|ns| next_at(time, ns, 0));
        buzzer.into_iter().chain(self.lcd.next_change(time)).min()
    }

    fn period(&self) -> i64 {
        self.lcd.period()
    }

    fn assumes(&self) -> bool {
        self.assumes
    }
}

//! The LCD drive and the PWM pulses.

use glasswork::tm1722::{Bias, Contrast, PwmChannel, PwmLevel, Spec, WorkMode};

use super::Settings;
use crate::model::sealed::Sealed;
use crate::outputs::{Multiplex, next_at};
use crate::{Bits, Output, OutputLevel, Waveforms};

/// 64 counts of the 128 kHz oscillator.
const PWM_PERIOD: i64 = 500_000;
/// No datasheet gives the frame rate. This makes it 62.5 Hz, which is usual for such glass.
const HALF_SLOT: i64 = 2_000_000;

/// COM, SEG and PWM.
///
/// The LCD waveform is the standard one, its frame rate is assumed, and its voltage lies on a straight
/// line between the datasheet's two ends. A PWM pin is shown high while active; its real polarity is
/// unconfirmed. If unknown, the display is taken to be on and the rest as at power-on.
#[derive(Clone, Debug)]
pub struct Outputs {
    spec: &'static Spec,
    settings: Settings,
    lcd: Multiplex,
    assumes: bool,
}

impl Outputs {
    /// The outputs of a chip with these settings and this RAM.
    pub fn new(spec: &'static Spec, settings: Settings, ram: &[Option<u8>]) -> Self {
        let (bits, bias) = (Bits::of_bytes(ram), settings.bias.unwrap_or(Bias::Third));
        let lowest = if bias == Bias::Half { 0.448 } else { 0.576 };
        let below_top = f32::from(7 - settings.contrast.unwrap_or(Contrast::MAX).get()) / 7.0;
        let lcd = Multiplex {
            lit: bits.lit,
            on: settings.display_on != Some(false),
            bias,
            commons: 4,
            half_slot: HALF_SLOT,
            voltage: 1.0 - (1.0 - lowest) * below_top,
        };
        let lcd_known = settings.display_on.is_some() && bits.knows(&settings.visible(spec));
        let pwm_known = settings.work_mode.is_some_and(|mode| {
            PwmChannel::ALL.iter().all(|&pwm| !mode.has(pwm) || settings.pwm(pwm).is_some())
        });
        Self { spec, settings, lcd, assumes: lcd.on && !lcd_known || !pwm_known }
    }

    /// How long PWM`number` is active in each period, if it has a pin. That it runs with the display
    /// off is unconfirmed.
    fn pulse(&self, number: u8) -> Option<i64> {
        let mode = self.settings.work_mode.unwrap_or_default();
        let channel = super::channel_at(number).filter(|&channel| mode.has(channel))?;
        Some(match self.settings.pwm(channel).unwrap_or_default() {
            PwmLevel::MAX => PWM_PERIOD,
            level => i64::from(level.get()) * PWM_PERIOD / 64,
        })
    }
}

impl Sealed for Outputs {}

impl Waveforms for Outputs {
    fn has(&self, pin: Output) -> bool {
        match pin {
            Output::Com(com) => com < 4,
            Output::Seg(seg) => self.spec.wired(WorkMode::Segments).nibble(seg) != 0,
            Output::Pwm(number) => super::channel_at(number).is_some(),
            _ => false,
        }
    }

    fn level(&self, pin: Output, time: i64) -> OutputLevel {
        match pin {
            Output::Com(com @ ..4) => self.lcd.com(com, time),
            Output::Seg(seg) if self.settings.visible(self.spec).nibble(seg) != 0 => {
                self.lcd.seg(seg, time)
            }
            Output::Pwm(number) => self.pulse(number).map_or(OutputLevel::Open, |pulse| {
                OutputLevel::logic(time.rem_euclid(PWM_PERIOD) < pulse)
            }),
            _ => OutputLevel::Open,
        }
    }

    fn next_change(&self, time: i64) -> Option<i64> {
        let pulses = (0..4).filter_map(|number| self.pulse(number));
        let edges = pulses.filter(|pulse| pulse % PWM_PERIOD != 0).flat_map(|pulse| [0, pulse]);
        let edges = edges.filter_map(|phase| next_at(time, PWM_PERIOD, phase));
        edges.chain(self.lcd.next_change(time)).min()
    }

    fn period(&self) -> i64 {
        self.lcd.period()
    }

    fn assumes(&self) -> bool {
        self.assumes
    }
}

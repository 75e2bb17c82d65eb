//! The driver.

use super::plan::State;
use super::{Bias, Chip, Contrast, PwmChannel, PwmLevel, Spec, WorkMode};
use crate::Unsupported;
use crate::panel::Panel;
use crate::trust::Trust;

/// A driver for one AIP1722 or TM1722.
///
/// Drawing and the `set_` methods change only the driver; [`flush`](Self::flush) sends the
/// difference. Addresses without pins are never written.
///
/// ```
/// use glasswork::tm1722::{Aip1722, Driver, PwmChannel, PwmLevel, WorkMode};
///
/// # fn run<B: glasswork::bus::SerialBus>(bus: B) -> Result<(), glasswork::Error<B::Error>> {
/// let mut display = Driver::new(bus, Aip1722).with_work_mode(WorkMode::Pwm3);
/// display.set_pwm(PwmChannel::Pwm3, PwmLevel::saturating(32))?;
/// display.ram_mut().bytes_mut()[2] = 0x50;
/// display.init()?;
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct Driver<B, C> {
    bus: B,
    state: State<C>,
    trust: Trust,
}

impl<B, C: Chip> Driver<B, C> {
    /// A blank picture at 1/3 bias and full contrast, with no PWM output. Nothing is sent yet.
    pub const fn new(bus: B, chip: C) -> Self {
        Self { bus, state: State::new(chip), trust: Trust::Unstarted }
    }

    /// Says which shared pins the board uses for PWM. The chip must not change mode in use, so the
    /// next flush starts it afresh.
    #[must_use]
    pub const fn with_work_mode(mut self, mode: WorkMode) -> Self {
        self.state.mode = mode;
        self.trust = Trust::Unstarted;
        self
    }

    /// Sends 63 minus each PWM level. The outputs' polarity is unconfirmed: use this if level 0 is
    /// the brightest.
    #[must_use]
    pub const fn with_pwm_inverted(mut self, inverted: bool) -> Self {
        self.state.pwm_inverted = inverted;
        self
    }

    /// Takes the work mode, the bias and the contrast that `panel` states, from the next flush. With a
    /// new work mode, that flush starts the chip afresh.
    #[inline(always)]
    pub fn configure(&mut self, panel: &Panel<'_>) -> Result<(), Unsupported> {
        let settings = panel.settings();
        settings.check_family(settings.tm1722().is_some())?;
        if let Some(mode) = settings.work_mode().filter(|&mode| mode != self.state.mode) {
            (self.state.mode, self.trust) = (mode, Trust::Unstarted);
        }
        self.set_bias(settings.bias().unwrap_or(self.state.bias));
        self.set_contrast(settings.contrast().unwrap_or(self.state.contrast));
        Ok(())
    }

    /// Sets the bias from the next flush.
    pub const fn set_bias(&mut self, bias: Bias) {
        self.state.bias = bias;
    }

    /// The contrast, which sleep and drawing leave alone.
    pub const fn contrast(&self) -> Contrast {
        self.state.contrast
    }

    /// Sets the contrast from the next flush.
    pub const fn set_contrast(&mut self, contrast: Contrast) {
        self.state.contrast = contrast;
    }

    /// A PWM output's level. It starts at 0, and sleep leaves it alone.
    pub const fn pwm(&self, channel: PwmChannel) -> PwmLevel {
        self.state.pwm[channel as usize]
    }

    /// Sets a PWM output's level from the next flush, if the work mode gives it a pin.
    pub const fn set_pwm(
        &mut self,
        channel: PwmChannel,
        level: PwmLevel,
    ) -> Result<(), Unsupported> {
        if !self.state.mode.has(channel) {
            return Err(Unsupported::PwmChannel);
        }
        self.state.pwm[channel as usize] = level;
        Ok(())
    }
}

crate::segment::common_methods!(SerialBus, AsyncSerialBus);

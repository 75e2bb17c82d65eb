//! The chip's settings on the command line.

use std::time::Duration;

use anyhow::{Result, anyhow};
use clap::{Args, ValueEnum, value_parser};
use glasswork::ht1621::Tone;
use glasswork::tm1628::Brightness;
use glasswork::tm1722::{Contrast, PwmChannel, PwmLevel, WorkMode};
use glasswork_lab::drive::{self, Display};
use glasswork_lab::panel::{Digit, Panel};

use crate::args;
use crate::output::say;

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Pitch {
    #[value(name = "2k")]
    Khz2,
    #[value(name = "4k")]
    Khz4,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Chip settings")]
pub(super) struct SettingsArgs {
    /// How many grids an LED driver scans. More grids leave fewer segments [default: the panel's]
    #[arg(long, value_name = "N")]
    grids: Option<u8>,
    /// An LED driver's brightness, 0 to 7
    #[arg(long, value_name = "STEP", value_parser = value_parser!(u8).range(0..=7))]
    brightness: Option<u8>,
    /// A TM1722's LCD voltage, 0 to 7
    #[arg(long, value_name = "CODE", value_parser = value_parser!(u8).range(0..=7))]
    contrast: Option<u8>,
    /// A TM1722's PWM output 0, 2 or 3, at a level from 0 to 63
    #[arg(long, value_name = "OUTPUT=LEVEL", value_parser = pwm, value_delimiter = ',')]
    pwm: Vec<(PwmChannel, PwmLevel)>,
    /// Sound an HT1621's buzzer for this long with each screen
    #[arg(long, value_name = "TIME", value_parser = args::duration)]
    beep: Option<Duration>,
    /// The buzzer's pitch
    #[arg(long, default_value = "2k", requires = "beep", ignore_case = true)]
    tone: Pitch,
}

impl SettingsArgs {
    /// The panel in the mode asked for. A chip's `plain` panel stands for no glass in particular, so
    /// its digits follow the mode.
    pub(super) fn adapt(&self, panel: Panel, plain: bool) -> Result<Panel> {
        let regridded = match self.grids {
            None => Ok(panel),
            Some(grids) if plain => Panel::plain_with_grids(panel.chip(), grids),
            Some(grids) => panel.to_builder().grids(grids).build(),
        };
        self.with_pwm_pins(regridded.map_err(|error| anyhow!("--grids: {error}"))?, plain)
    }

    /// No mode lights every grid and every segment, so a lamp test says which one it chose.
    pub(super) fn tell_mode(&self, panel: &Panel) {
        let (chip, choices) = (panel.chip(), panel.chip().grid_choices());
        if let (None, Some(grids), [fewest, .., most]) = (self.grids, panel.grids(), &choices[..]) {
            say(
                "note",
                format!(
                    "the {chip} is scanning {grids} grids; if part of the glass stays dark, try --grids, from {fewest} to {most}"
                ),
            );
        }
    }

    /// The panel in a work mode that gives each PWM output asked for its pin.
    fn with_pwm_pins(&self, panel: Panel, plain: bool) -> Result<Panel> {
        let serves = |mode: &WorkMode| self.pwm.iter().all(|&(channel, _)| mode.has(channel));
        if panel.work_mode().as_ref().is_none_or(serves) {
            return Ok(panel);
        }
        let mode =
            [WorkMode::Pwm3, WorkMode::Pwm23].into_iter().find(serves).unwrap_or(WorkMode::Pwm023);
        let adapted = if plain {
            let bare = || Panel::builder(panel.chip()).name(panel.name()).work_mode(mode);
            let fits = |digit: &&Digit| bare().row([(*digit).clone()]).build().is_ok();
            bare().row(panel.rows().iter().flatten().filter(fits).cloned()).build()
        } else {
            panel.to_builder().work_mode(mode).build()
        };
        adapted.map_err(|error| {
            anyhow!("--pwm needs a pin that {} uses for segments: {error}", panel.name())
        })
    }

    pub(super) fn apply(&self, display: &mut Display) -> Result<(), drive::Error> {
        self.brightness
            .map_or(Ok(()), |step| display.set_brightness(Brightness::saturating(step)))?;
        self.contrast.map_or(Ok(()), |code| display.set_contrast(Contrast::saturating(code)))?;
        self.beep.map_or(Ok(()), |_| display.set_tone(None))?;
        self.pwm.iter().try_for_each(|&(channel, level)| display.set_pwm(channel, level))
    }

    pub(super) fn beep(&self) -> Option<(Tone, Duration)> {
        let tone = match self.tone {
            Pitch::Khz2 => Tone::Khz2,
            Pitch::Khz4 => Tone::Khz4,
        };
        self.beep.map(|length| (tone, length))
    }
}

fn pwm(text: &str) -> Result<(PwmChannel, PwmLevel), String> {
    let (name, level) = args::assignment(text)?;
    let number = name.to_lowercase().trim_start_matches("pwm").parse().ok();
    let channel = PwmChannel::ALL.iter().find(|channel| Some(channel.address().get()) == number);
    Ok((
        *channel.ok_or("the outputs are 0, 2 and 3")?,
        PwmLevel::new(level).ok_or("the levels run from 0 to 63")?,
    ))
}

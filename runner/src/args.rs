//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;
use glasswork_lab::{Chip, Span};

/// Run AVR firmware against a simulated display
///
/// The glass is drawn live, and the keyboard presses its keys, unless --script or --for is given.
/// Exit status: 0 passed; 1 a wrong text, a broken rule or a crash; 2 bad input.
#[derive(Parser)]
#[command(
    version,
    after_help = r##"A script has a step a line:
  wait TIME
  press KEY, release KEY, tap KEY
  expect TEXT                     Each `expect` may end in `within TIME`
  expect icons NAME...
  expect field NAME TEXT
  expect pixels X Y "#." ".#"
  expect serial TEXT
  send "TEXT\n"
  power off, power on, scramble SEED
  poke ADDRESS BYTE...

Examples:
  glasswork-avr keys.ino.hex --mcu uno --panel led-and-key --pins stb=8,clk=9,dio=10
  glasswork-avr clock.elf --panel tm1637-clock --pins clk=PD2,dio=PD3 --script test.txt"##
)]
pub(crate) struct Args {
    /// An ELF or Intel HEX file
    pub(crate) firmware: PathBuf,
    /// uno, nano, mega, leonardo, or a part such as attiny85 [default: what an ELF file names]
    #[arg(long)]
    pub(crate) mcu: Option<String>,
    /// The MCU's clock
    #[arg(long, value_name = "RATE", default_value = "16MHz", value_parser = hertz)]
    pub(crate) clock: u32,
    /// A built-in panel (see `glasswork list`) or a panel file
    #[arg(long, required_unless_present = "chip")]
    pub(crate) panel: Option<String>,
    /// Another chip of the panel's family, or by itself a chip with its plain panel
    #[arg(long, value_parser = Chip::named)]
    pub(crate) chip: Option<Chip>,
    /// Each line's pin, as PB0 or Arduino's 8, D8 or A0. `db=PD0-PD7` gives all eight
    #[arg(long, value_name = "ROLE=PIN,...", required = true)]
    pub(crate) pins: Vec<String>,
    /// The supply
    #[arg(long, value_name = "VOLTS", default_value = "5", value_parser = millivolts)]
    pub(crate) vdd: u16,
    /// How long each cycle keeps a KS0108 busy
    #[arg(long, value_name = "TIME", default_value = "12us", value_parser = short_time)]
    pub(crate) busy: u32,
    /// How long a line that is let go takes to rise
    #[arg(long, value_name = "TIME", default_value = "0", value_parser = short_time)]
    pub(crate) rise: u32,
    /// Follow these steps as fast as possible; - is standard input
    #[arg(long, value_name = "FILE")]
    pub(crate) script: Option<PathBuf>,
    /// Run this long, as fast as possible, after any script
    #[arg(long = "for", value_name = "TIME", value_parser = time)]
    pub(crate) time: Option<Duration>,
    /// Pass although these rules are broken
    #[arg(long, value_name = "RULE,...", value_delimiter = ',')]
    pub(crate) allow: Vec<String>,
    /// Save the bus as VCD
    #[arg(long, value_name = "FILE")]
    pub(crate) record: Option<PathBuf>,
    /// Count the cycles and bus clocks of each span in which the byte at this address is not 0
    #[arg(long, value_name = "ADDRESS", value_parser = number::<u32>)]
    pub(crate) mark: Option<u32>,
    /// Print the result as one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

pub(crate) fn time(text: &str) -> Result<Duration, &'static str> {
    Ok(Duration::from_nanos(text.parse::<Span>()?.0.unsigned_abs()))
}

fn short_time(text: &str) -> Result<u32, &'static str> {
    let ns = u32::try_from(time(text)?.as_nanos()).ok();
    ns.filter(|&ns| ns <= 1_000_000_000).ok_or("the longest is 1s")
}

/// In decimal, or in hex after `0x`.
pub(crate) fn number<T: TryFrom<u64>>(text: &str) -> Result<T, String> {
    let lower = text.to_lowercase();
    let number = lower.strip_prefix("0x").map_or(lower.parse(), |hex| u64::from_str_radix(hex, 16));
    let number =
        number.map_err(|_| format!("`{text}` is not a whole number, such as 62 or 0x3E"))?;
    number.try_into().map_err(|_| format!("{text} is too large"))
}

/// A number, with a decimal point or comma, before one of `units`.
fn scaled(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let text = text.trim().to_lowercase().replace(',', ".");
    let number = text.trim_end_matches(char::is_alphabetic);
    let (_, factor) = units.iter().find(|(unit, _)| *unit == &text[number.len()..])?;
    Some((number.trim_end().parse::<f64>().ok()? * factor).round())
}

fn hertz(text: &str) -> Result<u32, &'static str> {
    let units =
        [("mhz", 1e6), ("m", 1e6), ("khz", 1e3), ("hz", 1.0), ("l", 1.0), ("ul", 1.0), ("", 1.0)];
    let hz = scaled(text, &units).filter(|hz| (1e3..=1e8).contains(hz));
    Ok(hz.ok_or("give 1kHz to 100MHz, as in 8MHz")? as u32)
}

fn millivolts(text: &str) -> Result<u16, &'static str> {
    let mv =
        scaled(text, &[("v", 1e3), ("", 1e3), ("mv", 1.0)]).filter(|mv| (1e3..=7e3).contains(mv));
    Ok(mv.ok_or("give the supply in volts, as in 3.3")? as u16)
}

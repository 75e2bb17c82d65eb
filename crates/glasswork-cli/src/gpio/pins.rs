//! The value of `--gpio`: which line plays which role.

use std::str::FromStr;

use anyhow::{Result, bail};
use glasswork_lab::Hardware;
use glasswork_model::Pin;

/// One role and its line, as typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct GpioPin {
    pub(super) role: String,
    pub(super) device: Option<String>,
    /// A number or a name.
    pub(super) line: String,
}

/// `[CHIP:]ROLE=LINE,...`. A chip holds for the roles after it, until the next is named.
#[derive(Clone, Debug)]
pub(crate) struct GpioPins(Vec<GpioPin>);

impl FromStr for GpioPins {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const FORM: &str = "write each line as ROLE=LINE, as in gpiochip0:stb=17,clk=27,dio=GPIO22";
        let mut wires: Vec<GpioPin> = Vec::new();
        let mut device = None;
        for item in text.split(',').map(str::trim).filter(|item| !item.is_empty()) {
            let (mut role, line) =
                item.split_once('=').ok_or_else(|| format!("`{item}` has no `=`; {FORM}"))?;
            // A label such as INT34C5:00 has a colon of its own.
            if let Some((named, rest)) = role.rsplit_once(':') {
                device = Some(named.trim().to_owned()).filter(|name| !name.is_empty());
                role = rest;
            }
            let (role, line) = (role.trim().to_lowercase(), line.trim());
            if role.is_empty() || line.is_empty() {
                return Err(format!("`{item}` is incomplete; {FORM}"));
            }
            let pairs = if role == "db" { data_bus(line)? } else { vec![(role, line.into())] };
            for (role, line) in pairs {
                if wires.iter().any(|wire| wire.role == role) {
                    return Err(format!("{role} is given twice; give each role one line"));
                }
                wires.push(GpioPin { role, device: device.clone(), line });
            }
        }
        if wires.is_empty() { Err(FORM.into()) } else { Ok(Self(wires)) }
    }
}

impl GpioPins {
    /// The wire of each pin, once it is sure that the roles are those of `hardware`.
    pub(super) fn of(&self, hardware: Hardware) -> Result<Vec<(Pin, &GpioPin)>> {
        let (chip, pins) = (hardware.chip(), hardware.pins());
        let roles =
            |optional| list(pins.iter().filter(|&&pin| hardware.is_optional(pin) == optional));
        let needs = match roles(true).as_str() {
            "" => format!("this {chip} needs {}", roles(false)),
            optional => format!("this {chip} needs {} and may have {optional}", roles(false)),
        };
        let mut wires = Vec::new();
        for wire in &self.0 {
            match pins.iter().find(|pin| pin.name() == wire.role) {
                Some(&pin) => wires.push((pin, wire)),
                None => bail!("--gpio: there is no role `{}` here; {needs}", wire.role),
            }
        }
        let given = |pin| wires.iter().any(|wire| wire.0 == pin);
        let missing = list(pins.iter().filter(|&&pin| !hardware.is_optional(pin) && !given(pin)));
        if !missing.is_empty() {
            bail!("--gpio gives no line for {missing}; {needs}");
        }
        Ok(wires)
    }
}

fn list<'a>(pins: impl Iterator<Item = &'a Pin>) -> String {
    let names: Vec<&str> = pins.map(|pin| pin.name()).collect();
    names.join(", ").replace(&Pin::DB.map(Pin::name).join(", "), "db (db0 to db7)")
}

/// DB0 to DB7 from lines and runs joined by `+`.
fn data_bus(text: &str) -> Result<Vec<(String, String)>, String> {
    let lines: Vec<String> = text
        .split('+')
        .map(str::trim)
        .flat_map(|part| run(part).unwrap_or_else(|| vec![part.into()]))
        .collect();
    if lines.len() != Pin::DB.len() || lines.iter().any(String::is_empty) {
        return Err(format!(
            "`db={text}` is not eight lines; list them from DB0 up, as in db=4..11 or db=5+6+13+19..23"
        ));
    }
    Ok(Pin::DB.iter().map(|pin| pin.name().into()).zip(lines).collect())
}

/// The lines of `4..11`, `11..4`, `4-11` or `GPIO4..GPIO11`, both ends included.
fn run(text: &str) -> Option<Vec<String>> {
    fn split(end: &str) -> Option<(&str, u16, usize)> {
        let stem = end.trim_end_matches(|char: char| char.is_ascii_digit());
        Some((stem, end[stem.len()..].parse().ok()?, end.len() - stem.len()))
    }
    let (from, to) = text.split_once("..").or_else(|| text.split_once('-'))?;
    let ((stem, from, from_width), (to_stem, to, to_width)) =
        (split(from.trim())?, split(to.trim())?);
    // The narrower end tells whether numbers are padded, as in PA08..PA15.
    let width = from_width.min(to_width);
    let mut lines: Vec<String> =
        (from.min(to)..=from.max(to)).map(|n| format!("{stem}{n:0width$}")).collect();
    if from > to {
        lines.reverse();
    }
    (stem == to_stem).then_some(lines)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> String {
        let wires = text.parse::<GpioPins>().unwrap().0;
        let show = |wire: &GpioPin| {
            format!("{}={}/{}", wire.role, wire.device.as_deref().unwrap_or("?"), wire.line)
        };
        wires.iter().map(show).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_device_holds_until_the_next() {
        assert_eq!(
            read("STB = PIN 7, INT34C5:00:clk=27,dio=GPIO22, /dev/gpiochip1:stb2=0,"),
            "stb=?/PIN 7 clk=INT34C5:00/27 dio=INT34C5:00/GPIO22 stb2=/dev/gpiochip1/0"
        );
    }

    #[test]
    fn the_data_bus_in_short() {
        for (text, lines) in [
            ("4..11", "4 5 6 7 8 9 10 11"),
            ("11-4", "11 10 9 8 7 6 5 4"),
            ("GPIO8..GPIO11+2+P-1+PA09..PA10", "GPIO8 GPIO9 GPIO10 GPIO11 2 P-1 PA09 PA10"),
        ] {
            let found: Vec<String> =
                data_bus(text).unwrap().into_iter().map(|pair| pair.1).collect();
            assert_eq!(found.join(" "), lines);
        }
    }

    #[test]
    fn mistakes_are_named() {
        for (text, cause) in [
            ("", "ROLE=LINE"),
            ("gpiochip0", "has no `=`"),
            ("stb=", "incomplete"),
            ("stb=1,STB=2", "stb is given twice"),
            ("db=0..7,db3=9", "db3 is given twice"),
            ("db=0..8", "not eight"),
            ("db=0..6+", "not eight"),
            ("db=0..99999999999", "not eight"),
            ("db=PA0..PB7", "not eight"),
        ] {
            let error = text.parse::<GpioPins>().unwrap_err();
            assert!(error.contains(cause), "{text}: {error}");
        }
    }
}

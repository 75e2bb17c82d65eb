//! MCUs and their pins, by the names that people type.

use std::fmt;

use anyhow::{Context, Result, bail, ensure};
use glasswork_lab::Pin;
use glasswork_lab::bench::Bench;

/// A bit of one of the MCU's ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PortPin {
    /// A capital letter.
    pub(crate) port: u8,
    pub(crate) bit: u8,
}

impl PortPin {
    /// From `B0`.
    fn parse(name: &str) -> Option<Self> {
        let &[port @ b'A'..=b'L', bit @ b'0'..=b'7'] = name.as_bytes() else { return None };
        Some(Self { port, bit: bit - b'0' })
    }
}

impl fmt::Display for PortPin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "P{}{}", char::from(self.port), self.bit)
    }
}

/// MCUs that have their pins in the same places.
struct Layout {
    /// Without any letters at their end.
    mcus: &'static [&'static str],
    /// Arduino's boards, each with its MCU.
    boards: &'static [(&'static str, &'static str)],
    /// The pins by Arduino's numbers, and the number of A0.
    numbers: &'static str,
    a0: usize,
    /// SCK, MOSI, MISO, SCL, SDA, and the first UART's RX and TX.
    buses: [&'static str; 7],
}

const LAYOUTS: &[Layout] = &[
    Layout {
        mcus: &["atmega8", "atmega48", "atmega88", "atmega168", "atmega328"],
        boards: &[("uno", "atmega328p"), ("nano", "atmega328p"), ("promini", "atmega328p")],
        numbers: "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5",
        a0: 14,
        buses: ["B5", "B3", "B4", "C5", "C4", "D0", "D1"],
    },
    Layout {
        mcus: &["atmega1280", "atmega2560"],
        boards: &[("mega", "atmega2560"), ("mega2560", "atmega2560")],
        numbers: "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 \
                  A0 A1 A2 A3 A4 A5 A6 A7 C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 \
                  B3 B2 B1 B0 F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7",
        a0: 54,
        buses: ["B1", "B2", "B3", "D0", "D1", "E0", "E1"],
    },
    Layout {
        mcus: &["atmega32u4"],
        boards: &[("leonardo", "atmega32u4"), ("micro", "atmega32u4"), ("promicro", "atmega32u4")],
        numbers: "D2 D3 D1 D0 D4 C6 D7 E6 B4 B5 B6 B7 D6 C7 B3 B1 B2 B0 F7 F6 F5 F4 F1 F0 D4 D7 B4 B5 B6 D6",
        a0: 18,
        buses: ["B1", "B2", "B3", "D0", "D1", "D2", "D3"],
    },
    Layout {
        mcus: &["atmega16", "atmega32", "atmega164", "atmega324", "atmega644", "atmega1284"],
        boards: &[],
        numbers: "",
        a0: 0,
        buses: ["B7", "B5", "B6", "C0", "C1", "D0", "D1"],
    },
];

fn stem(mcu: &str) -> &str {
    mcu.trim_end_matches(char::is_alphabetic)
}

fn layout(mcu: &str) -> Option<&'static Layout> {
    LAYOUTS.iter().find(|layout| layout.mcus.contains(&stem(mcu)))
}

/// Where SCK, MOSI, MISO, SCL, SDA, RX and TX are, if that is known.
pub(crate) fn buses(mcu: &str) -> Option<[PortPin; 7]> {
    Some(layout(mcu)?.buses.map(|name| PortPin::parse(name).expect("the table has pins")))
}

/// The MCU that `named` means, or else the one that the firmware was built for. They must agree.
pub(crate) fn choose_mcu(named: Option<&str>, built_for: Option<&str>) -> Result<String> {
    let typed = named.or(built_for).context("this file does not name its MCU; give --mcu")?;
    let name: String = typed.to_lowercase().chars().filter(char::is_ascii_alphanumeric).collect();
    let boards = || LAYOUTS.iter().flat_map(|layout| layout.boards);
    let board = boards().find(|(board, _)| *board == name.trim_start_matches("arduino"));
    let (name, known) = (board.map_or(&*name, |board| board.1), crate::mcu::names());
    let Some(mcu) = known.iter().find(|known| known.eq_ignore_ascii_case(name)) else {
        let choices: Vec<_> = boards().map(|board| board.0.into()).chain(known).collect();
        bail!("simavr has no MCU `{typed}`; --mcu takes {}", choices.join(", "));
    };
    if let Some(built_for) = built_for.filter(|built_for| stem(built_for) != stem(mcu)) {
        bail!("the firmware was built for the {built_for}, not the {mcu}; leave out --mcu");
    }
    Ok(mcu.clone())
}

/// `PB0`, or Arduino's `8`, `D8` or `A0`. A range of either kind, such as `PD0-PD7` or `22..29`, gives several.
fn pins(text: &str, mcu: &str) -> Result<Vec<PortPin>> {
    let layout = layout(mcu).filter(|layout| !layout.numbers.is_empty());
    let place = |name: &str| -> Result<(Option<u8>, usize)> {
        let name = name.trim().to_uppercase();
        if let Some(pin) = name.strip_prefix('P').and_then(PortPin::parse) {
            return Ok((Some(pin.port), pin.bit.into()));
        }
        let number = name.strip_prefix(['A', 'D']).unwrap_or(&name).parse::<u8>().ok();
        let number =
            number.with_context(|| format!("`{name}` is no pin; give PB0, 8, D8 or A0"))?;
        let layout = layout.with_context(|| {
            format!("the {mcu} has no Arduino numbers; name the port and the bit, as in PB0")
        })?;
        Ok((None, usize::from(number) + if name.starts_with('A') { layout.a0 } else { 0 }))
    };
    let (first, last) = text.split_once('-').or(text.split_once("..")).unwrap_or((text, text));
    let ((port, first), (last_port, last)) = (place(first)?, place(last)?);
    ensure!(port == last_port, "the two ends of `{text}` are not on one port");
    let pin = |number: usize| match port {
        Some(port) => Some(PortPin { port, bit: number as u8 }),
        None => PortPin::parse(layout?.numbers.split_whitespace().nth(number)?),
    };
    let numbers =
        (0..=first.abs_diff(last)).map(|n| if first < last { first + n } else { first - n });
    let pins = numbers.map(pin).collect::<Option<_>>();
    pins.with_context(|| format!("an Arduino with the {mcu} has no digital pin {}", text.trim()))
}

/// Reads `stb=8,clk=9,dio=PB2`. `db` stands for db0 to db7, and a line that is `none` stays at rest.
pub(crate) fn parse(text: &str, mcu: &str, bench: &Bench) -> Result<Vec<(Pin, PortPin)>> {
    let (mut wires, mut named) = (Vec::<(Pin, PortPin)>::new(), Vec::new());
    for pair in text.split(',').map(str::trim).filter(|pair| !pair.is_empty()) {
        let (role, name) = (pair.split_once('='))
            .with_context(|| format!("`{pair}` is not a role and a pin, such as clk=9"))?;
        let roles = match role.trim().eq_ignore_ascii_case("db") {
            true => bench.role("db0").map(|_| Pin::DB.to_vec()),
            false => bench.role(role).map(|role| vec![role]),
        }?;
        if let Some(role) = roles.iter().find(|role| named.contains(*role)) {
            bail!("{role} is given twice");
        }
        named.extend(&roles);
        if name.trim().eq_ignore_ascii_case("none") {
            continue;
        }
        let pins =
            name.split('+').map(|part| pins(part, mcu)).collect::<Result<Vec<_>>>()?.concat();
        let (wanted, given) = (roles.len(), pins.len());
        ensure!(wanted == given, "`{pair}` has {given} pins for {wanted} lines");
        for (role, pin) in roles.into_iter().zip(pins) {
            if let Some((other, _)) = wires.iter().find(|wire| wire.1 == pin) {
                bail!("{other} and {role} are both on {pin}");
            }
            wires.push((role, pin));
        }
    }
    let hardware = bench.hardware();
    let needed = hardware.pins().into_iter().filter(|&pin| !hardware.is_optional(pin));
    let missing: Vec<_> = needed.filter(|pin| !named.contains(pin)).map(Pin::name).collect();
    ensure!(missing.is_empty(), "the {} also needs {}", hardware.chip(), missing.join(", "));
    Ok(wires)
}

//! Which VCD signals a display has, and the waveforms behind them.

use std::io::{self, Write};

use glasswork::keys::{Key, Keys};
use glasswork_capture::{VcdBuilder, VcdWriter};
use glasswork_model::{Output, OutputLevel, Setup, Waveforms};

use crate::rig::Rig;
use crate::{Hardware, Screen};

/// The number of the `SKIPPED` wire.
pub(super) const SKIPPED: usize = 0;

/// The outputs of each of a screen's chips.
pub(super) type Chips = Vec<Box<dyn Waveforms + Send>>;

pub(super) fn chips(hardware: Hardware, screen: &Screen) -> Chips {
    let mirrored = hardware.graphic().map_or(0, |module| module.mirrored());
    let member = screen.chip().member();
    (0..)
        .zip(screen.chips())
        .map(|(n, state)| member.outputs(state, mirrored >> n & 1 == 1))
        .collect()
}

/// Each list is in the order of its signals' numbers: `SKIPPED`, `wires`, `keys`; and `reals`.
#[derive(Debug, Default)]
pub(super) struct Signals {
    wires: Vec<(usize, Output)>,
    keys: Vec<(usize, Key)>,
    reals: Vec<(usize, Output)>,
}

impl Signals {
    pub(super) fn of(hardware: Hardware) -> (Self, VcdBuilder) {
        let name = |chip: usize, pin: String| match hardware.chips() {
            1 => pin,
            _ => format!("U{}_{pin}", chip + 1),
        };
        let (mut signals, mut vcd) =
            (Self::default(), VcdBuilder::new().scope("outputs").wires(["SKIPPED"]));
        let blank = Rig::new(hardware, Setup::sniffing()).screen(0);
        for (chip, outputs) in chips(hardware, &blank).iter().enumerate() {
            for pin in Output::all().filter(|&pin| outputs.has(pin)) {
                // A module's chips share one row driver.
                let name = match pin {
                    Output::Cl | Output::Frm | Output::M | Output::Row(_) if chip > 0 => continue,
                    Output::Cl | Output::Frm | Output::M | Output::Row(_) => pin.to_string(),
                    _ => name(chip, pin.to_string()),
                };
                if matches!(outputs.level(pin, 0), OutputLevel::Lcd(_)) {
                    signals.reals.push((chip, pin));
                    vcd = vcd.reals([name]);
                } else {
                    signals.wires.push((chip, pin));
                    vcd = vcd.wires([name]);
                }
            }
        }
        let member = hardware.chip().member();
        // The buttons of a panel with key codes lie on no known lines.
        for chip in (0..hardware.chips()).filter(|_| hardware.key_codes().is_none()) {
            for key in member.keys().iter() {
                let Some([(input, n), (scan, m)]) = member.key_pins(key) else { continue };
                signals.keys.push((chip, key));
                vcd = vcd.wires([name(chip, format!("{scan}{m}_{input}{n}"))]);
            }
        }
        (signals, vcd)
    }

    pub(super) fn write_pins(
        &self,
        vcd: &mut VcdWriter<impl Write>,
        time: i64,
        chips: &Chips,
    ) -> io::Result<()> {
        for (wire, &(chip, pin)) in (SKIPPED + 1..).zip(&self.wires) {
            // The LEDs pull an open grid up and an open segment down, or the other way round.
            let high = match chips[chip].level(pin, time) {
                OutputLevel::Open => {
                    matches!(pin, Output::Grid(_)) != chips[chip].has_common_anode()
                }
                level => level == OutputLevel::High,
            };
            vcd.wire(time, wire, high)?;
        }
        for (real, &(chip, pin)) in self.reals.iter().enumerate() {
            let fraction = chips[chip].level(pin, time).fraction().unwrap_or(0.0);
            vcd.real(time, real, (f64::from(fraction) * 1e3).round() / 1e3)?;
        }
        Ok(())
    }

    pub(super) fn write_keys(
        &self,
        vcd: &mut VcdWriter<impl Write>,
        time: i64,
        chip_number: usize,
        keys: Keys,
    ) -> io::Result<()> {
        let wires = (SKIPPED + 1 + self.wires.len()..).zip(&self.keys);
        wires
            .filter(|(_, (chip, _))| *chip == chip_number)
            .try_for_each(|(wire, &(_, key))| vcd.wire(time, wire, keys.contains(key)))
    }
}

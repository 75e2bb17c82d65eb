//! Opening and closing a bench, and making trouble on it.

use std::ffi::{c_char, c_int, c_uint};
use std::path::Path;
use std::ptr;

use glasswork_lab::panel::Panel;
use glasswork_lab::{Chip, Setup};

use crate::boundary::{self, Result, call, status, text_of};
use crate::session::{self, Handle, with};

/// Why this thread's latest failed call failed, or "". The text lasts until its next failure.
#[unsafe(no_mangle)]
pub extern "C" fn gw_last_error() -> *const c_char {
    boundary::last_error()
}

/// A bench whose chips have just been powered at 5 V. `panel` is a built-in name or a panel file, or a
/// chip's name for its plain panel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_open(panel: *const c_char) -> *mut Handle {
    let opened = call("gw_open", || {
        // SAFETY: The caller passes a C string or null.
        let panel = load(unsafe { text_of(panel, "panel") }?)?;
        Ok(session::open(panel, Setup::simulating()))
    });
    opened.unwrap_or(ptr::null_mut())
}

/// The same with another `chip` of the panel's family or NULL, another supply, and another time for which
/// each cycle keeps a KS0108 busy. `gw_open` takes 5000 mV and 12000 ns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_open_with(
    panel: *const c_char,
    chip: *const c_char,
    supply_mv: c_uint,
    busy_ns: u32,
) -> *mut Handle {
    let opened = call("gw_open_with", || {
        // SAFETY: The caller passes a C string or null.
        let mut panel = load(unsafe { text_of(panel, "panel") }?)?;
        if !chip.is_null() {
            // SAFETY: The caller passes a C string.
            panel = panel.with_chip(Chip::named(unsafe { text_of(chip, "chip") }?)?)?;
        }
        let supply_mv = u16::try_from(supply_mv).ok().filter(|mv| (1000..=7000).contains(mv));
        let supply_mv = supply_mv.ok_or("give the supply in millivolts, as in 3300")?;
        let setup = Setup::simulating().with_supply_mv(supply_mv).with_busy_ns(busy_ns);
        Ok(session::open(panel, setup))
    });
    opened.unwrap_or(ptr::null_mut())
}

fn load(name: &str) -> Result<Panel> {
    match Chip::named(name) {
        Ok(chip) if !Path::new(name).is_file() => Ok(Panel::plain(chip)),
        _ => Ok(Panel::load(name)?),
    }
}

/// Frees the bench. Any later call with it fails.
#[unsafe(no_mangle)]
pub extern "C" fn gw_close(bench: *mut Handle) {
    let _ = call("gw_close", || session::close(bench));
}

/// Presses or lets go of a key, by the panel's name for it or by its pins, as in "K2/KS4". A read shows
/// that after the chip's next scan: within 8 ms, or 80 ms on a TM1650.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_key(bench: *mut Handle, name: *const c_char, down: bool) -> c_int {
    status(with("gw_key", bench, |session| {
        // SAFETY: The caller passes a C string or null.
        let (chip, key) = session.panel.find_key(unsafe { text_of(name, "name") }?)?;
        session.bench.set_key(chip, key, down, std::time::Duration::ZERO);
        Ok(())
    }))
}

/// Cuts the chips' supply, so that they forget everything and answer nothing, or brings it back.
#[unsafe(no_mangle)]
pub extern "C" fn gw_power(bench: *mut Handle, on: bool) -> c_int {
    status(with("gw_power", bench, |session| {
        match on {
            true => session.bench.restore_power(),
            false => session.bench.cut_power(),
        }
        Ok(())
    }))
}

/// Fills RAM and settings with noise made from `seed`, as a nearby relay might.
#[unsafe(no_mangle)]
pub extern "C" fn gw_scramble(bench: *mut Handle, seed: u64) -> c_int {
    status(with("gw_scramble", bench, |session| {
        session.bench.scramble(seed);
        Ok(())
    }))
}

//! The host's pins, the clock, and a recording of both.

use std::ffi::{c_char, c_int};
use std::path::Path;
use std::time::Duration;

use glasswork_lab::Pin;
use glasswork_lab::bench::Recording;

use crate::boundary::{Result, status, text_of};
use crate::session::{Handle, Session, or_remember, with};

/// A century. The models count time in an `i64`, and a negative wait that was cast ends up beyond this.
const LAST_NS: u64 = 100 * 365 * 86_400 * 1_000_000_000;

impl Session {
    fn pin(&self, handle: c_int) -> Result<Pin> {
        let pin = self.pins.iter().find(|&&pin| pin as c_int == handle);
        Ok(*pin.ok_or_else(|| format!("pin {handle} did not come from gw_pin on this bench"))?)
    }

    fn span(&self, ns: u64) -> Result<Duration> {
        if ns.saturating_add(self.bench.now().unsigned_abs()) > LAST_NS {
            return Err(format!("{ns} ns would take the bench's clock past 100 years").into());
        }
        Ok(Duration::from_nanos(ns))
    }
}

/// A handle for the line with this role: stb, clk, dio; cs, wr, rd, data, irq; rs, rw, e, cs1 to cs4, rst,
/// db0 to db7. Further chips on a bus have stb2 or cs2, and so on. A line that nothing drives is at rest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_pin(bench: *mut Handle, role: *const c_char) -> c_int {
    let handle = with("gw_pin", bench, |session| {
        // SAFETY: The caller passes a C string or null.
        let pin = session.bench.role(unsafe { text_of(role, "role") }?)?;
        if !session.pins.contains(&pin) {
            session.pins.push(pin);
        }
        Ok(pin as c_int)
    });
    handle.unwrap_or(-1)
}

/// Drives a line. That takes no time.
#[unsafe(no_mangle)]
pub extern "C" fn gw_write(bench: *mut Handle, pin: c_int, high: bool) {
    or_remember("gw_write", bench, |session| {
        session.bench.set_lines([(session.pin(pin)?, Some(high))]);
        Ok(())
    });
}

/// Stops driving a line, so that the chip can answer. The data lines have pull-ups.
#[unsafe(no_mangle)]
pub extern "C" fn gw_release(bench: *mut Handle, pin: c_int) {
    or_remember("gw_release", bench, |session| {
        session.bench.set_lines([(session.pin(pin)?, None)]);
        Ok(())
    });
}

/// Whether a line is high. Reading a chip's answer before it is valid breaks a rule.
#[unsafe(no_mangle)]
pub extern "C" fn gw_read(bench: *mut Handle, pin: c_int) -> bool {
    or_remember("gw_read", bench, |session| Ok(session.bench.is_high(session.pin(pin)?)))
        .unwrap_or_default()
}

/// Advances the bench's clock, and returns at once. Nothing else advances it.
#[unsafe(no_mangle)]
pub extern "C" fn gw_wait_ns(bench: *mut Handle, ns: u64) {
    or_remember("gw_wait_ns", bench, |session| {
        session.bench.wait(session.span(ns)?);
        Ok(())
    });
}

/// The bench's clock, which starts at 1000.
#[unsafe(no_mangle)]
pub extern "C" fn gw_now_ns(bench: *mut Handle) -> u64 {
    or_remember("gw_now_ns", bench, |session| Ok(session.bench.now().unsigned_abs()))
        .unwrap_or_default()
}

/// Makes a line that nothing drives take this long to rise, as a pull-up does against a capacitor.
#[unsafe(no_mangle)]
pub extern "C" fn gw_set_rise_ns(bench: *mut Handle, ns: u32) -> c_int {
    status(with("gw_set_rise_ns", bench, |session| {
        session.bench.set_rise_time(Duration::from_nanos(ns.into()));
        Ok(())
    }))
}

/// Starts a new recording of the lines, in memory.
#[unsafe(no_mangle)]
pub extern "C" fn gw_record(bench: *mut Handle) -> c_int {
    status(with("gw_record", bench, |session| {
        session.bench.record();
        session.is_recording = true;
        Ok(())
    }))
}

/// Saves the recording so far as a VCD file, which `glasswork decode` and `glasswork check` read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_save_vcd(bench: *mut Handle, path: *const c_char) -> c_int {
    status(with("gw_save_vcd", bench, |Session { bench, is_recording, .. }| {
        // SAFETY: The caller passes a C string or null.
        let path = unsafe { text_of(path, "path") }?;
        if !*is_recording {
            return Err("nothing was recorded; call gw_record first".into());
        }
        let saved = Recording::create(Path::new(path), bench.hardware()).and_then(|mut file| {
            file.write(&bench.waveform())?;
            file.finish(bench.now())
        });
        Ok(saved.map_err(|cause| format!("cannot write {path}: {cause}"))?)
    }))
}

//! What the glass shows.

use std::ffi::{c_char, c_int, c_uint};

use glasswork_lab::panel::Reading;
use glasswork_lab::picture::{Colour, terminal};

use crate::boundary::{FAILED, Result, TextBuffer, status, text_of};
use crate::session::{Handle, Session, or_remember, with};

/// A pixel, a cell of RAM or a setting that nothing has written since the power came on.
pub const GW_UNKNOWN: c_int = 256;

impl Session {
    fn reading(&self) -> Result<Reading> {
        if self.panel.graphic().is_some() {
            return Err("a graphic module has no text or icons; use gw_pixel or gw_field".into());
        }
        Ok(self.bench.reading())
    }

    fn chip(&self, number: c_uint) -> Result<glasswork_lab::ChipState> {
        let screen = self.bench.screen();
        let (state, count) = (screen.chips().get(number as usize), screen.chips().len());
        Ok(state
            .ok_or(format!("there is no chip {number}: the panel has {count}, from 0"))?
            .clone())
    }
}

/// What a segment panel spells, with a newline between rows. A blank digit is a space, and one that is
/// unknown or no character is `?`. A display that is off gives an empty text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_text(bench: *mut Handle, text: *mut c_char, size: usize) -> usize {
    let found = with("gw_text", bench, |session| Ok(session.reading()?.text().into()));
    // SAFETY: The caller passes that many bytes or null.
    unsafe { TextBuffer::new(text, size) }.fill("gw_text", found)
}

/// The names of the lit icons, with a newline between them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_icons(bench: *mut Handle, text: *mut c_char, size: usize) -> usize {
    let found = with("gw_icons", bench, |session| Ok(session.reading()?.icons().join("\n")));
    // SAFETY: The caller passes that many bytes or null.
    unsafe { TextBuffer::new(text, size) }.fill("gw_icons", found)
}

/// 1 if the icon is known to be lit, otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_icon(bench: *mut Handle, name: *const c_char) -> c_int {
    let lit = or_remember("gw_icon", bench, |session| {
        // SAFETY: The caller passes a C string or null.
        let (name, reading) = (unsafe { text_of(name, "name") }?, session.reading()?);
        let names = session.panel.icons().iter().map(|icon| icon.name());
        let name = choose("icon", name, names.collect())?;
        Ok(reading.icons().iter().any(|lit| lit == name))
    });
    lit.map_or(-1, c_int::from)
}

/// The text of a field that a graphic panel's file describes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_field(
    bench: *mut Handle,
    name: *const c_char,
    text: *mut c_char,
    size: usize,
) -> usize {
    let found = with("gw_field", bench, |session| {
        let fields = session.panel.read_fields(&session.bench.screen());
        let names = fields.iter().map(|field| field.name()).collect();
        // SAFETY: The caller passes a C string or null.
        let name = choose("field", unsafe { text_of(name, "name") }?, names)?;
        Ok(fields.iter().filter(|field| field.name() == name).map(|field| field.text()).collect())
    });
    // SAFETY: The caller passes that many bytes or null.
    unsafe { TextBuffer::new(text, size) }.fill("gw_field", found)
}

/// The one of `names` that is `name` in any letter case.
fn choose<'a>(what: &str, name: &str, names: Vec<&'a str>) -> Result<&'a str> {
    match names.iter().find(|known| known.to_lowercase() == name.trim().to_lowercase()) {
        Some(known) => Ok(known),
        None if names.is_empty() => Err(format!("the panel has no {what}s").into()),
        None => Err(format!("there is no {what} `{name}`, only {}", names.join(", ")).into()),
    }
}

/// A graphic module's pixel, from the viewer's top left: 1 for lit, 0, or `GW_UNKNOWN`.
#[unsafe(no_mangle)]
pub extern "C" fn gw_pixel(bench: *mut Handle, x: c_uint, y: c_uint) -> c_int {
    let lit = or_remember("gw_pixel", bench, |session| {
        let (screen, x, y) = (session.bench.screen(), x as usize, y as usize);
        let (width, height) = screen.size().ok_or("a segment panel has no pixels; use gw_text")?;
        if x >= width || y >= height {
            return Err(format!("({x}, {y}) is outside {width} x {height} pixels").into());
        }
        Ok(screen.pixel(x, y).map_or(GW_UNKNOWN, c_int::from))
    });
    lit.unwrap_or(-1)
}

/// Copies the RAM of the chip numbered `chip`, from 0, with an element for each address: a nibble on an
/// HT1621, and page after page on a KS0108. A cell that was never written is `GW_UNKNOWN`. Returns the number
/// of addresses, and fails if `count` is less. With NULL and 0 it only gives that number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_ram(
    bench: *mut Handle,
    chip: c_uint,
    cells: *mut u16,
    count: usize,
) -> usize {
    let copied = with("gw_ram", bench, |session| {
        let state = session.chip(chip)?;
        let needed = state.ram().len();
        match (cells.is_null(), count) {
            (true, 0) => return Ok(needed),
            (true, _) => return Err("`cells` is NULL".into()),
            (false, _) if count < needed => {
                return Err(format!("the buffer has {count} cells, and needs {needed}").into());
            }
            (false, _) => {}
        }
        for (address, cell) in state.ram().iter().enumerate() {
            // SAFETY: The caller passes `count` cells, and the address is below that.
            unsafe { cells.add(address).write(cell.map_or(GW_UNKNOWN as u16, u16::from)) };
        }
        Ok(needed)
    });
    copied.unwrap_or(FAILED)
}

/// Whether the display of the chip numbered `chip` is on: 1, 0, or `GW_UNKNOWN`.
#[unsafe(no_mangle)]
pub extern "C" fn gw_display_on(bench: *mut Handle, chip: c_uint) -> c_int {
    let on = or_remember("gw_display_on", bench, |session| Ok(session.chip(chip)?.display_on()));
    on.map_or(-1, |on| on.map_or(GW_UNKNOWN, c_int::from))
}

/// The glass drawn as lines of text, to print.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_picture(bench: *mut Handle, text: *mut c_char, size: usize) -> usize {
    let drawn = with("gw_picture", bench, |session| {
        Ok(terminal(&session.bench.screen(), Some(&session.panel), Colour::Off))
    });
    // SAFETY: The caller passes that many bytes or null.
    unsafe { TextBuffer::new(text, size) }.fill("gw_picture", drawn)
}

/// 0 if a segment panel shows `text`. Blank digits at the ends of a row do not count, and shapes count, not
/// characters: "SOS" passes where `gw_text` gives 505. Otherwise `gw_last_error` has a picture of each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_check_text(bench: *mut Handle, text: *const c_char) -> c_int {
    status(with("gw_check_text", bench, |session| {
        // SAFETY: The caller passes a C string or null.
        Ok(session.bench.check_text(unsafe { text_of(text, "text") }?)?)
    }))
}

/// 0 if a graphic module shows `rows` from (`x`, `y`) on. A newline ends a row; `#` is lit, `.` or a space
/// is unlit, and `?` is either. Otherwise `gw_last_error` shows the pixels that differ.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_check_pixels(
    bench: *mut Handle,
    x: c_uint,
    y: c_uint,
    rows: *const c_char,
) -> c_int {
    status(with("gw_check_pixels", bench, |session| {
        // SAFETY: The caller passes a C string or null.
        let rows = unsafe { text_of(rows, "rows") }?;
        if let Some(other) = rows.chars().find(|&pixel| !"#. ?\r\n".contains(pixel)) {
            return Err(format!("{other:?} is no pixel; give `#` for lit or `.` for unlit").into());
        }
        let rows: Vec<_> = rows.lines().collect();
        if rows.iter().all(|row| row.is_empty()) {
            return Err("`rows` is empty, so nothing would be checked".into());
        }
        Ok(session.bench.check_pixels(x as usize, y as usize, &rows)?)
    }))
}

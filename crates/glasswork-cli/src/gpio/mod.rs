//! Real lines, through Linux's GPIO character device.
//!
//! `pins` reads `--gpio`, `find` turns it into lines of devices, and `lines` drives those. The
//! system calls are behind the traits in `kernel`.

#[cfg(target_os = "linux")]
mod cdev;
#[cfg(test)]
mod fake;
mod find;
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
mod kernel;
mod lines;
mod pins;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use anyhow::Result;

#[cfg(test)]
pub(crate) use self::fake::Fake;
pub(crate) use self::kernel::Kernel;
pub(crate) use self::lines::GpioLines;
pub(crate) use self::pins::GpioPins;

/// The kernel that this program runs on.
#[cfg(target_os = "linux")]
pub(crate) fn system() -> Result<Rc<dyn Kernel>> {
    Ok(Rc::new(cdev::Linux::new()))
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn system() -> Result<Rc<dyn Kernel>> {
    anyhow::bail!(
        "--gpio needs Linux's GPIO character device, and this is {}; leave it out to simulate the panel",
        std::env::consts::OS
    )
}

//! A serial port on which a microcontroller prints its log.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::os::unix::fs::FileTypeExt;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::termios::{self, ControlModes, OptionalActions};

/// Bytes that come this soon after opening may be the end of a line. A board that restarts takes longer.
const MID_LINE: Timespec = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };

/// The port's bytes from the start of a line, or `None` if `path` is not a port.
pub(crate) fn open(path: &Path, baud: u32) -> Result<Option<impl Read + Send + use<>>> {
    // The user's own terminal must keep its settings.
    let is_own = path == Path::new("/dev/tty") || path == Path::new("/dev/stdin");
    if is_own || !path.metadata().is_ok_and(|about| about.file_type().is_char_device()) {
        return Ok(None);
    }
    let name = path.display();
    // Without NONBLOCK, opening may wait for a modem's carrier.
    let flags = OFlags::RDONLY | OFlags::NOCTTY | OFlags::CLOEXEC;
    let port = rustix::fs::open(path, flags | OFlags::NONBLOCK, Mode::empty()).map_err(|error| {
        anyhow!("{name}: {error}; close whatever else uses the port, and check that you are in its group, often dialout")
    })?;
    let Ok(mut settings) = termios::tcgetattr(&port) else { return Ok(None) };
    settings.make_raw();
    settings.control_modes |= ControlModes::CLOCAL | ControlModes::CREAD;
    let set = settings
        .set_speed(baud)
        .and_then(|()| termios::tcsetattr(&port, OptionalActions::Now, &settings));
    set.map_err(|error| anyhow!("{name}: cannot set {baud} baud: {error}; give another --baud"))?;
    rustix::fs::fcntl_setfl(&port, flags).with_context(|| name.to_string())?;
    let is_mid_line = poll(&mut [PollFd::new(&port, PollFlags::IN)], Some(&MID_LINE)) != Ok(0);
    Ok(Some(Port { bytes: BufReader::new(port.into()), is_mid_line }))
}

struct Port {
    bytes: BufReader<File>,
    is_mid_line: bool,
}

impl Read for Port {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The tail of a write can look like a whole one to another address.
        if self.is_mid_line {
            self.bytes.skip_until(b'\n')?;
            self.is_mid_line = false;
        }
        match self.bytes.read(buffer) {
            // A port that is unplugged fails, and then the log is simply over.
            Err(error) if error.raw_os_error() == Some(rustix::io::Errno::IO.raw_os_error()) => {
                Ok(0)
            }
            outcome => outcome,
        }
    }
}

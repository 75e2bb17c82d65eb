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
/// A line that stands unfinished for so long is whole: many sketches end one only when the next frame starts.
const OPEN_LINE: Timespec = Timespec { tv_sec: 0, tv_nsec: 300_000_000 };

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
    let mut port = Port { bytes: BufReader::new(port.into()), line: Line::Whole };
    if !port.is_silent_for(&MID_LINE) {
        port.line = Line::Tail;
    }
    Ok(Some(port))
}

/// How the bytes that have been handed on end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    /// There are none, and the first may be from the middle of a line.
    Tail,
    Whole,
    Open,
    /// With a line end that the board has not sent yet.
    Closed,
}

struct Port {
    bytes: BufReader<File>,
    line: Line,
}

impl Port {
    fn is_silent_for(&self, time: &Timespec) -> bool {
        let port = PollFd::new(self.bytes.get_ref(), PollFlags::IN);
        self.bytes.buffer().is_empty() && poll(&mut [port], Some(time)) == Ok(0)
    }

    /// The tail of a write can look like a whole one to another address, so none is handed on as it is.
    fn next(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let is_end = |byte: &u8| b"\r\n".contains(byte);
        match self.line {
            Line::Tail => _ = self.bytes.skip_until(b'\n')?,
            Line::Open if self.is_silent_for(&OPEN_LINE) => {
                self.line = Line::Closed;
                return b"\n".as_slice().read(buffer);
            }
            Line::Closed if !self.bytes.fill_buf()?.first().is_none_or(is_end) => {
                self.line = Line::Open;
                return b"?".as_slice().read(buffer);
            }
            _ => {}
        }
        let count = self.bytes.read(buffer)?;
        self.line =
            if buffer[..count].last().is_none_or(is_end) { Line::Whole } else { Line::Open };
        Ok(count)
    }
}

impl Read for Port {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.next(buffer) {
            // A port that is unplugged fails, and then the log is simply over.
            Err(error) if error.raw_os_error() == Some(rustix::io::Errno::IO.raw_os_error()) => {
                Ok(0)
            }
            outcome => outcome,
        }
    }
}

//! Standard output that cannot hold up a stop.

use std::io::{self, Write};

/// Unbuffered. Once a stop is requested, a pipe that nobody empties counts as closed, so that the
/// files are still saved.
#[derive(Debug)]
pub(super) struct Stdout;

impl Write for Stdout {
    #[cfg(unix)]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        use rustix::io::Errno;

        use crate::interrupt;

        /// A pipe that is ready takes this much without blocking.
        const READY_FOR: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

        let out = io::stdout();
        let patience = Timespec::try_from(interrupt::GRACE).map_err(io::Error::other)?;
        loop {
            let stopping = interrupt::requested();
            match poll(&mut [PollFd::new(&out, PollFlags::OUT)], Some(&patience)) {
                Ok(0) if stopping => return Err(io::ErrorKind::BrokenPipe.into()),
                Ok(0) | Err(Errno::INTR) => {}
                _ => return Ok(rustix::io::write(&out, &bytes[..bytes.len().min(READY_FOR)])?),
            }
        }
    }

    #[cfg(not(unix))]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

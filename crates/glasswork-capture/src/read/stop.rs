//! Ends a capture early, at the caller's request.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use crate::error::{Error, ErrorKind};

/// How often a wait for a pipe looks at the flag. After a stop, this much silence ends the pipe.
const POLL: Duration = Duration::from_millis(50);
/// How long a pipe is still read after a stop, for what was on its way by then.
const LINGER: Duration = Duration::from_secs(1);

/// The caller's flag, if there is one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stop {
    flag: Option<Arc<AtomicBool>>,
    noticed: Option<Instant>,
}

impl Stop {
    pub(crate) fn on(flag: Arc<AtomicBool>) -> Self {
        Self { flag: Some(flag), noticed: None }
    }

    pub(crate) fn is_requested(&self) -> bool {
        self.flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Whether even a pipe must end now.
    pub(crate) fn is_overdue(&mut self) -> bool {
        self.is_requested() && self.noticed.get_or_insert_with(Instant::now).elapsed() > LINGER
    }

    /// Blames the stop, if there was one, for an `error` that came before the first sample.
    pub(crate) fn explain(&self, error: Error) -> Error {
        if !self.is_requested() {
            return error;
        }
        Error::new(
            ErrorKind::Io,
            "reading was stopped before the first sample",
            "let it run for longer",
        )
    }

    /// A pipe that ends on a stop, although opening or reading it may block for ever.
    pub(crate) fn guard<R: Read + Send + 'static>(
        &self,
        open: impl FnOnce() -> io::Result<R> + Send + 'static,
    ) -> io::Result<Box<dyn Read + Send>> {
        if self.flag.is_none() {
            return Ok(Box::new(open()?));
        }
        let (sender, arrivals) = sync_channel(2);
        thread::Builder::new().name("pipe".into()).spawn(move || {
            let copied = open().and_then(|mut pipe| {
                let mut buffer = vec![0; 64 << 10];
                loop {
                    match pipe.read(&mut buffer) {
                        Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                        Err(error) => return Err(error),
                        Ok(count)
                            if count > 0 && sender.send(Ok(buffer[..count].to_vec())).is_ok() => {}
                        Ok(_) => return Ok(()),
                    }
                }
            });
            // Nobody may be listening any more.
            _ = copied.map_err(|error| sender.send(Err(error)));
        })?;
        Ok(Box::new(StoppablePipe {
            arrivals: Some(arrivals),
            unread: Cursor::default(),
            stop: self.clone(),
        }))
    }
}

/// What a read gives in place of data that a stop leaves out.
pub(crate) fn stopped() -> io::Error {
    io::Error::other("reading was stopped")
}

struct StoppablePipe {
    /// `None` after the end.
    arrivals: Option<Receiver<io::Result<Vec<u8>>>>,
    unread: Cursor<Vec<u8>>,
    stop: Stop,
}

impl Read for StoppablePipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.unread.position() == self.unread.get_ref().len() as u64
            && let Some(arrivals) = &self.arrivals
        {
            let stopping = self.stop.is_requested();
            match arrivals.recv_timeout(POLL) {
                Ok(_) if self.stop.is_overdue() => return Err(stopped()),
                Ok(bytes) => self.unread = Cursor::new(bytes?),
                Err(RecvTimeoutError::Timeout) if !stopping => {}
                Err(_) => self.arrivals = None,
            }
        }
        self.unread.read(buffer)
    }
}

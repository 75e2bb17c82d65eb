//! Runs jobs on worker threads and hands back their outputs in order, with bounded read-ahead.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use crate::error::{Error, ErrorKind, Result};

/// Workers to use if memory allows `most`.
pub(crate) fn workers(most: usize) -> usize {
    thread::available_parallelism().map_or(1, usize::from).min(most)
}

/// Takes a job's next output. Returns false once nobody is listening.
pub(crate) type Emit<'a, T> = &'a mut dyn FnMut(T) -> bool;

/// Runs one job. Returns false if none is left.
type RunNext<T> = Box<dyn FnMut(Emit<T>) -> bool + Send>;

/// How much may be under way at once.
#[derive(Clone, Copy)]
pub(crate) struct Capacity {
    /// With none, jobs run on the caller's thread and all the outputs of one are held at once.
    pub(crate) workers: usize,
    /// Jobs that may wait behind the one being consumed.
    pub(crate) jobs_ahead: usize,
    /// Outputs that each job may have waiting.
    pub(crate) outputs_ahead: usize,
}

pub(crate) enum Pipeline<T> {
    Inline { ready: VecDeque<T>, run_next: RunNext<T> },
    Threaded { order: Receiver<Receiver<T>>, current: Option<Receiver<T>>, failed: Arc<AtomicBool> },
}

pub(crate) enum Polled<T> {
    Ready(T),
    Quiet,
    Ended,
}

impl<T: Send + 'static> Pipeline<T> {
    /// Workers take turns to draw from `jobs`, and each has its own scratch `S` for `work`.
    ///
    /// They are not joined: one may be blocked on a silent pipe. Each ends at its next output
    /// after the pipeline is dropped.
    pub(crate) fn new<J, S: Default + Send + 'static>(
        capacity: Capacity,
        mut jobs: impl Iterator<Item = J> + Send + 'static,
        work: impl Fn(J, &mut S, Emit<T>) + Send + Sync + 'static,
    ) -> Result<Self> {
        if capacity.workers == 0 {
            let mut scratch = S::default();
            let run_next =
                move |emit: Emit<T>| jobs.next().map(|job| work(job, &mut scratch, emit)).is_some();
            return Ok(Self::Inline { ready: VecDeque::new(), run_next: Box::new(run_next) });
        }
        let (tickets, order) = sync_channel(capacity.jobs_ahead);
        let shared = Arc::new((Mutex::new((jobs.fuse(), tickets)), work));
        let failed = Arc::new(AtomicBool::new(false));
        for started in 0..capacity.workers {
            let (shared, failed) = (Arc::clone(&shared), Arc::clone(&failed));
            let spawned = thread::Builder::new().name("capture".into()).spawn(move || {
                let (queue, work) = &*shared;
                let mut scratch = S::default();
                let _between_jobs = PanicGuard(&failed);
                while let Some((job, outputs)) = draw(queue, capacity.outputs_ahead) {
                    // Dropped before `outputs`, whose closing would pass for the end of the job.
                    let _during_job = PanicGuard(&failed);
                    work(job, &mut scratch, &mut |output| outputs.send(output).is_ok());
                }
            });
            if let (0, Err(error)) = (started, spawned) {
                let cause = format!("no thread can be started: {error}");
                return Err(Error::new(ErrorKind::Io, cause, "raise the limit on processes"));
            }
        }
        Ok(Self::Threaded { order, current: None, failed })
    }

    pub(crate) fn next(&mut self) -> Result<Option<T>> {
        Ok(match self.poll(None)? {
            Polled::Ready(output) => Some(output),
            Polled::Quiet | Polled::Ended => None,
        })
    }

    /// The next output, or `Quiet` if no new job turns up within `patience`.
    pub(crate) fn poll(&mut self, patience: Option<Duration>) -> Result<Polled<T>> {
        match self {
            Self::Inline { ready, run_next } => {
                while ready.is_empty()
                    && run_next(&mut |output| {
                        ready.push_back(output);
                        true
                    })
                {}
                Ok(ready.pop_front().map_or(Polled::Ended, Polled::Ready))
            }
            Self::Threaded { order, current, failed } => loop {
                if let Some(output) = current.as_ref().and_then(|outputs| outputs.recv().ok()) {
                    return Ok(Polled::Ready(output));
                }
                let ticket = order.recv_timeout(patience.unwrap_or(Duration::MAX));
                if failed.load(Ordering::SeqCst) {
                    return Err(Error::new(
                        ErrorKind::Io,
                        "a reader thread panicked",
                        "report this as a bug",
                    ));
                }
                match ticket {
                    Ok(outputs) => *current = Some(outputs),
                    Err(RecvTimeoutError::Timeout) => return Ok(Polled::Quiet),
                    Err(RecvTimeoutError::Disconnected) => return Ok(Polled::Ended),
                }
            },
        }
    }
}

/// Takes the next job and books its place in the order of outputs.
fn draw<I: Iterator, T>(
    queue: &Mutex<(I, SyncSender<Receiver<T>>)>,
    room: usize,
) -> Option<(I::Item, SyncSender<T>)> {
    let (jobs, tickets) = &mut *queue.lock().ok()?;
    let job = jobs.next()?;
    let (outputs, ticket) = sync_channel(room);
    tickets.send(ticket).ok()?;
    Some((job, outputs))
}

/// Keeps a worker's panic from looking like the end of the file.
struct PanicGuard<'a>(&'a AtomicBool);

impl Drop for PanicGuard<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.store(true, Ordering::SeqCst);
        }
    }
}

/// Buffers that go round between workers and the consumer, which saves faulting in fresh pages.
#[derive(Default)]
pub(crate) struct Pool<T>(Arc<Mutex<Vec<T>>>);

impl<T: Default> Pool<T> {
    pub(crate) fn take(&self) -> T {
        self.0.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_default()
    }

    pub(crate) fn give(&self, buffer: T) {
        if let Ok(mut spare) = self.0.lock() {
            spare.push(buffer);
        }
    }
}

impl<T> Clone for Pool<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drain(mut pipeline: Pipeline<u32>) -> Result<Vec<u32>> {
        std::iter::from_fn(|| pipeline.next().transpose()).collect()
    }

    #[test]
    fn outputs_keep_their_order_with_any_number_of_workers() {
        for workers in [0, 1, 5] {
            let capacity = Capacity { workers, jobs_ahead: 3, outputs_ahead: 1 };
            let pipeline = Pipeline::new(capacity, 0..200, |job, (): &mut (), emit| {
                (0..3).all(|part| emit(job * 3 + part));
            });
            assert_eq!(drain(pipeline.unwrap()).unwrap(), Vec::from_iter(0..600));
        }
    }

    #[test]
    fn a_panic_is_an_error_and_not_an_early_end() {
        let capacity = Capacity { workers: 2, jobs_ahead: 2, outputs_ahead: 1 };
        let pipeline =
            Pipeline::new(capacity, 0..9, |job, (): &mut (), emit| assert!(job != 8 && emit(job)));
        assert!(drain(pipeline.unwrap()).is_err());
    }
}

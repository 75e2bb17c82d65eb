//! The benches that are open. C holds only their numbers, so no handle is ever followed.

use std::collections::BTreeMap;
use std::ptr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use glasswork_lab::bench::Bench;
use glasswork_lab::panel::Panel;
use glasswork_lab::{Pin, Setup};

use crate::boundary::{Result, call};

/// A panel's chips, their bus and a clock.
#[derive(Debug)]
pub struct Handle(());

/// Handles start here, clear of the small numbers that a stray pointer tends to be.
const FIRST_HANDLE: usize = 0x6777_0000;

pub(crate) struct Session {
    pub(crate) bench: Bench,
    pub(crate) panel: Panel,
    /// The lines that `gw_pin` has given out.
    pub(crate) pins: Vec<Pin>,
    pub(crate) is_recording: bool,
    /// The first failure of a call that could not return it.
    pub(crate) misuse: Option<String>,
}

// SAFETY: Every `Rc` that a bench shares is inside it, since no pin or watcher outlives a call. They
// therefore change threads together, behind the session's mutex.
unsafe impl Send for Session {}

impl Drop for Session {
    fn drop(&mut self) {
        // A Rust test fails here on a broken rule. C asks.
        self.bench.allow_all();
    }
}

struct Sessions {
    open: BTreeMap<usize, Arc<Mutex<Session>>>,
    next: usize,
}

fn sessions() -> MutexGuard<'static, Sessions> {
    static SESSIONS: Mutex<Sessions> =
        Mutex::new(Sessions { open: BTreeMap::new(), next: FIRST_HANDLE });
    SESSIONS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn open(panel: Panel, setup: Setup) -> *mut Handle {
    let mut bench = Bench::with_setup(&panel, setup);
    bench.set_panel(&panel);
    let session = Session { bench, panel, pins: Vec::new(), is_recording: false, misuse: None };
    let mut sessions = sessions();
    let number = sessions.next;
    sessions.next += 16;
    sessions.open.insert(number, Arc::new(Mutex::new(session)));
    ptr::without_provenance_mut(number)
}

pub(crate) fn close(handle: *mut Handle) -> Result<()> {
    find(handle)?;
    sessions().open.remove(&handle.addr());
    Ok(())
}

fn find(handle: *mut Handle) -> Result<Arc<Mutex<Session>>> {
    if handle.is_null() {
        return Err("the bench is NULL; gw_open gives that when it fails".into());
    }
    let session = sessions().open.get(&handle.addr()).cloned();
    Ok(session.ok_or("the bench is closed, or did not come from gw_open")?)
}

fn attempt<T>(
    name: &str,
    handle: *mut Handle,
    work: impl FnOnce(&mut Session) -> Result<T>,
) -> std::result::Result<T, String> {
    call(name, || {
        let session = find(handle)?;
        let mut session = session.lock().map_err(|_| "an earlier fault has spoilt the bench")?;
        work(&mut session)
    })
}

/// Does the work of the function `name` on a bench. `None` is a failure, for the caller to return.
pub(crate) fn with<T>(
    name: &str,
    handle: *mut Handle,
    work: impl FnOnce(&mut Session) -> Result<T>,
) -> Option<T> {
    attempt(name, handle, work).ok()
}

/// The same for a function whose failure C would miss or take for a yes. The bench keeps it.
pub(crate) fn or_remember<T>(
    name: &str,
    handle: *mut Handle,
    work: impl FnOnce(&mut Session) -> Result<T>,
) -> Option<T> {
    let remember = |message| {
        if let Ok(session) = find(handle)
            && let Ok(mut session) = session.lock()
        {
            session.misuse.get_or_insert(message);
        }
    };
    attempt(name, handle, work).map_err(remember).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bench_that_panicked_fails_every_later_check_and_still_closes() {
        let handle = open(Panel::load("pdc-6x1").unwrap(), Setup::simulating());
        assert_eq!(crate::gw_errors(handle), 0);
        or_remember::<()>("gw_test", handle, |_| panic!("a fault"));
        assert_eq!(crate::gw_errors(handle), u32::MAX);
        assert!(close(handle).is_ok() && close(handle).is_err());
    }
}

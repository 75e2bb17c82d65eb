//! Ctrl-C and SIGTERM as a request to stop, so that no frame is cut short and no file is lost.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// The longest that a wait may go without asking whether a stop is [`requested`].
pub(crate) const POLL: Duration = Duration::from_millis(50);

/// `timeout` and `sudo` may deliver one signal twice, so a repeat counts only after this long.
pub(crate) const GRACE: Duration = Duration::from_secs(1);

/// The signal that came, or 0.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Set once one has.
static STOP: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on the caller must watch [`requested`]. Should it be stuck, a later signal still kills.
pub(crate) fn catch_signals() -> io::Result<()> {
    let overdue = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM].into_iter().chain(hangup_signal()) {
        flag::register_conditional_default(signal, overdue.clone())?;
        flag::register_usize(signal, CAUGHT.clone(), signal as usize)?;
        flag::register(signal, flag())?;
    }
    thread::Builder::new().spawn(move || {
        while !requested() {
            thread::sleep(GRACE);
        }
        thread::sleep(GRACE);
        overdue.store(true, Ordering::SeqCst);
    })?;
    Ok(())
}

/// SIGHUP, unless `nohup` may have set it to be ignored: that takes standard error off the terminal.
#[cfg(unix)]
fn hangup_signal() -> Option<i32> {
    io::IsTerminal::is_terminal(&io::stderr()).then_some(signal_hook::consts::SIGHUP)
}

#[cfg(not(unix))]
fn hangup_signal() -> Option<i32> {
    None
}

/// What [`requested`] looks at, for a library to watch.
pub(crate) fn flag() -> Arc<AtomicBool> {
    STOP.clone()
}

pub(crate) fn requested() -> bool {
    STOP.load(Ordering::SeqCst)
}

/// Dies of the signal that came, if one did. Only then does a shell leave the loop that ran us.
pub(crate) fn pass_on() {
    if requested() {
        let _ = low_level::emulate_default_handler(CAUGHT.load(Ordering::SeqCst) as i32);
    }
}

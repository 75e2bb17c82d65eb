//! Clock and data lines that several chips use in turn.

use core::cell::{Cell, RefCell, RefMut};
use core::future::poll_fn;
use core::ops::{Deref, DerefMut};
use core::task::{Poll, Waker};

use super::lines::{BorrowLines, LinesBase};

/// As many futures as can sleep in the queue. Any more poll until there is room.
const QUEUE_LEN: usize = 8;

/// A [`BitBang`](super::BitBang) or [`Spi`](super::Spi) for the async drivers of several chips. Give
/// each [`Serial`](super::Serial) a reference to it.
///
/// Futures get the lines for a frame each, in the order they asked, and up to eight sleep while they
/// wait. A plain `RefCell` is smaller and suits blocking code, but a future has to poll it.
///
/// ```
/// # use embedded_hal::digital::OutputPin;
/// # use embedded_hal_async::{delay::DelayNs, spi::SpiBus};
/// use glasswork::bus::{Serial, Shared, Spi};
/// use glasswork::tm1628::{Driver, Tm1638};
///
/// # async fn run<P: OutputPin>(strobes: [P; 2], spi: impl SpiBus, delay: impl DelayNs) {
/// let lines = Shared::new(Spi::msb_first(spi, delay));
/// let [mut left, mut right] = strobes.map(|stb| Driver::new(Serial::new(stb, &lines), Tm1638));
/// let futures_to_join = (left.read_keys_async(), right.flush_async());
/// # }
/// ```
#[derive(Debug)]
pub struct Shared<L> {
    lines: RefCell<L>,
    queue: Queue,
}

impl<L> Shared<L> {
    /// Takes the lines without touching them.
    pub const fn new(lines: L) -> Self {
        let waiting = RefCell::new([const { None }; QUEUE_LEN]);
        Self { lines: RefCell::new(lines), queue: Queue { waiting, next_ticket: Cell::new(0) } }
    }

    /// Gives the lines back.
    pub fn release(self) -> L {
        self.lines.into_inner()
    }
}

#[derive(Debug)]
struct Queue {
    /// Tickets and their wakers, the oldest first and without gaps.
    waiting: RefCell<[Option<(u32, Waker)>; QUEUE_LEN]>,
    next_ticket: Cell<u32>,
}

impl Queue {
    /// Adds `ticket` or renews its waker. Returns how many are ahead of it, unless there is no room.
    fn join(&self, ticket: u32, waker: &Waker) -> Option<usize> {
        let mut waiting = self.waiting.borrow_mut();
        let is_place =
            |entry: &Option<(u32, _)>| entry.as_ref().is_none_or(|(of, _)| *of == ticket);
        let ahead = waiting.iter().position(is_place)?;
        waiting[ahead] = Some((ticket, waker.clone()));
        Some(ahead)
    }

    fn leave(&self, ticket: u32) {
        let mut waiting = self.waiting.borrow_mut();
        let is_own = |entry: &Option<(u32, _)>| entry.as_ref().is_some_and(|(of, _)| *of == ticket);
        if let Some(ahead) = waiting.iter().position(is_own) {
            waiting[ahead] = None;
            waiting[ahead..].rotate_left(1);
        }
    }
}

/// Takes its ticket, if it has one, out of the queue when dropped, and wakes whoever is first.
struct WakeNext<'a>(&'a Queue, Option<u32>);

impl Drop for WakeNext<'_> {
    fn drop(&mut self) {
        if let Some(ticket) = self.1 {
            self.0.leave(ticket);
        }
        let first = self.0.waiting.borrow()[0].clone();
        if let Some((_, waker)) = first {
            waker.wake();
        }
    }
}

/// The lines, for one frame. Fields are dropped in order, so they are free before the next wakes.
struct LinesGuard<'a, L> {
    lines: RefMut<'a, L>,
    _then: WakeNext<'a>,
}

impl<L> Deref for LinesGuard<'_, L> {
    type Target = L;

    fn deref(&self) -> &L {
        &self.lines
    }
}

impl<L> DerefMut for LinesGuard<'_, L> {
    fn deref_mut(&mut self) -> &mut L {
        &mut self.lines
    }
}

impl<L: LinesBase> BorrowLines for &Shared<L> {
    type Lines = L;

    fn try_borrow_lines(&mut self) -> Option<impl DerefMut<Target = L>> {
        let lines = self.lines.try_borrow_mut().ok()?;
        Some(LinesGuard { lines, _then: WakeNext(&self.queue, None) })
    }

    async fn wait_for_turn(&mut self) {
        yield_once().await;
        let queue = &self.queue;
        let ticket = queue.next_ticket.replace(queue.next_ticket.get().wrapping_add(1));
        let _leave = WakeNext(queue, Some(ticket));
        poll_fn(|context| {
            match queue.join(ticket, context.waker()) {
                Some(0) if self.lines.try_borrow_mut().is_ok() => return Poll::Ready(()),
                Some(_) => {}
                None => context.waker().wake_by_ref(),
            }
            Poll::Pending
        })
        .await;
    }
}

impl<L: LinesBase> BorrowLines for &RefCell<L> {
    type Lines = L;

    fn try_borrow_lines(&mut self) -> Option<impl DerefMut<Target = L>> {
        self.try_borrow_mut().ok()
    }

    async fn wait_for_turn(&mut self) {
        // A borrowed `RefCell` has nowhere to leave a waker.
        yield_once().await;
        while self.try_borrow_mut().is_err() {
            yield_once().await;
        }
    }
}

/// Lets the other futures run. Before each frame, it keeps the one that had the last frame from
/// taking the next as well.
async fn yield_once() {
    let mut yielded = false;
    poll_fn(|context| {
        if core::mem::replace(&mut yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

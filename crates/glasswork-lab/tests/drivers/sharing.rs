//! Futures that share a clock and a data line.

use std::cell::RefCell;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Wake};

use glasswork::bus::{AsyncKeyBus, BitBang, Serial, Shared};
use glasswork::tm1628::{Driver, Tm1638};
use glasswork_lab::bench::{Bench, Delay};
use glasswork_model::Pin;

use crate::support::{assert_holds, hardware, picture, poll_times};
use crate::unreliable::Suspending;

fn modules(count: u8) -> Bench {
    Bench::new(hardware("tm1638").with_modules(count.into()))
}

/// Reads keys from one chip without a break while the other starts. Returns the reads made.
fn reads_during_a_start<B: AsyncKeyBus<Error: std::fmt::Debug>>(
    bench: &Bench,
    buses: [B; 2],
) -> u32 {
    bench.allow_all();
    let [mut keypad, mut display] = buses.map(|bus| Driver::new(bus, Tm1638));
    *display.ram_mut() = picture(2);
    let reads = std::cell::Cell::new(0);
    let mut reading = pin!(async {
        while reads.get() < 50 {
            keypad.read_keys_async().await.unwrap();
            reads.set(reads.get() + 1);
        }
    });
    let mut starting = pin!(display.init_async());
    while poll_times(1, &mut reading).is_none() && poll_times(1, &mut starting).is_none() {}
    assert_holds(bench, 1, &picture(2));
    reads.get()
}

#[test]
fn a_key_read_loop_lets_the_other_chip_have_every_second_frame() {
    macro_rules! check {
        ($share:expr, $delay:expr) => {
            let bench = modules(2);
            let delay = $delay(bench.delay());
            let lines = $share(BitBang::new(bench.pin(Pin::Clk), bench.pin(Pin::Dio), delay));
            let buses = [Pin::Stb, Pin::Stb2].map(|stb| Serial::new(bench.pin(stb), &lines));
            // A start is four frames.
            assert_eq!(reads_during_a_start(&bench, buses), 4);
        };
    }
    check!(RefCell::new, Suspending);
    check!(RefCell::new, std::convert::identity);
    check!(Shared::new, Suspending);
    check!(Shared::new, std::convert::identity);
}

/// A future that is polled only when it has been woken.
struct Task<'a> {
    future: std::pin::Pin<Box<dyn Future<Output = ()> + 'a>>,
    woken: Arc<Woken>,
    polls: usize,
}

struct Woken(AtomicBool);

impl Wake for Woken {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Relaxed);
    }
}

impl<'a> Task<'a> {
    fn new(future: impl Future<Output = ()> + 'a) -> Self {
        Self { future: Box::pin(future), woken: Arc::new(Woken(true.into())), polls: 0 }
    }

    /// Polls it if it is awake, and says whether it has finished.
    fn run(&mut self) -> bool {
        self.woken.0.swap(false, Relaxed) && {
            self.polls += 1;
            let waker = self.woken.clone().into();
            self.future.as_mut().poll(&mut Context::from_waker(&waker)).is_ready()
        }
    }
}

/// A delay that wakes its task, as a timer does.
struct Timer(Delay);

impl embedded_hal_async::delay::DelayNs for Timer {
    async fn delay_ns(&mut self, ns: u32) {
        std::future::poll_fn(|context| {
            context.waker().wake_by_ref();
            std::task::Poll::Ready(())
        })
        .await;
        Suspending(self.0.clone()).delay_ns(ns).await;
    }
}

/// Runs `check` on tasks that each read keys once, and the list of those that have finished.
fn with_readers(count: usize, check: impl FnOnce(Vec<Task<'_>>, &RefCell<Vec<usize>>)) {
    let bench = modules(1);
    bench.allow_all();
    let delay = Timer(bench.delay());
    let lines = Shared::new(BitBang::new(bench.pin(Pin::Clk), bench.pin(Pin::Dio), delay));
    let finished = RefCell::new(Vec::new());
    let reader = |n| {
        let mut keypad = Driver::new(Serial::new(bench.pin(Pin::Stb), &lines), Tm1638);
        let finished = &finished;
        Task::new(async move {
            keypad.read_keys_async().await.unwrap();
            finished.borrow_mut().push(n);
        })
    };
    check((0..count).map(reader).collect(), &finished);
}

fn run_rounds(tasks: &mut Vec<Task<'_>>, rounds: usize) {
    (0..rounds).for_each(|_| tasks.retain_mut(|task| !task.run()));
}

#[test]
fn waiters_sleep_and_are_served_in_the_order_they_came() {
    with_readers(4, |mut tasks, finished| {
        run_rounds(&mut tasks, 60);
        assert_eq!(tasks.iter().map(|task| task.polls).collect::<Vec<_>>(), [60, 2, 2, 2]);
        tasks.reverse();
        run_rounds(&mut tasks, 1000);
        assert_eq!(*finished.borrow(), [0, 1, 2, 3]);
    });
}

#[test]
fn a_dropped_holder_or_waiter_passes_its_turn_on() {
    for (dropped, rest) in [([0, 0], [2, 3]), ([1, 0], [2, 3]), ([2, 1], [0, 3])] {
        with_readers(4, |mut tasks, finished| {
            run_rounds(&mut tasks, 20);
            dropped.into_iter().for_each(|index| drop(tasks.remove(index)));
            run_rounds(&mut tasks, 1000);
            assert_eq!(*finished.borrow(), rest);
        });
    }
}

#[test]
fn more_waiters_than_the_queue_holds_are_all_served() {
    with_readers(12, |mut tasks, finished| {
        run_rounds(&mut tasks, 3000);
        assert_eq!(*finished.borrow(), (0..12).collect::<Vec<_>>());
    });
}

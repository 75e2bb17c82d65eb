//! The interrupt handler's half: it only queues edges.

use glasswork_model::Levels;
use heapless::spsc::Producer;

/// The bus as an interrupt found it.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    /// A free-running counter, which may wrap.
    pub(crate) micros: u32,
    /// `None` if edges were lost from here on.
    pub(crate) levels: Option<Levels>,
}

pub(crate) struct Probe<'a> {
    queue: Producer<'a, Edge>,
    losing: bool,
}

impl<'a> Probe<'a> {
    pub(crate) fn new(queue: Producer<'a, Edge>) -> Self {
        Self { queue, losing: false }
    }

    /// Call it once at start-up and then on every edge, with all lines taken in one read of the port.
    pub(crate) fn edge(&mut self, micros: u32, levels: Levels) {
        // The last slot is kept for the mark of a loss, which must arrive even if no edge follows it.
        let room = self.queue.capacity() - self.queue.len() > 1;
        if room || !self.losing {
            let _ = self.queue.enqueue(Edge { micros, levels: room.then_some(levels) });
        }
        self.losing = !room;
    }
}

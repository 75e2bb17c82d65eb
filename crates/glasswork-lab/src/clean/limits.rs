//! The thresholds of cleaning. Lengths are judged against the host's own, so few of these are times.

/// A pulse this many times shorter than the host's shortest is a glitch. Hosts' own routines differ by
/// up to two to one.
pub(crate) const FAR_SHORTER: i64 = 3;

/// Lines that stand still this long, in nanoseconds, are at rest, or dead if all are low. It is less
/// than a screen takes to settle, so waiting for it delays none.
pub(super) const STALL: i64 = 10_000_000;

/// The changes that habits are learnt from: about a hundred updates of a segment display, or six of a
/// graphic one.
pub(crate) const OPENING: usize = 1 << 15;

/// The changes that may wait for a frame to end. No host's frame is a hundredth as long.
pub(super) const MOST_HELD: usize = 1 << 16;

/// Setting the pins up makes a pulse or two on each. More than this many come from floating lines.
pub(super) const SET_UP_PULSES: usize = 3;

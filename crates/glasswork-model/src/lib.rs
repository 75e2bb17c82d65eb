//! Pin-level models of appliance display controllers, without `std` or allocation.
//!
//! Give a model each change of its pins. It keeps the chip's RAM and settings, and tells an
//! [`Observer`] what happened and which datasheet rules were put to the test. The same model plays
//! the chip in a simulation ([`Setup::simulating`]) or listens beside a real one ([`Setup::sniffing`]).
//! [`Waveforms`] gives the pins that face the display.
//!
//! ```
//! use glasswork::tm1628::Spec;
//! use glasswork_model::{Findings, Levels, Pin, PinModel, Setup, tm1628};
//!
//! let mut chip = tm1628::Model::new(&Spec::AIP1628, Setup::sniffing());
//! let mut findings = Findings::new();
//! let (mut time, mut levels) = (0, Levels::IDLE);
//! let mut set = |pin, high| {
//!     (time, levels) = (time + 1000, levels.with(pin, high));
//!     chip.update(time, levels, &mut findings);
//! };
//!
//! set(Pin::Stb, true);
//! set(Pin::Stb, false);
//! for bit in 0..16 {
//!     set(Pin::Clk, false);
//!     set(Pin::Dio, 0x5B_C2 >> bit & 1 == 1); // address 02H, then 5BH
//!     set(Pin::Clk, true);
//! }
//! set(Pin::Stb, true);
//!
//! assert_eq!(chip.ram(0)[..3], [None, None, Some(0x5B)]);
//! assert_eq!(findings.iter().count(), 0);
//! ```
//!
//! Times are nanoseconds on any axis. Findings mean something only if times never run backwards and
//! stay within a century of 0. `None` means unknown, and levels that carry a [`Doubt`] make things so. The models follow the datasheets and have not been
//! compared with a chip on a bench; where the datasheets are silent, the choice is marked as unconfirmed.

#![no_std]
#![forbid(unsafe_code)]

mod bits;
mod check;
mod doubt;
mod event;
mod model;
mod noise;
mod outputs;
mod pins;
mod three_wire;
mod two_wire;

pub mod ht1621;
pub mod ks0108;
pub mod tm1628;
pub mod tm1637;
pub mod tm1640;
pub mod tm1650;
pub mod tm1722;

pub use bits::Bits;
pub use check::{Finding, Findings, Interval, Rule, Severity};
pub use doubt::Doubt;
pub use event::{Command, Event, Observer, Settings};
pub use model::{PinModel, Setup};
pub use outputs::{Output, OutputLevel, Waveforms};
pub use pins::{Drive, Levels, Pin};

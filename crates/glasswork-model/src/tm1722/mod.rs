//! The TM1722 family: segment LCD drivers with PWM outputs.

mod model;
mod outputs;
mod settings;

pub use model::Model;
pub use outputs::Outputs;
pub use settings::Settings;

use glasswork::tm1722::PwmChannel;

/// The channel whose register is at `address`, which is also the number in its name.
fn channel_at(address: u8) -> Option<PwmChannel> {
    PwmChannel::ALL.iter().copied().find(|channel| channel.address().get() == address)
}

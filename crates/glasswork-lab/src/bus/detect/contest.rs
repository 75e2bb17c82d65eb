//! Compares the explanations of the traffic on one set of lines.

use super::others::{self, Protocol};
use super::scene::Scene;
use crate::evidence::odds::{CLEAR_LEAD, SELDOM, most};
use crate::evidence::{Account, Frames};

/// What the lines and their names say, whichever display it may be.
#[derive(Default)]
pub(super) struct Circumstances {
    /// What any display has to excuse.
    pub(super) display: Account,
    /// What any other device has to excuse.
    pub(super) plain: Account,
    /// What lines that are no bus at all have to excuse, if they are worth asking.
    pub(super) chance: Option<Account>,
    /// Whether every line has one of our names for its role.
    pub(super) is_named: bool,
}

/// Who explains the traffic.
pub(super) enum Outcome {
    /// The scene's family does, perhaps no better than another family. It had to excuse these.
    Stands(Vec<&'static str>),
    /// A protocol that is not ours does clearly better.
    Other(Protocol),
    Falls,
}

/// The scene's family stands if it is clearly likelier than chance and than a device that is no display, and no display is
/// clearly likelier than it.
pub(super) fn hold(scene: &Scene, frames: &Frames, around: &Circumstances) -> Outcome {
    let dialect = scene.dialect();
    let own = dialect.account(frames);
    // Few of the world's buses are displays. Our names turn those odds round.
    let beforehand = match (around.is_named, scene.is_expected) {
        (true, _) => -SELDOM,
        (false, true) => 0.0,
        // Few probes invert, too.
        (false, false) if scene.lines.is_inverted => SELDOM + SELDOM,
        (false, false) => SELDOM,
    };
    let rivals = [&around.plain].into_iter().chain(&around.chance);
    let no_display = frames.plain() + rivals.map(Account::bits).fold(f32::INFINITY, f32::min);
    let is_convincing = |display: &Account| {
        display.bits() + around.display.bits() + beforehand + CLEAR_LEAD <= no_display
    };
    let beats_own = |rival: &Account| rival.bits() + CLEAR_LEAD <= own.bits();

    let unsupported = others::RIVALS.iter().filter(|other| other.1.framing == dialect.framing);
    let best = (unsupported.map(|&(protocol, other)| (protocol, other.account(frames))))
        .min_by(|a, b| a.1.bits().total_cmp(&b.1.bits()))
        .filter(|(_, rival)| beats_own(rival));
    if let Some((protocol, rival)) = best {
        // Whoever names a chip for its look-alike's traffic wants it read as that chip's.
        let is_alike =
            scene.clues.hints.chip().is_some() && most(dialect.explained(frames), frames.count);
        return match (is_convincing(&rival), is_alike) {
            (true, true) => Outcome::Stands(own.doubts().to_vec()),
            (true, false) => Outcome::Other(protocol),
            (false, _) => Outcome::Falls,
        };
    }
    let families = scene.clues.given.iter().map(|known| known.widest.chip().member().evidence());
    let mut rivals = families.filter(|family| family.dialect.framing == dialect.framing);
    if is_convincing(&own) && !rivals.any(|rival| beats_own(&rival.dialect.account(frames))) {
        Outcome::Stands([own.doubts(), around.display.doubts()].concat())
    } else {
        Outcome::Falls
    }
}

//! The wording of the questions.

use glasswork::Ram;

use super::session::{Session, Step};
use crate::map::words;

/// What to light, and what to ask about it.
#[derive(Clone, Debug)]
pub struct Question {
    text: String,
    rams: Vec<Ram>,
    step: Step,
}

impl Question {
    pub(super) fn of(session: &Session) -> Option<Self> {
        let rams = session.lit().rams(session.target.hardware.chips());
        Some(Self { text: text(session)?, rams, step: session.step.clone() })
    }

    /// The question, in one or more lines.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What each chip's RAM must hold while it is asked.
    pub fn rams(&self) -> &[Ram] {
        &self.rams
    }

    /// Whether it is about the glass, and not about keys.
    pub fn is_about_glass(&self) -> bool {
        !matches!(self.step, Step::Key | Step::KeyName(..))
    }

    /// Whether a key press answers it: see [`Guide::press`](super::Guide::press).
    pub fn awaits_key(&self) -> bool {
        matches!(self.step, Step::Key)
    }
}

fn text(session: &Session) -> Option<String> {
    Some(match &session.step {
        Step::Digits => {
            "Everything is lit. Type the digits that you see, as in 8.8:88, with | between rows.\n\
             A half digit is 1 and a lone sign is -. If there are only icons, type `icons`.\n\
             If the glass is blank, type `none`."
                .into()
        }
        Step::Icons => {
            "Name everything else that is lit, with a word each, as in: battery celsius.\n\
             If there is nothing else, press Enter."
                .into()
        }
        Step::Pattern(n) => format!(
            "Pattern {} of {}. What is lit?\n{}",
            n + 1,
            session.patterns(),
            legend(session)
        ),
        Step::Dark => {
            "Now the glass should be blank. Type `none`, or what is lit as for the patterns.".into()
        }
        Step::Bisect(bisection) => {
            format!("Is {} lit, even in part? (y/n)", session.glass.name(bisection.element))
        }
        Step::Check => format!(
            "Does it read {} with nothing else lit? Type y, or what is lit as for the patterns.",
            session.check_screen().0
        ),
        Step::Key if session.keys.is_empty() => {
            "Press a key on the panel. If it has none, press Enter here.".into()
        }
        Step::Key => "Press another key on the panel, or Enter here to finish.".into(),
        Step::KeyName(chip, key) => {
            let many = session.target.hardware.chips() > 1;
            let chip = if many { format!("chip {}, ", chip + 1) } else { String::new() };
            let position = session.target.chip().key_position(*key);
            format!("That is {chip}{position}. Name it, or press Enter for {}.", session.key_name())
        }
        Step::Done => return None,
    })
}

/// How to answer a pattern, beside a picture of the strokes.
fn legend(session: &Session) -> String {
    let count = session.glass.digits().count();
    let icons =
        (1..).zip(session.glass.icons()).map(|(number, (_, name))| format!("{number} {name}"));
    let icons = icons.collect::<Vec<_>>().join(", ");
    if count == 0 {
        return format!("Type the lit icons by name or number, or `none`: {icons}");
    }
    let example: Vec<&str> = ["abg", "x", "cd"].into_iter().cycle().take(count).collect();
    let mut legend = format!(
        "   a     Type {}, one for each digit in reading order, as in: {}\n \
         f   b   A word is the digit's lit strokes, with . for its point and : for its colon.\n   \
         g     x is a blank digit, and 8 a full one. Count a stroke that is lit in part.\n \
         e   c   If nothing at all is lit, type `none`.\n   d",
        words::count(count, "word"),
        example.join(" "),
    );
    if !icons.is_empty() {
        legend += &format!("     Then add the lit icons, by name or number: {icons}");
    }
    legend
}

//! Maps a glass by lighting patterns and asking what they look like.

mod bisect;
mod glass;
mod question;
mod session;

use glasswork::keys::Key;

use super::target::Target;
use super::{Confidence, Error, Mapping, words};
use crate::panel::Panel;
pub use question::Question;
use session::{Session, Step};

/// A series of questions about an attached panel. It does no I/O: the caller lights each
/// [`Question`]'s RAM, shows its text and brings back the answer.
///
/// ```
/// use glasswork_lab::{Chip, map::Guide, panel::Panel};
///
/// let mut guide = Guide::new(&Panel::plain(Chip::named("ht1621")?))?;
/// assert!(guide.question().unwrap().text().starts_with("Everything is lit"));
/// guide.answer("8.8.8")?;
/// let saved = guide.transcript();
/// assert!(guide.undo());
/// guide.resume(&saved)?;
/// assert_eq!(guide.answered(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Guide {
    /// Each answer, with the session as it was before.
    past: Vec<(Session, String)>,
    session: Session,
}

impl Guide {
    /// For the chips and settings of `panel`. Its glass is not looked at.
    ///
    /// # Errors
    /// If it is a graphic panel.
    pub fn new(panel: &Panel) -> Result<Self, Error> {
        Ok(Self { past: Vec::new(), session: Session::new(Target::like(panel)?) })
    }

    /// What to ask now; `None` once the [`mapping`](Self::mapping) is ready.
    pub fn question(&self) -> Option<Question> {
        Question::of(&self.session)
    }

    /// Takes the line that was typed.
    ///
    /// # Errors
    /// [`Error::Answer`] says what to type instead. Nothing has changed then.
    pub fn answer(&mut self, answer: &str) -> Result<(), Error> {
        let answer = answer.replace('\t', " ").trim().to_owned();
        if answer.contains(char::is_control) {
            return Err(Error::Answer(
                "that has a control character, as an arrow key gives; type it again".into(),
            ));
        }
        let mut session = self.session.clone();
        session.answer(&answer).map_err(Error::Answer)?;
        self.past.push((std::mem::replace(&mut self.session, session), answer));
        Ok(())
    }

    /// Takes a press of `key` on the chip numbered `chip`, from 0.
    ///
    /// # Errors
    /// If no key is awaited, or this one has a name already.
    pub fn press(&mut self, chip: usize, key: Key) -> Result<(), Error> {
        if !matches!(self.session.step, Step::Key) {
            return Err(Error::Answer("no key is asked for now".into()));
        }
        self.answer(&format!("{}:{}.{}", chip.saturating_add(1), key.byte(), key.bit()))
    }

    /// Takes back the last answer, if there is one.
    pub fn undo(&mut self) -> bool {
        self.past.pop().map(|(session, _)| self.session = session).is_some()
    }

    /// How many answers stand.
    pub fn answered(&self) -> usize {
        self.past.len()
    }

    /// The answers so far, as text for [`resume`](Self::resume).
    pub fn transcript(&self) -> String {
        let answers = self.past.iter().map(|(_, answer)| format!("> {answer}\n"));
        answers.fold(self.heading() + "\n", |text, answer| text + &answer)
    }

    /// Replaces the answers with those of a [`transcript`](Self::transcript).
    ///
    /// # Errors
    /// If it is for other chips or settings, or is damaged. Nothing has changed then.
    pub fn resume(&mut self, transcript: &str) -> Result<(), Error> {
        let mut resumed =
            Self { past: Vec::new(), session: Session::new(self.session.target.clone()) };
        let mut lines = (1..).zip(transcript.lines()).filter(|(_, line)| !line.trim().is_empty());
        if let Some((number, line)) = lines.next().filter(|(_, line)| line.trim() != self.heading())
        {
            return Err(Error::at(number, format!("expected {:?}, not {line:?}", self.heading())));
        }
        for (number, line) in lines {
            let answer =
                line.strip_prefix('>').ok_or(Error::at(number, "an answer starts with >"))?;
            resumed.answer(answer).map_err(|error| Error::at(number, error.to_string()))?;
        }
        *self = resumed;
        Ok(())
    }

    /// Says whatever the patterns depend on.
    fn heading(&self) -> String {
        let target = &self.session.target;
        let rams = target.wired.rams(target.hardware.chips());
        let wired: String =
            rams.iter().flat_map(|ram| ram.bytes()).map(|byte| format!("{byte:02x}")).collect();
        format!("glasswork map answers, version 1, for {} bits {wired}", target.chip())
    }

    /// The result.
    ///
    /// # Errors
    /// While there is still a [`question`](Self::question).
    pub fn mapping(&self) -> Result<Mapping, Error> {
        let Session { target, step: Step::Done, glass, bits, keys, .. } = &self.session else {
            return Err(Error::Answer("there are questions left".into()));
        };
        let mut draft = glass.draft(bits, target);
        draft.keys.clone_from(keys);
        Mapping::new(
            target,
            None,
            draft,
            Confidence::Observed,
            words::count(self.answered(), "answer"),
            Vec::new(),
        )
    }
}

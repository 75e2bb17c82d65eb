//! An error, with the hints that could mend it kept apart.

use super::advice::Advice;
use super::error::Error;

/// Why [`Bus::find`](super::Bus::find) found no bus.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", Error::from(self.clone()))]
pub struct Failure {
    error: Error,
    advice: Option<Box<Advice>>,
}

impl Failure {
    pub(super) fn new(error: Error, advice: Option<Advice>) -> Self {
        Self { error, advice: advice.map(Box::new) }
    }

    /// What went wrong, without the advice.
    pub fn error(&self) -> &Error {
        &self.error
    }

    /// The hints that could help.
    pub fn advice(&self) -> Option<&Advice> {
        self.advice.as_deref()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::new(error, None)
    }
}

impl From<glasswork_capture::Error> for Failure {
    fn from(error: glasswork_capture::Error) -> Self {
        Self::new(error.into(), None)
    }
}

impl From<Failure> for Error {
    fn from(Failure { error, advice }: Failure) -> Self {
        match (error, advice) {
            (Self::Unrecognised(text), Some(advice)) => {
                Self::Unrecognised(format!("{text}; {advice}"))
            }
            (Self::Ambiguous(text), Some(advice)) => Self::Ambiguous(format!("{text}; {advice}")),
            (error, _) => error,
        }
    }
}

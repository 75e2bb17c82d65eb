//! Errors, with the line of the file where there is one.

use std::fmt::Display;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

/// A range of bytes in a panel file.
pub(super) type Span = Range<usize>;

/// A panel that cannot be loaded or built, or something that it cannot show.
///
/// A mistake in a file prints as several lines that quote it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    line: Option<usize>,
    cause: Option<glasswork::panel::Error>,
}

impl Error {
    pub(super) fn new(message: String) -> Self {
        Self { message, line: None, cause: None }
    }

    pub(super) fn refusal(cause: glasswork::panel::Error, message: String) -> Self {
        Self { cause: Some(cause), ..Self::new(message) }
    }

    /// The line of the panel file that is wrong, from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// Why the panel could not show something, if that is the error.
    pub fn refused(&self) -> Option<glasswork::panel::Error> {
        self.cause
    }
}

/// Something wrong with a panel, before it is known which file it is in.
#[derive(Debug)]
pub(super) struct Fault {
    message: String,
    span: Option<Span>,
    earlier: Option<Span>,
    help: Option<String>,
}

impl Fault {
    pub(super) fn new(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self { message: message.into(), span: span.into(), earlier: None, help: None }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Points also at the other use of something that is used twice.
    pub(super) fn clashes_with(mut self, other: Option<Span>) -> Self {
        self.earlier = other;
        if let (Some(span), Some(earlier)) = (&mut self.span, &mut self.earlier)
            && earlier.start > span.start
        {
            std::mem::swap(span, earlier);
        }
        self
    }

    pub(super) fn in_file(self, file_name: &str, text: &str) -> Error {
        let Some(span) = self.span.clone() else {
            return Error::new(format!("{file_name}: {}", Error::from(self)));
        };
        let within =
            |span: Span| text.floor_char_boundary(span.start)..text.ceil_char_boundary(span.end);
        let span = within(span);
        let line = text[..span.start].matches('\n').count() + 1;
        let earlier = self
            .earlier
            .map(|span| AnnotationKind::Context.span(within(span)).label("first used here"));
        let snippet = Snippet::source(text)
            .path(file_name)
            .annotation(AnnotationKind::Primary.span(span))
            .annotations(earlier);
        let report = (Level::ERROR.no_name().primary_title(self.message))
            .element(snippet)
            .elements(self.help.map(|help| Level::HELP.message(help)));
        Error { line: Some(line), ..Error::new(Renderer::plain().render(&[report])) }
    }
}

impl From<Fault> for Error {
    fn from(Fault { message, help, .. }: Fault) -> Self {
        Self::new(match help {
            Some(help) => format!("{message}; {help}"),
            None => message,
        })
    }
}

pub(super) fn listed(items: impl IntoIterator<Item: ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

pub(super) fn choices(all: &[impl Display]) -> String {
    if all.is_empty() {
        "there are none".into()
    } else {
        format!("the choices are {}", listed(all))
    }
}

/// Lists `all`, after the one that `typed` is most likely a slip for.
pub(crate) fn suggest<'a>(typed: &str, all: impl IntoIterator<Item = &'a str>) -> String {
    let all: Vec<_> = all.into_iter().collect();
    let typed: String = typed.to_lowercase().chars().take(100).collect();
    let likely = (all.iter())
        .map(|choice| (strsim::damerau_levenshtein(&typed, &choice.to_lowercase()), choice))
        .filter(|&(slips, choice)| slips * 2 <= choice.len().max(typed.len()) && slips <= 3)
        .min_by_key(|&(slips, _)| slips);
    match likely {
        Some((_, choice)) => format!("did you mean `{choice}`? The choices are {}", listed(&all)),
        None => choices(&all),
    }
}

//! From text, numbers, icons and bar levels to RAM, with errors that say what the glass lacks.

use glasswork::Ram;
use glasswork::panel::{self as fixed, Error as Refusal};
use glasswork::text::{Number, Scroll, Text};

use super::error::{listed, suggest};
use super::{Align, Error, Panel, Stroke};

/// One screen of a segment panel. What it does not name is dark.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Content {
    typed: String,
    is_number: bool,
    decimals: Option<u8>,
    padded_width: u8,
    align: Align,
    icons: Vec<String>,
    bars: Vec<(String, usize)>,
}

/// [`Content`], by a name that tells it from the trait [`glasswork::panel::Content`].
pub type ScreenContent = Content;

impl Content {
    /// Text. A newline starts the next row; `.` and `:` join the digit to their left, and so
    /// does a decimal comma, as in `21,5`.
    pub fn text(text: &str) -> Self {
        Self { typed: text.into(), ..Self::default() }
    }

    /// A number as typed in decimal, or one to a line for several rows. It keeps its decimals as far
    /// as the glass allows, and is rounded exactly: see [`Number`].
    pub fn number(typed: &str) -> Self {
        Self { is_number: true, ..Self::text(typed) }
    }

    /// Shows a number with this many decimals, in place of those typed.
    pub fn decimals(self, decimals: impl Into<Option<u8>>) -> Self {
        Self { decimals: decimals.into(), ..self }
    }

    /// Pads a number with zeros until it takes `width` digits, its sign included.
    pub fn zero_padded(self, width: u8) -> Self {
        Self { padded_width: width, ..self }
    }

    /// Aligns the text or number this way, in place of right.
    pub fn align(self, align: Align) -> Self {
        Self { align, ..self }
    }

    /// Lights the icon called `name`, in any letter case.
    pub fn icon(mut self, name: &str) -> Self {
        self.icons.push(name.into());
        self
    }

    /// Lights the first `level` steps of the bar called `name`.
    pub fn bar(mut self, name: &str, level: usize) -> Self {
        self.bars.push((name.into(), level));
        self
    }

    fn with(&self, typed: &str) -> Self {
        Self { typed: typed.into(), ..self.clone() }
    }
}

impl Panel {
    /// The RAM of each chip that shows `content`.
    ///
    /// # Errors
    /// If it does not fit, or needs a point, colon, character, icon or bar that the panel lacks, or
    /// depends on something that the panel leaves undecided.
    pub fn draw(&self, content: &Content) -> Result<Vec<Ram>, Error> {
        self.draw_with_points(&content.typed, |typed| self.draw_as_typed(&content.with(typed)))
    }

    fn draw_as_typed(&self, content: &Content) -> Result<Vec<Ram>, Error> {
        let mut rams = self.indicators(content)?;
        for (index, row, line) in self.lines(content)? {
            let shown = if content.is_number {
                line.parse().and_then(|number: Number| {
                    let number =
                        content.decimals.map_or(number, |decimals| number.decimals(decimals));
                    row.show(
                        &mut rams[..],
                        number.zero_padded(content.padded_width).align(content.align),
                    )
                })
            } else {
                row.show(&mut rams[..], Text::new(line).align(content.align))
            };
            shown.map_err(|cause| self.explain(cause, index, line))?;
        }
        self.check_drawn(content, &rams)?;
        Ok(rams)
    }

    /// Undecided strokes are drawn by a guess, which is right if the result reads without doubt.
    fn check_drawn(&self, content: &Content, rams: &[Ram]) -> Result<(), Error> {
        let reading = self.has_undecided().then(|| self.read_rams(rams));
        match reading.as_ref().and_then(|reading| reading.doubt()) {
            None => Ok(()),
            Some(doubt) => Err(Error::new(format!(
                "cannot show {:?}: {}",
                content.typed,
                self.leaves_undecided(doubt)
            ))),
        }
    }

    /// The frames of one pass of `content`'s text, which enters at the right and leaves at the left.
    /// If some lines are too long for their rows, the others stand still. So do icons and bars.
    ///
    /// # Errors
    /// As [`draw`](Self::draw), if any frame cannot be shown.
    pub fn scroll(&self, content: &Content) -> Result<Vec<Vec<Ram>>, Error> {
        self.draw_with_points(&content.typed, |typed| self.scroll_as_typed(&content.with(typed)))
    }

    fn scroll_as_typed(&self, content: &Content) -> Result<Vec<Vec<Ram>>, Error> {
        let mut still = self.indicators(content)?;
        let lines = self.lines(content)?;
        let too_long = |row: &fixed::Row<'_>, line| Scroll::new(line).within_row().frames(row) > 1;
        let all_fit = !lines.iter().any(|(_, row, line)| too_long(row, line));
        let (moving, fitting): (Vec<_>, Vec<_>) =
            lines.into_iter().partition(|(_, row, line)| all_fit || too_long(row, line));
        for (index, row, line) in fitting {
            row.show(&mut still[..], Text::new(line).align(content.align))
                .map_err(|cause| self.explain(cause, index, line))?;
        }
        let mut frames = vec![still.clone()];
        for (index, row, line) in moving {
            let (count, starts) = (Scroll::new(line).frames(&row), cell_starts(line, &row));
            let start = |cell: usize| starts.get(cell).copied().unwrap_or(line.len());
            frames.resize(frames.len().max(count), still.clone());
            for (frame, rams) in frames[..count].iter_mut().enumerate() {
                // A frame reads its text from the start, so each is given only the part on show.
                let gone = (frame + 1).saturating_sub(row.width());
                let part = Scroll::new(&line[start(gone)..start(frame + 1)]);
                row.show(&mut rams[..], part.frame((frame - gone) as u32))
                    .map_err(|cause| self.explain(cause, index, line))?;
            }
        }
        frames.iter().try_for_each(|rams| self.check_drawn(content, rams))?;
        Ok(frames)
    }

    /// Each line of `content` with its row and that row's number.
    fn lines<'a>(
        &'a self,
        content: &'a Content,
    ) -> Result<Vec<(usize, fixed::Row<'a>, &'a str)>, Error> {
        let (lines, rows) = (content.typed.lines().count(), self.rows().len());
        if content.is_number && lines == 0 {
            return Err(self.explain(Refusal::NotANumber, 0, ""));
        }
        if lines > rows {
            let has = counted(rows, "row");
            let message = format!(
                "{:?} does not fit: panel {} has {has} of digits",
                content.typed,
                self.name()
            );
            return Err(Error::refusal(Refusal::DoesNotFit, message));
        }
        let lines = self.0.table.panel().rows().zip(content.typed.lines()).enumerate();
        Ok(lines.map(|(index, (row, line))| (index, row, line)).collect())
    }

    /// Clear RAM with the bars and icons of `content`.
    fn indicators(&self, content: &Content) -> Result<Vec<Ram>, Error> {
        let mut rams = vec![Ram::CLEAR; self.modules()];
        let mut light = |places: &[super::Place]| {
            places
                .iter()
                .for_each(|place| rams[usize::from(place.module())].set(place.bit(), true));
        };
        for (name, level) in &content.bars {
            let bar = self.find(Refusal::NoBar, "bar", name, self.bars(), super::Bar::name)?;
            let steps = bar.steps().get(..*level).ok_or_else(|| {
                let has = counted(bar.steps().len(), "step");
                let message = format!("level {level} does not fit: bar `{}` has {has}", bar.name());
                Error::refusal(Refusal::DoesNotFit, message)
            })?;
            steps.iter().for_each(|step| light(step));
        }
        for name in &content.icons {
            light(
                self.find(Refusal::NoIcon, "icon", name, self.icons(), super::Icon::name)?.places(),
            );
        }
        Ok(rams)
    }

    fn find<'a, T>(
        &self,
        cause: Refusal,
        kind: &str,
        name: &str,
        all: &'a [T],
        name_of: fn(&T) -> &str,
    ) -> Result<&'a T, Error> {
        all.iter().find(|item| name_of(item).to_lowercase() == name.to_lowercase()).ok_or_else(
            || {
                let choices = suggest(name, all.iter().map(name_of));
                Error::refusal(
                    cause,
                    format!("panel {} has no {kind} {name:?}; {choices}", self.name()),
                )
            },
        )
    }

    fn explain(&self, cause: Refusal, row: usize, line: &str) -> Error {
        let digits = self.rows().get(row).map_or(&[][..], Vec::as_slice);
        let glass = match self.rows().len() {
            0 | 1 => format!("panel {}", self.name()),
            _ => format!("row {} of panel {}", row + 1, self.name()),
        };
        let lacks = |stroke, name| {
            let after: Vec<_> = (1..)
                .zip(digits)
                .filter(|(_, d)| !d.places(stroke).is_empty())
                .map(|(n, _)| n)
                .collect();
            match after.len() {
                0 => format!("{line:?} needs a {name}, and {glass} has none"),
                count => format!(
                    "{line:?} needs a {name} in a place where {glass} has none; of its {}, only no. {} from the left {} one",
                    counted(digits.len(), "digit"),
                    listed(after),
                    if count == 1 { "has" } else { "have" },
                ),
            }
        };
        let message = match cause {
            Refusal::DoesNotFit => {
                format!("{line:?} does not fit: {glass} has {}", counted(digits.len(), "digit"))
            }
            Refusal::NoPoint => lacks(Stroke::Point, "point"),
            Refusal::NoColon => lacks(Stroke::Colon, "colon"),
            Refusal::NoCharacter(character) => format!(
                "{glass} cannot show the character {character:?} of {line:?}: it is not in the font, \
                 or its digit lacks a stroke; a panel file can give it a shape under [glyphs]"
            ),
            Refusal::NotANumber => format!("{line:?} is not a number; write it like -12.5"),
            other => format!("{glass} cannot show {line:?}: {other}"),
        };
        let open = self.undecided().strokes.iter().find(|open| open.row == row && open.or_unseen);
        let lacks_stroke =
            matches!(cause, Refusal::NoCharacter(_) | Refusal::NoPoint | Refusal::NoColon);
        match open.filter(|_| lacks_stroke) {
            Some(open) => {
                let hint = self.leaves_undecided(&format!("the bit of {}", open.name()));
                Error::refusal(cause, format!("{message}. Also, {hint}"))
            }
            None => Error::refusal(cause, message),
        }
    }
}

/// The offsets in `line` at which the text of each digit starts.
fn cell_starts(line: &str, row: &fixed::Row<'_>) -> Vec<usize> {
    let mut starts = vec![0];
    for (at, character) in line.char_indices() {
        let since_last = &line[starts[starts.len() - 1]..at + character.len_utf8()];
        if Scroll::new(since_last).frames(row) > row.width() + 1 {
            starts.push(at);
        }
    }
    starts
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

//! What `show` puts on the glass.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{ArgMatches, Args, ValueEnum};
use glasswork::Ram;
use glasswork_lab::drive::Display;
use glasswork_lab::image::Image;
use glasswork_lab::panel::{Align, Content, Panel};

use crate::output::Claims;

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Alignment {
    Left,
    Center,
    Right,
}

#[derive(Debug, Args)]
pub(super) struct ContentArgs {
    /// Text, a screen each. A newline starts the next row. - follows standard input, a line a screen, with tabs between rows
    #[arg(allow_negative_numbers = true)]
    text: Vec<String>,
    /// A number, as a screen. It keeps the decimals typed, and is rounded to fewer if it must be
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    number: Vec<String>,
    /// How many decimals numbers get. With this, lines of standard input are numbers too
    #[arg(long, value_name = "D")]
    decimals: Option<u8>,
    /// A PNG, PBM, PGM or PPM file, as a screen of a graphic panel. Dark is lit
    #[arg(long, value_name = "FILE")]
    image: Vec<PathBuf>,
    /// Light everything, as a screen. This needs no wiring map: --chip is enough
    #[arg(long)]
    pub(super) all: bool,
    /// An icon to light on every screen
    #[arg(long, value_name = "NAME")]
    icon: Vec<String>,
    /// A bar graph's level on every screen
    #[arg(long, value_name = "NAME=LEVEL", value_parser = crate::args::assignment)]
    bar: Vec<(String, u8)>,
    /// Where text lies in its row
    #[arg(long, value_name = "SIDE", default_value = "right", ignore_case = true)]
    align: Alignment,
    /// Scroll text that is too long for a segment panel
    #[arg(long)]
    scroll: bool,
}

/// One state of the glass.
#[derive(Debug)]
pub(super) enum Drawing {
    Segments(Vec<Ram>),
    Pixels(Image),
    Filled(bool),
}

impl Drawing {
    pub(super) fn draw(&self, display: &mut Display) {
        match self {
            Self::Segments(rams) => display.set_rams(rams),
            Self::Pixels(image) => display.set_image(image),
            Self::Filled(lit) => display.fill(*lit),
        }
    }
}

#[derive(Debug)]
pub(super) enum Source {
    /// One screen, or the frames of a scrolling text.
    Screens(Vec<Drawing>),
    StandardInput,
}

impl ContentArgs {
    /// Claims the files that are read.
    pub(super) fn claim(&self, claims: &mut Claims) -> Result<()> {
        if self.text.iter().any(|text| text == "-") {
            claims.standard_input("the text to show")?;
        }
        self.image.iter().try_for_each(|path| claims.input(path, "the image"))
    }

    /// The screens in the order typed. With none, the one that has just the icons.
    pub(super) fn sources(&self, matches: &ArgMatches, panel: &Panel) -> Result<Vec<Source>> {
        if panel.graphic().is_some()
            && (self.scroll || !self.icon.is_empty() || !self.bar.is_empty())
        {
            bail!(
                "{} is a graphic panel: it has no icon or bar, and its text does not scroll",
                panel.name()
            );
        }
        let positions = |id: &str| matches.indices_of(id).into_iter().flatten();
        let mut sources = Vec::new();
        for (at, text) in positions("text").zip(&self.text) {
            sources.push((
                at,
                if text == "-" {
                    Source::StandardInput
                } else {
                    Source::Screens(self.text(text, panel)?)
                },
            ));
        }
        for (at, number) in positions("number").zip(&self.number) {
            sources.push((at, Source::Screens(self.number(number, panel)?)));
        }
        for (at, path) in positions("image").zip(&self.image) {
            let Some(size) = pixels(panel) else {
                bail!(
                    "{} has segments, not pixels: --image needs a graphic panel such as 128x64",
                    panel.name()
                );
            };
            sources.push((at, Source::Screens(vec![Drawing::Pixels(Image::open(path, size)?)])));
        }
        if self.all {
            sources.push((
                matches.index_of("all").unwrap_or(0),
                Source::Screens(vec![Drawing::Filled(true)]),
            ));
        }
        // Also finds a misspelt icon before any input is read.
        let blank = self.text("", panel)?;
        if sources.is_empty() {
            return Ok(vec![Source::Screens(blank)]);
        }
        sources.sort_by_key(|source| source.0);
        Ok(sources.into_iter().map(|source| source.1).collect())
    }

    /// A line of standard input.
    pub(super) fn line(&self, line: &str, panel: &Panel) -> Result<Vec<Drawing>> {
        if self.decimals.is_some() && !line.trim().is_empty() {
            self.number(line.trim(), panel)
        } else {
            self.text(&line.replace('\t', "\n"), panel)
        }
    }

    fn text(&self, text: &str, panel: &Panel) -> Result<Vec<Drawing>> {
        match pixels(panel) {
            Some(size) => Ok(vec![Drawing::Pixels(Image::of_text(text, self.align(), size)?)]),
            None if self.scroll => Ok(panel
                .scroll(&self.with_options(Content::text(text)))?
                .into_iter()
                .map(Drawing::Segments)
                .collect()),
            None => {
                Ok(vec![Drawing::Segments(panel.draw(&self.with_options(Content::text(text)))?)])
            }
        }
    }

    fn number(&self, typed: &str, panel: &Panel) -> Result<Vec<Drawing>> {
        let number = Content::number(typed).decimals(self.decimals);
        match pixels(panel) {
            Some(size) => Ok(vec![Drawing::Pixels(Image::of_number(
                typed,
                self.decimals,
                self.align(),
                size,
            )?)]),
            None => Ok(vec![Drawing::Segments(panel.draw(&self.with_options(number))?)]),
        }
    }

    fn with_options(&self, content: Content) -> Content {
        let content =
            self.icon.iter().fold(content.align(self.align()), |content, name| content.icon(name));
        self.bar
            .iter()
            .fold(content, |content, (name, level)| content.bar(name, usize::from(*level)))
    }

    fn align(&self) -> Align {
        match self.align {
            Alignment::Left => Align::Left,
            Alignment::Center => Align::Center,
            Alignment::Right => Align::Right,
        }
    }
}

fn pixels(panel: &Panel) -> Option<(usize, usize)> {
    panel.graphic().map(|module| module.size()).map(|(width, height)| (width.into(), height.into()))
}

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Input {
    /// A screen a line
    Text,
    /// An object a line, with any of text, number, icons, bars and brightness. What it leaves out stays
    Json,
}

#[derive(Debug, Args)]
pub(super) struct ContentArgs {
    /// Text, a screen each. A newline starts the next row. - follows standard input, a line a screen, with tabs between rows
    #[arg(allow_negative_numbers = true)]
    text: Vec<String>,
    /// What the lines of standard input are
    #[arg(long, value_name = "FORMAT", default_value = "text", ignore_case = true)]
    pub(super) input: Input,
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

#[derive(Clone, Debug)]
pub(super) enum Words {
    Text(String),
    /// As typed.
    Number(String),
}

/// All that is on a screen.
#[derive(Clone, Debug)]
pub(super) struct Shown {
    pub(super) words: Words,
    pub(super) icons: Vec<String>,
    pub(super) bars: Vec<(String, u8)>,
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
        } else if self.input == Input::Json {
            bail!("--input is for standard input; give - as the text");
        }
        self.image.iter().try_for_each(|path| claims.input(path, "the image"))
    }

    /// The screens in the order typed. With none, the one that has just the icons.
    pub(super) fn sources(&self, matches: &ArgMatches, panel: &Panel) -> Result<Vec<Source>> {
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

    /// `words` with the icons and bars of the command line.
    pub(super) fn shown(&self, words: Words) -> Shown {
        Shown { words, icons: self.icon.clone(), bars: self.bar.clone() }
    }

    fn text(&self, text: &str, panel: &Panel) -> Result<Vec<Drawing>> {
        self.draw(&self.shown(Words::Text(text.into())), panel)
    }

    fn number(&self, typed: &str, panel: &Panel) -> Result<Vec<Drawing>> {
        self.draw(&self.shown(Words::Number(typed.into())), panel)
    }

    /// One screen, or the frames of a scrolling text.
    pub(super) fn draw(&self, shown: &Shown, panel: &Panel) -> Result<Vec<Drawing>> {
        if let Some(size) = pixels(panel) {
            if self.scroll || !shown.icons.is_empty() || !shown.bars.is_empty() {
                bail!(
                    "{} is a graphic panel: it has no icon or bar, and its text does not scroll",
                    panel.name()
                );
            }
            return Ok(vec![Drawing::Pixels(match &shown.words {
                Words::Text(text) => Image::of_text(text, self.align(), size)?,
                Words::Number(typed) => Image::of_number(typed, self.decimals, self.align(), size)?,
            })]);
        }
        let content = match &shown.words {
            Words::Text(text) => Content::text(text),
            Words::Number(typed) => Content::number(typed).decimals(self.decimals),
        };
        let content = shown
            .icons
            .iter()
            .fold(content.align(self.align()), |content, name| content.icon(name));
        let content = (shown.bars.iter())
            .fold(content, |content, (name, level)| content.bar(name, usize::from(*level)));
        let scrolls = self.scroll && matches!(shown.words, Words::Text(_));
        let frames = if scrolls { panel.scroll(&content)? } else { vec![panel.draw(&content)?] };
        Ok(frames.into_iter().map(Drawing::Segments).collect())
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

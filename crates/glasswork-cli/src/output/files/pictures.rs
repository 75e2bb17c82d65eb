//! PNG, SVG and GIF files.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::Result;
use glasswork_lab::Screen;
use glasswork_lab::decode::Item;
use glasswork_lab::panel::Panel;
use glasswork_lab::picture::{self, Gif};

use super::sink::{Sink, Subject};
use crate::output::numbered::{NUMBER, NumberedName};
use crate::output::{FileWriter, PendingFile, say};

type Draw = fn(&Screen, Option<&Panel>, FileWriter) -> io::Result<()>;

pub(super) fn png(path: &Path, subject: Subject<'_>) -> Result<Box<dyn Sink>> {
    Ok(StillPictures::boxed(path, subject, picture::png))
}

pub(super) fn svg(path: &Path, subject: Subject<'_>) -> Result<Box<dyn Sink>> {
    Ok(StillPictures::boxed(path, subject, picture::svg))
}

pub(super) fn gif(path: &Path, subject: Subject<'_>) -> Result<Box<dyn Sink>> {
    let file = PendingFile::create(path)?;
    Ok(Box::new(Animation { gif: Gif::new(file.writer(), subject.panel), file }))
}

#[derive(Debug)]
struct StillPictures {
    path: PathBuf,
    panel: Option<Panel>,
    draw: Draw,
    count: u64,
    /// The screen to save at the end, unless each has a file.
    last: Option<Screen>,
}

impl StillPictures {
    fn boxed(path: &Path, subject: Subject<'_>, draw: Draw) -> Box<dyn Sink> {
        Box::new(Self {
            path: path.into(),
            panel: subject.panel.cloned(),
            draw,
            count: 0,
            last: None,
        })
    }

    fn save(&self, path: &Path, screen: &Screen) -> Result<()> {
        let file = PendingFile::create(path)?;
        (self.draw)(screen, self.panel.as_ref(), file.writer())?;
        file.commit()
    }
}

impl Sink for StillPictures {
    fn item(&mut self, item: &Item) -> Result<()> {
        let Item::Screen(screen) = item else { return Ok(()) };
        self.count += 1;
        match NumberedName::new(&self.path) {
            Some(series) => self.save(&series.path(self.count), screen)?,
            None => self.last = Some(screen.clone()),
        }
        Ok(())
    }

    fn finish(self: Box<Self>, _: i64) -> Result<()> {
        let Some(last) = &self.last else { return Ok(()) };
        if self.count > 1 {
            let (name, count) = (self.path.display(), self.count);
            say(
                "note",
                format_args!(
                    "{name} has the last of {count} screens; put {NUMBER} in the name to save each"
                ),
            );
        }
        self.save(&self.path, last)
    }
}

#[derive(Debug)]
struct Animation {
    gif: Gif<FileWriter>,
    file: PendingFile,
}

impl Sink for Animation {
    fn item(&mut self, item: &Item) -> Result<()> {
        Ok(if let Item::Screen(screen) = item { self.gif.push(screen) } else { Ok(()) }?)
    }

    fn finish(self: Box<Self>, end: i64) -> Result<()> {
        self.gif.finish(end)?;
        self.file.commit()
    }
}

//! Animated GIF, written as the screens come.

use std::fmt;
use std::io::{self, Write};

use tiny_skia::Pixmap;

use super::face::Face;
use super::look::{self, Look, Rgb};
use super::parts::{Parts, Showing};
use super::raster::Painter;
use crate::Screen;
use crate::panel::Panel;

/// GIF counts time in hundredths of a second.
const TICK_NS: i64 = 10_000_000;
/// Browsers stretch a shorter frame to a tenth of a second.
const SHORTEST: i64 = 2;
/// A day. It bounds the file when a capture's times are wild.
const LONGEST: i64 = 8_640_000;
/// For a last screen that the capture ends on, which would otherwise never be seen.
const LAST_HOLD: i64 = 100;
const TRANSPARENT: u8 = 0;

/// Writes screens as a looping animation with their real timing, in memory that does not grow.
///
/// Times are rounded to 10 ms and the error does not add up. A frame lasts at least 20 ms, so of
/// screens that come faster only some appear.
pub struct Gif<W: Write> {
    panel: Option<Panel>,
    /// The output, until the first screen tells the picture's size.
    out: Option<W>,
    film: Option<OpenGif<W>>,
}

impl<W: Write> fmt::Debug for Gif<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Gif").finish_non_exhaustive()
    }
}

impl<W: Write> Gif<W> {
    /// An animation with no screens yet.
    pub fn new(out: W, panel: Option<&Panel>) -> Self {
        Self { panel: panel.cloned(), out: Some(out), film: None }
    }

    /// Shows `screen` from its time on. Screens must come in order of time, and from one display.
    ///
    /// # Errors
    /// As for [`png`](super::png).
    pub fn push(&mut self, screen: &Screen) -> io::Result<()> {
        if let Some(out) = self.out.take() {
            self.film = Some(OpenGif::new(out, screen, self.panel.as_ref())?);
        }
        let film = self.film.as_mut().ok_or_else(no_screens)?;
        let showing = film.parts.showing(screen);
        if showing != film.pending {
            film.hold(film.ticks_until(screen.time()))?;
            film.pending = showing;
        }
        Ok(())
    }

    /// Holds the last screen until `end_ns`, or for a second if that is under 20 ms, and ends the file.
    ///
    /// # Errors
    /// Those of the output, and there being no screen.
    pub fn finish(self, end_ns: i64) -> io::Result<()> {
        let mut film = self.film.ok_or_else(no_screens)?;
        let ticks = film.ticks_until(end_ns);
        film.hold(if ticks < SHORTEST { LAST_HOLD } else { ticks })?;
        film.encoder.into_inner().map_err(io_error)?.flush()
    }
}

fn no_screens() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, "there is no screen to put in the animation")
}

fn io_error(error: gif::EncodingError) -> io::Error {
    match error {
        gif::EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}

struct OpenGif<W: Write> {
    encoder: gif::Encoder<W>,
    parts: Parts,
    painter: Painter,
    palette: Palette,
    start: i64,
    /// How much time the frames so far cover, in ticks.
    written: i64,
    /// What they leave on the screen.
    canvas: Vec<u8>,
    /// The screen whose length is not known yet.
    pending: Showing,
}

impl<W: Write> OpenGif<W> {
    fn new(out: W, first: &Screen, panel: Option<&Panel>) -> io::Result<Self> {
        let parts = Parts::of(first, panel);
        let painter = Painter::new(Face::new(&parts))?;
        let palette = Palette::of(painter.face.look);
        let (width, height) = (painter.face.width as u16, painter.face.height as u16);
        let table: Vec<u8> = palette.colours.iter().flat_map(|colour| colour.0).collect();
        let mut encoder = gif::Encoder::new(out, width, height, &table).map_err(io_error)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(io_error)?;
        let canvas = vec![TRANSPARENT; usize::from(width) * usize::from(height)];
        Ok(Self {
            encoder,
            pending: parts.showing(first),
            parts,
            painter,
            palette,
            start: first.time(),
            written: 0,
            canvas,
        })
    }

    fn ticks_until(&self, time: i64) -> i64 {
        time.saturating_sub(self.start).saturating_add(TICK_NS / 2) / TICK_NS - self.written
    }

    /// Writes the pending screen, unless it is too brief; then its time goes to the next.
    fn hold(&mut self, ticks: i64) -> io::Result<()> {
        if ticks < SHORTEST {
            return Ok(());
        }
        self.written += ticks;
        let picture = self.palette.indices(&self.painter.paint(&self.pending));
        let mut left = ticks.min(LONGEST);
        while left > 0 {
            let delay = u16::try_from(left).unwrap_or(u16::MAX - SHORTEST as u16);
            let frame = gif::Frame { delay, ..self.changes(&picture) };
            self.encoder.write_frame(&frame).map_err(io_error)?;
            self.canvas.copy_from_slice(&picture);
            left -= i64::from(delay);
        }
        Ok(())
    }

    /// The box around what differs from the canvas, transparent wherever it does not.
    fn changes(&self, picture: &[u8]) -> gif::Frame<'static> {
        let width = self.painter.face.width as usize;
        let rows = || picture.chunks_exact(width).zip(self.canvas.chunks_exact(width));
        let mut bounds: Option<[usize; 4]> = None;
        for (y, (new, old)) in rows().enumerate().filter(|(_, (new, old))| new != old) {
            let differs = |x: &usize| new[*x] != old[*x];
            let (first, last) =
                ((0..width).find(differs).unwrap_or(0), (0..width).rfind(differs).unwrap_or(0));
            bounds = Some(bounds.map_or([first, y, last, y], |[left, top, right, _]| {
                [left.min(first), top, right.max(last), y]
            }));
        }
        let [left, top, right, bottom] = bounds.unwrap_or_default();
        let pixels = rows().take(bottom + 1).skip(top).flat_map(|(new, old)| {
            (left..=right).map(move |x| if new[x] == old[x] { TRANSPARENT } else { new[x] })
        });
        gif::Frame {
            left: left as u16,
            top: top as u16,
            width: (right - left + 1) as u16,
            height: (bottom - top + 1) as u16,
            dispose: gif::DisposalMethod::Keep,
            transparent: Some(TRANSPARENT),
            buffer: pixels.collect(),
            ..gif::Frame::default()
        }
    }
}

/// One palette for all frames, so that nothing shimmers: ramps between the colours that meet.
struct Palette {
    colours: Vec<Rgb>,
    /// The nearest entry to each colour of six bits a channel, once it has been needed.
    nearest: Vec<u8>,
}

impl Palette {
    fn of(look: &Look) -> Self {
        let [top, bottom] = look.glass;
        let glass = top.towards(bottom, 0.5);
        let halo = look.halos[0].colour;
        let ghost = |tint: Rgb| tint.towards(look.unlit, look.ghost);
        let shaded = |tint: Rgb| tint.towards(look::EDGE, look::SHADE);
        let ramps: [(Rgb, Rgb, u8); 14] = [
            (top, bottom, 16),
            (ghost(top), ghost(bottom), 12),
            (shaded(top), shaded(bottom), 8),
            (shaded(ghost(top)), shaded(ghost(bottom)), 8),
            (glass, halo, 64),
            (ghost(glass), halo, 36),
            (glass, look.lit, 24),
            (glass.towards(halo, 0.6), look.lit, 20),
            (glass, look.unknown, 14),
            (glass, look.print, 14),
            (look::BEZEL, look::CAPTION, 12),
            (look::BEZEL, look::NOTICE, 12),
            (look::BEZEL, look::EDGE, 4),
            (look::EDGE, glass, 10),
        ];
        let steps = |(from, to, count): (Rgb, Rgb, u8)| {
            (0..count).map(move |step| from.towards(to, f32::from(step) / f32::from(count - 1)))
        };
        let colours = [look::BEZEL].into_iter().chain(ramps.into_iter().flat_map(steps)).collect();
        Self { colours, nearest: vec![TRANSPARENT; 1 << 18] }
    }

    fn indices(&mut self, picture: &Pixmap) -> Vec<u8> {
        let index = |pixel: &tiny_skia::PremultipliedColorU8| {
            if pixel.alpha() < 128 {
                return TRANSPARENT;
            }
            let pixel = pixel.demultiply();
            let coarse = [pixel.red(), pixel.green(), pixel.blue()].map(|channel| channel >> 2);
            let entry = &mut self.nearest
                [coarse.iter().fold(0, |key, &channel| key << 6 | usize::from(channel))];
            if *entry == TRANSPARENT {
                let distance = |&index: &usize| -> u32 {
                    let channels = self.colours[index].0.into_iter().zip(coarse);
                    channels
                        .map(|(own, coarse)| u32::from(own.abs_diff(coarse << 2 | 2)).pow(2))
                        .sum()
                };
                *entry = (1..self.colours.len()).min_by_key(distance).unwrap_or(1) as u8;
            }
            *entry
        };
        picture.pixels().iter().map(index).collect()
    }
}

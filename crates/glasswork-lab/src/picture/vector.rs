//! Writes a face as SVG. The report changes the same elements from its script.

use std::fmt::{self, Display, Formatter, Write as _};

use tiny_skia::{Path, PathSegment, Point};

use super::face::{DOT, Face, INSET, LabelBeyondFont, PEN, PITCH, Shape, UNKNOWN_DOT};
use super::look::{self, Rgb};
use super::parts::{Light, Showing};

/// Text that stays text inside an XML or HTML element or attribute.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(character)),
            // XML has no way to write these at all.
            '\0'..='\x1F' | '\u{FFFE}' | '\u{FFFF}' => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(character),
        })
    }
}

pub(crate) struct Drawing<'a> {
    pub(crate) face: &'a Face,
    pub(crate) showing: &'a Showing,
}

impl Display for Drawing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (face, look, showing) = (self.face, self.face.look, self.showing);
        let (width, height) = (face.width, face.height);
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" stroke-width="{PEN}" stroke-linecap="round" stroke-linejoin="round">"#
        )?;
        self.definitions(f)?;
        painted(f, look::BEZEL, &face.bezel)?;
        painted(
            f,
            look::EDGE,
            &Shape { areas: None, lines: face.glass.areas.clone(), foreign: None },
        )?;
        painted(f, "url(#tint)", &face.glass)?;
        painted(f, look::CAPTION, &face.caption)?;
        face.print.iter().try_for_each(|shape| painted(f, look.print, shape))?;
        if let Some(dots) = face.dots {
            self.matrix(f, dots)?
        } else {
            self.lamps(f)?
        }

        let shown = |shown: bool| if shown { "inline" } else { "none" };
        write!(f, r#"<g id="off" display="{}"><g opacity="{}">"#, shown(showing.off), look::SHADE)?;
        painted(f, look::EDGE, &face.glass)?;
        f.write_str("</g>")?;
        painted(f, look::NOTICE, &face.off_notice)?;
        write!(
            f,
            r#"</g><g id="partly" display="{}">"#,
            shown(!showing.off && showing.has_unknown())
        )?;
        painted(f, look::NOTICE, &face.unknown_notice)?;
        f.write_str("</g></svg>\n")
    }
}

impl Drawing<'_> {
    fn definitions(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Face { width, height, look, .. } = self.face;
        let ([top, bottom], unknown, step, gap) =
            (look.glass, look.unknown, look::HATCH / 2.0, look::HATCH_GAP);
        write!(
            f,
            r#"<defs><linearGradient id="tint" gradientUnits="userSpaceOnUse" x2="0" y2="{height}"><stop stop-color="{top}"/><stop offset="1" stop-color="{bottom}"/></linearGradient>
<linearGradient id="hatch" gradientUnits="userSpaceOnUse" x2="{step}" y2="{step}" spreadMethod="repeat"><stop stop-color="{unknown}"/><stop offset=".5" stop-color="{unknown}" stop-opacity="{gap}"/><stop offset="1" stop-color="{unknown}"/></linearGradient>
<filter id="halo" filterUnits="userSpaceOnUse" x="0" y="0" width="{width}" height="{height}" color-interpolation-filters="sRGB">"#
        )?;
        for (n, look::Halo { colour, opacity, spread, offset }) in look.halos.iter().enumerate() {
            write!(
                f,
                r#"<feGaussianBlur in="SourceAlpha" stdDeviation="{spread}"/><feOffset dx="{offset}" dy="{offset}" result="blur"/><feFlood flood-color="{colour}" flood-opacity="{opacity}"/><feComposite in2="blur" operator="in" result="halo{n}"/>"#
            )?;
        }
        f.write_str("<feMerge>")?;
        (0..look.halos.len()).try_for_each(|n| write!(f, r#"<feMergeNode in="halo{n}"/>"#))?;
        writeln!(f, r#"<feMergeNode in="SourceGraphic"/></feMerge></filter></defs>"#)
    }

    /// Every lamp unlit, then again in a layer for unknown ones and a layer for lit ones.
    fn lamps(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let look = self.face.look;
        writeln!(
            f,
            r#"<g fill="{0}" stroke="{0}" fill-opacity="{1}" stroke-opacity="{2:.2}">"#,
            look.unlit,
            look.ghost,
            look.ghost * look::LINE_GHOST
        )?;
        for (n, (shape, name)) in self.face.lamps.iter().enumerate() {
            writeln!(f, r#"<g><title>{}</title><g id="p{n}">{shape}</g></g>"#, Escaped(name))?;
        }
        let layer = |f: &mut Formatter<'_>, opacity: &dyn Fn(Light) -> Option<f32>| {
            self.showing.lights.iter().enumerate().try_for_each(|(n, &light)| {
                opacity(light).map_or(Ok(()), |opacity| {
                    write!(f, r##"<use href="#p{n}" opacity="{opacity:.2}"/>"##)
                })
            })
        };
        f.write_str(
            r#"</g><g id="unknown" fill="url(#hatch)" stroke="url(#hatch)" pointer-events="none">"#,
        )?;
        layer(f, &|light| (light == Light::Unknown).then_some(1.0))?;
        write!(
            f,
            r#"</g><g id="lit" fill="{0}" stroke="{0}" filter="url(#halo)" pointer-events="none">"#,
            look.lit
        )?;
        layer(f, &|light| {
            if let Light::Lit(sixteenths) = light { Some(look::strength(sixteenths)) } else { None }
        })?;
        f.write_str("</g>\n")
    }

    /// Each run of dots is one dashed line, in units of the pitch.
    fn matrix(&self, f: &mut Formatter<'_>, (dots, rows): (usize, usize)) -> fmt::Result {
        let look = self.face.look;
        let layer = |f: &mut Formatter<'_>,
                     id: &str,
                     tint: Rgb,
                     side: usize,
                     has: &dyn Fn(Light) -> bool| {
            let (left, top) = (INSET + (DOT - side) as f32 / 2.0, INSET + DOT as f32 / 2.0);
            let (dash, gap) = (side as f32 / PITCH as f32, (PITCH - side) as f32 / PITCH as f32);
            write!(
                f,
                r#"<path id="{id}" transform="translate({left} {top}) scale({PITCH})" stroke="{tint}" stroke-width="{dash}" stroke-dasharray="{dash} {gap}" stroke-linecap="butt" d=""#
            )?;
            let light = |lamp| self.showing.lights.get(lamp).copied().unwrap_or(Light::Dark);
            for y in 0..rows {
                let row: Vec<bool> = (0..dots).map(|x| has(light(y * dots + x))).collect();
                let mut x = 0;
                for run in row.chunk_by(|a, b| a == b) {
                    if run[0] {
                        write!(f, "M{x} {y}h{}", run.len())?;
                    }
                    x += run.len();
                }
            }
            f.write_str("\"/>\n")
        };
        write!(f, r#"<g opacity="{}">"#, look.ghost)?;
        layer(f, "unlit", look.unlit, DOT, &|_| true)?;
        f.write_str("</g>")?;
        layer(f, "unknown", look.unknown, UNKNOWN_DOT, &|light| light == Light::Unknown)?;
        f.write_str(r#"<g filter="url(#halo)">"#)?;
        layer(f, "lit", look.lit, DOT, &Light::is_lit)?;
        f.write_str("</g>\n")
    }
}

fn painted(f: &mut Formatter<'_>, paint: impl Display, shape: &Shape) -> fmt::Result {
    writeln!(f, r#"<g fill="{paint}" stroke="{paint}">{shape}</g>"#)
}

/// Paths that take their paint from the element around them.
impl Display for Shape {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.foreign.iter().try_for_each(|label| label.fmt(f))?;
        [(&self.areas, "stroke"), (&self.lines, "fill")].into_iter().try_for_each(
            |(path, lacks)| {
                path.as_ref().map_or(Ok(()), |path| {
                    write!(f, r#"<path {lacks}="none" d="{}"/>"#, Outline(path))
                })
            },
        )
    }
}

/// Real text, fitted to the room that its stand-in takes.
impl Display for LabelBeyondFont {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(room) = self.stand_in.lines.as_ref().map(Path::bounds) else { return Ok(()) };
        write!(
            f,
            r#"<text x="{:.1}" y="{:.1}" textLength="{:.1}" lengthAdjust="spacingAndGlyphs" font-family="sans-serif" font-size="15" stroke-width=".4">{}</text>"#,
            room.left() - 1.0,
            room.bottom(),
            room.width() + 2.0,
            Escaped(&self.text)
        )
    }
}

struct Outline<'a>(&'a Path);

impl Display for Outline<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut command = |letter: char, points: &[Point]| {
            f.write_char(letter)?;
            points.iter().flat_map(|point| [point.x, point.y]).enumerate().try_for_each(
                |(n, value)| {
                    write!(f, "{}{}", if n == 0 { "" } else { " " }, (value * 10.0).round() / 10.0)
                },
            )
        };
        self.0.segments().try_for_each(|segment| match segment {
            PathSegment::MoveTo(to) => command('M', &[to]),
            PathSegment::LineTo(to) => command('L', &[to]),
            PathSegment::QuadTo(by, to) => command('Q', &[by, to]),
            PathSegment::CubicTo(first, second, to) => command('C', &[first, second, to]),
            PathSegment::Close => command('Z', &[]),
        })
    }
}

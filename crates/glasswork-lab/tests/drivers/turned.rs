//! Turned and mirrored modules, and text, in every mode.

use std::fmt::Write;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use glasswork::ks0108::{Buffered, Direct, Driver, Module, Orientation, Page, StartLine, Tracked};
use glasswork::text::{DotFont, dot_glyph};
use glasswork::{Error, Unsupported};
use glasswork_lab::bench::{Bench, ParallelWiring};
use glasswork_model::{Pin, Settings};

use crate::support::{assert_shows, block_on, edges, first_chip, graphic, noise};

/// A module under test, and where its pixels belong, worked out without the driver.
#[derive(Clone, Copy, Debug)]
struct Mounting {
    upright: Module,
    quarters: usize,
    mirrored: bool,
}

impl Mounting {
    const PLAIN: Self = Self { upright: Module::ACTIVE_HIGH_128, quarters: 0, mirrored: false };

    fn all() -> impl Iterator<Item = Self> {
        let modules = [
            Module::ACTIVE_HIGH_128,
            Module::ACTIVE_LOW_192.with_mirrored(0b001),
            Module::DECODED_256,
        ];
        let turns =
            |upright| (0..8).map(move |n| Self { upright, quarters: n / 2, mirrored: n % 2 == 1 });
        modules.into_iter().flat_map(turns)
    }

    fn module(self) -> Module {
        use Orientation as O;
        let turned = [O::UPRIGHT, O::TURNED_90, O::TURNED_180, O::TURNED_270][self.quarters];
        self.upright.with_orientation(if self.mirrored { turned.mirrored() } else { turned })
    }

    fn start<M>(self, buffer: M) -> (Bench, Driver<ParallelWiring, M>) {
        let bench = Bench::new(graphic(self.upright));
        let mut display = Driver::new(bench.parallel_bus(), self.module(), buffer);
        display.set_polling(false);
        (bench, display)
    }

    fn is_sideways(self) -> bool {
        self.quarters % 2 == 1
    }

    fn size(self) -> (usize, usize) {
        let width = self.upright.width().into();
        if self.is_sideways() { (64, width) } else { (width, 64) }
    }

    /// Asserts that the viewer sees the picture `lit(x, y)`.
    #[track_caller]
    fn assert_seen(self, bench: &Bench, lit: impl Fn(usize, usize) -> bool) {
        let (right, bottom) = (usize::from(self.upright.width()) - 1, 63);
        let on_glass = |x: usize, y: usize| {
            let (x, y) =
                [(x, y), (y, right - x), (right - x, bottom - y), (bottom - y, x)][self.quarters];
            lit(if self.mirrored { self.size().0 - 1 - x } else { x }, y)
        };
        println!("{self:?}");
        assert_shows(bench, |x, page| {
            (0..8).map(|bit| u8::from(on_glass(x.into(), usize::from(page * 8 + bit))) << bit).sum()
        });
    }
}

#[test]
fn the_first_pixel_lands_in_each_corner() {
    for (quarters, x, y) in [(0, 0, 0), (1, 127, 0), (2, 127, 63), (3, 0, 63)] {
        let (bench, mut display) =
            Mounting { quarters, ..Mounting::PLAIN }.start(Tracked::<2>::new());
        display.set_pixel(0, 0, true);
        display.flush().unwrap();
        assert_shows(&bench, |at, page| if (at, page) == (x, y / 8) { 1 << (y % 8) } else { 0 });
    }
}

fn speckle(x: usize, y: usize) -> bool {
    noise(5, x as u8, y as u8) & 1 == 1
}

/// Speckle, under a bar that runs off the right edge.
fn scene<T: DrawTarget<Color = BinaryColor, Error = std::convert::Infallible>>(target: &mut T) {
    let points = target.bounding_box().points();
    let Ok(()) =
        target.draw_iter(points.map(|at| Pixel(at, speckle(at.x as usize, at.y as usize).into())));
    let Ok(()) =
        target.fill_solid(&Rectangle::new(Point::new(3, 5), Size::new(300, 13)), BinaryColor::On);
}

#[test]
fn pixels_turn_and_mirror_in_every_mode() {
    let wanted = |x, y| x >= 3 && (5..18).contains(&y) || speckle(x, y);
    for mounting in Mounting::all() {
        macro_rules! buffered {
            ($buffer:expr) => {
                let (bench, mut display) = mounting.start($buffer);
                scene(&mut display);
                display.flush().unwrap();
                mounting.assert_seen(&bench, wanted);
                assert!(
                    (0..64).all(|n| display.pixel(n, 63 - n) == wanted(n.into(), (63 - n).into()))
                );
            };
        }
        buffered!(Buffered::<4>::new());
        buffered!(Tracked::<4>::new());
        let (bench, mut display) = mounting.start(Direct);
        display.paint(scene).unwrap();
        mounting.assert_seen(&bench, wanted);
    }
}

#[test]
fn bytes_are_columns_or_on_its_side_rows() {
    for mounting in Mounting::all() {
        let byte_at = |x, page| noise(u8::from(page == 2), x, page);
        let (bench, mut display) = mounting.start(Direct);
        display.write_frame(|x, page| noise(0, x, page.get())).unwrap();
        display.write(0, Page::saturating(2), (0..=255).map(|x| byte_at(x, 2))).unwrap();
        mounting.assert_seen(&bench, |x, y| {
            let (along, across) = if mounting.is_sideways() { (y, x) } else { (x, y) };
            byte_at(along as u8, (across / 8) as u8) >> (across % 8) & 1 == 1
        });
        let mut read = [0; 8];
        display.read_ram(60, Page::saturating(2), &mut read).unwrap();
        assert_eq!(read, std::array::from_fn(|n| byte_at(60 + n as u8, 2)));
    }
}

#[test]
fn an_upside_down_module_scrolls_the_viewers_way() {
    for (quarters, line, sent) in [(0, 5, 5), (2, 5, 59), (2, 0, 0)] {
        let (bench, mut display) = Mounting { quarters, ..Mounting::PLAIN }.start(Direct);
        display.set_start_line(StartLine::saturating(line));
        display.flush().unwrap();
        let Settings::Ks0108(got) = first_chip(&bench).settings() else { panic!() };
        assert_eq!(got.start_line, StartLine::new(sent));
    }
}

/// Whether `text`, drawn from `left` on `line`, lights a pixel.
fn in_text(left: usize, line: usize, text: &str, x: usize, y: usize) -> Option<bool> {
    let (x, y) = (x.checked_sub(left)?, y.checked_sub(line * 8)?);
    let glyph = dot_glyph(text.lines().nth(y / 8)?.chars().nth(x / 6)?).unwrap();
    Some(glyph.get(x % 6).is_some_and(|column| column >> (y % 8) & 1 == 1))
}

#[test]
fn text_is_the_same_in_every_mode_and_orientation() {
    for mounting in Mounting::all() {
        let last = mounting.size().1 / 8 - 1;
        let wanted = |x, y| {
            let texts = [(0, 0, "Oven #1 ok\ngy"), (8, last, " 180°C")];
            texts.iter().any(|&(left, line, text)| in_text(left, line, text, x, y) == Some(true))
        };
        macro_rules! draw {
            ($target:expr) => {{
                $target.print(0, 0, "Oven #1 ok\r\ngy").unwrap();
                write!($target.text_at(8, last as u8), "{:>4}°{}", std::hint::black_box(180), 'C')
                    .unwrap();
            }};
        }
        macro_rules! check {
            ($buffer:expr, |$display:ident| $draw:expr) => {
                let (bench, mut $display) = mounting.start($buffer);
                $draw;
                $display.flush().unwrap();
                mounting.assert_seen(&bench, wanted);
            };
        }
        check!(Buffered::<4>::new(), |display| draw!(display));
        check!(Tracked::<4>::new(), |display| draw!(display));
        check!(Direct, |display| draw!(display));
        check!(Direct, |display| display.paint(|strip| draw!(strip)).unwrap());
        check!(Direct, |display| block_on(async {
            display.print_async(0, 0, "Oven #1 ok\ngy").await.unwrap();
            let mut writer = display.text_at(8, last as u8);
            writer.print_async(" 18").await.unwrap();
            writer.print_async("0°C").await.unwrap();
        }));
    }
}

#[test]
fn a_letter_is_the_fonts_own_bytes() {
    let (bench, mut display) = Mounting::PLAIN.start(Direct);
    display.print(62, 1, "T").unwrap();
    bench.assert_pixels(
        62,
        8,
        &["#####.", "..#...", "..#...", "..#...", "..#...", "..#...", "..#...", "......"],
    );
}

#[test]
fn text_in_a_buffer_replaces_only_its_cells() {
    for quarters in 0..4 {
        let mounting = Mounting { quarters, ..Mounting::PLAIN };
        let (bench, mut display) = mounting.start(Tracked::<2>::new());
        display.fill(true);
        // The last glyph ends at the edge.
        let left = mounting.size().0 - 11;
        display.print(left as u8, 3, "W8").unwrap();
        display.flush().unwrap();
        mounting.assert_seen(&bench, |x, y| in_text(left, 3, "W8", x, y).unwrap_or(true));
    }
}

#[test]
fn text_that_cannot_be_shown_whole_draws_nothing() {
    const FONT: DotFont<2> = DotFont::new("12");
    let (bench, mut display) = Mounting::PLAIN.start(Direct);
    display.init().unwrap();
    let too_long = Err(Error::Unsupported(Unsupported::TextSize));
    let cycles = edges(&bench, Pin::E, true, || {
        assert_eq!(display.print(106, 0, "1234"), too_long);
        assert_eq!(display.print(255, 0, "1"), too_long);
        assert_eq!(display.print(0, 7, "1\n2"), too_long);
        assert_eq!(display.print(0, 255, "\n\n1"), too_long);
        assert_eq!(block_on(display.print_async(106, 0, "1234")), too_long);
        assert_eq!(write!(display.text_at(106, 0), "1{}", std::hint::black_box(234)), too_long);
        assert!(Write::write_str(&mut display.text_at(106, 0), "1234").is_err());
        assert_eq!(display.print(0, 0, "5 €"), Err(Unsupported::Character.into()));
        let mut writer = display.text_at(0, 0).with_font(|character| FONT.glyph(character));
        assert_eq!(writer.print("123"), Err(Unsupported::Character.into()));
        let failing = std::fmt::from_fn(|_| Err(std::fmt::Error));
        assert_eq!(
            write!(display.text_at(0, 0), "1{failing}"),
            Err(Unsupported::Formatting.into())
        );
    });
    assert_eq!(cycles.len(), 0);
    assert_eq!(display.print(105, 7, "1234\n"), Ok(()));

    let (_bench, mut display) = Mounting { quarters: 1, ..Mounting::PLAIN }.start(Direct);
    assert_eq!(display.print(6, 0, "1"), Err(Unsupported::TextStart.into()));
    assert_eq!(display.print(0, 0, "12345678901"), too_long);
}

#[test]
fn text_reaches_the_last_column_of_the_widest_module() {
    let mounting = Mounting { upright: Module::DECODED_256, ..Mounting::PLAIN };
    let (bench, mut display) = mounting.start(Direct);
    assert_eq!(display.print(245, 0, "MMM"), Err(Unsupported::TextSize.into()));
    display.print(245, 0, "MM").unwrap();
    mounting.assert_seen(&bench, |x, y| in_text(245, 0, "MM", x, y) == Some(true));
}

//! KS0108 modules of every wiring, in every mode.

use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_6X10;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::Text;
use glasswork::Error;
use glasswork::bus::{Parallel, ParallelTiming};
use glasswork::ks0108::{Buffer, Buffered, Direct, Driver, Module, Page, Strip, Tracked};
use glasswork_lab::bench::{Bench, ParallelWiring};
use glasswork_model::{Pin, Setup};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{assert_shows, block_on, edges, graphic, hardware, noise, seeded};

const MODULES: [Module; 11] = [
    Module::ACTIVE_HIGH_128,
    Module::ACTIVE_LOW_128,
    // The selects in the other order.
    Module::new(2, &[0b10, 0b01], Some(0b00)).unwrap(),
    Module::ONE_SELECT_128,
    Module::ACTIVE_LOW_192,
    Module::ACTIVE_HIGH_192.with_mirrored(0b110),
    Module::DECODED_192,
    Module::DECODED_SWAPPED_192,
    Module::DECODED_256,
    Module::new(4, &[1, 2, 4, 8], Some(0)).unwrap().with_separate_selects(),
    Module::new(0, &[0], None).unwrap(),
];

fn started<M>(bench: &Bench, buffer: M, polling: bool) -> Driver<ParallelWiring, M> {
    let mut display =
        Driver::new(bench.parallel_bus(), bench.hardware().graphic().unwrap(), buffer);
    display.set_polling(polling);
    display
}

fn draw_noise<B, M: Buffer>(display: &mut Driver<B, M>, seed: u8) {
    for page in 0..8 {
        display.set_bytes(0, Page::saturating(page), (0..=255).map(|x| noise(seed, x, page)));
    }
}

fn cycles(bench: &Bench, work: impl FnOnce()) -> usize {
    edges(bench, Pin::E, false, work).len()
}

#[test]
fn every_module_without_a_buffer() {
    for (n, module) in MODULES.into_iter().enumerate() {
        let bench = Bench::new(graphic(module));
        let mut display = started(&bench, Direct, n % 2 == 0);
        display.write(3, Page::MAX, (3..=255).map(|x| noise(0, x, 7))).unwrap();
        assert_shows(&bench, |x, page| if page == 7 && x >= 3 { noise(0, x, 7) } else { 0 });
        // Few values, so that neighbours often share a cycle.
        display.write_frame(|x, page| noise(1, x, page.get()) & 1).unwrap();
        assert_shows(&bench, |x, page| noise(1, x, page) & 1);
        let draw = |strip: &mut Strip| {
            for page in 0..8 {
                strip.set_bytes(0, Page::saturating(page), (0..=255).map(|x| noise(2, x, page)));
            }
        };
        block_on(display.paint_async(draw)).unwrap();
        assert_shows(&bench, |x, page| noise(2, x, page));

        let mut row = vec![0; usize::from(module.width()) - 5];
        display.read_ram(5, Page::MIN, &mut row).unwrap();
        assert!((5..=255).zip(row).all(|(x, byte)| byte == noise(2, x, 0)));
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_drawing_reaches_any_module(
        module in prop::sample::select(&MODULES[..]),
        polling: bool,
        updates in vec(vec((any::<u8>(), 0..8_u8, vec(0..3_u8, 0..80)), 0..6), 4),
    ) {
        fn run(bench: Bench, buffer: impl Buffer, polling: bool, updates: &[Vec<(u8, u8, Vec<u8>)>]) {
            let mut display = started(&bench, buffer, polling);
            let mut wanted = [[0; 512]; 8];
            for runs in updates {
                for (x, page, bytes) in runs {
                    display.set_bytes(*x, Page::saturating(*page), bytes.iter().copied());
                    wanted[usize::from(*page)][usize::from(*x)..][..bytes.len()].copy_from_slice(bytes);
                }
                display.flush().unwrap();
                assert_shows(&bench, |x, page| wanted[usize::from(page)][usize::from(x)]);
                assert_eq!(cycles(&bench, || display.flush().unwrap()), 0);
            }
        }
        let bench = || Bench::with_setup(graphic(module), Setup::simulating().with_busy_ns(2500));
        run(bench(), Buffered::<4>::new(), polling, &updates);
        run(bench(), Tracked::<4>::new(), polling, &updates);
    }
}

#[test]
fn a_full_frame_takes_under_8_ms_at_12_us_busy() {
    for module in [Module::ACTIVE_HIGH_128, Module::ACTIVE_LOW_192, Module::DECODED_192] {
        for polling in [false, true] {
            let bench =
                Bench::with_setup(graphic(module), Setup::simulating().with_busy_ns(12_000));
            let mut display = started(&bench, Buffered::<3>::new(), polling);
            for seed in 0..3 {
                draw_noise(&mut display, seed);
                let start = bench.now();
                display.flush().unwrap();
                let took = bench.now() - start;
                assert!(seed == 0 || took < 8_000_000, "{took} ns, polling {polling}, {module:?}");
            }
            let mut display = started(&bench, Direct, polling);
            display.init().unwrap();
            let start = bench.now();
            display.write_frame(|x, page| noise(9, x, page.get())).unwrap();
            let took = bench.now() - start;
            assert!(took < 8_000_000, "{took} ns direct, polling {polling}, {module:?}");
        }
    }
}

#[test]
fn cycles_are_within_the_protocols_limits() {
    for (module, frame) in [(Module::ACTIVE_HIGH_128, 1033), (Module::ACTIVE_LOW_192, 1545)] {
        let bench = Bench::new(graphic(module));
        let mut display = started(&bench, Buffered::<3>::new(), false);
        assert_eq!(cycles(&bench, || display.init().unwrap()), 524);
        display.set_bytes(70, Page::saturating(3), [0xFF; 8]);
        assert_eq!(cycles(&bench, || display.flush().unwrap()), 10);
        draw_noise(&mut display, 1);
        assert!(cycles(&bench, || display.flush().unwrap()) <= frame + 8);
        draw_noise(&mut display, 2);
        assert!(cycles(&bench, || display.flush().unwrap()) <= frame + 8);
        // The same on every chip, after different histories, costs what one chip does.
        for page in 0..8 {
            display.set_bytes(0, Page::saturating(page), (0..192).map(|x| !noise(3, x % 64, page)));
        }
        display.flush().unwrap();
        display.set_byte(20, Page::MIN, !display.byte(20, Page::MIN));
        display.flush().unwrap();
        for page in 0..8 {
            display.set_bytes(
                0,
                Page::saturating(page),
                (0..192).map(|x| noise(3, x % 64, page) ^ 1),
            );
        }
        assert_eq!(cycles(&bench, || display.flush().unwrap()), 521);
    }
}

#[test]
fn a_pixel_changes_one_byte_of_one_chip() {
    for (module, (x, y), page, byte) in
        [(Module::ACTIVE_LOW_192, (130, 10), 1, 0x04), (Module::DECODED_192, (70, 0), 0, 0x01)]
    {
        let bench = Bench::new(graphic(module));
        let [rs, e, cs1, cs2, cs3] =
            [Pin::Rs, Pin::E, Pin::Cs1, Pin::Cs2, Pin::Cs3].map(|pin| bench.pin(pin));
        // R/W tied low, no reset pin, and eight plain outputs.
        let bus =
            Parallel::new(rs, e, (cs1, cs2, cs3), Pin::DB.map(|pin| bench.pin(pin)), bench.delay());
        let mut display = Driver::new(bus, module, Tracked::<3>::new());
        display.set_pixel(x, y, true);
        display.init().unwrap();
        assert_shows(&bench, |at, in_page| if (at, in_page) == (x, page) { byte } else { 0 });
    }
}

#[test]
fn every_chip_with_rw_held_low() {
    for spec in glasswork::ks0108::Spec::ALL {
        let bench = Bench::new(hardware(spec.name));
        let [rs, e, cs1, cs2, mut rw] =
            [Pin::Rs, Pin::E, Pin::Cs1, Pin::Cs2, Pin::Rw].map(|pin| bench.pin(pin));
        embedded_hal::digital::OutputPin::set_high(&mut rw).unwrap();
        let bus =
            Parallel::new(rs, e, [cs1, cs2], Pin::DB.map(|pin| bench.pin(pin)), bench.delay());
        let mut display = Driver::new(bus.with_rw_low(rw), Module::ACTIVE_HIGH_128, Direct);
        display.write_frame(|x, page| noise(0, x, page.get())).unwrap();
        assert_shows(&bench, |x, page| noise(0, x, page));
    }
}

#[test]
fn the_slowest_module_by_polling_or_by_the_long_wait() {
    for (polling, timing) in
        [(true, ParallelTiming::KS0108), (false, ParallelTiming::KS0108_ANY_CLOCK)]
    {
        let module = Module::ACTIVE_HIGH_128;
        let bench = Bench::with_setup(graphic(module), Setup::simulating().with_busy_ns(60_000));
        let mut display = Driver::new(bench.parallel_bus().with_timing(timing), module, Direct);
        display.set_polling(polling);
        display.init().unwrap();
        assert_shows(&bench, |_, _| 0);
    }
}

#[test]
fn a_dead_or_stuck_module_is_an_error_not_a_hang() {
    let hardware = graphic(Module::ACTIVE_HIGH_128);
    let bench = Bench::new(hardware);
    bench.cut_power();
    assert_eq!(started(&bench, Direct, true).init(), Err(Error::NoAnswer));
    let bench = Bench::with_setup(hardware, Setup::simulating().with_busy_ns(u32::MAX));
    assert_eq!(started(&bench, Direct, true).init(), Err(Error::Timeout));
}

#[test]
fn status_follows_sleep() {
    let bench = Bench::new(graphic(Module::ACTIVE_LOW_192));
    let mut display = started(&bench, Direct, false);
    display.init().unwrap();
    assert!(display.status(2).unwrap().display_on);
    display.sleep().unwrap();
    assert!(display.status(0).unwrap().busy);
    bench.wait(std::time::Duration::from_micros(20));
    let status = block_on(display.status_async(1)).unwrap();
    assert_eq!((status.busy, status.display_on, status.resetting), (false, false, false));
}

#[test]
fn direct_mode_fits_200_bytes_with_its_strip() {
    assert!(size_of::<Driver<(), Direct>>() + size_of::<Strip>() <= 200);
}

fn scene(target: &mut impl DrawTarget<Color = BinaryColor, Error = std::convert::Infallible>) {
    let Ok(()) = target.clear(BinaryColor::Off);
    let Ok(()) =
        target.fill_solid(&Rectangle::new(Point::new(-3, 5), Size::new(150, 13)), BinaryColor::On);
    let Ok(()) =
        target.fill_solid(&Rectangle::new(Point::new(60, 9), Size::new(9, 2)), BinaryColor::Off);
    let Ok(_) = Text::new(
        "Glasswork 0123456789",
        Point::new(90, 62),
        MonoTextStyle::new(&FONT_6X10, BinaryColor::On),
    )
    .draw(target);
}

/// A target with nothing but `draw_iter`, as a second opinion.
struct Plain(Vec<[bool; 192]>);

impl OriginDimensions for Plain {
    fn size(&self) -> Size {
        Size::new(192, 64)
    }
}

impl DrawTarget for Plain {
    type Color = BinaryColor;
    type Error = std::convert::Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Self::Error> {
        let area = self.bounding_box();
        for Pixel(point, color) in pixels.into_iter().filter(|pixel| area.contains(pixel.0)) {
            self.0[point.y as usize][point.x as usize] = color.is_on();
        }
        Ok(())
    }
}

#[test]
fn embedded_graphics_with_and_without_a_buffer() {
    let mut plain = Plain(vec![[false; 192]; 64]);
    scene(&mut plain);
    let wanted = |x: u8, page: u8| {
        let rows = plain.0[usize::from(page) * 8..][..8].iter();
        rows.rev().fold(0, |byte, row| byte << 1 | u8::from(row[usize::from(x)]))
    };
    let bench = Bench::new(graphic(Module::ACTIVE_LOW_192));
    let mut display = started(&bench, Buffered::<3>::new(), false);
    scene(&mut display);
    display.flush().unwrap();
    assert_shows(&bench, wanted);
    scene(&mut display);
    assert_eq!(cycles(&bench, || display.flush().unwrap()), 0);

    let bench = Bench::new(graphic(Module::ACTIVE_LOW_192));
    started(&bench, Direct, false).paint(scene).unwrap();
    assert_shows(&bench, wanted);
}

#[test]
fn drawing_far_outside_is_left_out() {
    let bench = Bench::new(graphic(Module::ACTIVE_HIGH_128));
    let mut display = started(&bench, Buffered::<4>::new(), false);
    let ends = [i32::MIN, -1, 256, 320, i32::MAX];
    for (x, y) in ends.into_iter().flat_map(|far| [(far, 0), (0, far), (far, far)]) {
        let Ok(()) = display.draw_iter([Pixel(Point::new(x, y), BinaryColor::On)]);
        let Ok(()) =
            display.fill_solid(&Rectangle::new(Point::new(x, y), Size::new(1, 1)), BinaryColor::On);
    }
    display.set_pixel(128, 0, true);
    display.set_pixel(0, 64, true);
    display.set_bytes(255, Page::MAX, std::iter::repeat(0xFF));
    assert!(!display.pixel(128, 0) && !display.pixel(0, 255));
    display.flush().unwrap();
    assert_shows(&bench, |_, _| 0);
    let everything = Rectangle::new(Point::new(i32::MIN, i32::MIN), Size::new(u32::MAX, u32::MAX));
    let Ok(()) = display.fill_solid(&everything, BinaryColor::On);
    display.flush().unwrap();
    assert_shows(&bench, |_, _| 0xFF);
}

//! A KS0108 of any shape that loses its power between texts.

use std::cell::Cell;
use std::rc::Rc;

use glasswork::Error;
use glasswork::ks0108::{Buffered, Direct, Driver, Module, Orientation, Tracked};
use glasswork::text::dot_glyph;
use glasswork_lab::bench::Bench;
use glasswork_model::Pin;
use proptest::prelude::*;

use crate::support::{graphic, seeded};

/// A pair behind a decoder, for which both lines high is no chip.
const DECODED_PAIR: Module = Module::new(2, &[0b01, 0b10], Some(0b00)).unwrap();

fn modules() -> impl Strategy<Value = Module> {
    use Orientation as O;
    let table =
        prop::sample::select(vec![DECODED_PAIR, Module::ACTIVE_LOW_192, Module::DECODED_256]);
    let turn = prop::sample::select(vec![O::UPRIGHT, O::TURNED_90, O::TURNED_180, O::TURNED_270]);
    (table, turn, any::<bool>(), 32..=64_u8, 0..16_u8).prop_map(
        |(table, turn, flipped, height, mirrored)| {
            let turn = if flipped { turn.mirrored() } else { turn };
            table.with_height(height).unwrap().with_mirrored(mirrored).with_orientation(turn)
        },
    )
}

/// Asserts that the viewer sees `text` from pixel 8 of `line`, and nothing else.
fn assert_only(bench: &Bench, line: usize, text: &str) {
    let screen = bench.screen();
    let (width, height) = screen.size().unwrap();
    let lit = |x: usize, y: usize| {
        let x = x.checked_sub(8).filter(|_| y / 8 == line)?;
        Some(dot_glyph(text.chars().nth(x / 6)?)?.get(x % 6)? >> (y % 8) & 1 == 1)
    };
    for (x, y) in (0..width).flat_map(|x| (0..height).map(move |y| (x, y))) {
        assert_eq!(screen.pixel(x, y), Some(lit(x, y) == Some(true)), "at {x}, {y}");
    }
    assert!(screen.chips().iter().all(|chip| chip.display_on() == Some(true)));
}

macro_rules! repeat_after_outage {
    ($module:ident, $line:ident, $texts:ident, $buffer:expr) => {
        let bench = Bench::new(graphic($module));
        let mut display = Driver::new(bench.parallel_bus(), $module, $buffer);
        let mut show = |text: &str| -> Result<(), Error<_>> {
            display.print(8, $line, text)?;
            display.flush()
        };
        show(&$texts[0]).unwrap();
        assert_only(&bench, $line.into(), &$texts[0]);

        bench.cut_power();
        assert_eq!(show(&$texts[1]), Err(Error::NoAnswer));
        bench.restore_power();
        let showed_junk = Rc::new(Cell::new(false));
        let seen = showed_junk.clone();
        bench.watch(move |screen| {
            let mut lit = screen.chips().iter().filter(|chip| chip.display_on() == Some(true));
            seen.set(seen.get() || lit.any(|chip| chip.ram().contains(&None)));
        });
        bench.record();
        show(&$texts[1]).unwrap();
        assert!(!showed_junk.get());
        assert_only(&bench, $line.into(), &$texts[1]);
        let strobes = bench.waveform().into_iter().filter(|(_, levels)| levels.is_high(Pin::E));
        let mut selected = strobes.map(|(_, levels)| {
            let lines = Pin::MODULE_SELECTS.iter().rev();
            $module.selected(lines.fold(0, |bits, &pin| bits << 1 | u8::from(levels.is_high(pin))))
        });
        assert!($module.has_separate_selects() || selected.all(u8::is_power_of_two));
    };
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn repeating_the_call_that_failed_shows_its_text_and_never_junk(
        module in modules(),
        line in 0..4_u8,
        texts in ("[a-z]{4}", "[!-@]{4}").prop_map(<[String; 2]>::from),
    ) {
        repeat_after_outage!(module, line, texts, Direct);
        repeat_after_outage!(module, line, texts, Tracked::<4>::new());
        repeat_after_outage!(module, line, texts, Buffered::<4>::new());
    }
}

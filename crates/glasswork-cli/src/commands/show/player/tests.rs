//! The player on fake GPIO lines.

use std::cell::RefCell;
use std::rc::Rc;

use clap::{Args, Command, FromArgMatches};

use super::*;
use crate::driven_panel::DriveArgs;
use crate::gpio::Fake;
use crate::output::Style;

/// Runs `test` with a player on fake lines, their bench, and the pictures of a text.
fn on_each_family(
    test: impl Fn(&mut Player<'_>, &glasswork_lab::bench::Bench, &dyn Fn(&str) -> Vec<Drawing>),
) {
    let matches = Show::augment_args(Command::new("show")).get_matches_from(["show", "--hold=12s"]);
    let show = Show::from_arg_matches(&matches).unwrap();
    let tm1722 = Panel::plain("tm1722".parse().unwrap());
    let named =
        ["led-and-key", "x96-max", "pdc-6x1", "128x64"].map(|name| Panel::load(name).unwrap());
    for panel in named.into_iter().chain([tm1722]) {
        let fake = Fake::new(&panel);
        let (board, args) = (fake.board.clone(), DriveArgs::wired(&fake.pins()));
        let driven = args.open_on(|| Ok(Rc::new(fake)), &panel, false).unwrap();
        let silent = Printer::new(Style::Silent, panel.hardware(), None, true);
        let mut player = Player::new(&show, driven, silent.unwrap(), Files::default(), None);
        test(&mut player, &board.bench, &|text| show.content.line(text, &panel).unwrap());
    }
}

#[test]
fn neither_a_new_screen_nor_a_refresh_flickers() {
    on_each_family(|player, bench, screens| {
        player.play(&screens("12"), true).unwrap();
        let (first, seen) = (bench.screen(), Rc::new(RefCell::new(Vec::new())));
        let log = seen.clone();
        bench.watch(move |screen| log.borrow_mut().push(screen.clone()));
        player.play(&screens("12"), true).unwrap();
        assert!(bench.now() >= 12_000_000_000);
        let refreshes = seen.take();
        assert!(!refreshes.is_empty());
        assert!(refreshes.iter().all(|screen| screen.chips() == first.chips()));
        player.play(&screens("13"), false).unwrap();
        assert!(bench.now() < 13_000_000_000);
        let is_on = |screen: &glasswork_lab::Screen| screen.chips()[0].display_on() == Some(true);
        assert!(seen.take().iter().all(is_on));
    });
}

#[test]
fn noise_is_mended_while_a_screen_is_held() {
    on_each_family(|player, bench, screens| {
        player.play(&screens("12"), true).unwrap();
        let sent = bench.screen();
        // Addresses that reach no pin are never sent, and keep their noise.
        let glass = || {
            let mut state = Vec::new();
            for (chip, sent) in bench.screen().chips().iter().zip(sent.chips()) {
                state.extend(chip.ram().iter().zip(sent.ram()).map(|(now, sent)| sent.and(*now)));
                state.push(chip.display_on().map(u8::from));
            }
            state
        };
        let before = glass();
        bench.scramble(7);
        bench.allow_all();
        assert_ne!(glass(), before);
        player.wait_for_turn(true).unwrap();
        assert_eq!(glass(), before);
    });
}

#[test]
fn real_keys_are_read_while_a_screen_is_held() {
    let matches = Show::augment_args(Command::new("show")).get_matches_from(["show", "--keys"]);
    let (show, panel) =
        (Show::from_arg_matches(&matches).unwrap(), Panel::load("led-and-key").unwrap());
    let fake = Fake::new(&panel);
    let (board, args) = (fake.board.clone(), DriveArgs::wired(&fake.pins()));
    let driven = args.open_on(|| Ok(Rc::new(fake)), &panel, false).unwrap();
    let silent = Printer::new(Style::Silent, panel.hardware(), None, true).unwrap();
    let keys = show.key_timing.reporter(&panel, false, Some(1)).unwrap();
    let mut player = Player::new(&show, driven, silent, Files::default(), Some(keys));
    player.play(&show.content.line("1", &panel).unwrap(), true).unwrap();
    board.bench.set_key(0, panel.keys()[0].key(), true, Duration::ZERO);
    assert!(!player.keys.as_ref().unwrap().is_done());
    player.wait_for_turn(true).unwrap();
    assert!(player.keys.unwrap().is_done());
}

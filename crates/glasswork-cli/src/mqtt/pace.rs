//! Decides when a screen is worth a message, so that a busy display does not flood the broker.

use std::time::{Duration, Instant};

use glasswork_lab::Screen;
use glasswork_lab::decode::screen_json;
use glasswork_lab::panel::Panel;
use serde_json::Value;

/// Messages that may follow each other at once, after a quiet time.
const BURST: u32 = 5;
/// Something that stays dark for longer than this is off, and not blinking.
const LONGEST_BLINK: Duration = Duration::from_millis(2500);

/// Allows a burst, and then one message in each interval.
#[derive(Debug)]
pub(super) struct Allowance {
    interval: Duration,
    /// When the messages so far will have been paid for.
    paid: Instant,
}

impl Allowance {
    pub(super) fn new(interval: Duration, now: Instant) -> Self {
        Self { interval, paid: now }
    }

    /// How long the next message must wait.
    pub(super) fn wait(&self, now: Instant) -> Duration {
        self.paid.saturating_duration_since(now + self.interval * (BURST - 1))
    }

    pub(super) fn spend(&mut self, now: Instant) {
        self.paid = self.paid.max(now) + self.interval;
    }
}

/// A screen as it is published.
#[derive(Clone, Debug)]
pub(super) struct State {
    pub(super) json: String,
    /// The same without what no entity shows, such as the time.
    pub(super) reading: Value,
    /// How many characters and icons are unknown.
    pub(super) doubts: usize,
    screen: Screen,
    numbers: Vec<Option<f64>>,
    /// Of each row and field.
    texts: Vec<String>,
}

impl State {
    pub(super) fn new(screen: &Screen, panel: &Panel, keys: &[String]) -> Self {
        let json = screen_json(screen, Some(panel), keys);
        let mut reading: Value = json.parse().unwrap_or_default();
        let is_on = screen.chips().iter().map(|chip| chip.display_on()).collect();
        (reading["time"], reading["keys"], reading["chips"]) = (Value::Null, Value::Null, is_on);
        let listed = |key: &str| reading[key].as_array().into_iter().flatten();
        let named = |key: &str, part: &'static str| {
            reading[key].as_object().into_iter().flatten().map(move |own| &own.1[part])
        };
        let numbers = listed("values")
            .chain(named("fields", "value"))
            .chain(named("quantities", "value"))
            .map(Value::as_f64)
            .collect();
        let texts = named("fields", "text").chain([&reading["text"]]).filter_map(Value::as_str);
        let texts: Vec<_> = texts.map(String::from).collect();
        let doubts = texts.concat().matches('?').count() + listed("unknown_icons").count();
        Self { json, reading, doubts, screen: screen.clone(), numbers, texts }
    }

    /// Whether this is `bright` with some of it dark, and no number or character other for that.
    fn is_dimmed(&self, bright: &Self) -> bool {
        let is_part = self.screen.chips().iter().zip(bright.screen.chips()).all(|(dim, bright)| {
            let cells = dim.ram().iter().zip(bright.ram());
            dim.display_on() == Some(false)
                || bright.display_on() != Some(false)
                    && cells.into_iter().all(|cells| match cells {
                        (Some(dim), Some(bright)) => dim & !bright == 0,
                        (dim, bright) => dim == bright,
                    })
        });
        let mut numbers = self.numbers.iter().zip(&bright.numbers);
        // The strokes of `E1` are all among those of `88`.
        let is_spelt = self.texts.iter().zip(&bright.texts).all(|(dim, bright)| {
            let mut lit = bright.chars();
            dim.chars().filter(|c| !c.is_whitespace()).all(|c| lit.any(|other| other == c))
        });
        is_part
            && is_spelt
            && numbers.all(|(dim, bright)| dim.zip(*bright).is_none_or(|(a, b)| a == b))
    }
}

/// Shows what blinks as lit. The first time that it goes dark is shown, since nothing yet says that it
/// will come back.
#[derive(Debug)]
pub(super) struct Steadier {
    shown: State,
    /// A dark phase that is held back, and since when.
    hidden: Option<(State, Instant)>,
    /// When `shown` last changed, and whether that lit again what had just gone dark.
    since: Instant,
    is_blinking: bool,
    has_dimmed: bool,
}

impl Steadier {
    pub(super) fn new(shown: State, now: Instant) -> Self {
        Self { shown, hidden: None, since: now, is_blinking: false, has_dimmed: false }
    }

    pub(super) fn take(&mut self, state: State, now: Instant) {
        self.state(now);
        if self.hidden.as_ref().map_or(&self.shown, |hidden| &hidden.0).reading == state.reading {
            return;
        }
        let (is_quick, dims) = (now - self.since <= LONGEST_BLINK, state.is_dimmed(&self.shown));
        if self.is_blinking && is_quick && dims && state.reading != self.shown.reading {
            let since = self.hidden.take().map_or(now, |hidden| hidden.1);
            return self.hidden = Some((state, since));
        }
        let returns = self.has_dimmed && is_quick && self.shown.is_dimmed(&state);
        self.is_blinking = self.hidden.take().is_some() || returns;
        (self.shown, self.since, self.has_dimmed) = (state, now, dims);
    }

    /// The state to publish.
    pub(super) fn state(&mut self, now: Instant) -> &State {
        if let Some((dark, _)) = self.hidden.take_if(|hidden| now - hidden.1 > LONGEST_BLINK) {
            *self = Self::new(dark, now);
        }
        &self.shown
    }

    /// Nothing will come back any more.
    pub(super) fn finish(&mut self) {
        if let Some((dark, _)) = self.hidden.take() {
            self.shown = dark;
        }
    }
}

#[cfg(test)]
mod tests {
    use glasswork_lab::bench::Bench;
    use glasswork_lab::drive::Display;
    use glasswork_lab::panel::Content;

    use super::*;

    /// The texts that are published for `texts`, half a second apart. `?` is a screen that is unknown.
    fn steadied(texts: &[&str]) -> Vec<String> {
        let panel = Panel::load("x96-max").unwrap();
        let bench = std::rc::Rc::new(Bench::new(&panel));
        let unknown =
            glasswork_lab::decode::Decoder::new(panel.hardware(), &Default::default()).screen();
        let mut display = Display::new(&panel, bench.clone()).unwrap();
        let (start, mut seen) = (Instant::now(), Vec::new());
        let mut steadier = Steadier::new(State::new(&unknown, &panel, &[]), start);
        for (n, &text) in (1..).zip(texts) {
            display.set_rams(&panel.draw(&Content::text(text.trim_matches('?'))).unwrap());
            display.flush().unwrap();
            let now = start + n * Duration::from_millis(500);
            steadier.take(
                State::new(
                    &if text == "?" { unknown.clone() } else { bench.screen() },
                    &panel,
                    &[],
                ),
                now,
            );
            seen.push(steadier.state(now).reading["text"].as_str().unwrap().trim().to_owned());
        }
        seen.dedup();
        seen
    }

    #[test]
    fn what_blinks_stays_lit_until_it_stays_dark() {
        let mut texts = ["12:34", "1234"].repeat(20);
        assert_eq!(steadied(&texts), ["12:34", "1234", "12:34"]);
        texts.extend(["12:35", "1235", "12:35"].iter().chain(&["1235"; 7]));
        assert_eq!(steadied(&texts), ["12:34", "1234", "12:34", "12:35", "1235"]);
    }

    #[test]
    fn another_number_a_code_or_a_doubt_is_never_hidden() {
        assert_eq!(steadied(&["8", "9"].repeat(4)).len(), 8);
        assert_eq!(steadied(&["88", "E1"].repeat(4)).len(), 8);
        assert_eq!(steadied(&["88", "", "88", "", "88", "E1"]), ["88", "", "88", "E1"]);
        assert!(steadied(&["8", "", "8", "", "8", "?"]).last().unwrap().contains('?'));
    }

    #[test]
    fn a_burst_is_followed_by_one_message_an_interval() {
        let (start, second) = (Instant::now(), Duration::from_secs(1));
        let mut allowance = Allowance::new(second, start);
        let mut is_sent =
            |now| allowance.wait(now).is_zero().then(|| allowance.spend(now)).is_some();
        assert_eq!((0..1000).filter(|&n| is_sent(start + second * n / 100)).count(), 14);
    }
}

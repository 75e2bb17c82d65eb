//! Working out a glass that only the test knows.

mod alone;
mod doubt;
mod guide;
#[path = "../../../benches/mapping/hidden.rs"]
mod hidden;
#[path = "../../../benches/mapping/judge.rs"]
mod judge;
mod readings;

use glasswork::Ram;
use glasswork_lab::map::{History, Mapping};
use glasswork_lab::panel::{Content, Panel};

/// A known panel that shows one text a second.
struct Show {
    panel: Panel,
    screens: Vec<Vec<Ram>>,
}

impl Show {
    fn new(panel: &str, texts: impl IntoIterator<Item: ToString>) -> Self {
        let panel = Panel::load(panel).unwrap();
        let draw = |text: String| panel.draw(&Content::text(&text)).unwrap();
        Self { screens: texts.into_iter().map(|text| draw(text.to_string())).collect(), panel }
    }

    fn history(&self) -> History {
        let mut history = History::new(&self.panel);
        (0..).zip(&self.screens).for_each(|(n, rams)| history.push_rams(n * 1_000_000_000, rams));
        history
    }

    /// What `found` reads while the real panel shows `text`.
    fn reads(&self, found: &Mapping, text: &str) -> String {
        let reading = found.panel().read_rams(&self.panel.draw(&Content::text(text)).unwrap());
        reading.rows().iter().map(|row| row.text().trim()).collect::<Vec<_>>().join("\n")
    }
}

#[track_caller]
fn assert_says(message: impl ToString, words: &str) {
    let message = message.to_string();
    assert!(message.contains(words), "{words:?} is not in: {message}");
}

//! Panel files that use every feature of the format.

use fastrand::Rng;
use glasswork_lab::panel::{DigitKind, Panel};

/// Names that would be code, or each other, if they were written carelessly.
const NAMES: [&str; 11] = [
    "a-b",
    "a b",
    "A_B_1",
    "°C",
    "Сушка",
    "*/ #error /*",
    "back\\",
    "\"%s??/",
    "panel_x PANEL_X",
    "name",
    "7",
];

struct Maker {
    rng: Rng,
    free: Vec<String>,
    has_open_strokes: bool,
}

impl Maker {
    fn bit(&mut self) -> String {
        self.free.pop().unwrap()
    }

    fn bits(&mut self, count: usize) -> String {
        format!("{:?}", (0..count).map(|_| self.bit()).collect::<Vec<_>>())
    }

    fn one_or_two(&mut self) -> String {
        let count = 1 + usize::from(self.rng.u8(..12) == 0);
        self.bits(count)
    }

    fn digit(&mut self, kind: DigitKind) -> String {
        let mut names: Vec<_> = kind.strokes().iter().map(|stroke| stroke.name()).collect();
        if self.rng.u8(..10) == 0 {
            names.retain(|&name| name == "b" || self.rng.bool());
        }
        let mut keys = vec![format!("segments = {}", kind as u8)];
        match self.rng.u8(..7) {
            0 => {}
            1 => names.push("colon"),
            2 => names.extend(["dp", "colon"]),
            3 => {
                let (shared, own) = (self.bit(), self.bit());
                let colon = if self.rng.bool() { vec![&shared, &own] } else { vec![&shared] };
                keys.push(format!("dp = {shared:?}, colon = {colon:?}"));
            }
            _ => names.push("dp"),
        }
        self.rng.shuffle(&mut names);
        if self.has_open_strokes && names.len() > 2 && self.rng.u8(..3) == 0 {
            let (one, other) = (self.bit(), self.bit());
            let choices = match self.rng.u8(..4) {
                0 => vec!["?".into()],
                1 => vec![format!("{one} or ?")],
                2 => vec![format!("{one} or {other}")],
                _ => vec![format!("{one} or {other}"); 2],
            };
            keys.extend(
                choices.iter().map(|choice| format!("{} = {choice:?}", names.pop().unwrap())),
            );
        }
        keys.extend(names.iter().map(|name| format!("{name} = {}", self.one_or_two())));
        format!("{{ {} }}", keys.join(", "))
    }

    fn row(&mut self, kinds: &[DigitKind], has_unplaced: bool) -> String {
        let mut digits = Vec::new();
        for _ in 0..self.rng.usize(1..=12) {
            if digits.is_empty() || self.free.len() > 110 {
                let kind = *self.rng.choice(kinds).unwrap();
                digits.push(self.digit(kind));
            }
        }
        let unplaced =
            if has_unplaced { format!("unplaced = {}\n", self.bits(2)) } else { String::new() };
        format!("[[rows]]\ndigits = [\n{}\n]\n{unplaced}", digits.join(",\n"))
    }

    fn indicators(&mut self) -> String {
        let mut names = NAMES.to_vec();
        self.rng.shuffle(&mut names);
        let icons = names.split_off(names.len() - self.rng.usize(..9));
        let mut file = String::from("[icons]\n");
        for name in icons {
            file += &format!("{name:?} = {}\n", self.one_or_two());
        }
        file += "[bars]\n";
        for name in &names[..self.rng.usize(..3)] {
            let steps: Vec<_> = (0..self.rng.usize(1..5)).map(|_| self.one_or_two()).collect();
            file += &format!("{name:?} = [{}]\n", steps.join(", "));
        }
        file
    }
}

pub(crate) fn random_panel(seed: u64) -> Panel {
    use DigitKind::*;
    let mut rng = Rng::with_seed(seed);
    let (chip, addresses, width) = if rng.bool() { ("ht1621", 32, 4) } else { ("tm1629a", 16, 8) };
    let chips = rng.usize(2..=8);
    let mut free: Vec<_> = (0..chips * 128)
        .map(|n| format!("{}:{:02X}.{}", n / 128 + 1, n / width % addresses, n % width))
        .collect();
    rng.shuffle(&mut free);
    let kinds: &[_] =
        [&[Seven][..], &[Seven], &[Fourteen], &[Sixteen], &[Seven, Fourteen, Sixteen]]
            [rng.usize(..5)];
    let (is_turned, is_undecided) = (seed % 4 == 1, seed % 3 == 1);
    let mut maker = Maker { rng: rng.fork(), free, has_open_strokes: is_undecided && !is_turned };
    let mut file = format!(
        "chip = {chip:?}\nmodules = {chips}\nupside_down = {is_turned}\nname = \"{seed}\"\ndescription = {:?}\n",
        NAMES.join(" ")
    );
    for _ in 0..if seed % 20 == 18 { 0 } else { rng.usize(1..=3) } {
        file += &maker.row(kinds, is_undecided && rng.bool());
    }
    file += &maker.indicators();
    file += "[glyphs]\n";
    let glyphs = [
        ("≡", "a d g"),
        ("b", "c d e f g"),
        ("😀", "h k d"),
        ("é", "a1 d2"),
        ("7", "a b c f"),
        ("m", "j m"),
        ("°", "a"),
    ];
    file.extend(
        glyphs
            .iter()
            .filter(|_| rng.u8(..3) == 0)
            .map(|(name, shape)| format!("{name:?} = {shape:?}\n")),
    );
    if is_undecided {
        file += &format!("[undecided]\nunseen = {}\n", maker.bits(3));
        file += if seed % 15 == 7 { "unconfirmed = \"*/ all\"\n" } else { "" };
    }
    Panel::from_toml("random.toml", &file).unwrap_or_else(|error| panic!("{error}\n{file}"))
}

//! Scripts: their words, and the steps that those stand for.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use glasswork::keys::Key;

use crate::args;
use crate::board::Board;
use crate::firmware::read_file;

pub(crate) enum Step {
    Wait(Duration),
    Key((usize, Key), bool),
    Power(bool),
    Scramble(u64),
    Send(Vec<u8>),
    Poke(u32, u8),
    /// With the time that it may take to come true.
    Expect(Expected, Duration),
}

impl Step {
    pub(crate) fn takes_time(&self) -> bool {
        matches!(self, Self::Wait(time) | Self::Expect(_, time) if !time.is_zero())
    }
}

pub(crate) enum Expected {
    Text(String),
    Icons(Vec<String>),
    Field(String, String),
    Pixels(usize, usize, Vec<String>),
    Serial(String),
}

/// Each step with its place, as `test.txt, line 3`. The whole script is checked before any of it runs.
pub(crate) fn read(path: &Path, board: &Board) -> Result<Vec<(String, Step)>> {
    let (path, name) = match path.to_str() {
        Some("-") => (Path::new("/dev/stdin"), "standard input".into()),
        _ => (path, path.display().to_string()),
    };
    let text = read_file(path, 16).and_then(|bytes| Ok(glasswork_capture::text::decode(&bytes)?));
    let text =
        text.with_context(|| format!("cannot read the script {name}"))?.replace("\r\n", "\n");
    let mut all = Vec::new();
    for (number, line) in (1..).zip(text.split(['\n', '\r'])) {
        let place = format!("{name}, line {number}");
        let steps = words(line).and_then(|words| steps(&words, board)).context(place.clone())?;
        all.extend(steps.into_iter().map(|step| (place.clone(), step)));
    }
    ensure!(!all.is_empty(), "{name} has no steps, so it would test nothing");
    Ok(all)
}

struct Word {
    /// The blanks before it, which count inside a text.
    gap: usize,
    text: String,
    is_quoted: bool,
}

impl Word {
    fn is(&self, keyword: &str) -> bool {
        !self.is_quoted && self.text.eq_ignore_ascii_case(keyword)
    }
}

fn words(line: &str) -> Result<Vec<Word>> {
    let is_quote = |letter: char| "\"“”„".contains(letter);
    let is_blank =
        |letter: &char| letter.is_whitespace() || "\u{200B}\u{FEFF}\x1A".contains(*letter);
    let (mut letters, mut words) = (line.chars().peekable(), Vec::new());
    loop {
        let blanks = std::iter::from_fn(|| letters.next_if(is_blank));
        let gap = blanks.filter(|blank| blank.is_whitespace()).count();
        let mut text = String::new();
        let is_quoted = match letters.peek() {
            None => return Ok(words),
            Some('#') => {
                // Dropping the `#3` of `key #3` would let any key pass.
                ensure!(
                    words.is_empty() || letters.nth(1).is_none_or(char::is_whitespace),
                    "put a text with `#` in quotes, or a space after a comment's `#`"
                );
                return Ok(words);
            }
            Some(&letter) => is_quote(letter),
        };
        if is_quoted {
            letters.next();
            loop {
                text.push(match letters.next().context("a quote is not closed")? {
                    '\\' => match letters.next() {
                        Some('n') => '\n',
                        Some('r') => '\r',
                        Some('t') => '\t',
                        Some(letter @ ('\\' | '"')) => letter,
                        _ => bail!(r#"after a backslash comes n, r, t, " or another"#),
                    },
                    letter if is_quote(letter) => break,
                    letter => letter,
                });
            }
        } else {
            text.extend(std::iter::from_fn(|| letters.next_if(|letter| !is_blank(letter))));
        }
        words.push(Word { gap, text, is_quoted });
    }
}

fn joined(words: &[Word]) -> String {
    let Some((first, rest)) = words.split_first() else { return String::new() };
    rest.iter().fold(first.text.clone(), |text, word| text + &" ".repeat(word.gap) + &word.text)
}

fn time(words: &[Word]) -> Result<Duration> {
    args::time(&joined(words)).map_err(|cause| anyhow!(cause))
}

fn number<T: TryFrom<u64>>(word: &Word) -> Result<T> {
    args::number(&word.text).map_err(|cause| anyhow!(cause))
}

fn steps(words: &[Word], board: &Board) -> Result<Vec<Step>> {
    let Some((verb, rest)) = words.split_first() else { return Ok(Vec::new()) };
    let key = || board.panel.find_key(&joined(rest));
    Ok(match (verb.text.to_lowercase().as_str(), rest) {
        ("wait", _) => vec![Step::Wait(time(rest)?)],
        ("press", _) => vec![Step::Key(key()?, true)],
        ("release", _) => vec![Step::Key(key()?, false)],
        ("tap", _) => {
            let (key, wait) = (key()?, || Step::Wait(board.tap_time()));
            vec![Step::Key(key, true), wait(), Step::Key(key, false), wait()]
        }
        ("power", [state]) if state.is("on") || state.is("off") => {
            vec![Step::Power(state.is("on"))]
        }
        ("power", _) => bail!("give `power off` or `power on`"),
        ("scramble", [seed]) => vec![Step::Scramble(number(seed)?)],
        ("scramble", _) => bail!("give a seed, as in `scramble 1`"),
        ("send", _) => {
            ensure!(board.mcu.has_uart(), "this MCU has no serial port");
            vec![Step::Send(joined(rest).into())]
        }
        ("poke", [address, bytes @ ..]) if !bytes.is_empty() => {
            let poke = |(address, byte)| {
                board.mcu.check_address(address)?;
                Ok(Step::Poke(address, number(byte)?))
            };
            (number::<u16>(address)?.into()..).zip(bytes).map(poke).collect::<Result<_>>()?
        }
        ("poke", _) => bail!("give an address and its bytes, as in `poke 0x100 42`"),
        ("expect", _) => {
            let (what, within) = match rest.iter().position(|word| word.is("within")) {
                Some(at) => (&rest[..at], time(&rest[at + 1..])?),
                None => (rest, Duration::ZERO),
            };
            vec![Step::Expect(expected(what, board)?, within)]
        }
        _ => bail!(
            "there is no step `{}`; the choices are wait, press, release, tap, expect, send, power, \
             scramble and poke",
            verb.text
        ),
    })
}

fn expected(words: &[Word], board: &Board) -> Result<Expected> {
    let texts = |words: &[Word]| words.iter().map(|word| word.text.clone()).collect::<Vec<_>>();
    let (panel, size) = (&board.panel, board.bench().screen().size());
    let check_name = |what: &str, name: &str, known: Vec<&str>| {
        let is_known = known.iter().any(|known| known.to_lowercase() == name.to_lowercase());
        let known = if known.is_empty() { "none".into() } else { known.join(", ") };
        ensure!(is_known, "there is no {what} `{name}`; the panel has {known}");
        Ok(())
    };
    Ok(match words {
        [] => bail!(r#"say what to expect, as in `expect 12:34`, or `expect ""` for a dark glass"#),
        [kind, text @ ..] if kind.is("serial") => {
            ensure!(
                joined(text).contains(|c| c != '\r'),
                "give a text, as in `expect serial ready`"
            );
            Expected::Serial(joined(text))
        }
        [kind, name, text @ ..] if kind.is("field") && !text.is_empty() => {
            check_name(
                "field",
                &name.text,
                panel.fields().iter().map(|field| field.name()).collect(),
            )?;
            Expected::Field(name.text.clone(), joined(text))
        }
        [kind, ..] if kind.is("field") => {
            bail!("give a name and a text, as in `expect field level 42`")
        }
        [kind, x, y, rows @ ..] if kind.is("pixels") && !rows.is_empty() => {
            ensure!(size.is_some(), "a segment panel has no pixels");
            // Without its quotes, a row that starts with a lit pixel would be taken for a comment.
            let is_row = |row: &Word| row.is_quoted && !row.text.is_empty();
            ensure!(rows.iter().all(is_row), "put each row of pixels in quotes");
            let mut pixels = rows.iter().flat_map(|row| row.text.chars());
            if let Some(other) = pixels.find(|&pixel| !"#. ?".contains(pixel)) {
                bail!("{other:?} is no pixel; give `#` for lit, `.` for unlit or `?` for either");
            }
            Expected::Pixels(number(x)?, number(y)?, texts(rows))
        }
        [kind, ..] if kind.is("pixels") => {
            bail!(r##"give a place and rows in quotes, as in `expect pixels 0 0 "#." ".#"`"##)
        }
        _ if size.is_some() => bail!("on a graphic module, expect pixels or a field"),
        [kind, names @ ..] if kind.is("icons") => {
            let names =
                names.iter().flat_map(|name| name.text.split(',')).filter(|name| !name.is_empty());
            let names: Vec<String> = names.map(Into::into).collect();
            for name in &names {
                check_name("icon", name, panel.icons().iter().map(|icon| icon.name()).collect())?;
            }
            Expected::Icons(names)
        }
        [kind, text @ ..] if kind.is("text") && !text.is_empty() => Expected::Text(joined(text)),
        text => Expected::Text(joined(text)),
    })
}

//! The live view: the glass and the serial port in a terminal, at the speed of the real thing.

use std::io::{self, Write};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, execute, queue, style};
use glasswork::keys::Key;
use glasswork_lab::picture::terminal_within;

use crate::board::{Board, Crash};
use crate::serial::Log;
use crate::{colour, signals};

const FRAME: Duration = Duration::from_millis(20);

/// The keyboard's keys, in the order in which the panel's get them.
const LETTERS: &str = "1234567890abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// The terminal in raw mode and on its other screen, until this is dropped.
struct Terminal;

impl Terminal {
    fn take() -> io::Result<Self> {
        terminal::enable_raw_mode()?;
        let taken = Self;
        execute!(
            io::stdout(),
            terminal::EnterAlternateScreen,
            terminal::DisableLineWrap,
            cursor::Hide
        )?;
        Ok(taken)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = execute!(
            io::stdout(),
            cursor::Show,
            terminal::EnableLineWrap,
            terminal::LeaveAlternateScreen
        );
        let _ = terminal::disable_raw_mode();
    }
}

struct Button {
    letter: char,
    name: String,
    key: (usize, Key),
    /// On the board's clock. A terminal does not say when a key comes up.
    down_until: Option<Duration>,
}

fn buttons(board: &Board) -> Vec<Button> {
    let (panel, chip) = (&board.panel, board.panel.chip());
    let named = panel.keys().iter().map(|key| (key.name().to_owned(), (key.module(), key.key())));
    let mut keys: Vec<_> = named.collect();
    if keys.is_empty() {
        keys.extend(chip.keys().iter().filter_map(|key| Some((chip.key_pins(key)?, (0, key)))));
    }
    let button = |(letter, (name, key))| Button { letter, name, key, down_until: None };
    LETTERS.chars().zip(keys).map(button).collect()
}

struct View<'a> {
    board: &'a mut Board,
    log: &'a mut Log,
    title: &'a str,
    buttons: Vec<Button>,
    /// Whether a key stays down until it is typed again.
    holds: bool,
    types_to_serial: bool,
    is_slow: bool,
    drawn: Vec<String>,
}

/// Runs until the user quits. Returns why the firmware stopped, if it did.
pub(crate) fn run(board: &mut Board, log: &mut Log, title: &str) -> Result<Option<String>> {
    let _terminal = Terminal::take()?;
    let mut view = View {
        buttons: buttons(board),
        board,
        log,
        title,
        holds: false,
        types_to_serial: false,
        is_slow: false,
        drawn: Vec::new(),
    };
    // crossterm never returns from a read once the terminal has hung up, so it gets a thread of its own.
    let (sender, events) = mpsc::channel();
    thread::spawn(move || while sender.send(event::read()).is_ok() {});
    let mut due = Instant::now();
    while !signals::asked_to_stop() {
        match view.advance() {
            Err(error) if error.is::<Crash>() => return Ok(Some(format!("{error:#}"))),
            other => other?,
        }
        if view.draw().is_err() {
            // The terminal has gone, but a recording can still be saved.
            break;
        }
        due += FRAME;
        // Time that is lost for good is not made up for in a rush.
        let late = Instant::now().saturating_duration_since(due);
        view.is_slow = late > 5 * FRAME;
        due += late.saturating_sub(10 * FRAME);
        while let Ok(event) = events.recv_timeout(due.saturating_duration_since(Instant::now())) {
            match event {
                Ok(Event::Key(key)) if !quits(key) => view.press(key),
                Ok(Event::Key(_)) | Err(_) => return Ok(None),
                Ok(Event::Resize(..)) => view.drawn.clear(),
                Ok(_) => {}
            }
        }
    }
    Ok(None)
}

fn quits(key: KeyEvent) -> bool {
    key.code == KeyCode::Esc
        || (key.code == KeyCode::Char('c') && key.modifiers.contains(KeyModifiers::CONTROL))
}

impl View<'_> {
    fn advance(&mut self) -> Result<()> {
        for button in &mut self.buttons {
            if button.down_until.take_if(|until| *until <= self.board.now).is_some() {
                self.board.set_key(button.key, false);
            }
        }
        let ran = self.board.run(FRAME);
        self.log.take(&mut self.board.wires.serial);
        ran
    }

    fn press(&mut self, key: KeyEvent) {
        let now = self.board.now;
        match key.code {
            KeyCode::Tab => self.types_to_serial ^= self.board.mcu.has_uart(),
            KeyCode::Enter if self.types_to_serial => self.board.unsent.push_back(b'\n'),
            KeyCode::Backspace if self.types_to_serial => self.board.unsent.push_back(8),
            _ if key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT) => {}
            KeyCode::Char(letter) if self.types_to_serial => {
                self.board.unsent.extend(letter.to_string().bytes());
            }
            KeyCode::Char(' ') => {
                self.holds ^= true;
                let down = self.buttons.iter_mut().filter_map(|button| button.down_until.as_mut());
                down.for_each(|until| *until = now);
            }
            KeyCode::Char(letter) => {
                for button in self.buttons.iter_mut().filter(|button| button.letter == letter) {
                    self.board.set_key(button.key, true);
                    button.down_until = Some(match (self.holds, button.down_until) {
                        (false, _) => now + self.board.tap_time(),
                        (true, None) => Duration::MAX,
                        (true, Some(_)) => now,
                    });
                }
            }
            _ => {}
        }
    }

    /// What stands between the glass and the serial port.
    fn legend(&self, columns: usize) -> Vec<String> {
        let mut lines = vec![String::new()];
        for button in &self.buttons {
            let (open, close) = if button.down_until.is_some() { ('[', ']') } else { (' ', ' ') };
            let name = button.name.replace(char::is_control, " ");
            let label = format!("{open}{} {name}{close} ", button.letter);
            match lines.last_mut().filter(|line| line.len() + label.len() <= columns) {
                Some(line) => *line += &label,
                None => lines.push(label),
            }
        }
        let mut help = vec!["Esc quits"];
        if !self.buttons.is_empty() && !self.types_to_serial {
            help.push(if self.holds {
                "keys stay down until Space"
            } else {
                "Space makes keys stay down"
            });
        }
        if self.board.mcu.has_uart() {
            help.push(if self.types_to_serial {
                "typing goes to the serial port until Tab"
            } else {
                "Tab types to the serial port"
            });
        }
        lines.push(help.join("; "));
        lines.extend(self.board.bench().broken_rules().iter().map(|found| {
            format!(
                "{} {}: {} ({} times)",
                found.severity,
                found.rule,
                found.rule.summary(),
                found.count
            )
        }));
        lines
    }

    fn lines(&self, columns: usize, rows: usize) -> Vec<String> {
        let pace = if self.is_slow { ", slower than real time" } else { "" };
        let mut lines =
            vec![format!("{:.1} s{pace}  {}", self.board.now.as_secs_f64(), self.title)];
        let (screen, legend) = (self.board.bench().screen(), self.legend(columns));
        let glass = |columns| terminal_within(&screen, Some(&self.board.panel), colour(), columns);
        let mut picture = glass(columns);
        if let Some((width, _)) = screen.size()
            && picture.lines().count() + legend.len() + 4 > rows
        {
            // Too narrow for half blocks gives braille, which is half as tall.
            picture = glass(columns.min(width - 1));
        }
        lines.extend(picture.lines().map(String::from).chain(legend));
        if !self.log.text().is_empty() {
            lines.push(format!("{:─<columns$}", "── serial "));
            let room = rows.saturating_sub(lines.len());
            let pieces = self.log.text().lines().rev().flat_map(|line| {
                let letters: Vec<_> = line.replace('\t', " ").chars().collect();
                let pieces: Vec<_> = letters.chunks(columns).map(String::from_iter).rev().collect();
                if pieces.is_empty() { vec![String::new()] } else { pieces }
            });
            lines.extend(pieces.take(room).collect::<Vec<_>>().into_iter().rev());
        }
        lines.resize(rows, String::new());
        lines
    }

    fn draw(&mut self) -> io::Result<()> {
        let size = terminal::size().ok().filter(|&(columns, rows)| columns > 0 && rows > 0);
        let (columns, rows) = size.unwrap_or((80, 24));
        let (lines, mut out) = (self.lines(columns.into(), rows.into()), Vec::new());
        for (row, line) in (0..).zip(&lines) {
            if self.drawn.get(usize::from(row)) != Some(line) {
                queue!(
                    out,
                    cursor::MoveTo(0, row),
                    Clear(ClearType::CurrentLine),
                    style::Print(line)
                )?;
            }
        }
        self.drawn = lines;
        io::stdout().write_all(&out).and_then(|()| io::stdout().flush())
    }
}

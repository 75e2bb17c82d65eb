//! The state that a bench and its pins share.

use std::collections::BTreeMap;
use std::fmt;

use glasswork::keys::{Key, Keys};
use glasswork::panel::MAX_CHIPS;
use glasswork_model::{Drive, Event, Findings, Levels, Observer, Pin, Rule, Setup};

use crate::rig::Rig;
use crate::{Hardware, Screen};

/// How long a bouncing contact stays in one position. It shares no factor with the key scan's slots.
const CHATTER_NS: usize = 310_007;

/// What the chips have reported.
#[derive(Debug, Default)]
pub(super) struct Log {
    pub(super) findings: Findings,
    pub(super) events: Option<Vec<(i64, u8, Event)>>,
    state_changed: bool,
}

impl Observer for Log {
    fn event(&mut self, time: i64, chip: u8, event: Event) {
        self.findings.event(time, chip, event);
        self.state_changed |= matches!(event, Event::Write { .. } | Event::Settings(_));
        if let Some(events) = &mut self.events {
            events.push((time, chip, event));
        }
    }

    fn flag(&mut self, time: i64, rule: Rule) {
        self.findings.flag(time, rule);
    }

    fn interval(&mut self, time: i64, rule: Rule, since: i64, limit: i64) {
        self.findings.interval(time, rule, since, limit);
    }
}

type Watcher = Box<dyn FnMut(&Screen)>;

#[derive(Default)]
pub(super) struct Watchers(pub(super) Vec<Watcher>);

impl fmt::Debug for Watchers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} watchers", self.0.len())
    }
}

#[derive(Debug)]
pub(super) struct Board {
    pub(super) rig: Rig,
    pub(super) now: i64,
    pub(super) latency: i64,
    pub(super) rise_time: i64,
    pub(super) log: Log,
    pub(super) waveform: Option<Vec<(i64, Levels)>>,
    pub(super) watchers: Watchers,
    setup: Setup,
    powered: bool,
    host: Drive,
    fighting: bool,
    /// The lines when nothing drives them.
    idle: Levels,
    levels: Levels,
    /// Lines that were let go while low, each with the time at which it is high.
    rising: Vec<(i64, Pin)>,
    keys: [Keys; MAX_CHIPS],
    /// Contacts still to open or close, by time, chip and key.
    contacts: BTreeMap<(i64, usize, Key), bool>,
}

impl Board {
    pub(super) fn new(hardware: Hardware, setup: Setup) -> Self {
        let idle = hardware.idle();
        let mut board = Self {
            rig: Rig::new(hardware, setup),
            // Later than 0, so that a recording shows the lines at rest before their first change.
            now: 1000,
            latency: 0,
            rise_time: 0,
            log: Log::default(),
            waveform: None,
            watchers: Watchers::default(),
            setup,
            powered: true,
            host: Drive::NONE,
            fighting: false,
            idle,
            levels: idle,
            rising: Vec::new(),
            keys: [Keys::NONE; MAX_CHIPS],
            contacts: BTreeMap::new(),
        };
        board.rig.update([(0, idle)], &mut board.log);
        board
    }

    pub(super) fn screen(&self) -> Screen {
        self.rig.screen(self.now)
    }

    pub(super) fn wait(&mut self, ns: i64) {
        let end = self.now.saturating_add(ns);
        let next = |board: &Self| {
            board.rising.iter().map(|line| line.0).filter(|&time| time > board.now).min()
        };
        while let Some(risen) = next(self).filter(|&time| time <= end) {
            self.advance(risen);
            self.settle();
        }
        self.advance(end);
    }

    fn advance(&mut self, time: i64) {
        self.now = time;
        while let Some(contact) =
            self.contacts.first_entry().filter(|contact| contact.key().0 <= self.now)
        {
            let ((time, chip, key), pressed) = contact.remove_entry();
            if let Some(keys) = self.keys.get_mut(chip) {
                keys.set(key, pressed);
                self.rig.set_keys(time, chip, *keys);
            }
        }
    }

    /// The host drives or releases lines, all at one moment.
    pub(super) fn drive(&mut self, lines: impl IntoIterator<Item = (Pin, Option<bool>)>) {
        self.wait(self.latency);
        self.host = lines.into_iter().fold(self.host, |host, (pin, level)| host.with(pin, level));
        self.settle();
    }

    /// The host reads the lines. `data` says whether it is a data line that it reads.
    pub(super) fn sample(&mut self, data: bool) -> Levels {
        self.wait(self.latency);
        self.settle();
        if data {
            self.rig.sample(self.now, &mut self.log);
        }
        self.levels
    }

    pub(super) fn read(&mut self, pin: Pin) -> bool {
        self.sample(self.rig.hardware().data().contains(&pin)).is_high(pin)
    }

    pub(super) fn probe(&mut self) -> Levels {
        self.settle();
        self.levels
    }

    pub(super) fn set_key(&mut self, chip: usize, key: Key, pressed: bool, bounce: i64) {
        self.contacts.retain(|contact, _| (contact.1, contact.2) != (chip, key));
        let settled = self.now.saturating_add(bounce);
        for (n, time) in (self.now..settled).step_by(CHATTER_NS).enumerate() {
            self.contacts.insert((time, chip, key), pressed == (n % 2 == 0));
        }
        self.contacts.insert((settled, chip, key), pressed);
        self.wait(0);
    }

    pub(super) fn set_power(&mut self, on: bool) {
        if std::mem::replace(&mut self.powered, on) == on {
            return;
        }
        self.rig = Rig::new(self.rig.hardware(), self.setup);
        if on {
            self.rig.update([(self.now, self.levels)], &mut self.log);
            for (chip, &keys) in self.keys.iter().enumerate() {
                self.rig.set_keys(self.now, chip, keys);
            }
        }
        self.log.state_changed = true;
        self.settle();
    }

    pub(super) fn scramble(&mut self, seed: u64) {
        if self.powered {
            self.rig.scramble(self.now, seed, &mut self.log);
            self.settle();
        }
    }

    pub(super) fn record(&mut self) {
        self.waveform = Some(vec![(self.now - 1, self.levels)]);
        self.log.events = Some(Vec::new());
    }

    /// The levels that `drive` gives now, with the lines that are still rising low.
    fn slowed(&mut self, drive: Drive) -> Levels {
        let levels = drive.over(self.idle);
        if self.rise_time == 0 && self.rising.is_empty() {
            return levels;
        }
        let (before, now) = (self.levels, self.now);
        let is_rising =
            |pin| drive.get(pin).is_none() && levels.is_high(pin) && !before.is_high(pin);
        self.rising.retain(|line| is_rising(line.1));
        for pin in self.rig.hardware().pins() {
            if is_rising(pin) && self.rising.iter().all(|line| line.1 != pin) {
                self.rising.push((now.saturating_add(self.rise_time), pin));
            }
        }
        self.rising.iter().fold(levels, |levels, &(time, pin)| levels.with(pin, time <= now))
    }

    /// Brings the lines into step with what both sides drive. The chips see the host's change first, and
    /// then their own answer to it.
    fn settle(&mut self) {
        for round in 0..3 {
            let (drive, fighting) = self.rig.drive(self.now, self.host);
            let levels = self.slowed(drive);
            if levels == self.levels || round == 2 {
                if fighting && !self.fighting {
                    self.log.flag(self.now, Rule::Contention);
                }
                self.fighting = fighting;
                break;
            }
            self.levels = levels;
            if let Some(waveform) = &mut self.waveform {
                waveform.push((self.now, levels));
            }
            if self.powered {
                self.rig.update([(self.now, levels)], &mut self.log);
            }
        }
        if std::mem::take(&mut self.log.state_changed) && !self.watchers.0.is_empty() {
            let screen = self.screen();
            self.watchers.0.iter_mut().for_each(|watcher| watcher(&screen));
        }
    }
}

//! One column driver, cycle by cycle.

use glasswork::ks0108::{Command, StartLine, Status};

use super::Settings;
use crate::doubt::forget;
use crate::noise::Noise;
use crate::pins::NEVER;
use crate::{Event, Observer, Rule, Setup};

const BUSY: u8 = 0x80;
/// Three periods of the slowest clock that the datasheet allows. No chip is busy for longer.
const LONGEST_BUSY: i64 = 60_000;

/// What the output register holds.
#[derive(Clone, Copy, Debug, Default)]
struct Register {
    value: Option<u8>,
    address: Option<u16>,
    /// Whether the last cycle was the read that loaded it.
    fresh: bool,
    /// Whether nothing has been written since.
    is_current: bool,
    /// Whether the host has since set the address back to the one that it holds.
    is_revisited: bool,
    /// When that read was the first of its run, and so returned something stale.
    lone_read: Option<i64>,
}

#[derive(Clone, Debug)]
pub(super) struct Chip {
    number: u8,
    pub(super) ram: [Option<u8>; 512],
    pub(super) settings: Settings,
    page: Option<u8>,
    column: Option<u8>,
    register: Register,
    /// While the column is unknown: the byte that is being written again and again, and how often.
    fill: (u8, u8),
    /// The end of the last cycle that made the chip busy.
    busy_since: i64,
    /// Until when a real chip that last answered BUSY or RESET may still be so.
    unready_until: i64,
    /// Whether a status has been impossible. The host then drives DB in its polls, and a BUSY or RESET
    /// may be its own.
    has_false_statuses: bool,
}

impl Chip {
    pub(super) fn new(number: u8, height: u8, setup: Setup) -> Self {
        Self {
            number,
            ram: [None; 512],
            // A simulated module is taken to be reset at power-on, as the datasheet demands.
            settings: Settings {
                display_on: setup.at_power_on(false),
                start_line: setup.at_power_on(StartLine::MIN),
                height,
            },
            page: None,
            column: None,
            register: Register::default(),
            fill: (0, 0),
            busy_since: NEVER,
            unready_until: NEVER,
            has_false_statuses: false,
        }
    }

    /// Whether the chip takes a cycle that ends at `time`; if so, it is busy from then on.
    #[inline]
    pub(super) fn accept(&mut self, time: i64, setup: &Setup, out: &mut impl Observer) -> bool {
        if setup.simulating {
            out.interval(time, Rule::Busy, self.busy_since, setup.busy_ns);
            if self.is_busy(time, setup) {
                return false;
            }
        } else {
            out.interval(time, Rule::MaybeBusy, self.busy_since, setup.busy_ns);
        }
        if time < core::mem::replace(&mut self.unready_until, NEVER) {
            out.flag(time, Rule::IgnoredStatus);
        }
        self.busy_since = time;
        true
    }

    fn is_busy(&self, time: i64, setup: &Setup) -> bool {
        time.wrapping_sub(self.busy_since) < setup.busy_ns
    }

    /// That a chip in reset reads as not busy is unconfirmed.
    pub(super) fn status(&self, time: i64, setup: &Setup, in_reset: bool) -> u8 {
        Status::new(self.is_busy(time, setup), self.settings.display_on == Some(true), in_reset)
            .encode()
    }

    pub(super) fn output_register(&self) -> u8 {
        self.register
            .value
            .unwrap_or_else(|| Noise(self.register.address.unwrap_or(512).into()).byte())
    }

    #[inline]
    pub(super) fn status_read(
        &mut self,
        time: i64,
        byte: u8,
        setup: &Setup,
        out: &mut impl Observer,
    ) {
        self.status_seen(time, byte, setup);
        if Status::decode(byte).is_none() {
            self.has_false_statuses = true;
            out.flag(time, Rule::ImpossibleStatus);
        }
        out.event(time, self.number, Event::Status(byte));
    }

    /// A real chip's word counts for more than the assumed clock. The host may release DB7 alone.
    #[inline]
    pub(super) fn status_seen(&mut self, time: i64, byte: u8, setup: &Setup) {
        let is_believed = !setup.simulating && !self.has_false_statuses;
        self.unready_until = match Status::decode(byte).filter(|_| is_believed) {
            // No datasheet says how long a reset lasts.
            Some(status) if status.resetting => i64::MAX,
            Some(status) if status.busy => time.saturating_add(LONGEST_BUSY),
            _ => NEVER,
        };
        if byte & BUSY == 0 && !setup.simulating {
            self.busy_since = NEVER;
        }
    }

    pub(super) fn instruction(&mut self, time: i64, code: u8, out: &mut impl Observer) {
        let at = (time, self.number, code);
        let mut settings = self.settings;
        match crate::Command::report(
            at,
            Command::decode(code),
            crate::Command::Ks0108,
            Rule::UndefinedCommand,
            out,
        ) {
            Some(Command::Display(on)) => settings.display_on = Some(on),
            Some(Command::StartLine(line)) => settings.start_line = Some(line),
            Some(Command::Column(column)) => {
                self.column = Some(column.get());
                self.address_set();
            }
            Some(Command::Page(page)) => {
                self.page = Some(page.get());
                self.address_set();
            }
            _ => {}
        }
        self.set(time, settings, out);
    }

    #[inline]
    pub(super) fn write(&mut self, time: i64, value: u8, out: &mut impl Observer) {
        self.end_reads(out);
        if let (Some(page), Some(column)) = (self.page, self.column) {
            let address = address(page, column);
            self.ram[usize::from(address)] = Some(value);
            out.event(time, self.number, Event::Write { address, value });
            self.advance();
        } else {
            self.write_without_address(time, value, out);
        }
    }

    /// The column wraps, so 64 equal bytes fill a page wherever they start.
    #[cold]
    fn write_without_address(&mut self, time: i64, value: u8, out: &mut impl Observer) {
        let count = if self.fill.0 == value { self.fill.1.saturating_add(1) } else { 1 };
        if let (Some(page), 64..) = (self.page, count) {
            for address in address(page, 0)..=address(page, 63) {
                if self.ram[usize::from(address)].replace(value).is_none() {
                    out.event(time, self.number, Event::Write { address, value });
                }
            }
        } else {
            self.write_unknown(time, out);
            out.flag(time, Rule::UnknownAddress);
            out.event(time, self.number, Event::Dropped(value));
        }
        self.fill = (value, count);
    }

    /// A write whose value or address is unknown: forgets every cell that it can have reached.
    #[cold]
    pub(super) fn write_unknown(&mut self, time: i64, out: &mut impl Observer) {
        let within = |known: Option<u8>, count| known.map_or(0..count, |only| only..only + 1);
        let columns = within(self.column, 64);
        let cells =
            within(self.page, 8).flat_map(|page| columns.clone().map(move |n| address(page, n)));
        forget((time, self.number), &mut self.ram, cells, out);
        self.read_unknown();
    }

    /// A data cycle whose value is unknown.
    pub(super) fn read_unknown(&mut self) {
        (self.register, self.fill) = (Register::default(), (0, 0));
        self.advance();
    }

    /// Data cycles may have been lost or made up.
    pub(super) fn lose_column(&mut self) {
        (self.column, self.register, self.fill) = (None, Register::default(), (0, 0));
    }

    /// Any instruction may have come.
    pub(super) fn lose_settings(&mut self, time: i64, out: &mut impl Observer) {
        self.lose_column();
        self.page = None;
        self.set(time, Settings { display_on: None, start_line: None, ..self.settings }, out);
    }

    pub(super) fn lose_everything(&mut self, time: i64, out: &mut impl Observer) {
        self.lose_settings(time, out);
        self.write_unknown(time, out);
        self.busy_since = NEVER;
    }

    /// A status may have been read unseen, or a reset has ended since the last.
    pub(super) fn lose_status(&mut self) {
        self.unready_until = NEVER;
    }

    /// The bus has carried `value` from the output register, which is now loaded again.
    #[inline]
    pub(super) fn read(&mut self, time: i64, value: u8, out: &mut impl Observer) {
        if !self.register.fresh && !self.register.is_revisited {
            self.end_reads(out);
        }
        // That writes and address sets leave the register alone is unconfirmed, so a stale value is not judged.
        let shown = if self.register.fresh { self.register } else { Register::default() };
        out.event(
            time,
            self.number,
            Event::Read { address: shown.address, value, expected: shown.value },
        );
        let was_fetched = shown.fresh || self.register.is_revisited;
        let address = self.advance();
        let value = address.and_then(|address| self.ram[usize::from(address)]);
        let lone_read = (!was_fetched).then_some(time);
        self.register = Register {
            value,
            address,
            fresh: true,
            is_current: true,
            is_revisited: false,
            lone_read,
        };
        self.fill = (0, 0);
    }

    pub(super) fn reset(&mut self, time: i64, out: &mut impl Observer) {
        out.event(time, self.number, Event::Reset);
        self.busy_since = NEVER;
        self.set(
            time,
            Settings { display_on: Some(false), start_line: Some(StartLine::MIN), ..self.settings },
            out,
        );
    }

    pub(super) fn scramble(&mut self, time: i64, noise: &mut Noise, out: &mut impl Observer) {
        noise.fill(time, self.number, &mut self.ram, 0xFF, out);
        (self.page, self.column, self.register) =
            (Some(noise.byte() & 7), Some(noise.byte() & 63), Register::default());
        self.set(
            time,
            Settings {
                display_on: Some(noise.flag()),
                start_line: StartLine::new(noise.byte() & 63),
                ..self.settings
            },
            out,
        );
    }

    #[inline]
    fn set(&mut self, time: i64, settings: Settings, out: &mut impl Observer) {
        let before = crate::Settings::Ks0108(core::mem::replace(&mut self.settings, settings));
        crate::Settings::Ks0108(settings).report(
            (time, self.number),
            before,
            || settings.pages_on_show().all(|page| !self.ram[page * 64..][..64].contains(&None)),
            out,
        );
    }

    /// Many hosts set the address again between the dummy read and the real one, which still returns
    /// the right byte.
    fn address_set(&mut self) {
        let now = self.page.zip(self.column).map(|(page, column)| address(page, column));
        let register = &mut self.register;
        (register.fresh, register.is_revisited) =
            (false, register.is_current && register.address == now);
        self.fill = (0, 0);
    }

    /// A first read is a dummy if a second follows it. If none does, the host took a stale value.
    #[inline]
    fn end_reads(&mut self, out: &mut impl Observer) {
        if let Some(time) = self.register.lone_read.take() {
            out.flag(time, Rule::StaleRead);
        }
        self.register =
            Register { fresh: false, is_current: false, is_revisited: false, ..self.register };
    }

    /// The current address. The column then moves on, from 63 to 0, and the page stays.
    #[inline]
    fn advance(&mut self) -> Option<u16> {
        let column = self.column?;
        self.column = Some((column + 1) % 64);
        Some(address(self.page?, column))
    }
}

#[inline]
fn address(page: u8, column: u8) -> u16 {
    u16::from(page) * 64 + u16::from(column)
}

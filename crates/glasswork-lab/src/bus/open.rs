//! Reads as far into a capture as it takes to settle the wiring.

use glasswork_capture::{Capture, Options};
use glasswork_model::Pin;

use super::detect::{self, Fit, Traffic, Verdict};
use super::error::list;
use super::head::Head;
use super::known::Known;
use super::lines::mask_of;
use super::names::Firmness;
use super::wiring::Wiring;
use super::{Error, Hints, guess, known, polarity, wording};
use crate::clean::OPENING;
use crate::{Hardware, Seconds};

/// Channels that a capture can give at once.
const SELECTED: usize = 64;
/// A capture with no more channels is read whole, so that other chips' selects can be seen.
const FEW: usize = 16;
/// Setting the pins up makes fewer changes than this, and a frame more.
const FIRST_FRAME: usize = 16;
/// How many overlapping sets of channels are tried in a wider file.
const WINDOWS: usize = 15;

/// A capture whose bus has been found.
pub(super) struct Opened {
    /// Its channels are places in `selection`.
    pub(super) wiring: Wiring,
    pub(super) selection: Vec<usize>,
    pub(super) head: Head,
    /// Whether the traffic shows that the wiring has the wrong polarity.
    pub(super) is_upside_down: bool,
    /// The selects of other displays, which the warnings name.
    pub(super) other_selects: u64,
    pub(super) guess: Option<String>,
    pub(super) warnings: Vec<String>,
}

/// What is known before any traffic is read.
struct Search<'a> {
    hints: &'a Hints,
    /// For each possible family, the pins that were given or named.
    named: Vec<Known>,
    /// The same without the names, which may mislead.
    given: Vec<Known>,
    /// The channels that were given as inverted.
    inverted: Vec<usize>,
}

pub(super) fn open(capture: &mut Capture, hints: &Hints) -> Result<Opened, Error> {
    let (pins, possible) = hints.resolve(capture.channels())?;
    let given: Vec<_> = possible.iter().map(|&widest| Known::given(widest, &pins)).collect();
    let named = given.iter().map(|known| known.clone().with_names(capture.channels())).collect();
    let inverted = pins.iter().filter_map(|pin| pin.channel.filter(|_| pin.is_inverted)).collect();
    let search = Search { hints, named, given, inverted };
    match search.settled(capture.channels().len()) {
        Some(wiring) => search.start(capture, wiring),
        None => {
            let selection = search.selection(capture)?;
            search.detect(capture, selection)
        }
    }
}

impl Search<'_> {
    /// The wiring, if the chip is known and the names and hints give every pin that it needs.
    fn by_name(&self, known: &Known) -> Option<Wiring> {
        let chip = self.hints.chip()?;
        let serial = !chip.is_graphic();
        let counted = serial.then(|| Hardware::new(chip).with_modules(known.selects()));
        known.wiring(self.hints.hardware.or(counted)?)
    }

    /// The same, if no other channel can have a better claim.
    fn settled(&self, channels: usize) -> Option<Wiring> {
        let known = self.named.first()?;
        let wiring = self.by_name(known)?;
        let may_read = known.widest.is_parallel() && !known.is_settled(Pin::Rw);
        let doubtful = may_read || !known.is_as_firm_as(Firmness::Usual);
        (!doubtful || wiring.pins.len() == channels).then_some(wiring)
    }

    fn inverted_within(&self, selection: &[usize]) -> u64 {
        mask_of((0..selection.len()).filter(|&at| self.inverted.contains(&selection[at])))
    }

    /// Reads only what it takes to know the host's habits.
    fn start(&self, capture: &mut Capture, mut wiring: Wiring) -> Result<Opened, Error> {
        let channels = capture.channels().len();
        let selection: Vec<_> = match channels {
            ..=FEW => (0..channels).collect(),
            _ => wiring
                .pins
                .iter_mut()
                .zip(0..)
                .map(|(pin, at)| std::mem::replace(&mut pin.1, at))
                .collect(),
        };
        wiring.inverted = self.inverted_within(&selection);
        capture.select(&selection)?;
        let mut head = Head::new();
        let has_opening = |head: &Head, capture: &Capture| {
            let own = || wiring.own(&head.changes);
            // A pipe may fall silent, so there one update will do.
            let has_paused = || {
                let times: Vec<_> = own()
                    .skip(FIRST_FRAME)
                    .map(|change| change.time)
                    .chain([capture.position()])
                    .collect();
                times.windows(2).any(|pair| pair[1] - pair[0] >= detect::PAUSE)
            };
            own().count() >= OPENING || capture.is_live() && has_paused()
        };
        while !head.ended && !head.is_full() && !has_opening(&head, capture) {
            head.read(capture)?;
        }
        Ok(self.opened(capture, wiring, selection, head))
    }

    fn opened(
        &self,
        capture: &Capture,
        mut wiring: Wiring,
        selection: Vec<usize>,
        mut head: Head,
    ) -> Opened {
        let lost = head.cut_to_whole(wiring.mask()).map(|time| {
            format!(
                "nothing before {:.6} s is decoded, because other traffic filled the bus until then; \
                 give --chip and --pins to decode from the start",
                Seconds(time)
            )
        });
        let (mut warnings, mut guess, mut is_upside_down): (Vec<_>, _, _) =
            (lost.into_iter().collect(), None, false);
        match polarity::better(&wiring, &head.changes, capture.resolution()) {
            Some(better) if better.inverted == better.mask() && self.inverted.is_empty() => {
                guess = Some(guess::options(&better, &selection, capture.channels(), self.hints));
                wiring = better;
            }
            Some(better) => {
                is_upside_down = true;
                warnings.push(format!(
                    "nothing is read, because the traffic makes sense only with other channels inverted; give {}",
                    guess::pins(&better, &selection, capture.channels())
                ));
            }
            None => {}
        }
        Opened { wiring, selection, head, is_upside_down, other_selects: 0, guess, warnings }
    }

    /// The channels to look at. A file with too many is opened again, to find where its bus lies.
    fn selection(&self, capture: &Capture) -> Result<Vec<usize>, Error> {
        let all: Vec<_> = (0..capture.channels().len()).collect();
        let again = || Capture::open(capture.name(), &Options::default());
        if all.len() <= SELECTED || capture.is_live() {
            return Ok(self.with_known(&all));
        }
        let summary = again()?.summarize(|_| {})?;
        let active: Vec<_> = all.into_iter().filter(|&n| summary.edges()[n] > 0).collect();
        let starts = (0..active.len().saturating_sub(SELECTED / 2)).step_by(SELECTED / 2);
        if starts.len() > 1 {
            for start in starts.take(WINDOWS) {
                match self.detect(&mut again()?, self.with_known(&active[start..])) {
                    Ok(opened) => return Ok(opened.selection),
                    Err(Error::Unrecognised(_)) => {}
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(self.with_known(&active))
    }

    /// The known channels and as many of `others` as there is room for, in the file's order.
    fn with_known(&self, others: &[usize]) -> Vec<usize> {
        let mut selection = Vec::new();
        for channel in self.named.iter().flat_map(Known::channels).chain(others.iter().copied()) {
            if selection.len() < SELECTED && !selection.contains(&channel) {
                selection.push(channel);
            }
        }
        selection.sort_unstable();
        selection
    }

    fn detect(&self, capture: &mut Capture, selection: Vec<usize>) -> Result<Opened, Error> {
        capture.select(&selection)?;
        let within = |all: &[Known]| all.iter().map(|known| known.within(&selection)).collect();
        let (named, given): (Vec<_>, Vec<_>) = (within(&self.named), within(&self.given));
        let by_name = named.first().and_then(|known| self.by_name(known));
        let by_name =
            by_name.map(|wiring| Wiring { inverted: self.inverted_within(&selection), ..wiring });
        let (lines, inverted) = (selection.len(), self.inverted_within(&selection));
        let channels = capture.channels().to_vec();
        let names: &Vec<_> = &selection.iter().map(|&n| channels[n].name()).collect();
        let clues = detect::Clues { hints: self.hints, named: &named, given: &given, names };
        let mut head = Head::new();
        let verdict = loop {
            read_on(&mut head, capture)?;
            let (resolution, end) = (capture.resolution(), capture.position());
            let (changes, is_whole, has_ended) = (&head.changes, head.is_whole(), head.ended);
            let traffic =
                Traffic { changes, lines, inverted, resolution, end, is_whole, has_ended };
            let verdict = detect::judge(traffic, &clues);
            let (enough, spared) = match (&verdict, &by_name) {
                (Verdict::One(fit), _) => (fit.has_whole_update, fit.wiring.mask()),
                (Verdict::Several(all), _) => {
                    (false, all.iter().fold(0, |mask, w| mask | w.mask()))
                }
                (Verdict::Nothing(_), named) => (false, named.as_ref().map_or(0, Wiring::mask)),
            };
            if enough || head.ended || head.is_full() && head.is_filled_by(spared) {
                break verdict;
            }
            if head.is_full() {
                head.make_room(spared);
            }
        };
        let options =
            |wiring: &Wiring| guess::options(wiring, &selection, capture.channels(), self.hints);
        match (verdict, by_name) {
            (Verdict::One(Fit { wiring, assumptions, others, .. }), by_name) => {
                let guess = (by_name.as_ref() != Some(&wiring)).then(|| options(&wiring));
                let mut assumptions: Vec<_> =
                    assumptions.into_iter().map(wording::assumption).collect();
                assumptions.extend(others.iter().map(|other| {
                    format!(
                        "another display shares the bus; {} decodes that one, and {} this one",
                        options(other),
                        options(&wiring)
                    )
                }));
                let other_selects = others.iter().fold(0, |mask, other| mask | other.mask());
                let mut opened = self.opened(capture, wiring, selection, head);
                opened.warnings.extend(assumptions);
                Ok(Opened { guess: opened.guess.or(guess), other_selects, ..opened })
            }
            (_, Some(wiring)) => Ok(self.opened(capture, wiring, selection, head)),
            (Verdict::Several(all), None) => Err(Error::Ambiguous(format!(
                "{}: several guesses fit the traffic equally well; choose with --chip and --pins:\n  {}",
                capture.name(),
                all.iter().map(options).collect::<Vec<_>>().join("\n  ")
            ))),
            (Verdict::Nothing(refusal), None) => Err(self.unrecognised(
                capture,
                &selection,
                wording::refusal(&refusal, names, options),
            )),
        }
    }

    fn unrecognised(
        &self,
        capture: &Capture,
        selection: &[usize],
        (cause, naming_helps): (Option<String>, bool),
    ) -> Error {
        let sought = self.hints.chip().map_or("a supported display controller".into(), |chip| {
            format!("the {}", chip.name().to_uppercase())
        });
        let mut message = format!(
            "{}: found no bus of {sought} on the channels {}",
            capture.name(),
            list(selection.iter().map(|&n| capture.channels()[n].name()))
        );
        if selection.len() < capture.channels().len() {
            message += &format!(" (of {} in all)", capture.channels().len());
        }
        if let Some(cause) = cause {
            message += &format!("; {cause}");
        }
        if !naming_helps {
            return Error::Unrecognised(message);
        }
        let example = match self.hints.chip().and(self.named.first()) {
            Some(known) => {
                let hardware = self.hints.hardware.unwrap_or(Hardware::new(known.widest.chip()));
                let open = hardware.pins().into_iter().filter(|&pin| !hardware.is_optional(pin));
                let open: Vec<_> = open.filter(|&pin| !known.is_settled(pin)).collect();
                let clock = [known::clock(known.family())];
                format!(
                    "(no channel is known for {})",
                    list(if open.is_empty() { &clock[..] } else { &open })
                )
            }
            None => "(such as --chip tm1628 --pins stb=0,clk=1,dio=2)".into(),
        };
        Error::Unrecognised(format!(
            "{message}; if it is there, name it with --chip and --pins {example}"
        ))
    }
}

/// Reads until another look is worth its cost. A file is read until the head is full, since more
/// traffic tells the chips apart better. A pipe may fall silent, so it is looked at as it grows.
fn read_on(head: &mut Head, capture: &mut Capture) -> Result<(), Error> {
    const SMALL: usize = 1 << 14;
    let (before, since) = (head.changes.len(), capture.position());
    loop {
        head.read(capture)?;
        let grown = head.changes.len() - before;
        let last = head.changes.last().map_or(since, |change| change.time) + detect::PAUSE;
        let paused = (since..=capture.position()).contains(&last);
        let worthwhile = paused || grown > 0 && (before < SMALL || grown > before / 8);
        if head.ended || head.is_full() || capture.is_live() && worthwhile {
            return Ok(());
        }
    }
}

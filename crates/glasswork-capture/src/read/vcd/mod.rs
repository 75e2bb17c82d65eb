//! Value change dumps (IEEE 1364).

mod count;
mod header;
mod scan;
mod stream;

use std::sync::Arc;

use crate::error::Result;
use crate::read::analog::{Histogram, Trigger};
use crate::read::format::Format;
use crate::read::grid::TimeGrid;
use crate::read::options::Options;
use crate::read::source::{Opened, Source, Stream};
use crate::read::summary::Summary;
use crate::read::text::{Chunk, TextInput, is_line_end};
use crate::read::timing::Timing;
use header::{Declarations, Header};
use scan::{Sink, Unfinished};

/// Whether a text that starts with `head` is a VCD. A title or a tool's chatter may come first.
pub(crate) fn recognise(head: &[u8]) -> bool {
    const KEYWORDS: [&[u8]; 7] =
        [b"$date", b"$version", b"$timescale", b"$scope", b"$var", b"$comment", b"$enddef"];
    let mut lines = head
        .split(|&byte| is_line_end(byte))
        .map(<[u8]>::trim_ascii_start)
        .filter(|line| !line.is_empty());
    let declares = |line: &[u8]| KEYWORDS.iter().any(|keyword| line.starts_with(keyword));
    lines.by_ref().take(50).any(declares)
}

pub(crate) fn open(mut body: TextInput, options: &Options) -> Result<Opened> {
    let Header { channels, declarations, sample_rate, simulated, warnings } =
        Header::read(&mut body)?;
    let timing = if simulated && sample_rate.or(options.sample_rate).is_none() {
        Timing::Exact
    } else {
        Timing::timed(sample_rate, options, first_times(&body, &declarations))
    };
    let source =
        Box::new(Vcd { body, declarations: Arc::new(declarations), options: options.clone() });
    Ok(Opened { format: Format::Vcd, channels, timing, warnings, source })
}

/// The times in the head, whichever channels change at them.
fn first_times(body: &TextInput, declarations: &Declarations) -> Vec<i64> {
    struct Ticks(Vec<i64>);
    impl Sink for Ticks {
        fn time(&mut self, tick: i64, _: usize) -> bool {
            self.0.push(tick);
            self.0.len() < TimeGrid::TIMES
        }
    }
    let mut ticks = Ticks(Vec::new());
    // The pass that reads the changes reports any flaw.
    let _ =
        scan::scan(&Chunk::of(body.whole_lines()), declarations, Unfinished::Nothing, &mut ticks);
    ticks.0.into_iter().map(|tick| declarations.clock.time(tick as u64)).collect()
}

struct Vcd {
    body: TextInput,
    declarations: Arc<Declarations>,
    options: Options,
}

impl Vcd {
    /// A trigger for each `real` variable among `channels`, by variable.
    fn triggers(
        &mut self,
        channels: &[usize],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<(u32, Trigger)>> {
        struct HistogramSink(Vec<(u32, Histogram)>);
        impl Sink for HistogramSink {
            fn real(&mut self, variable: u32, volts: f32) {
                if let Ok(found) = self.0.binary_search_by_key(&variable, |entry| entry.0) {
                    self.0[found].1.add(volts);
                }
            }
        }
        /// Histograms that are filled in one pass.
        const AT_ONCE: usize = 512;

        let variables = channels.iter().map(|&channel| self.declarations.bits[channel].0);
        let mut reals: Vec<u32> =
            variables.filter(|&n| self.declarations.variables[n as usize].real).collect();
        reals.sort_unstable();
        reals.dedup();
        if let Some(trigger) = Trigger::given(&self.options) {
            return Ok(reals.into_iter().map(|variable| (variable, trigger)).collect());
        }
        let mut triggers = Vec::new();
        for group in reals.chunks(AT_ONCE) {
            let mut survey = HistogramSink(
                group.iter().map(|&variable| (variable, Histogram::default())).collect(),
            );
            let chunks = self.body.survey(true, warnings)?;
            // The pass that reads the changes reports any flaw, after the changes before it.
            let _ = scan::scan_all(
                chunks,
                &self.declarations,
                &mut survey,
                &mut Vec::new(),
                &mut |_| (),
            );
            triggers.extend(
                survey
                    .0
                    .into_iter()
                    .map(|(variable, seen)| (variable, seen.trigger(&self.options))),
            );
        }
        Ok(triggers)
    }
}

impl Source for Vcd {
    fn stream(
        &mut self,
        selection: &[usize],
        warnings: &mut Vec<String>,
    ) -> Result<Box<dyn Stream>> {
        let triggers = self.triggers(selection, warnings)?;
        stream::start(
            self.body.read_chunks(true),
            Arc::clone(&self.declarations),
            selection,
            &triggers,
        )
    }

    fn count_all(&mut self, progress: &mut dyn FnMut(f64)) -> Option<Result<Summary>> {
        let mut warnings = Vec::new();
        let triggers =
            self.triggers(&Vec::from_iter(0..self.declarations.bits.len()), &mut warnings);
        Some(triggers.and_then(|found| {
            count::count(
                self.body.read_chunks(true),
                &self.declarations,
                &found,
                warnings,
                progress,
            )
        }))
    }
}

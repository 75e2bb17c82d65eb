//! `glasswork info`.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use glasswork_capture::Format;
use glasswork_lab::{Seconds, Span};
use serde_json::{Value, json};

use crate::args::ReadArgs;
use crate::output::{Claims, Progress, printable, say};

/// Give a capture's format, length, sample rate and channels
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  glasswork info capture.sal")]
pub(crate) struct Info {
    /// A file from a logic analyser, an oscilloscope or a simulator; - is standard input
    capture: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadArgs,
}

impl Info {
    pub(crate) fn run(self) -> Result<()> {
        Claims::default().capture(&self.capture)?;
        let capture = self.read.open(&self.capture)?;
        let format = capture.format();
        if format == Format::FrameLog {
            bail!(
                "{}: this is a log of frames, which has no channels; `decode --chip CHIP --commands` lists them",
                capture.name()
            );
        }
        let mut progress = Progress::new();
        let summary = capture.summarize(|done| progress.set(Some(done)))?;
        drop(progress);
        summary.warnings().iter().for_each(|warning| say("warning", warning));
        let channels = || summary.channels().iter().zip(summary.edges());
        let (start, end) = (summary.start(), summary.end());
        let length = end.saturating_sub(start);
        let mut out = io::BufWriter::new(io::stdout().lock());
        if self.json {
            let channels: Value = channels()
                .map(|(channel, edges)| json!({"name": channel.name(), "edges": edges}))
                .collect();
            let [start, end, length, resolution] =
                [start, end, length, summary.resolution()].map(|ns| Seconds(ns).as_f64());
            let (format, rate) = (format.to_string(), summary.sample_rate());
            let first_gap = summary.first_gap().map(|time| Seconds(time).as_f64());
            let info = json!({"format": format, "start": start, "end": end, "length": length,
                "sample_rate": rate, "resolution": resolution, "gaps": summary.gaps(),
                "first_gap": first_gap, "channels": channels});
            writeln!(out, "{info}")?;
        } else {
            writeln!(out, "Format       {format}")?;
            writeln!(
                out,
                "Length       {}, from {} s to {} s",
                Span(length),
                Seconds(start),
                Seconds(end)
            )?;
            writeln!(out, "Sample rate  {}", rate(summary.sample_rate(), summary.resolution()))?;
            if let Some(first) = summary.first_gap() {
                let (gaps, first) = (summary.gaps(), Seconds(first));
                writeln!(out, "Gaps         {gaps}, the first at {first} s")?;
            }
            writeln!(out, "\nIndex       Edges  Channel")?;
            for (index, (channel, edges)) in channels().enumerate() {
                writeln!(out, "{index:>5}  {edges:>10}  {}", printable(channel.name()))?;
            }
        }
        Ok(out.flush()?)
    }
}

fn rate(hz: Option<f64>, resolution: i64) -> String {
    let Some(hz) = hz else {
        return if resolution == 0 {
            "none; times are exact".into()
        } else {
            format!("not stated; times are good to {}", Span(resolution))
        };
    };
    let (scale, unit) = [(1e9, "G"), (1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|(scale, _)| hz >= *scale)
        .unwrap_or((1.0, ""));
    format!("{} {unit}S/s", (hz / scale * 1e6).round() / 1e6)
}

//! Prints what each capture holds: `cargo run --example edges -- FILE...`, with `-` for standard input.

use std::process::ExitCode;

use glasswork_capture::{Capture, Error, Options};

fn describe(path: &str) -> Result<(), Error> {
    let options = Options::default();
    let capture = match path {
        "-" => Capture::from_reader("standard input", std::io::stdin(), &options)?,
        path => Capture::open(path, &options)?,
    };
    let format = capture.format();
    let summary = capture.summarize(|_| ())?;
    let rate = summary.sample_rate().map_or("no sample rate".into(), |rate| format!("{rate} Hz"));
    println!(
        "{format}, {} to {} ns, {rate}, good to {} ns",
        summary.start(),
        summary.end(),
        summary.resolution()
    );
    for (channel, edges) in summary.channels().iter().zip(summary.edges()) {
        println!("{edges:>10}  {}", channel.name());
    }
    summary.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(())
}

fn main() -> ExitCode {
    match std::env::args().skip(1).try_for_each(|path| describe(&path)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

//! Runs AVR firmware under simavr, with its pins on Glasswork's bench.

mod args;
mod board;
mod firmware;
mod live;
mod mcu;
mod play;
mod report;
mod script;
mod serial;
mod signals;
mod wiring;

use std::collections::VecDeque;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use glasswork_lab::Setup;
use glasswork_lab::bench::{Bench, Recording};
use glasswork_lab::panel::Panel;
use glasswork_lab::picture::Colour;

use self::args::Args;
use self::board::{Board, Wires};
use self::firmware::Firmware;
use self::mcu::Mcu;
use self::play::Player;
use self::report::Report;
use self::script::Step;

fn main() -> ExitCode {
    match run(&Args::parse()) {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: {error:#}");
            ExitCode::from(2)
        }
    }
}

fn colour() -> Colour {
    let is_wanted = env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    if is_wanted && io::stdout().is_terminal() { Colour::Ansi } else { Colour::Off }
}

/// The board with its firmware loaded, and the name of its MCU.
fn assemble(args: &Args) -> Result<(Board, String)> {
    let firmware = Firmware::open(&args.firmware)?;
    let name = wiring::choose_mcu(args.mcu.as_deref(), firmware.mcu.as_deref())?;
    let panel = match (args.panel.as_deref().map(Panel::load).transpose()?, args.chip) {
        (Some(panel), Some(chip)) => panel.with_chip(chip)?,
        (panel, chip) => panel.or(chip.map(Panel::plain)).context("give --panel or --chip")?,
    };
    let setup = Setup::simulating().with_supply_mv(args.vdd).with_busy_ns(args.busy);
    let mut bench = Bench::with_setup(&panel, setup);
    bench.set_panel(&panel);
    bench.set_rise_time(Duration::from_nanos(args.rise.into()));
    let mut wires = Wires::new(bench, args.clock);
    for rule in &args.allow {
        wires.bench.allow_named(rule).context("--allow")?;
    }

    let mut mcu = Mcu::new(&name, args.clock, args.vdd)?;
    mcu.load(&firmware)?;
    for (line, pin) in wiring::parse(&args.pins.join(","), &name, &wires.bench).context("--pins")? {
        mcu.wire(pin).context("--pins")?;
        wires.add(line);
    }
    if let Some(pins) = wiring::buses(&name) {
        mcu.set_buses(pins);
    }
    if let Some(address) = args.mark {
        mcu.set_mark(address).context("--mark")?;
    }
    let (unsent, now) = (VecDeque::new(), Duration::ZERO);
    Ok((Board { mcu, wires, panel, unsent, recording: None, now }, name))
}

fn start_recording(args: &Args, path: &Path, bench: &Bench) -> Result<Recording> {
    let inputs =
        [Some(&*args.firmware), args.script.as_deref(), args.panel.as_ref().map(Path::new)];
    let mut inputs = inputs.into_iter().flatten().flat_map(fs::canonicalize);
    let is_input = fs::canonicalize(path).is_ok_and(|path| inputs.any(|input| input == path));
    ensure!(!is_input, "it is an input too; name another file");
    bench.record();
    Ok(Recording::create(path, bench.hardware())?)
}

fn run(args: &Args) -> Result<bool> {
    let (mut board, mcu) = assemble(args)?;
    let script = args.script.as_ref().map(|path| script::read(path, &board));
    let mut steps = script.transpose()?.unwrap_or_default();
    steps.extend(args.time.map(|time| (String::new(), Step::Wait(time))));
    let is_live = steps.is_empty();
    ensure!(
        is_live || steps.iter().any(|(_, step)| step.takes_time()),
        "no time would pass, so the firmware would not run; add `wait TIME` or `within TIME`"
    );
    ensure!(
        !is_live || (io::stdin().is_terminal() && io::stdout().is_terminal()),
        "the live view needs a terminal; give --script FILE or --for TIME"
    );

    signals::catch()?;
    let unwritable = |path: &Path| format!("cannot write {}", path.display());
    if let Some(path) = &args.record {
        board.recording =
            Some(start_recording(args, path, board.bench()).context(unwritable(path))?);
    }
    let mut log = serial::Log::default();
    let failure = if is_live {
        let mhz = f64::from(args.clock) / 1e6;
        let title = format!("{mcu} at {mhz} MHz, {}", board.panel.name());
        live::run(&mut board, &mut log, &title.replace(char::is_control, " "))?
    } else {
        Player { board: &mut board, log: &mut log, echoes: !args.json }.play(&steps)?
    };
    if let Some((mut recording, path)) = board.recording.take().zip(args.record.as_ref()) {
        let written = recording.write(&board.bench().take_waveform());
        written.and_then(|()| recording.finish(board.bench().now())).context(unwritable(path))?;
    }

    if board.wires.pulses == 0 {
        let note = "note: the panel's clock line never moved; check --pins and --mcu";
        let _ = writeln!(io::stderr(), "{note}");
    }
    let report = Report { board: &board, log: &log, failure };
    match if args.json { writeln!(io::stdout(), "{}", report.json()) } else { report.print() } {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(report.passed()),
    }
}

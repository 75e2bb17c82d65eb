//! Runs sigrok-cli for an analyser's samples, and again whenever it stops.

use std::io::{self, BufRead, BufReader, Read};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail};

use crate::output::say;
use crate::{interrupt, mqtt};

/// An analyser that gives no sample for so long has hung. Loading its firmware takes a few seconds.
const STALL: Duration = Duration::from_secs(10);
/// The waits before a restart: the first, which doubles up to the second while it keeps failing.
const RETRY: [Duration; 2] = [Duration::from_millis(500), Duration::from_secs(8)];
/// A run that lasts so long has worked, and its end is news.
const HEALTHY: Duration = Duration::from_secs(60);
/// The samples that are taken to find their size.
const TRIAL: u64 = 1 << 16;

#[derive(Debug)]
pub(crate) struct Analyser {
    device: String,
    /// The options of sigrok-cli that set it up.
    options: Vec<String>,
}

impl Analyser {
    /// Finds the device. Analog channels are left out, since sigrok-cli would print them among the samples.
    pub(crate) fn find(device: &str, rate: f64, channels: Option<&str>) -> Result<Self> {
        let mut analyser =
            Self { device: device.into(), options: vec![format!("--driver={device}")] };
        let mut scan = String::new();
        analyser.start("--scan")?.drain(&analyser, |run| run.read_to_string(&mut scan))?;
        let Some((_, found)) = scan.lines().find_map(|line| line.split_once(" channels: ")) else {
            bail!(
                "sigrok-cli finds no {device}; check that it is plugged in, and that `sigrok-cli --scan` lists it"
            );
        };
        let is_numbered =
            |name: &str, letter| name.strip_prefix(letter).is_some_and(|n| n.parse::<u8>().is_ok());
        let mut logic: Vec<_> = found.split_whitespace().collect();
        if logic.iter().any(|name| is_numbered(name, 'D')) {
            logic.retain(|name| !is_numbered(name, 'A'));
        }
        let channels = channels.map_or(logic.join(","), String::from);
        analyser.options.extend([
            format!("--channels={channels}"),
            format!("--config=samplerate={}", rate.round()),
            "--output-format=binary".into(),
        ]);
        Ok(analyser)
    }

    /// The bytes in a sample. They depend on the driver as well as on the channels, so they are measured.
    pub(crate) fn sample_size(&self) -> Result<usize> {
        let trial = self.start(&format!("--samples={TRIAL}"))?;
        let bytes = trial.drain(self, |run| io::copy(run, &mut io::sink()))?;
        match bytes / TRIAL {
            size @ 1..=8 if bytes % TRIAL < TRIAL / 4 => Ok(size as usize),
            _ => bail!(
                "{}: {TRIAL} samples came as {bytes} bytes; try a lower --sample-rate, or give a sample's size with --raw",
                self.device
            ),
        }
    }

    /// One run after another, until a stop is requested.
    pub(crate) fn runs(self) -> impl Iterator<Item = Run> + Send {
        let (mut last, mut wait, mut told) = (None::<(Instant, Arc<Process>)>, RETRY[0], None);
        std::iter::from_fn(move || {
            loop {
                if let Some((began, process)) = last.take() {
                    let cause = process.end().err().unwrap_or("it ended".into());
                    if began.elapsed() > HEALTHY {
                        (wait, told) = (RETRY[0], None);
                    }
                    if !interrupt::requested()
                        && told.replace(cause.clone()).as_ref() != Some(&cause)
                    {
                        say("warning", format!("sigrok-cli stopped: {cause}; starting it again"));
                    }
                    thread::sleep(wait);
                    wait = (2 * wait).min(RETRY[1]);
                }
                if interrupt::requested() {
                    return None;
                }
                match self.start("--continuous") {
                    Ok(run) => {
                        last = Some((Instant::now(), run.process.clone()));
                        return Some(run);
                    }
                    Err(error) => {
                        say("warning", error);
                        thread::sleep(RETRY[1]);
                    }
                }
            }
        })
    }

    fn start(&self, action: &str) -> Result<Run> {
        let mut command = Command::new("sigrok-cli");
        command.args(&self.options).arg(action).env_remove(mqtt::PASSWORD_VARIABLE);
        // It stops at the end of its input: too soon on /dev/null, and just right if this process is killed.
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        // Ctrl-C is for this process, which still reads what is on its way.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn().map_err(|error| {
            anyhow!("cannot start sigrok-cli: {error}; install it, or pipe samples in with --raw")
        })?;
        let (Some(samples), Some(errors)) = (child.stdout.take(), child.stderr.take()) else {
            bail!("cannot open the pipes to sigrok-cli; raise the limit on open files");
        };
        let last_line = || {
            BufReader::new(errors)
                .lines()
                .map_while(Result::ok)
                .filter(|line| !line.is_empty())
                .last()
        };
        let last_error = Mutex::new(Some(thread::Builder::new().spawn(last_line)?));
        let process = Arc::new(Process {
            child: Mutex::new(child),
            last_error,
            is_waiting: false.into(),
            has_hung: false.into(),
        });
        let watched = Arc::downgrade(&process);
        thread::Builder::new().spawn(move || {
            while watched.upgrade().is_some_and(|process| process.is_alive()) {
                thread::sleep(STALL);
            }
        })?;
        Ok(Run { process, samples })
    }
}

#[derive(Debug)]
struct Process {
    child: Mutex<Child>,
    last_error: Mutex<Option<JoinHandle<Option<String>>>>,
    /// Set by the watcher, and cleared by each read.
    is_waiting: AtomicBool,
    has_hung: AtomicBool,
}

impl Process {
    /// Kills it if nothing has been read since the last call.
    fn is_alive(&self) -> bool {
        let has_hung = self.is_waiting.swap(true, Ordering::Relaxed);
        if has_hung {
            self.has_hung.store(true, Ordering::Relaxed);
            _ = self.child.lock().unwrap_or_else(PoisonError::into_inner).kill();
        }
        !has_hung
    }

    /// Waits for it, and gives its last words if it failed or complained.
    fn end(&self) -> Result<(), String> {
        let mut child = self.child.lock().unwrap_or_else(PoisonError::into_inner);
        _ = child.kill();
        _ = child.wait();
        if self.has_hung.load(Ordering::Relaxed) {
            return Err("it gave no samples".into());
        }
        let reader = self.last_error.lock().unwrap_or_else(PoisonError::into_inner).take();
        reader.and_then(|reader| reader.join().ok()?).map_or(Ok(()), Err)
    }
}

/// The output of one run.
#[derive(Debug)]
pub(crate) struct Run {
    process: Arc<Process>,
    samples: ChildStdout,
}

impl Run {
    /// Reads it all by `read`, which gives a count. If that is 0, what sigrok-cli said is the error.
    fn drain<T: Default + PartialEq>(
        mut self,
        analyser: &Analyser,
        read: impl FnOnce(&mut Self) -> io::Result<T>,
    ) -> Result<T> {
        let (count, said) = (read(&mut self)?, self.process.end());
        match said {
            Err(cause) if count == T::default() => {
                bail!(
                    "{}: sigrok-cli says: {cause}; check --device, --channels and --sample-rate",
                    analyser.device
                )
            }
            _ => Ok(count),
        }
    }
}

impl Read for Run {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.samples.read(buffer)?;
        self.process.is_waiting.store(false, Ordering::Relaxed);
        Ok(count)
    }
}

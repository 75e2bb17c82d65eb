//! Publishes a display's readings to an MQTT broker, for Home Assistant.

mod broker;
mod discovery;
mod pace;
mod session;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail};
use clap::Args;
use glasswork_lab::Screen;
use glasswork_lab::decode::{Decoder, Item, key_label};
use glasswork_lab::panel::Panel;

use self::broker::Address;
pub(crate) use self::broker::PASSWORD_VARIABLE;
use self::discovery::Topics;
use self::pace::{State, Steadier};
use self::session::{Mailbox, Outbox, Session};
use crate::args;
use crate::output::{Claims, say};

/// Presses that may wait for the broker.
const MOST_PRESSES: usize = 16;
/// How long the broker gets to hear the last state. It is less than a signal's grace.
const FAREWELL: Duration = Duration::from_millis(800);
/// The same when the capture has ended by itself, and the connection may not have been made yet.
const PATIENCE: Duration = Duration::from_secs(3);

#[derive(Debug, Args)]
#[command(next_help_heading = "Home Assistant")]
pub(crate) struct MqttArgs {
    /// Publish the readings to this broker; mqtts:// is TLS. A password comes from GLASSWORK_MQTT_PASSWORD or a file
    #[arg(long, value_name = "mqtt://[USER@]HOST[:PORT]")]
    mqtt: Option<String>,
    /// The device's name, which is also in its topics [default: the panel's]
    #[arg(long, value_name = "ID", requires = "mqtt")]
    name: Option<String>,
    /// A file whose first line is the password
    #[arg(long, value_name = "FILE", requires = "mqtt")]
    mqtt_password_file: Option<PathBuf>,
    /// The PEM certificates to trust [default: the system's]
    #[arg(long, value_name = "FILE", requires = "mqtt")]
    mqtt_ca: Option<PathBuf>,
    /// The time between messages while the display keeps changing
    #[arg(long, value_name = "TIME", default_value = "1s", value_parser = args::duration, requires = "mqtt")]
    mqtt_interval: Duration,
    /// Go unavailable while the bus has been silent for this long, for a host that keeps refreshing its display
    #[arg(long, value_name = "TIME", value_parser = args::duration, requires = "mqtt")]
    offline_after: Option<Duration>,
}

impl MqttArgs {
    pub(crate) fn claim(&self, claims: &mut Claims) -> Result<()> {
        let mut files = self.mqtt_password_file.iter().chain(&self.mqtt_ca);
        files.try_for_each(|path| claims.input(path, "a file for the broker"))
    }

    /// Starts to connect, if a broker is given. The device is unavailable until the capture runs.
    pub(crate) fn start(&self, panel: Option<&Panel>) -> Result<Option<Publisher>> {
        let Some(url) = &self.mqtt else { return Ok(None) };
        let address = Address::parse(url)?;
        let panel = panel.ok_or_else(|| {
            anyhow!(
                "--mqtt needs --panel, to know what the display says; `glasswork map` works one out"
            )
        })?;
        let name = self.name.as_deref().unwrap_or(panel.name()).trim();
        if name.is_empty() {
            bail!("--name is empty; give the device a name, such as dryer");
        }
        let topics = Topics::of(name);
        let (password, authority) = (self.mqtt_password_file.as_deref(), self.mqtt_ca.as_deref());
        let session = Session {
            options: address.options(&format!("glasswork-{}", topics.id), password, authority)?,
            place: address.place(),
            discovery: discovery::message(name, &topics, panel),
            interval: self.mqtt_interval,
            topics,
        };
        let state = Steadier::new(State::new(&unknown(panel), panel, &[]), Instant::now());
        let outbox =
            Outbox { state, is_online: false, presses: VecDeque::new(), is_closing: false };
        let mailbox = Arc::new(Mailbox { outbox: outbox.into(), has_news: Default::default() });
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let (shared, (finished, has_finished)) = (mailbox.clone(), channel());
        thread::Builder::new().name("mqtt".into()).spawn(move || {
            runtime.block_on(session.run(&shared));
            _ = finished.send(());
        })?;
        let (panel, offline_after) = (panel.clone(), self.offline_after);
        Ok(Some(Publisher { panel, offline_after, mailbox, has_finished, presses: Vec::new() }))
    }
}

fn unknown(panel: &Panel) -> Screen {
    Decoder::new(panel.hardware(), &Default::default()).screen()
}

/// The decoder's side of the connection. Nothing here waits for the broker, except being dropped.
#[derive(Debug)]
pub(crate) struct Publisher {
    panel: Panel,
    offline_after: Option<Duration>,
    mailbox: Arc<Mailbox>,
    has_finished: Receiver<()>,
    /// Since the last screen.
    presses: Vec<String>,
}

impl Publisher {
    pub(crate) fn item(&mut self, item: &Item) {
        match item {
            Item::Screen(screen) => {
                let state = State::new(screen, &self.panel, &std::mem::take(&mut self.presses));
                self.post(|outbox| outbox.state.take(state, Instant::now()));
            }
            Item::Keys(change) => {
                for key in change.pressed() {
                    let label = key_label(self.panel.chip(), Some(&self.panel), change.module, key);
                    self.presses.push(label.clone());
                    self.presses.truncate(MOST_PRESSES);
                    self.post(|outbox| {
                        outbox.presses.push_back((label, Instant::now()));
                        outbox.presses.truncate(MOST_PRESSES);
                    });
                }
            }
            _ => {}
        }
    }

    /// Says that nothing is known of the display.
    pub(crate) fn forget(&mut self) {
        self.item(&Item::Screen(unknown(&self.panel)));
    }

    /// Takes whether samples are arriving, and how long the bus has been silent.
    pub(crate) fn follow(&self, is_running: bool, silence: Duration) {
        let is_online = is_running && self.offline_after.is_none_or(|limit| silence < limit);
        if std::mem::replace(&mut self.mailbox.lock().is_online, is_online) != is_online {
            self.mailbox.has_news.notify_one();
        }
    }

    fn post(&self, change: impl FnOnce(&mut Outbox)) {
        change(&mut self.mailbox.lock());
        self.mailbox.has_news.notify_one();
    }
}

impl Drop for Publisher {
    fn drop(&mut self) {
        self.post(|outbox| {
            outbox.state.finish();
            (outbox.is_online, outbox.is_closing) = (false, true);
        });
        let patience = if crate::interrupt::requested() { FAREWELL } else { PATIENCE };
        if self.has_finished.recv_timeout(patience).is_err() {
            say("warning", "the MQTT broker did not get the last state");
        }
    }
}

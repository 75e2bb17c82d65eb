//! Keeps a broker up to date, on a thread of its own. Nothing is queued for a broker that is away:
//! each connection starts afresh from the latest state.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rumqttc::{
    AsyncClient, ConnectReturnCode, ConnectionError, Event, EventLoop, LastWill, MqttOptions,
    Outgoing, Packet, QoS,
};
use serde_json::{Value, json};
use tokio::sync::Notify;
use tokio::time::{sleep, timeout};

use super::discovery::Topics;
use super::pace::{Allowance, Steadier};
use crate::output::say;

/// A broker that is silent for two of these is taken for gone, and it takes us for gone likewise.
const KEEP_ALIVE: Duration = Duration::from_secs(10);
const RETRY: Duration = Duration::from_secs(1);
/// How often a blink that may have ended is looked at.
const TICK: Duration = Duration::from_millis(250);
/// A press that could not be sent for so long is dropped: an automation must not act on it later.
const PRESS_LIFE: Duration = Duration::from_secs(2);
/// No finger is faster.
const PRESS_INTERVAL: Duration = Duration::from_millis(100);
/// Far above any discovery message.
const LARGEST_PACKET: usize = 4 << 20;
/// Where Home Assistant says that it has started.
const HOME_ASSISTANT: &str = "homeassistant/status";

/// What the decoder wants the broker to know.
#[derive(Debug)]
pub(super) struct Outbox {
    pub(super) state: Steadier,
    pub(super) is_online: bool,
    pub(super) presses: VecDeque<(String, Instant)>,
    pub(super) is_closing: bool,
}

#[derive(Debug)]
pub(super) struct Mailbox {
    pub(super) outbox: Mutex<Outbox>,
    pub(super) has_news: Notify,
}

impl Mailbox {
    pub(super) fn lock(&self) -> MutexGuard<'_, Outbox> {
        self.outbox.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// It has no `Debug`, since the options hold the password.
pub(super) struct Session {
    pub(super) options: MqttOptions,
    pub(super) place: String,
    pub(super) topics: Topics,
    pub(super) discovery: String,
    pub(super) interval: Duration,
}

/// What one connection's two halves tell each other.
#[derive(Default)]
struct Signals {
    connected: Notify,
    acknowledged: Notify,
    /// Set when Home Assistant has started, and needs to hear everything again.
    is_forgotten: std::cell::Cell<bool>,
}

impl Session {
    /// Returns once the outbox has been closed and the broker has heard of it.
    pub(super) async fn run(mut self, mailbox: &Mailbox) {
        let will = LastWill::new(&self.topics.availability, "offline", QoS::AtLeastOnce, true);
        self.options
            .set_keep_alive(KEEP_ALIVE)
            .set_last_will(will)
            .set_max_packet_size(LARGEST_PACKET, LARGEST_PACKET);
        let (mut told, mut allowance) = (None, Allowance::new(self.interval, Instant::now()));
        loop {
            let (client, mut events) = AsyncClient::new(self.options.clone(), 4);
            events.network_options.set_tcp_nodelay(true);
            let (signals, began) = (Signals::default(), Instant::now());
            let speak = async {
                signals.connected.notified().await;
                // A broker that drops each connection at once is not worth a line a second.
                if told.is_none() {
                    say("note", format!("publishing to {} as {}", self.place, self.topics.state));
                }
                self.speak(&client, &signals, mailbox, &mut allowance).await;
                std::future::pending().await
            };
            let error = tokio::select! {
                outcome = listen(&mut events, &signals, mailbox) => outcome.err(),
                error = speak => error,
            };
            let Some(error) = error else { return };
            let cause = explain(&error);
            if told.replace(cause.clone()) != Some(cause.clone())
                || began.elapsed() > 6 * KEEP_ALIVE
            {
                say(
                    "warning",
                    format!("MQTT broker {}: {cause}; trying again until it works", self.place),
                );
            }
            sleep(RETRY).await;
        }
    }

    /// Sends one message at a time, so that a slow broker gets fewer states and never an old one.
    async fn speak(
        &self,
        client: &AsyncClient,
        signals: &Signals,
        mailbox: &Mailbox,
        allowance: &mut Allowance,
    ) {
        let Topics { discovery, state, availability, keys, .. } = &self.topics;
        let publish = async |topic: &String, retain: bool, payload: String| {
            _ = client.publish(topic, QoS::AtLeastOnce, retain, payload).await;
            signals.acknowledged.notified().await;
        };
        _ = client.subscribe(HOME_ASSISTANT, QoS::AtMostOnce).await;
        signals.is_forgotten.set(true);
        let (mut sent, mut doubts, mut is_online) = (Value::Null, 0, None);
        let mut presses = Allowance::new(PRESS_INTERVAL, Instant::now());
        loop {
            if signals.is_forgotten.take() {
                publish(discovery, true, self.discovery.clone()).await;
                (sent, is_online) = (Value::Null, None);
            }
            let (now, mut wait) = (Instant::now(), TICK);
            let (topic, payload) = {
                let outbox = &mut *mailbox.lock();
                let latest = outbox.state.state(now);
                // The broker may retain an old value, which must be replaced before we are online.
                let is_urgent = outbox.is_closing || is_online != Some(outbox.is_online);
                let is_new = latest.reading != sent;
                outbox.presses.retain(|press| now - press.1 < PRESS_LIFE);
                // Nor does a doubt wait, or the last good value would stand. Doubts cannot grow for ever.
                let is_doubted = latest.doubts > doubts;
                if is_new && (is_urgent || is_doubted || allowance.wait(now).is_zero()) {
                    if !is_doubted {
                        allowance.spend(now);
                    }
                    (sent, doubts) = (latest.reading.clone(), latest.doubts);
                    (Some(state), latest.json.clone())
                } else if is_online.replace(outbox.is_online) != Some(outbox.is_online) {
                    (Some(availability), if outbox.is_online { "online" } else { "offline" }.into())
                } else if let Some((key, _)) =
                    outbox.presses.pop_front_if(|_| presses.wait(now).is_zero())
                {
                    presses.spend(now);
                    (Some(keys), json!({"event_type": key}).to_string())
                } else if outbox.is_closing {
                    break;
                } else {
                    let waits = [
                        is_new.then(|| allowance.wait(now)),
                        outbox.presses.front().map(|_| presses.wait(now)),
                    ];
                    wait = waits.into_iter().flatten().fold(wait, Duration::min);
                    (None, String::new())
                }
            };
            match topic {
                Some(topic) => publish(topic, topic != keys, payload).await,
                None => _ = timeout(wait, mailbox.has_news.notified()).await,
            }
        }
        _ = client.disconnect().await;
    }
}

/// Runs the connection until it fails or is closed.
async fn listen(
    events: &mut EventLoop,
    signals: &Signals,
    mailbox: &Mailbox,
) -> Result<(), ConnectionError> {
    loop {
        match events.poll().await? {
            Event::Incoming(Packet::ConnAck(_)) => signals.connected.notify_one(),
            Event::Incoming(Packet::PubAck(_)) => signals.acknowledged.notify_one(),
            Event::Incoming(Packet::Publish(news)) if !news.retain && news.payload == "online" => {
                signals.is_forgotten.set(true);
                mailbox.has_news.notify_one();
            }
            Event::Outgoing(Outgoing::Disconnect) => return Ok(()),
            _ => {}
        }
    }
}

/// Only errors that cannot hold a packet of ours are quoted.
fn explain(error: &ConnectionError) -> String {
    use ConnectReturnCode::{BadUserNamePassword, NotAuthorized};
    match error {
        ConnectionError::ConnectionRefused(BadUserNamePassword | NotAuthorized) => {
            "it refuses the login (check the user in --mqtt, and the password)".into()
        }
        ConnectionError::ConnectionRefused(code) => format!("it refuses the connection ({code:?})"),
        ConnectionError::Tls(cause) => {
            format!("{cause} (check the host's name, the port and --mqtt-ca)")
        }
        ConnectionError::Io(cause) => cause.to_string(),
        ConnectionError::NetworkTimeout | ConnectionError::FlushTimeout => {
            "it does not answer".into()
        }
        _ => {
            "the connection was lost (is it a TLS port, or does another process have this --name?)"
                .into()
        }
    }
}

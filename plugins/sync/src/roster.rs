//! Who is in a room: Yjs's awareness protocol.

use std::{
    collections::BTreeMap,
    sync::Arc,
    time::{Duration, Instant},
};

use axum::body::Bytes;
use corbel_model::{
    Code, Error, Result,
    replication::{Reader, Writer, malformed},
};
use serde_json::Value;

use crate::message::Message;

/// A state that has not been renewed for this long is dropped.
pub(crate) const LIFETIME: Duration = Duration::from_secs(30);
const LARGEST_STATE: usize = 16 << 10;
const GONE: &str = "null";

/// One client's state, which is JSON, with a clock that it raises at each change.
#[derive(Clone)]
pub(crate) struct ClientState {
    pub client: u64,
    pub clock: u64,
    pub json: Arc<str>,
}

impl ClientState {
    pub(crate) fn read_all(bytes: &[u8]) -> Result<Vec<Self>> {
        const MOST: u64 = 4096;
        let reader = &mut Reader(bytes);
        let count = reader.number()?.min(MOST);
        let read = |_| {
            let (client, clock, json) = (reader.number()?, reader.number()?, reader.text()?);
            if json.len() > LARGEST_STATE {
                let message = "a client's presence is over 16 KiB";
                return Err(Error::new(Code::LIMIT_EXCEEDED, message));
            }
            let is_gone = serde_json::from_str::<Value>(json)
                .map_err(malformed)?
                .is_null();
            let json = if is_gone { GONE } else { json }.into();
            Ok(Self {
                client,
                clock,
                json,
            })
        };
        (0..count).map(read).collect()
    }

    pub(crate) fn message(states: &[Self]) -> Bytes {
        let mut writer = Writer::default();
        writer.count(states.len());
        for it in states {
            writer.number(it.client).number(it.clock).bytes(&*it.json);
        }
        Message::Awareness(&writer.0).to_bytes()
    }
}

struct Entry {
    state: ClientState,
    /// The connection that it last came by.
    sender: u64,
    renewed: Instant,
}

#[derive(Default)]
pub(crate) struct Roster(BTreeMap<u64, Entry>);

impl Roster {
    /// Takes in what a connection says of up to `most` clients. Returns whether any of it was news.
    pub(crate) fn update(&mut self, states: Vec<ClientState>, sender: u64, most: usize) -> bool {
        let mut is_changed = false;
        // JavaScript clients repeat all that they hear, so only a later clock means anything.
        for state in states {
            let known = self.0.get(&state.client);
            let is_own = known.is_some_and(|it| it.sender == sender);
            if &*state.json == GONE {
                is_changed |= is_own && self.0.remove(&state.client).is_some();
            } else if known.is_none_or(|it| it.state.clock < state.clock)
                && (is_own || self.0.values().filter(|it| it.sender == sender).count() < most)
            {
                let (client, renewed) = (state.client, Instant::now());
                self.0.insert(
                    client,
                    Entry {
                        state,
                        sender,
                        renewed,
                    },
                );
                is_changed = true;
            }
        }
        is_changed
    }

    /// Drops stale states, and those of a connection that has ended. Returns whether there were any.
    pub(crate) fn prune(&mut self, ended: Option<u64>) -> bool {
        let before = self.0.len();
        (self.0).retain(|_, it| Some(it.sender) != ended && it.renewed.elapsed() < LIFETIME);
        self.0.len() < before
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = &ClientState> {
        self.0.values().map(|entry| &entry.state)
    }

    /// What is news to a peer that has been `shown` these clients at these clocks.
    pub(crate) fn news(&self, shown: &mut BTreeMap<u64, u64>) -> Vec<ClientState> {
        let gone = shown.extract_if(.., |client, _| !self.0.contains_key(client));
        let mut news = Vec::from_iter(gone.map(|(client, clock)| ClientState {
            client,
            clock,
            json: GONE.into(),
        }));
        let changed =
            (self.states()).filter(|it| shown.insert(it.client, it.clock) != Some(it.clock));
        news.extend(changed.cloned());
        news
    }
}

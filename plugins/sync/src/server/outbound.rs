//! All that the server sends to one client.

use std::{collections::BTreeMap, convert::Infallible, time::Duration};

use axum::{
    body::Bytes,
    extract::ws::{self, WebSocket},
};
use corbel_model::{
    Code, Error, Result,
    replication::{Holdings, Step},
};
use futures_util::{SinkExt, stream::SplitSink};
use tokio::{
    sync::{mpsc, watch},
    time::{Instant, MissedTickBehavior, interval_at, sleep_until},
};
use tokio_tungstenite::tungstenite;

use super::room::{RecentSteps, Room, closed};
use crate::{failed, message::Message, roster::ClientState};

/// Pointers move without cease, so what changed within this time travels together.
const PRESENCE_INTERVAL: Duration = Duration::from_millis(50);

pub(super) enum SendRequest {
    AnswerStateVector(Holdings),
    AnswerHoldings(Holdings),
    /// Send the room's state vector.
    Ask,
    ShowEveryone,
    Deny,
}

pub(super) struct Outbound<'a> {
    room: &'a Room,
    with_headings: bool,
    sink: &'a mut SplitSink<WebSocket, ws::Message>,
    recent: watch::Receiver<RecentSteps>,
    /// The last step that the client has no need of, once it follows the log.
    sent: Option<i64>,
    /// The clock at which it has seen each presence.
    shown: BTreeMap<u64, u64>,
}

impl<'a> Outbound<'a> {
    pub(super) fn new(
        room: &'a Room,
        with_headings: bool,
        sink: &'a mut SplitSink<WebSocket, ws::Message>,
    ) -> Self {
        Self {
            room,
            with_headings,
            sink,
            recent: room.recent.clone(),
            sent: None,
            shown: BTreeMap::new(),
        }
    }

    pub(super) async fn run(
        mut self,
        mut requests: mpsc::Receiver<SendRequest>,
        between_pings: Duration,
    ) -> Result<Infallible> {
        let between_pings = between_pings.max(PRESENCE_INTERVAL);
        let mut pings = interval_at(Instant::now() + between_pings, between_pings);
        pings.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let (mut roster, mut next_presence) = (self.room.roster.subscribe(), Instant::now());
        let mut has_presence = true;
        if !self.with_headings {
            self.fulfil(SendRequest::Ask).await?;
        }
        loop {
            tokio::select! {
                Some(request) = requests.recv() => self.fulfil(request).await?,
                changed = self.recent.changed() => changed.map_err(|_| closed())?,
                _ = roster.changed(), if !has_presence => has_presence = true,
                () = sleep_until(next_presence), if has_presence => {
                    roster.mark_unchanged();
                    (has_presence, next_presence) = (false, Instant::now() + PRESENCE_INTERVAL);
                    self.show_presence().await?;
                }
                _ = pings.tick() => {
                    self.room.roster.send_if_modified(|roster| roster.prune(None));
                    self.sink.send(ws::Message::Ping(Bytes::new())).await.map_err(broken)?;
                }
            }
            self.follow_log().await?;
        }
    }

    async fn fulfil(&mut self, request: SendRequest) -> Result<()> {
        match request {
            SendRequest::AnswerStateVector(theirs) => self.answer_state_vector(theirs).await,
            SendRequest::AnswerHoldings(theirs) => self.answer_holdings(theirs).await,
            SendRequest::Ask => {
                let read =
                    (self.room).read(|it| Ok((it.holdings().state_vector(), it.last_step())));
                let (clocks, last) = read.await?;
                self.sent.get_or_insert(last);
                self.send([Message::StateVector(&clocks).to_bytes()]).await
            }
            SendRequest::ShowEveryone => {
                let everyone = Vec::from_iter(self.room.roster.borrow().states().cloned());
                self.show(&everyone).await
            }
            SendRequest::Deny => {
                let denial = Message::Denied("the access token allows only reading");
                self.send([denial.to_bytes()]).await
            }
        }
    }

    /// A small room is answered in one message, as Yjs would. A large one goes ahead in updates.
    async fn answer_state_vector(&mut self, theirs: Holdings) -> Result<()> {
        let (mut theirs, ours, missing) = self.compare(theirs, false).await?;
        let mut missing = &missing[..];
        loop {
            let mut updates = theirs.combine(&self.read_some(&mut missing).await?)?;
            let last = updates.pop_if(|_| missing.is_empty());
            let updates = Vec::from_iter(updates.iter().map(|it| Message::Update(it).to_bytes()));
            self.send(updates).await?;
            if let Some(last) = last {
                let state = ours.with_deletions(&last)?;
                return self.send([Message::State(&state).to_bytes()]).await;
            }
        }
    }

    async fn answer_holdings(&mut self, theirs: Holdings) -> Result<()> {
        let (_, ours, missing) = self.compare(theirs, true).await?;
        let mut missing = &missing[..];
        while !missing.is_empty() {
            let steps = self.read_some(&mut missing).await?;
            self.send_steps(steps).await?;
        }
        self.send([Message::Holdings(ours).to_bytes()]).await
    }

    /// Their holdings, the room's, and the steps that they lack. Later steps will follow.
    async fn compare(
        &mut self,
        theirs: Holdings,
        with_deletions: bool,
    ) -> Result<(Holdings, Holdings, Vec<i64>)> {
        let read = self.room.read(move |ledger| {
            let missing = ledger.missing_from(&theirs, 0, with_deletions);
            Ok((
                theirs,
                ledger.holdings().clone(),
                missing,
                ledger.last_step(),
            ))
        });
        let (theirs, ours, missing, last) = read.await?;
        ours.check_project(&theirs)?;
        self.sent.get_or_insert(last);
        Ok((theirs, ours, missing))
    }

    /// Reads the first few steps, and takes them off the list.
    async fn read_some(&self, steps: &mut &[i64]) -> Result<Vec<Step>> {
        const MOST: usize = 4096;
        let first = steps[..steps.len().min(MOST)].to_vec();
        let read = self.room.read(|ledger| ledger.read(first)).await?;
        *steps = &steps[read.len()..];
        Ok(read)
    }

    /// A client's own steps are among these, which is how it knows that they are stored.
    async fn follow_log(&mut self) -> Result<()> {
        let last = self.recent.borrow_and_update().last_step;
        while let Some(sent) = self.sent.filter(|&sent| sent < last) {
            let recent = self.recent.borrow().after(sent, self.with_headings);
            if let Some(messages) = recent {
                self.sent = Some(sent + messages.len() as i64);
                self.send(messages).await?;
            } else {
                let steps = self.room.read(move |it| it.read(sent + 1..=last)).await?;
                self.sent = Some(sent + steps.len() as i64);
                self.send_steps(steps).await?;
            }
        }
        Ok(())
    }

    async fn show_presence(&mut self) -> Result<()> {
        let news = self.room.roster.borrow().news(&mut self.shown);
        self.show(&news).await
    }

    /// A few at a time, so that a stalled client holds no copy of them all.
    async fn show(&mut self, states: &[ClientState]) -> Result<()> {
        for states in states.chunks(64) {
            self.send([ClientState::message(states)]).await?;
        }
        Ok(())
    }

    async fn send_steps(&mut self, steps: Vec<Step>) -> Result<()> {
        let with_headings = self.with_headings;
        let messages = (steps.into_iter()).map(|step| Message::of(&step, with_headings).to_bytes());
        self.send(Vec::from_iter(messages)).await
    }

    async fn send(&mut self, messages: impl IntoIterator<Item = Bytes>) -> Result<()> {
        for message in messages {
            let frame = ws::Message::Binary(message);
            self.sink.feed(frame).await.map_err(broken)?;
        }
        self.sink.flush().await.map_err(broken)
    }
}

pub(super) fn broken(cause: axum::Error) -> Error {
    match cause
        .into_inner()
        .downcast::<tungstenite::Error>()
        .map(|it| *it)
    {
        Ok(tungstenite::Error::Capacity(cause)) => {
            Error::new(Code::LIMIT_EXCEEDED, cause.to_string())
        }
        Ok(tungstenite::Error::Io(cause)) => failed(cause.to_string()),
        _ => failed("the connection was closed"),
    }
}

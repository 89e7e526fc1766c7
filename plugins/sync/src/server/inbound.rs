//! What the server does with all that one client sends.

use std::{convert::Infallible, mem, time::Duration};

use axum::extract::ws::{self, WebSocket};
use corbel_model::{
    Result,
    replication::{Holdings, Step, malformed},
};
use futures_util::{FutureExt, StreamExt, stream::SplitStream};
use tokio::{
    sync::mpsc,
    time::{Instant, sleep_until},
};

use super::{
    outbound::{SendRequest, broken},
    room::Room,
};
use crate::{
    failed,
    message::{Batch, Message},
    roster::ClientState,
};

/// How many people one connection may speak for, as a browser does for its tabs.
const MOST_PRESENCES: usize = 16;
/// How far a client may run ahead of its rate.
const BURST: Duration = Duration::from_secs(10);
/// A message counts as one more for each of these bytes.
const BYTES_PER_MESSAGE: usize = 16 << 10;
/// Asking for the whole room counts as this many messages.
const COST_OF_CATCHING_UP: usize = 1000;

pub(super) struct Inbound<'a> {
    room: &'a Room,
    may_write: bool,
    /// What the room's roster knows the connection by.
    number: u64,
    requests: mpsc::Sender<SendRequest>,
    /// Those that have come and are yet to be stored.
    steps: Vec<Step>,
    /// Whether the client has our state vector and has yet to answer.
    is_asked: bool,
    /// The messages that have yet to count against its rate.
    owed: usize,
}

impl<'a> Inbound<'a> {
    pub(super) fn new(
        room: &'a Room,
        number: u64,
        may_write: bool,
        knows_steps: bool,
        requests: mpsc::Sender<SendRequest>,
    ) -> Self {
        Self {
            room,
            may_write,
            number,
            requests,
            steps: Vec::new(),
            is_asked: !knows_steps,
            owed: 0,
        }
    }

    pub(super) async fn run(
        mut self,
        stream: &mut SplitStream<WebSocket>,
        rate: u32,
    ) -> Result<Infallible> {
        let mut paid_until = Instant::now();
        loop {
            let (mut next, mut batch) = (Some(stream.next().await), Batch::default());
            while let Some(frame) = next.take() {
                match self.receive(frame).await {
                    Ok(bytes) if batch.add(bytes) => next = stream.next().now_or_never(),
                    Ok(_) => {}
                    // What a client said before it hung up still counts.
                    Err(end) => return self.store().await.and(Err(end)),
                }
            }
            self.store().await?;
            let cost = mem::take(&mut self.owed) as f64 / f64::from(rate.max(1));
            paid_until = paid_until.max(Instant::now()) + Duration::from_secs_f64(cost);
            if paid_until > Instant::now() + BURST {
                sleep_until(paid_until - BURST).await;
            }
        }
    }

    /// Returns the size of the frame.
    async fn receive(&mut self, frame: Option<Result<ws::Message, axum::Error>>) -> Result<usize> {
        self.owed += 1;
        let bytes = match frame.transpose().map_err(broken)? {
            Some(ws::Message::Binary(bytes)) => bytes,
            Some(ws::Message::Ping(_) | ws::Message::Pong(_)) => return Ok(0),
            Some(ws::Message::Text(_)) => return Err(malformed("a message is text")),
            Some(ws::Message::Close(_)) | None => return Err(failed("it closed the connection")),
        };
        self.owed += bytes.len() / BYTES_PER_MESSAGE;
        match Message::read(&bytes)? {
            None | Some(Message::Denied(_)) => {}
            Some(Message::StateVector(clocks)) => {
                let mut theirs = Holdings::default();
                theirs.add_state_vector(clocks)?;
                self.catch_up(SendRequest::AnswerStateVector(theirs))
                    .await?;
            }
            Some(Message::Holdings(theirs)) => {
                self.catch_up(SendRequest::AnswerHoldings(theirs)).await?
            }
            Some(Message::QueryAwareness) => self.request(SendRequest::ShowEveryone).await,
            Some(Message::Awareness(states)) => {
                let (states, roster) = (ClientState::read_all(states)?, &self.room.roster);
                roster.send_if_modified(|it| it.update(states, self.number, MOST_PRESENCES));
            }
            // Every Yjs client answers our state vector, even if it has nothing to add.
            Some(Message::State([0, ..])) if !self.may_write => {}
            Some(_) if !self.may_write => self.request(SendRequest::Deny).await,
            Some(changes) => self.steps.extend(changes.into_step()),
        }
        Ok(bytes.len())
    }

    /// The answer comes after all that the client said before is stored, so it is a receipt too.
    async fn catch_up(&mut self, request: SendRequest) -> Result<()> {
        self.owed += COST_OF_CATCHING_UP;
        self.store().await?;
        self.request(request).await;
        Ok(())
    }

    async fn store(&mut self) -> Result<()> {
        if self.steps.is_empty() {
            return Ok(());
        }
        self.is_asked &= !self.steps.iter().any(|step| step.is_divisible);
        let intake = self.room.take(mem::take(&mut self.steps)).await?;
        if let Some(refusal) = intake.refusal {
            return Err(refusal);
        }
        // Early updates are not kept. The client's answer has them, and what they build on.
        if intake.came_early && !mem::replace(&mut self.is_asked, true) {
            self.request(SendRequest::Ask).await;
        }
        Ok(())
    }

    async fn request(&self, request: SendRequest) {
        // The outbound half lives as long as this one.
        self.requests.send(request).await.ok();
    }
}

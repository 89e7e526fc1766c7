//! One connection, and what the server does with what it says.

use std::{
    convert::Infallible,
    mem,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    time::Duration,
};

use axum::extract::ws::{self, CloseFrame, WebSocket, close_code};
use corbel_model::{
    Code, Error, Result,
    replication::{Holdings, Step, malformed},
};
use futures_util::{FutureExt, SinkExt, StreamExt, stream::SplitStream};
use tokio::{
    sync::mpsc,
    time::{Instant, sleep_until, timeout},
};
use tokio_tungstenite::tungstenite;

use super::{
    Shared,
    herald::{Herald, Order},
    room::Room,
};
use crate::{
    failed,
    message::{Batch, Message, REFUSALS},
    roster::State,
};

/// How many people one connection may speak for, as a browser does for its tabs.
const MOST_PRESENCES: usize = 16;
/// How far a client may run ahead of its rate.
const BURST: Duration = Duration::from_secs(10);
/// A message counts as one more for each of these bytes.
const BYTES_PER_MESSAGE: usize = 16 << 10;
/// Asking for the whole room counts as this many messages.
const COST_OF_CATCHING_UP: usize = 1000;
const LONGEST_FAREWELL: Duration = Duration::from_secs(2);

pub(super) struct Guest {
    pub room: Arc<Room>,
    /// For the log.
    pub name: String,
    pub may_write: bool,
    pub knows_steps: bool,
}

impl Guest {
    pub(super) async fn serve(self, socket: WebSocket, shared: &Shared) {
        static GUESTS: AtomicU64 = AtomicU64::new(0);
        let number = GUESTS.fetch_add(1, Ordering::Relaxed);
        (shared.log)(&format!("{} joined", self.name));
        let ((mut sink, mut stream), (orders, inbox)) = (socket.split(), mpsc::channel(4));
        if self.knows_steps && !self.may_write {
            orders.try_send(Order::Deny).ok();
        }
        let listener = Listener {
            guest: &self,
            number,
            orders,
            steps: Vec::new(),
            is_asked: !self.knows_steps,
            owed: 0,
        };
        let herald = Herald::new(&self.room, self.knows_steps, &mut sink);
        let Err(end) = tokio::select! {
            end = listener.run(&mut stream, shared.settings.message_rate) => end,
            end = herald.run(inbox, shared.settings.patience / 3) => end,
        };
        (self.room.roster).send_if_modified(|roster| roster.prune(Some(number)));
        (shared.log)(&format!("{} left: {end}", self.name));
        // Closing with anything unread would reset the socket, and the reason might never be read.
        let farewell = async {
            sink.send(ws::Message::Close(Some(close_frame(&end))))
                .await
                .ok();
            while let Some(Ok(_)) = stream.next().await {}
        };
        timeout(LONGEST_FAREWELL, farewell).await.ok();
    }
}

fn close_frame(end: &Error) -> CloseFrame {
    const LONGEST_REASON: usize = 123;
    let refusal = REFUSALS.iter().find(|(_, code)| *code == end.code());
    let reason = end.message();
    CloseFrame {
        code: refusal.map_or(close_code::ERROR, |&(number, _)| number),
        reason: reason[..reason.floor_char_boundary(LONGEST_REASON)].into(),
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

struct Listener<'a> {
    guest: &'a Guest,
    number: u64,
    orders: mpsc::Sender<Order>,
    /// Those that have come and are yet to be stored.
    steps: Vec<Step>,
    /// Whether the client has our state vector and has yet to answer.
    is_asked: bool,
    /// The messages that have yet to count against its rate.
    owed: usize,
}

impl Listener<'_> {
    async fn run(mut self, stream: &mut SplitStream<WebSocket>, rate: u32) -> Result<Infallible> {
        let mut paid_until = Instant::now();
        loop {
            let (mut next, mut batch) = (Some(stream.next().await), Batch::default());
            while let Some(frame) = next.take() {
                match self.hear(frame).await {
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
    async fn hear(&mut self, frame: Option<Result<ws::Message, axum::Error>>) -> Result<usize> {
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
                self.catch_up(Order::AnswerStateVector(theirs)).await?;
            }
            Some(Message::Holdings(theirs)) => self.catch_up(Order::AnswerHoldings(theirs)).await?,
            Some(Message::QueryAwareness) => self.order(Order::ShowEveryone).await,
            Some(Message::Awareness(states)) => {
                let (states, roster) = (State::read_all(states)?, &self.guest.room.roster);
                roster.send_if_modified(|it| it.update(states, self.number, MOST_PRESENCES));
            }
            // Every Yjs client answers our state vector, even if it has nothing to add.
            Some(Message::State([0, ..])) if !self.guest.may_write => {}
            Some(_) if !self.guest.may_write => self.order(Order::Deny).await,
            Some(changes) => self.steps.extend(changes.into_step()),
        }
        Ok(bytes.len())
    }

    /// The answer comes after all that the client said before is stored, so it is a receipt too.
    async fn catch_up(&mut self, order: Order) -> Result<()> {
        self.owed += COST_OF_CATCHING_UP;
        self.store().await?;
        self.order(order).await;
        Ok(())
    }

    async fn store(&mut self) -> Result<()> {
        if self.steps.is_empty() {
            return Ok(());
        }
        self.is_asked &= !self.steps.iter().any(|step| step.is_divisible);
        let intake = self.guest.room.take(mem::take(&mut self.steps)).await?;
        if let Some(refusal) = intake.refusal {
            return Err(refusal);
        }
        // Early updates are not kept. The client's answer has them, and what they build on.
        if intake.came_early && !mem::replace(&mut self.is_asked, true) {
            self.order(Order::Ask).await;
        }
        Ok(())
    }

    async fn order(&self, order: Order) {
        // The herald lives as long as the listener.
        self.orders.send(order).await.ok();
    }
}

//! Carries an [`Exchange`] over a socket.

use std::{
    mem,
    ops::ControlFlow,
    sync::atomic::Ordering,
    time::{Duration, Instant},
};

use axum::body::Bytes;
use corbel_model::{Code, Error, Result, replication::Ledger};
use futures_util::{FutureExt, Sink, SinkExt, Stream, StreamExt};
use tokio::{
    sync::{Notify, mpsc},
    time::{MissedTickBehavior, interval, timeout},
};
use tokio_tungstenite::tungstenite::{self, Message as Frame, protocol::CloseFrame};

use super::{
    Address,
    address::{broken, silent},
    exchange::Exchange,
};
use crate::{
    failed,
    message::{Batch, REFUSALS},
};

/// How long a server may take to answer.
const PATIENCE: Duration = Duration::from_secs(30);
const BETWEEN_PINGS: Duration = Duration::from_secs(10);
const TICK: Duration = Duration::from_millis(100);
/// More bytes than this with no end of a message are part of a large one, which is progress.
const LARGE: usize = 16 << 10;

/// Whoever an exchange is for.
pub(super) trait Observer {
    /// Is told of every turn, and may end the exchange.
    fn observe(&mut self, exchange: &mut Exchange<'_>) -> ControlFlow<()>;

    /// A message of its own, asked for ten times a second.
    fn presence(&mut self) -> Option<Bytes> {
        None
    }
}

/// Connects, and exchanges steps until the observer has had enough. `nudge` says that the file has
/// changed, which is otherwise noticed a little later.
pub(super) async fn run_exchange(
    ledger: &mut Ledger,
    address: &Address,
    nudge: &Notify,
    observer: &mut impl Observer,
) -> Result<()> {
    let open = address.connect(PATIENCE).await?;
    let mut exchange = Exchange::new(ledger, open.steps_up_to)?;
    let ((mut sink, mut stream), (outbox, mut queue)) = (open.socket.split(), mpsc::channel(1));
    let read = async {
        let (mut ticks, mut pinged, mut progressed) =
            (interval(TICK), Instant::now(), Instant::now());
        ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        while observer.observe(&mut exchange).is_continue() {
            if mem::take(&mut exchange.has_progressed) || !exchange.is_waiting() {
                progressed = Instant::now();
            }
            tokio::select! {
                frame = stream.next() => {
                    let (messages, end) = gather(frame, &mut stream);
                    open.activity.moved.store(0, Ordering::Relaxed);
                    exchange.receive(&messages)?;
                    if let Some(end) = end {
                        return observer.observe(&mut exchange).break_value().ok_or(end);
                    }
                }
                Ok(slot) = outbox.reserve(), if exchange.has_more_to_send() => {
                    slot.send(Vec::from_iter(exchange.next_messages()?.into_iter().map(Frame::Binary)));
                    exchange.has_progressed = true;
                }
                () = nudge.notified() => exchange.look_at_file()?,
                _ = ticks.tick() => {
                    if open.activity.moved.load(Ordering::Relaxed) > LARGE {
                        open.activity.moved.store(0, Ordering::Relaxed);
                        progressed = Instant::now();
                    } else if progressed.elapsed() > PATIENCE {
                        return Err(silent());
                    }
                    exchange.look_at_file()?;
                    exchange.has_presence |= exchange.roster.prune(None);
                    if let Ok(slot) = outbox.try_reserve() {
                        let mut frames = Vec::from_iter(observer.presence().map(Frame::Binary));
                        if pinged.elapsed() > BETWEEN_PINGS {
                            frames.push(Frame::Ping(Bytes::new()));
                            pinged = Instant::now();
                        }
                        slot.send(frames);
                    }
                }
            }
        }
        Ok(())
    };
    // Reading never waits for writing, or each end could wait for the other. When a write fails, the
    // reader is about to learn why.
    let write = async {
        while let Some(frames) = queue.recv().await
            && send(&mut sink, frames).await.is_ok()
        {}
        std::future::pending().await
    };
    let ended = tokio::select! {
        ended = read => ended,
        never = write => never,
    };
    timeout(TICK, sink.close()).await.ok();
    ended
}

async fn send<S: Sink<Frame> + Unpin>(sink: &mut S, frames: Vec<Frame>) -> Result<(), S::Error> {
    for frame in frames {
        sink.feed(frame).await?;
    }
    sink.flush().await
}

type Received = tungstenite::Result<Frame>;

/// The messages that have come, and why there will be no more.
fn gather(
    first: Option<Received>,
    stream: &mut (impl Stream<Item = Received> + Unpin),
) -> (Vec<Bytes>, Option<Error>) {
    let (mut next, mut messages, mut batch) = (Some(first), Vec::new(), Batch::default());
    while let Some(frame) = next.take() {
        let size = match frame {
            Some(Ok(Frame::Binary(message))) => messages.push_mut(message).len(),
            Some(Ok(Frame::Close(frame))) => return (messages, Some(closed(frame))),
            Some(Ok(_)) => 0,
            Some(Err(cause)) => return (messages, Some(broken(cause))),
            None => return (messages, Some(closed(None))),
        };
        if batch.add(size) {
            next = stream.next().now_or_never();
        }
    }
    (messages, None)
}

fn closed(frame: Option<CloseFrame>) -> Error {
    let (number, reason) = frame.map_or((0, String::new()), |it| {
        (it.code.into(), it.reason.to_string())
    });
    match REFUSALS.iter().find(|it| it.0 == number) {
        Some(&(_, code)) if !reason.is_empty() => Error::new(code, reason),
        _ if number == 1009 => {
            let message = "a step is larger than the messages that the server takes";
            Error::new(Code::LIMIT_EXCEEDED, message)
        }
        _ if reason.is_empty() => failed("the server closed the connection"),
        _ => failed(reason),
    }
}

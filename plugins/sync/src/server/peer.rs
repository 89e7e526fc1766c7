//! One client's connection, whose inbound and outbound halves run side by side.

use std::{
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    time::Duration,
};

use axum::extract::ws::{self, CloseFrame, WebSocket, close_code};
use corbel_model::Error;
use futures_util::{SinkExt, StreamExt};
use tokio::{sync::mpsc, time::timeout};

use super::{
    inbound::Inbound,
    outbound::{Outbound, SendRequest},
    room::{Log, Room},
    settings::Settings,
};
use crate::message::REFUSALS;

const LONGEST_CLOSE: Duration = Duration::from_secs(2);

pub(super) struct Peer {
    pub room: Arc<Room>,
    /// For the log.
    pub name: String,
    pub may_write: bool,
    pub knows_steps: bool,
}

impl Peer {
    pub(super) async fn serve(self, socket: WebSocket, settings: &Settings, log: &Log) {
        static PEERS: AtomicU64 = AtomicU64::new(0);
        let number = PEERS.fetch_add(1, Ordering::Relaxed);
        log(&format!("{} joined", self.name));
        let ((mut sink, mut stream), (requests, inbox)) = (socket.split(), mpsc::channel(4));
        if self.knows_steps && !self.may_write {
            requests.try_send(SendRequest::Deny).ok();
        }
        let inbound = Inbound::new(
            &self.room,
            number,
            self.may_write,
            self.knows_steps,
            requests,
        );
        let outbound = Outbound::new(&self.room, self.knows_steps, &mut sink);
        let Err(end) = tokio::select! {
            end = inbound.run(&mut stream, settings.message_rate) => end,
            end = outbound.run(inbox, settings.patience / 3) => end,
        };
        (self.room.roster).send_if_modified(|roster| roster.prune(Some(number)));
        log(&format!("{} left: {end}", self.name));
        // Closing with anything unread would reset the socket, and the reason might never be read.
        let close = async {
            sink.send(ws::Message::Close(Some(close_frame(&end))))
                .await
                .ok();
            while let Some(Ok(_)) = stream.next().await {}
        };
        timeout(LONGEST_CLOSE, close).await.ok();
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

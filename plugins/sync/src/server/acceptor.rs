//! Accepts sockets, and counts them from before they have said anything.

use std::{io, net::SocketAddr, sync::Arc, time::Duration};

use axum::{
    extract::connect_info::Connected,
    serve::{IncomingStream, Listener},
};
use tokio::{net::TcpListener, sync::Semaphore};

use super::settings::Settings;
use crate::timeout_socket::{SocketActivity, TimeoutSocket};

const FULL: &[u8] = b"HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\n\
                      Content-Length: 29\r\n\r\nit has too many connections.\n";

pub(super) struct Acceptor {
    listener: TcpListener,
    places: Arc<Semaphore>,
    patience: Duration,
}

impl Acceptor {
    pub(super) fn new(listener: TcpListener, settings: &Settings) -> Self {
        let places = settings.most_connections.min(Semaphore::MAX_PERMITS);
        Self {
            listener,
            places: Semaphore::new(places).into(),
            patience: settings.patience,
        }
    }
}

impl Listener for Acceptor {
    type Io = TimeoutSocket;
    type Addr = SocketAddr;

    async fn accept(&mut self) -> (TimeoutSocket, SocketAddr) {
        loop {
            let (socket, address) = Listener::accept(&mut self.listener).await;
            if let Ok(permit) = Arc::clone(&self.places).try_acquire_owned() {
                let mut socket = TimeoutSocket::new(socket, self.patience);
                socket.permit = Some(permit);
                return (socket, address);
            }
            // A new socket's buffer is empty, so this does not wait.
            let refuse = |mut socket: std::net::TcpStream| io::Write::write(&mut socket, FULL);
            socket.into_std().and_then(refuse).ok();
        }
    }

    fn local_addr(&self) -> io::Result<SocketAddr> {
        self.listener.local_addr()
    }
}

#[derive(Clone)]
pub(super) struct PeerSocket {
    pub address: SocketAddr,
    pub activity: Arc<SocketActivity>,
}

impl Connected<IncomingStream<'_, Acceptor>> for PeerSocket {
    fn connect_info(stream: IncomingStream<'_, Acceptor>) -> Self {
        Self {
            address: *stream.remote_addr(),
            activity: Arc::clone(&stream.io().activity),
        }
    }
}

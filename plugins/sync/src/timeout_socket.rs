//! A socket that fails once the other end has stalled.
//!
//! It counts bytes and not messages, so a large message on a slow line is no stall.

use std::{
    io,
    pin::Pin,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
    },
    task::{Context, Poll},
    time::Duration,
};

use tokio::{
    io::{AsyncRead, AsyncWrite, ReadBuf},
    net::TcpStream,
    sync::OwnedSemaphorePermit,
    time::{Instant, Sleep, sleep},
};

/// From connecting to the end of the WebSocket handshake, however the bytes trickle.
pub(crate) const HANDSHAKE: Duration = Duration::from_secs(10);

/// What the owner of a [`TimeoutSocket`] socket keeps of it.
#[derive(Default)]
pub(crate) struct SocketActivity {
    /// To be set once the handshake is done.
    pub is_open: AtomicBool,
    /// Bytes read, and bytes written after a wait for the other end.
    pub moved: AtomicUsize,
}

pub(crate) struct TimeoutSocket {
    socket: TcpStream,
    pub activity: Arc<SocketActivity>,
    /// Its place among a server's connections.
    pub permit: Option<OwnedSemaphorePermit>,
    patience: Duration,
    last_moved: Instant,
    alarm: Pin<Box<Sleep>>,
    is_blocked: bool,
}

impl TimeoutSocket {
    pub(crate) fn new(socket: TcpStream, patience: Duration) -> Self {
        // An edit is a small packet, which must not wait for company.
        socket.set_nodelay(true).ok();
        Self {
            socket,
            activity: Arc::default(),
            permit: None,
            patience,
            last_moved: Instant::now(),
            alarm: Box::pin(sleep(HANDSHAKE.min(patience))),
            is_blocked: false,
        }
    }

    fn moved(&mut self, bytes: usize) {
        self.activity.moved.fetch_add(bytes, Relaxed);
        self.last_moved = Instant::now();
    }

    fn wait<T>(&mut self, context: &mut Context<'_>) -> Poll<io::Result<T>> {
        while self.alarm.as_mut().poll(context).is_ready() {
            let deadline = self.last_moved + self.patience;
            if !self.activity.is_open.load(Relaxed) || deadline <= Instant::now() {
                return Poll::Ready(Err(io::ErrorKind::TimedOut.into()));
            }
            self.alarm.as_mut().reset(deadline);
        }
        Poll::Pending
    }
}

impl AsyncRead for TimeoutSocket {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let before = buffer.filled().len();
        let Poll::Ready(read) = Pin::new(&mut self.socket).poll_read(context, buffer) else {
            return self.wait(context);
        };
        self.moved(buffer.filled().len() - before);
        Poll::Ready(read)
    }
}

impl AsyncWrite for TimeoutSocket {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        let Poll::Ready(written) = Pin::new(&mut self.socket).poll_write(context, bytes) else {
            self.is_blocked = true;
            return self.wait(context);
        };
        // A write that did not wait has only reached our own system's buffer.
        if let (true, Ok(count)) = (std::mem::take(&mut self.is_blocked), &written) {
            self.moved(*count);
        }
        Poll::Ready(written)
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.socket).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.socket).poll_shutdown(context)
    }
}

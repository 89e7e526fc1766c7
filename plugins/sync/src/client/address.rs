//! Where a room is, and connecting to it.

use std::{
    fmt,
    str::FromStr,
    sync::{Arc, atomic::Ordering},
    time::Duration,
};

use axum::http::{HeaderValue, Response, Uri, header};
use corbel_model::{Code, Error, Result};
use tokio::{net::TcpStream, time::timeout};
use tokio_tungstenite::{
    MaybeTlsStream, WebSocketStream, client_async_tls_with_config,
    tungstenite::{self, client::IntoClientRequest, protocol::WebSocketConfig},
};

use crate::{
    failed,
    message::STEPS_HEADER,
    timeout_socket::{HANDSHAKE, SocketActivity, TimeoutSocket},
};

/// The most that a file holds in one step.
const LARGEST_MESSAGE: usize = 1_000_000_000;

/// A room on a server: `ws://HOST:PORT/ROOM`, or `wss://` for TLS. It is shown without its query,
/// which may hold a secret.
#[derive(Clone)]
pub struct Address {
    uri: Uri,
    authorization: Option<HeaderValue>,
}

pub(super) struct OpenSocket {
    pub socket: WebSocketStream<MaybeTlsStream<TimeoutSocket>>,
    pub activity: Arc<SocketActivity>,
    /// The largest message that the server takes, if it knows Corbel's own.
    pub steps_up_to: Option<usize>,
}

impl FromStr for Address {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let is_room = |uri: &Uri| {
            let has_server = uri.authority().is_some_and(|it| {
                let port = it.port_u16().map(|port| format!(":{port}"));
                !it.host().is_empty()
                    && it.as_str() == it.host().to_owned() + &port.unwrap_or_default()
            });
            has_server && matches!(uri.scheme_str(), Some("ws" | "wss")) && uri.path().len() > 1
        };
        let uri = text.trim().parse().ok().filter(is_room).ok_or_else(|| {
            Error::invalid("a room's address is ws://HOST:PORT/ROOM, or wss://HOST/ROOM for TLS")
        })?;
        let authorization = None;
        Ok(Self { uri, authorization })
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let whole = self.uri.to_string();
        formatter.write_str(whole.split('?').next().unwrap_or_default())
    }
}

impl Address {
    /// Has it present an access token. An empty one is none.
    pub fn with_token(mut self, token: &str) -> Result<Self> {
        let value = HeaderValue::from_str(&format!("Bearer {}", token.trim()));
        let mut value = value.map_err(|_| Error::invalid("an access token is one line of text"))?;
        value.set_sensitive(true);
        self.authorization = (!token.trim().is_empty()).then_some(value);
        Ok(self)
    }

    /// The name of the room.
    pub fn room(&self) -> &str {
        self.uri.path().rsplit('/').next().unwrap_or_default()
    }

    pub(super) async fn connect(&self, patience: Duration) -> Result<OpenSocket> {
        let is_secure = self.uri.scheme_str() == Some("wss");
        let host = self.uri.host().unwrap_or_default().trim_matches(['[', ']']);
        let port = (self.uri.port_u16()).unwrap_or(if is_secure { 443 } else { 80 });
        let socket = timeout(HANDSHAKE, TcpStream::connect((host, port))).await;
        let socket = socket.unwrap_or_else(|_| Err(std::io::ErrorKind::TimedOut.into()));
        let socket = socket.map_err(|cause| {
            failed(format!(
                "cannot connect: {cause}; check the address and that the server runs"
            ))
        })?;
        let socket = TimeoutSocket::new(socket, patience);
        let activity = Arc::clone(&socket.activity);

        let mut request = (&self.uri).into_client_request().map_err(broken)?;
        let headers = request.headers_mut();
        headers.insert(STEPS_HEADER, 1.into());
        headers.extend(
            self.authorization
                .clone()
                .map(|it| (header::AUTHORIZATION, it)),
        );
        // It fails only if the app has chosen its own.
        #[allow(deprecated, reason = "the other provider builds a large C library")]
        rustls::crypto::ring::default_provider()
            .install_default()
            .ok();
        let limits = WebSocketConfig::default()
            .max_message_size(Some(LARGEST_MESSAGE))
            .max_frame_size(Some(LARGEST_MESSAGE));
        let handshake = client_async_tls_with_config(request, socket, Some(limits), None);
        let (socket, response) = handshake.await.map_err(broken)?;
        activity.is_open.store(true, Ordering::Relaxed);
        let largest = response.headers().get(STEPS_HEADER);
        Ok(OpenSocket {
            socket,
            activity,
            steps_up_to: largest.and_then(|it| it.to_str().ok()?.parse().ok()),
        })
    }
}

pub(super) fn broken(cause: tungstenite::Error) -> Error {
    match cause {
        tungstenite::Error::Http(response) => refused(&response),
        tungstenite::Error::Capacity(_) => {
            let message = "the server sent a message of over 1 GB";
            Error::new(Code::LIMIT_EXCEEDED, message)
        }
        tungstenite::Error::Io(cause) if cause.kind() == std::io::ErrorKind::TimedOut => silent(),
        tungstenite::Error::Io(cause) => failed(format!("the connection failed: {cause}")),
        other => failed(format!("the connection failed: {other}")),
    }
}

pub(super) fn silent() -> Error {
    failed("the server does not answer")
}

fn refused(response: &Response<Option<Vec<u8>>>) -> Error {
    let status = response.status();
    let body = String::from_utf8_lossy(response.body().as_deref().unwrap_or_default());
    // Anything longer is a page for a browser.
    let reason = match body.trim() {
        line if (1..200).contains(&line.len()) && !line.contains(['\n', '<']) => line.to_owned(),
        _ => status.to_string(),
    };
    let code = match status.as_u16() {
        401 | 403 => Code::ACCESS_DENIED,
        ..300 => return failed("what answers there is not a WebSocket server"),
        400 => Code::INVALID_PARAMETER,
        _ => Code::CONNECTION_FAILED,
    };
    Error::new(code, format!("the server refused: {reason}"))
}

//! The server. Each room has a thread for its file, and each connection a task.

mod acceptor;
mod access;
mod inbound;
mod outbound;
mod peer;
mod room;
mod settings;

use std::{
    fs,
    net::{SocketAddr, TcpListener, ToSocketAddrs},
    path::{Path, PathBuf},
    sync::{Arc, atomic::Ordering},
};

use acceptor::{Acceptor, PeerSocket};
use access::Permission;
use axum::{
    Router,
    extract::{ConnectInfo, State, WebSocketUpgrade},
    http::{HeaderMap, StatusCode, Uri},
    response::{IntoResponse, Response},
    routing::get,
};
use corbel_model::{Code, Error, Result};
use peer::Peer;
use room::{Log, Rooms};
pub use settings::Settings;

use crate::{failed, message::STEPS_HEADER};

/// A reader has nothing to send but what it holds.
const LARGEST_FROM_READER: usize = 16 << 20;

/// A y-websocket server that keeps each room as a `.corbel` file. A change is on disk before anyone
/// hears of it, so the server can be stopped at any moment.
pub struct Server {
    listener: TcpListener,
    address: SocketAddr,
    folder: PathBuf,
    settings: Settings,
}

struct Shared {
    settings: Settings,
    rooms: Rooms,
    log: Log,
}

impl Server {
    /// Listens at `HOST:PORT` for the rooms of a folder, which is made if it is missing.
    /// Any address but this machine's own loopback is refused unless there is a token.
    pub fn bind(folder: &Path, address: &str, settings: Settings) -> Result<Self> {
        let cannot = |cause| failed(format!("cannot listen on {address}: {cause}"));
        let addresses = Vec::from_iter(address.to_socket_addrs().map_err(cannot)?);
        access::check_tokens(&settings)?;
        if !settings.has_token() && !addresses.iter().all(|it| it.ip().is_loopback()) {
            let message = format!(
                "other machines can reach {address}, so it needs an access token; \
                 set CORBEL_TOKEN or pass --token"
            );
            return Err(Error::new(Code::ACCESS_DENIED, message));
        }
        let listener = TcpListener::bind(&*addresses).map_err(cannot)?;
        listener.set_nonblocking(true).map_err(cannot)?;
        fs::create_dir_all(folder).map_err(|cause| Error::io("make", folder, &cause))?;
        Ok(Self {
            address: listener.local_addr().map_err(cannot)?,
            listener,
            folder: folder.to_owned(),
            settings,
        })
    }

    /// Where it listens, which tells the port if 0 was asked for.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Serves until the process ends. `log` hears who comes and goes, and what goes wrong.
    pub fn run(self, log: impl Fn(&str) + Send + Sync + 'static) -> Result<()> {
        let log: Log = Arc::new(log);
        let serve = async {
            let acceptor = Acceptor::new(self.listener.try_into()?, &self.settings);
            let shared = Shared {
                settings: self.settings,
                rooms: Rooms::new(self.folder, log.clone()),
                log,
            };
            let routes = Router::new()
                .route("/", get(async || "This is a Corbel server.\n"))
                .route("/{*room}", get(admit))
                .with_state(Arc::new(shared));
            axum::serve(
                acceptor,
                routes.into_make_service_with_connect_info::<PeerSocket>(),
            )
            .await
        };
        (tokio::runtime::Runtime::new().and_then(|runtime| runtime.block_on(serve)))
            .map_err(|cause| failed(format!("the server cannot run: {cause}")))
    }
}

async fn admit(
    State(shared): State<Arc<Shared>>,
    ConnectInfo(peer_socket): ConnectInfo<PeerSocket>,
    uri: Uri,
    headers: HeaderMap,
    upgrade: WebSocketUpgrade,
) -> Response {
    let (settings, name) = (&shared.settings, uri.path().get(1..).unwrap_or_default());
    let refuse = |(status, reason): (StatusCode, &'static str)| {
        (shared.log)(&format!("{} was refused: {reason}", peer_socket.address));
        (status, reason).into_response()
    };
    let permission = access::permission(settings, &uri, &headers);
    let permission = match permission.and_then(|it| access::check_room(name).map(|()| it)) {
        Ok(permission) => permission,
        Err(refusal) => return refuse(refusal),
    };
    let peer = Peer {
        room: shared.rooms.enter(name),
        name: format!("{name}: {}", peer_socket.address),
        may_write: permission == Permission::Write,
        knows_steps: headers.contains_key(STEPS_HEADER),
    };
    peer_socket.activity.is_open.store(true, Ordering::Relaxed);
    let knows_steps = peer.knows_steps;
    let largest = match permission {
        Permission::Read => settings.largest_message.min(LARGEST_FROM_READER),
        Permission::Write => settings.largest_message,
    };
    let mut response = (upgrade.read_buffer_size(8 << 10))
        .max_message_size(largest)
        .max_frame_size(largest)
        .on_upgrade(async move |socket| peer.serve(socket, &shared.settings, &shared.log).await);
    if knows_steps {
        response.headers_mut().insert(STEPS_HEADER, largest.into());
    }
    response
}

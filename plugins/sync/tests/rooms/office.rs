//! A server to test on, files to sync with it, and a bare Yjs client.

use std::{
    net::{SocketAddr, TcpStream},
    path::PathBuf,
    sync::{Arc, Mutex},
    thread,
    time::{Duration, Instant},
};

use corbel_model::{Document, Id, Record, Result, Schemas};
use corbel_sync::{Address, Exchanged, Server, Settings};
use tempfile::TempDir;
use tokio_tungstenite::tungstenite::{
    self, HandshakeError, Message as Frame, WebSocket, client::IntoClientRequest,
};
use yrs::{
    Doc, Map, ReadTxn, Transact, Update,
    sync::{Message, SyncMessage},
    updates::{decoder::Decode, encoder::Encode},
};

pub(crate) const WRITER: &str = "a-token-for-writing";
pub(crate) const READER: &str = "a-token-for-reading";
/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

#[track_caller]
pub(crate) fn wait_for(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < PATIENCE, "never saw {what}");
        thread::sleep(Duration::from_millis(10));
    }
}

pub(crate) struct Office {
    pub folder: TempDir,
    pub server: SocketAddr,
    log: Arc<Mutex<String>>,
}

impl Office {
    pub(crate) fn new() -> Self {
        Self::with(|_| {})
    }

    pub(crate) fn guarded() -> Self {
        Self::with(|it| (it.token, it.read_token) = (Some(WRITER.into()), Some(READER.into())))
    }

    pub(crate) fn with(change: impl FnOnce(&mut Settings)) -> Self {
        let (folder, mut settings) = (TempDir::new().unwrap(), Settings::default());
        change(&mut settings);
        let server = Server::bind(&folder.path().join("rooms"), "127.0.0.1:0", settings).unwrap();
        let (address, log) = (server.address(), Arc::<Mutex<String>>::default());
        let lines = Arc::clone(&log);
        thread::spawn(|| server.run(move |line| *lines.lock().unwrap() += &format!("{line}\n")));
        Self {
            folder,
            server: address,
            log,
        }
    }

    pub(crate) fn has_logged(&self, text: &str) -> bool {
        self.log.lock().unwrap().contains(text)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(format!("{name}.corbel"))
    }

    pub(crate) fn room(&self, name: &str) -> Address {
        format!("ws://{}/{name}", self.server).parse().unwrap()
    }

    /// Syncs a file with the room `house`.
    pub(crate) fn sync(&self, file: &str) -> Result<Exchanged> {
        corbel_sync::sync(&self.path(file), &self.room("house"))
    }

    /// Adds a note to a file, which starts as a new project if it is missing.
    pub(crate) fn add(&self, file: &str, number: u128, bytes: usize) {
        if !self.path(file).exists() {
            let project = Document::in_memory().unwrap();
            project.save_copy(&self.path(file)).unwrap();
        }
        let mut note = Record::new("note", 1);
        note.set("text", "x".repeat(bytes).into());
        self.write(file, number, Some(&note));
    }

    pub(crate) fn write(&self, file: &str, number: u128, note: Option<&Record>) {
        let mut document = Document::open(&self.path(file)).unwrap();
        document.set_author(file);
        document.begin().unwrap();
        let records = [(Id::from_u128(number), note)];
        (document.write("Write a note", records, &Schemas::default())).unwrap();
        document.commit().unwrap();
    }

    pub(crate) fn notes(&self, file: &str) -> Vec<u128> {
        let ids = Document::open(&self.path(file)).map(|it| it.ids());
        ids.into_iter().flatten().map(Id::as_u128).collect()
    }

    /// Gives the status with which the server refused, if it did.
    pub(crate) fn knock(&self, path: &str, headers: &[(&'static str, &str)]) -> Result<Peer, u16> {
        let url = format!("ws://{}/{path}", self.server);
        let mut request = url.into_client_request().unwrap();
        for (name, value) in headers {
            request.headers_mut().insert(*name, value.parse().unwrap());
        }
        let socket = TcpStream::connect(self.server).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        match tungstenite::client(request, socket) {
            Ok((socket, _)) => Ok(Peer {
                socket,
                doc: Doc::new(),
            }),
            Err(HandshakeError::Failure(tungstenite::Error::Http(it))) => Err(it.status().as_u16()),
            Err(_) => Err(0),
        }
    }

    /// A Yjs client that has caught up with the room `house`.
    pub(crate) fn join(&self) -> Peer {
        let mut peer = self.knock("house", &[]).unwrap();
        peer.catch_up();
        peer
    }
}

/// Its messages are written and read by yrs, and not by the code under test.
pub(crate) struct Peer {
    pub socket: WebSocket<TcpStream>,
    pub doc: Doc,
}

impl Peer {
    pub(crate) fn send(&mut self, message: Message) {
        self.socket.send(message.encode_v1().into()).unwrap();
    }

    /// Adds a note to its own document, and returns the message that tells of it.
    pub(crate) fn add(&self, number: u128) -> Message {
        let elements = self.doc.get_or_insert_map("elements");
        let (mut transaction, key) = (self.doc.transact_mut(), Id::from_u128(number).to_string());
        elements.insert(&mut transaction, key, r#"{"kind":"note","version":1}"#);
        Message::Sync(SyncMessage::Update(transaction.encode_update_v1()))
    }

    pub(crate) fn notes(&self) -> usize {
        let elements = self.doc.get_or_insert_map("elements");
        elements.len(&self.doc.transact()) as usize
    }

    /// Acts on the next message as a Yjs client does. Gives the close code if there is none.
    pub(crate) fn hear(&mut self) -> Result<Message, u16> {
        let message = loop {
            match self.socket.read() {
                Ok(Frame::Binary(bytes)) => break Message::decode_v1(&bytes).unwrap(),
                Ok(Frame::Close(frame)) => return Err(frame.unwrap().code.into()),
                Ok(_) => {}
                Err(_) => return Err(0),
            }
        };
        match &message {
            Message::Sync(SyncMessage::SyncStep1(theirs)) => {
                let state = self.doc.transact().encode_state_as_update_v1(theirs);
                self.send(Message::Sync(SyncMessage::SyncStep2(state)));
            }
            Message::Sync(SyncMessage::SyncStep2(update) | SyncMessage::Update(update)) => {
                let update = Update::decode_v1(update).unwrap();
                self.doc.transact_mut().apply_update(update).unwrap();
            }
            _ => {}
        }
        Ok(message)
    }

    pub(crate) fn hear_until(&mut self, wanted: impl Fn(&Message) -> bool) -> Message {
        std::iter::repeat_with(|| self.hear().unwrap())
            .find(wanted)
            .unwrap()
    }

    pub(crate) fn catch_up(&mut self) {
        let ours = self.doc.transact().state_vector();
        self.send(Message::Sync(SyncMessage::SyncStep1(ours)));
        self.hear_until(|it| matches!(it, Message::Sync(SyncMessage::SyncStep2(_))));
    }

    pub(crate) fn close_code(&mut self) -> u16 {
        std::iter::repeat_with(|| self.hear())
            .find_map(Result::err)
            .unwrap()
    }
}

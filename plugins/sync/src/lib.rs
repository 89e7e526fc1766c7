//! Editing one project together: a [`Server`] with a room for each project, and clients that
//! [`sync`] a file with a room once or keep a live [`Connection`] to it.
//!
//! All speak the y-websocket protocol, so each also works with other Yjs servers and clients. They
//! work on `.corbel` files, and need no kinds or geometry.
//!
//! ```
//! use corbel_model::Document;
//! use corbel_sync::{Address, Server, Settings, sync};
//!
//! let folder = tempfile::tempdir()?;
//! let [rooms, ours, theirs] = ["rooms", "a.corbel", "b.corbel"].map(|it| folder.path().join(it));
//! let server = Server::bind(&rooms, "127.0.0.1:0", Settings::default())?;
//! let room: Address = format!("ws://{}/house", server.address()).parse()?;
//! std::thread::spawn(|| server.run(|line| eprintln!("{line}")));
//!
//! Document::in_memory()?.save_copy(&ours)?;
//! assert_eq!(sync(&ours, &room)?.sent, 1);
//! assert_eq!(sync(&theirs, &room)?.received, 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod client;
mod message;
mod roster;
mod server;
mod timeout_socket;

pub use client::{Address, Connection, Exchanged, Presence, Status, sync};
pub use server::{Server, Settings};

fn failed(message: impl Into<String>) -> corbel_model::Error {
    corbel_model::Error::new(corbel_model::Code::CONNECTION_FAILED, message)
}

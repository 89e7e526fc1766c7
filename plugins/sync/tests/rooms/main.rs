//! The server and its clients, over loopback.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod access;
mod clients;
mod limits;
mod office;
mod protocol;

//! Corbel's collaboration server and client.

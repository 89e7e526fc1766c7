//! What a server allows.

use std::time::Duration;

/// Who may use a [`Server`](crate::Server), and how much. The default admits any program on this machine.
#[derive(Clone)]
#[non_exhaustive]
pub struct Settings {
    /// Lets its holders read and write every room. Once either token is set, all need one.
    pub token: Option<String>,
    /// Lets its holders only read.
    pub read_token: Option<String>,
    /// The web pages that may connect, such as `https://example.com`.
    pub origins: Vec<String>,
    /// How many clients may be connected at once.
    pub most_connections: usize,
    /// In bytes. A larger step arrives as several steps, and a larger value is refused.
    pub largest_message: usize,
    /// How many messages one client may send in a second, on average over ten. Each 16 KiB counts
    /// as another. A faster client is slowed down.
    pub message_rate: u32,
    /// How long a client may neither send nor receive before it is dropped.
    pub patience: Duration,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            token: None,
            read_token: None,
            origins: Vec::new(),
            most_connections: 256,
            largest_message: 256 << 20,
            message_rate: 5000,
            patience: Duration::from_secs(60),
        }
    }
}

impl Settings {
    pub(super) fn has_token(&self) -> bool {
        self.token.is_some() || self.read_token.is_some()
    }
}

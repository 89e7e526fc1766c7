use std::{fmt, io, path::Path};

use serde::Serialize;

/// The result of anything that Corbel may refuse.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The stable name of a refusal or diagnostic, for programs to match on. Plugins may add their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Code(&'static str);

impl Code {
    /// A server's access token is absent or wrong, or does not allow changes.
    pub const ACCESS_DENIED: Self = Self("access_denied");
    /// The text is not a command.
    pub const BAD_COMMAND: Self = Self("bad_command");
    /// A file is damaged, or not of the expected format.
    pub const BAD_FILE: Self = Self("bad_file");
    /// The other end of a connection does not follow the protocol.
    pub const BAD_MESSAGE: Self = Self("bad_message");
    /// The invariant check found a fault in Corbel or a plugin.
    pub const BROKEN_INVARIANT: Self = Self("broken_invariant");
    /// Another program holds the project file.
    pub const BUSY: Self = Self("busy");
    /// A server cannot be reached, or did not answer.
    pub const CONNECTION_FAILED: Self = Self("connection_failed");
    /// A server's room holds another project.
    pub const DIFFERENT_PROJECT: Self = Self("different_project");
    /// A hosted element reaches outside its host.
    pub const DOES_NOT_FIT: Self = Self("does_not_fit");
    /// Two elements would have, or have, the same mark.
    pub const DUPLICATE_MARK: Self = Self("duplicate_mark");
    /// A file is in the way of a new one.
    pub const FILE_EXISTS: Self = Self("file_exists");
    /// The project's file was deleted or replaced while it was open.
    pub const FILE_REPLACED: Self = Self("file_replaced");
    /// A generator makes the element, so it cannot be changed by itself.
    pub const GENERATED: Self = Self("generated");
    /// The kernel could not build a solid.
    pub const GEOMETRY_FAILED: Self = Self("geometry_failed");
    /// The user stopped it, and nothing was changed.
    pub const INTERRUPTED: Self = Self("interrupted");
    /// A parameter is unknown, absent, out of range or at odds with another.
    pub const INVALID_PARAMETER: Self = Self("invalid_parameter");
    /// A reference to a face or edge does not name exactly one, or features form a cycle.
    pub const INVALID_REFERENCE: Self = Self("invalid_reference");
    /// The system would not read or write a file.
    pub const IO_FAILED: Self = Self("io_failed");
    /// Something is larger than Corbel's stated limit.
    pub const LIMIT_EXCEEDED: Self = Self("limit_exceeded");
    /// An element refers to one that is gone.
    pub const MISSING_REFERENCE: Self = Self("missing_reference");
    /// A file or element was written by a later version of the program.
    pub const NEWER_VERSION: Self = Self("newer_version");
    /// No walls close around a room.
    pub const NOT_ENCLOSED: Self = Self("not_enclosed");
    /// Cuts or joins have removed an element's whole solid.
    pub const NOTHING_LEFT: Self = Self("nothing_left");
    /// There is no step to undo or redo, or no such step or version.
    pub const NO_STEP: Self = Self("no_step");
    /// The editor cannot be shown.
    pub const NO_WINDOW: Self = Self("no_window");
    /// Constraints or locks contradict each other.
    pub const OVER_CONSTRAINED: Self = Self("over_constrained");
    /// The project is shown as it was, and the past cannot be changed.
    pub const READ_ONLY: Self = Self("read_only");
    /// No element has that id or mark.
    pub const UNKNOWN_ELEMENT: Self = Self("unknown_element");
    /// No plugin has registered that kind.
    pub const UNKNOWN_KIND: Self = Self("unknown_kind");

    /// A code of your own, in `snake_case`.
    pub const fn new(name: &'static str) -> Self {
        Self(name)
    }

    /// The name that scripts and reports show.
    pub const fn as_str(self) -> &'static str {
        self.0
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.0)
    }
}

/// A [`Code`] with a message that says what is wrong, where, and what to do.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    code: Code,
    message: String,
}

impl Error {
    /// An error with any code. A message of over 16 KiB, as when it quotes a huge input, loses its middle.
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        const LONGEST_END: usize = 8 << 10;
        let mut message = message.into();
        if message.len() > 2 * LONGEST_END {
            let start = &message[..message.floor_char_boundary(LONGEST_END)];
            let end = &message[message.ceil_char_boundary(message.len() - LONGEST_END)..];
            message = format!("{start}...{end}");
        }
        Self { code, message }
    }

    /// An [`Code::INVALID_PARAMETER`] error.
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(Code::INVALID_PARAMETER, message)
    }

    /// The system's refusal to `action` ("read", "write") the file at `path`.
    pub fn io(action: &str, path: &Path, cause: &io::Error) -> Self {
        let message = format!("cannot {action} {}: {cause}", path.display());
        Self::new(Code::IO_FAILED, message)
    }

    /// Says where it happened, in front of the message.
    #[must_use]
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self::new(self.code, format!("{place}: {}", self.message))
    }

    /// What programs match on.
    pub fn code(&self) -> Code {
        self.code
    }

    /// What people read.
    pub fn message(&self) -> &str {
        &self.message
    }
}

//! Standard output and error, neither of which may cause a panic.

use std::{
    fmt::Display,
    io::{self, BufWriter, Write},
    path::Path,
};

use super::progress;
use crate::model::{Error, Result};

/// Writes data. A reader that stops early, such as `head`, is no error.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    progress::clear();
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::io("write", "standard output".as_ref(), &cause))
        }
        _ => Ok(()),
    }
}

/// Tells the user something.
pub(crate) fn note(message: impl Display) {
    progress::clear();
    writeln!(io::stderr(), "{}", printable(&message.to_string())).ok();
}

/// A path as a command that is to be pasted into a shell needs it.
pub(crate) fn argument(path: &Path) -> String {
    let text = path.display().to_string();
    match text.contains(|it: char| !it.is_alphanumeric() && !"/._-+:".contains(it)) {
        true => format!("'{}'", text.replace('\'', r"'\''")),
        false => text,
    }
}

/// Spells out control characters, so that no name can break a line or command the terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter.is_control() {
            true => shown.extend(letter.escape_default()),
            false => shown.push(letter),
        }
    }
    shown
}

/// Such as "3 steps".
pub(crate) fn steps(count: impl TryInto<u64>) -> String {
    match count.try_into().unwrap_or(0) {
        1 => "1 step".into(),
        count => format!("{count} steps"),
    }
}

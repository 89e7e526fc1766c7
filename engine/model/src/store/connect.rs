//! Opening the database, and saying plainly why it will not open.

use std::{fs, path::Path, time::Duration};

use rusqlite::{Connection, ErrorCode, MAIN_DB, OpenFlags, backup::Backup, config::DbConfig};

use crate::{Code, Error, Result};

const APPLICATION_ID: i32 = i32::from_be_bytes(*b"CRBL");
pub(super) const REMEDY: &str = "use a backup, or `corbel recover` to save what can be read";
const FORMAT: i32 = 1;
pub(crate) const MAGIC: &[u8] = b"SQLite format 3\0";
pub(super) const LONGEST_WAIT: Duration = Duration::from_secs(30);
/// More than an edit uses, so that none is compiled twice.
const STATEMENTS: usize = 64;

pub(super) fn in_memory() -> Result<Connection> {
    empty(":memory:")
}

/// SQLite keeps a database with no name in memory while it is small, and then in a hidden file.
pub(super) fn temporary() -> Result<Connection> {
    empty("")
}

fn empty(name: &str) -> Result<Connection> {
    let create = || {
        let connection = Connection::open(name)?;
        configure(&connection)?;
        connection.pragma_update(None, "application_id", APPLICATION_ID)?;
        connection.pragma_update(None, "user_version", FORMAT)?;
        connection.execute_batch(include_str!("format.sql"))?;
        Ok(connection)
    };
    create().map_err(|cause| explain(&cause, None))
}

/// A file's own views and triggers are programs, which need never end.
fn configure(connection: &Connection) -> rusqlite::Result<()> {
    connection.set_prepared_statement_cache_capacity(STATEMENTS);
    [
        DbConfig::SQLITE_DBCONFIG_TRUSTED_SCHEMA,
        DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW,
        DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER,
    ]
    .into_iter()
    .try_for_each(|feature| connection.set_db_config(feature, false).map(drop))
}

pub(super) fn existing(path: &Path) -> Result<Connection> {
    let unreadable = |cause| Error::io("open", path, &cause);
    // An absolute path is never taken for a URI or for ":memory:".
    let absolute = fs::canonicalize(path).map_err(unreadable)?;
    if absolute.is_dir() {
        return Err(unreadable(std::io::ErrorKind::IsADirectory.into()));
    }
    if !absolute.is_file() {
        return Err(foreign(Some(path)));
    }
    if absolute.metadata().is_ok_and(|it| it.len() == 0) {
        let message = format!(
            "{} is an empty file, and no project; remove it, or choose another name",
            path.display()
        );
        return Err(Error::new(Code::BAD_FILE, message));
    }
    // SQLite would say only that it cannot. Closing a file drops the process's locks on it, so this
    // is for after a failure.
    let why_not = |cause: rusqlite::Error| match cause.sqlite_error_code() {
        Some(ErrorCode::CannotOpen) if let Err(why) = fs::File::open(&absolute) => unreadable(why),
        _ => explain(&cause, Some(path)),
    };
    // An ordinary connection may finish another program's journal, so look first without one.
    // That look fails on a write that is under way or was cut short, which is no verdict.
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    let look = Connection::open_with_flags(immutable_uri(&absolute), flags);
    if let Ok(header) = look.and_then(|connection| header(&connection)) {
        accept(header, Some(path))?;
    }
    let open = || {
        // Rust keeps a connection to one thread at a time, so SQLite need not lock it for each column.
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let connection = Connection::open_with_flags(&absolute, flags)?;
        connection.busy_timeout(LONGEST_WAIT)?;
        configure(&connection)?;
        // With the default rollback journal, a finished step is in the file itself, so a copy of
        // that one file always has it. EXTRA makes that hold through a power cut, and on macOS
        // only `fullfsync` has the drive empty its own cache.
        connection.execute_batch("PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON")?;
        Ok((header(&connection)?, connection))
    };
    let (header, connection) = open().map_err(why_not)?;
    accept(header, Some(path)).map(|()| connection)
}

/// For reading only. It fails at once if a writer has shut readers out.
pub(super) fn without_waiting(file: &Path) -> rusqlite::Result<Connection> {
    let connection = Connection::open_with_flags(file, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
    connection.busy_timeout(Duration::ZERO)?;
    configure(&connection).map(|()| connection)
}

/// For reading only. SQLite then overlooks that a file is shorter than it says.
pub(super) fn damaged(path: &Path) -> Result<Connection> {
    match existing(path) {
        Err(error) if error.code() == Code::BAD_FILE && path.is_file() => {}
        opened => return opened,
    }
    let absolute = fs::canonicalize(path).map_err(|cause| Error::io("open", path, &cause))?;
    let open = || {
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
        let connection = Connection::open_with_flags(immutable_uri(&absolute), flags)?;
        configure(&connection)?;
        connection.execute_batch("PRAGMA writable_schema = ON")?;
        Ok::<_, rusqlite::Error>((header(&connection)?, connection))
    };
    let (header, connection) = open().map_err(|_| foreign(Some(path)))?;
    accept(header, Some(path)).map(|()| connection)
}

/// A database in memory that starts as a copy of a file's bytes.
pub(super) fn from_bytes(bytes: &[u8]) -> Result<Connection> {
    if !bytes.starts_with(MAGIC) {
        return Err(foreign(None));
    }
    let open = || {
        let mut connection = Connection::open_in_memory()?;
        connection.deserialize_read_exact(MAIN_DB, bytes, bytes.len(), false)?;
        configure(&connection)?;
        Ok((header(&connection)?, connection))
    };
    let (header, connection) = open().map_err(|cause| explain(&cause, None))?;
    accept(header, None)?;
    match is_whole(&connection, bytes.len()) {
        Ok(true) => Ok(connection),
        Ok(false) => {
            let message = "the project is damaged or cut short; use a backup";
            Err(Error::new(Code::BAD_FILE, message))
        }
        Err(cause) => Err(explain(&cause, None)),
    }
}

/// Bytes are read without the file's lock, so they may be from the middle of a write.
fn is_whole(connection: &Connection, length: usize) -> rusqlite::Result<bool> {
    let read = |pragma| connection.pragma_query_value(None, pragma, |row| row.get::<_, i64>(0));
    let verdict: String = connection.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
    // SQLite reads the missing end of a page as zeros.
    Ok(verdict == "ok" && read("page_count")? * read("page_size")? <= length as i64)
}

/// Opens an empty file that nobody else knows of. SQLite then has no more need of its name.
pub(super) fn private(file: &Path) -> rusqlite::Result<Connection> {
    let connection = Connection::open(file)?;
    connection.execute_batch("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")?;
    Ok(connection)
}

pub(super) fn copy(from: &Connection, to: &mut Connection) -> rusqlite::Result<()> {
    match Backup::new(from, to)?.step(-1)? {
        rusqlite::backup::StepResult::Done => Ok(()),
        _ => Err(rusqlite::Error::SqliteFailure(
            rusqlite::ffi::Error::new(rusqlite::ffi::SQLITE_BUSY),
            None,
        )),
    }
}

fn immutable_uri(path: &Path) -> String {
    let bytes = path.as_os_str().as_encoded_bytes().iter();
    let escaped: String = bytes.map(|byte| format!("%{byte:02x}")).collect();
    format!("file:{escaped}?immutable=1")
}

fn header(connection: &Connection) -> rusqlite::Result<(i32, i32)> {
    let read = |pragma| connection.pragma_query_value(None, pragma, |row| row.get(0));
    Ok((read("application_id")?, read("user_version")?))
}

/// Whether it is a project that this version reads.
pub(super) fn is_project(connection: &Connection) -> rusqlite::Result<bool> {
    Ok(accept(header(connection)?, None).is_ok())
}

fn accept(header: (i32, i32), path: Option<&Path>) -> Result<()> {
    match header {
        (APPLICATION_ID, FORMAT) => Ok(()),
        (APPLICATION_ID, newer) if newer > FORMAT => {
            let name = name(path);
            let message = format!("{name} is in format {newer} and this Corbel reads {FORMAT}");
            Err(Error::new(
                Code::NEWER_VERSION,
                message + "; upgrade Corbel",
            ))
        }
        _ => Err(foreign(path)),
    }
}

fn foreign(path: Option<&Path>) -> Error {
    let message = match path.map(Path::display) {
        Some(path) => format!("{path} is not a Corbel project; it was left as it is"),
        None => "this is not a Corbel project".into(),
    };
    Error::new(Code::BAD_FILE, message)
}

pub(super) fn name(path: Option<&Path>) -> String {
    path.map_or_else(|| "the project".into(), |path| path.display().to_string())
}

pub(super) fn replaced_in_write(path: Option<&Path>) -> Error {
    let what = "was replaced or deleted in the middle of this change, which was not stored";
    Error::new(Code::FILE_REPLACED, format!("{} {what}", name(path)))
}

pub(super) fn explain(cause: &rusqlite::Error, path: Option<&Path>) -> Error {
    if cause.sqlite_extended_error_code() == Some(rusqlite::ffi::SQLITE_READONLY_DBMOVED) {
        return replaced_in_write(path);
    }
    let (code, what) = match cause.sqlite_error_code() {
        Some(ErrorCode::NotADatabase) => return foreign(path),
        Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => (
            Code::BUSY,
            "is held by another program; try again when that has finished".into(),
        ),
        Some(ErrorCode::DiskFull) => (
            Code::IO_FAILED,
            "cannot grow because the disk is full; free some space".into(),
        ),
        Some(ErrorCode::ReadOnly | ErrorCode::PermissionDenied) => (
            Code::IO_FAILED,
            "or its folder is read-only; work on a copy".into(),
        ),
        Some(ErrorCode::CannotOpen | ErrorCode::SystemIoFailure) => (
            Code::IO_FAILED,
            format!("cannot be read or written ({cause}); check its disk and folder"),
        ),
        Some(ErrorCode::OutOfMemory) => (
            Code::LIMIT_EXCEEDED,
            "needs more memory than the system gives this program".into(),
        ),
        Some(ErrorCode::TooBig) => (
            Code::LIMIT_EXCEEDED,
            "cannot hold a step of over 1 GB; make smaller ones".into(),
        ),
        _ => (Code::BAD_FILE, format!("is damaged ({cause}); {REMEDY}")),
    };
    Error::new(code, format!("{} {what}", name(path)))
}

//! The `.corbel` file: an SQLite database with the tables of `format.sql`.

mod cache;
mod connect;
mod listing;
mod merge;
mod open_file;
mod private_copy;
mod publish;
mod rejoin;
mod salvage;
mod scratch;
mod snapshot;

use std::{
    fmt::Display,
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
};

pub(crate) use connect::MAGIC;
pub(crate) use listing::Listing;
use open_file::OpenFile;
pub use publish::replace_file;
use rusqlite::{Connection, OptionalExtension, Params, Row};
pub use scratch::{discard_if_unfinished, discard_unfinished_files};
use xxhash_rust::xxh3::xxh3_64;

use crate::{Code, Error, Result, replication::Heading};

/// The log is read about this many bytes at a time, which bounds memory and lets writers in between.
const BATCH_BYTES: usize = 4 << 20;

#[derive(Clone, Copy)]
pub(crate) enum Stack {
    Undo,
    Redo,
}

impl Stack {
    fn name(self) -> &'static str {
        match self {
            Self::Undo => "undo",
            Self::Redo => "redo",
        }
    }
}

pub(crate) struct Store {
    connection: Mutex<Connection>,
    path: Option<PathBuf>,
    open_file: Option<Mutex<OpenFile>>,
}

impl Store {
    pub(crate) fn in_memory() -> Result<Self> {
        connect::in_memory().map(Self::without_file)
    }

    pub(crate) fn temporary() -> Result<Self> {
        connect::temporary().map(Self::without_file)
    }

    pub(crate) fn open(path: &Path) -> Result<Self> {
        let (open_file, connection) = OpenFile::open(path)?;
        Ok(Self {
            connection: connection.into(),
            path: Some(path.to_owned()),
            open_file: Some(open_file.into()),
        })
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self> {
        connect::from_bytes(bytes).map(Self::without_file)
    }

    fn without_file(connection: Connection) -> Self {
        Self {
            connection: connection.into(),
            path: None,
            open_file: None,
        }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> String {
        connect::name(self.path())
    }

    /// If the file has been replaced or deleted, the copy is still of the project that was open.
    pub(crate) fn save_copy(&self, path: &Path) -> Result<()> {
        self.require_own_steps()?;
        self.write_copy(path)
    }

    fn write_copy(&self, path: &Path) -> Result<()> {
        publish::create_database(path, |copy| {
            let connection = self
                .connection
                .lock()
                .unwrap_or_else(PoisonError::into_inner);
            connect::copy(&connection, copy)
        })
    }

    pub(crate) fn is_writing(&self) -> bool {
        self.with(|connection| Ok(!connection.is_autocommit())) == Ok(true)
    }

    /// This fails only if SQLite has rolled back by itself, or will when the file is next read.
    pub(crate) fn rollback(&self) {
        self.execute("ROLLBACK", []).ok();
    }

    pub(crate) fn last_step(&self) -> Result<i64> {
        let last = self.first_row("SELECT step FROM steps ORDER BY step DESC", [], |row| {
            row.get(0)
        });
        Ok(last?.unwrap_or(0))
    }

    /// Logs an update and returns its step.
    pub(crate) fn append(&self, author: &str, summary: &str, update: &[u8]) -> Result<i64> {
        self.log(&Heading::new(author, summary), update)
    }

    /// Like [`append`](Self::append), for a step that may have been made in another copy.
    pub(crate) fn log(&self, heading: &Heading, update: &[u8]) -> Result<i64> {
        let Heading {
            id,
            author,
            time,
            summary,
        } = heading;
        self.execute(
            "INSERT INTO steps (id, author, time, summary, checksum, data, logged)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6,
                     length(?6) + ifnull((SELECT logged FROM steps ORDER BY step DESC LIMIT 1), 0))",
            (id, author, time, summary, checksum(update), update),
        )?;
        self.with(|connection| Ok(connection.last_insert_rowid()))
    }

    /// The updates of the steps after `after`, up to and including `through`.
    pub(crate) fn updates_between(&self, after: i64, through: i64) -> Result<Vec<Vec<u8>>> {
        let mut updates = Vec::new();
        self.for_each_batch(after, through, |batch| {
            updates.extend(batch);
            Ok(())
        })?;
        Ok(updates)
    }

    /// Like [`updates_between`](Self::updates_between), a few at a time.
    pub(crate) fn for_each_batch(
        &self,
        mut after: i64,
        through: i64,
        mut take: impl FnMut(Vec<Vec<u8>>) -> Result<()>,
    ) -> Result<()> {
        while after < through {
            let batch = self.intact_updates(after, through)?;
            if batch.is_empty() {
                return Err(self.damaged_at(after + 1));
            }
            after += batch.len() as i64;
            take(batch)?;
        }
        Ok(())
    }

    /// One batch, which ends before any step that is missing or damaged.
    fn intact_updates(&self, after: i64, through: i64) -> Result<Vec<Vec<u8>>> {
        let sql =
            "SELECT step, checksum, data FROM steps WHERE step > ? AND step <= ? ORDER BY step";
        self.with(|connection| {
            let (mut batch, mut bytes) = (Vec::new(), 0);
            let mut statement = connection.prepare_cached(sql)?;
            for (row, expected) in statement
                .query_map([after, through], verified)?
                .zip(after + 1..)
            {
                match row? {
                    (step, Some(update)) if step == expected && bytes < BATCH_BYTES => {
                        bytes += update.len();
                        batch.push(update);
                    }
                    _ => break,
                }
            }
            Ok(batch)
        })
    }

    /// Tells of steps that have gone from the end of the log, of which no checksum knows.
    pub(crate) fn verify_end(&self) -> Result<()> {
        self.verify_table("steps")?;
        // Neither number ever falls, so another writer cannot upset them in this order.
        match (self.listed_step(), self.last_step()?) {
            (Some(listed), last) if listed > last => Err(self.damaged_at(last + 1)),
            _ => Ok(()),
        }
    }

    /// Tells of damage to the pages of a table or its index.
    pub(crate) fn verify_table(&self, table: &str) -> Result<()> {
        let sql = format!("PRAGMA integrity_check({table})");
        let verdict: String = self.with(|it| it.query_row(&sql, [], |row| row.get(0)))?;
        match &*verdict {
            "ok" => Ok(()),
            _ => Err(self.damaged(format_args!("in its table of {table}"))),
        }
    }

    pub(crate) fn damaged_at(&self, step: i64) -> Error {
        self.damaged(format_args!("at step {step}"))
    }

    /// For a step that is whole, but needs what no earlier step has.
    pub(crate) fn lacks_steps_before(&self, step: i64) -> Error {
        let message = format!(
            "step {step} of {} builds on steps that are missing, as happens when an older copy is \
             put in place of an open file; `corbel recover` saves the project to a sound file",
            self.name()
        );
        Error::new(Code::BAD_FILE, message)
    }

    pub(crate) fn damaged(&self, place: impl Display) -> Error {
        let name = self.name();
        let message = format!("{name} is damaged {place}; {}", connect::REMEDY);
        Error::new(Code::BAD_FILE, message)
    }

    pub(crate) fn push(&self, stack: Stack, author: &str, label: &str, data: &str) -> Result<()> {
        let sql = "INSERT INTO reversals (stack, author, label, data) VALUES (?, ?, ?, ?)";
        self.execute(sql, [stack.name(), author, label, data])
    }

    /// Takes the label and data of the top reversal.
    pub(crate) fn pop(&self, stack: Stack, author: &str) -> Result<Option<(String, String)>> {
        self.first_row(
            "DELETE FROM reversals
             WHERE position = (SELECT max(position) FROM reversals WHERE stack = ? AND author = ?)
             RETURNING label, data",
            [stack.name(), author],
            |row| row.try_into(),
        )
    }

    /// The label of the top reversal.
    pub(crate) fn peek(&self, stack: Stack, author: &str) -> Result<Option<String>> {
        let sql =
            "SELECT label FROM reversals WHERE stack = ? AND author = ? ORDER BY position DESC";
        self.first_row(sql, [stack.name(), author], |row| row.get(0))
    }

    pub(crate) fn clear(&self, stack: Stack, author: &str) -> Result<()> {
        let sql = "DELETE FROM reversals WHERE stack = ? AND author = ?";
        self.execute(sql, [stack.name(), author])
    }

    /// Makes SQLite behave as on a disk that is full once the file has this many pages.
    #[cfg(test)]
    pub(crate) fn limit_pages(&self, pages: u32) {
        self.with(|it| it.pragma_update(None, "max_page_count", pages))
            .unwrap();
    }

    fn execute(&self, sql: &str, params: impl Params) -> Result<()> {
        self.with(|connection| connection.prepare_cached(sql)?.execute(params).map(drop))
    }

    fn first_row<T>(
        &self,
        sql: &str,
        params: impl Params,
        read: impl FnOnce(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        self.with(|connection| {
            connection
                .prepare_cached(sql)?
                .query_row(params, read)
                .optional()
        })
    }

    fn with<T>(&self, work: impl FnOnce(&Connection) -> rusqlite::Result<T>) -> Result<T> {
        let connection = self
            .connection
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        work(&connection).map_err(|cause| connect::explain(&cause, self.path()))
    }
}

fn checksum(data: &[u8]) -> i64 {
    xxh3_64(data).cast_signed()
}

/// A row's step, and its data if that is intact. yrs trusts its input, so it sees nothing else.
fn verified(row: &Row<'_>) -> rusqlite::Result<(i64, Option<Vec<u8>>)> {
    let (step, stored, data): (i64, i64, Vec<u8>) = row.try_into()?;
    Ok((step, (checksum(&data) == stored).then_some(data)))
}

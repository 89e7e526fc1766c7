//! A private copy of an open file's steps and undo stacks, which outlives the file's replacement.
//!
//! It is a temporary database: in memory while it is small, and then in a file with no name. It is
//! never flushed, and no fault in it is an error, since the project's file has all that it has.

use std::collections::BTreeSet;

use rusqlite::{Connection, OptionalExtension, Row, Statement, types::Value};

use super::{BATCH_BYTES, Stack, Store};
use crate::Result;

pub(super) enum PrivateCopy {
    /// Copying costs the whole history, so it waits until the file is kept open or written to.
    Unmade,
    /// It is being made, is not wanted, or could not be made.
    Lacking,
    Kept(Box<Store>),
}

impl PrivateCopy {
    /// Copies a file's steps up to `last`, and keeps them if `store_them` then succeeds.
    pub(super) fn extend(
        &mut self,
        file: &Store,
        last: i64,
        store_them: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        let Self::Kept(private_copy) = self else {
            return store_them();
        };
        let copied = private_copy
            .begin()
            .and_then(|()| private_copy.copy_from(file, last));
        if let Err(error) = store_them() {
            private_copy.rollback();
            return Err(error);
        }
        if copied.and_then(|()| private_copy.commit()).is_err() {
            *self = Self::Lacking;
        }
        Ok(())
    }
}

impl Store {
    /// Makes the private copy, unless that has been done. Other threads may use the store meanwhile.
    pub(crate) fn keep_private_copy(&self) {
        let Some(mut open_file) = self
            .open_file()
            .filter(|it| matches!(it.private_copy, PrivateCopy::Unmade))
        else {
            return;
        };
        open_file.private_copy = PrivateCopy::Lacking;
        let (edition, last) = (open_file.edition, open_file.last_step());
        drop(open_file);
        let private_copy = self.private_copy_through(last);
        if let Some(mut open_file) = self.open_file()
            && open_file.edition == edition
            && open_file.is_intact(self) == Ok(true)
        {
            let last = open_file.last_step();
            open_file.private_copy = private_copy;
            open_file.private_copy.extend(self, last, || Ok(())).ok();
        }
    }

    /// Makes no private copy from here on.
    pub(crate) fn forgo_private_copy(&self) {
        if let Some(mut open_file) = self.open_file() {
            open_file.private_copy = PrivateCopy::Lacking;
        }
    }

    /// A new private copy, with the steps up to `last`.
    pub(super) fn private_copy_through(&self, last: i64) -> PrivateCopy {
        let mut private_copy =
            Self::temporary().map_or(PrivateCopy::Lacking, |it| PrivateCopy::Kept(it.into()));
        private_copy.extend(self, last, || Ok(())).ok();
        private_copy
    }

    /// Adds the steps that it lacks up to `last`, and copies the stacks of their authors.
    fn copy_from(&self, file: &Self, last: i64) -> Result<()> {
        let (mut copied, mut authors) = (self.last_step()?, BTreeSet::new());
        while copied < last {
            let copy = |from: &Connection, to: &Connection| {
                copy_some_steps(from, to, (copied, last), &mut authors)
            };
            copied = (self.with_both(file, copy)?).ok_or_else(|| file.damaged_at(last))?;
        }
        for author in &authors {
            for stack in [Stack::Undo, Stack::Redo] {
                self.with_both(file, |from, to| copy_stack(from, to, stack.name(), author))?;
            }
        }
        Ok(())
    }

    fn with_both<T>(
        &self,
        file: &Self,
        work: impl FnOnce(&Connection, &Connection) -> rusqlite::Result<T>,
    ) -> Result<T> {
        self.with(|to| Ok(file.with(|from| work(from, to))))?
    }
}

/// Copies one batch of steps, and returns the last of them.
fn copy_some_steps(
    from: &Connection,
    to: &Connection,
    range: (i64, i64),
    authors: &mut BTreeSet<String>,
) -> rusqlite::Result<Option<i64>> {
    let mut select = from.prepare_cached(
        "SELECT step, id, author, time, summary, logged, checksum, data FROM steps
         WHERE step > ? AND step <= ? ORDER BY step",
    )?;
    let mut insert = to.prepare_cached("INSERT INTO steps VALUES (?, ?, ?, ?, ?, ?, ?, ?)")?;
    let (mut rows, mut last, mut bytes) = (select.query(range)?, None, 0);
    while bytes < BATCH_BYTES
        && let Some(row) = rows.next()?
    {
        copy_row(row, &mut insert)?;
        authors.insert(row.get(2)?);
        bytes += row.get_ref(7)?.as_blob().map_or(0, <[u8]>::len);
        last = Some(row.get(0)?);
    }
    Ok(last)
}

/// A stack changes only at its top, so what lies above the highest row that is the same is copied.
fn copy_stack(
    from: &Connection,
    to: &Connection,
    stack: &str,
    author: &str,
) -> rusqlite::Result<()> {
    // A large reversal is known by its length, which spares reading it for each edit that follows.
    const TOP_BELOW: &str = "
        SELECT position, label, iif(octet_length(data) < 65536, data, octet_length(data))
        FROM reversals WHERE stack = ? AND author = ? AND position < ? ORDER BY position DESC";
    let top_below = |connection: &Connection, position: i64| {
        let read = |row: &Row<'_>| <(i64, String, Value)>::try_from(row);
        let mut select = connection.prepare_cached(TOP_BELOW)?;
        select.query_row((stack, author, position), read).optional()
    };
    let mut below = i64::MAX;
    let same_up_to = loop {
        match top_below(to, below)? {
            None => break i64::MIN,
            Some(ours) if top_below(from, ours.0.saturating_add(1))?.as_ref() == Some(&ours) => {
                break ours.0;
            }
            Some((position, ..)) => below = position,
        }
    };
    let changed = (stack, author, same_up_to);
    let remove = "DELETE FROM reversals WHERE stack = ? AND author = ? AND position > ?";
    to.prepare_cached(remove)?.execute(changed)?;
    let mut select = from.prepare_cached(
        "SELECT position, stack, author, label, data FROM reversals
         WHERE stack = ? AND author = ? AND position > ?",
    )?;
    let mut insert = to.prepare_cached("REPLACE INTO reversals VALUES (?, ?, ?, ?, ?)")?;
    (select.query_map(changed, |row| copy_row(row, &mut insert))?).collect()
}

fn copy_row(row: &Row<'_>, insert: &mut Statement<'_>) -> rusqlite::Result<()> {
    for column in 0..insert.parameter_count() {
        insert.raw_bind_parameter(column + 1, row.get_ref(column)?)?;
    }
    insert.raw_execute().map(drop)
}

//! What passing steps between copies of a project asks of the file.

use std::{collections::BTreeMap, sync::PoisonError};

use rusqlite::{OptionalExtension, Row};

use super::{BATCH_BYTES, Store, connect, verified};
use crate::{
    Result,
    replication::{Heading, Step},
};

const MOST_STEPS: usize = 4096;

impl Store {
    /// The first of these steps, and as many more as make a batch.
    pub(crate) fn steps(&self, numbers: impl IntoIterator<Item = i64>) -> Result<Vec<Step>> {
        let sql =
            "SELECT step, checksum, data, id, author, time, summary FROM steps WHERE step = ?";
        let read = |row: &Row<'_>| {
            let heading = Heading {
                id: row.get(3)?,
                author: row.get(4)?,
                time: row.get(5)?,
                summary: row.get(6)?,
            };
            Ok(verified(row)?.1.map(|update| Step {
                heading,
                update,
                is_divisible: false,
            }))
        };
        let found = self.with(|connection| {
            // Outside a transaction, each query would lock the file and unlock it again.
            let is_outside = connection.is_autocommit();
            let _reading = is_outside
                .then(|| connection.unchecked_transaction())
                .transpose()?;
            let (mut query, mut steps, mut bytes) =
                (connection.prepare_cached(sql)?, Vec::new(), 0);
            for number in numbers.into_iter().take(MOST_STEPS) {
                let Some(step) = query.query_row([number], read).optional()?.flatten() else {
                    return Ok(Err(number));
                };
                bytes += step.update.len();
                steps.push(step);
                if bytes >= BATCH_BYTES {
                    break;
                }
            }
            Ok(Ok(steps))
        })?;
        found.map_err(|number| self.damaged_at(number))
    }

    /// Reads these steps a batch at a time, and gives each to `take` with its number.
    pub(crate) fn for_each_step(
        &self,
        numbers: impl IntoIterator<Item = i64>,
        mut take: impl FnMut(i64, Step) -> Result<()>,
    ) -> Result<()> {
        let numbers = Vec::from_iter(numbers);
        let mut left = &numbers[..];
        while !left.is_empty() {
            let steps = self.steps(left.iter().copied())?;
            let (read, rest) = left.split_at(steps.len());
            (read.iter().zip(steps)).try_for_each(|(&number, step)| take(number, step))?;
            left = rest;
        }
        Ok(())
    }

    /// A copy that has no file.
    pub(crate) fn temporary_copy(&self) -> Result<Self> {
        let mut copy = Self::temporary()?;
        let target = (copy.connection.get_mut()).unwrap_or_else(PoisonError::into_inner);
        self.with(|source| connect::copy(source, target))?;
        Ok(copy)
    }

    /// Takes over the undo and redo stacks of each author who was last at work in the other copy.
    pub(crate) fn adopt_reversals(&self, other: &Self) -> Result<()> {
        let sql = "SELECT author, max(time) FROM steps GROUP BY author";
        let [ours, theirs] = [self, other].map(|it| it.all_rows::<(String, i64)>(sql));
        let ours = BTreeMap::from_iter(ours?);
        let mut authors = theirs?;
        authors.retain(|(author, time)| ours.get(author) < Some(time));
        for (author, _) in &authors {
            self.execute("DELETE FROM reversals WHERE author = ?", [author])?;
        }
        let sql = "SELECT stack, author, label, data FROM reversals ORDER BY position";
        for row in other.all_rows::<(String, String, String, String)>(sql)? {
            if authors.iter().any(|(author, _)| *author == row.1) {
                let sql = "INSERT INTO reversals (stack, author, label, data) VALUES (?, ?, ?, ?)";
                self.execute(sql, row)?;
            }
        }
        Ok(())
    }

    pub(super) fn all_rows<T>(&self, sql: &str) -> Result<Vec<T>>
    where
        T: for<'a> TryFrom<&'a rusqlite::Row<'a>, Error = rusqlite::Error>,
    {
        self.with(|it| {
            it.prepare(sql)?
                .query_map([], |row| T::try_from(row))?
                .collect()
        })
    }
}

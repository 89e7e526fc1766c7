//! Noticing that an open file has been replaced.
//!
//! `cp` writes another file's bytes into ours, and git and synced folders move another file to its
//! name. Neither takes SQLite's lock, and the other file may have as many steps as ours. So before
//! each write, and each look for others' steps, we ask whether the name still leads to the file
//! that was opened, and whether that still has the steps that we know. `rejoin.rs` acts on a no.

use std::{
    collections::VecDeque,
    fs, io,
    path::{self, Path, PathBuf},
    sync::{MutexGuard, PoisonError},
    time::SystemTime,
};

use rusqlite::Connection;

use super::{Store, connect, private_copy::PrivateCopy, rejoin::Detached};
use crate::{Code, Error, Result};

/// How many of the latest steps are compared once another program has written to the file.
const COMPARED_STEPS: usize = 1024;

/// A step's number, its random id, and the size of the log up to it.
type StepFingerprint = (i64, [u8; 16], i64);

/// What the system tells of a file without opening it. Closing it again would drop our locks.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Stamp {
    /// Its device and inode. Windows lets nobody move or delete an open database.
    identity: Option<(u64, u64)>,
    modified: Option<SystemTime>,
    length: u64,
}

impl Stamp {
    pub(super) fn of(file: &Path) -> io::Result<Self> {
        let metadata = fs::metadata(file)?;
        #[cfg(unix)]
        let identity = {
            use std::os::unix::fs::MetadataExt;
            Some((metadata.dev(), metadata.ino()))
        };
        #[cfg(not(unix))]
        let identity = None;
        Ok(Self {
            identity,
            modified: metadata.modified().ok(),
            length: metadata.len(),
        })
    }
}

/// What a store knows of its file.
pub(super) struct OpenFile {
    /// An absolute path, whose links are followed anew each time.
    pub path: PathBuf,
    /// As of our last look or write.
    stamp: Stamp,
    /// The latest steps that we know of, oldest first.
    fingerprints: VecDeque<StepFingerprint>,
    pub private_copy: PrivateCopy,
    /// See [`Store::edition`].
    pub edition: u64,
    /// What the user has yet to be told.
    pub notice: Option<String>,
    /// Set while the file is not the one that we know.
    pub detached: Option<Detached>,
}

impl OpenFile {
    /// Opens a file, and notes its latest steps. Damage among them is for their readers to report.
    pub(super) fn open(path: &Path) -> Result<(Self, Connection)> {
        let unreadable = |cause| Error::io("open", path, &cause);
        let stamp = Stamp::of(path).map_err(unreadable)?;
        let connection = connect::existing(path)?;
        let fingerprints = latest_fingerprints(&connection, 0, i64::MAX, COMPARED_STEPS)
            .or_else(|_| latest_fingerprints(&connection, 0, i64::MAX, 1));
        let open_file = Self {
            path: path::absolute(path).map_err(unreadable)?,
            stamp,
            fingerprints: fingerprints.unwrap_or_default().into(),
            private_copy: PrivateCopy::Unmade,
            edition: 0,
            notice: None,
            detached: None,
        };
        Ok((open_file, connection))
    }

    pub(super) fn last_step(&self) -> i64 {
        self.fingerprints.back().map_or(0, |&(step, ..)| step)
    }

    /// Whether a database has the last `count` steps that we know, in the same places.
    fn is_in(&self, connection: &Connection, count: usize) -> rusqlite::Result<bool> {
        let count = count.min(self.fingerprints.len());
        let found = latest_fingerprints(connection, 0, self.last_step(), count)?;
        Ok(self
            .fingerprints
            .range(self.fingerprints.len() - count..)
            .eq(&found))
    }

    /// Whether another file starts with the steps that we know.
    pub(super) fn is_start_of(&self, other: &Store) -> Result<bool> {
        other.with(|it| self.is_in(it, COMPARED_STEPS))
    }

    /// Whether the file is still the one that we know, perhaps with more steps.
    pub(super) fn is_intact(&mut self, store: &Store) -> Result<bool> {
        let stamp = match Stamp::of(&self.path) {
            _ if self.detached.is_some() => return Ok(false),
            Ok(stamp) if stamp.identity == self.stamp.identity => stamp,
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
                return Err(Error::io("read", &self.path, &cause));
            }
            _ => return Ok(false),
        };
        let compared = store.with(|connection| {
            // SQLite trusts what it has read for as long as the file's count of writes is the same,
            // and a copy may have the same count.
            connection.execute_batch("PRAGMA shrink_memory")?;
            // Times are coarse, so even an equal stamp is no proof.
            if stamp == self.stamp {
                return self.is_in(connection, 1);
            }
            connection.execute_batch("PRAGMA writable_schema = RESET")?;
            Ok(connect::is_project(connection)? && self.is_in(connection, COMPARED_STEPS)?)
        });
        match compared {
            Ok(true) => self.stamp = stamp,
            Err(error) if error.code() != Code::BAD_FILE => return Err(error),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Like [`is_intact`](Self::is_intact), for the end of a write. Our own connection shows that
    /// write, so the file is read through another.
    fn has_stayed_intact(&self) -> bool {
        match Stamp::of(&self.path) {
            Ok(stamp) if stamp == self.stamp => true,
            Ok(stamp) if stamp.identity == self.stamp.identity => {
                let is_same = |it: Connection| {
                    let has_more =
                        !latest_fingerprints(&it, self.last_step(), i64::MAX, 1)?.is_empty();
                    Ok(!has_more && self.is_in(&it, COMPARED_STEPS)?)
                };
                // A large write reaches the file before its end, and shuts all readers out.
                (connect::without_waiting(&self.path).and_then(is_same))
                    .unwrap_or_else(|cause| connect::explain(&cause, None).code() != Code::BAD_FILE)
            }
            _ => false,
        }
    }

    /// Notes the steps that have been added, provided that `store_them` succeeds.
    fn note_steps(&mut self, store: &Store, store_them: impl FnOnce() -> Result<()>) -> Result<()> {
        let new =
            store.with(|it| latest_fingerprints(it, self.last_step(), i64::MAX, COMPARED_STEPS))?;
        let Some(&(last, ..)) = new.last() else {
            return store_them();
        };
        self.private_copy.extend(store, last, store_them)?;
        self.fingerprints.extend(new);
        (self.fingerprints).drain(..self.fingerprints.len().saturating_sub(COMPARED_STEPS));
        Ok(())
    }
}

/// The last `count` of the steps after `after`, up to and including `through`, oldest first.
fn latest_fingerprints(
    connection: &Connection,
    after: i64,
    through: i64,
    count: usize,
) -> rusqlite::Result<Vec<StepFingerprint>> {
    let sql = "SELECT step, id, logged FROM steps WHERE step > ? AND step <= ? ORDER BY step DESC";
    let mut statement = connection.prepare_cached(sql)?;
    let rows = statement.query_map([after, through], |row| row.try_into())?;
    let mut fingerprints = rows.take(count).collect::<rusqlite::Result<Vec<_>>>()?;
    fingerprints.reverse();
    Ok(fingerprints)
}

impl Store {
    /// Makes sure that the file has all the steps that it had, and returns its last step. If it has
    /// been replaced, that takes a merge, which starts a new [edition](Self::edition).
    pub(crate) fn follow_file(&self) -> Result<i64> {
        let Some(mut open_file) = self.open_file().filter(|_| !self.is_writing()) else {
            return self.last_step();
        };
        if !open_file.is_intact(self)? {
            self.rejoin(&mut open_file)?;
        }
        open_file.note_steps(self, || Ok(()))?;
        Ok(open_file.last_step())
    }

    /// How often the file has been replaced. A step's number holds only within one edition.
    pub(crate) fn edition(&self) -> u64 {
        self.open_file().map_or(0, |open_file| open_file.edition)
    }

    /// What became of the last replacement, until that is taken.
    pub(crate) fn notice(&self) -> Option<String> {
        self.open_file()?.notice.clone()
    }

    pub(crate) fn take_notice(&self) -> Option<String> {
        self.open_file()?.notice.take()
    }

    pub(crate) fn begin(&self) -> Result<()> {
        self.follow_file()?;
        self.execute("BEGIN IMMEDIATE", [])?;
        // The wait for other writers may have been long.
        let begun =
            self.open_file()
                .map_or(Ok(()), |mut open_file| match open_file.is_intact(self)? {
                    true => open_file.note_steps(self, || Ok(())),
                    false => Err(connect::replaced_in_write(self.path())),
                });
        begun.inspect_err(|_| self.rollback())
    }

    pub(crate) fn commit(&self) -> Result<()> {
        let commit = || self.execute("COMMIT", []);
        let Some(mut open_file) = self.open_file() else {
            return commit();
        };
        if !open_file.has_stayed_intact() {
            return Err(connect::replaced_in_write(self.path()));
        }
        open_file.note_steps(self, commit)?;
        if let Ok(stamp) = Stamp::of(&open_file.path)
            && stamp.identity == open_file.stamp.identity
        {
            open_file.stamp = stamp;
        }
        Ok(())
    }

    /// It is always locked before the connection.
    pub(super) fn open_file(&self) -> Option<MutexGuard<'_, OpenFile>> {
        let open_file = self.open_file.as_ref()?;
        Some(open_file.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

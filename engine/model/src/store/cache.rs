//! Bytes that are slow to derive, by content key. The table is disposable, so no fault in it is an error.

use std::time::Duration;

use rusqlite::{Connection, TransactionBehavior};

use super::{Store, checksum, connect::LONGEST_WAIT};

const CREATE: &str = "CREATE TABLE IF NOT EXISTS cache (
    key      BLOB    PRIMARY KEY,
    checksum INTEGER NOT NULL, -- XXH3-64 of data
    data     BLOB    NOT NULL  -- an LZ4 block, after its full size
) STRICT";

/// The most that LZ4 can make of one byte.
const GREATEST_EXPANSION: usize = 255;
/// What is larger is built anew each time, so that a small file cannot unpack into all memory.
const LARGEST_ENTRY: usize = 64 << 20;

impl Store {
    pub(crate) fn cached(&self, key: u128) -> Option<Vec<u8>> {
        let sql = "SELECT checksum, data FROM cache WHERE key = ?";
        let row = self.first_row(sql, [key.to_be_bytes()], |row| row.try_into());
        let (stored, data): (i64, Vec<u8>) = row.ok()??;
        let (size, block) = lz4_flex::block::uncompressed_size(&data).ok()?;
        let largest = LARGEST_ENTRY.min(block.len() * GREATEST_EXPANSION);
        let is_sound = checksum(&data) == stored && size <= largest;
        is_sound.then(|| lz4_flex::decompress(block, size).ok())?
    }

    pub(crate) fn cached_keys(&self) -> Vec<u128> {
        let keys = self.with(|connection| {
            connection
                .prepare_cached("SELECT key FROM cache ORDER BY key")?
                .query_map([], |row| row.get(0).map(u128::from_be_bytes))?
                .collect()
        });
        keys.unwrap_or_default()
    }

    /// Never waits for another program, or writes to a file that has been replaced.
    pub(crate) fn update_cache(&self, added: &[(u128, Vec<u8>)], removed: &[u128]) -> bool {
        let wait_for = |time| self.with(|connection| connection.busy_timeout(time));
        let mut open_file = self.open_file();
        let updated = wait_for(Duration::ZERO).is_ok()
            && (open_file.as_mut()).is_none_or(|open_file| open_file.is_intact(self) == Ok(true))
            && self.with(|it| update(it, added, removed)).is_ok();
        wait_for(LONGEST_WAIT).is_ok() && updated
    }
}

fn update(
    connection: &Connection,
    added: &[(u128, Vec<u8>)],
    removed: &[u128],
) -> rusqlite::Result<()> {
    let transaction =
        rusqlite::Transaction::new_unchecked(connection, TransactionBehavior::Immediate)?;
    connection.execute(CREATE, [])?;
    for key in removed {
        (connection.prepare_cached("DELETE FROM cache WHERE key = ?")?)
            .execute([key.to_be_bytes()])?;
    }
    for (key, bytes) in added.iter().filter(|it| it.1.len() <= LARGEST_ENTRY) {
        let data = lz4_flex::compress_prepend_size(bytes);
        (connection.prepare_cached("INSERT OR REPLACE INTO cache VALUES (?, ?, ?)")?).execute((
            key.to_be_bytes(),
            checksum(&data),
            data,
        ))?;
    }
    transaction.commit()
}

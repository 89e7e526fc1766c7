-- Each element's current text, so that opening does not replay the log. Both tables are disposable.
CREATE TABLE IF NOT EXISTS listing (
    id   BLOB PRIMARY KEY,
    data BLOB NOT NULL -- its entry, then each edit's key and value; each after its length
) STRICT, WITHOUT ROWID;

-- One row: the step as of which the listing holds.
CREATE TABLE IF NOT EXISTS listed (
    step     INTEGER NOT NULL,
    checksum INTEGER NOT NULL -- the wrapping sum of each row's XXH3-64, seeded with its id
) STRICT;

-- Each element's current text, so that opening does not replay the log. These tables are disposable.
CREATE TABLE IF NOT EXISTS listing (
    id   BLOB PRIMARY KEY,
    data BLOB NOT NULL -- its entry, then each edit's key and value; each after its length
) STRICT, WITHOUT ROWID;

-- Rows that replace those, the last winning. Appending costs an edit one page, where changing a
-- large listing would cost dozens. They are moved there when there are many.
CREATE TABLE IF NOT EXISTS relisted (
    position INTEGER PRIMARY KEY,
    id       BLOB NOT NULL,
    data     BLOB -- null if the element is gone
) STRICT;

-- One row: the step as of which the listing holds.
CREATE TABLE IF NOT EXISTS listed (
    step     INTEGER NOT NULL,
    checksum INTEGER NOT NULL -- the wrapping sum of each row's XXH3-64 in both, seeded with its id and position
) STRICT;

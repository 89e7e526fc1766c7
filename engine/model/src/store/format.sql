-- Every step ever made, oldest first. Rows are only added.
CREATE TABLE steps (
    step     INTEGER PRIMARY KEY,
    id       BLOB    NOT NULL, -- random, and the same in every copy of the file
    author   TEXT    NOT NULL,
    time     INTEGER NOT NULL, -- milliseconds since 1970, UTC
    summary  TEXT    NOT NULL,
    logged   INTEGER NOT NULL, -- the size of this and all earlier updates
    checksum INTEGER NOT NULL, -- XXH3-64 of data
    data     BLOB    NOT NULL  -- a Yjs update, version 1 encoding
) STRICT;

-- Each author's undo and redo stacks, top last.
CREATE TABLE reversals (
    position INTEGER PRIMARY KEY,
    stack    TEXT NOT NULL,
    author   TEXT NOT NULL,
    label    TEXT NOT NULL,
    data     TEXT NOT NULL
) STRICT;
CREATE INDEX reversals_by_stack ON reversals (stack, author, position);

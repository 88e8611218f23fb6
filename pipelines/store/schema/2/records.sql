-- Since when a page has asked not to be indexed, or has said far less than it used to.
CREATE TABLE doubts (
    address TEXT PRIMARY KEY,
    since TEXT NOT NULL
) WITHOUT ROWID;

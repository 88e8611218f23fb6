-- The OAI-PMH records that each list has had, so that a full pass shows which it has no more.
CREATE TABLE listed (
    listing TEXT NOT NULL,  -- JSON: the primary key of `repositories`
    key TEXT NOT NULL,  -- of the capture
    full_pass TEXT,  -- the last that met the record
    PRIMARY KEY (key, listing)
) WITHOUT ROWID;

CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);

-- Kept narrow, so that lists and counts read few pages. Times are UTC, as 2026-12-20T10:30:00Z.
CREATE TABLE records (
    n INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    url_key TEXT NOT NULL DEFAULT '',
    source_name TEXT,
    topic TEXT,
    status TEXT NOT NULL DEFAULT 'live',
    hidden INTEGER NOT NULL DEFAULT 0,
    approved INTEGER NOT NULL DEFAULT 0,
    concerns INTEGER NOT NULL DEFAULT 0,  -- bits of review.Concern
    reviewed INTEGER NOT NULL DEFAULT 0,  -- the concerns that a cataloguer has seen
    conflicts TEXT NOT NULL DEFAULT '',
    revision INTEGER NOT NULL DEFAULT 1,
    settled INTEGER NOT NULL DEFAULT 0,  -- 0 while the harvest that made this revision may still amend it
    entered TEXT NOT NULL,
    changed TEXT NOT NULL,
    touched TEXT NOT NULL
);
CREATE INDEX records_by_url ON records (url_key);
CREATE INDEX records_by_touch ON records (touched);
CREATE INDEX records_by_source ON records (source_name);
CREATE INDEX records_unsettled ON records (n) WHERE NOT settled;
CREATE INDEX records_to_review ON records (n) WHERE concerns & ~reviewed;

CREATE TABLE contents (
    record INTEGER PRIMARY KEY REFERENCES records ON DELETE CASCADE,
    description TEXT NOT NULL,  -- JSON, with edits laid over and names linked
    unimarc BLOB NOT NULL,  -- ISO 2709 in UTF-8
    rdf TEXT NOT NULL  -- N-Triples
);

CREATE TABLE history (
    record INTEGER NOT NULL REFERENCES records ON DELETE CASCADE,
    revision INTEGER NOT NULL,
    changed TEXT NOT NULL,
    status TEXT NOT NULL,
    description TEXT NOT NULL,
    PRIMARY KEY (record, revision)
);

CREATE TABLE former_urls (
    url_key TEXT PRIMARY KEY,
    record INTEGER NOT NULL REFERENCES records ON DELETE CASCADE
) WITHOUT ROWID;
CREATE INDEX former_urls_by_record ON former_urls (record);

CREATE TABLE captures (
    n INTEGER PRIMARY KEY,
    key TEXT NOT NULL UNIQUE,
    record INTEGER NOT NULL REFERENCES records,
    channel TEXT NOT NULL,
    address TEXT NOT NULL,  -- the URL whose health is this capture's
    site TEXT NOT NULL,
    link TEXT NOT NULL DEFAULT 'live',
    retracted INTEGER NOT NULL DEFAULT 0,  -- deleted in its repository, or asks not to be indexed
    marks TEXT NOT NULL,  -- JSON: the values that may turn out to be the site's template
    capture TEXT NOT NULL  -- JSON, with the normalised candidates
);
CREATE INDEX captures_by_record ON captures (record);
CREATE INDEX captures_by_address ON captures (address);
CREATE INDEX captures_by_site ON captures (site);

-- What makes two captures one resource: see pipelines/identity.py.
CREATE TABLE ties (
    tie INTEGER NOT NULL,
    capture INTEGER NOT NULL REFERENCES captures ON DELETE CASCADE,
    PRIMARY KEY (tie, capture)
) WITHOUT ROWID;
CREATE INDEX ties_by_capture ON ties (capture);

CREATE TABLE sites (
    site TEXT PRIMARY KEY,
    template TEXT NOT NULL DEFAULT '[]',
    applying INTEGER NOT NULL DEFAULT 0,  -- 1 until every record has been chosen by this template
    stale INTEGER NOT NULL DEFAULT 1  -- counts the changes since the template was worked out
);

-- Only ever added to: a record's corrections are the last entry for each element.
CREATE TABLE edits (
    n INTEGER PRIMARY KEY,
    record INTEGER NOT NULL REFERENCES records,
    user TEXT NOT NULL,
    at TEXT NOT NULL,
    action TEXT NOT NULL,
    changes TEXT NOT NULL
);
CREATE INDEX edits_by_record ON edits (record);

CREATE TABLE crawls (
    n INTEGER PRIMARY KEY AUTOINCREMENT,
    key TEXT NOT NULL UNIQUE,  -- a source's name, or the start URLs
    plan TEXT NOT NULL DEFAULT '',  -- a hash of all that decides which pages are read, and how
    open INTEGER NOT NULL DEFAULT 0,  -- 1 until a round has been through all the pages
    began TEXT NOT NULL DEFAULT '',
    spent INTEGER NOT NULL DEFAULT 0  -- pages asked for by the run under way
);

-- Every address that a crawl knows. The values of kind, via and state are explained in pipelines/visit.py.
CREATE TABLE frontier (
    n INTEGER PRIMARY KEY,
    crawl INTEGER NOT NULL REFERENCES crawls ON DELETE CASCADE,
    url TEXT NOT NULL,
    depth INTEGER NOT NULL,
    via TEXT NOT NULL,
    kind TEXT NOT NULL,
    nesting INTEGER NOT NULL,
    lastmod TEXT,
    etag TEXT,
    modified TEXT,
    state TEXT NOT NULL DEFAULT 'due',
    last_state TEXT,  -- how the last visit ended
    UNIQUE (crawl, url)
);
CREATE INDEX frontier_due ON frontier (crawl, depth, kind) WHERE state = 'due';
CREATE INDEX frontier_starts ON frontier (crawl) WHERE via = 'start';

CREATE TABLE link_health (
    address TEXT PRIMARY KEY,
    verdict TEXT NOT NULL,
    reason TEXT NOT NULL,
    checked TEXT NOT NULL,
    answered TEXT,
    misses INTEGER NOT NULL DEFAULT 0,  -- days on which the page was missing while its site was up
    missed_on TEXT
) WITHOUT ROWID;

-- Misses that count only if the run shows that their site is up.
CREATE TABLE open_misses (
    crawl INTEGER NOT NULL REFERENCES crawls ON DELETE CASCADE,
    address TEXT NOT NULL,
    site TEXT NOT NULL,
    PRIMARY KEY (crawl, address)
) WITHOUT ROWID;

CREATE TABLE site_health (site TEXT PRIMARY KEY, answered TEXT NOT NULL) WITHOUT ROWID;

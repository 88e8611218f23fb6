CREATE TABLE sources (
    name TEXT PRIMARY KEY,
    url TEXT NOT NULL,
    kind TEXT NOT NULL,  -- site (also a sitemap or a feed) or oai
    schedule TEXT NOT NULL,
    topic TEXT,
    scope TEXT NOT NULL,  -- JSON: sources.Scope
    public_only INTEGER NOT NULL,
    requested INTEGER NOT NULL DEFAULT 0  -- 1 from "harvest now" until a run takes the source up
);

CREATE TABLE runs (
    n INTEGER PRIMARY KEY AUTOINCREMENT,
    source TEXT NOT NULL REFERENCES sources ON DELETE CASCADE,
    state TEXT NOT NULL,  -- running, done, failed or interrupted
    started TEXT NOT NULL,
    updated TEXT NOT NULL,  -- the last news of a running one, else its end
    report TEXT NOT NULL  -- JSON
);
CREATE INDEX runs_by_source ON runs (source, n);

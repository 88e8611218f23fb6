-- What cataloguers have laid down for a whole site or section: see pipelines/site_rules.py.
CREATE TABLE site_rules (
    n INTEGER PRIMARY KEY AUTOINCREMENT,
    site TEXT NOT NULL,
    user TEXT NOT NULL,
    at TEXT NOT NULL,
    record_id TEXT,  -- the record that it was made from
    rule TEXT NOT NULL  -- JSON
);
CREATE INDEX site_rules_by_site ON site_rules (site);

-- One change to many records, whose edits are undone together.
CREATE TABLE bulk_edits (
    n INTEGER PRIMARY KEY AUTOINCREMENT,
    user TEXT NOT NULL,
    at TEXT NOT NULL,
    element TEXT NOT NULL,
    value TEXT NOT NULL,  -- empty where each record got its own suggestions
    undone INTEGER NOT NULL DEFAULT 0
);
ALTER TABLE edits ADD COLUMN bulk INTEGER REFERENCES bulk_edits;
CREATE INDEX edits_by_bulk ON edits (bulk) WHERE bulk IS NOT NULL;

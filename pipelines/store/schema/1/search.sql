-- Words arrive folded and parted by spaces (search/words.py), so the simplest tokenizer is the right one.
-- The row id is the record's number.
CREATE VIRTUAL TABLE search_text USING fts5 (
    title, author, contributor, publisher, subject, identifier, notes, marks,
    tokenize = 'ascii', columnsize = 0
);

-- What a result list is counted and sorted by. Kept narrow, since one search reads thousands of rows.
CREATE TABLE search_entries (
    record INTEGER PRIMARY KEY,
    shown INTEGER NOT NULL,
    approved INTEGER NOT NULL,  -- and shown
    title_length INTEGER NOT NULL,
    title TEXT,  -- its beginning, spelt so that it sorts by the alphabet
    date TEXT,
    facets TEXT NOT NULL  -- lines of facet:value
);

-- The directory: how many records each value of a facet has. The facet 'all' counts every record.
CREATE TABLE search_counts (
    facet TEXT NOT NULL,
    value TEXT NOT NULL,
    held INTEGER NOT NULL,
    shown INTEGER NOT NULL,
    approved INTEGER NOT NULL,
    PRIMARY KEY (facet, value)
) WITHOUT ROWID;

-- The records that subscribers may have seen, and so must hear of. A row outlives its record.
CREATE TABLE published (
    record INTEGER PRIMARY KEY,
    touched TEXT NOT NULL,
    source TEXT,
    topic TEXT,
    was_approved INTEGER NOT NULL,
    dropped_id TEXT
);
CREATE INDEX published_by_touch ON published (touched);
CREATE INDEX published_by_source ON published (source, touched) WHERE source IS NOT NULL;
CREATE INDEX published_by_topic ON published (topic, touched) WHERE topic IS NOT NULL;
CREATE INDEX approved_by_touch ON published (touched) WHERE was_approved;
CREATE INDEX approved_by_source ON published (source, touched) WHERE was_approved;
CREATE INDEX approved_by_topic ON published (topic, touched) WHERE was_approved;
CREATE UNIQUE INDEX published_and_dropped ON published (dropped_id) WHERE dropped_id IS NOT NULL;

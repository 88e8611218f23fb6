-- What suggestions are learnt from: the classed records of the store, and those of a library's MARC file.
-- A row is replaced whenever it changes, so its number tells what is new.
CREATE TABLE examples (
    n INTEGER PRIMARY KEY AUTOINCREMENT,
    record INTEGER UNIQUE REFERENCES records ON DELETE CASCADE,
    key TEXT UNIQUE,  -- of one from a file
    title TEXT NOT NULL,
    text TEXT NOT NULL,
    subjects TEXT NOT NULL,  -- JSON: pairs of a scheme and a value
    vector BLOB,  -- float16; NULL until the model has read the text
    terms BLOB  -- uint32
);
CREATE INDEX examples_unread ON examples (n) WHERE vector IS NULL;

CREATE TABLE heading_vectors (heading TEXT PRIMARY KEY, vector BLOB NOT NULL);

CREATE TABLE classifiers (
    scheme TEXT PRIMARY KEY,
    last_example INTEGER NOT NULL,
    arrays BLOB NOT NULL  -- NumPy's .npz
);

CREATE TABLE own_classes (
    scheme TEXT PRIMARY KEY,
    classes TEXT NOT NULL  -- JSON
);

-- From what a record's suggestions were made.
CREATE TABLE suggested (
    record INTEGER PRIMARY KEY REFERENCES records ON DELETE CASCADE,
    changed TEXT NOT NULL,
    knowledge TEXT NOT NULL,
    digest INTEGER NOT NULL,  -- of the text
    vector BLOB NOT NULL
);

CREATE TABLE suggestions (
    record INTEGER NOT NULL REFERENCES records ON DELETE CASCADE,
    place INTEGER NOT NULL,  -- 0 for the best class
    scheme TEXT NOT NULL,  -- empty for a heading of no named list
    value TEXT NOT NULL,
    score REAL NOT NULL,
    similar TEXT NOT NULL,  -- JSON: pairs of a title and a record's id
    PRIMARY KEY (record, place)
) WITHOUT ROWID;
CREATE INDEX suggested_classes ON suggestions (scheme, value) WHERE place = 0;

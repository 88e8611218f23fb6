CREATE TABLE authorities (
    n INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    key TEXT NOT NULL,  -- of the whole heading
    heading TEXT NOT NULL,  -- JSON
    own_names TEXT NOT NULL,  -- a line for each; kept ready, since every linked record is indexed with them
    kindred_names TEXT NOT NULL,
    revision INTEGER NOT NULL DEFAULT 1,
    entered TEXT NOT NULL,
    changed TEXT NOT NULL,
    fields TEXT NOT NULL,  -- JSON: [tag, text] as in IRBIS
    imported TEXT  -- the fields as last imported, while a cataloguer's changes make them differ
);
CREATE INDEX authorities_by_key ON authorities (key);

-- The four tables below are derived from authorities.fields.
CREATE TABLE authority_names (
    key TEXT NOT NULL,
    authority INTEGER NOT NULL REFERENCES authorities ON DELETE CASCADE,
    owner TEXT NOT NULL,  -- for a parallel name, the id of its own record
    PRIMARY KEY (key, authority)
) WITHOUT ROWID;
CREATE INDEX authority_names_by_authority ON authority_names (authority);

CREATE TABLE authority_sites (
    key TEXT NOT NULL,
    authority INTEGER NOT NULL REFERENCES authorities ON DELETE CASCADE,
    PRIMARY KEY (key, authority)
) WITHOUT ROWID;
CREATE INDEX authority_sites_by_authority ON authority_sites (authority);

CREATE TABLE authority_links (
    authority INTEGER NOT NULL REFERENCES authorities ON DELETE CASCADE,
    relation TEXT NOT NULL,  -- a record.Relation, or 'merged'
    target TEXT NOT NULL,  -- an id, which may have no record
    PRIMARY KEY (authority, relation, target)
) WITHOUT ROWID;
CREATE INDEX authority_links_by_target ON authority_links (target);

-- The words of each record's names, under its n.
CREATE VIRTUAL TABLE authority_words USING fts5 (
    words, tokenize = 'unicode61 remove_diacritics 2', prefix = '5'
);

-- Every key under which a catalogue record's names were looked up.
CREATE TABLE name_uses (
    record INTEGER NOT NULL REFERENCES records ON DELETE CASCADE,
    key TEXT NOT NULL,
    heading TEXT,  -- the id that it is linked to
    missing TEXT,  -- the name as found, if it may be a body's and has no link
    PRIMARY KEY (record, key)
) WITHOUT ROWID;
CREATE INDEX name_uses_by_key ON name_uses (key, heading, missing);

CREATE VIEW linked_records AS
SELECT id, record FROM authorities
JOIN authority_names AS names ON authority = n
JOIN name_uses AS uses ON uses.key = names.key AND uses.heading = id;

-- Catalogue records that have yet to follow a change to the authority file.
CREATE TABLE relinking (record INTEGER PRIMARY KEY REFERENCES records ON DELETE CASCADE);

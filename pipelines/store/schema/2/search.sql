-- The index is made anew, and the upgrade then fills it from the records.
DROP TABLE search_text;
DELETE FROM search_entries;
DELETE FROM search_counts;

-- Words arrive folded and parted by spaces (search/words.py), so the simplest tokenizer is the right one.
-- The row id is the record's number. `tagged` has the marks and the words of the page's text. It comes first
-- because FTS5 spends two bytes on each posting of any other column.
CREATE VIRTUAL TABLE search_text USING fts5 (
    tagged, title, author, contributor, publisher, subject, identifier, notes,
    tokenize = "ascii tokenchars '_'", columnsize = 0, content = ''
);
-- Fewer and larger merges make a harvest cheaper.
INSERT INTO search_text (search_text, rank) VALUES ('automerge', 8);
CREATE VIRTUAL TABLE search_dictionary USING fts5vocab (search_text, row);

-- What each record has put into search_text, deflated: FTS5 must be told it again to take the record out.
CREATE TABLE search_terms (
    record INTEGER PRIMARY KEY,
    terms BLOB NOT NULL
);

-- Every word that a title, a name or a subject has ever had, by a key that both alphabets share.
CREATE TABLE search_words (
    sound TEXT NOT NULL,
    word TEXT NOT NULL,
    PRIMARY KEY (sound, word)
) WITHOUT ROWID;

-- The A to Z indexes: how many records each author and each subject has.
CREATE TABLE search_headings (
    facet TEXT NOT NULL,
    filing TEXT NOT NULL,
    value TEXT NOT NULL,
    held INTEGER NOT NULL,
    shown INTEGER NOT NULL,
    approved INTEGER NOT NULL,
    PRIMARY KEY (facet, filing, value)
) WITHOUT ROWID;

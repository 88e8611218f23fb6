-- The index is made anew, and the upgrade then fills it from the records (search/index.py).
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

-- What each record has put into search_text, deflated: FTS5 must be told it again to take the record out.
CREATE TABLE search_terms (
    record INTEGER PRIMARY KEY,
    terms BLOB NOT NULL
);

-- Every word that a description has ever had, by a key that is the same in Cyrillic and in Latin letters.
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

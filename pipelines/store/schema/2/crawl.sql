-- The words of the link to a document, or the title of a frame's page.
ALTER TABLE frontier ADD COLUMN text TEXT NOT NULL DEFAULT '';
-- A hash of the last reply, which stands in for an ETag where the server sends none.
ALTER TABLE frontier ADD COLUMN digest TEXT;

-- The pages that are chapters of a book.
CREATE TABLE chapters (
    key TEXT PRIMARY KEY,  -- of the capture
    site TEXT NOT NULL,
    book TEXT NOT NULL,  -- the address of the book's first page
    inherited TEXT NOT NULL DEFAULT '[]'  -- JSON: the statements that the capture has from the book
) WITHOUT ROWID;
CREATE INDEX chapters_of_book ON chapters (site, book);

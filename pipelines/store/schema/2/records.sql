-- Captures that a harvest would withdraw: see pipelines/catalogue/withdrawing.py.
CREATE TABLE withdrawals (
    capture INTEGER PRIMARY KEY REFERENCES captures ON DELETE CASCADE,
    cause TEXT NOT NULL,
    run TEXT NOT NULL,  -- the harvest that last met the cause
    since TEXT NOT NULL,
    state TEXT NOT NULL  -- waiting, due, held or kept
);

-- From this format on, descriptions, captures and RDF may be packed (see pipelines/store/packing.py), so what
-- a query needs of them has a column of its own.
ALTER TABLE captures ADD COLUMN digest TEXT;
ALTER TABLE captures ADD COLUMN source TEXT;  -- the URL or path that was read
UPDATE captures SET digest = capture ->> 'digest', source = capture ->> '$.candidates.source';

-- Of all that the UNIMARC and the RDF (now Turtle) depend on. They are served only while it is today's.
ALTER TABLE contents ADD COLUMN stamp INTEGER NOT NULL DEFAULT 0;

-- The last record that pipelines/store/upgrading.py has been through.
INSERT INTO facts SELECT 'upgrading', 0 WHERE EXISTS (SELECT 1 FROM records);

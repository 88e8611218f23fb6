-- The systems that records are delivered to.
CREATE TABLE destinations (
    n INTEGER PRIMARY KEY,
    key TEXT NOT NULL UNIQUE,  -- the name with its case folded
    name TEXT NOT NULL,
    format TEXT NOT NULL,
    profile TEXT NOT NULL,
    encoding TEXT NOT NULL,
    approved_only INTEGER NOT NULL,
    stamp INTEGER NOT NULL DEFAULT 0  -- the fingerprint under which its records were last compared
);

-- The records that a destination holds. A row outlives its record, until the deletion has been sent.
CREATE TABLE delivered (
    destination INTEGER NOT NULL REFERENCES destinations ON DELETE CASCADE,
    id TEXT NOT NULL,
    url TEXT NOT NULL,
    touched TEXT NOT NULL,  -- the record's at the last comparison; empty if it must be compared again
    digest BLOB NOT NULL,  -- of the record as it was sent
    PRIMARY KEY (destination, id)
) WITHOUT ROWID;

CREATE TABLE deliveries (
    n INTEGER PRIMARY KEY,
    destination INTEGER NOT NULL REFERENCES destinations ON DELETE CASCADE,
    number INTEGER NOT NULL,
    made TEXT NOT NULL,
    format TEXT NOT NULL,
    encoding TEXT NOT NULL,
    new INTEGER NOT NULL,
    changed INTEGER NOT NULL,
    deleted INTEGER NOT NULL,
    UNIQUE (destination, number)
);

-- A delivery's file, in pieces that are compressed with zlib.
CREATE TABLE delivery_parts (
    n INTEGER PRIMARY KEY,
    delivery INTEGER NOT NULL REFERENCES deliveries ON DELETE CASCADE,
    data BLOB NOT NULL
);
CREATE INDEX delivery_parts_by_delivery ON delivery_parts (delivery);

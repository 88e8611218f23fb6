CREATE TABLE users (
    key TEXT PRIMARY KEY,  -- the name with its case folded
    name TEXT NOT NULL,
    password TEXT NOT NULL,  -- scrypt$N$r$p$salt$hash
    added TEXT NOT NULL
) WITHOUT ROWID;

CREATE TABLE sessions (
    token TEXT PRIMARY KEY,  -- a hash of the cookie, so that a copy of the store signs nobody in
    user TEXT REFERENCES users ON DELETE CASCADE,  -- NULL for the one-time link
    expires TEXT NOT NULL
) WITHOUT ROWID;

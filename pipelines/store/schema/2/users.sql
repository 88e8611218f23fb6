-- Only administrators change settings and users. Those who were users before there were roles could do all.
ALTER TABLE users ADD COLUMN is_administrator INTEGER NOT NULL DEFAULT 1;

-- How far the harvest of each OAI-PMH repository has come.
CREATE TABLE repositories (
    address TEXT NOT NULL,   -- the base URL, as url_key gives it
    set_spec TEXT NOT NULL,  -- empty for the whole repository
    source_name TEXT NOT NULL,  -- empty for a harvest by hand
    position TEXT NOT NULL,  -- JSON
    PRIMARY KEY (address, set_spec, source_name)
) WITHOUT ROWID;

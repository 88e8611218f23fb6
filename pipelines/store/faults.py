"""SQLite's failures in plain words."""

import sqlite3

_EXPLANATIONS = {
    "SQLITE_FULL": "the disk is full; all that was stored before is safe, so free some space and try again",
    "SQLITE_IOERR": "the disk failed or is full; all that was stored before is safe, so check the free space",
    "SQLITE_BUSY": "another program keeps the store locked; try again when it has finished",
    "SQLITE_READONLY": "the store or its folder is read-only; check the permissions",
    "SQLITE_CANTOPEN": "the store cannot be opened; check its folder and the permissions",
    "SQLITE_NOTADB": "the file is no harvest store; name another with --store",
    "SQLITE_CORRUPT": "the store is damaged; restore a backup",
}


def explain_fault(error: sqlite3.Error) -> str:
    family = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
    return _EXPLANATIONS.get(family, f"the store failed: {error}")

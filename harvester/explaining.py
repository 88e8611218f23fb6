"""Any expected failure, in one plain line."""

import errno
import sqlite3

from pipelines.store.faults import explain_fault


def explain(error: Exception) -> str:
    if isinstance(error, sqlite3.DatabaseError):
        return explain_fault(error)
    if not isinstance(error, OSError):
        return str(error)
    cause = "the disk is full; free some space and try again" if error.errno == errno.ENOSPC else None
    cause = cause or error.strerror or str(error)
    return f"{error.filename}: {cause}" if error.filename else cause

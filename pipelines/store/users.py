"""The cataloguers who may sign in, and their sessions."""

import hashlib
import hmac
import secrets
import unicodedata
from datetime import datetime, timedelta
from typing import NamedTuple

from mappings.errors import HarvesterError
from pipelines.store.connection import Store, timestamp

SESSION_LIFE = timedelta(days=14)
SHORTEST_PASSWORD = 8
# The name under which the holder of the one-time link appears in a record's history.
OWNER = "owner"

_PROLONGED_AFTER = timedelta(days=1)
_LONGEST_NAME = 60
# N, r and p: 32 MiB a hash. Each stored hash names its own, so these can rise.
_COST = (2**15, 8, 3)


class User(NamedTuple):
    name: str
    added: datetime
    is_administrator: bool


def check_user(name: str, password: str) -> None:
    if not (0 < len(name) <= _LONGEST_NAME and name.isprintable()):
        raise HarvesterError(f"{name!r} is no user name; give up to {_LONGEST_NAME} letters on one line")
    if len(password) < SHORTEST_PASSWORD:
        raise HarvesterError(f"the password is too short; give at least {SHORTEST_PASSWORD} characters")


def set_user(store: Store, name: str, password: str, *, is_administrator: bool = True) -> bool:
    """Adds a user, or gives one a new password and ends their sessions. Returns whether the user is new.

    A known user keeps their role, and the first one is an administrator in any case.
    """
    name = name.strip()
    check_user(name, password)
    salt = secrets.token_bytes(16)
    hashed = "$".join(("scrypt", *map(str, _COST), salt.hex(), _scrypt(password, salt, *_COST)))
    with store.transaction():
        is_new = not store.value("SELECT 1 FROM users WHERE key = ?", [user_key(name)])
        store.execute(
            "INSERT INTO users VALUES (?1, ?2, ?3, ?4, ?5) ON CONFLICT DO UPDATE SET password = ?3",
            [user_key(name), name, hashed, store.now(), is_administrator or not all_users(store)],
        )
        store.execute("DELETE FROM sessions WHERE user = ? OR user IS NULL", [user_key(name)])
    return is_new


def remove_user(store: Store, name: str) -> None:
    if not store.execute("DELETE FROM users WHERE key = ?", [user_key(name)]).rowcount:
        raise HarvesterError(f'there is no user "{name}"; see the names with: harvester user list')


def set_role(store: Store, name: str, is_administrator: bool) -> None:
    store.execute("UPDATE users SET is_administrator = ? WHERE key = ?", [is_administrator, user_key(name)])


def all_users(store: Store) -> list[User]:
    rows = store.execute("SELECT name, added, is_administrator FROM users ORDER BY key")
    return [User(name, datetime.fromisoformat(added), bool(role)) for name, added, role in rows]


def by_name(store: Store, name: str) -> User | None:
    return next((user for user in all_users(store) if user_key(user.name) == user_key(name)), None)


def is_password(store: Store, name: str, password: str) -> bool:
    """Takes as long for a name that nobody has."""
    hashed = store.value("SELECT password FROM users WHERE key = ?", [user_key(name)])
    _, n, r, p, salt, expected = hashed.split("$") if hashed else ("", *_COST, "", "")
    return hmac.compare_digest(_scrypt(password, bytes.fromhex(salt), int(n), int(r), int(p)), expected)


def open_session(store: Store, name: str | None) -> str:
    """Returns the token for the cookie. A session with no name lasts only until there is a user."""
    token = secrets.token_urlsafe(32)
    with store.transaction():
        store.execute("DELETE FROM sessions WHERE expires <= ?", [store.now()])
        store.execute(
            "INSERT INTO sessions VALUES (?, ?, ?)",
            [_digest(token), name and user_key(name), timestamp(store.clock() + SESSION_LIFE)],
        )
    return token


def session_user(store: Store, token: str) -> User | None:
    """A session in use is prolonged, so that none ends while its user fills in a form."""
    row = store.execute(
        "SELECT coalesce(name, ?1), coalesce(added, ?3), coalesce(is_administrator, 1), expires"
        " FROM sessions LEFT JOIN users ON key = user WHERE token = ?2 AND expires > ?3",
        [OWNER, _digest(token), store.now()],
    ).fetchone()
    if row is None:
        return None
    fresh = store.clock() + SESSION_LIFE
    if row["expires"] < timestamp(fresh - _PROLONGED_AFTER):
        store.execute("UPDATE sessions SET expires = ? WHERE token = ?", [timestamp(fresh), _digest(token)])
    return User(row[0], datetime.fromisoformat(row[1]), bool(row[2]))


def close_session(store: Store, token: str) -> None:
    store.execute("DELETE FROM sessions WHERE token = ?", [_digest(token)])


def user_key(name: str) -> str:
    return unicodedata.normalize("NFKC", name).strip().casefold()


def _scrypt(password: str, salt: bytes, n: int, r: int, p: int) -> str:
    # Keyboards differ in whether "й" is one character or two.
    typed = unicodedata.normalize("NFKC", password).encode(errors="replace")
    return hashlib.scrypt(typed, salt=salt, n=n, r=r, p=p, maxmem=256 * n * r, dklen=32).hex()


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()

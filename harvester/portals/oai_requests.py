"""Checking an OAI-PMH request, and the resumption tokens that carry one on."""

import base64
import json
import re
from datetime import datetime
from typing import NamedTuple, Self

from mappings.vocabulary.text import one_line

TOKEN = "resumptionToken"
_LIST = ({"metadataPrefix"}, {"from", "until", "set", TOKEN})
# Each verb's required and optional arguments.
_VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), {TOKEN}),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}
_NAME = r"[A-Za-z0-9\-_.!~*'()]+"
_TIME = r"\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\dZ)?"
# A reply repeats the arguments, so those that would not fit its schema are refused.
_SYNTAX = {
    "metadataPrefix": _NAME,
    "set": rf"{_NAME}(?::{_NAME})*",
    "from": _TIME,
    "until": _TIME,
    "identifier": r"[A-Za-z][A-Za-z0-9+.-]*:(?:[\w.~:/?@!$&'()*+,;=-]|%[0-9A-Fa-f]{2})+|[\w.-]+",
    TOKEN: r".+",
}


class OaiError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Listing(NamedTuple):
    """A list request and how far it has come. It holds no state of the server, so a token never expires."""

    prefix: str
    set_spec: str
    since: str
    until: str
    touched: str = ""
    number: int = 0
    cursor: int = 0
    size: int = 0

    @classmethod
    def of(cls, arguments: dict[str, str]) -> Self:
        if TOKEN in arguments:
            return cls._from_token(arguments[TOKEN])
        since, until = arguments.get("from", "0001-01-01"), arguments.get("until", "9999-12-31")
        return cls(
            arguments["metadataPrefix"],
            arguments.get("set", ""),
            since if "T" in since else f"{since}T00:00:00Z",
            until if "T" in until else f"{until}T23:59:59Z",
        )

    def token(self) -> str:
        return base64.urlsafe_b64encode(json.dumps(self, separators=(",", ":")).encode()).decode().rstrip("=")

    @classmethod
    def _from_token(cls, token: str) -> Self:
        try:
            listing = cls(*json.loads(base64.urlsafe_b64decode(token + "==")))
        except (ValueError, TypeError, RecursionError):
            raise bad_token() from None
        texts, numbers = listing[:5], listing[5:]
        if not all(isinstance(text, str) and text.isascii() for text in texts):
            raise bad_token()
        if not all(isinstance(number, int) and 0 < number < 2**62 for number in numbers):
            raise bad_token()
        return listing


def bad_token() -> OaiError:
    return OaiError("badResumptionToken", "This repository issued no such token; start the list again.")


def checked(pairs: list[tuple[str, str]]) -> dict[str, str]:
    """The arguments of a well-formed request, the verb among them."""
    verbs = [value for name, value in pairs if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise OaiError("badVerb", f"Give one verb: {', '.join(_VERBS)}.")
    arguments = dict(pairs)
    if len(arguments) < len(pairs):
        raise _bad_argument("An argument is repeated.")
    _check_names(verbs[0], set(arguments) - {"verb"})
    for name, value in arguments.items():
        if name in _SYNTAX and not re.fullmatch(_SYNTAX[name], value, re.ASCII):
            raise _bad_argument(f'"{value[:80]}" is no valid value of {name}.')
    _check_times([arguments[name] for name in ("from", "until") if name in arguments])
    return {name: one_line(value) for name, value in arguments.items()}


def _check_names(verb: str, names: set[str]) -> None:
    required, optional = _VERBS[verb]
    if unknown := names - required - optional:
        raise _bad_argument(f'{verb} takes no argument "{min(unknown)[:80]}".')
    if TOKEN in names and len(names) > 1:
        raise _bad_argument(f"A {TOKEN} comes with no other argument.")
    if TOKEN not in names and (missing := required - names):
        raise _bad_argument(f"{verb} needs {' and '.join(sorted(missing))}.")


def _check_times(times: list[str]) -> None:
    for time in times:
        try:
            datetime.fromisoformat(time)
        except ValueError:
            raise _bad_argument(f"{time} is not in the calendar.") from None
    if len(set(map(len, times))) > 1:
        raise _bad_argument("Give from and until both as days or both with the time.")
    if times != sorted(times):
        raise _bad_argument("from is later than until.")


def _bad_argument(message: str) -> OaiError:
    return OaiError("badArgument", message)

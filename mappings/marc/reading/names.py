"""Access points and the imprint, as statements."""

import re
from collections.abc import Iterator
from functools import cache

from mappings.marc.reading.rows import Match
from mappings.marc.tables import table
from mappings.model import Kind, Statement
from mappings.normal.identifiers import find_orcid
from mappings.normal.qualifiers import normal_role
from mappings.normal.tables import spelling_key
from mappings.original import LIBRARY
from mappings.vocabulary import words

_KINDS: dict[str, Kind] = {"person": "person", "body": "body", "meeting": "meeting"}


def read_name(found: Match) -> Iterator[Statement]:
    """A relator overrules the tag, since MARC 21 has one tag for further authors and for all others."""
    kind = _KINDS.get(found.row, "unknown")
    if found.field.tag == "720" and found.field.indicators == "1 ":
        kind = "person"
    elif found.row == "corporate":
        kind = "meeting" if found.field.indicators[0] == "1" else "body"
    # With a title, the field names another work.
    if found.all("work") or not (name := _person(found) if kind == "person" else _body(found)):
        return
    statement = Statement(
        found.section, name, LIBRARY, kind=kind,
        dates=found.first("dates") or None, uri=find_orcid(" ".join(found.all("orcid"))),
    )  # fmt: skip
    roles = list(dict.fromkeys(map(role_of, found.all("relator"))))
    for role in roles or [found.section]:
        if role in ("creator", "contributor"):
            yield statement._replace(element=role)
        elif role != "publisher":
            is_main = found.section == "creator" and found.field.tag in table("reading")["words"]["main_tags"]
            element = "creator" if is_main and "creator" not in roles else "contributor"
            yield statement._replace(element=element, role=role)


def read_publishers(found: Match) -> Iterator[Statement]:
    """Each publisher has the places that stand before it. IRBIS writes subfields in any order."""
    values = [(name, text) for name, text in found.values if name != "date" and not is_unknown(text)]
    if found.row == "unordered":
        values.sort(key=lambda value: value[0] != "place")
    places: list[str] = []
    is_taken = False
    for name, text in values:
        if name == "place":
            places, is_taken = [*([] if is_taken else places), text.strip("[]")], False
        elif name == "publisher":
            is_taken = True
            value = text.strip("[]") if text.count("[") != text.count("]") else text
            yield Statement("publisher", value, LIBRARY, kind="body", place=" ; ".join(places) or None)
    if places and not any(name == "publisher" for name, _ in values):
        yield Statement("publisher", " ; ".join(places), LIBRARY, "place")


def is_unknown(text: str) -> bool:
    """Whether the words only say that a place, a publisher or a date is not known."""
    return spelling_key(text) in _unknowns()


def _person(found: Match) -> str:
    parts = (found.first("name"), found.first("given", "initials"), *found.all("addition"))
    name = ", ".join(part for part in parts if part)
    return f"{name} {found.first('numeral')}".strip() if parts[0] else ""


def _body(found: Match) -> str:
    """`Name (Place). Division (2 ; 2003 ; Kyiv)`"""
    text = ""
    for name, part in found.values:
        if name in ("name", "unit"):
            text = f"{text.removesuffix('.')}. {part}" if text else part
        elif name == "qualifier":
            text = f"{text} ({part.strip('()')})"
    details = " ; ".join(part.strip("() :;") for part in found.all("detail"))
    return f"{text} ({details})" if text and details else text


def role_of(relator: str) -> str:
    """A code or a term that the tables lack makes a contributor with no role."""
    key = spelling_key(re.sub(r"^https?://\S*/|(?<=^\d{3}) .*", "", relator))
    return _roles().get(key) or normal_role(key) or "contributor"


@cache
def _roles() -> dict[str, str]:
    own = {"author": "creator", "other": "contributor"}
    rows = words.table("roles")
    known = {spelling_key(term): own.get(role, role) for role in rows for term in rows[role].values()}
    return known | dict(table("reading")["relators"])


@cache
def _unknowns() -> frozenset[str]:
    ours = (
        term
        for key, row in words.table("words").items()
        if key.startswith(("unknown_", "no_"))
        for term in row.values()
    )
    return frozenset(map(spelling_key, (*ours, *table("reading")["words"]["unknown"])))

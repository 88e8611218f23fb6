"""The spellings under which a harvested name may stand in the authority file.

The authority file outranks the form of a name. So a name that was taken by its form for a person's and
inverted, or for a list and split, is also looked up as the page gave it.
"""

from collections.abc import Mapping
from functools import lru_cache

from mappings.authority.keys import name_key
from mappings.model import NAME_ELEMENTS, Statement
from mappings.normal.imprints import read_imprint


def spellings(statement: Statement) -> Mapping[str, str]:
    """Spellings by their keys, the fullest first. There is none for what cannot be a body."""
    if statement.element not in NAME_ELEMENTS or _is_declared_person(statement):
        return {}
    if statement.element == "publisher" and (imprint := read_imprint(statement.value)).places:
        return {name_key(imprint.name): statement.value}
    return _spellings(statement.value, statement.raw or "", statement.kind == "person")


@lru_cache(maxsize=4096)
def _spellings(value: str, raw: str, is_person: bool) -> Mapping[str, str]:
    if is_person and raw:
        family, _, given = value.partition(", ")
        direct = f"{given} {family}".strip()
        if direct == raw or name_key(direct) in name_key(raw):
            value = direct
    key, found = name_key(value), {}
    if raw and raw != value:
        for whole in (raw, *raw.split(";")):
            if set(key.split()).issubset(name_key(whole).split()):
                found[name_key(whole)] = " ".join(whole.split())
    found[key] = value
    found.pop("", None)
    return found


def _is_declared_person(statement: Statement) -> bool:
    """schema.org's Person is no declaration, since many sites call every account so."""
    return statement.kind == "person" and (
        statement.origin == "edit"
        or "orcid.org/" in (statement.uri or "")
        or "personalname" in (statement.tag or "").lower()
    )

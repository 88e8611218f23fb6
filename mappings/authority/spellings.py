"""The spellings under which a harvested name may stand in the authority file.

The authority file outranks the form of a name. So a name that was taken by its form for a person's and
inverted, or for a list and split, is also looked up as the page gave it.
"""

from mappings.authority.keys import name_key
from mappings.model import NAME_ELEMENTS, Statement


def spellings(statement: Statement) -> dict[str, str]:
    """Spellings by their keys, the fullest first. There is none for what cannot be a body."""
    if statement.element not in NAME_ELEMENTS or _is_declared_person(statement):
        return {}
    value = statement.value
    if statement.kind == "person":
        family, _, given = value.partition(", ")
        value = f"{given} {family}".strip()
    key = name_key(value)
    found = {}
    if raw := statement.raw:
        words = set(key.split())
        for whole in (raw, *raw.split(";")) if ";" in raw else (raw,):
            if words.issubset((whole_key := name_key(whole)).split()):
                found[whole_key] = " ".join(whole.split())
    elif statement.kind == "person":
        found[name_key(statement.value)] = statement.value
    found[key] = value
    found.pop("", None)
    return found


def _is_declared_person(statement: Statement) -> bool:
    """schema.org's Person is no declaration, since many sites call every account so."""
    return statement.kind == "person" and (
        statement.origin == "edit"
        or statement.uri is not None
        or "personalname" in (statement.tag or "").lower()
    )

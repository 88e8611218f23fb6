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
    value, found = statement.value, {}
    if raw := statement.raw:
        words = set(name_key(value).split())
        for whole in (raw, *raw.split(";")) if ";" in raw else (raw,):
            if words.issubset((key := name_key(whole)).split()):
                found[key] = " ".join(whole.split())
        if statement.kind == "person":
            family, _, given = value.partition(", ")
            if name_key(direct := f"{given} {family}".strip()) in name_key(raw):
                value = direct
    found[name_key(value)] = value
    found.pop("", None)
    return found


def _is_declared_person(statement: Statement) -> bool:
    """schema.org's Person is no declaration, since many sites call every account so."""
    return statement.kind == "person" and (
        statement.origin == "edit"
        or "orcid.org/" in (statement.uri or "")
        or "personalname" in (statement.tag or "").lower()
    )

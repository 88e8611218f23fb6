"""The words that records are given in the language of cataloguing."""

from collections.abc import Mapping
from functools import cache

from mappings.tables import tables_in

table = tables_in("mappings.vocabulary")


@cache
def words_in(language: str) -> Mapping[str, str]:
    return {key: forms[language] for key, forms in table("words").items()}


def role_label(role: str, language: str) -> str:
    """A role that is not in the list stays as the page has it."""
    return str(table("roles").get(role, {}).get(language, role))


def relator_code(role: str) -> str:
    """The code for UNIMARC's $4."""
    roles = table("roles")
    return str(roles[role if role in roles else "other"]["code"])

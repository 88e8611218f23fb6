"""The licence, the terms of access, and a statement of rights in words."""

from mappings.model import Statement
from mappings.normal.licences import licence_name
from pipelines.choose.evidence import Evidence
from pipelines.choose.ranking import Signs, rank
from pipelines.choose.trust import best_of_each, distinct
from pipelines.choose.wording import key_of, words_of
from pipelines.rewriting import with_value

_FEWEST_LETTERS = 4


def rights(evidence: Evidence) -> list[Statement]:
    found = evidence.candidates("rights")
    licences = [one._replace(qualifier="license") for one in found if _is_licence(one)]
    chosen = evidence.take(
        rank("licence", licences, lambda one: _signs(one, licences), lambda one: one.value)
    )
    others = [
        one for one in found if not _is_licence(one) and (one.origin == "settings" or not _is_code(one))
    ]
    others = [with_value(one, _as_notice(one.value)) for one in others if not _only_names(one, evidence)]
    others = best_of_each(others, lambda one: (one.scheme, one.qualifier == "accessRights"))
    return distinct([*others, *chosen], lambda one: key_of(one.value))


def _is_licence(found: Statement) -> bool:
    return found.scheme == "URL" and (found.qualifier == "license" or licence_name(found.value) is not None)


def _as_notice(text: str) -> str:
    """`2016 Ann Doe` has lost its sign."""
    text = text.lstrip(". ")
    return f"© {text}" if text[:4].isdecimal() and text[4:5] == " " else text


def _only_names(found: Statement, evidence: Evidence) -> bool:
    """The `copyright` tag often holds the publisher's name and nothing more."""
    names = (*evidence.chosen["publisher"], *evidence.chosen["creator"])
    is_bare = found.origin == "html" and "©" not in found.value
    return is_bare and any(words_of(found.value) == words_of(name.value) for name in names)


def _is_code(found: Statement) -> bool:
    """A system's own value, such as `2`, `Y` or `true`."""
    return (
        sum(map(str.isalpha, found.value)) < _FEWEST_LETTERS and not found.value.startswith(("©", "CC"))
    ) or found.value.lower() in ("true", "false")


def _signs(found: Statement, licences: list[Statement]) -> Signs:
    return {
        "is_unknown": licence_name(found.value) is None and found.origin != "settings",
        "is_waiver": "/publicdomain/" in found.value and any("/licenses/" in one.value for one in licences),
    }

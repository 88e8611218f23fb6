"""Reads what people type into a search box. Stray quotation marks and brackets are passed over."""

import re
from collections.abc import Iterable, Mapping

from mappings.tables import packaged_table
from pipelines.store.search.clauses import AllOf, AnyOf, Clause, QueryError, Words, check_size
from pipelines.store.search.terms import FIELDS, having, term

__all__ = ["FIELDS", "parse"]

_LONGEST = 2000
_FIELD_NAMES = {
    name: field
    for field, others in packaged_table(__package__, "habits")["fields"].items()
    for name in (field, *others.split())
}
_OR = ("OR", "АБО", "ИЛИ")
_NOT = ("NOT",)
_AND = ("AND",)
_TOKEN = re.compile(
    rf"""(?P<minus>-)?
    (?: (?P<udc>(?:удк|udc|udk)(?::\s?|\s)?) (?P<number>[\[(=]?[0-9]\S*(?:\s[(:+]\s?[0-9=]\S*)*) |
        (?:(?P<field>{"|".join(_FIELD_NAMES)}):(?:(?<=[а-я]:)\s)?)?
        (?: ["«„“](?P<phrase>[^"«»„“”]*)["»“”] | \((?P<group>[^()]*)\) | (?P<word>\S+) )
    )""",
    re.VERBOSE | re.IGNORECASE,
)
# In these fields a space belongs to the value.
_ONE_VALUE = ("date", "identifier")


def parse(
    text: str = "", fields: Mapping[str, str] | None = None, filters: Iterable[tuple[str, str]] = ()
) -> Clause:
    """Keywords, the fields of a search form and the chosen values of facets, all of which must hold."""
    if unknown := set(fields or ()) - set(FIELDS):
        raise QueryError("unknown-field", min(unknown))
    boxes: list[tuple[str | None, str]] = [(None, text), *(fields or {}).items()]
    typed = [_box(field, " ".join(value.split())) for field, value in boxes if value.strip()]
    clause = AllOf((*typed, *(having(facet, value) for facet, value in dict.fromkeys(filters))))
    check_size(clause)
    return clause


def _box(field: str | None, text: str) -> Clause:
    if len(text) > _LONGEST:
        raise QueryError("too-long")
    if not (clause := term(field, text) if field in _ONE_VALUE else _sequence(field, text)):
        raise QueryError("no-words", text)
    return clause


def _sequence(field: str | None, text: str) -> Clause | None:
    """OR binds tighter than the space between terms, as it does in web search."""
    wanted: list[list[Clause]] = []
    unwanted: list[Clause] = []
    operator = ""
    for token in _TOKEN.finditer(text):
        if token[0] in (*_OR, *_NOT, *_AND) and token[0] != text:
            operator = token[0]
        elif clause := _clause_of(token, field):
            if token["minus"] or operator in _NOT:
                unwanted.append(clause)
            elif operator in _OR and wanted:
                wanted[-1].append(clause)
            else:
                wanted.append([clause])
            operator = ""
    clauses = [either[0] if len(either) == 1 else AnyOf(tuple(either)) for either in wanted]
    return AllOf(_in_runs(clauses), tuple(unwanted)) if clauses or unwanted else None


def _clause_of(token: re.Match[str], field: str | None) -> Clause | None:
    if token["udc"]:
        # A note may quote a number that the record does not have as its class.
        readings = (
            term("udc", token["number"]),
            term(field, f"{token['udc']} {token['number']}", is_phrase=True),
        )
        return AnyOf(tuple(filter(None, readings)))
    field = _FIELD_NAMES.get((token["field"] or "").lower(), field)
    if token["group"] is not None:
        return _sequence(field, token["group"])
    return term(field, token["word"] or token["phrase"], is_phrase=token["word"] is None)


def _in_runs(clauses: list[Clause]) -> tuple[Clause, ...]:
    """Joins neighbouring plain words of a field, so that ranking knows the order in which they were typed."""
    joined: list[Clause] = []
    for clause in clauses:
        match joined[-1:], clause:
            case [Words(field, before, False)], Words(same, after, False) if field == same:
                joined[-1] = Words(field, before + after)
            case _:
                joined.append(clause)
    return tuple(joined)

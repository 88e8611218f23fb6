"""Turns CQL into the catalogue's own clauses."""

import logging
import re
from typing import Any

import cql
from cql.lexer import CQLLexerError
from cql.parser import CQLParserError, CQLSearchClause

from harvester.portals.sru_profile import CONTEXT_SETS, INDEXES, DiagnosticError
from pipelines.store.search.clauses import AllOf, AnyOf, Clause, QueryError, Reason, check_size
from pipelines.store.search.periods import period
from pipelines.store.search.query import Sort
from pipelines.store.search.terms import term, titled

# The parser logs each syntax error that it raises, and those are the client's business.
logging.getLogger("cql").setLevel(logging.CRITICAL)

_LONGEST = 2000
# FTS5 reads brackets only so deep.
_DEEPEST = 20
_DIAGNOSTICS: dict[Reason, int] = {
    "date": 36,
    "no-words": 27,
    "too-long": 38,
    "short-prefix": 29,
    "unknown-field": 16,
}
_SORTS: dict[tuple[str, bool], Sort] = {
    ("title", True): "title",
    ("date", True): "oldest",
    ("date", False): "date",
}
_WHOLE = ("==", "exact", "<>")
_ORDERED = ("<", "<=", ">", ">=", "within")
_RELATIONS = ("=", "scr", "all", "any", "adj", *_WHOLE, *_ORDERED)
# What these ask for is done anyway.
_IDLE_MODIFIERS = ("relevant", "stem", "word", "masked", "ignorecase", "ignoreaccents", "isodate")
_INNER_MASK = re.compile(r"(?<![\w\\])\*|(?<!\\)[*?]\w")
_ANCHOR = re.compile(r"(?<!\S)\^|(?<!\\)\^(?!\S)")

Prefixes = dict[str | None, str]


def translate(query: str) -> tuple[Clause, Sort]:
    if len(query) > _LONGEST:
        raise DiagnosticError(12, str(_LONGEST))
    try:
        parsed: Any = cql.parse(query)
    except (CQLLexerError, CQLParserError) as error:
        raise DiagnosticError(10, error.args[0]) from None
    try:
        clause = _clause(parsed.root, {}, 0)
        check_size(clause)
    except QueryError as error:
        raise DiagnosticError(_DIAGNOSTICS[error.reason], str(error)) from None
    keys = [(str(key.index), "descending" not in _modifiers(key)) for key in parsed.root.sortSpecs]
    return clause, sort_of(keys)


def sort_of(keys: list[tuple[str, bool]]) -> Sort:
    """Each key is an index, and whether it ascends."""
    if len(keys) > 1:
        raise DiagnosticError(84, "1")
    if not keys:
        return "relevance"
    index, ascends = keys[0]
    field = index.lower().removeprefix("dc.")
    if (field, ascends) not in _SORTS:
        raise DiagnosticError(90 if field == "title" else 88, index)
    return _SORTS[field, ascends]


def _clause(node: Any, prefixes: Prefixes, depth: int) -> Clause:
    prefixes = prefixes | {one.prefix and one.prefix.lower(): one.uri for one in node.prefixes}
    if isinstance(node, CQLSearchClause):
        return _search_clause(node, prefixes)
    operator = str(node.operator.value).lower()
    if depth >= _DEEPEST:
        raise DiagnosticError(38, str(_DEEPEST))
    if operator == "prox":
        raise DiagnosticError(39)
    if modifiers := _modifiers(node.operator):
        raise DiagnosticError(46, modifiers[0])
    left, right = (_clause(side, prefixes, depth + 1) for side in (node.left, node.right))
    if operator == "not":
        return AllOf((left,), (right,))
    return AnyOf((left, right)) if operator == "or" else AllOf((left, right))


def _search_clause(node: Any, prefixes: Prefixes) -> Clause:
    field = _field(str(node.index), prefixes) if node.index else "any"
    if field == "all records":
        return AllOf()
    relation = _relation(node.relation) if node.relation else "="
    if relation in _ORDERED:
        if field != "date":
            raise DiagnosticError(22, f"{node.index} {relation}")
        return _dates(relation, node.term.strip())
    clause = _terms(None if field == "any" else field, relation, node.term)
    return AllOf(but_not=(clause,)) if relation == "<>" else clause


def _field(index: str, prefixes: Prefixes) -> str:
    prefix, _, base = index.lower().rpartition(".")
    if uri := prefixes.get(prefix or None):
        # Releases of a context set differ only in what follows their name.
        known = (name for name, ours in CONTEXT_SETS.items() if uri.startswith(ours.rstrip("0123456789./")))
        prefix = next(known, uri)
    if prefix and prefix not in CONTEXT_SETS:
        raise DiagnosticError(15, prefix)
    for name, field in INDEXES.items():
        if name.lower().endswith(f"{prefix}.{base}"):
            return field
    raise DiagnosticError(16, index)


def _relation(relation: Any) -> str:
    name = str(relation.comparitor).lower().removeprefix("cql.")
    if name not in _RELATIONS:
        raise DiagnosticError(19, name)
    if unknown := [modifier for modifier in _modifiers(relation) if modifier not in _IDLE_MODIFIERS]:
        raise DiagnosticError(20, unknown[0])
    return name


def _modifiers(node: Any) -> list[str]:
    return [modifier.name.basename.lower() for modifier in node.modifiers or ()]


def _terms(field: str | None, relation: str, text: str) -> Clause:
    """A ? that ends a word is punctuation: cataloguers paste titles, and Koha escapes nothing."""
    if "://" not in text and _INNER_MASK.search(text):
        raise DiagnosticError(28, "only a * at the end of a word")
    # Words are matched wherever they stand, so an anchor narrows nothing.
    text = re.sub(r"\\.", " ", _ANCHOR.sub("", text))
    if relation in _WHOLE and field == "title":
        return titled(text)
    parts = text.split() if relation == "any" else [text]
    found = tuple(filter(None, (term(field, part, is_phrase=relation in ("adj", *_WHOLE)) for part in parts)))
    if not found:
        raise QueryError("no-words", text)
    return AnyOf(found)


def _dates(relation: str, text: str) -> Clause:
    if relation == "within":
        return period("..".join(text.split()))
    span = period(f"..{text}" if relation.startswith("<") else f"{text}..")
    return span if relation.endswith("=") else AllOf((span,), (period(text),))

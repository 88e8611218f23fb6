"""Rules that hold for a whole site or section, and the stage that lays them over harvested statements."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple

from mappings.model import Description, Statement
from pipelines.edits import apply_edits, values_of

ORIGIN = "rule"

RuleKind = Literal["hide", "select", "constant", "replace", "fill", "add"]
"""
hide      new records of the section start hidden
select    the value is read from a place on the page, when the page is harvested
constant  the statements stand in place of the whole element
replace   they stand in place of certain values, where those occur
fill      they are given where the element has no value of their qualifier
add       they are given beside the element's values
"""


class Rule(NamedTuple):
    section: str
    """A site or a part of it, as `url_key` spells addresses: `lib.example`, `lib.example/news`."""
    kind: RuleKind
    element: str = ""
    statements: tuple[Statement, ...] = ()
    instead_of: tuple[tuple[str, str], ...] = ()
    """Qualifiers and values."""
    selector: str = ""
    qualifier: str | None = None
    """Of the values that the selector finds."""

    @property
    def site(self) -> str:
        return self.section.partition("?")[0].partition("/")[0]

    def covers(self, key: str) -> bool:
        """A section with a query, such as `lib.example?view=news`, is its path with those parameters."""
        path, _, query = key.partition("?")
        own_path, _, own_query = self.section.partition("?")
        if own_query:
            return path == own_path and set(own_query.split("&")) <= set(query.split("&"))
        return f"{path}/".startswith(f"{own_path}/")

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {"statements": [found.to_json() for found in self.statements]}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Rule":
        statements = tuple(map(Statement.from_json, data["statements"]))
        return cls(**{**data, "statements": statements, "instead_of": tuple(map(tuple, data["instead_of"]))})


def apply_rules(description: Description, rules: Iterable[Rule]) -> Description:
    """The rules are those that cover the description, the oldest first."""
    for rule in rules:
        if (statements := _ruled(rule, description.all(rule.element))) is not None:
            description = apply_edits(description, {rule.element: statements})
    return description


def _ruled(rule: Rule, found: list[Statement]) -> list[Statement] | None:
    """None where the rule has nothing to say. It replaces no value of the library's own record."""
    if rule.kind != "add" and any(one.origin == "library" for one in found):
        return None
    wrong = [one for one in found if (one.qualifier or "", one.value) in rule.instead_of]
    kept = [one for one in found if one not in wrong]
    new = [one for one in rule.statements if not set(values_of([one])) & set(values_of(kept))]
    if rule.kind == "constant":
        return list(rule.statements)
    if rule.kind == "replace" and wrong:
        place = found.index(wrong[0])
        return [*kept[:place], *new, *kept[place:]]
    if rule.kind == "fill" and not _qualifiers(found) & _qualifiers(rule.statements):
        return [*new, *found]
    return [*found, *new] if rule.kind == "add" and new else None


def _qualifiers(statements: Iterable[Statement]) -> set[str]:
    return {qualifier for qualifier, _ in values_of(statements)}

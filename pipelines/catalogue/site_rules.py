"""From one correction to a rule for its site: proposing, previewing, laying down and removing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mappings.addresses import site_of, url_key
from mappings.model import Description, Record, Statement
from pipelines.catalogue import editing, sections
from pipelines.catalogue.revisions import refresh
from pipelines.edits import is_incidental, values_of
from pipelines.link import link_names
from pipelines.site_rules import ORIGIN, Rule, apply_rules
from pipelines.store import captures, editlog, records, site_rules
from pipelines.store.connection import Store

# Many repositories share these hosts, and each has a prefix of its own there.
_RESOLVERS = ("doi.org", "dx.doi.org", "hdl.handle.net")
# No two resources have these in common, and one value for all of a site's subjects would wipe out the rest.
_NEVER_CONSTANT = ("title", "identifier", "description", "subject")


class Change(NamedTuple):
    record: Record
    before: Sequence[Statement]
    after: Sequence[Statement]


class Difference(NamedTuple):
    """Between what a site gives for an element and what a cataloguer has made of it."""

    before: Sequence[Statement]
    after: Sequence[Statement]

    @property
    def added(self) -> list[Statement]:
        return [found for found in self.after if _gist(found) not in map(_gist, self.before)]

    @property
    def removed(self) -> list[Statement]:
        return [found for found in self.before if _gist(found) not in map(_gist, self.after)]


def correction_of(store: Store, record: Record, element: str) -> Difference:
    site = link_names(store, editing.as_ruled(store, record.id), [element])
    return Difference(_own_values(site, element), _own_values(record.description, element))


def page_of(store: Store, record: Record) -> str:
    """The address of the web page that the record was read from; empty if it was read from none."""
    held = captures.held_by_record(store, records.number_of(store, record.id))
    return next(
        (one.capture.key for one in held if one.capture.channel == "page" and site_of(one.capture.key)), ""
    )


def selecting(store: Store, record: Record, element: str, selector: str = "") -> Rule | None:
    """The rule that reads the corrected value from the page. None if there is no page, or no new value."""
    added, site = correction_of(store, record, element).added, site_of(page_of(store, record))
    return (
        Rule(site, "select", element, selector=selector, qualifier=added[0].qualifier)
        if added and site
        else None
    )


def site_section(url: str) -> str:
    steps = url_key(url).partition("?")[0].split("/")
    return "/".join(steps[: 2 if steps[0] in _RESOLVERS else 1])


def constants_from(store: Store, record: Record, element: str) -> list[Rule]:
    """The rules that would make a record's correction for the whole site, the most cautious first."""
    before, after = difference = correction_of(store, record, element)
    added, removed = _as_ruled(difference.added), values_of(difference.removed)
    rule = Rule(site_section(record.description.url), "replace", element, added, removed)
    rules = [rule] if removed else []
    if added and not removed and element not in ("title", "identifier", "description"):
        is_filling = element != "subject" and not any(one.qualifier == added[0].qualifier for one in before)
        rules.append(rule._replace(kind="fill" if is_filling else "add"))
    if element not in _NEVER_CONSTANT:
        rules.append(rule._replace(kind="constant", statements=_as_ruled(after), instead_of=()))
    return rules


def others_covered(store: Store, rule: Rule, record: Record) -> list[int]:
    own = records.number_of(store, record.id)
    return [number for number in site_rules.covered_by(store, rule, shown_only=True) if number != own]


def open_to(store: Store, rule: Rule, numbers: Sequence[int]) -> Iterator[Record]:
    """Those of the records in which no cataloguer has replaced the rule's element."""
    for number in numbers:
        made = editlog.corrections(editlog.edits_of(store, number)).get(rule.element)
        if made is None or made.added_subjects:
            yield editing.record_at(store, number)


def changes_by(store: Store, rule: Rule, numbers: Sequence[int]) -> Iterator[Change]:
    """What a rule with statements would do to these records."""
    for record in open_to(store, rule, numbers):
        if change := change_to(record, apply_rules(record.description, [rule]), rule.element):
            yield change


def change_to(record: Record, description: Description, element: str) -> Change | None:
    before, after = (_own_values(one, element) for one in (record.description, description))
    return Change(record, before, after) if [*map(_gist, before)] != [*map(_gist, after)] else None


def lay_down(store: Store, rule: Rule, user: str, record_id: str) -> None:
    """A constant or a selector replaces the earlier one of its element. A selector waits for a harvest."""
    whole = ("constant", "select")
    for stored in site_rules.every(store):
        old = stored.rule
        is_rival = old.kind in whole and rule.kind in whole and old.element == rule.element
        if old == rule or (is_rival and old.section == rule.section and old.qualifier == rule.qualifier):
            remove(store, stored, user)
    site_rules.put(store, rule, user, record_id)
    if rule.kind != "select":
        _refresh(store, site_rules.covered_by(store, rule))


def remove(store: Store, stored: site_rules.StoredRule, user: str) -> None:
    rule = stored.rule
    if rule.kind == "hide":
        sections.show(store, rule.section, user)
        return
    site_rules.delete(store, stored.n)
    if rule.kind == "select":
        editing.each_record(
            store, site_rules.with_pages_of(store, rule.site), lambda n: _unselect(store, n, rule)
        )
    else:
        _refresh(store, site_rules.covered_by(store, rule))


def _unselect(store: Store, number: int, rule: Rule) -> None:
    """Takes what the selector has found out of a record's captures."""
    for held in captures.held_by_record(store, number):
        found = held.capture.candidates
        kept = [one for one in found.statements if (one.origin, one.tag) != ("settings", rule.selector)]
        if len(kept) < len(found.statements):
            captures.rewrite(store, held.n, replace(held.capture, candidates=found.with_statements(kept)))
            refresh(store, number, final=True)


def _refresh(store: Store, numbers: Sequence[int]) -> None:
    editing.each_record(store, numbers, lambda number: refresh(store, number, final=True))


def _own_values(description: Description, element: str) -> list[Statement]:
    return [found for found in description.all(element) if not is_incidental(found)]


def _gist(found: Statement) -> tuple[str | None, ...]:
    """What a cataloguer can type."""
    return found.value, found.qualifier, found.scheme, found.kind, found.role, found.place, found.dates


def _as_ruled(statements: Sequence[Statement]) -> tuple[Statement, ...]:
    return tuple(
        found._replace(origin=ORIGIN, tag=None, raw=None, heading=None, guess=False, confidence=None)
        for found in statements
    )

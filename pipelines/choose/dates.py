"""The date of publication, and the other dates beside it."""

import re
from datetime import date

from mappings.model import GATHERED, Statement, is_normal_date
from mappings.normal.qualifiers import known_qualifiers
from pipelines.choose.evidence import Evidence
from pipelines.choose.trust import best_origin, by_origin, distinct, is_bibliographic, is_of_item

# In the order in which `Description.publication_date` looks for them.
_PUBLICATION = ("issued", None, "created", "dateCopyrighted")
_DEPOSIT = ("available", "dateAccepted", "dateSubmitted")
_AFTER_PUBLICATION = re.compile(
    "review|revis|updat|modif|expir|embargo|digit|scan|deposit|harvest", re.IGNORECASE
)


def dates(evidence: Evidence) -> list[Statement]:
    found = evidence.own("date")
    main = _publication(found) or _shared(evidence)
    others = [one for one in found if _stands_beside(one, main)]
    return distinct([main, *others] if main else others, lambda one: one.qualifier)


def _shared(evidence: Evidence) -> Statement | None:
    """Many pages may be of one date, if each was described or dated on its own."""
    vouched = [
        one
        for one in evidence.candidates("date")
        if (one.origin == "dc" or one.tag == "dateline") and evidence.has_own_title(one.origin)
    ]
    found = _publication(vouched)
    return found and found._replace(guess=True)


def _stands_beside(other: Statement, main: Statement | None) -> bool:
    """No date is kept that would be taken for the date of publication in place of the chosen one."""
    if not (is_normal_date(other.value) or is_bibliographic(other)):
        return False
    if other.qualifier not in _PUBLICATION:
        return other.qualifier == GATHERED or is_bibliographic(other) or not main or _day(other) > _day(main)
    if main is None:
        return not is_normal_date(other.value)
    is_later = _PUBLICATION.index(other.qualifier) > _PUBLICATION.index(main.qualifier)
    # What was created no earlier than it was issued is the record, or the scan.
    is_possible = other.qualifier != "created" or _day(other) < _day(main)
    return is_later and is_possible and other.qualifier is not None and other.origin == main.origin


def _publication(found: list[Statement]) -> Statement | None:
    usable = [one for one in found if one.qualifier in _PUBLICATION and is_normal_date(one.value)]
    offers = [_offer(group, found) for group in by_origin(usable)]
    if not offers:
        return _last_resort(found)
    return _most_precise(_most_credible(offers, found), offers)


def _offer(group: list[Statement], found: list[Statement]) -> Statement:
    """One origin's date. A repository lists the moment of deposit first, and the date of issue last."""
    if group[0].origin == "citation" and (
        dated := [one for one in group if not one.value.endswith("-01-01")]
    ):
        group = dated  # The first of January stands for a year that is all the publisher knew.
    qualifier = min((one.qualifier for one in group), key=_PUBLICATION.index)
    alike = [one for one in group if one.qualifier == qualifier]
    plain = [one for one in alike if "T" not in one.value and not _is_deposit(one, found)]
    if qualifier is None and is_bibliographic(group[0]):
        return min(plain or alike, key=lambda one: one.value[:4])
    return alike[0]


def _is_deposit(chosen: Statement, found: list[Statement]) -> bool:
    return any(one.qualifier in _DEPOSIT and _day(one) == _day(chosen) for one in found)


def _most_credible(offers: list[Statement], found: list[Statement]) -> Statement:
    """Dublin Core leads, but its plain date or `created` may be the day of deposit, scanning or review."""
    first = offers[0]
    if first.origin == "settings":
        return first
    rivals = [one for one in offers if one.qualifier == "issued" and not _agree(one, first)]
    if first.guess:
        # The day a file was written gives way even to a year read off its first page.
        return next((one for one in rivals if first.qualifier != "issued" or not one.guess), first)
    if first.qualifier != "issued":
        first = next((one for one in rivals if not one.guess and _outweighs(one, first, found)), first)
    if is_of_item(first) or (is_bibliographic(first) and "T" not in first.value):
        return first
    printed = (one for one in offers if one.origin == "text" and not one.guess and not _agree(one, first))
    return next((one for one in printed if _corrects(one, first)), first)


def _corrects(printed: Statement, stamp: Statement) -> bool:
    """A time stamp moves when a page is saved again, and in UTC it may fall on the eve of the printed day."""
    try:
        days = (date.fromisoformat(printed.value) - date.fromisoformat(_day(stamp))).days
    except ValueError:
        return False
    return days == 1 or (days < 0 and printed.tag == "dateline")


def _outweighs(issued: Statement, vague: Statement, found: list[Statement]) -> bool:
    def witnesses(day: Statement) -> int:
        return len({one.origin for one in found if one.qualifier in _PUBLICATION and _day(one) == _day(day)})

    if is_of_item(issued):
        return witnesses(issued) >= witnesses(vague) or _day(issued)[:4] < _day(vague)[:4]
    is_revision = any(one.qualifier == "modified" and _day(one) == _day(vague) for one in found)
    is_weak = vague.qualifier == "dateCopyrighted" or (is_revision and _day(issued) < _day(vague))
    return is_weak or witnesses(issued) > witnesses(vague)


def _most_precise(chosen: Statement, offers: list[Statement]) -> Statement:
    """A catalogue's `2004` stays a year, unless it only shortens a day that other origins give."""
    if is_of_item(chosen):
        return chosen
    finer = [one for one in offers if _day(one).startswith(f"{_day(chosen)}-") and not one.guess]
    return finer[0] if len(finer) > is_bibliographic(chosen) or (finer and is_of_item(finer[0])) else chosen


def _last_resort(found: list[Statement]) -> Statement | None:
    """A page that tells only when it was put online or revised appeared then in its present form.

    Dublin Core is taken at its word, but for a qualifier that is unknown, and so counts as none.
    """

    def stands_in(one: Statement) -> bool:
        if one.origin in ("dc", "oai"):
            qualifier = one.qualifier or ""
            return qualifier not in known_qualifiers("date") and not _AFTER_PUBLICATION.search(qualifier)
        return one.qualifier in ("available", "modified") and one.origin not in ("http", "settings")

    usable = [one for one in found if stands_in(one) and is_normal_date(one.value)]
    earliest = min(best_origin(usable), key=_day, default=None)
    return earliest and earliest._replace(qualifier=None, guess=True)


def _agree(one: Statement, other: Statement) -> bool:
    return _day(one).startswith(_day(other)) or _day(other).startswith(_day(one))


def _day(chosen: Statement) -> str:
    return chosen.value.partition("T")[0]

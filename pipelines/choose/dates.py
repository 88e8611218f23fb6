"""The date of publication, and the other dates beside it."""

from mappings.model import GATHERED, Statement, is_normal_date
from pipelines.choose.evidence import Evidence
from pipelines.choose.trust import best_origin, by_origin, distinct, is_bibliographic, is_of_item

# In the order in which `Description.publication_date` looks for them.
_PUBLICATION = ("issued", None, "created", "dateCopyrighted")
_DEPOSIT = ("available", "dateAccepted", "dateSubmitted")


def dates(evidence: Evidence) -> list[Statement]:
    found = evidence.own("date")
    main = _publication(found, evidence)
    others = [one for one in found if _stands_beside(one, main)]
    return distinct([main, *others] if main else others, lambda one: one.qualifier)


def _stands_beside(other: Statement, main: Statement | None) -> bool:
    """No date is kept that would be taken for the date of publication in place of the chosen one."""
    if not (is_normal_date(other.value) or is_bibliographic(other)):
        return False
    if other.qualifier not in _PUBLICATION:
        return other.qualifier == GATHERED or is_bibliographic(other) or not main or _day(other) > _day(main)
    if main is None:
        return not is_normal_date(other.value)
    is_later = _PUBLICATION.index(other.qualifier) > _PUBLICATION.index(main.qualifier)
    # What was created after it was issued is the record, or the scan.
    is_possible = other.qualifier != "created" or _day(other) <= _day(main)
    return is_later and is_possible and other.qualifier is not None and other.origin == main.origin


def _publication(found: list[Statement], evidence: Evidence) -> Statement | None:
    usable = [one for one in found if one.qualifier in _PUBLICATION and is_normal_date(one.value)]
    offers = [_offer(group, found) for group in by_origin(usable)]
    if not offers:
        return _last_resort(found, evidence)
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


def _is_deposit(date: Statement, found: list[Statement]) -> bool:
    return any(one.qualifier in _DEPOSIT and _day(one) == _day(date) for one in found)


def _most_credible(offers: list[Statement], found: list[Statement]) -> Statement:
    """Dublin Core leads, but its plain date or `created` is as often the day of deposit, scanning or review."""
    first = offers[0]
    if first.origin == "settings":
        return first
    if first.qualifier != "issued":
        stated = [one for one in offers if one.qualifier == "issued" and not _agree(one, first)]
        if rival := next((one for one in stated if _outweighs(one, first, found)), None):
            return rival
    # A page is often saved again after it appeared; the day it prints, which its address bears out, stays.
    printed = [one for one in offers if one.origin in ("text", "url") and len(_day(one)) == len("2003-05-02")]
    if (
        not is_bibliographic(first)
        and len(printed) == 2
        and _agree(*printed)
        and not _agree(first, printed[0])
    ):
        return printed[0]
    return first


def _outweighs(issued: Statement, vague: Statement, found: list[Statement]) -> bool:
    def witnesses(date: Statement) -> int:
        return len({one.origin for one in found if one.qualifier in _PUBLICATION and _day(one) == _day(date)})

    if is_of_item(issued):
        return witnesses(issued) >= witnesses(vague) or _day(issued)[:4] < _day(vague)[:4]
    is_revision = any(one.qualifier == "modified" and _day(one) == _day(vague) for one in found)
    is_weak = vague.qualifier == "dateCopyrighted" or (is_revision and _day(issued) < _day(vague))
    return not issued.guess and (
        is_weak or witnesses(issued) > witnesses(vague) or not is_bibliographic(vague)
    )


def _most_precise(date: Statement, offers: list[Statement]) -> Statement:
    """A catalogue's `2004` stays a year, unless it is only Dublin Core's shortening of a day that others give."""
    if is_of_item(date):
        return date
    finer = [one for one in offers if _day(one).startswith(f"{_day(date)}-") and not one.guess]
    return finer[0] if len(finer) > is_bibliographic(date) or (finer and is_of_item(finer[0])) else date


def _last_resort(found: list[Statement], evidence: Evidence) -> Statement | None:
    """A page that tells only when it was last revised, or put online, was published then in its present form."""
    for qualifier in ("available", "modified"):
        for one in best_origin(one for one in found if one.qualifier == qualifier and one.origin != "http"):
            if is_normal_date(one.value) and one.origin not in ("dc", "oai"):
                return one._replace(qualifier=None, guess=True)
    return None


def _agree(one: Statement, other: Statement) -> bool:
    return _day(one).startswith(_day(other)) or _day(other).startswith(_day(one))


def _day(date: Statement) -> str:
    return date.value.partition("T")[0]

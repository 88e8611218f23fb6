"""The date of publication, and the other dates beside it."""

import re
from datetime import date

from mappings.model import GATHERED, LAST_EDIT, Statement, is_normal_date
from mappings.normal.qualifiers import known_qualifiers
from pipelines.choose.evidence import Evidence
from pipelines.choose.ranking import Signs, rank
from pipelines.choose.trust import distinct, is_bibliographic, is_of_item

# In the order in which `Description.publication_date` looks for them.
_PUBLICATION = ("issued", None, "created", "dateCopyrighted")
_OF_VIDEO = "uploadDate"
_DEPOSIT = ("available", "dateAccepted", "dateSubmitted")
_AFTER_PUBLICATION = re.compile(
    "review|revis|updat|modif|expir|embargo|digit|scan|deposit|harvest", re.IGNORECASE
)


def dates(evidence: Evidence) -> list[Statement]:
    rivals = _Dates(evidence)
    main = evidence.take(rank("date", rivals.candidates, rivals.signs, rivals.key))
    main = main or evidence.take(rank("stand-in", rivals.stand_ins, lambda _: {}, _day))
    others = [one for one in rivals.own if _stands_beside(one, main[0] if main else None)]
    return distinct([*main, *others], lambda one: one.qualifier)


class _Dates:
    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self._is_wiki = any(one.tag == LAST_EDIT for one in evidence.candidates("date"))
        self.own = [self._as_meant(one) for one in evidence.own("date")]
        found = [self._as_meant(one) for one in evidence.candidates("date") if is_normal_date(one.value)]
        self.candidates = [one for one in found if one.qualifier in _PUBLICATION and self._may_be_own(one)]
        self._deposits = {_day(one) for one in found if one.qualifier in _DEPOSIT}
        self._revisions = [one for one in found if one.qualifier == "modified" and one.origin != "http"]
        self._printed = [one for one in self.candidates if one.origin == "text" and not one.guess]

    @property
    def stand_ins(self) -> list[Statement]:
        """A page that tells only when it was put online or revised appeared then in its present form."""
        usable = [one for one in self.own if is_normal_date(one.value) and _may_stand_in(one)]
        return [] if self._is_wiki else [one._replace(qualifier=None) for one in sorted(usable, key=_day)]

    def key(self, found: Statement) -> str:
        """A year or a month agrees with the most trusted day that lies within it."""
        finer = [one for one in self.candidates if _day(one).startswith(f"{_day(found)}-")]
        return self.key(finer[0]) if finer else _day(found)

    def signs(self, found: Statement) -> Signs:
        day = _day(found)
        others = [one for one in self.candidates if not _agree(one, found)]
        siblings = [one for one in others if one.origin == found.origin]
        finer = [one for one in self.candidates if _day(one).startswith(f"{day}-") and not one.guess]
        witnesses = [one for one in others if one not in siblings and not one.guess and one.tag != _OF_VIDEO]
        is_items = any(is_of_item(one) and _agree(one, found) for one in self.candidates)
        is_vague = found.qualifier != "issued"
        is_stamp = not is_of_item(found) and ("T" in found.value or found.qualifier is None)
        printed = [
            one for one in self._printed if not self._is_revision(one) and not self._evidence.is_template(one)
        ]
        return {
            "is_unqualified": found.qualifier is None,
            "is_creation": found.qualifier == "created",
            "is_copyright": found.qualifier == "dateCopyrighted",
            "is_doubted": found.guess,
            "is_lone_doubt": found.guess and any(not one.guess for one in others),
            "is_files": found.guess and found.qualifier == "created",
            "is_templates": self._evidence.is_template(found),
            "is_of_video": found.tag == _OF_VIDEO and bool(others),
            "is_deposit": (is_vague or "T" in found.value) and bool(others) and day in self._deposits,
            "is_revision": self._is_revision(found),
            "is_padded": is_of_item(found) and any(day == f"{one.value}-01" for one in self.candidates),
            "is_outranked": any(self._outranks(one, found) for one in siblings),
            "is_coarser": _is_coarser(found, finer),
            "is_before_deposit": is_of_item(found) and any(_day(one)[:4] > day[:4] for one in others),
            "is_corrected": is_stamp
            and any(one.tag == "dateline" and _days_between(found, one) < 0 for one in printed),
            "is_eve": is_stamp
            and "T" in found.value
            and any(_days_between(found, one) == 1 for one in printed),
            "is_contested": not is_items
            and (is_stamp or found.origin == "text")
            and any(abs(_days_between(found, one)) > 1 for one in witnesses),
            "is_revised_in_print": not is_bibliographic(found)
            and any(one.origin == "text" and _days_between(found, one) > 1 for one in self._revisions),
            "is_not_printed": not is_bibliographic(found)
            and found.origin != "text"
            and self._shows_only_another(found),
        }

    def _is_revision(self, found: Statement) -> bool:
        is_revised_then = any(_day(one) == _day(found) for one in self._revisions)
        earlier = (one for one in self.candidates if not _agree(one, found) and _day(one) < _day(found))
        return is_revised_then and any(not one.guess for one in earlier)

    def _as_meant(self, found: Statement) -> Statement:
        """A wiki's plain date is that of the last edit."""
        is_edit = self._is_wiki and found.qualifier is None and found.origin == "html"
        return found._replace(qualifier="modified") if is_edit else found

    def _may_be_own(self, found: Statement) -> bool:
        """Many pages may be of one date, if each was described or dated on its own."""
        is_vouched = found.origin == "dc" or found.tag == "dateline"
        return not self._evidence.is_template(found) or (
            is_vouched and self._evidence.has_own_title(found.origin)
        )

    def _outranks(self, one: Statement, other: Statement) -> bool:
        """Within a vocabulary, by qualifier; of a catalogue's plain dates the earliest, else the first."""

        def standing(found: Statement) -> tuple[object, ...]:
            is_plain = found.qualifier is None and is_bibliographic(found)
            is_late = is_plain and ("T" in found.value or _day(found) in self._deposits)
            is_padded = found.origin == "citation" and found.value.endswith("-01-01")
            year = found.value[:4] if is_plain else ""
            return _PUBLICATION.index(found.qualifier), is_late, is_padded, year, self.candidates.index(found)

        return standing(one) < standing(other)

    def _shows_only_another(self, found: Statement) -> bool:
        revisions = [one for one in self._revisions if one.origin == "text"]
        is_dated = bool(revisions) or any(one.tag == "dateline" for one in self._printed)
        return is_dated and not any(_agree(one, found) for one in (*self._printed, *revisions))


def _is_coarser(found: Statement, finer: list[Statement]) -> bool:
    """A catalogue's `2004` stays a year, unless another catalogued date or two other origins give its day."""
    if any(map(is_bibliographic, finer)):
        return not is_of_item(found) or any(one.origin == "dc" for one in finer)
    return not is_of_item(found) and len(finer) > is_bibliographic(found)


def _may_stand_in(found: Statement) -> bool:
    """Dublin Core is taken at its word, but for a qualifier that is unknown, and so counts as none."""
    if found.origin in ("dc", "oai"):
        qualifier = found.qualifier or "issued"
        return qualifier not in known_qualifiers("date") and not _AFTER_PUBLICATION.search(qualifier)
    return found.qualifier in ("available", "modified") and found.origin not in ("http", "settings")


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


def _days_between(one: Statement, later: Statement) -> int:
    """0 unless both are known to the day."""
    try:
        return (date.fromisoformat(_day(later)) - date.fromisoformat(_day(one))).days
    except ValueError:
        return 0


def _agree(one: Statement, other: Statement) -> bool:
    return _day(one).startswith(_day(other)) or _day(other).startswith(_day(one))


def _day(chosen: Statement) -> str:
    return chosen.value.partition("T")[0]

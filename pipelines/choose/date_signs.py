"""The signs of `weights/date.toml` that each candidate for the date of publication shows."""

from datetime import date

from mappings.model import Statement
from pipelines.choose.evidence import Evidence
from pipelines.choose.ranking import Signs
from pipelines.choose.trust import is_bibliographic, is_of_item

PUBLICATION = ("issued", None, "created", "dateCopyrighted")
"""In the order in which `Description.publication_date` looks for them."""

_DEPOSIT = ("available", "dateAccepted", "dateSubmitted")
_OF_VIDEO = "uploadDate"


class DateSigns:
    def __init__(self, evidence: Evidence, candidates: list[Statement], found: list[Statement]) -> None:
        """`found` has all the page's dates, of whatever event."""
        self._evidence = evidence
        self._candidates = candidates
        self._days = {day_of(one) for one in candidates}
        self._deposits = {day_of(one) for one in found if one.qualifier in _DEPOSIT}
        revisions = [one for one in found if one.qualifier == "modified" and one.origin != "http"]
        self._revised_on = {day_of(one) for one in revisions}
        self._printed_revisions = [one for one in revisions if one.origin == "text"]
        self._is_alone = len(candidates) == 1 and not revisions
        self._printed = [one for one in candidates if one.origin == "text" and not one.guess]

    def key(self, found: Statement) -> str:
        """A year or a month agrees with the most trusted day that lies within it."""
        finer = self._finer(found) if len(self._days) > 1 else []
        return self.key(finer[0]) if finer else day_of(found)

    def __call__(self, found: Statement) -> Signs:
        signs = {
            "is_unqualified": found.qualifier is None,
            "is_creation": found.qualifier == "created",
            "is_copyright": found.qualifier == "dateCopyrighted",
            "is_doubted": found.guess,
            "is_files": found.guess and found.qualifier == "created",
            "is_sole_script": found.tag == "script" and len(self._days) == 1,
            "is_templates": self._evidence.is_template(found),
        }
        return {
            **signs,
            **(self._against_rivals(found) if len(self._days) > 1 else {}),
            **({} if is_bibliographic(found) else self._against_print(found)),
        }

    def _against_rivals(self, found: Statement) -> Signs:
        signs = {"is_coarser": self._is_coarser(found), "is_padded": self._is_padded(found)}
        rivals = [one for one in self._candidates if not _agree(one, found)]
        if not rivals:
            return signs
        may_be_deposit = found.qualifier != "issued" or "T" in found.value
        siblings = (one for one in rivals if one.origin == found.origin)
        return {
            **signs,
            "is_lone_doubt": found.guess and not all(one.guess for one in rivals),
            "is_of_video": found.tag == _OF_VIDEO,
            "is_deposit": may_be_deposit and day_of(found) in self._deposits,
            "is_revision": self._is_revision(found),
            "is_outranked": any(self._standing(one) < self._standing(found) for one in siblings),
            "is_before_deposit": is_of_item(found) and any(one.value[:4] > found.value[:4] for one in rivals),
            "is_day_off": self._is_day_off(found),
            "is_contested": self._is_contested(found, rivals),
            **(self._of_stamp(found) if _is_stamp(found) else {}),
        }

    def _of_stamp(self, stamp: Statement) -> Signs:
        printed = [
            one for one in self._printed if not (self._is_revision(one) or self._evidence.is_template(one))
        ]
        return {
            "is_corrected": any(_days_between(stamp, one) < 0 for one in printed if one.tag == "dateline"),
            "is_eve": "T" in stamp.value and any(_days_between(stamp, one) == 1 for one in printed),
        }

    def _against_print(self, found: Statement) -> Signs:
        shown = (*self._printed, *self._printed_revisions)
        is_dated = any(one.tag == "dateline" or one.qualifier == "modified" for one in shown)
        return {
            "is_not_printed": is_dated
            and found.origin != "text"
            and not any(_agree(one, found) for one in shown),
            "is_unconfirmed": self._is_alone and found.origin != "text" and "T" in found.value,
            "is_revised_in_print": any(_days_between(found, one) > 1 for one in self._printed_revisions),
        }

    def _finer(self, found: Statement) -> list[Statement]:
        return [one for one in self._candidates if one.value.startswith(f"{found.value}-")]

    def _is_coarser(self, found: Statement) -> bool:
        """A catalogue's `2004` stays a year, unless a catalogued date or two others give its day."""
        finer = [one for one in self._finer(found) if not one.guess]
        if is_of_item(found):
            return any(one.origin in ("dc", "oai") for one in finer)
        return any(map(is_bibliographic, finer)) or len(finer) > is_bibliographic(found)

    def _is_padded(self, found: Statement) -> bool:
        return is_of_item(found) and found.value.endswith("-01") and found.value[:-3] in self._days

    def _is_day_off(self, found: Statement) -> bool:
        if is_bibliographic(found) or any(_agree(one, found) for one in self._printed):
            return False
        more_trusted = self._candidates[: self._candidates.index(found)]
        is_next = any(abs(_days_between(found, one)) == 1 for one in (*more_trusted, *self._printed))
        return is_next and not any(_agree(one, found) for one in more_trusted)

    def _is_revision(self, found: Statement) -> bool:
        earlier = (one for one in self._candidates if day_of(one) < day_of(found) and not _agree(one, found))
        return day_of(found) in self._revised_on and not all(one.guess for one in earlier)

    def _is_contested(self, found: Statement, rivals: list[Statement]) -> bool:
        """Not said of a date that an item's own tags give, or that Dublin Core calls the date of issue."""
        if any(is_of_item(one) for one in self._candidates if one not in rivals):
            return False
        witnesses = (
            one for one in rivals if not (one.origin == found.origin or one.guess or one.tag == _OF_VIDEO)
        )
        is_open = _is_stamp(found) or found.origin == "text"
        return is_open and any(abs(_days_between(found, one)) > 1 for one in witnesses)

    def _standing(self, found: Statement) -> tuple[int, bool, bool, str, int]:
        """Within a vocabulary, by qualifier; of a catalogue's plain dates the earliest, else the first.

        A repository lists the moment of deposit first, and a publisher writes 1 January for a year.
        """
        is_plain = found.qualifier is None and is_bibliographic(found)
        is_deposit = is_plain and ("T" in found.value or day_of(found) in self._deposits)
        is_padded = found.origin == "citation" and found.value.endswith("-01-01")
        year = found.value[:4] if is_plain else ""
        return PUBLICATION.index(found.qualifier), is_deposit, is_padded, year, self._candidates.index(found)


def day_of(found: Statement) -> str:
    return found.value.partition("T")[0]


def _is_stamp(found: Statement) -> bool:
    """Whether software may have set it as the page was saved."""
    return not is_of_item(found) and ("T" in found.value or found.qualifier is None)


def _days_between(one: Statement, later: Statement) -> int:
    """0 unless both are known to the day."""
    try:
        return (date.fromisoformat(day_of(later)) - date.fromisoformat(day_of(one))).days
    except ValueError:
        return 0


def _agree(one: Statement, other: Statement) -> bool:
    return day_of(one).startswith(day_of(other)) or day_of(other).startswith(day_of(one))

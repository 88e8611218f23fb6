"""The date of publication, and the other dates beside it."""

import re

from mappings.model import GATHERED, LAST_EDIT, Statement, is_normal_date
from mappings.normal.qualifiers import known_qualifiers
from pipelines.choose.date_signs import PUBLICATION, DateSigns, day_of
from pipelines.choose.evidence import Evidence
from pipelines.choose.ranking import rank
from pipelines.choose.trust import distinct, is_bibliographic

_AFTER_PUBLICATION = re.compile(
    "review|revis|updat|modif|expir|embargo|digit|scan|deposit|harvest", re.IGNORECASE
)
_MOST_RIVALS = 40


def dates(evidence: Evidence) -> list[Statement]:
    found = evidence.candidates("date")
    if is_wiki := any(one.tag == LAST_EDIT for one in found):
        found = list(map(_as_on_wiki, found))
    normal = [one for one in found if is_normal_date(one.value)]
    rivals = [one for one in normal if one.qualifier in PUBLICATION and _may_be_own(one, evidence)][
        :_MOST_RIVALS
    ]
    signs = DateSigns(evidence, rivals, normal)
    own = [one for one in found if not evidence.is_template(one)]
    main = evidence.take(rank("date", rivals, signs, signs.key))
    if not main and not is_wiki:
        main = _stand_in(own, evidence)
    others = [one for one in own if _stands_beside(one, main[0] if main else None)]
    return distinct([*main, *others], lambda one: one.qualifier)


def _as_on_wiki(found: Statement) -> Statement:
    """A wiki's plain date tag is that of the last edit."""
    return (
        found._replace(qualifier="modified") if (found.origin, found.qualifier) == ("html", None) else found
    )


def _may_be_own(found: Statement, evidence: Evidence) -> bool:
    """Many pages may be of one date, if each was described or dated on its own."""
    if not evidence.is_template(found):
        return True
    return (found.origin == "dc" or found.tag == "dateline") and evidence.has_own_title(found.origin)


def _stand_in(found: list[Statement], evidence: Evidence) -> list[Statement]:
    """A page that tells only when it was put online or revised appeared then in its present form."""
    usable = [
        one._replace(qualifier=None) for one in found if is_normal_date(one.value) and _may_stand_in(one)
    ]
    return evidence.take(rank("stand-in", sorted(usable, key=day_of), lambda _: {}, day_of))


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
    if other.qualifier not in PUBLICATION:
        return (
            other.qualifier == GATHERED or is_bibliographic(other) or not main or day_of(other) > day_of(main)
        )
    if main is None:
        return not is_normal_date(other.value)
    is_later = PUBLICATION.index(other.qualifier) > PUBLICATION.index(main.qualifier)
    # What was created no earlier than it was issued is the record, or the scan.
    is_possible = other.qualifier != "created" or day_of(other) < day_of(main)
    return is_later and is_possible and other.qualifier is not None and other.origin == main.origin

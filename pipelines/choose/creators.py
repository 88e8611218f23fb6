"""The authors: one origin's list, with what other origins know of each name."""

from collections.abc import Sequence

from mappings.model import SHOWN, Statement
from mappings.normal.bodies import is_affiliation
from mappings.normal.names import is_surely_person
from mappings.normal.persons import is_listed
from pipelines.choose.evidence import Evidence
from pipelines.choose.kinds import Kinds
from pipelines.choose.languages import work_language
from pipelines.choose.namesakes import MAX_COMPARED, beyond, in_one_language, is_same_name, merged, words
from pipelines.choose.ranking import Signs, rank_lists
from pipelines.choose.trust import by_origin, is_bibliographic, is_of_item
from pipelines.choose.wording import is_address, key_of

Names = Sequence[Statement]

_FOR_MACHINES = ("json-ld", "opengraph", "html")


def creators(evidence: Evidence) -> list[Statement]:
    found = [
        one for one in evidence.candidates("creator") if not is_address(one.value) or one.origin == "settings"
    ]
    if not found and not evidence.candidates("contributor"):
        return []
    rivals = _Lists(evidence, found)
    chosen = evidence.take(rank_lists("creator", rivals.lists, rivals.signs, rivals.key))
    return [_enriched(name, found) for name in chosen]


class _Lists:
    def __init__(self, evidence: Evidence, found: list[Statement]) -> None:
        self._evidence = evidence
        unplaced = [
            one._replace(element="creator")
            for one in evidence.candidates("contributor")
            if one.origin in ("dc", "oai") and one.kind == "person" and not (one.role or one.qualifier)
        ]
        self._kinds = Kinds(evidence, [*found, *unplaced])
        self._shown = [one for one in found if one.origin == "text"]
        self._signed = [one for one in found if one.tag == "byline" and not self._kinds.is_sites(one)]
        found = [one for one in found if one.tag != SHOWN]
        self._contributors = self._authors(unplaced) if not any(map(is_bibliographic, found)) else []
        self.lists = list(filter(None, (*map(self._authors, by_origin(found)), self._contributors)))

    def key(self, names: Names) -> int:
        """The first list that has the same names."""
        alike = (
            place
            for place, other in enumerate(self.lists)
            if other is names or (len(other) == len(names) and not beyond(names, other))
        )
        return next(alike)

    def signs(self, names: Names) -> Signs:
        first = names[0]
        others = [other for other in self.lists if other is not names]
        alike = [other for other in others if self.key(other) == self.key(names)]
        kinds = {name.kind for name in names}
        is_templates = self._evidence.is_template(first)
        is_vouched = is_bibliographic(first) and self._evidence.has_own_title(first.origin)
        is_sites = not is_of_item(first) and first.kind != "person" and self._kinds.is_sites(first)
        has_rival_person = not any(map(_may_be_person, names)) and any(
            _may_be_person(other[0]) for other in others
        )
        is_unseen = first.origin in _FOR_MACHINES and not is_sites and bool(beyond(names[:1], self._shown))
        is_loose = not is_bibliographic(first)
        return {
            "is_templates": is_templates and not is_vouched,
            "is_shared": is_templates and is_vouched,
            "is_contributors": names is self._contributors,
            "is_doubted": first.guess,
            "is_fullest": bool(alike) and all(_fullness(names) > _fullness(other) for other in alike),
            "is_items": any(is_of_item(other[0]) for other in (names, *alike)),
            "extends_another": any(len(other) < len(names) and not beyond(other, names) for other in others),
            "lacks_some": any(
                len(other) > len(names) and not other[0].guess and not beyond(names, other)
                for other in others
            ),
            "is_one_word": kinds == {"unknown"} and " " not in first.value and is_loose and not alike,
            "has_known_person": is_loose
            and any(is_surely_person(one.value) for one in names if one.kind == "person"),
            "is_body": is_loose and "person" not in kinds and "unknown" not in kinds,
            "is_unseen": is_unseen and "person" in kinds,
            "is_unseen_firm": first.origin == "html" and is_unseen and kinds != {"person"} and not alike,
            "byline_differs": (
                first.origin in (*_FOR_MACHINES, "microdata")
                or (first.origin == "dc" and not alike)
                or (first.origin == "dc" and "person" not in kinds)
            )
            and not any(map(is_of_item, (one[0] for one in alike)))
            and bool(beyond(self._signed, names)),
            "lists_differ": is_loose
            and any(len(other) < len(names) and not beyond(other, names) for other in others),
            "is_unclear": kinds == {"unknown"},
            "is_desk": is_loose
            and all(is_listed(word, "desk_words") for word in key_of(first.value).split()),
            "is_sites_name": is_sites and is_loose,
            "is_site_beside_person": is_sites and has_rival_person,
            "is_no_person": is_loose and has_rival_person,
        }

    def _authors(self, found: list[Statement]) -> list[Statement]:
        """One origin's names, less the template's, the affiliations and the translations."""
        if not found or found[0].origin == "settings":
            return found
        names = merged([self._kinds.settled(one) for one in found])
        names = [one for one in names if not self._evidence.is_template(one)] or names
        people = [one for one in names if one.kind == "person"]
        if people and not is_bibliographic(names[0]):
            names = people
        elif people and names[0].kind == "person":
            names = [one for one in names if one.kind == "person" or not is_affiliation(one.value)]
        title = next((one.value for one in self._evidence.chosen["title"]), "")
        return in_one_language(names, title, work_language(self._evidence))


def _may_be_person(name: Statement) -> bool:
    return name.kind == "person" or (
        name.kind == "unknown" and name.tag == "byline" and " " in name.value and not name.guess
    )


def _fullness(names: Names) -> int:
    return sum(len(key_of(name.value)) for name in names)


def _enriched(name: Statement, found: list[Statement]) -> Statement:
    """With the ORCID, the years, the contact and the family name that other origins state."""
    for other in found if len(found) <= MAX_COMPARED * 3 else ():
        if other.origin != name.origin and is_same_name(name, other):
            is_stated = name.kind == other.kind == "person" and name.raw and not other.raw
            is_reordered = is_stated and words(other) == words(name) and "," not in (name.raw or "")
            name = name._replace(
                value=other.value if is_reordered else name.value,
                uri=name.uri or other.uri,
                dates=name.dates or other.dates,
                contact=name.contact or other.contact,
            )
    return name

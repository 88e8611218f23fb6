"""The authors: one origin's list, with what other origins know of each name."""

from collections.abc import Sequence

from mappings.model import SHOWN, Statement
from mappings.normal.bodies import is_affiliation
from mappings.normal.citations import is_numbering
from mappings.normal.names import is_surely_person
from mappings.normal.persons import is_listed
from pipelines.choose.evidence import Evidence
from pipelines.choose.kinds import Kinds
from pipelines.choose.languages import work_language
from pipelines.choose.namesakes import MAX_COMPARED, beyond, in_one_language, is_same_name, merged, words
from pipelines.choose.ranking import Signs, rank_lists
from pipelines.choose.trust import by_origin, is_bibliographic, is_of_item
from pipelines.choose.wording import is_address, key_of
from pipelines.rewriting import with_value

Names = Sequence[Statement]

_LONGEST_INITIALS = 2
"""Three capitals are as often a news agency."""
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
        self._signed = [
            one for one in found if one.tag == "byline" and " " in one.value and not self._kinds.is_sites(one)
        ]
        self._stated = found = [one for one in found if one.tag != SHOWN]
        self._contributors = self._authors(unplaced) if not any(map(is_bibliographic, found)) else []
        self.lists = list(filter(None, (*map(self._authors, by_origin(found)), self._contributors)))
        self._keys = {names[0]: self._first_alike(names) for names in self.lists}

    def key(self, names: Names) -> int:
        return self._keys[names[0]]

    def signs(self, names: Names) -> Signs:
        first = names[0]
        others = [other for other in self.lists if other is not names]
        alike = [other for other in others if self.key(other) == self.key(names)]
        rivals = [other for other in others if other not in alike]
        is_items = any(is_of_item(other[0]) for other in (names, *alike))
        signs = {
            **(self._of_template(first) if self._evidence.is_template(first) else {}),
            "is_contributors": names is self._contributors,
            "is_doubted": first.guess,
            "is_items": is_items,
            "is_fullest": bool(alike) and all(_fullness(names) > _fullness(other) for other in alike),
            "extends_another": any(_extends(names, other) for other in rivals),
            "lacks_some": any(_extends(other, names) for other in rivals if not other[0].guess),
            "is_unclear": all(name.kind == "unknown" for name in names),
        }
        if is_items or first.origin in ("rows", "book"):
            return signs
        if is_bibliographic(first):
            return {**signs, **self._of_catalogued(names, alike, rivals)}
        return {**signs, **self._of_uncatalogued(names, alike, rivals)}

    def _of_template(self, name: Statement) -> Signs:
        is_vouched = is_bibliographic(name) and self._evidence.has_own_title(name.origin)
        return {"is_shared" if is_vouched else "is_templates": True}

    def _of_catalogued(self, names: Names, alike: Sequence[Names], rivals: Sequence[Names]) -> Signs:
        is_confirmed_person = bool(alike) and names[0].kind == "person"
        return {
            "is_site_beside_person": self._is_sites(names) and _lacks_person(names, rivals),
            "byline_differs": not is_confirmed_person and bool(beyond(self._signed, names)),
        }

    def _of_uncatalogued(self, names: Names, alike: Sequence[Names], rivals: Sequence[Names]) -> Signs:
        first = names[0]
        is_unseen = first.origin in _FOR_MACHINES and bool(beyond([first], self._shown))
        signs = {
            "byline_differs": first.origin != "text" and bool(beyond(self._signed, names)),
            "is_initials": len(key_of(first.value).replace(" ", "")) <= _LONGEST_INITIALS
            and first.value.isupper(),
            "is_of_contents": first.origin == "text" and self._is_issue,
            "lists_differ": any(_extends(names, other) for other in rivals),
        }
        if first.kind == "person":
            is_known = any(is_surely_person(one.value) for one in names)
            return {
                **signs,
                "has_known_person": is_known,
                "is_unseen": is_unseen,
                "is_given_name": " " not in first.value,
                "omits_a_name": first.origin != "text" and self._omits_a_name(names),
            }
        return {
            **signs,
            "is_body": first.kind != "unknown",
            "is_one_word": first.kind == "unknown" and " " not in first.value and not alike,
            "is_unseen_firm": is_unseen and first.origin == "html" and not alike,
            "is_desk": all(is_listed(word, "desk_words") for word in key_of(first.value).split()),
            "is_sites_name": self._is_sites(names),
            "is_no_person": _lacks_person(names, rivals),
        }

    @property
    def _is_issue(self) -> bool:
        """Whether the page lists the articles of one issue of a journal."""
        is_journals = any(one.value == "Text.Serial.Journal" for one in self._evidence.candidates("type"))
        return is_journals and any(is_numbering(one.value) for one in self._evidence.chosen["title"][:1])

    def _omits_a_name(self, names: Names) -> bool:
        stated = [one for one in self._stated if one.origin == names[0].origin and one.kind != "person"]
        return any(not self._kinds.is_sites(one) for one in beyond(stated, names))

    def _is_sites(self, names: Names) -> bool:
        return names[0].kind != "person" and self._kinds.is_sites(names[0])

    def _first_alike(self, names: Names) -> int:
        same = (
            other is names or (len(other) == len(names) and not beyond(names, other)) for other in self.lists
        )
        return list(same).index(True)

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
            names = [one for one in names if not _is_affiliation(one)]
        title = next((one.value for one in self._evidence.chosen["title"]), "")
        return in_one_language(names, title, work_language(self._evidence))


def _is_affiliation(name: Statement) -> bool:
    is_declared_author = "corp" in (name.tag or "").lower()
    return name.kind != "person" and not is_declared_author and is_affiliation(name.value)


def _extends(names: Names, fewer: Names) -> bool:
    return len(fewer) < len(names) and not beyond(fewer, names)


def _lacks_person(names: Names, rivals: Sequence[Names]) -> bool:
    return not any(map(_may_be_person, names)) and any(_may_be_person(other[0]) for other in rivals)


def _may_be_person(name: Statement) -> bool:
    """A sure byline of several words is one, though the lists know none of them."""
    is_signed = name.tag == "byline" and not name.guess and " " in name.value
    return name.kind == "person" or (name.kind == "unknown" and is_signed)


def _fullness(names: Names) -> int:
    return sum(len(key_of(name.value)) for name in names)


def _enriched(name: Statement, found: list[Statement]) -> Statement:
    """With the ORCID, the years, the contact and the form of the name that other origins state."""
    if len(found) > MAX_COMPARED * 3 or name.origin == "settings":
        return name
    for origin in by_origin(one for one in found if one.origin != name.origin and is_same_name(name, one)):
        # Two namesakes in one list cannot be told apart.
        if len({one.value for one in origin}) == 1:
            other = origin[0]
            name = (with_value(name, other.value) if _is_better_form(other, name) else name)._replace(
                uri=name.uri or other.uri,
                dates=name.dates or other.dates,
                contact=name.contact or other.contact,
            )
    return name


def _is_better_form(other: Statement, name: Statement) -> bool:
    """It came with its family name apart, where this was inverted by rule; or it spells out an initial."""
    if not name.kind == other.kind == "person":
        return False
    if words(other) == words(name):
        return other.raw is None and name.raw is not None and "," not in name.raw
    return is_bibliographic(other) and _fullness([other]) > _fullness([name])

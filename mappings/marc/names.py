"""People and bodies: in the statement of responsibility, in the imprint and as access points."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from mappings.marc.corporate import heading_of
from mappings.marc.facts import LONGEST_URL, Facts
from mappings.model import Heading, Kind, Statement
from mappings.normal.imprints import read_imprint
from mappings.vocabulary.text import as_uri
from mappings.vocabulary.words import role_label

# Rules of description give a work by more authors than this no heading.
_MOST_AUTHORS = 3
# A longer list of names is cut to its first few; each still has its access point.
_MOST_NAMES = 10
_FIRST_NAMES = 3
_LIFE_DATES = re.compile(r".*\d{3}")


class Person(NamedTuple):
    family: str
    """The whole name, when it is in direct order."""
    given: str = ""
    addition: str = ""
    dates: str = ""


class Imprint(NamedTuple):
    places: tuple[str, ...]
    name: str
    """Empty when only the place is known."""


class AccessPoint(NamedTuple):
    statement: Statement
    kind: Kind
    roles: list[str]
    heading: Heading | None
    """Of a body or a meeting: its authority record's, or one with no id that is made from the name."""

    @property
    def is_creator(self) -> bool:
        return self.statement.element == "creator"

    @property
    def entry_form(self) -> str:
        name = self.statement
        if name.heading:
            return name.heading.display
        return f"{name.value} ({name.dates})" if name.dates and name.dates not in name.value else name.value

    @property
    def orcid(self) -> str | None:
        uri = as_uri(self.statement.uri or "")
        return uri if uri and len(uri) < LONGEST_URL // 2 else None


def read_person(name: Statement) -> Person:
    """`Family, Given`, perhaps with an addition such as `Jr.` and with dates."""
    family, *rest = [part for part in map(str.strip, name.value.split(",")) if part] or [name.value]
    dates = [part for part in rest if _LIFE_DATES.match(part)]
    given, *additions = [part for part in rest if part not in dates] or [""]
    return Person(family, given, ", ".join(additions), ", ".join(dates) or name.dates or "")


def direct_order(name: Statement) -> str:
    if name.kind != "person" or name.heading:
        return name.value
    person = read_person(name)
    return " ".join(filter(None, (person.given, person.family, person.addition)))


def name_list(names: Iterable[Statement], facts: Facts) -> str:
    spellings: dict[str, str] = {}
    for name in names:
        spellings.setdefault(name.heading.id if name.heading else name.value, direct_order(name))
    shown = list(spellings.values())
    if len(shown) > _MOST_NAMES:
        return f"{', '.join(shown[:_FIRST_NAMES])} {facts.words['and_others']}"
    return ", ".join(shown)


def responsibility(facts: Facts) -> list[str]:
    """The creators that have no particular role, then a statement for each role. The first may be empty."""
    groups: dict[str | None, list[Statement]] = {None: []}
    for name in (*facts.elements["creator"], *facts.elements["contributor"]):
        if name.element == "creator" and name.role in (None, "", "author"):
            groups[None].append(name)
        elif name.role:
            groups.setdefault(name.role, []).append(name)
    return [
        f"{role_label(role, facts.agency.language)} {name_list(names, facts)}"
        if role
        else name_list(names, facts)
        for role, names in groups.items()
    ]


def access_points(facts: Facts) -> list[AccessPoint]:
    """One for each person or body, with all that it did. A publisher has one only if it has a heading."""
    points: dict[object, AccessPoint] = {}
    linked = (publisher for publisher in facts.elements["publisher"] if publisher.heading)
    for name in (*facts.elements["creator"], *facts.elements["contributor"], *linked):
        kind, heading = name.kind or "unknown", name.heading
        if not heading and kind in ("body", "meeting"):
            heading = heading_of(name.value, kind == "meeting")
        if heading:
            kind = "meeting" if heading.meeting else "body"
        # Two authors of one paper can share a name; their ORCIDs tell them apart.
        key = name.heading.id if name.heading else (name.value, name.uri, name.dates)
        roles = points.setdefault(key, AccessPoint(name, kind, [], heading)).roles
        role = "publisher" if name.element == "publisher" else name.role
        role = role or ("author" if name.element == "creator" else None)
        if role and role not in roles:
            roles.append(role)
    return list(points.values())


def main_point(points: list[AccessPoint]) -> AccessPoint | None:
    """The name that heads the description."""
    return points[0] if 0 < sum(point.is_creator for point in points) <= _MOST_AUTHORS else None


def entry_code(heading: Heading | None) -> str:
    """How a corporate name is entered; direct order unless its heading says otherwise."""
    return heading.entry if heading and heading.entry in ("0", "1") else "2"


def imprints(facts: Facts) -> list[Imprint]:
    """Each publisher once, with its places. It keeps a year only where the record has no other."""
    found: dict[str, Imprint] = {}
    for publisher in facts.elements["publisher"]:
        if publisher.place:
            places, name, year = _places(publisher.place), publisher.value, ""
        else:
            places, name, year = read_imprint(publisher.value)
        key = publisher.heading.id if publisher.heading else name
        places = places or _places_of(publisher.heading) or _places(facts.lone_place)
        found.setdefault(key, Imprint(places, name if facts.published else name + year))
    return list(found.values()) or ([Imprint(_places(facts.lone_place), "")] if facts.lone_place else [])


def _places(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(";"))))


def _places_of(heading: Heading | None) -> tuple[str, ...]:
    """The place that qualifies a heading, in brackets since the resource does not give it."""
    if heading is None:
        return ()
    code = "e" if heading.meeting else "c"
    places = [text for found, text in heading.subfields if found == code and not re.search(r"\d", text)]
    return tuple(f"[{place}]" for place in places[-1:])

"""A record in MARC 21, always in UTF-8. The profile says which tag each value goes to."""

import re
from collections.abc import Iterator
from itertools import groupby

from mappings.cataloguing import Cataloguing
from mappings.marc.building import Entry, build, record_status, with_own_fields
from mappings.marc.facts import Facts
from mappings.marc.fields import MarcRecord, Subfield
from mappings.marc.filing import non_filing
from mappings.marc.fixed import copyright_year, field_008
from mappings.marc.links import link_entries, link_warnings
from mappings.marc.names import (
    AccessPoint,
    Imprint,
    access_points,
    entry_code,
    imprints,
    read_person,
    responsibility,
)
from mappings.marc.notes import note_entries, title_language
from mappings.marc.patterns import INDICATORS, Values
from mappings.marc.profiles import profile_for
from mappings.marc.subjects import subject_entries, type_entries
from mappings.model import Heading, Record, Statement
from mappings.vocabulary.words import role_label

_SUBDIVISIONS = {"topic": "x", "place": "z", "period": "y"}
# A meeting's number, date and place: their codes in UNIMARC and in MARC 21.
_MEETING_CODES = {"d": "n", "f": "d", "e": "c"}
_SPACED_INITIALS = re.compile(r"(?<=\b\w\.) (?=\w(?:\.|$))")


def marc21_record(record: Record, cataloguing: Cataloguing) -> MarcRecord:
    return with_own_fields(record, "marc21", lambda one: _built(one, cataloguing))


def _built(record: Record, cataloguing: Cataloguing) -> MarcRecord:
    facts = Facts(record, cataloguing)
    profile = profile_for(cataloguing, "marc21")
    leader = f"00000{record_status(facts)}{facts.content.marc21}{facts.level} a22000003i 4500"
    built = build(facts, profile, leader, _entries(facts), lambda lost: field_008(facts, lost.shortened))
    return built._replace(warnings=[*link_warnings(facts), *built.warnings])


def _entries(facts: Facts) -> Iterator[Entry]:
    control = {
        "changed": f"{facts.changed:%Y%m%d%H%M%S}.0",
        "file_type": facts.content.file_type,
        "content": facts.content.rda,
        "content_code": facts.content.rda_code,
    }
    for row in ("number", "changed", "carrier", "id", "agency", "content"):
        yield Entry("record", row, control, essential=True)
    points = access_points(facts)
    has_main = bool(points and points[0].is_creator and points[0].kind != "unknown")
    yield Entry("title", "proper", _title(facts, has_main), essential=True)
    for point in points:
        yield _access_point(facts, point, has_main and point is points[0])
    if len(facts.languages) > 1:
        yield Entry(
            "language", "codes", {"codes": list(dict.fromkeys((facts.main_language, *facts.languages)))}
        )
    yield Entry("publisher", "imprint", _imprint(facts), essential=True)
    yield Entry("date", "coded", _special_dates(facts))
    resource, extent = facts.words["online_resource"], facts.extent
    yield Entry("format", "extent", {"resource": f"{resource} ({extent})" if extent else resource})
    yield from note_entries(facts)
    yield from type_entries(facts)
    yield from subject_entries(facts, _SUBDIVISIONS, is_linked=True)
    yield from link_entries(facts)


def _title(facts: Facts, has_main: bool) -> Values:
    return {
        "title": facts.title.proper,
        "subtitle": facts.title.other,
        "responsibility": _SPACED_INITIALS.sub("", " ; ".join(filter(None, responsibility(facts)))),
        INDICATORS: f"{int(has_main)}{non_filing(facts.title.proper, title_language(facts))}",
    }


def _access_point(facts: Facts, point: AccessPoint, is_main: bool) -> Entry:
    heading = point.heading
    name, entry = [("a", point.statement.value)], entry_code(heading)
    if heading:
        name = _corporate_name(heading)
    elif point.kind == "person":
        name, entry = _personal_name(point.statement)
    values: Values = {
        "name": name,
        INDICATORS: f"{entry} ",
        "roles": [role_label(role, facts.agency.language) for role in point.roles or ["other"]],
        "orcid": point.orcid,
        "authority": heading.id if heading else None,
    }
    section = "creator" if point.is_creator else "contributor"
    return Entry(section, f"main_{point.kind}" if is_main else point.kind, values, essential=is_main)


def _personal_name(name: Statement) -> tuple[list[Subfield], str]:
    person = read_person(name)
    entered = f"{person.family}, {person.given}" if person.given else person.family
    *leading, last = [
        part for part in (("a", entered), ("c", person.addition), ("d", person.dates)) if part[1]
    ]
    return [*((code, f"{text},") for code, text in leading), last], "1" if person.given else "0"


def _corporate_name(heading: Heading) -> list[Subfield]:
    """`$aName (Place).$bDivision$n(2 :$d2003 :$cKyiv)`: MARC 21 writes the marks that UNIMARC implies."""
    units: list[Subfield] = []
    for code, text in heading.subfields:
        if code == "c" and units:
            units[-1] = (units[-1][0], f"{units[-1][1]} ({text})")
        elif code not in _MEETING_CODES or not units:
            if units:
                units[-1] = (units[-1][0], f"{units[-1][1].removesuffix('.')}.")
            units.append((("e" if heading.meeting else "b") if units else "a", text))
    given = dict(heading.subfields[1:])
    details = [(code, given[own]) for own, code in _MEETING_CODES.items() if own in given]
    for at, (code, text) in enumerate(details, 1):
        units.append((code, f"{'(' * (at == 1)}{text}{')' if at == len(details) else ' :'}"))
    return units


def _imprint(facts: Facts) -> Values:
    words = facts.words
    parts: list[Subfield] = []
    publishers = imprints(facts) or [Imprint((), "")]
    for places, group in groupby(publishers, key=lambda publisher: publisher.places):
        parts += (("a", place) for place in places or [words["unknown_place"]])
        parts += (("b", publisher.name or words["unknown_publisher"]) for publisher in group)
    marks = [" ;" if code == "a" else " :" for code, _ in parts[1:]]
    dates = published = facts.published_in_words or words["unknown_date"]
    year = copyright_year(facts)
    notice = f"© {year.printed_year}" if year else None
    if facts.is_copyright_date and facts.published:
        notice, published = dates, f"[{facts.published.worded(words).strip('[]')}]"
    elif notice:
        dates = f"{dates}, {notice}"
    return {
        "publishers": [(code, text + mark) for (code, text), mark in zip(parts, [*marks, ""], strict=True)],
        "dates": dates,
        "published": published,
        "copyright": notice,
    }


def _special_dates(facts: Facts) -> Values:
    values: dict[str, str] = {}
    for qualifier, names in (
        ("modified", ("modified", "modified")),
        ("created", ("created", "created_end")),
        ("valid", ("valid_start", "valid_end")),
    ):
        if dating := facts.dating(qualifier):
            # One date of validity is the day on which it ends.
            is_deadline = qualifier == "valid" and dating.kind == "single"
            points = (None, dating.start) if is_deadline else (dating.start, dating.end)
            values |= {
                name: point.iso + point.doubt for name, point in zip(names, points, strict=True) if point
            }
    return values

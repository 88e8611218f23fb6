"""A record in the fields of IRBIS's own catalogue. The profile says which tag each value goes to."""

import re
from collections.abc import Iterator

from mappings.cataloguing import Cataloguing
from mappings.marc.building import Entry, build, with_own_fields
from mappings.marc.facts import Facts
from mappings.marc.fields import Field, MarcRecord, Subfield
from mappings.marc.links import link_entries
from mappings.marc.names import (
    AccessPoint,
    Imprint,
    access_points,
    imprints,
    main_point,
    read_person,
    responsibility,
)
from mappings.marc.notes import note_entries, validity_note
from mappings.marc.patterns import Values
from mappings.marc.profiles import profile_for
from mappings.marc.subjects import subject_entries, type_entries
from mappings.model import Record
from mappings.vocabulary.words import relator_code, role_label

_SUBDIVISIONS = {"topic": "bcd", "place": "geo", "period": "h"}
_NAME_PART = re.compile(r"(-?)([^\W\d_])[\w'’ʼ]*")
# The format has no escape for its subfield mark.
_CARETS = {"utf-8": "\u02c6", "cp1251": "**"}


def irbis_record(record: Record, cataloguing: Cataloguing, encoding: str = "utf-8") -> MarcRecord:
    return with_own_fields(record, "irbis", lambda one: _built(one, cataloguing, encoding))


def _built(record: Record, cataloguing: Cataloguing, encoding: str) -> MarcRecord:
    facts = Facts(record, cataloguing)
    return build(facts, profile_for(cataloguing, "irbis"), "", _entries(facts), lambda _: "", encoding)


def irbis_text(record: MarcRecord) -> str:
    """With the line ends of Windows, where IRBIS runs."""
    caret = _CARETS[record.encoding]
    return (
        "".join(f"#{int(field.tag)}: {_content(field, caret)}\r\n" for field in record.fields) + "*****\r\n"
    )


def _content(field: Field, caret: str) -> str:
    parts = field.subfields or (("", field.data),)
    return "".join(f"{code and '^'}{code.upper()}{text.replace('^', caret)}" for code, text in parts)


def _entries(facts: Facts) -> Iterator[Entry]:
    is_part = facts.level == "a"
    control: Values = {
        "worksheet": "ASP" if is_part else "PAZK",
        "content": facts.content.unimarc,
        "kind": "05" if not is_part else "09" if facts.is_in_book else "08",
        "countries": facts.countries,
        "changed": f"{facts.changed:%Y%m%d}",
        "withdrawal": facts.words["deleted"] if facts.record.is_deleted else None,
    }
    for row in ("worksheet", "kind", "number", "country", "agency", "deleted"):
        yield Entry("record", row, control, essential=True)
    creators, *others = responsibility(facts)
    title = {
        "title": facts.title.proper,
        "subtitle": facts.title.other,
        "creators": creators,
        "contributors": " ; ".join(others),
    }
    yield Entry("title", "proper", title, essential=True)
    yield Entry("language", "codes", {"codes": facts.languages or ["und"]}, essential=True)
    yield from _imprints(facts)
    yield Entry("format", "extent", {"designation": facts.designation})
    yield from note_entries(facts)
    yield Entry("date", "valid", {"note": validity_note(facts)})
    yield from _names(facts)
    yield from type_entries(facts)
    yield from subject_entries(facts, _SUBDIVISIONS)
    yield from link_entries(facts)


def _imprints(facts: Facts) -> Iterator[Entry]:
    """IRBIS repeats no subfield, so each publisher has a field. The first has the year."""
    year = facts.published_in_words
    for places, name in imprints(facts) or [Imprint((), "")]:
        yield Entry("publisher", "imprint", {"places": " ; ".join(places), "name": name, "published": year})
        year = ""


def _names(facts: Facts) -> Iterator[Entry]:
    points = access_points(facts)
    main = main_point(points)
    for point in points:
        row = "body" if point.heading else "person"
        role = next((role for role in point.roles if role != "author"), None)
        values: Values = {
            "name": _corporate_name(point) if point.heading else _personal_name(point),
            "role": role and f"{relator_code(role)} {role_label(role, facts.agency.language)}",
        }
        section = "creator" if point.is_creator else "contributor"
        yield Entry(section, f"main_{row}" if point is main else row, values)


def _personal_name(point: AccessPoint) -> list[Subfield]:
    if point.kind != "person":
        return [("a", point.statement.value)]
    person = read_person(point.statement)
    initials = "".join(f"{hyphen or ' '}{letter}." for hyphen, letter in _NAME_PART.findall(person.given))
    given = person.given if person.given != initials.strip() else ""
    parts = zip("abgcf", (person.family, initials.strip(), given, person.addition, person.dates), strict=True)
    return [(code, text) for code, text in parts if text]


def _corporate_name(point: AccessPoint) -> list[Subfield]:
    joined: dict[str, str] = {}
    for code, text in point.heading.subfields if point.heading else ():
        joined[code] = f"{joined[code]}{'.' if code == 'b' else ' ;'} {text}" if code in joined else text
    return list(joined.items())

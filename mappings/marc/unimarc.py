"""A record in UNIMARC. The profile says which tag each value goes to."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from mappings.cataloguing import Cataloguing
from mappings.marc.building import Entry, Losses, build, record_status, with_own_fields
from mappings.marc.details import audience_codes
from mappings.marc.facts import Facts
from mappings.marc.fields import MarcRecord, Subfield
from mappings.marc.iso2709 import write_record
from mappings.marc.links import link_entries, link_warnings
from mappings.marc.names import AccessPoint, access_points, entry_code, imprints, read_person, responsibility
from mappings.marc.notes import note_entries, validity_note
from mappings.marc.patterns import INDICATORS, Values
from mappings.marc.profiles import profile_for
from mappings.marc.scripts import script_of
from mappings.marc.subjects import subject_entries, type_entries
from mappings.model import Record
from mappings.vocabulary.dates import Point
from mappings.vocabulary.words import relator_code

# 100$a/26-33. The code for Windows-1251 is RUSMARC's.
CHARACTER_SETS = {"utf-8": "50      ", "cp1251": "0189    "}
_SUBDIVISIONS = {"topic": "x", "place": "y", "period": "z"}
_NO_DATE = "u" + " " * 8


def unimarc_bytes(
    record: Record, cataloguing: Cataloguing, encoding: str = "utf-8"
) -> tuple[bytes, list[str]]:
    """The record in ISO 2709, and a warning for each thing that was done to make it fit."""
    built = unimarc_record(record, cataloguing, encoding)
    return write_record(built), list(built.warnings)


def unimarc_record(record: Record, cataloguing: Cataloguing, encoding: str = "utf-8") -> MarcRecord:
    return with_own_fields(record, "unimarc", lambda one: _built(one, cataloguing, encoding))


def _built(record: Record, cataloguing: Cataloguing, encoding: str) -> MarcRecord:
    facts = Facts(record, cataloguing)
    profile = profile_for(cataloguing, "unimarc")
    # Position 09 stays blank: an `a` there, as in MARC 21, would mean archival material.
    leader = f"00000{record_status(facts)}{facts.content.unimarc}{facts.level}  22000003i 450 "
    built = build(
        facts, profile, leader, _entries(facts), lambda lost: _coded(facts, encoding, lost), encoding
    )
    return built._replace(warnings=[*link_warnings(facts), *built.warnings])


def _entries(facts: Facts) -> Iterator[Entry]:
    control: Values = {
        "number": facts.url or facts.record.id,
        "changed": f"{facts.changed:%Y%m%d%H%M%S}.0",
        "countries": facts.countries,
        "file_type": facts.content.file_type,
    }
    for row in ("number", "changed", "id", "country", "carrier", "agency"):
        yield Entry("record", row, control, essential=True)
    first, *further = [group for group in responsibility(facts) if group] or [""]
    title: Values = {
        "title": facts.title.proper,
        "subtitle": facts.title.other,
        "creators": first if facts.elements["creator"] else None,
        "contributors": further if facts.elements["creator"] or not first else [first, *further],
    }
    yield Entry("title", "proper", title, essential=True)
    yield Entry("language", "codes", {"codes": facts.languages or ["und"]}, essential=True)
    yield Entry("publisher", "imprint", _imprint(facts), essential=True)
    yield Entry("format", "extent", {"designation": facts.designation})
    yield from note_entries(facts)
    yield Entry("date", "valid", {"note": validity_note(facts)})
    yield from _names(facts)
    yield from type_entries(facts)
    yield from subject_entries(facts, _SUBDIVISIONS)
    yield from link_entries(facts)


def _imprint(facts: Facts) -> Values:
    parts: list[Subfield] = []
    # A publisher with no place goes first, or it would seem to have that of the one before it.
    publishers = sorted(imprints(facts), key=lambda publisher: bool(publisher.places))
    for places, group in groupby(publishers, key=lambda publisher: publisher.places):
        parts += (("a", place) for place in places)
        parts += (("c", publisher.name) for publisher in group if publisher.name)
    created = facts.dating("created") if facts.dating("issued") else None
    return {
        "publishers": parts,
        "of_article": " ; ".join(one.name for one in publishers if one.name) if facts.level == "a" else None,
        "published": facts.published_in_words,
        "created": created.by_years().worded(facts.words) if created else None,
    }


def _names(facts: Facts) -> Iterator[Entry]:
    points = access_points(facts)
    rows = ["body" if point.kind == "meeting" else point.kind for point in points]
    creators = Counter(row for row, point in zip(rows, points, strict=True) if point.is_creator)
    main = "person" if creators["person"] else "body"
    for row, point in zip(rows, points, strict=True):
        is_main = point.is_creator and row == main and creators[row] == 1
        heading = point.heading
        name, indicators = _name(point)
        values: Values = {
            "name": name,
            INDICATORS: indicators,
            "orcid": point.orcid,
            "authority": heading.id if heading else None,
            "relators": list(dict.fromkeys(map(relator_code, point.roles))),
        }
        yield Entry(
            "creator" if point.is_creator else "contributor", f"main_{row}" if is_main else row, values
        )


def _name(point: AccessPoint) -> tuple[list[Subfield], str]:
    name, heading = point.statement.value, point.heading
    if point.kind == "person":
        person = read_person(point.statement)
        parts = [(code, text) for code, text in zip("abcf", person, strict=True) if text]
        return parts, " 1" if person.given else " 0"
    indicators = f"{int(point.kind == 'meeting')}{entry_code(heading)}"
    return list(heading.subfields) if heading else [("a", name)], indicators


def _coded(facts: Facts, encoding: str, losses: Losses) -> str:
    """100$a: 36 characters."""
    audience, government = audience_codes(facts, "unimarc")
    return (
        f"{facts.record.entered:%Y%m%d}{_coded_dates(facts)}"
        f"{audience or '|||':3}{government or 'u'}{int(losses.replaced)}"
        f"{facts.agency.language}y{CHARACTER_SETS[encoding]}{script_of(facts.title.proper)}"
    )


def _coded_dates(facts: Facts) -> str:
    dating = facts.published
    if dating is None or dating.start is None:
        return _NO_DATE
    start, end = dating.start, dating.end
    if dating.kind == "between":
        return f"f{start.year.replace('X', '0')}{end.year.replace('X', '9') if end else '    '}"
    if dating.kind == "span":
        return _coded_span(facts, start, end)
    if "X" in start.year:
        return f"f{start.year.replace('X', '0')}{start.year.replace('X', '9')}"
    if start.month and start.is_exact and not facts.is_copyright_date:
        return f"j{start.year}{start.month}{start.day:2}"
    return f"d{start.year}    "


def _coded_span(facts: Facts, start: Point, end: Point | None) -> str:
    years = f"{start.year}{end.year if end else '9999'}".replace("X", " ")
    if facts.is_continuing and end:
        return f"b{years}"
    return f"a{years}" if facts.is_continuing and "X" not in start.year else f"g{years}"

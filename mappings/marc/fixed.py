"""MARC 21's field 008: 40 characters, of which 18-34 depend on the kind of material."""

import re

from mappings.marc.details import audience_codes
from mappings.marc.facts import Facts
from mappings.marc.tables import table
from mappings.vocabulary.dates import Point

_ILLUSTRATED = re.compile(r"\b(?:ill|illus|іл|ил|рис|Abb)\.|\billustrations\b", re.IGNORECASE)


def field_008(facts: Facts, shortened: bool) -> str:
    country = table("countries").get(next(iter(facts.countries), ""), "xx")
    return (
        f"{facts.record.entered:%y%m%d}{_dates(facts)}{country:3}{_material(facts)}"
        f"{facts.main_language}{'s' if shortened else ' '}d"
    )


def copyright_year(facts: Facts) -> Point | None:
    """Known when a resource has one year of publication and another date for its copyright."""
    published, notice = facts.published, facts.dating("dateCopyrighted")
    if not (published and notice) or facts.is_copyright_date or published.kind != "single":
        return None
    return notice.start if notice.kind == "single" and notice.start and notice.start.is_exact else None


def _dates(facts: Facts) -> str:
    dating = facts.published
    if dating is None:
        return "nuuuuuuuu"
    start, end = dating.start, dating.end
    if start is None or dating.kind == "between":
        return f"q{_year(start)}{_year(end)}"
    if dating.kind == "span":
        kind = "m" if not facts.is_continuing else "d" if end else "c"
        return f"{kind}{_year(start)}{_year(end) if end else '9999'}"
    if notice := copyright_year(facts):
        return f"t{_year(start)}{notice.year}"
    if start.month and start.is_exact and not facts.is_copyright_date:
        return f"e{start.year}{start.month}{start.day:2}"
    return f"s{_year(start)}    "


def _year(point: Point | None) -> str:
    return point.year.replace("X", "u") if point else "uuuu"


def _material(facts: Facts) -> str:
    layouts, traits = table("layouts"), facts.traits
    if facts.content.marc21 == "a":
        name = "continuing" if facts.is_continuing else "book"
    else:
        name = "file" if facts.content.marc21 == "m" else traits["content"]
    codes = {key: traits.get(key, "|") for key in ("conference", "literary_form", "continuing")}
    audience, government = audience_codes(facts, "marc21")
    layout: str = layouts[name].format(
        nature=traits.get("nature", "||||"),
        audience=audience or "|",
        government=government or "|",
        illustrations="a###" if _ILLUSTRATED.search(facts.extent) else "||||",
        entry="2" if facts.level == "i" else "0",
        file_type=facts.content.file_type,
        **codes,
    )
    return layout.replace("#", " ")

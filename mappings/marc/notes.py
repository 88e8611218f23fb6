"""Further titles and notes, as entries for either format."""

from collections.abc import Iterator

from mappings.marc.building import Entry
from mappings.marc.facts import Facts, split_title
from mappings.model import Statement
from mappings.normal.dates import normal_date
from mappings.normal.languages import language_code
from mappings.vocabulary.dates import read_dating
from mappings.vocabulary.text import language_tag

_PLAIN_DATES = (None, "issued", "created")


def title_language(facts: Facts) -> str | None:
    """That of the main title if it is marked, else that of the resource."""
    marked = _language(facts.main_title) if facts.main_title else None
    return marked or next(iter(facts.languages), None)


def note_entries(facts: Facts) -> Iterator[Entry]:
    yield Entry("title", "origin", {"note": facts.title_note})
    for title in facts.elements["title"]:
        if facts.main_title and title.value != facts.main_title.value:
            language, parts = _language(title), split_title(title.value)
            row = "parallel" if language and language != title_language(facts) else "variant"
            yield Entry("title", row, {"title": parts.proper, "subtitle": parts.other, "language": language})
    for section in ("description", "coverage"):
        for found in facts.elements[section]:
            value = _coverage(found, facts) if section == "coverage" else found.value
            yield Entry(section, (found.qualifier, "other"), {"value": value}, splits=True)
    for found in facts.elements["language"]:
        if found.value not in facts.languages:
            yield Entry("language", "text", {"value": found.value})
    media_types = facts.media_types
    for found in facts.elements["format"]:
        if found.qualifier != "extent":
            yield Entry(
                "format", "media_type" if found.value in media_types else "other", {"value": found.value}
            )
    if not facts.published:
        for found in facts.elements["date"]:
            if found.qualifier in _PLAIN_DATES and not read_dating(found.value):
                yield Entry("date", "text", {"value": found.value})


def validity_note(facts: Facts) -> str | None:
    valid = facts.dating("valid")
    if valid is None:
        return None
    ends = [point.iso for point in (valid.start, valid.end) if point]
    if len(ends) == 2:
        return facts.words["valid_between"].format(*ends)
    return facts.words["valid_from" if valid.start and valid.kind != "single" else "valid_until"].format(
        *ends
    )


def _coverage(found: Statement, facts: Facts) -> str:
    """A DCMI Period is put in words, and a bare coordinate keeps its axis."""
    if found.value.startswith(("start=", "end=")) and (
        dating := read_dating(normal_date(found.value, None)[0] or "")
    ):
        return dating.by_years().worded(facts.words)
    return f"{found.qualifier} = {found.value}" if found.qualifier in ("x", "y", "z") else found.value


def _language(title: Statement) -> str | None:
    tag = language_tag(title)
    return language_code(tag) if tag else None

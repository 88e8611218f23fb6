"""Further titles and notes, as entries for either format."""

from collections.abc import Iterator

from mappings.marc.building import Entry
from mappings.marc.details import audiences, thesis_of
from mappings.marc.facts import Facts
from mappings.marc.titles import split_title
from mappings.model import Statement
from mappings.normal.dates import normal_date
from mappings.normal.languages import language_code
from mappings.vocabulary.dates import read_dating
from mappings.vocabulary.text import language_tag

_PLAIN_DATES = (None, "issued", "created")
# These descriptions make a note only when put in words.
WORDED_NOTES = ("degree", "institution", "audience")


def title_language(facts: Facts) -> str | None:
    """That of the main title if it is marked, else that of the resource."""
    marked = _language(facts.main_title) if facts.main_title else None
    return marked or next(iter(facts.languages), None)


def further_titles(facts: Facts) -> Iterator[tuple[Statement, bool]]:
    """Each with whether it is parallel: in another language than the main one."""
    for title in facts.elements["title"]:
        if facts.main_title and title.value != facts.main_title.value:
            language = _language(title)
            yield title, bool(language and language != title_language(facts))


def note_entries(facts: Facts) -> Iterator[Entry]:
    yield Entry("title", "origin", {"note": facts.title_note})
    for title, is_parallel in further_titles(facts):
        proper, other = split_title(title.value)
        values = {"title": proper, "subtitle": other, "whole": title.value, "language": _language(title)}
        yield Entry("title", "parallel" if is_parallel else "variant", values)
    yield from _descriptions(facts)
    yield from _unfitting_values(facts)


def _descriptions(facts: Facts) -> Iterator[Entry]:
    for found in facts.elements["description"]:
        if found.qualifier not in WORDED_NOTES:
            yield Entry("description", (found.qualifier, "other"), {"value": found.value}, splits=True)
    for audience in audiences(facts):
        yield Entry("description", "audience", {"value": audience})
    if thesis := thesis_of(facts):
        values = {**thesis._asdict(), "degree": thesis.degree or thesis.kind, "note": thesis.worded()}
        yield Entry("description", "thesis", values)
    for found in facts.elements["coverage"]:
        yield Entry("coverage", (found.qualifier, "other"), {"value": _coverage(found, facts)}, splits=True)


def _unfitting_values(facts: Facts) -> Iterator[Entry]:
    """Languages, formats and dates that have no coded place."""
    for found in facts.elements["language"]:
        if found.value not in facts.languages:
            yield Entry("language", "text", {"value": found.value})
    for found in facts.elements["format"]:
        if found not in facts.media_types:
            if found.qualifier != "extent":
                yield Entry("format", "other", {"value": found.value})
        elif found.value == facts.own_media_type or found.value not in facts.files.values():
            yield Entry("format", "media_type", {"value": found.value})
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

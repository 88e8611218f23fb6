"""What a reader sees on a page: the fallbacks for all that its tags do not declare."""

from datetime import date
from itertools import islice
from typing import NamedTuple

from harvester.extractors.markup import Markup, language_of
from harvester.extractors.visible import bylines, dates, fields
from harvester.extractors.visible.headings import headings_of
from harvester.extractors.visible.layout import Layout, layout_of
from mappings.model import Statement
from pipelines.choose.wording import Site

_SAMPLE_LENGTH = 700
_SHORTEST_PROSE = 100
_APPLICATION_TAGS = ("application-name", "apple-mobile-web-app-title")


class Seen(NamedTuple):
    statements: list[Statement]
    lines: list[str]
    site_names: list[str]
    sample: str
    """Running text, from which the language can be told."""


def read_visible(markup: Markup, declared: list[Statement], url: str, today: date) -> Seen:
    site_names = _site_names(markup)
    titles = [found.value for found in declared if found.element == "title"][:10]
    headings = headings_of(markup, titles, Site(url, site_names))
    layout = layout_of(markup.root, headings.own[0].element if headings.own else None)
    statements = [
        *(heading.statement for heading in headings.own),
        *bylines.bylines(layout),
        *dates.printed_dates(layout, today),
        *dates.address_date(url),
        *fields.class_numbers(layout.lines),
        *fields.labelled_fields(layout.lines),
        *fields.licence(markup),
    ]
    if not any(found.qualifier == "issued" for found in declared):
        statements += dates.script_date(markup.text)
    return Seen(statements, layout.lines, [*site_names, *headings.logos], _sample(markup, layout))


def _site_names(markup: Markup) -> list[str]:
    """Some sites put each page's title where the name of the site belongs."""
    title = markup.content("og:title")
    names = [markup.content(key) for key in _APPLICATION_TAGS]
    names = [name for name in names if name != markup.title and not (title and title in name)]
    return [name for name in (markup.content("og:site_name"), *names) if name]


def _sample(markup: Markup, layout: Layout) -> str:
    """The longest sentences from the heading on. Addresses and lists of names are in any language."""
    lines = layout.lines[layout.top or 0 :][:200]
    longest = [line[: _SAMPLE_LENGTH // 2] for line in sorted(lines, key=len, reverse=True)[:20]]
    prose = " ".join(islice(filter(_is_prose, longest), 5))
    if len(prose) > _SHORTEST_PROSE:
        return prose[:_SAMPLE_LENGTH]
    # Short lines are mostly the site's: they can show a declared language wrong only by their script.
    sample = " ".join((markup.title, *longest))[:_SAMPLE_LENGTH]
    is_latin = len(sample.encode("ascii", "ignore")) * 2 > len(sample)
    return "" if is_latin and language_of(markup.root) else sample


def _is_prose(line: str) -> bool:
    words = line.split()
    return len(line) > _SHORTEST_PROSE and sum(word[0].isupper() for word in words) * 2 < len(words)

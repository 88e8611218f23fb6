"""What a reader sees on a page: the fallbacks for all that its tags do not declare."""

from datetime import date
from typing import NamedTuple

from harvester.extractors.markup import Markup
from harvester.extractors.visible import bylines, dates, fields
from harvester.extractors.visible.headings import headings_of
from harvester.extractors.visible.layout import Layout, layout_of
from mappings.model import Statement
from pipelines.choose.wording import Site

_SAMPLE_LENGTH = 700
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
    return Seen(statements, layout.lines, [*site_names, *headings.logos], _sample(layout))


def _site_names(markup: Markup) -> list[str]:
    """Some sites put each page's title where the name of the site belongs."""
    title = markup.content("og:title")
    names = [markup.content(key) for key in _APPLICATION_TAGS]
    names = [name for name in names if name != markup.title and not (title and title in name)]
    return [name for name in (markup.content("og:site_name"), *names) if name]


def _sample(layout: Layout) -> str:
    """The first paragraphs from the heading on; short lines, which are often the site's, only for want of them."""
    lines = layout.lines[layout.top or 0 :][:200]
    prose = [line[: _SAMPLE_LENGTH // 2] for line in lines if len(line) > 100]
    if sum(map(len, prose)) < 200:
        prose = [line[:_SAMPLE_LENGTH] for line in sorted(lines, key=len, reverse=True)[:20]]
    return " ".join(prose)[:_SAMPLE_LENGTH]

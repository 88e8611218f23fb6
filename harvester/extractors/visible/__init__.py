"""What a reader sees on a page: the fallbacks for all that its tags do not declare."""

from datetime import date
from typing import NamedTuple

from harvester.extractors.markup import Markup
from harvester.extractors.tables import phrases
from harvester.extractors.visible import bylines, dates, fields
from harvester.extractors.visible.headings import headings_of
from harvester.extractors.visible.layout import MAX_LINES, Layout, layout_of
from harvester.extractors.visible.text import language_sample, main_text
from mappings.addresses import is_home_page
from mappings.model import Statement
from pipelines.choose.trust import is_of_item
from pipelines.choose.wording import Site, key_of, split_title

_GLANCE = 60
"""The lines below the heading that are read of a page whose tags give its author and date."""
_APPLICATION_TAGS = ("application-name", "apple-mobile-web-app-title")


class Seen(NamedTuple):
    statements: list[Statement]
    lines: list[str]
    site_names: list[str]
    sample: str
    """Running text, from which the language can be told."""
    top: int | None
    """The line of the main heading."""
    text: str


def read_visible(markup: Markup, declared: list[Statement], url: str, today: date) -> Seen:
    site_names = _site_names(markup)
    titles = [found for found in declared if found.element == "title"][:10]
    headings = headings_of(markup, titles, Site(url, site_names))
    authors = [found for found in declared if found.element == "creator"]
    has_author = any(map(is_of_item, authors))
    has_date = any(found.qualifier == "issued" for found in declared)
    is_described = authors and has_date and not fields.may_have_class_number(markup)
    heading = headings.main
    layout = layout_of(markup, heading, _GLANCE if is_described else MAX_LINES)
    # The names and dates on a home page are mostly those of its latest news.
    has_teasers = is_home_page(url) and (heading is None or heading.tag != "h1")
    printed = [] if has_teasers else list(dates.printed_dates(layout, today, only_near=has_date))
    is_dated = has_date or has_teasers or any(one.qualifier == "issued" and not one.guess for one in printed)
    statements = [
        *(heading.statement for heading in headings.own),
        *(() if has_author or has_teasers else bylines.bylines(layout)),
        *(() if has_author else bylines.shown_authors(markup, authors)),
        *(dates.on_wiki(printed) if _is_wiki(markup) else printed),
        *dates.address_date(url),
        *(() if is_dated else dates.hidden_date(markup)),
        *fields.class_numbers(layout.lines),
    ]
    site_names += (*headings.logos, *_copyright_holders(markup, layout))
    return Seen(
        statements, layout.lines, site_names, language_sample(markup, layout), layout.top, main_text(layout)
    )


def _is_wiki(markup: Markup) -> bool:
    return phrases("visible.software.wiki").search(markup.content("generator")) is not None


def _site_names(markup: Markup) -> list[str]:
    """Some sites put each page's title where the name of the site belongs."""
    title = markup.content("og:title")
    names = [markup.content(key) for key in _APPLICATION_TAGS]
    names = [name for name in names if name != markup.title and not (title and title in name)]
    return [name for name in (markup.content("og:site_name"), *names) if name]


def _copyright_holders(markup: Markup, layout: Layout) -> list[str]:
    """The end of the window's title that the copyright line repeats names the site."""
    parts = split_title(markup.title)
    lines = (line for line in layout.lines[-15:] if len(line) < 250 and ("©" in line or "Copyright" in line))
    notice = f" {key_of(' '.join(lines))} " if len(parts) > 1 else ""
    holders = [part for part in (parts[0], parts[-1]) if len(part) > 3 and f" {key_of(part)} " in notice]
    return holders if len(holders) == 1 else []

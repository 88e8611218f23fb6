"""The journal or book that holds an article, and the article's place in it."""

import re
from collections.abc import Iterator

from mappings.marc.building import Entry
from mappings.marc.facts import Facts
from mappings.marc.patterns import Values
from mappings.vocabulary.text import capitalised

_BARE_NUMBER = re.compile(r"\w?\d|[IVXLC]+\b")


def numbering(facts: Facts) -> str:
    """`Vol. 5, no. 2`"""
    host = facts.host
    parts = (
        (_labelled(facts, "host_volume", host.volume), _labelled(facts, "host_issue", host.issue))
        if host
        else ()
    )
    return ", ".join(filter(None, parts))


def pages(facts: Facts) -> str:
    """`p. 10-20`"""
    return _labelled(facts, "host_pages", facts.host and facts.host.pages)


def host_part(facts: Facts) -> str:
    """`Vol. 5, no. 2, p. 10-20`"""
    return ", ".join(filter(None, (numbering(facts), pages(facts))))


def host_entries(facts: Facts) -> Iterator[Entry]:
    if not (host := facts.host):
        return
    part, numbered, year = host_part(facts), numbering(facts), facts.published_in_words
    if not host.title:
        yield Entry("relation", "host", {"issn": host.issn, "isbn": host.isbn})
        yield Entry("relation", "part", {"part": part})
        return
    # An issue with no number is known by its year.
    issue = capitalised(numbered) or (year if host.pages or host.issn else "")
    worded = capitalised(pages(facts))
    values: Values = {
        "title": host.title,
        "issn": host.issn,
        "isbn": host.isbn,
        "part": part,
        # Zotero takes the first four digits for the year.
        "dated_part": part and ", ".join(filter(None, (year, part))),
        "volume": _labelled(facts, "host_volume", host.volume),
        "number": _labelled(facts, "host_issue", host.issue),
        "page_numbers": host.pages,
        "year": year,
    }
    if facts.is_in_book:
        yield Entry("relation", ("book", "host"), {**values, "pages": capitalised(part)})
        return
    yield Entry("relation", "host", {**values, "pages": None if issue else worded})
    if issue:
        yield Entry("relation", "issue", {"numbering": issue, "pages": worded, "year": year})


def _labelled(facts: Facts, word: str, value: str | None) -> str:
    return facts.words[word].format(value) if value and _BARE_NUMBER.match(value) else value or ""

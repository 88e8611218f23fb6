"""Linking fields: an article's host, and other related resources."""

import re
from collections.abc import Iterator

from mappings.addresses import is_web_url
from mappings.marc.reading.dates import printed_dates
from mappings.marc.reading.rows import Match
from mappings.marc.tables import table
from mappings.model import HOST_QUALIFIERS, Statement
from mappings.normal.identifiers import normal_identifier
from mappings.original import LIBRARY

_NUMBER = r"(\w?\d[\w/–-]*(?: ?\(\d{1,3}\))?|(?-i:[IVXLC]+)\b)"
_PAGE_RANGE = r"(\w{0,2}\d+(?: ?[-–—] ?\w{0,2}\d+)?|[ivxlc]+-[ivxlc]+\b)"
_BARE_PAGES = re.compile(r"\w?\d+ ?[-–—] ?\w?\d+")


def read_relation(found: Match) -> Iterator[Statement]:
    qualifier = None if found.row in ("other", "text") else found.row
    if found.row in ("host", "part", "issue", "book"):
        qualifier = "isPartOf"
    numbering = dict(_numbering(found)) if qualifier == "isPartOf" else {}
    # In UNIMARC 463 the title is the designation of the issue; for a part of a book it is the book's.
    is_designation = found.row == "issue" and _is_designation(found.first("title"))
    title = "" if is_designation else found.first("title", "value")
    title = "" if title in found.all("link", "issn", "isbn") else title
    link = next(filter(is_web_url, found.all("link")), None)
    if title and qualifier == "isPartOf":
        yield Statement("relation", _with_subtitle(title, found), LIBRARY, qualifier, uri=link)
    elif title or link:
        yield Statement(
            "relation", title or link or "", LIBRARY, qualifier, None if title else "URL", uri=link
        )
    for scheme in ("ISSN", "ISBN"):
        numbers = (normal_identifier(text, scheme) for text in found.all(scheme.lower()))
        yield from (
            Statement("relation", one.value, LIBRARY, qualifier, scheme) for one in numbers if one.scheme
        )
    yield from (Statement("relation", value, LIBRARY, name) for name, value in numbering.items())
    if numbers_text := found.first("number"):
        yield Statement("relation", numbers_text, LIBRARY, "seriesNumber")
    if qualifier == "isPartOf":
        yield from printed_dates(found.first("year"))


def numbering_in(text: str) -> dict[str, str]:
    """The volume, issue and pages in words such as `Т. 4, № 2, с. 11-19`."""
    found = {}
    for name in HOST_QUALIFIERS:
        labels = "|".join(table("reading")["numbering"][name])
        number = _PAGE_RANGE if name == "pages" else _NUMBER
        if matched := re.search(rf"(?i)(?<!\w)(?:{labels})\.? ?{number}", text):
            found[name] = matched[1]
    return found


def _numbering(found: Match) -> Iterator[tuple[str, str]]:
    texts = [*(found.all("title") if found.row == "issue" else ()), *found.all("part")]
    if found.row == "issue" and not _is_designation(found.first("title")):
        texts = found.all("part")
    numbering = numbering_in(", ".join(texts))
    if "pages" not in numbering and found.row == "issue":
        numbering["pages"] = next(filter(_BARE_PAGES.fullmatch, found.all("part")), "")
    for name in HOST_QUALIFIERS:
        if text := found.first(name):
            numbering[name] = numbering_in(text).get(name, text)
    return ((name, numbering[name]) for name in HOST_QUALIFIERS if numbering.get(name))


def _is_designation(title: str) -> bool:
    return title.isdecimal() or (len(title.split()) < 8 and bool(numbering_in(" ".join(title.split()[:2]))))


def _with_subtitle(title: str, found: Match) -> str:
    return ": ".join((title, *found.all("subtitle")))

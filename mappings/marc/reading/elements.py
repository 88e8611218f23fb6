"""From a field that fits a row to its statements, by the section of the row."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from mappings.addresses import clean_url, is_web_url
from mappings.marc.reading.dates import printed_dates
from mappings.marc.reading.names import read_name, read_publishers
from mappings.marc.reading.relations import read_relation
from mappings.marc.reading.rows import LANGUAGES, Match
from mappings.marc.tables import table
from mappings.model import FULL_TEXT, Statement
from mappings.normal.classes import split_classes
from mappings.normal.identifiers import normal_identifier
from mappings.normal.languages import language_codes, language_tag
from mappings.normal.media import media_type
from mappings.normal.qualifiers import normal_scheme
from mappings.normal.types import normal_type
from mappings.original import LIBRARY
from mappings.vocabulary import words

_WEB_HOST = re.compile(r"(?:www\.[\w-]+|[\w-]+)(?:\.[a-z][\w-]+)+(?:/.*)?", re.IGNORECASE)
_FILE_NAME = re.compile(
    r"[^/]*\.(?:pdf|docx?|djvu|rtf|txt|html?|jpe?g|png|epub|fb2|zip|rar|mp\d)", re.IGNORECASE
)
_TITLE_NOTES = ("title_from_metadata", "title_from_screen", "title_from_cataloguer", "title_supplied")


def statements_of(found: Match) -> Iterable[Statement]:
    return _READERS.get(found.section, _notes)(found)


def is_label(texts: Iterable[str], key: str) -> bool:
    """Whether one of the texts is that generated phrase, in any language of cataloguing."""
    return not set(words.table("words")[key].values()).isdisjoint(texts)


def _titles(found: Match) -> Iterator[Statement]:
    """A section or a volume follows its common title after a full stop, and a subtitle after a colon."""
    title = ""
    values = sorted(found.values, key=lambda value: value[0] != "title") if found.row == "unordered" else None
    for name, text in values or found.values:
        if name == "parallel":
            yield Statement("title", text.lstrip("= "), LIBRARY, "alternative")
        elif name in ("title", "section", "subtitle"):
            mark = {"title": " ; ", "subtitle": ": "}.get(name, " " if title.endswith(".") else ". ")
            title = f"{title}{mark}{text}" if title else text
    if title and not is_label([title.strip("[]")], "untitled"):
        qualifier = "alternative" if found.row == "variant" else None
        yield Statement("title", title, LIBRARY, qualifier, lang=language_tag(found.first("language")))


def _imprint(found: Match) -> Iterator[Statement]:
    if found.row != "other":
        yield from read_publishers(found)
        for text in found.all("date"):
            yield from printed_dates(text)


def _subjects(found: Match) -> Iterator[Statement]:
    scheme = found.row
    if found.row in ("term", "other"):
        scheme = normal_scheme(found.first("scheme")) or ("local" if found.row == "term" else "")
        scheme = table("reading")["schemes"].get(scheme.lower(), scheme)
    if found.row == "classed":
        scheme, _, number = found.first("value").partition(" ")
        yield Statement("subject", number, LIBRARY, scheme=scheme)
    elif found.row == "keywords":
        yield from (Statement("subject", value, LIBRARY) for value in found.all("value"))
    elif heading := _heading(found):
        yield Statement("subject", heading, LIBRARY, scheme=scheme)
    elif scheme:
        numbers = (number for value in found.all("value") for number in split_classes(value))
        yield from (Statement("subject", number, LIBRARY, scheme=scheme) for number in numbers)


def _heading(found: Match) -> str:
    """The parts of a name are joined by commas, and subdivisions by dashes."""
    name = ", ".join(found.all("name"))
    return " -- ".join(filter(None, (name, *found.all("heading"))))


def _languages(found: Match) -> Iterator[Statement]:
    for text in found.all("codes", "value"):
        # Older MARC 21 runs the codes together.
        is_run = found.row == "codes" and re.fullmatch(r"(?:[a-z]{3}){2,}", text)
        for part in re.findall("...", text) if is_run else [text]:
            codes = language_codes(part) or ()
            yield from (
                Statement("language", code, LIBRARY, scheme="ISO639-2") for code in codes if code != "und"
            )


def _types(found: Match) -> Iterator[Statement]:
    for text in found.all("value"):
        if term := _labelled_types().get(text) or normal_type(text):
            yield Statement("type", term, LIBRARY)


@cache
def _labelled_types() -> dict[str, str]:
    rows = reversed(words.table("types").items())
    return {row[language]: term for term, row in rows for language in LANGUAGES}


def _identifiers(found: Match) -> Iterator[Statement]:
    if found.row in ("location", "related"):
        yield from _locations(found)
        return
    for text in found.all("value"):
        if found.row == "bibliographicCitation":
            yield Statement("identifier", text, LIBRARY, found.row)
        else:
            number = text.partition(" (")[0] if found.row in ("ISBN", "ISSN") else text
            value, scheme, _ = normal_identifier(number, found.row)
            yield from [Statement("identifier", value, LIBRARY, scheme=scheme)] if scheme else ()


def _locations(found: Match) -> Iterator[Statement]:
    """A cover, a table of contents or a publisher's blurb is not the resource."""
    notes = found.all("note")
    is_aside = re.match(table("reading")["words"]["asides"], " ".join(found.all("materials")), re.IGNORECASE)
    for url in filter(None, map(web_address, found.all("link"))):
        if is_label(notes, "licence"):
            yield Statement("rights", url, LIBRARY, "license", "URL")
        elif is_aside or found.row == "related":
            yield Statement("relation", url, LIBRARY, scheme="URL")
        else:
            qualifier = FULL_TEXT if is_label((*notes, *found.all("materials")), "full_text") else None
            yield Statement("identifier", url, LIBRARY, qualifier, "URL")
            if not qualifier and (served := media_type(found.first("media_type"))):
                yield Statement("format", served, LIBRARY, scheme="IMT")


def web_address(text: str) -> str | None:
    """Cataloguers leave out the scheme, and put `URL:` before it."""
    text = re.sub(r"(?i)^url ?:? *", "", text).strip("<> ")
    if _WEB_HOST.fullmatch(text) and not _FILE_NAME.fullmatch(text):
        text = f"http://{text}"
    return clean_url(text) if is_web_url(text) else None


def _notes(found: Match) -> Iterator[Statement]:
    qualifier = {"other": None, "joined": None, "each": None, "thesis": "degree"}.get(found.row, found.row)
    text = " ".join(found.all("value", "text", "note", "degree"))
    if not any(is_label([text.rstrip(".")], key) for key in _TITLE_NOTES):
        for value in dict.fromkeys((text, *found.all("link"))):
            yield Statement(found.section, value, LIBRARY, qualifier, "URL" if is_web_url(value) else None)
    yield from (Statement("description", name, LIBRARY, "institution") for name in found.all("institution"))


def _rights(found: Match) -> Iterator[Statement]:
    """The words for a Creative Commons licence only repeat its address."""
    text, links = found.first("value", "with_link"), found.all("link")
    if is_web_url(last := text.rpartition(" ")[2]):
        text, links = text.removesuffix(last).rstrip(": "), [last, *links]
    yield from (Statement("rights", link, LIBRARY, "license", "URL") for link in links if is_web_url(link))
    if not (links and text.startswith(tuple(words.table("words")["creative_commons"].values()))):
        yield Statement("rights", text, LIBRARY, "accessRights" if found.row == "accessRights" else None)


_READERS: dict[str, Callable[[Match], Iterable[Statement]]] = {
    "title": _titles,
    "creator": read_name,
    "contributor": read_name,
    "publisher": _imprint,
    "subject": _subjects,
    "language": _languages,
    "type": _types,
    "identifier": _identifiers,
    "relation": read_relation,
    "rights": _rights,
    "unread": lambda _: (),
}

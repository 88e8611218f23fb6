"""What reference managers take a record from: the tags of its page, and its COinS in a list.

Zotero reads Highwire's `citation_*` tags, plain Dublin Core and its own `Z.*`, but no dotted qualifiers.
"""

from collections.abc import Iterator, Sequence
from urllib.parse import quote, urlencode

from mappings.exports.reference import Name, Reference
from mappings.model import Description
from mappings.vocabulary.notes import is_summary
from mappings.vocabulary.text import writable

Pairs = Iterator[tuple[str, str]]

_PLAIN = ("title", "creator", "contributor", "publisher", "subject", "description", "rights")
# Zotero takes the type from these tags before any other, so a kind that has none must give none.
_HOST_TAGS = {
    "article": "citation_journal_title",
    "paper": "citation_conference_title",
    "chapter": "citation_inbook_title",
}
_PUBLISHER_TAGS = {
    "thesis": "citation_dissertation_institution",
    "report": "citation_technical_report_institution",
}
# OpenURL's format and genre. Any other kind goes as Dublin Core.
_OPENURL = {
    "article": ("journal", "article"),
    "book": ("book", "book"),
    "chapter": ("book", "bookitem"),
    "paper": ("book", "proceeding"),
    "report": ("book", "report"),
    "thesis": ("dissertation", ""),
}
_MOST_IN_COINS = 20


def citation_tags(description: Description, reference: Reference) -> list[tuple[str, str]]:
    tags = (*_dublin_core(writable(description), reference), *_highwire(reference))
    return [(name, content) for name, content in dict.fromkeys(tags) if content]


def coins(reference: Reference) -> str:
    """An OpenURL context object, for the title of a `<span class="Z3988">`."""
    form, genre = _OPENURL.get(reference.kind, ("dc", ""))
    pairs = [
        ("url_ver", "Z39.88-2004"),
        ("ctx_ver", "Z39.88-2004"),
        ("rft_val_fmt", f"info:ofi/fmt:kev:mtx:{form}"),
        ("rft_id", reference.doi and f"info:doi/{reference.doi}"),
        ("rft_id", reference.url),
        ("rft.genre", genre),
        *(_openurl_dc(reference) if form == "dc" else _openurl(reference, form)),
        ("rft.date", reference.date),
        ("rft.language", reference.language),
    ]
    return urlencode([pair for pair in pairs if pair[1]], quote_via=quote)


def _dublin_core(description: Description, reference: Reference) -> Pairs:
    yield "Z.itemType", reference.zotero
    for element in _PLAIN:
        for found in description.all(element):
            if found.qualifier != "place" and (element != "description" or is_summary(found)):
                yield f"DC.{element}", found.value
    yield from (("DC.type", found.value) for found in description.all("type") if not found.qualifier)
    yield "DC.date", description.date or ""
    yield from (("DC.language", code) for code in description.languages)
    yield "DC.identifier", description.url
    yield "Z.place", reference.place
    yield "prism.edition", reference.edition


def _highwire(reference: Reference) -> Pairs:
    yield "citation_title", reference.title
    yield from (("citation_author", name) for name in _tag_names(reference.authors))
    yield from (("citation_editor", name) for name in _tag_names(reference.editors))
    yield "citation_publication_date", reference.date
    yield "citation_public_url", reference.url
    yield _PUBLISHER_TAGS.get(reference.kind, "citation_publisher"), reference.publisher
    yield _HOST_TAGS.get(reference.kind, "prism.publicationName"), reference.host_title
    yield "citation_series_title", reference.series
    for name in ("doi", "isbn", "issn", "volume", "issue"):
        yield f"citation_{name}", getattr(reference, name)
    yield "citation_firstpage", reference.first_page
    yield "citation_lastpage", reference.last_page
    if reference.full_text.lower().endswith(".pdf"):
        yield "citation_pdf_url", reference.full_text


def _tag_names(names: Sequence[Name]) -> list[str]:
    """Zotero takes a lone `van Dyck, Jan Peter` for two people, unless a semicolon ends it."""
    spelt = list(map(_spelt, names))
    return [f"{spelt[0]};"] if len(names) == 1 and " " in names[0].family and names[0].given else spelt


def _spelt(name: Name) -> str:
    """Zotero keeps whole what stands before the first comma, and parts names at a semicolon."""
    family = " ".join(name.family.replace(",", " ").replace(";", " ").split())
    return f"{family}, {name.given}".rstrip()


def _openurl(reference: Reference, form: str) -> Pairs:
    if reference.host_title and form != "dissertation":
        yield "rft.atitle", reference.title
        yield "rft.jtitle" if form == "journal" else "rft.btitle", reference.host_title
    else:
        yield {"journal": "rft.atitle", "book": "rft.btitle"}.get(form, "rft.title"), reference.title
    for name in reference.authors[:_MOST_IN_COINS]:
        yield ("rft.au", _spelt(name)) if name.is_person else ("rft.aucorp", name.family)
    yield "rft.inst" if form == "dissertation" else "rft.pub", reference.publisher
    for field in ("place", "edition", "series", "degree", "volume", "issue", "isbn", "issn"):
        yield f"rft.{field}", getattr(reference, field)
    yield "rft.spage", reference.first_page
    yield "rft.epage", reference.last_page


def _openurl_dc(reference: Reference) -> Pairs:
    yield "rft.type", reference.zotero
    yield "rft.title", reference.title
    yield from (("rft.creator", _spelt(name)) for name in reference.authors[:_MOST_IN_COINS])
    yield "rft.source", reference.host_title
    yield "rft.publisher", reference.publisher
    yield "rft.identifier", reference.url

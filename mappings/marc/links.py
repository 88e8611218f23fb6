"""Identifiers, relations, sources and rights, as entries for either format."""

from collections.abc import Iterator

from mappings.addresses import site_of, url_key
from mappings.marc.building import Entry
from mappings.marc.details import series_of, terms_of_use
from mappings.marc.facts import LONGEST_URL, Facts
from mappings.marc.hosts import host_entries
from mappings.marc.patterns import INDICATORS, Values
from mappings.marc.tables import table
from mappings.model import FULL_TEXT, HOST_QUALIFIERS, Statement
from mappings.normal.identifiers import has_right_check_digit
from mappings.normal.media import media_type_of_link
from mappings.vocabulary.text import is_link, link_of

_NUMBERS = ("ISBN", "ISSN")
# Relations that mean something only together with others.
PART_QUALIFIERS = (*HOST_QUALIFIERS, "series", "seriesNumber")


def link_entries(facts: Facts) -> Iterator[Entry]:
    yield from _identifiers(facts)
    yield from _relations(facts)
    sources = facts.sources
    yield Entry("source", "joined", {"value": " ; ".join(source.value for source in sources)})
    for source in sources:
        link = _link(source)
        yield Entry("source", "each", {"text": None if source.value == link else source.value, "link": link})
    for terms in terms_of_use(facts):
        link = _link(terms.statement)
        values = {"value": terms.words, "with_link": terms.with_link(), "link": link}
        yield Entry("rights", (terms.statement.qualifier, "other"), values, splits=True)
        yield Entry("rights", "link", _location(link))


def link_warnings(facts: Facts) -> list[str]:
    elements = ["identifier"] if facts.address != facts.url else []
    statements = facts.description.statements
    # Escaping makes up to twelve characters of one, so a shorter value need not be looked at.
    suspects = (found for found in statements if len(found.value + (found.uri or "")) > LONGEST_URL // 12)
    elements += [found.element for found in suspects if link_of(found) and not _link(found)]
    cause = f"an address of over {LONGEST_URL:,} characters fits no field; it is left out"
    return [f"{element}: {cause}" for element in dict.fromkeys(elements)]


def _link(statement: Statement) -> str | None:
    link = link_of(statement)
    return link if link and len(link) <= LONGEST_URL else None


def _location(link: str | None, media_type: str | None = None, **more: str | None) -> Values:
    """Values for field 856, whose first indicator is the method of access."""
    method = table("access")["methods"].get((link or "").partition(":")[0].lower(), " ")
    kind = table("access")["file_kinds"].get(media_type) if link else None
    return {"link": link, INDICATORS: f"{method} ", "media_type": media_type, "file_kind": kind, **more}


def _identifiers(facts: Facts) -> Iterator[Entry]:
    gathered = facts.gathered
    own = _location(facts.address, facts.own_media_type, gathered=gathered, checked=gathered[:8])
    stand_in = {} if facts.url else {"link": None, "host": site_of(facts.address)}
    if facts.address:
        yield Entry("identifier", "own", {**own, **stand_in}, essential=True)
    own_key = url_key(facts.description.url)
    for found in facts.elements["identifier"]:
        if found.value == facts.description.url:
            continue
        if found.scheme in _NUMBERS:
            yield Entry("identifier", found.scheme, _number(found.value, found.scheme))
        elif found.scheme in ("DOI", "Handle") or not is_link(found):
            rows = (row for row in (found.qualifier, found.scheme, "other") if row not in (FULL_TEXT, "URL"))
            yield Entry("identifier", tuple(rows), {"value": found.value})
        elif url_key(found.value) != own_key and (link := _link(found)):
            row = FULL_TEXT if found.qualifier == FULL_TEXT else "URL"
            yield Entry(
                "identifier", row, _location(link, facts.files.get(found.value) or media_type_of_link(found))
            )


def _number(value: str, scheme: str) -> Values:
    verdict = "right" if has_right_check_digit(value, scheme) else "wrong"
    digits = "".join(character for character in value.upper() if character in "0123456789X")
    return {"value": value, verdict: value, f"{verdict}_digits": digits or value}


def other_relations(facts: Facts) -> Iterator[Statement]:
    """Those that the host and the series do not tell."""
    told = facts.host[:3] if facts.host else ()
    for relation in facts.elements["relation"]:
        # A journal's second ISSN, for print or online, would read as a second host.
        is_told = relation.qualifier == "isPartOf" and (relation.value in told or relation.scheme == "ISSN")
        if relation.qualifier not in PART_QUALIFIERS and not is_told:
            yield relation


def _relations(facts: Facts) -> Iterator[Entry]:
    yield from host_entries(facts)
    for series in series_of(facts):
        yield Entry("relation", "series", series._asdict())
    yield from map(_relation, other_relations(facts))


def _relation(relation: Statement) -> Entry:
    values = {"value": relation.value, "link": _link(relation)}
    if relation.scheme in _NUMBERS:
        values[relation.scheme.lower()] = relation.value
    elif not is_link(relation):
        values["title"] = relation.value
        if not values["link"]:
            return Entry("relation", ("text", relation.qualifier, "other"), values)
    return Entry("relation", (relation.qualifier, "other"), values)

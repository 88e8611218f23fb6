"""The host of an article, its numbering, a series, and the other relations."""

import re
from collections.abc import Iterator

from mappings.model import HOST_QUALIFIERS, Statement
from mappings.normal.citations import read_source
from pipelines.choose.evidence import Evidence
from pipelines.choose.ranking import Signs, rank
from pipelines.choose.site_names import owner_keys
from pipelines.choose.trust import best_of_each, distinct, is_of_item
from pipelines.choose.wording import is_address, is_local, key_of

_LONGEST_NUMBERING = 24
_LONGEST_TITLE = 300
_PARTS = ("Text.Article", "Text.Proceedings", "Text.Abstract")
_MOST_ISSNS = 2


def has_host(evidence: Evidence) -> bool:
    """Whether the candidates show a part of a journal or a book, whatever type they declare."""
    found = evidence.candidates("relation")
    titles = [one for one in found if _is_host_title(one)]
    is_numbered = any(one.qualifier in HOST_QUALIFIERS and _is_usable(one, evidence) for one in found)
    has_issn = any(one.scheme == "ISSN" and one.origin != "text" for one in found)
    publishers = owner_keys(evidence.facts, evidence.url, evidence.candidates("publisher")) if titles else ()
    is_declared = any(
        (one.origin not in ("dc", "oai", "text") or one.tag == "citation")
        and key_of(one.value) not in publishers
        for one in titles
    )
    return is_declared or (bool(titles) and (is_numbered or has_issn))


def is_part(evidence: Evidence) -> bool:
    """Once the type is chosen. A thesis or a data set has no host, whatever its tags say."""
    terms = [one.value for one in evidence.chosen["type"]]
    if any(one.origin == "settings" and _is_host_title(one) for one in evidence.candidates("relation")):
        return True
    if terms == ["Text.Proceedings"] or terms[:1] == ["Text.Abstract"]:
        return has_host(evidence) or any(one.origin == "oai" for one in evidence.candidates("source"))
    is_numbered = any(one.qualifier in HOST_QUALIFIERS for one in evidence.candidates("relation"))
    return any(term.startswith(_PARTS) for term in terms) or (terms in ([], ["Text"]) and is_numbered)


def is_serial(evidence: Evidence) -> bool:
    return any(one.value.startswith("Text.Serial") for one in evidence.chosen["type"][:1])


def host_relations(evidence: Evidence) -> list[Statement]:
    """The host's title, its standard numbers and the item's place in it; or else the item's series."""
    found = [one for one in evidence.candidates("relation") if _is_usable(one, evidence)]
    if len({one.value for one in found if one.qualifier == "volume"}) > 1:
        # The printed line is about another work.
        found = [one for one in found if one.tag != "line"]
    numbering = [one for one in found if one.qualifier in HOST_QUALIFIERS]
    numbering = distinct(
        sorted(numbering, key=lambda one: one.tag in ("citation", "source")), lambda one: one.qualifier
    )
    numbering = [_with_last_page(one, found) for one in numbering]
    if not is_part(evidence):
        return _as_series(found, numbering, evidence)
    titles = evidence.take(rank("host", _titles(found, evidence), lambda one: _signs(one, evidence)))
    if not titles:
        numbering = [one for one in numbering if one.origin != "text"]
    return [*titles, *_standard_numbers(found, evidence, is_named=bool(titles)), *numbering]


def is_of_host(found: Statement) -> bool:
    return found.qualifier in HOST_QUALIFIERS or (
        found.qualifier == "isPartOf" and found.scheme in (None, "ISSN", "ISBN")
    )


def _is_host_title(found: Statement) -> bool:
    return found.qualifier == "isPartOf" and not found.scheme


def _is_usable(found: Statement, evidence: Evidence) -> bool:
    """Repositories put a book's whole collation where an article's pages belong, and 0 for no volume."""
    if found.qualifier in HOST_QUALIFIERS and found.origin != "settings":
        return len(found.value) <= _LONGEST_NUMBERING and bool(found.value.strip("0-"))
    return not is_local(found.value, evidence.url)


def _with_last_page(first: Statement, found: list[Statement]) -> Statement:
    """Many tags give only the page on which an article begins."""
    ranges = (one for one in found if one.qualifier == "pages" and one.value.startswith(f"{first.value}-"))
    return next(ranges, first) if first.qualifier == "pages" and first.origin != "settings" else first


def _titles(found: list[Statement], evidence: Evidence) -> Iterator[Statement]:
    yield from filter(_is_host_title, found)
    for one in (*(one for one in found if not one.qualifier), *evidence.candidates("source")):
        if not one.scheme and one.origin != "settings":
            yield one._replace(element="relation", qualifier="isPartOf", tag=one.element)


def _signs(found: Statement, evidence: Evidence) -> Signs:
    if found.origin == "settings":
        return {}
    key = key_of(found.value)
    is_loose = found.tag in ("source", "relation") and not any(
        one.value == found.value and _is_host_title(one) for one in evidence.candidates("relation")
    )
    publishers = {key_of(one.value) for one in evidence.chosen["publisher"]}
    numbers = (
        *evidence.candidates("relation"),
        *evidence.candidates("source"),
        *evidence.candidates("identifier"),
    )
    return {
        "is_loose": is_loose,
        "has_issn": is_loose and any(one.scheme == "ISSN" for one in numbers),
        "is_publisher": is_loose and key in publishers,
        "is_site": is_loose and evidence.site.is_named(key),
        "has_numbering": any(map(str.isdigit, key)) and read_source(found.value).is_numbered,
        "is_no_title": is_address(found.value)
        or len(found.value) > _LONGEST_TITLE
        or sum(map(str.isalpha, key)) < 2
        or bool(re.search(r"://|;\d", found.value)),
        "is_own_title": any(key == key_of(one.value) for one in evidence.chosen["title"]),
    }


def _standard_numbers(found: list[Statement], evidence: Evidence, *, is_named: bool) -> list[Statement]:
    """A printed ISSN may be the site's, so it needs a host to belong to."""
    stray = (
        *evidence.candidates("identifier"),
        *evidence.candidates("source"),
        *(one for one in found if not one.qualifier),
    )
    numbers = [one for one in found if one.qualifier == "isPartOf" and one.scheme in ("ISSN", "ISBN")]
    numbers += [
        one._replace(element="relation", qualifier="isPartOf")
        for one in stray
        if one.origin != "settings" and (one.scheme == "ISSN" or (one.scheme == "ISBN" and is_named))
    ]
    numbers = [one for one in numbers if is_named or one.origin != "text"]
    return distinct(best_of_each(numbers, lambda one: one.scheme), lambda one: one.value)


def _as_series(found: list[Statement], numbering: list[Statement], evidence: Evidence) -> list[Statement]:
    """What a whole work is part of is its series."""
    if is_serial(evidence) or any(one.qualifier == "series" for one in found):
        return []
    others = {key_of(one.value) for one in (*evidence.chosen["title"], *evidence.chosen["publisher"])}
    titles = [
        one
        for one in found
        if _is_host_title(one) and one.origin != "text" and one.tag not in ("citation", "source")
    ]
    titles = [one._replace(qualifier="series") for one in titles if key_of(one.value) not in others][:1]
    numbers = [
        one._replace(qualifier="seriesNumber")
        for one in numbering
        if one.qualifier != "pages" and is_of_item(one)
    ]
    issns = [
        one._replace(qualifier="series") for one in found if one.scheme == "ISSN" and one.origin != "text"
    ]
    return [*titles, *numbers[:1], *issns[:1]] if titles else []

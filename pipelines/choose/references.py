"""Identifiers, and what a resource points to: its sources and its relations."""

from collections.abc import Hashable

from mappings.addresses import is_home_page, is_web_url, site_of, url_key
from mappings.model import FULL_TEXT, Statement
from mappings.normal.citations import after_title
from mappings.normal.patterns import pattern
from pipelines.choose.evidence import Evidence
from pipelines.choose.hosts import has_host, host_relations, is_of_host, is_part, is_serial
from pipelines.choose.trust import best_of_each, best_origin, distinct
from pipelines.choose.wording import is_address, is_local, key_of, words_of

_CITATION_WORDS = 8


def identifiers(evidence: Evidence) -> list[Statement]:
    """The resource's own address comes first. A home page or a journal's ISSN identifies something else."""
    found = evidence.own("identifier")
    address = [one for one in found if one.value == evidence.url and not one.qualifier][-1:]
    others = [one for one in found if one not in address and _identifies(one, evidence)]
    others = best_of_each([*others, *_misplaced(others, evidence)], _kind)
    dois = [one for one in others if one.scheme == "DOI" and one.origin != "settings"]
    return distinct([*address, *(one for one in others if one not in dois[1:])], _value)


def _identifies(found: Statement, evidence: Evidence) -> bool:
    if found.origin == "settings":
        return True
    if found.qualifier == "bibliographicCitation" and found.origin in ("text", "rows"):
        # It serves to find the host. As a note it would change with the day of each visit.
        return False
    if is_web_url(found.value):
        is_own = url_key(found.value) == url_key(evidence.url)
        return not (is_own or is_home_page(found.value) or is_local(found.value, evidence.url))
    is_file_name = not found.scheme and is_address(found.value)
    is_hosts = (found.scheme == "ISSN" or (found.scheme == "ISBN" and has_host(evidence))) and is_part(
        evidence
    )
    is_bare_issn = any(one.value.replace("-", "") == found.value for one in evidence.candidates("relation"))
    is_fragment = found.qualifier == "bibliographicCitation" and _only_places(found, evidence)
    return not (
        found.qualifier == FULL_TEXT
        or is_file_name
        or is_hosts
        or is_fragment
        or (is_bare_issn and is_part(evidence))
    )


def _only_places(found: Statement, evidence: Evidence) -> bool:
    """Whether a citation or a source gives nothing but the host, or the numbering."""
    told = (one.value for one in evidence.candidates("relation") if is_of_host(one))
    known = {word for text in told for word in key_of(text).split()}
    words = key_of(found.value).split()
    is_label = pattern(
        r"\d+|<citations.volume>|<citations.issue>|<citations.pages>|<citations.months>\w*|issn"
    ).fullmatch
    is_told = all(word in known or is_label(word) or is_label(f"{word}.") for word in words)
    return is_told and not known.isdisjoint(words)


def _misplaced(found: list[Statement], evidence: Evidence) -> list[Statement]:
    """A journal's own ISSN, and the DOI of an article that a repository gives as its one related DOI."""
    relations = evidence.candidates("relation")
    moved = [
        one
        for one in (*relations, *evidence.candidates("source"))
        if one.scheme == "ISSN" and is_serial(evidence)
    ]
    dois = distinct(
        (
            one
            for one in (*relations, *evidence.candidates("source"))
            if one.scheme == "DOI" and one.qualifier in (None, "isVersionOf")
        ),
        _value,
    )
    if len(dois) == 1 and is_part(evidence) and not any(one.scheme == "DOI" for one in found):
        moved += dois
    return [one._replace(element="identifier", qualifier=None) for one in moved]


def relations(evidence: Evidence) -> list[Statement]:
    host = host_relations(evidence)
    taken = {_value(one) for one in (*evidence.chosen["identifier"], *host)}
    found = [
        one
        for one in evidence.candidates("relation")
        if not (is_of_host(one) or is_local(one.value, evidence.url) or _is_own_series(one, evidence))
    ]
    others = [
        one
        for one in best_of_each(found, _kind)
        if one.qualifier not in (None, "isVersionOf")
        or not (_value(one) in taken or (host and _only_places(one, evidence)))
    ]
    return distinct([*host, *others], lambda one: (one.qualifier, _value(one)))


def _is_own_series(found: Statement, evidence: Evidence) -> bool:
    """Some software fills the tag of the series with the book's own title."""
    titles = (key_of(one.value) for one in evidence.chosen["title"])
    return found.qualifier == "series" and found.origin != "settings" and key_of(found.value) in titles


def sources(evidence: Evidence) -> list[Statement]:
    """Journal software repeats the journal's title, the site's address and the DOI here."""
    found = evidence.candidates("source")
    if not found:
        return []
    runners_up = list(evidence.runners_up)
    hosts = (*host_relations(evidence), *(one for one in evidence.candidates("relation") if is_of_host(one)))
    evidence.runners_up = runners_up
    known = {site_of(evidence.url), *map(_value, (*hosts, *evidence.chosen["identifier"]))}
    found = [one for one in found if _value(one) not in known and not is_local(one.value, evidence.url)]
    return distinct((one for one in best_origin(found) if not _is_told(one, evidence)), _value)


def _is_told(source: Statement, evidence: Evidence) -> bool:
    """Whether a source only cites the item, or names its site, publisher, author or host."""
    if source.origin == "settings":
        return False
    if source.value.count(" ") > _CITATION_WORDS and after_title(
        source.value, (one.value for one in evidence.chosen["title"])
    ):
        return True
    names = (*evidence.chosen["publisher"], *evidence.chosen["creator"])
    key = key_of(source.value)
    if evidence.site.is_named(key) or any(words_of(one.value) == words_of(key) for one in names):
        return True
    return is_part(evidence) and (
        (key.isdecimal() and source.origin == "oai") or _only_places(source, evidence)
    )


def _kind(found: Statement) -> Hashable:
    return found.qualifier, found.scheme


def _value(found: Statement) -> str:
    return url_key(found.value).casefold()

"""Identifiers, and what a resource points to: its host, its sources, its licence."""

from collections.abc import Hashable

from mappings.addresses import is_home_page, is_web_url, site_of, url_key
from mappings.model import FULL_TEXT, HOST_QUALIFIERS, Statement
from pipelines.choose.evidence import Evidence
from pipelines.choose.trust import best_of_each, best_origin, distinct, is_bibliographic
from pipelines.choose.wording import is_address, is_local, key_of, words_of

_LONGEST_NUMBERING = 24


def identifiers(evidence: Evidence) -> list[Statement]:
    """The resource's own address comes first. A home page or a journal's ISSN identifies something else."""
    found = evidence.own("identifier")
    address = [one for one in found if one.value == evidence.url and not one.qualifier][-1:]
    others = [one for one in found if one not in address and _identifies(one, evidence)]
    return distinct([*address, *best_of_each(others, _kind)], _value)


def _identifies(found: Statement, evidence: Evidence) -> bool:
    if found.origin == "settings":
        return True
    if is_web_url(found.value):
        is_own = url_key(found.value) == url_key(evidence.url)
        return not (is_own or is_home_page(found.value) or is_local(found.value, evidence.url))
    is_file_name = not found.scheme and is_address(found.value)
    return not (found.qualifier == FULL_TEXT or is_file_name or _is_hosts(found, evidence))


def _is_hosts(found: Statement, evidence: Evidence) -> bool:
    """Whether an identifier or a source is the ISSN of the journal that the resource appeared in."""
    if found.scheme != "ISSN" or found.origin == "settings":
        return False
    is_article = any(one.value == "Text.Article" for one in evidence.chosen["type"])
    if is_article or found.element == "source" or evidence.is_template(found):
        return True
    return any(
        one.qualifier in (*HOST_QUALIFIERS, "isPartOf") and one.scheme != "URL"
        for one in evidence.candidates("relation")
    )


def relations(evidence: Evidence) -> list[Statement]:
    found = [one for one in evidence.candidates("relation") if _is_usable_relation(one, evidence)]
    found += [
        one._replace(element="relation", qualifier="isPartOf")
        for one in (*evidence.candidates("identifier"), *evidence.candidates("source"))
        if _is_hosts(one, evidence)
    ]
    taken = {_value(one) for one in evidence.chosen["identifier"]}
    best = [one for one in best_of_each(found, _kind) if one.qualifier or _value(one) not in taken]
    return distinct(
        best, lambda one: one.qualifier if one.qualifier in HOST_QUALIFIERS else (one.qualifier, _value(one))
    )


def _is_usable_relation(found: Statement, evidence: Evidence) -> bool:
    """Repositories put a book's whole collation where an article's pages belong."""
    if found.qualifier in HOST_QUALIFIERS:
        return len(found.value) <= _LONGEST_NUMBERING or found.origin == "settings"
    return not is_local(found.value, evidence.url)


def sources(evidence: Evidence) -> list[Statement]:
    """Journal software repeats the journal's title, the site's address and the DOI here."""
    hosts = (one for one in evidence.candidates("relation") if one.qualifier == "isPartOf")
    known = {_value(one) for one in (*hosts, *evidence.chosen["identifier"])}
    found = [one for one in evidence.candidates("source") if not _is_hosts(one, evidence)]
    known.add(site_of(evidence.url))
    found = [one for one in found if _value(one) not in known and not is_local(one.value, evidence.url)]
    return distinct((one for one in best_origin(found) if not _is_told(one, evidence)), _value)


def _is_told(source: Statement, evidence: Evidence) -> bool:
    """Whether a source only names the site, the publisher, the author, or the host with its numbering."""
    if source.origin == "settings":
        return False
    names = (*evidence.chosen["publisher"], *evidence.chosen["creator"])
    key = key_of(source.value)
    if evidence.site.is_named(key) or any(words_of(one.value) == words_of(key) for one in names):
        return True
    relations = evidence.candidates("relation")
    hosts = (key_of(one.value) for one in relations if one.qualifier == "isPartOf" and not one.scheme)
    is_numbered = any(one.qualifier in HOST_QUALIFIERS for one in relations)
    return is_numbered and any(
        key.startswith(host) and not any(map(str.isalpha, key[len(host) :])) for host in hosts
    )


def rights(evidence: Evidence) -> list[Statement]:
    """A statement in words, and a licence's address, each from its best origin."""
    found = [one for one in evidence.candidates("rights") if is_bibliographic(one) or len(one.value) > 3]
    return distinct(best_of_each(found, lambda one: (one.scheme, one.qualifier == "accessRights")), _value)


def _kind(found: Statement) -> Hashable:
    return found.qualifier, found.scheme


def _value(found: Statement) -> str:
    return url_key(found.value).casefold()

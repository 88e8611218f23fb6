"""Which of a repository's formats to harvest.

A richer format is not always the fuller one: OJS's MARCXML lacks the keywords, the pages and the file that
its oai_dc has, and some repositories have DataCite only for what has a DOI. So each is tried against oai_dc.
"""

import re
from collections.abc import Iterator, Mapping

from lxml import etree

from harvester.extractors.tables import table
from harvester.extractors.xmltree import text_of
from harvester.oai.records import describe_record
from harvester.oai.replies import Reply, identifier_of
from harvester.oai.repository import Repository
from mappings.model import FULL_TEXT, HOST_QUALIFIERS, Description
from pipelines.normalise import normalise

SIMPLEST = "oai_dc"

_SAMPLE = 3
# A list may grow between two requests.
_LEAST_SHARE = 0.99


def richest_format(repository: Repository, selection: Mapping[str, str]) -> str:
    """`selection` has the arguments that name a set."""
    offered = formats_on_offer(repository)
    for prefix in _by_richness(offered):
        if SIMPLEST not in offered or _is_fuller(repository, prefix, selection):
            return prefix
    return SIMPLEST


def formats_on_offer(repository: Repository) -> dict[str, str]:
    """The namespace of each prefix. Nothing if the repository will not tell."""
    reply = repository.try_asking({"verb": "ListMetadataFormats"})
    return {
        text_of(one.find("{*}metadataPrefix")): text_of(one.find("{*}metadataNamespace"))
        for one in (reply.root.iter("{*}metadataFormat") if reply else ())
    }


def _by_richness(offered: Mapping[str, str]) -> Iterator[str]:
    """One prefix for each format: the last by name, which is its latest version."""
    for pattern in table("oai")["formats"].values():
        fitting = [
            prefix
            for prefix, namespace in offered.items()
            if prefix != SIMPLEST
            and any(re.search(pattern, text, re.IGNORECASE) for text in (prefix, namespace))
        ]
        yield from sorted(fitting, key=lambda prefix: (not prefix.endswith("3"), prefix))[-1:]


def _is_fuller(repository: Repository, prefix: str, selection: Mapping[str, str]) -> bool:
    rich = repository.try_asking({"verb": "ListRecords", "metadataPrefix": prefix, **selection})
    if not rich:
        return False
    plain = repository.try_asking({"verb": "ListIdentifiers", "metadataPrefix": SIMPLEST, **selection})
    if plain and rich.list_size is not None and rich.list_size < _LEAST_SHARE * (plain.list_size or 0):
        return False
    gained = lost = 0
    for record in [one for one in rich.records if one.find("{*}metadata") is not None][:_SAMPLE]:
        arguments = {"verb": "GetRecord", "metadataPrefix": SIMPLEST, "identifier": identifier_of(record)}
        simple = repository.try_asking(arguments)
        own = _aspects(record, rich, repository.url)
        other = _aspects(simple.records[0], simple, repository.url) if simple and simple.records else set()
        if not own or (other - own) & {"title", "address"}:
            return False
        gained, lost = gained + len(own - other), lost + len(other - own)
    return gained >= lost


def _aspects(record: etree._Element, reply: Reply, base: str) -> set[str]:
    """The kinds of thing that a record tells."""
    described = describe_record(record, identifier_of(record), base, reply.page)
    return set(_told(normalise(described))) if described else set()


def _told(described: Description) -> Iterator[str]:
    if described.url != described.source:
        yield "address"
    for found in described.statements:
        if found.origin == "oai":
            yield found.qualifier if found.qualifier in (FULL_TEXT, *HOST_QUALIFIERS) else found.element
            yield from (f"{found.element} {key}" for key in ("uri", "role", "place") if getattr(found, key))
            if found.element in ("subject", "relation") and found.scheme:
                yield f"{found.element} {found.scheme}"

"""The one harvested description that a record's captures add up to."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mappings.addresses import site_of, url_key
from mappings.marc.reading.crosswalk import is_printed
from mappings.model import ELEMENTS, FULL_TEXT, Description, Statement, Status
from pipelines.capture import Capture
from pipelines.choose import choose
from pipelines.choose.doubt import with_confidence
from pipelines.identity import catalogued_at, claim, file_key, shares_title
from pipelines.library import as_catalogued, lay_over
from pipelines.store import groups
from pipelines.store.captures import Held, held_by_record, site_template
from pipelines.store.connection import Store

_HEALTH: tuple[Status, ...] = ("live", "unreachable", "withdrawn")
# One for print and one for the web.
_MOST_ISSNS = 2


class Harvested(NamedTuple):
    description: Description
    status: Status
    source_name: str | None
    topic: str | None


def harvested(store: Store, record: int) -> Harvested | None:
    """What the sources say of a record. None for one whose captures have all gone to another."""
    held = held_by_record(store, record)
    if not held:
        return None
    own = sorted((one for one in held if one.capture.channel == "library"), key=_latest_first)
    leads = _leads([one for one in held if one.capture.channel != "library"])
    if own and leads and _is_portal(store, leads[0].capture, own[0].capture, record):
        leads = []
    speakers = [one for one in leads if one.capture.channel != "document"] or leads
    description = _chosen(store, record, speakers, leads[len(speakers) :]) if leads else None
    status = max((one.status for one in speakers), key=_HEALTH.index) if speakers else "withdrawn"
    if own:
        catalogued = as_catalogued([one.capture.candidates for one in own])
        description = lay_over(catalogued, description) if description else catalogued
        if speakers and speakers[0].capture.channel == "document":
            description = replace(description, url=catalogued.url)
        status = _status_in_library(own[0], status)
    assert description is not None
    named = next((one.capture for one in held if one.capture.source_name), held[0].capture)
    return Harvested(description, status, named.source_name, named.topic)


def template_for(store: Store, capture: Capture) -> frozenset[str]:
    """Only pages are chosen again when their site's template changes, so only they may depend on it."""
    return site_template(store, site_of(capture.key)) if capture.channel == "page" else frozenset()


def have_one_title(store: Store, one: Capture, other: Capture) -> bool:
    """Whether either offers the title that would be chosen for the other."""

    def title_of(capture: Capture) -> str:
        if capture.channel == "library":
            return capture.candidates.title or ""
        return choose(capture.candidates, template_for(store, capture)).title or ""

    return shares_title(title_of(one), other) or shares_title(title_of(other), one)


def readdressed(description: Description, url: str) -> Description:
    statements = tuple(
        found._replace(value=url)
        if (found.element, found.value) == ("identifier", description.url)
        else found
        for found in description.statements
    )
    return replace(description, url=url, statements=statements)


def _leads(held: Sequence[Held]) -> list[Held]:
    """The first capture of each channel."""
    firsts: dict[str, Held] = {}
    for one in held:
        firsts.setdefault(one.capture.channel, one)
    return list(firsts.values())


def _latest_first(held: Held) -> int:
    return -held.n


def _chosen(store: Store, record: int, speakers: Sequence[Held], full_texts: Sequence[Held]) -> Description:
    """A full text adds its extent, and its words for searching, to what a page or a repository says."""
    lead = speakers[0].capture
    said = [one.capture.candidates for one in speakers]
    files = [one.capture.candidates for one in full_texts]
    statements = [found for one in said for found in one.statements]
    statements += (found for file in files for found in file.all("format") if found.qualifier == "extent")
    candidates = replace(
        lead.candidates.with_statements(statements, (text for one in said for text in one.warnings)),
        review=tuple(element for one in said for element in one.review),
        text=next((one.text for one in (*said, *files) if one.text), ""),
    )
    if lead.is_fetched and _is_contested(store, lead, record):
        candidates = readdressed(candidates, lead.key)
    chosen = replace(choose(candidates, template_for(store, lead)), evidence={})
    return _with_links_of_both(chosen, said) if len(said) > 1 else chosen


def _with_links_of_both(chosen: Description, said: Sequence[Description]) -> Description:
    """Choosing takes files and ISSNs from one origin, though a page and its record may each know another.

    The page's link to a file comes first, since it is the direct one where a repository gives the viewer.
    """
    files: dict[str, Statement] = {}
    for found in (one for description in said for one in description.all("identifier")):
        if found.qualifier == FULL_TEXT and site_of(found.value) and found.value != chosen.url:
            files.setdefault(file_key(found.value), found)
    numbers = {one.value: one for one in chosen.all("relation") if _is_issn_of_host(one)}
    known = [one for one in said[1].all("relation") if _is_issn_of_host(one)]
    further = [one for one in known if one.value not in numbers] if chosen.host else []
    statements = (
        *(found for found in chosen.statements if found.qualifier != FULL_TEXT),
        *map(with_confidence, (*files.values(), *further[: max(0, _MOST_ISSNS - len(numbers))])),
    )
    return chosen.with_statements(sorted(statements, key=lambda found: ELEMENTS.index(found.element)))


def _is_issn_of_host(found: Statement) -> bool:
    return (found.qualifier, found.scheme) == ("isPartOf", "ISSN")


def _status_in_library(own: Held, harvested: Status) -> Status:
    """Only the library deletes its record of something on its shelves. Any other goes with its last link."""
    if own.is_retracted:
        return "withdrawn"
    status = min(own.status, harvested, key=_HEALTH.index)
    is_kept = status == "withdrawn" and is_printed(own.capture.candidates.originals[0])
    return "unreachable" if is_kept else status


def _is_portal(store: Store, page: Capture, own: Capture, record: int) -> bool:
    """Whether the library gives this address for several resources, so that the page describes none."""
    is_shared = groups.is_held_by_another(store, catalogued_at(own.candidates.url), record)
    return is_shared and not have_one_title(store, page, own)


def _is_contested(store: Store, capture: Capture, record: int) -> bool:
    """Whether the page's canonical address is also given by a different resource, and so is not its own."""
    url = capture.candidates.url
    return url_key(url) != url_key(capture.key) and groups.is_held_by_another(store, claim(url), record)

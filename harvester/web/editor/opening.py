"""The drafts that the editor starts from: a stored record, a fetched page, an uploaded file, or nothing."""

from dataclasses import replace

from harvester.config.settings import Settings
from harvester.config.site_rules import with_site_rules
from harvester.extractors.page import Page
from harvester.files.examining import Examiner
from harvester.files.items import InputPage, Refusal
from harvester.net.fetch import fetch
from harvester.web.editor.draft import Draft, with_address
from mappings.addresses import clean_url, is_web_url
from mappings.errors import HarvesterError
from mappings.model import Description
from pipelines.capture import Capture
from pipelines.catalogue import editing
from pipelines.catalogue.combining import template_for
from pipelines.catalogue.overlay import ruled
from pipelines.choose import choose
from pipelines.edits import apply_corrections
from pipelines.link import link_names
from pipelines.store import editlog, records
from pipelines.store.connection import Store


def draft_of_record(store: Store, record_id: str) -> Draft:
    log = editing.history(store, record_id)
    # The record is read after its log: an edit that comes between the two then counts as not seen.
    [current] = records.by_numbers(store, [records.number_of(store, record_id)])
    return Draft(
        current.description,
        editing.as_ruled(store, record_id),
        tuple(editlog.corrections(log)),
        record_id=record_id,
        seen=log[-1].n if log else 0,
        topic=current.topic,
    )


def guarded_fetch(settings: Settings, url: str, source_name: str | None = None) -> Page:
    """For an address that a web page's user has named, rather than the operator."""
    return fetch(url, settings, source_name=source_name, public_only=not settings.web.allow_private_addresses)


def examined(settings: Settings, page: Page, source_name: str | None) -> Capture:
    capture = Examiner(settings, True, source_name).examine(InputPage(page))
    if isinstance(capture, Refusal):
        raise HarvesterError(f"{capture.source}: {capture.reason}")
    return capture


def chosen_from(store: Store, capture: Capture) -> Description:
    return replace(choose(capture.candidates, template_for(store, capture)), evidence={})


def draft_of_page(store: Store, settings: Settings, page: Page) -> Draft:
    """The rules of its site, and the catalogue's corrections for this address, are laid over the page."""
    filed = records.by_url(store, page.url) if is_web_url(page.url) else None
    capture = examined(with_site_rules(settings, store), page, filed.source_name if filed else None)
    if not is_web_url(capture.key):
        capture = _without_file_name(capture)
    source = _recorded_source(settings, capture.candidates.source)
    capture = replace(capture, candidates=replace(capture.candidates, source=source))
    harvested = ruled(store, chosen_from(store, capture))
    known = records.by_url(store, capture.key) if is_web_url(capture.key) else None
    log = editing.history(store, known.id) if known else []
    corrections = editlog.corrections(log)
    return Draft(
        link_names(store, apply_corrections(harvested, corrections), corrections),
        harvested,
        tuple(corrections),
        capture,
        known.id if known else None,
        log[-1].n if log else 0,
        known.topic if known else None,
    )


def _without_file_name(capture: Capture) -> Capture:
    """A saved page may tell its own address. The name of an uploaded file is none, and enters no record."""
    found = capture.candidates
    url = found.url if is_web_url(found.url) else ""
    statements = tuple(one for one in found.statements if not one.value.startswith("file:///"))
    return replace(capture, key=clean_url(url), candidates=replace(found, url=url, statements=statements))


def blank_draft(store: Store, settings: Settings, url: str) -> Draft:
    """For a resource that cannot be read, such as one behind a bot check."""
    if known := records.by_url(store, url):
        return draft_of_record(store, known.id)
    bare = with_address(Description(url, _recorded_source(settings, url)), url)
    return Draft(bare, bare, capture=Capture(url, bare))


def _recorded_source(settings: Settings, source: str) -> str:
    """The link check trusts the address that a description was read from, even if it turns private."""
    return "the editor" if is_web_url(source) and not settings.web.allow_private_addresses else source

"""A repository's list as batches for the store. Nothing here needs one, so a remote worker can do it."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any, NamedTuple, TypedDict

from lxml import etree

from harvester.config.settings import Settings
from harvester.oai.choosing import SIMPLEST, richest_format
from harvester.oai.position import Position
from harvester.oai.records import describe_record
from harvester.oai.replies import identifier_of, is_deleted
from harvester.oai.repository import Repository, base_url, set_named_in
from harvester.oai.walking import Pager, Step
from harvester.report import Line
from mappings.addresses import url_key
from mappings.errors import HarvesterError
from pipelines.capture import Capture, unprocessed
from pipelines.normalise import normalise
from pipelines.store.repositories import Listing


class Order(NamedTuple):
    """What to harvest. Every field is a JSON value."""

    url: str
    set_spec: str | None = None
    since: str | None = None
    """`2026-12-20` or `2026-12-20T10:30:00Z`, in place of the time of the last harvest."""
    delay: float | None = None
    source_name: str | None = None
    topic: str | None = None
    public_only: bool = False
    format: str | None = None
    """A metadata prefix. Without it, the one in use, or at first the richest on offer."""

    @property
    def listing(self) -> Listing:
        return Listing(base_url(self.url), self.set_spec or set_named_in(self.url), self.source_name)


class Batch(TypedDict, total=False):
    """Every value is JSON."""

    captures: list[dict[str, Any]]
    deleted: list[str]
    listed: list[str]
    """The keys of all records that are not deleted, with those that gave no capture."""
    lines: list[Line]
    notes: list[str]
    position: dict[str, Any]
    full_pass: str | None
    left: int
    is_last: bool
    """The harvest ends here, well or not."""
    is_complete: bool
    """What this full pass has not listed is gone."""


def batches(settings: Settings, order: Order, state: Mapping[str, Any]) -> Iterator[Batch]:
    """Raises HarvesterError when the repository fails. The batches before that are good."""
    url, set_spec, _ = order.listing
    delay = settings.crawl.delay if order.delay is None else order.delay
    repository = Repository(
        settings, url, delay=delay, source_name=order.source_name, public_only=order.public_only
    )
    selection = {"set": set_spec} if set_spec else {}
    pager = Pager(repository, selection, _first_position(repository, order, selection, state))
    has_begun = bool(pager.position.token)
    try:
        for step in pager.steps():
            has_begun = True
            yield _batch(order, step, repository)
    except HarvesterError:
        # A format that has given nothing is not kept.
        if has_begun:
            yield Batch(position=asdict(pager.position), is_last=True)
        raise


def _first_position(
    repository: Repository, order: Order, selection: Mapping[str, str], state: Mapping[str, Any]
) -> Position:
    # A position that names no format is from a time when only oai_dc was read.
    position = Position(**{"format": SIMPLEST, "start": state.get("since"), **state}) if state else Position()
    if not position.format or order.format not in (None, position.format):
        position = Position(order.format or richest_format(repository, selection))
    if position.token and position.since == order.since:
        return position
    if order.since:
        is_full = order.since <= repository.identity.earliest
    else:
        is_full = not position.complete_until or position.is_full_pass_due(
            repository.identity.time, reports_deletions=repository.identity.reports_deletions
        )
    return position.beginning(order.since, is_full=is_full)


def _batch(order: Order, step: Step, repository: Repository) -> Batch:
    listing, position = order.listing, step.position
    captures: dict[str, dict[str, Any] | None] = {}
    lines: list[Line] = [("failed", identifier, reason) for identifier, reason in step.failed.items()]
    for record in step.records:
        if not (identifier := identifier_of(record)):
            lines.append(("skipped", listing.base_url, "a record has no identifier"))
        elif is_deleted(record):
            captures[identifier] = None
        elif isinstance(found := _capture(order, step, record), Capture):
            captures[identifier] = found.to_json()
        else:
            lines.append(found)
    deleted = {identifier for identifier, capture in captures.items() if not capture}
    listed = {*map(identifier_of, step.records), *step.failed} - deleted
    return Batch(
        captures=[capture for capture in captures.values() if capture],
        deleted=sorted(map(listing.key_of, deleted)),
        listed=sorted(map(listing.key_of, listed)),
        lines=lines,
        notes=list(_notes(step, repository)),
        position=asdict(position.ended() if step.is_last else position),
        full_pass=position.full_pass,
        left=0 if step.is_last else position.missing,
        is_last=step.is_last,
        # An empty list is more often an index that is being rebuilt than a repository that was emptied.
        is_complete=step.is_last and position.counted > 0 and not (position.missing or step.reply.error),
    )


def _capture(order: Order, step: Step, record: etree._Element) -> Capture | Line:
    identifier, listing, prefix = identifier_of(record), order.listing, step.position.format or SIMPLEST
    try:
        if found := describe_record(record, identifier, listing.base_url, step.reply.page, prefix):
            key = listing.key_of(identifier)
            return Capture(key, normalise(found), "oai", None, order.source_name, order.topic)
    except Exception as error:  # One bad record never ends a run.
        return "failed", identifier, unprocessed(error)
    return "skipped", identifier, f"the record has no {prefix} metadata that can be read"


def _notes(step: Step, repository: Repository) -> Iterator[str]:
    if url_key(repository.address) != url_key(repository.url):
        yield f"{repository.url} has moved to {repository.address}, and was harvested there"
    if step.is_last and step.position.missing:
        counted, declared = step.position.counted, step.position.declared
        yield f"{repository.url}: the list ended after {counted:,} of the {declared:,} records declared"

"""Walking a repository's list of records. Nothing here needs a store, so a remote worker can do it."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any, NamedTuple

from harvester.config.settings import Settings
from harvester.extractors.xmltree import text_of
from harvester.oai.records import describe_record
from harvester.oai.replies import Reply
from harvester.oai.repository import Repository, base_url, set_named_in
from mappings.addresses import url_key
from mappings.errors import HarvesterError
from pipelines.capture import Capture
from pipelines.normalise import normalise
from pipelines.store.repositories import Listing

MOST_FRUITLESS_PAGES = 100

_MOST_RESTARTS = 2
_DAY = len("2026-12-20")
_ADVICE = {
    "cannotDisseminateFormat": "it does not offer oai_dc",
    "noSetHierarchy": "it has no sets; leave the set out",
}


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


@dataclass(frozen=True)
class Position:
    complete_until: str | None = None
    """The server's time at the start of the last list that was walked to its end."""
    token: str | None = None
    """Set, like the next two, while a list is being walked."""
    started: str | None = None
    since: str | None = None

    def after(self, reply: Reply) -> "Position":
        # Datestamps are no guide to how far a list has come, since records need not be in their order.
        started = self.started or reply.time
        if reply.token:
            return replace(self, token=reply.token, started=started)
        leaves_gap = self.since is not None and self.since > (self.complete_until or "")
        return Position(self.complete_until if leaves_gap else started or self.complete_until)


def batches(settings: Settings, order: Order, state: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """One batch for each reply: `captures`, `deleted` keys, `skipped` records, and the `position` after it.

    Raises HarvesterError when the repository fails. The batches before that are good.
    """
    url, set_spec, _ = order.listing
    delay = settings.crawl.delay if order.delay is None else order.delay
    repository = Repository(
        settings, url, delay=delay, source_name=order.source_name, public_only=order.public_only
    )
    position = Position(**state)
    afresh = Position(position.complete_until, since=order.since)
    progress = _Progress()
    for reply, before in _replies(
        repository, set_spec, position if position.since == order.since else afresh
    ):
        if not before.token:
            progress = _Progress()
        if fault := progress.fault(reply):
            yield _batch(order, reply, afresh if progress.is_looping else before.after(reply))
            raise HarvesterError(f"{url}: {fault}; the records so far are kept")
        yield _batch(order, reply, before.after(reply))


class _Progress:
    """Notices a list that would never end."""

    def __init__(self) -> None:
        self.is_looping = False
        self._steps: set[int] = set()
        self._contents = {hash(())}
        self._fruitless = 0

    def fault(self, reply: Reply) -> str | None:
        content = hash(tuple(text_of(record.find("{*}header")) for record in reply.records))
        # The token alone tells nothing: a server that keeps the cursor itself sends one token throughout.
        self.is_looping = hash((reply.token, content)) in self._steps
        self._fruitless = self._fruitless + 1 if content in self._contents else 0
        self._steps.add(hash((reply.token, content)))
        self._contents.add(content)
        if self.is_looping:
            return "its resumption tokens go round in a loop, so the list may be incomplete"
        if reply.token and self._fruitless >= MOST_FRUITLESS_PAGES:
            return f"{MOST_FRUITLESS_PAGES} replies in a row brought nothing new"
        return None


def _replies(
    repository: Repository, set_spec: str | None, position: Position
) -> Iterator[tuple[Reply, Position]]:
    """Each reply of the list, with the position before it."""
    restarts, is_kept_token = 0, position.token is not None
    while True:
        if not position.token:
            reply = _first_reply(repository, set_spec, position.since or position.complete_until)
        elif further := _further_reply(repository, position.token, is_kept_token=is_kept_token):
            reply = further
        elif (restarts := restarts + 1) <= _MOST_RESTARTS:
            position = replace(position, token=None)
            continue
        else:
            reason = "it keeps refusing its own resumption tokens; harvest one set at a time"
            raise HarvesterError(f"{repository.url}: {reason}")
        _check(repository, reply)
        yield reply, position
        position, is_kept_token = position.after(reply), False
        if not position.token:
            return


def _first_reply(repository: Repository, set_spec: str | None, since: str | None) -> Reply:
    arguments = {"verb": "ListRecords", "metadataPrefix": "oai_dc"} | ({"set": set_spec} if set_spec else {})
    if not since:
        return repository.ask(arguments)
    identity = repository.try_asking({"verb": "Identify"}) if len(since) > _DAY else None
    counts_seconds = identity and "hh" in identity.text("granularity")
    # A repository may promise seconds and then refuse them.
    exact = repository.try_asking(arguments | {"from": since}) if counts_seconds else None
    return exact or repository.ask(arguments | {"from": since[:_DAY]})


def _further_reply(repository: Repository, token: str, *, is_kept_token: bool) -> Reply | None:
    """None when the token has expired. A server may answer one from an earlier run with any error at all."""
    arguments = {"verb": "ListRecords", "resumptionToken": token}
    reply = repository.try_asking(arguments) if is_kept_token else repository.ask(arguments)
    return None if reply and reply.error == "badResumptionToken" else reply


def _check(repository: Repository, reply: Reply) -> None:
    if reply.is_refusal:
        detail = _ADVICE.get(str(reply.error)) or reply.error_text or "check the address and the set"
        raise HarvesterError(f"{repository.url}: the repository answers {reply.error}: {detail}")
    if not (reply.error or reply.is_list or reply.records):
        raise HarvesterError(f"{repository.url}: the reply holds no list of records; check the address")


def _batch(order: Order, reply: Reply, position: Position) -> dict[str, Any]:
    url = order.listing.base_url
    captures: dict[str, dict[str, Any] | None] = {}
    skipped = []
    for record in reply.records:
        identifier = text_of(record.find("{*}header/{*}identifier"))
        # Repositories left at their defaults all have `oai:localhost:123456789/1`.
        key = f"{url_key(url)} {identifier}"
        if not identifier:
            skipped.append([url, "a record has no identifier"])
        elif record.find("{*}header[@status='deleted']") is not None:
            captures[key] = None
        elif description := describe_record(record, identifier, url, reply.page):
            captures[key] = Capture(
                key, normalise(description), "oai", None, order.source_name, order.topic
            ).to_json()
        else:
            skipped.append([identifier, "the record has no oai_dc metadata"])
    return {
        "captures": [capture for capture in captures.values() if capture],
        "deleted": [key for key, capture in captures.items() if not capture],
        "skipped": skipped,
        "position": asdict(position),
    }

"""The captures behind a record, and the one harvested description that they add up to."""

from dataclasses import replace
from typing import NamedTuple

from mappings.addresses import site_of, url_key
from mappings.model import Description, Status
from pipelines.capture import Capture
from pipelines.choose import choose
from pipelines.choose.template import marks_of
from pipelines.identity import Ties, address_of, asked_address, claim, shares_title
from pipelines.store.connection import Store, read_json, to_json

_CHANNELS = ("page", "oai", "document")
_HEALTH: tuple[Status, ...] = ("live", "unreachable", "withdrawn")


class Held(NamedTuple):
    """A capture in the store."""

    n: int
    record: int
    capture: Capture
    link: Status
    is_retracted: bool

    @property
    def status(self) -> Status:
        return "withdrawn" if self.is_retracted else self.link


class Harvested(NamedTuple):
    description: Description
    status: Status
    source_name: str | None
    topic: str | None


def held_by_key(store: Store, key: str) -> Held | None:
    return next(iter(_held(store, "key", key)), None)


def held_by_record(store: Store, record: int) -> list[Held]:
    """A record's captures, the one that speaks for it first."""
    held = _held(store, "record", record)
    if len(held) > 1:
        # A published record keeps its address for as long as that answers.
        published = store.value(
            "SELECT description ->> 'url' FROM records JOIN contents ON record = n"
            " WHERE n = ? AND (settled OR revision > 1)",
            [record],
        )
        held.sort(key=lambda one: precedence(one, published))
    return held


def precedence(held: Held, published: str | None = None) -> tuple[int | str, ...]:
    address = address_of(held.capture)
    return (
        _CHANNELS.index(held.capture.channel),
        held.status == "withdrawn",
        address != held.capture.candidates.url,
        address != published,
        not address.startswith("https:"),
        len(address),
        held.capture.key,
    )


def put(store: Store, capture: Capture, ties: Ties, record: int) -> None:
    """Stores a capture in place of the one with its key. The health of its address is not its to change."""
    address = address_of(capture)
    link = store.value("SELECT link FROM captures WHERE address = ?", [address]) or "live"
    store.execute("DELETE FROM captures WHERE key = ?", [capture.key])
    number = store.execute(
        "INSERT INTO captures (key, record, channel, address, site, link, marks, capture)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        [
            capture.key,
            record,
            capture.channel,
            address,
            site_of(address),
            link,
            _marks(capture),
            to_json(capture.to_json()),
        ],
    ).lastrowid
    store.conn.executemany("INSERT INTO ties VALUES (?, ?)", [(tie, number) for tie in ties.stored])
    if asked := asked_address(capture):
        note_former_url(store, url_key(asked), record)
    if capture.channel == "page":
        store.execute(
            "INSERT INTO sites (site) VALUES (?) ON CONFLICT DO UPDATE SET stale = stale + 1",
            [site_of(address)],
        )


def note_former_url(store: Store, key: str, record: int) -> None:
    store.execute("INSERT OR REPLACE INTO former_urls VALUES (?, ?)", [key, record])


def mark_again(store: Store, record: int) -> None:
    """For a store written by a release that marked template values differently."""
    for held in _held(store, "record", record):
        store.execute(
            "UPDATE captures SET marks = ?1 WHERE n = ?2 AND marks != ?1", [_marks(held.capture), held.n]
        )


def harvested(store: Store, record: int) -> Harvested | None:
    """What the sources say of a record. None for one whose captures have all gone to another."""
    held = held_by_record(store, record)
    if not held:
        return None
    leads = list({one.capture.channel: one for one in reversed(held)}.values())[::-1]
    speakers = [one for one in leads if one.capture.channel != "document"] or leads
    lead = leads[0].capture
    statements = [found for one in speakers for found in one.capture.candidates.statements]
    for full_text in leads[len(speakers) :]:
        statements += [
            found for found in full_text.capture.candidates.all("format") if found.qualifier == "extent"
        ]
    warnings = [text for one in speakers for text in one.capture.candidates.warnings]
    candidates = lead.candidates.with_statements(statements, warnings)
    if lead.channel != "oai" and _is_contested(store, lead, record):
        candidates = readdressed(candidates, lead.key)
    named = next((one.capture for one in held if one.capture.source_name), lead)
    return Harvested(
        replace(choose(candidates, template_for(store, lead)), evidence={}),
        max((one.status for one in speakers), key=_HEALTH.index),
        named.source_name,
        named.topic,
    )


def template_for(store: Store, capture: Capture) -> frozenset[str]:
    """Only pages are chosen again when their site's template changes, so only they may depend on it."""
    return site_template(store, site_of(capture.key)) if capture.channel == "page" else frozenset()


def site_template(store: Store, site: str) -> frozenset[str]:
    return frozenset(read_json(store.value("SELECT template FROM sites WHERE site = ?", [site]) or "[]"))


def have_one_title(store: Store, one: Capture, other: Capture) -> bool:
    """Whether either offers the title that would be chosen for the other."""

    def title_of(capture: Capture) -> str:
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


def _marks(capture: Capture) -> str:
    return to_json(sorted(marks_of(capture.candidates)) if capture.channel == "page" else [])


def _is_contested(store: Store, capture: Capture, record: int) -> bool:
    """Whether the page's canonical address is also given by a different resource, and so is not its own."""
    return url_key(capture.candidates.url) != url_key(capture.key) and bool(
        store.value(
            "SELECT 1 FROM ties JOIN captures ON captures.n = ties.capture WHERE tie = ? AND record != ?",
            [claim(capture.candidates.url), record],
        )
    )


def _held(store: Store, column: str, value: object) -> list[Held]:
    rows = store.execute(
        f"SELECT n, record, capture, link, retracted FROM captures WHERE {column} = ?", [value]
    )
    return [
        Held(n, record, Capture.from_json(read_json(text)), link, bool(retracted))
        for n, record, text, link, retracted in rows
    ]

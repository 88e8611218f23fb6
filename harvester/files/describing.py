"""Records for pages, with nothing stored."""

import json
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import UTC, datetime
from itertools import tee
from typing import TYPE_CHECKING

from harvester.config.settings import Settings
from harvester.files.items import Refusal
from mappings.addresses import site_of
from mappings.model import Record
from pipelines.capture import Capture
from pipelines.choose import choose
from pipelines.choose.template import marks_of, template_of
from pipelines.identity import address_of, record_id
from pipelines.library import as_catalogued
from pipelines.link import link_names
from pipelines.store.connection import Store

if TYPE_CHECKING:
    from pipelines.subjects import Suggestion

Suggested = tuple[Record | Refusal, "list[Suggestion] | None"]


def describe_all(
    examined: Iterable[Capture | Refusal], authorities: Store | None
) -> Iterator[Record | Refusal]:
    """One result for each page, in order. Pages wait on disk until their sites' templates are known."""
    marks: defaultdict[str, dict[str, frozenset[str]]] = defaultdict(dict)
    with tempfile.TemporaryFile("w+", encoding="ascii") as waiting:
        for item in examined:
            print(json.dumps(item if isinstance(item, Refusal) else item.to_json()), file=waiting)
            if isinstance(item, Capture) and item.channel == "page" and (site := site_of(item.key)):
                marks[site][record_id(item.key)] = marks_of(item.candidates)
        templates = {site: template_of(pages.values()) for site, pages in marks.items()}
        waiting.seek(0)
        for data in map(json.loads, waiting):
            if isinstance(data, list):
                yield Refusal(*data)
            else:
                capture = Capture.from_json(data)
                yield _record(capture, templates.get(site_of(capture.key), frozenset()), authorities)


def with_suggestions(
    results: Iterable[Record | Refusal], store: Store | None, settings: Settings
) -> Iterator[Suggested]:
    """In the same order. The model takes records in batches, and so reads ahead."""
    from harvester.suggesting import suggest_unstored

    ahead, behind = tee(results)
    suggested = suggest_unstored(store, settings, (one for one in ahead if isinstance(one, Record)))
    return (next(suggested) if isinstance(one, Record) else (one, None) for one in behind)


def _record(capture: Capture, template: frozenset[str], authorities: Store | None) -> Record:
    if capture.channel == "library":
        description = as_catalogued([capture.candidates])
    else:
        description = replace(choose(capture.candidates, template), evidence={})
    if authorities:
        description = link_names(authorities, description)
    now = datetime.now(UTC)
    return Record(record_id(address_of(capture)), description, now, now, now)

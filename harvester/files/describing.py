"""Records for pages, with nothing stored."""

import json
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import UTC, datetime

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


def _record(capture: Capture, template: frozenset[str], authorities: Store | None) -> Record:
    if capture.channel == "library":
        description = as_catalogued([capture.candidates])
    else:
        description = replace(choose(capture.candidates, template), evidence={})
    if authorities:
        description = link_names(authorities, description)
    now = datetime.now(UTC)
    return Record(record_id(address_of(capture)), description, now, now, now)

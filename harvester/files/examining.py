"""Extracting and normalising pages, on all cores when there are enough pages to be worth it."""

import signal
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, replace
from itertools import islice

from harvester.capturing import capture_of
from harvester.children import child_context, follow_parent, useful_processes
from harvester.config.settings import Settings
from harvester.extractors.documents.linked import unread_document
from harvester.extractors.page import NoResource, Reading
from harvester.extractors.reading import read_page
from harvester.files.items import Input, InputPage, InputRecord, Refusal
from harvester.files.mhtml import unwrapped
from mappings.errors import HarvesterError
from mappings.marc.reading.crosswalk import describe_original
from pipelines.capture import Capture
from pipelines.identity import LibraryKey
from pipelines.normalise import normalise

# A process takes about as long to start as this many pages take to read.
_PAGES_BEFORE_POOL = 100
_CHUNK_PAGES = 16
_CHUNK_BYTES = 4 * 2**20


@dataclass(frozen=True)
class Examiner:
    settings: Settings
    takes_all: bool = False
    """Whether listing pages and pages that say noindex are described too."""
    source_name: str | None = None
    topic: str | None = None

    def examine(self, item: Input) -> Capture | Refusal:
        if isinstance(item, Refusal):
            return item
        try:
            return self._page(item) if isinstance(item, InputPage) else self._record(item)
        except Exception as error:  # One bad page never ends a run.
            source = item.page.source if isinstance(item, InputPage) else f"{item.source}, {item.place}"
            return Refusal(source, "failed", f"cannot be read: {type(error).__name__}: {error}")

    def examine_chunk(self, chunk: list[Input]) -> list[Capture | Refusal]:
        return list(map(self.examine, chunk))

    def examine_all(
        self, inputs: Iterable[Input], processes: int | None = None
    ) -> Iterator[Capture | Refusal]:
        """In the order given, with a bounded number of pages in memory."""
        inputs = iter(inputs)
        if processes is None:
            yield from map(self.examine, islice(inputs, _PAGES_BEFORE_POOL))
            processes = useful_processes()
        yield from map(self.examine, inputs) if processes == 1 else self._in_pool(inputs, processes)

    def _page(self, item: InputPage) -> Capture | Refusal:
        page = unwrapped(item.page)
        if item.unread_bytes and (
            unread := unread_document(page, "is over the size limit", item.unread_bytes)
        ):
            reading = Reading(unread, is_document=True)
        else:
            special = self.settings.for_source(page.url, self.source_name)
            reading = read_page(page, special, self.settings.crawl.max_bytes)
        if isinstance(found := reading.found, NoResource):
            return Refusal(page.source, "blocked" if found.kind == "blocked" else "skipped", found.reason)
        if not (self.takes_all or item.named):
            if reading.noindex:
                return Refusal(page.source, "skipped", "the page asks not to be indexed")
            if reading.listing and not self.settings.crawl.listings:
                return Refusal(page.source, "skipped", f"a {reading.listing} page")
        capture = capture_of(page, reading, self.source_name, self.topic)
        return replace(capture, candidates=normalise(capture.candidates))

    def _record(self, item: InputRecord) -> Capture | Refusal:
        description = describe_original(item.original, item.source)
        if not description.url:
            return Refusal(f"{item.source}, {item.place}", "skipped", "the record has no web address")
        key = LibraryKey.of(description).text
        return Capture(key, description, "library", None, self.source_name, self.topic)

    def _in_pool(self, inputs: Iterator[Input], processes: int) -> Iterator[Capture | Refusal]:
        pool = ProcessPoolExecutor(processes, child_context(), _start_child)
        waiting: deque[Future[list[Capture | Refusal]]] = deque()
        try:
            for chunk in _chunks(inputs):
                waiting.append(pool.submit(self.examine_chunk, chunk))
                if len(waiting) > 2 * processes:
                    yield from waiting.popleft().result()
            while waiting:
                yield from waiting.popleft().result()
        except BrokenProcessPool:
            raise HarvesterError(
                "a reading process died, perhaps for lack of memory; try --processes 1"
            ) from None
        finally:
            pool.shutdown(cancel_futures=True)


def _chunks(inputs: Iterator[Input]) -> Iterator[list[Input]]:
    chunk: list[Input] = []
    size = 0
    for item in inputs:
        chunk.append(item)
        size += len(item.page.body) if isinstance(item, InputPage) else 0
        if len(chunk) == _CHUNK_PAGES or size >= _CHUNK_BYTES:
            yield chunk
            chunk, size = [], 0
    if chunk:
        yield chunk


def _start_child() -> None:
    """Ctrl-C is the parent's to handle."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    follow_parent()

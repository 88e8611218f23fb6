"""Extracting and normalising pages, on all cores when there are enough pages to be worth it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice

from harvester.capturing import capture_of
from harvester.children import map_in_children, useful_processes
from harvester.config.settings import Settings
from harvester.extractors.documents.linked import unread_document
from harvester.extractors.page import NoResource, Reading
from harvester.extractors.reading import read_page
from harvester.files.items import Input, InputPage, InputRecord, Refusal
from harvester.files.mhtml import unwrapped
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
        if processes == 1:
            yield from map(self.examine, inputs)
        else:
            yield from chain.from_iterable(map_in_children(self.examine_chunk, _chunks(inputs), processes))

    def _page(self, item: InputPage) -> Capture | Refusal:
        page = unwrapped(item.page)
        if item.is_unread and (unread := unread_document(page, "is over the size limit", item.size)):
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
        digest = capture.digest if page.body else None
        return replace(capture, candidates=normalise(capture.candidates), digest=digest)

    def _record(self, item: InputRecord) -> Capture | Refusal:
        description = describe_original(item.original, item.source)
        if not description.url:
            return Refusal(f"{item.source}, {item.place}", "skipped", "the record has no web address")
        key = LibraryKey.of(description).text
        return Capture(key, description, "library", None, self.source_name, self.topic)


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

"""The pages in a web archive."""

import gzip
import zlib
from collections.abc import Iterator
from datetime import UTC, datetime
from io import BufferedReader
from typing import TYPE_CHECKING
from urllib.parse import quote

from harvester.extractors.page import Page
from harvester.files.bodies import decoded
from harvester.files.items import InputPage, Refusal, too_large
from mappings.addresses import is_web_url

if TYPE_CHECKING:
    from warcio.recordloader import ArcWarcRecord

_GZIP_START = b"\x1f\x8b"
_WARC_START = b"WARC/"


def is_warc(start: bytes) -> bool:
    try:
        return start.startswith(_WARC_START) or zlib.decompressobj(31).decompress(start, 5) == _WARC_START
    except zlib.error:
        return False


def read_warc(
    stream: BufferedReader, name: str, location: str, max_bytes: int
) -> Iterator[InputPage | Refusal]:
    """`location` is the archive's URI. A damaged one gives its pages up to the damage, then says so."""
    from warcio.archiveiterator import WARCIterator
    from warcio.exceptions import ArchiveLoadFailed
    from warcio.statusandheaders import StatusAndHeadersParser

    # warcio refuses a file that was compressed as a whole, and passes over a cut one in silence.
    plain = _Inflated(fileobj=stream) if stream.peek(2).startswith(_GZIP_START) else stream
    http = StatusAndHeadersParser([], verify=False)
    count = 0
    try:
        for record in WARCIterator(plain):
            target = record.rec_headers.get_header("WARC-Target-URI", "")
            if record.rec_type in ("response", "resource") and is_web_url(target):
                yield _page_of(record, target, target, max_bytes)
            elif record.rec_type == "response" and (record.content_type or "").startswith("application/http"):
                # With a broken address it is as a saved page, which may name its own.
                record.http_headers = record.http_headers or http.parse(record.raw_stream)
                yield _page_of(record, f"{location}#{quote(target)}", target, max_bytes)
            elif record.rec_type == "revisit":
                yield Refusal(target, "skipped", "a revisit record, whose page is in an earlier capture")
            count += 1
    # warcio raises AttributeError on a record whose headers are cut short.
    except (ArchiveLoadFailed, _DamageError, AttributeError, EOFError):
        yield Refusal(name, "failed", f"the archive is cut short or damaged after {count:,} records")


class _DamageError(Exception):
    pass


class _Inflated(gzip.GzipFile):
    def read(self, size: int | None = -1) -> bytes:
        """At most one read of the file, so that nothing sound is lost with the damage that follows it."""
        try:
            return self.read1(-1 if size is None else size)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise _DamageError from error


def _page_of(record: "ArcWarcRecord", url: str, source: str, max_bytes: int) -> InputPage | Refusal:
    from warcio.bufferedreaders import ChunkedDataReader

    headers = {"content-type": record.content_type or ""}
    if record.http_headers:
        if (status := record.http_headers.get_statuscode()) != "200":
            return Refusal(source, "skipped", f"archived with HTTP status {status}")
        headers = {name.lower(): value for name, value in record.http_headers.headers}
    chunked = "chunked" in headers.get("transfer-encoding", "").lower()
    body = (ChunkedDataReader(record.raw_stream) if chunked else record.raw_stream).read(max_bytes + 1)
    if len(body) <= max_bytes:
        body = decoded(body, headers.get("content-encoding", ""), max_bytes)
    if len(body) > max_bytes:
        return too_large(source, max_bytes)
    record.raw_stream.read(max_bytes)
    if getattr(record.raw_stream, "limit", 0):
        raise _DamageError
    return InputPage(Page(url, body, source, headers, _archived(record)))


def _archived(record: "ArcWarcRecord") -> datetime:
    try:
        moment = datetime.fromisoformat(record.rec_headers.get_header("WARC-Date", ""))
    except ValueError:
        return datetime.now(UTC)
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)

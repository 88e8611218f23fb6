"""Web archives, written by warcio as a crawler would."""

from io import BytesIO
from pathlib import Path

from warcio.statusandheaders import StatusAndHeaders
from warcio.warcwriter import WARCWriter

from tests.support.server import Reply


def write_warc(name, pages, date="2026-12-20T10:30:00Z", gzip=True):
    """`pages` maps a URL to text, bytes or a Reply."""
    with Path(name).open("wb") as out:
        writer = WARCWriter(out, gzip=gzip)
        writer.write_record(writer.create_warcinfo_record(name, {"software": "tests"}))
        for url, page in pages.items():
            reply = page if isinstance(page, Reply) else Reply(page)
            body = reply.body.encode() if isinstance(reply.body, str) else reply.body
            headers = [("Content-Type", reply.content_type), *reply.headers.items()]
            http = StatusAndHeaders(f"{reply.status} Status", headers, protocol="HTTP/1.1")
            record = writer.create_warc_record(
                url,
                "response",
                BytesIO(body),
                len(body),
                warc_headers_dict={"WARC-Date": date},
                http_headers=http,
            )
            writer.write_record(record)
    return Path(name)

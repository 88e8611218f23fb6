import gzip
import zlib
from email.message import EmailMessage
from pathlib import Path
from zipfile import ZIP_BZIP2, ZipFile

import brotli
import pytest
from backports import zstd

from harvester.config.settings import Settings
from harvester.files import containers
from harvester.files.examining import Examiner
from harvester.files.inputs import read_paths
from harvester.files.items import InputPage, InputRecord, Refusal
from tests.support.documents import archive, docx
from tests.support.marc import iso
from tests.support.server import Reply
from tests.support.warc import write_warc

URL = "http://lib.example/a"
HTML = (
    "<title>Млини Поділля</title><h1>Млини Поділля</h1><p>Про водяні млини краю та їхніх господарів.".encode()
)


def read(content, name="file", url=None, max_bytes=2**16):
    Path(name).write_bytes(content)
    return list(read_paths([Path(name)], url, max_bytes))


def warc(page):
    return write_warc("made", {URL: page}).read_bytes()


@pytest.mark.parametrize(
    ("coding", "pack"),
    [
        ("br", brotli.compress),
        ("zstd", zstd.compress),
        ("deflate", zlib.compress),
        ("GZIP, br", lambda body: brotli.compress(gzip.compress(body))),
    ],
)
def test_an_archived_body_is_decoded_up_to_the_limit(coding, pack):
    def archived(body):
        return read(warc(Reply(body, headers={"Content-Encoding": coding})))[0]

    assert archived(pack(HTML)).page.body == archived(HTML).page.body == HTML
    assert "larger than the limit" in archived(pack(b" " * 2**24)).reason


def test_a_chunked_body_is_joined_whatever_the_case_of_its_header():
    body = b"3\r\n<h1\r\n5\r\n>Maps\r\n0\r\n\r\n"
    assert read(warc(Reply(body, headers={"Transfer-Encoding": "CHUNKED"})))[0].page.body == b"<h1>Maps"


def test_a_revisit_is_counted():
    revisit = gzip.decompress(warc("")).replace(b"WARC-Type: response", b"WARC-Type: revisit")
    assert read(revisit) == [Refusal(URL, "skipped", "a revisit record, whose page is in an earlier capture")]


def test_a_wacz_file_gives_the_pages_of_its_archives_only():
    parts = {"archive/data.warc.gz": warc(HTML), "datapackage.json": "{}", "pages/pages.jsonl": "{}"}
    assert [(one.page.url, one.page.body) for one in read(archive(parts))] == [(URL, HTML)]


def test_a_zip_file_is_read_as_a_folder():
    parts = {
        "книги/a.html": HTML, "a_files/frame.html": HTML, "__MACOSX/a": "x", "b.docx": docx(),
        "own.mrc": iso("200 1#$aМлини"),
    }  # fmt: skip
    page, document, record = read(archive(parts), "site.zip", "lib.example")
    assert (page.page.source, page.page.url[:26]) == ("site.zip/книги/a.html", "https://lib.example/%D0%BA")
    assert (type(document), type(record)) == (InputPage, InputRecord)


def test_an_archive_within_an_archive_is_not_opened():
    (inner,) = read(archive({"inner.zip": archive({"a.html": HTML})}))
    assert Examiner(Settings()).examine(inner).reason == "an archive is not catalogued as a whole"


def test_each_limit_of_a_zip_file_is_named(monkeypatch):
    assert "over 200 times its size" in read(archive({"a.html": " " * 2**22}))[0].reason
    large, small = read(archive({"a.html": bytes(range(256)) * 300, "b.html": HTML}))
    assert ("larger than the limit" in large.reason, small.page.body) == (True, HTML)
    with ZipFile("odd.zip", "w", ZIP_BZIP2) as odd:
        odd.writestr("a.html", HTML)
    assert "packed in an unusual way" in read(Path("odd.zip").read_bytes())[0].reason
    monkeypatch.setattr(containers, "MOST_MEMBERS", 1)
    assert "has over 1 files" in read(archive({"a.html": HTML, "b.html": HTML}))[0].reason


def test_a_damaged_member_costs_only_itself():
    packed = archive({"a.html": HTML * 9, "b.html": HTML})
    damaged, sound = read(packed[:50] + b"\xff" * 20 + packed[70:])
    assert (damaged.reason, sound.page.body) == ("the archive is damaged at this file", HTML)


@pytest.mark.parametrize(("given", "url"), [(None, URL), ("lib.example/b", "https://lib.example/b")])
@pytest.mark.parametrize(("charset", "transfer"), [("utf-8", "quoted-printable"), ("windows-1251", "base64")])
def test_mhtml_is_the_page_at_the_address_that_it_was_saved_from(given, url, charset, transfer):
    saved = EmailMessage()
    saved["Snapshot-Content-Location"], saved["Date"] = URL, "Sun, 20 Dec 2026 12:30:00 +0200"
    saved.set_content(HTML.decode(), "html", charset, transfer)
    saved.add_related(b"GIF89a", "image", "gif")
    found = Examiner(Settings()).examine(*read(saved.as_bytes(), "a.mht", given)).candidates
    assert (found.url, found.title) == (url, "Млини Поділля")
    assert found.first("date", "gathered").value == "2026-12-20T10:30:00Z"


def test_a_document_over_the_limit_is_described_by_its_format_and_size():
    found = Examiner(Settings()).examine(*read(b"AT&TFORM" + bytes(200_000), "atlas.djvu"))
    assert [one.value for one in found.candidates.all("format")] == ["image/vnd.djvu", "200 kB"]
    assert (found.digest, "is over the size limit" in found.candidates.warnings[0]) == (None, True)


def test_a_pattern_that_the_shell_has_left_is_matched():
    for name in ("b.html", "a.html", "c.txt"):
        Path(name).write_bytes(HTML)
    assert [one.page.source for one in read_paths([Path("*.html")], None, 2**16)] == ["a.html", "b.html"]

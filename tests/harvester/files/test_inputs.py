import gzip
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from harvester.config.settings import Settings
from harvester.files.inputs import read_paths, read_sources
from harvester.files.items import InputPage, Refusal
from mappings.errors import HarvesterError
from tests.support.server import Reply
from tests.support.warc import write_warc

PAGES = {f"http://lib.example/{number}": f"<title>Сторінка {number}</title>".encode() for number in range(5)}


def read(path, url=None, max_bytes=10_000):
    return list(read_paths([Path(path)], url, max_bytes))


def bodies(items):
    return {item.page.url: item.page.body for item in items if isinstance(item, InputPage)}


def test_an_archive_is_read_plain_or_compressed_either_way_whatever_its_name():
    plain = write_warc("plain", PAGES, gzip=False)
    Path("whole").write_bytes(gzip.compress(plain.read_bytes()))
    for path in (plain, "whole", write_warc("by-record", PAGES)):
        assert bodies(read(path)) == PAGES
    assert read(plain)[0].page.fetched.isoformat() == "2026-12-20T10:30:00+00:00"


def test_a_page_with_a_broken_address_is_read_as_a_saved_page():
    path = write_warc("a.warc", {"http://lib.example/": b"text"}, gzip=False)
    path.write_bytes(path.read_bytes().replace(b"http://lib", b"htpp://lib"))
    [(page, *_)] = read(path)
    assert (page.source, page.body, page.url[:5]) == ("htpp://lib.example/", b"text", "file:")


def test_errors_and_bodies_that_inflate_past_the_limit_are_skipped():
    packed = {"Content-Encoding": "gzip"}
    pages = {
        "http://lib.example/gone": Reply("", 404),
        "http://lib.example/huge": Reply(gzip.compress(b" " * 2**21), headers=packed),
        "http://lib.example/packed": Reply(gzip.compress(b"text"), headers=packed),
    }
    gone, huge, small = read(write_warc("a.warc.gz", pages), max_bytes=2**20)
    assert (gone.reason, huge.reason) == ("archived with HTTP status 404", "larger than the limit of 1 MB")
    assert small.page.body == b"text"


@pytest.mark.parametrize("compressed", [True, False])
def test_a_cut_archive_gives_its_sound_pages_and_says_so(compressed):
    path = write_warc("a.warc", PAGES, gzip=compressed)
    path.write_bytes(path.read_bytes()[:-30])
    *sound, last = read(path)
    assert len(sound) == 4
    assert last == Refusal("a.warc", "failed", "the archive is cut short or damaged after 5 records")


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow])
@given(st.booleans(), st.floats(0.2, 1))
def test_an_archive_cut_anywhere_never_gives_half_a_page(compressed, share):
    path = write_warc("a.warc", PAGES, gzip=compressed)
    path.write_bytes(path.read_bytes()[: int(path.stat().st_size * share)])
    assert bodies(read(path)).items() <= PAGES.items()


def test_a_folder_mirrors_an_address_without_the_browsers_side_files():
    for name in ("site/index.html", "site/книги/а б.html", "site/index_files/frame.html", "site/.git/HEAD"):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(b"x")
    assert list(bodies(read("site", "lib.example"))) == [
        "https://lib.example/index.html",
        "https://lib.example/%D0%BA%D0%BD%D0%B8%D0%B3%D0%B8/%D0%B0%20%D0%B1.html",
    ]


@pytest.mark.parametrize("name", ["page.html", "saved/page", "crawl.warc.gz", r"C:\pages\a", "notes"])
def test_a_missing_file_is_not_taken_for_a_host(name):
    with pytest.raises(HarvesterError, match="no such file"):
        read_sources([name], None, Settings())

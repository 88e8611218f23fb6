"""The crawler as a Scrapy engineer meets it, and the examples of the manual."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import mappings.exports
from harvester.extractors import reading
from mappings.cataloguing import Cataloguing
from tests.support.crawling import PUBLIC, asked, catalogue, crawl, linked, page, redirect

ROOT = Path(__file__).parents[3]
MANUAL = (ROOT / "docs/extending.md").read_text(encoding="utf-8")
EXAMPLES = dict(re.findall(r"```python\n# (\S+)\n(.*?)```", MANUAL, re.DOTALL))
MIDDLEWARES = """
from scrapy import Request
from scrapy.exceptions import IgnoreRequest


class Downloading:
    def process_request(self, request):
        request.headers["X-Desk"] = "7"
        if request.url.endswith("/ignored"):
            raise IgnoreRequest
        if request.url.endswith("/swallowed"):
            return Request(request.url + "/elsewhere", callback=lambda response: None)

    def process_response(self, request, response):
        return response.replace(body=response.body.replace(b"Title a", b"Atlas of rivers"))


class Spidering:
    async def process_spider_output(self, response, result):
        async for output in result:
            if not (isinstance(output, Request) and output.url.endswith("/unwanted")):
                yield output
        if response.url.endswith("/broken"):
            raise ValueError("oops")
        yield Request(response.urljoin("/unlinked"))
        yield Request("http://other.example/")
"""


def scrapy(*arguments):
    Path("harvester.toml").write_text("[crawl]\ndelay = 0\n", encoding="utf-8")
    project = {"SCRAPY_SETTINGS_MODULE": "harvester.crawl.scrapy_settings"}
    path = {"PYTHONPATH": os.pathsep.join([str(ROOT), str(Path.cwd())])}
    command = [sys.executable, "-m", "scrapy", *arguments]
    return subprocess.run(
        command, env=os.environ | project | path, capture_output=True, encoding="utf-8", timeout=120
    )


def test_a_feed_has_the_described_pages_and_the_log_the_usual_stats(serve):
    tags = '<meta name="DC.creator" content="Франко, Іван"><meta name="DC.date" content="5 May 1903">'
    atlas = page("Атлас", head=f'{tags}<meta name="DC.language" content="uk">')
    site = serve({"/": page("Library", "/a", "/lost", "/tag/maps"), "/a": atlas, "/tag/maps": page("Maps")})
    log = scrapy("crawl", "site", "-a", f"url={site.url()}", "-O", "items.jsonl").stderr
    home, item = map(json.loads, Path("items.jsonl").read_text(encoding="utf-8").splitlines())
    assert {"element": "title", "value": "Атлас"}.items() <= item.pop("statements")[0].items()
    assert item == {
        "url": site.url("/a"),
        "title": "Атлас",
        "creators": ["Франко, Іван"],
        "date": "1903-05-05",
        "languages": ["ukr"],
    }
    assert (home["title"], set(catalogue())) == ("Library", {"/", "/a"})
    stats = ["'item_scraped_count': 2", "'downloader/request_count': 5", "'scheduler/dequeued': 4"]
    assert [stat for stat in [*stats, "'finish_reason': 'finished'"] if stat not in log] == []
    assert not re.search("ERROR|WARNING", log)


@pytest.mark.parametrize("limit", ["PAGECOUNT", "ITEMCOUNT"])
def test_a_closespider_limit_ends_a_crawl_that_the_next_goes_on_with(serve, limit):
    site = serve(linked(*(f"/{n}" for n in range(30))))
    log = scrapy("crawl", "site", "-a", f"url={site.url()}", "-s", f"CLOSESPIDER_{limit}=5").stderr
    assert f"closespider_{limit.lower()}" in log
    assert 4 <= len(first := asked(site)) == len(catalogue()) < 10
    crawl(site)
    assert len(first) + len(asked(site)) == len(catalogue()) == 31


def test_the_shell_follows_redirects_and_stores_nothing(serve):
    site = serve({"/": redirect("/a"), "/a": page("Atlas")})
    assert scrapy("shell", site.url(), "-c", "response.css('title::text').get()").stdout == "Atlas\n"
    assert not Path("harvest.db").exists()


def test_the_shell_has_the_guards(serve):
    Path("sitecustomize.py").write_text(
        "from harvester.net import zones\n"
        f"zones.zone_of = lambda address: 'public' if address == '{PUBLIC}' else 'loopback'\n",
        encoding="utf-8",
    )
    inner = serve(linked())
    site = serve({"/": redirect(inner.url())}, host=PUBLIC)
    assert "refused: it leads to a loopback address" in scrapy("shell", site.url(), "-c", "response").stderr
    assert inner.requests == []


def test_the_manuals_pipeline_runs_beside_ours(serve):
    Path("tidy.py").write_text(EXAMPLES["tidy.py"], encoding="utf-8")
    site = serve({"/": page("Library", "/a", "/b"), "/a": page("Online: Atlas"), "/b": page("Draft", "/c")})
    site.pages["/c"] = page("Plates")
    setting = re.search("-s (ITEM_PIPELINES=.*)", MANUAL)[1].replace("'", "")
    assert "1 skipped" in scrapy("crawl", "site", "-a", f"url={site.url()}", "-s", setting).stderr
    titles = {path: record.description.title for path, record in catalogue().items()}
    assert titles == {"/": "Library", "/a": "Atlas", "/c": "Plates"}


def test_middlewares_run_beside_ours_and_none_can_hang_a_crawl(serve):
    Path("mine.py").write_text(MIDDLEWARES, encoding="utf-8")
    site = serve(linked("/a", "/ignored", "/swallowed", "/unwanted", "/broken") | {"/unlinked": page("Maps")})
    downloading = 'DOWNLOADER_MIDDLEWARES={"mine.Downloading": 543}'
    spidering = 'SPIDER_MIDDLEWARES={"mine.Spidering": 543}'
    log = scrapy("crawl", "site", "-a", f"url={site.url()}", "-s", downloading, "-s", spidering).stderr
    assert "3 new, 0 changed, 2 skipped, 1 failed" in log
    assert set(catalogue()) == {"/", "/a", "/unlinked"}
    assert catalogue()["/a"].description.title == "Atlas of rivers"
    assert {request.headers["X-Desk"] for request in site.requests} == {"7"}
    assert "/unwanted" not in site.paths()


def test_the_manuals_vocabulary_and_export_format(serve, monkeypatch):
    shelf = {}
    exec(EXAMPLES["shelf.py"], shelf)
    monkeypatch.setattr(reading, "VOCABULARIES", (*reading.VOCABULARIES, shelf["read_shelf"]))
    site = serve({"/": page("Library", head='<meta name="shelf.heading" content="Cartography">')})
    crawl(site)
    assert [subject.value for subject in catalogue()["/"].description.all("subject")] == ["Cartography"]

    Path("links.py").write_text(EXAMPLES["links.py"], encoding="utf-8")
    monkeypatch.setattr(mappings.exports, "__path__", [*mappings.exports.__path__, str(Path.cwd())])
    for name, row in eval(f"{{{EXAMPLES['row']}}}", vars(mappings.exports)).items():
        monkeypatch.setitem(mappings.exports.FORMATS, name, row)
    written = b"".join(mappings.exports.export("links", catalogue().values(), Cataloguing()))
    assert written.decode() == f"{site.url()}\tLibrary\n"

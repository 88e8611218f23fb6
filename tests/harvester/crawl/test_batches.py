"""Pages on their way to the store."""

import sqlite3
import threading

import pytest

from harvester.crawl.job import Job
from harvester.crawl.processes import share_out
from tests.support.crawling import STORE, catalogue, crawl, linked, quick, reasons, wait_until


@pytest.mark.parametrize(
    "stage",
    [
        "harvester.crawl.judging.capture_of",
        "pipelines.stages.normalise",
        "pipelines.catalogue.revisions.derive",
    ],
)
def test_a_page_that_breaks_a_stage_fails_alone_and_is_read_again_later(serve, monkeypatch, stage):
    module, name = stage.rsplit(".", 1)
    real = getattr(__import__(module, fromlist=[name]), name)

    def fragile(subject, *more):
        if "Title bad" in repr(subject):
            raise ZeroDivisionError("oops")
        return real(subject, *more)

    site = serve(linked("/a", "/bad", "/c"))
    with monkeypatch.context() as patch:
        patch.setattr(stage, fragile)
        assert reasons(crawl(site)) == {"could not be processed (ZeroDivisionError: oops)": 1}
    assert set(catalogue()) == {"/", "/a", "/c"}
    assert crawl(site).counts["new"] == 1


def test_a_crawl_goes_on_reading_while_another_program_holds_the_store(serve, store):
    paths = [f"/{number}" for number in range(60)]
    site = serve(linked(*paths))
    other = sqlite3.connect(STORE, isolation_level=None, check_same_thread=False)
    first = site.pages["/0"]
    site.pages["/0"] = lambda _: other.execute("BEGIN IMMEDIATE") and first

    def release():
        wait_until(lambda: "/59" in site.paths())
        other.close()

    threading.Thread(target=release, daemon=True).start()
    assert crawl(site).counts["new"] == 61


def test_jobs_that_share_a_host_share_a_process():
    sites = [["a"], ["b"], ["c"], ["www.a", "b"], ["d"]]
    jobs = [Job(tuple(f"https://{name}.example/" for name in names)) for names in sites]
    assert share_out(jobs, quick(), 8) == [[0, 1, 3], [2], [4]]
    assert share_out(jobs, quick(delay=1), None) == [[0, 1, 3, 2, 4]]

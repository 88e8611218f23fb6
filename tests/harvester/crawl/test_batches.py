"""Visits on their way to the store, from this machine or another."""

import json
import sqlite3
import threading
from pathlib import Path

import pytest

from harvester.crawl import ledger
from harvester.crawl.job import Job, Scope
from harvester.crawl.processes import share_out
from harvester.crawl.remote import apply_batch, crawl_remote, hand_out
from pipelines.store.connection import Store
from tests.support.crawling import STORE, asked, catalogue, crawl, linked, quick, reasons, wait_until
from tests.support.server import Reply


def by_wire(data):
    return json.loads(json.dumps(data))


def crawl_afar(store, job, copies=1, most_batches=None):
    batches = []

    def send(batch):
        if len(batches) == most_batches:
            raise ConnectionError
        batches.append(by_wire(batch))

    state = by_wire(hand_out(store, quick(), job))
    try:
        report = crawl_remote(quick(), Job.from_json(by_wire(job.to_json())), state, send)
    finally:
        counted = [apply_batch(store, job, batch) for batch in batches for _ in range(copies)]
    for part in counted[::copies]:
        report.absorb(part)
    ledger.finish(store, job, report)
    return report


def test_a_remote_crawl_gives_the_same_records_though_batches_come_twice(serve):
    site = serve(linked("/a", "/b"))
    job = Job((site.url(),), scope=Scope(exclude=("x",)))
    crawl(site)
    with Store(Path("remote.db"), create=True) as store:
        assert dict(crawl_afar(store, job, copies=2).counts) == {"new": 3}
        facts = [
            {
                path: (record.id, record.revision, record.description.title)
                for path, record in catalogue(one).items()
            }
            for one in (STORE, store.path)
        ]
        assert facts[0] == facts[1]
        site.requests.clear()
        site.pages["/b"] = Reply("", 410)
        assert dict(crawl_afar(store, job).counts) == {"unchanged": 2, "withdrawn": 1}
        assert [request.status for request in site.requests[1:]] == [304, 304, 410]


def test_another_worker_goes_on_where_one_was_cut_off(serve, store):
    site = serve(linked("/a", "/b"))
    job = Job((site.url(),), "archive")
    with pytest.raises(ConnectionError):
        crawl_afar(store, job, most_batches=1)
    site.requests.clear()
    crawl_afar(store, job)
    assert (asked(site), len(catalogue())) == (["/a", "/b"], 3)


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

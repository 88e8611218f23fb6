"""A crawl whose batches are stored by another process."""

import json
from pathlib import Path

import pytest

from harvester.crawl.job import Job, Scope
from harvester.crawl.remote import apply_batch, crawl_remote, hand_out
from harvester.crawl.storage import Storage
from pipelines.store.connection import Store
from tests.support.crawling import STORE, asked, catalogue, crawl, linked, quick
from tests.support.server import Reply


def by_wire(data):
    return json.loads(json.dumps(data))


def crawl_afar(store, job, copies=1, most_batches=None):
    batches, storage = [], Storage(store, quick())

    def send(batch):
        if len(batches) == most_batches:
            raise ConnectionError
        batches.append(by_wire(batch))

    state = by_wire(hand_out(storage, job))
    try:
        report = crawl_remote(quick(), Job.from_json(by_wire(job.to_json())), state, send)
    finally:
        counted = [apply_batch(storage, job, batch) for batch in batches for _ in range(copies)]
    for part in counted[::copies]:
        report.absorb(part)
    storage.finish(job, report)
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

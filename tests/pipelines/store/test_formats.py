"""A sample store of each format version, as its release wrote it, must open whole with today's code."""

import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from pipelines.catalogue import editing
from pipelines.store import formats, records, review, sources, upgrading, users
from pipelines.store.connection import Store
from pipelines.store.search.index import index_record
from tests.support.programs import exported, harvester

SAMPLES = Path(__file__).with_name("formats")
SCHEMA = "SELECT type, name, sql FROM sqlite_master ORDER BY name"


@pytest.fixture(params=range(1, formats.FORMAT_VERSION + 1))
def sample(request):
    """Unpacks the store as harvest.db, and gives the records that its release exported from it."""
    Path("harvest.db").write_bytes(gzip.decompress((SAMPLES / f"{request.param}.db.gz").read_bytes()))
    lines = gzip.decompress((SAMPLES / f"{request.param}.jsonl.gz").read_bytes()).splitlines()
    return [json.loads(line) for line in lines]


@pytest.mark.usefixtures("sample")
def test_it_has_the_tables_of_a_new_store():
    """So a released schema cannot change without a new format version."""
    with Store(Path("harvest.db")) as old, Store(Path("new.db"), create=True) as new:
        assert list(map(tuple, old.execute(SCHEMA))) == list(map(tuple, new.execute(SCHEMA)))


def test_every_record_is_there(sample):
    found = exported("--since", "2000-01-01")
    assert [{key: now[key] for key in then} for now, then in zip(found, sample, strict=True)] == sample


@pytest.mark.parametrize(("sample", "linked"), [(1, 7), (2, 9)], indirect=["sample"])
def test_the_cataloguers_work_is_there_and_survives_a_rebuild(sample, linked):
    harvester("rebuild")
    [corrected] = exported("--query", "виправлено")
    assert corrected["title"] == "Кобзар (виправлено)"
    assert len(exported("--query", "ЗОНБ")) == linked
    with Store(Path("harvest.db")) as store:
        assert [edit.action for edit in editing.history(store, corrected["id"])] == ["edit", "approve"]
        assert (
            records.earlier_states(store, records.by_id(store, corrected["id"]))[-1].description.title
            == "Кобзар"
        )
        assert records.count_by_status(store) == {"live": 21, "unreachable": 0, "withdrawn": 1, "hidden": 1}
        assert [source.name for source in sources.every(store)] == ["library", "museum", "repository"]
        assert [user.name for user in users.all_users(store)] == ["cataloguer"]


@pytest.mark.parametrize("sample", [1], indirect=True)
def test_an_upgrade_that_is_cut_short_is_finished_by_the_next_command(sample, monkeypatch):
    def index_until_killed(store, number, record):
        if number > 12:
            raise KeyboardInterrupt
        index_record(store, number, record)

    monkeypatch.setattr(upgrading, "_BATCH", 5)
    monkeypatch.setattr(upgrading, "index_record", index_until_killed)
    with pytest.raises(KeyboardInterrupt):
        Store(Path("harvest.db"))
    assert "Upgrading harvest.db: 10 of 23 records" in harvester("status").err
    assert "Upgrading" not in harvester("status").err
    assert len(exported("--query", "127")) == len([one for one in sample if one["status"] == "live"])


@pytest.mark.parametrize("sample", [1], indirect=True)
def test_the_review_queue_of_format_1_is_kept_and_has_its_reasons(sample):
    with closing(sqlite3.connect("harvest.db")) as old:
        query = "SELECT id FROM records WHERE concerns & ~reviewed AND NOT hidden"
        queued = {record_id for (record_id,) in old.execute(query)}
    with Store(Path("harvest.db")) as store:
        queue = review.queue(store)
    assert {one.id for one in queue} == queued != set()
    assert all(one.description.review or one.status != "live" or one.conflicts for one in queue)

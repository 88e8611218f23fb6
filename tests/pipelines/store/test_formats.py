"""A sample store of each format version, as its release wrote it, must open whole with today's code."""

import gzip
import json
from pathlib import Path

import pytest

from pipelines.catalogue import editing
from pipelines.store import formats, records, sources, users
from pipelines.store.connection import Store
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


@pytest.mark.usefixtures("sample")
def test_the_cataloguers_work_is_there_and_survives_a_rebuild():
    harvester("rebuild")
    [corrected] = exported("--query", "виправлено")
    assert corrected["title"] == "Кобзар (виправлено)"
    assert len(exported("--query", "ЗОНБ")) == 7
    with Store(Path("harvest.db")) as store:
        assert [edit.action for edit in editing.history(store, corrected["id"])] == ["edit", "approve"]
        assert (
            records.earlier_states(store, records.by_id(store, corrected["id"]))[-1].description.title
            == "Кобзар"
        )
        assert records.count_by_status(store) == {"live": 21, "unreachable": 0, "withdrawn": 1, "hidden": 1}
        assert [source.name for source in sources.every(store)] == ["library", "museum", "repository"]
        assert [user.name for user in users.all_users(store)] == ["cataloguer"]

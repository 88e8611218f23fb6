import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from mappings.cataloguing import Agency, Cataloguing
from mappings.errors import HarvesterError
from pipelines.catalogue import intake
from pipelines.store import formats
from pipelines.store.connection import Store
from pipelines.store.faults import explain_fault
from tests.support.records import capture, harvest, stored


def other_database(path):
    with closing(sqlite3.connect(path)) as db:
        db.execute("CREATE TABLE loans (reader)")


@pytest.mark.parametrize("create", [False, True])
@pytest.mark.parametrize("make", [other_database, lambda path: path.write_text("a letter\n" * 99)])
def test_a_file_that_is_no_store_is_refused_and_left_alone(make, create):
    path = Path("other.db")
    make(path)
    before = path.read_bytes()
    with pytest.raises(HarvesterError, match=r"other\.db: the file is no harvest store"):
        Store(path, create=create)
    assert path.read_bytes() == before


def test_reading_creates_no_store():
    with pytest.raises(HarvesterError, match="no such store"):
        Store(Path("absent.db"))
    assert not Path("absent.db").exists()


def test_a_store_from_a_newer_release_is_refused(store):
    store.execute(f"PRAGMA user_version = {formats.FORMAT_VERSION + 1}")
    with pytest.raises(HarvesterError, match=r"newer release .* upgrade dc-harvester"):
        Store(store.path)


def add_format(monkeypatch, *scripts):
    known, newest = formats.scripts, formats.FORMAT_VERSION + 1
    monkeypatch.setattr(formats, "FORMAT_VERSION", newest)
    monkeypatch.setattr(formats, "scripts", lambda version: scripts if version == newest else known(version))


def test_an_older_store_is_upgraded_when_opened(store, monkeypatch):
    harvest(store, capture("http://lib.example/a", title="Мапи"))
    add_format(monkeypatch, "ALTER TABLE records ADD COLUMN shelf TEXT DEFAULT 'A1';")
    with Store(store.path) as upgraded:
        assert upgraded.value("PRAGMA user_version") == formats.FORMAT_VERSION
        assert (upgraded.column("SELECT shelf FROM records"), len(stored(upgraded))) == (["A1"], 1)


def test_a_failed_upgrade_changes_nothing(store, monkeypatch):
    before = store.db.schema
    add_format(monkeypatch, "CREATE TABLE shelves (name);", "no SQL at all;")
    with pytest.raises(HarvesterError):
        Store(store.path)
    assert (store.db.schema, store.value("PRAGMA user_version")) == (before, formats.FORMAT_VERSION - 1)


def test_a_store_remembers_the_agency_that_it_was_written_for():
    ours, theirs = Cataloguing(Agency(code="UA-OUNB")), Cataloguing(Agency(code="UA-X"))
    Store(Path("a.db"), ours, create=True).close()
    Store(Path("a.db"), theirs).close()
    with Store(Path("a.db"), create=True) as store:
        assert store.cataloguing == ours


def test_the_store_is_read_while_it_is_written(store):
    harvest(store, capture("http://lib.example/a", title="Мапи"))
    with store.transaction():
        intake.save(store, capture("http://lib.example/b", title="Ноти"))
        with Store(store.path) as reader:
            assert [record.description.title for record in stored(reader)] == ["Мапи"]


def test_a_full_disk_is_explained_and_loses_nothing(store):
    harvest(store, capture("http://lib.example/a", title="Мапи"))
    store.execute(f"PRAGMA max_page_count = {store.value('PRAGMA page_count')}")
    with pytest.raises(sqlite3.OperationalError) as failure:
        intake.save(store, capture("http://lib.example/b", title="Ноти", description="слово " * 9000))
    assert explain_fault(failure.value).startswith("the disk is full")
    assert len(stored(store)) == 1

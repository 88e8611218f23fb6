from pathlib import Path

from mappings.model import Statement
from pipelines.catalogue import editing, rebuilding
from pipelines.store.connection import Store
from tests.support.programs import harvester
from tests.support.records import capture, harvest, stored


def test_several_processes_write_what_one_does(store):
    harvest(store, *(capture(f"http://lib.example/{at}", title=f"Мапа {at}") for at in range(230)))
    store.copy_to(Path("copy.db"))
    Path("harvester.toml").write_text('[agency]\ncode = "UA-OUNB"\n', "utf-8")
    assert "Rebuilt 230 records" in harvester("rebuild", "--processes", 2).err
    harvester("rebuild", "--processes", 1, "--store", "copy.db")
    query = "SELECT * FROM records JOIN contents ON record = n"
    with Store(Path("copy.db")) as copy:
        assert list(map(tuple, store.execute(query))) == list(map(tuple, copy.execute(query)))
    assert all(b"UA-OUNB" in unimarc for unimarc in store.column("SELECT unimarc FROM contents"))


def test_a_correction_made_while_a_batch_is_being_read_is_not_overwritten(store):
    harvest(store, capture("http://lib.example/a", title="Мапи"))
    [record] = stored(store)
    titles = iter(["Мапи річок", "Мапи озер"])

    def read_then_correct(read, batches):
        with Store(store.path) as other:
            for batch in batches:
                found = read(other, batch)
                changes = {"title": [Statement("title", next(titles), "edit")]}
                editing.edit(other, record.id, changes, "olena", editing.last_edit(other, record.id))
                yield found

    assert list(rebuilding.rebuild(store, read_then_correct)) == [False]
    assert stored(store)[0].description.title == "Мапи озер"

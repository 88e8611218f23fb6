from dataclasses import replace
from pathlib import Path

import pymarc
import pytest

from mappings.cataloguing import Agency, Cataloguing, Rules
from mappings.errors import HarvesterError
from pipelines.catalogue import deliveries, editing
from pipelines.catalogue.deliveries import PRESETS, Destination
from pipelines.store.connection import Store
from tests.support.programs import harvester
from tests.support.records import capture, harvest, next_day, statement, stored


@pytest.fixture
def ids(store):
    harvest(
        store, *(capture(f"http://lib.example/{name}", title=name) for name in ("Maps", "Songs", "Tales"))
    )
    deliveries.add(store, PRESETS["Koha"])
    return [record.id for record in stored(store)]


def file_of(store, name="Koha", number=None):
    return b"".join(deliveries.fetch(store, name, number)[1])


def sent(store, name="Koha", **options):
    """The status and the title of each record in the next delivery."""
    if deliveries.deliver(store, name, **options) is None:
        return None
    read = pymarc.MARCReader(file_of(store, name), force_utf8=True)
    return [(one.leader[5], one["200"]["a"]) for one in read]


def retitle(store, record_id, title):
    seen = editing.last_edit(store, record_id)
    editing.edit(store, record_id, {"title": [statement("title", title, "edit")]}, "olena", seen)


def test_a_delivery_holds_what_is_new_changed_and_deleted(store, ids):
    assert deliveries.waiting(store, "koha") == (3, 0, 0)
    assert sent(store) == [("n", "Maps"), ("n", "Songs"), ("n", "Tales")]
    first = file_of(store)
    assert (deliveries.waiting(store, "Koha"), sent(store)) == ((0, 0, 0), None)
    harvest(store, capture("http://lib.example/Plans", title="Plans"))
    retitle(store, ids[0], "Old maps")
    editing.set_hidden(store, ids[1], True, "olena")
    editing.set_approved(store, ids[2], True, "olena")
    assert deliveries.waiting(store, "Koha") == (1, 1, 1)
    assert sent(store) == [("d", "Songs"), ("c", "Old maps"), ("n", "Plans")]
    assert [(one.number, *one[-3:]) for one in deliveries.history(store, "Koha")] == [
        (2, 1, 1, 1),
        (1, 3, 0, 0),
    ]
    assert file_of(store, number=1) == first
    next_day(store)
    editing.set_hidden(store, ids[1], False, "olena")
    assert sent(store) == [("n", "Songs")]
    assert len(sent(store, everything=True)) == 4


def test_a_change_in_the_second_of_a_delivery_is_not_missed(store, ids):
    sent(store)
    retitle(store, ids[0], "Old maps")
    assert sent(store) == [("c", "Old maps")]


def test_what_a_destination_never_had_is_neither_changed_nor_deleted(store, ids):
    retitle(store, ids[0], "Old maps")
    editing.set_hidden(store, ids[1], True, "olena")
    assert sent(store) == [("n", "Old maps"), ("n", "Tales")]


def test_a_destination_that_takes_only_approved_records(store, ids):
    deliveries.add(store, Destination("Портал", "unimarc", approved_only=True))
    assert sent(store, "ПОРТАЛ") is None
    editing.set_approved(store, ids[0], True, "olena")
    assert sent(store, "Портал") == [("n", "Maps")]
    editing.set_approved(store, ids[0], False, "olena")
    assert sent(store, "Портал") == [("d", "Maps")]
    assert deliveries.waiting(store, "Koha") == (3, 0, 0)


def test_a_record_that_has_left_the_store_is_deleted_by_its_id(store, ids):
    sent(store)
    store.execute("UPDATE records SET id = 'other' WHERE id = ?", [ids[0]])
    deliveries.deliver(store, "Koha")
    deletion = next(pymarc.MARCReader(file_of(store), force_utf8=True))
    assert (deletion.leader[5], deletion["009"].data, deletion["856"]["u"]) == (
        "d",
        ids[0],
        "http://lib.example/Maps",
    )


def test_new_settings_send_the_records_that_come_out_otherwise(store, ids):
    next_day(store)
    sent(store)
    store.cataloguing = Cataloguing(rules=Rules(marc21_profile="marc21-264"))
    assert (sent(store), deliveries.waiting(store, "Koha")) == (None, (0, 0, 0))
    store.cataloguing = Cataloguing(Agency(code="UA-MB"))
    assert [status for status, _ in sent(store)] == ["c"] * 3
    Path("own.toml").write_text('base = "koha"')
    deliveries.change(store, Destination("Koha", "unimarc", "own.toml"))
    assert sent(store) is None
    Path("own.toml").write_text('base = "koha"\nlocal.kind = "942 ##$cWEB"')
    assert len(sent(store)) == 3


def test_a_delivery_that_fails_or_is_overtaken_marks_nothing_as_sent(store, ids, monkeypatch):
    real = deliveries.served

    def overtaken(_, record):
        monkeypatch.setattr(deliveries, "served", real)
        with Store(store.path) as other:
            deliveries.deliver(other, "Koha")
        return replace(record, topic="Late")

    monkeypatch.setattr(deliveries, "served", overtaken)
    with pytest.raises(HarvesterError, match="somebody else has just delivered"):
        deliveries.deliver(store, "Koha")
    assert (len(deliveries.history(store, "Koha")), sent(store)) == (1, None)


@pytest.mark.parametrize(
    ("destination", "message"),
    [
        (Destination("KOHA", "marc21"), "already"),
        (Destination(" ", "marc21"), "needs a name"),
        (Destination("A", "mods"), "no export format"),
        (Destination("A", "marc21", encoding="cp1251"), "cannot be written"),
        (Destination("A", "marc21", "irbis"), "no MARC 21 profile"),
    ],
)
def test_a_wrong_destination_is_refused(store, ids, destination, message):
    with pytest.raises(HarvesterError, match=message):
        deliveries.add(store, destination)


def test_the_commands(store, ids):
    assert (
        "irbis, cp1251, all records"
        in harvester("delivery", "add", "IRBIS", "--encoding", "Windows-1251").err
    )
    assert "no folder" in harvester("delivery", "send", "irbis", "-o", "absent/a.txt", status=1).err
    assert "3 new, 0 changed, 0 deleted" in harvester("delivery", "send", "irbis", "-o", "a.txt").err
    assert Path("a.txt").read_bytes().count(b"*****\r\n") == 3
    assert "Nothing has changed" in harvester("delivery", "send", "irbis", "-o", "b.txt").err
    assert not Path("b.txt").exists()
    assert harvester("delivery", "fetch", "irbis", 1).stdout == Path("a.txt").read_bytes()
    assert "the latest is 1" in harvester("delivery", "fetch", "irbis", 2, status=1).err
    harvester("delivery", "remove", "irbis")
    assert harvester("delivery", "list").out.splitlines() == [
        "Koha: unimarc, profile koha, utf-8, all records",
        "  Waiting: 3 new, 0 changed, 0 deleted",
    ]

from dataclasses import replace
from itertools import permutations

import pytest

from pipelines.store import editing, intake
from pipelines.store.connection import Store
from tests.support.records import capture, harvest, statement, stored

SITE = "https://lib.example"


def page(path, *statements, canonical=None, digest=None, title="Мапи річок", **values):
    url = path if "://" in path else SITE + path
    made = capture(SITE + canonical if canonical else url, *statements, title=title, **values)
    return replace(made, key=url, digest=digest)


def document(path):
    return replace(page(path, title="scan0001", format_extent="12 pages"), channel="document")


def oai(number, url, title="Мапи річок", **values):
    return replace(capture(url, title=title, identifier=url, **values), key=f"oai:{number}", channel="oai")


FULL_TEXT = statement("identifier.fullText", f"{SITE}/a.pdf", scheme="URL")
HANDLE = "http://hdl.handle.net/1721.1/45"

CASES = {
    "address variants": ([page("/a"), page("http://www.lib.example/a/"), page("/a/index.html")], ["/a"]),
    "canonical link": ([page("/a"), page("/print?id=1", canonical="/a")], ["/a"]),
    "canonical page never met": ([page("/p?id=1", canonical="/a"), page("/q", canonical="/a")], ["/a"]),
    "identical bodies": ([page("/copy", digest="1"), page("/a", digest="1")], ["/a"]),
    "a template's canonical link": (
        [page("/a"), page("/b", canonical="/a", title="Листівки"), page("/c", canonical="/a", title="Ноти")],
        ["/a", "/b", "/c"],
    ),
    "shared ISSN and home page": (
        [page(path, identifier=["ISSN 0028-0836", f"{SITE}/"]) for path in ("/a", "/b")],
        ["/a", "/b"],
    ),
    "landing page and full text": ([page("/a", FULL_TEXT), document("/a.pdf")], ["/a"]),
    "two pages of one full text": (
        [page("/a", FULL_TEXT), page("/b", FULL_TEXT, title="Ноти"), document("/a.pdf")],
        ["/a", "/b"],
    ),
    "a document on its own": ([page("/a"), document("/a.pdf")], ["/a", "/a.pdf"]),
    "OAI-PMH and page, by address": ([page("/a"), oai(1, "http://lib.example/a")], ["/a"]),
    "OAI-PMH and page, by Handle": ([page("/handle/1721.1/45"), oai(1, HANDLE)], ["/handle/1721.1/45"]),
    "OAI-PMH records that give the home page": (
        [page("/", title="Бібліотека"), oai(1, f"{SITE}/"), oai(2, f"{SITE}/", title="Ноти")],
        ["/", "/", "/"],
    ),
}


@pytest.mark.parametrize(("captures", "paths"), CASES.values(), ids=CASES)
def test_the_same_records_come_of_any_order(tmp_path, captures, paths):
    for number, order in enumerate(permutations(captures)):
        with Store(tmp_path / f"{number}.db", create=True) as store:
            harvest(store, *order)
            found = stored(store, with_deleted=True)
            assert sorted(record.description.url for record in found) == [SITE + path for path in paths]
            assert {(record.status, record.revision) for record in found} == {("live", 1)}
            assert set(harvest(store, *order)) == {"unchanged"}


def test_a_full_text_gives_its_extent_and_nothing_else(store):
    assert harvest(store, document("/a.pdf"), page("/a", FULL_TEXT)) == ["new", "merged"]
    [record] = stored(store)
    assert [title.value for title in record.description.all("title")] == ["Мапи річок"]
    assert record.description.first("format", "extent").value == "12 pages"


def test_a_page_adds_to_the_record_that_its_repository_gave(store):
    harvest(store, oai(1, f"{SITE}/a", creator="Коваль, Олена"))
    [before] = stored(store)
    harvest(store, page("/a", date_issued="2003"))
    [after] = stored(store, with_deleted=True)
    assert (after.id, after.description.creators, after.description.date) == (
        before.id,
        ["Коваль, Олена"],
        "2003",
    )


def test_copies_that_come_to_differ_are_parted(store):
    harvest(store, page("/a", digest="1"), page("/copy", digest="1"))
    harvest(store, page("/copy", digest="2", title="Ноти"))
    assert [record.description.title for record in stored(store)] == ["Мапи річок", "Ноти"]


def test_copies_that_change_together_stay_one_record(store):
    harvest(store, page("/a", digest="1"), page("/copy", digest="1"))
    harvest(store, page("/copy", digest="2", title="Ноти"), page("/a", digest="2", title="Ноти"))
    assert [record.description.title for record in stored(store, with_deleted=True)] == ["Ноти"]


def test_a_record_lives_while_one_of_its_copies_does(store):
    harvest(store, page("/a", digest="1"), page("/copy", digest="1"))
    intake.set_link_status(store, f"{SITE}/a", "withdrawn")
    assert [record.description.url for record in stored(store)] == [f"{SITE}/copy"]


def test_of_two_records_that_become_one_the_corrected_one_stays(store):
    harvest(store, page("/a", digest="1"), page("/b", digest="2", title="Ноти"))
    plain, corrected = stored(store)
    editing.edit(store, corrected.id, {"title": [statement("title", "Атлас", "edit")]}, "olena", 0)
    harvest(store, page("/b", digest="1"))
    assert [(record.id, record.status) for record in stored(store, with_deleted=True)] == [
        (plain.id, "withdrawn"),
        (corrected.id, "live"),
    ]
    assert stored(store)[0].description.title == "Атлас"


def test_two_corrected_records_never_merge(store):
    harvest(store, page("/a", digest="1"), page("/b", digest="2", title="Ноти"))
    for record, title in zip(stored(store), ("Атлас", "Пісні"), strict=True):
        editing.edit(store, record.id, {"title": [statement("title", title, "edit")]}, "olena", 0)
    harvest(store, page("/b", digest="1"))
    assert not intake.move(store, f"{SITE}/b", f"{SITE}/a")
    assert [record.description.title for record in stored(store)] == ["Атлас", "Пісні"]

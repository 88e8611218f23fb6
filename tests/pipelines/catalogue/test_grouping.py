from dataclasses import replace
from itertools import permutations

import pytest

from mappings.errors import HarvesterError
from pipelines.catalogue import editing, intake
from pipelines.store import records, review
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


def redirected(capture, path):
    return replace(capture, candidates=replace(capture.candidates, source=SITE + path))


def correct(store, record, title="Атлас"):
    editing.edit(store, record.id, {"title": [statement("title", title, "edit")]}, "olena", 0)


def shown(store):
    return [(one.description.url.removeprefix(SITE), one.description.title) for one in stored(store)]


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
    "OAI-PMH and page, by a redirect": ([redirected(page("/b"), "/a"), oai(1, f"{SITE}/a")], ["/b"]),
    "a redirect to another resource": (
        [redirected(page("/b", title="Ноти"), "/a"), oai(1, f"{SITE}/a")],
        ["/a", "/b"],
    ),
    "a full text behind a redirect": (
        [page("/a", FULL_TEXT), redirected(document("/1.pdf"), "/a.pdf")],
        ["/a"],
    ),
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
    correct(store, corrected)
    harvest(store, page("/b", digest="1"))
    assert [(record.id, record.status) for record in stored(store, with_deleted=True)] == [
        (plain.id, "withdrawn"),
        (corrected.id, "live"),
    ]
    assert stored(store)[0].description.title == "Атлас"


def test_two_corrected_records_never_merge(store):
    harvest(store, page("/a", digest="1"), page("/b", digest="2", title="Ноти"))
    for record, title in zip(stored(store), ("Атлас", "Пісні"), strict=True):
        correct(store, record, title)
    harvest(store, page("/b", digest="1"))
    assert not intake.move(store, f"{SITE}/b", f"{SITE}/a")
    assert [record.description.title for record in stored(store)] == ["Атлас", "Пісні"]


def test_approved_records_merge_and_the_one_that_gave_way_leads_to_the_other(store):
    harvest(store, page("/a"), page("/b"))
    old, new = stored(store)
    for record in (old, new):
        editing.set_approved(store, record.id, True, "olena")
    assert intake.move(store, f"{SITE}/a", f"{SITE}/b")
    assert shown(store) == [("/b", "Мапи річок")]
    assert records.standing_for(store, new.id).id == old.id
    assert review.queue(store) == []
    with pytest.raises(HarvesterError, match="merged into another"):
        correct(store, new)


def test_a_hidden_duplicate_does_not_take_the_shown_record_with_it(store):
    harvest(store, page("/a"), page("/b"))
    editing.set_hidden(store, stored(store)[0].id, True, "olena")
    intake.move(store, f"{SITE}/a", f"{SITE}/b")
    assert shown(store) == [("/b", "Мапи річок")]


def test_a_hidden_record_stays_hidden_when_it_moves_or_its_copies_drift_apart(store):
    harvest(store, page("/a", digest="1"), page("/copy", digest="1"))
    editing.set_hidden(store, stored(store)[0].id, True, "olena")
    intake.save(store, page("/b", digest="2"))
    assert intake.move(store, f"{SITE}/a", f"{SITE}/b")
    harvest(store, page("/copy", digest="3"))
    assert shown(store) == []


def test_a_page_sent_to_another_resource_is_withdrawn_and_keeps_its_correction(store):
    harvest(store, page("/a"), page("/section", title="Колекції"))
    correct(store, stored(store)[0])
    assert intake.move(store, f"{SITE}/a", f"{SITE}/section")
    assert shown(store) == [("/section", "Колекції")]
    harvest(store, page("/a"))
    assert shown(store) == [("/a", "Атлас"), ("/section", "Колекції")]


def test_a_correction_follows_a_page_that_moved_with_no_redirect(store):
    harvest(store, page("/a", digest="1"))
    correct(store, stored(store)[0])
    intake.set_link_status(store, f"{SITE}/a", "unreachable")
    harvest(store, page("/b", digest="1"))
    harvest(store, page("/b", digest="2"))
    intake.set_link_status(store, f"{SITE}/a", "withdrawn")
    assert shown(store) == [("/b", "Атлас")]


@pytest.mark.parametrize("pages", [["/a"], ["/b"]], ids=["crawled before the move", "crawled after it"])
def test_a_repository_that_gives_a_moved_pages_old_address_makes_no_second_record(store, pages):
    harvest(store, oai(1, f"{SITE}/a"), *map(page, pages))
    correct(store, stored(store)[0])
    intake.move(store, f"{SITE}/a", f"{SITE}/b")
    harvest(store, page("/b", date_issued="2003"))
    assert shown(store) == [("/b", "Атлас")]


def test_a_full_text_that_moves_stays_with_its_page(store):
    harvest(store, page("/a", FULL_TEXT), document("/a.pdf"))
    assert intake.move(store, f"{SITE}/a.pdf", f"{SITE}/files/a.pdf")
    harvest(store, page("/a", FULL_TEXT, date_issued="2003"))
    assert shown(store) == [("/a", "Мапи річок")]


@pytest.mark.parametrize("steps", list(permutations(["gone", "new page", "new address"])), ids=", ".join)
def test_a_corrected_record_follows_its_repository_to_a_new_page(store, steps):
    harvest(store, oai(1, f"{SITE}/a"), page("/a"))
    correct(store, stored(store)[0])
    intake.set_link_status(store, f"{SITE}/a", "unreachable")
    for step in steps:
        if step == "gone":
            intake.set_link_status(store, f"{SITE}/a", "withdrawn")
        else:
            harvest(store, page("/b") if step == "new page" else oai(1, f"{SITE}/b"))
    assert shown(store) == [("/b", "Атлас")]


def test_a_page_under_endless_addresses_keeps_a_bounded_number_of_copies(store):
    outcomes = harvest(store, *(page(f"/view/{n}", digest="1") for n in range(60)))
    assert outcomes == ["new", *["merged"] * 59]
    assert store.value("SELECT count(*) FROM captures") == 50
    assert harvest(store, page("/view/59", digest="2", title="Ноти")) == ["new"]


def test_a_page_and_its_repository_record_keep_the_direct_link_and_both_issns(store):
    def said(origin, issns, *files):
        return (
            statement("relation.isPartOf", "Вісник краю", origin),
            *(statement("relation.isPartOf", issn, origin, scheme="ISSN") for issn in issns),
            *(statement("identifier.fullText", SITE + path, origin) for path in files),
        )

    seen = page("/view/1", *said("dc", ["0028-0836"]), *said("citation", [], "/download/1/4"))
    listed = said("oai", ["0028-0836", "1476-4687"], "/view/1/4", "/view/1/5")
    harvest(store, seen, replace(page("/view/1", *listed), key="oai:1", channel="oai"))
    (found,) = (record.description for record in stored(store))
    files = [one.value for one in found.all("identifier") if one.qualifier == "fullText"]
    assert files == [f"{SITE}/download/1/4", f"{SITE}/view/1/5"]
    assert [one.value for one in found.all("relation") if one.scheme] == ["0028-0836", "1476-4687"]

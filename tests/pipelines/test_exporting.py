"""Stored forms, and what counts as changed."""

import gzip
from datetime import timedelta
from pathlib import Path

import pytest

from mappings.cataloguing import Agency, Cataloguing, Rules
from mappings.exports import FORMATS, export, with_profile
from pipelines import exporting
from pipelines.catalogue import editing
from pipelines.catalogue.rebuilding import rebuild
from pipelines.store.connection import Store
from pipelines.store.forms import Choice
from tests.support.catalogue import ARTICLE, CHAPTER, UKRAINIAN
from tests.support.records import MOMENT, capture, harvest, next_day, stored

STORED = [name for name, form in FORMATS.items() if form.stored]


@pytest.fixture
def filled(store):
    made = [capture(one.description.url, *one.description.statements) for one in (ARTICLE, CHAPTER)]
    harvest(store, *made, capture("http://lib.example/hidden", title="Приховане"))
    next_day(store)
    editing.set_hidden(store, stored(store)[2].id, True, "olena")
    next_day(store)
    return store


def assert_same_both_ways(store, share, cataloguing=None, encoding="utf-8"):
    """`share` is that of the shown records which are served as they are stored."""
    cataloguing = cataloguing or store.cataloguing
    for name in STORED if encoding == "utf-8" else ["unimarc"]:
        form = exporting.stored_form(name, cataloguing, encoding)
        chosen = list(exporting.exported(store, Choice(deleted_since=""), form))
        assert sum(isinstance(one, bytes) for one in chosen) == share * len(stored(store))
        afresh = export(name, stored(store, with_deleted=True), cataloguing, encoding)
        assert b"".join(export(name, chosen, cataloguing, encoding)) == b"".join(afresh)


def test_the_stored_form_is_served_only_while_it_is_the_same_as_a_new_one(filled):
    assert_same_both_ways(filled, 1)
    assert_same_both_ways(filled, 0, encoding="cp1251")
    assert_same_both_ways(filled, 0, with_profile(filled.cataloguing, "unimarc", "koha"))
    assert_same_both_ways(filled, 0, with_profile(filled.cataloguing, "turtle", "schema"))
    assert_same_both_ways(filled, 1, Cataloguing(Agency(contact="desk@lib.example"), Rules(oai_page_size=5)))
    filled.cataloguing = UKRAINIAN
    assert_same_both_ways(filled, 0)
    list(rebuild(filled))
    assert_same_both_ways(filled, 1)


def test_an_edited_profile_outdates_the_stored_forms(filled):
    Path("own.toml").write_text('base = "koha"')
    filled.cataloguing = with_profile(filled.cataloguing, "unimarc", "own.toml")
    list(rebuild(filled))
    assert_same_both_ways(filled, 1)
    Path("own.toml").write_text('base = "irbis"')
    assert_same_both_ways(filled, 0)


def test_a_store_of_format_1_is_written_afresh_and_has_changed():
    Path("old.db").write_bytes(
        gzip.decompress((Path(__file__).parent / "store/formats/1.db.gz").read_bytes())
    )
    with Store(Path("old.db")) as store:
        assert_same_both_ways(store, 0)
        assert count_since(store, store.clock() - timedelta(minutes=1)) >= len(stored(store)) > 0
        list(rebuild(store))
        assert_same_both_ways(store, 1)


def count_since(store, moment, cataloguing=None):
    choice = exporting.choice_of(store, cataloguing or store.cataloguing, moment, None)
    return len(list(exporting.exported(store, choice, None)))


def test_new_settings_change_every_record_once(filled):
    now = filled.clock()
    assert (count_since(filled, now), count_since(filled, MOMENT)) == (0, 3)
    assert count_since(filled, now, with_profile(filled.cataloguing, "unimarc", "koha")) == 0
    filled.cataloguing = UKRAINIAN
    assert count_since(filled, now) == 2
    assert count_since(filled, now + timedelta(seconds=1)) == 0


def test_settings_that_changed_before_a_rebuild_count_from_it(filled):
    filled.cataloguing = UKRAINIAN
    list(rebuild(filled))
    then = filled.clock()
    filled.clock = lambda: then + timedelta(days=2)
    assert (count_since(filled, then), count_since(filled, then + timedelta(days=1))) == (2, 0)


def test_editing_the_file_of_an_export_s_own_profile_changes_every_record(filled):
    Path("own.toml").write_text('base = "koha"')
    own = with_profile(filled.cataloguing, "unimarc", "own.toml")
    assert count_since(filled, filled.clock(), own) == 0
    Path("own.toml").write_text('base = "irbis"')
    assert (count_since(filled, filled.clock(), own), count_since(filled, filled.clock())) == (2, 0)

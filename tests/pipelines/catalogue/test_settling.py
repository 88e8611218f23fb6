import random
from dataclasses import replace

import pytest

from pipelines.catalogue import intake, settling
from pipelines.choose import choose
from pipelines.store.connection import Store
from tests.support.records import capture, harvest, statement, stored

HEADINGS = [
    "Мапи річок",
    "Старі листівки",
    "Ноти й пісні",
    "Рукописи",
    "Газети краю",
    "Афіші",
    "Листи",
    "Атлас",
]
PAGES = [
    capture(
        f"http://lib.example/{number}",
        statement("title", "Ласкаво просимо до нас", tag="DC.title"),
        statement("title", heading, "html", tag="title"),
        statement("title", heading, "text", tag="h1"),
    )
    for number, heading in enumerate(HEADINGS)
]


def titles(store):
    return [record.description.title for record in sorted(stored(store), key=lambda one: one.description.url)]


@pytest.mark.parametrize("seed", range(3))
def test_a_template_title_gives_way_whatever_the_order(store, seed):
    harvest(store, *random.Random(seed).sample(PAGES, len(PAGES)))
    assert titles(store) == HEADINGS
    assert {record.revision for record in stored(store)} == {1}


def test_a_template_learnt_later_mends_the_earlier_records(store):
    for page in PAGES:
        harvest(store, page)
    assert titles(store) == HEADINGS


def page_under(number, banner):
    own = statement("title", f"Мапа повіту {number}", "text", tag="h1")
    return capture(f"http://lib.example/{number:03}", statement("title", banner, tag="DC.title"), own)


def test_a_new_sites_later_pages_are_chosen_by_the_template_of_its_first(store):
    for number in range(30):
        intake.save(store, page_under(number, "Ласкаво просимо до нас"))
    settling.learn_templates(store, ["lib.example"])
    intake.save(store, page_under(30, "Ласкаво просимо до нас"))
    assert titles(store) == [f"Мапа повіту {number}" for number in range(31)]


def test_a_template_that_was_guessed_too_early_leaves_no_trace(store, tmp_path):
    pages = [page_under(number, "Атлас краю" if number < 30 else f"Аркуш {number}") for number in range(60)]
    for page in pages:
        intake.save(store, page)
        settling.learn_templates(store, ["lib.example"])
    assert titles(store)[0] == "Мапа повіту 0"
    settling.settle(store)
    with Store(tmp_path / "other.db", create=True) as other:
        harvest(other, *pages)
        assert titles(store) == titles(other)
    assert (titles(store)[0], {record.revision for record in stored(store)}) == ("Атлас краю", {1})


def test_settling_that_was_cut_short_is_finished_by_the_next(store, monkeypatch):
    def die(*_):
        raise KeyboardInterrupt

    for page in PAGES:
        intake.save(store, page)
    with monkeypatch.context() as patch:
        patch.setattr(settling, "refresh", die)
        with pytest.raises(KeyboardInterrupt):
            settling.settle(store)
    with Store(store.path) as again:
        settling.settle(again)
        assert titles(again) == HEADINGS


def test_settling_one_site_leaves_the_others_open(store):
    intake.save(store, capture("http://lib.example/a", title="Мапи"))
    intake.save(store, capture("http://museum.example/a", title="Верстат"))
    settling.settle(store, ["museum.example"])
    assert store.column("SELECT settled FROM records ORDER BY n") == [0, 1]


def test_a_repositorys_record_is_the_same_before_and_after_its_sites_pages(store):
    harvest(store, *PAGES)
    found = replace(PAGES[0].candidates, url=f"{PAGES[0].key}-thesis")
    harvest(store, replace(PAGES[0], key="oai:1", channel="oai", candidates=found))
    assert stored(store)[-1].description.statements == choose(found, frozenset()).statements

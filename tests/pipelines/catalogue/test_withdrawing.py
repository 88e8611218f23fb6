from dataclasses import replace
from datetime import timedelta

import pytest

from mappings.errors import HarvesterError
from pipelines.catalogue import intake, link_health, thinning, withdrawing
from pipelines.store import frontier, records
from tests.support.programs import harvester
from tests.support.records import capture, harvest, stored

PAGES = [f"http://lib.example/{number}" for number in range(12)]


@pytest.fixture
def crawl(store):
    harvest(store, *(capture(url, title=f"Мапа {url[19:]}") for url in PAGES))
    return frontier.begin(store, "lib", "", [], lambda _: True)


def wait(store, days):
    moment = store.clock() + timedelta(days=days)
    store.clock = lambda: moment


def noindex(store, crawl, urls):
    for url in urls:
        link_health.note_answer(store, crawl, url, "ok", "")
        link_health.note_noindex(store, crawl, url)
    return link_health.conclude(store, crawl)


def counts(store):
    return {status: count for status, count in records.count_by_status(store).items() if count}


def test_noindex_is_a_doubt_for_a_week_and_then_withdraws(store, crawl):
    for days in (0, 5, 2):
        wait(store, days)
        assert noindex(store, crawl, PAGES[:1]) == ([], [])
        assert counts(store) == {"live": 11, "unreachable": 1}
    wait(store, 1)
    assert noindex(store, crawl, PAGES[:1]).withdrawn == [(PAGES[0], withdrawing.REASONS["noindex"])]
    assert counts(store) == {"live": 11, "withdrawn": 1}


def test_a_passing_noindex_leaves_no_trace_and_its_week_begins_again(store, crawl):
    before = stored(store)
    noindex(store, crawl, PAGES[:1])
    harvest(store, capture(PAGES[0], title="Мапа 0"))
    assert stored(store) == before
    wait(store, 30)
    assert noindex(store, crawl, PAGES[:1]).withdrawn == []


@pytest.fixture
def held(store, crawl):
    noindex(store, crawl, PAGES[:10])
    wait(store, 8)
    return noindex(store, crawl, PAGES[:10])


def test_a_large_share_is_held_back_run_after_run(store, crawl, held):
    assert held.withdrawn == []
    assert held.notes[0].startswith("lib.example: 10 of 12 records would be withdrawn")
    assert noindex(store, crawl, PAGES[:10]) == held
    assert counts(store) == {"live": 2, "unreachable": 10}
    assert "lib.example: 10 of 12 records" in harvester("withdrawals", "list").out


@pytest.mark.usefixtures("held")
def test_the_cataloguer_confirms(store):
    assert "Withdrew 10 records" in harvester("withdrawals", "confirm", "lib.example").err
    assert (counts(store), withdrawing.held_back(store)) == ({"live": 2, "withdrawn": 10}, [])
    with pytest.raises(HarvesterError, match="no withdrawals"):
        withdrawing.confirm(store, "lib.example")


@pytest.mark.usefixtures("held")
def test_what_the_cataloguer_keeps_is_not_asked_about_again(store, crawl):
    assert "Kept 10 records" in harvester("withdrawals", "keep", "lib.example").err
    assert noindex(store, crawl, PAGES[:10]) == ([], [])
    assert counts(store) == {"live": 12}


def test_a_server_that_says_gone_to_everything_withdraws_nothing(store, crawl):
    for verdict, expected in (("gone", {"unreachable": 12}), ("ok", {"live": 12})):
        for url in PAGES:
            link_health.note_answer(store, crawl, url, verdict, "")
        assert link_health.conclude(store, crawl).withdrawn == []
        assert counts(store) == expected
    assert withdrawing.held_back(store) == []


def page(text, **elements):
    made = capture(PAGES[0], **elements)
    return replace(made, candidates=replace(made.candidates, text=text))


FULL = page("Про млини. " * 40, title="Млини", creator="Гнатюк, Олена", date="2004", publisher="Бібліотека")


@pytest.mark.parametrize(
    "thin",
    [
        page("", title="Архів"),
        page("Зачекайте", title="Млини", publisher="Бібліотека", description="Наш архів"),
        page(
            "Сайт оновлюється", title="Перерва", creator="Адміністратор", date="2026", publisher="Бібліотека"
        ),
    ],
)
def test_a_page_that_says_far_less_keeps_its_record_and_is_flagged_until_it_recovers(store, thin):
    harvest(store, FULL)
    [before] = stored(store)
    assert intake.save(store, thin).outcome == "unchanged"
    [kept] = stored(store)
    assert kept.description.statements == before.description.statements
    assert thinning.WARNING in kept.description.warnings
    harvest(store, FULL)
    assert stored(store) == [before]


def test_a_page_that_drops_one_value_is_followed(store):
    harvest(store, FULL)
    assert harvest(store, page(FULL.candidates.text, title="Млини", date="2004", publisher="Бібліотека")) == [
        "changed"
    ]

"""Nothing is missed, and nothing is withdrawn that the repository still has."""

import threading
from dataclasses import replace
from functools import partial

import pytest

from harvester.config.settings import Settings
from harvester.oai.harvest import harvest_repository
from harvester.oai.listing import Order
from pipelines.catalogue import withdrawing
from pipelines.store.repositories import keep_position
from tests.support.repositories import NOW, Repository, envelope, titles
from tests.support.server import Reply

NEXT_WEEK, NEXT_MONTH = "2026-03-12T00:00:00Z", "2026-04-10T00:00:00Z"


def works(*numbers):
    return sorted(f"Work {number}" for number in numbers)


@pytest.fixture
def repo():
    return Repository(range(1, 8))


@pytest.fixture
def site(serve, repo):
    return serve({"/oai": repo})


def test_an_item_that_is_indexed_days_after_its_deposit_is_found(repo, site, harvest):
    harvest(site)
    repo.items[8] = "2026-03-01"
    assert harvest(site).counts == {"new": 1}


def test_a_full_pass_each_month_finds_what_was_backdated_and_what_has_vanished(repo, site, harvest, store):
    harvest(site)
    repo.items[8] = repo.items.pop(3)
    repo.now = NEXT_WEEK
    assert harvest(site).counts == {}
    repo.now = NEXT_MONTH
    report = harvest(site)
    assert report.counts == {"new": 1, "unchanged": 6, "withdrawn": 1}
    assert "  1 withdrawn: its repository lists it no more" in report.lines()
    assert (harvest(site).counts, titles(store)) == ({}, works(1, 2, 4, 5, 6, 7, 8))


def test_a_repository_that_reports_no_deletions_is_read_whole_each_week(repo, site, harvest):
    harvest(site)
    del repo.items[3]
    repo.now, repo.deletions = NEXT_WEEK, "no"
    assert harvest(site).counts["withdrawn"] == 1


@pytest.mark.parametrize(("since", "withdrawn"), [("2019-05-05", 1), ("2020-01-02", 0)])
def test_a_date_before_the_earliest_record_makes_a_full_pass(repo, site, harvest, since, withdrawn):
    harvest(site)
    repo.items = {number: "2021-01-01" for number in repo.items if number != 3}
    assert harvest(site, since=since).counts["withdrawn"] == withdrawn


def test_a_full_pass_that_was_stopped_goes_on_and_withdraws_only_what_is_gone(repo, site, harvest, store):
    harvest(site)
    del repo.items[1]
    repo.now, repo.broken, repo.fault = NEXT_MONTH, {5}, Reply(status=502)
    assert (harvest(site).error is not None, len(titles(store))) == (True, 7)
    repo.broken = set()
    assert harvest(site).counts == {"unchanged": 4, "withdrawn": 1}


def test_the_loss_of_most_records_is_held_back(repo, site, harvest, store):
    harvest(site)
    repo.items, repo.now = {1: "2020-01-01"}, NEXT_MONTH
    report = harvest(site)
    assert (report.counts["withdrawn"], len(titles(store))) == (0, 7)
    assert "6 of 7 records would be withdrawn" in report.notes[0]
    assert withdrawing.confirm(store, "repo.example") == 6


def test_an_empty_list_withdraws_nothing(serve, harvest, store):
    site = serve({"/oai": (repo := Repository([1]))})
    harvest(site)
    repo.items, repo.now = {}, NEXT_MONTH
    assert (harvest(site).counts, titles(store)) == ({}, works(1))


def test_a_record_that_leaves_a_set_stays_while_another_set_has_it(repo, site, harvest, store):
    repo.sets = {"a": [1, 2, 3], "b": [3, 4]}
    for name in repo.sets:
        harvest(site, set_spec=name)
    repo.sets["a"], repo.now = [1], NEXT_MONTH
    harvest(site, set_spec="a")
    assert titles(store) == works(1, 3, 4)


def test_a_list_that_ends_short_is_reported_and_asked_for_again(repo, site, harvest, store):
    repo.hides_from = 4
    assert harvest(site).notes == [f"{site.url('/oai')}: the list ended after 4 of the 7 records declared"]
    repo.hides_from = None
    assert (harvest(site).notes, len(titles(store))) == ([], 7)


def test_a_list_that_is_always_short_withdraws_nothing_and_is_not_read_whole_for_ever(
    repo, site, harvest, store
):
    harvest(site)
    repo.hides_from, repo.now = 6, NEXT_MONTH
    assert [harvest(site).counts for _ in range(3)] == [{"unchanged": 6}, {"unchanged": 6}, {}]
    assert len(titles(store)) == 7


@pytest.mark.parametrize("shares_tokens", [True, False])
@pytest.mark.parametrize("number", [1, 4, 7])
@pytest.mark.parametrize("fault", [Reply(status=500), Reply(envelope("<ListRecords><rec").body[:-10])])
def test_a_page_that_always_fails_costs_only_its_bad_record(
    repo, site, harvest, store, shares_tokens, number, fault
):
    repo.broken, repo.shares_tokens, repo.fault = {number}, shares_tokens, fault
    report = harvest(site)
    assert (report.error, report.counts) == (None, {"new": 6, "failed": 1})
    assert f"    oai:repo.example:{number}" in report.lines()
    assert harvest(site).counts == {}


def test_only_the_failing_page_is_read_record_by_record(repo, site, harvest):
    repo.broken = {4}
    harvest(site)
    asked = {one["identifier"] for one in repo.asked if one["verb"] == "GetRecord"}
    assert asked == {"oai:repo.example:3", "oai:repo.example:4"}


def test_a_record_that_cannot_be_had_has_not_vanished(repo, site, harvest, store):
    harvest(site)
    repo.broken, repo.now = {4}, NEXT_MONTH
    assert (harvest(site).counts, len(titles(store))) == ({"unchanged": 6, "failed": 1}, 7)


def test_a_page_that_a_gateway_always_gives_up_on_is_gone_round_in_the_third_harvest(
    serve, repo, harvest, store
):
    def answer(request):
        is_heavy = "ListRecords" in request.path.partition("&")[0] and "start%3D2" in request.path
        return Reply(status=504) if is_heavy else repo(request)

    site = serve({"/oai": answer})
    assert [harvest(site).error is None for _ in range(3)] == [False, False, True]
    assert len(titles(store)) == 7


def test_a_timeout_is_tried_again(serve, repo, store):
    asked_again = threading.Event()
    acts = [asked_again.set, partial(asked_again.wait, 60)]

    def answer(request):
        if "resumptionToken" in request.path and acts:
            acts.pop()()
        return repo(request)

    site = serve({"/oai": answer})
    settings = Settings()
    settings = replace(settings, crawl=replace(settings.crawl, timeout=2))
    report = harvest_repository(store, settings, site.url("/oai"), delay=0)
    assert (report.error, report.counts) == (None, {"new": 7})


def test_a_position_of_format_1_keeps_oai_dc_and_begins_with_a_full_pass(repo, site, harvest, store):
    old = {"complete_until": NOW, "token": None, "started": None, "since": None}
    with store.transaction():
        keep_position(store, Order(site.url("/oai")).listing, old)
    assert harvest(site).counts == {"new": 7}
    assert "ListMetadataFormats" not in {one["verb"] for one in repo.asked}

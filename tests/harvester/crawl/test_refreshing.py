"""A crawl that is run again, and the health of links."""

from datetime import timedelta

import pytest

from harvester.config.sources import SourceSettings
from harvester.crawl.links import check_links
from pipelines.capture import Capture
from pipelines.catalogue import intake
from pipelines.store import health, records
from tests.support.crawling import (
    PUBLIC,
    STORE,
    asked,
    catalogue,
    crawl,
    linked,
    mock_network,
    page,
    quick,
    reasons,
    redirect,
    set_day,
    statuses,
    text,
)  # fmt: skip
from tests.support.records import capture, description
from tests.support.server import Reply

SOFT_404 = "<title>Page not found</title><h1>Page not found</h1>"


def by_check(_site):
    return check_links(STORE, quick())


@pytest.fixture(params=[crawl, by_check])
def look(request):
    """Both ways in which the health of links is learnt."""
    return request.param


def from_oai(store, url, base_url):
    candidates = description(url=url, title="Thesis")
    intake.save(store, Capture(f"oai:{url}", type(candidates)(url, base_url, candidates.statements), "oai"))


def test_an_unchanged_site_answers_304_and_no_record_changes(serve, store):
    site = serve(linked("/a", "/b") | {"/a": page("Maps", "/deep"), "/deep": page("Atlas")})
    crawl(site)
    before = list(map(tuple, store.execute("SELECT * FROM records JOIN contents ON record = n")))
    site.requests.clear()
    assert dict(crawl(site).counts) == {"unchanged": 4}
    assert [request.status for request in site.requests[1:]] == [304] * 4
    assert list(map(tuple, store.execute("SELECT * FROM records JOIN contents ON record = n"))) == before


def test_last_modified_is_sent_back(serve):
    date = "Mon, 01 Jan 2024 00:00:00 GMT"
    site = serve({"/": Reply(page("Library"), headers={"ETag": None, "Last-Modified": date})})
    crawl(site)
    assert crawl(site).counts["unchanged"] == 1
    assert site.requests[-1].headers["If-Modified-Since"] == date


def test_a_change_behind_an_unchanged_parent_is_found(serve, store):
    site = serve(linked("/a"))
    crawl(site)
    old = catalogue()["/a"]
    site.pages.update({"/a": page("Second edition", "/new"), "/new": page("Supplement")})
    assert dict(crawl(site).counts) == {"unchanged": 1, "changed": 1, "new": 1}
    new = catalogue()["/a"]
    assert (new.id, new.entered, new.description.title) == (old.id, old.entered, "Second edition")
    assert [state.description.title for state in records.earlier_states(store, new)] == ["Title a"]


def test_new_overrides_reach_unchanged_pages(serve):
    site = serve(linked("/a"))
    crawl(site)
    crawl(site, quick({"127.0.0.1": SourceSettings(constant={"publisher": "Regional Library"})}))
    assert catalogue()["/a"].description.first("publisher").value == "Regional Library"


@pytest.mark.parametrize("home_links", [["/a"], ["/b"], ["/b", "/a"]])
def test_a_permanent_redirect_moves_the_record(serve, home_links):
    site = serve(linked("/a"))
    crawl(site)
    old = catalogue()["/a"]
    site.pages.update(
        {"/": page("Library", *home_links), "/a": redirect("/b"), "/b": page("Title a, revised")}
    )
    for _ in range(2):
        crawl(site)
        assert {path: record.id == old.id for path, record in catalogue().items()} == {"/": False, "/b": True}
    assert site.requests[-1].status == 304


def test_a_page_sent_to_another_resource_is_withdrawn(serve):
    site = serve(linked("/a", "/b"))
    crawl(site)
    site.pages["/a"] = redirect("/b")
    assert crawl(site).counts["withdrawn"] == 1
    assert statuses() == {"/": "live", "/a": "withdrawn", "/b": "live"}


def test_a_temporary_redirect_does_not(serve, look):
    site = serve(linked("/a"))
    crawl(site)
    site.pages.update({"/a": redirect("/mirror", 302), "/mirror": site.pages["/a"]})
    look(site)
    assert statuses() == {"/": "live", "/a": "live"}


@pytest.mark.parametrize("target", [page("Log in"), SOFT_404, Reply("", 404)])
def test_pages_sent_to_one_notice_do_not_become_one_record(serve, look, target):
    site = serve(linked("/a", "/b"))
    crawl(site)
    site.pages.update({"/a": redirect("/login"), "/b": redirect("/login"), "/login": target})
    look(site)
    look(site)
    assert set(catalogue()) == {"/", "/a", "/b"}


def test_a_link_check_follows_a_move_to_another_site(serve):
    site, other = serve(linked("/a")), serve(linked("/moved"))
    crawl(site)
    old = catalogue()["/a"]
    site.pages["/a"] = redirect(other.url("/moved"), 308)
    assert by_check(site).counts["changed"] == 1
    assert catalogue()["/moved"].id == old.id


@pytest.mark.parametrize(
    "hidden",
    [
        page("Title a", head='<meta name="robots" content="noindex">'),
        Reply(page("Title a"), headers={"X-Robots-Tag": "noindex"}),
    ],
    ids=["tag", "header of a 304"],
)
def test_a_page_that_stays_noindex_for_a_week_is_withdrawn_until_it_turns_back(serve, monkeypatch, hidden):
    site = serve(linked("/a"))
    set_day(monkeypatch, 0)
    crawl(site)
    site.pages["/a"] = hidden
    assert (crawl(site).counts["withdrawn"], statuses()["/a"]) == (0, "unreachable")
    set_day(monkeypatch, 8)
    assert crawl(site).counts["withdrawn"] == 1
    crawl(site)
    assert statuses()["/a"] == "withdrawn"
    site.pages.update(linked("/a"))
    crawl(site)
    assert statuses()["/a"] == "live"


def test_410_withdraws_at_once_and_only_the_page_itself_restores(serve, look):
    site = serve(linked("/a"))
    crawl(site)
    site.pages["/a"] = Reply("", 410)
    assert look(site).counts["withdrawn"] == 1
    site.pages["/a"] = Reply("", 500)
    look(site)
    assert statuses()["/a"] == "withdrawn"
    site.pages.update(linked("/a"))
    assert look(site).counts["restored"] == 1
    assert statuses()["/a"] == "live"


@pytest.mark.parametrize("missing", [Reply("", 404), SOFT_404, redirect("/")])
def test_a_missing_page_is_withdrawn_on_the_third_day(serve, store, monkeypatch, look, missing):
    site = serve(linked("/a"))
    crawl(site)
    site.pages["/a"] = missing
    for day, hour in [(1, 1), (1, 2), (1, 3), (2, 1)]:
        set_day(monkeypatch, day, hour)
        look(site)
        assert statuses() == {"/": "live", "/a": "unreachable"}
    set_day(monkeypatch, 9)
    assert look(site).counts["withdrawn"] == 1
    record = catalogue()["/a"]
    found = health.health_of(store, record.id)
    assert (record.status, found.verdict, found.misses, found.checked.day) == ("withdrawn", "missing", 3, 10)


def test_a_page_that_comes_back_starts_its_count_anew(serve, monkeypatch):
    site = serve(linked("/a"))
    there = site.pages["/a"]
    for day, reply in enumerate(
        [there, Reply("", 404), Reply("", 404), there, Reply("", 404), Reply("", 404)]
    ):
        set_day(monkeypatch, day)
        site.pages["/a"] = reply
        crawl(site)
    assert statuses()["/a"] == "unreachable"


@pytest.mark.parametrize("trouble", [Reply("", 500), Reply("<title>Just a moment...</title>", 403)])
def test_server_trouble_and_bot_checks_never_withdraw(serve, monkeypatch, look, trouble):
    site = serve(linked("/a"))
    crawl(site)
    site.pages["/a"] = trouble
    for day in range(4):
        set_day(monkeypatch, day)
        look(site)
    assert statuses() == {"/": "live", "/a": "unreachable"}


@pytest.mark.parametrize("is_listening", [True, False])
def test_nothing_is_withdrawn_when_the_whole_host_is_down(serve, monkeypatch, look, is_listening):
    site = serve(linked("/a", "/b"))
    crawl(site)
    site.pages.clear()
    if not is_listening:
        site.stop()
    for day in range(4):
        set_day(monkeypatch, day)
        report = look(site)
    assert "withdrawn" not in statuses().values()
    assert bool(report.error) == (look is crawl)


def test_one_page_in_place_of_a_whole_site_merges_and_withdraws_nothing(serve):
    site = serve(linked("/a", "/b"))
    crawl(site)
    site.pages = {"*": page("This domain is for sale")}
    crawl(site)
    assert statuses() == {"/": "live", "/a": "unreachable", "/b": "unreachable"}
    assert catalogue()["/b"].description.title == "Title b"
    site.pages = linked("/a", "/b")
    crawl(site)
    assert set(statuses().values()) == {"live"}


def test_imported_and_oai_records_are_checked_too(serve, store, monkeypatch):
    site = serve(
        linked("/there") | {"/staff": page("Staff"), "/robots.txt": text("User-agent: *\nDisallow: /staff")}
    )
    for path in ("/imported", "/staff"):
        intake.save(store, capture(site.url(path), title=f"Saved {path}"))
    from_oai(store, site.url("/thesis"), site.url("/oai"))
    for day in range(3):
        set_day(monkeypatch, day)
        report = by_check(site)
    assert statuses() == {"/imported": "withdrawn", "/thesis": "withdrawn", "/staff": "live"}
    assert dict(report.counts) == {"failed": 2, "withdrawn": 2, "skipped": 1}
    assert set(asked(site)) == {"/imported", "/thesis", "/"}


def test_a_public_repository_cannot_aim_the_link_check_inward(serve, store, monkeypatch):
    mock_network(monkeypatch, {"repository.example": PUBLIC})
    inner = serve({"*": page("Secret")})
    from_oai(store, inner.url("/secret"), f"http://repository.example:{serve(host=PUBLIC).port}/oai")
    assert reasons(by_check(inner)) == {"refused: it leads to a loopback address": 1}
    assert inner.requests == []


def test_a_runs_check_takes_only_what_is_old_or_in_doubt(serve, monkeypatch):
    site = serve(linked("/a", "/b"))
    set_day(monkeypatch, 0)
    crawl(site)
    del site.pages["/b"]
    crawl(site)
    for day, paths in [(0, []), (1, ["/", "/b"]), (40, ["/", "/a", "/b"])]:
        site.requests.clear()
        set_day(monkeypatch, day)
        check_links(STORE, quick(), older_than=timedelta(days=30))
        assert sorted(asked(site)) == paths

import re
from dataclasses import replace
from urllib.parse import quote, unquote

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harvester.report import Report
from harvester.sources.lock import locked
from harvester.web.sources import sections
from mappings.addresses import url_key
from pipelines.catalogue import intake, withdrawing
from pipelines.store import records, runs, sources
from tests.support import repositories
from tests.support.records import capture
from tests.support.web import page_with


def library(serve):
    paths = [f"/{part}/{number}" for part in ("books", quote("новини")) for number in range(3)]
    links = "".join(f'<a href="{path}">{path}</a> ' for path in paths)
    pages = {path: page_with(links, Title=f"Сторінка {unquote(path)}") for path in (*paths, "/books/")}
    return serve({"/": page_with(links, Title="Бібліотека"), **pages})


def harvested(store, *paths):
    sources.put(store, sources.Source("музей", "http://lib.example/"))
    for path in paths:
        intake.save(store, replace(capture(f"http://lib.example{path}", title=path), source_name="музей"))


def test_a_trial_shows_records_and_sections_and_stores_nothing(olena, store, serve):
    site = library(serve)
    trial = olena.open("/sources").press("Try it", {"url": site.url()})
    assert "Сторінка /books/0" in trial.texts("#trial h3")
    assert trial.texts(".tree label") == ["books 3", "новини 3"]
    assert (sources.every(store), store.value("SELECT count(*) FROM records")) == ([], 0)
    wrong = trial.press("Add", {"name": "Обласна / №1", "section": ["/books"], "depth": "багато"})
    assert "whole number" in wrong.text("[role=alert]")
    page = wrong.press("Add", {"depth": "2"})
    [source] = sources.every(store)
    assert (page.text("h1"), sources.requested(store), source.scope.depth) == (source.name, {source.name}, 2)
    assert sections.left_out_by(source.scope.exclude) == ["/новини"]
    page = page.press("Save", {"schedule": "daily", "topic": "Музеї"})
    assert sources.every(store) == [replace(source, schedule="daily", topic="Музеї")]
    page.press("Remove")
    assert sources.every(store) == []


def test_an_address_with_a_path_is_proposed_as_a_section(olena, store, serve):
    trial = olena.open("/sources").press("Try it", {"url": library(serve).url("/books/")})
    assert all("/books/" in title for title in trial.texts("#trial h3"))
    assert "новини" in trial.press("Try again", {"scope": "site"}).text(".tree")
    trial.press("Add")
    assert sources.every(store)[0].scope.scope == "path"


def test_a_repository_is_tried_too_and_a_failure_is_told(olena, store, serve):
    site = serve(repositories.repository({None: repositories.listing(repositories.record(1))}))
    assert olena.open("/sources").press("Try it", {"url": site.url("/oai")}).texts("#trial h3") == ["Work 1"]
    failed = olena.open("/sources").press("Try it", {"url": site.url("/other/oai")})
    assert "404" in failed.text("[role=alert]")
    failed.press("Add")
    assert sources.every(store)[0].kind == "oai"


def test_a_source_added_on_the_web_keeps_to_public_addresses_for_good(start, store, serve, monkeypatch):
    async def public_for_now(_):
        return {"public"}

    monkeypatch.setattr("harvester.web.sources.form.zones_of", public_for_now)
    site = library(serve)
    trial = start().cataloguer().open("/sources").press("Try it", {"url": site.url()})
    assert ("loopback address" in trial.text("#trial"), site.requests) == (True, [])
    trial.press("Add").press("Save", {"topic": "Музеї"})
    assert [source.public_only for source in sources.every(store)] == [True]


def test_a_section_left_out_is_hidden_and_comes_back_when_ticked(olena, store):
    harvested(store, "/books/1", "/books/2", "/booksellers", "/новини/1", "/новини/2")
    page = olena.open("/sources/show", name="музей").press("Save the sections", {"section": []})
    assert records.count_by_status(store)["hidden"] == 4
    page = page.press("Save the sections", {"section": ["/books"]})
    assert records.count_by_status(store)["hidden"] == 2
    assert sections.left_out_by(sources.every(store)[0].scope.exclude) == ["/новини"]
    page.press("Save the sections", {"section": [], "hide": []})
    assert records.count_by_status(store)["hidden"] == 2


@pytest.mark.parametrize(
    ("inside", "outside"),
    [
        (["/news", "/news/", "/news/a", "/news?page=2"], ["/newsletter", "/old/news", "/?from=/news/"]),
        (["/%D0%BC%D0%B0%D0%BF%D0%B8/1", "/%D0%BC%D0%B0%D0%BF%D0%B8/2"], ["/%D0%BC%D0%B0/1"]),
        (["/%EC%E0%EF%E8/1", "/%EC%E0%EF%E8/2"], ["/%EC%E0%EF%E0/1"]),
        (["/a+b.(c)/1", "/a+b.(c)/2"], ["/aab.c/1"]),
        (["/index.php?view=news&id=1", "/?id=2&view=news"], ["/index.php?view=newsletter", "/a?view=news"]),
    ],
)
def test_the_pattern_of_a_section_fits_it_and_no_other(inside, outside):
    inside, outside = ([f"https://lib.example{path}" for path in paths] for paths in (inside, outside))
    [path] = sections.count_pages(map(url_key, inside))
    pattern = re.compile(sections.pattern("", [path]))
    assert [url for url in inside + outside if pattern.search(url) or pattern.search(unquote(url))] == inside


@given(
    st.sampled_from(["", r"(?i)\.zip$", "a|b"]),
    st.lists(st.from_regex(r"[/?][\w.+|()\\=-]{1,8}", fullmatch=True)),
)
def test_sections_and_the_operators_own_pattern_are_told_apart(own, paths):
    pattern = re.compile(sections.pattern(own, paths)).pattern
    assert (sections.own_pattern(pattern), sections.left_out_by(pattern)) == (own, list(dict.fromkeys(paths)))


def test_no_harvest_is_promised_that_nothing_will_start(olena, store):
    harvested(store)
    runs.update(store, runs.begin(store, "музей", {}), "done", Report().to_json())
    for page in (olena.open("/sources"), olena.open("/sources/show", name="музей")):
        assert ("schedule is off" in page.text(), "Next harvest" in page.text()) == (True, False)


def test_a_running_harvest_shows_how_far_it_is_and_can_be_stopped(olena, store):
    harvested(store)
    report = Report()
    report.add("new")
    runs.begin(store, "музей", report.to_json())
    with locked(store.path):
        page = olena.open("/sources/show", name="музей")
        assert re.match(r"Read\D+1", page.text(".progress"))
        assert "Stopping" in page.press("Stop").text("[role=status]")


@pytest.mark.parametrize(("button", "withdrawn"), [("Withdraw them", 6), ("Keep the records", 0)])
def test_withdrawals_that_were_held_back_wait_for_a_decision(olena, store, button, withdrawn):
    harvested(store, *(f"/{number}" for number in range(8)))
    for number in range(6):
        withdrawing.propose_address(store, f"http://lib.example/{number}", "gone", "run")
    withdrawing.conclude(store, "run")
    assert "6 of its 8 records" in olena.open("/sources/show", name="музей").text()
    page = olena.open("/sources").press(button)
    assert (records.count_by_status(store)["withdrawn"], "Withdraw these" in page.text()) == (
        withdrawn,
        False,
    )


def test_past_runs_are_drawn_to_scale(olena, store):
    harvested(store)
    for outcomes in (["new"] * 4, ["unchanged", "failed"]):
        report = Report()
        for outcome in outcomes:
            report.add(outcome, "javascript:alert(1)", "HTTP 500" if outcome == "failed" else "")
        runs.update(store, runs.begin(store, "музей", report.to_json()), "done", report.to_json())
    page = olena.open("/sources").follow("музей")
    bars = [(bar.get("class"), bar.get("y"), bar.get("height")) for bar in page.all("rect")]
    assert bars == [("new", "0.0", "100.0"), ("unchanged", "75.0", "25.0"), ("failed", "50.0", "25.0")]
    assert (page.text(".reason"), page.all(".reason a")) == ("Failed: 1 · HTTP 500 javascript:alert(1)", [])


def test_what_a_site_says_in_a_trial_stays_text(olena, serve):
    hostile = "<img src=x onerror=alert(1)>"
    links = "".join(f'<a href="/{quote(hostile)}/{number}">{number}</a>' for number in range(2))
    site = serve({"*": page_with(links, Title="Мапи", Creator="&amp;lt;script&amp;gt;")})
    page = olena.open("/sources").press("Try it", {"url": site.url()})
    assert (hostile in page.text(".tree"), page.all("main img, main script")) == (True, [])

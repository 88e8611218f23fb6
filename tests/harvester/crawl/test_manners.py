"""Politeness. Only lower bounds are put on time, so a loaded machine fails nothing."""

import threading
from itertools import pairwise

import pytest

from harvester.crawl import pace
from harvester.crawl.harvest import harvest_sites
from harvester.crawl.job import Job
from tests.support.crawling import STORE, asked, catalogue, crawl, linked, quick, reasons, text
from tests.support.server import Reply


@pytest.fixture
def brief_backoff(monkeypatch):
    monkeypatch.setattr(pace, "_FIRST_BACKOFF", 0.01)
    monkeypatch.setattr(pace, "_MOST_BACKOFF", 0.02)


def gaps(site):
    return [later.time - earlier.time for earlier, later in pairwise(site.requests)]


def in_turn(*replies):
    left = list(replies)
    return lambda _: left.pop(0) if len(left) > 1 else left[0]


def test_robots_txt_is_obeyed(serve):
    rules = "\ufeffUser-agent: *\nDisallow: /\n\nUser-agent: dc-harvester\nDisallow: /staff\n"
    site = serve(linked("/a", "/staff/b") | {"/robots.txt": text(rules)})
    assert reasons(crawl(site)) == {"robots.txt forbids it": 1}
    assert site.paths() == ["/robots.txt", "/", "/a"]


def test_a_forbidden_start_url_is_the_crawls_error(serve):
    site = serve(linked() | {"/robots.txt": text("User-agent: *\nDisallow: /")})
    assert crawl(site).error == f"{site.url()}: robots.txt forbids it"


@pytest.mark.parametrize("status", [500, 503, 429])
def test_nothing_is_crawled_while_robots_txt_is_in_trouble(serve, brief_backoff, status):
    site = serve(linked("/a") | {"/robots.txt": Reply("", status)})
    assert f"robots.txt answers HTTP {status}" in crawl(site).error
    assert asked(site) == []
    site.pages["/robots.txt"] = Reply("", 403)
    assert crawl(site).counts["new"] == 2


def test_crawl_delay_outweighs_a_shorter_delay(serve):
    site = serve(linked("/a", "/b") | {"/robots.txt": text("User-agent: *\nCrawl-delay: 0.2")})
    crawl(site)
    assert min(gaps(site)) >= 0.2


def test_two_jobs_on_one_host_share_its_delay_and_its_process(serve):
    site = serve(linked("/a") | {"/b": linked("/b")["/b"]})
    jobs = [Job((site.url(),), "one"), Job((site.url("/b"),), "two")]
    harvest_sites(STORE, quick(delay=0.1), jobs, processes=2)
    assert len(catalogue()) == 3
    assert min(gaps(site)) >= 0.1


def test_concurrency_is_reached_and_not_passed(serve):
    together, active, most = threading.Barrier(3, timeout=60), [], []

    def answer(request):
        active.append(request)
        most.append(len(active))
        together.wait()
        active.pop()
        return f"<title>Page {request.path}</title>"

    paths = [f"/{letter}" for letter in "abcdef"]
    crawl(serve(linked(*paths) | dict.fromkeys(paths, answer)), quick(concurrency=3))
    assert (max(most), len(catalogue())) == (3, 7)


def test_retry_after_holds_back_the_whole_host(serve):
    site = serve(linked("/a", "/b"))
    site.pages["/a"] = in_turn(Reply("", 429, {"Retry-After": "1"}), site.pages["/a"])
    assert crawl(site).counts["new"] == 3
    assert gaps(site)[site.paths().index("/a")] >= 1


def test_the_wait_doubles_while_a_host_is_busy(serve, monkeypatch):
    monkeypatch.setattr(pace, "_FIRST_BACKOFF", 0.1)
    site = serve({"/": in_turn(Reply("", 503), Reply("", 503), linked()["/"])})
    assert crawl(site).counts["new"] == 1
    assert gaps(site)[1] >= 0.1
    assert gaps(site)[2] >= 0.2


def test_a_long_retry_after_ends_the_run_and_loses_nothing(serve):
    site = serve(linked("/a", "/b"))
    site.pages["/a"] = in_turn(Reply("", 503, {"Retry-After": "86400"}), site.pages["/a"])
    assert "Retry-After" in crawl(site).error
    assert asked(site) == ["/", "/a"]
    assert crawl(site).counts["new"] == 2


def test_a_host_that_fails_is_given_up_and_later_finished(serve, brief_backoff):
    pages = linked(*(f"/{n}" for n in range(30)))
    site = serve({"/": pages["/"], "/robots.txt": text(""), "*": Reply("", 502)})
    assert "given up after 5 failures in a row: HTTP 502" in crawl(site).error
    assert len(asked(site)) < 20
    site.pages.update(pages)
    assert crawl(site).counts["new"] == 30


def test_pages_that_always_fail_do_not_bar_the_rest_for_ever(serve):
    broken = {f"/{n}": Reply("", 502) for n in range(7)}
    site = serve(linked(*broken, "/good") | broken)
    crawl(site)
    assert crawl(site).error is None
    assert "/good" in catalogue()


def test_a_slow_host_holds_up_no_other(serve):
    others_done = threading.Event()
    slow = serve({"/": lambda _: others_done.wait(50) and linked()["/"]})
    sites = [slow, *(serve(linked("/a")) for _ in range(20))]
    ended = []

    def on_done(job, report):
        ended.append(job)
        if len(ended) == 20:
            others_done.set()

    jobs = [Job((site.url(),)) for site in sites]
    reports = harvest_sites(STORE, quick(delay=0.05), jobs, processes=1, on_done=on_done)
    assert ended[-1] == jobs[0]
    assert [report.counts["new"] for report in reports] == [1] + [2] * 20

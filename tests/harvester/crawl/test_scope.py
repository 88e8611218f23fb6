"""Which pages a crawl asks for, and which of them it catalogues."""

from urllib.parse import unquote

import pytest

from harvester.config.sources import SourceSettings
from harvester.crawl.harvest import harvest_sites
from harvester.crawl.job import Job, Scope, jobs_for
from mappings.errors import HarvesterError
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
    tls_for,
)  # fmt: skip
from tests.support.server import Reply

CHAIN = {"/": page("Library", "/1")} | {f"/{n}": page(f"Volume {n}", f"/{n + 1}") for n in range(1, 5)}
CHAIN["/5"] = page("Volume 5")


def test_a_crawl_stays_on_its_site_and_looks_up_no_other(serve, monkeypatch):
    looked_up = mock_network(monkeypatch, {})
    other = serve(linked())
    elsewhere = ["http://other.example/", other.url(), "file:///nothing", "mailto:a@b.example", "/out"]
    site = serve(
        {
            "/": page("Library", "/a", "/a#part", *elsewhere),
            "/a": page("Maps"),
            "/out": redirect(other.url("/x")),
        }
    )
    report = crawl(site)
    assert set(catalogue()) == {"/", "/a"}
    assert asked(site) == ["/", "/a", "/out"]
    assert (other.requests, set(looked_up)) == ([], {"127.0.0.1"})
    assert reasons(report) == {"it redirects to another site": 1}


def test_a_start_url_is_followed_to_www_and_each_page_is_asked_for_once(serve, monkeypatch):
    mock_network(monkeypatch, {"lib.example": PUBLIC, "www.lib.example": PUBLIC})
    site = serve(host=PUBLIC)
    bare, www = f"http://lib.example:{site.port}", f"http://www.lib.example:{site.port}"
    pages = {"/": page("Library", f"{bare}/a", "/a"), "/a": page("Maps"), "/robots.txt": Reply("", 404)}
    site.pages["*"] = lambda r: (
        pages[r.path] if r.headers["Host"].startswith("www") else redirect(www + r.path)
    )
    crawl(f"{bare}/")
    assert {record.description.url for record in catalogue().values()} == {f"{www}/", f"{www}/a"}
    assert asked(site) == ["/", "/", "/a"]


def test_a_start_url_is_followed_to_https_also_when_resumed(serve):
    secure = serve(linked("/a", "/b"), tls=tls_for("127.0.0.1"))
    plain = serve({"*": lambda request: redirect(secure.url(request.path))})
    settings = quick({"127.0.0.1": SourceSettings(verify_certificate=False)})
    crawl(plain, settings, max_pages=2)
    crawl(plain, settings)
    assert set(catalogue()) == {"/", "/a", "/b"}
    assert dict(crawl(plain, settings).counts) == {"unchanged": 3}


def test_a_start_url_that_leads_to_another_site_says_where(serve):
    other = serve(linked(), host="127.0.0.3")
    site = serve({"/": redirect(other.url())})
    assert f"redirects to another site, {other.url()}; crawl that address" in crawl(site).error
    assert other.requests == []


def test_a_public_site_cannot_lead_the_crawler_inward(serve, monkeypatch):
    mock_network(monkeypatch, {"lib.example": PUBLIC, "www.lib.example": "127.0.0.1"})
    inner = serve({"*": page("Secret")})
    inward = redirect(f"http://www.lib.example:{inner.port}/secret")
    site = serve(linked("/in", "/a") | {"/in": inward, "/robots.txt": inward}, host=PUBLIC, port=inner.port)
    report = crawl(f"http://lib.example:{site.port}/")
    assert reasons(report) == {"refused: it leads to a loopback address": 1}
    assert (set(catalogue()), inner.requests) == ({"/", "/a"}, [])


def test_a_job_can_be_barred_from_private_start_urls(serve):
    site = serve(linked())
    (report,) = harvest_sites(STORE, quick(), [Job((site.url(),), public_only=True)])
    assert (report.error, site.requests) == (f"{site.origin}: refused: it leads to a loopback address", [])


def test_a_refresh_tag_is_followed_like_a_redirect(serve):
    site = serve(
        {"/": '<meta http-equiv="refresh" content="0; url=/uk/start">', "/uk/start": page("Бібліотека")}
    )
    assert crawl(site, depth=0).error is None
    assert set(catalogue()) == {"/uk/start"}


def test_depth_can_be_raised_and_lowered(serve):
    site = serve(CHAIN)
    for depth, paths in [(0, ["/"]), (2, ["/", "/1", "/2"]), (1, ["/", "/1"]), (None, list(CHAIN))]:
        crawl(site, depth=depth)
        assert asked(site) == paths


def test_the_page_limit_is_for_one_run_and_the_next_goes_on(serve):
    site = serve(CHAIN)
    assert "stopped at the page limit" in crawl(site, quick(concurrency=4), max_pages=4).notes[0]
    assert asked(site) == ["/", "/1", "/2", "/3"]
    assert crawl(site, max_pages=4).notes == []
    assert asked(site) == ["/4", "/5"]


def test_include_and_exclude_go_by_the_whole_url_and_spare_the_start(serve):
    site = serve(
        linked("/books/a", "/books/b.old", "/news/c", "/books/r") | {"/books/r": redirect("/news/d")}
    )
    crawl(site, include=(rf":{site.port}/books/",), exclude=(r"\.old$", "/$"))
    assert asked(site) == ["/", "/books/a", "/books/r"]


def test_a_pattern_may_be_written_in_cyrillic(serve):
    site = serve({"/": page("Library", "/книги/1", "/новини/1"), "*": page("Atlas")})
    crawl(site, include=("/книги/",))
    assert [unquote(path) for path in asked(site)] == ["/", "/книги/1"]


def test_pages_that_always_fail_do_not_use_up_every_runs_limit(serve):
    site = serve(linked("/a", "/b", "/c") | dict.fromkeys(["/a", "/b"], Reply("", 403)))
    for _ in range(2):
        crawl(site, max_pages=2)
    assert asked(site) == ["/", "/a", "/b", "/c"]


def test_noindex_and_nofollow(serve):
    robots = '<meta name="robots" content="{}">'.format
    pages = {
        "/hidden": page("Hidden", "/behind", head=robots("noindex")),
        "/closed": page("Closed", "/never", head=robots("nofollow")),
        "/header": Reply(page("Header", "/never"), headers={"X-Robots-Tag": "none"}),
    }
    site = serve(linked(*pages) | pages | {"/behind": page("Behind")})
    assert reasons(crawl(site)) == {"it asks not to be indexed": 2}
    assert set(catalogue()) == {"/", "/closed", "/behind"}
    assert "/never" not in asked(site)


def test_listings_are_followed_but_catalogued_only_when_asked(serve):
    site = serve({"/": page("Library", "/tag/maps"), "/tag/maps": page("Maps", "/a"), "/a": page("Atlas")})
    assert crawl(site).counts["skipped"] == 1
    assert set(catalogue()) == {"/", "/a"}
    crawl(site, quick(listings=True))
    assert set(catalogue()) == {"/", "/a", "/tag/maps"}


@pytest.mark.parametrize("status", [200, 403])
def test_a_bot_check_is_reported_as_blocked_and_left_alone(serve, status):
    check = Reply("<title>Just a moment...</title><a href='/solve'>Verify you are human</a>", status)
    site = serve(linked("/a") | {"/a": check})
    assert dict(crawl(site).counts) == {"new": 1, "blocked": 1}
    assert asked(site) == ["/", "/a"]


def test_bad_pages_are_counted_and_the_run_goes_on(serve):
    bad = {
        "/empty": "",
        "/noise": bytes(range(256)) * 20,
        "/huge": "x" * 2**21,
        "/loop": redirect("/loop2"),
        "/loop2": redirect("/loop3"),
        "/loop3": redirect("/loop2"),
        "/picture": Reply(b"\x89PNG", content_type="image/png"),
        "/damaged": Reply("no gzip", headers={"Content-Encoding": "gzip"}),
        "/error": Reply("", 500),
    }
    paths = [path for path in bad if not path[-1].isdigit()]
    report = crawl(serve(linked(*paths, "/good") | bad), quick(max_megabytes=1))
    assert "/good" in catalogue()
    assert (report.counts.total(), report.counts["failed"], report.error) == (9, 4, None)
    assert "refused: more than 10 redirects" in reasons(report)
    assert "image/png is not catalogued" in reasons(report)


def test_a_repository_gets_a_hint_of_its_oai_endpoint(serve):
    site = serve({"/": page("Repository", head='<meta name="generator" content="EPrints 3.4">')})
    assert crawl(site).notes[0].endswith(f"harvester oai {site.url('/cgi/oai2')}")


def test_records_carry_the_jobs_name_and_topic(serve):
    harvest_sites(STORE, quick(), [Job((serve(linked()).url(),), "archive", topic="History")])
    assert (catalogue()["/"].source_name, catalogue()["/"].topic) == ("archive", "History")


def test_typed_urls_make_one_job_a_site():
    jobs = jobs_for(["lib.example/a", "b.example", "http://www.lib.example/c", "https://lib.example/a"])
    assert [job.urls for job in jobs] == [
        ("https://lib.example/a", "http://www.lib.example/c"),
        ("https://b.example/",),
    ]


def test_a_bad_pattern_is_named():
    with pytest.raises(HarvesterError, match=r'"\(a" is no regular expression'):
        Scope(exclude=("(a",))

"""The commands as a user runs them: bad input, crashes, several processes."""

import os
import signal
import subprocess
import sys
import threading
from functools import partial
from pathlib import Path

import pytest

from tests.support.crawling import asked, catalogue, count_records, linked, page, tls_for, wait_until
from tests.support.programs import HARVESTER, harvester

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")


def tree(size):
    """Each page leads to three more."""
    paths = ["/", *(f"/item/{number}" for number in range(1, size))]
    return {path: page(f"Volume {n}", *paths[3 * n + 1 : 3 * n + 4]) for n, path in enumerate(paths)}


def start(*arguments, **options):
    return subprocess.Popen(
        [*HARVESTER, "crawl", *arguments, "--delay", "0"], stderr=subprocess.PIPE, **options
    )


def hold(site, path):
    """Makes a page wait for the event that is returned."""
    release, answer = threading.Event(), site.pages[path]
    site.pages[path] = lambda _: release.wait(120) and answer
    return release


def test_a_crawl_is_polite_by_default_and_ends_with_a_report(serve):
    site = serve({"/": page("Library", "/lost")})
    done = harvester("crawl", site.url())
    assert done.out == ""
    assert done.err.splitlines()[-3:] == [
        "1 new, 0 changed, 0 skipped, 1 failed",
        "  1 failed: HTTP 404 Not Found",
        f"    {site.url('/lost')}",
    ]
    assert site.requests[2].time - site.requests[1].time >= 1
    assert harvester("check-links", "--delay", "0").err.splitlines()[-1] == "1 in order, 0 failed"
    assert '"nosuch"' in harvester("check-links", "--source", "nosuch", status=1).err


def test_a_url_with_no_scheme_is_https_and_a_trusted_certificate_passes(serve):
    site = serve(linked(), tls=tls_for("127.0.0.1"))
    harvester(
        "crawl",
        f"127.0.0.1:{site.port}",
        "--delay",
        "0",
        env=os.environ | {"SSL_CERT_FILE": "certificate.pem"},
    )
    assert catalogue()["/"].description.url == site.url()


def test_a_crawl_that_fetched_nothing_says_why_in_one_line(serve):
    site = serve()
    site.stop()
    lines = harvester("crawl", site.url(), "--delay", "0", status=1).err.splitlines()
    assert (
        lines[-1]
        == f"harvester: {site.origin}: the host takes no connection; check the address and the network"
    )
    assert all(line.startswith("Crawling") for line in lines[:-1])


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        (["ftp://127.0.0.1/"], 1, "no http or https address"),
        (["--include", "("], 1, "no regular expression"),
        (["--store", "notes.txt"], 1, "no harvest store"),
        (["--config", "notes.txt"], 1, "delay is -1"),
        (["--delay", "inf"], 2, "give a number of seconds"),
        (["--max-pages", "0"], 2, "--max-pages"),
    ],
)
def test_bad_input(serve, arguments, status, said):
    Path("notes.txt").write_text("[crawl]\ndelay = -1\n" + "#" * 200, encoding="utf-8")
    site = serve(linked())
    assert said in harvester("crawl", site.url(), *arguments, status=status).err
    assert site.requests == []


def test_scrapy_crawl_in_a_checkout_fills_the_same_store(serve, tmp_path):
    Path("quick.toml").write_text("[crawl]\ndelay = 0\n", encoding="utf-8")
    arguments = {
        "url": serve(linked("/a")).url(),
        "store": tmp_path / "harvest.db",
        "config": tmp_path / "quick.toml",
    }
    command = [sys.executable, "-m", "scrapy", "crawl", "site", *(f"-a{k}={v}" for k, v in arguments.items())]
    log = subprocess.run(
        command, cwd=Path(__file__).parents[3], capture_output=True, text=True, check=True
    ).stderr
    assert set(catalogue()) == {"/", "/a"}
    assert "2 new" in log
    assert "listening" not in log.lower()


def test_scrapy_names_a_bad_argument_without_a_traceback():
    command = [sys.executable, "-m", "scrapy", "crawl", "site", "-aurl=http://127.0.0.1:1/", "-adepth=two"]
    done = subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)
    assert '"two" is no whole number' in done.stderr


def test_600_pages_killed_three_times_take_under_900_requests(serve):
    site = serve(tree(600))
    for requests in (100, 250, 430):
        with start(site.url(), "--concurrency", "4") as crawl:
            wait_until(lambda: len(site.requests) >= requests)  # noqa: B023
            assert count_records() > 0
            crawl.kill()
    harvester("crawl", site.url(), "--delay", "0", "--concurrency", "4")
    assert count_records() == 600
    assert len(site.requests) < 900


@posix_only
@pytest.mark.parametrize("processes", ["1", "2"])
def test_ctrl_c_stops_cleanly_and_the_same_command_goes_on(serve, processes):
    sites = [serve(tree(13)), serve(tree(13))]
    releases = [hold(site, "/item/8") for site in sites]
    arguments = [*(site.url() for site in sites), "--processes", processes, "--max-pages", "11"]
    # A background job inherits an ignored Ctrl-C, and the crawl would rightly keep to that.
    heed_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with start(*arguments, start_new_session=True, preexec_fn=heed_ctrl_c) as crawl:
        wait_until(lambda: all("/item/8" in site.paths() for site in sites))
        os.killpg(crawl.pid, signal.SIGINT)
        said = crawl.communicate(timeout=50)[1].decode()
    assert (crawl.returncode, "Traceback" in said) == (1, False)
    assert said.endswith("harvester: interrupted; nothing is lost, and the same command goes on from here\n")
    for site, release in zip(sites, releases, strict=True):
        site.requests.clear()
        release.set()
    harvester("crawl", *arguments, "--delay", "0")
    assert count_records() == 22
    assert "/" not in asked(sites[0])


def test_children_end_with_their_parent(serve):
    sites = [serve(tree(5)), serve(tree(5))]
    releases = [hold(site, "/item/4") for site in sites]
    with start(*(site.url() for site in sites), "--processes", "2") as crawl:
        wait_until(lambda: all("/item/4" in site.paths() for site in sites))
        crawl.kill()
        # The pipe closes only when the children, which share it, have gone too.
        assert b"Traceback" not in crawl.communicate(timeout=50)[1]
    for release in releases:
        release.set()
    assert count_records() == 8


def test_two_crawls_of_one_site_into_one_store_do_no_harm(serve, store):
    site = serve(tree(120))
    for crawl in [start(site.url()), start(site.url())]:
        said = crawl.communicate(timeout=200)[1]
        assert crawl.returncode == 0, said
    assert count_records() == 120
    assert store.value("PRAGMA integrity_check") == "ok"


@posix_only
@pytest.mark.parametrize("processes", ["1", "2"])
def test_a_full_disk_ends_the_crawl_with_one_line(serve, store, processes):
    import resource

    store.close()
    urls = [serve(tree(80)).url() for _ in range(2)]

    def fill_early():
        resource.setrlimit(resource.RLIMIT_FSIZE, (600_000, 600_000))

    done = harvester(
        "crawl", *urls, "--delay", "0", "--processes", processes, status=1, preexec_fn=fill_early
    )
    (line,) = (line for line in done.err.splitlines() if not line.startswith("Crawling"))
    assert "full" in line
    harvester("crawl", *urls, "--delay", "0", "--processes", "1")
    assert count_records() == 160

import gzip
import json
import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from harvester.config.settings import Settings
from harvester.oai import walking
from harvester.oai.listing import Order, batches
from tests.support.records import break_deriving
from tests.support.repositories import (
    NOW,
    arguments_of,
    deletion,
    envelope,
    error,
    listing,
    record,
    repository,
    titles,
)
from tests.support.server import Reply

FIRST = listing(record(1), token="a b+&amp;")
LAST = listing(record(2), token="", now="2026-03-05T00:00:00Z")
TOKEN = "a b+&"
WEEK_BEFORE = "2026-02-25"


def last_from(site):
    return [arguments_of(one).get("from") for one in site.requests if "metadataPrefix" in one.path][-1]


def command(*arguments):
    return [sys.executable, "-m", "harvester", "oai", *arguments]


def run(*arguments):
    return subprocess.run(command(*arguments), capture_output=True, encoding="utf-8", check=False)


def test_a_record_that_breaks_a_stage_fails_alone(serve, harvest, store, monkeypatch):
    break_deriving(monkeypatch, "Work 2")
    report = harvest(serve(repository({None: listing(record(1), record(2), record(3))})))
    assert (report.error, report.counts) == (None, {"new": 2, "failed": 1})
    assert titles(store) == ["Work 1", "Work 3"]
    assert store.value("SELECT count(*) FROM captures") == 2


def test_a_list_is_walked_to_its_empty_last_token(serve, harvest, store):
    site = serve(repository({None: FIRST, TOKEN: LAST}))
    report = harvest(site, set_spec="theses:2020", delay=0.2)
    assert (report.error, report.counts, titles(store)) == (None, {"new": 2}, ["Work 1", "Work 2"])
    assert list(map(arguments_of, site.requests)) == [
        {"verb": "ListMetadataFormats"},
        {"verb": "ListRecords", "metadataPrefix": "oai_dc", "set": "theses:2020"},
        {"verb": "ListRecords", "resumptionToken": TOKEN},
    ]
    assert site.requests[1].time - site.requests[0].time >= 0.19
    assert not store.value("SELECT count(*) FROM records WHERE NOT settled")


def test_the_next_harvest_asks_from_a_week_before_the_servers_time_at_the_start(serve, harvest):
    site = serve(repository({None: FIRST, TOKEN: LAST}))
    harvest(site)
    assert harvest(site).counts == {"unchanged": 2}
    assert last_from(site) == WEEK_BEFORE


@pytest.mark.parametrize(("granularity", "since"), [("YYYY-MM-DDThh:mm:ssZ", NOW), ("YYYY-MM-DD", NOW[:10])])
def test_a_given_time_is_asked_as_closely_as_the_server_counts(serve, harvest, granularity, since):
    site = serve(repository({None: LAST}, granularity))
    harvest(site, since=NOW)
    assert last_from(site) == since


def test_a_server_that_promises_seconds_and_refuses_them_is_asked_by_day(serve, harvest):
    site = serve(
        repository({None: lambda asked: error("badArgument") if "T" in asked.get("from", "") else LAST})
    )
    assert (harvest(site, since=NOW).error, last_from(site)) == (None, "2026-03-04")


@pytest.mark.parametrize("other", [{"set_spec": "maps"}, {"source_name": "Repository"}])
def test_another_set_or_source_starts_afresh(serve, harvest, other):
    site = serve(repository({None: LAST}))
    harvest(site)
    harvest(site, **other)
    assert last_from(site) is None


def test_a_given_date_leaves_no_gap_in_later_harvests(serve, harvest):
    site = serve(repository({None: [listing(), listing(now="2026-09-01T00:00:00Z")]}))
    harvest(site)
    harvest(site, since="2026-08-01")
    assert last_from(site) == "2026-08-01"
    harvest(site)
    assert last_from(site) == WEEK_BEFORE


def test_changes_deletions_and_returns(serve, harvest, store):
    replies = [listing(record(1), record(2)), listing(record(1, title="New"), deletion(2), deletion(3))]
    site = serve(repository({None: [*replies, listing(record(2))]}))
    harvest(site)
    assert (harvest(site).counts, titles(store)) == ({"changed": 1, "withdrawn": 1}, ["New"])
    harvest(site)
    assert titles(store) == ["New", "Work 2"]


def test_two_repositories_may_use_one_identifier(serve, harvest, store):
    for title in "AB":
        harvest(serve(repository({None: listing(record(1, title=title, identifier=[]))})))
    assert titles(store) == ["A", "B"]


@pytest.mark.parametrize("status", [200, 404, 422, 500])
def test_no_records_match_is_no_error(serve, harvest, status):
    report = harvest(serve(repository({None: error("noRecordsMatch", status)})))
    assert (report.error, report.counts) == (None, {})


@pytest.mark.parametrize(
    "second",
    [
        [Reply(status=503, headers={"Retry-After": "0"})] * 5 + [LAST],
        [Reply(status=502), Reply(""), LAST],
        [replace(LAST, body=LAST.body[:-40]), LAST],
        [error("badResumptionToken"), LAST],
        [listing(token="a b+&amp;"), LAST],
        replace(LAST, body=gzip.compress(LAST.body.encode())),
        replace(LAST, body="\n<b>Warning</b>: a script failed\n" + LAST.body + "<!-- 0.2 s -->"),
        listing(record(2, title="Work\x0b 2&#1;&#xB;", description="R&D,&nbsp;p < 0.05")),
    ],
    ids=["busy", "down", "cut off", "expired", "empty page", "gzip", "noise", "bad characters"],
)
def test_a_servers_fault_loses_no_record(serve, harvest, store, second):
    report = harvest(serve(repository({None: FIRST, TOKEN: second})))
    assert (report.error, titles(store)) == (None, ["Work 1", "Work 2"])


def test_retry_after_is_obeyed(serve, harvest):
    site = serve(repository({None: [Reply(status=503, headers={"Retry-After": "1"}), LAST]}))
    assert harvest(site).counts == {"new": 1}
    assert site.requests[-1].time - site.requests[-2].time >= 0.99


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        (FIRST, "go round in a loop"),
        (error("badResumptionToken"), "keeps refusing its own resumption tokens"),
        (Reply(status=503, headers={"Retry-After": "86400"}), "asks to wait 86,400 seconds"),
        (Reply(status=500), "HTTP 500"),
        (Reply("<html>Sign in</html>"), "not OAI-PMH"),
        (envelope("<Identify/>"), "no list of records"),
    ],
)
def test_a_list_that_fails_keeps_its_records_and_is_not_taken_for_complete(
    serve, harvest, store, second, cause
):
    replies = {None: FIRST, TOKEN: second}
    site = serve(repository(replies))
    assert cause in harvest(site).error
    assert titles(store) == ["Work 1"]
    replies[TOKEN] = LAST
    assert (harvest(site).error, titles(store), last_from(site)) == (None, ["Work 1", "Work 2"], None)


def test_endless_empty_pages_end(serve, harvest, monkeypatch):
    monkeypatch.setattr(walking, "MOST_FRUITLESS_PAGES", 3)
    site = serve({"/oai": lambda _: listing(token=str(len(site.requests)))})
    assert "3 replies in a row brought nothing new" in harvest(site).error


def test_a_kept_token_that_has_expired_restarts_the_list(serve, harvest, store):
    replies = {None: FIRST, TOKEN: Reply(status=502)}
    site = serve(repository(replies))
    harvest(site)
    replies.update({None: listing(record(1), token="b"), TOKEN: Reply(status=400), "b": LAST})
    assert (harvest(site).error, titles(store)) == (None, ["Work 1", "Work 2"])


@pytest.mark.parametrize("keeps_request", [True, False])
def test_a_moved_endpoint_is_followed_and_its_records_keep_their_keys(serve, harvest, store, keeps_request):
    pages = repository({None: FIRST, TOKEN: LAST})
    site = serve(pages)
    harvest(site)
    answer = pages["/oai"]
    new = serve({"/uk/oai": lambda request: answer(request) if "?" in request.path else error("badVerb")})

    def moved(request):
        query = request.path.removeprefix("/oai") if keeps_request else ""
        return Reply(status=301, headers={"Location": new.url(f"/uk/oai{query}")})

    site.pages["/oai"] = moved
    report = harvest(site)
    assert (report.error, report.counts) == (None, {"unchanged": 2})
    assert report.notes == [f"{site.url('/oai')} has moved to {new.url('/uk/oai')}, and was harvested there"]


def test_a_redirect_to_a_login_page_is_named(serve, harvest):
    site = serve({"/oai": Reply(status=302, headers={"Location": "/login"}), "/login": "<html>Sign in"})
    assert f"it redirects to {site.url('/login')}, where the reply is not OAI-PMH" in harvest(site).error


def test_a_token_in_a_cdata_section_is_sent_back_as_it_is(serve, harvest, store):
    site = serve(repository({None: listing(record(1), token=f"<![CDATA[{TOKEN}]]>"), TOKEN: LAST}))
    assert (harvest(site).error, titles(store)) == (None, ["Work 1", "Work 2"])


def test_a_source_that_must_be_public_is_not_on_loopback(serve, harvest):
    site = serve(repository({None: LAST}))
    assert harvest(site, public_only=True).error
    assert not site.requests


def test_a_record_without_dublin_core_is_skipped(serve, harvest):
    bare = "<record><header><identifier>x</identifier></header><metadata><marc/></metadata></record>"
    report = harvest(serve(repository({None: listing(bare, record(1))})))
    assert report.counts == {"new": 1, "skipped": 1}


def test_batches_need_no_store_and_resume_from_json(serve):
    order = Order(serve(repository({None: FIRST, TOKEN: LAST})).url("/oai?verb=Identify"), delay=0)
    first = json.loads(json.dumps(next(batches(Settings(), order, {}))))
    (second,) = batches(Settings(), order, first["position"])
    assert second["captures"][0]["key"].endswith("/oai oai:repo.example:2")


def test_a_killed_harvest_goes_on_where_it_was(serve, store):
    asked, killed = threading.Event(), threading.Event()

    def stall(_):
        asked.set()
        killed.wait(120)
        return LAST

    site = serve(repository({None: FIRST, TOKEN: stall}))
    with subprocess.Popen(command(site.url("/oai"), "--delay", "0"), stderr=subprocess.DEVNULL) as process:
        assert asked.wait(120)
        process.kill()
    killed.set()
    done = run(site.url("/oai"), "--delay", "0")
    assert (done.returncode, done.stderr.splitlines()[-1]) == (0, "1 new, 0 changed, 0 skipped, 0 failed")
    assert titles(store) == ["Work 1", "Work 2"]
    assert sum("metadataPrefix" in path for path in site.paths()) == 1


def test_the_command_explains_a_failure_in_one_line(serve):
    url = serve(repository({None: error("noSetHierarchy")})).url("/oai")
    failed = run(url, "--set", "maps", "--from", "2026-01-02")
    advice = "the repository answers noSetHierarchy: it has no sets; leave the set out"
    assert (failed.returncode, failed.stderr.splitlines()[1:]) == (1, [f"harvester: {url}: {advice}"])
    assert run(url, "--from", "last week").returncode == 2

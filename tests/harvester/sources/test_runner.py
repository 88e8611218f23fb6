import signal
import sys
from datetime import UTC, datetime, timedelta

import pytest

from harvester.config.settings import Settings
from harvester.sources import register
from harvester.sources.background import Scheduler
from harvester.sources.status import note_scheduled_run, past_runs, scheduling, statuses
from pipelines.catalogue import intake
from pipelines.store import records
from tests.support.programs import exported, harvester
from tests.support.records import capture
from tests.support.scheduling import (
    Command,
    Gate,
    add,
    book_requests,
    library,
    repository,
    status,
    stored,
    until,
)
from tests.support.server import Reply

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")


def states(store, name):
    return [run.state for run in past_runs(store, name)]


def test_a_run_harvests_what_is_due_and_then_nothing(serve, store):
    site, repo, idle = serve(library(3)), serve(repository(3)), serve(library(1))
    add(store, "Бібліотека", site.url(), topic="Краєзнавство", exclude="/book/2")
    add(store, "repo", repo.url("/oai"))
    add(store, "idle", idle.url(), schedule="manual")
    assert "Sources: 2 done." in harvester("run").err
    found = status()
    assert {name: one["records"] for name, one in found.items()} == {"idle": 0, "repo": 3, "Бібліотека": 3}
    assert (found["idle"]["last_run"], found["repo"]["last_run"]["counts"]["new"]) == (None, 3)
    assert records.by_url(store, site.url("/book/1")).topic == "Краєзнавство"
    asked = len(site.requests) + len(repo.requests)
    assert "Nothing is due." in harvester("run").err
    assert (len(site.requests) + len(repo.requests), idle.requests) == (asked, [])


def test_named_sources_are_harvested_on_demand_and_no_others(serve, store):
    wanted, other = serve(library(1)), serve(library(1))
    add(store, "wanted", wanted.url(), schedule="manual")
    add(store, "other", other.url())
    harvester("run", "wanted")
    assert (states(store, "wanted"), other.requests) == (["done"], [])
    harvester("run", "--all", "--processes", 2)
    assert (states(store, "wanted"), states(store, "other")) == (["done", "done"], ["done"])
    assert wanted.requests[-1].status == 304
    assert 'did you mean "wanted"' in harvester("run", "wantd", status=1).err


def test_a_failed_source_fails_the_run_spares_the_others_and_is_tried_again_in_an_hour(serve, store):
    add(store, "good", serve(library(1)).url())
    add(store, "bad", serve({}).url())
    assert "Sources: 1 done, 1 failed." in harvester("run", status=1).err
    bad, good = statuses(store)
    assert (bad.failures, bad.due - bad.last.updated) == (1, timedelta(hours=1))
    assert good.due - good.last.started > timedelta(days=5)
    assert bad.report.error in harvester("status").out


def test_runs_do_not_overlap_and_the_one_under_way_takes_up_a_request(serve, store):
    gate = Gate(library(2), after=2)
    slow = serve(gate.pages)
    add(store, "slow", slow.url())
    add(store, "quick", serve(library(1)).url(), schedule="manual")
    with Command("run") as first:
        until(gate.reached.is_set)
        assert "Another run is under way" in harvester("run", "quick").err
        until(lambda: states(store, "quick") == ["done"])
        assert status()["slow"]["last_run"]["state"] == "running"
        gate.opened.set()
        assert first.wait(120) == 0
    assert set(book_requests(slow).values()) == {1}


def test_a_killed_run_frees_its_lock_and_its_source_stays_due(serve, store):
    gate = Gate(library(30), after=15)
    site = serve(gate.pages)
    add(store, "lib", site.url(), schedule="monthly")
    with Command("run"):
        until(lambda: gate.reached.is_set() and statuses(store)[0].report.counts["new"] > 10)
    [one] = statuses(store)
    assert (one.last.state, one.is_due) == ("interrupted", True)
    gate.opened.set()
    harvester("run")
    assert (stored(store), states(store, "lib")) == (31, ["done", "interrupted"])
    assert book_requests(site).total() < 40


@posix_only
def test_ctrl_c_stops_a_run_cleanly(serve, store):
    site, repo = serve(library(500)), serve(repository(1000))
    add(store, "lib", site.url(), delay="0.2")
    add(store, "repo", repo.url("/oai"), delay="0.2")
    with Command("run") as run:
        until(lambda: len(site.requests) > 3 and len(repo.requests) > 3)
        run.send_signal(signal.SIGINT)
        assert run.wait(120) == 1
        assert "Sources: 2 interrupted." in run.said
    assert all(one.is_due for one in statuses(store))


@posix_only
def test_a_watch_takes_up_a_new_source_and_drops_a_removed_one(serve, store):
    endless = serve(library(2000))
    with Command("run", "--watch") as watch:
        add(store, "endless", endless.url(), delay="0.2")
        add(store, "small", serve(library(2)).url())
        until(lambda: book_requests(endless))
        register.remove(store, "endless")
        until(lambda: "endless: interrupted" in watch.said and states(store, "small")[0] == "done")
        watch.terminate()
        assert watch.wait(120) == 0
    assert records.by_url(store, endless.url()).source_name == "endless"


def test_every_run_checks_links_that_nothing_has_asked_for_lately(serve, store):
    site = serve({"/old": Reply("Gone", 410)})
    store.clock = lambda: datetime.now(UTC) - timedelta(days=40)
    intake.save(store, capture(site.url("/old"), title="Стара сторінка"))
    assert "1 withdrawn" in harvester("run").err
    assert exported() == []


def test_beside_the_web_server_only_requested_sources_are_harvested(serve, store):
    other = serve(library(1))
    add(store, "asked", serve(library(1)).url())
    add(store, "other", other.url())
    with Scheduler(store.path, Settings(), schedule=False):
        register.request(store, ["asked"])
        until(lambda: states(store, "asked") == ["done"])
    assert other.requests == []


@pytest.mark.parametrize("path", ["/", "/oai"])
def test_a_source_from_the_web_never_reaches_a_loopback_address(serve, store, path):
    site = serve(library(1) | repository(1))
    register.add(store, {"url": site.url(path)}, public_only=True)
    harvester("run", status=1)
    assert site.requests == []


def test_a_stopped_source_waits_for_its_schedule_and_its_neighbour_goes_on(serve, store):
    gates = [Gate(library(12), after=8) for _ in range(2)]
    for name, gate in zip(("halted", "other"), gates, strict=True):
        add(store, name, serve(gate.pages).url())
    with Command("run", "--processes", 1) as run:
        until(lambda: all(gate.reached.is_set() for gate in gates))
        until(
            lambda: all(done > 3 and known == 13 for done, known in (one.progress for one in statuses(store)))
        )
        register.stop(store, "halted")
        until(lambda: states(store, "halted") == ["stopped"])
        for gate in gates:
            gate.opened.set()
        assert run.wait(120) == 1
        assert "Sources: 1 done, 1 stopped." in run.said
    halted, other = statuses(store)
    assert (halted.is_due, halted.is_stopping, halted.report.counts["new"] < 13) == (False, False, True)
    assert (states(store, "other"), other.report.counts["new"]) == (["done"], 13)


def test_a_next_harvest_is_promised_only_while_something_will_start_it(store):
    with Scheduler(store.path, Settings(), schedule=False) as scheduler:
        assert not scheduling(store).will_start
        scheduler.update(Settings(), schedule=True)
        until(lambda: scheduling(store).will_start)
    until(lambda: not scheduling(store).will_start)

    def after(hours, runs):
        store.clock = lambda: datetime(2030, 1, 1, tzinfo=UTC) + timedelta(hours=hours)
        if runs:
            note_scheduled_run(store)
        return scheduling(store).will_start

    assert [after(0, True), after(24, True), after(60, False), after(73, False)] == [False, True, True, False]

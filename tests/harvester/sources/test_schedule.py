import time
from datetime import UTC, datetime, timedelta

import pytest

from harvester.sources.schedule import AT_ONCE, checked_schedule, due_time, next_time
from mappings.errors import HarvesterError
from pipelines.store.runs import Run


def local(text):
    return datetime.fromisoformat(text).astimezone()


def run(state, started="2026-01-31 03:00:02"):
    return Run(state, local(started), local(started) + timedelta(minutes=10), {})


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ("Daily", "daily"),
        ("щотижня", "weekly"),
        ("Раз в месяц", "monthly"),
        (" 30  2 * * sat", "30 2 * * sat"),
    ],
)
def test_a_schedule_has_one_spelling(typed, kept):
    assert checked_schedule(typed) == kept


@pytest.mark.parametrize(
    "typed", ["wekly", "* * * *", "* * * * * *", "61 * * * *", "0 0 30 2 *", "*/0 * * * *"]
)
def test_what_is_no_schedule_is_refused_with_advice(typed):
    with pytest.raises(HarvesterError, match="is no schedule; try daily"):
        checked_schedule(typed)


@pytest.mark.parametrize(
    ("schedule", "due"),
    [
        ("daily", "2026-02-01 00:00"),
        ("weekly", "2026-02-07 00:00"),
        ("monthly", "2026-02-28 00:00"),
        ("30 2 * * mon", "2026-02-02 02:30"),
    ],
)
def test_a_source_is_due_before_the_nightly_run_of_its_day(schedule, due):
    assert due_time(schedule, run("done"), 0) == local(due)


@pytest.mark.parametrize("last", [None, run("interrupted")])
def test_a_new_or_interrupted_source_is_due_at_once(last):
    assert due_time("monthly", last, 0) == AT_ONCE


@pytest.mark.parametrize("last", [None, run("done"), run("failed")])
def test_a_manual_source_never_falls_due(last):
    assert due_time("manual", last, 1) is None


@pytest.mark.parametrize(
    ("failures", "due"), [(1, "2026-01-31 04:10:02"), (3, "2026-01-31 07:10:02"), (99, "2026-02-28 00:00")]
)
def test_retries_slow_down_until_they_meet_the_schedule(failures, due):
    assert due_time("monthly", run("failed"), failures) == local(due)


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the time zone cannot be set here")
def test_the_hour_that_repeats_in_autumn_does_not_make_a_source_due_again_and_again():
    second_half_past_three = datetime(2026, 10, 25, 1, 30, tzinfo=UTC)
    try:
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("TZ", "EET-2EEST,M3.5.0/3,M10.5.0/4")
            time.tzset()
            assert next_time("*/15 * * * *", second_half_past_three) == datetime(2026, 10, 25, 2, tzinfo=UTC)
    finally:
        time.tzset()

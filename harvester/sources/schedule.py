"""When a source is due. Days and cron lines are those of the machine's own time zone."""

from calendar import monthrange
from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta

from cronsim import CronSim, CronSimError

from harvester.sources.words import meaning
from mappings.errors import HarvesterError
from pipelines.store.runs import Run

MANUAL = "manual"
AT_ONCE = datetime.fromtimestamp(0, UTC)

_CRON_FIELDS = 5
_FIRST_RETRY = timedelta(hours=1)
# By then the pause is longer than a month.
_MOST_DOUBLINGS = 10


def schedule_of(text: str) -> str | None:
    """The schedule's one spelling, or None for what is no schedule."""
    if word := meaning("schedules", text):
        return word.term
    line = " ".join(text.split())
    try:
        return line if len(line.split()) == _CRON_FIELDS and next_time(line, datetime.now(UTC)) else None
    except CronSimError:
        return None


def checked_schedule(text: str) -> str:
    if schedule := schedule_of(text):
        return schedule
    raise HarvesterError(
        f'"{text}" is no schedule; try daily, weekly, monthly, manual or a cron line such as "30 2 * * sat"'
    )


def next_time(schedule: str, after: datetime) -> datetime | None:
    """A period ends at a midnight, so that a nightly run never comes a few seconds too early for it."""
    local = after.astimezone().replace(tzinfo=None)
    if schedule == MANUAL:
        return None
    if schedule in _PERIODS:
        return datetime.combine(_PERIODS[schedule](local.date()), time.min).astimezone(UTC)
    # When the clocks go back, a later reading of the clock can be an earlier moment.
    moments = (reading.astimezone(UTC) for reading in CronSim(schedule, local))
    return next((moment for moment in moments if moment > after), None)


def due_time(schedule: str, last: Run | None, failures: int) -> datetime | None:
    """A failed source is tried again after 1, 2, 4... hours, unless its schedule comes sooner."""
    if last is None:
        return None if schedule == MANUAL else AT_ONCE
    if last.state == "interrupted":
        return AT_ONCE
    planned = next_time(schedule, last.started)
    if planned and last.state == "failed":
        return min(planned, last.updated + _FIRST_RETRY * (1 << min(failures - 1, _MOST_DOUBLINGS)))
    return planned


def _a_month_after(day: date) -> date:
    first = (day.replace(day=1) + timedelta(days=31)).replace(day=1)
    return first.replace(day=min(day.day, monthrange(first.year, first.month)[1]))


_PERIODS: dict[str, Callable[[date], date]] = {
    "daily": lambda day: day + timedelta(days=1),
    "weekly": lambda day: day + timedelta(weeks=1),
    "monthly": _a_month_after,
}

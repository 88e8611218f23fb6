"""How far the harvest of a list has come, and what the next one asks for."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from secrets import token_hex

from pipelines.store.connection import timestamp

# DSpace indexes at night, under the time of the deposit; and an index may stand still for some days.
OVERLAP = timedelta(days=7)
FULL_PASS_AFTER = timedelta(days=30)
FULL_PASS_WITHOUT_DELETIONS_AFTER = timedelta(days=7)


@dataclass(frozen=True)
class Position:
    format: str | None = None
    complete_until: str | None = None
    """The server's time at the start of the last list that was walked to its end."""
    last_full_pass: str | None = None
    """The same for the last list of all records."""
    last_full_pass_here: str | None = None
    """By our clock, since that of some servers stands still."""
    shortfall: int = 0
    """How many of the records that it declared the last list lacked."""

    # The rest is of the list that is being walked.
    token: str | None = None
    started: str | None = None
    since: str | None = None
    """The date that the user gave."""
    start: str | None = None
    """The date that the list was asked from."""
    full_pass: str | None = None
    """A name for this list, if it is of all records."""
    counted: int = 0
    declared: int = 0
    by_identifiers: bool = False
    """Whether the token is one of ListIdentifiers."""
    failures: int = 0
    """How many harvests in a row have stopped at this token."""

    def at_rest(self) -> "Position":
        return Position(
            self.format, self.complete_until, self.last_full_pass, self.last_full_pass_here, self.shortfall
        )

    def is_full_pass_due(self, server_time: str | None, *, reports_deletions: bool) -> bool:
        if not (self.complete_until and self.last_full_pass and self.last_full_pass_here):
            return True
        period = FULL_PASS_AFTER if reports_deletions else FULL_PASS_WITHOUT_DELETIONS_AFTER
        now = server_time or self.complete_until
        return (
            _before(now, period) > self.last_full_pass or _before(_now(), period) > self.last_full_pass_here
        )

    def beginning(self, since: str | None, *, is_full: bool) -> "Position":
        overlap = None if is_full or not self.complete_until else _before(self.complete_until, OVERLAP)
        start = since or (overlap and overlap.partition("T")[0])
        return replace(self.at_rest(), since=since, start=start, full_pass=token_hex(8) if is_full else None)

    def restarted(self, *, by_identifiers: bool = False) -> "Position":
        return replace(self, token=None, counted=0, declared=0, by_identifiers=by_identifiers)

    def after(self, token: str | None, count: int, declared: int | None, time: str | None) -> "Position":
        """Datestamps are no guide to how far a list has come, since records need not be in their order."""
        return replace(
            self, token=token, started=self.started or time, failures=0,
            counted=self.counted + count, declared=max(self.declared, declared or 0),
        )  # fmt: skip

    @property
    def missing(self) -> int:
        return max(0, self.declared - self.counted)

    def ended(self) -> "Position":
        """A short list is asked for again once. If it is short again, the repository counts what it hides."""
        position = replace(self.at_rest(), shortfall=self.missing)
        leaves_gap = (
            self.since is not None and not self.full_pass and self.since > (self.complete_until or "")
        )
        if leaves_gap or not self.started or (self.missing and not 0 < self.missing <= 2 * self.shortfall):
            return position
        position = replace(position, complete_until=self.started)
        return (
            replace(position, last_full_pass=self.started, last_full_pass_here=_now())
            if self.full_pass
            else position
        )


def _now() -> str:
    return timestamp(datetime.now(UTC))


def _before(moment: str, period: timedelta) -> str:
    """A server's clock may say anything, the year 1 included."""
    return timestamp(datetime.fromisoformat(max(moment, "1970-01-01T00:00:00Z")) - period)

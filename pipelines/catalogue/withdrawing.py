"""When a harvest withdraws records, and when it holds back and asks the cataloguer.

A harvest only proposes. The record is in doubt, and shown as unreachable, until the run ends and its
withdrawals can be counted: one wrong setting on a server looks like the loss of every page.
"""

from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta
from typing import NamedTuple

from mappings.errors import HarvesterError
from pipelines.catalogue import intake
from pipelines.catalogue.revisions import refresh
from pipelines.store import captures, withdrawals
from pipelines.store.captures import Held
from pipelines.store.connection import Store
from pipelines.store.withdrawals import Cause, State, Withdrawal

# DokuWiki asks not to be indexed for five days after every edit.
NOINDEX_PATIENCE = timedelta(days=7)
MISSES_TO_WITHDRAW = 3
LARGE_SHARE = 0.3
FEWEST_HELD = 5

REASONS: dict[Cause, str] = {
    "noindex": "it has asked not to be indexed for over a week",
    "deleted": "deleted in its repository",
    "vanished": "its repository lists it no more",
    "gone": "410 Gone",
    "missing": f"missing on {MISSES_TO_WITHDRAW} different days",
}
_OF_THE_LINK: tuple[Cause, ...] = ("gone", "missing")


class HeldBack(NamedTuple):
    """The withdrawals of one source that wait for a cataloguer."""

    source: str
    """Its name, or the site of a harvest by hand."""
    withdrawals: list[Withdrawal]
    total: int

    @property
    def records(self) -> int:
        return len({one.record for one in self.withdrawals})

    @property
    def is_large(self) -> bool:
        return self.records >= FEWEST_HELD and self.records > LARGE_SHARE * self.total

    @property
    def note(self) -> str:
        return (
            f"{self.source}: {self.records:,} of {self.total:,} records would be withdrawn, so they are held"
            " back; decide on the Sources page or with: harvester withdrawals list"
        )


class Conclusion(NamedTuple):
    withdrawn: list[tuple[str, str]]
    """The address and the reason of each."""
    notes: list[str]


def propose(store: Store, key: str, cause: Cause, run: str) -> bool:
    """Returns whether the run's end will decide on the capture. Saving it again ends the doubt."""
    with store.transaction():
        held = captures.held_by_key(store, key)
        return held is not None and _propose(store, held, cause, run)


def propose_address(store: Store, address: str, cause: Cause, run: str) -> bool:
    """The same for every capture whose link this is."""
    return sum(_propose(store, held, cause, run) for held in captures.held_by_address(store, address)) > 0


def acquit_address(store: Store, address: str) -> None:
    """The link answers again."""
    for one in withdrawals.at_address(store, address, _OF_THE_LINK):
        withdrawals.delete(store, one.capture)
        refresh(store, one.record)


def conclude(store: Store, run: str) -> Conclusion:
    """Call it at the end of a run, before settling."""
    conclusion = Conclusion([], [])
    with store.transaction():
        for group in _by_source(store, withdrawals.of_run(store, run)):
            if group.is_large or any(one.state == "held" for one in group.withdrawals):
                withdrawals.set_state(store, group.withdrawals, "held")
                conclusion.notes.append(group.note)
            else:
                conclusion.withdrawn.extend(_withdraw(store, group.withdrawals))
    return conclusion


def held_back(store: Store) -> list[HeldBack]:
    return _by_source(store, withdrawals.held(store))


def confirm(store: Store, source: str) -> int:
    """Withdraws what was held back. Returns the number of records."""
    with store.transaction():
        group = _held_of(store, source)
        withdrawn = _withdraw(store, group.withdrawals)
        for one in group.withdrawals:
            refresh(store, captures.record_of(store, one.key) or one.record, final=True)
        return len(withdrawn)


def keep(store: Store, source: str) -> int:
    """Keeps what was held back, for as long as the same doubt lasts. Returns the number of records."""
    with store.transaction():
        group = _held_of(store, source)
        withdrawals.set_state(store, group.withdrawals, "kept")
        for one in group.withdrawals:
            refresh(store, one.record, final=True)
        return group.records


def _propose(store: Store, held: Held, cause: Cause, run: str) -> bool:
    if held.is_retracted or (cause in _OF_THE_LINK and held.link == "withdrawn"):
        return False
    earlier = withdrawals.of_capture(store, held.n)
    state: State = "due"
    if earlier and earlier.state in ("held", "kept"):
        state = earlier.state
    elif cause == "noindex" and not (earlier and store.clock() - earlier.since > NOINDEX_PATIENCE):
        state = "waiting"
    withdrawals.put(store, held.n, cause, run, state)
    if not earlier:
        refresh(store, held.record)
    return state == "due"


def _withdraw(store: Store, due: Iterable[Withdrawal]) -> list[tuple[str, str]]:
    withdrawn = []
    for one in due:
        withdrawals.delete(store, one.capture)
        if one.cause in _OF_THE_LINK:
            has_changed = intake.set_link_status(store, one.address, "withdrawn")
        else:
            has_changed = intake.retract(store, one.key)
        if has_changed:
            withdrawn.append((one.address, REASONS[one.cause]))
    return withdrawn


def _by_source(store: Store, found: Iterable[Withdrawal]) -> list[HeldBack]:
    groups = defaultdict(list)
    for one in found:
        groups[one.source].append(one)
    return [
        HeldBack(name, groups[name], withdrawals.records_of_source(store, name)) for name in sorted(groups)
    ]


def _held_of(store: Store, source: str) -> HeldBack:
    for group in held_back(store):
        if group.source == source:
            return group
    raise HarvesterError(f'no withdrawals of "{source}" are held back; see: harvester withdrawals list')

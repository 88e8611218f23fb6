import os

import pytest

from harvester.children import Child, ChildDiedError, map_in_children
from tests.support.child_work import break_down, die, wait_for_stop
from tests.support.scheduling import until


def outcome(child):
    messages = []
    until(lambda: messages.extend(child.receive()) or child.is_over)
    return messages, child.failure


def test_an_error_becomes_one_line():
    assert outcome(Child(break_down)) == (["begun"], "the disk is full; free some space and try again")


def test_a_death_is_a_failure():
    assert outcome(Child(die)) == ([], str(ChildDiedError()))
    with pytest.raises(ChildDiedError):
        list(map_in_children(die, [1], 1))


def test_a_stopped_child_may_finish_its_sentence():
    child = Child(wait_for_stop)
    until(child.receive)
    child.stop()
    assert outcome(child) == (["interrupted"], None)


def test_a_map_keeps_the_order_and_takes_items_only_as_it_needs_them():
    items = iter(range(0, -50, -1))
    results = map_in_children(abs, items, 2)
    assert (next(results), next(items)) == (0, -5)
    assert list(results) == [1, 2, 3, 4, *range(6, 50)]


@pytest.mark.parametrize("own", [None, "glibc.malloc.arena_max=2"])
def test_children_get_the_allocator_settings_unless_the_operator_has_their_own(own, monkeypatch):
    monkeypatch.setenv("GLIBC_TUNABLES", own or "")
    if own is None:
        monkeypatch.delenv("GLIBC_TUNABLES")
    [inherited] = map_in_children(os.getenv, ["GLIBC_TUNABLES"], 1)
    assert (own or "glibc.malloc.mxfast=0") in inherited.split(":")
    assert ("mxfast" in inherited) == (own is None)

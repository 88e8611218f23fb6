from harvester.sources.child import Child
from tests.support.scheduling import until
from tests.support.works import break_down, die, wait_for_ever


def outcome(child):
    messages = []
    until(lambda: messages.extend(child.receive()) or child.is_over)
    return messages, child.failure


def test_an_error_becomes_one_line():
    assert outcome(Child(break_down)) == (["begun"], "the disk is full; free some space and try again")


def test_a_death_is_a_failure():
    assert outcome(Child(die)) == ([], "its process died with status 9")


def test_a_stopped_child_may_finish_its_sentence():
    child = Child(wait_for_ever)
    until(child.receive)
    child.stop()
    assert outcome(child) == (["interrupted"], None)


def test_a_child_ends_by_itself_when_it_is_not_reassured():
    messages, failure = outcome(Child(wait_for_ever, patience=0.2))
    assert "interrupted" not in messages
    assert failure is None

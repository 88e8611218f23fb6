import pytest

from pipelines.catalogue import editing, intake, rebuilding
from pipelines.store import records, review
from pipelines.store.review import Concern
from tests.support.doubts import rival_titles
from tests.support.records import capture, harvest, next_day, statement, stored

URL = "http://lib.example/a"


@pytest.fixture
def record_id(store):
    harvest(store, capture(URL, title="Мапі", date_issued="2003"))
    return stored(store)[0].id


def correct(store, record_id, user="olena", seen=None, **values):
    changes = {name: [statement(name, value, "edit")] if value else [] for name, value in values.items()}
    editing.edit(
        store, record_id, changes, user, editing.last_edit(store, record_id) if seen is None else seen
    )


def shown(store):
    [record] = stored(store)
    return record.description.title, record.description.date, record.conflicts


def test_a_correction_survives_while_the_rest_follows_the_site(store, record_id):
    correct(store, record_id, title="Мапи")
    harvest(store, capture(URL, title="Мапі", date_issued="2004"))
    assert shown(store) == ("Мапи", "2004", ())
    assert list(rebuilding.rebuild(store)) == [False]
    assert shown(store) == ("Мапи", "2004", ())


def test_a_removed_element_stays_removed(store, record_id):
    correct(store, record_id, date="")
    harvest(store, capture(URL, title="Атлас", date_issued="2003"))
    assert shown(store) == ("Атлас", None, ())


def test_a_change_to_a_corrected_element_is_flagged_until_approved(store, record_id):
    correct(store, record_id, title="Мапи")
    harvest(store, capture(URL, title="Атлас", date_issued="2003"))
    assert shown(store) == ("Мапи", "2003", ("title",))
    assert [record.id for record in review.queue(store, Concern.CONFLICT)] == [record_id]
    editing.set_approved(store, record_id, True, "olena")
    assert (shown(store), review.queue_length(store)) == (("Мапи", "2003", ()), 0)


def test_a_site_that_adopts_the_correction_is_no_conflict(store, record_id):
    correct(store, record_id, title="Мапи")
    harvest(store, capture(URL, title="Мапи", date_issued="2003"))
    assert shown(store) == ("Мапи", "2003", ())


def test_two_people_may_change_different_elements_but_not_the_same(store, record_id):
    correct(store, record_id, "olena", seen=0, title="Мапи")
    correct(store, record_id, "taras", seen=0, date="1999")
    with pytest.raises(editing.EditConflictError, match="olena has changed title"):
        correct(store, record_id, "taras", seen=0, title="Атлас")
    assert shown(store) == ("Мапи", "1999", ())


def test_edits_are_undone_from_the_last(store, record_id):
    correct(store, record_id, title="Мапи")
    correct(store, record_id, title="Атлас")
    first, second = editing.history(store, record_id)
    with pytest.raises(editing.EditConflictError):
        editing.undo(store, record_id, first.n, "olena")
    editing.undo(store, record_id, second.n, "olena")
    assert shown(store)[0] == "Мапи"
    editing.undo(store, record_id, first.n, "olena")
    assert shown(store)[0] == "Мапі"
    assert [edit.action for edit in editing.history(store, record_id)] == ["edit", "edit", "undo", "undo"]


def test_a_hidden_record_stays_hidden_and_is_a_change_for_subscribers(store, record_id):
    next_day(store)
    editing.set_hidden(store, record_id, True, "olena")
    changes = records.select(store, records.Selection(since=store.clock(), with_deleted=True))
    assert [record.is_deleted for record in changes] == [True]
    harvest(store, capture(URL, title="Атлас"))
    assert stored(store) == []


def test_an_approved_record_returns_to_the_queue_when_something_new_is_wrong(store):
    harvest(store, capture(URL, *rival_titles("Мапи", "Інша назва")))
    [record] = review.queue(store, Concern.GUESS)
    editing.set_approved(store, record.id, True, "olena")
    assert review.queue(store) == []
    intake.set_link_status(store, URL, "unreachable")
    assert (review.queue_length(store, Concern.DEAD_LINK), review.queue_length(store, Concern.GUESS)) == (
        1,
        0,
    )

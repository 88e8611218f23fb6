from dataclasses import replace

import pytest

from pipelines.catalogue import intake, settling
from pipelines.store import records
from tests.support.records import MOMENT, capture, harvest, next_day, statement, stored

A = "http://lib.example/a"
B = "http://lib.example/b"


def derived(store):
    return [tuple(row) for row in store.execute("SELECT unimarc, rdf FROM contents")]


def test_an_unchanged_description_changes_no_byte(store):
    def fetched(day):
        modified = statement("date.modified", day, origin="http")
        return replace(capture(A, modified, title="Мапи", date_gathered=f"{day}T10:00:00Z"), digest=day)

    assert harvest(store, fetched("2026-12-20")) == ["new"]
    before = stored(store), derived(store)
    assert harvest(store, fetched("2026-12-21")) == ["unchanged"]
    assert (stored(store), derived(store)) == before


def test_a_changed_record_keeps_its_id_and_date_entered_and_its_earlier_states(store):
    harvest(store, capture(A, title="Мапи"))
    [first] = stored(store)
    assert harvest(store, capture(A, title="Мапи річок")) == ["changed"]
    harvest(store, capture(A, title="Мапи озер"))
    [record] = stored(store)
    assert (record.id, record.entered, record.revision) == (first.id, MOMENT, 3)
    assert record.changed > MOMENT
    earlier = records.earlier_states(store, record)
    assert [(state.revision, state.description.title) for state in earlier] == [
        (2, "Мапи річок"),
        (1, "Мапи"),
    ]
    assert derived(store)[0][0][5:6] == b"c"


def test_a_change_that_one_harvest_takes_back_leaves_no_revision(store):
    harvest(store, capture(A, title="Мапи"))
    before = derived(store)
    harvest(store, capture(A, title="Зачекайте"), capture(A, title="Мапи"))
    [record] = stored(store)
    assert (record.revision, records.earlier_states(store, record), derived(store)) == (1, [], before)


def test_an_unreachable_page_keeps_its_bytes_and_a_gone_one_is_a_deletion_until_it_returns(store):
    harvest(store, capture(A, title="Мапи"))
    before = derived(store)
    next_day(store)
    assert not intake.set_link_status(store, A, "unreachable")
    assert (stored(store)[0].status, derived(store)) == ("unreachable", before)
    assert intake.set_link_status(store, A, "withdrawn")
    settling.settle(store)
    assert (stored(store), derived(store)[0][0][5:6]) == ([], b"d")
    assert harvest(store, capture(A, title="Мапи")) == ["unchanged"]
    assert stored(store) == []
    assert intake.set_link_status(store, A, "live")
    assert [(record.status, record.revision) for record in stored(store)] == [("live", 3)]


def test_a_retracted_capture_is_not_restored_by_a_live_link(store):
    harvest(store, capture(A, title="Мапи"))
    assert intake.retract(store, A)
    assert not intake.retract(store, A)
    intake.set_link_status(store, A, "live")
    assert stored(store) == []


def test_a_moved_record_keeps_its_id_and_is_found_by_both_addresses(store):
    harvest(store, capture(A, title="Мапи", identifier=A))
    [before] = stored(store)
    assert intake.move(store, A, B)
    harvest(store, capture(B, title="Мапи", identifier=B))
    [after] = stored(store, with_deleted=True)
    assert (after.id, after.description.url, after.revision) == (before.id, B, 2)
    assert records.by_url(store, A) == records.by_url(store, B) == after


def test_a_move_to_a_page_met_earlier_in_the_run_leaves_the_old_record_alone(store):
    harvest(store, capture(A, title="Мапи"))
    [before] = stored(store)
    intake.save(store, capture(B, title="Мапи річок"))
    assert intake.move(store, A, B)
    [after] = stored(store, with_deleted=True)
    assert (after.id, after.description.url, after.description.title) == (before.id, B, "Мапи річок")


def test_a_new_page_at_a_vacated_address_gets_another_id(store):
    harvest(store, capture(A, title="Мапи"))
    intake.move(store, A, B)
    harvest(store, capture(A, title="Листівки"))
    assert len({record.id for record in stored(store)}) == 2


def test_a_redirect_to_the_home_page_moves_nothing(store):
    harvest(store, capture(A, title="Мапи"))
    assert not intake.move(store, A, "http://lib.example/")
    assert stored(store)[0].description.url == A


def test_a_nameless_harvest_keeps_the_source_and_topic(store):
    harvest(store, replace(capture(A, title="Мапи"), source_name="ОУНБ", topic="Краєзнавство"))
    harvest(store, capture(A, title="Мапи річок"))
    assert [(record.source_name, record.topic) for record in stored(store)] == [("ОУНБ", "Краєзнавство")]


def test_a_failed_batch_leaves_nothing(store):
    def batch():
        with store.transaction():
            intake.save(store, capture(A, title="Мапи"))
            raise OSError("full")

    with pytest.raises(OSError, match="full"):
        batch()
    assert stored(store, with_deleted=True) == []


def test_a_source_with_no_topic_keeps_the_one_given_in_the_editor(store):
    harvest(store, replace(capture(A, title="Мапи"), topic="Краєзнавство"))
    for title in ("Мапи річок", "Мапи озер"):
        harvest(store, replace(capture(A, title=title), source_name="ОУНБ"))
        assert [(record.source_name, record.topic) for record in stored(store)] == [("ОУНБ", "Краєзнавство")]


def test_a_batch_of_new_records_writes_the_search_index_once(store):
    with store.transaction():
        for number in range(3):
            intake.save(store, capture(f"{A}{number}", title=f"Мапа {number}"))
    assert store.value("SELECT count(DISTINCT segid) FROM search_text_idx") == 1

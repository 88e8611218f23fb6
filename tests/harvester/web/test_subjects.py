"""The pages of subject suggestions, on suggestions that are stored already."""

import threading

import pytest

from harvester import suggesting
from mappings.errors import HarvesterError
from pipelines.store import records, suggestions
from pipelines.subjects import Example, Suggestion
from tests.support.records import statement, stored
from tests.support.web import add

HOSTILE = "<img src=x onerror=alert(1)>"


def suggested(store, name, *found, has=()):
    record_id = add(store, f"http://lib.example/{name}", *has, title=f"Праця {name}")
    number, record = records.number_of(store, record_id), records.by_id(store, record_id)
    suggestions.put(store, number, record, suggestions.Basis("", 0, b""), found)
    return record_id


def subjects(store):
    return [[(s.scheme, s.value, s.origin) for s in one.description.all("subject")] for one in stored(store)]


def finished(visitor):
    while (page := visitor.open("/subjects")).all("[data-live]"):
        pass
    return page


def test_the_editor_shows_the_reasons_and_accepts_with_the_scheme(olena, store):
    heading = Suggestion("місцева схема", "Млини & мости", 0.41, (Example(HOSTILE, None),))
    form = olena.open(f"/records/{suggested(store, 'a', Suggestion('UDC', '94', 0.8), heading)}/edit")
    assert form.texts(".suggestions .score") == ["80%", "41%"]
    assert (form.text(".suggestions .note"), form.all("[onerror]")) == (f"Similar: {HOSTILE}", [])
    form = form.press(form.all(".suggestions button")[1].get("value"))
    assert (len(form.all(".suggestions button")), subjects(store)) == (1, [[]])
    form.press("save")
    assert subjects(store) == [[("місцева схема", "Млини & мости", "edit")]]


def test_the_best_classes_above_a_score_are_accepted_with_one_undo(olena, store):
    suggested(store, "a", Suggestion("UDC", "94", 0.85), Suggestion("UDC", "39", 0.82))
    suggested(store, "b", Suggestion("UDC", "61", 0.55))
    suggested(store, "c", Suggestion("UDC", "94", 0.95), has=[statement("subject", "908", scheme="UDC")])
    before = subjects(store)
    page = olena.open("/subjects")
    assert "Accept for 2 records" in page.follow("> 50%").text()
    done = page.press("Accept for 1 record")
    assert subjects(store) == [[("UDC", "94", "edit")], *before[1:]]
    done.press("Undo")
    assert subjects(store) == before


def test_suggesting_shows_its_progress_starts_once_and_names_a_failure(olena, monkeypatch):
    halfway, go_on, starts = threading.Event(), threading.Event(), []

    def failing_halfway(*_):
        starts.append(1)
        yield 16, 32
        halfway.set()
        go_on.wait(120)
        raise HarvesterError("the disk is full")

    monkeypatch.setattr(suggesting, "why_unavailable", lambda: None)
    monkeypatch.setattr(suggesting, "suggest_all", failing_halfway)
    form = olena.open("/subjects")
    form.press("Suggest for all records")
    assert halfway.wait(120)
    [bar] = form.press("Suggest for all records").all("progress")
    go_on.set()
    assert (bar.get("value"), bar.get("max"), starts) == ("16", "32", [1])
    assert "the disk is full" in finished(olena).text("[role=alert]")


def test_without_the_extra_the_page_says_what_to_install(olena, monkeypatch):
    monkeypatch.setattr("pipelines.subjects.model.missing_extra", lambda: "install the extra subjects")
    page = olena.open("/subjects")
    assert ("install the extra" in page.text("[role=alert]"), page.all("main button")) == (True, [])


@pytest.mark.parametrize(("query", "first"), [({}, "0"), ({"under": "5"}, "50"), ({"q": "Музики"}, "78")])
def test_the_classes_are_browsed_and_searched(olena, query, first):
    assert olena.open("/udc", **query).texts(".udc-classes b")[0].startswith(first)

from harvester.files.importing import import_all
from tests.support.records import break_deriving, capture, stored


def test_a_page_that_breaks_a_stage_fails_alone(store, monkeypatch):
    break_deriving(monkeypatch, "Озера")
    pages = [
        capture(f"http://lib.example/{n}", title=title) for n, title in enumerate(["Річки", "Озера", "Гори"])
    ]
    assert list(import_all(store, pages, lambda _: None).lines()) == [
        "2 new, 0 changed, 0 skipped, 1 failed",
        "  1 failed: could not be processed (ZeroDivisionError: oops)",
        "    http://lib.example/1",
    ]
    assert [record.description.title for record in stored(store)] == ["Річки", "Гори"]
    assert store.value("SELECT count(*) FROM records") == 2

import pytest

from harvester.crawl.links import check_links
from harvester.files.examining import Examiner
from harvester.files.importing import import_all, import_marc
from harvester.files.inputs import read_paths
from tests.support.crawling import PUBLIC, mock_network, quick
from tests.support.marc import iso
from tests.support.records import break_deriving, capture, stored
from tests.support.server import Reply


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


def test_the_links_of_the_librarys_records_are_checked(store, serve, monkeypatch, tmp_path):
    site = serve(
        {"/here": "<title>Мапи річок</title><p>Мапи річок краю.", "/gone": Reply(status=410)}, host=PUBLIC
    )
    mock_network(monkeypatch, {"lib.example": PUBLIC})
    records = (iso(f"200 1#$a{n}", f"856 4#$uhttp://lib.example:{site.port}/{n}") for n in ("here", "gone"))
    import_marc(store, b"".join(records), "own.iso", quick())
    check_links(tmp_path / "harvest.db", quick(), processes=1)
    assert [record.status for record in stored(store, with_deleted=True)] == ["live", "withdrawn"]


@pytest.mark.parametrize(("way", "paths"), [("command", ["/a"]), ("upload", [])])
def test_only_the_operators_own_file_opens_the_intranet_to_a_link_check(store, serve, tmp_path, way, paths):
    site = serve({"/a": "<title>Мапи річок</title><p>Мапи річок краю."})
    (file := tmp_path / "own.iso").write_bytes(iso("200 1#$aМапи", f"856 4#$u{site.url('/a')}"))
    if way == "upload":
        import_marc(store, file.read_bytes(), file.name, quick())
    else:
        import_all(store, Examiner(quick()).examine_all(read_paths([file], None, 2**20)), lambda _: None)
    check_links(tmp_path / "harvest.db", quick(), processes=1)
    assert [path for path in site.paths() if path != "/robots.txt"] == paths

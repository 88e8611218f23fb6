import json
from pathlib import Path

from tests.support.marc import iso
from tests.support.programs import exported, harvester
from tests.support.server import Reply
from tests.support.warc import write_warc

TEXT = "<p>Бібліотека збирає мапи, листівки й газети краю, а читачі замовляють їх у залі.</p>"


def page(title, head=""):
    return f"<html><head><title>{title}</title>{head}</head><body><h1>{title}</h1>{TEXT}</body></html>"


MIXED = {
    "http://lib.example/maps": page("Мапи річок"),
    "http://lib.example/staff": page("Графік чергувань", '<meta name="robots" content="noindex">'),
    "http://lib.example/lost": "<title>Page not found</title><h1>Page not found</h1>",
    "http://lib.example/empty": "",
    "http://lib.example/logo": Reply(b"\x89PNG\r\n\x1a\n", content_type="image/png"),
}


def described(*arguments, **options):
    done = harvester("describe", *arguments, "--format", "jsonl", **options)
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_describe_gives_a_line_for_each_page_and_stores_nothing(tmp_path):
    lines = described(write_warc("a.warc.gz", MIXED))
    assert [line["source"] for line in lines] == list(MIXED)
    assert [line.get("title") for line in lines] == ["Мапи річок", "Графік чергувань", None, None, None]
    assert all(line.keys() == {"source", "skipped"} for line in lines[2:])
    assert [file.name for file in tmp_path.iterdir()] == ["a.warc.gz"]


def test_half_a_surrogate_pair_costs_no_page():
    author = {"name": "Ann \udc00Doe", "@id": "https://orcid.org/\ud800"}
    work = json.dumps({"@type": "Article", "headline": "River \ud83dcharts", "author": author})
    Path("a.html").write_text(f'<script type="application/ld+json">{work}</script>', "utf-8")
    harvester("import", "a.html")
    for [found] in (exported(), described("a.html")):
        assert (found["title"], found["creators"]) == ("River charts", ["Doe, Ann"])


def test_a_saved_page_takes_the_address_given_and_is_a_card_by_default():
    Path("сторінка.html").write_text(page("Мапи річок"), encoding="cp1251")
    card = harvester("describe", "сторінка.html", "--url", "lib.example/maps").out
    assert "Мапи річок" in card
    assert "https://lib.example/maps" in card


def test_describe_fetches_and_goes_on_after_an_address_that_fails(serve):
    site = serve({"/maps": page("Мапи річок")})
    done = harvester("describe", site.url("/absent"), site.url("/maps"), status=1)
    assert "Мапи річок" in done.out
    [line] = done.err.splitlines()
    assert site.url("/absent") in line
    assert "404" in line


def test_import_reports_what_it_skips_and_a_second_one_changes_nothing():
    archive = write_warc("a.warc.gz", MIXED)
    report = harvester("import", archive).err
    assert "1 new, 0 changed, 4 skipped, 0 failed" in report
    assert "1 skipped: the page asks not to be indexed\n    http://lib.example/staff" in report
    assert "0 new, 0 changed, 1 unchanged" in harvester("import", archive).err


def test_an_older_archive_does_not_undo_a_newer_one():
    url = "http://lib.example/maps"
    newer = write_warc("new.warc.gz", {url: page("Мапи річок")})
    older = write_warc("old.warc.gz", {url: page("Мапи")}, date="2015-01-01T00:00:00Z")
    assert "the store has a later copy" in harvester("import", newer, older).err
    assert [record["title"] for record in exported()] == ["Мапи річок"]


def test_several_processes_give_what_one_does():
    archive = write_warc("a.warc.gz", {f"http://lib.example/{n}": page(f"Мапа номер {n}") for n in range(90)})
    for processes in (1, 2):
        harvester("import", archive, "--processes", processes, "--store", f"{processes}.db")
    assert len(exported("--store", "1.db")) == 90
    assert exported("--store", "1.db") == exported("--store", "2.db")


def test_a_missing_path_is_found_before_a_store_is_made():
    assert (
        harvester("import", "absent.pdf", status=1).err
        == "harvester: absent.pdf: there is no such file or folder\n"
    )
    assert not Path("harvest.db").exists()


def test_a_marc_file_is_imported_with_a_plain_report():
    here, gone = (
        iso(f"001 {n}", f"200 1#$a{n}", f"856 4#$uhttp://lib.example/{n}") for n in ("here", "gone")
    )
    Path("own.iso").write_bytes(here + iso("001 3", "200 1#$aНа полиці") + here.replace(b"http", b"") + gone)
    assert harvester("import", "own.iso", status=1).stderr.decode().splitlines()[-5:] == [
        "2 new, 0 changed, 1 skipped, 1 failed",
        "  1 skipped: the record has no web address",
        "    own.iso, record 2 (3)",
        "  1 failed: a damaged record: its fields are not as long as its directory says",
        "    own.iso, record 3 (here)",
    ]
    assert [record["title"] for record in exported()] == ["here", "gone"]


def test_suggestions_need_a_format_that_can_show_them():
    assert (
        b"card or jsonl" in harvester("describe", "a.html", "--suggest", "--format", "csv", status=2).stderr
    )

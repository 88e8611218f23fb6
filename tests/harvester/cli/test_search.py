import json
import subprocess
import sys

from pipelines.catalogue import editing
from tests.support.programs import harvester
from tests.support.searching import add


def test_results_show_the_id_and_why_they_match(store):
    record_id = add(
        store, "Спогади", creator="Лисенко, Іван", date="1999", description="Робота в бібліотеці.",
        url="http://lib.example/a",
    )  # fmt: skip
    done = harvester("search", "БІБЛІОТЕКА", "Лисенка")
    assert [line.strip() for line in done.out.splitlines()] == [
        f"{record_id}  Спогади", "Лисенко, Іван · 1999", "description: Робота в бібліотеці.",
        "http://lib.example/a", "",
    ]  # fmt: skip
    assert done.err.strip() == "1 record found."


def test_json_limit_and_hidden_records(store):
    ids = [add(store, f"Мапа {number}") for number in range(3)]
    editing.set_hidden(store, ids[2], True, "olena")
    found = json.loads(harvester("search", "мапи", "--json", "--limit", 1).out)
    assert (found["total"], [record["id"] for record in found["records"]]) == (2, [ids[1]])
    assert "[hidden]" in harvester("search", "мапи", "--all").out


def test_review_lists_the_reasons(store):
    add(store, "Мапа краю", date="2003")
    add(store, "Атлас", date="03/04/2015")
    doubtful = add(store, "Мапа міста", date="03/04/2015")
    done = harvester("search", "мапа", "--review")
    assert done.out.startswith(doubtful)
    assert '! date: "03/04/2015"' in done.out
    assert done.err.strip() == "1 record to review."


def test_nothing_found_and_bad_queries_get_one_line(store):
    assert "No records found" in harvester("search", "мапа").err
    assert '"May" is no date' in harvester("search", "date:May", status=1).err
    assert "no such store" in harvester("search", "мапа", "--store", "other.db", status=1).err


def test_a_search_loads_no_heavy_library(store):
    add(store, "Мапа", language="uk")
    command = [sys.executable, "-X", "importtime", "-m", "harvester", "search", "мапа"]
    log = subprocess.run(command, capture_output=True, check=True).stderr.decode()
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "pipelines.store.search.query" in loaded
    assert not loaded & {
        "scrapy",
        "lxml",
        "rdflib",
        "pymarc",
        "fastapi",
        "langcodes",
        "py3langid",
    }

import json
from pathlib import Path

from pipelines.catalogue import intake
from tests.support.programs import harvester
from tests.support.records import capture


def listed():
    return {source["name"]: source for source in json.loads(harvester("source", "list", "--json").out)}


def test_a_source_is_added_changed_and_removed():
    harvester("source", "add", "repo.example/oai", "--name", "Наука", "--set", "theses", "--topic", "Фізика")
    harvester("source", "change", "Наука", "--schedule", "30 2 * * sat", "--topic=")
    scope = dict.fromkeys(["depth", "max_pages", "include", "exclude", "delay", "format"])
    scope |= {"set": "theses", "scope": "site", "as_one": False, "render": False}
    assert listed()["Наука"] == {
        "name": "Наука", "url": "https://repo.example/oai", "kind": "oai", "schedule": "30 2 * * sat",
        "topic": None, "scope": scope, "public_only": False,
    }  # fmt: skip
    assert "--set theses" in harvester("source", "list").out
    assert "kept its 0 records" in harvester("source", "remove", "Наука").err
    assert listed() == {}


def test_a_mistake_leaves_no_store_behind():
    assert "is no schedule" in harvester("source", "add", "a.example", "--schedule", "wekly", status=1).err
    assert not Path("harvest.db").exists()


def test_an_import_names_its_bad_rows_and_a_second_one_updates():
    rows = [
        "Джерела для каталогу;;",
        "Назва;Адреса;Розклад",
        "Музей;museum.example;щодня",
        "Архів;archive.example;wekly",
        "Музей;other.example;",
        "Театр;немає;",
        ";lib.example;",
    ]
    file = Path("sources.csv")
    file.write_bytes("\r\n".join(rows).encode("cp1251"))
    assert [
        line.split(";")[0] for line in harvester("source", "import", file, status=1).err.splitlines()
    ] == [
        'sources.csv, row 4: "wekly" is no schedule',
        'sources.csv, row 5: "Музей" names another address in row 3',
        'sources.csv, row 6: "немає" is no web address',
        "Sources: 2 added, 0 changed, 0 unchanged, 3 refused.",
    ]
    file.write_text("museum.example;monthly\nlib.example;\n", "utf-8")
    assert "0 added, 1 changed, 1 unchanged" in harvester("source", "import", file).err
    schedules = {name: source["schedule"] for name, source in listed().items()}
    assert schedules == {"Музей": "monthly", "lib.example": "weekly"}


def test_status_counts_records_even_with_no_sources(store):
    for name in ("a", "b"):
        intake.save(store, capture(f"http://lib.example/{name}", title=f"Мапа {name}"))
    intake.set_link_status(store, "http://lib.example/b", "withdrawn")
    found = json.loads(harvester("status", "--json").out)
    assert found["records"] == {"live": 1, "unreachable": 0, "withdrawn": 1, "hidden": 0}
    assert found["to_review"] >= 1
    assert found["sources"] == []
    assert "2 records (1 live, 0 unreachable, 1 withdrawn, 0 hidden)" in harvester("status").out


def test_the_reach_of_a_site_and_the_format_of_a_repository():
    harvester("source", "add", "lib.example/book/", "--scope", "path", "--as-one", "--render")
    harvester("source", "change", "lib.example", "--no-render")
    harvester("source", "add", "repo.example/x", "--format", "mods")
    site, repository = harvester("source", "list").out.splitlines()[1:]
    assert site.endswith("/book/  --scope path --as-one")
    assert (repository.split()[1], repository.split()[-2:]) == ("oai", ["--format", "mods"])
    assert "limits a site" in harvester("source", "change", "repo.example", "--render", status=1).err

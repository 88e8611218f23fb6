from dataclasses import replace
from pathlib import Path

import pytest

from harvester.cli.formats import FormatOption
from mappings.exports import FORMATS
from pipelines.catalogue import intake
from tests.support.programs import exported, harvester
from tests.support.records import capture, harvest, next_day


@pytest.fixture(autouse=True)
def catalogue(store):
    """Three records of 20 December; on the 21st one changes, and on the 22nd one is withdrawn."""
    harvest(
        store,
        capture("http://lib.example/maps", title="Мапи"),
        capture("http://lib.example/songs", title="Пісні"),
        replace(capture("http://museum.example/press", title="Верстат"), source_name="Музей"),
    )
    harvest(store, capture("http://lib.example/maps", title="Мапи річок"))
    next_day(store)
    intake.set_link_status(store, "http://lib.example/songs", "withdrawn")


@pytest.mark.parametrize(
    ("arguments", "found"),
    [
        ([], [("Мапи річок", "live"), ("Верстат", "live")]),
        (["--since", "2026-12-21T00:00Z"], [("Мапи річок", "live"), ("Пісні", "withdrawn")]),
        (["--since", "31.12.2026"], []),
        (["--source", "Музей"], [("Верстат", "live")]),
        (["--query", "мапа OR пісні"], [("Мапи річок", "live")]),
    ],
)
def test_selections(arguments, found):
    assert [(record["title"], record["status"]) for record in exported(*arguments)] == found


def test_cards_come_sorted():
    assert [record["title"] for record in exported("--sort", "heading")] == ["Верстат", "Мапи річок"]
    assert "try heading" in harvester("export", "--format", "card", "--sort", "size", status=2).err


def test_edm_names_the_records_that_lack_a_required_value():
    done = harvester("export", "--format", "turtle", "--profile", "edm", "--source", "Музей")
    assert "ore:Aggregation" in done.out
    assert "(http://museum.example/press) lacks edm:dataProvider, edm:provider, edm:rights" in done.err


def test_a_file_holds_what_standard_output_would():
    arguments = ["export", "--format", "unimarc", "--encoding", "Windows-1251"]
    assert harvester(*arguments, "-o", "a.mrc").err == "Wrote 2 records to a.mrc\n"
    assert Path("a.mrc").read_bytes() == harvester(*arguments).stdout
    assert "Верстат".encode("cp1251") in Path("a.mrc").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--format", "marc"], 2, '"marc" is no export format'),
        (["--format", "turtle", "--encoding", "cp1251"], 2, "cannot be written in"),
        (["--format", "csv", "--source", "Архів"], 1, 'there is no source "Архів"'),
        (["--format", "csv", "-o", "harvest.db"], 1, "is the store itself"),
        (["--format", "csv", "-o", "absent/a.csv"], 1, "there is no folder absent"),
        (["--format", "csv", "--store", __file__], 1, "is no harvest store"),
        (["--format", "csv", "--config", __file__], 1, "is not valid TOML"),
    ],
)
def test_bad_input_gets_one_line(arguments, status, message):
    [line] = harvester("export", *arguments, status=status).err.splitlines()
    assert message in line


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs the device that is always full")
def test_a_full_disk_gets_one_line():
    [line] = harvester("export", "--format", "unimarc", "-o", "/dev/full", status=1).err.splitlines()
    assert "the disk is full" in line


def test_the_help_names_every_format():
    assert all(name in FormatOption.__metadata__[0].help for name in FORMATS)


def test_show_gives_the_card_the_origins_and_the_earlier_states():
    shown = harvester("show", "lib.example/maps", "--history").out
    assert shown.index("revision 2") < shown.index("Мапи річок  [dc]") < shown.index("revision 1")
    record_id = exported()[0]["id"]
    assert "$aМапи річок" in harvester("show", record_id, "--format", "unimarc-text").out
    assert "there is no record" in harvester("show", "nothing", status=1).err


def test_rebuild_takes_on_new_settings_which_the_store_then_remembers(store):
    Path("ours.toml").write_text('[agency]\ncode = "UA-OUNB"')
    assert "Rebuilt 3 records; 0 descriptions changed" in harvester("rebuild", "--config", "ours.toml").err
    assert all(b"UA-OUNB" in unimarc for unimarc in store.column("SELECT unimarc FROM contents"))
    assert "$bUA-OUNB" in harvester("export", "--format", "unimarc-text").out


def test_a_backup_taken_during_a_write_holds_all_that_was_committed(store, tmp_path):
    with store.transaction():
        intake.save(store, capture("http://lib.example/late", title="Листи"))
        harvester("backup", "copies/")
    [copy] = Path("copies").iterdir()
    assert exported("--store", copy) == exported()[:-1]


def test_the_user_is_told_of_characters_that_the_encoding_lacks(store):
    arguments = ["export", "--format", "unimarc", "--encoding", "cp1251", "-o", "a.mrc"]
    assert b"replaced" not in harvester(*arguments).stderr
    harvest(store, capture("http://lib.example/cafe", title="Café"))
    assert b"replaced in 1 record" in harvester(*arguments).stderr

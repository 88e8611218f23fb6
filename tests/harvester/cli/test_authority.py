import json
import subprocess
from pathlib import Path

import pymarc
import pytest

from tests.support.authorities import FILE, LIBRARY, harvested, irbis, loaded
from tests.support.programs import harvester, require


def authority(*arguments, status=0):
    return harvester("authority", *arguments, status=status)


def test_a_file_goes_through_unimarc_and_back():
    data = FILE.replace("\n", "\r\n").encode("cp1251")
    Path("names.txt").write_bytes(data)
    assert "6 new, 0 updated" in authority("import", "names.txt").err
    authority("export", "--format", "unimarc", "-o", "names.mrc")
    authority("import", "names.mrc", "--store", "other.db")
    assert (
        authority("export", "--format", "irbis", "--encoding", "Windows-1251", "--store", "other.db").stdout
        == data
    )


def test_a_bad_record_is_named_and_the_others_load():
    Path("names.txt").write_text(irbis("#1: 1") + FILE + irbis("#1: 2", "#210: ^AПовітова читальня"), "utf-8")
    said = authority("import", "names.txt", status=1).err
    assert "names.txt, line 1: there is no heading" in said
    assert "7 new, 0 updated, 0 unchanged, 1 not loaded" in said
    assert "authority check" in said
    assert '12, 2: the same heading, "Повітова читальня"' in authority("check", status=1).out


def test_working_off_the_missing_bodies(store):
    loaded(store)
    harvested(store, "https://a.example/1", creator="Заріченська обласна бібліотека", publisher="Музей степу")
    harvested(store, "https://a.example/2", publisher="Музей степу")
    assert authority("missing").out.splitlines() == [
        "     2  Музей степу",
        "     1  Заріченська обласна бібліотека",
        f"          like 10  {LIBRARY}",
    ]
    assert "1 catalogue record changed" in authority("link", "Заріченська обласна бібліотека", "10").err
    made = authority("add", "Музей степу", "--location", "Луг", "--site", "museum.example").out.strip()
    assert json.loads(authority("missing", "--json").out) == []
    assert authority("search", "муз", "степ").out == f"{made}  Музей степу (Луг)\n"
    assert "2 catalogue records changed" in authority("merge", made, "20").err
    shown = authority("show", made).out.splitlines()
    assert {"Id           20", "Variant      Музей степу (Луг)", "Used in      2 catalogue records"} <= set(
        shown
    )


def test_the_heading_reaches_every_export(store):
    loaded(store)
    harvested(store, "https://a.example/1", creator="ЗОБ")
    unimarc, marc21 = (
        pymarc.Record(harvester("export", "--format", name).stdout, force_utf8=True)
        for name in ("unimarc", "marc21")
    )
    assert (unimarc["710"]["3"], unimarc["710"]["c"], unimarc["200"]["f"]) == ("10", "Зарічне", "ЗОБ")
    assert marc21["110"]["0"].endswith("10")
    agent = "<urn:dc-harvester:DCH:authorities:10>"
    assert agent in harvester("export", "--format", "ntriples").out
    authority("export", "--format", "turtle", "-o", "names.ttl")
    rapper = [require("rapper", "raptor2-utils"), "-q", "-i", "turtle", "names.ttl"]
    assert agent in subprocess.run(rapper, capture_output=True, check=True, encoding="utf-8").stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["import", "absent.txt"], "absent.txt"),
        (["export", "--format", "turtle", "--encoding", "cp1251"], "try utf-8"),
        (["export", "-o", "harvest.db"], "the store itself"),
        (["show", "99"], 'no authority record "99"'),
        (["add", "ЗОБ"], "may be 10"),
        (["add", "Музей", "--site", "ftp://a.example"], "no web address"),
    ],
)
def test_a_mistake_gets_one_line(store, arguments, cause):
    loaded(store)
    (line,) = authority(*arguments, status=1).err.splitlines()
    assert cause in line

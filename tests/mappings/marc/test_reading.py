import subprocess
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mappings.errors import HarvesterError
from mappings.marc.reading import Damage, files, read_descriptions
from mappings.marc.reading.crosswalk import describe_original
from mappings.model import Host
from tests.support.marc import MARC21, collection, described, iso, originals, xml
from tests.support.programs import require

TITLE = "Історія Ґоргану і його околиць"
LINES = ("001 7", f"200 1#$a{TITLE}", "856 4#$uhttp://lib.example/a")
IRBIS = f"#903: 7\r\n#200: ^A{TITLE}\r\n#951: ^Ihttp://lib.example/a\r\n*****\r\n"
DECLARED = '<?xml version="1.0" encoding="{}"?>' + collection(xml(*LINES))


def values(description, element, *keys):
    return [(one.value, *(getattr(one, key) for key in keys)) for one in description.all(element)]


@pytest.mark.parametrize(
    "data",
    [
        iso(*LINES),
        iso(*LINES, encoding="cp1251"),
        iso(*LINES, encoding="cp1251").decode("cp1251").encode(),
        iso(*LINES, leader=MARC21) + b"\r\n\x1a",
        iso("001 7", f"245 00$a{TITLE}.", LINES[2], leader=MARC21, encoding="cp1251"),
        DECLARED.format("UTF-8").encode(),
        DECLARED.format("UTF-8").encode("cp1251"),
        DECLARED.format("windows-1251").encode("cp1251"),
        DECLARED.format("windows-1251").encode("utf-8-sig"),
        DECLARED.format("UTF-16").encode("utf-16"),
        f"<OAI-PMH><record><header/><metadata>{xml(*LINES)}</metadata></record></OAI-PMH>".encode(),
        IRBIS.encode(),
        IRBIS.encode("cp1251"),
        IRBIS.encode("koi8-u"),
        IRBIS.encode("utf-16"),
        IRBIS.replace("\r\n", "\r").lower().replace(TITLE.lower(), TITLE).removesuffix("*****\r").encode(),
    ],
    ids=range(16),
)
def test_the_bytes_tell_the_syntax_and_the_character_set(data):
    found = described(data)
    assert (found.title, found.url, found.originals[0].number) == (TITLE, "http://lib.example/a", "7")


def test_marc8_as_yaz_writes_it():
    require("yaz-marcdump", "yaz")
    lines = ("100 1#$aDvořák, Antonín.", "245 10$aПісні і думи :$bŁódź, Αθήνα, 東京, Ґ.")
    Path("a.mrc").write_bytes(iso(*lines, leader=MARC21))
    command = ["yaz-marcdump", "-f", "utf8", "-t", "marc8lossless", "-o", "marc", "-l", "9=32", "a.mrc"]
    found = described(subprocess.run(command, capture_output=True, check=True).stdout)
    assert (found.creators, found.title) == (["Dvořák, Antonín"], "Пісні і думи: Łódź, Αθήνα, 東京, Ґ.")


GOOD = iso(*LINES)


@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        (GOOD[:-30], "it is cut short"),
        (b"99999" + GOOD[5:], "it is not as long as its leader says"),
        (GOOD.replace(b"200", b"2\x000"[:3], 2), "it does not begin with a leader"),
        (GOOD[:27] + b"??" + GOOD[29:], "its directory is damaged"),
        (GOOD.replace(b"http", b"h"), "its fields are not as long as its directory says"),
        (GOOD.replace("Ґ".encode(), b"\xd2?"), "a letter in it is damaged"),
        (iso("200 1#$aRevue française", encoding="latin-1"), "it is not in UTF-8, MARC-8 or Windows-1251"),
        (iso("200 1#$aМельницы", encoding="gbk"), "it is not in UTF-8, MARC-8 or Windows-1251"),
    ],
    ids=range(8),
)
def test_a_damaged_record_is_named_and_its_neighbours_are_read(bad, reason):
    before, damage, after = originals(GOOD + bad + GOOD)
    assert (before, damage.place[:8], damage.reason[: len(reason)]) == (after, "record 2", reason)


@pytest.mark.parametrize("bad", [xml(*LINES).replace("</m:subfield>", "", 1), xml(*LINES)[:-40]])
def test_a_record_that_is_not_well_formed_costs_only_itself(bad):
    before, damage, after = originals(collection(xml(*LINES), bad, xml(*LINES)).encode())
    assert (before, damage) == (after, Damage("record 2 (7)", "it is not well-formed XML"))


def test_a_stray_line_in_irbis_text_costs_only_its_record():
    before, damage, after = originals((IRBIS + IRBIS.replace("#951", "951") + IRBIS).encode())
    assert (before, damage.place) == (after, "record 2 (7)")


def test_entities_are_not_expanded():
    text = '<!DOCTYPE c [<!ENTITY a "inner">]>' + collection(xml(*LINES).replace(TITLE, "&a;"))
    assert originals(text.encode()) == [Damage("record 1 (7)", "it is not well-formed XML")]


def test_a_record_without_end_is_not_held_whole(monkeypatch):
    monkeypatch.setattr(files, "LARGEST_RECORD", 2**20)
    first, damage, last = originals((IRBIS + "#331: а\n" * 2**18 + IRBIS + IRBIS).encode())
    assert (first, damage.reason) == (last, "it is larger than 1 MB")


@pytest.mark.parametrize("one", [GOOD, xml(*LINES).encode(), IRBIS.encode()], ids=["iso", "xml", "irbis"])
def test_records_are_whole_across_the_blocks_of_a_long_file(one):
    found = originals(one * 1500)
    assert (len(found), len(set(found))) == (1500, 1)


@given(
    st.sampled_from([GOOD, xml(*LINES).encode(), IRBIS.encode()]), st.integers(0, 300), st.binary(max_size=6)
)
def test_damage_anywhere_raises_nothing_and_spares_the_first_record(one, place, damage):
    found = originals(one + one[:place] + damage + one[place + 3 :])
    titles = [describe_original(each, "").title for each in found if not isinstance(each, Damage)]
    assert titles[0] == TITLE


def test_a_file_of_another_kind_is_refused():
    Path("a.txt").write_text("#1: a list\n#2: of x^y\n", encoding="utf-8")
    with pytest.raises(HarvesterError, match=r"a\.txt is not ISO 2709"):
        list(read_descriptions(Path("a.txt")))


def test_marc21_loses_its_punctuation_and_keeps_its_meaning():
    found = described(
        iso(
            "008 200101s1998    nyu           000 0 eng d",
            "020 ##$a0306406152 (pbk.)",
            "100 1#$aSmith, John A.,$d1900-1980,$eauthor.",
            "245 14$aThe mills of World War I :$ba survey /$cJohn A. Smith.",
            "264 #1$aNew York ;$aLondon :$bRiver Press, Inc.,$c[1998]",
            "264 #3$aHong Kong :$bPrinter",
            "600 10$aMiller, Ann,$d1850-1910$xBiography.",
            "650 #0$aWater mills$zUkraine.",
            "650 #7$aMills.$2fast$0(OCoLC)1",
            "700 1#$aDoe, Jane,$etranslator.",
            "700 12$aPoe, Edgar.$tPoems.",
            "856 42$3Publisher description$uhttp://press.example/blurb",
            "856 41$3Table of contents$uhttp://loc.example/toc",
            "856 40$uwww.lib.example/mills",
            leader=MARC21,
        )
    )
    assert (found.title, found.date, found.languages) == (
        "The mills of World War I: a survey",
        "1998",
        ["eng"],
    )
    assert values(found, "creator", "dates") == [("Smith, John A.", "1900-1980")]
    assert values(found, "contributor", "role") == [("Doe, Jane", "translator")]
    assert values(found, "publisher", "place") == [("River Press, Inc.", "New York ; London")]
    assert values(found, "subject", "scheme") == [
        ("Miller, Ann, 1850-1910 -- Biography", "LCSH"),
        ("Water mills -- Ukraine", "LCSH"),
        ("Mills", "fast"),
    ]
    assert values(found, "identifier") == [("0-306-40615-2",), ("http://www.lib.example/mills",)]


def test_an_article_in_rusmarc():
    found = described(
        iso(
            "200 1#$a\x88Die \x89Mühlen$eнарис$dMills",
            "210 ##$a[Б. м.]$c[б. и.]",
            "461 #0$1001J1$1011##$a0028-0836$12001#$aВісник краю",
            "463 #0$12001#$aТ. 4, № 2$vС. 11-19$1210##$d2016",
            "686 ##$a63.3(4Укр)$2rubbk",
            "700 #1$aКоваль$bО. П.$gОлена Петрівна$4070",
            "702 #1$aБондар$bІ.$4340",
            "856 4#$uhttp://lib.example/cover.jpg",
            "856 4#$uURL: http://lib.example/a?utm_source=x",
        )
    )
    assert values(found, "title") == [("Die Mühlen: нарис",), ("Mills",)]
    assert (found.url, found.date, found.all("publisher")) == ("http://lib.example/a", "2016", [])
    assert found.host == Host("Вісник краю", "0028-0836", None, "4", "2", "11-19")
    assert found.creators == ["Коваль, Олена Петрівна"]
    assert values(found, "subject", "scheme") == [("63.3(4Укр)", "BBK")]


def test_irbis_subfields_stand_in_any_order():
    found = described(
        "#200: ^Eнарис^AМлини\n#210: ^D2017^CОснови^AКиїв\n#610: МЛИНИ\n#675: 94(477)\n".encode()
    )
    assert (found.title, found.date, found.url) == ("Млини: нарис", "2017", "")
    assert values(found, "publisher", "place") == [("Основи", "Київ")]
    assert values(found, "subject", "scheme") == [("МЛИНИ", None), ("94(477)", "UDC")]


@pytest.mark.parametrize(
    "link", ["scan.pdf", r"\\server\books\a.pdf", "ftp://lib.example/a", "javascript:a()"]
)
def test_what_is_no_web_address_gives_none(link):
    assert described(iso(LINES[1], f"856 ##$u{link}")).url == ""

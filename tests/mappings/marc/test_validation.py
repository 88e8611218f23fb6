from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mappings.errors import HarvesterError
from mappings.marc.fields import Field
from mappings.marc.marc21 import marc21_record
from mappings.marc.unimarc import unimarc_record
from mappings.marc.validation.faults import faults_of
from mappings.marc.validation.files import read_records
from tests.support.catalogue import ARTICLE, CHAPTER, UKRAINIAN, written
from tests.support.programs import harvester

UNIMARC = unimarc_record(CHAPTER, UKRAINIAN)
MARC_21 = marc21_record(CHAPTER, UKRAINIAN)
GOOD = written("unimarc", [CHAPTER])


def field(tag, code, text, indicators="  "):
    return Field(tag, indicators, ((code, text),))


def having(marc, *fields, without=()):
    gone = {*without, *(one.tag for one in fields)}
    return marc._replace(fields=[*(one for one in marc.fields if one.tag not in gone), *fields])


def f100(dates="j20040307", entered="20261220", rest="|||u0ukry50      ca"):
    return field("100", "a", entered + dates + rest)


def f008(dates="e20040307", material="|||||o|||||||| ||", rest="ukr d"):
    return Field("008", data=f"261220{dates}xx {material}{rest}")


def found_in(data):
    Path("records").write_bytes(data)
    return [one if isinstance(one, str) else faults_of(one) for one in read_records(Path("records"))]


@pytest.mark.parametrize(
    ("marc", "fault"),
    [
        (having(UNIMARC, without=["801"]), "801 is missing"),
        (having(UNIMARC, without=["101"]), "101 is missing"),
        (having(UNIMARC, field("200", "f", "Author")), "200$a is missing"),
        (having(UNIMARC, field("101", "a", "uk")), '101$a "uk" is no language code'),
        (having(UNIMARC, f100(rest="|||u0ukry50")), "100$a has 28 characters, not 36"),
        (having(UNIMARC, f100(rest="|||u0   y50      ca")), '100$a/22-24 (language of cataloguing) is "###"'),
        (having(UNIMARC, f100(entered="20260231")), "100$a/00-07 (date entered) is no day of the calendar"),
        (having(UNIMARC, f100("j20041301")), '100$a/08-16 "j20041301" has no month and day after the year'),
        (
            having(UNIMARC, f100("d20042005")),
            '100$a/08-16 "d20042005" has a second date, though its type has one',
        ),
        (having(UNIMARC, f100(), f100()), "100 is repeated"),
        (having(UNIMARC, field("710", "a", "Senate")), "there is more than one main entry (700, 710, 720)"),
        (having(UNIMARC, field("330", "a", "")), "330$a is empty"),
        (having(UNIMARC, field("330", "a", "a\nb")), "330 holds a control character"),
        (having(UNIMARC, field("330", "a", "a", "")), "330 does not begin with two indicators"),
        (UNIMARC._replace(leader=MARC_21.leader), 'leader/20-23 (directory map; UNIMARC has 450#) is "4500"'),
        (having(MARC_21, without=["008"]), "008 is missing"),
        (having(MARC_21, without=["245"]), "245 is missing"),
        (having(MARC_21, f008(rest="ukr")), "008 has 38 characters, not 40"),
        (having(MARC_21, f008(rest="UKR d")), '008/35-37 (language) is "UKR"'),
        (having(MARC_21, f008(material="|||||x|||||||| ||")), '008/23 (form of item) is "x"'),
        (having(MARC_21, f008("s1999    ")), '008/06-14 "s1999####" disagrees with 260$c "2004."'),
        (having(MARC_21, field("041", "a", "eng")), '008/35-37 says "ukr", but 041 begins with "eng"'),
    ],
)
def test_a_fault_is_named(marc, fault):
    assert faults_of(marc) == [fault]


@pytest.mark.parametrize(
    ("dates", "imprint", "agrees"),
    [
        ("d2004    ", "cop. 2004", True), ("d2004    ", "2005", False), ("d2004    ", "[б. р.]", False),
        ("d1833    ", "MDCCCXXXIII", True), ("f19901999", "[199-]", True), ("f19801989", "[199-]", False),
        ("g19901995", "1990-95", True), ("g19901995", "1990-1996", False), ("g19749999", "1974-", True),
        ("u        ", "2004", False), ("u        ", "[б. р.]", True),
    ],
)  # fmt: skip
def test_coded_dates_against_the_imprint(dates, imprint, agrees):
    faults = faults_of(having(UNIMARC, f100(dates), field("210", "d", imprint)))
    assert ["disagrees" in fault for fault in faults] == ([] if agrees else [True])


def test_a_damaged_record_hides_none_after_it():
    assert found_in(GOOD[:300] + b"\x1d" + GOOD + GOOD[:50]) == [
        f"its leader says {len(GOOD):,} bytes, but it has 301",
        [],
        f"its leader says {len(GOOD):,} bytes, but it has 50",
    ]


def test_line_ends_and_a_byte_order_mark_are_passed_over():
    assert found_in(b"\xef\xbb\xbf" + GOOD + b"\r\n" + written("marc21", [ARTICLE]) + b"\r\n\x1a") == [[], []]


def test_a_record_that_lies_about_its_character_set():
    data = written("unimarc", [CHAPTER], encoding="cp1251").replace(b"0189", b"50  ")
    assert found_in(data) == ["field 200 is not in UTF-8, which the record declares"]


@given(
    st.sampled_from(["unimarc", "marc21", "marcxml"]), st.integers(0, 1200), st.binary(min_size=1, max_size=3)
)
def test_damage_anywhere_gives_a_report(name, at, junk):
    data = written(name, [CHAPTER])
    with suppress(HarvesterError):
        assert all(
            isinstance(found, str | list) for found in found_in(data[:at] + junk + data[at + len(junk) :])
        )


def test_the_command_passes_a_good_file():
    Path("good.mrc").write_bytes(GOOD * 2)
    done = harvester("validate", "good.mrc")
    assert (done.out, done.err.strip()) == ("", "good.mrc: 2 records, no faults")


def test_the_command_names_the_record_and_its_fault():
    Path("bad.mrc").write_bytes(GOOD + GOOD.replace(b"j2004", b"j1999"))
    done = harvester("validate", "bad.mrc", status=1)
    assert done.out.strip() == (
        'record 2 (http://lib.example/mlyny/2.html): 100$a/08-16 "j19990307" disagrees with 210$d "2004"'
    )
    assert done.err.strip() == "bad.mrc: 2 records, 1 with faults"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "holds no MARC records"),
        (b"title;date\n", "neither ISO 2709 nor XML"),
        (b"<a>", "not well-formed"),
    ],
)
def test_the_command_says_what_a_file_is_not(data, cause):
    Path("other").write_bytes(data)
    assert cause in harvester("validate", "other", status=1).err

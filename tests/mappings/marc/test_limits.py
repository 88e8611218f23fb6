import pytest

from mappings.errors import HarvesterError
from mappings.marc.fields import Field, MarcRecord
from mappings.marc.iso2709 import read_record, write_record
from mappings.marc.marc21 import marc21_record
from mappings.marc.unimarc import unimarc_bytes
from tests.support.catalogue import OVERSIZED, UKRAINIAN, person
from tests.support.records import record

LEADER = "00000nam  22000003i 450 "
both_encodings = pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])


def fitted(one, encoding):
    data, warnings = unimarc_bytes(one, UKRAINIAN, encoding)
    return read_record(data, encoding), warnings


def texts(marc, tag, code="a"):
    return [text for field in marc.tagged(tag) for text in field.values(code)]


@pytest.mark.parametrize(("encoding", "parts"), [("utf-8", 4), ("cp1251", 3)])
def test_a_long_abstract_is_split_at_words_and_loses_nothing(encoding, parts):
    abstract = "Слово за словом. " * 1200 + "Кінець."
    marc, warnings = fitted(record(description=abstract), encoding)
    assert " ".join(texts(marc, "330")) == abstract
    assert warnings == [f"description: field 330 is over 9,999 bytes; it is split into {parts}"]


@pytest.mark.parametrize(("length", "fields"), [(9994, 1), (9995, 2)])
def test_a_field_is_filled_to_its_last_byte(length, fields):
    assert len(texts(fitted(record(description="x" * length), "utf-8")[0], "330")) == fields


@both_encodings
def test_many_keywords_go_on_in_further_fields(encoding):
    keywords = [f"ключове слово {number}" for number in range(900)]
    assert texts(fitted(record(subject=keywords), encoding)[0], "610") == keywords


@both_encodings
def test_a_long_title_is_shortened_and_keeps_its_author(encoding):
    marc, warnings = fitted(record(person("creator", "Гнатюк, О."), title="назва " * 3000), encoding)
    assert texts(marc, "200")[0].endswith("назва назва...")
    assert texts(marc, "200", "f") == ["О. Гнатюк"]
    assert warnings == ["title: field 200 is over 9,999 bytes; it is shortened"]


def test_an_address_is_never_cut():
    one = record(url="http://lib.example/" + "a" * 12000, rights="http://lib.example/" + "я" * 2000)
    marc, warnings = fitted(one, "utf-8")
    assert [field.data for field in marc.tagged("001")] == [one.id]
    assert [field.subfields for field in marc.tagged("856")] == [(("a", "lib.example"),)]
    assert [warning.partition(": an address of over")[0] for warning in warnings] == ["identifier", "rights"]


@both_encodings
def test_a_full_record_gives_up_its_last_authors_and_nothing_else(encoding):
    names = [person("creator", f"Прізвище{number}, Олена Петрівна") for number in range(3000)]
    marc, warnings = fitted(record(*names, title="Назва", description="Анотація", subject="мапи"), encoding)
    kept = texts(marc, "701")
    assert kept == [f"Прізвище{number}" for number in range(len(kept))]
    assert int(marc.leader[:5]) > 99_000
    assert {"001", "100", "200", "330", "610", "801", "856"} <= {field.tag for field in marc.fields}
    assert warnings == [
        f"creator: the record is over 99,999 bytes; fields 701 left out: {3000 - len(kept):,}"
    ]


def test_marc_21_marks_a_shortened_record():
    assert next(marc21_record(OVERSIZED, UKRAINIAN).tagged("008")).data[38] == "s"
    assert next(marc21_record(record(description="word " * 4000), UKRAINIAN).tagged("008")).data[38] == " "


@pytest.mark.parametrize(
    ("length", "count", "cause"), [(9995, 1, "field 300 is over"), (9000, 12, "record is over")]
)
def test_the_writer_refuses_what_it_would_corrupt(length, count, cause):
    with pytest.raises(HarvesterError, match=cause):
        write_record(MarcRecord(LEADER, [Field("300", "  ", (("a", "x" * length),))] * count))

import subprocess

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mappings.authority import irbis, unimarc
from mappings.authority.fields import Field
from mappings.authority.record import Authority
from mappings.cataloguing import Agency
from mappings.marc.fields import Field as MarcField
from mappings.marc.fields import MarcRecord
from mappings.marc.iso2709 import write_record
from tests.support.authorities import FILE, authority
from tests.support.programs import require
from tests.support.records import MOMENT

AUTHORITIES = {entry.authority.id: entry.authority for entry in irbis.read_file(FILE.encode(), "names.txt")}
HEADINGS = {key: one.heading for key, one in AUTHORITIES.items()}
LEADER = "00000nx  b2200000   450 "


def marc(one, encoding="utf-8"):
    agency = Agency(code="UA-ZOB", country="UA", language="ukr")
    return unimarc.marc_record(one, unimarc.Life(MOMENT, MOMENT, False), agency, encoding, HEADINGS.get)


def back(record):
    (entry,) = unimarc.read_file(write_record(record))
    assert entry.authority, entry.fault
    return entry.authority


def field(line):
    """`210 02$aName`, with `#` for a blank."""
    head, *subfields = line.replace("#", " ").split("$")
    if not subfields:
        return MarcField(head[:3], data=head[4:])
    return MarcField(head[:3], head[4:], tuple((text[0], text[1:]) for text in subfields))


def standard(record):
    return [one for one in record.fields if one.tag != "990"]


def test_the_standard_fields():
    assert standard(marc(AUTHORITIES["10"])) == [
        field("001 10"),
        field("005 20261220103000.0"),
        field("035 ##$a(UA-ZOB)10"),
        field("100 ##$a20261220aukry50######ca0"),
        field("102 ##$aUA"),
        field("152 ##$alocal"),
        field("210 02$7ca$8ukr$aЗаріченська обласна бібліотека імені О. І. Лугового$cЗарічне"),
        field("410 02$5d$aЗаріч. обл. б-ка"),
        field("410 02$aЗОБ"),
        field("410 02$5z0$aЛугівка"),
        field("510 01$320$5g$aАкадемія степових наук$bВідділення історії$bСектор архівів"),
        field("510 02$311$5a$aЗаріченська губернська книгозбірня"),
        field("710 02$3900$8eng$aZarichne Regional Library"),
        field("801 #0$aUA$bЗОБ$c20200131"),
        field("856 4#$uhttp://www.zob.example"),
    ]


def test_a_meeting_a_number_and_a_reference_record():
    assert (
        field('210 12$a"Книга і степ", наукова конференція$d4$f2011$eЗарічне')
        in marc(AUTHORITIES["40"]).fields
    )
    assert field("210 02$aЗаріченська міська лікарня №3") in marc(AUTHORITIES["30"]).fields
    assert field("801 #0$aUA$bUA-ZOB$c20261220") in marc(AUTHORITIES["30"]).fields
    assert marc(authority("#1: 5", "#210: ^AМузей", "#920: REF")).leader[6] == "y"


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])
@pytest.mark.parametrize("one", AUTHORITIES.values(), ids=AUTHORITIES)
def test_irbis_survives_the_journey(one, encoding):
    assert back(marc(one, encoding)) == one


_VALUES = st.lists(
    st.sampled_from(["^A", "^b", "^3", "^N", "^5g", "^2", "^6", "^R", "^I", "^1", "^", "я", "0", " "])
)
_TAGS = st.sampled_from(
    [2, 5, 35, 100, 102, 152, 300, 410, 510, 710, 801, 803, 810, 840, 856, 990, 1119, 9900]
)


@given(st.lists(st.builds(Field, _TAGS, _VALUES.map("".join)), max_size=6))
def test_any_fields_survive_the_journey(fields):
    one = Authority((Field(1, "7"), *fields, Field(210, "^AМузей")))
    returned = back(marc(one)).fields
    assert sorted(returned) == sorted(one.fields)
    assert [field.tag for field in returned] == [field.tag for field in one.fields]


def test_a_field_changed_in_another_system_outranks_its_copy():
    record = marc(AUTHORITIES["10"])
    fields = [field("210 02$aНова назва") if one.tag == "210" else one for one in record.fields]
    changed = back(record._replace(fields=[*fields, field("410 02$aЩе одна")]))
    assert changed.heading.display == "Нова назва"
    assert changed.variants == ["Заріч. обл. б-ка", "ЗОБ", "Ще одна"]
    assert changed.text(840) == "Зарічне"


def test_a_record_from_another_system_keeps_its_fields():
    fields = [
        field("001 FR7"),
        field("005 20261220103000.0"),
        field("100 ##$a19990101afrey50######ba0"),
        field("101 1#$afre"),
        field("152 ##$aAFNOR"),
        field("210 01$912$8frefre$aUniversité de Valmer$cFrance$bInstitut$cPort-Clair$jActes"),
        field("300 1#$aUne note"),
        field("510 02$3FR1$5g$aRéseau Valmer"),
        field("801 #3$aFR$bVAL$c19990101"),
        field("856 40$uhttps://valmer.example/$zSite"),
        field("920 ##$alocal"),
    ]
    one = back(MarcRecord(LEADER, fields))
    assert one.heading.display == "Université de Valmer (France). Institut (Port-Clair)"
    assert (one.sites, one.notes, one.name.language) == (["https://valmer.example/"], ["Une note"], "fre")
    assert one.links == [("parent", "FR1", "Réseau Valmer")]
    assert [(made.tag, made.indicators, sorted(made.subfields)) for made in standard(marc(one))] == [
        (found.tag, found.indicators, sorted(found.subfields))
        for found in (*fields[:2], field("035 ##$a(UA-ZOB)FR7"), *fields[2:])
    ]


@pytest.mark.parametrize(("code", "encoding"), [("0189", "cp1251"), ("0179", "cp866"), ("0189", "utf-8")])
def test_code_pages(code, encoding):
    fields = [field("001 1"), field(f"100 ##$a19990101arusy{code}####ca0"), field("210 02$aМузей")]
    assert back(MarcRecord(LEADER, fields, encoding)).heading.display == "Музей"


def test_bad_records_are_named_and_the_others_are_read():
    good = write_record(marc(AUTHORITIES["30"]))
    person = write_record(MarcRecord(LEADER, [field("001 1"), field("200 #1$aЛуговий")]))
    book = write_record(MarcRecord("00000nam  2200000   450 ", [field("210 ##$aКиїв")]))
    data = b"\r\n".join([good, good[:60] + good[70:], person, book, good, good[:-30]])
    entries = list(unimarc.read_file(data))
    assert [entry.place for entry in entries if entry.authority] == ["record 1", "record 5"]
    causes = ["leader says", "no field 210", "bibliographic", "leader says"]
    assert all(map(str.__contains__, [entry.fault for entry in entries if entry.fault], causes))


@given(st.data())
def test_a_damaged_record_never_raises(data):
    whole = write_record(marc(AUTHORITIES["10"]))
    at = data.draw(st.integers(0, len(whole) - 1))
    damaged = whole[:at] + data.draw(st.binary(min_size=1, max_size=1)) + whole[at + 1 :]
    assert all(entry.authority or entry.fault for entry in unimarc.read_file(damaged))


def test_what_does_not_fit_is_reported():
    record = marc(authority("#1: 5", "#210: ^AMusée", f"#300: ^A{'слово ' * 2000}"), "cp1251")
    assert back(record).heading.display == "Musee"
    assert [warning.split(": ")[0] for warning in record.warnings] == ["record 5"] * len(record.warnings)
    assert "replaced" in record.warnings[0]
    assert "shortened" in record.warnings[1]


def test_other_programs_read_it(tmp_path):
    path = tmp_path / "names.mrc"
    path.write_bytes(b"".join(write_record(marc(one)) for one in AUTHORITIES.values()))
    assert [one["001"].data for one in pymarc.MARCReader(path.read_bytes(), force_utf8=True)] == [
        *AUTHORITIES
    ]
    done = subprocess.run([require("yaz-marcdump", "yaz"), "-n", path], capture_output=True, check=True)
    assert done.stdout + done.stderr == b""

import pytest

from mappings.authority.fields import Field
from mappings.authority.record import Authority
from mappings.errors import HarvesterError
from pipelines.catalogue.authorities import changes
from pipelines.store.authorities import file
from tests.support.authorities import FILE, authority, exported, irbis, loaded


def held(store, authority_id):
    return file.require(store, authority_id).authority


def replace_field(store, authority_id, old, new=None):
    found = file.require(store, authority_id)
    fields = (new if field == old else field for field in found.authority.fields)
    changes.save(store, Authority(tuple(filter(None, fields))), found.revision)


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("cp1251", "\r\n")])
def test_a_file_survives_byte_for_byte(store, encoding, line_end):
    data = FILE.replace("\n", line_end).encode(encoding)
    assert loaded(store, data).counts == {"new": 6}
    assert exported(store, "irbis", encoding) == data


@pytest.mark.parametrize("name", ["irbis", "unimarc"])
def test_a_second_import_changes_nothing(store, name):
    loaded(store)
    assert loaded(store, exported(store, name)).counts == {"unchanged": 6}
    assert exported(store) == FILE.encode()


def test_a_second_import_updates(store):
    loaded(store)
    result = loaded(store, FILE.replace("^aЗОБ", "^aЗОУНБ"))
    assert result.counts == {"updated": 1, "unchanged": 5}
    assert exported(store).decode() == FILE.replace("^aЗОБ", "^aЗОУНБ")


def test_a_record_without_an_id_is_known_by_its_heading(store):
    loaded(store, irbis("#210: ^AМузей степу"))
    made = next(file.every(store)).authority.id
    assert loaded(store, irbis("#210: ^AМузей степу")).counts == {"unchanged": 1}
    assert loaded(store, irbis("#210: ^AМУЗЕЙ СТЕПУ", "#410: ^AМС")).counts == {"updated": 1}
    assert (file.count(store), held(store, made).variants) == (1, ["МС"])


def test_a_record_without_an_id_adds_to_its_namesake(store):
    loaded(store)
    for _ in range(2):
        loaded(store, irbis("#210: ^AПовітова читальня", "#410: ^AЧитальня"))
        loaded(store)
    assert (file.count(store), held(store, "12").variants) == (6, ["Читальня"])
    assert held(store, "12").text(1119) == "5c1e"


def test_an_id_twice_in_a_file(store):
    result = loaded(store, irbis("#1: 1", "#210: ^AМузей") + irbis("#1: 1", "#210: ^AАрхів"))
    assert result.faults == ["line 4: the record at line 1 has the same id 1; keep one of them"]
    assert held(store, "1").heading.display == "Музей"


def test_what_a_cataloguer_added_and_removed_outlasts_imports(store):
    loaded(store)
    changes.add_variant(store, "Обласна книгозбірня", "10")
    replace_field(store, "10", Field(410, "^aЗОБ^12^90^J2001"))
    newer = FILE.replace("#840: Зарічне", "#410: ^AЗОУНБ")
    for data in (FILE, exported(store), exported(store, "unimarc"), FILE, newer, newer):
        assert loaded(store, data).notes == []
    assert sorted(held(store, "10").variants) == ["ЗОУНБ", "Заріч. обл. б-ка", "Обласна книгозбірня"]
    assert held(store, "10").all(840) == []


def test_a_variant_stays_when_an_export_comes_back_changed(store):
    loaded(store)
    changes.add_variant(store, "Третя лікарня", "30")
    loaded(store, exported(store).decode().replace("#1: 30\n", "#1: 30\n#102: UA\n"))
    loaded(store)
    assert held(store, "30").variants == ["Третя лікарня"]


def test_a_heading_changed_on_both_sides(store):
    loaded(store)
    replace_field(store, "12", Field(210, "^AПовітова читальня"), Field(210, "^AНародна читальня"))
    assert loaded(store, FILE.replace("5c1e", "5c1f")).notes == []
    newer = FILE.replace("#210: ^AПовітова читальня", "#210: ^AЗемська читальня")
    (note,) = loaded(store, newer).notes
    assert note.startswith("line 20: 12 keeps the heading")
    assert loaded(store, newer).counts == {"unchanged": 6}
    assert (held(store, "12").heading.display, held(store, "12").variants) == (
        "Народна читальня",
        ["Земська читальня"],
    )


def test_a_merged_record_does_not_come_back(store):
    loaded(store)
    changes.merge(store, "12", "11")
    merged = exported(store)
    assert loaded(store).counts == {"unchanged": 6}
    assert exported(store) == merged
    result = loaded(store, FILE.replace("#1119: 5c1e", "#410: ^AЧитальня"))
    assert result.notes == ["line 20: 12 has been merged into 11, and stays so"]
    assert (file.count(store), held(store, "12").variants) == (5, ["Повітова читальня", "Читальня"])


def test_a_record_made_here_takes_what_another_system_added(store):
    made = changes.add(store, authority("#210: ^AМузей степу")).heading.id
    loaded(store, exported(store).replace(b"*****", "#410: ^AМС\r\n*****".encode()))
    assert (file.count(store), held(store, made).variants) == (1, ["МС"])


@pytest.mark.parametrize("data", [b"", b"\n*****\n"])
def test_a_file_with_no_records(store, data):
    with pytest.raises(HarvesterError, match=r"names\.txt holds no records"):
        loaded(store, data)

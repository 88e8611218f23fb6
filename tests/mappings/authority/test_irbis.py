import pytest
from hypothesis import given
from hypothesis import strategies as st

from mappings.authority.irbis import read_file, read_record, record_text
from mappings.errors import HarvesterError
from tests.support.authorities import FILE, LIBRARY, irbis


def again(data):
    return "".join(record_text(entry.authority) for entry in read_file(data, "names.txt"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1251", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_file_comes_back_as_it_was(encoding, line_end):
    assert again(FILE.replace("\n", line_end).encode(encoding)) == FILE


def test_joined_files_blank_lines_and_a_missing_last_separator():
    text = "\ufeff" + FILE.replace("*****\n", "***** \n\n\ufeff").removesuffix("***** \n\n\ufeff")
    assert again(text.encode()) == FILE


def test_the_form_of_a_display():
    assert record_text(read_record("#1/1:_7\r\n#210/1:_^AМузей")) == irbis("#1: 7", "#210: ^AМузей")


def test_what_a_record_says():
    library = next(read_file(FILE.encode(), "names.txt")).authority
    assert (library.heading.display, library.heading.country) == (LIBRARY, "UA")
    assert library.variants == ["Заріч. обл. б-ка", "ЗОБ"]
    assert [link[:2] for link in library.links] == [("earlier", "11"), ("parallel", "900"), ("parent", "20")]


@pytest.mark.parametrize(
    ("lines", "place", "cause"),
    [
        (["#1: 2", "#410: ^AМузей"], "line 4", "no heading"),
        (["#1: 2", "#210: ^A«»"], "line 4", "no heading"),
        (["#1: 2", "210 Музей"], "line 5", '"210 Музей" is no field'),
        (["#210: ^AМузей", "#210: ^AАрхів"], "line 4", "repeated"),
        (["#210: ^AКиїв^D1998", "#920: PAZK"], "line 4", "PAZK"),
        (["#200: ^AНазва книжки", "#210: ^AКиїв"], "line 4", "title"),
    ],
)
def test_a_bad_record_is_named_and_the_others_are_read(lines, place, cause):
    text = irbis("#1: 1", "#210: ^AПерша") + irbis(*lines) + irbis("#1: 3", "#210: ^AТретя")
    first, bad, third = read_file(text.encode(), "names.txt")
    assert (first.authority.id, bad.authority, bad.place, third.authority.id) == ("1", None, place, "3")
    assert cause in bad.fault


def test_a_damaged_byte_costs_one_record():
    data = FILE.encode().replace("лікарня".encode(), "лікарня".encode()[:-1])
    entries = list(read_file(data, "names.txt"))
    assert [entry.place for entry in entries if entry.fault] == ["line 33"]
    assert entries[0].authority.heading.display == LIBRARY


@pytest.mark.parametrize("encoding", ["koi8_u", "cp866"])
def test_another_code_page_is_refused_rather_than_garbled(encoding):
    with pytest.raises(HarvesterError, match="save it as UTF-8"):
        read_file(FILE.encode(encoding, "replace"), "names.txt")


@given(
    st.lists(st.sampled_from(["#210: ", "#1:", "#", "^A", "^", "*****", "\n", "я", "7", " "])).map("".join)
)
def test_any_text_gives_records_or_faults(text):
    for entry in read_file(text.encode(), "names.txt"):
        assert entry.fault or read_record(record_text(entry.authority)) == entry.authority

import pytest

from mappings.errors import HarvesterError
from mappings.textfiles import decode_text

TEXT = 'name = "Обласна бібліотека"\ncode = "UA"\n'


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp1251", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_text_is_read_however_it_was_saved(encoding, line_end):
    assert decode_text(TEXT.replace("\n", line_end).encode(encoding), "a.toml") == TEXT


def test_one_bad_byte_does_not_turn_utf8_into_windows_1251():
    with pytest.raises(HarvesterError, match=r"a\.toml, line 3: a byte is not UTF-8"):
        decode_text(TEXT.encode() + b"\xe9", "a.toml")


def test_a_binary_file_is_refused():
    with pytest.raises(HarvesterError, match="is not text"):
        decode_text(b"PK\x03\x04\0\0\0\0\0", "list.xlsx")

import pytest

from mappings.cataloguing import CATALOGUING_LANGUAGES
from mappings.normal.qualifiers import known_roles
from mappings.normal.types import known_types
from mappings.vocabulary.dates import read_dating
from mappings.vocabulary.text import as_uri, one_line
from mappings.vocabulary.types import type_label
from mappings.vocabulary.words import table, words_in


@pytest.mark.parametrize("language", CATALOGUING_LANGUAGES)
def test_every_type_role_and_word_is_in_each_language(language):
    assert [term for term in known_types() if not type_label(term, language)] == []
    assert [role for role in known_roles("contributor") if language not in table("roles").get(role, ())] == []
    assert all(words_in(language).values())


@pytest.mark.parametrize("value", ["", "soon", "0000", "9999", "1995/1990", "../..", "2003/soon", "२००३"])
def test_what_is_no_date(value):
    assert read_dating(value) is None


def test_control_characters_become_spaces():
    assert one_line(" a\x1fb\r\n\x1b[0m\u202ec\ud800") == "a b [0m c"


@pytest.mark.parametrize(
    ("address", "uri"),
    [
        ("http://lib.example/a%20b?c=d#e", "http://lib.example/a%20b?c=d#e"),
        ("http://lib.example/я <100%>", "http://lib.example/%D1%8F%20%3C100%25%3E"),
        ("javascript:alert(1)", None),
        ("pages/a.html", None),
    ],
)
def test_an_address_as_a_uri(address, uri):
    assert as_uri(address) == uri

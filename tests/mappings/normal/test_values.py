import pytest
from hypothesis import given
from hypothesis import strategies as st

from mappings.normal.identifiers import normal_identifier
from mappings.normal.keywords import split_keywords
from mappings.normal.qualifiers import (
    Refinement,
    known_qualifiers,
    known_roles,
    known_schemes,
    read_qualifier,
)
from mappings.normal.text import clean_text
from mappings.normal.types import dcmi_type, known_types, normal_type
from mappings.vocabulary.notes import NOTE_QUALIFIERS


@pytest.mark.parametrize(
    ("text", "clean"),
    [
        ("Notes on &lt;i&gt;Salix&lt;/i&gt; &amp;amp; Populus", "Notes on Salix & Populus"),
        ("<p>One.</p><jats:p>Two\u00a0\n H<sub>2</sub>O</jats:p>", "One. Two H2O"),
        ("Киі\u0308в\x00 бі\xadблі\u202eотека", "Київ бібліотека"),
        ("Reader\x92s guide", "Reader’s guide"),
        ("Бібліотека".encode().decode("cp1251"), "Бібліотека"),
        ("Bücher".encode().decode("cp1252"), "Bücher"),
        ("List<T> when a < b > c", "List<T> when a < b > c"),
        ("http://x.example/?a=1&copy=2&notes;", "http://x.example/?a=1&copy=2&notes;"),
    ],
)
def test_text_is_cleaned(text, clean):
    assert clean_text(text) == clean


@given(st.text(st.characters()))
def test_clean_text_is_one_line_that_stays_as_it_is(text):
    clean = clean_text(text)
    assert clean_text(clean) == clean
    assert len(clean.encode().decode().splitlines()) <= 1


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        (
            "Ключові слова: рукописи, стародруки; мапи, літописи.",
            ["рукописи", "стародруки", "мапи", "літописи"],
        ),
        ("2,4-dinitrophenol, salts (sodium, zinc),,", ["2,4-dinitrophenol", "salts (sodium, zinc)"]),
        ("Libraries, Academic--Ukraine", ["Libraries, Academic--Ukraine"]),
    ],
)
def test_keywords_are_split(text, terms):
    assert split_keywords(text) == terms


@pytest.mark.parametrize(
    ("text", "declared", "value", "scheme"),
    [
        ("https://dx.doi.org/10.1000/a%3Cb", None, "10.1000/a<b", "DOI"),
        ("DOI: 10.1000/xyz.", "URL", "10.1000/xyz", "DOI"),
        ("http://hdl.handle.net/1854/LU-1", None, "1854/LU-1", "Handle"),
        ("hdl:123456789/7", None, "123456789/7", None),
        ("urn:isbn:9780306406157", None, "978-0-306-40615-7", "ISBN"),
        ("ISBN 0–8044–2957–Х (в опр.)", None, "0-8044-2957-X", "ISBN"),
        ("0306406152", None, "0306406152", None),
        ("03785955", "ISSN", "0378-5955", "ISSN"),
        ("0378-5955", None, "0378-5955", "ISSN"),
        ("urn:nbn:de:101-2020", None, "urn:nbn:de:101-2020", "URN"),
        ("javascript:alert(1)", "URL", "javascript:alert(1)", None),
        ("GB99-12345", "BNB", "GB99-12345", "BNB"),
    ],
)
def test_identifiers_get_their_standard_form(text, declared, value, scheme):
    assert normal_identifier(text, declared) == (value, scheme, None)
    assert normal_identifier(value, scheme) == (value, scheme, None)


@pytest.mark.parametrize(("text", "scheme"), [("978-0-306-40615-8", "ISBN"), ("0378-5956", "ISSN")])
def test_a_wrong_check_digit_keeps_its_scheme_and_warns(text, scheme):
    assert normal_identifier(text, scheme) == (text, scheme, f'{scheme} "{text}" has a wrong check digit')


@pytest.mark.parametrize(
    ("text", "term", "above"),
    [
        ("text.thesis.doctoral", "Text.Thesis.Doctoral", "Text"),
        ("info:eu-repo/semantics/masterThesis", "Text.Thesis.Masters", "Text"),
        ("https://schema.org/ScholarlyArticle", "Text.Article", "Text"),
        ("http://purl.org/coar/resource_type/c_2f33", "Text.Monograph", "Text"),
        ("Стаття / Article", "Text.Article", "Text"),
        ("website", "Text", "Text"),
        ("http://purl.org/dc/dcmitype/StillImage", "StillImage", "StillImage"),
        ("Image.Moving.Film", "Image.Moving.Film", "MovingImage"),
        ("Data.Structured.Text", "Data.Structured.Text", "Dataset"),
        ("Notated music", "Image.Score", "StillImage"),
        ("Broadside", "Broadside", None),
    ],
)
def test_types_become_terms(text, term, above):
    assert (normal_type(text), dcmi_type(term)) == (term, above)


def test_every_term_is_its_own_normal_form_and_lies_below_a_dcmi_type():
    for term in known_types():
        assert normal_type(term) == term
        assert "." not in dcmi_type(term)
        assert dcmi_type(term) in known_types()


@pytest.mark.parametrize(
    ("element", "text", "found"),
    [
        ("relation", "ISPARTOF.issn", Refinement("isPartOf", "ISSN")),
        ("date", "DataGathered", Refinement("gathered")),
        ("subject", "УДК", Refinement(scheme="UDC")),
        ("coverage", "PlaceName", Refinement("spatial")),
        ("description", "Sponsor", Refinement("Sponsor")),
        ("contributor", "PersonalName.Editor", Refinement(kind="person", role="editor")),
        ("creator", "CorporateName.Address", Refinement(kind="body", contact="address")),
    ],
)
def test_qualifiers_are_read(element, text, found):
    assert read_qualifier(element, text) == found


def test_the_lists_for_an_editor():
    assert known_qualifiers("description") == ("abstract", *NOTE_QUALIFIERS)
    assert "UDC" in known_schemes("subject")
    assert "translator" in known_roles("contributor")
    assert known_roles("title") == known_schemes("title") == ()

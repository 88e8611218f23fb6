from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mappings.classification import Class, built_in
from mappings.classification.files import read_classes
from mappings.errors import HarvesterError


@pytest.mark.parametrize(
    ("scheme", "notation", "division", "caption"),
    [
        ("UDC", '94(477)"19"', "94", "Історія"),
        ("UDC", "(477)94", "94", "Історія"),
        ("UDC", "004.738.5:02", "00", "Комп’ютери та програми"),
        ("UDC", "1(091)", "10", "Філософія. Психологія"),
        ("UDC", "(075.8)", "", None),
        ("DDC", "947.7", "94", "History of Europe"),
    ],
)
def test_a_notation_has_a_division_and_the_nearest_caption(scheme, notation, division, caption):
    assert (built_in(scheme).division(notation), built_in(scheme).caption(notation, "ukr")) == (
        division,
        caption,
    )


def test_every_udc_class_is_named_in_the_three_languages():
    assert {tuple(one.captions) for one in built_in("UDC").classes} == {("eng", "ukr", "rus")}


def test_a_librarys_caption_wins_and_the_description_stays():
    scheme = built_in("UDC").extended([Class("94", {"ukr": "Минуле"}), Class("94(477)", {"ukr": "Україна"})])
    assert [scheme.caption(number, "ukr") for number in ("94(438)", "94(477)")] == ["Минуле", "Україна"]
    assert next(one for one in scheme.classes if one.number == "94").topics


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize("delimiter", ["\t", ";"])
def test_a_table(encoding, delimiter):
    text = "Індекс|Назва\r\n63,3|Історія|козацтво\r\n\r\n 84 |Художня література\r\n".replace("|", delimiter)
    Path("bbk.tsv").write_bytes(text.encode(encoding))
    assert read_classes(Path("bbk.tsv"), "ukr") == [
        Class("63.3", {"ukr": "Історія"}, ("козацтво",)),
        Class("84", {"ukr": "Художня література"}),
    ]


def test_skos():
    Path("udc.ttl").write_text(
        "@prefix s: <http://www.w3.org/2004/02/skos/core#> .\n"
        '<http://c.example/1> s:notation "908"; s:prefLabel "Краєзнавство"@uk, "Local studies"@en;'
        ' s:scopeNote "минуле села"@uk .',
        "utf-8",
    )
    assert read_classes(Path("udc.ttl"), "eng") == [
        Class("908", {"ukr": "Краєзнавство", "eng": "Local studies"}, ("минуле села",))
    ]


@pytest.mark.parametrize(
    ("name", "text", "fault"),
    [("a.tsv", "94\tHistory\nMaps\n", "line 2"), ("a.tsv", "", "no class"), ("a.ttl", "<a> <b", "as SKOS")],
)
def test_a_broken_file_is_named_with_its_fault(name, text, fault):
    Path(name).write_text(text, "utf-8")
    with pytest.raises(HarvesterError, match=fault):
        read_classes(Path(name), "eng")


@given(st.text(), st.sampled_from(["UDC", "DDC", "BBK"]))
def test_any_text_has_a_division_of_two_places_or_none(notation, scheme):
    assert len(built_in(scheme).division(notation)) in (0, 2)

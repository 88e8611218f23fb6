import pytest
from hypothesis import given
from hypothesis import strategies as st

from mappings.normal.abstracts import read_abstract, whole_sentences
from mappings.normal.citations import Citation, read_citation, read_source
from mappings.normal.imprints import split_imprints
from mappings.normal.licences import creative_commons, licence_name
from mappings.normal.owners import copyright_holder

TITLES = ["Old charts of the coast", "Давні мапи узбережжя"]
EN, UK = "Doe, A. (2020) Old charts of the coast.", "Коваль О. Давні мапи узбережжя"


@pytest.mark.parametrize(
    ("text", "host"),
    [
        (f"{EN} Chart Studies, 4 (2). pp. 1-9.", ("Chart Studies", "4", "2", "1-9")),
        (f"{EN} Chart Studies, 12(3), 45–67.", ("Chart Studies", "12", "3", "45-67")),
        (f"{EN} Chart Stud Int. 2015;12(3):45-67.", ("Chart Stud Int", "12", "3", "45-67")),
        (
            "Doe, A. “Another title.” Sea Letters B 699, no. 1–2 (May 2011): 25–47.",
            ("Sea Letters B", "699", "1-2", "25-47"),
        ),
        (f"{EN} Edited by Bob M. Roe. Tides 8 (November 27, 2014): e11.", ("Tides", "8", "", "e11")),
        (
            f"{EN} In B. Roe (Ed.), Maps of Europe (pp. 45–67). Tide Press.",
            ("Maps of Europe", "", "", "45-67"),
        ),
        (
            f"{UK} / О. Коваль // Вісник музею. – 2019. – № 4 (73). – С. 12–17.",
            ("Вісник музею", "", "4 (73)", "12-17"),
        ),
        (
            f"{UK} // Записки : зб. наук. пр. — Київ, 2019. — Т. 12, вип. 3. — С. 5-7.",
            ("Записки", "12", "3", "5-7"),
        ),
        (
            f"{UK}. Вісник музею. Серія історична. Львів, 2019. Вип. 54. С. 12–17.",
            ("Вісник музею. Серія історична", "", "54", "12-17"),
        ),
        (f"{EN} PhD thesis, Tide University.", ("", "", "", "")),
        (f"{UK} : монографія / О. Коваль. – Київ : Либідь, 2019. – 250 с.", ("", "", "", "")),
    ],
)
def test_a_citation_gives_its_host(text, host):
    assert read_citation(text, TITLES)[:4] == host


def test_a_citation_gives_its_standard_numbers():
    text = f"{EN} Tides. ISSN 0378-5955 DOI: 10.5555/t.4 <http://dx.doi.org/10.5555/t.4>"
    assert read_citation(text, TITLES) == Citation("Tides", issn="0378-5955", doi="10.5555/t.4")


@pytest.mark.parametrize(
    ("text", "host"),
    [
        ("J. Tide Res., 2014, 79 (3), pp 880–887", ("J. Tide Res.", "79", "3", "880-887")),
        ("Вісник; Том 12 № 1(23) (2024); 5-15", ("Вісник", "12", "1(23)", "5-15")),
        ("Zeitschrift für Karten 12 (2001) 3, S. 45-60", ("Zeitschrift für Karten", "12", "3", "45-60")),
        ("Studies in 20th Century Maps", ("Studies in 20th Century Maps", "", "", "")),
    ],
)
def test_a_source_is_parted_from_its_numbering(text, host):
    assert read_source(text)[:4] == host


@pytest.mark.parametrize(
    ("text", "parts", "year"),
    [
        ("Київ : Основи, 2003", [(("Київ",), "Основи")], "2003"),
        ("Київ ; Львів : Основи", [(("Київ", "Львів"), "Основи")], ""),
        ("К. : Основи ; Х. : Фоліо", [(("К.",), "Основи"), (("Х.",), "Фоліо")], ""),
        ("Tideport, NJ : Tide Press, c1999", [(("Tideport, NJ",), "Tide Press")], "1999"),
        ("Tide Press, London", [(("London",), "Tide Press")], ""),
        ("[S.l.] : Tide Press", [((), "Tide Press")], ""),
        ("м. Полтава", [(("Полтава",), "")], ""),
        ("Tide: books for sailors", [((), "Tide: books for sailors")], ""),
        ("University of the Coast, London", [((), "University of the Coast, London")], ""),
    ],
)
def test_an_imprint_is_split(text, parts, year):
    imprints, found = split_imprints(text)
    assert ([one[:2] for one in imprints], found) == (parts, year)


@pytest.mark.parametrize(
    ("line", "holder"),
    [
        ("Copyright © 2001-2021 Tide Trust, Inc. All rights reserved.", "Tide Trust, Inc."),
        ("Tide Trust © 2021 | Privacy", "Tide Trust"),
        ("© 2010–2024 рр. Бібліотека ім. І. Франка. Усі права захищено.", "Бібліотека ім. І. Франка"),
        ("© Агентство «Вісти», 2020", "Агентство «Вісти»"),
        ("© 2021. Powered by a program", ""),
        ("© The Author(s) 2020", ""),
    ],
)
def test_the_holder_of_a_copyright(line, holder):
    assert copyright_holder(line) == holder


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("http://creativecommons.org/licenses/by-nc/4.0/deed.uk", "CC BY-NC 4.0"),
        ("creativecommons.org/licenses/by-sa/3.0/de/legalcode", "CC BY-SA 3.0 DE"),
        ("Creative Commons Attribution-NonCommercial-NoDerivatives 4.0", "CC BY-NC-ND 4.0"),
        ("CC0", "CC0 1.0"),
        ("a Creative Commons Attribution licence", None),
    ],
)
def test_a_licence_is_known_by_its_address_or_by_its_name_and_version(text, name):
    assert licence_name(creative_commons(text) or "") == name


@given(st.lists(st.sampled_from([*"1(.,:;/ -)©", "Vol", "pp", "С", "2020", "Київ", "УДК", "In", "Abstract"])))
def test_no_text_breaks_the_parsers(pieces):
    text = "".join(pieces)
    assert read_citation(text, TITLES).host.strip() == read_citation(text, TITLES).host
    assert len(read_source(text).host) <= len(text)
    assert read_abstract(text).text in text
    assert text.startswith(whole_sentences(text))
    assert split_imprints(text)[0]
    assert len(copyright_holder(text)) <= len(text)

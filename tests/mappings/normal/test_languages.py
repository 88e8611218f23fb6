import subprocess
import sys

import pytest

from mappings.normal.detection import text_language
from mappings.normal.languages import language_codes, language_tag

TEXTS = {
    "ukr": "Музей відкрито у 1924 році, і відтоді він збирає пам'ятки історії краю та листи його мешканців.",
    "rus": "Музей был открыт в 1924 году, и с тех пор он собирает памятники края и письма его жителей.",
    "eng": "The museum was opened in 1924, and it has collected the letters of people from the region.",
    "ger": "Das Museum wurde 1924 eröffnet und sammelt seitdem die Briefe der Menschen aus der Region.",
    "pol": "Muzeum otwarto w 1924 roku i od tego czasu zbiera ono listy mieszkańców oraz pamiątki z regionu.",
}
BELARUSIAN = (
    "Музей быў адкрыты ў 1924 годзе, і з таго часу ён збірае помнікі гісторыі краю і лісты яго жыхароў."
)


@pytest.mark.parametrize(
    ("codes", "texts"),
    [
        (("ukr",), ["uk", "uk-UA", "uk_UA.UTF-8", "ua", "UKR", "Ukrainian", "українська мова", "укр."]),
        (("ger",), ["de", "deu", "Deutsch", "http://id.loc.gov/vocabulary/iso639-2/ger"]),
        (("ukr", "eng"), ["uk, en", "uk en", "українська та англійська", "uk;q=0.9,en", "uk/en-GB/en-US"]),
        (("srp", "rum", "heb"), ["scc; mol; iw"]),
        (("grc",), ["grc"]),
        ((), ["und", "other", "x-default"]),
        (None, ["xx", "the", "several dialects of the north"]),
    ],
)
def test_languages_become_codes(codes, texts):
    assert [language_codes(text) for text in texts] == [codes] * len(texts)


@pytest.mark.parametrize(
    ("text", "tag"), [("pt_br", "pt-BR"), ("ua", "uk"), ("ger", "de"), ("sr-latn", "sr-Latn"), ("*", None)]
)
def test_the_language_of_a_value_is_a_well_formed_tag(text, tag):
    assert language_tag(text) == tag


@pytest.mark.parametrize("declared", [[], ["eng"], ["rus"]])
@pytest.mark.parametrize("code", TEXTS)
def test_the_text_tells_its_language(code, declared):
    assert text_language(TEXTS[code] * 4, declared) == code


def test_a_short_text_tells_nothing():
    assert text_language("Привіт!") is None


def test_a_language_without_a_word_list_is_not_taken_for_its_neighbour():
    assert text_language(BELARUSIAN, ["bel"]) is None
    assert text_language(BELARUSIAN, ["eng"]) == "bel"


def test_common_languages_never_load_the_model():
    code = (
        "import sys; from mappings.normal.detection import text_language;"
        f"[text_language(text) for text in {list(TEXTS.values())!a}]; sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0

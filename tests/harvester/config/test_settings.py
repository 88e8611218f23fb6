from dataclasses import asdict
from pathlib import Path

import pytest

from harvester.config.settings import Settings, load_settings, settings_from_json
from mappings.errors import HarvesterError


def load(text, encoding="utf-8"):
    Path("harvester.toml").write_bytes(text.encode(encoding))
    return load_settings()


def test_no_file_means_defaults_unless_one_was_named():
    assert load_settings() == Settings()
    with pytest.raises(HarvesterError, match=r"other\.toml cannot be read"):
        load_settings(Path("other.toml"))


def test_a_file_saved_by_notepad_is_read():
    settings = load('[agency]\r\nname = "Бібліотека"\r\nlanguage = "ukr"\r\n', "cp1251")
    assert (settings.cataloguing.agency.name, settings.agency.language) == ("Бібліотека", "ukr")
    assert settings_from_json(asdict(settings)) == settings


def test_a_name_pasted_from_a_word_processor_keeps_its_no_break_spaces():
    assert load('[agency]\nname = "Бібліотека №\xa07"').agency.name == "Бібліотека №\xa07"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[agency\n", r"harvester.toml is not valid TOML: .*line 1"),
        ('[agency]\nlangauge = "ukr"', r"agency.langauge: no such setting; did you mean language\?"),
        ('[agency]\nlanguage = "uk"', r'agency: "uk" is no language of cataloguing; try ukr'),
        ('[agency]\ncontact = "a\\nX-Evil: 1"', "line break"),
        ('[crawl]\ndelay = "slow"', r"crawl.delay: 'slow' does not fit"),
        ('[source.a]\nconstant = { date.issued = "1999" }', r'constant.date: .* write "date.issued"'),
        ('agency = "Бібліотека"', r"write \[agency\]"),
        ('[source."lib.example"]\nselcet = {}', r"did you mean select\?"),
    ],
)
def test_a_broken_file_is_explained(text, message):
    with pytest.raises(HarvesterError, match=message):
        load(text)


def test_a_profile_is_found_beside_the_settings(tmp_path):
    (tmp_path / "etc").mkdir()
    (tmp_path / "etc/settings.toml").write_text('[records]\nprofile = "ours.toml"')
    assert load_settings(Path("etc/settings.toml")).records.profile == str(tmp_path / "etc/ours.toml")


@pytest.mark.parametrize(
    ("url", "name", "applies"),
    [
        ("https://www.lib.example:8443/a", None, True),
        ("https://other.example/", "lib.example", True),
        ("https://old.lib.example/", None, False),
        ("file:///a.html", None, False),
    ],
)
def test_a_section_applies_by_source_name_or_by_host(url, name, applies):
    settings = load('[source."lib.example"]\nverify_certificate = false')
    assert settings.for_source(url, name).verify_certificate is not applies

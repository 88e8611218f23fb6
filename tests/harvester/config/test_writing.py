from pathlib import Path

import pytest

from harvester.config.writing import starter_text, write_settings
from mappings.errors import HarvesterError

PATH = Path("harvester.toml")
OWN = """# Наші налаштування
[agency]
name = "Бібліотека"  # повна назва

[source."lib.example"]
select = { title = "h2" }
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1251", "utf-16"])
def test_comments_and_other_keys_stay(encoding):
    PATH.write_bytes(OWN.encode(encoding))
    settings = write_settings(PATH, {("agency", "name"): 'ОУНБ "Світоч"', ("web", "schedule"): True})
    expected = OWN.replace('"Бібліотека"', r'"ОУНБ \"Світоч\""') + "\n[web]\nschedule = true\n"
    assert PATH.read_text("utf-8") == expected
    assert (settings.agency.name, settings.source["lib.example"].select) == ('ОУНБ "Світоч"', {"title": "h2"})


@pytest.mark.parametrize(
    "text", ['agency.name = "А"\n', 'agency = { name = "А" }\n', '[agency]\r\nname = "А"']
)
def test_any_way_of_writing_a_section_is_changed_in_place(text):
    PATH.write_bytes(text.encode())
    settings = write_settings(PATH, {("agency", "code"): "UA-1", ("crawl", "delay"): 2.5})
    assert (settings.agency.name, settings.agency.code, settings.crawl.delay) == ("А", "UA-1", 2.5)
    assert (b"\r\n" in PATH.read_bytes()) == ("\r" in text)


def test_a_new_file_is_the_starter_with_its_examples_filled_in():
    write_settings(PATH, {("agency", "code"): "UA-1"})
    assert PATH.read_text("utf-8") == starter_text().replace('# code = "UA-OUNB"', 'code = "UA-1"')


@pytest.mark.parametrize(("text", "cause"), [(OWN, "no country code"), ("[agency", "not valid TOML")])
def test_nothing_is_written_unless_the_result_is_valid(text, cause):
    PATH.write_text(text, "utf-8")
    with pytest.raises(HarvesterError, match=cause):
        write_settings(PATH, {("agency", "country"): "Україна"})
    assert PATH.read_text("utf-8") == text

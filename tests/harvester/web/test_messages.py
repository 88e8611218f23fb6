from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harvester.web.messages import rows, translated
from mappings.tables import packaged_table
from tests.support.phrases import phrases
from tests.support.web import add

# Phrases of the source that are no messages, or that only a terminal shows.
NEVER_SHOWN = set(Path(__file__).with_name("never_shown.txt").read_text("utf-8").splitlines())


def test_every_message_of_the_product_has_a_row_and_none_is_left_over():
    found = phrases()
    assert {text: file for text, file in found.items() if text not in rows().keys() | NEVER_SHOWN} == {}
    assert rows().keys() - found.keys() - packaged_table("harvester.web.messages", "terms").keys() == set()


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_every_row_is_reached_and_keeps_its_values(language):
    for english, others in rows().items():
        values = [f"№{number}" for number in range(english.count("{}"))]
        expected = others[language == "ru"]
        assert expected.count("{}") == len(values), english
        assert translated(english.format(*values), language) == expected.format(*values)


@pytest.mark.parametrize(
    ("message", "ukrainian"),
    [
        ("https://a.example/: HTTP 404 Not Found", "https://a.example/: HTTP 404: сторінки немає"),
        ("row 3: the address is missing", "рядок 3: немає адреси"),
        ('date: "title" is in the future', 'Дата: "title" — дата в майбутньому'),
        ('there is no source "date"; did you mean "{0}"?', "джерела «date» немає; можливо, «{0}»?"),
        ("something new: robots.txt forbids it", "something new: заборонено в robots.txt"),
        ("", ""),
    ],
)
def test_causes_within_a_message_are_translated_and_quoted_text_is_not(message, ukrainian):
    assert (translated(message, "uk"), translated(message, "en")) == (ukrainian, message)


@given(st.lists(st.sampled_from(["{}", "{", '"', ": ", "; ", " ", "Мапа", "7"])).map("".join))
def test_a_text_that_is_no_message_stays_as_it_is(text):
    assert translated(text, "uk") == text


def test_a_stored_warning_and_an_error_reach_the_page_translated(olena, store):
    record_id = add(store, "http://lib.example/a", title="Мапи", date="колись")
    assert "не розпізнано як дату" in olena.open(f"/records/{record_id}/edit", lang="uk").text()
    assert "формату «pdf» немає" in olena.open("/search/download", **{"as": "pdf"}).text()

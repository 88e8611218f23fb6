import json

import pytest

from mappings.model import Description, Heading, Host
from tests.support.records import description, statement


@pytest.mark.parametrize(
    ("dates", "published"),
    [
        ({"date_created": "2001", "date_issued": "2003"}, "2003"),
        ({"date": "2020-01-01T00:30:00+02:00"}, "2020-01-01"),
        ({"date_issued": "навесні", "date_created": "199X"}, "199X"),
        ({"date_available": "2014", "date_gathered": "2026-12-20T10:30:00Z"}, None),
    ],
)
def test_the_date_is_that_of_publication(dates, published):
    assert description(**dates).date == published


def test_an_alternative_title_serves_only_when_there_is_no_other():
    assert description(title_alternative="Атлас", title="Мапи").title == "Мапи"
    assert description(title_alternative="Атлас").title == "Атлас"


def test_text_that_names_no_language_is_not_among_the_languages():
    found = description(statement("language", "ukr", scheme="ISO639-2"), language="any")
    assert found.languages == ["ukr"]


def test_an_article_has_a_host_and_a_page_of_a_site_has_none():
    article = description(relation_isPartOf="Вісник", relation_volume="3", relation_pages="5-9")
    assert article.host == Host("Вісник", None, None, "3", None, "5-9")
    assert description(statement("relation.isPartOf", "http://lib.example/", scheme="URL")).host is None


def test_a_description_survives_json():
    heading = Heading("7", "Музей (Київ)", (("a", "Музей"), ("c", "Київ")), country="UA")
    found = description(statement("creator", "Музей", kind="body", heading=heading, guess=True), title="Мапи")
    assert Description.from_json(json.loads(json.dumps(found.to_json()))) == found

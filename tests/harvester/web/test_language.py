import re
from importlib.resources import files

import pytest
from babel.messages.pofile import read_po

from harvester.report import OUTCOMES
from harvester.web.language import english_labels
from mappings.model import ELEMENTS
from pipelines.store.search.facets import FACETS
from pipelines.store.search.syntax import FIELDS
from tests.support.messages import interface_messages
from tests.support.web import add

PLACEHOLDER = re.compile(r"%\(\w+\)s|%")


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_every_message_is_translated_and_none_is_left_over(language):
    with (files("harvester.web") / "locale" / f"{language}.po").open("rb") as file:
        catalog = read_po(file)
    translated = {(message.context, message.id): message for message in catalog if message.id}
    assert translated.keys() == {(message.context, message.id) for message in interface_messages()}
    for message in translated.values():
        english, forms = (
            (message.id[0], message.string) if message.pluralizable else (message.id, [message.string])
        )
        assert (len(forms), message.fuzzy) == (3 if message.pluralizable else 1, False), english
        for form in forms:
            assert form, english
            assert sorted(PLACEHOLDER.findall(form)) == sorted(PLACEHOLDER.findall(english)), english


def test_every_coded_value_has_a_label():
    labels = english_labels()
    assert tuple(labels["element"]) == tuple(labels["help"]) == tuple(labels["example"]) == ELEMENTS
    assert [set(labels[table]) for table in ("outcome", "facet", "field")] == list(
        map(set, (OUTCOMES, FACETS, FIELDS))
    )


def test_the_language_is_the_browsers_until_one_is_chosen(start, store):
    for number in range(2):
        add(store, f"http://lib.example/{number}", title=f"Мапа {number}", language="de")
    reader = start().reader(headers={"Accept-Language": "de, en;q=0.2, uk-UA;q=0.8"})
    page = reader.open("/search", q="мапа")
    assert (page.tree.get("lang"), page.text("h1")) == ("uk", "Знайдено 2 записи")
    assert "Німецька" in page.text(".facets")
    assert page.follow("Рус").text("h1") == "Найдено 2 записи"
    assert reader.open("/new").text("h1") == "Новые поступления"

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harvester.config.sources import SourceSettings
from harvester.extractors.locating import selectors_for
from harvester.extractors.markup import parse
from harvester.extractors.overrides import values_at
from tests.support.records import statement


def page(body):
    return parse(
        f"<html><head></head><body><p>Вступ.</p>{body}</body></html>".encode(), "http://lib.example/a"
    )


def found_elsewhere(template, element, here, corrected, there):
    wanted = [statement(element, value, "edit") for value in corrected]
    selector = selectors_for(page(template.format(*here)), wanted, wanted)[0]
    SourceSettings(select={element: selector})
    return values_at(page(template.format(*there)), selector, element)


@pytest.mark.parametrize(
    "template",
    [
        '<meta name="writer" content="{}">',
        '<div id="post-4711"><span class="hand">{}</span></div>',
        "<table><tr><td>Рік</td><td>2003</td></tr><tr><td>Укладач</td><td>{}</td></tr></table>",
        '<dl><dt>Ким "складено"</dt><dd><a href="/x">{}</a></dd><dt>Де</dt><dd><a>Тут</a></dd></dl>',
        "<p><b>Склала:</b> {}</p><p><b>Де:</b> Вінниця</p>",
        '<div class="info">12.05.2020 | Розповідає: {} | Переглядів: 12</div>',
        "<center><font>Архів</font><font><o:p>{}</o:p></font></center>",
    ],
)
def test_a_name_is_found_in_the_same_place_of_another_page(template):
    found = found_elsewhere(template, "creator", ["Олена Гнатюк"], ["Гнатюк, Олена"], ["Тарас Бойко"])
    assert found == ["Тарас Бойко"]


def test_a_row_is_known_by_its_label_and_not_by_its_place():
    template = "<table>{}<tr><th>Укладач</th><td>{}</td></tr></table>"
    there = ["<tr><th>Серія</th><td>Мапи</td></tr>", "Тарас Бойко"]
    assert found_elsewhere(template, "creator", ["", "Олена Гнатюк"], ["Гнатюк, Олена"], there) == there[1:]


def test_several_names_are_found_together():
    template = '<ul class="team"><li>{}</li><li>{}</li></ul><ul><li>Меню</li></ul>'
    here, there = ["Олена Гнатюк", "Іван Коваль"], ["Тарас Бойко", "Ніна Мороз"]
    assert found_elsewhere(template, "creator", here, ["Гнатюк, Олена", "Коваль, Іван"], there) == there


@pytest.mark.parametrize(
    ("template", "element", "here", "corrected", "there"),
    [
        ("<i>{}</i>", "date", "5 лютого 2003 р.", "2003-02-05", "7 березня 2011 р."),
        (
            '<p class="foot">Надруковано: {}, змінено 01.01.2020</p>',
            "date",
            "05.02.2003",
            "2003-02-05",
            "07.03.2011",
        ),
        ('<time datetime="{}">учора</time>', "date", "2003-02-05T10:00:00Z", "2003-02-05", "2011-03-07"),
        ("<dl><dt>Текст</dt><dd>{}</dd></dl>", "language", "українська", "ukr", "польська"),
        ("<h3>{}</h3>", "title", "ВОДЯНІ МЛИНИ", "Водяні млини", "Соляні шляхи"),
    ],
)
def test_a_value_is_found_in_the_pages_own_words(template, element, here, corrected, there):
    assert found_elsewhere(template, element, [here], [corrected], [there]) == [there]


def test_a_value_that_the_page_lacks_has_no_place():
    wanted = [statement("creator", "Гнатюк, Олена", "edit")]
    assert selectors_for(page("<p>Олена Бойко</p><script>Олена Гнатюк</script>"), wanted, wanted) == []


@given(st.text("ab \"\\'():.#-1їЖ", max_size=12), st.text("ab \"\\'():.#-1їЖ", max_size=12))
def test_any_label_and_class_give_selectors_that_work(label, name):
    markup = page(f"<div><b>{label}:</b><i>Олена Гнатюк</i></div><p>{label} Олена Гнатюк {name}</p>")
    markup.root.find(".//i").set("class", name)
    wanted = [statement("creator", "Гнатюк, Олена", "edit")]
    selectors = selectors_for(markup, wanted, wanted)
    assert selectors
    assert all(SourceSettings(select={"creator": selector}) for selector in selectors)

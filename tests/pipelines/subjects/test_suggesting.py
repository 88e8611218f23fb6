import json
from itertools import product
from pathlib import Path

import pytest

from harvester import suggesting
from harvester.config.settings import Settings
from harvester.config.subjects import SubjectSettings
from mappings.errors import HarvesterError
from mappings.model import Statement
from pipelines.catalogue import editing
from pipelines.store import examples, suggestions
from pipelines.subjects import Example, model
from tests.support.programs import exported, harvester
from tests.support.records import capture, harvest, record, statement, stored
from tests.support.subjects import require_model

SETTINGS = Settings()


@pytest.fixture(autouse=True)
def _model():
    require_model()


def suggested(title, store=None):
    [(_, found)] = suggesting.suggest_unstored(store, SETTINGS, [record(statement("title", title))])
    return found


def catalogue(*rows, tag="080"):
    def field(tag, value):
        return f'<datafield tag="{tag}" ind1=" " ind2=" "><subfield code="a">{value}</subfield></datafield>'

    records = "".join(
        f"<record><leader>00000nam a2200000 i 4500</leader>{field(tag, number)}{field('245', title)}"
        f"{field('650', heading)}</record>"
        for title, number, heading in rows
    )
    xml = f'<collection xmlns="http://www.loc.gov/MARC21/slim">{records}</collection>'
    Path("own.xml").write_text(xml, "utf-8")
    return "own.xml"


@pytest.mark.parametrize(
    ("title", "number"),
    [
        ("Гетьман Мазепа і Північна війна", "94"),
        ("ВІДПОВІДАЛЬНІСТЬ ЗА КРАДІЖКУ В КРИМІНАЛЬНОМУ КОДЕКСІ", "34"),
        ("Лечение бронхиальной астмы у детей", "61"),
        ("Writing a compiler in Rust", "004"),
    ],
)
def test_untaught_it_gives_three_udc_classes_and_no_heading(title, number):
    found = suggested(title)
    assert [one.scheme for one in found] == ["UDC"] * 3
    assert found[0].value == number
    assert 1 >= found[0].score > found[1].score >= found[2].score >= 0


def test_a_file_teaches_deeper_numbers_and_the_librarys_headings(store):
    forms = ["{} на Поділлі", "{}: нарис", "{} і громада", "Як вивчають {}", "{} сьогодні", "{}: довідник"]
    topics = {
        ("638.1", "Бджільництво"): ["Бджоли", "Пасіки", "Вулики та мед"],
        ("621.548", "Вітряки"): ["Вітряні млини", "Вітряки", "Вітрові двигуни"],
        ("737.1", "Нумізматика"): ["Старі монети", "Скарби монет", "Срібні гроші"],
    }
    rows = [(form.format(name), *of) for of, names in topics.items() for form, name in product(forms, names)]
    assert "Learnt from 54 records" in harvester("subjects", "learn", catalogue(*rows)).err
    assert (stored(store), examples.last_trained(store, "UDC")) == ([], 54)
    found = suggested("Догляд за бджолами на пасіці", store)
    assert (found[0].value, found[3].value) == ("638.1", "Бджільництво")
    assert {one.title for one in found[0].similar} <= {
        title for title, number, _ in rows if number == "638.1"
    }
    assert found[0].similar
    assert len(suggested("Квантова теорія поля", store)) == 3
    harvester("subjects", "learn", "--replace", catalogue(("Bees and hives", "638.1", "Bees"), tag="082"))
    assert suggested("Beekeeping", store)[0].scheme == "DDC"


@pytest.fixture
def mills(store):
    titles = ["Водяні млини Поділля", "Водяні млини Волині", "Алгебра для школярів"]
    harvest(store, *(capture(f"http://lib.example/{at}", title=title) for at, title in enumerate(titles)))
    assert list(suggesting.after_harvest(store, SETTINGS)) == []
    assert list(suggesting.suggest_all(store, SETTINGS))[-1] == (3, 3)
    return stored(store)


def test_an_accepted_class_counts_at_once_and_trains_nothing(store, mills):
    first, second, algebra = mills
    editing.add_subjects(store, first.id, [Statement("subject", "664.7(477)", "edit", scheme="UDC")], "olena")
    best = suggesting.suggest_for(store, SETTINGS, second)[0]
    assert (best.value, best.similar) == ("664.7(477)", (Example("Водяні млини Поділля", first.id),))
    assert suggesting.suggest_for(store, SETTINGS, algebra)[0].value == "51"
    assert examples.last_trained(store, "UDC") == 0
    assert [record_id for record_id, _ in suggestions.above(store, 0)] == [second.id, algebra.id]


@pytest.mark.usefixtures("mills")
def test_after_a_harvest_only_its_records_are_looked_at(store):
    harvest(store, capture("http://lib.example/3", title="Органічна хімія"))
    assert list(suggesting.after_harvest(store, SETTINGS)) == [(1, 1)]
    assert suggestions.of_record(store, stored(store)[-1].id)[0].value == "54"


@pytest.mark.usefixtures("mills")
def test_a_suggestion_is_exported_only_by_the_setting_and_as_such():
    def subjects():
        return [(s["value"], s["origin"]) for s in exported()[2]["statements"] if s["element"] == "subject"]

    assert subjects() == []
    Path("harvester.toml").write_text("[records]\nsuggestions_above = 0.3\n", "utf-8")
    assert subjects() == [("51", "suggested")]
    assert 'tag="883"' in harvester("export", "--format", "marcxml").out


def test_describe_suggests_from_the_librarys_own_scheme():
    Path("bbk.tsv").write_text("22.1\tМатематика\n63.3\tІсторія\n85.3\tМузика\n", "utf-8")
    Path("harvester.toml").write_text('[subjects]\nscheme = "ББК"\n', "utf-8")
    Path("page.html").write_text("<title>Сонати для скрипки</title><p>Ноти.", "utf-8")
    assert "Loaded 3 classes of BBK" in harvester("subjects", "scheme", "bbk.tsv", "--name", "bbk").err
    best = json.loads(harvester("describe", "page.html", "--suggest", "--format", "jsonl").out)[
        "suggestions"
    ][0]
    assert (best["scheme"], best["value"]) == ("BBK", "85.3")


def test_a_folder_without_the_model_is_named(tmp_path):
    settings = Settings(subjects=SubjectSettings(model=str(tmp_path)))
    with pytest.raises(HarvesterError, match=r"lacks config\.json"):
        list(suggesting.suggest_unstored(None, settings, []))


def test_without_the_extra_one_line_says_what_to_install_and_harvests_go_on(store, mills, monkeypatch):
    monkeypatch.setattr(model, "find_spec", lambda _: None)
    with pytest.raises(HarvesterError, match=r'pip install "\.\[subjects\]"'):
        model.prepare(SETTINGS.subjects.model)
    harvest(store, capture("http://lib.example/3", title="Органічна хімія"))
    assert list(suggesting.after_harvest(store, SETTINGS)) == []
    assert suggesting.suggest_for(store, SETTINGS, mills[2])[0].value == "51"

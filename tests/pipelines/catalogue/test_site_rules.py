from dataclasses import replace

import pytest

from harvester.config.settings import Settings
from harvester.config.site_rules import with_site_rules
from harvester.config.sources import SourceSettings
from pipelines.catalogue import bulk, editing, sections, site_rules
from pipelines.catalogue.topics import apply_topic
from pipelines.site_rules import Rule
from pipelines.store import bulk_edits, records, review, sources
from pipelines.store import site_rules as stored_rules
from tests.support.records import capture, harvest, statement, stored

SITE = "http://lib.example"


def at(store, path):
    return records.by_url(store, path if "//" in path else SITE + path)


def values(store, path, element):
    return [found.value for found in at(store, path).description.all(element)]


def correct(store, path, element, *typed):
    changes = {element: [statement(element, value, "edit") for value in typed]}
    editing.edit(store, at(store, path).id, changes, "olena")


def lay_down(store, path, element, kind):
    [rule] = [one for one in site_rules.constants_from(store, at(store, path), element) if one.kind == kind]
    site_rules.lay_down(store, rule, "olena", at(store, path).id)


def remove_rules(store):
    for rule in stored_rules.every(store):
        site_rules.remove(store, rule, "olena")


def shown(store):
    return [record.description.url.removeprefix(SITE) for record in stored(store)]


def pages(*paths, **more):
    return [capture(SITE + path, title=f"Сторінка {path}", **more) for path in paths]


def test_a_hidden_section_takes_its_later_pages_and_not_its_neighbours(store):
    harvest(store, *pages("/news", "/news/1", "/news?page=2", "/newsletter", "/books/1"))
    assert sections.hide(store, f"{SITE}/news/", "olena") == 3
    harvest(store, *pages("/news/1", "/news/2/photos", "/books/2"))
    assert shown(store) == ["/newsletter", "/books/1", "/books/2"]


def test_removing_the_rule_shows_all_but_what_was_hidden_otherwise(store):
    harvest(store, *pages("/a/1", "/a/2", "/a/b/1"))
    editing.set_hidden(store, at(store, "/a/2").id, True, "olena")
    for section in ("/a", "/a/b"):
        sections.hide(store, SITE + section, "olena")
    harvest(store, *pages("/a/3"))
    sections.show(store, f"{SITE}/a", "olena")
    assert shown(store) == ["/a/1", "/a/3"]


def test_one_record_of_a_hidden_section_can_be_shown_for_good(store):
    sections.hide(store, f"{SITE}/a", "olena")
    harvest(store, *pages("/a/1", "/a/2"))
    editing.set_hidden(store, at(store, "/a/1").id, False, "olena")
    harvest(store, *pages("/a/1", "/a/2", date="2004"))
    assert shown(store) == ["/a/1"]


def test_a_parameter_names_a_section_too(store):
    harvest(store, *pages("/?id=1&view=news", "/?view=news&id=2", "/?id=3&view=newsletter"))
    offered = sections.around(store, f"{SITE}/?id=1&view=news")
    assert [(one.key, len(one.numbers)) for one in offered] == [
        ("lib.example?view=news", 2),
        ("lib.example", 3),
    ]
    sections.hide(store, offered[0].key, "olena")
    assert shown(store) == ["/?id=3&view=newsletter"]


@pytest.mark.parametrize(
    ("first", "kind", "expected"),
    [
        ("Usual Press", "replace", [["Музей"], ["Other Press"], []]),
        ("Usual Press", "constant", [["Музей"]] * 3),
        ([], "fill", [["Usual Press"], ["Other Press"], ["Музей"]]),
    ],
)
def test_a_rule_holds_now_and_later_until_it_is_removed(store, first, kind, expected):
    said = ("Usual Press", "Other Press", [])
    harvest(
        store, *pages("/0", publisher=first), *(pages(f"/a{n}", publisher=it)[0] for n, it in enumerate(said))
    )
    correct(store, "/0", "publisher", "Музей")
    lay_down(store, "/0", "publisher", kind)
    harvest(store, *(pages(f"/b{n}", publisher=it)[0] for n, it in enumerate(said)))
    for harvested in "ab":
        assert [values(store, f"/{harvested}{n}", "publisher") for n in range(3)] == expected
    remove_rules(store)
    assert [values(store, f"/b{n}", "publisher") for n in range(3)] == [["Usual Press"], ["Other Press"], []]


def test_a_rule_yields_to_a_correction_and_keeps_to_its_site(store):
    harvest(
        store, *pages("/1", "/2", publisher="Usual Press"), capture("http://other.example/", title="Інший")
    )
    correct(store, "/2", "publisher", "Архів")
    correct(store, "/1", "publisher", "Музей")
    lay_down(store, "/1", "publisher", "constant")
    assert (values(store, "/2", "publisher"), at(store, "/2").conflicts) == (["Архів"], ())
    assert values(store, "http://other.example/", "publisher") == []


def test_a_rule_made_at_a_resolver_keeps_to_its_prefix(store):
    urls = [f"https://hdl.handle.net/{path}" for path in ("11/1", "11/2", "112/1")]
    harvest(store, *(capture(url, title=f"Праця {url[-4:]}") for url in urls))
    correct(store, urls[0], "rights", "Вільний доступ")
    lay_down(store, urls[0], "rights", "fill")
    assert [values(store, url, "rights") for url in urls[1:]] == [["Вільний доступ"], []]


def test_a_subject_is_dropped_throughout_and_the_others_stay(store):
    harvest(store, *pages("/1", subject=["різне", "мапи"]), *pages("/2", subject=["ноти", "різне"]))
    kept = at(store, "/1").description.all("subject")[1:]
    editing.edit(store, at(store, "/1").id, {"subject": kept}, "olena")
    assert [rule.kind for rule in site_rules.constants_from(store, at(store, "/1"), "subject")] == ["replace"]
    lay_down(store, "/1", "subject", "replace")
    assert values(store, "/2", "subject") == ["ноти"]


def test_selectors_join_the_settings_of_the_host_and_of_the_source(store):
    sources.put(store, sources.Source("музей", SITE))
    harvest(store, replace(pages("/1")[0], source_name="музей"))
    stored_rules.put(
        store, Rule("lib.example", "select", "date", selector="i", qualifier="issued"), "olena", None
    )
    own = {
        "музей": SourceSettings({"title": "h2"}),
        "www.lib.example": SourceSettings({"DC.Date.issued": "b"}, {}, False),
    }
    settings = with_site_rules(Settings(source=own), store)
    assert settings.for_source(SITE, "музей").select == {"title": "h2", "date.issued": "i"}
    assert settings.for_source(SITE) == SourceSettings({"date.issued": "i"}, {}, False)
    assert settings.for_source("http://other.example/") == SourceSettings()


def test_an_added_subject_leaves_those_of_the_site_following_it(store):
    harvest(store, *pages("/1", subject="мапи"))
    assert bulk.give(store, [1], [statement("subject", "краєзнавство", "edit")], "olena") == 1
    assert bulk.give(store, [1], [statement("subject", "Краєзнавство", "edit")], "olena") == 0
    harvest(store, *pages("/1", subject=["атласи", "плани"]))
    assert (values(store, "/1", "subject"), review.queue_length(store)) == (
        ["атласи", "плани", "краєзнавство"],
        0,
    )


def test_a_bulk_edit_is_undone_once_and_spares_later_work(store):
    harvest(store, *pages("/1", "/2", "/3", publisher="Usual Press"))
    correct(store, "/2", "publisher", "Архів")
    bulk.give(store, [1, 2, 3], [statement("publisher", "Музей", "edit")], "olena")
    correct(store, "/3", "publisher", "Школа")
    [made] = bulk_edits.latest(store, 5)
    assert (made.records, bulk.undo(store, made.n, "ivan"), bulk.undo(store, made.n, "ivan")) == (3, 1, 0)
    assert [values(store, f"/{n}", "publisher") for n in "123"] == [["Usual Press"], ["Архів"], ["Школа"]]


def test_an_edited_topic_outlives_harvests_and_the_topic_of_the_source(store):
    filed = [replace(one, source_name="музей", topic="Музеї") for one in pages("/1", "/2")]
    harvest(store, *filed)
    correct(store, "/1", "topic", "Мапи")
    harvest(store, *filed)
    apply_topic(store, sources.Source("музей", SITE, topic="Архіви"))
    assert [record.topic for record in stored(store)] == ["Мапи", "Архіви"]
    apply_topic(store, sources.Source("музей", SITE, topic="Мапи"))
    editing.undo(store, at(store, "/1").id, editing.last_edit(store, at(store, "/1").id), "olena")
    assert [record.topic for record in stored(store)] == ["Мапи", "Мапи"]

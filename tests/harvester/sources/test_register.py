from dataclasses import replace

import pytest

from harvester.sources import register
from mappings.errors import HarvesterError
from pipelines.catalogue import intake
from pipelines.store import records, sources
from pipelines.store.sources import Scope, Source
from tests.support.records import capture


def add(store, url, **typed):
    return register.add(store, {"url": url, **typed}).source


def test_an_address_is_enough(store):
    add(store, "www.lib.example")
    assert sources.every(store) == [Source("lib.example", "https://www.lib.example/", "site", "weekly")]


def test_sources_of_one_host_get_names_of_their_own(store):
    urls = ["музей.example", "музей.example/фонди/мапи", "музей.example/?lang=en"]
    names = [add(store, url).name for url in urls]
    assert names == ["музей.example", "музей.example-фонди-мапи", "музей.example-2"]


@pytest.mark.parametrize(
    ("typed", "url", "kind", "set_spec"),
    [
        ({"url": "r.example/oai/request"}, "https://r.example/oai/request", "oai", None),
        ({"url": "r.example/cgi/oai2", "kind": "sitemap"}, "https://r.example/cgi/oai2", "site", None),
        ({"url": "r.example/x", "set": "theses"}, "https://r.example/x", "oai", "theses"),
        (
            {"url": "r.example/?page=oai&verb=ListRecords&set=a%3Ab"},
            "https://r.example/?page=oai",
            "oai",
            "a:b",
        ),
        ({"url": "r.example/about-oai"}, "https://r.example/about-oai", "site", None),
    ],
)
def test_a_repository_is_recognised(store, typed, url, kind, set_spec):
    source = register.add(store, typed).source
    assert (source.url, source.kind, source.scope.set) == (url, kind, set_spec)


def test_numbers_are_read_as_a_spreadsheet_shows_them(store):
    source = add(store, "lib.example", depth="0,00", max_pages="10\xa0000", delay="0,5")
    assert source.scope == Scope(depth=0, max_pages=10000, delay=0.5)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"url": "ftp://lib.example/"}, "is no http or https address"),
        ({"url": " "}, "needs an address"),
        ({"depth": "2.5"}, '"2.5" does not do for depth: write a whole number'),
        ({"max_pages": "0"}, "1 or more"),
        ({"delay": "nan"}, "write seconds"),
        ({"include": "(a"}, "no regular expression"),
        ({"name": "a\x1b[2J"}, "printable"),
        ({"kind": "ftp"}, "try site"),
        ({"kind": "site", "set": "a"}, "only an OAI-PMH repository has sets"),
        ({"kind": "oai", "depth": "1"}, "depth limits a site"),
    ],
)
def test_a_wrong_value_is_named_and_nothing_is_added(store, typed, message):
    with pytest.raises(HarvesterError, match=message):
        register.add(store, {"url": "lib.example"} | typed)
    assert sources.every(store) == []


def test_adding_again_changes_nothing(store):
    first = add(store, "lib.example", topic="Мапи")
    assert register.add(store, {"url": "https://lib.example/"}) == ("unchanged", first)
    with pytest.raises(HarvesterError, match="already"):
        add(store, "other.example", name="lib.example")
    assert sources.every(store) == [first]


def test_a_change_touches_only_what_is_typed_and_a_blank_brings_back_the_default(store):
    old = add(store, "lib.example", schedule="daily", topic="Мапи", depth="2", delay="3")
    register.change(store, "https://lib.example/", {"schedule": "", "depth": "", "topic": None})
    assert sources.every(store) == [replace(old, schedule="weekly", scope=Scope(delay=3))]


def test_an_address_is_trusted_as_far_as_whoever_typed_it(store):
    register.add(store, {"url": "lib.example", "name": "lib"}, public_only=True)
    assert register.change(store, "lib", {"topic": "Мапи"}).source.public_only
    assert not register.change(store, "lib", {"url": "a.example"}).source.public_only
    assert register.change(store, "lib", {"url": "b.example"}, public_only=True).source.public_only
    assert sources.requested(store) == {"lib"}


def test_records_follow_a_new_topic_and_outlive_their_source(store):
    add(store, "lib.example", name="lib", topic="Мапи")
    page = replace(capture("https://lib.example/a", title="Мапа Поділля"), source_name="lib", topic="Мапи")
    saved = intake.save(store, page)
    register.change(store, "lib", {"topic": "Історія"})
    register.remove(store, "lib")
    record = records.by_id(store, saved.id)
    assert (record.source_name, record.topic, record.revision) == ("lib", "Історія", 1)
    assert sources.every(store) == []


def test_a_mistyped_name_gets_a_suggestion(store):
    add(store, "lib.example", name="Бібліотека")
    with pytest.raises(HarvesterError, match='did you mean "Бібліотека"'):
        register.remove(store, "біблотека")

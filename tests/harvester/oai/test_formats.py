import re
from pathlib import Path

import pytest

from harvester.extractors.page import Page
from harvester.oai.records import describe_record
from harvester.oai.replies import read_reply
from mappings.model import Host
from pipelines.choose import choose
from pipelines.normalise import normalise
from tests.support.records import stored
from tests.support.repositories import Repository, in_format, listing, record

BASE = "http://repo.example/oai"
ORCID = "https://orcid.org/0000-0002-1825-0097"
DATACITE, MODS, DIM, MARC, QDC = (
    (Path(__file__).parent / "samples" / f"{name}.xml").read_text(encoding="utf-8")
    for name in ("datacite", "mods", "dim", "marc", "qdc")
)


def marc_without(*tags):
    return re.sub(f'tag="(?:{"|".join(tags)})"', 'tag="999"', MARC)


def written(template):
    return lambda number: in_format(number, template.format(n=number))


def described(template):
    page = Page(BASE, listing(written(template)(7)).body.encode(), BASE)
    (found,) = read_reply(page, 2**20).records
    return choose(normalise(describe_record(found, "oai:repo.example:7", BASE, page)), frozenset())


@pytest.mark.parametrize("template", [DATACITE, MODS, DIM, MARC], ids=["datacite", "mods", "dim", "marc"])
def test_each_rich_format_gives_what_oai_dc_cannot(template):
    found = described(template)
    assert (found.url, found.title) == ("http://repo.example/items/7", "Млини Поділля: нарис 7")
    assert (found.date, found.languages, found.all("type")[0].value) == ("2019", ["ukr"], "Text.Article")
    assert found.host == Host("Вісник краю", "0028-0836", None, "4", "2", "11-19")
    author = found.all("creator")[0]
    assert (author.value, author.kind, author.uri) == ("Коваль, Олена", "person", ORCID)
    assert [(one.value, one.role) for one in found.all("contributor")] == [("Бондар, Ігор", "advisor")]
    assert [(one.scheme, one.value) for one in found.all("subject")] == [("UDC", "94(477)")]
    assert [one.value for one in found.all("description")] == [found.text] == ["Про водяні млини краю."]
    assert {one.value for one in found.all("identifier")} == {found.url, "10.5281/r.7"}
    assert (len(found.all("relation")), found.review) == (5, ())


@pytest.mark.parametrize("template", [DATACITE, MODS])
def test_a_name_that_is_declared_a_body_stays_as_it_is(template):
    assert [(one.value, one.kind) for one in described(template).all("creator")][1] == ("Open Rivers", "body")


def test_qualified_dublin_core_keeps_its_qualifiers():
    found = described(QDC)
    assert (found.date, found.host) == ("2019", Host("Mill Studies", None, None, "4", None, "11-19"))


def format_of(store):
    return {one.description.source.partition("metadataPrefix=")[2].partition("&")[0] for one in stored(store)}


def full_dc(number):
    more = {"subject": "млини", "rights": "CC BY 4.0", "language": "ukr", "description": "Про млини."}
    return record(number, creator="Коваль, Олена", date="2019", **more)


@pytest.mark.parametrize(
    ("formats", "chosen"),
    [
        ({"qdc": written(QDC), "mods": written(MODS), "oai_datacite": written(DATACITE)}, "oai_datacite"),
        ({"marcxml": written(MARC), "dim": written(DIM), "ore": written("<entry/>")}, "dim"),
        ({"oai_dc": None, "qdc": written(QDC)}, "qdc"),
        ({"marcxml": written(marc_without("041", "080", "100", "520", "700", "773"))}, "oai_dc"),
        ({"marcxml": written(marc_without("024", "856"))}, "oai_dc"),
        ({"datacite": lambda number: number == 1 and written(DATACITE)(1), "mods": written(MODS)}, "mods"),
    ],
    ids=["richest", "DSpace's own", "no oai_dc", "poorer", "no address", "only for some"],
)
def test_the_first_harvest_takes_the_richest_format_that_loses_nothing(
    serve, harvest, store, formats, chosen
):
    repo = Repository([1, 2, 3])
    repo.formats = {prefix: write for prefix, write in ({"oai_dc": full_dc} | formats).items() if write}
    assert harvest(serve({"/oai": repo})).counts == {"new": 3}
    assert format_of(store) == {chosen}


def test_a_format_is_kept_until_it_is_changed_and_then_the_same_records_are_read_again(serve, harvest, store):
    site = serve({"/oai": (repo := Repository([1, 2, 3]))})
    harvest(site)
    ids = [one.id for one in stored(store)]
    repo.formats["mods"] = written(MODS)
    harvest(site, since="2000-01-01")
    assert format_of(store) == {"oai_dc"}
    assert harvest(site, prefix="mods").counts == {"changed": 3}
    harvest(site, since="2000-01-01")
    assert (format_of(store), [one.id for one in stored(store)]) == ({"mods"}, ids)


def test_a_format_that_is_not_on_offer_is_not_kept(serve, harvest):
    site = serve({"/oai": Repository([1])})
    assert harvest(site, prefix="mods").error.endswith("it does not offer mods; try the format oai_dc")
    assert harvest(site).counts == {"new": 1}

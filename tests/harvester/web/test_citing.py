"""What readers, reference managers and search engines take from a record."""

import json
from urllib.parse import parse_qsl

import pytest

from tests.support.records import statement
from tests.support.web import add

URL = "http://lib.example/a"
IN_JOURNAL = {"relation_isPartOf": "Краєзнавство", "relation_volume": "5", "relation_pages": "11-19"}
TYPE_TAGS = (
    "citation_journal_title",
    "citation_dissertation_institution",
    "citation_technical_report_institution",
)


def tags_of(page, *names):
    return [tag.get("content") for tag in page.all("meta[name]") if tag.get("name") in names]


def test_the_cite_button_gives_four_forms(reader, store):
    add(store, URL, title="Водяні млини", creator="Гнатюк, Олена", date="2004", language="uk", **IN_JOURNAL)
    page = reader.open("/new").follow("Водяні млини").follow("Cite")
    assert page.text("#cite-dstu").startswith(
        "Гнатюк О. Водяні млини. Краєзнавство. 2004. Т. 5. С. 11–19. URL"
    )
    assert page.text("#cite-apa") == f"Гнатюк, О. (2004). Водяні млини. Краєзнавство, 5, 11–19. {URL}"
    assert (page.text("#cite-ris")[:9], page.text("#cite-bibtex")[:9]) == ("TY - JOUR", "@article{")
    assert (
        "attachment"
        in reader.get(page.all("#views a[href*=download]")[0].get("href")).headers["content-disposition"]
    )


@pytest.mark.parametrize(
    ("values", "item_type", "typing"),
    [
        ({}, "webpage", []),
        ({"type": "Text.Article"}, "webpage", []),
        ({"type": "Text.Monograph"}, "book", []),
        ({"type": "Text.TechReport"}, "report", ["Музей книги"]),
        (IN_JOURNAL, "journalArticle", ["Краєзнавство"]),
    ],
)
def test_zotero_is_told_the_type_and_no_tag_contradicts_it(reader, store, values, item_type, typing):
    page = reader.open("/records/" + add(store, URL, title="Млини", publisher="Музей книги", **values))
    assert (tags_of(page, "Z.itemType"), tags_of(page, *TYPE_TAGS)) == ([item_type], typing)
    assert (len(page.all("link[rel='schema.Z']")), page.all(".byline, .Z3988")) == (1, [])


@pytest.mark.parametrize(
    ("name", "kind", "tag"),
    [
        ("Музей книги, друку і паперу", "body", "Музей книги друку і паперу,"),
        ("Гнатюк, Олена Петрівна", "person", "Гнатюк, Олена Петрівна"),
        ("García Moreno, Ana María", "person", "García Moreno, Ana María;"),
    ],
)
def test_zotero_gets_each_name_whole(reader, store, name, kind, tag):
    record_id = add(store, URL, statement("creator", name, "settings", kind=kind), title="Млини")
    assert tags_of(reader.open(f"/records/{record_id}"), "citation_author") == [tag]


def test_result_lists_have_coins(reader, store):
    add(store, URL, title="Млини & мости", creator="Гнатюк, Олена", date="2004", **IN_JOURNAL)
    add(store, f"{URL}/2", title="Замки")
    page, article = (dict(parse_qsl(span.get("title"))) for span in reader.open("/search").all(".Z3988"))
    assert article == {
        "url_ver": "Z39.88-2004", "ctx_ver": "Z39.88-2004", "rft_val_fmt": "info:ofi/fmt:kev:mtx:journal",
        "rft_id": URL, "rft.genre": "article", "rft.atitle": "Млини & мости", "rft.jtitle": "Краєзнавство",
        "rft.au": "Гнатюк, Олена", "rft.volume": "5", "rft.spage": "11", "rft.epage": "19",
        "rft.date": "2004",
    }  # fmt: skip
    assert (page["rft.type"], page["rft.title"]) == ("webpage", "Замки")


def test_a_record_page_has_json_ld_that_no_title_can_end(reader, store):
    title = "Млини </script><!-- та мости"
    page = reader.open(
        "/records/" + add(store, URL, statement("title", title, "edit"), type="Text.Monograph")
    )
    [script] = page.all("script[type='application/ld+json']")
    data = json.loads(script.text)
    assert (data["@type"], data["name"], "<" in script.text) == ("Book", page.text("h1"), False)

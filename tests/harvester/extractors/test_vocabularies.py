import json

import pytest

from mappings.model import ELEMENTS, Host
from tests.support.pages import URL, describe, metas, page, read, values


def json_ld(*blocks):
    texts = (block if isinstance(block, str) else json.dumps(block) for block in blocks)
    return "".join(f'<script type="application/ld+json">{text}</script>' for text in texts)


def test_all_fifteen_elements_are_read():
    found = read(page(metas(*((f"DC.{name.title()}", f"the {name}") for name in ELEMENTS)))).found
    assert [(one.element, one.value) for one in found.statements if one.origin == "dc"] == [
        (name, f"the {name}") for name in ELEMENTS
    ]


@pytest.mark.parametrize(
    "markup",
    [
        '<meta name="dc.TITLE" content="Старі мапи">',
        '<meta name="DCTERMS.title" content="Старі мапи">',
        '<meta property="dct:title" content="Старі мапи">',
        '<meta property="http://purl.org/dc/terms/title" content="Старі мапи">',
        '<meta http-equiv="DC.Title" content="Старі мапи">',
        '<link rel="schema.C" href="http://purl.org/dc/terms/"><meta name="c.title" content="Старі мапи">',
        "<META NAME=“DC.Title” CONTENT=“Старі мапи”>",
        '<p property="dc:title">Старі <b>мапи</b></p>',
        '</head><body></body></html><meta name="DC.title" content="Старі мапи">',
    ],
)
def test_spellings_of_a_dublin_core_tag(markup):
    title = describe(page(markup)).main_title
    assert (title.value, title.origin) == ("Старі мапи", "dc")


@pytest.mark.parametrize(
    "markup",
    [
        '<meta name="twitter.title" content="Other">',
        '<meta name="cat.title" content="Other">',
        '<!-- <meta name="DC.title" content="Other"> -->',
        """<script>write('<meta name="DC.title" content="Other">')</script>""",
        '<div about="/fond/other.html"><p property="dc:title">Other</p></div>',
        '<div typeof="sioc:Post sioct:Comment"><p property="dc:title">Other</p></div>',
    ],
)
def test_what_is_not_the_pages_dublin_core(markup):
    assert [one for one in read(page(markup, "<p>A study.</p>")).found.statements if one.origin == "dc"] == []


@pytest.mark.parametrize(
    "title",
    ['Поема "Сон" і цензура', '"Кобзар" 1840 року', 'Журнал "Основа"', "On the <style> and <script> tags"],
)
def test_unescaped_characters_in_a_value_are_kept(title):
    markup = f'<meta name="DC.Title" content="{title}" lang="uk"><style>p {{}}</style>'
    found = read(page(markup)).found.first("title")
    assert (found.value, found.lang) == (title, "uk")


def test_qualifier_scheme_language_and_link():
    found = describe(
        page(
            '<meta name="DC.Subject" scheme="УДК" content="912(477)">'
            '<meta name="DCTERMS.alternative" xml:lang="en" content="Old maps">'
            '<link rel="DCTERMS.isPartOf" href="../fond/">'
        )
    )
    assert [(one.value, one.scheme) for one in found.all("subject")] == [("912(477)", "UDC")]
    assert found.first("title", "alternative").lang == "en"
    assert values(found, "relation.isPartOf") == ["https://lib.example/fond/"]


@pytest.mark.parametrize("prefix", ["citation_", "bepress_citation_"])
def test_an_articles_host_doi_orcid_and_full_text(prefix):
    tags = [
        ("title", "Soils of the steppe"), ("author", "Doe, Ann"), ("author", "Roe, Bob"),
        ("author_orcid", "0000-0002-1825-0097"), ("journal_title", "Field Notes"), ("issn", "0378-5955"),
        ("volume", "7"), ("issue", "2"), ("firstpage", "11"), ("lastpage", "19"),
        ("doi", "doi:10.5555/fn.7"), ("pdf_url", "/files/7.pdf"),
    ]  # fmt: skip
    found = describe(page(metas(*((prefix + name, value) for name, value in tags))))
    assert found.host == Host("Field Notes", "0378-5955", None, "7", "2", "11-19")
    assert [one.uri for one in found.all("creator")] == [None, "https://orcid.org/0000-0002-1825-0097"]
    assert values(found, "identifier") == [URL, "10.5555/fn.7", "https://lib.example/files/7.pdf"]
    assert values(found, "type") == ["Text.Article"]


def test_prism():
    tags = metas(
        ("prism.publicationName", "Field Notes"), ("prism.volume", "7"), ("prism.startingPage", "11"),
        ("prism.publicationDate", "2011-04"),
    )  # fmt: skip
    found = describe(page(tags))
    assert (found.host, found.date) == (Host("Field Notes", None, None, "7", None, "11"), "2011-04")


COINS = (
    '<span class="Z3988" title="ctx_ver=Z39.88-2004&amp;rft.atitle={}&amp;rft.title=Field+Notes'
    "&amp;rft.aulast=Doe&amp;rft.aufirst=Ann&amp;rft.date=2011&amp;rft.spage=3&amp;rft.epage=9"
    '&amp;rft_id=info:doi/10.5555/x"></span>'
)


def test_one_coins_span_describes_the_page():
    found = describe(page(body=COINS.format("%D0%9C%D0%B0%D0%BF%D0%B8")))
    assert (found.title, found.creators, found.date) == ("Мапи", ["Doe, Ann"], "2011")
    assert (found.host.title, found.host.pages) == ("Field Notes", "3-9")
    assert "10.5555/x" in values(found, "identifier")


def test_several_coins_spans_are_a_bibliography():
    found = describe(page(body=COINS.format("One") + COINS.format("Two")))
    assert (found.title, found.creators) == ("River charts", [])


def test_json_ld_graph_with_references():
    graph = [
        {"@type": "WebSite", "name": "Town Library"},
        {"@id": "#ann", "@type": "Person", "name": "Ann Doe", "sameAs": "https://orcid.org/0000-0002-1825-0097"},
        {
            "@type": ["ScholarlyArticle"], "headline": "Soils", "author": {"@id": "#ann"},
            "datePublished": "2019-04-02T23:30:00-05:00", "license": "https://licence.example/by",
            "isPartOf": {"issueNumber": 2, "isPartOf": {"@type": "Periodical", "name": "Field Notes"}},
        },
    ]  # fmt: skip
    found = describe(page(json_ld({"@graph": graph})))
    assert (found.title, found.creators, found.date) == ("Soils", ["Doe, Ann"], "2019-04-02")
    assert found.all("creator")[0].uri == "https://orcid.org/0000-0002-1825-0097"
    assert (found.host.title, found.host.issue) == ("Field Notes", "2")
    assert values(found, "rights.license") == ["https://licence.example/by"]


@pytest.mark.parametrize("wrapping", ["{};", "//<![CDATA[\n{}\n//]]>", "<!-- note -->\n{}", "[{}]"])
def test_a_bad_json_ld_block_costs_only_itself(wrapping):
    good = wrapping.format(json.dumps({"@type": "Book", "name": "Soils"}))
    assert (
        describe(page(json_ld('{"a": oops}', '{"a":' * 5000, "", good), "<p>A study.</p>")).title == "Soils"
    )


def test_a_bad_json_ld_block_is_reported_and_an_escaped_one_is_read():
    escaped = json.dumps({"@type": "Book", "name": "Soils", "author": "Ann Doe"}).replace('"', "&quot;")
    found = describe(page(json_ld("{oops", escaped), "<p>A study.</p>"))
    assert (found.creators, len(found.warnings)) == (["Doe, Ann"], 1)


def test_a_list_of_works_describes_none_of_them():
    works = [{"@type": "Article", "headline": name, "author": "Ann Doe"} for name in ("One", "Two")]
    assert describe(page(json_ld(works), "<p>A list.</p>")).creators == []
    assert describe(page(json_ld(works), "<p>A list.</p>", title="Two | Town Library")).creators == [
        "Doe, Ann"
    ]


def test_microdata_leaves_out_what_nested_items_say():
    found = describe(
        page(
            body='<div itemscope itemtype="https://schema.org/Book"><b itemprop="name">Soils</b>'
            '<a itemprop="author" href="/ann">Ann Doe</a><meta itemprop="datePublished" content="1931">'
            '<div itemprop="review" itemscope><i itemprop="author">Bob Roe</i></div></div>'
        )
    )
    assert (found.title, found.creators, found.date) == ("Soils", ["Doe, Ann"], "1931")
    assert found.main_title.origin == "microdata"


@pytest.mark.parametrize("attribute", ["property", "name"])
def test_opengraph(attribute):
    tags = metas(
        ("og:title", "Soils"), ("article:author", "https://social.example/ann"),
        ("article:published_time", "2019-04-02T10:00:00Z"), ("article:tag", "steppe"),
    )  # fmt: skip
    found = describe(page(tags.replace("name=", f"{attribute}=")))
    assert (found.title, found.creators, found.date) == ("Soils", [], "2019-04-02")
    assert [(one.value, one.origin) for one in found.all("subject")] == [("steppe", "opengraph")]


def test_http_headers_give_a_language_but_no_date_of_publication():
    headers = {"content-language": "de", "last-modified": "Tue, 02 Apr 2019 10:00:00 GMT"}
    found = describe(page(), headers=headers)
    assert (found.languages, found.date) == (["ger"], None)
    assert found.first("date", "modified").origin == "http"

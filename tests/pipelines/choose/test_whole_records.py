"""Publisher, type, host, summary, subjects and rights, from the page to the chosen values."""

import pytest

from pipelines.choose.template import marks_of, template_of, touches
from pipelines.normalise import normalise
from tests.support.pages import ENGLISH, URL, describe_site, read, values
from tests.support.papers import ABSTRACT, ARTICLE, BY, FIRST, PAPER, SECOND, TRANSLATION, html, record


@pytest.mark.parametrize(
    ("tags", "parts", "publisher"),
    [
        ([("og:site_name", "Tide Trust")], {}, ["Tide Trust"]),
        ([("og:site_name", "Tide Trust | Charts for all")], {}, ["Tide Trust"]),
        ([("og:site_name", "Tide Trust"), ("DC.publisher", "Sea Press")], {}, ["Sea Press"]),
        ([], {"after": "<footer>© 2020 Tide Trust. All rights reserved</footer>"}, ["Tide Trust"]),
        ([], {"title": "River charts – Harbour Library"}, ["Harbour Library"]),
        ([], {"after": "<footer>Software © 2002-2013 DuraSpace</footer>"}, []),
        ([], {"after": "<a href='https://other.example/'>Harbour Library</a>"}, []),
        (
            [
                *PAPER,
                ("citation_journal_title", "Journal of tide research"),
                ("citation_publisher", "J Tide Res"),
            ],
            {},
            [],
        ),
        (PAPER, {"after": "<p>© 1997 John Roe</p>"}, []),
        ([("DC.publisher", "Sea Press, Quay 1, Tideport, TP3 1AB, 01603 000111")], {}, ["Sea Press"]),
    ],
)
def test_the_publisher_is_the_items_or_else_the_sites_owner(tags, parts, publisher):
    assert values(record(*tags, **parts), "publisher") == publisher


def test_an_imprint_gives_place_publisher_and_year():
    found = record(("DC.publisher", "Київ : Основи ; Львів : Каменяр, 2003"))
    assert [(one.place, one.value) for one in found.all("publisher")] == [
        ("Київ", "Основи"),
        ("Львів", "Каменяр"),
    ]
    assert found.date == "2003"


def test_a_page_that_names_no_owner_takes_that_of_the_sites_other_pages():
    pages = {f"/{number}": html(after="<p>© Tide Trust</p>") for number in range(3)} | {"/bare": html()}
    assert values(describe_site(pages)[-1], "publisher") == ["Tide Trust"]
    marks = [marks_of(normalise(read(one).found)) for one in pages.values()]
    assert touches(template_of(marks) - marks[-1], marks[-1])


def test_one_page_may_name_a_journals_publisher_for_all():
    about = html(body="<p>Засновник і видавець: Інститут річок. Виходить щороку.</p>")
    article = html(*ARTICLE, title="River charts | Chart Studies")
    assert values(describe_site({"/about": about, "/1": article})[1], "publisher") == ["Інститут річок"]


@pytest.mark.parametrize(
    ("tags", "parts", "term"),
    [
        ([("og:type", "article")], {}, "Text"),
        (
            [("og:type", "article"), ("article:published_time", "2020-05-04"), ("author", "Ann Doe")],
            {},
            "Text.Article",
        ),
        ([], {"body": "<p>By Ann Doe</p><p>Published 4 May 2020</p>"}, "Text.Article"),
        ([("DC.type", "Landing page"), ("DC.date", "2020-05-04")], {}, "Text"),
        ([("DC.type", "Кваліфікаційна робота магістра")], {}, "Text.Thesis.Masters"),
        ([("DC.type", "Учебное пособие для вузов")], {}, "Text.Monograph"),
        ([("DC.type", "Ноти")], {}, "Image.Score"),
        ([("DC.identifier", "ISBN 978-0-306-40615-7")], {}, "Text.Monograph"),
        (
            [("DC.type", "Article"), ("DC.title", "Data from: River charts")],
            {"title": "Data from: River charts"},
            "Dataset",
        ),
        ([], {"body": "<p>Cod. 12, parchment, 90 leaves</p>"}, "Text.Manuscript"),
        ([], {"url": "https://lib.example/en/"}, "Text.Homepage"),
    ],
)
def test_types(tags, parts, term):
    assert values(record(*tags, **parts), "type") == [term]


def test_a_journals_front_page_has_the_issn_as_its_own():
    body = "<p>ISSN 0378-5955</p><a href='/1'>Поточний номер</a><a href='/2'>Редколегія</a>"
    found = record(body=body)
    assert (values(found, "type"), values(found, "identifier")) == (
        ["Text.Serial.Journal"],
        [URL, "0378-5955"],
    )
    assert values(record(body=body, title="River charts | Chart Studies"), "type") == ["Text"]


def test_a_thesis_note_gives_type_degree_and_institution():
    found = record(("DC.description", "Thesis (Ph. D.)--Tide University, 1999."))
    assert values(found, "type") == ["Text.Thesis.Doctoral"]
    assert values(found, "description") == ["Ph. D.", "Tide University"]


@pytest.mark.parametrize(
    ("tags", "body"),
    [
        ([("DC.identifier", "Doe, A. (2020) River charts. Chart Studies, 4 (2). pp. 1-9.")], ""),
        ([("DC.description", "Doe A. River charts // Chart Studies. – 2020. – Т. 4, № 2. – С. 1–9.")], ""),
        ([("DC.source", "Chart Studies; Vol. 4 No. 2 (2020); 1-9")], ""),
        ([], "<p>Chart Studies, 2020, 4 (2), pp 1–9</p>"),
        ([], "<h3>How to cite</h3><p>Doe, A. (2020). River charts. Chart Studies, 4(2), 1–9.</p>"),
    ],
)
def test_the_host_is_found_wherever_it_is_stated(tags, body):
    found = record(*PAPER, *tags, body=body)
    assert found.host == ("Chart Studies", None, None, "4", "2", "1-9")
    assert (values(found, "type"), found.all("source"), found.all("description")) == (
        ["Text.Article"],
        [],
        [],
    )


def test_a_sentence_with_numbers_names_no_host():
    body = "<p>Pilots drew reach no. 4 on pages 12-14 of their book, which nobody has opened since then</p>"
    assert record(body=body).host is None


def test_the_hosts_numbers_are_not_the_items_and_the_items_doi_is():
    tags = (
        ("citation_inbook_title", "Maps"),
        ("citation_isbn", "9780306406157"),
        ("DC.relation", "10.5555/c.4"),
    )
    found = record(*PAPER, *tags)
    assert (found.host.isbn, values(found, "identifier")) == ("978-0-306-40615-7", [URL, "10.5555/c.4"])


def test_a_printed_line_adds_what_the_tags_lack_unless_it_numbers_another_volume():
    assert record(*ARTICLE, body="<p>Vol. 4, pp. 1-9</p>").host.pages == "1-9"
    assert record(*ARTICLE, body="<p>Vol. 5, pp. 1-9</p>").host.pages is None
    assert record(*ARTICLE, ("citation_firstpage", "plv005")).host.pages == "plv005"


def test_a_printed_issn_needs_a_host():
    after = "<footer>ISSN 0378-5955</footer>"
    assert (record(*ARTICLE, after=after).host.issn, record(after=after).host) == ("0378-5955", None)


def test_what_a_book_is_part_of_is_its_series():
    found = record(("DC.type", "Book"), ("DCTERMS.isPartOf", "Harbour papers"))
    assert (found.host, values(found, "relation.series")) == (None, ["Harbour papers"])


@pytest.mark.parametrize(
    ("tags", "body", "summary"),
    [
        (
            [("description", f"{FIRST} Most of them...")],
            f"<section><h2>Abstract</h2><p>{ABSTRACT}</p></section>",
            ABSTRACT,
        ),
        (
            PAPER,
            f"<div class='abstract'><p>{FIRST}</p><p>{SECOND}</p><p>Keywords: charts</p></div>",
            ABSTRACT,
        ),
        (
            [],
            f"<div><h2>Abstract</h2><h3>Aims</h3><p>{FIRST}</p><h3>What was seen</h3>{SECOND}</div>",
            f"Aims: {FIRST} What was seen: {SECOND}",
        ),
        ([("description", f"{FIRST} Most of them…")], "", FIRST),
        ([("description", "We compare ninety charts of the lower river with...")], "", None),
        ([("DC.description", f"UDC 912.4 Summary. {ABSTRACT} Keywords: charts, rivers")], "", ABSTRACT),
        ([("og:site_name", "Tide Trust"), ("description", f"{FIRST} - Tide Trust")], "", FIRST),
        (
            [
                ("og:site_name", "Tide Trust"),
                ("description", "Tide Trust is a charity that looks after harbours."),
            ],
            "",
            None,
        ),
        ([("DC.description", "[no abstract]")], "", None),
        ([("description", "Fresh bread and cakes, baked every morning.")], ENGLISH, None),
        ([("description", "charts, rivers, pilots, old surveys, soundings")], "", None),
        ([("description", "Купити книгу з доставкою по всій країні за 200 грн")], "", None),
        ([*ARTICLE, ("description", "Ann Doe. River charts. Chart Studies, 2020.")], "", None),
    ],
)
def test_the_summary(tags, body, summary):
    assert values(record(*tags, body=body), "description") == ([summary] if summary else [])


def test_the_summary_in_the_works_language_leads_and_notes_come_last():
    texts = ("Includes bibliographical references.", TRANSLATION, ABSTRACT)
    found = record(("DC.language", "en"), *(("DC.description", text) for text in texts))
    assert [(one.value, one.lang, one.qualifier) for one in found.all("description")] == [
        (ABSTRACT, "en", None), (TRANSLATION, "uk", None), (texts[0], None, "note"),
    ]  # fmt: skip


def test_dublin_core_under_the_sites_name_describes_the_site():
    tags = (("DC.title", "Harbour Maps"), ("DC.description", ABSTRACT), ("DC.subject", "catalogues"))
    found = record(*tags, ("og:site_name", "Harbour Maps"), title="Harbour Maps - River charts")
    assert (found.title, found.all("description"), found.all("subject")) == ("River charts", [], [])


def tag_list(*terms):
    return (
        "<ul class='tags'>" + "".join(f"<li><a href='/t/{term}'>{term}</a></li>" for term in terms) + "</ul>"
    )


@pytest.mark.parametrize(
    ("tags", "parts", "terms"),
    [
        ([], {"body": "<p><b>Ключові слова:</b> мапи; лоції</p>"}, ["мапи", "лоції"]),
        (
            [],
            {"body": "<div><h3>Keywords</h3><span>old <i>charts</i></span><span>pilots</span></div>"},
            ["old charts", "pilots"],
        ),
        ([], {"body": tag_list("charts", "pilots", "Uncategorized")}, ["charts", "pilots"]),
        ([], {"body": "<p>Posted in <a href='/c/1' rel='category tag'>Charts</a> by staff</p>"}, ["Charts"]),
        ([], {"body": "<aside class='tags'><a href='/t/1'>charts</a></aside>"}, ["charts"]),
        ([("keywords", "Tide Trust charts")], {"url": "https://tidetrust.example/a"}, []),
        ([], {"after": f"<aside>{tag_list('boats')}</aside>"}, []),
        ([], {"after": f"<div>{tag_list('boats')}</div><div>{tag_list('nets')}</div>"}, []),
        (
            [
                ("og:site_name", "Tide Trust"),
                ("keywords", "charts, Tide Trust, River charts, a@b.example, post_type, 2020"),
            ],
            {},
            ["charts"],
        ),
        (
            [("keywords", "charts, pilots, latest from the coast")],
            {"body": tag_list("charts", "pilots")},
            ["charts", "pilots"],
        ),
        (
            [("citation_keywords", "Charts; Pilots, Marine; Rivers")],
            {},
            ["Charts", "Pilots, Marine", "Rivers"],
        ),
    ],
)
def test_subjects(tags, parts, terms):
    assert values(record(*tags, **parts), "subject") == terms


def test_class_numbers_among_keywords_get_their_schemes():
    found = record(("citation_keywords", "86A30; 91.10.Jf; R41; N73; ГРНТИ 36.33; charts"))
    assert [one.scheme for one in found.all("subject")] == [None, "MSC", "PACS", "JEL", "JEL", "GRNTI"]


@pytest.mark.parametrize(
    ("tags", "after", "rights"),
    [
        ([], f"<a href='{BY}deed.uk'>Умови</a>", [BY]),
        ([], "<p>Available under CC BY 4.0</p>", [BY]),
        ([], f"<p>Data: https://creativecommons.org/publicdomain/zero/1.0/</p><p>Text: {BY}</p>", [BY]),
        ([], f"<p>Photo: Bob Roe, <a href='{BY}'>some rights</a></p>", []),
        ([("DC.rights", f"© Ann Doe, under {BY}")], "", [f"© Ann Doe, under {BY}", BY]),
        ([("DC.rights", "7")], "", []),
    ],
)
def test_rights(tags, after, rights):
    assert values(record(*tags, after=after), "rights") == rights


def test_two_licences_put_the_rights_in_doubt():
    found = record(after=f"<p>{BY}</p><p>{BY.replace('by', 'by-nc')}</p>")
    assert "rights" in found.review
    assert len(found.alternatives("rights")) == 1


def test_normalising_again_changes_nothing():
    tags = (
        ("DC.publisher", "Київ : Основи, 2003"), ("DC.rights", "CC BY 4.0"),
        ("DC.description", f"УДК 912.4 {ABSTRACT} Keywords: charts, rivers"),
        ("DC.identifier", "Doe, A. (2020) River charts. Tides, 4 (2). pp. 1-9. ISSN 0378-5955 doi:10.5555/t"),
    )  # fmt: skip
    once = normalise(read(html(*tags)).found)
    assert normalise(once) == once

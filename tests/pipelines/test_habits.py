"""What Ukrainian repositories and publishing systems habitually put in the wrong place or form."""

import pytest

from mappings.normal.classes import labelled_class
from pipelines.normalise import normalise
from tests.support.pages import UKRAINIAN, describe, describe_site, metas, page, read, values


def tagged(*pairs, title="Мапи повітів"):
    html = page(metas(("DC.title", title), *pairs), title=title)
    candidates = normalise(read(html).found)
    assert normalise(candidates) == candidates
    return describe(html)


def subjects(found):
    return [(one.scheme, one.value) for one in found.all("subject")]


@pytest.mark.parametrize(
    ("tag", "text", "classes"),
    [
        ("DC.subject", "УДК 519.6", [("UDC", "519.6")]),
        ("DC.identifier", "УДК: 027.7:004", [("UDC", "027.7:004")]),
        ("DC.description", "ББК 63.3(4Укр)я73", [("BBK", "63.3(4Укр)я73")]),
        ("DC.subject.UDC", "027.53; 021.4", [("UDC", "027.53"), ("UDC", "021.4")]),
        ("DC.subject", "349.41(477)(043.3)", [("UDC", "349.41(477)(043.3)")]),
        ("DC.subject", "1917-1921", [(None, "1917-1921")]),
        ("DC.subject", "УДК і ББК", [(None, "УДК і ББК")]),
    ],
)
def test_a_class_number_is_a_subject_wherever_it_was_put(tag, text, classes):
    found = tagged(("DC.subject", "мапи"), (tag, text))
    assert sorted(subjects(found), key=str) == sorted([(None, "мапи"), *classes], key=str)
    assert text not in values(found, "identifier") + values(found, "description")


def test_a_bare_number_is_a_guess_and_only_among_cyrillic_keywords():
    assert tagged(("DC.subject", "мапи; 528.9")).all("subject")[1].guess
    assert subjects(tagged(("DC.subject", "networks; 802.11")))[1] == (None, "802.11")


def test_many_brackets_do_not_stall_the_reading_of_a_class_number():
    assert labelled_class("УДК 1" + "(1)" * 60 + "!") is None


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("Research Subject Categories::HUMANITIES::History, general", ["History, general"]),
        ("std::vector", ["std::vector"]),
        ("Family, Life Course, and Society", ["Family, Life Course, and Society"]),
    ],
)
def test_terms_of_repository_vocabularies(text, terms):
    assert values(tagged(("DC.subject", "мапи"), ("DC.subject", text)), "subject") == ["мапи", *terms]


def test_keywords_do_not_echo_the_type_the_authors_or_the_doi():
    keywords = "мапи; Article; Олена Коваль; doi:10.1000/1"
    found = tagged(
        ("DC.type", "Article"), ("citation_author", "Коваль, Олена"), ("citation_keywords", keywords)
    )
    assert values(found, "subject") == ["мапи"]


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("Анотація. У статті описано мапи.", ["У статті описано мапи."]),
        ("AbstractMaps are described.", ["Maps are described."]),
        ("Abstract The maps are described.", ["The maps are described."]),
        ("Abstract Art in Kyiv is described.", ["Abstract Art in Kyiv is described."]),
        ("Joomla! - the dynamic portal engine and content management system", []),
    ],
)
def test_an_abstract_has_no_label_and_is_not_the_software_s(text, kept):
    assert values(tagged(("description", text)), "description") == kept


def test_a_citation_is_no_local_number_and_an_access_code_is_put_in_words():
    citation = "Коваль, О. (2013) Мапи повітів. Основи, Київ."
    found = tagged(("DC.identifier", citation), ("DC.rights", "info:eu-repo/semantics/openAccess"))
    assert values(found, "identifier.bibliographicCitation") == [citation]
    assert values(found, "rights.accessRights") == ["Open access"]


@pytest.mark.parametrize(
    ("source", "is_kept"),
    [("Вісник 2015 16:1", False), ("Основи", False), ("Вісник музею за 1903 рік", True), ("1903", True)],
)
def test_a_source_that_only_repeats_the_host_or_the_publisher_is_dropped(source, is_kept):
    host = (("citation_journal_title", "Вісник"), ("citation_volume", "16"))
    found = tagged(("DC.source", source), ("DC.publisher", "Основи"), *host)
    assert values(found, "source") == [source] * is_kept


def test_a_journal_s_section_does_not_make_an_article_software():
    found = tagged(("DC.type", "Software"), ("citation_journal_title", "Methods"), ("citation_volume", "10"))
    assert values(found, "type") == ["Text.Article"]


@pytest.mark.parametrize(
    ("cyrillic", "latin"),
    [
        ("Лук’яненко, Ігор Петрович", "Lukianenko, Ihor"),
        ("Гриценко, Юлія", "Grytsenko, Yuliia"),
        ("Харченко, Х. О.", "Kharchenko, Kh."),
        ("Щербак, Сергій", "Shcherbak, Serhii"),
        ("Жуковський, В. В.", "Zhukovskyi, V."),
    ],
)
def test_an_author_listed_in_two_scripts_stays_in_that_of_the_title(cyrillic, latin):
    names = [("DC.creator", name) for name in (cyrillic, latin, "Smith, John")]
    assert tagged(*names).creators == [cyrillic, "Smith, John"]
    assert cyrillic not in tagged(*names, title="County maps").creators


@pytest.mark.parametrize("other", ["Koval, Petro", "Kovalenko, Olena", "Koval, Oleh", "Koval, I."])
def test_a_relative_in_another_script_is_another_author(other):
    found = tagged(("DC.creator", "Коваль, Олена"), ("DC.creator", other))
    assert found.creators == ["Коваль, Олена", other]


@pytest.mark.parametrize(
    ("text", "name", "role"),
    [
        ("за ред. О. С. Петренка", "Петренко, О. С.", "editor"),
        ("за заг. ред. Н. І. Лісовської", "Лісовська, Н. І.", "editor"),
        ("под ред. А. П. Смирнова", "Смирнов, А. П.", "editor"),
        ("ред. А. П. Смирнова", "Смирнова, А. П.", "editor"),
        ("пер. з англ. М. Бондар", "Бондар, М.", "translator"),
        ("пер. с нем. яз. И. Орлов", "Орлов, И.", "translator"),
    ],
)
def test_a_contributor_s_name_is_fit_for_a_heading(text, name, role):
    assert [(one.value, one.role) for one in tagged(("DC.contributor", text)).all("contributor")] == [
        (name, role)
    ]


def test_a_template_s_type_and_coverage_describe_the_site_and_not_its_pages():
    head = metas(("DC.title", "Обласна книгозбірня"), ("DC.type", "Collection"), ("DC.coverage", "Суми"))
    paths = ("/", "/a.html", "/b.html", "/c.html")
    home, *pages = describe_site({path: page(head, f"<h1>Сторінка {path}</h1>{UKRAINIAN}") for path in paths})
    assert (values(home, "type"), values(home, "coverage")) == (["Collection"], ["Суми"])
    assert [(values(one, "type"), values(one, "coverage")) for one in pages] == [(["Text"], [])] * 3


def test_an_article_s_issn_and_page_range_belong_to_its_host():
    found = tagged(("DC.type", "Article"), ("DC.identifier", "0305-1048"), ("DCTERMS.extent", "С. 12-19"))
    assert (found.host.issn, found.host.pages) == ("0305-1048", "12-19")
    assert "0305-1048" not in values(found, "identifier")
    assert values(found, "format") == ["text/html"]


@pytest.mark.parametrize(
    ("title", "titles"),
    [
        ("Мапи повітів = County maps", ["Мапи повітів", "County maps"]),
        ("Формула E = mc2", ["Формула E = mc2"]),
        ("Книга = знання", ["Книга = знання"]),
    ],
)
def test_a_parallel_title_is_a_title_of_its_own(title, titles):
    assert values(tagged(title=title), "title") == titles

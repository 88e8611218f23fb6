import pytest

from pipelines.link import link_names
from pipelines.normalise import normalise
from tests.support.authorities import LIBRARY, irbis, loaded
from tests.support.records import description, statement


@pytest.fixture
def link(store):
    loaded(store)

    def linked(*statements, more="", **values):
        if more:
            loaded(store, more)
        result = link_names(store, normalise(description(*statements, **values)))
        assert link_names(store, result) == result
        return [(found.value, found.heading and found.heading.id) for found in result.statements]

    return linked


@pytest.mark.parametrize("element", ["creator", "contributor", "publisher"])
@pytest.mark.parametrize(
    ("name", "heading"),
    [
        (LIBRARY, "10"),
        ("Заріченська обласна бiблiотека ім. О.І.Лугового", "10"),
        ("Заріченська обласна бібліотека ім. О. І. Лугового, Зарічне", "10"),
        ("Заріч. обл. б-ка", "10"),
        ("«ЗОБ»", "10"),
        ("Лугівка", "10"),
        ("ZARICHNE REGIONAL LIBRARY", "10"),
        ("Заріченська губернська книгозбірня", "11"),
        ("Академія степових наук, Відділення історії, Сектор архівів", "20"),
        ("АСН. Відділення історії. Сектор архівів", "20"),
        ("Заріченська міська лікарня № 3", "30"),
        ('"Книга і степ", наукова конференція (4 ; 2011 ; Зарічне)', "40"),
        ("Заріченська міська лікарня №4", None),
        ("Заріченська міська лікарня", None),
        ("Заріченська обласна бібліотека", None),
        ("Академія степових наук", None),
        ('"Книга і степ", наукова конференція', None),
    ],
)
def test_a_name_links_only_if_it_is_one_of_the_record(link, element, name, heading):
    assert link(**{element: name}) == [(name, heading)]


def test_a_name_without_its_location_links_while_it_fits_one_record(link):
    assert link(creator="Міський архів", more=irbis("#1: 1", "#210: ^AМіський архів^CЛуг"))[0][1] == "1"
    assert link(creator="Міський архів", more=irbis("#1: 2", "#210: ^AМіський архів^CЯр"))[0][1] is None
    assert link(creator="Міський архів (Яр)")[0][1] == "2"


def test_a_parallel_name_yields_to_its_own_record(link):
    twin = irbis("#1: 900", "#210: ^AZarichne Regional Library", f"#710: ^210^A{LIBRARY}")
    assert link(creator=["Zarichne Regional Library", LIBRARY], more=twin) == [
        ("Zarichne Regional Library", "900"),
        (LIBRARY, "10"),
    ]


def test_a_reference_record_is_no_heading(link):
    assert link(creator="Музей", more=irbis("#1: 1", "#210: ^AМузей", "#920: REF")) == [("Музей", None)]


FIRMS = irbis("#1: 1", "#210: ^AAnna Berg") + irbis("#1: 2", "#210: ^APeter Holt and Mary Finch")


@pytest.mark.parametrize(
    ("found", "expected"),
    [
        (statement("creator", "Anna Berg"), [("Anna Berg", "1")]),
        (statement("creator", "Anna Berg", "json-ld", kind="person"), [("Anna Berg", "1")]),
        (statement("creator", "Peter Holt and Mary Finch"), [("Peter Holt and Mary Finch", "2")]),
        (
            statement("creator", "Doe, Ann; Peter Holt and Mary Finch"),
            [("Doe, Ann", None), ("Peter Holt and Mary Finch", "2")],
        ),
        (statement("creator", "Ann Doe, Anna Berg"), [("Doe, Ann", None), ("Anna Berg", "1")]),
        (statement("creator", "Berg, Anna"), [("Berg, Anna", None)]),
        (
            statement("creator.PersonalName", "Anna Berg", tag="DC.Creator.PersonalName"),
            [("Berg, Anna", None)],
        ),
        (statement("creator", "Anna Berg", "edit", kind="person"), [("Berg, Anna", None)]),
        (
            statement("creator", "Anna Berg", uri="https://orcid.org/0000-0002-1825-0097"),
            [("Berg, Anna", None)],
        ),
        (statement("creator", "Anna Berg", uri="https://lib.example/author/2"), [("Anna Berg", "1")]),
    ],
)
def test_the_qualifier_decides_then_the_authority_file_then_the_form(link, found, expected):
    assert link(found, more=FIRMS) == expected


def test_the_record_gives_the_kind(store):
    loaded(store)
    names = description(creator=["Лугівка", "Книга і степ, наукова конференція 4 2011"])
    assert [found.kind for found in link_names(store, names).statements] == ["body", "meeting"]


@pytest.mark.parametrize(
    ("url", "heading"),
    [
        ("https://zob.example/news/1?a=b", "10"),
        ("http://www.zob.example/", "10"),
        ("https://zob.example/museum/a", "1"),
        ("https://hosting.example/asn", "20"),
        ("https://hosting.example/asn/papers/1.pdf", "20"),
        ("https://hosting.example/asn-friends/", None),
        ("https://hosting.example/", None),
        ("https://blog.zob.example/", None),
        ("https://zob.example.org/", None),
        ("https://zob.example/shared/a", None),
        ("file:///pages/zob.example", None),
    ],
)
def test_a_page_with_no_publisher_gets_the_body_of_its_site(store, url, heading):
    loaded(store)
    for number, folder in enumerate(["museum/index.html", "shared", "shared/"], 1):
        loaded(store, irbis(f"#1: {number}", f"#210: ^AМузей {number}", f"#803: ^Izob.example/{folder}"))
    publishers = link_names(store, description(url=url, title="Мапи")).all("publisher")
    assert [(found.heading.id, found.origin) for found in publishers] == [(heading, "authority")] * bool(
        heading
    )


def test_the_site_never_displaces_a_publisher(link):
    assert link(url="https://zob.example/", publisher="Обрій") == [("Обрій", None)]


def test_a_paper_with_thousands_of_authors(link):
    names = [f"Група {number}" for number in range(1200)]
    assert link(creator=[*names, "ЗОБ"])[-1] == ("ЗОБ", "10")


def test_a_publisher_is_linked_without_the_place_and_year_around_it(link):
    assert link(publisher="Київ : ЗОБ, 2019") == [("ЗОБ", "10"), ("2019", None)]

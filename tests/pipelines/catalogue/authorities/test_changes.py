import pytest

from mappings.authority.drafting import draft
from mappings.errors import HarvesterError
from pipelines.catalogue import editing, revisions
from pipelines.catalogue.authorities import changes, following
from pipelines.store import records
from pipelines.store.authorities import checking, file, finding, usage
from pipelines.store.authorities.kin import search_names
from pipelines.store.search.query import matching
from tests.support.authorities import FILE, LIBRARY, authority, harvested, headings_in, irbis, loaded


@pytest.fixture
def refreshed(monkeypatch):
    """The row numbers that relinking has looked at."""
    numbers, refresh = [], revisions.refresh
    monkeypatch.setattr(
        revisions, "refresh", lambda store, n, **how: numbers.append(n) or refresh(store, n, **how)
    )
    return numbers


def found_by(store, text):
    return [record.id for record in records.by_numbers(store, matching(store, text))]


def test_an_import_updates_just_the_records_that_it_touches(store, refreshed):
    named = harvested(store, "https://a.example/1", creator="ЗОБ")
    on_site = harvested(store, "https://hosting.example/asn/1")
    other = harvested(store, "https://hosting.example/asn2/1", creator="Музей степу")
    assert loaded(store).records == 2
    assert [headings_in(store, one) for one in (named, on_site, other)] == [["10"], ["20"], []]
    assert [records.by_id(store, one).revision for one in (named, on_site, other)] == [2, 2, 1]
    assert refreshed == [1, 2]
    loaded(store, FILE.replace("#840: Зарічне", "#840: Луг"))
    assert refreshed == [1, 2]


def test_records_follow_a_name_and_a_site_that_are_taken_away(store):
    loaded(store)
    named, on_site = (
        harvested(store, "https://a.example/", creator="ЗОБ"),
        harvested(store, "https://zob.example/"),
    )
    assert loaded(store, FILE.replace("^aЗОБ", "^aЗОУНБ").replace("www.zob", "new.zob")).records == 2
    assert headings_in(store, named) == []
    assert records.by_id(store, on_site).description.all("publisher") == []


def test_a_name_that_comes_to_fit_two_records_loses_its_link(store):
    loaded(store)
    page = harvested(store, "https://a.example/", creator="ЗОБ")
    loaded(store, irbis("#1: 50", "#210: ^AЗахідне об'єднання бджолярів", "#410: ^AЗОБ"))
    assert (headings_in(store, page), usage.missing(store)) == ([], [("ЗОБ", 1)])
    assert {(heading.id, score) for heading, score in finding.suggestions(store, "ЗОБ")} == {
        ("10", 100),
        ("50", 100),
    }


def test_a_name_taken_for_people_follows_too(store):
    page = harvested(store, "https://a.example/", creator="Peter Holt and Mary Finch")
    made = changes.add(store, draft("Peter Holt and Mary Finch"))
    assert (headings_in(store, page), made.records) == ([made.heading.id], 1)
    changes.save(store, authority(f"#1: {made.heading.id}", "#210: ^AHolt & Finch"), 1)
    assert records.by_id(store, page).description.creators == ["Holt, Peter", "Finch, Mary"]


def test_relinking_that_is_cut_short_is_finished_later(store, monkeypatch):
    pages = [harvested(store, f"https://a.example/{n}", creator="ЗОБ") for n in range(5)]
    before = [records.by_id(store, page).revision for page in pages]
    refresh = revisions.refresh

    def failing(store, number, **how):
        if number == 4:
            raise KeyboardInterrupt
        return refresh(store, number, **how)

    with monkeypatch.context() as patch:
        patch.setattr(following, "_BATCH", 2)
        patch.setattr(revisions, "refresh", failing)
        with pytest.raises(KeyboardInterrupt):
            loaded(store)
    assert [bool(headings_in(store, page)) for page in pages] == [True, True, False, False, False]
    assert loaded(store).records == 3
    assert [records.by_id(store, page).revision - 1 for page in pages] == before


def test_a_removed_publisher_stays_removed(store):
    loaded(store)
    page = harvested(store, "https://zob.example/a")
    assert headings_in(store, page) == ["10"]
    editing.edit(store, page, {"publisher": []}, "olha", 0)
    loaded(store, FILE.replace("^CЗарічне", "^CЛуг"))
    assert records.by_id(store, page).description.all("publisher") == []


def test_other_names_find_the_resources(store):
    page = harvested(store, "https://a.example/", creator="ЗОБ")
    loaded(store)
    for name in ("Лугівка", "Zarichne Regional Library", "губернська книгозбірня", "Повітова читальня"):
        assert found_by(store, name) == [page]
    assert found_by(store, "Академія степових наук") == []
    assert changes.add_variant(store, "Просвітянка", "12").records == 0
    assert found_by(store, "Просвітянка") == [page]


def test_bodies_that_merged_are_no_names_of_each_other(store):
    loaded(store, irbis("#1: 1", "#210: ^AА", "#510: ^23^5b") + irbis("#1: 2", "#210: ^AБ", "#510: ^23^5b"))
    loaded(store, irbis("#1: 3", "#210: ^AВ") + irbis("#1: 4", "#210: ^AГ", "#510: ^24^5b", "#510: ^21^5h"))
    assert [search_names(store, one) for one in "1234"] == [["А", "В"], ["Б", "В"], ["В", "А", "Б"], ["Г"]]


def test_the_list_of_missing_bodies_is_worked_off(store):
    loaded(store)
    for number, name in enumerate(
        ["Музей степу", "МУЗЕЙ СТЕПУ", "Музей степу", "Обласна книгозбірня", "ЗОБ"]
    ):
        harvested(store, f"https://a.example/{number}", creator=["Коваль, Олена", name], publisher=name)
    editing.set_hidden(store, harvested(store, "https://a.example/x", creator="Таємний клуб"), True, "olha")
    assert (usage.missing(store), usage.count_missing(store)) == (
        [("Музей степу", 3), ("Обласна книгозбірня", 1)],
        2,
    )
    assert usage.records_named(store, "музей степу") == [1, 2, 3]
    assert changes.add(store, draft("Музей степу", location="Луг")).records == 3
    assert changes.add_variant(store, "Обласна книгозбірня", "10").records == 1
    assert (usage.missing(store), usage.count_linked(store, "10")) == ([], 2)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Заріченська обласна бібліотека", ["10"]),
        ("Заріченська обласна бібілотека ім. Лугового", ["10"]),
        ("Regional Library Zarichne", ["10"]),
        ("Заріченська міська лікарня №4", ["30"]),
        ("Музей степу", []),
        ('" OR * (', []),
    ],
)
def test_suggestions(store, name, expected):
    loaded(store)
    assert [one.heading.id for one in finding.suggestions(store, name, 1)] == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("заріч бібл", ["10"]),
        ("зоб", ["10"]),
        ("12", ["12"]),
        ("zarich", ["10"]),
        ("лікарня 3", ["30"]),
        ('"*', []),
    ],
)
def test_search(store, text, expected):
    loaded(store)
    assert [heading.id for heading in finding.search(store, text)] == expected


def test_a_new_record_is_checked_for_duplicates(store):
    loaded(store)
    for name in ("ЗОБ", "Заріченська губернська книгозбірна"):
        with pytest.raises(changes.DuplicateError, match="anyway"):
            changes.add(store, draft(name))
        changes.add(store, draft(name), anyway=True)
    with pytest.raises(changes.DuplicateError, match="tell the two apart"):
        changes.add(store, draft("повітова читальня"), anyway=True)
    changes.add(store, draft("Заріченська міська лікарня №4"))
    assert file.count(store) == 9


def test_a_renamed_record_keeps_its_id_to_itself(store):
    first = changes.add(store, draft("Музей")).heading.id
    changes.save(store, authority(f"#1: {first}", "#210: ^AАрхів"), 1)
    assert changes.add(store, draft("Музей")).heading.id != first
    assert file.heading_of(store, first).display == "Архів"


def test_a_name_of_another_record_is_not_made_a_variant(store):
    loaded(store)
    with pytest.raises(changes.DuplicateError, match='"зоб" may be 10'):
        changes.add_variant(store, "зоб", "20")
    changes.add_variant(store, "зоб", "10")
    assert file.require(store, "10").revision == 1


def test_an_earlier_name_gets_its_own_record_rather_than_the_later_heading(store):
    loaded(store, irbis("#1: 1", "#210: ^AМузей степу", "#510: ^22^AКабінет старожитностей^CЛуг^5a"))
    page = harvested(store, "https://a.example/", creator="Кабінет старожитностей")
    with pytest.raises(HarvesterError, match="add a record for it with the id 2"):
        changes.add_variant(store, "Кабінет старожитностей", "1")
    changes.add(store, draft("Кабінет старожитностей", authority_id="2"))
    assert (headings_in(store, page), found_by(store, "Музей степу")) == (["2"], [page])
    with pytest.raises(HarvesterError, match="is taken"):
        changes.add(store, draft("Архів", authority_id="2"))


def test_two_cataloguers_do_not_overwrite_each_other(store):
    loaded(store)
    changes.add_variant(store, "Третя лікарня", "30")
    with pytest.raises(HarvesterError, match="changed meanwhile"):
        changes.save(store, authority("#1: 30", "#210: ^AЛікарня"), 1)


def test_merging(store):
    loaded(store)
    loaded(store, irbis("#1: 50", "#210: ^AКнигозбірня Заріччя", "#300: ^AПримітка", "#510: ^211"))
    page = harvested(store, "https://a.example/", creator="Заріченська губернська книгозбірня")
    assert changes.merge(store, "11", "50").records == 1
    kept = file.require(store, "11").authority
    assert (headings_in(store, page), kept.id, kept.former_ids) == (["50"], "50", ["11"])
    assert (kept.variants, kept.notes) == (["Заріченська губернська книгозбірня"], ["Примітка"])
    assert [link.id for link in kept.links] == ["12"]
    assert file.require(store, "10").authority.links[0].id == "50"
    assert LIBRARY in search_names(store, "50")
    with pytest.raises(HarvesterError, match="one record already"):
        changes.merge(store, "11", "50")


def test_the_check(store):
    loaded(store)
    loaded(store, irbis("#1: 50", "#210: ^AПОВІТОВА ЧИТАЛЬНЯ", "#200: 77"))
    loaded(store, irbis("#1: 51", "#210: ^AАрхів^CЛуг", "#410: ^AЗОБ"))
    loaded(store, irbis("#1: 52", "#210: ^AАрхів^CЯр", "#803: ^Ihttps://zob.example/"))
    assert [problem[:3] for problem in checking.problems(store)] == [
        ("duplicate", ("12", "50"), "Повітова читальня"),
        ("shared-name", ("10", "51"), "ЗОБ"),
        ("shared-site", ("10", "52"), "www.zob.example"),
        ("broken-link", ("10",), "900"),
        ("broken-link", ("50",), "77"),
    ]

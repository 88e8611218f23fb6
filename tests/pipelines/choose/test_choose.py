import pytest

from pipelines.choose import choose
from pipelines.choose.evidence import MAX_CANDIDATES
from pipelines.normalise import normalise
from tests.support.pages import values
from tests.support.records import description, statement


def chosen(*rows, **more):
    """Rows are `origin element.qualifier value`."""
    parts = (row.split(" ", 2) for row in rows)
    statements = [statement(name, value, origin) for origin, name, value in parts]
    return choose(normalise(description(*statements, *more.values())), frozenset())


@pytest.mark.parametrize(
    ("rows", "date"),
    [
        (["dc date.issued 2004", "citation date.issued 2005"], "2004"),
        (["dc date 2014-06-11T19:22:19Z", "dc date 2004"], "2004"),
        (["oai date 2014-06-11T19:22:19Z", "oai date 2004-03"], "2004-03"),
        (["dc date.created 2014-06-11", "citation date.issued 1931"], "1931"),
        (["dc date.dateCopyrighted 2025", "json-ld date.issued 2016-06-22"], "2016-06-22"),
        (["dc date.created 2003-02-05", "text date.issued 2010-01-01"], "2003-02-05"),
        (["dc date 2019", "citation date.issued 2019-04-02"], "2019-04-02"),
        (["citation date.issued 2020-01-01", "citation date.issued 2020-03-27"], "2020-03-27"),
        (["opengraph date.issued 2021-11-04T23:00Z", "text date.issued 2021-11-05"], "2021-11-05"),
        (["opengraph date.issued 2019-11-27T15:00Z", "text date.issued 2020-02-21"], "2019-11-27"),
        (["dc date.Printed 1931", "dc date.Reviewed 1920"], "1931"),
        (["dc date.issued some day", "url date.issued 2003-05"], "2003-05"),
        (["dc date.available 2014-06-11", "dc date.modified 2015", "http date.modified 2016"], None),
    ],
)
def test_date_of_publication(rows, date):
    assert chosen(*rows).date == date


def test_a_files_date_gives_way_to_its_first_page():
    written = statement("date.created", "2019-01-05", "pdf", guess=True)
    assert (
        chosen(written=written, printed=statement("date.issued", "1931", "text", guess=True)).date == "1931"
    )


def test_other_dates_stand_beside_it():
    found = chosen("dc date.issued 2004", "dc date.created 1897", "dc date.valid 2010", "html date 2020")
    assert values(found, "date") == ["2004", "1897", "2010"]


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        (["dc creator Doe, A.", "citation creator Ann Doe", "html creator Ann Doe"], ["Doe, Ann"]),
        (
            ["dc creator Doe, Ann", "citation creator Doe, Ann", "citation creator Roe, Bob"],
            ["Doe, Ann", "Roe, Bob"],
        ),
        (["dc creator Doe, Ann", "dc creator Steppe University", "citation creator Doe, Ann"], ["Doe, Ann"]),
        (["citation creator Doe, A.", "citation creator Doe, Ann"], ["Doe, A.", "Doe, Ann"]),
        (["dc creator Ministry of Culture", "text creator Ann Doe"], ["Ministry of Culture"]),
        (["html creator Town Library", "text creator Ann Doe"], ["Doe, Ann"]),
        (["dc creator webdesign.com"], []),
        (["dc creator admin", "html creator Ann Doe"], ["Doe, Ann"]),
    ],
)
def test_creators(rows, names):
    assert chosen(*rows).creators == names


def test_authors_only_among_contributors_are_a_guess():
    found = chosen("dc contributor Doe, Ann", "dc contributor.editor Roe, Bob")
    assert [(one.value, one.guess) for one in found.all("creator")] == [("Doe, Ann", True)]
    assert values(found, "contributor") == ["Roe, Bob"]


def test_an_author_is_not_also_a_contributor():
    found = chosen("dc contributor Ann Doe", "dc contributor Bob Roe", "citation creator Doe, A.")
    assert (found.creators, values(found, "contributor")) == (["Doe, A."], ["Roe, Bob"])


def test_a_name_takes_its_orcid_from_another_vocabulary():
    orcid = "https://orcid.org/0000-0002-1825-0097"
    found = chosen("dc creator Doe, Ann", other=statement("creator", "Ann Doe", "json-ld", uri=orcid))
    assert [(one.origin, one.uri) for one in found.all("creator")] == [("dc", orcid)]


@pytest.mark.parametrize(
    ("element", "rows", "kept"),
    [
        ("subject", ["dc subject Maps; rivers", "citation subject maps; soils"], ["Maps", "rivers", "soils"]),
        ("subject", ["dc subject maps", "html subject maps, soils"], ["maps", "soils"]),
        ("subject", ["dc subject maps", "html subject cheap books"], ["maps"]),
        ("subject", ["dc subject.LCSH Maps", "citation subject maps"], ["Maps"]),
        ("description", ["dc description On the…", "citation description On the soils."], ["On the soils."]),
        (
            "description",
            ["dc title Soils", "dc description Soils", "html description A survey."],
            ["A survey."],
        ),
        ("source", ["dc identifier doi:10.5555/a", "dc source 10.5555/a"], []),
        ("identifier", ["dc identifier display-item.jsp", "dc identifier F-12/7"], ["F-12/7"]),
        ("type", ["dc type Text", "citation type Text.Article", "http type Text"], ["Text.Article"]),
        ("type", ["dc type Broadside ballad", "http type Text"], ["Text"]),
        ("type", ["dc type Image", "http type Text"], ["Image"]),
        ("format", ["settings format image/tiff", "http format text/html"], ["image/tiff"]),
        ("language", ["dc language uk, en", "html language de", "text language eng"], ["ukr", "eng"]),
        ("language", ["citation language uk", "text language eng"], ["ukr"]),
        ("language", ["html language en", "text language ukr"], ["ukr"]),
        ("identifier", ["dc identifier http://lib.example/", "dc identifier http://localhost/a"], []),
        ("identifier", ["dc identifier doi:10.5555/A", "citation identifier 10.5555/a"], ["10.5555/A"]),
        ("identifier", ["dc identifier.ISSN 0378-5955"], ["0378-5955"]),
        ("identifier", ["dc identifier.ISSN 0378-5955", "citation relation.volume 7"], []),
        ("relation", ["dc identifier.ISSN 0378-5955", "citation relation.volume 7"], ["0378-5955", "7"]),
    ],
)
def test_values_from_several_origins(element, rows, kept):
    assert values(chosen(*rows), element) == kept


def test_only_warnings_about_chosen_values_are_kept():
    assert chosen("dc date 2004", "html date 03/04/2015").warnings == ()
    assert len(chosen("html date 03/04/2015").warnings) == 1


def test_of_very_many_values_only_names_are_all_kept():
    many = [f"{a}{b}" for a in "BCDFGHKLMNPRSTVWZ" for b in ("ale", "ole", "ule", "ile", "ane", "one")]
    rows = [f"dc creator {name}{end}, Ann" for name in many for end in ("y", "s", "r")]
    found = chosen(*rows, *(f"dc subject term {number}" for number in range(MAX_CANDIDATES + 1)))
    assert (len(found.creators), len(found.all("subject"))) == (len(rows), MAX_CANDIDATES)

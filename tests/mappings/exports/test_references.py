"""RIS and BibTeX, read back by outside parsers; and the order of cards."""

import pybtex.database
import pytest
import rispy
from hypothesis import given

from mappings.exports.ordering import filing_key
from mappings.exports.reference import reference_of
from tests.support.catalogue import ARTICLE, ENGLISH, ODD_RECORDS, SAMPLES, UKRAINIAN, body, person, written
from tests.support.records import record, statement

TITLES = "2 мапи; 10 мап; «Гори»; Ґанок; Єнот; Іній; Їжак; Йод; Пʼята; Пятий; Écoles; The Fens; Gates"


def ris(*records):
    return rispy.loads(written("ris", records).decode())


def bibtex(*records):
    return list(pybtex.database.parse_string(written("bibtex", records).decode(), "bibtex").entries.values())


def test_an_article_in_ris():
    assert ris(ARTICLE) == [
        {
            "type_of_reference": "JOUR",
            "id": "0123456789abcdef",
            "title": "The salt roads: trade in the steppe",
            "authors": ["Doe, A. B.", "Roe, Bob"],
            "secondary_authors": ["Poe, Eve"],
            "year": "2019",
            "date": "2019/06//",
            "secondary_title": "Steppe Studies",
            "volume": "5",
            "number": "2",
            "start_page": "10",
            "end_page": "21",
            "publisher": "МК",
            "place_published": "Львів",
            "issn": "0317-8471",
            "doi": "10.1234/salt.5",
            "urls": ["http://journal.example/5/2"],
            "file_attachments1": "http://journal.example/5/2.pdf",
            "access_date": "2026/12/20",
            "language": "en",
            "abstract": "How salt travelled north.",
            "keywords": ["Salt trade--Ukraine--History--18th century"],
        }
    ]


def test_an_article_in_bibtex():
    (entry,) = bibtex(ARTICLE)
    assert (entry.type, [str(name) for name in entry.persons["author"]]) == (
        "article",
        ["Doe, A. B.", "Roe, Bob"],
    )
    assert [entry.fields[name] for name in ("title", "journal", "year", "month", "pages", "doi")] == [
        "{The salt roads: trade in the steppe}",
        "Steppe Studies",
        "2019",
        "June",
        "10--21",
        "10.1234/salt.5",
    ]


def test_a_body_stays_one_name_and_signs_stay_text():
    one = record(
        body("creator", "Salt, Sand and Stone Ltd"),
        person("creator", "King, M. L., Jr."),
        title="50% of } & \\",
    )
    (entry,) = bibtex(one)
    assert [(name.last_names, name.lineage_names) for name in entry.persons["author"]] == [
        (["{Salt, Sand and Stone Ltd}"], []),
        (["King"], ["Jr."]),
    ]
    assert entry.fields["title"] == r"{50\% of \textbraceright{} \& \textbackslash{}}"
    assert ris(one)[0]["authors"] == ["Salt Sand and Stone Ltd", "King, M. L., Jr."]


@pytest.mark.parametrize(
    ("one", "kinds"),
    [
        (record(), ("webpage", "ELEC", "misc")),
        (record(type="Text.Article"), ("webpage", "ELEC", "misc")),
        (record(statement("identifier", "978-3-16-148410-0", scheme="ISBN")), ("book", "BOOK", "book")),
        (record(type="Text.Article", relation_isPartOf="Salt"), ("journalArticle", "JOUR", "article")),
        (
            record(statement("relation.isPartOf", "News", "json-ld"), type="Text.Article"),
            ("webpage", "ELEC", "misc"),
        ),
        (record(type="Text.Thesis.Masters"), ("thesis", "THES", "mastersthesis")),
        (
            record(type="Text.Proceedings", relation_isPartOf="Papers"),
            ("conferencePaper", "CPAPER", "inproceedings"),
        ),
        (
            record(type="Text.Article.Chapter", relation_isPartOf="Salt"),
            ("bookSection", "CHAP", "incollection"),
        ),
        (record(type=["Image", "Image.Map"]), ("map", "MAP", "misc")),
    ],
)
def test_kinds(one, kinds):
    assert (reference_of(one, ENGLISH).zotero, ris(one)[0]["type_of_reference"], bibtex(one)[0].type) == kinds


def test_every_sample_is_read_back():
    assert len(ris(*SAMPLES)) == len(bibtex(*SAMPLES)) == len(SAMPLES)


@given(ODD_RECORDS)
def test_any_statements_give_one_reference(one):
    assert len(ris(one)) == len(bibtex(one)) == 1


@pytest.mark.parametrize(
    ("order", "cataloguing", "filed"),
    [
        ("title", UKRAINIAN, [{"title": title} for title in TITLES.split("; ")]),
        ("title", ENGLISH, [{"title": "Zinc"}, {"title": "Абетка"}]),
        (
            "class",
            UKRAINIAN,
            [{"udc": number} for number in ("004.9", "02", "94", "94:33", "94(477)", "940", None)],
        ),
        ("date", UKRAINIAN, [{"date": "199X"}, {"date": "2003"}, {"date": "2003-02"}, {}]),
        (
            "heading",
            UKRAINIAN,
            [
                {"by": "Гай, Я.", "title": "А"},
                {"by": "Гай, Я.", "title": "Б"},
                {"title": "Гай і степ"},
                {"by": "Гайда, А."},
            ],
        ),
    ],
)
def test_cards_are_filed(order, cataloguing, filed):
    def key(values):
        values = dict(values)
        more = [person("creator", name)] if (name := values.pop("by", None)) else []
        more += [statement("subject", udc, scheme="UDC")] if (udc := values.pop("udc", None)) else []
        return filing_key(record(*more, **values), cataloguing, order)

    keys = list(map(key, filed))
    assert keys == sorted(set(keys))

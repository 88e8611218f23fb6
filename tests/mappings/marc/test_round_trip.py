"""What is exported comes in again with the same values, in every MARC format and profile."""

from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mappings.cataloguing import Agency, Cataloguing
from mappings.exports import export
from mappings.marc.profiles import BUILT_IN, replace_profile
from mappings.marc.reading.crosswalk import describe_original
from mappings.marc.reading.files import read_originals
from tests.support.records import record, statement

WAYS = [
    ("unimarc", "utf-8", "ukrmarc"), ("unimarc", "cp1251", "ukrmarc"), ("unimarc", "utf-8", "ifla"),
    ("unimarc", "utf-8", "koha"), ("unimarc", "cp1251", "irbis"), ("unimarc-xml", "utf-8", "ukrmarc"),
    ("marc21", "utf-8", "marc21"), ("marc21", "utf-8", "koha-marc21"), ("marcxml", "utf-8", "marc21-264"),
    ("irbis", "utf-8", "irbis-text"), ("irbis", "cp1251", "irbis-text"),
]  # fmt: skip

WORDS = st.one_of(
    st.from_regex(r"[А-ЩІЇЄ][а-щьюяіїєґ]{3,8}", fullmatch=True),
    st.from_regex(r"[A-Z][a-z]{4,8}", fullmatch=True),
)
MARKED = st.sampled_from(
    ["«Слово»", "1917–1921", "R&D", "(1648)", "м’який", "№ 5", "a < b", "$5", "#1", "Чому?"]
)
PHRASES = st.builds(lambda first, rest: " ".join([first, *rest]), WORDS, st.lists(WORDS | MARKED, max_size=4))
TITLES = PHRASES | st.builds("{}: {}".format, PHRASES, PHRASES)
GIVEN = WORDS | st.sampled_from(["О. П.", "J.", "Олена Петрівна", "Jean-Luc"])
NAMES = st.one_of(
    st.tuples(st.builds("{}, {}".format, WORDS, GIVEN), st.just("person")),
    st.tuples(st.builds("{} університет".format, WORDS), st.just("body")),
    st.tuples(st.builds("{} Society. {} Division".format, WORDS, WORDS), st.just("body")),
)
YEARS = st.integers(1500, 2026).map(str)
DATES = st.one_of(
    YEARS,
    st.dates().map(lambda day: f"{1800 + day.year % 220}-{day.month:02}-{min(day.day, 28):02}"),
    st.sampled_from(["1990/1995", "2003-02", "199X", "1974/..", "2003?"]),
)
SUBJECTS = st.one_of(
    st.tuples(PHRASES, st.none()),
    st.tuples(st.sampled_from(["94(477)", "025.32:004", "821.161.2.09"]), st.just("UDC")),
    st.tuples(st.sampled_from(["63.3(4Укр)", "78.3я73"]), st.just("BBK")),
    st.tuples(st.just("947.7"), st.just("DDC")),
    st.tuples(st.builds("{} -- Ukraine -- 1917-1921".format, WORDS), st.just("LCSH")),
)
HOSTS = st.fixed_dictionaries(
    {"isPartOf": PHRASES},
    optional={
        "volume": st.sampled_from(["4", "XII", "112"]),
        "issue": st.sampled_from(["2", "3-4", "1(23)"]),
        "pages": st.sampled_from(["11-19", "7", "e123"]),
        "ISSN": st.just("0028-0836"),
    },
)
URLS = st.from_regex(
    r"https://lib\.example/[a-z0-9_~-]{1,9}(/%D0%B0\.html|\?id=[0-9]{1,3}&amp=1)?", fullmatch=True
)


@st.composite
def records(draw):
    names = draw(st.lists(NAMES, max_size=6, unique_by=lambda name: name[0][:4]))
    authors = draw(st.integers(0, len(names)))
    roles = st.sampled_from([None, "editor", "translator"])
    statements = [
        statement("title", draw(TITLES)),
        *(statement("creator", name, kind=kind) for name, kind in names[:authors]),
        *(statement("contributor", name, kind=kind, role=draw(roles)) for name, kind in names[authors:]),
        *(statement("date.issued", date) for date in draw(st.lists(DATES, max_size=1))),
        *(
            statement("subject", value, scheme=scheme)
            for value, scheme in draw(st.lists(SUBJECTS, max_size=4))
        ),
    ]
    codes = draw(st.lists(st.sampled_from(["ukr", "eng", "ger", "rus"]), max_size=3, unique=True))
    statements += (statement("language", code, scheme="ISO639-2") for code in codes)
    for part, value in (draw(st.none() | HOSTS) or {}).items():
        is_number = part == "ISSN"
        name = "relation.isPartOf" if is_number else f"relation.{part}"
        statements.append(statement(name, value, scheme=part if is_number else None))
    return record(*statements, url=draw(URLS))


def exported(sent, name, encoding, profile, language):
    cataloguing = Cataloguing(Agency(language=language))
    cataloguing = replace_profile(cataloguing, profile, BUILT_IN[profile])
    return b"".join(export(name, [sent], cataloguing, encoding))


def main_values(description, name):
    """IRBIS has no field for a day, and none for the thesaurus of a heading."""
    is_irbis = name == "irbis"
    date = description.date
    return {
        "title": description.title,
        "creators": description.creators,
        "contributors": sorted((one.value, one.role or "") for one in description.all("contributor")),
        "date": date.partition("-")[0] if date and is_irbis else date,
        "languages": description.languages,
        "subjects": {
            (one.value, "local" if is_irbis and one.scheme == "LCSH" else one.scheme)
            for one in description.all("subject")
        },
        "host": description.host,
        "url": description.url,
    }


@pytest.mark.parametrize(("name", "encoding", "profile"), WAYS)
@settings(max_examples=40)
@given(records(), st.sampled_from(["ukr", "eng", "rus"]))
def test_export_then_import_keeps_the_main_values(name, encoding, profile, sent, language):
    data = exported(sent, name, encoding, profile, language)
    (original,) = read_originals(BytesIO(data))
    assert main_values(describe_original(original, ""), name) == main_values(sent.description, name)

"""Normalised records for the tests of the output formats, and the outside tools that judge the output."""

import subprocess
from dataclasses import replace
from pathlib import Path

from hypothesis import strategies as st

from mappings.cataloguing import Agency, Cataloguing, Rules
from mappings.exports import export
from mappings.marc.marc21 import marc21_record
from mappings.marc.unimarc import unimarc_record
from mappings.marc.views import record_lines
from mappings.model import ELEMENTS, Heading, Statement
from mappings.normal.types import known_types
from tests.support.programs import require
from tests.support.records import record, statement

UKRAINIAN = Cataloguing(Agency("Міська бібліотека", "UA-MB", "UA", "ukr"))
ENGLISH = Cataloguing()

MUSEUM = Heading(
    "0000042", "Музей книги (Львів). Відділ рукописів",
    (("a", "Музей книги"), ("c", "Львів"), ("b", "Відділ рукописів")), country="UA",
)  # fmt: skip
FORUM = Heading(
    "0000043", "Форум видавців (2 ; 2003 ; Львів)",
    (("a", "Форум видавців"), ("d", "2"), ("f", "2003"), ("e", "Львів")), meeting=True,
)  # fmt: skip


def person(name, value, **more):
    return statement(name, value, kind="person", **more)


def body(name, value, **more):
    return statement(name, value, kind="body", **more)


def language(code):
    return statement("language", code, scheme="ISO639-2")


CHAPTER = record(
    statement("title", "Млини на Південному Бузі"),
    person("creator", "Гнатюк, О. П."),
    statement("subject", "млини"),
    statement("subject", "Поділля"),
    statement("description", "Розділ із книжки про водяні млини."),
    body("publisher", "Вінницька міська бібліотека"),
    person("contributor", "Лисенко, І. В."),
    statement("date.created", "2004-03-07"),
    statement("date.gathered", "2026-12-20T10:30:00Z", "http"),
    statement("format", "text/html", scheme="IMT"),
    statement("type", "Text"),
    statement("identifier", "http://lib.example/mlyny/2.html", scheme="URL"),
    statement("source", "О. П. Гнатюк, Млини Поділля, 1928"),
    language("ukr"),
    statement("relation.isPartOf", "http://lib.example/mlyny/", scheme="URL"),
    statement("coverage.spatial", "Україна--Вінниця"),
    statement("coverage.temporal", "XIX ст."),
    statement("rights", "© Вінницька міська бібліотека"),
    url="http://lib.example/mlyny/2.html",
)
ARTICLE = record(
    statement("title", "The salt roads: trade in the steppe", lang="en"),
    statement("title.alternative", "Соляні шляхи", lang="uk"),
    person("creator", "Doe, A. B.", uri="https://orcid.org/0000-0002-1825-0097"),
    person("creator", "Roe, Bob"),
    person("contributor", "Poe, Eve", role="editor"),
    body("publisher", "МК", heading=MUSEUM),
    statement("date.issued", "2019-06"),
    statement("date.gathered", "2026-12-20T10:30:00Z", "http"),
    statement("subject", "Salt trade--Ukraine--History--18th century", scheme="LCSH"),
    statement("subject", "94(477)", scheme="UDC"),
    statement("description.abstract", "How salt travelled north."),
    statement("type", "Text.Article"),
    statement("format", "text/html", scheme="IMT"),
    statement("format.extent", "12 pages"),
    statement("identifier", "http://journal.example/5/2", scheme="URL"),
    statement("identifier", "10.1234/salt.5", scheme="DOI"),
    statement("identifier.fullText", "http://journal.example/5/2.pdf", scheme="URL"),
    statement("relation.isPartOf", "Steppe Studies"),
    statement("relation.isPartOf", "0317-8471", scheme="ISSN"),
    statement("relation.volume", "5"),
    statement("relation.issue", "2"),
    statement("relation.pages", "10-21"),
    statement("rights.license", "https://creativecommons.org/licenses/by/4.0/", scheme="URL"),
    language("eng"),
    url="http://journal.example/5/2",
)
OVERSIZED = record(
    *(person("creator", f"Прізвище{number}, Імʼя По-батькові") for number in range(2500)),
    title="Дуже довга назва " * 700,
    description_abstract="Слово за словом. " * 1200,
    subject=[f"ключове слово {number}" for number in range(900)],
    url="http://lib.example/" + "long/" * 2500,
)
DATES = (
    "2003", "2003-02", "2003-02-05T10:00:00+02:00", "0950", "199X", "18XX", "2007?", "2000~", "1990/1995",
    "199X/2005", "1974/..", "../1995", "[1963..1966]", "1999-01-23/1999-08-12", "some day",
)  # fmt: skip
SAMPLES = [
    replace(one, id=f"{number:016x}")
    for number, one in enumerate([
        CHAPTER,
        ARTICLE,
        OVERSIZED,
        record(),
        replace(CHAPTER, revision=2, topic="Краєзнавство"),
        record(
            statement("creator", "ФВ", kind="meeting", heading=FORUM),
            statement("creator", "Kobzar", kind="unknown"),
            body("contributor", "Music Society", role="sponsor"),
            statement("identifier", "978-3-16-148410-0", scheme="ISBN"),
            statement("identifier", "0317-8472", scheme="ISSN"),
            statement("identifier", "GB99Y3740", scheme="BNB"),
            statement("identifier", "urn:nbn:de:1-2", scheme="URN"),
            statement("subject", "63.3", scheme="BBK"),
            statement("subject", "Asthma/therapy", scheme="MeSH"),
            language("ukr"), language("pol"), statement("language", "суржик"),
            title=["Who goes there?", "Хто там"], date_issued="1982", date_dateCopyrighted="1950",
            date_valid="2003", date_modified="2001-01-01", date_created="1949/1950", format_medium="CD-ROM",
            description_tableOfContents="One -- Two", rights_accessRights="Open", type="leaflet",
            relation_replaces="http://lib.example/old", relation="A companion volume", coverage="Europe",
            identifier="inv. 12", identifier_bibliographicCitation="Who goes there? 1982",
        ),
        *(record(title="Dated", date=date) for date in DATES),
        *(record(title="Dated", date=date, type="Text.Homepage") for date in DATES),
        *(record(title="Typed", type=term) for term in known_types()),
    ])
]  # fmt: skip

_ODD_TEXT = st.text(st.characters(), max_size=20) | st.sampled_from([
    *DATES, "2003-13-45", "1995/1990", "9999", "0000", "20XX-XX", "[..1900]", "[1900..]", "095X", "\x1f",
    "\x1e\x1d", "\x1b[2J", "\ud800", "\ufffe", "\u0301", ",", ":", "--", "a: b", "$a{x}", "=1+1", "]]>",
    "-->", '"\\', "ukr", "http://a b/<c>", "http://lib.example/é%", "http://[", "Text.Serial", "Sound",
    "text/html", "я" * 6000, "http://lib.example/" + "я" * 3000, "http://purl.org/dc/terms/a.", "a\u2028b",
])  # fmt: skip
_QUALIFIERS = (
    "alternative", "issued", "created", "valid", "modified", "dateCopyrighted", "gathered", "extent",
    "fullText", "isPartOf", "volume", "pages", "license", "spatial", "tableOfContents", "own", "host", "link",
)  # fmt: skip
_SCHEMES = ("URL", "ISBN", "ISSN", "DOI", "Handle", "LCSH", "MeSH", "UDC", "ISO639-2", "keywords")
_ODD_HEADINGS = st.builds(
    Heading,
    _ODD_TEXT,
    _ODD_TEXT,
    st.lists(st.tuples(st.sampled_from("abcdef"), _ODD_TEXT), max_size=4).map(tuple),
    st.booleans(),
    st.sampled_from(["0", "1", "2", ""]),
    st.sampled_from([None, "UA", "zz", "Україна"]),
)
_ODD_STATEMENTS = st.builds(
    Statement,
    st.sampled_from(ELEMENTS), _ODD_TEXT, st.just("edit"),
    qualifier=st.none() | st.sampled_from(_QUALIFIERS) | _ODD_TEXT,
    scheme=st.none() | st.sampled_from(_SCHEMES) | _ODD_TEXT,
    lang=st.none() | st.sampled_from(["uk", "pt_BR"]) | _ODD_TEXT,
    kind=st.sampled_from([None, "person", "body", "meeting", "unknown"]),
    role=st.none() | _ODD_TEXT, contact=st.none() | _ODD_TEXT, uri=st.none() | _ODD_TEXT,
    heading=st.none() | _ODD_HEADINGS,
)  # fmt: skip
ODD_RECORDS = st.builds(
    lambda statements, url, topic: replace(record(*statements, url=url), topic=topic),
    st.lists(_ODD_STATEMENTS, max_size=12),
    st.just("http://lib.example/a") | _ODD_TEXT,
    st.none() | _ODD_TEXT,
)


def with_rules(cataloguing=ENGLISH, **rules):
    return replace(cataloguing, rules=Rules(**rules))


def unimarc(one, *tags, cataloguing=UKRAINIAN, encoding="utf-8"):
    """The record's lines that begin with these tags; all of them, when none is given."""
    return [
        line
        for line in record_lines(unimarc_record(one, cataloguing, encoding))
        if line.startswith(tags or "")
    ]


def marc21(one, *tags, cataloguing=ENGLISH):
    return [line for line in record_lines(marc21_record(one, cataloguing)) if line.startswith(tags or "")]


def written(name, records, cataloguing=UKRAINIAN, encoding="utf-8"):
    return b"".join(export(name, records, cataloguing, encoding))


def judged(data, program, package, *arguments):
    """All that an outside tool prints about these bytes, since most exit 0 whatever they find."""
    Path("judged").write_bytes(data)
    done = subprocess.run([require(program, package), *arguments, "judged"], capture_output=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return (done.stdout + done.stderr).decode(errors="replace")

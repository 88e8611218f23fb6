from hypothesis import given, settings
from hypothesis import strategies as st

from mappings.model import ELEMENTS, Description, Statement
from pipelines.normalise import normalise

UKRAINIAN = (
    "Музей відкрито у 1924 році, і з того часу він збирає пам'ятки історії краю та листи його мешканців."
)


def dc(element, value, qualifier=None, origin="dc", **more):
    return Statement(element, value, origin, qualifier, **more)


def normalised(*statements, **evidence):
    return normalise(Description("http://lib.example/a", "a.html", statements, evidence=evidence))


def values(description):
    return [statement.value for statement in description.statements]


def test_a_changed_value_keeps_what_was_found():
    found = normalised(
        dc("date", " 2 травня 2003 р.", "Issued", scheme="W3CDTF"), dc("title", "Мапи", lang="ua")
    )
    assert found.statements == (
        dc("date", "2003-05-02", "issued", raw=" 2 травня 2003 р."),
        dc("title", "Мапи", lang="uk"),
    )


def test_empty_and_placeholder_values_go():
    junk = dc("title", "&nbsp;"), dc("date", "0000-00-00"), dc("type", "PeerReviewed"), dc("rights", "N/A")
    assert normalised(*junk).statements == ()


def test_what_is_not_understood_is_kept_with_a_warning():
    found = normalised(dc("language", "a northern dialect of it", scheme="ISO639-2"), dc("date", "long ago"))
    assert (values(found), found.languages, found.date) == (
        ["a northern dialect of it", "long ago"],
        [],
        None,
    )
    assert [warning.split('"')[:2] for warning in found.warnings] == [
        ["date: ", "long ago"],
        ["language: ", "a northern dialect of it"],
    ]


def test_the_pages_other_dates_tell_day_from_month_before_its_locale():
    dates = dc("date", "03/04/2015"), dc("date", "25/04/2016", "modified")
    assert normalised(*dates, locale="en-US").date == "2015-04-03"


def test_a_contact_belongs_to_the_name_before_it():
    found = normalised(
        dc("creator", "lost@x.example", "Email"),
        dc("creator", "Коваль О.М.", "PersonalName"),
        dc("creator", "ok@x.example", "PersonalName.Email"),
        dc("creator", "0000-0002-1825-0097", "ORCID"),
        dc("creator", "admin"),
        dc("creator", "admin@x.example", "Email"),
    )
    assert [(name.value, name.qualifier, name.contact, name.uri) for name in found.statements] == [
        ("Коваль, О. М.", None, "ok@x.example", "https://orcid.org/0000-0002-1825-0097")
    ]


def test_a_contributor_who_is_an_author_is_a_creator():
    assert normalised(dc("contributor", "Doe, Ann", "author")).creators == ["Doe, Ann"]


def test_schema_orgs_person_is_only_a_default():
    accounts = (dc("creator", name, origin="json-ld", kind="person") for name in ("jsmith", "News Desk"))
    assert [(name.value, name.kind) for name in normalised(*accounts).statements] == [("News Desk", "body")]


def test_a_cataloguers_values_are_neither_dropped_nor_split():
    typed = [
        dc("creator", "admin", origin="edit"),
        dc("creator", "Ann Doe, Bob Roe", origin="edit", kind="body"),
        dc("creator", "Doe, Ann, 1901-1980", origin="edit"),
        dc("publisher", "s.n.", origin="edit"),
        dc("date", "1970-01-01", origin="edit"),
        dc("type", "Other", origin="edit"),
    ]
    assert values(normalised(*typed)) == [statement.value for statement in typed]


def test_headings_and_repeated_subjects_are_not_split():
    subjects = "Libraries, Academic", "Atomic, Molecular and Optical Physics", "maps, charts, plans"
    found = normalised(
        dc("subject", "Art, Modern, in books", "LCSH"), *(dc("subject", one) for one in subjects)
    )
    assert values(found) == ["Art, Modern, in books", *subjects[:2], "maps", "charts", "plans"]


def test_formats_are_media_types_extents_or_media():
    found = normalised(
        *(dc("format", text) for text in ("Text/HTML; charset=utf-8", "PDF", "12 с.", "CD-ROM"))
    )
    assert [(one.value, one.qualifier, one.scheme) for one in found.statements] == [
        ("text/html", None, "IMT"),
        ("application/pdf", None, "IMT"),
        ("12 pages", "extent", None),
        ("CD-ROM", "medium", None),
    ]


def test_a_full_text_link_stays_an_address():
    assert values(normalised(dc("identifier", "https://doi.org/10.1000/1", "fullText"))) == [
        "https://doi.org/10.1000/1"
    ]


def test_the_text_becomes_a_candidate_language_and_leaves_the_evidence():
    found = normalised(dc("language", "en", origin="html"), text=UKRAINIAN, locale="en")
    assert found.statements[1:] == (dc("language", "ukr", origin="text", scheme="ISO639-2", guess=True),)
    assert found.evidence == {"locale": "en"}


PIECES = [
    "Ann", "Doe", "О.М.", "van", "Library", "ed.", "Dr.", "JK", "and", "uk", "en", "2003", "03/04/2015",
    "Text", "10.1000/x", "0378-5955", "a@x.example", "&amp;", "<i>", "pdf", ",", ";", "(", ")", "\x00",
]  # fmt: skip
STATEMENTS = st.builds(
    Statement,
    st.sampled_from(ELEMENTS),
    st.lists(st.sampled_from(PIECES), max_size=5).map(" ".join) | st.text(max_size=20),
    st.sampled_from(["dc", "json-ld", "edit"]),
    st.sampled_from([None, "PersonalName", "Email", "issued", "LCSH", "Odd.One"]),
    st.sampled_from([None, "ISBN", "uri", "local"]),
    st.sampled_from([None, "ua", "pt_BR", "?"]),
)


@settings(max_examples=300)
@given(st.lists(STATEMENTS, max_size=6))
def test_normalising_twice_changes_nothing(statements):
    once = normalised(*statements)
    assert normalise(once) == once

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mappings.model import is_normal_date
from mappings.normal.dates import find_date, normal_date
from mappings.normal.days import order_of_locale

FORMS = {
    "1931": ["1931", "1931 р.", "© 1931", "c1931", "[1931]", "1931-00-00", "Spring 1931", "MCMXXXI"],
    "2007-03": ["2007-03", "2007/3", "03.2007", "March 2007", "2007 Mar", "березень 2007 року", "200703"],
    "2003-05-02": [
        "20030502", "2003/05/02", "2003-5-2", "02.05.2003", "2 травня 2003 р.", "«2» травня 2003 року",
        "2 мая 2003 г.", "May 2, 2003", "May 2nd, 2003", "2. Mai 2003", "2 de mayo de 2003", "2003年5月2日",
        "Fri, 02 May 2003 23:12:31 -0700", "Fri May 02 10:00:00 CET 2003", "02.05.2003, 14:30", "1051876800",
    ],
    "2015-04-25": ["25/04/2015", "04/25/2015"],
    "2020-01-01T00:30+02:00": ["2020-01-01T00:30+02:00", "2020-01-01 00:30 +0200"],
    "2019-04-02T10:00:00Z": ["2019-04-02T10:00:00.000Z", "2019-04-02 10:00:00 UTC"],
    "1999-01-23/2003-08-12": ["1999-01-23 -- 2003-08-12", "з 23.01.1999 по 12.08.2003"],
    "1990/1995": ["1990-1995", "1990–1995 рр.", "1990-95", "(1990-1995)", "name=A; start=1990; end=1995"],
    "2003-05-02/2003-05-05": ["2-5 May 2003", "2–5 травня 2003"],
    "2020-07/2020-09": ["2020 Jul-Sep", "July-September 2020"],
    "1990/..": ["1990-", "start=1990", "since 1990"],
    "../2003": ["до 2003", "end=2003"],
    "199X": ["199?", "[199-]", "1990s", "1990-ті"],
    "18XX": ["[18--]", "XIX ст.", "ХІХ ст.", "19th century"],
    "2007?": ["[2007?]"],
    "2000~": ["біля 2000", "ок. 2000 г.", "c. 2000", "[ca. 2000]"],
    "[1963..1966]": ["[між 1963 і 1966]", "between 1963 and 1966"],
}  # fmt: skip


@pytest.mark.parametrize(("value", "text"), [(v, text) for v, texts in FORMS.items() for text in (v, *texts)])
def test_a_date_gets_its_normal_form(value, text):
    assert normal_date(text) == (value, None)
    assert is_normal_date(value)


@pytest.mark.parametrize(
    "text",
    ["0000-00-00", "1970-01-01T00:00:00Z", "1969-12-31T19:00:00-05:00", "0001-01-01", "n.d.", "[б. г.]"],
)
def test_a_placeholder_is_no_date(text):
    assert normal_date(text) == (None, None)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("03/04/2015", "2015"),
        ("2003-02-30", "2003"),
        ("02.05.03", "2003-05-02"),
        ("yesterday", "yesterday"),
        ("1995-1990", '"1995-1990"'),
        ("20345", '"20345"'),
    ],
)
def test_a_doubtful_date_warns_and_quotes_what_was_found(text, value):
    assert normal_date(text).value == value
    assert f'"{text}"' in normal_date(text).warning


@pytest.mark.parametrize(
    ("locale", "value"),
    [("en-US", "2015-03-04"), ("en_GB", "2015-04-03"), ("uk", "2015-04-03"), ("en", "2015"), (None, "2015")],
)
def test_the_locale_tells_day_from_month(locale, value):
    assert normal_date("03/04/2015", order_of_locale(locale)).value == value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("Опубліковано\n 2 травня 2003 р. о 10:15, оновлено 03.06.2004", "2003-05-02"),
        ("By Ann Doe | Dec. 14, 2015", "2015-12-14"),
        ("Founded in 1931, with 12 branches", None),
        ("version 1.2.3.2003", None),
    ],
)
def test_a_date_is_found_in_running_text(text, value):
    assert find_date(text) == value


PIECES = [
    "1999",
    "2003",
    "05",
    "2",
    "31",
    "-",
    "/",
    ".",
    " ",
    "?",
    "[",
    "]",
    "May",
    "біля ",
    "T10:00",
    "..",
    "X",
]


@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=7).map("".join))
def test_a_normal_date_stays_as_it_is(text):
    if value := normal_date(text).value:
        assert normal_date(value).value == value

"""Dates that the page and its tags disagree on, and dates of other calendars."""

import pytest

from harvester.extractors.visible.dates import address_date
from tests.pipelines.choose.test_choose import chosen
from tests.support.pages import ENGLISH, describe, metas, page


def story(head="", below="", after=""):
    return describe(page(head, f"<article><h1>River charts</h1>{below}{ENGLISH * 2}{after}</article>"))


STAMP = metas(("article:published_time", "2003-05-02T10:00:00Z"))


@pytest.mark.parametrize(
    ("line", "date", "review"),
    [
        ("Published 2 May 2003", "2003-05-02", ()),
        ("Published 9 April 2003", "2003-04-09", ("date",)),
        ("Published 9 June 2003", "2003-06-09", ("date",)),
        ("Updated 9 June 2004", "2003-05-02", ("date",)),
    ],
)
def test_a_time_stamp_against_the_printed_date(line, date, review):
    found = story(STAMP, f"<p>{line}</p>")
    assert (found.date, found.review) == (date, review)


def test_a_films_upload_gives_way_to_the_article():
    film = '<script type="application/ld+json">{"@type":"VideoObject","uploadDate":"2001-01-09"}</script>'
    assert story(STAMP + film).date == "2003-05-02"


def test_a_wikis_last_edit_is_no_date_of_publication():
    head = metas(("generator", "DokuWiki"), ("date", "2004-06-09T10:00:00Z"))
    found = story(head, after="<div>Остання зміна: 09.06.2004</div>")
    assert (found.date, found.first("date", "modified").value[:10], found.review) == (None, "2004-06-09", ())


@pytest.mark.parametrize(
    ("head", "below", "after"),
    [
        ("", "<aside><a href='/2003'>2 May 2003</a></aside>", ""),
        ("", "", "<div class='sidebar'><time>2 May 2003</time></div>"),
        ("", ENGLISH.replace("<p>", "<p>Bristol, 2 May 2003 – "), ""),
        ("", "<p>Datum: 02.Mai.03</p>", ""),
        (metas(("cms-publish-date", "2003-05-02")), "", ""),
        ('<script>var page = {"first_published_at": "2003-05-02T10:00"}</script>', "", ""),
    ],
)
def test_further_places_of_a_date(head, below, after):
    assert story(head, below, after).date == "2003-05-02"


def test_a_box_that_leads_to_another_article_gives_no_date():
    assert story(below="<aside><h3>Old bridges</h3><time>2 May 2003</time></aside>").date is None


@pytest.mark.parametrize(
    ("text", "language", "date"),
    [
        ("2540", "th", "1997"),
        ("พ.ศ. ๒๕๔๐", "en", "1997"),
        ("2540-03-09", "th", "1997-03-09"),
        ("1997 (2540)", "en", "1997"),
        ("1300 هـ [1883]", "ar", "1883"),
        ("5700 [1940]", "he", "1940"),
        ("1300 AH", "ar", "1883~"),
        ("۱۳۹۹/۱۲/۳۰", "fa", "2021-03-20"),
        ("1385", "fa", "2006~"),
        ("1385", "la", "1385"),
        ("1398-2019", "en", "1398/2019"),
        ("ймовірно XIX ст.", "uk", "18XX?"),
        ("wohl 1850", "de", "1850?"),
        ("1931, 1933 і 1932", "uk", "1931/1933"),
    ],
)
def test_other_eras_and_uncertain_years(text, language, date):
    assert chosen(f"dc date.issued {text}", f"dc language {language}").date == date


def test_another_date_settles_the_order_of_day_and_month():
    found = chosen("dc date 05/02/2003", "json-ld date.issued 2003-05-02")
    assert (found.date, found.warnings) == ("2003-05-02", ())


@pytest.mark.parametrize(("year", "review"), [("2027", ()), ("2130", ("date",))])
def test_a_year_far_ahead_is_worth_a_look(year, review):
    assert story(metas(("DC.date.issued", year))).review == review


def test_a_time_stamp_that_nothing_confirms_is_worth_a_look():
    assert (story(STAMP).date, story(STAMP).review) == ("2003-05-02", ("date",))


def test_a_tag_of_another_time_zone_raises_no_doubt():
    found = story(metas(("date", "2003-05-01")), "<p>Published 2 May 2003</p>")
    assert (found.date, found.review) == ("2003-05-02", ())


@pytest.mark.parametrize(("path", "days"), [("2003/5/2/charts", ["2003-05-02"]), ("2003/5/2/17", [])])
def test_a_day_in_the_address_needs_no_zeros(path, days):
    assert [one.value for one in address_date(f"https://lib.example/{path}")] == days

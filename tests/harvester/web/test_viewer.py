"""The viewer on a page that is not in the catalogue."""

import pytest

from tests.support.records import stored
from tests.support.web import Page, page_with


@pytest.fixture
def site(serve):
    return serve({"/a": page_with(Title="Мапи Поділля")})


def test_a_cataloguer_gets_the_card_with_nothing_stored(olena, store, site):
    page = olena.open("/view", url=site.url("/a"))
    assert ("Мапи Поділля" in page.text(".card"), stored(store)) == (True, [])
    assert page.press("Describe it in the editor").values("title") == ["Мапи Поділля"]


def test_a_pages_own_link_leads_to_its_card(olena, site):
    headers = {"Referer": site.url("/a"), "Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    assert "Мапи Поділля" in Page(olena, olena.get("/view", headers=headers)).text(".card")


@pytest.mark.parametrize(
    "headers",
    [{"Referer": "http://other.example/"}, {"Sec-Fetch-Site": "cross-site"}, {"Sec-Fetch-Dest": "image"}],
)
def test_a_foreign_link_has_nothing_fetched_until_the_user_asks(olena, site, headers):
    page = Page(olena, olena.get("/view", params={"url": site.url("/a")}, headers=headers))
    assert site.requests == []
    assert "Мапи Поділля" in page.press("Fetch and describe it").text(".card")


def test_readers_and_private_addresses_get_no_fetch(start, web, site):
    assert web.reader().open("/view", url=site.url("/a")).status == 404
    assert "loopback address" in start().cataloguer().open("/view", url=site.url("/a")).text()
    assert site.requests == []

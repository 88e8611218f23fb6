"""Sitemaps and feeds."""

import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harvester.crawl.lists import Entry, entries_of
from harvester.extractors.page import Page
from mappings.addresses import is_web_url
from tests.support.crawling import asked, catalogue, crawl, linked, page, reasons, text

SITEMAP = "http://www.sitemaps.org/schemas/sitemap/0.9"
FEEDS = {
    "rss": '<rss><channel><link>/</link><image><url>/logo</url></image>'
    '<item><link>{}</link></item></channel></rss>',
    "guid": '<rss><channel><item><guid>{}</guid></item>'
    '<item><guid isPermaLink="false">7</guid></item></channel></rss>',
    "rss-1": '<rdf:RDF xmlns:rdf="urn:r" xmlns="http://purl.org/rss/1.0/">'
    '<item><link> {} </link></item></rdf:RDF>',
    "atom": '<feed xmlns="http://www.w3.org/2005/Atom"><link href="/"/><entry><link rel="edit" href="/e"/>'
    '<link type="application/pdf" href="/p"/><link href="{}"/></entry></feed>',
}  # fmt: skip


def urlset(*urls, lastmod=""):
    return (
        f'<urlset xmlns="{SITEMAP}">{"".join(f"<url><loc>{u}</loc>{lastmod}</url>" for u in urls)}</urlset>'
    )


def index(*urls):
    return f"<sitemapindex>{''.join(f'<sitemap><loc>{url}</loc></sitemap>' for url in urls)}</sitemapindex>"


def entries(body, **options):
    body = body.encode() if isinstance(body, str) else body
    return entries_of(Page("http://lib.example/list", body, "list"), 2**20, **options)


@pytest.mark.parametrize("feed", FEEDS.values(), ids=FEEDS)
def test_a_feed_gives_its_entries_pages(feed):
    assert entries(feed.format("http://lib.example/a?x=1&y=2")) == [Entry("http://lib.example/a?x=1&y=2")]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "windows-1251"])
def test_encodings_and_what_stands_before_the_root(encoding):
    before = f'\n<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?><!-- <b>by</b> a plug-in -->'
    assert entries((before + urlset("/ї")).encode(encoding)) == [Entry("http://lib.example/%D1%97")]


def test_the_latest_come_first():
    dated = "".join(f"<url><loc>/{n}</loc><lastmod>{when}</lastmod></url>" for n, when in enumerate(
        ["never", "2020-01-01", "2024-03-01T01:00:00+02:00"]))  # fmt: skip
    found = entries(f"<urlset>{dated}</urlset>")
    assert [entry.lastmod for entry in found] == ["2024-02-29T23:00:00Z", "2020-01-01T00:00:00Z", None]


def test_entities_are_never_expanded(tmp_path):
    (secret := tmp_path / "secret").write_text("leaked")
    doctype = f'<!DOCTYPE urlset [<!ENTITY a "expanded"><!ENTITY b SYSTEM "{secret.as_uri()}">]>'
    found = entries(doctype + urlset("/&a;/x", "/&b;/x"))
    assert [entry.url for entry in found] == ["http://lib.example/&a;/x", "http://lib.example/&b;/x"]


def test_what_is_no_list():
    assert entries(page("About <rss> and <urlset>")) is None
    assert entries("http://lib.example/a") is None
    assert entries("http://lib.example/a\r\n", is_expected=True) == [Entry("http://lib.example/a")]


@given(
    st.lists(
        st.sampled_from(["<url>", "</url>", "<loc>", "</loc>", "<item>", "<link>", "//[", "&", "<![CDATA["])
        | st.text()
    )
)
def test_broken_xml_gives_web_addresses_or_nothing(parts):
    assert all(is_web_url(entry.url) for entry in entries("<urlset>" + "".join(parts)))


def test_sitemaps_are_found_through_robots_txt_an_index_and_gzip(serve):
    site = serve(linked() | {"/books/a": page("Atlas"), "/b": page("Other")})
    site.pages |= {
        "/robots.txt": text(f"Sitemap: {site.url('/map?index')}"),
        "/map?index": index(site.url("/1.xml.gz")),
        "/1.xml.gz": text(gzip.compress(urlset("/books/a", "/b").encode()), "application/x-gzip"),
    }
    crawl(site, depth=1)
    assert asked(site) == ["/"]
    assert dict(crawl(site, include=("/books/",)).counts) == {"unchanged": 1, "new": 1}
    assert set(catalogue()) == {"/", "/books/a"}


def test_a_home_pages_feed_is_read(serve):
    home = page("Library", head='<link rel="alternate" type="application/rss+xml" href="/feed">')
    crawl(serve({"/": home, "/feed": text(FEEDS["rss"].format("/a"), "text/xml"), "/a": page("Atlas")}))
    assert set(catalogue()) == {"/", "/a"}


def test_a_list_as_the_start_gives_its_own_pages_and_no_others_unless_asked(serve):
    other = serve()
    site = serve({"/map": urlset("/a", other.url()), "/a": page("Atlas", "/b"), "/b": page("Plates")})
    assert reasons(crawl(site.url("/map"))) == {"listed in a sitemap or feed, but on another site": 1}
    assert set(catalogue()) == {"/a"}
    crawl(site.url("/map"), depth=1)
    assert set(catalogue()) == {"/a", "/b"}


def test_a_later_lastmod_outweighs_an_etag_that_never_changes(serve):
    site = serve()
    for title, day in [("First", "2024-01-01"), ("Second", "2024-02-01")]:
        site.pages["/map"] = urlset("/a", lastmod=f"<lastmod>{day}</lastmod>")
        site.pages["/a"] = text(page(title), "text/html")
        site.pages["/a"].headers["ETag"] = '"same"'
        crawl(site.url("/map"))
        assert catalogue()["/a"].description.title == title


def test_endless_indexes_end(serve):
    site = serve({"/robots.txt": text(""), "*": lambda request: index(request.path + "x")})
    assert "nested over 5 deep" in crawl(site.url("/map")).error
    assert len(asked(site)) == 6
